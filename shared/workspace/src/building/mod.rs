//! The rule builder: what a form means as SPARQL and in words, and how it is kept with its rule.

mod conditions;
pub(crate) mod dynamic;
pub(crate) mod entities;
mod paths;
pub(crate) mod stored;
pub(crate) mod units;
mod wording;
mod writer;

pub(crate) use stored::is_built;
pub(crate) use writer::{Queries, Writer};

/// Leads from a class to a rule that only lists its offenders.
pub(crate) const SPIN_QUERY: &str = "http://spinrdf.org/spin#query";
