//! Requirements, designs and the real things that conform to them: OPML.

use serde::{Deserialize, Serialize};

use crate::{DocumentId, Effort, EntityChoice, Named, Problem, Window};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DesignsRequest {
    List,
    Thing { id: String },
    Combine { models: Vec<String>, effort: Effort },
    Table(VerdictQuery),
    Save(ModelLevel),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DesignsResponse {
    List(ThingList),
    Thing(Box<ThingDetail>),
    Combined(Judgement),
    Table(VerdictTable),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DesignsEdit {
    OpenExample(DesignsExample),
    New(NewThing),
    /// Of a thing or an element, here and in the next.
    Rename {
        id: String,
        name: String,
    },
    Delete {
        id: String,
    },
    /// States or takes back a generalization. For a real thing, that is its type.
    Generalize {
        id: String,
        general: String,
        holds: bool,
    },
    Specify {
        model: String,
        artifact: EntityChoice,
    },
    AddLimit {
        id: String,
        limit: LimitForm,
    },
    /// The limit is named by its wording.
    RemoveLimit {
        id: String,
        limit: String,
    },
    AddElement {
        whole: String,
        element: NewElement,
    },
    SetValue {
        id: String,
        quantity: String,
        number: String,
        unit: String,
    },
    ClearValue {
        id: String,
        quantity: String,
    },
    /// Gives a real thing a role in a whole, or takes it away.
    Fill {
        whole: String,
        role: String,
        thing: String,
        holds: bool,
    },
    /// Makes a link of a connector, with a real thing for each end of its relation.
    AddLink {
        whole: String,
        connector: String,
        ends: Vec<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DesignsExample {
    PlateFastening,
    CarLimits,
    Powertrain,
    Plumbing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ModelLevel {
    /// M2
    Language,
    /// M1
    Models,
    /// M0
    RealThings,
}

/// In the order of the list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ThingKind {
    #[default]
    Requirement,
    Design,
    RequirementAndDesign,
    Artifact,
    Material,
    Geometry,
    Relation,
    AssemblyRelation,
    BehaviorRelation,
    Behavior,
    Class,
    Use,
    Real,
    Link,
}

impl ThingKind {
    pub const ALL: [Self; 14] = [
        Self::Requirement,
        Self::Design,
        Self::RequirementAndDesign,
        Self::Artifact,
        Self::Material,
        Self::Geometry,
        Self::Relation,
        Self::AssemblyRelation,
        Self::BehaviorRelation,
        Self::Behavior,
        Self::Class,
        Self::Use,
        Self::Real,
        Self::Link,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Requirement => "Requirement",
            Self::Design => "Design",
            Self::RequirementAndDesign => "Requirement and design",
            Self::Artifact => "Artifact",
            Self::Material => "Material",
            Self::Geometry => "Geometry",
            Self::Relation => "Relation",
            Self::AssemblyRelation => "Assembly relation",
            Self::BehaviorRelation => "Behaviour relation",
            Self::Behavior => "Behaviour",
            Self::Class => "Other kind of thing",
            Self::Use => "Use",
            Self::Real => "Real thing",
            Self::Link => "Link",
        }
    }

    pub fn is_model(self) -> bool {
        self <= Self::RequirementAndDesign
    }

    pub fn is_relation(self) -> bool {
        (Self::Relation..=Self::BehaviorRelation).contains(&self)
    }

    pub fn is_real(self) -> bool {
        self >= Self::Use
    }

    /// Whether a thing of this kind may be a special case, or an instance, of one of that kind.
    pub fn may_be_under(self, general: Self) -> bool {
        let is_object = matches!(general, Self::Artifact | Self::Material | Self::Geometry);
        match self {
            Self::Requirement | Self::Design | Self::RequirementAndDesign | Self::Use => {
                general.is_model() || general == Self::Behavior
            }
            Self::Artifact => is_object || general == Self::Class,
            Self::Real => is_object || matches!(general, Self::Class | Self::Behavior),
            Self::BehaviorRelation => general.is_relation() || general == Self::Behavior,
            Self::Relation | Self::AssemblyRelation | Self::Link => general.is_relation(),
            Self::Material | Self::Geometry | Self::Behavior | Self::Class => {
                general == self || general == Self::Class
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewThing {
    pub kind: ThingKind,
    pub name: String,
    /// `None` makes a file that is named `new_file`. Real things go to a file of their own.
    pub file: Option<DocumentId>,
    pub new_file: String,
    pub generalizations: Vec<String>,
    /// What a product model specifies, unless it inherits that. A new one is given by its name.
    pub artifact: Option<EntityChoice>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LimitSense {
    #[default]
    Under,
    AtMost,
    Over,
    AtLeast,
    /// Both numbers are included.
    Between,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LimitForm {
    pub quantity: String,
    /// Else it is about the thing itself, which for a product model means the environment.
    pub of_device: bool,
    pub sense: LimitSense,
    pub number: String,
    /// Only for `Between`.
    pub upper: String,
    pub unit: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ElementKind {
    End,
    #[default]
    Contained,
    Involved,
    Device,
    Connector,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewElement {
    pub kind: ElementKind,
    pub name: String,
    /// Without one, anything may play the role. A connector needs a relation.
    pub of_type: Option<String>,
    /// Such as `4`, `1..2` or `0..*`. Ends and connectors have none.
    pub count: String,
    /// The inherited element that it is a special case of.
    pub specializes: Option<String>,
    /// For each end of a connector's relation, the elements that lead there from the whole.
    pub paths: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThingList {
    /// By kind, then by name.
    pub things: Vec<ThingRow>,
    /// Those that new product models may go to.
    pub files: Vec<(DocumentId, String)>,
    /// Each with the unit that it is shown in.
    pub quantities: Vec<(String, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThingRow {
    pub thing: Named,
    pub kind: ThingKind,
    pub file: String,
    pub errors: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThingDetail {
    pub row: ThingRow,
    pub facts: Vec<ThingFact>,
    /// Its elements, or for a real thing those of its types, without the ones that are replaced.
    pub elements: Vec<ElementRow>,
    /// What a connector's end may be, each with its wording.
    pub paths: Vec<(Vec<String>, String)>,
    pub diagram: CompositeDiagram,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FactTopic {
    Specifies,
    Generalization,
    Limit,
    Element,
    Connector,
    Value,
    Derived,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FactSource {
    Stated,
    Inherited(Named),
    Inferred,
}

/// It reads as its text, its target and its remark.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThingFact {
    pub topic: FactTopic,
    pub text: String,
    pub target: Option<Named>,
    pub remark: String,
    pub source: FactSource,
    /// The element that it states, for renaming.
    pub element: Option<Named>,
    pub removal: Option<DesignsEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ElementRow {
    pub element: Named,
    pub kind: ElementKind,
    pub of_type: Option<Named>,
    pub is_inherited: bool,
}

/// In pixels. A box comes before those inside it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CompositeDiagram {
    pub width: u32,
    pub height: u32,
    pub boxes: Vec<CompositeBox>,
    pub wires: Vec<CompositeWire>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CompositeBox {
    /// Cut to fit.
    pub label: String,
    pub description: String,
    pub kind: ElementKind,
    pub is_inherited: bool,
    pub depth: u32,
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

/// From the box at one end of a connector to the connector's own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CompositeWire {
    pub end: String,
    pub is_inherited: bool,
    pub points: [(u32, u32); 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VerdictQuery {
    /// Real things against models, rather than designs against requirements.
    pub of_real_things: bool,
    pub rows: Window,
    pub columns: Window,
    pub effort: Effort,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct VerdictTable {
    pub columns: Vec<Named>,
    pub rows: Vec<(Named, Vec<Judgement>)>,
    pub total_rows: usize,
    pub total_columns: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Judgement {
    pub ruling: Ruling,
    /// Each with the file that states it, if one does.
    pub reasons: Vec<(String, Option<String>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ruling {
    Meets,
    Consistent,
    Clashes,
    /// The budget ran out.
    Undecided,
    Conforms,
    Fails,
    /// A value or an element is missing.
    Unknown,
    /// The model is of another product.
    Unrelated,
}
