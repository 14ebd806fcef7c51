//! Rows that are valid only from or until some day.

use ontomill_formats::excerpt;
use ontomill_protocol::{BomLayout, BomMeaning as Meaning};
use ontomill_tables::Notation;

use super::columns::Columns;
use super::entries::{Entry, identifier};
use super::remarks::{Remarks, choose};
use super::table::Table;

/// ERP systems write "for ever" as a day such as 9999-12-31 or 2099-12-31.
const FOR_EVER: &str = "2099";

/// Marks the rows that are not valid on the day, and returns that day. There is no clock here,
/// so unless the layout gives it, it is the last on which a row becomes valid.
pub(super) fn mark(
    entries: &mut [Entry],
    table: &Table,
    columns: &Columns,
    given: &BomLayout,
    remarks: &mut Remarks,
) -> Option<String> {
    let ends = [Meaning::ValidFrom, Meaning::ValidUntil].map(|it| columns.of(it));
    ends.iter().flatten().next()?;
    let notation = table.notation(&ends);
    let mut date = |entry: &Entry, at: Option<usize>| {
        let at =
            at.filter(|at| !entry.is_implied && !identifier(entry.row.text(*at)).is_empty())?;
        let date = day(notation, entry.row.text(at));
        if date.is_none() {
            let next_step = "Write dates as 2026-03-31, or do not use the column.";
            remarks.cell_fault(entry.row, at, "is no date, or could be two", next_step);
        }
        date.filter(|it| it.as_str() < FOR_EVER || Some(at) == ends[0])
    };
    let spans: Vec<_> = entries
        .iter()
        .map(|entry| ends.map(|at| date(entry, at)))
        .collect();
    let latest = |end: usize| {
        spans
            .iter()
            .filter_map(|it| it[end].clone())
            .filter(|it| it.as_str() < FOR_EVER)
            .max()
    };
    let on = match (&given.valid_on, latest(0)) {
        (Some(text), _) => day(Notation::default(), text).or_else(|| {
            remarks.fault(
                None,
                format!("\"{}\" is not a day.", excerpt(text)),
                &choose("on=YYYY-MM-DD"),
            );
            None
        })?,
        (None, Some(start)) => start,
        (None, None) => {
            let end = latest(1)?;
            let message = format!(
                "Some rows end, the last on {end}, and it is not clear which day the BOM is wanted for."
            );
            remarks.doubt(message, "on=YYYY-MM-DD");
            end
        }
    };
    let (left_out, ending) = (
        format!("Left out as not valid on {on}"),
        format!("Valid on {on}, but ending later"),
    );
    for (entry, [from, until]) in entries.iter_mut().zip(&spans) {
        entry.is_valid =
            from.as_ref().is_none_or(|it| *it <= on) && until.as_ref().is_none_or(|it| *it > on);
        if !entry.is_valid {
            remarks.note_row(&left_out, entry.row.number);
        } else if until.is_some() {
            remarks.note_row(&ending, entry.row.number);
        }
    }
    Some(on)
}

fn day(notation: Notation, text: &str) -> Option<String> {
    let is_compact = text.len() == 8 && text.bytes().all(|it| it.is_ascii_digit());
    let day = match is_compact {
        true => format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]),
        false => notation.moment(text)?.0,
    };
    let is_within = |at: usize, last| {
        day.get(at..at + 2)
            .is_some_and(|it| it > "00" && it <= last)
    };
    (day.len() == 10 && is_within(5, "12") && is_within(8, "31")).then_some(day)
}
