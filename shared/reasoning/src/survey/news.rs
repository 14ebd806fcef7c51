//! Finds the islands that a change to the store concerns.

use ontomill_axioms::ObjectProperty as Role;
use ontomill_incremental::Changed;
use ontomill_store::vocab::{ontomill, owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use super::Survey;
use crate::relevance::Trigger;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    /// What was handed over may have lost its reason, or may have been its own reason.
    Doubt,
    /// The triples follow from what was handed over. Without the user's rules, they follow by
    /// OWL alone.
    Consequence { has_user_rules: bool },
}

impl Survey {
    /// Returns the triples to take out of the store.
    pub fn note(&mut self, store: &Store, changed: &Changed, cause: Cause) -> Vec<Triple> {
        if changed.is_empty() || self.is_idle() {
            return Vec::new();
        }
        if cause == Cause::Doubt && self.retries_lists(changed) {
            return self.take_back();
        }
        self.explorer.forget();
        let Changed::Triples(triples) = changed else {
            self.start_again();
            return if cause == Cause::Doubt {
                self.take_back()
            } else {
                Vec::new()
            };
        };
        let (mut concerned, mut altered) = (Vec::new(), FxHashSet::default());
        for triple in triples {
            self.trace(
                store,
                store.aliases.canonical(*triple),
                cause,
                &mut concerned,
                &mut altered,
            );
        }
        let scope = self.scope.clone();
        for individual in altered {
            let is_apart = |other: &TermId| !self.share_island(individual, *other);
            let links = self.explorer.links(store, &scope, individual, true);
            let readers =
                links.filter(|it| scope.relevance.reads(it.0.inverse()) || self.is_loose(it.1));
            concerned.extend(readers.map(|it| it.1).filter(is_apart));
        }
        let (mut withdrawn, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(individual) = concerned.pop() {
            if !seen.insert(individual) {
                continue;
            }
            self.make_due(individual);
            for island in self.homes.get(&individual).cloned().unwrap_or_default() {
                concerned.extend(self.dissolve(island));
            }
            if cause == Cause::Doubt {
                let names = store.aliases.names(individual);
                withdrawn.extend(names.filter_map(|it| self.given.remove(&it)).flatten());
            }
        }
        withdrawn
    }

    /// Adds the individuals whose islands hold the triple, and those whose traits it `altered`.
    fn trace(
        &self,
        store: &Store,
        triple: Triple,
        cause: Cause,
        concerned: &mut Vec<TermId>,
        altered: &mut FxHashSet<TermId>,
    ) {
        let [subject, predicate, object] = triple.terms();
        let (relevance, signature) = (&self.scope.relevance, &self.scope.signature);
        let triggers = |trigger| {
            relevance.triggers.contains(&trigger) || relevance.triggers.contains(&Trigger::Everyone)
        };
        // A hub's shape must show all its traits, since those identify it in the summary.
        let is_own = cause != Cause::Doubt
            && self
                .given
                .get(&subject)
                .is_some_and(|it| it.contains(&triple))
            && self.islands_of(subject).any(|it| !it.is_hub);
        let any_name = |term, test: &dyn Fn(TermId) -> bool| store.aliases.names(term).any(test);
        let (is_held, is_trait) = match predicate {
            ontomill::CLASH => (true, true),
            rdf::TYPE => (
                any_name(object, &|it| signature.classes.contains(&it))
                    || [owl::THING, owl::NAMED_INDIVIDUAL].contains(&object)
                        && triggers(Trigger::Everyone),
                any_name(object, &|it| relevance.classes.contains(&it)),
            ),
            _ if store.terms.is_literal(object) => (
                any_name(predicate, &|it| signature.values.contains(&it)),
                any_name(predicate, &|it| relevance.values.contains(&it)),
            ),
            owl::DIFFERENT_FROM => return concerned.extend([subject, object]),
            _ if self.share_island(subject, object) => {
                let is_known = is_own
                    || cause
                        == Cause::Consequence {
                            has_user_rules: false,
                        };
                (
                    any_name(predicate, &|it| signature.links.contains(&it)) && !is_known,
                    false,
                )
            }
            _ => {
                let properties = store
                    .aliases
                    .names(predicate)
                    .filter(|it| signature.links.contains(it));
                let sides = properties
                    .flat_map(|it| [(subject, Role::Named(it)), (object, Role::Inverse(it))]);
                let matters = |(end, role): &(TermId, Role)| {
                    relevance.reads(*role)
                        || relevance.limits.contains_key(role)
                        || triggers(Trigger::Link(*role))
                        || self.is_loose(*end)
                        || *end == subject && self.homes.contains_key(end)
                };
                return concerned.extend(sides.filter(matters).map(|it| it.0));
            }
        };
        concerned.extend((is_held && !is_own).then_some(subject));
        altered.extend(is_trait.then_some(subject));
    }

    pub(super) fn islands_of(&self, individual: TermId) -> impl Iterator<Item = &super::Placed> {
        let homes = self.homes.get(&individual).into_iter().flatten();
        homes.filter_map(|it| self.islands.get(it))
    }

    fn is_loose(&self, individual: TermId) -> bool {
        self.islands_of(individual).any(|it| it.is_loose)
    }

    /// Whether both have an island, and the same ones.
    fn share_island(&self, one: TermId, other: TermId) -> bool {
        self.homes
            .get(&one)
            .is_some_and(|it| Some(it) == self.homes.get(&other))
    }
}
