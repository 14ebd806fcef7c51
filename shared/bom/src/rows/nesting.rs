//! Which row holds which: by levels, dotted numbers or indentation.

use ontomill_protocol::{BomMeaning as Meaning, BomShape};
use ontomill_tables::{CellKind, Row, squeeze};
use rustc_hash::FxHashMap;

use super::MAX_DEPTH;
use super::columns::{Columns, describe};
use super::entries::{Entry, identifier};
use super::remarks::{Remarks, choose};
use super::table::Table;

/// What is put before a text to indent it.
const MARKS: &str = " \u{A0}\t.…·•-–—_>+*|│├└─";

pub(super) fn guess(table: &Table, columns: &Columns, remarks: &mut Remarks) -> BomShape {
    let is_dotted = |at| table.texts(at).filter_map(steps).any(|it| it.len() > 1);
    let nested = if columns.of(Meaning::Level).is_some() {
        Some(BomShape::Levels)
    } else {
        columns
            .of(Meaning::Position)
            .filter(|at| is_dotted(*at))
            .map(|_| BomShape::Dotted)
    };
    if let Some(at) = columns
        .of(Meaning::Parent)
        .or(columns.of(Meaning::ParentName))
    {
        // Where both agree, only the nesting tells an assembly that is expanded twice.
        let agrees = |shape: &BomShape| {
            let mut trial = Remarks::default();
            let all = entries(table, columns, *shape, &mut trial);
            let agrees = |entry: &Entry| {
                let named = identifier(entry.row.text(at));
                let holder = entry.parent.map(|it| &all[it]);
                holder.is_none_or(|it| it.number == named || it.name == named)
            };
            trial.fault_count == 0
                && all.iter().any(|it| it.parent.is_some())
                && all.iter().all(agrees)
        };
        return nested.filter(agrees).unwrap_or(BomShape::ParentAndChild);
    }
    nested.unwrap_or_else(|| guess_indentation(table, columns, remarks))
}

fn guess_indentation(table: &Table, columns: &Columns, remarks: &mut Remarks) -> BomShape {
    let Some((column, widths)) = indentation(table, columns) else {
        return BomShape::Flat;
    };
    let place = column.map_or("the grouping of rows".to_owned(), |at| describe(table, at));
    let least = widths.iter().copied().min().unwrap_or(0);
    let indented = widths.iter().filter(|it| **it > least).count();
    let is_slight = column.is_some() && widths.iter().all(|it| *it <= least + 1);
    if is_slight && (indented * 2 <= widths.len() || widths[0] > least) {
        remarks.note(format!(
            "A space or mark before some cells of {place} is not taken as indentation."
        ));
        return BomShape::Flat;
    }
    if widths[0] > least || is_slight && indented + 1 < widths.len() {
        let message =
            format!("It is not clear whether the indentation in {place} shows assemblies.");
        remarks.doubt(message, "shape=indented or shape=flat");
        return BomShape::Flat;
    }
    remarks.note(format!(
        "The levels are taken from the indentation in {place}."
    ));
    BomShape::Indented
}

/// The column that is indented most finely, or else the rows' groups, with each row's width.
fn indentation(table: &Table, columns: &Columns) -> Option<(Option<usize>, Vec<usize>)> {
    let naming = [Meaning::Name, Meaning::Number].map(|it| columns.of(it));
    let by_cells = naming
        .into_iter()
        .flatten()
        .filter(|at| table.texts(*at).count() * 2 > table.rows.len());
    let by_cells = by_cells.map(|at| {
        let width = |above: &mut usize, row: &Row| {
            if !row.text(at).is_empty() {
                let marks = row.text(at).chars().take_while(|c| MARKS.contains(*c));
                *above = row.indent(at) + marks.count();
            }
            Some(*above)
        };
        (Some(at), table.rows.iter().scan(0, width).collect())
    });
    let by_groups = (
        None,
        Vec::from_iter(table.rows.iter().map(|row| row.outline_level)),
    );
    let all = [by_groups].into_iter().chain(by_cells);
    let best = all.max_by_key(|(_, widths)| distinct(widths).len());
    best.filter(|(_, widths)| distinct(widths).len() > 1)
}

fn distinct(widths: &[usize]) -> Vec<usize> {
    let mut distinct = widths.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    distinct
}

