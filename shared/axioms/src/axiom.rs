use ontomill_store::TermId;
use ontomill_store::vocab::owl;

use crate::{ClassExpression, DataRange, Entity, ObjectProperty, Rule};

/// Fields come in the order of the functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axiom {
    Declaration(Entity),

    SubClassOf(ClassExpression, ClassExpression),
    EquivalentClasses(Vec<ClassExpression>),
    DisjointClasses(Vec<ClassExpression>),
    DisjointUnion(TermId, Vec<ClassExpression>),
    /// The class, its object properties and its data properties.
    HasKey(ClassExpression, Vec<ObjectProperty>, Vec<TermId>),

    SubObjectPropertyOf(ObjectProperty, ObjectProperty),
    /// The chain, and the property that it implies.
    SubPropertyChainOf(Vec<ObjectProperty>, ObjectProperty),
    EquivalentObjectProperties(Vec<ObjectProperty>),
    DisjointObjectProperties(Vec<ObjectProperty>),
    InverseObjectProperties(ObjectProperty, ObjectProperty),
    ObjectPropertyDomain(ObjectProperty, ClassExpression),
    ObjectPropertyRange(ObjectProperty, ClassExpression),
    ObjectPropertyCharacteristic(Characteristic, ObjectProperty),

    SubDataPropertyOf(TermId, TermId),
    EquivalentDataProperties(Vec<TermId>),
    DisjointDataProperties(Vec<TermId>),
    DataPropertyDomain(TermId, ClassExpression),
    DataPropertyRange(TermId, DataRange),
    FunctionalDataProperty(TermId),

    DatatypeDefinition(TermId, DataRange),

    SameIndividual(Vec<TermId>),
    DifferentIndividuals(Vec<TermId>),
    ClassAssertion(ClassExpression, TermId),
    /// The property, the subject and the value, here and in the next four.
    ObjectPropertyAssertion(ObjectProperty, TermId, TermId),
    NegativeObjectPropertyAssertion(ObjectProperty, TermId, TermId),
    DataPropertyAssertion(TermId, TermId, TermId),
    NegativeDataPropertyAssertion(TermId, TermId, TermId),
    AnnotationAssertion(TermId, TermId, TermId),

    SubAnnotationPropertyOf(TermId, TermId),
    AnnotationPropertyDomain(TermId, TermId),
    AnnotationPropertyRange(TermId, TermId),

    Rule(Rule),
}

impl Axiom {
    /// Whether it says something of individuals, rather than of classes and properties.
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::SameIndividual(_)
                | Self::DifferentIndividuals(_)
                | Self::ClassAssertion(..)
                | Self::ObjectPropertyAssertion(..)
                | Self::NegativeObjectPropertyAssertion(..)
                | Self::DataPropertyAssertion(..)
                | Self::NegativeDataPropertyAssertion(..)
        )
    }

    /// The same axiom, whatever the order in which its equals were given.
    pub fn normalized(&self) -> Self {
        let mut axiom = self.clone();
        match &mut axiom {
            Self::EquivalentClasses(all)
            | Self::DisjointClasses(all)
            | Self::DisjointUnion(_, all) => all.sort(),
            Self::EquivalentObjectProperties(all) | Self::DisjointObjectProperties(all) => {
                all.sort()
            }
            Self::EquivalentDataProperties(all)
            | Self::DisjointDataProperties(all)
            | Self::SameIndividual(all)
            | Self::DifferentIndividuals(all) => all.sort(),
            Self::InverseObjectProperties(first, second) if *first > *second => {
                std::mem::swap(first, second)
            }
            _ => {}
        }
        axiom
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
}

impl Characteristic {
    pub const ALL: [Self; 7] = [
        Self::Functional,
        Self::InverseFunctional,
        Self::Transitive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Reflexive,
        Self::Irreflexive,
    ];

    pub fn rdf_type(self) -> TermId {
        match self {
            Self::Functional => owl::FUNCTIONAL_PROPERTY,
            Self::InverseFunctional => owl::INVERSE_FUNCTIONAL_PROPERTY,
            Self::Transitive => owl::TRANSITIVE_PROPERTY,
            Self::Symmetric => owl::SYMMETRIC_PROPERTY,
            Self::Asymmetric => owl::ASYMMETRIC_PROPERTY,
            Self::Reflexive => owl::REFLEXIVE_PROPERTY,
            Self::Irreflexive => owl::IRREFLEXIVE_PROPERTY,
        }
    }
}

/// An annotation of an ontology, an axiom or another annotation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotation {
    pub property: TermId,
    /// An IRI, a literal or an anonymous individual.
    pub value: TermId,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotated {
    pub axiom: Axiom,
    pub annotations: Vec<Annotation>,
}

impl From<Axiom> for Annotated {
    fn from(axiom: Axiom) -> Self {
        Self {
            axiom,
            annotations: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub iri: Option<TermId>,
    pub version: Option<TermId>,
    pub imports: Vec<TermId>,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ontology {
    pub header: Header,
    pub axioms: Vec<Annotated>,
}
