//! Tells the unsatisfiable classes that have a fault of their own from those that inherit one.

use std::collections::VecDeque;

use ontomill_axioms::{Axiom, Bound, ClassExpression};
use ontomill_dl::{Budget, Stopped, Terms};
use ontomill_store::TermId;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Reversed};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::entailment::unsatisfiability;
use crate::index::AxiomIndex;
use crate::search::{Goal, Search};
use crate::signature::Part;
use crate::terminology::{Terminology, inclusions};

/// Listing every root of every class would take quadratic space.
const MOST_ROOTS: usize = 8;

/// After this much work, no further justification is sought.
const EFFORT: u64 = Budget::SECOND;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub class: TermId,
    /// Up to eight roots whose fault it inherits. A root has none.
    pub roots: Vec<TermId>,
}

/// One fault for each class, in the order given. If the budget runs out, or the structure of the
/// axioms leaves very many classes unexplained, some that inherit their fault are taken for roots.
pub async fn root_causes(
    terms: &Terms,
    axioms: &[Axiom],
    unsatisfiable: &[TermId],
    budget: &Budget,
) -> Vec<Fault> {
    let mut graph = Inheritance {
        unsatisfiable: unsatisfiable.iter().copied().collect(),
        ..Inheritance::default()
    };
    let mut index = None;
    if unsatisfiable.len() > 1 {
        // The structure takes linear time, and is used whatever is left of the budget.
        for axiom in axioms {
            graph.add_axiom(axiom);
            budget.spend(4).await.ok();
        }
        index = index_of(terms, axioms, budget).await.ok();
    }
    let limit = budget.spent().saturating_add(EFFORT);
    for class in graph.suspects_first(unsatisfiable) {
        if graph.is_explained(class) {
            continue;
        }
        let mut origin = class;
        if let Some(index) = index.as_ref().filter(|_| budget.spent() < limit) {
            let traced = trace(terms, index, &graph.unsatisfiable, class, budget).await;
            origin = traced.unwrap_or(class);
        }
        let work = graph.blame(class, origin);
        budget.spend(work).await.ok();
    }
    let fault = |&class: &TermId| {
        let node = graph.class(class);
        let roots = graph.nodes[node].roots.iter().filter(|it| **it != class);
        Fault {
            class,
            roots: roots.copied().collect(),
        }
    };
    unsatisfiable.iter().map(fault).collect()
}

async fn index_of(terms: &Terms, axioms: &[Axiom], budget: &Budget) -> Result<AxiomIndex, Stopped> {
    let terminology = Terminology::of(terms, axioms, budget).await?;
    terminology.index(terms, budget).await
}

/// Goes from a class to one whose justification is strictly within its own, as long as it can.
async fn trace(
    terms: &Terms,
    index: &AxiomIndex,
    unsatisfiable: &FxHashSet<TermId>,
    mut class: TermId,
    budget: &Budget,
) -> Result<TermId, Stopped> {
    let others_in = |positions: &[usize], class| {
        let mut seen = FxHashSet::from_iter([class]);
        let names = positions
            .iter()
            .flat_map(|it| index.signature(*it).playing(Part::Positive));
        Vec::from_iter(names.filter(|it| unsatisfiable.contains(it) && seen.insert(*it)))
    };
    let mut goal = Goal::new(unsatisfiability(class));
    let candidates = goal.candidates(index, budget).await?;
    if others_in(&candidates, class).is_empty() {
        return Ok(class);
    }
    let found = Search::among(candidates)
        .run(terms, index, &mut goal, budget)
        .await?;
    let mut justification = found.unwrap_or_default();
    let mut others = others_in(&justification, class);
    while let Some(other) = others.pop() {
        let mut goal = Goal::new(unsatisfiability(other));
        let found = Search::among(justification.clone())
            .run(terms, index, &mut goal, budget)
            .await?;
        if let Some(smaller) = found.filter(|it| it.len() < justification.len()) {
            others = others_in(&smaller, other);
            (class, justification) = (other, smaller);
        }
    }
    Ok(class)
}

/// Classes, properties and expressions, each with edges to those that it makes empty if it is.
#[derive(Default)]
struct Inheritance {
    unsatisfiable: FxHashSet<TermId>,
    nodes: DiGraph<Node, ()>,
    classes: FxHashMap<TermId, NodeIndex>,
    properties: FxHashMap<TermId, NodeIndex>,
}

#[derive(Default)]
struct Node {
    class: Option<TermId>,
    /// For a union, the number of members that are not yet known to be empty.
    open_members: usize,
    /// A root holds itself alone.
    roots: Vec<TermId>,
}

