//! Runs a template over the rows of a spreadsheet.

use ontomill_protocol::{Complaint, Destination, Failure, Rows, RowsPreview, Severity, Window};
use ontomill_step::Plan;
use ontomill_store::DocumentId;
use ontomill_tables::{Cell, CellKind, Notation, Row, boolean, column_letters};
use ontomill_templates::objects::{Blueprint, Objection, Reader};
use ontomill_templates::{Parameter, values};

use super::Context;
use super::filling::complaint;
use super::sheet::{Table, lacking};
use crate::failure::{Outcome, refusal};
use crate::sources::some_of;
use crate::values::page;

const SAMPLE_ROWS: usize = 5;
/// What divides the values in a cell of an input that takes several.
const SEPARATORS: [char; 3] = [';', '|', '\n'];
const TOTALS: [&str; 7] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "somme",
];

pub(crate) struct Run {
    table: Table,
    /// `None` stands for a new file.
    pub destination: Option<DocumentId>,
    pub plan: Plan,
    pub good_rows: usize,
    pub bad_rows: usize,
    /// The good rows whose objects were there already.
    pub idle_rows: usize,
    pub complaints: Vec<Complaint>,
}

/// What one row gives to each parameter, and the column that it is in.
struct Given {
    texts: Vec<Vec<String>>,
    columns: Vec<Vec<usize>>,
}

impl Context<'_> {
    pub fn run(self, template: usize, blueprint: &Blueprint, rows: &Rows) -> Outcome<Run> {
        if matches!(rows.destination, Destination::Object(_)) {
            return Err(refusal(
                "Rows make objects, and change none.",
                "Choose a file to write to.",
            ));
        }
        let destination = self.destination(blueprint, &rows.destination)?;
        let mut table = Table::open(blueprint, rows)?;
        if let Some(columns) = &rows.columns {
            let chosen = columns
                .iter()
                .map(|it| Ok((self.input(template, blueprint, &it.0)?, it.1)));
            table.columns = chosen.collect::<Outcome<_>>()?;
        }
        table.set_aside();
        let missing = lacking(blueprint, &table.columns).map(|at| {
            let name = &blueprint.pattern.parameters[at].input.name;
            let message =
                format!("No column is headed {name}. Choose its column, or rename a heading.");
            let cell = Some(format!("A{}", table.headings.number));
            complaint(blueprint, Objection::error(Some(at), message), cell)
        });
        let mut complaints = Vec::from_iter(missing);
        let readable = table.sheet.rows.iter().filter({
            let has_columns = complaints.is_empty();
            move |_| has_columns
        });
        let (notation, width) = (Notation::of(&table.sheet), table.usual_width());
        let mut reader = Reader::new(blueprint, self.scope(destination));
        let mut maker = self.maker(blueprint, destination);
        let (mut good_rows, mut idle_rows) = (0, 0);
        for row in readable {
            let (given, mut objections) = table.given(blueprint, row, notation);
            let cell = |column| Some(format!("{}{}", column_letters(column), row.number));
            if row.cells.len() > width {
                let message = "The row has more cells than there are headings. Put quotes around a value that has the separator in it.";
                let objection = Objection::error(None, message.to_owned());
                complaints.push(complaint(blueprint, objection, cell(width)));
                continue;
            }
            let (values, misread) = reader.read(&given.texts, &maker.plan().created, None);
            let is_known = |it: &Objection| {
                objections
                    .iter()
                    .any(|known| known.is_error() && known.parameter == it.parameter)
            };
            let misread = Vec::from_iter(misread.into_iter().filter(|it| !is_known(it)));
            objections.extend(misread);
            if !objections.iter().any(Objection::is_error) {
                match maker.make(&values) {
                    Ok(made) => {
                        good_rows += 1;
                        objections.extend(made.warnings);
                        idle_rows += usize::from(made.is_idle);
                        objections.extend(made.is_idle.then(|| self.exists_already(template)));
                    }
                    Err(error) => objections.push(error),
                }
            }
            for objection in objections {
                let column = table.blame(&given, &objection);
                complaints.push(complaint(blueprint, objection, cell(column)));
            }
        }
        Ok(Run {
            destination,
            plan: maker.into_plan(),
            good_rows,
            bad_rows: table.sheet.rows.len() - good_rows,
            idle_rows,
            complaints,
            table,
        })
    }
}

impl Table {
    /// Takes out the rows that are no objects, and tells of them and of the columns left over.
    fn set_aside(&mut self) {
        let is_taken = |column: &usize| self.columns.iter().any(|it| it.1 == *column);
        let is_filled = |column: &usize| {
            self.sheet
                .rows
                .iter()
                .any(|it| !it.text(*column).is_empty())
        };
        let left = (0..self.width()).filter(|it| !is_taken(it) && is_filled(it));
        let left = Vec::from_iter(left.map(|it| self.heading(it))).join(", ");
        let (mut repeated, mut blank) = (Vec::new(), Vec::new());
        self.sheet.rows.retain(|row| {
            let is_blank = self.columns.iter().all(|it| row.text(it.1).is_empty());
            let list = match row.cells == self.headings.cells {
                true => &mut repeated,
                false if is_blank && !self.columns.is_empty() => &mut blank,
                false => return true,
            };
            list.push(row.number.to_string());
            false
        });
        let total = self.sheet.rows.pop_if(|row| {
            let first = row.filled().next().map(|it| it.text.to_lowercase());
            first.is_some_and(|it| TOTALS.contains(&it.trim_end_matches(':')))
        });
        let total = total.map(|it| it.number.to_string()).unwrap_or_default();
        let notes = [
            ("The last row is taken for a total, and is left out", total),
            ("No input takes these columns", left),
            (
                "These rows repeat the headings, and are left out",
                some_of(&repeated),
            ),
            (
                "These rows have no value for any input, and are left out",
                some_of(&blank),
            ),
        ];
        let notes = notes.into_iter().filter(|it| !it.1.is_empty());
        (self.sheet.notes).extend(notes.map(|(what, which)| format!("{what}: {which}.")));
    }

