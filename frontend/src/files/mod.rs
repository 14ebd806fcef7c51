//! The Files screen: the documents, what they import, and the ways in and out.

mod documents;
mod download;
mod imports;
mod intake;
mod pick;
mod remembered;
mod step;
mod workspace_file;

use leptos::prelude::*;
use ontomill_protocol::{DocumentId, Files, Request, Response};

use self::{documents::Documents, imports::Imports, remembered::RememberedSchemas};
pub use self::{
    download::{DownloadButton, download},
    intake::{DropTarget, OpenFiles, open},
    pick::PickFile,
    step::SchemaChecks,
    workspace_file::{WorkspaceFile, WorkspaceFileControls},
};
use crate::{session::live, widgets::Editing};

/// The extensions of the documents that are kept as their text.
const EXPRESS: &str = "exp";
const PART_21: &str = "stp";

/// Empty until the first answer.
pub fn live_files() -> Memo<Files> {
    let files = live!(|| Some(Request::Files), Response::Files(files) => files);
    Memo::new(move |_| files.value.get().unwrap_or_default())
}

/// A document as the key of a drop-down list.
pub fn document_key(document: DocumentId) -> String {
    document.0.to_string()
}

#[component]
pub fn FilesScreen() -> impl IntoView {
    let files = live_files();
    view! {
        <div class="sheet">
            <section>
                <header>
                    <h2>"Documents"</h2>
                    <Editing>
                        <OpenFiles label="Open files" primary=true />
                    </Editing>
                    <DownloadButton files document=None />
                </header>
                <Documents files />
            </section>
            <Imports files />
            <Editing>
                <RememberedSchemas />
            </Editing>
        </div>
    }
}
