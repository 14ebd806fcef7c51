//! OWL 2 DL reasoning: how far it got, why something follows, and what falls under an expression.

use serde::{Deserialize, Serialize};

use crate::{DocumentId, EntityKind, Named, Page, Place, RowPiece, Statement, Topic, Window};

/// Each variant names the [`ReasoningResponse`] that answers it. One that searches works for a
/// moment, and answers [`crate::Response::Unfinished`] until it is done.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReasoningRequest {
    /// Stops the reasoner, and keeps what it has found. `Response::Done`.
    Cancel,
    /// Lets a reasoner that was cancelled or ran out of budget go on. `Response::Done`.
    Resume,
    /// `Shortfalls`.
    Shortfalls(Window),
    /// Searches for so many explanations. `Justifications`.
    Justify {
        claim: Claim,
        count: usize,
        effort: Effort,
    },
    /// Searches. `Answers`.
    Query(ClassQuery),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReasoningResponse {
    Shortfalls(Page<Shortfall>),
    Justifications(Justifications),
    Answers(ClassAnswers),
}

/// How often the user has asked a search that ran out of budget to try harder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Effort(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reasoning {
    pub state: ReasoningState,
    /// The axioms that were ignored or used in part.
    pub shortfalls: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReasoningState {
    /// It is switched off, or waits for the rules.
    #[default]
    Idle,
    /// What the rules alone find is shown meanwhile.
    Running,
    Finished,
    /// Everything follows from a contradiction, so the reasoner has set it aside.
    Inconsistent,
    Cancelled,
    OutOfBudget,
    /// More budget would not help. The reason is among what was not checked.
    Incomplete,
}

/// An axiom that was ignored or used in part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shortfall {
    pub axiom: AxiomRow,
    pub reason: String,
}

/// A whole axiom in Manchester syntax with labels.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AxiomRow {
    pub pieces: Vec<RowPiece>,
    pub origin: AxiomOrigin,
}

impl AxiomRow {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|it| it.text.as_str()).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AxiomOrigin {
    Stated(AxiomHome),
    /// What to ask `Request::Explain` about.
    Inferred(Statement),
    /// No frame has a row for it.
    Unlisted(Option<Place>),
}

/// Where an axiom is edited.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AxiomHome {
    pub topic: Topic,
    /// The key of its row ends with this.
    pub row: String,
    /// The document that states it, unless that is locked.
    pub document: Option<DocumentId>,
    pub place: Option<Place>,
}

/// Something that follows from axioms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Claim {
    /// A class that is unsatisfiable is a subclass of `owl:Nothing`.
    Statement(Statement),
    /// The axioms contradict what is known of a finding's focus or, without one, each other.
    Inconsistency { focus: Option<String> },
    /// An entity is among the answers to a [`ClassQuery`].
    Answer {
        expression: String,
        relation: ClassRelation,
        id: String,
    },
    /// Nothing can fall under a class expression.
    Unsatisfiable { expression: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Justifications {
    /// Each entails the claim, and no longer does without any one of its axioms.
    pub found: Vec<Vec<AxiomRow>>,
    /// If the budget ran out before the first: axioms that entail the claim, some perhaps needless.
    pub sufficient: Option<Vec<AxiomRow>>,
    pub outlook: Outlook,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outlook {
    MayBeMore,
    NoMore,
    OutOfBudget,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassQuery {
    /// In Manchester syntax.
    pub expression: String,
    /// Leaves out the superclasses and subclasses that lie beyond others.
    pub only_direct: bool,
    /// In the order of [`ClassRelation::ALL`].
    pub windows: [Window; 4],
    pub effort: Effort,
}

/// How an entity stands to a class expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ClassRelation {
    Equivalent,
    Superclass,
    Subclass,
    Instance,
}

impl ClassRelation {
    pub const ALL: [Self; 4] = [
        Self::Equivalent,
        Self::Superclass,
        Self::Subclass,
        Self::Instance,
    ];

    pub fn kind(self) -> EntityKind {
        match self {
            Self::Instance => EntityKind::Individual,
            _ => EntityKind::Class,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassAnswers {
    /// The one that was asked.
    pub expression: String,
    pub outcome: QueryOutcome,
    /// In the order of [`ClassRelation::ALL`], each sorted by label.
    pub related: [Page<Named>; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum QueryOutcome {
    Complete,
    /// The answers hold, but there may be more, here and in the next.
    OutOfBudget,
    /// The reasoning that it builds on is incomplete.
    Partial,
    /// There are no answers, here and in the next.
    Unsatisfiable,
    Inconsistent,
}
