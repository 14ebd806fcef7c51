//! Keeps the DL reasoner's results current in a store, together with the rule engine.
//!
//! The axioms are read (`reading`) and classified (`classes`) only when they change. Data is the
//! rule engine's: `relevance` works out where rules can miss something, and `survey` asks the
//! reasoner about just those islands of the data, once for each shape.

mod classes;
mod instances;
mod leaves;
mod ontology;
mod premises;
mod reading;
mod reasoning;
mod relevance;
mod shortfalls;
mod survey;
mod verdict;

pub use instances::{InstanceSearch, Instances};
pub use ontomill_explain::Fault as Unsatisfiable;
pub use premises::{Premise, Premises};
pub use reasoning::{Options, Reasoning};
pub use shortfalls::flaw_in;
pub use verdict::{Ignored, Phase, Status, Stop};
