//! The triples of a workspace, the documents that assert them, and the types that every other
//! crate speaks in: [`Change`] for every edit and [`Finding`] for every complaint.

mod aliases;
mod change;
mod check;
mod codec;
mod dictionary;
mod document;
mod finding;
mod graph;
pub mod meter;
mod progress;
mod rows;
mod sorted;
mod source;
mod store;
mod triples;
pub mod vocab;

pub use aliases::Aliases;
pub use change::{Applied, Change, Step};
pub use check::{Check, CheckKind, Language, Verdict};
pub use codec::{DamagedChange, Encoding};
pub use dictionary::{Dictionary, TermId};
pub use document::{Document, DocumentId, Role};
pub use finding::{Cause, Finding, FixCall, Message, MessagePart, Particulars, Severity};
pub use graph::{Graph, closure};
pub use progress::{Progress, Work, number};
pub use source::{Source, Splice};
pub use store::Store;
pub use triples::{Triple, TripleSet};
