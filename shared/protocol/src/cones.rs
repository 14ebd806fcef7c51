//! Both BOMs as cones in space, where the second coordinate is the height.

use serde::{Deserialize, Serialize};

use crate::BomName;

/// The user's choices, by the items' ids. Other items are open as far as there is room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ConesQuery {
    /// Each mention shows more of an item's components.
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    /// An item to unfold the way to, with the ways to its partners.
    pub locate: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cones {
    pub cones: Vec<Cone>,
    /// What the cones do not show by touching.
    pub ties: Vec<Tie>,
    /// How many items are folded away.
    pub hidden: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cone {
    pub item: BomName,
    pub apex: [f32; 3],
    pub base: Circle,
    /// For a half cone, the angles between which its base lies on its side of the dividing plane.
    pub half: Option<[f32; 2]>,
    /// How many of its direct components have a cone, and how many have none.
    pub shown: usize,
    pub folded: usize,
    /// Whether an isolated item is folded into it, at any depth.
    pub hides_isolated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Circle {
    pub centre: [f32; 3],
    /// From the centre to the points at no angle and at a right angle.
    pub axes: [[f32; 3]; 2],
}

impl Circle {
    pub fn at(self, angle: f32) -> [f32; 3] {
        let ((sin, cos), [first, second]) = (angle.sin_cos(), self.axes);
        [0, 1, 2].map(|it| self.centre[it] + first[it] * cos + second[it] * sin)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tie {
    pub cones: [usize; 2],
    pub ends: [[f32; 3]; 2],
    /// Otherwise the second is a component of the first.
    pub is_link: bool,
}
