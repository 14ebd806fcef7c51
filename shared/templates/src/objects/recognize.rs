//! The objects that the data holds. An object is known by its root.

use ontomill_step::Member;
use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use super::Values;
use super::blueprint::{Blueprint, Range};
use super::route::{Edge, Route, all_edges};
use super::search::{Binding, OutOfSteps, Search, typed, untyped};
use crate::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    pub root: TermId,
    /// By node. One that nothing links to the root has none.
    pub instances: Vec<Option<TermId>>,
    pub values: Values,
}

#[derive(Debug, Default)]
pub struct Recognized {
    /// In the order of their roots.
    pub objects: Vec<Object>,
    /// The roots for which the search gave up.
    pub undecided: Vec<TermId>,
}

/// Finds the objects of one root after another.
pub(super) struct Recognizer<'a> {
    blueprint: &'a Blueprint<'a>,
    pub search: Search<'a>,
    /// The edges to each parameter.
    uses: Vec<Vec<Edge>>,
}

impl<'a> Recognizer<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>) -> Self {
        let mut uses = vec![Vec::new(); blueprint.pattern.parameters.len()];
        for edge in all_edges(blueprint) {
            if let Some(parameter) = edge.target.checked_sub(blueprint.slots.len()) {
                uses[parameter].push(edge);
            }
        }
        let search = Search::new(blueprint, &blueprint.route);
        Self {
            blueprint,
            search,
            uses,
        }
    }

    pub fn object(&mut self, root: TermId) -> Result<Option<Object>, OutOfSteps> {
        let Some(binding) = self.search.from(root)? else {
            return Ok(None);
        };
        let nodes = self.blueprint.slots.len();
        let values = binding[nodes..].iter().map(|it| Vec::from_iter(it.clone()));
        let mut object = Object {
            root,
            instances: instances(self.blueprint, &binding).collect(),
            values: values.collect(),
        };
        for parameter in 0..self.uses.len() {
            if self.takes_all(parameter) && !object.values[parameter].is_empty() {
                object.values[parameter] = self.all_values(parameter, &object);
            }
        }
        Ok(Some(object))
    }

    /// An assignment that is itself the object has all its items, though a form gives it only one.
    fn takes_all(&self, parameter: usize) -> bool {
        let blueprint = self.blueprint;
        blueprint.pattern.parameters[parameter].input.is_many
            || matches!(self.uses[parameter][..], [only] if only.owner == blueprint.root && {
                let slot = &blueprint.slots[only.owner][only.slot];
                slot.field.kind.is_some() && slot.assignments.len() == 1
            })
    }

    /// The members that every use of the parameter has, and that no other source accounts for.
    fn all_values(&self, parameter: usize, object: &Object) -> Vec<Member> {
        let (blueprint, data) = (self.blueprint, self.blueprint.data);
        let uses = self.uses[parameter].iter().filter_map(|edge| {
            let slot = &blueprint.slots[edge.owner][edge.slot];
            Some((object.instances[edge.owner]?, slot, edge.assignment))
        });
        let Some((owner, slot, own)) = uses
            .clone()
            .min_by_key(|it| data.estimate(it.0, &it.1.field))
        else {
            return Vec::new();
        };
        let mut members = data.members(owner, &slot.field);
        for (at, other) in slot.assignments.iter().enumerate().filter(|it| it.0 != own) {
            let taken = match &other.source {
                Source::Constant(text) => vec![Member::Simple(text.as_str().into(), None)],
                Source::Node(node) => Vec::from_iter(object.instances[*node].map(Member::Old)),
                Source::Parameter { position, .. } => object.values[*position].clone(),
            };
            for member in taken.into_iter().map(|it| typed(it, other)) {
                let found = match at < own {
                    true => members.iter().position(|it| *it == member),
                    false => members.iter().rposition(|it| *it == member),
                };
                found.map(|it| members.remove(it));
            }
        }
        let is_everywhere = |value: &Member| {
            let others = uses.clone().filter(|it| !std::ptr::eq(it.1, slot));
            others.into_iter().all(|(owner, slot, at)| {
                data.has(
                    owner,
                    &slot.field,
                    &typed(value.clone(), slot.assignments[at]),
                )
            })
        };
        let values = (members.into_iter()).filter_map(|it| untyped(it, slot.assignments[own]));
        let variable = blueprint.slots.len() + parameter;
        values
            .filter(|it| blueprint.admits(variable, it) && is_everywhere(it))
            .collect()
    }
}

