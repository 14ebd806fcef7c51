//! The structure that the rows of a spreadsheet show.

mod amounts;
mod columns;
mod entries;
mod headings;
mod items;
mod nesting;
mod parents;
mod preview;
mod remarks;
mod table;
mod validity;

use ontomill_formats::ReadError;
use ontomill_protocol::{BomColumnName, BomLayout, BomPreview, BomShape, InputFile};

use crate::Structure;
use columns::Columns;
use remarks::Remarks;
use table::Table;

pub use preview::preview_of;

const MAX_ROWS: usize = 100_000;
const MAX_DEPTH: usize = 100;

/// What the layout leaves unsaid is guessed. A doubt is refused, as a fault is.
pub fn read(file: &InputFile, layout: &BomLayout) -> Result<Structure, ReadError> {
    let reading = Reading::of(file, layout)?;
    match reading.remarks.refusal() {
        Some(refusal) => Err(refusal),
        None => Ok(Structure {
            notes: reading.remarks.notes(),
            ..reading.structure
        }),
    }
}

/// Fails only if there is no table to show.
pub fn preview(file: &InputFile, layout: &BomLayout) -> Result<BomPreview, ReadError> {
    Ok(Reading::of(file, layout)?.into_preview())
}

struct Reading {
    table: Table,
    /// With the guesses filled in.
    layout: BomLayout,
    /// Empty if there are faults.
    structure: Structure,
    remarks: Remarks,
}

impl Reading {
    fn of(file: &InputFile, given: &BomLayout) -> Result<Self, ReadError> {
        let mut remarks = Remarks::default();
        let mut table = Table::open(file, given, &mut remarks)?;
        let mut columns = Columns::guess(&table, given, &mut remarks)?;
        let mut layout = BomLayout {
            sheet: Some(table.sheet.clone()),
            heading_row: Some(table.heading_row),
            shape: given.shape.or(Some(BomShape::Flat)),
            ..BomLayout::default()
        };
        let mut structure = Structure::default();
        if columns.identify_items() {
            table.keep_items(&columns, &mut remarks);
            let shape = given.shape;
            let shape = shape.unwrap_or_else(|| nesting::guess(&table, &columns, &mut remarks));
            layout.shape = Some(shape);
            columns.question(&table, shape, given, &mut remarks);
            let mut entries = nesting::entries(&table, &columns, shape, &mut remarks);
            layout.decimal_comma =
                amounts::fill(&mut entries, &table, &columns, given, &mut remarks);
            layout.valid_on = validity::mark(&mut entries, &table, &columns, given, &mut remarks);
            if remarks.fault_count == 0 {
                structure = items::structure(&entries, &table, &columns, shape, &mut remarks);
            }
        }
        structure.origin.clone_from(&table.file_name);
        let meanings = std::mem::take(&mut columns.meanings)
            .into_iter()
            .enumerate();
        layout.columns = meanings
            .map(|(at, it)| (BomColumnName::At(at), it))
            .collect();
        Ok(Self {
            table,
            layout,
            structure,
            remarks,
        })
    }
}
