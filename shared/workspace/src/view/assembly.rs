//! The assembly tree.

use ontomill_incremental::hash;
use ontomill_protocol::{AssemblyQuery, AssemblyRow, IndividualQuery, Page};
use ontomill_store::TermId;
use ontomill_validate::{Quantity, counted_name};
use rustc_hash::FxHashSet;

use super::product_structure::{PartSet, ProductStructure};
use super::{Last, Memo, View};
use crate::values::page;

/// A structure with at most this many links starts open. In a larger one, only the roots do.
const SMALL_STRUCTURE: usize = 300;
/// Shared subassemblies can multiply the rows without end. After this many repeated rows, an
/// assembly opens by itself only where it first appears.
const MAX_REPEATED_ROWS: usize = 2_000;

pub(super) struct Rows {
    pub rows: Vec<Row>,
    pub located: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub key: u64,
    pub part: TermId,
    pub above: Option<TermId>,
    root: TermId,
    pub depth: usize,
    quantity: Quantity,
    pub open: Option<bool>,
    pub matches: bool,
    pub closes_cycle: bool,
}

/// The parts that pass a filter, and the assemblies that hold them.
pub(super) struct Selection {
    pub matching: PartSet,
    pub holding: PartSet,
}

impl View<'_> {
    pub fn assembly(self, query: AssemblyQuery, memo: &mut Memo) -> Page<AssemblyRow> {
        let structure = &*memo
            .structure
            .get_or_insert_with(|| self.product_structure());
        self.assembly_page(structure, query, &mut memo.assembly)
    }

    pub(super) fn assembly_page(
        self,
        structure: &ProductStructure,
        mut query: AssemblyQuery,
        last: &mut Last<AssemblyQuery, Rows>,
    ) -> Page<AssemblyRow> {
        let window = std::mem::take(&mut query.parts.window);
        let tree = last.get(query, |query| {
            self.unfold(structure, self.selection(structure, &query.parts), query)
        });
        let libraries = self.pipeline.libraries();
        page(&tree.rows, window, tree.located, |row| {
            let total = (row.depth > 0).then(|| structure.total(row.root, row.part));
            let total = total.flatten().filter(|total| *total != row.quantity);
            AssemblyRow {
                key: row.key,
                part: self.individual_row(row.part, |class| !libraries.is_kind(class)),
                depth: row.depth,
                open: row.open,
                quantity: (row.quantity != Quantity::ONE).then(|| row.quantity.to_string()),
                total: total.map(|total| (total.to_string(), self.words.label(row.root))),
                matches: row.matches,
                closes_cycle: row.closes_cycle,
            }
        })
    }

    pub(super) fn unfold(
        self,
        structure: &ProductStructure,
        selection: Option<Selection>,
        query: &AssemblyQuery,
    ) -> Rows {
        let matches = |part: &TermId| {
            selection
                .as_ref()
                .is_none_or(|it| it.matching.contains(part))
        };
        let is_kept = |part: &TermId| {
            matches(part)
                || selection
                    .as_ref()
                    .is_some_and(|it| it.holding.contains(part))
        };
        let located = query.parts.locate.as_ref();
        let located =
            located.and_then(|id| Some(counted_name(self.store, self.store.terms.find_key(id)?)));
        let way = located.into_iter().flat_map(|part| structure.way_to(part));
        let opened: FxHashSet<u64> = way
            .scan(0, |key, part| {
                *key = self.row_key(*key, part);
                Some(*key)
            })
            .chain(query.opened.iter().copied())
            .collect();
        let closed: FxHashSet<u64> = query.closed.iter().copied().collect();
        let starts_open = selection.is_some() || structure.link_count() <= SMALL_STRUCTURE;

        let row = |above: Option<&Row>, part: TermId, quantity| Row {
            key: self.row_key(above.map_or(0, |it| it.key), part),
            part,
            above: above.map(|it| it.part),
            root: above.map_or(part, |it| it.root),
            depth: above.map_or(0, |it| it.depth + 1),
            quantity,
            open: None,
            matches: matches(&part),
            closes_cycle: false,
        };
        let roots = structure.roots.iter().copied().filter(is_kept);
        let mut waiting: Vec<_> = roots
            .rev()
            .map(|root| row(None, root, Quantity::ONE))
            .collect();
        let (mut rows, mut repeated, mut unfolded) = (Vec::new(), 0, PartSet::default());
        let (mut path, mut on_path) = (Vec::new(), PartSet::default());
        while let Some(mut next) = waiting.pop() {
            for left in path.drain(next.depth..) {
                on_path.remove(&left);
            }
            next.closes_cycle = on_path.contains(&next.part);
            let members = structure.members(next.part);
            let has_rows = match &selection {
                Some(selection) => selection.holding.contains(&next.part),
                None => !members.is_empty(),
            };
            let is_repeat = unfolded.contains(&next.part);
            let opens_itself = (starts_open || next.depth == 0)
                && (!is_repeat || repeated + members.len() <= MAX_REPEATED_ROWS);
            let is_open =
                !closed.contains(&next.key) && (opens_itself || opened.contains(&next.key));
            next.open = (has_rows && !next.closes_cycle).then_some(is_open);
            if next.open == Some(true) {
                repeated += if is_repeat { members.len() } else { 0 };
                unfolded.insert(next.part);
                on_path.insert(next.part);
                path.push(next.part);
                let kept = members.iter().filter(|(member, _)| is_kept(member));
                waiting.extend(
                    kept.rev()
                        .map(|(member, quantity)| row(Some(&next), *member, *quantity)),
                );
            }
            rows.push(next);
        }
        let located = located.and_then(|part| rows.iter().position(|row| row.part == part));
        Rows { rows, located }
    }

    /// `None` if nothing is filtered.
    fn selection(self, structure: &ProductStructure, query: &IndividualQuery) -> Option<Selection> {
        let is_filtered =
            query.class.is_some() || query.severity.is_some() || !query.text.trim().is_empty();
        is_filtered.then(|| {
            let matching = self.matching_individuals(query).into_iter();
            let matching: PartSet = matching.map(|it| counted_name(self.store, it)).collect();
            let holding = structure.holding(matching.iter().copied());
            Selection { matching, holding }
        })
    }

    /// Made from IRIs, so that it outlasts edits and a restart of the worker.
    fn row_key(self, above: u64, part: TermId) -> u64 {
        hash((above, self.store.terms.text(part)))
    }
}
