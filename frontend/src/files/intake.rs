//! How bytes reach the workspace: picked, dropped or fetched.

use js_sys::Uint8Array;
use leptos::{ev, html, prelude::*, task::spawn_local};
use ontomill_protocol::{
    DocumentRow, Edit, Failure, Files, InputFile, Request, Response, StoredWorkspace,
};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, Blob, File, FileList, Headers, ReferrerPolicy, RequestCredentials, RequestInit,
};

use super::{EXPRESS, remembered, step};
use crate::{
    browser::{describe, disk::DiskFile},
    library::sheets::{self, SheetArrival},
    models,
    session::{Phase, Session},
    templates::objects,
    widgets::Action,
    words::{self, failure},
};

/// For a file that a dialog previews, of which the page holds a few copies. Others go to the worker unread.
const MAX_MEGABYTES: f64 = 400.0;
const FETCH_MILLISECONDS: u32 = 60_000;
const ACCEPTED: &str = "text/turtle, application/rdf+xml, application/ld+json;q=0.8, */*;q=0.1";

#[component]
pub fn OpenFiles(
    label: &'static str,
    #[prop(optional)] primary: bool,
    /// The import that the one file to pick stands for.
    #[prop(optional)]
    satisfies: Option<String>,
) -> impl IntoView {
    let session = Session::get();
    let input = NodeRef::<html::Input>::new();
    let multiple = satisfies.is_none();
    let on_change = move |_| open_picked(session, input, satisfies.clone());
    let choose = move || {
        if let Some(input) = input.get_untracked() {
            input.click();
        }
    };
    view! {
        <Action primary on_press=choose>{label}</Action>
        <input node_ref=input type="file" multiple=multiple hidden on:change=on_change />
    }
}

/// Takes files that are dropped anywhere in the window.
#[component]
pub fn DropTarget() -> impl IntoView {
    let session = Session::get();
    // Each element that the pointer enters counts, since it reports leaving the last one after that.
    let entered = RwSignal::new(0_u32);
    let has_files = |event: &ev::DragEvent| {
        event
            .data_transfer()
            .is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    // A tab that follows another still takes a workspace file.
    let accepting = move || {
        let shared = &session.status.read().shared;
        *session.phase.read() == Phase::Open && shared.as_ref().is_none_or(|it| it.takes_deliveries)
    };
    window_event_listener(ev::dragenter, move |event| {
        entered.update(|count| *count += u32::from(has_files(&event)));
    });
    window_event_listener(ev::dragleave, move |_| {
        entered.update(|count| *count = count.saturating_sub(1));
    });
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        entered.set(0);
        if !has_files(&event) {
            return;
        }
        event.prevent_default();
        if let Some(data) = event.data_transfer().filter(|_| untrack(accepting)) {
            let (files, disk_file) = (listed(data.files()), DiskFile::dropped(&data));
            spawn_local(async move { open(session, files, None, disk_file.await) });
        } else {
            let message = "Files cannot be added to what this tab shows now.";
            session.notices.fail(failure(
                message,
                "Drop them once your own workspace is open.",
            ));
        }
    });
    view! {
        <Show when=move || entered.get() != 0 && accepting()>
            <div class="drop-overlay">"Drop to open"</div>
        </Show>
        <SheetArrival />
        <models::BomImport />
    }
}

fn listed(list: Option<FileList>) -> Vec<File> {
    list.iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .collect()
}

pub fn open_picked(session: Session, input: NodeRef<html::Input>, satisfies: Option<String>) {
    if let Some(input) = input.get_untracked() {
        open(session, listed(input.files()), satisfies, None);
        // Otherwise picking the same file again, once it is mended, would go unnoticed.
        input.set_value("");
    }
}

