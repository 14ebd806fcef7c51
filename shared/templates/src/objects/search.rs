//! Binds a pattern's variables, starting from one instance.
//!
//! Whether an instance can stand for a variable and for the tree below it is remembered, and so are
//! long lists of candidates. The users of a shared instance are thus read once, not once per object.
//! What the tree leaves out is searched with conflict-directed backjumping (Prosser, 1993).

use std::rc::Rc;

use ontomill_express::AggregateKind;
use ontomill_step::Member;
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::IGNORED;
use super::blueprint::{Blueprint, Slot};
use super::route::{Edge, Route, all_edges};
use crate::{Assignment, Source};

/// A longer list of candidates is remembered, and narrowed by a second edge.
const FEW: usize = 8;
/// What each search may take, and what all searches together may take beyond that.
const STEPS_PER_VARIABLE: usize = 50;
const SPARE_STEPS: usize = 2_000_000;
const MOST_SPARE_STEPS: usize = 200_000;

/// The search gave up, so it is not known whether there is an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

/// By variable. A parameter with several values has one of them.
pub(super) type Binding = Vec<Option<Member>>;
type Candidates = Rc<[Member]>;

enum Failure {
    /// The levels of which one must be bound otherwise.
    Conflict(Vec<usize>),
    OutOfSteps,
}

pub(super) struct Search<'a> {
    blueprint: &'a Blueprint<'a>,
    route: &'a Route,
    /// A node may not be bound to an instance that is listed with it.
    pub excluded: Vec<(usize, TermId)>,
    bound: Binding,
    is_referred_to: Vec<bool>,
    viable: FxHashMap<(usize, TermId), bool>,
    lists: FxHashMap<(usize, TermId), Candidates>,
    groups: FxHashMap<(usize, TermId), FxHashMap<Member, Candidates>>,
    steps: usize,
    spare_steps: usize,
}