    /// In a text file, the odd row that is wider than this has slipped.
    fn usual_width(&self) -> usize {
        let (rows, width) = (&self.sheet.rows, self.headings.cells.len());
        let wider = rows.iter().filter(|it| it.cells.len() > width).count();
        let is_chosen = self.columns.iter().any(|it| it.1 >= width);
        match self.sheet.separator.is_some() && !is_chosen && wider <= rows.len().div_ceil(2) {
            true => width,
            false => usize::MAX,
        }
    }

    fn given(
        &self,
        blueprint: &Blueprint,
        row: &Row,
        notation: Notation,
    ) -> (Given, Vec<Objection>) {
        let (parameters, mut objections) = (&blueprint.pattern.parameters, Vec::new());
        let mut given = Given {
            texts: vec![Vec::new(); parameters.len()],
            columns: vec![Vec::new(); parameters.len()],
        };
        for &(at, column) in &self.columns {
            let (cell, parameter) = (row.cell(column), &parameters[at]);
            let is_divided = |it| parameter.input.is_many && SEPARATORS.contains(&it);
            for text in cell
                .text
                .split(is_divided)
                .map(str::trim)
                .filter(|it| !it.is_empty())
            {
                let cell = Cell {
                    text: text.to_owned(),
                    kind: cell.kind,
                };
                let (text, doubt) = read(blueprint, parameter, cell, notation);
                objections.extend(doubt.map(|(severity, message)| Objection {
                    severity,
                    parameter: Some(at),
                    message,
                }));
                given.texts[at].push(text);
                given.columns[at].push(column);
            }
        }
        (given, objections)
    }

    /// The column of the value that an objection quotes, or else of its input.
    fn blame(&self, given: &Given, objection: &Objection) -> usize {
        let quoted = objection.parameter.and_then(|at| {
            let mut texts = given.texts[at].iter();
            let position = texts.position(|it| objection.message.contains(&format!("“{it}”")));
            given.columns[at].get(position.unwrap_or(0)).copied()
        });
        let own = self
            .columns
            .iter()
            .find(|it| Some(it.0) == objection.parameter);
        let first = self.columns.iter().map(|it| it.1).min();
        quoted.or(own.map(|it| it.1)).or(first).unwrap_or(0)
    }
}

/// A cell as a form would have it, and what is wrong or doubtful about it.
fn read(
    blueprint: &Blueprint,
    parameter: &Parameter,
    cell: Cell,
    notation: Notation,
) -> (String, Option<(Severity, String)>) {
    let (model, domain, text) = (blueprint.schema.model, &parameter.domain, &cell.text);
    if cell.kind == CellKind::Error {
        let message = format!("The cell holds the error “{text}”. Correct its formula.");
        return (cell.text, Some((Severity::Error, message)));
    } else if values::is_number(model, domain)
        && let Some(number) = notation.number(&cell)
    {
        let doubt = (!notation.is_evident && notation.is_ambiguous(&cell)).then(|| {
            let step = "If that is wrong, write it without a mark between the thousands.";
            (
                Severity::Warning,
                format!("“{text}” is read as {number}. {step}"),
            )
        });
        return (number, doubt);
    }
    let is_truth = values::items(model, domain).is_some_and(|it| it.starts_with(&["true".into()]));
    let truth = boolean(text).filter(|_| is_truth);
    (truth.map_or(cell.text, |it| it.to_string()), None)
}

impl Run {
    /// Why nothing is written, if that is so.
    pub fn refusal(&self, file: &str, skips_bad_rows: bool) -> Option<Failure> {
        let first = self
            .complaints
            .iter()
            .find(|it| it.severity == Severity::Error);
        let failure = match first {
            Some(first) if !skips_bad_rows || self.good_rows == 0 => refusal(
                format!(
                    "Nothing is written, since {} of the rows cannot be used.",
                    self.bad_rows
                ),
                format!(
                    "{}: {}",
                    first.cell.as_deref().unwrap_or_default(),
                    first.message
                ),
            ),
            None if self.good_rows == 0 => refusal(
                "There are no rows below the headings.",
                "Fill some in, or choose another sheet.",
            ),
            _ => return None,
        };
        let file = Some(file.to_owned());
        Some(Failure { file, ..failure })
    }

    pub fn preview(self, blueprint: &Blueprint, window: Window) -> RowsPreview {
        let (table, width) = (&self.table, self.table.width());
        let name = |at: usize| blueprint.pattern.parameters[at].input.name.clone();
        let cells = |row: &Row| {
            (
                row.number,
                (0..width).map(|it| row.text(it).to_owned()).collect(),
            )
        };
        RowsPreview {
            headings: (0..width).map(|it| table.heading(it)).collect(),
            letters: (0..width).map(column_letters).collect(),
            columns: table.columns.iter().map(|it| (name(it.0), it.1)).collect(),
            sample: table
                .sheet
                .rows
                .iter()
                .take(SAMPLE_ROWS)
                .map(cells)
                .collect(),
            good_rows: self.good_rows,
            bad_rows: self.bad_rows,
            made: self.plan.created.len(),
            complaints: page(&self.complaints, window, None, Complaint::clone),
            sheets: self.table.sheets,
            sheet: self.table.name,
            notes: self.table.sheet.notes,
        }
    }
}
