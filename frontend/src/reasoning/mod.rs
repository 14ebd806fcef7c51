//! OWL 2 DL reasoning: how far it got, and the axioms behind what it found.

mod axioms;
mod justifications;
mod progress;

pub use self::{
    justifications::{justifications, on_request},
    progress::{ReasoningSection, ReasoningStatus},
};
