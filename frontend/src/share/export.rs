//! Findings as a file to keep or to send.

use leptos::prelude::*;
use ontomill_protocol::{Export, ExportFormat, ProblemQuery, Request};

use crate::{
    address::{Filter, Router},
    files::download,
    session::Session,
    widgets::{Action, Choice, Dialog, Form, Tick, options},
};

const FORMATS: [(ExportFormat, &str, &str); 5] = [
    (ExportFormat::Xlsx, "xlsx", "Excel workbook (.xlsx)"),
    (ExportFormat::Csv, "csv", "CSV (.csv)"),
    (ExportFormat::Html, "html", "HTML report (.html)"),
    (ExportFormat::Json, "json", "JSON (.json)"),
    (ExportFormat::Shacl, "shacl", "SHACL report (.ttl)"),
];

#[component]
pub fn ExportFindings() -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <Action on_press=move || open.set(true)>"Export findings"</Action>
        <Dialog open title="Export findings">
            <ExportForm open />
        </Dialog>
    }
}

#[component]
fn ExportForm(open: RwSignal<bool>) -> impl IntoView {
    let session = Session::get();
    let filter = Router::get().current().filter;
    let is_filtered = filter.narrows();
    let only_matching = RwSignal::new(is_filtered);
    let chosen = RwSignal::new(FORMATS[0].1.to_owned());
    let action = move || {
        let found = FORMATS.into_iter().find(|it| it.1 == *chosen.read());
        let (format, ..) = found.unwrap_or(FORMATS[0]);
        let filter = if only_matching.get() {
            filter.clone()
        } else {
            Filter::default()
        };
        let query = ProblemQuery {
            class: filter.class,
            severity: filter.severity,
            text: filter.text,
            ..ProblemQuery::default()
        };
        download(session, Request::Export(Export::Findings(format, query)))
    };
    let formats = options(&FORMATS.map(|(_, key, wording)| (key, wording)));
    let scope = is_filtered.then(|| view! {
        <Tick label="Only those that match the filters" checked=only_matching on_change=move |on| only_matching.set(on) />
    });
    view! {
        <Form open submit="Export" action>
            <Choice label="Format" options=formats value=chosen on_choose=move |key| chosen.set(key) />
            {scope}
            <p class="hint">"Every format also lists the accepted findings, and what was not checked."</p>
        </Form>
    }
}
