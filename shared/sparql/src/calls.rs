//! Functions and magic properties, which the engine has no place for: its own extension functions
//! cannot read the store.
//!
//! A query is first *linked*: what it calls is loaded into a [`Library`], and each magic property
//! becomes one [`MagicCall`] node. After planning it is *lowered*: each call becomes triple patterns
//! over hooks, which the dataset answers from a [`Run`].

mod builtin;
mod definition;
mod library;
mod lowering;
mod magic;
mod run;
mod stored;

pub(crate) use builtin::{Reads, native};
pub use builtin::{built_in_names, usual_prefixes};
pub use definition::{SH, declared_prefixes, functions_fingerprint, is_function_triple};
pub(crate) use library::{Callee, Library};
pub(crate) use lowering::{as_term, lower};
pub(crate) use magic::MagicCall;
pub(crate) use run::Run;
