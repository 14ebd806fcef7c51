//! The [OWL 2 datatypes](https://www.w3.org/TR/owl2-syntax/#Datatype_Maps) as sets of values.

mod datatype;
mod line;
mod number;
mod region;
mod set;
pub mod spelling;
mod stratum;
mod text;
mod value;
mod xml;

pub use set::ValueSet;
pub use text::syntax::{respell_schema_pattern, respell_xpath_pattern};
pub use value::Value;

/// Why a literal or a restriction has no meaning here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    UnknownDatatype,
    /// The text is not in the datatype's lexical space.
    IllTyped,
    /// The datatype has no such facet, or the facet takes no such value.
    BadFacet,
    /// A pattern needs too large an automaton, or a length or numeral is too large.
    TooComplex,
}
