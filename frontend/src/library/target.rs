//! The document that edits go to.

use leptos::prelude::*;
use ontomill_protocol::{DocumentId, DocumentRow, Files, ImportState, Role};

use crate::{
    address::Router,
    files::{document_key, live_files},
    widgets::{Choice, Editing},
};

#[derive(Clone, Copy)]
pub struct Target {
    pub files: Memo<Files>,
    /// `None` until the documents are known, and if all of them are locked.
    pub id: Memo<Option<DocumentId>>,
}

impl Target {
    pub fn provide() -> Self {
        let files = live_files();
        let chosen = Router::get().part(|address| address.document);
        let id = Memo::new(move |_| {
            let files = files.read();
            let chosen = editable(&files).find(|it| Some(it.id) == chosen.get());
            chosen.or_else(|| topmost(&files)).map(|it| it.id)
        });
        let target = Self { files, id };
        provide_context(target);
        target
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn name(self) -> Option<String> {
        let files = self.files.read();
        let found = files
            .documents
            .iter()
            .find(|it| Some(it.id) == self.id.get());
        found.map(|it| it.name.clone())
    }
}

fn editable(files: &Files) -> impl Iterator<Item = &DocumentRow> {
    let all = files.documents.iter();
    all.filter(|it| !it.locked && it.step.is_none())
}

/// The last library, or else other ontology, that no other builds on.
fn topmost(files: &Files) -> Option<&DocumentRow> {
    let ontologies = || editable(files).filter(|it| it.role != Role::Data);
    let is_imported = |document: &DocumentRow| {
        let mut imports = ontologies().flat_map(|it| &it.imports);
        imports.any(|import| match &import.state {
            ImportState::Loaded(name) | ImportState::Substituted(name) => *name == document.name,
            _ => false,
        })
    };
    editable(files).max_by_key(|it| {
        (
            it.role != Role::Data,
            !is_imported(it),
            it.role == Role::Library,
        )
    })
}

#[component]
pub fn TargetChoice() -> impl IntoView {
    let (router, target) = (Router::get(), Target::get());
    let options = Signal::derive(move || {
        let option = |it: &DocumentRow| (document_key(it.id), it.name.clone());
        editable(&target.files.read()).map(option).collect()
    });
    let value = Signal::derive(move || target.id.get().map(document_key).unwrap_or_default());
    let choose =
        move |key: String| router.amend(|to| to.document = key.parse().ok().map(DocumentId));
    view! {
        <Editing>
            <div class="target" hidden=move || target.id.read().is_none()>
                <Choice label="Edits go to" options value on_choose=choose />
            </div>
        </Editing>
    }
}
