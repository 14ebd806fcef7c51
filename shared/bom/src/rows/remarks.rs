//! What reading has to tell: faults that bar it, doubts to confirm, and notes.

use ontomill_formats::{ReadError, excerpt};
use ontomill_protocol::BomFault;
use ontomill_tables::{Row, column_letters};

const CHOOSE: &str = "Choose in the preview or, on the command line, give the layout";
const MAX_FAULTS: usize = 50;
const MAX_ROWS_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Remarks {
    pub faults: Vec<BomFault>,
    pub fault_count: usize,
    /// Each with the layout hint that settles it.
    pub doubts: Vec<(String, String)>,
    /// Each with the rows that it is about.
    notes: Vec<(String, Vec<u32>)>,
}

impl Remarks {
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push((note.into(), Vec::new()));
    }

    /// The rows with one note are listed after it.
    pub fn note_row(&mut self, note: &str, row: u32) {
        match self.notes.iter_mut().find(|(text, _)| text == note) {
            Some((_, rows)) => rows.push(row),
            None => self.notes.push((note.to_owned(), vec![row])),
        }
    }

    pub fn doubt(&mut self, message: impl Into<String>, hint: impl Into<String>) {
        self.doubts.push((message.into(), hint.into()));
    }

    pub fn fault(&mut self, row: Option<u32>, message: String, next_step: &str) {
        self.add(row, None, message, next_step);
    }

    /// `what` goes on from the cell and its text, as in `is not a quantity`.
    pub fn cell_fault(&mut self, row: &Row, column: usize, what: &str, next_step: &str) {
        let message = format!("{} {what}.", cell(row, column));
        self.add(Some(row.number), Some(column), message, next_step);
    }

    fn add(&mut self, row: Option<u32>, column: Option<usize>, message: String, next_step: &str) {
        self.fault_count += 1;
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(BomFault {
                row,
                column,
                message,
                next_step: next_step.to_owned(),
            });
        }
    }

    pub fn refusal(&self) -> Option<ReadError> {
        let Some(first) = self.faults.first() else {
            let (message, hint) = self.doubts.first()?;
            return Some(ReadError::new(message, choose(hint)));
        };
        let others = match self.fault_count - 1 {
            0 => String::new(),
            1 => " There is 1 more fault.".to_owned(),
            more => format!(" There are {more} more faults."),
        };
        Some(ReadError {
            line: first.row,
            ..ReadError::new(format!("{}{others}", first.message), &first.next_step)
        })
    }

    pub fn notes(&self) -> Vec<String> {
        let written = self.notes.iter().map(|(text, rows)| {
            let named: Vec<_> = rows
                .iter()
                .take(MAX_ROWS_NAMED)
                .map(u32::to_string)
                .collect();
            match (rows.len(), named.join(", ")) {
                (0, _) => text.clone(),
                (1, row) => format!("{text}: row {row}."),
                (2..=MAX_ROWS_NAMED, rows) => format!("{text}: rows {rows}."),
                (all, rows) => format!("{text}: rows {rows} and {} more.", all - MAX_ROWS_NAMED),
            }
        });
        written.collect()
    }
}

/// A next step that suits both the page and the command line.
pub(super) fn choose(hint: &str) -> String {
    format!("{CHOOSE} {hint}.")
}

/// A preview has the choices at hand, and no use for hints.
pub(super) fn for_preview(mut fault: BomFault) -> BomFault {
    if fault.next_step.starts_with(CHOOSE) {
        "Correct the choices above.".clone_into(&mut fault.next_step);
    }
    fault
}

/// As in `Cell C7 ("two")`.
pub(super) fn cell(row: &Row, column: usize) -> String {
    let address = format!("Cell {}{}", column_letters(column), row.number);
    match row.text(column) {
        "" => address,
        text => format!("{address} (\"{}\")", excerpt(text)),
    }
}
