//! Both BOMs as cones in space.

use serde::{Deserialize, Serialize};

use crate::BomName;

/// The user's choices, by the items' ids. Others are open as far as there is room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ConesQuery {
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    /// An item to unfold the way to, with the ways to its partners.
    pub locate: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cones {
    pub cones: Vec<Cone>,
    /// The links that no shared apex or touching base shows, by the cones at their ends.
    pub ties: Vec<[usize; 2]>,
    /// How many items are folded away.
    pub hidden: usize,
}

/// It stands upright on its base; the second coordinate is the height.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cone {
    pub item: BomName,
    pub apex: [f32; 3],
    pub height: f32,
    pub radius: f32,
    /// For a half cone, the angle at which the half of its base starts.
    pub half_from: Option<f32>,
    /// `None` for a leaf.
    pub open: Option<bool>,
    /// The items that are folded into it, and how many of those are isolated.
    pub folded: usize,
    pub folded_isolated: usize,
}
