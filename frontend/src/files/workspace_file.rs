//! The workspace as one file: opening it, downloading it, and saving back to it.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::{Failure, Request, Response};
use wasm_bindgen::JsValue;

use super::{download::download, intake};
use crate::{
    browser::{
        describe,
        disk::{self, DiskFile},
    },
    session::{Record, Session},
    widgets::{Action, Dialog, Form},
    words::failure,
};

#[derive(Clone, Copy)]
pub struct WorkspaceFile {
    session: Session,
    /// Whether the user is being asked about a file that changed on disk.
    asking: RwSignal<bool>,
    is_saving: StoredValue<bool>,
    input: NodeRef<html::Input>,
}

impl WorkspaceFile {
    pub fn provide(session: Session) {
        provide_context(Self {
            session,
            asking: RwSignal::new(false),
            is_saving: StoredValue::new(false),
            input: NodeRef::new(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn open(self) {
        if disk::is_available() {
            self.session.run(async move {
                let picked = DiskFile::pick_to_open().await.map_err(|error| {
                    let message = format!("The file was not opened. {}", describe(&error));
                    failure(message, "Drop it on this page instead.")
                })?;
                if let Some((disk_file, file)) = picked {
                    intake::open(self.session, vec![file], None, Some(disk_file));
                }
                Ok(())
            });
        } else if let Some(input) = self.input.get_untracked() {
            input.click();
        }
    }

    pub fn download(self) {
        self.session.run(async move {
            let (request, record) = self.request();
            download(self.session, request).await?;
            self.session.note_filed(&record);
            Ok(())
        });
    }

    /// Writes to the workspace's file, which is asked for once. Other browsers download instead.
    pub fn save(self) {
        if disk::is_available() && self.session.editable.get_untracked() {
            self.save_to(untrack(|| self.session.disk_file()));
        } else {
            self.download();
        }
    }

    pub fn save_as(self) {
        self.save_to(None);
    }

    fn save_to(self, known: Option<DiskFile>) {
        // A second write would take the first for someone else's.
        if self.is_saving.get_value() {
            return;
        }
        self.is_saving.set_value(true);
        self.session.run(async move {
            let outcome = match known {
                Some(file) => self.write(file, false).await,
                None => self.pick_and_write().await,
            };
            self.is_saving.set_value(false);
            outcome
        });
    }

    async fn pick_and_write(self) -> Result<(), Failure> {
        let name = untrack(|| self.session.name()).replace(['/', '\\', ':'], "-");
        let picked = DiskFile::pick_to_save(&format!("{name}.ontomill.zip")).await;
        match picked.map_err(not_saved)? {
            Some(file) => self.write(file, true).await,
            None => Ok(()),
        }
    }

    async fn write(self, file: DiskFile, may_overwrite: bool) -> Result<(), Failure> {
        if !file.may_write().await.map_err(not_saved)? {
            return Err(not_saved(
                "The browser was not allowed to write to it.".into(),
            ));
        }
        let (request, record) = self.request();
        let (Response::File { notes, .. }, parts) = self.session.ask_with(request, &[]).await?
        else {
            return Ok(());
        };
        if !may_overwrite && file.has_changed().await.map_err(not_saved)? {
            self.asking.set(true);
            return Ok(());
        }
        let written = file.write(&parts).await.map_err(not_saved)?;
        self.session.set_disk_file(record.id, written).await;
        self.session.note_filed(&record);
        self.session.notices.tell(notes);
        Ok(())
    }

    /// The request for the file, and the record of what will certainly be in it.
    fn request(self) -> (Request, Record) {
        let record = untrack(|| self.session.record());
        let request = Request::WorkspaceFile {
            name: record.title(),
            with_history: true,
        };
        (request, record)
    }
}

fn not_saved(error: JsValue) -> Failure {
    failure(
        format!("The workspace file was not saved. {}", describe(&error)),
        "Choose “Save as” or “Download workspace file” in the workspace's menu.",
    )
}

/// What [`WorkspaceFile`] needs in the page: the shortcut, the question and a file input.
#[component]
pub fn WorkspaceFileControls(in_use: Memo<bool>) -> impl IntoView {
    let file = WorkspaceFile::get();
    let (session, open, input) = (file.session, file.asking, file.input);
    window_event_listener(ev::keydown, move |event| {
        let command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        let applies = in_use.get_untracked() && !session.is_shared.get_untracked();
        if command && applies && event.key().eq_ignore_ascii_case("s") {
            event.prevent_default();
            file.save();
        }
    });
    let name = move || session.disk_file().map(|file| file.name());
    let overwrite = move || async move {
        match untrack(|| session.disk_file()) {
            Some(changed) => file.write(changed, true).await,
            None => Ok(()),
        }
    };
    let save_elsewhere = move || {
        open.set(false);
        file.save_as();
    };
    view! {
        <Show when=|| !disk::is_available()>
            <input node_ref=input type="file" accept=".zip" hidden on:change=move |_| intake::open_picked(session, input, None) />
        </Show>
        <Dialog open title="The file has changed on disk">
            <Form open submit="Overwrite" action=overwrite>
                <p>
                    <strong>{name}</strong>
                    " was changed elsewhere since this workspace last read or wrote it. "
                    "Overwriting it discards those changes."
                </p>
                <div><Action on_press=save_elsewhere>"Save as another file…"</Action></div>
            </Form>
        </Dialog>
    }
}
