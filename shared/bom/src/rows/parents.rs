//! Rows that each name their assembly.

use ontomill_protocol::BomMeaning as Meaning;
use ontomill_tables::squeeze;
use rustc_hash::{FxHashMap, FxHashSet};

use super::MAX_DEPTH;
use super::columns::Columns;
use super::entries::{Entry, identifier};
use super::items::{Gathered, Tops};
use super::remarks::Remarks;
use crate::Structure;

pub(super) fn gather<'a>(
    gathered: &mut Gathered,
    entries: &'a [Entry<'a>],
    columns: &Columns,
    remarks: &mut Remarks,
) -> Tops<'a> {
    let parents = parents(entries, columns, remarks);
    let valid = entries
        .iter()
        .zip(&parents)
        .filter(|(it, _)| it.is_valid && !it.label().is_empty());
    let valid: Vec<_> = valid
        .map(|(it, parent)| {
            (
                it,
                parent,
                gathered.item(&it.number, &it.name, it.row.number, remarks),
            )
        })
        .collect();
    // A parent is given by its part number, by the ID of its row, or by its name.
    let (mut by_position, mut by_name) = (FxHashMap::default(), FxHashMap::default());
    for (entry, _, item) in &valid {
        for (known, key) in [
            (&mut by_position, columns.text(entry.row, Meaning::Position)),
            (&mut by_name, &entry.name),
        ] {
            let only = known.entry(key).or_insert(Some(*item));
            *only = only.filter(|it| it == item);
        }
    }
    let is_row_id = |(key, _): &(String, String)| {
        matches!(key.as_str(), "" | "0")
            || by_position.get(key.as_str()).is_some_and(Option::is_some)
    };
    let has_row_ids = columns.of(Meaning::Position).is_some() && parents.iter().all(is_row_id);
    let has_numbers = columns
        .of(Meaning::Number)
        .and(columns.of(Meaning::Parent))
        .is_some();
    let mut own_rows = FxHashMap::default();
    for (entry, (key, name), item) in valid {
        let row = entry.row.number;
        if key.is_empty() || key == "0" && !gathered.by_number.contains_key(key) {
            own_rows.entry(item).or_insert(entry);
            continue;
        }
        let by_id = by_position
            .get(key.as_str())
            .copied()
            .flatten()
            .filter(|_| has_row_ids);
        let named = by_name
            .get(key.as_str())
            .filter(|_| !gathered.by_number.contains_key(key));
        let assembly = match (by_id, named) {
            (Some(assembly), _) | (None, Some(&Some(assembly))) => assembly,
            (None, Some(None)) => {
                let at = columns
                    .of(Meaning::Parent)
                    .or(columns.of(Meaning::ParentName))
                    .unwrap_or(0);
                remarks.cell_fault(
                    entry.row,
                    at,
                    "is the name of several parts",
                    "Give the parent's part number.",
                );
                continue;
            }
            (None, None) if has_numbers => gathered.item(key, name, row, remarks),
            (None, None) => gathered.item("", key, row, remarks),
        };
        gathered.line(assembly, item, Some(entry), remarks);
    }
    drop_repeated_expansions(gathered, remarks);
    let used: FxHashSet<_> = gathered.lines.iter().map(|it| it.component).collect();
    let mut tops: Vec<_> = (0..gathered.items.len())
        .filter(|it| !used.contains(it))
        .collect();
    tops.sort_by_key(|it| gathered.items[*it].row);
    tops.into_iter()
        .map(|it| (it, own_rows.get(&it).copied()))
        .collect()
}

/// An explosion lists the lines of an assembly again for each row that uses it.
fn drop_repeated_expansions(gathered: &mut Gathered, remarks: &mut Remarks) {
    let (mut uses, mut own) = (
        vec![0; gathered.items.len()],
        vec![Vec::new(); gathered.items.len()],
    );
    for line in &gathered.lines {
        uses[line.component] += 1;
        own[line.assembly].push(line);
    }
    let mut room = Vec::new();
    for ((lines, uses), item) in own.iter().zip(uses).zip(&gathered.items) {
        let once = lines.len().div_ceil(usize::max(uses, 1)).max(1);
        let is_repeated = uses > 1
            && lines.len() == once * uses
            && lines.chunks(once).all(|it| it == &lines[..once]);
        if let Some(row) = item.row.filter(|_| is_repeated) {
            remarks.note_row(
                "The assembly's lines are listed again for each use, and count once",
                row,
            );
        }
        room.push(if is_repeated { once } else { lines.len() });
    }
    gathered.lines.retain(|line| {
        let left = room[line.assembly].checked_sub(1);
        room[line.assembly] = left.unwrap_or(0);
        left.is_some()
    });
}

/// Each row's parent, and its name. A list may give the parent only where it changes.
fn parents(entries: &[Entry], columns: &Columns, remarks: &mut Remarks) -> Vec<(String, String)> {
    let parent = |entry: &Entry| {
        let name = squeeze(columns.text(entry.row, Meaning::ParentName));
        match columns.of(Meaning::Parent) {
            Some(at) => (identifier(entry.row.text(at)), name),
            None => (name, String::new()),
        }
    };
    let mut parents: Vec<_> = entries.iter().map(parent).collect();
    let mut named = FxHashSet::default();
    let is_each_once = parents
        .iter()
        .all(|(key, _)| key.is_empty() || named.insert(key.clone()));
    let blank = entries
        .iter()
        .zip(&parents)
        .filter(|(_, (key, _))| key.is_empty());
    let has_loose_part = blank
        .into_iter()
        .any(|(it, _)| !named.contains(&it.number) && !named.contains(&it.name));
    if is_each_once && has_loose_part && parents.first().is_some_and(|(key, _)| !key.is_empty()) {
        for at in 1..parents.len() {
            if parents[at].0.is_empty() {
                parents[at] = parents[at - 1].clone();
                remarks.note_row(
                    "An empty parent is taken to be that of the row above",
                    entries[at].row.number,
                );
            }
        }
    }
    parents
}

/// Peels off the assemblies level by level. What is in or under a cycle has no level.
pub(super) fn check_depth(structure: &Structure, remarks: &mut Remarks) {
    let (components, mut uses) = (
        structure.lines_by_assembly(),
        vec![0; structure.items.len()],
    );
    structure
        .lines
        .iter()
        .for_each(|line| uses[line.component] += 1);
    let mut level: Vec<_> = (0..uses.len()).filter(|it| uses[*it] == 0).collect();
    for _ in 0..=MAX_DEPTH {
        let below = level
            .iter()
            .flat_map(|it| &components[*it])
            .map(|line| line.component);
        let mut is_last_use = |item: &usize| {
            uses[*item] -= 1;
            uses[*item] == 0
        };
        level = below.filter(&mut is_last_use).collect();
    }
    if let Some(row) = level.first().and_then(|it| structure.items[*it].row) {
        let message =
            format!("The part in row {row} is deeper than the limit of {MAX_DEPTH} levels.");
        remarks.fault(Some(row), message, "Export one subassembly at a time.");
    }
}
