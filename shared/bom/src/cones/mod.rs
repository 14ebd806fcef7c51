//! The cone view's geometry.
//!
//! Both BOMs are first hung as one upright tree, in which same items are one node. Bases are then
//! tilted to meet the apexes that they lack, and leaned to touch their links. What is left is a tie.

mod fitting;
mod folding;
mod hanging;
mod space;

use std::f32::consts::TAU;

use ontomill_protocol::{BomSide, Cone, Cones, ConesQuery, Tie};

use self::folding::Shown;
use self::space::{Point, Ring};
use crate::Pair;

#[derive(Clone, Copy, Default)]
struct Solid {
    apex: Point,
    base: Ring,
}

pub fn lay_out(pair: &Pair, query: &ConesQuery) -> Cones {
    let shown = Shown::choose(pair, query);
    let mut solids = hanging::hang(&shown);
    fitting::meet_components(&shown, &mut solids);
    fitting::touch_partners(&shown, &mut solids);
    let cones = shown.items.iter().zip(&solids).map(|(item, solid)| {
        let node = &pair.items[item.node];
        Cone {
            item: node.name.clone(),
            apex: solid.apex.0,
            base: solid.base.circle(),
            half: item.is_half.then(|| half(solid, item.side)),
            shown: item.components.len(),
            folded: node.components.len() - item.components.len(),
            hides_isolated: item.hides_isolated,
        }
    });
    Cones {
        cones: cones.collect(),
        ties: ties(&shown, &solids),
        hidden: pair.items.len() - shown.items.len(),
    }
}

/// The dividing plane goes through the apex, with engineering on its left.
fn half(solid: &Solid, side: BomSide) -> [f32; 2] {
    let reach = solid.base.circle().axes[0][0];
    let angle = ((solid.apex - solid.base.centre).0[0] / reach)
        .clamp(-0.9, 0.9)
        .acos();
    match side {
        BomSide::Engineering => [angle, TAU - angle],
        BomSide::Manufacturing => [-angle, angle],
    }
}

fn ties(shown: &Shown, solids: &[Solid]) -> Vec<Tie> {
    let mut ties = Vec::new();
    for (at, item) in shown.items.iter().enumerate() {
        let base = solids[at].base;
        let mut add = |other: usize, end: Point, is_link| {
            if !base.has(end) {
                let (cones, ends) = ([at, other], [base.nearest(end).0, end.0]);
                ties.push(Tie {
                    cones,
                    ends,
                    is_link,
                });
            }
        };
        for &component in &item.components {
            add(component, solids[component].apex, false);
        }
        for &partner in item.linked.iter().filter(|it| at < **it) {
            add(partner, solids[partner].base.nearest(base.centre), true);
        }
    }
    ties
}
