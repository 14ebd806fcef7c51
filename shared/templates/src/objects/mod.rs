//! Makes, recognizes, changes and deletes the objects of a pattern, in the asserted triples of the
//! working mapping. What is to be written comes out as a [`Plan`](ontomill_step::Plan).

mod blueprint;
mod change;
mod data;
mod inputs;
mod inverses;
mod keys;
mod make;
mod ownership;
mod recognize;
mod route;
mod search;
mod triples;

use ontomill_protocol::Severity;

pub use blueprint::{Blueprint, Class, ClassesUnder};
pub use data::natural;
pub use inputs::{Reader, Scope};
pub use make::{Made, Maker};
pub use ownership::{Obstacle, Ownership};
pub use recognize::{Object, Recognized};
pub use search::OutOfSteps;
pub use triples::{Difference, as_triples};

/// What PLCS writes where a value is mandatory and is given elsewhere. It asks for nothing.
const IGNORED: &str = "/IGNORE";

/// The values of each parameter.
pub type Values = Vec<Vec<ontomill_step::Member>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objection {
    pub severity: Severity,
    pub parameter: Option<usize>,
    /// It ends with the next step.
    pub message: String,
}

impl Objection {
    pub fn error(parameter: Option<usize>, message: String) -> Self {
        Self {
            severity: Severity::Error,
            parameter,
            message,
        }
    }

    fn warning(parameter: usize, message: String) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(Some(parameter), message)
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