pub(super) fn entries<'a>(
    table: &'a Table,
    columns: &Columns,
    shape: BomShape,
    remarks: &mut Remarks,
) -> Vec<Entry<'a>> {
    let mut entries: Vec<_> = table
        .rows
        .iter()
        .map(|row| Entry::of(row, columns))
        .collect();
    let mut lacks = |meaning: Meaning| {
        let message = format!(
            "No column gives the {}, which this shape needs.",
            meaning.label().to_lowercase()
        );
        remarks.fault(
            None,
            message,
            &choose(&format!("{}=COLUMN or another shape", meaning.key())),
        );
    };
    match shape {
        BomShape::Levels => match columns.levels()[..] {
            [] => lacks(Meaning::Level),
            [at] => by_level(&mut entries, at, remarks),
            ref levels => entries = by_level_columns(entries, levels, columns, remarks),
        },
        BomShape::Dotted => match columns.of(Meaning::Position) {
            None => lacks(Meaning::Position),
            Some(at) => by_position(&mut entries, at, remarks),
        },
        BomShape::Indented => by_indentation(&mut entries, table, columns, remarks),
        BomShape::ParentAndChild => {
            if columns
                .of(Meaning::Parent)
                .or(columns.of(Meaning::ParentName))
                .is_none()
            {
                lacks(Meaning::Parent);
            }
        }
        BomShape::Flat => {}
    }
    // A row may name only the assembly of the rows under it.
    let is_heading = |it: &&Entry| {
        shape == BomShape::ParentAndChild && it.label().is_empty() && it.row.filled().count() == 1
    };
    for entry in entries.iter().filter(|it| !is_heading(it)) {
        entry.check(columns, remarks);
    }
    entries
}

/// The 2 of `2`, `2.0`, `..2`, `L2` and `**`. A spreadsheet turns `.1` into `0.1`.
pub(super) fn level(text: &str) -> Option<usize> {
    let is_mark = |c: char| MARKS.contains(c);
    if matches!(text, "0.1" | "0,1") {
        return Some(1);
    }
    if !text.is_empty() && text.chars().all(is_mark) {
        return Some(text.chars().filter(|c| !c.is_whitespace()).count());
    }
    let text = text.trim_matches(is_mark).to_lowercase();
    let words = ["level", "lvl", "l", "stufe", "ebene"];
    let text = words
        .iter()
        .find_map(|it| text.strip_prefix(it))
        .unwrap_or(&text)
        .trim();
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let whole: u16 = whole.parse().ok()?;
    fraction
        .bytes()
        .all(|it| it == b'0')
        .then_some(whole.into())
}

/// The numbers of `1.2.3`. Those of `1.0` are those of `1`.
pub(super) fn steps(text: &str) -> Option<Vec<u32>> {
    let steps = text.trim_end_matches('.').split(['.', ',', '-']);
    let mut steps: Vec<u32> = steps
        .map(|it| it.trim().parse().ok())
        .collect::<Option<_>>()?;
    while steps.len() > 1 && steps.pop_if(|last| *last == 0).is_some() {}
    Some(steps)
}

fn by_level(entries: &mut [Entry], at: usize, remarks: &mut Remarks) {
    let levels: Vec<_> = entries.iter().map(|it| level(it.row.text(at))).collect();
    let least = levels.iter().flatten().copied().min().unwrap_or(0);
    let mut depths = Vec::new();
    for (entry, level) in entries.iter().zip(levels) {
        // The product itself may have no level.
        let is_top = depths.is_empty() && entry.row.text(at).is_empty();
        let depth = level.map(|it| it + 1).or(is_top.then_some(least));
        if depth.is_none() {
            remarks.cell_fault(
                entry.row,
                at,
                "is not a level",
                "Write a level such as 0, 1 or 2.",
            );
        }
        depths.push(depth.map(|depth| (depth, at)));
    }
    nest(entries, &depths, remarks);
}

/// A row's level is that of its last filled column. The cells are marks, or they name the item
/// and perhaps the assemblies above it.
fn by_level_columns<'a>(
    rows: Vec<Entry<'a>>,
    levels: &[usize],
    columns: &Columns,
    remarks: &mut Remarks,
) -> Vec<Entry<'a>> {
    let is_mark =
        |text: &str| text.chars().count() <= 1 || level(text).is_some_and(|it| it <= MAX_DEPTH);
    let has_names = rows
        .iter()
        .any(|it| levels.iter().any(|at| !is_mark(it.row.text(*at))));
    let has_numbers =
        has_names && columns.of(Meaning::Number).is_none() && columns.of(Meaning::Name).is_some();
    let call = |entry: &mut Entry, text: &str| match has_numbers {
        true => entry.number = squeeze(text),
        false if entry.name.is_empty() && (has_names || entry.number.is_empty()) => {
            entry.name = squeeze(text)
        }
        false => {}
    };
    let (mut entries, mut depths, mut path) = (Vec::new(), Vec::new(), Vec::<&str>::new());
    for mut entry in rows {
        let row = entry.row;
        let Some(last) = levels.iter().rposition(|at| !row.text(*at).is_empty()) else {
            let next_step = "Fill in the column of the row's level.";
            remarks.cell_fault(
                row,
                levels[0],
                "and the other level columns are empty",
                next_step,
            );
            continue;
        };
        for (depth, at) in levels.iter().copied().enumerate().take(last + 1) {
            let text = row.text(at);
            if depth < last && (!has_names || text.is_empty() || path.get(depth) == Some(&text)) {
                continue;
            }
            path.resize(depth, "");
            path.push(text);
            depths.push(Some((depth, at)));
            if depth < last {
                let mut implied = Entry {
                    number: String::new(),
                    name: String::new(),
                    is_implied: true,
                    ..entry.clone()
                };
                call(&mut implied, text);
                entries.push(implied);
            }
        }
        call(&mut entry, row.text(levels[last]));
        entries.push(entry);
    }
    nest(&mut entries, &depths, remarks);
    entries
}

