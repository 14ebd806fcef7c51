use serde::{Deserialize, Serialize};

use crate::{
    CheckKind, Comment, EntityKind, Mark, Named, Novelty, Place, ReviewFilter, Severity, Standing,
    Value, Verdict, Window,
};

/// A finding, in words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub code: String,
    pub severity: Severity,
    pub focus: Option<Named>,
    /// Which screen shows the focus.
    pub focus_kind: Option<EntityKind>,
    pub path: Option<Named>,
    pub value: Option<Value>,
    pub message: String,
    /// What was expected and found, where the message does not say it all.
    pub causes: Vec<crate::Cause>,
    /// What to ask for the axioms behind it.
    pub claim: Option<crate::Claim>,
    /// The rule, constraint or axiom that found it.
    pub source: Option<Named>,
    pub place: Option<Place>,
    pub mark: Option<Mark>,
    /// Oldest first, with the one that made the mark.
    pub comments: Vec<Comment>,
    /// Set once a delivery has been replaced by its next version.
    pub novelty: Option<Novelty>,
}

impl Problem {
    /// A shape may target a literal, which has no screen and cannot carry a mark.
    pub fn is_on_literal(&self) -> bool {
        self.focus_kind == Some(EntityKind::Datatype)
    }

    pub fn is_accepted(&self) -> bool {
        self.mark.as_ref().is_some_and(|mark| !mark.is_reopened)
    }
}

/// The filters mean what they do for individuals; text also matches the message.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProblemQuery {
    pub class: Option<String>,
    pub severity: Option<Severity>,
    pub text: String,
    pub review: Option<ReviewFilter>,
    pub window: Window,
}

/// Problems come grouped by rule, the most severe group first. Accepted ones follow in groups of
/// their own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProblemRow {
    Group {
        title: String,
        severity: Severity,
        standing: Standing,
        count: usize,
    },
    Problem(Box<Problem>),
}

/// A rule or constraint on a class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckRow {
    pub id: String,
    /// Tells it from the same check on another class.
    pub key: String,
    pub language: crate::Language,
    /// The time that it last took.
    pub micros: u64,
    pub class: Named,
    pub kind: CheckKind,
    /// Its comment or label, or a sentence made from its form.
    pub title: String,
    /// Its comment or label alone.
    pub description: Option<String>,
    pub body: CheckBody,
    /// Whether the rule builder can reopen it.
    pub built: bool,
    pub verdict: Verdict,
    /// How many individuals it applies to.
    pub reached: usize,
    /// How many findings or triples it gave.
    pub results: usize,
    pub place: Option<Place>,
    pub editable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CheckBody {
    Sparql(String),
    /// A shape, or another check that is edited as its triples.
    Turtle(String),
    /// A call of a template. It shows as what it runs, and is edited as its triples.
    Call {
        sparql: String,
        turtle: String,
    },
    Attribute {
        property: Named,
        min: Option<u32>,
        max: Option<u32>,
        value_type: Option<Named>,
    },
    MemberCount(MemberCount<Named>),
    MustBeClassified,
    Swrl(String),
    /// In Manchester syntax.
    Axiom(String),
    /// In the lists of the Rules screen, which do not show it.
    Omitted,
    /// A form that cannot be run; the verdict says why.
    Unsupported,
}

/// How many members of a class an assembly needs. Usages count with their quantities.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MemberCount<Class> {
    /// `None` counts every member.
    pub class: Option<Class>,
    pub min: Option<u32>,
    pub max: Option<u32>,
    pub as_many_as: Option<Class>,
    pub at_any_depth: bool,
}

/// Something that the verdict does not cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unchecked {
    pub code: String,
    pub message: String,
    pub source: Option<String>,
    pub place: Option<Place>,
    /// A rule that is broken or ran out of budget, as opposed to an import that is not there.
    pub failed: bool,
}
