//! Three columns: inputs, actions and references, with lanes between them.
//!
//! Every pin has a row of its own, and every source one lane. Inputs feed from the left, and all
//! other flows run on the right. So a flow meets no box, and shares a line only with flows that
//! have its source or its target.

use ontomill_protocol::{Drawing, DrawnFlow, DrawnNode, DrawnPin, NodeKind, Port};
use rustc_hash::FxHashMap;

const MARGIN: i32 = 16;
const ROW: i32 = 18;
const LANE: i32 = 10;
/// Between a column and the nearest lane. It has room for an arrow's head.
const CLEARANCE: i32 = 24;
const ACTION_GAP: i32 = 22;
const CIRCLE: i32 = 18;
const PARAMETER_HEIGHT: i32 = 33;
const PARAMETER_PITCH: i32 = PARAMETER_HEIGHT + 4;
/// The least and the most that a column takes for its texts. A title is never cut.
const ACTION_WIDTHS: (i32, i32) = (180, 300);
const PARAMETER_WIDTHS: (i32, i32) = (80, 170);
const PADDING: i32 = 2 * Drawing::LABEL_X;

/// The nodes of the control flow are in its order, and come before the parameters.
#[derive(Default)]
pub(super) struct Diagram {
    pub nodes: Vec<DrawnNode>,
    pub flows: Vec<DrawnFlow>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

fn side_of(source: &Port) -> Side {
    match source {
        Port::Input(_) => Side::Left,
        _ => Side::Right,
    }
}

pub(super) fn lay_out(Diagram { nodes, mut flows }: Diagram) -> Drawing {
    let ends = Vec::from_iter(flows.iter().filter_map(|it| it.ends.clone()));
    let is_parameter =
        |it: &DrawnNode| matches!(it.kind, NodeKind::Input { .. } | NodeKind::Reference);
    let (parameters, mut steps): (Vec<_>, Vec<_>) = nodes.into_iter().partition(is_parameter);
    let mut rows = Rows::new(&ends, &parameters);
    rows.stack(&mut steps);
    let (mut inputs, mut references): (Vec<_>, Vec<_>) =
        (parameters.into_iter()).partition(|it| it.kind != NodeKind::Reference);
    rows.level(&mut inputs, Side::Left);
    rows.level(&mut references, Side::Right);
    let [left, right] = [Side::Left, Side::Right].map(|it| lanes(&ends, &rows.heights, it));
    let room =
        |lanes: &FxHashMap<_, i32>| 2 * CLEARANCE + lanes.values().max().unwrap_or(&0) * LANE;
    let mut start = column(&mut inputs, MARGIN, PARAMETER_WIDTHS);
    start += if inputs.is_empty() { 0 } else { room(&left) };
    let end = column(&mut steps, start, ACTION_WIDTHS);
    let far = end + room(&right);
    let width = column(&mut references, far, PARAMETER_WIDTHS) + MARGIN;
    let tip = Drawing::PIN_SIZE / 2;
    for flow in &mut flows {
        let Some((from, to)) = &flow.ends else {
            continue;
        };
        let side = side_of(from);
        let [y1, y2] = [from, to].map(|it| rows.heights[&(it.clone(), side)]);
        let (x1, lane, x2) = match (side, to) {
            (Side::Left, _) => {
                let x1 = start - room(&left) + tip;
                (x1, start - CLEARANCE - left[from] * LANE, start - tip)
            }
            (_, Port::Reference(_)) => (end + tip, end + CLEARANCE + right[from] * LANE, far - tip),
            _ => (end + tip, end + CLEARANCE + right[from] * LANE, end + tip),
        };
        flow.points = match y1 == y2 {
            true => vec![(x1, y1), (x2, y2)],
            false => vec![(x1, y1), (lane, y1), (lane, y2), (x2, y2)],
        };
    }
    let junctions = junctions(&flows);
    let middle = (start + end) / 2;
    flows.extend(steps.windows(2).map(|pair| DrawnFlow {
        ends: None,
        points: vec![(middle, pair[0].y + pair[0].height), (middle, pair[1].y)],
        faults: Vec::new(),
    }));
    let nodes = Vec::from_iter(inputs.into_iter().chain(steps).chain(references));
    let bottom = nodes.iter().map(|it| it.y + it.height).max();
    Drawing {
        width,
        height: bottom.unwrap_or(0) + MARGIN,
        nodes,
        flows,
        junctions,
    }
}

/// The corners past which a row or a lane goes on.
fn junctions(flows: &[DrawnFlow]) -> Vec<(i32, i32)> {
    let (mut rows, mut lanes) = (FxHashMap::default(), FxHashMap::default());
    let widen = |span: &mut (i32, i32), at: i32| *span = (at.min(span.0), at.max(span.1));
    let mut corners = Vec::new();
    for flow in flows {
        let source = flow.ends.as_ref().map(|it| &it.0);
        for &(x, y) in &flow.points {
            widen(rows.entry(y).or_insert((x, x)), x);
            widen(lanes.entry(source).or_insert((y, y)), y);
        }
        if let [_, first, second, _] = flow.points[..] {
            corners.extend([(first, source), (second, source)]);
        }
    }
    let is_within = |at: i32, span: (i32, i32)| span.0 < at && at < span.1;
    corners.retain(|((x, y), source)| is_within(*x, rows[y]) || is_within(*y, lanes[source]));
    let mut points = Vec::from_iter(corners.into_iter().map(|it| it.0));
    points.sort_unstable();
    points.dedup();
    points
}

/// Gives heights to the pins, and to each parameter that of the first pin it is connected with.
struct Rows<'a> {
    /// The other ends of the flows at each port.
    partners: FxHashMap<&'a Port, Vec<&'a Port>>,
    /// The inherited inputs that have no flow. They stand beside the parent.
    idle: Vec<Port>,
    heights: FxHashMap<(Port, Side), i32>,
    /// The least height for the next row, and for the next parameter on each side.
    next: i32,
    free: [i32; 2],
}

