//! `fill` and `objects`: a template's objects, from rows and back to them.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ontomill_protocol::{
    self as protocol, DocumentId, Download, Edit, Failure, Mapping, ObjectRow, ObjectsEdit,
    ObjectsRequest, ObjectsResponse, Request, Response, Role, Rows, RowsPreview, Severity,
    TemplateSet, TemplatesEdit, TemplatesRequest, TemplatesResponse, Window,
};
use ontomill_tables::{Cell, CellKind, Output, column_letters, write_csv};
use ontomill_workspace::{Inference, Workspace};
use serde_json::json;

use crate::arguments::{Destination, Geometry, Inputs, any_destination};
use crate::input::Source;
use crate::session::{Session, unexpected};
use crate::{Outcome, input, output, sheets};

const ALL: Window = Window {
    offset: 0,
    limit: usize::MAX,
};

#[derive(Args)]
pub struct Fill {
    /// The name or IRI of a template in the files, or the name of one that is shipped
    template: String,
    /// The rows: CSV or XLSX, with a column for each input
    #[arg(value_name = "SHEET")]
    table: PathBuf,
    /// The schema, libraries, and a delivery to add to
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write: .stp, .step, .p21 or .ifc, or RDF such as .ttl
    #[arg(short, long, value_name = "OUT", value_parser = any_destination)]
    output: Destination,
    /// The delivery to add to, where several could take the objects
    #[arg(long, value_name = "FILE")]
    into: Option<PathBuf>,
    /// The sheet of the workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// An input's column, by its heading or its letter; may be repeated
    #[arg(long = "column", value_name = "INPUT=COLUMN", value_parser = column)]
    columns: Vec<(String, String)>,
    /// Write the good rows even if others are bad
    #[arg(long)]
    skip_bad_rows: bool,
}

#[derive(Args)]
pub struct Objects {
    /// The name or IRI of a template in the files, or the name of one that is shipped
    template: String,
    #[command(flatten)]
    inputs: Inputs,
    /// The form of the list
    #[arg(long, default_value = "csv")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Csv,
    Json,
}

fn column(text: &str) -> Result<(String, String), &'static str> {
    let (input, column) = text
        .split_once('=')
        .ok_or("write it as INPUT=COLUMN, such as id=B")?;
    Ok((input.trim().to_owned(), column.trim().to_owned()))
}

pub fn fill(mut wanted: Fill) -> Result<Outcome, Failure> {
    let file = Source::read(&wanted.table, None)?.file;
    wanted.files.extend(wanted.into.clone());
    let inputs = Inputs {
        files: std::mem::take(&mut wanted.files),
        proxies: Vec::new(),
        // What is left out could not be reused.
        geometry: Geometry::Always,
    };
    let workspace = Workspace::new(Inference::None).only_classifying(false);
    let mut session = open(workspace, &inputs, &wanted.template)?;
    session.workspace.settle();
    let target = target(&mut session, &wanted)?;
    let mut rows = Box::new(Rows {
        template: wanted.template.clone(),
        destination: target.map_or(
            protocol::Destination::NewFile,
            protocol::Destination::Document,
        ),
        file,
        sheet: wanted.sheet,
        columns: None,
    });
    let mut shown = preview(&mut session, &rows)?;
    if !wanted.columns.is_empty() {
        rows.columns = Some(chosen_columns(&shown, wanted.columns)?);
        shown = preview(&mut session, &rows)?;
    }
    let name = rows.file.path.clone();
    tell(&name, &shown);
    let (good, bad) = (shown.good_rows, shown.bad_rows);
    if bad > 0 && (good == 0 || !wanted.skip_bad_rows) {
        let message = format!(
            "Nothing is written, since {bad} of {} rows cannot be used.",
            good + bad
        );
        let next_step = match good {
            0 => "Correct them. `--column INPUT=COLUMN` chooses a column.",
            _ => "Correct them, or add --skip-bad-rows.",
        };
        return Err(input::refusal(&wanted.table, &message, next_step));
    }
    let skips_bad_rows = true;
    session.ask(Request::Edit(Edit::Objects(ObjectsEdit::FillRows {
        rows,
        skips_bad_rows,
    })))?;
    let document = match target {
        Some(id) => Some(id),
        None => targets(&mut session, &wanted.template)?
            .first()
            .map(|it| it.0),
    };
    let download = Download {
        document: Some(document.ok_or_else(unexpected)?),
        extension: wanted.output.extension,
        with_inferred: false,
        mapping: Mapping::Working,
    };
    sheets::save(
        &mut session,
        Request::Download(download),
        &wanted.output.path,
    )?;
    let summary = format!(
        "{good} rows gave {} instances; {bad} rows were skipped.",
        shown.made
    );
    output::tell_at(Some(&name), [None; 2], "note", &summary);
    Ok(if bad > 0 {
        Outcome::Findings
    } else {
        Outcome::Clean
    })
}

