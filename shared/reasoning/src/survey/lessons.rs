//! What the data has to teach the classification, through nominals or the universal property.

use ontomill_axioms::Axiom;
use ontomill_dl::Fact;
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use super::{Survey, has_clash};
use crate::ontology::{description, spelling};
use crate::relevance::Trigger;

/// More individuals than this would make the classification after each edit too slow.
const MOST_TOLD: usize = 5000;

impl Survey {
    /// The facts that the classification was not told, and that may matter to it. Also tells
    /// whether some are left out, for being too many.
    pub fn lessons(&self, store: &Store) -> (Vec<Triple>, bool) {
        let (ontology, graph) = (&self.scope.ontology, store.entailed());
        let nominals = ontology
            .core
            .iter()
            .filter(|it| self.baseline.is_complete && !has_clash(store, **it));
        let known = nominals.flat_map(|it| {
            [rdf::TYPE, owl::SAME_AS].map(|link| graph.matching(Some(*it), Some(link), None))
        });
        let is_new = |it: &Triple| match it.terms() {
            [one, rdf::TYPE, class] => !self.baseline.facts.contains(&Fact::Type(one, class)),
            [.., other] => ontology.core.contains(&other),
        };
        let is_untold = |it: &Triple| {
            let assertion = ontology.signature.assertion(store, *it);
            assertion.is_some_and(|it| !ontology.mains.contains_key(&it))
        };
        let mut lessons = Vec::from_iter(known.flatten().filter(is_new).filter(is_untold));
        // Only without lessons is the hierarchy known to be the same if the nominals differ.
        let is_checked = lessons.is_empty() || self.scope.assumed_apart.is_empty();
        let told = match is_checked && self.is_insulated(store)
            || self.allows_assumption(store, &lessons)
        {
            true => Some(FxHashSet::default()),
            false => self.everyone(store),
        };
        let lacks_some = told.is_none();
        let told = told.unwrap_or_default();
        let stated = told
            .iter()
            .flat_map(|it| store.asserted().matching(Some(*it), None, None));
        lessons.extend(stated.filter(is_untold));
        let is_told = |it: &TermId| told.contains(it) && !ontology.core.contains(it);
        let described = ontology.descriptions.iter();
        let described = described.filter(|it| description(it).is_some_and(|it| is_told(&it.0)));
        let groups = ontology.groups.iter().filter(|it| it.iter().any(is_told));
        let groups = groups.cloned().map(Axiom::DifferentIndividuals);
        lessons.extend(
            described
                .cloned()
                .chain(groups)
                .map(|it| ontology.mains[&it]),
        );
        lessons.sort_unstable_by_key(|it| (spelling(store, *it), *it));
        lessons.dedup();
        (lessons, lacks_some)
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

    /// Those that a SWRL rule may bring together with an individual, even without a link.
    pub fn rule_partners(&self, store: &Store, individual: TermId) -> Vec<TermId> {
        if !self.scope.relevance.is_global || self.scope.ontology.plain_rule_count() == 0 {
            return Vec::new();
        }
        let islands = self.islands_of(store.aliases.representative(individual));
        let mut members = Vec::from_iter(islands.flat_map(|it| &it.members).copied());
        members.sort_unstable_by_key(|it| store.terms.text(*it));
        members
    }

    /// Whether the classes of the nominals, and their being the same, are all that can matter.
    fn is_insulated(&self, store: &Store) -> bool {
        let (scope, graph) = (&self.scope, store.entailed());
        let groups = |it: TermId| scope.groups.get(&it).map_or(&[][..], Vec::as_slice);
        let differ = |one: TermId, other: TermId| {
            groups(one).iter().any(|it| groups(other).contains(it))
                || store.asserted().contains(one, owl::DIFFERENT_FROM, other)
                || store.asserted().contains(other, owl::DIFFERENT_FROM, one)
        };
        let all_differ = |all: &Vec<TermId>| {
            // With value lists, every answer is checked with all the nominals apart.
            !scope.assumed_apart.is_empty()
                || (0..all.len()).all(|at| all[..at].iter().all(|it| differ(*it, all[at])))
        };
        let has = |it: &(TermId, TermId)| graph.contains(it.0, rdf::TYPE, it.1);
        (scope.relevance.insulation.as_ref())
            .is_some_and(|it| it.types.iter().all(has) && it.rivals.iter().all(all_differ))
    }

    /// The individuals that are in no contradiction, or `None` if they are too many.
    fn everyone(&self, store: &Store) -> Option<FxHashSet<TermId>> {
        let (scope, mut found) = (&self.scope, FxHashSet::default());
        let outcasts = FxHashSet::from_iter(self.conflicts().flat_map(|it| &it.individuals));
        for individual in scope.triggered(store, Trigger::Everyone) {
            if !has_clash(store, individual)
                && !outcasts.contains(&store.aliases.representative(individual))
            {
                found.insert(individual);
            }
            if found.len() > MOST_TOLD + scope.ontology.core.len() {
                return None;
            }
        }
        Some(found)
    }
}
