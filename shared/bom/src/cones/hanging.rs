//! An upright cone tree, in which each group hangs from the base of its host.

use std::f32::consts::{PI, TAU};

use ontomill_protocol::BomSide;

use super::Solid;
use super::folding::Shown;
use super::space::{Point, Ring, UP};

pub const LEAF_RADIUS: f32 = 0.5;
/// What a leaf keeps free around its axis.
const LEAF_REACH: f32 = 0.65;

/// By item.
pub fn hang(shown: &Shown) -> Vec<Solid> {
    let count = shown.groups.len();
    let (mut guests, mut roots) = (vec![Vec::new(); count], Vec::new());
    for (at, group) in shown.groups.iter().enumerate() {
        group.host.map_or(&mut roots, |it| &mut guests[it]).push(at);
    }
    let (mut order, mut done) = (roots.clone(), 0);
    while let Some(&group) = order.get(done) {
        order.extend(&guests[group]);
        done += 1;
    }
    let (mut radii, mut reaches) = (vec![LEAF_RADIUS; count], vec![LEAF_REACH; count]);
    for &group in order.iter().rev().filter(|it| !guests[**it].is_empty()) {
        let each = guests[group].iter().map(|it| reaches[*it]);
        let (sum, widest) = (each.clone().sum::<f32>(), each.fold(0.0, f32::max));
        // One wide branch among leaves may spread below them.
        radii[group] = (sum / PI).max((sum - widest).min(widest)).max(1.8);
        reaches[group] = radii[group] + widest * 0.8;
    }

    let mut apexes = vec![Point::default(); count];
    let [left, both, right] = by_side(shown, &roots);
    place_roots(&[left, both, right].concat(), &reaches, &mut apexes);
    let mut solids = vec![Solid::default(); shown.items.len()];
    for group in order {
        let (apex, radius) = (apexes[group], radii[group]);
        let (centre, normal) = (apex - UP * (0.9 + 0.35 * radius), UP);
        let base = Ring {
            centre,
            normal,
            radius,
        };
        for member in &shown.groups[group].members {
            solids[*member] = Solid { apex, base };
        }
        let [left, both, right] = by_side(shown, &guests[group]);
        let share = |groups: &[usize]| groups.iter().map(|it| reaches[*it]).sum::<f32>();
        let (turn, circle) = (TAU / share(&guests[group]), base.circle());
        let (front, back) = both.split_at(both.len() / 2);
        let mut angle = PI - turn * share(&left) / 2.0;
        for &guest in left.iter().chain(front).chain(&right).chain(back) {
            apexes[guest] = Point(circle.at(angle + turn * reaches[guest] / 2.0));
            angle += turn * reaches[guest];
        }
    }
    solids
}

/// Those of engineering, of both BOMs, and of manufacturing.
fn by_side(shown: &Shown, groups: &[usize]) -> [Vec<usize>; 3] {
    let mut sides = [const { Vec::new() }; 3];
    for &group in groups {
        let item = &shown.items[shown.groups[group].members[0]];
        let place = match item.side {
            _ if item.is_half => 1,
            BomSide::Engineering => 0,
            BomSide::Manufacturing => 2,
        };
        sides[place].push(group);
    }
    sides
}

/// In columns from left to right, which together are about square.
fn place_roots(roots: &[usize], reaches: &[f32], apexes: &mut [Point]) {
    let mut x = 0.0;
    for column in roots.chunks(roots.len().isqrt().max(1)) {
        let (reach, mut z) = (
            column.iter().map(|it| reaches[*it]).fold(0.0, f32::max),
            0.0,
        );
        for &root in column {
            apexes[root] = Point([x + reach, 0.0, z]);
            z += 2.0 * reach;
        }
        x += 2.0 * reach + LEAF_REACH;
    }
}
