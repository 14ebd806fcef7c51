//! What parts do and how they are joined: CPM and OAM.

use serde::{Deserialize, Serialize};

use crate::{AssemblyQuery, EntityChoice, Named, Page, Place, Problem, Window};

/// What can be said of one part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Aspect {
    Function,
    Behavior,
    Material,
    Geometry,
    Feature,
}

impl Aspect {
    pub const ALL: [Self; 5] = [
        Self::Function,
        Self::Behavior,
        Self::Material,
        Self::Geometry,
        Self::Feature,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Behavior => "behaviour",
            Self::Material => "material",
            Self::Geometry => "geometry",
            Self::Feature => "feature",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ConnectionKind {
    Fixed,
    Moveable,
    Intermittent,
}

impl ConnectionKind {
    pub const ALL: [Self; 3] = [Self::Fixed, Self::Moveable, Self::Intermittent];

    pub fn word(self) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::Moveable => "moveable",
            Self::Intermittent => "intermittent",
        }
    }
}

/// A *part* here is an artifact, a product, or the two as one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ArtifactsRequest {
    /// `Summary`.
    Summary,
    /// [`crate::Response::Assembly`]. In the place of stated classes, a row has its functions.
    Tree(AssemblyQuery),
    /// `Part`.
    Part { id: String },
    /// [`crate::Response::Matches`].
    Choices {
        among: Candidates,
        text: String,
        limit: usize,
    },
    /// `Answer`. Without its argument, a question is answered for every value.
    Answer {
        question: String,
        argument: Option<String>,
        window: Window,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Candidates {
    Parts,
    InstancesOf(String),
    Values(Aspect),
    FeaturesOf(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ArtifactsResponse {
    Summary(ArtifactsSummary),
    Part(Box<PartDescription>),
    Answer(QuestionAnswer),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ArtifactsEdit {
    OpenClock,
    New {
        name: String,
        within: Option<String>,
    },
    Rename {
        artifact: String,
        name: String,
    },
    /// With its features and connections. Its product and its sub-artifacts stay.
    Delete {
        artifact: String,
    },
    /// A new name that a value of this aspect has already stands for that value.
    Add {
        part: String,
        aspect: Aspect,
        value: EntityChoice,
    },
    Remove {
        part: String,
        aspect: Aspect,
        value: String,
    },
    Connect {
        kind: ConnectionKind,
        ends: [ConnectionEnd; 2],
    },
    Disconnect {
        connection: String,
    },
    /// States that the two are one, where their names cannot tell.
    Tie {
        artifact: String,
        product: String,
    },
    Untie {
        artifact: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ConnectionEnd {
    pub part: String,
    /// The name of a feature, which the part gets if it lacks it. Empty for none.
    pub feature: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ArtifactsSummary {
    pub parts: usize,
    pub with_function: usize,
    /// Empty until the vocabulary is in use.
    pub questions: Vec<SavedQuestion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedQuestion {
    pub template: Named,
    /// Its name, and what it can be.
    pub argument: Option<(String, Candidates)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct QuestionAnswer {
    pub argument: Option<Named>,
    pub columns: Vec<String>,
    pub rows: Page<Vec<AnswerCell>>,
    /// The query with its argument.
    pub sparql: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AnswerCell {
    Part(Named),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartDescription {
    pub part: Named,
    /// The artifact that has a name of its own.
    pub artifact: Option<Named>,
    pub join: ProductJoin,
    pub aspects: Vec<(Aspect, Vec<Named>)>,
    /// The first of them.
    pub connections: Page<PartConnection>,
    /// The questions that take this part and have an answer, each with its first rows.
    pub answers: Vec<(Named, QuestionAnswer)>,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProductJoin {
    /// By the rule.
    Inferred(JoinedProduct),
    /// By the user.
    Stated(JoinedProduct),
    /// There is only the product, which is described directly.
    Product {
        product: JoinedProduct,
        /// How many other products have its name.
        namesakes: usize,
    },
    /// There is only the artifact. These are the first products of its name.
    Unjoined(Vec<JoinedProduct>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JoinedProduct {
    pub product: Named,
    pub number: Option<String>,
    pub place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartConnection {
    pub id: String,
    pub kind: Option<ConnectionKind>,
    pub others: Vec<Named>,
    pub features: Vec<Named>,
}
