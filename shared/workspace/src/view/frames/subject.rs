//! What a frame is about, and which of its slots each axiom belongs in.

use std::hash::{DefaultHasher, Hash, Hasher};

use ontomill_axioms::{
    Axiom, Characteristic, ClassExpression, EntityKind, ObjectProperty, Reader, Stated,
};
use ontomill_library::ontology_of;
use ontomill_protocol::{self as protocol, FrameKind, Slot, Topic};
use ontomill_store::{Dictionary, DocumentId, Graph, Role, Store, TermId, Triple};
use rustc_hash::FxHashMap;

use crate::failure::{Outcome, not_there, refusal};
use crate::index::is_machinery;
use crate::{documents, values};

#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Entity(TermId, FrameKind),
    GeneralAxioms,
    /// A document, and its header if it has one.
    Ontology(DocumentId, Option<TermId>),
}

/// An axiom in its slot.
pub(crate) struct Entry {
    pub slot: Slot,
    pub key: String,
    pub stated: Stated,
    /// The same axiom again, as when each of two disjoint classes names the other.
    pub twins: Vec<Stated>,
}

impl Subject {
    pub fn find(store: &Store, target: Option<DocumentId>, topic: &Topic) -> Outcome<Self> {
        Ok(match topic {
            Topic::Entity { id, kind } => {
                let term = values::entity(store, id)?;
                Self::Entity(term, exact_kind(store, term, *kind))
            }
            Topic::GeneralAxioms => Self::GeneralAxioms,
            Topic::Ontology => {
                let document = target.filter(|id| store.document(*id).is_some());
                let document = document.ok_or_else(|| not_there("That document"))?;
                Self::Ontology(document, ontology_of(store, document))
            }
        })
    }

    pub fn term(self) -> Option<TermId> {
        match self {
            Self::Entity(term, _) => Some(term),
            Self::GeneralAxioms => None,
            Self::Ontology(_, header) => header,
        }
    }

    pub fn slots(self) -> &'static [Slot] {
        use Slot::*;
        let kind = match self {
            Self::Entity(_, kind) => kind,
            Self::GeneralAxioms => return &[GeneralAxiom, Rule],
            Self::Ontology(..) => return &[Annotation, OntologyIri, VersionIri, Import, Prefix],
        };
        match kind {
            FrameKind::Class => &[
                Annotation,
                EquivalentTo,
                SubClassOf,
                Inherited,
                DisjointWith,
                DisjointUnionOf,
                Key,
                Other,
            ],
            FrameKind::ObjectProperty => &[
                Annotation,
                Characteristic,
                SubPropertyOf,
                Domain,
                Range,
                InverseOf,
                EquivalentTo,
                DisjointWith,
                Chain,
                Other,
            ],
            FrameKind::DataProperty => &[
                Annotation,
                Characteristic,
                SubPropertyOf,
                Domain,
                Range,
                EquivalentTo,
                DisjointWith,
                Other,
            ],
            FrameKind::AnnotationProperty => &[Annotation, SubPropertyOf, Domain, Range, Other],
            FrameKind::Datatype => &[Annotation, EquivalentTo, Other],
            FrameKind::Individual => &[Annotation, Type, Fact, SameAs, DifferentFrom, Other],
        }
    }

    /// Whether rows can be added to the slot.
    pub fn takes(self, store: &Store, slot: Slot) -> bool {
        let is_open = match (self, slot) {
            (_, Slot::Inherited | Slot::Other) => false,
            (Self::Entity(term, _), _) => slot == Slot::Annotation || !is_fixed(store, term),
            (Self::Ontology(_, None), _) => matches!(slot, Slot::OntologyIri | Slot::Prefix),
            (Self::Ontology(_, Some(header)), Slot::VersionIri) => store.terms.is_iri(header),
            _ => true,
        };
        is_open && self.slots().contains(&slot)
    }

    pub fn entries(self, graph: Graph) -> Vec<Entry> {
        let reader = Reader::new(graph);
        let axioms = match self {
            Self::Entity(term, _) => reader.about(term),
            Self::GeneralAxioms => [reader.general_axioms(), reader.rules()].concat(),
            Self::Ontology(_, Some(header)) => reader.ontology_annotations(header),
            Self::Ontology(_, None) => Vec::new(),
        };
        // One triple may be annotated several times, each time as an axiom of its own.
        let mut seen = FxHashMap::<String, usize>::default();
        let entry = |stated: Stated| {
            let slot = self.slot_of(graph.terms(), &stated)?;
            let name = match characteristic(&stated.annotated.axiom) {
                Some(it) if slot == Slot::Characteristic => characteristic_name(it).to_owned(),
                _ => fingerprint(graph.terms(), stated.main),
            };
            let earlier = seen.entry(name.clone()).or_default();
            let key = format!("{name} {earlier}");
            *earlier += 1;
            let twins = Vec::new();
            Some(Entry {
                slot,
                key,
                stated,
                twins,
            })
        };
        let mut entries = Vec::<Entry>::new();
        let mut positions = FxHashMap::default();
        for new in axioms.into_iter().filter_map(entry) {
            let annotated = &new.stated.annotated;
            let meaning = (annotated.axiom.normalized(), annotated.annotations.clone());
            let position = *positions.entry(meaning).or_insert(entries.len());
            match entries.get_mut(position) {
                Some(first) => first.twins.push(new.stated),
                None => entries.push(new),
            }
        }
        entries
    }

    /// The row with this key among a document's own.
    pub fn entry(self, store: &Store, document: DocumentId, key: &str) -> Outcome<Entry> {
        let entries = self.entries(store.asserted_in(document));
        let found = entries.into_iter().find(|entry| entry.key == key);
        found.ok_or_else(|| {
            refusal(
                format!("{} does not state that.", documents::name(store, document)),
                "Under Edits go to, choose the document that does.",
            )
        })
    }

    fn slot_of(self, terms: &Dictionary, stated: &Stated) -> Option<Slot> {
        let (axiom, predicate) = (&stated.annotated.axiom, stated.main.predicate);
        let (term, kind) = match (self, axiom) {
            (Self::Entity(term, kind), _) => (term, kind),
            (Self::Ontology(..), _) => return Some(Slot::Annotation),
            (_, Axiom::Rule(_)) => return Some(Slot::Rule),
            _ => return Some(Slot::GeneralAxiom),
        };
        let is_bare = stated.annotated.annotations.is_empty();
        // SPIN's rules and constraints have a section of their own.
        let is_check = is_machinery(terms, predicate) && !terms.is_reserved(predicate);
        match axiom {
            _ if is_check => None,
            Axiom::Declaration(_) if is_bare => None,
            Axiom::AnnotationAssertion(..) => Some(Slot::Annotation),
            _ => match home(axiom, term) {
                Some((of_kind, slot)) if of_kind == kind => Some(slot),
                _ => Some(Slot::Other),
            },
        }
    }
}

