//! A reasoner for OWL 2 DL under the [direct semantics](https://www.w3.org/TR/owl2-direct-semantics/).
//!
//! Long work is written as `async` functions that pause whenever they have spent a slice of their
//! [`Budget`]. A [`Task`] runs one from pause to pause, so the host can do other things between.

mod answers;
mod budget;
mod classify;
mod clauses;
mod compile;
mod models;
mod program;
mod realize;
mod reasoner;
mod roles;
mod saturation;
mod signature;
mod tableau;
mod terms;
mod universals;
mod values;

pub use answers::{Consistency, Fact, Hierarchy, Realization, Shortfall, ShortfallReason};
pub use budget::{Budget, Stopped, Task, finish};
pub use reasoner::Reasoner;
pub use signature::{Usage, visit_terms};
pub use terms::Terms;
