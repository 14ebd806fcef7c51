//! Checks that nothing was lost by cutting islands apart.
//!
//! One island of each shape is put together again, with one hub of each kind. The data maps onto
//! that summary, so whatever follows from the data follows from the summary too (Fokoue et al.,
//! "The Summary Abox: Cutting Ontologies Down to Size"). If that is no more than was found, all was.

use std::rc::Rc;

use ontomill_dl::{Fact, Terms};
use ontomill_store::{Store, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use super::shape::{Part, ends, individual_name, renamed};
use super::solver::{Answer, Solver, conclusions, is_complete, terms_of};

const MOST_FACTS: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Check {
    Complete { allows_assumption: bool },
    MayLackSomething,
    OutOfBudget,
}

pub(super) struct Summary {
    facts: Vec<Fact>,
    terms: Terms,
    /// What was found in some island.
    known: FxHashSet<Fact>,
    /// Each member of each shape, by its name in the summary, with the classes found for it.
    members: Vec<(TermId, FxHashSet<TermId>)>,
}

impl Summary {
    /// `None` if it would be too large to be of use.
    pub fn new(store: &Store, scope: &Scope, answers: &[Rc<Answer>]) -> Option<Self> {
        let (mut facts, mut known, mut members) = (Vec::new(), FxHashSet::default(), Vec::new());
        let (mut hubs, mut count) = (FxHashMap::default(), 0);
        for answer in answers {
            let (mut names, mut described) = (FxHashMap::default(), FxHashSet::default());
            let slots = answer.question.shape.slots.iter();
            // A spoke is in the summary as a member of its own island.
            for slot in
                slots.filter(|it| it.part != Part::Spoke && !answer.outcasts.contains(&it.name))
            {
                count += 1;
                let name = match slot.part {
                    _ if scope.fixed.contains(&slot.name) => slot.name,
                    Part::Hub | Part::NeighbouringHub => {
                        *hubs.entry(slot.kind).or_insert(individual_name(count))
                    }
                    _ => individual_name(count),
                };
                names.insert(slot.name, name);
                // Hubs of one kind have values of the same kinds, which must not pile up.
                described.extend(
                    (name != individual_name(count) && name != slot.name).then_some(slot.name),
                );
            }
            let is_named = |it: TermId| names.contains_key(&it) || scope.fixed.contains(&it);
            let mapped = |fact: &Fact| {
                let name = |it| names.get(&it).copied().unwrap_or(it);
                ends(*fact).all(is_named).then(|| renamed(*fact, name))
            };
            let is_repeated =
                |it: &&Fact| matches!(it, Fact::Value(owner, ..) if described.contains(owner));
            facts.extend(
                answer
                    .question
                    .facts
                    .iter()
                    .filter(|it| !is_repeated(it))
                    .filter_map(mapped),
            );
            let all = || answer.question.facts.iter().chain(&answer.news);
            known.extend(all().filter_map(mapped));
            let mut types = FxHashMap::<TermId, FxHashSet<TermId>>::default();
            for fact in all() {
                if let Fact::Type(name, class) = fact {
                    types.entry(*name).or_default().insert(*class);
                }
            }
            for slot in answer
                .question
                .shape
                .slots
                .iter()
                .filter(|it| it.part.is_member())
            {
                let found = types.remove(&slot.name).unwrap_or_default();
                members.extend(names.get(&slot.name).map(|it| (*it, found)));
            }
            if facts.len() > MOST_FACTS {
                return None;
            }
        }
        let mut seen = FxHashSet::default();
        facts.retain(|it| seen.insert(*it));
        Some(Self {
            terms: terms_of(store, &facts),
            facts,
            known,
            members,
        })
    }

    pub async fn check(self, solver: &mut Solver, has_lists: bool) -> Check {
        let found = solver.realize(&self.terms, &self.facts).await;
        let may_merge = match has_lists {
            true => solver.may_merge(&self.terms, &self.facts, &found).await,
            false => Some(false),
        };
        let names = FxHashSet::from_iter(self.members.iter().map(|it| it.0));
        let is_known =
            |fact: Fact| self.known.contains(&fact) || solver.baseline.facts.contains(&fact);
        let has_more_types = |(name, types): &(TermId, FxHashSet<TermId>)| {
            let is_nominals = |class| solver.is_fixed(*name) && is_known(Fact::Type(*name, class));
            (found.types.get(name).into_iter().flatten())
                .any(|it| !types.contains(it) && !is_nominals(*it))
        };
        let is_more = |fact: Fact| {
            let is_reversed =
                matches!(fact, Fact::Same(one, other) if is_known(Fact::Same(other, one)));
            ends(fact).all(|it| names.contains(&it)) && !is_known(fact) && !is_reversed
        };
        if found.consistency == ontomill_dl::Consistency::Inconsistent
            || may_merge == Some(true)
            || self.members.iter().any(has_more_types)
            || conclusions(&found).any(is_more)
        {
            Check::MayLackSomething
        } else if is_complete(&found) && may_merge.is_some() {
            let allows_assumption = solver.allows_assumption(&self.terms, &self.facts).await;
            Check::Complete { allows_assumption }
        } else {
            Check::OutOfBudget
        }
    }
}
