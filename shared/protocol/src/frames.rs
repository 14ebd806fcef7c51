//! The axioms and annotations of an entity.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{DocumentId, EntityKind, Named, Page, Place, Problem, Statement, Window};

/// Each variant names the [`FramesResponse`] that answers it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FramesRequest {
    /// `Frame`.
    Frame(FrameQuery),
    /// A row as text to edit, with names that read back as the same entities. `Wording`.
    Wording { at: SlotAt, key: String },
    /// What is wrong with a text, and what may come at the cursor, a byte offset. `Assistance`.
    Assist {
        at: SlotAt,
        text: String,
        cursor: usize,
    },
    /// The same for a class expression that stands alone. `Assistance`.
    AssistClass { text: String, cursor: usize },
    /// `Entities`.
    Entities(EntityQuery),
    /// The usual ones first, then those of the documents. `AnnotationProperties`.
    AnnotationProperties,
    /// The languages that labels come in. `Languages`.
    Languages,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FramesResponse {
    Frame(Box<Frame>),
    Wording(String),
    Assistance(Assistance),
    Entities(Page<EntityRow>),
    AnnotationProperties(Vec<Named>),
    Languages(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FramesEdit {
    /// An ontology that builds on no proxy.
    NewOntology {
        name: String,
        iri: String,
    },
    NewEntity {
        document: DocumentId,
        kind: FrameKind,
        label: String,
        /// A superclass, a superproperty or an individual's class.
        under: Option<String>,
    },
    /// A class that is equivalent to an expression in Manchester syntax.
    NewDefinedClass {
        document: DocumentId,
        label: String,
        expression: String,
    },
    /// Adds what the text says in Manchester syntax. A replaced row passes on its annotations.
    Write {
        at: SlotAt,
        replaces: Option<String>,
        text: String,
    },
    Remove {
        at: SlotAt,
        row: RowPath,
    },
    /// Annotates a row or, without one, the entity or ontology itself.
    Annotate {
        at: SlotAt,
        row: Option<RowPath>,
        annotation: AnnotationForm,
    },
    ChangeAnnotation {
        at: SlotAt,
        row: RowPath,
        annotation: AnnotationForm,
    },
}

/// What a frame describes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Topic {
    /// One IRI may name entities of several kinds.
    Entity {
        id: String,
        kind: EntityKind,
    },
    GeneralAxioms,
    /// The header of the document that edits go to.
    Ontology,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FrameKind {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Datatype,
    Individual,
}

impl FrameKind {
    pub const PROPERTIES: [Self; 3] = [
        Self::ObjectProperty,
        Self::DataProperty,
        Self::AnnotationProperty,
    ];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::ObjectProperty => "object property",
            Self::DataProperty => "data property",
            Self::AnnotationProperty => "annotation property",
            Self::Datatype => "datatype",
            Self::Individual => "individual",
        }
    }

    pub fn broadly(self) -> EntityKind {
        match self {
            Self::Class => EntityKind::Class,
            Self::Datatype => EntityKind::Datatype,
            Self::Individual => EntityKind::Individual,
            _ => EntityKind::Property,
        }
    }
}

/// The part of a frame that holds one kind of axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Slot {
    Annotation,
    Characteristic,
    EquivalentTo,
    SubClassOf,
    /// The restrictions on a class's ancestors.
    Inherited,
    DisjointWith,
    DisjointUnionOf,
    Key,
    SubPropertyOf,
    InverseOf,
    Domain,
    Range,
    Chain,
    Type,
    Fact,
    SameAs,
    DifferentFrom,
    /// What fits no other slot, such as an axiom on a property's inverse.
    Other,
    GeneralAxiom,
    Rule,
    OntologyIri,
    VersionIri,
    Import,
    Prefix,
}

