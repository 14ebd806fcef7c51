//! `import` and `export`: spreadsheets, both ways.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ontomill_protocol::{
    DocumentId, Download, Edit, Failure, Mapping, MappingSource, Meaning, PreviewQuery, Request,
    Response, RowKind, SheetFormat, SheetHints, SheetPreview, SheetsEdit, SheetsRequest,
    SheetsResponse, Window,
};
use ontomill_workspace::Inference;

use crate::arguments::{Destination, Geometry, Inputs, destination};
use crate::input::Source;
use crate::session::{Session, unexpected};
use crate::{Outcome, input, output};

#[derive(Args)]
pub struct Import {
    /// The table: CSV or XLSX
    #[arg(value_name = "TABLE")]
    table: PathBuf,
    /// The ontology that takes the rows
    #[arg(long, value_name = "LIBRARY")]
    into: PathBuf,
    /// What the library imports
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the library; without it, only print what would change
    #[arg(short, long, value_name = "OUT", value_parser = destination)]
    output: Option<Destination>,
    /// A saved mapping, in place of a guess
    #[arg(long, value_name = "JSON", conflicts_with_all = ["sheet", "heading_row", "rows"])]
    mapping: Option<PathBuf>,
    /// Write the mapping that was used, to correct it or use it again
    #[arg(long, value_name = "JSON")]
    save_mapping: Option<PathBuf>,
    /// The sheet of the workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The row with the headings, or 0 for none
    #[arg(long, value_name = "NUMBER")]
    heading_row: Option<u32>,
    /// What the rows are
    #[arg(long)]
    rows: Option<Rows>,
    /// The parent or class for rows that name none: a label or an IRI
    #[arg(long, value_name = "CLASS")]
    under: Option<String>,
    /// Leave out the cells with errors, and import the rest
    #[arg(long)]
    despite_errors: bool,
}

#[derive(Args)]
pub struct Export {
    /// The ontology whose own entities are written
    library: PathBuf,
    /// What the library imports, for their labels
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write: .xlsx or .csv
    #[arg(short, long, value_name = "OUT", value_parser = table_destination)]
    output: (PathBuf, SheetFormat),
    /// What the rows are
    #[arg(long, default_value = "classes")]
    rows: Rows,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rows {
    Classes,
    Properties,
    Individuals,
}

impl From<Rows> for RowKind {
    fn from(rows: Rows) -> Self {
        match rows {
            Rows::Classes => Self::Classes,
            Rows::Properties => Self::Properties,
            Rows::Individuals => Self::Individuals,
        }
    }
}

fn table_destination(text: &str) -> Result<(PathBuf, SheetFormat), &'static str> {
    let path = PathBuf::from(text);
    let extension = path.extension().and_then(OsStr::to_str);
    match extension.map(str::to_lowercase).as_deref() {
        Some("xlsx") => Ok((path, SheetFormat::Xlsx)),
        Some("csv") => Ok((path, SheetFormat::Csv)),
        _ => Err("its extension must be .xlsx or .csv"),
    }
}

pub fn export(wanted: Export) -> Result<Outcome, Failure> {
    let (mut session, document) = open(&wanted.library, wanted.files)?;
    let (kind, (path, format)) = (wanted.rows.into(), wanted.output);
    let request = SheetsRequest::Export {
        document,
        kind,
        format,
    };
    save(&mut session, Request::Sheets(request), &path)?;
    Ok(Outcome::Clean)
}

