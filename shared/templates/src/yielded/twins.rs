//! Instances that can swap places in any match. With one missing, a search would try the others
//! in every order, so it is told to take them in the order of their IRIs.

use super::shape::{Flow, Shape};

/// Up to so many, every order is soon tried, and a whole object is matched sooner without one.
const FEW: usize = 6;

impl<'a> Shape<'a> {
    /// Each such node with the one before it. The `fixed` nodes swap with none.
    pub fn twins(&self, flows: &[&Flow<'a>], fixed: &[usize]) -> Vec<(usize, usize)> {
        let mut groups = Vec::<(String, Vec<usize>)>::new();
        let nodes = flows.iter().filter_map(|it| it.reaches);
        for node in nodes.filter(|it| self.rivals[*it].len() >= FEW) {
            let Some(likeness) = self.likeness(node, flows, fixed) else {
                continue;
            };
            match groups.iter_mut().find(|it| it.0 == likeness) {
                Some(group) => group.1.push(node),
                None => groups.push((likeness, vec![node])),
            }
        }
        let large = groups.iter().filter(|it| it.1.len() > FEW);
        large
            .flat_map(|it| it.1.windows(2).map(|it| (it[1], it[0])))
            .collect()
    }

    /// All that is demanded of a node and of what lies beyond it, with those numbered from it.
    fn likeness(&self, node: usize, flows: &[&Flow<'a>], fixed: &[usize]) -> Option<String> {
        let mut beyond = vec![node];
        for flow in flows {
            let next = flow
                .reaches
                .filter(|it| beyond.contains(&flow.other_end(*it)));
            beyond.extend(next);
        }
        if beyond.iter().any(|it| fixed.contains(it)) {
            return None;
        }
        let name = |node| beyond.iter().position(|it| *it == node).ok_or(node);
        let own = flows
            .iter()
            .filter(|it| name(it.owner).is_ok() || name(it.target).is_ok());
        let links = own.map(|flow| {
            let classes = Vec::from_iter(flow.classes.iter().map(|it| (name(it.0), &it.1)));
            (
                name(flow.owner),
                flow.assignment.attribute,
                name(flow.target),
                classes,
            )
        });
        let nodes = beyond.iter().map(|at| {
            let node = &self.pattern.nodes[*at];
            let constants = self.constants(*at).map(|(it, text)| {
                (
                    it.attribute,
                    it.typed,
                    it.origin.is_inherited == node.origin.is_inherited,
                    text,
                )
            });
            (
                node.entity,
                &node.key,
                self.rivals[*at].len(),
                Vec::from_iter(constants),
            )
        });
        Some(format!(
            "{:?}",
            (Vec::from_iter(links), Vec::from_iter(nodes))
        ))
    }
}
