//! Oxigraph's SPARQL engine over the store, and SPIN's queries on top of it.

mod algebra;
pub mod assembly;
mod calls;
mod conditions;
mod dataset;
mod focused;
mod footprint;
mod parse;
mod plan;
mod prebinding;
mod query;
mod restrictions;
mod scope;
mod spin;
mod tokens;
mod update;

pub use calls::{
    SH, built_in_names, declared_prefixes, functions_fingerprint, is_function_triple,
    usual_prefixes,
};
pub use conditions::{
    Condition, Goal, Way, classes_found, expectations, listed, values_found, ways,
};
pub use focused::{FocusedQuery, PlainRule, Solution};
pub use parse::{QueryError, check, is_update, parse, prefixes};
pub use prebinding::{Form, Prebinding};
pub use query::{Answer, query};
pub use restrictions::check_pre_binding;
pub use scope::Scope;
pub use spin::{
    Argument, Attribute, Body, Definition, MemberCount, SpinBody, arguments, bodies,
    borrowed_arguments, call_label, constructors, definition, definitions, expression_text,
    fix_effect, fix_label, is_query, is_spin_syntax, is_spin_triple, query_text, query_type,
    spin_body, stored_queries,
};
pub use tokens::tokens;
pub use update::{Effect, update};
