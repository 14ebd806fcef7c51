//! Instances by the values of some attributes: a template's uniqueness constraints, and the
//! schema's UNIQUE rules.

use std::rc::Rc;

use ontomill_express::{AggregateKind, AttributeId, EntityId};
use ontomill_step::Member;
use ontomill_store::Graph;
use rustc_hash::FxHashMap;

use super::blueprint::Blueprint;
use super::data::Field;

pub(super) type Key = Vec<Vec<Member>>;

pub(super) struct Index<'a> {
    pub entity: EntityId,
    pub fields: Vec<Field<'a>>,
    /// Of several, the first.
    pub instances: FxHashMap<Key, Member>,
    /// For a template's key: each text as it is first spelt, by its field and its [`loose`] form.
    spellings: FxHashMap<(usize, String), Rc<str>>,
    /// The schema forbids a second instance.
    pub is_rule: bool,
}

pub(super) struct Keys<'a> {
    pub indexes: Vec<Index<'a>>,
    /// By node: the index of its own key, and all those that its instance belongs in.
    pub own: Vec<Option<usize>>,
    pub all: Vec<Vec<usize>>,
    /// The keyed nodes, each after those in its key.
    pub order: Vec<usize>,
}

impl Index<'_> {
    pub fn key(&self, mut members: impl FnMut(&Field) -> Vec<Member>) -> Key {
        let values = self.fields.iter().map(|field| {
            let mut members = members(field);
            if matches!(field.kind, Some(AggregateKind::Set | AggregateKind::Bag)) {
                members.sort_unstable();
            }
            members
        });
        values.collect()
    }

    /// Returns a text of the key that is new, with an earlier one that is nearly the same.
    pub fn add(&mut self, key: Key, instance: Member) -> Option<[Rc<str>; 2]> {
        let mut misspelt = None;
        let members = key.iter().enumerate();
        let members = members.flat_map(|(at, all)| all.iter().map(move |it| (at, it)));
        for (at, member) in members.filter(|_| !self.is_rule) {
            if let Member::Simple(text, _) = member {
                let first = self
                    .spellings
                    .entry((at, loose(text)))
                    .or_insert(text.clone());
                misspelt = misspelt.or((first != text).then(|| [text.clone(), first.clone()]));
            }
        }
        self.instances.entry(key).or_insert(instance);
        misspelt
    }

    /// A UNIQUE rule does not hold for an instance that lacks one of its values.
    pub fn forbids(&self, key: &Key) -> bool {
        self.is_rule && key.iter().all(|it| !it.is_empty())
    }
}

impl<'a> Keys<'a> {
    pub fn new(blueprint: &Blueprint<'a>, destination: Option<Graph>) -> Self {
        let (data, nodes) = (blueprint.data, &blueprint.pattern.nodes);
        let mut wanted = Vec::<(EntityId, &[AttributeId], bool)>::new();
        let mut place = |entry| {
            let known = wanted.iter().position(|it| *it == entry);
            known.unwrap_or_else(|| {
                wanted.push(entry);
                wanted.len() - 1
            })
        };
        let mut own = Vec::new();
        for node in nodes {
            own.push((!node.key.is_empty()).then(|| place((node.entity, &node.key, false))));
            for entity in data.model.ancestors(node.entity) {
                for rule in &data.model[entity].uniques {
                    rule.attributes
                        .as_deref()
                        .map(|it| place((entity, it, true)));
                }
            }
        }
        let indexes = wanted.into_iter().map(|(entity, attributes, is_rule)| {
            let mut index = Index {
                entity,
                fields: attributes.iter().map(|it| data.field(*it)).collect(),
                instances: FxHashMap::default(),
                spellings: FxHashMap::default(),
                is_rule,
            };
            let existing = destination.map(|it| data.instances(it, &data.classes(&[entity])));
            for instance in existing.into_iter().flatten() {
                let key = index.key(|field| data.members(instance, field));
                index.add(key, Member::Old(instance));
            }
            index
        });
        let indexes = Vec::from_iter(indexes);
        let all = nodes.iter().map(|node| {
            let positions = 0..indexes.len();
            Vec::from_iter(positions.filter(|it| data.model.is_a(node.entity, indexes[*it].entity)))
        });
        Self {
            own,
            all: all.collect(),
            order: key_order(blueprint),
            indexes,
        }
    }
}

/// Without case, spaces and a full stop.
fn loose(text: &str) -> String {
    let letters = text
        .trim_end_matches('.')
        .chars()
        .filter(|it| !it.is_whitespace());
    letters.flat_map(char::to_lowercase).collect()
}

fn key_order(blueprint: &Blueprint) -> Vec<usize> {
    let mut is_due = Vec::from_iter((0..blueprint.slots.len()).map(|it| blueprint.is_keyed(it)));
    let mut order = Vec::new();
    while let Some(next) = (0..is_due.len()).find(|node| {
        let in_key = blueprint.slots[*node].iter().filter(|it| it.is_key);
        is_due[*node] && in_key.flat_map(|it| it.links()).all(|it| !is_due[it])
    }) {
        is_due[next] = false;
        order.push(next);
    }
    order
}
