//! [From triples to structures](https://www.w3.org/TR/owl2-mapping-to-rdf/#Mapping_from_RDF_Graphs_to_the_Structural_Specification).
//!
//! The standard consumes a whole graph in a fixed order, and refuses it if anything is left. Here
//! each axiom is read on its own, from its main triple. So one entity of a large store costs
//! little, and a triple that means nothing in OWL 2 spoils nothing else.

mod annotations;
mod axioms;
mod document;
mod kinds;
mod order;
mod rules;
mod walk;

use std::cell::RefCell;

use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Dictionary, Graph, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::vocab::find_swrl;
use crate::{Annotated, Axiom, ClassExpression, DataRange, ObjectProperty, Rule};
pub use document::Reading;
use kinds::Kinds;
use walk::Walk;

/// Their subject and their object play the same part.
const BETWEEN_EQUALS: [TermId; 7] = [
    owl::EQUIVALENT_CLASS,
    owl::DISJOINT_WITH,
    owl::EQUIVALENT_PROPERTY,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::SAME_AS,
    owl::DIFFERENT_FROM,
];

/// An axiom as a graph states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stated {
    pub annotated: Annotated,
    /// The triple that makes it an axiom: `A rdfs:subClassOf B`, `_:x a owl:AllDifferent`. The
    /// documents of this triple are those of the axiom.
    pub main: Triple,
    /// All that it consists of: the main triple, its expressions, its lists and its annotations.
    pub triples: Vec<Triple>,
}

/// Finds the axioms of a graph, in an order that follows their spelling. It costs nothing to make.
/// What kind of entity an IRI names is looked up in all documents of the store.
pub struct Reader<'a> {
    graph: Graph<'a>,
    context: Option<Graph<'a>>,
    properties: RefCell<FxHashMap<TermId, Kinds>>,
}

