//! A pattern as demands on the data: its object flows, in order outward from the root.

use ontomill_express::Model;

use crate::{Assignment, Pattern, Schema, Source};

#[derive(Clone)]
pub(super) struct Flow<'a> {
    pub owner: usize,
    pub target: usize,
    pub assignment: &'a Assignment,
    /// The end that no earlier flow has reached.
    pub reaches: Option<usize>,
    /// The classes that its ends must have, by IRI.
    pub classes: Vec<(usize, String)>,
}

impl Flow<'_> {
    pub fn other_end(&self, node: usize) -> usize {
        self.owner + self.target - node
    }

    pub fn is_backward(&self) -> bool {
        self.reaches == Some(self.owner)
    }
}

/// What is tested by a class, so that it may be cited by any of its names or by a subclass.
#[derive(Default)]
pub(super) struct Known<'a> {
    /// Each node with its class, and the assignment that gives it.
    pub classes: Vec<(usize, String, &'a Assignment)>,
    /// The nodes that only cite such a class.
    pub citing: Vec<usize>,
    /// The inner nodes of called business objects, which have checks of their own.
    pub hidden: Vec<usize>,
}

pub(super) struct Shape<'a> {
    pub model: &'a Model,
    pub pattern: &'a Pattern,
    pub root: usize,
    pub flows: Vec<Flow<'a>>,
    /// How many flows cannot be reached from the root.
    pub loose: usize,
    /// For each node, those that it must differ from.
    pub rivals: Vec<Vec<usize>>,
    citing: Vec<usize>,
}

impl<'a> Shape<'a> {
    pub fn new(model: &'a Model, pattern: &'a Pattern, root: usize, known: Known<'a>) -> Self {
        let flow = |(owner, assignment): (usize, &'a Assignment)| match assignment.source {
            Source::Node(target) if ![owner, target].iter().any(|it| known.hidden.contains(it)) => {
                Some(Flow {
                    owner,
                    target,
                    assignment,
                    reaches: None,
                    classes: Vec::new(),
                })
            }
            _ => None,
        };
        let waiting = pattern.assignments().filter_map(flow).collect();
        let mut shape = Self {
            model,
            pattern,
            root,
            flows: Vec::new(),
            loose: 0,
            rivals: Vec::new(),
            citing: known.citing,
        };
        shape.order(waiting);
        for (node, class, link) in known.classes {
            shape.demand_class(node, class, link);
        }
        shape.find_rivals();
        shape
    }

    /// Inherited flows come first. The users of a shared instance may be all objects, so the way
    /// to them is taken only if there is no other.
    fn order(&mut self, mut waiting: Vec<Flow<'a>>) {
        let mut is_reached = vec![false; self.pattern.nodes.len()];
        is_reached[self.root] = true;
        loop {
            let ranked = waiting.iter().enumerate().filter_map(|(at, flow)| {
                let (rank, reaches) = match (is_reached[flow.owner], is_reached[flow.target]) {
                    (true, true) => (0, None),
                    (true, false) => (1, Some(flow.target)),
                    (false, true) if self.is_shared(flow.target) => (3, Some(flow.owner)),
                    (false, true) => (2, Some(flow.owner)),
                    (false, false) => return None,
                };
                Some((!flow.assignment.origin.is_inherited, rank, at, reaches))
            });
            let Some((.., at, reaches)) = ranked.min() else {
                self.loose = waiting.len();
                return;
            };
            reaches.inspect(|it| is_reached[*it] = true);
            let flow = waiting.remove(at);
            self.flows.push(Flow { reaches, ..flow });
        }
    }

    pub fn is_shared(&self, node: usize) -> bool {
        node != self.root && !self.pattern.nodes[node].key.is_empty()
    }

    /// As early as it can be, so that an engine is never taken for a missing wheel. What a variant
    /// demands of an inherited instance must stand in a flow of its own.
    fn demand_class(&mut self, node: usize, class: String, link: &Assignment) {
        let is_inherited = |it: &Assignment| it.origin.is_inherited;
        let arrival = self.flows.iter().position(|flow| {
            flow.reaches == Some(node) && (is_inherited(link) || !is_inherited(flow.assignment))
        });
        let mut flows = self.flows.iter();
        let own = || flows.position(|flow| std::ptr::eq(link, flow.assignment));
        if let Some(at) = arrival.or_else(own) {
            self.flows[at].classes.push((node, class));
        }
    }

