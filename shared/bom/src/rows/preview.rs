//! The first rows of a table and of its tree.

use ontomill_formats::excerpt;
use ontomill_protocol::{BomPreview, BomPreviewRow, BomTable};
use ontomill_tables::{Row, column_letters};

use super::Reading;
use super::remarks::for_preview;
use crate::{Line, Structure};

const TABLE_ROWS: usize = 6;
const FAULTY_ROWS: usize = 6;
const TREE_ROWS: usize = 60;

impl Reading {
    pub(super) fn into_preview(self) -> BomPreview {
        let (table, remarks) = (self.table, self.remarks);
        let faulty = Vec::from_iter(
            remarks
                .faults
                .iter()
                .filter_map(|it| it.row)
                .take(FAULTY_ROWS),
        );
        let rows = table.rows.iter().enumerate();
        let rows = rows.filter(|(at, row)| *at < TABLE_ROWS || faulty.contains(&row.number));
        let texts = |row: &Row| {
            let shown = |at| " ".repeat(row.indent(at).min(40)) + &excerpt(row.text(at));
            (0..table.width).map(shown).collect()
        };
        let heading = |at| {
            (
                column_letters(at),
                excerpt(&table.headings.text(at).replace('\n', " ")),
            )
        };
        let tree = match remarks.fault_count {
            0 => preview_of(&self.structure),
            _ => BomPreview::default(),
        };
        BomPreview {
            table: Some(BomTable {
                layout: self.layout,
                headings: (0..table.width).map(heading).collect(),
                rows: rows.map(|(_, row)| (row.number, texts(row))).collect(),
                row_count: table.rows.len(),
                sheets: table.sheets.clone(),
            }),
            notes: remarks.notes(),
            doubts: remarks
                .doubts
                .into_iter()
                .map(|(message, _)| message)
                .collect(),
            faults: remarks.faults.into_iter().map(for_preview).collect(),
            fault_count: remarks.fault_count,
            ..tree
        }
    }
}

pub fn preview_of(structure: &Structure) -> BomPreview {
    let lines = structure.lines_by_assembly();
    let mut is_used = vec![false; lines.len()];
    structure
        .lines
        .iter()
        .for_each(|line| is_used[line.component] = true);
    let mut roots: Vec<_> = (0..lines.len()).filter(|it| !is_used[*it]).collect();
    if roots.is_empty() {
        roots.extend(structure.lines.first().map(|line| line.assembly));
    }
    let mut waiting: Vec<_> = roots.into_iter().rev().map(|it| (0, it, None)).collect();
    let (mut tree, mut path) = (Vec::new(), Vec::new());
    while tree.len() < TREE_ROWS
        && let Some((depth, item, line)) = waiting.pop()
    {
        tree.push(BomPreviewRow {
            depth,
            number: excerpt(&structure.items[item].number),
            name: excerpt(&structure.items[item].name),
            quantity: line.map(amount).unwrap_or_default(),
        });
        path.truncate(depth);
        if !path.contains(&item) {
            path.push(item);
            waiting.extend(
                lines[item]
                    .iter()
                    .rev()
                    .map(|it| (depth + 1, it.component, Some(*it))),
            );
        }
    }
    BomPreview {
        tree,
        is_tree_cut: !waiting.is_empty(),
        items: lines.len(),
        assemblies: lines.iter().filter(|it| !it.is_empty()).count(),
        lines: structure.lines.len(),
        notes: structure.notes.clone(),
        ..BomPreview::default()
    }
}

fn amount(line: &Line) -> String {
    let amount = format!("{} {}", line.quantity, line.unit);
    match line.length {
        Some(length) => format!("{}, {length} long", amount.trim_end()),
        None => amount.trim_end().to_owned(),
    }
}
