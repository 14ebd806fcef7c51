//! The parts of a workspace as a graph, read once for each revision.

use std::cell::OnceCell;

use ontomill_protocol::Structure;
use ontomill_store::TermId;
use ontomill_store::vocab::mp;
use ontomill_validate::{Members, Quantity, counted_name, members, totals};
use rustc_hash::{FxHashMap, FxHashSet};

use super::View;
use crate::values::sort_key;

pub(super) type PartSet = FxHashSet<TermId>;
type Totals = FxHashMap<TermId, Quantity>;

pub(super) struct ProductStructure {
    /// What no assembly uses, assemblies first; then one part of each cycle that these do not reach.
    pub roots: Vec<TermId>,
    /// Sorted by label.
    members: FxHashMap<TermId, Members>,
    /// The assemblies that use each part. The first is on a shortest way to a root.
    users: FxHashMap<TermId, Vec<TermId>>,
    /// For each root, worked out when a row first asks.
    totals: FxHashMap<TermId, OnceCell<Totals>>,
}

impl ProductStructure {
    /// Each candidate that no earlier one reaches is a root.
    pub fn new(members: FxHashMap<TermId, Members>, candidates: Vec<TermId>) -> Self {
        let mut structure = Self {
            roots: Vec::new(),
            members,
            users: FxHashMap::default(),
            totals: FxHashMap::default(),
        };
        candidates
            .into_iter()
            .for_each(|part| structure.add_root(part));
        structure
    }

    pub fn members(&self, assembly: TermId) -> &[(TermId, Quantity)] {
        self.members.get(&assembly).map_or(&[], Vec::as_slice)
    }

    pub fn link_count(&self) -> usize {
        self.members.values().map(Vec::len).sum()
    }

    pub fn total(&self, root: TermId, part: TermId) -> Option<Quantity> {
        let count = || totals(root, |assembly| self.members(assembly).to_vec());
        let totals = self.totals.get(&root)?.get_or_init(count);
        totals.get(&part).copied()
    }

    /// The assemblies that hold any of these parts, at any depth.
    pub fn holding(&self, parts: impl Iterator<Item = TermId>) -> PartSet {
        let (mut waiting, mut found) = (Vec::from_iter(parts), PartSet::default());
        while let Some(part) = waiting.pop() {
            let users = self.users.get(&part).into_iter().flatten();
            waiting.extend(users.filter(|user| found.insert(**user)));
        }
        found
    }

    /// The assemblies on one way from a root down to the part.
    pub fn way_to(&self, part: TermId) -> Vec<TermId> {
        let user = |part: &TermId| match self.totals.contains_key(part) {
            true => None,
            false => self.users.get(part)?.first().copied(),
        };
        let mut way: Vec<_> = std::iter::successors(user(&part), user).collect();
        way.reverse();
        way
    }

    /// Adds a root, unless an earlier one reaches it.
    fn add_root(&mut self, root: TermId) {
        if self.users.contains_key(&root) {
            return;
        }
        self.roots.push(root);
        self.totals.insert(root, OnceCell::new());
        self.users.insert(root, Vec::new());
        let (mut found, mut done) = (vec![root], 0);
        while let Some(&assembly) = found.get(done) {
            for (member, _) in self.members.get(&assembly).into_iter().flatten() {
                let users = self.users.entry(*member).or_insert_with(|| {
                    found.push(*member);
                    Vec::new()
                });
                users.push(assembly);
            }
            done += 1;
        }
    }
}

impl View<'_> {
    pub fn structure(self) -> Structure {
        let is_used = |property| {
            self.store
                .entailed()
                .with_predicate(property)
                .next()
                .is_some()
        };
        if is_used(mp::USAGE_HAS_COMPONENT) {
            Structure::Usages
        } else if is_used(mp::PART_HAS_HASASSEMBLY) {
            Structure::Members
        } else {
            Structure::Flat
        }
    }

    pub(super) fn product_structure(self) -> ProductStructure {
        self.structure_with(Vec::new(), None)
    }

    /// Also has these parts, and the members that a further property gives.
    pub(super) fn structure_with(
        self,
        more: Vec<TermId>,
        holds: Option<TermId>,
    ) -> ProductStructure {
        let (store, graph) = (self.store, self.store.entailed());
        let order = |part: TermId| (sort_key(&self.words.label(part)), store.terms.text(part));
        let holders = graph
            .with_predicate(mp::PART_HAS_HASASSEMBLY)
            .map(|it| it.subject);
        let users = graph
            .with_predicate(mp::USAGE_HAS_ASSEMBLY)
            .map(|it| it.object);
        let parts = holders.chain(users).chain(graph.instances(mp::PART));
        let parts: PartSet = parts
            .chain(more)
            .filter(|part| !store.terms.is_literal(*part))
            .map(|part| counted_name(store, part))
            .collect();
        let with_members = parts.iter().filter_map(|part| {
            let mut members = members(store, *part);
            if let Some(holds) = holds {
                let mut seen: PartSet = members.iter().map(|it| it.0).collect();
                let held = graph
                    .objects(*part, holds)
                    .map(|it| counted_name(store, it));
                let held = held.filter(|it| !store.terms.is_literal(*it) && seen.insert(*it));
                members.extend(held.map(|it| (it, Quantity::ONE)));
            }
            members.sort_by_cached_key(|(member, _)| order(*member));
            (!members.is_empty()).then_some((*part, members))
        });
        let members: FxHashMap<TermId, Members> = with_members.collect();
        let used: PartSet = members.values().flatten().map(|member| member.0).collect();
        let mut candidates = Vec::from_iter(parts);
        candidates.retain(|part| !used.contains(part) || members.contains_key(part));
        candidates.sort_by_cached_key(|part| {
            (
                used.contains(part),
                !members.contains_key(part),
                order(*part),
            )
        });

        ProductStructure::new(members, candidates)
    }
}
