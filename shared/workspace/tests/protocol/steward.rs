//! Policies, lints, dynamic properties and the grid.

mod dynamic;
mod grid;
mod lints;
mod policies;

use ontomill_protocol::*;

use crate::session::{Session, ask};

/// The header of a library on the built-in proxy, for [`crate::session::turtle`].
const HEADER: &str = "<urn:test> a owl:Ontology ; owl:imports <http://www.nist.gov/OntoSTEP/manufacturedpart/proxy> . ";

fn answer(session: &mut Session, request: StewardRequest) -> StewardResponse {
    ask!(session, Request::Steward(request), Response::Steward(answer) => answer)
}

/// A document's statements, as sorted lines of N-Triples.
fn statements(session: &mut Session, name: &str) -> Vec<String> {
    let mut lines = Vec::from_iter(session.download(name, "nt").lines().map(str::to_owned));
    lines.sort();
    lines
}

fn grid_query(document: DocumentId) -> GridQuery {
    GridQuery {
        document,
        text: String::new(),
        language: String::new(),
        added: Vec::new(),
        order: None,
    }
}

fn grid(session: &mut Session, query: GridQuery) -> GridPage {
    let window = crate::session::ALL;
    match answer(session, StewardRequest::Grid { query, window }) {
        StewardResponse::Grid(grid) => grid,
        other => panic!("{other:?}"),
    }
}

/// Each row as its cells, with `;` between them.
fn rows(session: &mut Session, query: GridQuery) -> Vec<String> {
    let rows = grid(session, query).page.rows.into_iter();
    rows.map(|row| row.cells.join(";")).collect()
}

pub fn lints(session: &mut Session, document: DocumentId, kind: Option<LintKind>) -> Vec<Lint> {
    let window = crate::session::ALL;
    match answer(
        session,
        StewardRequest::Lints {
            document,
            kind,
            window,
        },
    ) {
        StewardResponse::Lints(page) => page.rows,
        other => panic!("{other:?}"),
    }
}

fn corpus(name: &str) -> InputFile {
    let folder = std::env::var("ONTOMILL_CORPUS").expect("ONTOMILL_CORPUS is set");
    crate::session::file(name, std::fs::read(format!("{folder}/rdl/{name}")).unwrap())
}
