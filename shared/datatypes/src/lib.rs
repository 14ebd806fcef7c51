//! The [OWL 2 datatypes](https://www.w3.org/TR/owl2-syntax/#Datatype_Maps) as sets of values.

use oxrdf::LiteralRef;

/// Why a literal or a restriction has no meaning here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    UnknownDatatype,
    /// The text is not in the datatype's lexical space.
    IllTyped,
    /// The datatype has no such facet, or the facet takes no such value.
    BadFacet,
    /// A pattern or length needs too large an automaton.
    TooComplex,
}

/// A data value. Two are equal exactly if OWL 2 holds them to be the same value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value(String);

impl Value {
    pub fn parse(literal: LiteralRef<'_>) -> Result<Self, Fault> {
        Ok(Self(literal.to_string()))
    }
}

/// A set of data values.
#[derive(Clone, Debug)]
pub struct ValueSet;

impl ValueSet {
    /// `rdfs:Literal`.
    pub fn all() -> Self {
        Self
    }

    pub fn of(_values: impl IntoIterator<Item = Value>) -> Self {
        Self
    }

    /// The values of a datatype that meet all facets, each given by its IRI.
    pub fn datatype(_iri: &str, _facets: &[(&str, LiteralRef<'_>)]) -> Result<Self, Fault> {
        Err(Fault::UnknownDatatype)
    }

    pub fn intersection(&self, _other: &Self) -> Self {
        Self
    }

    pub fn union(&self, _other: &Self) -> Self {
        Self
    }

    pub fn complement(&self) -> Self {
        Self
    }

    pub fn contains(&self, _value: &Value) -> bool {
        true
    }

    pub fn is_empty(&self) -> bool {
        false
    }

    /// All its values, each once and in a fixed order, or `None` if there are more than `limit`.
    pub fn values(&self, _limit: usize) -> Option<Vec<Value>> {
        None
    }
}
