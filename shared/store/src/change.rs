use serde::{Deserialize, Serialize};

use crate::{Document, DocumentId, Role, Source, Splice, Triple};

/// One edit: steps that are applied, undone and journalled together.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    /// What the user did, in words, such as "Add class Wheel".
    pub label: String,
    pub steps: Vec<Step>,
}

/// A step that does not apply, such as retracting what is not asserted, does nothing.
/// Journals and links store the variants by position: add new ones at the end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    AddDocument(DocumentId, Document),
    /// Also retracts its triples.
    RemoveDocument(DocumentId),
    Assert(DocumentId, Vec<Triple>),
    Retract(DocumentId, Vec<Triple>),
    SetRole(DocumentId, Role),
    SetPrefix {
        document: DocumentId,
        prefix: String,
        namespace: Option<String>,
    },
    SetSetting {
        key: String,
        value: Option<String>,
    },
    /// Makes a document one whose triples are derived from these bytes.
    SetSource(DocumentId, Option<Source>),
    /// In ascending order, and without overlap.
    EditSource(DocumentId, Vec<Splice>),
}

/// What applying a change did.
#[derive(Clone, Debug, Default)]
pub struct Applied {
    /// The change that takes it back, under the same label. It has no steps if nothing changed.
    pub inverse: Change,
    /// The triples that a document gained or lost. One that no document asserts any more stays in
    /// the store as inferred, for the reasoner to remove with its consequences.
    pub touched: Vec<Triple>,
    /// Whether documents, roles, prefixes or settings changed.
    pub restructured: bool,
}

impl Applied {
    pub(crate) fn touch(&mut self, mut triples: Vec<Triple>) {
        match self.touched.is_empty() {
            true => self.touched = triples,
            false => self.touched.append(&mut triples),
        }
    }
}
