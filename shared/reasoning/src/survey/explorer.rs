//! Finds the island of an individual.

use std::hash::BuildHasher;
use std::rc::Rc;

use ontomill_axioms::ObjectProperty as Role;
use ontomill_store::{Store, TermId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::scope::{Scope, has_clash};
use crate::relevance::{Datum, Values};

/// A larger island is cut at its hubs. If that is not enough, all its members count as hubs.
const LARGEST_ISLAND: usize = 500;
/// The limit for an island whose pieces may have lost something.
const LARGEST_WHOLE: usize = 20_000;
/// The reasoner is told of each pair in an `owl:AllDifferent`.
const LARGEST_GROUP: usize = 1000;
/// A hub is a nominal, or has more joining links than this.
const HUB_LINKS: usize = 32;

/// An individual's classes and values, as far as they matter.
pub(super) struct Traits {
    pub types: Vec<TermId>,
    /// Each with its property, and the place of the first one that is the same value.
    pub values: Vec<(TermId, Datum, usize)>,
    /// The same for individuals that the axioms cannot tell apart by these.
    pub kind: u32,
    pub rank: u64,
}

#[derive(Default)]
pub(super) struct Extent {
    pub members: Vec<TermId>,
    /// The members that may be the same as others, so that all their facts matter.
    pub loose: FxHashSet<TermId>,
    /// It is one hub alone.
    pub is_hub: bool,
    /// Some of its joining links lead outside.
    pub is_cut: bool,
}

type TraitsKey = (Vec<TermId>, Vec<(TermId, u32, usize)>);

pub(super) struct Explorer {
    pub scope: Rc<Scope>,
    values: Values,
    kinds: FxHashMap<TraitsKey, u32>,
    reads_backwards: bool,
    /// Triples read, for pacing.
    pub work: usize,
    /// Whether islands may be as large as [`LARGEST_WHOLE`].
    is_generous: bool,
    known: Known,
}

/// What holds until the store changes.
#[derive(Default)]
struct Known {
    traits: FxHashMap<TermId, Rc<Traits>>,
    hubs: FxHashMap<TermId, bool>,
    /// Those in an island that is too large, and in one that still is when it is cut at hubs.
    oversized: [FxHashSet<TermId>; 2],
    is_all_oversized: bool,
}

impl Explorer {
    pub fn new(scope: Rc<Scope>, values: Values) -> Self {
        Self {
            reads_backwards: scope.relevance.reads_backwards(),
            scope,
            values,
            kinds: FxHashMap::default(),
            work: 0,
            is_generous: false,
            known: Known::default(),
        }
    }

    pub fn set_scope(&mut self, scope: Rc<Scope>) {
        self.reads_backwards = scope.relevance.reads_backwards();
        self.scope = scope;
        self.set_generous(false);
    }

    pub fn forget(&mut self) {
        self.known = Known::default();
    }

    /// Returns whether that is a change.
    pub fn set_generous(&mut self, is_generous: bool) -> bool {
        self.forget();
        std::mem::replace(&mut self.is_generous, is_generous) != is_generous
    }

    /// How many members an island may have before it is cut.
    fn most_members(&self) -> usize {
        let most = if self.is_generous {
            LARGEST_WHOLE
        } else {
            LARGEST_ISLAND
        };
        most + self.scope.fixed.len()
    }

    /// The links of an individual that may matter to it, each with the other end.
    pub fn links<'a>(
        &self,
        store: &'a Store,
        scope: &'a Scope,
        individual: TermId,
        is_loose: bool,
    ) -> impl Iterator<Item = (Role, TermId)> + use<'a> {
        let graph = store.entailed();
        let forwards = graph.matching(Some(individual), None, None);
        let forwards = forwards.map(|it| (Role::Named(it.predicate), it.object));
        let backwards = (self.reads_backwards || is_loose)
            .then(|| graph.matching(None, None, Some(individual)));
        let backwards = backwards
            .into_iter()
            .flatten()
            .map(|it| (Role::Inverse(it.predicate), it.subject));
        forwards.chain(backwards).filter(|(role, other)| {
            scope.signature.links.contains(&role.iri())
                && !store.terms.is_literal(*other)
                && store.aliases.representative(*other) == *other
        })
    }

    pub fn traits(&mut self, store: &Store, individual: TermId, is_loose: bool) -> Rc<Traits> {
        if is_loose {
            return Rc::new(self.read_traits(store, individual, true));
        }
        if let Some(known) = self.known.traits.get(&individual) {
            return known.clone();
        }
        let traits = Rc::new(self.read_traits(store, individual, false));
        // Hubs are what is worth keeping, and they are read again at once.
        if self.known.traits.len() > 10_000 {
            self.known.traits.clear();
        }
        self.known.traits.insert(individual, traits.clone());
        traits
    }

    fn read_traits(&mut self, store: &Store, individual: TermId, is_loose: bool) -> Traits {
        let scope = &*self.scope;
        let (classes, properties) = match is_loose {
            true => (&scope.signature.classes, &scope.signature.values),
            false => (&scope.relevance.classes, &scope.relevance.values),
        };
        let mut types = Vec::from_iter(
            scope
                .types(store, individual)
                .filter(|it| classes.contains(it)),
        );
        types.sort_unstable_by_key(|it| scope.rank(*it));
        types.dedup();
        let mut values = Vec::new();
        let stated = store.entailed().matching(Some(individual), None, None);
        for triple in stated.take_while(|_| !properties.is_empty()) {
            self.work += 1;
            if properties.contains(&triple.predicate) {
                let datum = self.values.datum(&store.terms, triple.object);
                values.extend(datum.map(|it| (triple.predicate, it, 0)));
            }
        }
        values.sort_by_key(|(property, datum, _)| {
            (
                scope.rank(*property),
                datum.rank,
                store.terms.text(datum.literal),
            )
        });
        let mut firsts = FxHashMap::default();
        for (at, (_, datum, first)) in values.iter_mut().enumerate() {
            *first = *firsts.entry(datum.identity.clone()).or_insert(at);
        }
        self.work += 10 + types.len() + 10 * values.len();
        let ranks = types.iter().map(|it| (scope.rank(*it), 0, 0));
        let ranks = ranks.chain(values.iter().map(|it| (scope.rank(it.0), it.1.rank, it.2)));
        let rank = ranks.fold(0, |all, it| FxBuildHasher.hash_one((all, it)));
        let key = (
            types.clone(),
            values.iter().map(|it| (it.0, it.1.kind, it.2)).collect(),
        );
        let next = self.kinds.len() as u32;
        let kind = *self.kinds.entry(key).or_insert(next);
        Traits {
            types,
            values,
            kind,
            rank,
        }
    }

    /// The island without cuts, unless it is too large.
    pub fn whole(&mut self, store: &Store, seed: TermId) -> Option<Extent> {
        let extent = match self.scope.relevance.is_global {
            true => self.everything(store, seed),
            false => self.grow(store, vec![seed], false),
        }?;
        let scope = &*self.scope;
        let is_large = |group: &usize| scope.ontology.groups[*group].len() > LARGEST_GROUP;
        let groups = extent.members.iter().filter_map(|it| scope.groups.get(it));
        if scope.relevance.counts
            && groups.filter(|it| it.iter().any(is_large)).count() > LARGEST_GROUP
        {
            self.known.is_all_oversized = true;
            self.known.oversized[0].extend(extent.members);
            return None;
        }
        Some(extent)
    }

    pub fn extent(&mut self, store: &Store, seed: TermId) -> Extent {
        let whole = self.whole(store, seed);
        let piece = || match self.is_hub(store, seed) {
            true => None,
            false => self.grow(store, vec![seed], true),
        };
        whole.or_else(piece).unwrap_or_else(|| {
            let is_crowded = self.crowds(store, seed).next().is_some();
            Extent {
                members: vec![seed],
                loose: is_crowded.then_some(seed).into_iter().collect(),
                is_hub: true,
                is_cut: true,
            }
        })
    }

    /// All seeds as one island, if there are few enough.
    fn everything(&mut self, store: &Store, seed: TermId) -> Option<Extent> {
        if self.known.is_all_oversized {
            return None;
        }
        let scope = self.scope.clone();
        let triggered = scope
            .relevance
            .triggers
            .iter()
            .flat_map(|it| scope.triggered(store, *it));
        let all = triggered.chain(scope.fixed.iter().copied()).chain([seed]);
        let mut seen = FxHashSet::default();
        let seeds = all.map(|it| store.aliases.representative(it));
        let seeds = seeds.filter(|it| seen.insert(*it) && !has_clash(store, *it));
        let most = self.most_members();
        let extent = self.grow(store, seeds.take(most + 1).collect(), false);
        self.known.is_all_oversized = extent.is_none();
        extent
    }

    /// `None` if the island is too large.
    fn grow(&mut self, store: &Store, seeds: Vec<TermId>, cuts: bool) -> Option<Extent> {
        let scope = self.scope.clone();
        let most = if cuts {
            LARGEST_ISLAND
        } else {
            self.most_members()
        };
        let mut seen = FxHashSet::from_iter(seeds.iter().copied());
        let mut waiting = seeds.clone();
        let mut extent = Extent {
            members: seeds,
            ..Extent::default()
        };
        while let Some(member) = waiting.pop() {
            if extent.members.len() > most
                || self.known.oversized[usize::from(cuts)].contains(&member)
            {
                self.known.oversized[usize::from(cuts)].extend(extent.members);
                return None;
            }
            let is_loose = extent.loose.contains(&member);
            let crowded = Vec::from_iter(self.crowds(store, member).take(most + 1));
            let joined = self
                .joined(store, &scope, member, is_loose)
                .map(|it| (it, is_loose));
            for (other, is_loose) in crowded.into_iter().map(|it| (it, true)).chain(joined) {
                self.work += 2;
                if extent.members.len() > most {
                    waiting.push(member);
                    break;
                } else if has_clash(store, other) {
                    continue;
                } else if cuts && self.is_hub(store, other) {
                    extent.is_cut = true;
                    continue;
                }
                let is_new = seen.insert(other);
                extent.members.extend(is_new.then_some(other));
                if is_loose && extent.loose.insert(other) || is_new {
                    waiting.push(other);
                }
            }
        }
        Some(extent)
    }

    fn joined<'a>(
        &self,
        store: &'a Store,
        scope: &'a Scope,
        member: TermId,
        is_loose: bool,
    ) -> impl Iterator<Item = TermId> + use<'a> {
        let (graph, joins) = (store.entailed(), &scope.relevance.joins);
        let has_any = is_loose || !joins.is_empty();
        let links = has_any
            .then(|| self.links(store, scope, member, is_loose))
            .into_iter()
            .flatten();
        let linked = links.filter(move |it| is_loose || joins.contains(&it.0.iri()));
        let keys = scope
            .relevance
            .compares_values
            .then(|| graph.matching(Some(member), None, None));
        let keys = keys.into_iter().flatten();
        let keys =
            keys.filter(|it| joins.contains(&it.predicate) && store.terms.is_literal(it.object));
        let sharing = keys.flat_map(move |it| graph.subjects(it.predicate, it.object));
        (linked.map(|it| it.1)).chain(sharing.map(|it| store.aliases.representative(it)))
    }

    /// The neighbours of which there are more than an upper bound allows.
    fn crowds(&self, store: &Store, member: TermId) -> impl Iterator<Item = TermId> + use<> {
        let (scope, mut found) = (&*self.scope, Vec::new());
        if !scope.relevance.limits.is_empty() {
            let mut links = Vec::from_iter(
                self.links(store, scope, member, false)
                    .filter(|it| scope.relevance.limits.contains_key(&it.0)),
            );
            links.sort_unstable();
            let is_a = |it, class: Option<TermId>| {
                class.is_none_or(|class| scope.types(store, it).any(|it| it == class))
            };
            for group in links.chunk_by(|one, other| one.0 == other.0) {
                let limits = scope.relevance.limits[&group[0].0].iter();
                for limit in
                    limits.filter(|it| group.len() > it.most as usize && is_a(member, it.holder))
                {
                    let counted = Vec::from_iter(
                        group
                            .iter()
                            .map(|it| it.1)
                            .filter(|it| is_a(*it, limit.counted)),
                    );
                    if counted.len() > limit.most as usize {
                        found.extend(counted);
                    }
                }
            }
        }
        found.into_iter()
    }

    fn is_hub(&mut self, store: &Store, individual: TermId) -> bool {
        if let Some(known) = self.known.hubs.get(&individual) {
            return *known;
        }
        let scope = &*self.scope;
        let is_hub = scope.fixed_name(store, individual).is_some()
            || self
                .joined(store, scope, individual, false)
                .nth(HUB_LINKS)
                .is_some();
        self.known.hubs.insert(individual, is_hub);
        is_hub
    }

    /// Whether a neighbour across a joining link is known to have no island but itself.
    pub fn stands_alone(&mut self, store: &Store, individual: TermId) -> bool {
        self.known.oversized[1].contains(&individual) || self.is_hub(store, individual)
    }
}
