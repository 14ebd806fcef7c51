//! UML in XMI: schemas as class models, and templates as activities.
//!
//! A class model is read as EXPRESS text. One reader serves our files and those of other tools;
//! the stereotypes in ours only add what UML has no word for.

mod notes;
mod profiles;
mod read;
mod write;

pub use read::{Read, is_xmi, read};
pub use write::{Contents, write};
