use std::fmt::Display;

use crate::lines::position;
use crate::{MAX_FILE_BYTES, Syntax};

pub(crate) const GIVE_RDF: &str = "Give a STEP file, an EXPRESS schema, UML in XMI, RDF (Turtle, RDF/XML, N-Triples, N-Quads, TriG, JSON-LD) or OWL (OWL/XML, functional or Manchester syntax).";

/// Why a file cannot be read. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} {next_step}")]
pub struct ReadError {
    pub message: String,
    pub next_step: String,
    pub line: Option<u32>,
    pub column: Option<u32>,
}

impl ReadError {
    pub fn new(message: impl Into<String>, next_step: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            next_step: next_step.into(),
            line: None,
            column: None,
        }
    }

    /// For a file above [`MAX_FILE_BYTES`], which a caller can refuse without loading it.
    pub fn too_large() -> Self {
        Self::new(
            format!("The file is larger than {} MiB.", MAX_FILE_BYTES >> 20),
            "Split it into smaller files.",
        )
    }

    pub(crate) fn invalid(language: &str, detail: impl Display) -> Self {
        let detail = excerpt(&detail.to_string());
        Self::new(
            format!(
                "This is not valid {language}: {}.",
                detail.trim_end_matches('.')
            ),
            "Correct the file at that place and open it again.",
        )
    }

    pub(crate) fn too_deep(limit: usize) -> Self {
        Self::new(
            format!("The file nests more than {limit} levels deep."),
            "Save it as N-Triples, which does not nest.",
        )
    }

    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        let (line, column) = position(text, offset);
        Self {
            line: Some(line),
            column: Some(column),
            ..self
        }
    }
}

/// Why a document cannot be written in a syntax.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("{} cannot hold {what}. Choose Turtle instead.", syntax.name())]
    Inexpressible { syntax: Syntax, what: String },
    #[error(
        "{0} is not a valid IRI or language tag, so no RDF file can hold it. Correct it first."
    )]
    InvalidTerm(String),
    #[error("The file could not be written: {0}.")]
    Serializer(#[from] std::io::Error),
}

/// Makes text from a file fit to be quoted in a message of one line.
pub fn excerpt(text: &str) -> String {
    const MAX_CHARACTERS: usize = 200;
    let mut short = String::new();
    for (index, character) in text.chars().enumerate() {
        if index == MAX_CHARACTERS {
            short.push('…');
            break;
        } else if character.is_control() {
            short.extend(character.escape_default());
        } else {
            short.push(character);
        }
    }
    short
}
