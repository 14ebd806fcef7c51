//! Does without what the nominals lack to be insulated: that they differ, and the classes that are
//! demanded of them.
//!
//! If the hierarchy is the same when that is assumed, and the data allows it, then the data leaves
//! the hierarchy alone: what it could add lies between the two.

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::Fact;
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use super::Survey;
use super::lists::distinction;
use super::scope::Scope;
use super::solver::Baseline;

/// What insulation needs, and the axioms do not say.
pub(super) fn lacking(scope: &Scope, baseline: &Baseline, axioms: &[&Axiom]) -> Vec<Axiom> {
    let Some(insulation) = &scope.relevance.insulation else {
        return Vec::new();
    };
    let mut types = Vec::from_iter(insulation.types.iter().copied());
    types.retain(|it| !baseline.facts.contains(&Fact::Type(it.0, it.1)));
    types.sort_unstable_by_key(|it| (scope.rank(it.0), scope.rank(it.1)));
    let mut rivals = Vec::from_iter(insulation.rivals.iter().cloned());
    (rivals.iter_mut()).for_each(|it| it.sort_unstable_by_key(|it| scope.rank(*it)));
    rivals.sort_by_cached_key(|it| Vec::from_iter(it.iter().map(|it| scope.rank(*it))));
    let types = types.into_iter();
    let types = types.map(|(it, class)| Axiom::ClassAssertion(ClassExpression::Class(class), it));
    types
        .chain(rivals.iter().filter_map(|it| distinction(it, axioms)))
        .collect()
}

impl Survey {
    /// For a survey at rest, with what the data has shown of the nominals.
    pub(super) fn allows_assumption(&self, store: &Store, lessons: &[Triple]) -> bool {
        let (scope, graph) = (&self.scope, store.entailed());
        let (Some(assumed), Some(insulation)) =
            (&self.baseline.assumed, &scope.relevance.insulation)
        else {
            return false;
        };
        let is_assumed = |it: &Triple| {
            it.predicate == rdf::TYPE && assumed.contains(&Fact::Type(it.subject, it.object))
        };
        let are_apart = |all: &Vec<TermId>| {
            let mut seen = FxHashSet::default();
            (all.iter()).all(|it| seen.insert(store.aliases.representative(*it)))
        };
        // No island would show what the rules make of another class, so there must be nothing to make.
        let is_unused = |nominal: TermId| {
            let mut around = (graph.matching(Some(nominal), None, None)).chain(graph.matching(
                None,
                None,
                Some(nominal),
            ));
            scope.ontology.core.contains(&nominal)
                && !scope.relevance.compares_values
                && !around.any(|it| scope.signature.links.contains(&it.predicate))
        };
        let may_have =
            |it: &(TermId, TermId)| graph.contains(it.0, rdf::TYPE, it.1) || is_unused(it.0);
        lessons.iter().all(is_assumed)
            && insulation.rivals.iter().all(are_apart)
            && insulation.types.iter().all(may_have)
            && self.pieces_allow_assumption()
            && (self.islands.values())
                .all(|it| it.answer.as_ref().is_some_and(|it| it.allows_assumption))
    }
}
