//! The composite structure diagram. Elements stand in the first column, and each connector to the
//! right of what it joins. Every box and every end has rows of its own, and every connector a lane,
//! so no line meets a box that it does not start in.

use ontomill_protocol::{CompositeBox, CompositeDiagram, CompositeWire, ElementKind};
use ontomill_store::TermId;

use crate::designs::{Element, Opml};
use crate::values::cut;

const ROW: u32 = 20;
const HEADER: u32 = 32;
const GAP: u32 = 10;
const LANE: u32 = 14;
/// Of the diagram's monospaced font.
const LETTER: u32 = 8;
const MAX_LETTERS: usize = 43;
const MAX_END_LETTERS: usize = 13;
/// More steps than this are drawn as the element that they lead through.
const MAX_DEPTH: usize = 8;

struct Node {
    element: Element,
    drawn: CompositeBox,
    top: usize,
    inner: Vec<usize>,
    /// The connectors that end here, each with the name of that end.
    ports: Vec<(usize, String)>,
}

pub(super) fn draw(opml: Opml, whole: TermId) -> CompositeDiagram {
    let mut layout = Layout {
        opml,
        nodes: Vec::new(),
    };
    for element in opml.elements(whole) {
        let is_inherited = element.owner != whole;
        layout.add(element, None, is_inherited);
    }
    let tops = Vec::from_iter(0..layout.nodes.len());
    let mut joined = vec![Vec::new(); tops.len()];
    for &connector in &tops {
        for (end, steps) in opml.connections(&layout.nodes[connector].element) {
            for node in layout.follow(&tops, &steps) {
                let name = cut(&opml.words.label(end), MAX_END_LETTERS);
                layout.nodes[node].ports.push((connector, name));
                joined[connector].push(layout.nodes[node].top);
            }
        }
    }
    let (order, columns) = arrange(&joined);
    layout.place(&order, &columns)
}

/// The boxes from top to bottom, and the column of each. A connector goes below the first box that
/// it joins. Those that join each other in a circle share a column.
fn arrange(joined: &[Vec<usize>]) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut waiting): (Vec<_>, Vec<_>) =
        (0..joined.len()).partition(|it| joined[*it].is_empty());
    let mut columns = vec![0; joined.len()];
    while !waiting.is_empty() {
        let is_ready = |it: &usize| joined[*it].iter().all(|end| !waiting.contains(end));
        let next = waiting.iter().rposition(is_ready).unwrap_or(0);
        let next = waiting.remove(next);
        columns[next] = 1 + joined[next]
            .iter()
            .map(|end| columns[*end])
            .max()
            .unwrap_or(0);
        let first = order.iter().position(|it| joined[next].contains(it));
        order.insert(first.map_or(order.len(), |it| it + 1), next);
    }
    (order, columns)
}

struct Layout<'a> {
    opml: Opml<'a>,
    nodes: Vec<Node>,
}

