//! The links between the rows in view, drawn in the gap between the trees.

use std::collections::BTreeMap;

use leptos::prelude::*;

use super::tree::Tree;
use crate::widgets::ROW_HEIGHT;

const WIDTH: f64 = 56.0;
/// The length of a link whose other end is out of view.
const STUB: f64 = 9.0;

struct End {
    id: String,
    y: i32,
    partners: Vec<(String, bool)>,
    is_chosen: bool,
}

#[component]
pub fn Ties(trees: [Tree; 2]) -> impl IntoView {
    // The outlines of plain links and of "same" ones, then the same two for a selected item.
    let outlines = Memo::new(move |_| {
        let ends = trees.map(ends_in_view);
        let (mut ties, mut outlines) = (BTreeMap::new(), <[String; 4]>::default());
        for (side, end) in (0..2).flat_map(|side| ends[side].iter().map(move |it| (side, it))) {
            for (partner, is_same) in &end.partners {
                let kind = |is_chosen| 2 * usize::from(is_chosen) + usize::from(*is_same);
                let rows = ends[1 - side].iter().filter(|it| it.id == *partner);
                if let Some(other) = rows.min_by_key(|it| (it.y - end.y).abs()) {
                    let heights = if side == 0 {
                        (end.y, other.y)
                    } else {
                        (other.y, end.y)
                    };
                    ties.insert(heights, kind(end.is_chosen || other.is_chosen));
                } else {
                    let x = [0.0, WIDTH - STUB][side];
                    outlines[kind(end.is_chosen)] += &format!("M{x} {}h{STUB}", end.y);
                }
            }
        }
        let middle = WIDTH / 2.0;
        for ((left, right), kind) in ties {
            outlines[kind] +=
                &format!("M0 {left}C{middle} {left} {middle} {right} {WIDTH} {right}");
        }
        outlines
    });
    let classes = ["linked", "same", "linked chosen", "same chosen"];
    let path =
        move |at: usize| view! { <path class=classes[at] d=move || outlines.read()[at].clone() /> };
    view! { <div class="bom-ties"><svg aria-hidden="true">{[0, 1, 2, 3].map(path)}</svg></div> }
        .into_any()
}

fn ends_in_view(tree: Tree) -> Vec<End> {
    let (view, page, chosen) = (tree.paging.view.get(), tree.page.read(), tree.chosen.read());
    let rows = page.iter().flat_map(|it| it.rows.iter().zip(it.offset..));
    let ends = rows.filter_map(|(row, at)| {
        let y = view.top_of(at) - view.scroll_top + ROW_HEIGHT / 2.0;
        (0.0..view.height).contains(&y).then(|| End {
            id: row.item.id.clone(),
            y: y as i32,
            partners: Vec::from_iter(
                row.partners
                    .iter()
                    .map(|it| (it.item.id.clone(), it.is_same)),
            ),
            is_chosen: chosen.as_ref().is_some_and(|it| it.id == row.item.id),
        })
    });
    ends.collect()
}
