//! Services on top of the DL reasoner: entailment, justifications, the root causes of
//! unsatisfiable classes, DL queries and the hierarchies of properties.
//!
//! The `Terms` given to a function must cover its axioms, and its conclusion or expression.

mod entailment;
mod index;
mod justifications;
mod locality;
mod negation;
mod properties;
mod query;
mod relevance;
mod roll_up;
mod root_causes;
mod search;
mod signature;
mod terminology;

pub use entailment::{entails, inconsistency, unsatisfiability};
pub use index::AxiomIndex;
pub use justifications::{Justifications, Next};
pub use properties::{PropertyHierarchy, property_hierarchy};
pub use query::{Placement, QUERY_CLASS, query_axiom, query_classes};
pub use root_causes::{Fault, root_causes};
pub use terminology::ToldProperties;
