use serde::{Deserialize, Serialize};

use crate::{
    Answer, CheckKind, DocumentId, FramesEdit, MemberCount, NameRule, NewComment, QueryingEdit,
    RefactorEdit, ReleaseEdit, Role, Settings, SheetsEdit, Statement, StewardEdit,
};

/// What the user asks for. Each becomes one change, and so one undo step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Edit {
    /// Opens all the files or, if one is unreadable, none. Catalogs may be among them.
    Load(Vec<InputFile>),
    OpenExample(Example),
    RemoveDocument(DocumentId),
    SetRole {
        document: DocumentId,
        role: Role,
    },
    /// Whether a Part 21 file's geometry is among the individuals.
    SetGeometry {
        document: DocumentId,
        included: bool,
    },
    ResolveImport {
        iri: String,
        choice: ImportChoice,
    },
    SetSettings(Settings),

    NewLibrary {
        name: String,
        iri: String,
        proxy: ProxyChoice,
    },
    /// `library: None` picks the parent's document if that is a library, else the last library.
    AddClass {
        library: Option<DocumentId>,
        parent: String,
        label: String,
        definition: String,
    },
    /// Adds a rule or constraint, or replaces the one with the id `replaces`.
    SaveCheck {
        class: String,
        replaces: Option<String>,
        check: CheckForm,
    },
    RemoveCheck {
        class: String,
        id: String,
    },
    Checking(crate::CheckingEdit),
    /// Adds a SPIN rule to the class's proxy class.
    ClassifyByName(NameRule),
    /// Puts a class from elsewhere, and all below it, to use; `None` takes that back.
    SetAppliesTo {
        class: String,
        proxy_class: Option<String>,
    },
    /// Says which open library the data means by an id.
    MapLibrary {
        cited_as: String,
        library: DocumentId,
    },

    AddIndividual {
        label: String,
        class: String,
    },
    Classify {
        individual: String,
        class: String,
    },
    /// Individuals, each with its class.
    ClassifyMany(Vec<(String, String)>),
    Unclassify {
        individual: String,
        class: String,
    },
    AddValue {
        subject: String,
        property: EntityChoice,
        value: NewValue,
    },
    ChangeValue {
        statement: Statement,
        value: NewValue,
    },
    RemoveValue(Statement),

    Fix(crate::Fix),

    /// Accepts findings, withdraws their acceptance, or only remarks on them.
    Comment(NewComment),
    /// Opens a delivery's next version in its place. The review follows by business key.
    ReplaceDelivery {
        document: DocumentId,
        file: InputFile,
    },
    /// Says what became of the individuals that the review could not follow.
    Match(Vec<Answer>),
    /// Adds the marks and comments of a workspace file or a review document.
    MergeComments(InputFile),
    Release(ReleaseEdit),
    Building(crate::BuildingEdit),
    Sheets(SheetsEdit),
    Steward(StewardEdit),
    Swrl(crate::SwrlEdit),
    Querying(QueryingEdit),
    Refactor(RefactorEdit),
    Frames(FramesEdit),
    Templates(crate::TemplatesEdit),
    Objects(crate::ObjectsEdit),
    Bom(crate::BomEdit),
    Artifacts(crate::ArtifactsEdit),
    Designs(crate::DesignsEdit),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputFile {
    /// The file's name, with folders if they are known, for catalogs to match.
    pub path: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// `None` lets the content decide.
    pub role: Option<Role>,
    /// The import that this file was fetched or picked for.
    pub satisfies: Option<String>,
    /// An EXPRESS file that is opened only if one of the other files needs it.
    pub on_offer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Example {
    /// The car library with its delivery.
    Car,
    /// The delivery alone, to build the library for.
    CarDelivery,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ImportChoice {
    Substitute(DocumentId),
    Waive,
    /// Forgets an earlier choice.
    Reset,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProxyChoice {
    BuiltIn(String),
    /// A proxy, or a library to build on. Any other document is made a proxy.
    Loaded(DocumentId),
    Generate {
        schema: DocumentId,
        classes: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CheckForm {
    /// Text that does not parse is refused, with its line and column.
    Sparql {
        kind: CheckKind,
        title: String,
        text: String,
    },
    Attribute {
        property: EntityChoice,
        min: Option<u32>,
        max: Option<u32>,
        value_type: Option<String>,
    },
    MemberCount(MemberCount<String>),
    MustBeClassified,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum EntityChoice {
    Existing(String),
    /// A name to make an IRI from, a prefixed name or a full IRI.
    New(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NewValue {
    Entity(String),
    /// Without a datatype, it follows the old value, else the property's range, else the text.
    /// Text that the datatype cannot hold is refused.
    Literal {
        text: String,
        datatype: Option<String>,
    },
}
