//! Templates in a library, and what they yield.

mod constraints;
mod families;
mod keeping;
mod renewing;
mod sets;

use ontomill_protocol::*;

use crate::session::*;

const BIKE: &str = "http://example.org/bike-library#";
const CARS: &str = "http://example.org/car-family#";

pub fn edit(edit: TemplatesEdit) -> Edit {
    Edit::Templates(edit)
}

pub fn with_set(set: TemplateSet) -> Session {
    Session::after(Request::Edit(edit(TemplatesEdit::OpenSet(set))))
}

fn answer(session: &mut Session, request: TemplatesRequest) -> TemplatesResponse {
    ask!(session, Request::Templates(request), Response::Templates(it) => it)
}

pub fn list(session: &mut Session) -> TemplateList {
    ask!(session, Request::Templates(TemplatesRequest::List), Response::Templates(TemplatesResponse::List(it)) => it)
}

fn stored(session: &mut Session, name: &str) -> StoredTemplate {
    match answer(session, TemplatesRequest::Stored { id: name.into() }) {
        TemplatesResponse::Stored(stored) => *stored,
        other => panic!("{other:?}"),
    }
}

fn drawn(session: &mut Session, name: &str) -> DrawnTemplate {
    let request = TemplatesRequest::Draw {
        id: Some(name.into()),
        template: Box::new(stored(session, name).template),
        edit: None,
    };
    match answer(session, request) {
        TemplatesResponse::Drawn(drawn) => *drawn,
        other => panic!("{other:?}"),
    }
}

fn faults(session: &mut Session, name: &str) -> Vec<String> {
    let faults = drawn(session, name).faults.into_iter();
    faults.map(|it| it.message).collect()
}

fn object(name: &str, schema: &str, path: &str) -> Template {
    Template {
        name: name.into(),
        schema: schema.into(),
        path: path.into(),
        is_business_object: true,
        ..Template::default()
    }
}

fn input(name: &str, kind: InputKind) -> TemplateInput {
    TemplateInput {
        name: name.into(),
        kind,
        ..TemplateInput::default()
    }
}

fn add(template: Template) -> Edit {
    let (library, template) = (None, Box::new(template));
    edit(TemplatesEdit::Add { library, template })
}

fn remove(name: &str) -> Edit {
    edit(TemplatesEdit::Remove { id: name.into() })
}

fn change(session: &mut Session, name: &str, how: impl FnOnce(&mut Template)) {
    let (id, mut template) = (name.into(), Box::new(stored(session, name).template));
    how(&mut template);
    session.edit(edit(TemplatesEdit::Save { id, template }));
}

fn members(session: &mut Session, name: &str) -> Vec<String> {
    let class = stored(session, name).class.unwrap();
    session.members(&class.id)
}

/// Each as its focus and its message, sorted.
fn findings(session: &mut Session) -> Vec<String> {
    let line = |it: Problem| format!("{}: {}", it.focus.unwrap_or_default().label, it.message);
    let mut lines = Vec::from_iter(session.problems().into_iter().map(line));
    lines.sort();
    lines
}

fn flagged(session: &mut Session) -> Vec<String> {
    let mut labels = session.flagged();
    labels.sort();
    labels
}

fn gaps(session: &mut Session) -> Vec<String> {
    let unchecked = session.checks().1.into_iter();
    unchecked.map(|it| it.message).collect()
}

fn load(session: &mut Session, file: InputFile) {
    session.edit(Edit::Load(vec![file]));
}

fn close(session: &mut Session, name: &str) {
    let id = session.document(name).id;
    session.edit(Edit::RemoveDocument(id));
}

fn part21(schema: &str, data: &str) -> InputFile {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
        FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    );
    file("delivery.stp", text)
}

/// The rows of a query, without the heading and without namespaces.
fn rows(session: &mut Session, query: &str) -> Vec<String> {
    let table = session
        .workspace
        .query(query, ontomill_workspace::ResultFormat::Csv)
        .unwrap();
    let local = |cell: &str| cell.rsplit('#').next().unwrap().to_owned();
    let row = |line: &str| Vec::from_iter(line.split(',').map(local)).join(" ");
    let mut rows = Vec::from_iter(table.lines().skip(1).map(row));
    rows.sort();
    rows
}
