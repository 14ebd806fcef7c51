//! A page of results, the way to the others, and all of them as a file.

use leptos::prelude::*;
use ontomill_protocol::{
    Named, QueryingRequest, Request, ResultCell, Results, ResultsFile, Sparql, Value,
};

use crate::{
    files::download,
    session::Session,
    widgets::{Action, Choice, Dialog, EntityLink, Form, ValueText},
};

const FORMATS: [(ResultsFile, &str); 4] = [
    (ResultsFile::Turtle, "Turtle (.ttl)"),
    (ResultsFile::Csv, "CSV (.csv)"),
    (ResultsFile::Tsv, "TSV, with datatypes (.tsv)"),
    (ResultsFile::Json, "SPARQL results in JSON (.json)"),
];

pub fn table(results: Results, with_iris: bool) -> impl IntoView {
    let heading = |column: String| view! { <th scope="col">{column}</th> };
    let cell =
        move |it: Option<ResultCell>| view! { <td>{it.map(|it| content(it, with_iris))}</td> };
    let row = move |cells: Vec<_>| view! { <tr>{cells.into_iter().map(cell).collect_view()}</tr> };
    view! {
        <div class="table-area results" role="group" aria-label="Page of results" tabindex="0">
            <table aria-label="Results">
                <thead><tr>{results.columns.into_iter().map(heading).collect_view()}</tr></thead>
                <tbody>{results.rows.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}

fn content(cell: ResultCell, with_iris: bool) -> AnyView {
    let Value::Entity(Named { id, label }) = cell.value else {
        return view! { <ValueText value=cell.value /> }.into_any();
    };
    let label = if with_iris { id.clone() } else { label };
    match cell.kind {
        Some(kind) => {
            let entity = Named { id, label };
            view! { <EntityLink entity kind /> }.into_any()
        }
        None => view! { <span title=id>{label}</span> }.into_any(),
    }
}

#[component]
pub fn ExportResults(sparql: Memo<Option<Sparql>>, has_triples: bool) -> impl IntoView {
    let session = Session::get();
    let open = RwSignal::new(false);
    let offered = &FORMATS[usize::from(!has_triples)..];
    let chosen = RwSignal::new(offered[0].1.to_owned());
    let action = move || {
        let found = offered.iter().find(|it| it.1 == *chosen.read());
        let wanted = sparql.get().zip(found.map(|it| it.0));
        async move {
            let Some((sparql, format)) = wanted else {
                return Ok(());
            };
            let request = QueryingRequest::Export { sparql, format };
            download(session, Request::Querying(request)).await
        }
    };
    let formats = Signal::derive(move || {
        let option = |it: &(ResultsFile, &str)| (it.1.to_owned(), it.1.to_owned());
        offered.iter().map(option).collect::<Vec<_>>()
    });
    view! {
        <Action on_press=move || open.set(true)>"Export results"</Action>
        <Dialog open title="Export results">
            <Form open submit="Export" action>
                <Choice label="Format" options=formats value=chosen on_choose=move |key| chosen.set(key) />
                <p class="hint">"The file holds every row, with IRIs rather than labels."</p>
            </Form>
        </Dialog>
    }
}
