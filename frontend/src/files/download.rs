use leptos::{html, prelude::*};
use ontomill_protocol::{
    DocumentRow, Download, Failure, Files, Mapping, Request, Response, SyntaxChoice,
};
use send_wrapper::SendWrapper;
use wasm_bindgen::JsValue;

use super::{EXPRESS, PART_21};
use crate::{
    browser,
    session::Session,
    widgets::{Action, Choice, Dialog, Form, Tick, options},
};

const XMI: &str = "xmi";
const CLASSIC: &str = "classic";
const MAPPINGS: &[(&str, &str)] = &[
    ("working", "Working: as rules and queries see it"),
    (CLASSIC, "Classic: as NIST's STP2OWL writes it"),
];

/// The syntax of a document that did not come as RDF.
fn own_syntax(document: &DocumentRow) -> Option<SyntaxChoice> {
    let is_ifc = document
        .step
        .as_ref()
        .is_some_and(|it| it.schema.starts_with("IFC"));
    let (name, extension) = match document.extension.as_str() {
        EXPRESS => ("EXPRESS", EXPRESS),
        PART_21 if is_ifc => ("IFC", "ifc"),
        PART_21 => ("STEP", PART_21),
        _ => return None,
    };
    Some(SyntaxChoice {
        name: name.to_owned(),
        extension: extension.to_owned(),
    })
}

#[derive(Clone)]
struct MadeFile {
    name: String,
    media_type: String,
    parts: SendWrapper<Vec<JsValue>>,
    /// For a conversion, what the file lacks.
    notes: Vec<String>,
}

impl MadeFile {
    async fn ask(session: Session, request: Request) -> Result<Option<Self>, Failure> {
        let (response, parts) = session.ask_with(request, &[]).await?;
        let Response::File {
            name,
            media_type,
            notes,
            ..
        } = response
        else {
            return Ok(None);
        };
        let parts = SendWrapper::new(parts);
        Ok(Some(Self {
            name,
            media_type,
            parts,
            notes,
        }))
    }

    fn save(&self) -> Result<(), Failure> {
        browser::save_parts(&self.name, &self.media_type, &self.parts)
    }
}

/// Gives the browser the file that the worker answers with, and tells the notes that came with it.
pub async fn download(session: Session, request: Request) -> Result<(), Failure> {
    if let Some(file) = MadeFile::ask(session, request).await? {
        file.save()?;
        session.notices.tell(file.notes);
    }
    Ok(())
}

/// Without a document, it merges all of the user's into one file.
#[component]
pub fn DownloadButton(files: Memo<Files>, document: Option<Memo<DocumentRow>>) -> impl IntoView {
    let open = RwSignal::new(false);
    let title = Signal::derive(move || match document {
        Some(document) => format!("Download {}", document.read().name),
        None => "Download all documents as one file".to_owned(),
    });
    view! {
        <Action on_press=move || open.set(true)>
            {if document.is_some() { "Download" } else { "Download all" }}
        </Action>
        <Dialog open title>
            <DownloadForm open files document=document.map(|document| document.get_untracked()) />
        </Dialog>
    }
}

#[component]
fn DownloadForm(
    open: RwSignal<bool>,
    files: Memo<Files>,
    document: Option<DocumentRow>,
) -> impl IntoView {
    let session = Session::get();
    let own = document.as_ref().and_then(own_syntax);
    let uml = own
        .iter()
        .filter(|it| it.extension == EXPRESS)
        .map(|_| SyntaxChoice {
            name: "UML class model".to_owned(),
            extension: XMI.to_owned(),
        });
    let own = Vec::from_iter(own.clone().into_iter().chain(uml));
    let documents = document
        .clone()
        .map_or_else(|| files.get_untracked().documents, |it| vec![it]);
    let is_mapped = documents.iter().any(|it| own_syntax(it).is_some());
    let (document, own_extension) = document.map(|it| (it.id, it.extension)).unzip();
    let syntaxes = Memo::new(move |_| {
        let syntaxes = own.clone().into_iter().chain(files.read().syntaxes.clone());
        let wording = |name, extension| format!("{name} (.{extension})");
        syntaxes
            .map(|it| (it.extension.clone(), wording(it.name, it.extension)))
            .collect::<Vec<_>>()
    });
    let chosen = RwSignal::new(own_extension.unwrap_or_default());
    let extension = Memo::new(move |_| {
        let syntaxes = syntaxes.read();
        let syntax = syntaxes
            .iter()
            .find(|it| it.0 == *chosen.read())
            .or(syntaxes.first());
        syntax.map(|it| it.0.clone()).unwrap_or_default()
    });
    let with_inferred = RwSignal::new(false);
    let is_rdf = move || {
        files
            .read()
            .syntaxes
            .iter()
            .any(|it| it.extension == *extension.read())
    };
    let is_part21 = move || !is_rdf() && !matches!(extension.get().as_str(), EXPRESS | XMI);
    let mapping = RwSignal::new(MAPPINGS[0].0.to_owned());
    let lossy = RwSignal::new(None::<MadeFile>);
    // A form closes once its action is done, but the dialog must stay to tell of any losses.
    let choosing = RwSignal::new(true);
    Effect::new(move || {
        if !choosing.get() && lossy.read().is_none() {
            open.set(false);
        }
    });
    let action = move || {
        let wanted = Download {
            document,
            extension: extension.get(),
            with_inferred: with_inferred.get(),
            mapping: match mapping.read().as_str() {
                CLASSIC => Mapping::Classic,
                _ => Mapping::Working,
            },
        };
        let (request, is_converted) = (
            Request::Download(wanted),
            is_rdf() || *extension.read() == XMI,
        );
        async move {
            if !is_converted {
                return download(session, request).await;
            }
            if let Some(file) = MadeFile::ask(session, request).await? {
                if file.notes.is_empty() {
                    return file.save();
                }
                lossy.try_set(Some(file));
            }
            Ok(())
        }
    };
    let choose_again = move || {
        choosing.set(true);
        lossy.set(None);
    };
    let choices = move || {
        view! {
            <Form open=choosing submit="Download" action>
                <Choice label="Format" options=syntaxes value=extension on_choose=move |key| chosen.set(key) />
                <Show when=move || is_mapped && is_rdf()>
                    <Choice label="Mapping" options=options(MAPPINGS) value=mapping on_choose=move |key| mapping.set(key) />
                </Show>
                <Show when=is_part21>
                    <p class="hint">"The file as it came, with the values and classes that you gave its instances."</p>
                </Show>
                <Tick label="Include what is inferred" checked=with_inferred on_change=move |on| with_inferred.set(on) />
            </Form>
        }
    };
    move || match lossy.get() {
        Some(file) => view! { <Losses open file choose_again /> }.into_any(),
        None => untrack(choices).into_any(),
    }
}

#[component]
fn Losses(
    open: RwSignal<bool>,
    file: MadeFile,
    choose_again: impl Fn() + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let (name, losses) = (&file.name, file.notes.clone());
    let lead = format!("{name} would not hold everything. Your workspace keeps all of it.");
    let action = move || std::future::ready(file.save());
    let warning = NodeRef::<html::Div>::new();
    Effect::new(move || {
        if let Some(warning) = warning.get() {
            let _ = warning.focus();
        }
    });
    view! {
        <Form open submit="Download anyway" action>
            <div node_ref=warning class="losses warning" role="alert" tabindex="0">
                <strong>{lead}</strong>
                <ul>{losses.into_iter().map(|loss| view! { <li>{loss}</li> }).collect_view()}</ul>
            </div>
            <div><Action on_press=choose_again>"Choose another format"</Action></div>
        </Form>
    }
}