impl Slot {
    pub fn title(self) -> &'static str {
        match self {
            Self::Annotation => "Annotations",
            Self::Characteristic => "Characteristics",
            Self::EquivalentTo => "Equivalent to",
            Self::SubClassOf => "Subclass of",
            Self::Inherited => "Inherited",
            Self::DisjointWith => "Disjoint with",
            Self::DisjointUnionOf => "Disjoint union of",
            Self::Key => "Key",
            Self::SubPropertyOf => "Subproperty of",
            Self::InverseOf => "Inverse of",
            Self::Domain => "Domain",
            Self::Range => "Range",
            Self::Chain => "Implied by chain",
            Self::Type => "Types",
            Self::Fact => "Facts",
            Self::SameAs => "Same as",
            Self::DifferentFrom => "Different from",
            Self::Other => "Other axioms",
            Self::GeneralAxiom => "Class axioms",
            Self::Rule => "SWRL rules",
            Self::OntologyIri => "Ontology IRI",
            Self::VersionIri => "Version IRI",
            Self::Import => "Imports",
            Self::Prefix => "Prefixes",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SlotAt {
    /// The document that edits go to.
    pub document: DocumentId,
    pub topic: Topic,
    pub slot: Slot,
}

/// A row of a slot, or an annotation on it at any depth.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowPath {
    pub key: String,
    pub nested: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FrameQuery {
    /// The document that edits go to, if there is one.
    pub document: Option<DocumentId>,
    pub topic: Topic,
    /// Keeps the rows that hold this text.
    pub text: String,
    /// The most rows that a slot gives.
    pub limit: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub topic: Topic,
    pub subject: Named,
    pub kind: Option<FrameKind>,
    pub place: Option<Place>,
    /// Whether the document that defines the entity is locked.
    pub locked: bool,
    pub deprecated: bool,
    pub problems: Vec<Problem>,
    pub slots: Vec<FrameSlot>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FrameSlot {
    pub slot: Slot,
    pub rows: Vec<FrameRow>,
    pub total: usize,
    pub takes_more: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FrameRow {
    /// Tells the row from the others of its slot.
    pub key: String,
    pub pieces: Vec<RowPiece>,
    pub origin: RowOrigin,
    /// Set if the row is an annotation, whose value the pieces are.
    pub annotation: Option<(Named, AnnotationForm)>,
    pub annotations: Vec<FrameRow>,
}

impl FrameRow {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|it| it.text.as_str()).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowOrigin {
    /// Stated in the document that edits go to.
    Own,
    /// Stated in the document of this name.
    Elsewhere(String),
    Inferred(Statement),
    Inherited(Named),
    /// A characteristic that the property does not have.
    Absent,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowPiece {
    pub text: String,
    pub role: PieceRole,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PieceRole {
    Plain,
    Keyword,
    Literal,
    /// A language, a datatype or another remark.
    Aside,
    Entity(EntityKind, String),
    /// An `http` or `https` address that names no entity.
    Web,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AnnotationForm {
    pub property: String,
    pub text: String,
    pub kind: AnnotationValue,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AnnotationValue {
    /// The language may be empty.
    Text {
        language: String,
    },
    Typed {
        datatype: String,
    },
    /// An IRI, or the name of an entity.
    Link,
}

/// Ranges count bytes of `text`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assistance {
    pub text: String,
    pub fault: Option<(Range<usize>, String)>,
    /// What an offer takes the place of.
    pub replaces: Range<usize>,
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offer {
    pub text: String,
    /// What it is, such as a keyword or an object property.
    pub context: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntityQuery {
    /// Classes have a tree of their own, and give no rows here.
    pub kind: EntityKind,
    /// Nests properties as the reasoner does.
    pub inferred: bool,
    pub text: String,
    /// The ids of the closed rows; for a heading, its label.
    pub closed: Vec<String>,
    pub locate: Option<String>,
    pub window: Window,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntityRow {
    /// A heading has an empty id.
    pub entity: Named,
    /// The property that this row stands under.
    pub parent: Option<String>,
    pub depth: usize,
    /// `None` for a leaf.
    pub open: Option<bool>,
    pub locked: bool,
    pub deprecated: bool,
    /// Whether only the reasoner puts it under the row above.
    pub inferred: bool,
}
