//! Messages that stay under the header until they are dismissed.

use leptos::prelude::*;
use ontomill_protocol::Failure;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    Failure(Failure),
    Notes(Vec<String>),
    /// A view's request was stopped, and waits for the user to run it again.
    Halted,
}

#[derive(Clone, Copy, Default)]
pub struct Notices(RwSignal<Vec<Notice>>);

impl Notices {
    pub fn all(self) -> Vec<Notice> {
        self.0.get()
    }

    pub fn fail(self, failure: Failure) {
        self.add(Notice::Failure(failure));
    }

    pub fn tell(self, notes: Vec<String>) {
        if !notes.is_empty() {
            self.add(Notice::Notes(notes));
        }
    }

    pub fn dismiss(self, notice: &Notice) {
        self.0
            .update(|notices| notices.retain(|other| other != notice));
    }

    /// For a new attempt to open files, which outdates what was said about the last.
    pub fn dismiss_about_files(self) {
        let is_about_file = |it: &Notice| match it {
            Notice::Failure(failure) => failure.file.is_some() || failure.command.is_some(),
            Notice::Notes(_) => true,
            Notice::Halted => false,
        };
        self.0
            .update(|notices| notices.retain(|it| !is_about_file(it)));
    }

    pub fn clear(self) {
        self.0.set(Vec::new());
    }

    pub(super) fn add(self, notice: Notice) {
        self.dismiss(&notice);
        self.0.update(|notices| notices.insert(0, notice));
    }
}
