//! [SHACL](https://www.w3.org/TR/shacl/) over the store.
//!
//! Shapes are read from what the documents assert, and check all that is entailed. Core runs on
//! the store's indexes; what is written in SPARQL comes in as an `Extension`.

mod conformance;
mod dash;
mod export;
mod faults;
mod findings;
mod fingerprint;
mod footprint;
mod literals;
mod model;
mod parameters;
mod path;
mod rules;
mod source;
mod sparql;
mod targets;
mod vocab;
mod wording;

pub use export::{Export, export_spin};
pub use path::path_as_turtle;
pub use rules::{RuleTrial, ShapeRules, rule_title, try_rule};
pub use source::ShapeConstraints;
pub use targets::declared_shapes;
pub use vocab::{NAMESPACE, deactivates, find as find_term, name as term_name};
pub use wording::shape_title;