impl<'a> Reader<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        Self {
            graph,
            context: None,
            properties: RefCell::default(),
        }
    }

    /// Also looks up kinds in another store, from whose dictionary this one's was copied.
    pub fn with_context(self, context: Graph<'a>) -> Self {
        Self {
            context: Some(context),
            ..self
        }
    }

    /// The axioms of an entity's frame: those of which it is the subject, and those in which it is
    /// one of several equals (equivalent, disjoint, inverse, same, different).
    pub fn about(&self, entity: TermId) -> Vec<Stated> {
        let graph = self.graph;
        let inverses = graph
            .subjects(owl::INVERSE_OF, entity)
            .filter(|it| self.terms().is_blank(*it));
        let mut mains = Vec::new();
        for node in inverses.chain([entity]) {
            mains.extend(graph.matching(Some(node), None, None));
            for predicate in BETWEEN_EQUALS {
                mains.extend(graph.matching(None, Some(predicate), Some(node)));
            }
            let cells = graph
                .subjects(rdf::FIRST, node)
                .flat_map(|cell| graph.reaching(cell, rdf::REST));
            let groups = cells.flat_map(|cell| {
                graph
                    .subjects(owl::MEMBERS, cell)
                    .chain(graph.subjects(owl::DISTINCT_MEMBERS, cell))
            });
            for owner in groups.chain(graph.subjects(owl::SOURCE_INDIVIDUAL, node)) {
                mains.extend(graph.matching(Some(owner), Some(rdf::TYPE), None));
            }
        }
        self.stated_by_all(mains)
    }

    /// The axioms that a triple is part of, at any depth. None if it is a leftover or in a header.
    pub fn containing(&self, triple: Triple) -> Vec<Stated> {
        let graph = self.graph;
        let mut found = self.stated_by(triple);
        if found.is_empty() || self.terms().is_blank(triple.subject) {
            found = self.around(&[triple.subject]);
            found.retain(|it| it.triples.contains(&triple));
        }
        found.retain(|it| {
            !matches!(it.annotated.axiom, Axiom::AnnotationAssertion(_, subject, _) if graph.has_type(subject, owl::ONTOLOGY))
        });
        self.sorted(found)
    }

    /// The class axioms that are in no named class's frame.
    pub fn general_axioms(&self) -> Vec<Stated> {
        let graph = self.graph;
        let predicates = [
            rdfs::SUB_CLASS_OF,
            owl::EQUIVALENT_CLASS,
            owl::DISJOINT_WITH,
            owl::HAS_KEY,
        ];
        let pairs = predicates
            .into_iter()
            .flat_map(|it| graph.with_predicate(it));
        let groups = graph.matching(None, Some(rdf::TYPE), Some(owl::ALL_DISJOINT_CLASSES));
        let mut found = self.stated_by_all(
            pairs
                .filter(|it| self.terms().is_blank(it.subject))
                .chain(groups),
        );
        found.retain(|it| match &it.annotated.axiom {
            Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) => {
                all.iter().all(|it| it.named().is_none())
            }
            _ => true,
        });
        found
    }

    pub fn rules(&self) -> Vec<Stated> {
        let class = find_swrl(self.terms(), "Imp").into_iter();
        self.stated_by_all(
            class.flat_map(|it| self.graph.matching(None, Some(rdf::TYPE), Some(it))),
        )
    }

    /// The axiom that a main triple states, without its annotations.
    pub fn axiom(&self, main: Triple) -> Option<Axiom> {
        Walk::new(self).axiom(main)
    }

    /// The rule that a node describes and its triples, without its type and annotations.
    pub fn rule(&self, node: TermId) -> Option<(Rule, Vec<Triple>)> {
        let mut walk = Walk::new(self);
        Some((walk.rule(node)?, walk.triples))
    }

    /// The triples to remove so that an axiom goes: its own, but for those that others share.
    pub fn removable(&self, stated: &Stated) -> Vec<Triple> {
        let mut others = self.stated_by(stated.main);
        let mut nodes: Vec<_> = stated.triples.iter().map(|it| it.subject).collect();
        nodes.retain(|it| *it != stated.main.subject || self.terms().is_blank(*it));
        others.extend(self.around(&nodes));
        others.retain(|other| other.triples != stated.triples);
        let shared: FxHashSet<_> = others.iter().flat_map(|it| &it.triples).collect();
        stated
            .triples
            .iter()
            .filter(|it| !shared.contains(it))
            .copied()
            .collect()
    }

    pub fn class_expression(&self, node: TermId) -> Option<ClassExpression> {
        Walk::new(self).class_expression(node)
    }

    pub fn data_range(&self, node: TermId) -> Option<DataRange> {
        Walk::new(self).data_range(node)
    }

    pub fn object_property(&self, node: TermId) -> Option<ObjectProperty> {
        Walk::new(self).object_property(node)
    }

    /// The axioms that may use a triple of one of these nodes.
    fn around(&self, nodes: &[TermId]) -> Vec<Stated> {
        let graph = self.graph;
        let variable = find_swrl(self.terms(), "Variable");
        let is_piece =
            |node| self.is_scaffolding(node) || variable.is_some_and(|it| graph.has_type(node, it));
        let (mut climbed, mut mains) = (FxHashSet::default(), Vec::new());
        let mut waiting = nodes.to_vec();
        while let Some(node) = waiting.pop() {
            if !climbed.insert(node) {
                continue;
            }
            mains.extend(graph.matching(Some(node), None, None));
            if !is_piece(node) {
                continue;
            }
            for incoming in graph.matching(None, None, Some(node)) {
                mains.push(incoming);
                // A named restriction's main triple is `owl:onProperty`, not the one to its filler.
                mains.extend(graph.matching(Some(incoming.subject), Some(owl::ON_PROPERTY), None));
                mains.extend(graph.matching(Some(incoming.subject), Some(owl::ON_DATATYPE), None));
                waiting.extend(Some(incoming.subject).filter(|it| is_piece(*it)));
            }
            for source in graph.objects(node, owl::ANNOTATED_SOURCE) {
                waiting.extend(Some(source).filter(|it| is_piece(*it)));
                for property in graph.objects(node, owl::ANNOTATED_PROPERTY) {
                    mains.extend(graph.matching(Some(source), Some(property), None));
                }
            }
        }
        self.stated_by_all(mains)
    }

    fn stated_by_all(&self, mains: impl IntoIterator<Item = Triple>) -> Vec<Stated> {
        let mains: FxHashSet<_> = mains.into_iter().collect();
        self.sorted(
            mains
                .into_iter()
                .flat_map(|main| self.stated_by(main))
                .collect(),
        )
    }

    fn terms(&self) -> &'a Dictionary {
        self.graph.terms()
    }
}
