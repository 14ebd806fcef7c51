//! Decisions, and the disjunctions that need none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::graph::{Choice, Kind, NodeId};
use super::grounds::Grounds;
use crate::clauses::{Atom, Clauses, Meaning};
use crate::values::Values;

/// How many nodes count as near another.
const NEAR: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Assumption {
    Holds(NodeId, Atom),
    Lacks(NodeId, Atom),
    Equal(NodeId, NodeId),
    Different(NodeId, NodeId),
    HasValue(NodeId, Values),
}

/// Which alternative to try first. It affects speed only.
#[derive(Clone, Default)]
pub(crate) struct Preferences {
    /// Types that a model had better be without, so as to show that they do not follow.
    pub doubted: FxHashSet<(NodeId, Atom)>,
    /// Those among them that are assumed not to hold, so that one model rules out many.
    pub denied: Vec<(NodeId, Atom)>,
    failures: FxHashMap<Atom, u32>,
    /// Alternatives that were taken and have not failed. After a jump back they are taken again.
    kept: FxHashSet<(NodeId, Atom)>,
}

impl Preferences {
    pub(super) fn keep(&mut self, assumption: Assumption) {
        if let Assumption::Holds(node, atom) = assumption {
            self.kept.insert((node, atom));
        }
    }
}

/// What speaks against an alternative, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reluctance {
    is_doubted: bool,
    /// Each pair of individuals that is merged takes another model to tell apart.
    forces_merges: bool,
    /// It is a class of an individual, which takes another model to rule out.
    is_answer: bool,
    is_untried: bool,
    failures: u32,
}

/// How a disjunction stands at a node.
enum Standing {
    Settled,
    Open(Atom),
}

impl Tableau {
    /// Does the next thing about the node's first open choice, or else takes it off the agenda.
    pub(super) fn choose(&mut self, clauses: &mut Clauses, node: NodeId) {
        let chooser = &self.graph[node];
        let Some(&choice) = chooser
            .choices
            .get(chooser.chosen)
            .filter(|_| chooser.is_alive())
        else {
            self.choosing.pop();
            return;
        };
        if self.puts_off_choices {
            self.choosing.pop();
            return self.put_off.push(node);
        }
        let changes = self.graph.changes();
        let assumption = match choice {
            Choice::Disjunction(disjunction) => match self.examine(clauses, node, disjunction) {
                Standing::Settled => None,
                Standing::Open(alternative) => Some(Assumption::Holds(node, alternative)),
            },
            Choice::Maximum(maximum) => self.enforce_maximum(clauses, node, maximum),
            Choice::Value => self.pick_value(clauses, node),
            Choice::Equality(other) => {
                let (other, _) = self.survivor(other, Grounds::CERTAIN);
                (other != node && self.difference(node, other).is_none())
                    .then_some(Assumption::Different(node, other))
            }
        };
        let has_acted = self.graph.changes() > changes || !self.events.is_empty();
        match assumption {
            _ if has_acted || self.clash.is_some() => {}
            Some(assumption) => self.decide(clauses, assumption),
            None => self.graph.pass_choice(node),
        }
    }

    /// Assumes that a doubted type does not hold, unless that is settled.
    pub(super) fn doubt(&mut self, clauses: &mut Clauses, node: NodeId, atom: Atom) {
        self.next_denied += 1;
        let (node, _) = self.representative(node);
        if self.graph.fact(node, atom).is_none() && self.graph.exclusion(node, atom).is_none() {
            self.decide(clauses, Assumption::Lacks(node, atom));
            self.focus(node);
        }
    }

    /// Brings forward the choices near a node, since a clash about it is likeliest to lie there.
    pub(super) fn focus(&mut self, node: NodeId) {
        let mut near = vec![node];
        let mut next = 0;
        while let Some(&from) = near.get(next).filter(|_| near.len() < NEAR) {
            next += 1;
            for edge in self.graph.edges(from).take(NEAR) {
                self.work += 1;
                let is_below = matches!(self.graph[edge.to].kind,
                    Kind::Child(parent) | Kind::Value(parent) if parent == from);
                if (from == node || is_below) && !near.contains(&edge.to) {
                    near.push(edge.to);
                }
            }
        }
        near.into_iter().for_each(|it| self.notice(it));
    }

