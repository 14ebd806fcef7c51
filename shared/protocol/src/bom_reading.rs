//! Where a BOM comes from, and how its spreadsheet is read.

use serde::{Deserialize, Serialize};

use crate::{DocumentId, InputFile};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomSource {
    /// A STEP file or a spreadsheet. Without a layout, one is guessed, and a doubt is a refusal.
    File {
        file: InputFile,
        layout: Option<BomLayout>,
    },
    /// The assemblies of an open delivery.
    Document(DocumentId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomLayout {}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomPreview {}