impl<'a> Search<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>, route: &'a Route) -> Self {
        let mut is_referred_to = vec![false; blueprint.ranges.len()];
        for edge in all_edges(blueprint) {
            is_referred_to[edge.target] = true;
        }
        Self {
            blueprint,
            route,
            excluded: Vec::new(),
            bound: Vec::new(),
            is_referred_to,
            viable: FxHashMap::default(),
            lists: FxHashMap::default(),
            groups: FxHashMap::default(),
            steps: 0,
            spare_steps: SPARE_STEPS,
        }
    }

    pub fn from(&mut self, start: TermId) -> Result<Option<Binding>, OutOfSteps> {
        let start = Member::Old(start);
        if !self.is_viable(0, &start) {
            return Ok(None);
        }
        let spare = self.spare_steps.min(MOST_SPARE_STEPS);
        self.steps = spare + STEPS_PER_VARIABLE * self.route.steps.len();
        self.bound = vec![None; self.blueprint.ranges.len()];
        let outcome = self.try_each(0, &mut std::iter::once(Some(start)));
        self.spare_steps -= spare.saturating_sub(self.steps);
        match outcome {
            Ok(()) => Ok(Some(std::mem::take(&mut self.bound))),
            Err(Failure::Conflict(_)) => Ok(None),
            Err(Failure::OutOfSteps) => Err(OutOfSteps),
        }
    }

    fn parts(&self, edge: Edge) -> (&'a Slot<'a>, &'a Assignment) {
        let slot = &self.blueprint.slots[edge.owner][edge.slot];
        (slot, slot.assignments[edge.assignment])
    }

    fn instance(&self, variable: usize) -> Option<TermId> {
        match self.bound[variable] {
            Some(Member::Old(term)) => Some(term),
            _ => None,
        }
    }

    fn may_be_absent(&self, variable: usize) -> bool {
        let parameter = self.blueprint.parameter(variable);
        parameter.is_some_and(|it| it.input.is_optional || it.input.default.is_some())
    }

    fn is_viable(&mut self, level: usize, member: &Member) -> bool {
        let (blueprint, step) = (self.blueprint, &self.route.steps[level]);
        let Member::Old(instance) = *member else {
            return blueprint.admits(step.variable, member);
        };
        if let Some(known) = self.viable.get(&(level, instance)) {
            return *known;
        }
        // Counting spares the search every order of too few members.
        let has_enough = |slot: &Slot| {
            let least =
                FxHashSet::from_iter(slot.links().filter(|it| !blueprint.is_keyed(*it))).len();
            blueprint.data.has_at_least(instance, &slot.field, least)
        };
        let has_constants = |slot: &Slot| {
            slot.assignments.iter().all(|it| match &it.source {
                Source::Constant(text) if text != IGNORED => {
                    let constant = Member::Simple(text.as_str().into(), it.typed);
                    blueprint.data.has(instance, &slot.field, &constant)
                }
                _ => true,
            })
        };
        let mut slots = blueprint.slots.get(step.variable).into_iter().flatten();
        let is_viable = blueprint.admits(step.variable, member)
            && slots.all(|it| has_constants(it) && (it.assignments.len() < 2 || has_enough(it)))
            && step.children.iter().all(|child| {
                self.may_be_absent(self.route.steps[*child].variable)
                    || !self.candidates(*child, instance).is_empty()
            });
        self.viable.insert((level, instance), is_viable);
        is_viable
    }

    fn candidates(&mut self, level: usize, anchor: TermId) -> Candidates {
        if let Some(known) = self.lists.get(&(level, anchor)) {
            return known.clone();
        }
        let (data, step) = (self.blueprint.data, &self.route.steps[level]);
        let mut all = match step.way {
            Some(way) if way.target == step.variable => self.members(way, anchor),
            Some(way) => {
                let users = data.sorted(data.users(&self.parts(way).0.field, anchor));
                users.into_iter().map(Member::Old).collect()
            }
            None => Vec::new(),
        };
        let is_long = all.len() > FEW;
        all.retain(|it| self.is_viable(level, it));
        let all = Candidates::from(all);
        if is_long {
            self.lists.insert((level, anchor), all.clone());
        }
        all
    }

    /// Those that the edge's target could be, from the one in the assignment's own place on.
    fn members(&self, edge: Edge, owner: TermId) -> Vec<Member> {
        let (slot, assignment) = self.parts(edge);
        let mut members = self.blueprint.data.members(owner, &slot.field);
        if edge.assignment < members.len() && slot.field.is_ordered() {
            members.rotate_left(edge.assignment);
        }
        let members = members.into_iter();
        members.filter_map(|it| untyped(it, assignment)).collect()
    }

    /// A long list is narrowed by another edge of the variable.
    fn narrowed(&mut self, level: usize, anchor: TermId) -> Candidates {
        let (all, step) = (self.candidates(level, anchor), &self.route.steps[level]);
        for edge in step.checks.iter().filter(|_| all.len() > FEW) {
            if let Some(owner) = self.instance(edge.owner)
                && (self.blueprint.data).estimate(owner, &self.parts(*edge).0.field) < all.len()
            {
                let mut members = self.members(*edge, owner);
                members.retain(|it| self.is_viable(level, it));
                members.retain(|it| {
                    step.way
                        .is_some_and(|way| self.joins(way, step.variable, it))
                });
                return members.into();
            }
        }
        let own = step
            .checks
            .iter()
            .find(|it| it.owner == step.variable && it.target != it.owner);
        let own = own.filter(|_| all.len() > FEW);
        let Some((edge, target)) = own.and_then(|it| Some((*it, self.bound[it.target].clone()?)))
        else {
            return all;
        };
        if !self.groups.contains_key(&(level, anchor)) {
            let mut groups = FxHashMap::<_, Vec<_>>::default();
            for candidate in all.iter() {
                if let Member::Old(owner) = candidate {
                    for member in self.members(edge, *owner) {
                        groups.entry(member).or_default().push(candidate.clone());
                    }
                }
            }
            let groups = groups.into_iter().map(|it| (it.0, it.1.into()));
            self.groups.insert((level, anchor), groups.collect());
        }
        let group = self.groups[&(level, anchor)].get(&target);
        group.cloned().unwrap_or_default()
    }

    fn extend(&mut self, level: usize) -> Result<(), Failure> {
        let Some((variable, Some(way))) =
            self.route.steps.get(level).map(|it| (it.variable, it.way))
        else {
            return Ok(());
        };
        let Some(anchor) = self.instance(way.other(variable)) else {
            return self.try_each(level, &mut std::iter::once(None));
        };
        let candidates = self.narrowed(level, anchor);
        let absent = self.may_be_absent(variable).then_some(None);
        // The default of a called template reads as no value.
        let is_default = matches!((&self.parts(way).1.source, &candidates[..]),
            (Source::Parameter { fallback: Some(default), .. }, [Member::Simple(text, _)])
                if **text == **default);
        let first = absent.clone().filter(|_| is_default).into_iter();
        let options = first.chain(candidates.iter().cloned().map(Some));
        self.try_each(level, &mut options.chain(absent))
    }

    fn try_each(
        &mut self,
        level: usize,
        options: &mut dyn Iterator<Item = Option<Member>>,
    ) -> Result<(), Failure> {
        let step = &self.route.steps[level];
        let mut conflict = Vec::new();
        for option in options {
            self.steps = self.steps.checked_sub(1).ok_or(Failure::OutOfSteps)?;
            self.bound[step.variable] = option;
            if self.fits(level, &mut conflict) {
                match self.extend(level + 1) {
                    Err(Failure::Conflict(levels)) if levels.contains(&level) => {
                        conflict.extend(levels);
                    }
                    Ok(()) => return Ok(()),
                    Err(failure) => {
                        self.bound[step.variable] = None;
                        return Err(failure);
                    }
                }
            }
        }
        self.bound[step.variable] = None;
        let edges = step.way.iter().chain(&step.checks);
        conflict.extend(edges.filter_map(|it| self.route.levels[it.other(step.variable)]));
        conflict.retain(|it| *it < level);
        conflict.sort_unstable();
        conflict.dedup();
        Err(Failure::Conflict(conflict))
    }

    /// Adds to `conflict` the levels that are in the way, beyond those that its edges lead to.
    fn fits(&self, level: usize, conflict: &mut Vec<usize>) -> bool {
        let step = &self.route.steps[level];
        let (variable, nodes) = (step.variable, self.blueprint.slots.len());
        if let Some(instance) = self.instance(variable).filter(|_| variable < nodes) {
            let is_rival = |other: &usize| {
                *other != variable
                    && self.instance(*other) == Some(instance)
                    && !self.may_coincide(variable, *other)
            };
            if let Some(rival) = (0..nodes).find(is_rival) {
                conflict.extend(self.route.levels[rival]);
                return false;
            } else if self.excluded.contains(&(variable, instance)) {
                return false;
            }
        }
        let absent = step.way.filter(|_| self.bound[variable].is_none());
        if !(absent.iter().chain(&step.checks)).all(|it| self.holds(*it)) {
            return false;
        }
        let mut edges = step.way.iter().chain(&step.checks);
        let Some(crowded) = edges.find(|it| !self.has_room(**it)) else {
            return true;
        };
        let sources = self.parts(*crowded).0.assignments.iter();
        let rivals = sources.filter_map(|it| self.blueprint.variable(&it.source));
        conflict.extend(rivals.filter_map(|it| self.route.levels[it]));
        false
    }

    /// Keyed nodes can be one instance, and so can two assignments that differ in their items.
    fn may_coincide(&self, one: usize, other: usize) -> bool {
        let blueprint = self.blueprint;
        let items = |node: usize| {
            let aggregates = (blueprint.slots[node].iter()).filter(|it| it.field.kind.is_some());
            let sources = aggregates.flat_map(|it| &it.assignments);
            Vec::from_iter(sources.filter_map(|it| blueprint.variable(&it.source)))
        };
        let is_assignment = |node: usize| node != blueprint.root && !self.is_referred_to[node];
        blueprint.is_keyed(one) && blueprint.is_keyed(other)
            || is_assignment(one) && is_assignment(other) && items(one) != items(other)
    }

    fn holds(&self, edge: Edge) -> bool {
        let (slot, assignment) = self.parts(edge);
        let (data, Some(owner)) = (self.blueprint.data, self.instance(edge.owner)) else {
            return true;
        };
        let has = |member| data.has(owner, &slot.field, &typed(member, assignment));
        match (self.bound[edge.target].clone(), &assignment.source) {
            (Some(member), _) => has(member),
            (None, Source::Parameter { fallback, .. }) => {
                let default = fallback.as_deref();
                slot.field.kind.is_some()
                    || data.terms(owner, &slot.field).is_empty()
                    || default.is_some_and(|it| has(Member::Simple(it.into(), None)))
            }
            (None, _) => true,
        }
    }

    /// Whether the edge would hold with this member for one of its ends.
    fn joins(&self, edge: Edge, variable: usize, member: &Member) -> bool {
        let end = |it: usize| {
            self.bound[it]
                .as_ref()
                .or((it == variable).then_some(member))
        };
        let (slot, assignment) = self.parts(edge);
        matches!((end(edge.owner), end(edge.target)), (Some(Member::Old(owner)), Some(target))
            if self.blueprint.data.has(*owner, &slot.field, &typed(target.clone(), assignment)))
    }

    /// Whether each source of an aggregate has a member of its own, in the right order.
    fn has_room(&self, edge: Edge) -> bool {
        let (blueprint, slot) = (self.blueprint, self.parts(edge).0);
        let Some(owner) = self
            .instance(edge.owner)
            .filter(|_| slot.assignments.len() > 1)
        else {
            return true;
        };
        let is_unique = slot.attribute.aggregate.is_some_and(|it| it.is_unique);
        let mut wanted = Vec::new();
        for assignment in &slot.assignments {
            let variable = blueprint.variable(&assignment.source);
            let member = match &assignment.source {
                Source::Constant(text) if text != IGNORED => {
                    Some(Member::Simple(text.as_str().into(), None))
                }
                _ => variable.and_then(|it| self.bound[it].clone()),
            };
            let may_repeat = is_unique && variable.is_some_and(|it| blueprint.is_keyed(it));
            let member = member.map(|it| typed(it, assignment));
            wanted.extend(member.filter(|it| !may_repeat || !wanted.contains(it)));
        }
        let is_shared = blueprint.is_keyed(edge.owner) && edge.owner != blueprint.root;
        if slot.field.kind == Some(AggregateKind::Set) {
            return (1..wanted.len()).all(|at| !wanted[..at].contains(&wanted[at]));
        } else if is_shared && blueprint.data.estimate(owner, &slot.field) > FEW.max(wanted.len()) {
            return true;
        }
        let mut members = blueprint.data.members(owner, &slot.field);
        wanted.iter().all(|wanted| {
            let at = members.iter().position(|it| it == wanted);
            let from = |at| if slot.field.is_ordered() { 0 } else { at };
            at.map(|at| members.drain(from(at)..=at).count()).is_some()
        })
    }
}

/// A parameter's value as an assignment stores it.
pub(super) fn typed(value: Member, assignment: &Assignment) -> Member {
    match value {
        Member::Simple(text, _) => Member::Simple(text, assignment.typed),
        instance => instance,
    }
}

/// The reverse. A value of another type of the SELECT is none for this assignment.
pub(super) fn untyped(member: Member, assignment: &Assignment) -> Option<Member> {
    match member {
        Member::Simple(text, typed) => (assignment.typed.is_none_or(|it| typed == Some(it)))
            .then_some(Member::Simple(text, None)),
        instance => Some(instance),
    }
}
