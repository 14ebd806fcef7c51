//! An island's facts with the names taken out, so that like islands share one answer.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::rc::Rc;

use ontomill_axioms::ObjectProperty as Role;
use ontomill_dl::Fact;
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::explorer::{Explorer, Extent, Traits};
use super::scope::{Scope, has_clash};
use crate::relevance::Identity;

/// Rounds in which nodes are told apart by their neighbours. Fewer only cost more calls.
const REFINEMENTS: usize = 3;

/// Spare names below these are private classes.
const FIRST_INDIVIDUAL: u32 = 1 << 28;
const FIRST_VALUE: u32 = 1 << 29;

pub(super) fn individual_name(number: usize) -> TermId {
    TermId::spare(FIRST_INDIVIDUAL + number as u32)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Part {
    Member,
    /// The one member of an island that was cut on all sides.
    Hub,
    // The others are neighbours, of which only classes and values are told. Each stands for all
    // of its kind.
    /// Across a link that does not join.
    Neighbour,
    /// Across a joining link.
    NeighbouringHub,
    /// Across a joining link, seen from a hub.
    Spoke,
}

impl Part {
    pub fn is_member(self) -> bool {
        self <= Self::Hub
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub name: TermId,
    pub part: Part,
    /// That of its traits.
    pub kind: u32,
}

#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub slots: Vec<Slot>,
    /// Values are spare names too.
    pub facts: Vec<Fact>,
    value_kinds: Vec<u32>,
}

/// An island as the store has it now.
pub(super) struct Island {
    pub shape: Shape,
    /// For each name in the shape, the individuals or the literal that it stands for.
    pub meanings: FxHashMap<TermId, Vec<TermId>>,
    /// The individuals across joining links that were cut.
    pub across: Vec<TermId>,
    /// A cut took away something that the check of all cut islands together does not see.
    pub is_doubtful: bool,
}

struct Node {
    individuals: Vec<TermId>,
    part: Part,
    traits: Rc<Traits>,
    fixed: Option<TermId>,
    /// From both ends.
    links: Vec<(Role, usize)>,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    across: Vec<TermId>,
}

impl Graph {
    fn read(store: &Store, explorer: &mut Explorer, extent: &Extent) -> Self {
        let (scope, mut graph) = (explorer.scope.clone(), Self::default());
        let places: FxHashMap<TermId, usize> = extent.members.iter().copied().zip(0..).collect();
        let part = if extent.is_hub {
            Part::Hub
        } else {
            Part::Member
        };
        for &member in &extent.members {
            let traits = explorer.traits(store, member, extent.loose.contains(&member));
            graph.add(member, part, traits, scope.fixed_name(store, member));
        }
        let mut outside = Vec::new();
        for (at, &member) in extent.members.iter().enumerate() {
            for (role, other) in explorer.links(store, &scope, member, false) {
                explorer.work += 1;
                match (places.get(&other), role) {
                    (Some(&place), Role::Named(_)) => graph.link(at, role, place),
                    (None, _) if scope.relevance.reads(role) => outside.push((other, at, role)),
                    _ => {}
                }
            }
        }
        outside.sort_unstable();
        let mut kinds = FxHashMap::default();
        for links in outside.chunk_by(|one, other| one.0 == other.0) {
            let other = links[0].0;
            if has_clash(store, other) {
                continue;
            }
            let part = match links
                .iter()
                .any(|it| scope.relevance.joins.contains(&it.2.iri()))
            {
                false => Part::Neighbour,
                true if explorer.stands_alone(store, other) => Part::NeighbouringHub,
                true => Part::Spoke,
            };
            graph
                .across
                .extend((part != Part::Neighbour).then_some(other));
            let (traits, fixed) = (
                explorer.traits(store, other, false),
                scope.fixed_name(store, other),
            );
            let links = Vec::from_iter(links.iter().map(|it| (it.1, it.2)));
            let key = (part, traits.kind, fixed, links);
            if let Some(&at) = kinds.get(&key) {
                let node: &mut Node = &mut graph.nodes[at];
                // What follows from the values of one need not hold of the others.
                if traits.values.is_empty() || !scope.relevance.compares_values {
                    node.individuals.push(other);
                }
                continue;
            }
            let at = graph.add(other, part, traits, fixed);
            key.3
                .iter()
                .for_each(|(member, role)| graph.link(*member, *role, at));
            kinds.insert(key, at);
        }
        graph
    }

    fn add(
        &mut self,
        individual: TermId,
        part: Part,
        traits: Rc<Traits>,
        fixed: Option<TermId>,
    ) -> usize {
        let (individuals, links) = (vec![individual], Vec::new());
        self.nodes.push(Node {
            individuals,
            part,
            traits,
            fixed,
            links,
        });
        self.nodes.len() - 1
    }

    fn link(&mut self, from: usize, role: Role, to: usize) {
        self.nodes[from].links.push((role, to));
        self.nodes[to].links.push((role.inverse(), from));
    }

    /// An order of the nodes that is the same for most islands that are alike.
    fn order(&self, store: &Store, scope: &Scope) -> Vec<usize> {
        let role_rank = |role: Role| (scope.rank(role.iri()), matches!(role, Role::Named(_)));
        let own =
            |it: &Node| FxBuildHasher.hash_one((it.traits.rank, it.fixed.map(|it| scope.rank(it))));
        let mut colours = Vec::from_iter(self.nodes.iter().map(own));
        for _ in 0..REFINEMENTS.min(self.nodes.len() - 1) {
            let refined = self.nodes.iter().zip(&colours).map(|(node, colour)| {
                let around = node
                    .links
                    .iter()
                    .map(|it| FxBuildHasher.hash_one((colours[it.1], role_rank(it.0))));
                FxBuildHasher.hash_one((colour, around.fold(0, u64::wrapping_add)))
            });
            colours = refined.collect();
        }
        let key = |at: &usize| {
            let node = &self.nodes[*at];
            (
                node.part,
                colours[*at],
                store.terms.text(node.individuals[0]),
            )
        };
        let mut starts = Vec::from_iter(0..self.nodes.len());
        starts.sort_unstable_by_key(key);
        let (mut order, mut is_placed) = (Vec::new(), vec![false; self.nodes.len()]);
        for start in starts {
            let mut waiting = VecDeque::from([start]);
            while let Some(at) = waiting.pop_front() {
                if !std::mem::replace(&mut is_placed[at], true) {
                    order.push(at);
                    let mut next = self.nodes[at].links.clone();
                    next.sort_unstable_by_key(|it| (role_rank(it.0), key(&it.1)));
                    waiting.extend(next.into_iter().map(|it| it.1));
                }
            }
        }
        order
    }
}

impl Island {
    pub fn read(store: &Store, explorer: &mut Explorer, extent: &Extent) -> Self {
        let (graph, scope) = (Graph::read(store, explorer, extent), &*explorer.scope);
        let order = graph.order(store, scope);
        let mut places = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(place, at)| places[*at] = place);
        let name = |at: usize| graph.nodes[at].fixed.unwrap_or(individual_name(places[at]));
        let mut island = Self {
            shape: Shape::default(),
            meanings: FxHashMap::default(),
            across: graph.across.clone(),
            is_doubtful: extent.is_cut && !extent.loose.is_empty(),
        };
        let mut values = FxHashMap::default();
        for &at in &order {
            let (node, own) = (&graph.nodes[at], name(at));
            island.shape.slots.push(Slot {
                name: own,
                part: node.part,
                kind: node.traits.kind,
            });
            island.meanings.insert(own, node.individuals.clone());
            if !scope.relevance.compares_values {
                values.clear();
            }
            island.add_traits(own, &node.traits, &mut values);
            let facts = &mut island.shape.facts;
            let mut links = Vec::from_iter(
                node.links
                    .iter()
                    .filter(|it| matches!(it.0, Role::Named(_))),
            );
            links.sort_unstable_by_key(|it| (scope.rank(it.0.iri()), places[it.1]));
            facts.extend(
                links
                    .into_iter()
                    .map(|it| Fact::Link(own, it.0.iri(), name(it.1))),
            );
            let names = store.aliases.group(node.individuals[0]).iter();
            let mut others =
                Vec::from_iter(names.filter(|it| **it != own && scope.fixed.contains(it)));
            others.sort_unstable_by_key(|it| scope.rank(**it));
            facts.extend(others.into_iter().map(|it| Fact::Same(own, *it)));
        }
        if scope.relevance.counts {
            island.add_differences(store, scope);
        }
        explorer.work += 20 + 4 * island.shape.facts.len();
        island
    }

    fn add_traits(
        &mut self,
        name: TermId,
        traits: &Traits,
        values: &mut FxHashMap<Identity, TermId>,
    ) {
        let shape = &mut self.shape;
        shape
            .facts
            .extend(traits.types.iter().map(|it| Fact::Type(name, *it)));
        for (property, datum, _) in &traits.values {
            let value = *values.entry(datum.identity.clone()).or_insert_with(|| {
                let value = TermId::spare(FIRST_VALUE + shape.value_kinds.len() as u32);
                shape.value_kinds.push(datum.kind);
                self.meanings.insert(value, vec![datum.literal]);
                value
            });
            shape.facts.push(Fact::Value(name, *property, value));
        }
    }

    /// Those among the members, and between members and the individuals that the axioms name.
    fn add_differences(&mut self, store: &Store, scope: &Scope) {
        let graph = store.entailed();
        let members = self
            .shape
            .slots
            .iter()
            .filter(|it| it.part.is_member())
            .enumerate();
        let members: FxHashMap<TermId, (usize, TermId)> = members
            .map(|(at, it)| (self.meanings[&it.name][0], (at, it.name)))
            .collect();
        let place = |individual: TermId| {
            let fixed = || {
                scope
                    .fixed_name(store, individual)
                    .map(|it| (members.len() + scope.rank(it), it))
            };
            members
                .get(&store.aliases.representative(individual))
                .copied()
                .or_else(fixed)
        };
        let (mut sets, mut groups) = (Vec::new(), FxHashSet::default());
        for &member in members.keys() {
            let others = graph.objects(member, owl::DIFFERENT_FROM);
            let others = others.chain(graph.subjects(owl::DIFFERENT_FROM, member));
            sets.extend(others.map(|it| vec![member, it]));
            let names = store.aliases.names(member);
            groups.extend(names.filter_map(|it| scope.groups.get(&it)).flatten());
        }
        let mut pairs = Vec::new();
        let mut add = |within: Vec<(usize, TermId)>, size: usize| {
            self.is_doubtful |=
                within.len() < size && (!self.across.is_empty() || scope.relevance.is_global);
            for one in within.iter().filter(|it| it.0 < members.len()) {
                pairs.extend(
                    within
                        .iter()
                        .filter(|it| one < it)
                        .map(|other| (*one, *other)),
                );
            }
        };
        sets.iter()
            .for_each(|it| add(it.iter().filter_map(|it| place(*it)).collect(), it.len()));
        for number in groups {
            let candidates = members
                .keys()
                .flat_map(|it| store.aliases.names(*it))
                .chain(scope.fixed.iter().copied());
            let is_in = |it: &TermId| scope.groups.get(it).is_some_and(|it| it.contains(&number));
            let within: FxHashSet<_> = candidates.filter(is_in).collect();
            add(
                within.into_iter().filter_map(place).collect(),
                scope.ontology.groups[number].len(),
            );
        }
        pairs.sort_unstable();
        pairs.dedup();
        (self.shape.facts).extend(
            pairs
                .into_iter()
                .map(|(one, other)| Fact::Different(one.1, other.1)),
        );
    }

    /// What a name stands for. One that is not in the shape is the axioms' own.
    fn meaning<'a>(&'a self, name: &'a TermId) -> &'a [TermId] {
        self.meanings
            .get(name)
            .map_or(std::slice::from_ref(name), Vec::as_slice)
    }

    /// The facts with this island's literals, which are as good as those of any like it.
    pub fn facts(&self) -> Vec<Fact> {
        let with_literal = |fact: &Fact| match *fact {
            Fact::Value(subject, property, value) => {
                Fact::Value(subject, property, self.meaning(&value)[0])
            }
            other => other,
        };
        self.shape.facts.iter().map(with_literal).collect()
    }

    pub fn triples(&self, fact: Fact) -> Vec<Triple> {
        let Triple {
            subject,
            predicate,
            object,
        } = as_triple(fact);
        let objects = match fact {
            Fact::Type(..) => std::slice::from_ref(&object),
            _ => self.meaning(&object),
        };
        let subjects = self.meaning(&subject).iter();
        subjects
            .flat_map(|it| {
                objects
                    .iter()
                    .map(move |other| Triple::new(*it, predicate, *other))
            })
            .collect()
    }
}