/// If the one file is a workspace file, it is saved back to `disk_file`.
pub fn open(
    session: Session,
    files: Vec<File>,
    satisfies: Option<String>,
    disk_file: Option<DiskFile>,
) {
    let named = |file: File| (file.name(), Blob::from(file));
    let files: Vec<_> = files.into_iter().map(named).collect();
    let activity = match files.as_slice() {
        [] => return,
        [(name, _)] => format!("Reading {name}"),
        several => format!("Reading {}", words::count(several.len(), "file")),
    };
    session.run(while_doing(
        session,
        activity,
        load(session, files, satisfies, disk_file),
    ));
}

/// The one request that the page makes to another site, and only at the user's click.
pub async fn fetch_import(session: Session, iri: String) -> Result<(), Failure> {
    while_doing(session, format!("Fetching {iri}"), async move {
        let refused = |reason: String| {
            let next_step = "Download the file yourself and pick it, or waive the import.";
            failure(format!("{iri} could not be fetched: {reason}."), next_step)
        };
        if !iri.starts_with("http://") && !iri.starts_with("https://") {
            return Err(refused("it is not a web address".to_owned()));
        }
        let body = download(&iri).await.map_err(|_| {
            refused("the server did not answer, or does not let other sites read it".to_owned())
        })?;
        let body =
            body.map_err(|status| refused(format!("the server answered with status {status}")))?;
        let path = iri.split(['#', '?']).next().unwrap_or_default();
        load(
            session,
            vec![(words::local_name(path).to_owned(), body)],
            Some(iri.clone()),
            None,
        )
        .await
    })
    .await
}

/// The body, or the status that the server refused with.
async fn download(address: &str) -> Result<Result<Blob, u16>, JsValue> {
    let headers = Headers::new()?;
    headers.set("Accept", ACCEPTED)?;
    let options = RequestInit::new();
    options.set_headers(&headers);
    options.set_credentials(RequestCredentials::Omit);
    options.set_referrer_policy(ReferrerPolicy::NoReferrer);
    options.set_signal(Some(&AbortSignal::timeout_with_u32(FETCH_MILLISECONDS)));
    let response = JsFuture::from(window().fetch_with_str_and_init(address, &options)).await?;
    let response: web_sys::Response = response.unchecked_into();
    if !response.ok() {
        return Ok(Err(response.status()));
    }
    Ok(Ok(JsFuture::from(response.blob()?).await?.unchecked_into()))
}

async fn while_doing<T>(session: Session, activity: String, task: impl Future<Output = T>) -> T {
    session.activity.set(Some(activity));
    let outcome = task.await;
    session.activity.set(None);
    outcome
}

