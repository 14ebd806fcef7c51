//! Quantities, units and lengths.

use ontomill_protocol::{BomLayout, BomMeaning as Meaning};
use ontomill_tables::{Cell, CellKind, Notation, Row, squeeze};

use super::columns::Columns;
use super::entries::Entry;
use super::remarks::{Remarks, cell};
use super::table::Table;

const MAX_AMOUNT: f64 = 1e15;
const AS_REQUIRED: [&str; 12] = [
    "ar",
    "a/r",
    "as required",
    "as req",
    "as reqd",
    "as req'd",
    "as needed",
    "ref",
    "nb",
    "n b",
    "nach bedarf",
    "-",
];
/// The usual spelling, and the others.
const UNITS: [(&str, &str); 9] = [
    (
        "",
        "ea each pc pcs pce piece pieces unit units nos no x × st stk stck stück stueck",
    ),
    ("ft", "ft feet foot '"),
    ("in", "in inch inches \""),
    ("m", "m meter meters metre metres mtr"),
    ("mm", "mm"),
    ("cm", "cm"),
    ("kg", "kg"),
    ("g", "g"),
    ("l", "l ltr liter litre"),
];

/// Returns the decimal mark if any number depends on it.
pub(super) fn fill(
    entries: &mut [Entry],
    table: &Table,
    columns: &Columns,
    given: &BomLayout,
    remarks: &mut Remarks,
) -> Option<bool> {
    let [quantities, lengths] = [Meaning::Quantity, Meaning::Length].map(|it| columns.of(it));
    let mut reader = Reader {
        notation: table.notation(&[quantities, lengths]),
        ambiguous: None,
    };
    reader.notation.decimal_comma = given.decimal_comma.unwrap_or(reader.notation.decimal_comma);
    let mut length_unit = None;
    for entry in entries.iter_mut().filter(|it| !it.is_implied) {
        let row = entry.row;
        entry.unit = unit(columns.text(row, Meaning::Unit));
        if let Some(at) = quantities.filter(|at| !row.text(*at).is_empty()) {
            reader.quantity(entry, at, remarks);
        }
        if let Some(at) = lengths.filter(|at| !matches!(row.text(*at), "" | "-")) {
            match reader
                .amount(row, at)
                .filter(|it| (0.0..MAX_AMOUNT).contains(&it.0))
            {
                Some((length, unit))
                    if unit.is_empty() || *length_unit.get_or_insert(unit.clone()) == unit =>
                {
                    entry.length = Some(length).filter(|it| *it > 0.0);
                }
                _ => remarks.note_row(
                    "A length is left out, since it is no number in the unit of the others",
                    row.number,
                ),
            }
        }
    }
    let (place, number, is_grouped) = reader.ambiguous?;
    if given.decimal_comma.is_none() && !reader.notation.is_evident {
        match is_grouped {
            true => remarks.doubt(
                format!("{place} is {number} only if its mark divides thousands, and no other number tells."),
                "decimal=point or decimal=comma",
            ),
            false => remarks.note(format!("{place} is read as {number}, and so are the numbers like it.")),
        }
    }
    Some(reader.notation.decimal_comma)
}

struct Reader {
    notation: Notation,
    /// A cell that the other decimal mark would change, its value, and whether it has thousands.
    ambiguous: Option<(String, f64, bool)>,
}

impl Reader {
    fn quantity(&mut self, entry: &mut Entry, at: usize, remarks: &mut Remarks) {
        let row = entry.row;
        let words = squeeze(&row.text(at).to_lowercase().replace('.', " "));
        if AS_REQUIRED.contains(&words.as_str()) || words == "a r" {
            remarks.note_row("A quantity such as \"as required\" counts as 0", row.number);
            entry.quantity = Some(0.0);
            return;
        }
        let (what, next_step) = match self.amount(row, at) {
            None => (
                "is not a quantity",
                "Write a number such as 2 or 0.5 m, or AR for \"as required\".",
            ),
            Some((..0.0, _)) => (
                "is a negative quantity",
                "Correct it, or delete the row if it is a by-product.",
            ),
            Some((MAX_AMOUNT.., _)) => ("is too large for a quantity", "Correct it in the file."),
            Some((_, unit))
                if !unit.is_empty()
                    && !entry.unit.is_empty()
                    && !unit.eq_ignore_ascii_case(&entry.unit) =>
            {
                (
                    "has another unit than the row's unit column",
                    "Correct one of the two.",
                )
            }
            Some((quantity, unit)) => {
                entry.quantity = Some(quantity.abs());
                if entry.unit.is_empty() {
                    entry.unit = unit;
                }
                return;
            }
        };
        remarks.cell_fault(row, at, what, next_step);
    }

    /// As in `2`, `2 EA`, `x2`, `0,5 m` and `1 1/2"`.
    fn amount(&mut self, row: &Row, at: usize) -> Option<(f64, String)> {
        let whole = row.cell(at);
        let text = whole.text.trim_start_matches(['x', 'X', '×']).trim_start();
        let is_plain = whole.kind == CellKind::Number || self.notation.number(whole).is_some();
        let unit_at = text.find(|c: char| c.is_alphabetic() || "\"×".contains(c));
        let (digits, rest) = text.split_at(unit_at.filter(|_| !is_plain).unwrap_or(text.len()));
        // Neither `2 x 500` nor `2 or 3` is a number with a unit, but `2 m2` is.
        let last = rest
            .strip_suffix(['2', '3'])
            .filter(|it| it.ends_with(['m', 'M', 't', 'n']));
        if last
            .unwrap_or(rest)
            .contains(|c: char| c.is_ascii_digit() || c == ' ')
        {
            return None;
        }
        if digits.contains('/') {
            return Some((fraction(digits.trim())?, unit(rest)));
        }
        let digits = Cell {
            text: digits.trim().to_owned(),
            kind: whole.kind,
        };
        let written = self.notation.number(&digits)?;
        let (number, is_grouped) = (written.parse().ok()?, !written.contains('.'));
        if self.notation.is_ambiguous(&digits)
            && self.ambiguous.as_ref().is_none_or(|it| is_grouped && !it.2)
        {
            self.ambiguous = Some((cell(row, at), number, is_grouped));
        }
        Some((number, unit(rest)))
    }
}

fn fraction(text: &str) -> Option<f64> {
    let (whole, part) = text.split_once([' ', '-']).unwrap_or(("0", text));
    let (above, below) = part.split_once('/')?;
    let [whole, above, below] =
        [whole, above, below].map(|it| it.parse::<u32>().ok().map(f64::from));
    Some(whole? + above? / below.filter(|it| *it > 0.0)?)
}

/// Empty for pieces.
fn unit(text: &str) -> String {
    let word = text.trim().trim_end_matches('.').to_lowercase();
    let known = UNITS
        .iter()
        .find(|(_, others)| others.split(' ').any(|it| it == word));
    known.map_or_else(|| squeeze(text), |(usual, _)| (*usual).to_owned())
}
