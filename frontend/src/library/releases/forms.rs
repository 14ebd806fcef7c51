//! The dialogs that make a release, and that download one or the library as plain OWL or SHACL.

use leptos::{prelude::*, task::spawn_local};
use ontomill_protocol::{
    DocumentId, Edit, ReleaseEdit, ReleaseProposal, ReleaseRequest, ReleaseResponse, Request,
    Response,
};

use super::remarks;
use crate::{
    browser,
    library::Target,
    session::{Session, live},
    widgets::{Action, Choice, Dialog, Form, Glyph, TextField, Tick},
    words,
};

#[component]
pub fn NewRelease(document: DocumentId) -> impl IntoView {
    let session = Session::get();
    let open = RwSignal::new(false);
    let proposal = RwSignal::new(None);
    // The form opens filled in, so that no answer overwrites what is being typed.
    let begin = move || {
        spawn_local(async move {
            match session
                .ask(Request::Release(ReleaseRequest::Proposal(document)))
                .await
            {
                Ok(Response::Release(ReleaseResponse::Proposal(it))) => {
                    proposal.try_set(Some(it));
                    open.try_set(true);
                }
                Ok(_) => {}
                Err(failure) => session.notices.fail(failure),
            }
        });
    };
    view! {
        <Action primary=true glyph=Glyph::ADD on_press=begin>"New release"</Action>
        <Dialog open title="New release" wide=true>
            {proposal.get_untracked().map(|proposal| view! { <ReleaseForm open document proposal /> })}
        </Dialog>
    }
}

#[component]
fn ReleaseForm(
    open: RwSignal<bool>,
    document: DocumentId,
    proposal: ReleaseProposal,
) -> impl IntoView {
    let session = Session::get();
    let version = RwSignal::new(proposal.version.clone());
    let notes = RwSignal::new(proposal.notes.clone());
    let version_iri = RwSignal::new(String::new());
    let usual_iri = Signal::derive(move || proposal.iri_for(&version.read()));
    let errors = session.part(|status| status.problems.errors);
    let warning = move || {
        let errors = words::count(Some(errors.get()).filter(|it| *it > 0)?, "error");
        Some(
            view! { <p class="hint">{format!("Review lists {errors} in this workspace. You can release all the same.")}</p> },
        )
    };
    let action = move || {
        let edit = Edit::Release(ReleaseEdit::Make {
            document,
            version: version.get(),
            version_iri: version_iri.get(),
            notes: notes.get(),
        });
        async move { session.edit(edit).await.map(drop) }
    };
    view! {
        <Form open submit="Release" action>
            <TextField label="Version" value=version />
            <TextField label="Version IRI" value=version_iri placeholder=usual_iri hint="Leave it empty for the one shown." />
            <TextField label="Release notes" value=notes multiline=true hint="They go into the library's header, and travel with it." />
            {warning}
        </Form>
    }
}

#[component]
pub fn DownloadRelease(release: u32, title: String) -> impl IntoView {
    let open = RwSignal::new(false);
    let request = Callback::new(move |extension| ReleaseRequest::Download { release, extension });
    view! {
        <Action on_press=move || open.set(true)>"Download"</Action>
        <Dialog open title>
            <FileForm open request>
                <p class="hint">"The library as it was when it was released."</p>
            </FileForm>
        </Dialog>
    }
}

#[component]
pub fn ExportPlainOwl(document: DocumentId) -> impl IntoView {
    let (open, with_data) = (RwSignal::new(false), RwSignal::new(false));
    let request = Callback::new(move |extension| ReleaseRequest::PlainOwl {
        library: Some(document),
        with_data: with_data.get(),
        extension,
    });
    view! {
        <Action on_press=move || open.set(true)>"Export for other OWL tools"</Action>
        <Dialog open title="Export for other OWL tools">
            <FileForm open request>
                <p>
                    "One file with the library, what it imports, and its classification axioms. "
                    "From these, a reasoner in Protégé gives each classified thing its library class."
                </p>
                <Tick label="Include the data and all other documents" checked=with_data on_change=move |on| with_data.set(on) />
            </FileForm>
        </Dialog>
    }
}

#[component]
pub fn ExportShapes(document: DocumentId) -> impl IntoView {
    let open = RwSignal::new(false);
    let request = Callback::new(move |extension| ReleaseRequest::Shapes {
        library: Some(document),
        extension,
    });
    view! {
        <Action on_press=move || open.set(true)>"Export as SHACL"</Action>
        <Dialog open title="Export as SHACL" wide=true>
            <FileForm open request>
                <p>
                    "One file with the SPIN rules and constraints as SHACL shapes, for other validators. "
                    "Whatever is left out, or may give other results, is listed here and in the file."
                </p>
            </FileForm>
        </Dialog>
    }
}

/// Asks for a syntax, and says what the file will lack before it is saved.
#[component]
fn FileForm(
    open: RwSignal<bool>,
    request: Callback<String, ReleaseRequest>,
    children: Children,
) -> impl IntoView {
    let (session, files) = (Session::get(), Target::get().files);
    let extension = RwSignal::new("ttl".to_owned());
    let syntaxes = Signal::derive(move || {
        let syntaxes = files.read().syntaxes.clone().into_iter();
        let options = syntaxes.map(|it| {
            (
                it.extension.clone(),
                format!("{} (.{})", it.name, it.extension),
            )
        });
        options.collect::<Vec<_>>()
    });
    let wanted = move || Some(Request::Release(request.try_run(extension.try_get()?)?));
    let preview = live!(wanted, Response::File { notes, .. } => notes);
    let action = move || {
        let (request, is_told) = (
            Request::Release(request.run(extension.get())),
            !preview.pending.get(),
        );
        async move {
            if let Response::File {
                name,
                media_type,
                bytes,
                notes,
            } = session.ask(request).await?
            {
                browser::save_file(&name, &media_type, &bytes)?;
                if !is_told {
                    session.notices.tell(notes);
                }
            }
            Ok(())
        }
    };
    view! {
        <Form open submit="Download" action>
            {children()}
            <Choice label="Format" options=syntaxes value=extension on_choose=move |key| extension.set(key) />
            {move || preview.value.get().map(remarks)}
        </Form>
    }
}
