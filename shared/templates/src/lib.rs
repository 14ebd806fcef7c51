//! Templates of business objects (DEXML), and their families.
//!
//! A template's [`path`] is compiled to a flat [`Pattern`] of instances. All else works from that.

mod citations;
mod compile;
pub mod diagram;
pub mod objects;
pub mod path;
mod pattern;
mod relatives;
mod renaming;
mod schema;
pub mod stored;
pub mod values;
mod variants;
mod wording;
pub mod yielded;

pub use citations::Citation;
pub use compile::{Compiled, Compiler, IsUnder, MAX_ASSIGNMENTS, MAX_INSTANCES};
pub use pattern::{Assignment, Call, Node, Origin, Parameter, Pattern, Reference, Source};
pub use schema::{Attribute, Schema};
pub use wording::statements;
