//! Sets of assumptions that have led to a clash. A jump back undoes the denials made since, and
//! without these each would have to be found again.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Tableau;
use super::choose::Assumption;
use super::graph::{Birth, NodeId};
use super::grounds::Grounds;

/// Longer ones seldom apply again.
const MAX_LENGTH: usize = 32;
const MAX_PER_ASSUMPTION: usize = 32;
const MAX_ASSUMPTIONS: usize = 100_000;

struct Nogood {
    assumptions: Vec<Assumption>,
    /// As long as this node stays, so do the older ones.
    youngest: Birth,
}

#[derive(Clone, Default)]
pub(super) struct Nogoods(FxHashMap<Assumption, VecDeque<Rc<Nogood>>>);

impl Assumption {
    fn youngest(self) -> NodeId {
        match self {
            Self::Holds(node, _) | Self::Lacks(node, _) | Self::HasValue(node, _) => node,
            Self::Equal(one, other) | Self::Different(one, other) => one.max(other),
        }
    }
}

impl Tableau {
    /// Takes the positions of the decisions that a clash rests on.
    pub(super) fn learn(&mut self, culprits: &[usize]) {
        if culprits.len() > MAX_LENGTH {
            return;
        }
        let assumptions = Vec::from_iter(culprits.iter().map(|it| self.decisions[*it].assumption));
        let Some(youngest) = assumptions.iter().map(|it| it.youngest()).max() else {
            return;
        };
        if self.nogoods.0.len() > MAX_ASSUMPTIONS {
            self.nogoods.0.clear();
        }
        let nogood = Rc::new(Nogood {
            assumptions,
            youngest: self.graph.birth(youngest),
        });
        self.work += 2 * culprits.len() as u64;
        for assumption in &nogood.assumptions {
            let known = self.nogoods.0.entry(*assumption).or_default();
            known.truncate(MAX_PER_ASSUMPTION - 1);
            known.push_front(nogood.clone());
        }
    }

    /// Why the assumption would fail again, if it would.
    pub(super) fn recall(&mut self, assumption: Assumption) -> Option<Grounds> {
        let known = self.nogoods.0.get_mut(&assumption)?;
        known.retain(|it| self.graph.still_has(it.youngest));
        known.clone().iter().find_map(|nogood| {
            let mut others = nogood.assumptions.iter().filter(|it| **it != assumption);
            others.try_fold(Grounds::CERTAIN, |all, other| {
                let grounds = self.support(*other)?;
                Some(self.grounds.join(all, grounds))
            })
        })
    }

    /// Why the assumption holds, if that is plain.
    fn support(&mut self, assumption: Assumption) -> Option<Grounds> {
        self.work += 1;
        match assumption {
            Assumption::Holds(node, atom) => self.graph.fact(node, atom),
            Assumption::Lacks(node, atom) => self.graph.exclusion(node, atom),
            Assumption::Equal(one, other) | Assumption::Different(one, other) => {
                // A merged node shares its groups with its survivor, and so would seem to differ.
                let (one, merges) = self.survivor(one, Grounds::CERTAIN);
                let (other, merges) = self.survivor(other, merges);
                if matches!(assumption, Assumption::Equal(..)) {
                    return (one == other).then_some(merges);
                }
                let difference = self.difference(one, other)?;
                Some(self.grounds.join(merges, difference))
            }
            Assumption::HasValue(node, value) => {
                let (values, grounds) = self.graph[node].values();
                (values == value).then_some(grounds)
            }
        }
    }
}
