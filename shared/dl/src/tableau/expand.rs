//! Minimum cardinalities: new individuals and values.

use super::graph::{Kind, NodeId};
use super::grounds::Grounds;
use super::{MAX_CHANGES, Tableau};
use crate::clauses::{Atom, Clauses, Count, Meaning};

impl Tableau {
    /// Meets the node's next minimum, or ends its expansion.
    pub(super) fn expand(&mut self, clauses: &mut Clauses, node: NodeId) {
        let expanding = &self.graph[node];
        let Some(&minimum) = expanding
            .minima
            .get(expanding.expanded)
            .filter(|_| expanding.is_alive())
        else {
            self.expanding = None;
            return;
        };
        self.graph.pass_minimum(node);
        if let (Meaning::AtLeast(count), Some(grounds)) =
            (clauses[minimum].meaning, self.graph.fact(node, minimum))
            && !self.is_met(clauses, node, count)
        {
            match self.lower_maximum(clauses, node, count) {
                Some(maximum) => self.clash([grounds, maximum]),
                None => self.add_successors(clauses, node, count, grounds),
            }
        }
    }

    /// Another node's child does not count, since it may be pruned or blocked.
    fn is_met(&mut self, clauses: &Clauses, node: NodeId, count: Count) -> bool {
        let mut counted = self.counted(clauses, node, count);
        counted.retain(|(it, _)| !self.graph.is_stranger(*it, node));
        match count.number as usize {
            number if counted.len() < number => false,
            1 => true,
            number => self.different_among(&counted, number).is_some(),
        }
    }

    /// Finds the plainest clash before any of a great many successors is made.
    fn lower_maximum(&self, clauses: &Clauses, node: NodeId, minimum: Count) -> Option<Grounds> {
        let is_lower = |maximum: &&Atom| {
            matches!(clauses[**maximum].meaning, Meaning::AtMost(maximum)
                if maximum.number < minimum.number
                    && clauses.roles.is_sub(minimum.role, maximum.role)
                    && [minimum.filler, clauses.top(minimum.role)].contains(&maximum.filler))
        };
        self.graph
            .fact(node, *self.graph[node].maxima.iter().find(is_lower)?)
    }

    fn add_successors(&mut self, clauses: &Clauses, node: NodeId, count: Count, grounds: Grounds) {
        if count.number as usize > MAX_CHANGES / 100 {
            self.has_outgrown = true;
            return;
        }
        let kind = if clauses.roles.is_data(count.role) {
            Kind::Value(node)
        } else {
            Kind::Child(node)
        };
        let group = (count.number > 1).then(|| self.graph.add_group());
        for _ in 0..count.number {
            let successor = self.add_node(kind, grounds);
            self.link(node, count.role, successor, grounds);
            self.add(successor, count.filler, grounds);
            if let Some(group) = group {
                self.join_group(successor, group, grounds);
            }
        }
    }
}