impl Inheritance {
    fn add_axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        match axiom {
            SubClassOf(sub, sup) => self.add_superclass(sub, sup),
            EquivalentClasses(all) => {
                // Each needs only a path to the others, and the first name provides it.
                if let Some(hub) = all.iter().find(|it| it.named().is_some()) {
                    for class in all.iter().filter(|it| *it != hub) {
                        self.add_superclass(hub, class);
                        self.add_superclass(class, hub);
                    }
                }
            }
            DisjointUnion(whole, parts) => {
                let union = ClassExpression::ObjectUnionOf(parts.clone());
                self.add_axiom(&EquivalentClasses(vec![
                    ClassExpression::Class(*whole),
                    union,
                ]));
            }
            ObjectPropertyDomain(property, class) | ObjectPropertyRange(property, class) => {
                let property = self.property(property.iri());
                self.add_requirements(property, class);
            }
            DataPropertyDomain(property, class) => {
                let property = self.property(*property);
                self.add_requirements(property, class);
            }
            _ => {
                for (sub, sup) in inclusions(axiom) {
                    let sub = self.property(sub.iri());
                    self.require_property(sub, sup.iri());
                }
            }
        }
    }

    fn add_superclass(&mut self, sub: &ClassExpression, sup: &ClassExpression) {
        match sub {
            ClassExpression::Class(sub) if self.unsatisfiable.contains(sub) => {
                let sub = self.class(*sub);
                self.add_requirements(sub, sup);
            }
            ClassExpression::ObjectUnionOf(all) => {
                all.iter().for_each(|it| self.add_superclass(it, sup))
            }
            _ => {}
        }
    }

    /// Ties a node to all that must have members for the expression to have any.
    fn add_requirements(&mut self, node: NodeIndex, class: &ClassExpression) {
        use ClassExpression::*;
        match class {
            Class(name) if self.unsatisfiable.contains(name) => {
                let required = self.class(*name);
                self.nodes.add_edge(required, node, ());
            }
            ObjectIntersectionOf(all) => all.iter().for_each(|it| self.add_requirements(node, it)),
            ObjectUnionOf(all) => {
                let union = self.nodes.add_node(Node {
                    open_members: all.len(),
                    ..Node::default()
                });
                self.nodes.add_edge(union, node, ());
                for class in all {
                    let member = self.nodes.add_node(Node::default());
                    self.nodes.add_edge(member, union, ());
                    self.add_requirements(member, class);
                }
            }
            ObjectSomeValuesFrom(property, filler)
            | ObjectCardinality(Bound::Min | Bound::Exact, 1.., property, Some(filler)) => {
                self.require_property(node, property.iri());
                self.add_requirements(node, filler);
            }
            ObjectHasValue(property, _)
            | ObjectHasSelf(property)
            | ObjectCardinality(Bound::Min | Bound::Exact, 1.., property, None) => {
                self.require_property(node, property.iri())
            }
            DataSomeValuesFrom(property, _)
            | DataHasValue(property, _)
            | DataCardinality(Bound::Min | Bound::Exact, 1.., property, _) => {
                self.require_property(node, *property)
            }
            _ => {}
        }
    }

    fn require_property(&mut self, node: NodeIndex, property: TermId) {
        let required = self.property(property);
        self.nodes.add_edge(required, node, ());
    }

    fn class(&mut self, name: TermId) -> NodeIndex {
        let node = Node {
            class: Some(name),
            ..Node::default()
        };
        *self
            .classes
            .entry(name)
            .or_insert_with(|| self.nodes.add_node(node))
    }

    fn property(&mut self, name: TermId) -> NodeIndex {
        *self
            .properties
            .entry(name)
            .or_insert_with(|| self.nodes.add_node(Node::default()))
    }

    /// Each class comes after those that it may inherit from, unless they form a cycle.
    fn suspects_first(&mut self, unsatisfiable: &[TermId]) -> Vec<TermId> {
        for class in unsatisfiable {
            self.class(*class);
        }
        let upwards = Reversed(&self.nodes);
        let mut search = DfsPostOrder::empty(upwards);
        let mut classes = Vec::new();
        for start in self.nodes.node_indices() {
            search.move_to(start);
            while let Some(node) = search.next(upwards) {
                classes.extend(self.nodes[node].class);
            }
        }
        classes
    }

    fn is_explained(&self, class: TermId) -> bool {
        !self.nodes[self.classes[&class]].roots.is_empty()
    }

    /// Hands the roots of `origin`, or else itself, to the class and all their heirs. Returns the
    /// work that it took.
    fn blame(&mut self, class: TermId, origin: TermId) -> u64 {
        let (heir, source) = (self.class(class), self.class(origin));
        self.nodes.add_edge(source, heir, ());
        let mut news = VecDeque::new();
        if self.is_explained(origin) {
            self.nodes[heir].roots = self.nodes[source].roots.clone();
            news.push_back((heir, true));
        } else {
            self.nodes[source].roots.push(origin);
            news.push_back((source, true));
        }
        let mut work = 0;
        while let Some((from, is_newly_empty)) = news.pop_front() {
            let roots = self.nodes[from].roots.clone();
            let mut heirs = self.nodes.neighbors(from).detach();
            while let Some(heir) = heirs.next_node(&self.nodes) {
                let change = self.nodes[heir].inherit(&roots, is_newly_empty);
                news.extend(change.map(|it| (heir, it)));
                work += 2;
            }
        }
        work
    }
}

impl Node {
    /// If there is news for its own heirs, returns whether it has only now turned out empty.
    fn inherit(&mut self, roots: &[TermId], is_from_new_source: bool) -> Option<bool> {
        if self.class.is_some_and(|it| self.roots == [it]) {
            return None;
        }
        let known = self.roots.len();
        let was_empty = known > 0 && self.open_members == 0;
        self.open_members = self.open_members.saturating_sub(is_from_new_source.into());
        for root in roots {
            if self.roots.len() < MOST_ROOTS && !self.roots.contains(root) {
                self.roots.push(*root);
            }
        }
        let has_news = !was_empty || self.roots.len() > known;
        (self.open_members == 0 && has_news).then_some(!was_empty)
    }
}
