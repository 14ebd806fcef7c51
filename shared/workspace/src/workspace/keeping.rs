//! The history, and the workspace as a whole file.

use ontomill_protocol::{Response, StoredWorkspace};

use super::Workspace;
use crate::failure::{Outcome, refusal};
use crate::stored::{self, file, journal};

impl Workspace {
    pub(super) fn go_back(&mut self, changes: usize) -> Outcome<Response> {
        self.require_writable()?;
        let change = self
            .history
            .way_back_to(changes, &self.store)
            .ok_or_else(|| {
                refusal(
                    "The history has no such earlier state.",
                    "Choose one of the changes that it lists.",
                )
            })?;
        let inverse = self.apply(&change);
        self.record(change, inverse);
        Ok(Response::Done)
    }

    pub(super) fn as_file(&self, name: &str, with_history: bool) -> Outcome<Response> {
        let history = with_history.then_some(&self.history);
        file::write(&self.store, history, name, self.now.as_deref())
    }

    pub(super) fn copy(&self) -> StoredWorkspace {
        let mut change = stored::snapshot(&self.store, |_| true);
        change.label = "Copy a shared workspace".to_owned();
        let entry = journal::change_entry(change, &self.store.terms, self.now.as_deref());
        StoredWorkspace {
            journal: vec![entry.into()],
            ..StoredWorkspace::default()
        }
    }
}