impl Layout<'_> {
    fn add(&mut self, element: Element, outer: Option<usize>, is_inherited: bool) -> usize {
        let (position, text) = (self.nodes.len(), self.opml.element_text(&element));
        let owner = self.opml.words.label(element.owner);
        let drawn = CompositeBox {
            label: cut(&text, MAX_LETTERS),
            description: match is_inherited {
                true => format!("{text}, inherited from {owner}"),
                false => text,
            },
            kind: element.kind,
            is_inherited,
            depth: outer.map_or(0, |it| self.nodes[it].drawn.depth + 1),
            ..CompositeBox::default()
        };
        let top = outer.map_or(position, |it| self.nodes[it].top);
        self.nodes.push(Node {
            element,
            drawn,
            top,
            inner: Vec::new(),
            ports: Vec::new(),
        });
        if let Some(outer) = outer {
            self.nodes[outer].inner.push(position);
        }
        position
    }

    /// The boxes at the end of a path: the element's own, or those of what replaces it.
    fn follow(&mut self, tops: &[usize], steps: &[TermId]) -> Vec<usize> {
        let is_first = |it: &usize| self.nodes[*it].element.role == steps[0];
        let replaces = |it: &usize| self.nodes[*it].element.above.contains(&steps[0]);
        let mut reached = match tops.iter().copied().find(is_first) {
            Some(own) => vec![own],
            None => tops.iter().copied().filter(replaces).collect(),
        };
        for step in steps.iter().take(MAX_DEPTH).skip(1) {
            for node in &mut reached {
                let mut inner = self.nodes[*node].inner.iter().copied();
                let known = inner.find(|it| self.nodes[*it].element.role == *step);
                *node = match (known, self.opml.element(*step)) {
                    (Some(known), _) => known,
                    (None, Some(element)) => self.add(element, Some(*node), false),
                    (None, None) => *node,
                };
            }
        }
        reached
    }

    fn needed_width(&self, node: usize) -> u32 {
        let Node { drawn, inner, .. } = &self.nodes[node];
        let widths = inner.iter().map(|it| self.needed_width(*it));
        widths.fold(text_width(&drawn.label), u32::max) + 2 * GAP
    }

    /// Returns the bottom of the box.
    fn put(&mut self, node: usize, (x, y): (u32, u32), width: u32) -> u32 {
        let ports = self.nodes[node].ports.len() as u32;
        let mut bottom = y + HEADER + ROW * ports.saturating_sub(1);
        for inner in self.nodes[node].inner.clone() {
            bottom = self.put(inner, (x + GAP, bottom), width - 2 * GAP) + GAP;
        }
        let drawn = &mut self.nodes[node].drawn;
        (drawn.x, drawn.y, drawn.width, drawn.height) = (x, y, width, bottom - y);
        bottom
    }

    fn place(mut self, order: &[usize], columns: &[usize]) -> CompositeDiagram {
        let mut diagram = CompositeDiagram::default();
        let (mut lanes, mut spans) = (vec![0; order.len()], Vec::new());
        let mut x = GAP;
        for column in 0..=columns.iter().copied().max().unwrap_or(0) {
            let members = Vec::from_iter(order.iter().copied().filter(|it| columns[*it] == column));
            for member in members.iter().filter(|_| column > 0) {
                lanes[*member] = x;
                x += LANE;
            }
            let width = members
                .iter()
                .map(|it| self.needed_width(*it))
                .max()
                .unwrap_or(0);
            let within = self.nodes.iter().filter(|it| columns[it.top] == column);
            let names = within
                .flat_map(|it| &it.ports)
                .map(|it| text_width(&it.1) + GAP);
            spans.push((x, width));
            x += width + names.max().unwrap_or(0) + GAP;
        }
        let mut y = GAP;
        for &top in order {
            let (left, width) = spans[columns[top]];
            y = self.put(top, (left, y), width) + GAP;
        }
        for Node { drawn, ports, .. } in &self.nodes {
            for (row, (connector, end)) in (0..).zip(ports) {
                let (target, lane) = (&self.nodes[*connector].drawn, lanes[*connector]);
                let (from, to) = (drawn.y + HEADER / 2 + ROW * row, target.y + HEADER / 2);
                diagram.wires.push(CompositeWire {
                    end: end.clone(),
                    is_inherited: target.is_inherited,
                    points: [
                        (drawn.x + drawn.width, from),
                        (lane, from),
                        (lane, to),
                        (target.x, to),
                    ],
                });
            }
        }
        // A device alone is no structure.
        if self
            .nodes
            .iter()
            .any(|it| it.element.kind != ElementKind::Device)
        {
            (diagram.width, diagram.height) = (x, y);
            diagram.boxes = self.nodes.into_iter().map(|it| it.drawn).collect();
        }
        diagram
    }
}

/// Letters from U+1100 on may be twice as wide.
fn text_width(text: &str) -> u32 {
    text.chars()
        .map(|it| LETTER << u32::from(it >= '\u{1100}'))
        .sum()
}
