//! Which of an object's instances are its own, and what deleting it comes to.

use ontomill_step::{Alteration, Member, Plan};
use ontomill_store::vocab::{embryo, mp, ontomill, rdf};
use ontomill_store::{TermId, Triple};
use rustc_hash::FxHashSet;

use super::blueprint::{Blueprint, Slot};
use super::recognize::{Object, Recognizer};

/// How many users of an instance are looked for.
const NAMED_USERS: usize = 20;

pub struct Ownership {
    /// By node: something else needs its instance.
    pub is_shared: Vec<bool>,
    /// By node: it is the root, or cannot exist without it.
    pub(super) is_bound: Vec<bool>,
    /// What refers to those from outside.
    users: Vec<TermId>,
}

/// Why an object cannot be deleted.
#[derive(Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The first few that refer to it.
    Users(Vec<TermId>),
    /// Others use this instance, and its aggregate would be left with too few members.
    TooFew(TermId),
}

impl Blueprint<'_> {
    pub fn ownership(&self, object: &Object) -> Ownership {
        let nodes = || (0..self.slots.len()).filter(|it| object.instances[*it].is_some());
        let needs = Vec::from_iter((0..self.slots.len()).map(|it| self.needs(it)));
        let mut is_bound = vec![false; needs.len()];
        let needing = |node| {
            nodes()
                .filter(|it| needs[*it].contains(&node))
                .collect::<Vec<_>>()
        };
        for node in closure_of(self.root, needing) {
            is_bound[node] = true;
        }
        let inside: FxHashSet<_> = object.instances.iter().flatten().copied().collect();
        let (mut users, mut waiting) = (Vec::new(), Vec::new());
        for node in nodes() {
            let outside = object.instances[node]
                .into_iter()
                .flat_map(|it| self.users_of(it));
            let mut outside = outside.filter(|it| !inside.contains(it));
            if is_bound[node] {
                users.extend(outside.take(NAMED_USERS));
            } else if outside.next().is_some() || self.has_other_items(node, object) {
                waiting.push(node);
            }
        }
        let mut is_shared = vec![false; needs.len()];
        while let Some(node) = waiting.pop() {
            if is_bound[node] || std::mem::replace(&mut is_shared[node], true) {
                continue;
            }
            waiting.extend(&needs[node]);
            waiting.extend(nodes().filter(|it| object.instances[*it] == object.instances[node]));
            waiting.extend(nodes().filter(|it| self.describes(*it, node, object)));
        }
        Ownership {
            is_shared,
            is_bound,
            users: self.data.sorted(users),
        }
    }

    /// The nodes that must stay as long as this one does.
    fn needs(&self, node: usize) -> Vec<usize> {
        let slots = self.slots[node].iter().enumerate();
        let links = slots.flat_map(|(at, slot)| slot.links().map(move |target| (at, target)));
        let firm = links.filter(|(slot, target)| {
            !self.is_collection(node, *slot) || self.route.passes(*target, node)
        });
        firm.map(|it| it.1).collect()
    }

    /// Whether an aggregate gathers items that do not depend on it, as an assignment's does.
    pub(super) fn is_collection(&self, node: usize, slot: usize) -> bool {
        let filled = &self.slots[node][slot];
        let is_way =
            (self.route.way_to(node)).is_some_and(|it| (it.owner, it.slot) == (node, slot));
        let leads_back = || filled.links().any(|it| !self.route.passes(it, node));
        filled.field.kind.is_some()
            && node != self.root
            && (is_way || self.is_keyed(node) && !filled.is_key && leads_back())
    }

    fn collections(&self, node: usize) -> impl Iterator<Item = &Slot<'_>> {
        let slots = self.slots[node].iter().enumerate();
        slots
            .filter(move |it| self.is_collection(node, it.0))
            .map(|it| it.1)
    }

    /// What the object has put in an attribute.
    pub(super) fn own_members(&self, slot: &Slot, object: &Object) -> Vec<Member> {
        let instances = Vec::from_iter(object.instances.iter().map(|it| it.map(Member::Old)));
        self.filling(slot, &object.values, &instances)
            .unwrap_or_default()
    }

    fn has_other_items(&self, node: usize, object: &Object) -> bool {
        let twins =
            (0..self.slots.len()).filter(|it| object.instances[*it] == object.instances[node]);
        self.collections(node).any(|slot| {
            let slots = twins.clone().flat_map(|it| &self.slots[it]);
            let same = slots.filter(|it| it.field.id == slot.field.id);
            let own: FxHashSet<_> = same.flat_map(|it| self.own_members(it, object)).collect();
            let owner = object.instances[node].into_iter();
            let mut members = owner.flat_map(|it| self.data.members(it, &slot.field));
            members.any(|it| !own.contains(&it))
        })
    }

    /// Whether a node only says something about another, and is the only one that says it. Each use
    /// of a template that identifies a shared organization adds such an instance.
    fn describes(&self, node: usize, other: usize, object: &Object) -> bool {
        let is_attached =
            (self.route.way_to(node)).is_some_and(|it| (it.owner, it.target) == (node, other));
        let mut links = self.slots[node].iter().flat_map(Slot::links);
        let is_about_it = |it| self.is_keyed(it) || self.route.passes(it, other);
        let is_surplus = |instance| {
            let mut recognizer = Recognizer::new(self);
            recognizer.search.excluded.push((node, instance));
            matches!(recognizer.object(object.root), Ok(Some(it)) if it.values == object.values)
        };
        is_attached && links.all(is_about_it) && !object.instances[node].is_some_and(is_surplus)
    }

    /// Marks and comments do not count, nor do a list's positions, or the triples that restate
    /// another schema's instances as the embryo's.
    fn users_of(&self, instance: TermId) -> impl Iterator<Item = TermId> {
        let (data, is_bridged) = (self.data, !self.schema.builds_on("embryo"));
        let is_use = move |it: &Triple| {
            let iri = data.graph.terms().text(it.predicate);
            let is_bridge = iri.starts_with(embryo::NAMESPACE) || iri.starts_with(mp::NAMESPACE);
            let is_note =
                iri.starts_with(ontomill::NAMESPACE) && it.predicate != ontomill::REFERS_TO;
            !(is_note || is_bridged && is_bridge || it.predicate == rdf::TYPE)
                && data.position(it.predicate).is_none()
        };
        let mentions = data.graph.matching(None, None, Some(instance));
        mentions.filter(is_use).map(|it| it.subject)
    }

    pub fn deletion(&self, object: &Object) -> Result<Plan, Obstacle> {
        let ownership = self.ownership(object);
        if !ownership.users.is_empty() {
            return Err(Obstacle::Users(ownership.users));
        }
        let mut plan = Plan::default();
        let all = object.instances.iter().zip(&ownership.is_shared);
        plan.deleted = self
            .data
            .sorted(all.filter(|it| !it.1).filter_map(|it| *it.0));
        let is_kept = |member: &Member| matches!(member, Member::Old(it) if object.instances.contains(&Some(*it)) && !plan.deleted.contains(it));
        let mut losses = Vec::new();
        for node in (0..self.slots.len()).filter(|it| ownership.is_shared[*it]) {
            for slot in self.collections(node) {
                let mut removed = self.own_members(slot, object);
                removed.retain(|it| matches!(it, Member::Old(_)) && !is_kept(it));
                losses.extend(object.instances[node].map(|it| (it, slot, removed)));
            }
        }
        for (instance, slot, removed) in losses {
            let left = self.alter(&mut plan, instance, slot, removed, Vec::new());
            (self.check_count(slot, left)).map_err(|_| Obstacle::TooFew(instance))?;
        }
        Ok(plan)
    }

    /// Adds to the plan's alteration of an attribute, and returns how many members it then has.
    pub(super) fn alter(
        &self,
        plan: &mut Plan,
        instance: TermId,
        slot: &Slot,
        removed: Vec<Member>,
        added: Vec<Member>,
    ) -> usize {
        let (attribute, held) = (slot.field.id, self.data.terms(instance, &slot.field).len());
        let mut all = plan.altered.iter();
        let known = all.position(|it| (it.instance, it.attribute) == (instance, attribute));
        let mut whole = Alteration {
            instance,
            attribute,
            removed,
            added,
        };
        if let Some(earlier) = known.map(|at| plan.altered.remove(at)) {
            whole.removed.retain(|it| !earlier.removed.contains(it));
            whole.added.retain(|it| !earlier.added.contains(it));
            whole.removed.splice(0..0, earlier.removed);
            whole.added.splice(0..0, earlier.added);
        }
        let count = (held + whole.added.len()).saturating_sub(whole.removed.len());
        plan.altered
            .extend((whole.removed != whole.added).then_some(whole));
        count
    }
}

/// The node and all that `next` leads to.
fn closure_of(start: usize, next: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut found, mut done) = (vec![start], 0);
    while let Some(&node) = found.get(done) {
        for other in next(node) {
            if !found.contains(&other) {
                found.push(other);
            }
        }
        done += 1;
    }
    found
}