fn instances(blueprint: &Blueprint, binding: &Binding) -> impl Iterator<Item = Option<TermId>> {
    binding[..blueprint.slots.len()].iter().map(|it| match it {
        Some(Member::Old(term)) => Some(*term),
        _ => None,
    })
}

impl Blueprint<'_> {
    pub fn object(&self, root: TermId) -> Result<Option<Object>, OutOfSteps> {
        Recognizer::new(self).object(root)
    }

    /// Of roots that stand for the same instances in other roles, only the first has an object.
    pub fn recognize(&self, is_wanted: &dyn Fn(TermId) -> bool) -> Recognized {
        let (mut recognizer, mut found) = (Recognizer::new(self), Recognized::default());
        let Range::Instances(Some(classes)) = &self.ranges[self.root] else {
            return found;
        };
        let is_like_root = |it: &&Range| matches!(it, Range::Instances(Some(others)) if !others.is_disjoint(classes));
        let may_be_symmetric = self.ranges[..self.slots.len()]
            .iter()
            .filter(is_like_root)
            .count()
            > 1;
        let mut seen = FxHashSet::default();
        let mut is_new = |object: &Object| {
            let mut instances = object.instances.clone();
            instances.sort_unstable();
            seen.insert(instances)
        };
        let roots = self.data.instances(self.data.graph, classes).into_iter();
        for root in roots.filter(|it| is_wanted(*it)) {
            match recognizer.object(root) {
                Ok(object) => {
                    (found.objects).extend(object.filter(|it| !may_be_symmetric || is_new(it)))
                }
                Err(OutOfSteps) => found.undecided.push(root),
            }
        }
        found
    }

    /// What can be told of a root that has no object: the values that it holds itself.
    pub fn remains(&self, root: TermId) -> Object {
        let mut values = vec![Vec::new(); self.pattern.parameters.len()];
        for slot in self.slots[self.root]
            .iter()
            .filter(|it| it.assignments.len() == 1)
        {
            if let Some(parameter) = slot.parameter() {
                let members = self.data.members(root, &slot.field).into_iter();
                values[parameter] =
                    Vec::from_iter(members.filter_map(|it| untyped(it, slot.assignments[0])));
            }
        }
        let nodes = 0..self.slots.len();
        Object {
            root,
            instances: nodes.map(|it| (it == self.root).then_some(root)).collect(),
            values,
        }
    }

    /// The first few objects that an instance is in.
    pub fn holders(&self, instance: TermId, limit: usize) -> Vec<Object> {
        let mut roots = Vec::new();
        for node in (0..self.slots.len()).filter(|it| self.admits(*it, &Member::Old(instance))) {
            let route = Route::new(self, node);
            let mut search = Search::new(self, &route);
            while roots.len() < limit {
                search.excluded = roots.iter().map(|it| (self.root, *it)).collect();
                match search.from(instance).map(|it| it?.swap_remove(self.root)) {
                    Ok(Some(Member::Old(root))) => roots.push(root),
                    _ => break,
                }
            }
        }
        let (mut recognizer, roots) = (Recognizer::new(self), self.data.sorted(roots));
        let objects = roots
            .into_iter()
            .filter_map(|it| recognizer.object(it).ok()?);
        objects.collect()
    }

    /// Takes out of `strays` those that are in a match beyond the first of its root, such as a
    /// part's second version. Returns those for which the search gave up.
    pub fn account_for(&self, strays: &mut Vec<TermId>) -> Vec<TermId> {
        let (mut matched, mut undecided) = (FxHashSet::default(), Vec::new());
        let linked = (0..self.slots.len()).filter(|it| self.route.way_to(*it).is_some());
        for node in linked {
            let fitting = strays
                .iter()
                .filter(|it| self.admits(node, &Member::Old(**it)));
            let fitting = Vec::from_iter(fitting.copied());
            if fitting.is_empty() {
                continue;
            }
            let route = Route::new(self, node);
            let mut search = Search::new(self, &route);
            for stray in fitting {
                match search.from(stray) {
                    Ok(Some(binding)) if binding[self.root].is_some() => {
                        matched.extend(instances(self, &binding).flatten());
                    }
                    Ok(_) => {}
                    Err(OutOfSteps) => undecided.push(stray),
                }
            }
            strays.retain(|it| !matched.contains(it));
        }
        undecided
    }
}
