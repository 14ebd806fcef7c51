//! How each STEP file was read: with which schema, and what was left out.

use leptos::prelude::*;
use ontomill_protocol::{DocumentId, DocumentRow, Edit, StepFile};

use super::live_files;
use crate::{
    session::Session,
    widgets::{Editing, Tick},
    words,
};

#[component]
pub fn StepReading(document: DocumentId, step: Memo<StepFile>) -> impl IntoView {
    let session = Session::get();
    let schema = move || {
        let step = step.read();
        match step.schema_document {
            Some(_) => extent(&step),
            None => format!("{} {}", extent(&step), completion(&step.schema)),
        }
    };
    let missing = move || {
        let files = &step.read().missing_files;
        (!files.is_empty())
            .then(|| view! { <div>"Refers to files that are not open: " {files.join(", ")}</div> })
    };
    let geometry = move || {
        let step = step.read();
        let state = if step.with_geometry {
            ""
        } else {
            ", and left out of lists, rules and queries"
        };
        format!(
            "{} of them are geometry{state}.",
            words::number(step.geometry)
        )
    };
    let switch = move |included| session.apply(Edit::SetGeometry { document, included });
    view! {
        <div class="step-reading">
            <div>{schema}</div>
            {missing}
            <Show when=move || step.read().geometry != 0>
                <div>{geometry}</div>
                <Editing>
                    <Tick
                        label="Include geometry"
                        checked=Signal::derive(move || step.read().with_geometry)
                        on_change=switch
                    />
                </Editing>
            </Show>
        </div>
    }
}

/// For the Rules screen, since each counts among the checks that were run.
#[component]
pub fn SchemaChecks() -> impl IntoView {
    let files = live_files();
    let line = |document: &DocumentRow| {
        let extent = extent(document.step.as_ref()?);
        Some(view! { <p><strong>{document.name.clone()}</strong> ": " {extent}</p> })
    };
    move || {
        let lines = Vec::from_iter(files.read().documents.iter().filter_map(line));
        (!lines.is_empty()).then(|| view! {
            <section aria-label="Schema checks">
                <header><h3>"Schema checks"</h3><span class="aside">"one for each STEP file"</span></header>
                {lines}
            </section>
        }.into_any())
    }
}

fn extent(step: &StepFile) -> String {
    let instances = words::count(step.instances, "instance");
    match &step.schema_document {
        Some(file) => format!("{instances}, checked against {} of {file}.", step.schema),
        None => format!("{instances}, checked in part."),
    }
}

fn completion(schema: &str) -> String {
    format!("Open the EXPRESS schema {schema} to complete the check.")
}

/// What to say of files that were just opened. A sentence comes once, however many it is true of.
pub fn notes(opened: &[DocumentRow]) -> Vec<String> {
    let steps = || opened.iter().filter_map(|it| it.step.as_ref());
    let partial = steps().filter(|step| step.schema_document.is_none());
    let mut notes: Vec<_> = partial.map(|step| completion(&step.schema)).collect();
    notes.sort();
    notes.dedup();
    let left_out = steps().filter(|step| !step.with_geometry);
    match left_out.map(|step| step.geometry).sum() {
        0 => {}
        geometry => notes.push(format!(
            "{} of geometry: checked, but left out of lists, rules and queries. Files has a switch for that.",
            words::count(geometry, "instance")
        )),
    }
    notes
}
