//! The workspace file: a zip of the documents, with a manifest and the history.

mod read;
mod write;

use std::collections::BTreeMap;

use ontomill_protocol::StoredWorkspace;
use ontomill_store::{Role, Store};
use serde::{Deserialize, Serialize};

pub(crate) use self::{
    read::{read, read_documents},
    write::write,
};
use super::{journal, snapshot};
use crate::history::History;

const VERSION: u32 = 1;
const MANIFEST: &str = "ontomill-workspace.json";
const HISTORY: &str = "history.jsonl";
const EXTENSION: &str = ".ontomill.zip";

/// For all members together. A browser's worker has 4 GiB for them and for what is made of them.
const MAX_UNPACKED_BYTES: usize = 1 << 30;
const MAX_MEMBERS: usize = 20_000;

pub(crate) struct Contents {
    pub name: String,
    /// When it was written.
    pub date: Option<String>,
    pub store: Store,
    pub history: History,
    pub notes: Vec<String>,
}

impl Contents {
    pub fn into_stored(self) -> StoredWorkspace {
        let mut documents = snapshot(&self.store, |_| true);
        documents.label = format!("Open the workspace {}", self.name);
        let terms = &self.store.terms;
        let journal = match self.history.is_empty() {
            true => vec![journal::change_entry(
                documents,
                terms,
                self.date.as_deref(),
            )],
            false => journal::entries_with_history(documents, &self.history, terms),
        };
        StoredWorkspace {
            name: self.name,
            journal: journal.into_iter().map(Into::into).collect(),
            notes: self.notes,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    name: String,
    date: Option<String>,
    documents: Vec<Listed>,
    #[serde(default)]
    settings: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    id: u32,
    name: String,
    role: Role,
    /// That of the syntax that the document first came in.
    extension: String,
    /// The member that holds it.
    file: String,
    /// Of that member. It tells whether another program has changed it.
    sha256: String,
    #[serde(default)]
    prefixes: BTreeMap<String, String>,
    /// The member that gives each subject's line in the file that the document first came from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lines: Option<String>,
}

/// One line of the history, which lists the oldest change first.
#[derive(Serialize, Deserialize)]
struct HistoryLine {
    label: String,
    time: Option<String>,
    undone: bool,
    /// In base64: the change that undoes it or, if it is undone, redoes it.
    change: String,
}
