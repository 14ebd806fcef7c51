//! Bills of materials as plain data. Nothing here knows the store.

pub mod cones;
pub mod matching;
mod pair;
pub mod rows;
mod structure;

pub use pair::{Node, Pair};
pub use structure::{Item, Line, Structure};