pub fn import(wanted: Import) -> Result<Outcome, Failure> {
    let file = Source::read(&wanted.table, None)?.file;
    let (mut session, document) = open(&wanted.into, wanted.files)?;
    let mut query = PreviewQuery {
        document,
        file,
        mapping: match &wanted.mapping {
            Some(path) => MappingSource::File(Source::read(path, None)?.file),
            None => MappingSource::Guess(SheetHints {
                sheet: wanted.sheet,
                heading_row: wanted.heading_row,
                kind: wanted.rows.map(RowKind::from),
            }),
        },
        changes_only: true,
        // All of the faults, and none of the rows.
        window: Window {
            offset: usize::MAX,
            limit: usize::MAX,
        },
    };
    let mut shown = preview(&mut session, &query)?;
    if let Some(under) = wanted.under {
        shown.mapping.under = under;
        query.mapping = MappingSource::Given(shown.mapping);
        shown = preview(&mut session, &query)?;
    }
    if let Some(path) = &wanted.save_mapping {
        let request = SheetsRequest::MappingFile(shown.mapping.clone());
        save(&mut session, Request::Sheets(request), path)?;
    }
    tell(&query.file.path, &shown)?;
    if shown.summary.errors > 0 && !wanted.despite_errors {
        let advice =
            "Nothing is imported. Correct the cells, or leave them out with --despite-errors.";
        output::tell("note", advice);
        return Ok(Outcome::Failed);
    }
    if let Some(destination) = wanted.output {
        session.ask(Request::Edit(Edit::Sheets(SheetsEdit::Import {
            document,
            file: query.file,
            mapping: Box::new(shown.mapping),
            despite_errors: wanted.despite_errors,
        })))?;
        let download = Download {
            document: Some(document),
            extension: destination.extension,
            with_inferred: false,
            mapping: Mapping::Working,
        };
        save(&mut session, Request::Download(download), &destination.path)?;
    }
    Ok(if shown.summary.errors > 0 {
        Outcome::Findings
    } else {
        Outcome::Clean
    })
}

fn open(library: &Path, mut files: Vec<PathBuf>) -> Result<(Session, DocumentId), Failure> {
    let not_one = || {
        input::refusal(
            library,
            "This is not an ontology.",
            "Name the library's own file.",
        )
    };
    if input::read_bytes(library)?.starts_with(b"PK") {
        return Err(not_one());
    }
    files.push(library.to_owned());
    let inputs = Inputs {
        files,
        proxies: Vec::new(),
        geometry: Geometry::Auto,
    };
    let mut session = Session::of(&inputs, Inference::None)?;
    session.tell_missing_imports()?;
    let document = session.document_from(library)?.ok_or_else(not_one)?;
    Ok((session, document))
}

fn preview(session: &mut Session, query: &PreviewQuery) -> Result<SheetPreview, Failure> {
    let request = SheetsRequest::Preview(Box::new(query.clone()));
    match session.ask(Request::Sheets(request))? {
        Response::Sheets(SheetsResponse::Preview(preview)) => Ok(*preview),
        _ => Err(unexpected()),
    }
}

pub fn save(session: &mut Session, request: Request, path: &Path) -> Result<(), Failure> {
    let Response::File { bytes, notes, .. } = session.ask(request)? else {
        return Err(unexpected());
    };
    notes.iter().for_each(|note| output::tell("note", note));
    output::save(path, &bytes)
}

fn tell(file: &str, preview: &SheetPreview) -> Result<(), Failure> {
    let (mapping, summary) = (&preview.mapping, preview.summary);
    if preview.sheets.len() > 1 {
        output::tell("note", &format!("The sheet is \"{}\".", mapping.sheet));
    }
    let used = mapping
        .columns
        .iter()
        .filter(|it| it.meaning != Meaning::Ignore);
    let used: Vec<_> = used
        .map(|it| format!("\"{}\" as {:?}", it.heading, it.meaning))
        .collect();
    output::tell("note", &format!("Columns: {}.", used.join(", ")));
    if let Some(under) = &preview.under {
        output::tell(
            "note",
            &format!("Rows that name no parent go under {}.", under.label),
        );
    }
    (preview.notes.iter()).for_each(|note| output::tell("note", note));
    for fault in &preview.faults {
        let level = if fault.is_error { "error" } else { "warning" };
        let message = format!("{} {}", fault.message, fault.next_step);
        output::tell_at(
            Some(file),
            [fault.place.map(|it| it.0), None],
            level,
            &message,
        );
    }
    output::print(&format!(
        "{} new {}, {} changed, {} unchanged\n",
        summary.new,
        mapping.kind.noun(summary.new),
        summary.changed,
        summary.unchanged
    ))
}