/// Opens the files and, unless they have the template, the shipped set that does.
fn open(workspace: Workspace, inputs: &Inputs, template: &str) -> Result<Session, Failure> {
    use TemplateSet::*;
    let mut session = Session::of_in(workspace, inputs)?;
    let mut known = names(&mut session.workspace)?;
    let is_it = |it: &(String, String)| it.0 == template || it.1.eq_ignore_ascii_case(template);
    if known.iter().any(is_it) {
        return Ok(session);
    }
    for set in [Embryo, Ap239, Shipment, Bike, CarFamily] {
        let opening = || Request::Edit(Edit::Templates(TemplatesEdit::OpenSet(set)));
        let mut scratch = Workspace::new(Inference::None).without_journal();
        scratch.handle(opening()).result?;
        known.extend(names(&mut scratch)?);
        if known.iter().any(is_it) {
            let own = session.documents()?;
            session.ask(opening())?;
            // The set's example data is not the user's.
            for document in session.documents()? {
                if document.role == Role::Data && !own.iter().any(|it| it.id == document.id) {
                    session.ask(Request::Edit(Edit::RemoveDocument(document.id)))?;
                }
            }
            return Ok(session);
        }
    }
    let mut known = Vec::from_iter(known.into_iter().map(|it| it.1));
    known.sort_by_key(|it| it.to_lowercase());
    known.dedup();
    Err(Failure {
        message: format!("There is no template {template}."),
        next_step: Some(format!(
            "Name its library too, or choose one of {}.",
            known.join(", ")
        )),
        ..Failure::default()
    })
}

/// The id and the name of each template.
fn names(workspace: &mut Workspace) -> Result<Vec<(String, String)>, Failure> {
    match workspace
        .handle(Request::Templates(TemplatesRequest::List))
        .result?
    {
        Response::Templates(TemplatesResponse::List(list)) => Ok(list
            .templates
            .into_iter()
            .map(|it| (it.id, it.name))
            .collect()),
        _ => Err(unexpected()),
    }
}

/// The latest comes first.
fn targets(session: &mut Session, template: &str) -> Result<Vec<(DocumentId, String)>, Failure> {
    let template = template.to_owned();
    match session.ask(Request::Objects(ObjectsRequest::Form { template }))? {
        Response::Objects(ObjectsResponse::Form(form)) => Ok(form.targets),
        _ => Err(unexpected()),
    }
}

/// `None` stands for a new file.
fn target(session: &mut Session, wanted: &Fill) -> Result<Option<DocumentId>, Failure> {
    if let Some(path) = &wanted.into {
        let refused = || {
            input::refusal(
                path,
                "This is not one delivery.",
                "Name a Part 21 file or RDF data.",
            )
        };
        return session.document_from(path)?.map(Some).ok_or_else(refused);
    }
    match &targets(session, &wanted.template)?[..] {
        [] => Ok(None),
        [(id, name)] => {
            output::tell(
                "note",
                &format!("The objects are added to what {name} holds."),
            );
            Ok(Some(*id))
        }
        several => {
            let names = Vec::from_iter(several.iter().rev().map(|it| it.1.as_str())).join(", ");
            Err(Failure {
                message: format!("Several files could take the objects: {names}."),
                next_step: Some("Choose one with --into.".to_owned()),
                ..Failure::default()
            })
        }
    }
}

