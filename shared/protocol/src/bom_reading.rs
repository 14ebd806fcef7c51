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

/// What the user says of a spreadsheet. The rest is guessed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomLayout {
    pub sheet: Option<String>,
    /// 0 if there are no headings.
    pub heading_row: Option<u32>,
    pub shape: Option<BomShape>,
    pub columns: Vec<(BomColumnName, BomMeaning)>,
    pub decimal_comma: Option<bool>,
    /// As in `2026-03-31`. Rows that are not valid on this day are left out.
    pub valid_on: Option<String>,
}

impl BomLayout {
    /// For the help of a command's flag.
    pub const HINTS: &str = "sheet=NAME, headings=ROW (0 for none), shape=levels|dotted|indented|parent|flat, decimal=point|comma, on=YYYY-MM-DD, or MEANING=COLUMN, with a heading or a letter for number, name, quantity, unit, length, level, position, parent, parent-name, from, until or ignore";

    /// From hints such as `quantity=H` and `shape=flat`.
    pub fn from_hints(hints: &[String]) -> Result<Self, String> {
        let mut layout = Self::default();
        for hint in hints {
            let unknown = || format!("\"{hint}\" is no layout hint. Give {}.", Self::HINTS);
            let (key, value) = hint.split_once('=').ok_or_else(unknown)?;
            match (key.trim(), value.trim()) {
                ("sheet", name) => layout.sheet = Some(name.to_owned()),
                ("headings", row) => layout.heading_row = Some(row.parse().map_err(|_| unknown())?),
                ("shape", key) => {
                    let shape = BomShape::ALL.into_iter().find(|it| it.key() == key);
                    layout.shape = Some(shape.ok_or_else(unknown)?);
                }
                ("decimal", mark @ ("point" | "comma")) => {
                    layout.decimal_comma = Some(mark == "comma");
                }
                ("on", day) => layout.valid_on = Some(day.to_owned()),
                (key, column) => {
                    let meaning = BomMeaning::ALL.into_iter().find(|it| it.key() == key);
                    let column = BomColumnName::Written(column.to_owned());
                    layout.columns.push((column, meaning.ok_or_else(unknown)?));
                }
            }
        }
        Ok(layout)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomColumnName {
    /// Counted from 0.
    At(usize),
    /// A heading or, failing that, a letter.
    Written(String),
}

/// How the rows tell which assembly holds each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomShape {
    Levels,
    Dotted,
    Indented,
    ParentAndChild,
    Flat,
}

impl BomShape {
    pub const ALL: [Self; 5] = [
        Self::Levels,
        Self::Dotted,
        Self::Indented,
        Self::ParentAndChild,
        Self::Flat,
    ];

    pub fn key(self) -> &'static str {
        ["levels", "dotted", "indented", "parent", "flat"][self as usize]
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Levels => "Levels (0, 1, 2)",
            Self::Dotted => "Dotted item numbers (1, 1.1)",
            Self::Indented => "Indentation",
            Self::ParentAndChild => "Parent and child",
            Self::Flat => "Flat list",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomMeaning {
    Ignore,
    Number,
    Name,
    Quantity,
    Unit,
    Length,
    /// The only meaning that several columns may have: one for each level.
    Level,
    Position,
    Parent,
    ParentName,
    ValidFrom,
    ValidUntil,
}

impl BomMeaning {
    pub const ALL: [Self; 12] = [
        Self::Ignore,
        Self::Number,
        Self::Name,
        Self::Quantity,
        Self::Unit,
        Self::Length,
        Self::Level,
        Self::Position,
        Self::Parent,
        Self::ParentName,
        Self::ValidFrom,
        Self::ValidUntil,
    ];

    pub fn key(self) -> &'static str {
        self.words().0
    }

    pub fn label(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Ignore => ("ignore", "Not used"),
            Self::Number => ("number", "Part number"),
            Self::Name => ("name", "Name"),
            Self::Quantity => ("quantity", "Quantity"),
            Self::Unit => ("unit", "Unit"),
            Self::Length => ("length", "Length"),
            Self::Level => ("level", "Level"),
            Self::Position => ("position", "Position"),
            Self::Parent => ("parent", "Parent"),
            Self::ParentName => ("parent-name", "Parent's name"),
            Self::ValidFrom => ("from", "Valid from"),
            Self::ValidUntil => ("until", "Valid until"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomPreview {
    /// `None` for assemblies.
    pub table: Option<BomTable>,
    /// The first rows. There are none while there are faults.
    pub tree: Vec<BomPreviewRow>,
    pub is_tree_cut: bool,
    pub items: usize,
    pub assemblies: usize,
    pub lines: usize,
    pub notes: Vec<String>,
    /// Guesses that the user must confirm, by importing with the table's layout.
    pub doubts: Vec<String>,
    /// The first of those that bar the import.
    pub faults: Vec<BomFault>,
    pub fault_count: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomTable {
    pub sheets: Vec<String>,
    /// With every guess filled in, and each column in order. It has a decimal mark and a day only
    /// where they matter.
    pub layout: BomLayout,
    /// The letter and the heading of each column.
    pub headings: Vec<(String, String)>,
    /// The first rows under the headings, and the first with faults, each with its number.
    pub rows: Vec<(u32, Vec<String>)>,
    pub row_count: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomPreviewRow {
    pub depth: usize,
    pub number: String,
    pub name: String,
    /// With its unit and length. Empty for a root.
    pub quantity: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomFault {
    pub row: Option<u32>,
    /// Counted from 0.
    pub column: Option<usize>,
    /// It names the cell.
    pub message: String,
    pub next_step: String,
}