impl<'a> Rows<'a> {
    fn new(ends: &'a [(Port, Port)], parameters: &[DrawnNode]) -> Self {
        let mut partners = FxHashMap::<_, Vec<_>>::default();
        for (from, to) in ends {
            partners.entry(from).or_default().push(to);
            partners.entry(to).or_default().push(from);
        }
        let is_inherited = |it: &&DrawnNode| it.kind == NodeKind::Input { is_inherited: true };
        let inherited = parameters.iter().filter(is_inherited);
        let ports = inherited.flat_map(|it| &it.pins).map(|it| it.port.clone());
        Self {
            idle: ports.filter(|it| !partners.contains_key(it)).collect(),
            partners,
            heights: FxHashMap::default(),
            next: 0,
            free: [MARGIN + PARAMETER_HEIGHT / 2; 2],
        }
    }

    fn stack(&mut self, steps: &mut [DrawnNode]) {
        let mut top = MARGIN;
        for node in steps {
            node.y = top;
            node.height = match node.kind {
                NodeKind::Initial | NodeKind::Final => CIRCLE,
                _ => self.fill(node),
            };
            top = node.y + node.height + ACTION_GAP;
        }
    }

    /// Returns the node's height. Until the columns are known, a pin's `x` is 1 on the right.
    fn fill(&mut self, node: &mut DrawnNode) -> i32 {
        let mut pins = std::mem::take(&mut node.pins);
        pins.sort_by_key(|it| match it.port {
            Port::Instance { .. } => 0,
            Port::Pin { .. } => 1,
            Port::Attribute { .. } => 3,
            _ => 2,
        });
        let header = match node.comment.is_empty() {
            true => Drawing::SUBTITLE_Y,
            false => Drawing::CAPTION_Y,
        };
        let first_row = node.y + header + ROW - 2;
        if node.kind == NodeKind::Parent {
            self.free[Side::Left as usize] = node.y + PARAMETER_HEIGHT / 2;
            for port in std::mem::take(&mut self.idle) {
                self.next = self.add_parameter(port, Side::Left, 0) + ROW / 2;
            }
        }
        let bottom = self.next;
        self.next = first_row;
        for pin in pins {
            if matches!(pin.port, Port::Instance { .. }) {
                self.next = node.y + Drawing::TITLE_Y - Drawing::LABEL_Y;
            }
            for side in self.sides(&pin) {
                let (x, y) = (side as i32, self.add_row(&pin.port, side));
                node.pins.push(DrawnPin {
                    x,
                    y,
                    ..pin.clone()
                });
            }
            self.next = self.next.max(first_row);
        }
        (self.next - ROW / 3).max(bottom + ROW / 3) - node.y
    }

    fn sides(&self, pin: &DrawnPin) -> Vec<Side> {
        let sources = self.partners.get(&pin.port).into_iter().flatten();
        let is_fed = |side: &Side| sources.clone().any(|it| side_of(it) == *side);
        let sides = Vec::from_iter([Side::Left, Side::Right].into_iter().filter(is_fed));
        match (pin.port.is_source(), sides.is_empty()) {
            (true, _) => vec![Side::Right],
            (false, true) => vec![Side::Left],
            (false, false) => sides,
        }
    }

    /// A further parameter at one pin gets an empty row. So does one whose line would also carry
    /// the pin's other flows to where they do not go.
    fn add_row(&mut self, port: &Port, side: Side) -> i32 {
        let partners = self.partners.get(port).cloned().unwrap_or_default();
        let mut level = None;
        for &partner in &partners {
            let is_beside = match partner {
                Port::Input(_) => side == Side::Left,
                other => matches!(other, Port::Reference(_)),
            };
            if is_beside && !self.heights.contains_key(&(partner.clone(), side)) {
                let height = self.add_parameter(partner.clone(), side, self.next);
                self.next = height + ROW;
                if partners.len() == 1 || self.partners[partner].len() == 1 {
                    level.get_or_insert(height);
                }
            }
        }
        let height = level.unwrap_or(self.next);
        self.heights.insert((port.clone(), side), height);
        self.next = self.next.max(height + ROW);
        height
    }

