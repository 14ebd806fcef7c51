//! Tilts and leans bases, so that cones touch where the upright tree keeps them apart.

use super::Solid;
use super::folding::Shown;
use super::hanging::LEAF_RADIUS;
use super::space::{Point, Ring, UP};

/// How many leaves a tilted base takes along.
const MOST_CARRIED: usize = 12;
/// How far a leaf's base may move to touch a partner's.
const MOST_LEAN: f32 = 9.0 * LEAF_RADIUS;

/// A circle goes through any three points, so a base can meet three apexes that must stay put.
pub fn meet_components(shown: &Shown, solids: &mut [Solid]) {
    let mut uses = vec![0; shown.items.len()];
    let components = shown.items.iter().flat_map(|it| &it.components);
    components.for_each(|it| uses[*it] += 1);
    for (at, item) in shown.items.iter().enumerate() {
        let Solid { apex, base } = solids[at];
        let is_carried = |it: &usize| uses[*it] == 1 && is_loose(shown, *it);
        let (carried, fixed): (Vec<usize>, Vec<usize>) =
            item.components.iter().copied().partition(is_carried);
        let mut taken = Vec::from_iter(fixed.iter().map(|it| solids[*it].apex));
        if taken.iter().all(|it| base.has(*it)) || carried.len() > MOST_CARRIED {
            continue;
        }
        let Some(tilted) = tilt(apex, base, &taken) else {
            continue;
        };
        solids[at].base = tilted;
        for leaf in carried {
            let partner = shown.items[leaf].linked.first();
            let wanted = solids[*partner.unwrap_or(&leaf)].apex;
            let cost = |place: &Point| {
                let gaps = taken.iter().map(|it| it.distance(*place));
                0.1 * place.distance(wanted) - gaps.fold(2.6 * LEAF_RADIUS, f32::min)
            };
            let place = cheapest(tilted.points(48), cost).unwrap_or(wanted);
            let solid = &mut solids[leaf];
            solid.base.centre = solid.base.centre + (place - solid.apex);
            solid.apex = place;
            taken.push(place);
        }
    }
}

/// The ring through the points that is most like the old one, if it still makes a fair cone.
fn tilt(apex: Point, old: Ring, points: &[Point]) -> Option<Ring> {
    let spare = old.points(12);
    let triples: Vec<[Point; 3]> = match *points {
        [a, b, c] => vec![[a, b, c]],
        [a, b] => spare.iter().map(|c| [a, b, *c]).collect(),
        [a] => Vec::from_iter((0..12).map(|it| [a, spare[it], spare[(it + 4) % 12]])),
        _ => return None,
    };
    let is_fair = |it: &Ring| {
        it.radius < 2.5 * old.radius
            && it.normal.dot(UP) > 0.5
            && (apex - it.centre).dot(it.normal) > LEAF_RADIUS
    };
    let rings = triples.into_iter().filter_map(Ring::through);
    cheapest(rings.filter(is_fair), |it| {
        it.centre.distance(old.centre) + old.radius * it.normal.distance(UP)
    })
}

/// A loose cone leans until its base is tangent to a partner's, in that one's plane.
pub fn touch_partners(shown: &Shown, solids: &mut [Solid]) {
    let mut is_settled = vec![false; shown.items.len()];
    let mut touching = vec![Vec::<Point>::new(); shown.items.len()];
    let mut leaves = Vec::from_iter((0..shown.items.len()).filter(|it| is_loose(shown, *it)));
    leaves.sort_by_key(|it| shown.items[*it].linked.len());
    for leaf in leaves {
        let Some(&partner) = shown.items[leaf].linked.first() else {
            continue;
        };
        let (Solid { apex, base }, anchor) = (solids[leaf], solids[partner].base);
        let radius = anchor.radius + base.radius;
        let is_fair = |centre: &Point| {
            let is_clear = |it: &Point| it.distance(*centre) >= 2.0 * base.radius;
            centre.distance(base.centre) <= MOST_LEAN
                && (apex - *centre).dot(anchor.normal) > LEAF_RADIUS
                && touching[partner].iter().all(is_clear)
        };
        let centres = Ring { radius, ..anchor }.points(24).into_iter();
        let centre = cheapest(centres.filter(is_fair), |it| it.distance(base.centre));
        if let Some(centre) = centre.filter(|_| !is_settled[leaf]) {
            let normal = anchor.normal;
            solids[leaf].base = Ring {
                centre,
                normal,
                ..base
            };
            touching[partner].push(centre);
            is_settled[partner] = true;
        }
    }
}

/// Whether nothing hangs from it, and it has no other half.
fn is_loose(shown: &Shown, item: usize) -> bool {
    !shown.items[item].is_half && shown.items[item].components.is_empty()
}

fn cheapest<T>(choices: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f32) -> Option<T> {
    let choices = choices.into_iter();
    choices.min_by(|one, other| cost(one).total_cmp(&cost(other)))
}
