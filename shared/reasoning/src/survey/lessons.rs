//! The little of the data that can alter the class hierarchy: what it says about nominals.

use ontomill_dl::Fact;
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use super::{Survey, has_clash};
use crate::ontology::spelling;

/// More individuals than this are a delivery, which does not decide about a library's classes.
const MOST_STAND_INS: usize = 500;

impl Survey {
    /// The facts that the classification was not told, and that may matter to it.
    pub fn lessons(&self, store: &Store) -> Vec<Triple> {
        let (ontology, graph) = (&self.scope.ontology, store.entailed());
        let nominals = ontology
            .core
            .iter()
            .filter(|it| self.baseline.is_complete && !has_clash(store, **it));
        let types = nominals.flat_map(|it| graph.matching(Some(*it), Some(rdf::TYPE), None));
        let is_new = |it: &Triple| {
            !self
                .baseline
                .facts
                .contains(&Fact::Type(it.subject, it.object))
        };
        let mut lessons = Vec::from_iter(types.filter(is_new));
        for individual in self.stand_ins(store) {
            let asserted = store.asserted();
            let incoming = asserted
                .matching(None, None, Some(individual))
                .take(MOST_STAND_INS);
            lessons.extend(
                asserted
                    .matching(Some(individual), None, None)
                    .chain(incoming),
            );
        }
        let is_untold = |axiom| !ontology.mains.contains_key(&axiom);
        lessons.retain(|it| {
            ontology
                .signature
                .assertion(store, *it)
                .is_some_and(is_untold)
        });
        lessons.sort_unstable_by_key(|it| spelling(store, *it));
        lessons.dedup();
        lessons
    }

    /// The members of an island that gave a triple about a nominal. They need no link to it.
    pub fn teachers(&self, store: &Store, triple: Triple) -> Vec<TermId> {
        if self.scope.fixed_name(store, triple.subject).is_none() {
            return Vec::new();
        }
        let triple = store.aliases.canonical(triple);
        let givers = self.given.iter().filter(|(_, given)| {
            given
                .iter()
                .any(|it| store.aliases.canonical(*it) == triple)
        });
        let first = givers
            .map(|it| *it.0)
            .min_by_key(|it| store.terms.text(*it));
        let islands = first.into_iter().flat_map(|it| self.islands_of(it));
        let mut members = Vec::from_iter(islands.flat_map(|it| &it.members).copied());
        members.retain(|it| !self.scope.ontology.core.contains(it));
        members.sort_unstable_by_key(|it| store.terms.text(*it));
        members
    }

    fn stand_ins(&self, store: &Store) -> FxHashSet<TermId> {
        let (scope, mut found) = (&self.scope, FxHashSet::default());
        let triggers = scope.relevance.stand_ins.iter();
        for individual in triggers.flat_map(|it| scope.triggered(store, *it)) {
            if !scope.ontology.core.contains(&individual) && !has_clash(store, individual) {
                found.insert(individual);
            }
            if found.len() > MOST_STAND_INS {
                return FxHashSet::default();
            }
        }
        found
    }
}
