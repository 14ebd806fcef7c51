//! CSV and XLSX as rows of clean text, and back. Nothing here knows what the rows mean.

mod delimited;
mod indents;
mod notation;
mod workbook;
mod write;

use ontomill_formats::ReadError;
use unicode_normalization::UnicodeNormalization;

pub use notation::{Notation, boolean};
pub use write::{Output, inert, looks_like_formula, write_csv, write_xlsx};

/// The most cells that one sheet may have, counting the gaps inside its rows.
const MAX_CELLS: usize = 5_000_000;
const MAX_COLUMNS: usize = 2_000;
/// The most text in one sheet, and the most that a workbook may unpack to.
const MAX_BYTES: usize = 256 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// Without the space around it. Dates are as in ISO 8601.
    pub text: String,
    pub kind: CellKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// Stored as a number, and so written with a decimal point.
    Number,
    /// A formula's failure, such as `#REF!`.
    Error,
}

static BLANK: Cell = Cell {
    text: String::new(),
    kind: CellKind::Text,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// As a spreadsheet program shows it.
    pub number: u32,
    /// Up to the last one that holds something.
    pub cells: Vec<Cell>,
    /// How many cells the line of a text file has, with the empty ones. 0 in a workbook.
    pub fields: usize,
    /// The columns whose cells are indented, with the width in spaces.
    pub indents: Vec<(usize, usize)>,
    /// How deep a workbook groups the row.
    pub outline_level: usize,
}

impl Row {
    pub fn indent(&self, column: usize) -> usize {
        let own = self.indents.iter().filter(|(at, _)| *at == column);
        own.map(|(_, width)| width).sum()
    }

    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&BLANK)
    }

    pub fn text(&self, column: usize) -> &str {
        &self.cell(column).text
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheet {
    /// The rows that hold something, in order.
    pub rows: Vec<Row>,
    /// What divides the cells of a text file.
    pub separator: Option<char>,
    /// What had to be guessed.
    pub notes: Vec<String>,
}

/// An open file. A workbook's sheets are read only when they are asked for.
pub struct Book<'a>(Content<'a>);

enum Content<'a> {
    Text(Sheet),
    Workbook(Box<workbook::Workbook<'a>>),
}

impl<'a> Book<'a> {
    /// The content tells the format.
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(error(
                "This is an Excel 97 workbook, or one that is protected by a password.",
                "Save it as .xlsx without a password, or as CSV.",
            ));
        }
        Ok(Self(match bytes.starts_with(b"PK\x03\x04") {
            true => Content::Workbook(Box::new(workbook::Workbook::open(bytes)?)),
            false => Content::Text(delimited::read(bytes)?),
        }))
    }

    /// At least one. The only sheet of a text file has the empty name.
    pub fn sheet_names(&self) -> Vec<String> {
        match &self.0 {
            Content::Text(_) => vec![String::new()],
            Content::Workbook(workbook) => workbook.sheet_names(),
        }
    }

    /// The first rows alone, which is quick however long the sheet is.
    pub fn top(&mut self, name: &str, count: usize) -> Result<Vec<Row>, ReadError> {
        match &mut self.0 {
            Content::Text(sheet) => Ok(sheet.rows.iter().take(count).cloned().collect()),
            Content::Workbook(workbook) => Ok(workbook.cells(name, count)?.rows),
        }
    }

    pub fn into_sheet(self, name: &str) -> Result<Sheet, ReadError> {
        match self.0 {
            Content::Text(sheet) => Ok(sheet),
            Content::Workbook(mut workbook) => workbook.sheet(name),
        }
    }

    /// With what a workbook's styles and groups indent too, which takes a second pass.
    pub fn into_indented_sheet(self, name: &str) -> Result<Sheet, ReadError> {
        let bytes = match &self.0 {
            Content::Text(_) => None,
            Content::Workbook(workbook) => Some(workbook.1),
        };
        let mut sheet = self.into_sheet(name)?;
        if bytes.is_some_and(|bytes| indents::add(bytes, name, &mut sheet.rows).is_none()) {
            let note =
                "The workbook's styles cannot be read, so only indentation by spaces is seen.";
            sheet.notes.push(note.to_owned());
        }
        Ok(sheet)
    }
}

/// Gathers cells into rows, within the limits.
#[derive(Default)]
struct Grid {
    rows: Vec<Row>,
    cells: usize,
    bytes: usize,
}

impl Grid {
    fn put(
        &mut self,
        number: u32,
        column: usize,
        text: &str,
        kind: CellKind,
    ) -> Result<(), ReadError> {
        let spaces = text.chars().take_while(|it| is_space(*it));
        let indent: usize = spaces.map(indents::width).sum();
        let text = clean(text);
        if text.is_empty() {
            return Ok(());
        }
        let refused = |message: String, next_step| ReadError {
            line: Some(number),
            ..error(message, next_step)
        };
        let at = self.rows.partition_point(|row| row.number < number);
        if at == self.rows.len() {
            self.rows.push(Row {
                number,
                ..Row::default()
            });
        } else if self.rows[at].number != number {
            let message = "The rows of the sheet are out of order.".to_owned();
            return Err(refused(message, workbook::SAVE_AGAIN));
        }
        let cells = &mut self.rows[at].cells;
        self.cells += (column + 1).saturating_sub(cells.len());
        self.bytes += text.len();
        if column >= MAX_COLUMNS || self.cells > MAX_CELLS || self.bytes > MAX_BYTES {
            let message = format!(
                "The sheet has more than {MAX_COLUMNS} columns, {MAX_CELLS} cells or {} MiB of text.",
                MAX_BYTES >> 20
            );
            return Err(refused(message, "Split it into smaller sheets."));
        }
        if cells.len() <= column {
            cells.resize(column + 1, Cell::default());
        }
        cells[column] = Cell { text, kind };
        if indent > 0 {
            self.rows[at].indents.push((column, indent));
        }
        Ok(())
    }
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Text as a cell holds it: no space around it, one kind of line end, and composed accents.
pub fn clean(text: &str) -> String {
    let text = composed(text.trim_matches(is_space));
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text,
    }
}

fn composed(text: &str) -> String {
    match text.is_ascii() {
        true => text.to_owned(),
        false => text.nfc().collect(),
    }
}

/// A name with one plain space between its words.
pub fn squeeze(text: &str) -> String {
    let words = text.split(is_space).filter(|word| !word.is_empty());
    composed(&words.collect::<Vec<_>>().join(" "))
}

/// `A` for column 0, and `AA` for column 26.
pub fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.to_string(),
        before => format!("{}{last}", column_letters(before - 1)),
    }
}

fn error(message: impl Into<String>, next_step: &str) -> ReadError {
    ReadError {
        message: message.into(),
        next_step: next_step.to_owned(),
        line: None,
        column: None,
    }
}
