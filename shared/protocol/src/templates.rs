//! Templates, their families, and the DEXs that group them.

use serde::{Deserialize, Serialize};

use crate::{DiagramEdit, DocumentId, Drawing, Named, Severity};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TemplatesRequest {
    /// `List`.
    List,
    /// `Stored`.
    Stored { id: String },
    /// Checks and draws a template that need not be saved, after an edit of its diagram if one is
    /// given. It stands in for the template `id`. `Drawn`.
    Draw {
        id: Option<String>,
        template: Box<Template>,
        edit: Option<DiagramEdit>,
    },
    /// The best matches among a schema's names; empty text gives the first few. `Names`.
    Names {
        schema: String,
        kind: SchemaName,
        text: String,
        limit: usize,
    },
    /// The family that a template is a member of. `Family`.
    Family { id: String },
    /// `Response::File`.
    Export(TemplateExport),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TemplatesResponse {
    List(TemplateList),
    Stored(Box<StoredTemplate>),
    Drawn(Box<DrawnTemplate>),
    Names(Vec<String>),
    Family(Family),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TemplatesEdit {
    /// Without a library it goes to the last one, or to a new one. Its path may be empty.
    Add {
        library: Option<DocumentId>,
        template: Box<Template>,
    },
    /// A template with faults is saved too. What it and its users yield is renewed.
    Save {
        id: String,
        template: Box<Template>,
    },
    /// Adds a member to the parent's family, classified as the parent is but under its own name.
    AddVariant {
        parent: String,
        name: String,
    },
    Remove {
        id: String,
    },
    /// Opens the templates that come with the product.
    OpenSet(TemplateSet),
    /// Adds a DEX, or replaces the one with its id.
    SaveDex(Dex),
    RemoveDex {
        id: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TemplateSet {
    Embryo,
    Ap239,
    Shipment,
    Bike,
    CarFamily,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Template {
    /// Letters, digits and `_`. Calls use it, in either case.
    pub name: String,
    pub documentation: String,
    /// Its name in EXPRESS, in lower case.
    pub schema: String,
    /// Without those that it has from its parent.
    pub inputs: Vec<TemplateInput>,
    pub uniqueness: Vec<Uniqueness>,
    /// The instantiation path, which also names the reference parameters.
    pub path: String,
    /// Whether it yields a class. It then needs a reference that is named like itself.
    pub is_business_object: bool,
    pub family: Option<Membership>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TemplateInput {
    pub name: String,
    pub documentation: String,
    pub kind: InputKind,
    pub is_optional: bool,
    /// It takes several values, and so can only fill an aggregate.
    pub is_many: bool,
    pub default: Option<String>,
    /// A specialization entry: variants may give it a value or a constraint.
    pub is_entry: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum InputKind {
    #[default]
    Text,
    Integer,
    Real,
    Boolean,
    /// An entity or a type of the schema, by name.
    Declared(String),
    /// As text, the class's local name. With no subtree, a name that no library has is taken too.
    Class {
        under: Option<Named>,
    },
    /// As text, a library's IRI. Left empty, it is the library of the class that is given with it.
    Library,
}

/// An instance of the entity that has the same values for these attributes is reused.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Uniqueness {
    pub entity: String,
    pub attributes: Vec<String>,
}

/// A member has its parent's inputs, instances and references. Its own path is its extension.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Membership {
    /// By name.
    pub parent: Option<String>,
    pub specializations: Vec<Specialization>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Specialization {
    pub input: String,
    pub narrowing: Narrowing,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Narrowing {
    Value(String),
    /// Numbers; the limits are included.
    Range {
        min: Option<String>,
        max: Option<String>,
    },
    OneOf(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TemplateFault {
    /// With an error, the template cannot be used.
    pub severity: Severity,
    /// It ends with the next step.
    pub message: String,
    pub place: FaultPlace,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FaultPlace {
    Template,
    /// A line of the path, counted from 1, and the attribute or argument that is at fault.
    Line {
        line: u32,
        pin: Option<String>,
    },
    Input(String),
    Uniqueness(usize),
    Parent,
    Specialization(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TemplateList {
    /// By schema and name, with variants after their parents.
    pub templates: Vec<TemplateRow>,
    pub dexes: Vec<Dex>,
    /// The schemas that a template can be written on.
    pub schemas: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TemplateRow {
    pub id: String,
    pub name: String,
    pub schema: String,
    /// How many ancestors it has in its family.
    pub depth: usize,
    pub is_business_object: bool,
    pub is_family_member: bool,
    pub errors: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredTemplate {
    pub template: Template,
    pub library: String,
    pub is_locked: bool,
    pub class: Option<Named>,
    pub properties: Vec<Named>,
    pub checks: Vec<YieldedCheck>,
    /// The templates that call it or vary it.
    pub users: Vec<Named>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct YieldedCheck {
    /// As [`crate::CheckRow::key`].
    pub id: String,
    pub kind: crate::CheckKind,
    pub title: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DrawnTemplate {
    /// As the edit left it.
    pub template: Template,
    pub drawing: Drawing,
    pub faults: Vec<TemplateFault>,
    /// The inputs that it has from its parent.
    pub inherited: Vec<TemplateInput>,
    /// The entities that it creates, each with its attributes, for uniqueness constraints.
    pub entities: Vec<Uniqueness>,
    /// The names of the templates that it can call without recursion.
    pub callable: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SchemaName {
    /// The entities that are not abstract.
    Creatable,
    /// All entities and types.
    Declared,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Family {
    /// The root first, and variants after their parents.
    pub members: Vec<TemplateRow>,
    pub features: Vec<Feature>,
}

/// A row of the table that compares variants: an input, or something that a member adds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Feature {
    pub name: String,
    pub is_entry: bool,
    /// One for each member.
    pub cells: Vec<Variation>,
}

/// The text says what the member has, such as `at least 300`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Variation {
    Absent,
    /// The root has it, or a variant adds it by extension.
    Own(String),
    Inherited(String),
    Specialized(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dex {
    /// Empty for a new one.
    pub id: String,
    pub name: String,
    pub documentation: String,
    pub templates: Vec<Named>,
    /// Whether an instance that belongs to none of its templates is a finding.
    pub is_enforced: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TemplateExport {
    Svg {
        id: String,
    },
    /// The activity, with those that it calls or varies and the classes of its schema.
    ActivityXmi {
        id: String,
    },
    SchemaXmi {
        schema: String,
    },
}