async fn load(
    session: Session,
    blobs: Vec<(String, Blob)>,
    satisfies: Option<String>,
    disk_file: Option<DiskFile>,
) -> Result<(), Failure> {
    session.notices.dismiss_about_files();
    let is_own = !session.is_shared.get_untracked();
    let workspace = untrack(|| session.record().id);
    let is_bom = |path: &str| satisfies.is_none() && models::takes_as_bom(session.router, path);
    // Several STEP files open as deliveries, which can then be chosen as BOMs.
    if let [(path, blob)] = blobs.as_slice()
        && session.editable.get_untracked()
        && untrack(|| is_bom(path))
    {
        return read(path, blob).await.map(models::offer_bom);
    }
    let (mut files, mut contents, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    for (path, blob) in &blobs {
        if session.editable.get_untracked() && satisfies.is_none() && sheets::is_spreadsheet(path) {
            tables.push(read(path, blob).await?);
            continue;
        }
        if is_own
            && satisfies.is_none()
            && let Some((stored, entries)) = as_workspace(session, path, blob).await?
        {
            return match blobs.len() {
                1 => session.open_stored(stored, entries, disk_file).await,
                _ => Err(Failure {
                    file: Some(path.clone()),
                    ..failure(
                        "It is a whole workspace, so nothing was opened.",
                        "Open it alone, and add the other files afterwards.",
                    )
                }),
            };
        }
        contents.push(JsValue::from(blob));
        files.push(InputFile {
            satisfies: satisfies.clone(),
            ..unread(path)
        });
    }
    if tables.len() > 1 {
        let message = "Nothing was opened, because spreadsheets are imported one at a time.";
        return Err(failure(message, "Open the first of them alone."));
    }
    let offer = |table| match objects::template_in_view(session.router) {
        Some(template) => objects::offer(session.router, template, table),
        None => sheets::offer(table),
    };
    if files.is_empty() {
        tables.into_iter().for_each(offer);
        return Ok(());
    }
    // A browser without storage remembers nothing, and opens files all the same.
    if is_own {
        for (offer, bytes) in remembered::offers().await.unwrap_or_default() {
            files.push(offer);
            contents.push(bytes);
        }
    }
    if untrack(|| session.record().id) != workspace {
        let message = "The files were not opened, because this tab has gone to another workspace.";
        return Err(failure(message, "Open them again."));
    }
    session
        .edit_with(Edit::Load(files), Some(&contents))
        .await?;
    tables.into_iter().for_each(offer);
    follow_up(session, blobs).await;
    Ok(())
}

/// With its journal's entries.
async fn as_workspace(
    session: Session,
    path: &str,
    blob: &Blob,
) -> Result<Option<(StoredWorkspace, Vec<JsValue>)>, Failure> {
    let Ok(start) = blob.slice_with_i32_and_i32(0, 2) else {
        return Ok(None);
    };
    if Uint8Array::new(&contents_of(path, &start).await?).to_vec() != b"PK" {
        return Ok(None);
    }
    let request = Request::ReadWorkspaceFile(unread(path));
    match session.ask_with(request, &[blob.into()]).await? {
        (Response::Stored(Some(stored)), entries) => Ok(Some((stored, entries))),
        _ => Ok(None),
    }
}

/// For a file whose contents are attached to the request.
pub fn unread(path: &str) -> InputFile {
    InputFile {
        path: path.to_owned(),
        ..InputFile::default()
    }
}

pub async fn read_file(file: File) -> Result<InputFile, Failure> {
    read(&file.name(), &file).await
}

async fn read(path: &str, blob: &Blob) -> Result<InputFile, Failure> {
    let megabytes = blob.size() / 1e6;
    if megabytes > MAX_MEGABYTES {
        return Err(Failure {
            file: Some(path.to_owned()),
            ..failure(
                format!(
                    "It has {megabytes:.0} MB; a preview takes up to {MAX_MEGABYTES} MB. Nothing was changed."
                ),
                "Split the data, or use the command line.",
            )
        });
    }
    Ok(InputFile {
        bytes: Uint8Array::new(&contents_of(path, blob).await?).to_vec(),
        ..unread(path)
    })
}

async fn contents_of(path: &str, blob: &Blob) -> Result<JsValue, Failure> {
    let buffer = JsFuture::from(blob.array_buffer()).await;
    buffer.map_err(|error| Failure {
        file: Some(path.to_owned()),
        ..failure(
            format!("It could not be read. {}", describe(&error)),
            "If it is a folder, open the files inside it.",
        )
    })
}

/// Remembers the schemas among the files, and says how the STEP files were read.
async fn follow_up(session: Session, files: Vec<(String, Blob)>) {
    // If they have proved too large meanwhile, a notice says so.
    let Ok(Response::Files(Files { mut documents, .. })) = session.ask(Request::Files).await else {
        return;
    };
    // The members of an archive are named after it.
    let file_of = |document: &DocumentRow| {
        let archive = document.name.split('/').next();
        files
            .iter()
            .find(|(name, _)| Some(name.as_str()) == archive)
    };
    documents.retain(|document| !document.built_in && file_of(document).is_some());
    let mut notes = step::notes(&documents);
    let is_own = !session.is_shared.get_untracked();
    let schemas = documents
        .iter()
        .filter(|it| is_own && it.extension == EXPRESS);
    for (name, blob) in schemas.filter_map(file_of) {
        let is_remembered = match contents_of(name, blob).await {
            Ok(bytes) => remembered::remember(name, &bytes).await.is_ok(),
            Err(_) => false,
        };
        if !is_remembered {
            notes.push(format!("This browser could not remember {name} for later."));
        }
    }
    session.notices.tell(notes);
}