/// OWL's own terms and a proxy's mean what their authors say, and no library may add to that.
pub(crate) fn is_fixed(store: &Store, term: TermId) -> bool {
    let definer = documents::definer(store, term);
    store.terms.is_reserved(term)
        || definer.and_then(|id| documents::role(store, id)) == Some(Role::Proxy)
}

/// The frame and slot of an axiom about a term; `None` if it is about the term's inverse.
fn home(axiom: &Axiom, term: TermId) -> Option<(FrameKind, Slot)> {
    use FrameKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual};
    let (object, own) = (FrameKind::ObjectProperty, ObjectProperty::Named(term));
    Some(match axiom {
        Axiom::SubClassOf(sub, _) if *sub == ClassExpression::Class(term) => {
            (Class, Slot::SubClassOf)
        }
        Axiom::EquivalentClasses(_) => (Class, Slot::EquivalentTo),
        Axiom::DisjointClasses(_) => (Class, Slot::DisjointWith),
        Axiom::DisjointUnion(whole, _) if *whole == term => (Class, Slot::DisjointUnionOf),
        Axiom::HasKey(..) => (Class, Slot::Key),
        Axiom::SubObjectPropertyOf(it, _) if *it == own => (object, Slot::SubPropertyOf),
        Axiom::SubPropertyChainOf(_, it) if *it == own => (object, Slot::Chain),
        Axiom::EquivalentObjectProperties(all) if all.contains(&own) => {
            (object, Slot::EquivalentTo)
        }
        Axiom::DisjointObjectProperties(all) if all.contains(&own) => (object, Slot::DisjointWith),
        Axiom::InverseObjectProperties(a, b) if *a == own || *b == own => (object, Slot::InverseOf),
        Axiom::ObjectPropertyDomain(it, _) if *it == own => (object, Slot::Domain),
        Axiom::ObjectPropertyRange(it, _) if *it == own => (object, Slot::Range),
        Axiom::ObjectPropertyCharacteristic(_, it) if *it == own => (object, Slot::Characteristic),
        Axiom::SubDataPropertyOf(..) => (DataProperty, Slot::SubPropertyOf),
        Axiom::EquivalentDataProperties(_) => (DataProperty, Slot::EquivalentTo),
        Axiom::DisjointDataProperties(_) => (DataProperty, Slot::DisjointWith),
        Axiom::DataPropertyDomain(..) => (DataProperty, Slot::Domain),
        Axiom::DataPropertyRange(..) => (DataProperty, Slot::Range),
        Axiom::FunctionalDataProperty(_) => (DataProperty, Slot::Characteristic),
        Axiom::SubAnnotationPropertyOf(..) => (AnnotationProperty, Slot::SubPropertyOf),
        Axiom::AnnotationPropertyDomain(..) => (AnnotationProperty, Slot::Domain),
        Axiom::AnnotationPropertyRange(..) => (AnnotationProperty, Slot::Range),
        Axiom::DatatypeDefinition(..) => (Datatype, Slot::EquivalentTo),
        Axiom::SameIndividual(_) => (Individual, Slot::SameAs),
        Axiom::DifferentIndividuals(_) => (Individual, Slot::DifferentFrom),
        Axiom::ClassAssertion(..) => (Individual, Slot::Type),
        Axiom::ObjectPropertyAssertion(..)
        | Axiom::NegativeObjectPropertyAssertion(..)
        | Axiom::DataPropertyAssertion(..)
        | Axiom::NegativeDataPropertyAssertion(..) => (Individual, Slot::Fact),
        _ => return None,
    })
}

