//! The cones as SVG, the farthest first.

use std::f32::consts::TAU;

use leptos::prelude::*;
use ontomill_protocol::{Cone, Cones, ItemState};

use super::described;

const LONGEST_LABEL: usize = 26;
/// In pixels, at the size that the style sheet gives labels.
const LETTER: [f32; 2] = [6.6, 15.0];

type Lens<'a> = &'a dyn Fn([f32; 3]) -> [f32; 3];

pub fn picture(cones: &Cones, lens: Lens, selected: Option<&str>) -> AnyView {
    let is_selected = |cone: &Cone| Some(cone.item.id.as_str()) == selected;
    let mut order = Vec::from_iter(cones.cones.iter().enumerate());
    // A cone that holds others is glass, and lies behind those that can be picked through it.
    let depth = |cone: &Cone| (cone.shown == 0, lens(inside(cone))[2]);
    order.sort_by(|(_, one), (_, other)| {
        depth(one)
            .partial_cmp(&depth(other))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let solids = order.iter().map(|&(at, cone)| {
        let marks = [
            (cone.item.side.word(), true),
            ("isolated", cone.item.state == ItemState::Isolated),
            ("holding", cone.shown > 0),
            ("selected", is_selected(cone)),
        ];
        let class = Vec::from_iter(marks.iter().filter(|it| it.1).map(|it| it.0)).join(" ");
        let [from, to] = cone.half.unwrap_or([0.0, TAU]);
        let rim = arc(cone, lens, from, to);
        let outline = hull(rim.iter().copied().chain([lens(cone.apex)]).collect());
        let ring =
            (cone.shown > 0 && cone.half.is_some()).then(|| path(&arc(cone, lens, 0.0, TAU)));
        view! {
            <g class=class data-cone=at>
                {leptos::svg::title().child(described(cone))}
                <path class="ring" d=ring />
                <path class="mantle" d=path(&outline) />
                <path class="base" d=path(&rim) />
            </g>
        }
    });
    let solids = solids.collect_view();
    let ties = cones.ties.iter().map(|tie| {
        let is_own = tie.cones.iter().any(|it| is_selected(&cones.cones[*it]));
        let kind = if tie.is_link {
            "link"
        } else {
            cones.cones[tie.cones[0]].item.side.word()
        };
        let class = format!("tie {kind}{}", if is_own { " selected" } else { "" });
        view! { <path class=class d=path(&tie.ends.map(lens)) /> }
    });
    let ties = ties.collect_view();
    // The order is stable, so the larger cones, which come first, keep their labels.
    let mut urgent = Vec::from_iter(&cones.cones);
    urgent.sort_by_key(|it| (!is_selected(it), it.item.state != ItemState::Isolated));
    view! { <g>{solids}</g> <g>{ties}</g> <g>{labels(&urgent, lens)}</g> }.into_any()
}

/// Those that would cover an earlier one are left out.
fn labels(cones: &[&Cone], lens: Lens) -> AnyView {
    let mut taken = Vec::<[f32; 3]>::new();
    let labels = cones.iter().filter_map(|cone| {
        let mut text = String::from_iter(cone.item.label.chars().take(LONGEST_LABEL));
        text.extend((text.len() < cone.item.label.len()).then_some('…'));
        text.extend((cone.folded > 0).then(|| format!(" +{}", cone.folded)));
        let ([x, y, _], width) = (lens(inside(cone)), text.chars().count() as f32 * LETTER[0]);
        let is_free = |y: &f32| {
            let covers = |it: &[f32; 3]| {
                (it[0] - x).abs() < (it[2] + width) / 2.0 && (it[1] - y).abs() < LETTER[1]
            };
            !taken.iter().any(covers)
        };
        let y = [y, y + LETTER[1]].into_iter().find(is_free)?;
        taken.push([x, y, width]);
        let is_urgent = cone.hides_isolated || cone.item.state == ItemState::Isolated;
        Some(view! { <text class:isolated=is_urgent x=x y=y>{text}</text> })
    });
    labels.collect_view().into_any()
}

/// A point within the cone, towards its base and, in a half, towards its curved side.
fn inside(cone: &Cone) -> [f32; 3] {
    let middle = cone.base.centre;
    let side = cone
        .half
        .map_or(middle, |[from, to]| cone.base.at((from + to) / 2.0));
    let weights = if cone.shown > 0 {
        [0.4, 0.2, 0.4]
    } else {
        [0.0, 0.3, 0.7]
    };
    [0, 1, 2].map(|it| cone.apex[it] * weights[0] + middle[it] * weights[1] + side[it] * weights[2])
}

fn arc(cone: &Cone, lens: Lens, from: f32, to: f32) -> Vec<[f32; 3]> {
    let steps: u8 = if cone.shown > 0 { 48 } else { 20 };
    let angle = |step| from + (to - from) * f32::from(step) / f32::from(steps);
    Vec::from_iter((0..=steps).map(|it| lens(cone.base.at(angle(it)))))
}

/// Andrew's monotone chain.
fn hull(mut points: Vec<[f32; 3]>) -> Vec<[f32; 3]> {
    points.sort_by(|one, other| {
        one[0]
            .total_cmp(&other[0])
            .then(one[1].total_cmp(&other[1]))
    });
    let mut outline = Vec::<[f32; 3]>::new();
    for _ in 0..2 {
        let start = outline.len();
        for &point in &points {
            while let [.., a, b] = outline[start..]
                && (b[0] - a[0]) * (point[1] - a[1]) <= (b[1] - a[1]) * (point[0] - a[0])
            {
                outline.pop();
            }
            outline.push(point);
        }
        outline.pop();
        points.reverse();
    }
    outline
}

fn path(points: &[[f32; 3]]) -> String {
    // Tenths of a pixel as whole numbers are much quicker to write than decimals.
    let corners = points
        .iter()
        .map(|it| format!("{}e-1 {}e-1", (it[0] * 10.0) as i32, (it[1] * 10.0) as i32));
    format!("M{}z", Vec::from_iter(corners).join("L"))
}
