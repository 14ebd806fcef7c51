use serde::{Deserialize, Serialize};

use crate::{Below, Named, Place, Problem, Severity, SourceText, Statement, Tally, Value, Window};

/// Rows come sorted by label.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct IndividualQuery {
    pub class: Option<String>,
    /// Keeps individuals with a finding that is at least this severe.
    pub severity: Option<Severity>,
    /// Matched against the label, the IRI and the labels of the classes shown.
    pub text: String,
    /// Also lists the records, which only describe other individuals. Those with findings always
    /// show, and so do those of a chosen class that has nothing else.
    pub with_records: bool,
    pub locate: Option<String>,
    pub window: Window,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct IndividualRow {
    pub individual: Named,
    pub asserted: Vec<Named>,
    /// The most specific inferred classes.
    pub inferred: Vec<Named>,
    pub problems: Tally,
    /// Those of its parts, at any depth.
    pub problems_below: Tally,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct IndividualDetail {
    pub individual: Named,
    /// The entity is a class and no individual, so `Request::Class` describes it better.
    pub is_class: bool,
    pub place: Option<Place>,
    pub source: Option<SourceText>,
    /// The document that added classes and values go into.
    pub additions_go_to: String,
    pub types: Vec<TypeRow>,
    /// Properties with a finding come first, even if they have no value.
    pub properties: Vec<PropertyGroup>,
    pub dynamic_properties: Vec<DynamicProperty>,
    pub hidden: Vec<HiddenValue>,
    /// The properties by which others point here; each value is such a subject.
    pub used_by: Vec<PropertyGroup>,
    /// The findings that are not about one property.
    pub problems: Vec<Problem>,
    pub below: Below,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TypeRow {
    pub class: Named,
    pub inferred: bool,
    /// Inferred only as a superclass of another row, so it can be folded away.
    pub general: bool,
    /// Whether `Edit::Unclassify` can take it away.
    pub removable: bool,
    /// What to ask `Request::Explain` about.
    pub statement: Statement,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PropertyGroup {
    pub property: Named,
    /// The first values; `total` counts them all.
    pub values: Vec<ValueRow>,
    pub total: usize,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ValueRow {
    pub value: Value,
    /// The documents that assert it; none if it is inferred.
    pub asserted_in: Vec<String>,
    pub editable: bool,
    /// What to explain, change or remove.
    pub statement: Statement,
}

/// A value that an update rule deletes. Its documents keep it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct HiddenValue {
    pub property: Named,
    pub value: ValueRow,
    /// The rule as a sentence.
    pub by: String,
}

/// A value that the individual has as a member of a class, such as its weight as a car.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DynamicProperty {
    pub name: String,
    pub classified_as: String,
    pub value: ValueRow,
    pub unit: Option<String>,
}

/// Why a statement holds: a proof in reading order, each step followed by its premises.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Explanation {
    pub steps: Vec<ProofStep>,
    /// Set if the steps use only OWL, so that a minimal set of axioms can be asked for as well.
    pub claim: Option<crate::Claim>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProofStep {
    pub depth: usize,
    pub subject: Named,
    /// A type reads "is a".
    pub property: Named,
    pub value: Value,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    Asserted(Place),
    Derived {
        /// The axiom or rule as a sentence, in labels.
        by: String,
        /// The rule's SPARQL, if the user wrote one.
        code: Option<String>,
    },
    /// The DL reasoner found it. The axioms are searched for on request.
    Entailed(crate::Claim),
    /// An earlier step has the proof.
    ShownAbove,
    /// The search for a proof ran out of budget here.
    NotFound,
}
