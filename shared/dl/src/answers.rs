//! What a reasoner is told about data, and what it answers. Every answer is sound, even when the
//! budget ran out.

use std::collections::BTreeMap;

use ontomill_store::TermId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Consistency {
    Consistent,
    /// Everything follows, so the rest of the answer is left empty.
    Inconsistent,
    /// The budget ran out first.
    #[default]
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hierarchy {
    pub consistency: Consistency,
    pub unsatisfiable: Vec<TermId>,
    /// For each other class, all named classes above or equivalent to it, but for itself and
    /// `owl:Thing`.
    pub subsumers: BTreeMap<TermId, Vec<TermId>>,
    /// Classes that may have more subsumers than listed, or be unsatisfiable.
    pub undecided: Vec<TermId>,
}

/// An assertion that needs no compiling, so that one reasoner serves many sets of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    /// An individual and a named class.
    Type(TermId, TermId),
    /// A subject, an object property and an individual.
    Link(TermId, TermId, TermId),
    /// A subject, a data property and a literal.
    Value(TermId, TermId, TermId),
    Same(TermId, TermId),
    Different(TermId, TermId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Realization {
    pub consistency: Consistency,
    /// For each individual, all its named classes but `owl:Thing`.
    pub types: BTreeMap<TermId, Vec<TermId>>,
    /// Pairs that are the same individual, enough to connect each group.
    pub same: Vec<(TermId, TermId)>,
    /// Subject, property and object of the links between individuals that follow without
    /// reasoning by cases. Those through superproperties, inverses and chains are left to rules.
    pub links: Vec<(TermId, TermId, TermId)>,
    /// Individuals that may have more types or equals than listed.
    pub undecided: Vec<TermId>,
}

/// An axiom that was ignored or used only in part. Answers are still sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shortfall {
    /// Its position among the axioms given.
    pub axiom: usize,
    pub reason: ShortfallReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ShortfallReason {
    /// It counts, or forbids, links of this property, which is transitive or implied by a chain.
    /// Only direct links are taken into account.
    NotSimple(TermId),
    /// The chain makes this property depend on itself in a way that OWL 2 forbids. It is ignored.
    IrregularChain(TermId),
    /// The datatype is neither OWL 2's nor defined. The part that uses it is ignored, as in the
    /// next three.
    UnknownDatatype(TermId),
    /// The literal's text does not fit its datatype.
    IllTyped(TermId),
    /// A restriction of this datatype has a facet that it lacks, or one that is too complex.
    BadFacet(TermId),
    /// This datatype is defined twice, or by itself, or is built in.
    BadDefinition(TermId),
    /// It says more of `owl:topDataProperty` than OWL 2 allows. It is taken for an ordinary property.
    TopDataProperty,
    /// A rule that computes with data values, or has a variable that its body does not bind.
    RuleOnValues,
}