    pub(super) fn assume(
        &mut self,
        clauses: &mut Clauses,
        assumption: Assumption,
        grounds: Grounds,
    ) {
        match assumption {
            Assumption::Holds(node, atom) => self.add(node, atom, grounds),
            Assumption::Lacks(node, atom) => self.exclude(node, atom, grounds),
            Assumption::Equal(one, other) => self.equate(one, other, grounds),
            Assumption::Different(one, other) => self.distinguish(&[one, other], grounds),
            Assumption::HasValue(node, value) => self.narrow(clauses, node, value, grounds),
        }
    }

    pub(super) fn deny(&mut self, clauses: &mut Clauses, assumption: Assumption, grounds: Grounds) {
        let opposite = match assumption {
            Assumption::Holds(node, atom) => {
                *self.preferences.failures.entry(atom).or_default() += 1;
                self.preferences.kept.remove(&(node, atom));
                return self.exclude(node, atom, grounds);
            }
            Assumption::Lacks(node, atom) => Assumption::Holds(node, atom),
            Assumption::Equal(one, other) => Assumption::Different(one, other),
            Assumption::Different(one, other) => Assumption::Equal(one, other),
            Assumption::HasValue(node, value) => {
                Assumption::HasValue(node, clauses.values.complement(value))
            }
        };
        self.assume(clauses, opposite, grounds);
    }

    /// Draws the conclusion if at most one alternative is left. Tells whether no decision is needed.
    pub(super) fn resolve(
        &mut self,
        clauses: &mut Clauses,
        node: NodeId,
        disjunction: usize,
    ) -> bool {
        matches!(self.examine(clauses, node, disjunction), Standing::Settled)
    }

    fn examine(&mut self, clauses: &mut Clauses, node: NodeId, disjunction: usize) -> Standing {
        let alternatives = &clauses.disjunctions[disjunction].alternatives;
        self.work += alternatives.len() as u64;
        let Some(guard) = self
            .graph
            .fact(node, clauses.disjunctions[disjunction].guard)
        else {
            return Standing::Settled;
        };
        if alternatives
            .iter()
            .any(|it| self.graph.fact(node, *it).is_some())
        {
            return Standing::Settled;
        }
        let (mut grounds, mut best, mut left) = (guard, None, 0);
        for position in 0..alternatives.len() {
            let alternative = clauses.disjunctions[disjunction].alternatives[position];
            if let Some(refutation) = self.refutation(clauses, node, alternative) {
                grounds = self.grounds.join(grounds, refutation);
                continue;
            }
            left += 1;
            let candidate = (
                self.reluctance(clauses, node, alternative),
                position,
                alternative,
            );
            best = Some(best.map_or(candidate, |best| candidate.min(best)));
        }
        match best {
            None => self.clash([grounds]),
            Some((.., only)) if left == 1 => self.add(node, only, grounds),
            Some((.., best)) => return Standing::Open(best),
        }
        Standing::Settled
    }

    /// Why the atom cannot hold, if that is plain without trying.
    fn refutation(&mut self, clauses: &mut Clauses, node: NodeId, atom: Atom) -> Option<Grounds> {
        let refuted = self.graph.exclusion(node, atom);
        refuted
            .or_else(|| self.conflict(clauses, node, atom))
            .or_else(|| match clauses[atom].meaning {
                Meaning::Values(values) => {
                    let (possible, grounds) = self.graph[node].values();
                    clauses
                        .values
                        .are_disjoint(possible, values)
                        .then_some(grounds)
                }
                Meaning::Nominal(individual) => {
                    let (individual, merges) =
                        self.survivor(self.individuals[&individual], Grounds::CERTAIN);
                    let difference = self.difference(node, individual)?;
                    Some(self.grounds.join(merges, difference))
                }
                _ => None,
            })
    }

    fn reluctance(&mut self, clauses: &Clauses, node: NodeId, atom: Atom) -> Reluctance {
        let meaning = clauses[atom].meaning;
        let is_answer = matches!(meaning, Meaning::Class(_)) && self.graph[node].kind == Kind::Root;
        Reluctance {
            is_doubted: is_answer && self.preferences.doubted.contains(&(node, atom)),
            forces_merges: matches!(meaning, Meaning::AtMost(count)
                if self.graph[node].kind == Kind::Root
                    && self.counted(clauses, node, count).len() > count.number as usize),
            is_answer,
            is_untried: !self.preferences.kept.contains(&(node, atom)),
            failures: self.preferences.failures.get(&atom).copied().unwrap_or(0),
        }
    }
}
