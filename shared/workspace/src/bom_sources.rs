//! The structure of a BOM, from a spreadsheet or from assemblies.

use ontomill_bom::Structure;
use ontomill_protocol::{BomPreview, BomSource};
use ontomill_store::Store;

use crate::failure::Outcome;

pub(crate) fn read(
    _store: &Store,
    _languages: &[String],
    _source: &BomSource,
) -> Outcome<Structure> {
    Ok(Structure::default())
}

pub(crate) fn preview(
    _store: &Store,
    _languages: &[String],
    _source: &BomSource,
) -> Outcome<BomPreview> {
    Ok(BomPreview {})
}