    fn add_parameter(&mut self, port: Port, side: Side, least: i32) -> i32 {
        let height = least.max(self.free[side as usize]);
        self.free[side as usize] = height + PARAMETER_PITCH;
        self.heights.insert((port, side), height);
        height
    }

    /// Those without a flow go below the others.
    fn level(&mut self, parameters: &mut [DrawnNode], side: Side) {
        for node in parameters {
            for pin in &mut node.pins {
                let known = self.heights.get(&(pin.port.clone(), side)).copied();
                pin.y = known.unwrap_or_else(|| self.add_parameter(pin.port.clone(), side, 0));
                pin.x = i32::from(side == Side::Left);
                (node.y, node.height) = (pin.y - PARAMETER_HEIGHT / 2, PARAMETER_HEIGHT);
            }
        }
    }
}

/// Counted from the actions outwards. A span lies outside those within it, so they do not cross.
fn lanes<'a>(
    ends: &'a [(Port, Port)],
    heights: &FxHashMap<(Port, Side), i32>,
    side: Side,
) -> FxHashMap<&'a Port, i32> {
    let mut spans = FxHashMap::default();
    for (at, (from, to)) in ends
        .iter()
        .enumerate()
        .filter(|it| side_of(&it.1.0) == side)
    {
        let [start, end] = [from, to].map(|it| heights[&(it.clone(), side)]);
        let (top, bottom, _) = spans.entry(from).or_insert((start, start, at));
        (*top, *bottom) = (end.min(*top), end.max(*bottom));
    }
    let mut spans = Vec::from_iter(spans);
    spans.sort_unstable_by_key(|(_, (top, bottom, at))| (bottom - top, *at));
    let mut taken = Vec::<(i32, i32, i32)>::new();
    let lanes = spans.into_iter().map(|(port, (top, bottom, _))| {
        let near = Vec::from_iter(taken.iter().filter(|it| it.0 <= bottom && top <= it.1));
        let within = near.iter().filter(|it| top <= it.0 && it.1 <= bottom);
        let mut lane = within.map(|it| it.2 + 1).max().unwrap_or(0);
        while near.iter().any(|it| it.2 == lane) {
            lane += 1;
        }
        if top < bottom {
            taken.push((top, bottom, lane));
        }
        (port, lane)
    });
    lanes.collect()
}

/// Gives nodes one width, and cuts their texts to it. Returns the right edge.
fn column(nodes: &mut [DrawnNode], x: i32, (least, most): (i32, i32)) -> i32 {
    let (size, small) = (Drawing::FONT_SIZE, Drawing::SMALL_FONT_SIZE);
    let needs = nodes.iter().map(|node| {
        let labels = node.pins.iter().map(|it| text_width(&it.label, size));
        let longest = labels.fold(text_width(&node.subtitle, small), i32::max);
        // Bold letters are wider.
        let title = text_width(&node.title, size) * 8 / 7;
        (longest + PADDING).clamp(least, most).max(title + PADDING)
    });
    let width = needs.max().unwrap_or(0);
    for node in nodes {
        (node.x, node.width) = match node.kind {
            NodeKind::Initial | NodeKind::Final => ((2 * x + width) / 2 - CIRCLE / 2, CIRCLE),
            _ => (x, width),
        };
        node.subtitle = cut(&node.subtitle, small, width - PADDING);
        node.caption = cut(&node.comment.replace('\n', " "), small, width - PADDING);
        for pin in &mut node.pins {
            pin.x = x + pin.x * width;
            pin.label = cut(&pin.label, size, width - PADDING);
        }
    }
    x + width
}

/// In hundredths of the font's size, for DejaVu Sans, which is among the widest system fonts.
fn advance(character: char) -> i32 {
    match character {
        'i' | 'j' | 'l' | 'I' | 'J' | '\'' => 29,
        ' ' | '.' | ',' | ':' | '-' | '/' | 'f' => 35,
        'r' | 't' | '[' | ']' | '(' | ')' => 41,
        'c' | 's' | 'z' | '_' | '*' => 54,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '=' | '^' => 95,
        'A'..='Z' => 72,
        ..'\u{2000}' => 63,
        _ => 100,
    }
}

pub(super) fn text_width(text: &str, size: i32) -> i32 {
    // No text is drawn whole that is longer, and the sum stays small.
    text.chars().take(1_000).map(advance).sum::<i32>() * size / 100
}

fn cut(text: &str, size: i32, width: i32) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let mut room = width * 100 / size - advance('…');
    let fitting = text.chars().take_while(|it| {
        room -= advance(*it);
        room >= 0
    });
    fitting.chain(['…']).collect()
}
