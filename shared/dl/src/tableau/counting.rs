//! Maximum cardinalities.

use rustc_hash::FxHashMap;

use super::Tableau;
use super::choose::Assumption;
use super::graph::{Choice, Kind, NodeId};
use super::grounds::Grounds;
use crate::clauses::{Atom, Clauses, Count, Meaning};

type Neighbour = (NodeId, Grounds);

impl Tableau {
    pub(super) fn check_maximum(&mut self, clauses: &Clauses, node: NodeId, maximum: Atom) {
        if !self.graph[node].is_alive() {
            return;
        }
        let needs_decision = self.enforce_maximum(clauses, node, maximum).is_some();
        if !self.events.is_empty() {
            self.counts.push((node, maximum));
        } else if needs_decision {
            self.add_choice_once(node, Choice::Maximum(maximum));
        }
    }

    pub(super) fn add_choice_once(&mut self, node: NodeId, choice: Choice) {
        let chooser = &self.graph[node];
        if chooser.choices[chooser.chosen..].contains(&choice) {
            self.choosing.push(node);
        } else {
            self.add_choice(node, choice);
        }
    }

    /// The neighbours that a restriction counts, each once and the oldest first.
    pub(super) fn counted(
        &mut self,
        clauses: &Clauses,
        node: NodeId,
        count: Count,
    ) -> Vec<Neighbour> {
        self.work += self.graph[node].edges.len() as u64 / 2;
        let linked = self
            .graph
            .edges(node)
            .filter(|edge| clauses.roles.is_sub(edge.role, count.role));
        let mut counted: Vec<_> = linked
            .filter_map(|edge| {
                let filler = self.graph.fact(edge.to, count.filler)?;
                Some((edge.to, self.grounds.join(edge.grounds, filler)))
            })
            .collect();
        counted.sort_by_key(|(neighbour, _)| *neighbour);
        counted.dedup_by_key(|(neighbour, _)| *neighbour);
        counted
    }

    /// Makes the merges that are forced, or else gives one to try.
    pub(super) fn enforce_maximum(
        &mut self,
        clauses: &Clauses,
        node: NodeId,
        maximum: Atom,
    ) -> Option<Assumption> {
        let Meaning::AtMost(count) = clauses[maximum].meaning else {
            return None;
        };
        let holds = self.graph.fact(node, maximum)?;
        let counted = self.counted(clauses, node, count);
        let root = counted
            .iter()
            .find(|(it, _)| self.graph[*it].kind == Kind::Root);
        let stranger = counted
            .iter()
            .find(|(it, _)| self.graph.is_stranger(*it, node));
        let allowed = count.number as usize;
        if let Some(&stranger) = stranger.filter(|_| allowed > 1 || root.is_none()) {
            return self.make_root(node, maximum, allowed, stranger, holds);
        }
        if counted.len() <= allowed {
            return None;
        }
        if allowed == 1 {
            let (kept, first) = *root.unwrap_or(&counted[0]);
            for (other, second) in counted.into_iter().filter(|(it, _)| *it != kept) {
                let grounds = self.grounds.join_all([holds, first, second]);
                self.equate(kept, other, grounds);
            }
            return None;
        }
        let crowd = self.different_among(&counted, allowed + 1);
        self.merge_two(crowd.as_deref().unwrap_or(&counted[..=allowed]), holds)
    }

    /// That many of the nodes from one group, if there are.
    pub(super) fn different_among(
        &mut self,
        nodes: &[Neighbour],
        number: usize,
    ) -> Option<Vec<Neighbour>> {
        let mut sizes = FxHashMap::<_, usize>::default();
        let mut groups = nodes.iter().flat_map(|(node, _)| &self.graph[*node].groups);
        let group = *groups.find(|group| {
            self.work += 1;
            let size = sizes.entry(**group).or_default();
            *size += 1;
            *size == number
        })?;
        let members = nodes
            .iter()
            .filter(|(node, _)| self.graph.membership(*node, group).is_some());
        Some(members.take(number).copied().collect())
    }

    /// Two of these must be equal.
    fn merge_two(&mut self, crowd: &[Neighbour], holds: Grounds) -> Option<Assumption> {
        let mut grounds = self
            .grounds
            .join_all(crowd.iter().map(|(_, it)| *it).chain([holds]));
        let mut candidate = None;
        for (position, &(later, _)) in crowd.iter().enumerate().rev() {
            for &(earlier, _) in &crowd[..position] {
                match (self.difference(earlier, later), candidate) {
                    (Some(difference), _) => grounds = self.grounds.join(grounds, difference),
                    (None, None) => candidate = Some((earlier, later)),
                    (None, Some((one, other))) => return Some(Assumption::Equal(one, other)),
                }
            }
        }
        match candidate {
            Some((one, other)) => self.equate(one, other, grounds),
            None => self.clash([grounds]),
        }
        None
    }

    /// The NI-rule. A child of another node may stand for many elements, but a root that counts
    /// it has room for few. So it becomes one of the roots that stand for those few.
    fn make_root(
        &mut self,
        root: NodeId,
        maximum: Atom,
        allowed: usize,
        (stranger, linked): Neighbour,
        holds: Grounds,
    ) -> Option<Assumption> {
        let mut grounds = self.grounds.join(holds, linked);
        for position in 0..allowed {
            let Some(&stand) = self.graph.stands(root, maximum).get(position) else {
                let stand = self.add_node(Kind::Root, Grounds::CERTAIN);
                self.graph.add_stand(root, maximum, stand);
                return None;
            };
            let (stand, merges) = self.survivor(stand, grounds);
            match self.difference(stranger, stand) {
                Some(difference) => grounds = self.grounds.join(merges, difference),
                None if position + 1 < allowed => return Some(Assumption::Equal(stranger, stand)),
                None => {
                    self.equate(stranger, stand, merges);
                    return None;
                }
            }
        }
        self.clash([grounds]);
        None
    }
}