fn preview(session: &mut Session, rows: &Rows) -> Result<RowsPreview, Failure> {
    let (rows, window) = (Box::new(rows.clone()), ALL);
    match session.ask(Request::Objects(ObjectsRequest::Rows { rows, window }))? {
        Response::Objects(ObjectsResponse::Rows(preview)) => Ok(*preview),
        _ => Err(unexpected()),
    }
}

/// The other inputs keep the columns that their headings gave them.
fn chosen_columns(
    shown: &RowsPreview,
    chosen: Vec<(String, String)>,
) -> Result<Vec<(String, usize)>, Failure> {
    let mut columns = Vec::new();
    for (input, name) in chosen {
        let by_heading = shown
            .headings
            .iter()
            .position(|it| it.to_lowercase() == name.to_lowercase());
        let mut all = 0..shown.headings.len();
        let column =
            by_heading.or_else(|| all.find(|it| column_letters(*it).eq_ignore_ascii_case(&name)));
        let column = column.ok_or_else(|| Failure {
            message: format!("There is no column “{name}”."),
            next_step: Some(format!(
                "Give a letter, or one of {}.",
                shown.headings.join(", ")
            )),
            ..Failure::default()
        })?;
        columns.push((input, column));
    }
    let is_free = |it: &&(String, usize)| {
        !columns
            .iter()
            .any(|own| own.0.eq_ignore_ascii_case(&it.0) || own.1 == it.1)
    };
    let kept = Vec::from_iter(shown.columns.iter().filter(is_free).cloned());
    Ok([columns, kept].concat())
}

fn tell(file: &str, shown: &RowsPreview) {
    for note in &shown.notes {
        output::tell_at(Some(file), [None; 2], "note", note);
    }
    for complaint in &shown.complaints.rows {
        let level = match complaint.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "note",
        };
        let cell = complaint.cell.as_ref();
        let place = cell.map_or_else(|| file.to_owned(), |cell| format!("{file}:{cell}"));
        output::tell_at(Some(&place), [None; 2], level, &complaint.message);
    }
}

pub fn objects(wanted: Objects, inference: Inference) -> Result<Outcome, Failure> {
    let mut session = open(Workspace::new(inference), &wanted.inputs, &wanted.template)?;
    let outcome = session.infer()?;
    let request = ObjectsRequest::Objects {
        template: wanted.template,
        text: String::new(),
        window: ALL,
    };
    let Response::Objects(ObjectsResponse::Objects(inputs, page)) =
        session.ask(Request::Objects(request))?
    else {
        return Err(unexpected());
    };
    output::print(&match wanted.format {
        Format::Csv => as_csv(inputs, page.rows)?,
        Format::Json => as_json(&inputs, page.rows),
    })?;
    Ok(outcome)
}

/// The brackets keep the other headings apart from the names of inputs.
fn as_csv(inputs: Vec<String>, objects: Vec<ObjectRow>) -> Result<String, Failure> {
    let row = |object: ObjectRow| {
        let counts = [object.problems.errors, object.problems.warnings].map(|it| it.to_string());
        let texts = [object.root.id]
            .into_iter()
            .chain(object.values)
            .chain(counts);
        let kind = CellKind::Number;
        texts.map(|text| Cell { text, kind }).collect()
    };
    let [first, last] =
        [&["(root)"][..], &["(errors)", "(warnings)"]].map(|it| it.iter().map(|it| it.to_string()));
    let table = Output {
        name: String::new(),
        headings: first.chain(inputs).chain(last).collect(),
        rows: objects.into_iter().map(row).collect(),
        hidden: None,
    };
    let bytes = write_csv(&table).map_err(|_| unexpected())?;
    Ok(String::from_utf8_lossy(&bytes)
        .trim_start_matches('\u{FEFF}')
        .to_owned())
}

fn as_json(inputs: &[String], objects: Vec<ObjectRow>) -> String {
    let objects = objects.into_iter().map(|object| {
        let values = object
            .values
            .into_iter()
            .map(|it| json!((!it.is_empty()).then_some(it)));
        json!({
            "root": object.root.id,
            "label": object.root.label,
            "values": serde_json::Map::from_iter(inputs.iter().cloned().zip(values)),
            "errors": object.problems.errors,
            "warnings": object.problems.warnings,
        })
    });
    format!("{:#}\n", json!({ "objects": Vec::from_iter(objects) }))
}
