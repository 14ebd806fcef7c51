//! Value nodes. Each has a set of values left, and one is picked only where sets are so small that
//! nodes which must differ could run short.

use super::Tableau;
use super::choose::Assumption;
use super::graph::{Choice, NodeId};
use super::grounds::Grounds;
use crate::clauses::Clauses;
use crate::values::Values;

impl Tableau {
    pub(super) fn narrow(
        &mut self,
        clauses: &mut Clauses,
        node: NodeId,
        values: Values,
        grounds: Grounds,
    ) {
        self.work += 4;
        let (before, earlier) = self.graph[node].values();
        let left = clauses.values.intersection(before, values);
        if left == Values::NONE {
            return self.clash([grounds, earlier]);
        }
        if left != before {
            let grounds = self.grounds.join(grounds, earlier);
            self.graph.set_values(node, left, grounds);
            self.notice(node);
            self.reconsider_value(node);
            for position in self.graph[node].chosen..self.graph[node].choices.len() {
                if let Choice::Disjunction(disjunction) = self.graph[node].choices[position] {
                    self.resolve(clauses, node, disjunction);
                }
            }
        }
    }

    pub(super) fn reconsider_value(&mut self, node: NodeId) {
        if !self.graph[node].groups.is_empty() {
            self.add_choice_once(node, Choice::Value);
        }
    }

    pub(super) fn pick_value(&mut self, clauses: &mut Clauses, node: NodeId) -> Option<Assumption> {
        let groups = self.graph[node].groups.clone();
        let rivals = groups
            .iter()
            .map(|group| self.graph.group_size(*group) - 1)
            .sum();
        self.work += rivals as u64;
        let (own, narrowed) = self.graph[node].values();
        let values = clauses.values.list(own, rivals)?;
        for group in groups {
            let members: Vec<_> = self.graph.members(group).collect();
            let mut confined = Vec::new();
            for member in members {
                let (theirs, grounds) = self.graph[member].values();
                if clauses.values.is_subset(theirs, own) {
                    let grounds = self.grounds.join_all(
                        self.graph
                            .membership(member, group)
                            .into_iter()
                            .chain([grounds]),
                    );
                    confined.push((member, theirs, grounds));
                }
            }
            if confined.len() > values.len() {
                self.clash(
                    confined
                        .into_iter()
                        .map(|(.., grounds)| grounds)
                        .chain([narrowed]),
                );
                return None;
            }
            let taken = confined
                .into_iter()
                .find(|(member, theirs, _)| *member != node && clauses.values.is_single(*theirs));
            if let Some((_, theirs, grounds)) = taken {
                let grounds = self.grounds.join_all(
                    self.graph
                        .membership(node, group)
                        .into_iter()
                        .chain([grounds]),
                );
                let others = clauses.values.complement(theirs);
                self.narrow(clauses, node, others, grounds);
                return None;
            }
        }
        let first = values
            .into_iter()
            .next()
            .filter(|_| !clauses.values.is_single(own))?;
        Some(Assumption::HasValue(node, clauses.values.single(first)))
    }
}
