//! The rule engine: OWL 2 RL and the user's rules, to one fixpoint, kept current under edits.
//!
//! Axioms and simple rules compile to Datalog, which `datalog` maintains. Any other rule is a
//! [`Producer`], whose results enter Datalog as facts, stratum by stratum. Rules whose
//! results depend on when they run, such as updates, are fired in turn by `sequence`.

mod conclusions;
mod constructors;
mod datalog;
mod dependencies;
mod engine;
mod explain;
mod growth;
mod inconsistency;
mod producer;
mod reasoner;
mod rl;
mod running;
mod sequence;
mod spin;
mod strata;
mod swrl;
mod translation;
mod value;
mod verdicts;

pub use constructors::{Constructed, Constructor, Operation, constructors_of};
pub use engine::Engine;
pub use explain::{Ground, ProofLine};
pub use producer::Producer;
pub use reasoner::News;
pub use rl::{CLOSED_WORLD, closed_documents, closed_restrictions, is_axiom_triple};
pub use swrl::{
    Range, Sqwrl, SwrlFault, SwrlRules, check_swrl, disables, is_enabled, is_sqwrl, swrl_built_ins,
    swrl_matches,
};
pub use translation::Translation;
pub use value::{Value, is_ill_typed};
pub use verdicts::Gap;
