//! From rows to items and lines: each item once, and each assembly's lines once.

use ontomill_formats::excerpt;
use ontomill_protocol::{BomMeaning as Meaning, BomShape};
use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::entries::Entry;
use super::parents;
use super::remarks::Remarks;
use super::table::Table;
use crate::{Item, Line, Structure};

/// Gathers items by part number or, lacking one, by name.
#[derive(Default)]
pub(super) struct Gathered {
    pub items: Vec<Item>,
    pub lines: Vec<Line>,
    pub by_number: FxHashMap<String, usize>,
    pub by_name: FxHashMap<String, usize>,
    has_quantities: bool,
}

/// What stands at the top, with the row that gives its quantity.
pub(super) type Tops<'a> = Vec<(usize, Option<&'a Entry<'a>>)>;

impl Gathered {
    pub fn item(&mut self, number: &str, name: &str, row: u32, remarks: &mut Remarks) -> usize {
        let (known, key) = match number {
            "" => (&mut self.by_name, name),
            _ => (&mut self.by_number, number),
        };
        let at = *known.entry(key.to_owned()).or_insert(self.items.len());
        match self.items.get_mut(at) {
            None => self.add(number, name, row),
            Some(item) if item.name.is_empty() => item.name = name.to_owned(),
            Some(item) if !name.is_empty() && !item.name.eq_ignore_ascii_case(name) => {
                remarks.note_row(
                    "The part number has another name in an earlier row, which is kept",
                    row,
                );
            }
            Some(_) => {}
        }
        at
    }

    fn add(&mut self, number: &str, name: &str, row: u32) {
        self.items.push(Item {
            number: number.to_owned(),
            name: name.to_owned(),
            row: Some(row),
        });
    }

    pub fn line(
        &mut self,
        assembly: usize,
        component: usize,
        entry: Option<&Entry>,
        remarks: &mut Remarks,
    ) {
        let lacking =
            entry.filter(|it| self.has_quantities && it.quantity.is_none() && !it.is_implied);
        if let Some(entry) = lacking {
            remarks.note_row("Counted once, for want of a quantity", entry.row.number);
        }
        self.lines.push(Line {
            assembly,
            component,
            quantity: entry.and_then(|it| it.quantity).unwrap_or(1.0),
            unit: entry.map(|it| it.unit.clone()).unwrap_or_default(),
            length: entry.and_then(|it| it.length),
        });
    }