    /// The flows that lead from the root to a node. There are none if it cannot be reached.
    pub fn way_to(&self, mut node: usize) -> Vec<&Flow<'a>> {
        let mut way = Vec::new();
        for flow in self.flows.iter().rev() {
            if flow.reaches == Some(node) {
                way.push(flow);
                node = flow.other_end(node);
            }
        }
        way.reverse();
        way
    }

    pub fn reaches(&self, node: usize) -> bool {
        node == self.root || self.flows.iter().any(|it| it.reaches == Some(node))
    }

    pub fn is_aggregate(&self, owner: usize, assignment: &Assignment) -> bool {
        let schema = Schema::new(self.model, self.pattern.schema);
        let attributes = schema.attributes(self.pattern.nodes[owner].entity);
        (attributes.iter()).any(|it| it.id == assignment.attribute && it.aggregate.is_some())
    }

    /// Two creations are two instances, unless one has a key. But one assignment may list the
    /// items of several, so what lies beyond two such, or beyond two keyed nodes, may coincide.
    fn find_rivals(&mut self) {
        let nodes = &self.pattern.nodes;
        let is_gate = |flow: &Flow| {
            flow.reaches.is_some_and(|it| self.is_shared(it))
                || flow.is_backward() && self.is_aggregate(flow.owner, flow.assignment)
        };
        // For each node, such flows on the way to it.
        let mut gates = vec![Vec::<usize>::new(); nodes.len()];
        let mut plain = Vec::from_iter(nodes[self.root].key.is_empty().then_some(self.root));
        for (at, flow) in self.flows.iter().enumerate() {
            if let Some(node) = flow.reaches {
                gates[node] = gates[flow.other_end(node)].clone();
                gates[node].extend(is_gate(flow).then_some(at));
                plain.extend(
                    (nodes[node].key.is_empty() && !self.citing.contains(&node)).then_some(node),
                );
            }
        }
        let way = |it: &usize| {
            let flow = &self.flows[*it];
            let owner = (!flow.is_backward()).then_some(flow.owner);
            (owner, flow.assignment.attribute, flow.target)
        };
        let differ = |left: usize, right: usize| {
            let (one, other) = (nodes[left].entity, nodes[right].entity);
            let mut both = gates[left].iter().zip(&gates[right]);
            left != right
                && (one == other || self.model.is_a(one, other) || self.model.is_a(other, one))
                && both.all(|(left, right)| way(left) == way(right))
        };
        let mut rivals = vec![Vec::new(); nodes.len()];
        for node in &plain {
            rivals[*node] = plain
                .iter()
                .copied()
                .filter(|it| differ(*node, *it))
                .collect();
        }
        self.rivals = rivals;
    }

    /// The constants that tell a node's instance from others. A reused one has only its key's.
    pub fn constants(&self, node: usize) -> impl Iterator<Item = (&'a Assignment, &'a str)> {
        let (is_citing, node) = (self.citing.contains(&node), &self.pattern.nodes[node]);
        let assignments = node.assignments.iter().filter(move |_| !is_citing);
        let telling =
            assignments.filter(|it| node.key.is_empty() || node.key.contains(&it.attribute));
        telling.filter_map(|it| match &it.source {
            Source::Constant(text) => Some((it, text.as_str())),
            _ => None,
        })
    }

    /// Groups flows so that, given the `bound` nodes, no group's match bears on another's.
    pub fn branches<'f>(&self, flows: &[&'f Flow<'a>], bound: &[usize]) -> Vec<Vec<&'f Flow<'a>>> {
        let free_ends = |flow: &Flow| {
            let ends = [flow.owner, flow.target].into_iter();
            Vec::from_iter(ends.filter(|it| !bound.contains(it)))
        };
        let mut branches = Vec::<(Vec<usize>, Vec<usize>)>::new();
        for (at, flow) in flows.iter().enumerate() {
            let (mut members, mut nodes) = (vec![at], free_ends(flow));
            let rivals = nodes.iter().flat_map(|it| &self.rivals[*it]);
            let touched = Vec::from_iter(nodes.iter().chain(rivals).copied());
            for other in
                branches.extract_if(.., |it| touched.iter().any(|node| it.1.contains(node)))
            {
                members.extend(other.0);
                nodes.extend(other.1);
            }
            members.sort_unstable();
            branches.push((members, nodes));
        }
        branches.sort_unstable();
        let flows_of =
            |(members, _): (Vec<usize>, _)| members.iter().map(|it| flows[*it]).collect();
        branches.into_iter().map(flows_of).collect()
    }
}
