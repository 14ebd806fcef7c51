//! Takes the members of value lists for mere values, as long as the data lets it.
//!
//! Nominals that are not stated to differ are reasoned over twice, once as if they did. The truth
//! lies between the two answers, so it is known if they agree.

use ontomill_axioms::{Axiom, ObjectProperty as Role};
use ontomill_dl::{Budget, Reasoner, Terms};
use ontomill_incremental::Changed;
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId};
use rustc_hash::FxHashSet;

use super::Survey;
use crate::classes::Classes;
use crate::relevance::{Family, Lists, Trigger};

/// That the nominals all differ, unless one of the axioms says so.
pub(super) fn distinction(nominals: &[TermId], axioms: &[&Axiom]) -> Option<Axiom> {
    let says_so = |axiom: &&Axiom| match axiom {
        Axiom::DifferentIndividuals(all) => nominals.iter().all(|it| all.contains(it)),
        _ => false,
    };
    (nominals.len() > 1 && !axioms.iter().any(says_so))
        .then(|| Axiom::DifferentIndividuals(nominals.to_vec()))
}

pub(super) async fn keeps_hierarchy(
    assumed: &[Axiom],
    classes: &Classes,
    terms: &Terms,
    budget: &Budget,
) -> bool {
    if !classes.is_complete {
        return false;
    }
    let axioms = classes.axioms.iter().chain(assumed);
    let (found, known) = (
        Reasoner::new(terms, axioms, budget).classify().await,
        &classes.hierarchy,
    );
    found.undecided.is_empty()
        && found.consistency == known.consistency
        && found.unsatisfiable == known.unsatisfiable
        && found.subsumers == known.subsumers
}

impl Survey {
    /// For a survey that has come to rest. Returns whether it starts again, with the wider scope.
    pub(super) fn gives_up_lists(&mut self, store: &Store) -> bool {
        let lists = self.scope.relevance.lists.as_ref();
        let Some(obstacle) = lists.and_then(|it| self.obstacle(store, it)) else {
            return false;
        };
        self.obstacle = obstacle.into_iter().collect();
        self.has_stray_gifts = self.islands.values().any(|it| it.members.len() > 1);
        self.change_scope();
        true
    }

    /// Returns whether it starts again after a change that casts doubt. It does so with the
    /// narrower scope, once for each edit, if the change may have cleared the way.
    pub(super) fn retries_lists(&mut self, changed: &Changed) -> bool {
        let is_touched = |it: TermId| self.obstacle.contains(&it);
        let retries = self.may_retry
            && !self.obstacle.is_empty()
            && changed.any(|it| is_touched(it.subject) || is_touched(it.object));
        if retries {
            self.may_retry = false;
            self.obstacle.clear();
            self.change_scope();
        } else if self.has_stray_gifts {
            self.start_again();
        }
        std::mem::take(&mut self.has_stray_gifts) || retries
    }

    fn change_scope(&mut self) {
        if let Some(other) = &mut self.other_scope {
            std::mem::swap(&mut self.scope, other);
        }
        self.explorer.set_scope(self.scope.clone());
        self.answers.clear();
        self.pieces.clear();
        self.checked = None;
        self.start_again();
    }

    /// Individuals that show the members to be more than values.
    fn obstacle(&self, store: &Store, lists: &Lists) -> Option<Vec<TermId>> {
        let (graph, main) = (store.entailed(), |it| store.aliases.representative(it));
        let stranger = |trigger, members: &mut dyn Iterator<Item = &TermId>| {
            let members = FxHashSet::from_iter(members.map(|it| main(*it)));
            (self.scope.triggered(store, trigger)).find(|it| !members.contains(&main(*it)))
        };
        let in_class = |(class, members): (&TermId, &Vec<TermId>)| {
            let is_out = |it: &TermId| !graph.contains(*it, rdf::TYPE, *class);
            (members.iter().copied().find(is_out))
                .or_else(|| stranger(Trigger::Type(*class), &mut members.iter()))
        };
        let in_family = |family: &Family| {
            let mut ends = family.roles.iter().map(|it| Role::inverse(*it));
            (family.members.iter().copied())
                .find(|it| !self.is_value(store, family, *it))
                .or_else(|| {
                    ends.find_map(|it| stranger(Trigger::Link(it), &mut family.members.iter()))
                })
        };
        let mut seen = FxHashSet::default();
        let single = (lists.classes.iter().find_map(in_class))
            .or_else(|| lists.families.iter().find_map(in_family))
            .or_else(|| {
                (self.scope.assumed_apart.iter().copied()).find(|it| !seen.insert(main(*it)))
            });
        single.map(|it| vec![it, main(it)]).or_else(|| {
            let mut islands = self.islands.values();
            let merging = islands.find(|it| it.answer.as_ref().is_some_and(|it| it.may_merge));
            merging.map(|it| it.members.clone())
        })
    }

    /// Whether the member is the same to every island as the axioms alone make it.
    fn is_value(&self, store: &Store, family: &Family, member: TermId) -> bool {
        let has = |class: &TermId| store.entailed().contains(member, rdf::TYPE, *class);
        let is_known = |class: &TermId| self.baseline.read.contains(&(member, *class));
        // In a larger island, it may be the same as another in one case, and share its classes.
        let mut islands = self.islands_of(store.aliases.representative(member));
        family.demanded.iter().all(has)
            && family.read.iter().all(|it| !has(it) || is_known(it))
            && (family.read.is_empty() || islands.all(|it| it.members.len() == 1 && !it.is_cut))
    }
}