fn by_indentation(entries: &mut [Entry], table: &Table, columns: &Columns, remarks: &mut Remarks) {
    let Some((column, widths)) = indentation(table, columns) else {
        let message = "No part number or name is indented, and no rows are grouped.".to_owned();
        return remarks.fault(None, message, &choose("shape=flat, or another shape"));
    };
    let (steps, at) = (distinct(&widths), column.unwrap_or(0));
    let depth = |width: &usize| Some((steps.binary_search(width).ok()?, at));
    nest(entries, &Vec::from_iter(widths.iter().map(depth)), remarks);
    for entry in entries {
        if column.is_some_and(|at| entry.row.text(at).is_empty()) {
            remarks.note_row(
                "Put beside the row above, since its indented cell is empty",
                entry.row.number,
            );
        }
        let text = match column {
            None => return,
            column if column == columns.of(Meaning::Number) => &mut entry.number,
            _ => &mut entry.name,
        };
        *text = text.trim_start_matches(|c| MARKS.contains(c)).to_owned();
    }
}

/// Each depth comes with the column that gives it.
fn nest(entries: &mut [Entry], depths: &[Option<(usize, usize)>], remarks: &mut Remarks) {
    let least = depths.iter().flatten().map(|it| it.0).min().unwrap_or(0);
    let mut path: Vec<(usize, usize)> = Vec::new();
    for (index, (entry, depth)) in entries.iter_mut().zip(depths).enumerate() {
        let Some((depth, at)) = depth.map(|(depth, at)| (depth - least, at)) else {
            continue;
        };
        while path.pop_if(|(above, _)| *above >= depth).is_some() {}
        if depth > path.last().map_or(0, |(above, _)| above + 1) {
            let what = match path.is_empty() {
                true => "is below the top level, but no assembly comes before it",
                false => "is more than one level below the assembly before it",
            };
            remarks.cell_fault(
                entry.row,
                at,
                what,
                "Add the missing assembly, or correct the level.",
            );
        } else if depth == MAX_DEPTH + 1 {
            too_deep(entry.row, at, remarks);
        }
        entry.parent = path.last().map(|(_, index)| *index);
        path.push((depth, index));
    }
}

fn too_deep(row: &Row, at: usize, remarks: &mut Remarks) {
    let what = format!("is deeper than the limit of {MAX_DEPTH} levels");
    remarks.cell_fault(row, at, &what, "Export one subassembly at a time.");
}

fn by_position(entries: &mut [Entry], at: usize, remarks: &mut Remarks) {
    const AS_TEXT: &str = "Number the rows as 1, 1.1, 1.2, in a column that is formatted as text.";
    let (mut places, mut last_under) = (
        FxHashMap::<Vec<u32>, usize>::default(),
        FxHashMap::default(),
    );
    let (mut positions, mut numbered) = (Vec::new(), None);
    for (index, entry) in entries.iter_mut().enumerate() {
        let (row, cell) = (entry.row, entry.row.cell(at));
        let top = (index == 0 && cell.text.is_empty()).then(|| vec![0]);
        let Some(mut position) = steps(&cell.text).or(top) else {
            if cell.text.is_empty() {
                // As CAD lists give the cut pieces of a weldment.
                remarks.note_row(
                    "Put under the numbered row above, for want of an item number",
                    row.number,
                );
                entry.parent = numbered;
            } else {
                remarks.cell_fault(row, at, "is not an item number", AS_TEXT);
            }
            continue;
        };
        if let [assembly, written] = position[..] {
            // A spreadsheet stores 1.10 as the number 1.1.
            let next = last_under
                .get(&assembly)
                .map_or(0, |last: &u32| last.saturating_add(1));
            let lost_zeros = [10, 100, 1000]
                .iter()
                .any(|it| written.checked_mul(*it) == Some(next));
            if lost_zeros && (cell.kind == CellKind::Number || places.contains_key(&position)) {
                remarks.note_row(
                    "An item number such as 1.1 is read as 1.10, since it follows 1.9",
                    row.number,
                );
                position[1] = next;
            }
            last_under.insert(assembly, position[1]);
        }
        if position.len() > MAX_DEPTH {
            too_deep(row, at, remarks);
        } else if places.insert(position.clone(), index).is_some() {
            remarks.cell_fault(
                row,
                at,
                "repeats the item number of an earlier row",
                AS_TEXT,
            );
        }
        numbered = Some(index);
        positions.push((index, position));
    }
    for (index, position) in positions.into_iter().filter(|(_, it)| *it != [0]) {
        let above = &position[..position.len() - 1];
        entries[index].parent = places
            .get(if above.is_empty() { &[0][..] } else { above })
            .copied();
        if entries[index].parent.is_none() && !above.is_empty() {
            let above = Vec::from_iter(above.iter().map(u32::to_string)).join(".");
            let what = format!("belongs under item {above}, which no row has");
            remarks.cell_fault(entries[index].row, at, &what, AS_TEXT);
        }
    }
}