fn as_triple(fact: Fact) -> Triple {
    match fact {
        Fact::Type(subject, class) => Triple::new(subject, rdf::TYPE, class),
        Fact::Link(subject, property, object) | Fact::Value(subject, property, object) => {
            Triple::new(subject, property, object)
        }
        Fact::Same(one, other) => Triple::new(one, owl::SAME_AS, other),
        Fact::Different(one, other) => Triple::new(one, owl::DIFFERENT_FROM, other),
    }
}

/// The individuals that a fact is about, the subject first.
pub(super) fn ends(fact: Fact) -> impl Iterator<Item = TermId> {
    let triple = as_triple(fact);
    let object = (!matches!(fact, Fact::Type(..) | Fact::Value(..))).then_some(triple.object);
    [triple.subject].into_iter().chain(object)
}

pub(super) fn renamed(fact: Fact, name: impl Fn(TermId) -> TermId) -> Fact {
    match fact {
        Fact::Type(subject, class) => Fact::Type(name(subject), class),
        Fact::Link(subject, property, object) => Fact::Link(name(subject), property, name(object)),
        Fact::Value(subject, property, value) => Fact::Value(name(subject), property, value),
        Fact::Same(one, other) => Fact::Same(name(one), name(other)),
        Fact::Different(one, other) => Fact::Different(name(one), name(other)),
    }
}
