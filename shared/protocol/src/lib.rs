//! What the page, the command line and the tests say to a workspace, and what they hear back.
//!
//! Everything here is plain, paged data. An entity is identified by its IRI, or by `_:` and its
//! lasting label if it is a blank node.

mod activity;
mod artifacts;
mod bom;
mod bom_reading;
mod building;
mod checking;
mod classes;
mod cones;
mod designs;
mod diagram;
mod documents;
mod edit;
mod extract;
mod frames;
mod individuals;
mod keeping;
mod limits;
mod objects;
mod parts;
mod problems;
mod querying;
mod reasoning;
mod reasons;
mod refactor;
mod release;
mod request;
mod review;
mod share;
mod sheets;
mod steward;
mod swrl;
mod templates;
mod values;

pub use activity::*;
pub use artifacts::*;
pub use bom::*;
pub use bom_reading::*;
pub use building::*;
pub use checking::*;
pub use classes::*;
pub use cones::*;
pub use designs::*;
pub use diagram::*;
pub use documents::*;
pub use edit::*;
pub use extract::*;
pub use frames::*;
pub use individuals::*;
pub use keeping::*;
pub use limits::*;
pub use objects::*;
pub use ontomill_store::{
    CheckKind, DocumentId, Language, Progress, Role, Severity, Verdict, Work, number,
};
pub use parts::*;
pub use problems::*;
pub use querying::*;
pub use reasoning::*;
pub use reasons::*;
pub use refactor::*;
pub use release::*;
pub use request::*;
pub use review::*;
pub use share::*;
pub use sheets::*;
pub use steward::*;
pub use swrl::*;
pub use templates::*;
pub use values::*;
