//! What each of the user's rules in Datalog gives. The engine does not need that, but verdicts do.

use std::cell::RefCell;

use ontomill_incremental::{Changed, Fuel};
use ontomill_store::{Store, Triple};
use rustc_hash::FxHashSet;

use crate::Engine;
use crate::datalog::{Matcher, Rule};
use crate::running::UserRule;

/// For each of a rule's clauses, the triples that it gives. They are found when first asked for.
#[derive(Default)]
pub(crate) struct Conclusions(RefCell<Option<Vec<FxHashSet<Triple>>>>);

impl Engine {
    pub(crate) fn conclusion_count(&self, store: &Store, rule: &UserRule) -> usize {
        let of_clause = |it: &_| FxHashSet::from_iter(self.conclusions(store, it));
        let mut known = rule.conclusions.0.borrow_mut();
        let sets =
            known.get_or_insert_with(|| rule.datalog.iter().map(|it| of_clause(it)).collect());
        sets.iter().map(FxHashSet::len).sum()
    }

    /// Tests again the triples that a rule was tried on, and those that came or went. Datalog must
    /// be at rest.
    pub(crate) fn update_conclusions(&mut self, store: &Store, news: [&Changed; 2]) {
        let drawn = std::mem::take(&mut self.datalog.drawn);
        let fuel = Fuel::new(u64::MAX);
        let mut matcher = Matcher::new(store, &self.datalog.spellings, &fuel).spelt_out();
        for rule in self.roster.running() {
            let mut known = rule.conclusions.0.borrow_mut();
            let Some(sets) = known.as_mut().filter(|it| !it.is_empty()) else {
                continue;
            };
            let mut suspects = drawn.get(&rule.node).cloned().unwrap_or_default();
            news.iter().for_each(|it| suspects.merge(it));
            let Changed::Triples(suspects) = suspects else {
                *known = None;
                continue;
            };
            let spellings = || suspects.iter().flat_map(|it| store.aliases.spellings(*it));
            for (clause, set) in rule.datalog.iter().zip(sets) {
                for triple in spellings().filter(|it| it.predicate == clause.head.predicate) {
                    let [subject, predicate, object] = triple.terms();
                    let is_entailed = store.entailed().contains(subject, predicate, object);
                    match is_entailed && matcher.gives(clause, triple) {
                        true => set.insert(triple),
                        false => set.remove(&triple),
                    };
                }
            }
        }
    }

    /// The entailed triples that a rule gives.
    pub(crate) fn conclusions(&self, store: &Store, rule: &Rule) -> Vec<Triple> {
        let fuel = Fuel::new(u64::MAX);
        let mut matcher = Matcher::new(store, &self.datalog.spellings, &fuel).spelt_out();
        let candidates = store.entailed().matching(
            rule.head.subject.term(),
            Some(rule.head.predicate),
            rule.head.object.term(),
        );
        (candidates.filter(|triple| matcher.gives(rule, *triple))).collect()
    }
}
