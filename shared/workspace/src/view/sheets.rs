//! What an import would do, row by row.

pub(crate) mod export;

use ontomill_protocol::{
    Meaning, Named, PreviewCell, PreviewQuery, PreviewRow, RowKind, RowOutcome, SheetColumn,
    SheetPreview,
};
use ontomill_store::Store;
use ontomill_tables::{Row, column_letters, squeeze};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::sheets::names::{Names, members};
use crate::edit::sheets::plan::Plan;
use crate::edit::sheets::table::Table;
use crate::values::{cut, page};

const CELL_LENGTH: usize = 300;
const EXCERPT_LENGTH: usize = 60;
const LISTED: usize = 8;

pub(crate) fn preview(
    store: &Store,
    names: &Names,
    table: Table,
    plan: &Plan,
    query: &PreviewQuery,
) -> SheetPreview {
    let rows = &table.sheet.rows;
    let (mut outcomes, changed) = (
        vec![RowOutcome::LeftOut; rows.len()],
        plan.changed_records(),
    );
    for (at, record) in plan.records.iter().enumerate() {
        let outcome = match (record.is_new, changed.contains(&at)) {
            (true, _) => RowOutcome::New,
            (_, true) => RowOutcome::Changed,
            _ => RowOutcome::Unchanged,
        };
        record.rows.iter().for_each(|row| outcomes[*row] = outcome);
    }
    let differences = plan.differences.iter();
    let differences: FxHashMap<_, _> = differences
        .flat_map(|it| it.cells.iter().map(move |cell| (*cell, it)))
        .collect();
    let faulty: FxHashSet<_> = plan
        .faults
        .iter()
        .filter_map(|it| Some(it.place?.0))
        .collect();
    let errors = plan.faults.iter().filter(|it| it.is_error);
    let errors: FxHashMap<_, _> = errors
        .filter_map(|it| Some((it.place?, &it.message)))
        .collect();
    let is_shown = |at: &usize| {
        !query.changes_only
            || outcomes[*at] != RowOutcome::Unchanged
            || faulty.contains(&rows[*at].number)
    };
    let shown: Vec<_> = (0..rows.len()).filter(is_shown).collect();
    let (labels, width) = (names.labels(store), table.mapping.columns.len());
    let cell = |at: usize, column: usize| {
        let difference = differences.get(&(at, column));
        let removed = difference.into_iter().flat_map(|it| &it.removed);
        PreviewCell {
            text: cut(rows[at].text(column), CELL_LENGTH),
            is_changed: difference.is_some() && outcomes[at] == RowOutcome::Changed,
            removed: removed
                .map(|it| cut(&labels.label(*it), CELL_LENGTH))
                .collect(),
            error: errors
                .get(&(rows[at].number, column))
                .map(|it| (*it).clone()),
        }
    };
    let column = |at: usize| {
        let example = rows
            .iter()
            .map(|row| row.text(at))
            .find(|it| !it.is_empty());
        SheetColumn {
            letters: column_letters(at),
            example: cut(&squeeze(example.unwrap_or_default()), EXCERPT_LENGTH),
        }
    };
    SheetPreview {
        columns: (0..width).map(column).collect(),
        top_rows: table
            .top
            .iter()
            .map(|row| (row.number, excerpt(row)))
            .collect(),
        under: plan.under.map(|term| Named {
            id: table.mapping.under.clone(),
            label: match store.terms.is_iri(term) {
                true => labels.label(term),
                false => table.mapping.under.clone(),
            },
        }),
        summary: plan.summary(),
        notes: notes(store, names, &table, plan),
        faults: plan
            .faults
            .iter()
            .take(query.window.limit)
            .cloned()
            .collect(),
        rows: page(&shown, query.window, None, |at| PreviewRow {
            number: rows[*at].number,
            outcome: outcomes[*at],
            cells: (0..width).map(|column| cell(*at, column)).collect(),
        }),
        is_remembered: table.is_remembered,
        sheets: table.sheets,
        mapping: table.mapping,
    }
}

/// All that the rows of the preview do not show.
fn notes(store: &Store, names: &Names, table: &Table, plan: &Plan) -> Vec<String> {
    let (mut notes, kind) = (table.sheet.notes.clone(), table.mapping.kind);
    let has_cells = |at: usize| table.sheet.rows.iter().any(|row| !row.text(at).is_empty());
    let columns = table.mapping.columns.iter().enumerate();
    let ignored = columns.filter(|(at, it)| {
        (it.meaning == Meaning::Ignore || !it.meaning.suits(kind)) && has_cells(*at)
    });
    notes.extend(listing(
        "Columns that are not imported",
        ignored.map(|(_, it)| &it.heading),
    ));
    for kind in RowKind::ALL {
        let implied = plan
            .records
            .iter()
            .filter(|it| it.is_new && it.kind == kind && it.rows.is_empty());
        let title = format!("These {} are created too", kind.plural());
        notes.extend(listing(&title, implied.map(|it| &it.label)));
    }
    let listed: FxHashSet<_> = plan.records.iter().map(|it| it.term).collect();
    let own = members(store, names.document, kind);
    let absent = own.iter().filter(|it| !listed.contains(it)).count();
    if absent > 0 && plan.records.iter().any(|it| !it.is_new) {
        notes.push(format!(
            "The sheet lacks {absent} of the library's {}. An import deletes none.",
            kind.plural()
        ));
    }
    notes
}

fn listing<'a>(title: &str, items: impl Iterator<Item = &'a String>) -> Option<String> {
    let items: Vec<_> = items.map(|it| cut(it, EXCERPT_LENGTH)).collect();
    let more = match items.len().saturating_sub(LISTED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    let first = items[..items.len().min(LISTED)].join(", ");
    (!items.is_empty()).then(|| format!("{title}: {first}{more}."))
}

fn excerpt(row: &Row) -> String {
    let texts: Vec<_> = row
        .filled()
        .take(LISTED)
        .map(|it| squeeze(&it.text))
        .collect();
    cut(&texts.join(", "), EXCERPT_LENGTH)
}
