//! An engineering and a manufacturing BOM, and the links between them.

use serde::{Deserialize, Serialize};

use crate::{BomSource, Named, Page, Place, Severity, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum BomSide {
    Engineering,
    Manufacturing,
}

impl BomSide {
    pub const BOTH: [Self; 2] = [Self::Engineering, Self::Manufacturing];

    pub fn other(self) -> Self {
        match self {
            Self::Engineering => Self::Manufacturing,
            Self::Manufacturing => Self::Engineering,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Engineering => "engineering",
            Self::Manufacturing => "manufacturing",
        }
    }
}

/// The narrowest of an item's inferred classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ItemState {
    Same,
    Linked,
    NoInterface,
    Isolated,
}

impl ItemState {
    pub const ALL: [Self; 4] = [Self::Same, Self::Linked, Self::NoInterface, Self::Isolated];

    pub fn word(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Linked => "linked",
            Self::NoInterface => "no interface",
            Self::Isolated => "isolated",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomRequest {
    /// `Summary`.
    Summary,
    /// `Tree`.
    Tree(BomTreeQuery),
    /// `Item`.
    Item { id: String },
    /// The surest first. `Suggestions`.
    Suggestions(Window),
    /// Cycles, broken restrictions, differing totals and isolated items. `Problems`.
    Problems(Window),
    /// What the last revision of each BOM changed. `Changes`.
    Changes(Window),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomResponse {
    Summary(BomSummary),
    Tree(Page<BomRow>),
    Item(Box<BomItem>),
    Suggestions(Page<SuggestedLink>),
    Problems(Page<BomProblem>),
    Changes(Page<BomChange>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BomEdit {
    /// The car of the Cone-BOM paper.
    OpenExample,
    /// Where the side has a BOM, this is its next revision.
    Import {
        side: BomSide,
        source: Box<BomSource>,
    },
    /// A pair that is linked already gets the new kind.
    Link(BomLink),
    Unlink(BomLink),
    /// Links what has no link under an assembly to the assembly's partners. `None` stands for each
    /// assembly whose partners hold nothing.
    LinkBelow {
        assembly: Option<String>,
    },
    /// Accepts every suggestion, or only those that are exact.
    AcceptAll {
        only_exact: bool,
    },
}

/// Its ends may come in either order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomLink {
    pub ends: [String; 2],
    pub is_same: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomSummary {
    /// In the order of [`BomSide::BOTH`].
    pub sides: [Option<BomOverview>; 2],
    pub suggestions: usize,
    pub exact_suggestions: usize,
    pub problems: usize,
    pub changes: usize,
    /// The items that [`BomEdit::LinkBelow`] would link, given no assembly.
    pub linkable_below: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomOverview {
    /// The file that it came from.
    pub name: String,
    /// The items in each of [`ItemState::ALL`].
    pub states: [usize; 4],
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomTreeQuery {
    pub side: BomSide,
    /// These two keep the items that match, and the assemblies that hold them.
    pub text: String,
    pub state: Option<ItemState>,
    /// The user's choices, by [`BomRow::key`]. Other rows are open if the tree is small.
    pub opened: Vec<u64>,
    pub closed: Vec<u64>,
    /// An item to open the way to, and to locate.
    pub locate: Option<String>,
    pub window: Window,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomName {
    pub id: String,
    pub label: String,
    /// Empty if it has none, or if that is its label.
    pub number: String,
    pub side: BomSide,
    pub state: ItemState,
}

/// An item has a row under each assembly that uses it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomRow {
    /// Stands for the path to this row.
    pub key: u64,
    pub item: BomName,
    pub depth: usize,
    /// `None` for a leaf.
    pub open: Option<bool>,
    /// With its unit; `None` for one piece.
    pub quantity: Option<String>,
    /// The first few, with one that is the same first.
    pub partners: Vec<BomPartner>,
    pub partner_count: usize,
    /// That of its worst open finding.
    pub severity: Option<Severity>,
    /// Whether the last revision changed it, or touched it from the other side.
    pub is_changed: bool,
    pub is_touched: bool,
    /// Otherwise it is here only because it holds a match.
    pub matches: bool,
    pub closes_cycle: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomPartner {
    pub item: BomName,
    pub is_same: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomItem {
    pub item: BomName,
    /// How much of it the whole product takes, with the unit.
    pub total: Option<String>,
    pub place: Option<Place>,
    pub used_in: Vec<Named>,
    pub partners: Vec<BomPartner>,
    pub suggestions: Vec<SuggestedLink>,
    pub problems: Vec<BomProblem>,
    /// Those that are about it, or touch it.
    pub changes: Vec<BomChange>,
    /// The items that [`BomEdit::LinkBelow`] would link.
    pub linkable_below: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SuggestedLink {
    /// In the order of [`BomSide::BOTH`].
    pub ends: [BomName; 2],
    /// Whether their part numbers or, lacking those, their names leave no doubt.
    pub is_exact: bool,
    /// Such as `same part number`.
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomProblem {
    pub item: Named,
    /// Otherwise it is in neither tree.
    pub is_shown: bool,
    pub code: String,
    pub severity: Severity,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BomChange {
    pub side: BomSide,
    /// `None` for an item that is gone.
    pub id: Option<String>,
    pub label: String,
    /// Such as `Its quantity in Door went from 2 to 4.`.
    pub what: String,
    /// On the other side.
    pub touched: Vec<BomName>,
}