    fn nested<'a>(&mut self, entries: &'a [Entry<'a>], remarks: &mut Remarks) -> Tops<'a> {
        let is_valid = |at: &usize| {
            std::iter::successors(Some(*at), |at| entries[*at].parent)
                .all(|at| entries[at].is_valid)
        };
        let valid: Vec<_> = (0..entries.len()).filter(is_valid).collect();
        let mut held = vec![Vec::new(); entries.len()];
        for at in &valid {
            if let Some(parent) = entries[*at].parent {
                held[parent].push(*at);
            }
        }
        let contents = |at: usize| {
            let lines = held[at].iter().map(|it| &entries[*it]);
            let bits = |amount: Option<f64>| amount.map(f64::to_bits);
            let lines = lines.map(|it| {
                (
                    it.label(),
                    bits(it.quantity.or(Some(1.0))),
                    &it.unit,
                    bits(it.length),
                )
            });
            let mut lines: Vec<_> = lines.collect();
            lines.sort_unstable();
            lines
        };
        let (mut item_of, mut expansions) = (vec![0; entries.len()], FxHashMap::default());
        let (mut expanded, mut kept) = (FxHashMap::default(), Vec::new());
        for &at in &valid {
            let (entry, row) = (&entries[at], entries[at].row.number);
            let item = self.item(&entry.number, &entry.name, row, remarks);
            item_of[at] = item;
            if held[at].is_empty() {
                continue;
            }
            let key = (item, contents(at));
            if let Some(earlier) = expansions.get(&key) {
                item_of[at] = *earlier;
                continue;
            }
            if *expanded.entry(item).or_insert(at) == at {
                kept.push(at);
            } else if entry.number.is_empty() {
                remarks.note_row(
                    "Taken as another assembly of the same name, since it holds other parts",
                    row,
                );
                item_of[at] = self.items.len();
                self.add("", &entry.name, row);
                kept.push(at);
            } else {
                remarks.note_row("The assembly is expanded differently in an earlier row, and only that expansion counts", row);
            }
            expansions.insert(key, item_of[at]);
        }
        for assembly in kept {
            for &at in &held[assembly] {
                self.line(item_of[assembly], item_of[at], Some(&entries[at]), remarks);
            }
        }
        let tops = valid.into_iter().filter(|at| entries[*at].parent.is_none());
        tops.map(|at| (item_of[at], Some(&entries[at]))).collect()
    }

    /// Keeps what the starts hold, with the first of them in front.
    fn reached_from(self, starts: &[usize]) -> Structure {
        let mut components = vec![Vec::new(); self.items.len()];
        self.lines
            .iter()
            .for_each(|it| components[it.assembly].push(it.component));
        let (mut is_reached, mut waiting) = (vec![false; self.items.len()], starts.to_vec());
        while let Some(item) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[item], true) {
                waiting.extend(&components[item]);
            }
        }
        let mut order: Vec<_> = (0..self.items.len()).filter(|at| is_reached[*at]).collect();
        order.sort_by_key(|at| (Some(at) != starts.first(), self.items[*at].row));
        let mut places = vec![0; self.items.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(place, at)| places[*at] = place);
        let lines = self.lines.into_iter().filter(|it| is_reached[it.assembly]);
        let moved = |line: Line| Line {
            assembly: places[line.assembly],
            component: places[line.component],
            ..line
        };
        Structure {
            items: order.iter().map(|at| self.items[*at].clone()).collect(),
            lines: lines.map(moved).collect(),
            ..Structure::default()
        }
    }
}

pub(super) fn structure(
    entries: &[Entry],
    table: &Table,
    columns: &Columns,
    shape: BomShape,
    remarks: &mut Remarks,
) -> Structure {
    let mut gathered = Gathered {
        has_quantities: columns.of(Meaning::Quantity).is_some(),
        ..Gathered::default()
    };
    let tops = match shape {
        BomShape::ParentAndChild => parents::gather(&mut gathered, entries, columns, remarks),
        _ => gathered.nested(entries, remarks),
    };
    if gathered.items.is_empty() {
        let message = "No row is valid on that day.".to_owned();
        remarks.fault(None, message, &super::remarks::choose("on=YYYY-MM-DD"));
        return Structure::default();
    }
    let mut starts = Vec::from_iter(tops.iter().map(|(item, _)| *item));
    if tops.len() > 1 || gathered.lines.is_empty() {
        let stem = table
            .file_name
            .rsplit_once('.')
            .map(|it| it.0)
            .filter(|it| !it.is_empty());
        let (name, source) = match &table.title {
            Some(title) => (title.as_str(), "title"),
            None => (stem.unwrap_or("Product"), "file"),
        };
        remarks.note(format!(
            "No one row holds all the others, so the product is called \"{}\", after the {source}.",
            excerpt(name)
        ));
        starts = vec![gathered.items.len()];
        gathered.items.push(Item {
            name: name.to_owned(),
            ..Item::default()
        });
        for (item, entry) in tops {
            gathered.line(starts[0], item, entry, remarks);
        }
    } else if let [(_, Some(top))] = tops[..]
        && top.quantity.is_some_and(|it| it != 1.0 && it != 0.0)
    {
        remarks.note_row(
            "The product's own quantity is not used, since the BOM is for one",
            top.row.number,
        );
    }
    if shape == BomShape::ParentAndChild {
        // No top need hold a cycle.
        starts.extend(0..gathered.items.len());
    }
    let structure = gathered.reached_from(&starts);
    if shape == BomShape::ParentAndChild {
        parents::check_depth(&structure, remarks);
    }
    structure
}
