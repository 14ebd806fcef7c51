//! A row as one use of an item.

use ontomill_protocol::BomMeaning as Meaning;
use ontomill_tables::{CellKind, Row, squeeze};

use super::columns::Columns;
use super::remarks::Remarks;

#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub row: &'a Row,
    pub number: String,
    pub name: String,
    /// The entry that holds it.
    pub parent: Option<usize>,
    /// An assembly that a row only mentions on the way to its own item.
    pub is_implied: bool,
    /// `None` if the row gives none.
    pub quantity: Option<f64>,
    pub unit: String,
    pub length: Option<f64>,
    pub is_valid: bool,
}

impl<'a> Entry<'a> {
    pub fn of(row: &'a Row, columns: &Columns) -> Self {
        Self {
            row,
            number: identifier(columns.text(row, Meaning::Number)),
            name: squeeze(columns.text(row, Meaning::Name)),
            parent: None,
            is_implied: false,
            quantity: None,
            unit: String::new(),
            length: None,
            is_valid: true,
        }
    }

    pub fn label(&self) -> &str {
        if self.number.is_empty() {
            &self.name
        } else {
            &self.number
        }
    }

    /// Faults a row that does not tell which item it is.
    pub fn check(&self, columns: &Columns, remarks: &mut Remarks) {
        let naming = [Meaning::Number, Meaning::Name].map(|it| columns.of(it));
        let mut naming = naming.into_iter().flatten();
        let is_failure = |at: &usize| self.row.cell(*at).kind == CellKind::Error;
        if let Some(at) = naming.clone().find(is_failure) {
            remarks.cell_fault(
                self.row,
                at,
                "is a formula that failed",
                "Correct it in the file.",
            );
        } else if let Some(at) = naming.next().filter(|_| self.label().is_empty()) {
            let next_step = "Give the row a part number or a name, or delete it.";
            remarks.cell_fault(self.row, at, "names no part", next_step);
        }
    }
}

/// Empty for the ways to write that there is none, which would make one item of many.
pub(super) fn identifier(text: &str) -> String {
    const NONE: [&str; 10] = ["-", "–", "—", "--", "?", "n/a", "na", "none", "null", "tbd"];
    match NONE.iter().any(|it| it.eq_ignore_ascii_case(text)) {
        true => String::new(),
        false => squeeze(text),
    }
}