pub(crate) fn characteristic(axiom: &Axiom) -> Option<Characteristic> {
    match axiom {
        Axiom::ObjectPropertyCharacteristic(it, _) => Some(*it),
        Axiom::FunctionalDataProperty(_) => Some(Characteristic::Functional),
        _ => None,
    }
}

pub(crate) fn characteristics(kind: FrameKind) -> &'static [Characteristic] {
    match kind {
        FrameKind::ObjectProperty => &Characteristic::ALL,
        FrameKind::DataProperty => &[Characteristic::Functional],
        _ => &[],
    }
}

pub(crate) fn characteristic_name(characteristic: Characteristic) -> &'static str {
    match characteristic {
        Characteristic::Functional => "Functional",
        Characteristic::InverseFunctional => "Inverse functional",
        Characteristic::Transitive => "Transitive",
        Characteristic::Symmetric => "Symmetric",
        Characteristic::Asymmetric => "Asymmetric",
        Characteristic::Reflexive => "Reflexive",
        Characteristic::Irreflexive => "Irreflexive",
    }
}

/// Follows from spelling alone, so that it outlives a restart of the worker.
pub(super) fn fingerprint(terms: &Dictionary, triple: Triple) -> String {
    let mut hasher = DefaultHasher::new();
    for term in [triple.subject, triple.predicate, triple.object] {
        terms.term(term).hash(&mut hasher);
    }
    format!("{:016x}", hasher.finish())
}

pub(crate) fn exact_kind(store: &Store, term: TermId, broadly: protocol::EntityKind) -> FrameKind {
    match broadly {
        protocol::EntityKind::Class => FrameKind::Class,
        protocol::EntityKind::Datatype => FrameKind::Datatype,
        protocol::EntityKind::Individual => FrameKind::Individual,
        protocol::EntityKind::Property => {
            let kinds = Reader::new(store.asserted()).kinds(term);
            let mut kinds = kinds.into_iter().map(frame_kind);
            let found = kinds.find(|kind| kind.broadly() == broadly);
            found.unwrap_or(FrameKind::ObjectProperty)
        }
    }
}

pub(crate) fn frame_kind(kind: EntityKind) -> FrameKind {
    match kind {
        EntityKind::Class => FrameKind::Class,
        EntityKind::Datatype => FrameKind::Datatype,
        EntityKind::ObjectProperty => FrameKind::ObjectProperty,
        EntityKind::DataProperty => FrameKind::DataProperty,
        EntityKind::AnnotationProperty => FrameKind::AnnotationProperty,
        EntityKind::NamedIndividual => FrameKind::Individual,
    }
}

pub(crate) fn owl_kind(kind: FrameKind) -> EntityKind {
    match kind {
        FrameKind::Class => EntityKind::Class,
        FrameKind::Datatype => EntityKind::Datatype,
        FrameKind::ObjectProperty => EntityKind::ObjectProperty,
        FrameKind::DataProperty => EntityKind::DataProperty,
        FrameKind::AnnotationProperty => EntityKind::AnnotationProperty,
        FrameKind::Individual => EntityKind::NamedIndividual,
    }
}
