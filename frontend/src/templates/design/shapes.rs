//! The diagram as SVG. The worker has laid it out, and the style sheet has its colours.

use leptos::{ev, prelude::*, svg};
use ontomill_protocol::{Drawing, DrawnFlow, DrawnNode, DrawnPin, DrawnTemplate, NodeKind, Port};

use super::{
    Board,
    parts::{self, Part, Tone},
};

const PIN: i32 = Drawing::PIN_SIZE;
const ROW: i32 = 18;

pub fn diagram(board: Board, drawn: &DrawnTemplate) -> AnyView {
    let nodes = drawn.drawing.nodes.iter().map(|it| node(board, drawn, it));
    let flows = drawn.drawing.flows.iter().map(|it| flow(board, drawn, it));
    let dots = drawn.drawing.junctions.iter().map(|&(x, y)| {
        view! { <circle class="junction" cx=x cy=y r=Drawing::JUNCTION_RADIUS /> }.into_any()
    });
    // Flows lie below the nodes, so that they never take a click that is meant for a pin.
    Vec::from_iter(flows.chain(dots).chain(nodes)).into_any()
}

fn node(board: Board, drawn: &DrawnTemplate, node: &DrawnNode) -> AnyView {
    let (x, y, width, height) = (node.x, node.y, node.width, node.height);
    let middle = x + width / 2;
    let Some(part) = Part::of(node) else {
        let (centre, radius) = (y + height / 2, width / 2);
        let dot = radius - if node.kind == NodeKind::Final { 4 } else { 0 };
        return view! {
            <g class="terminal">
                <circle class="ring" cx=middle cy=centre r=radius />
                <circle cx=middle cy=centre r=dot />
            </g>
        }
        .into_any();
    };
    let (class, radius) = match node.kind {
        NodeKind::Input { is_inherited: true } => ("node parameter inherited", 0),
        NodeKind::Input { .. } | NodeKind::Reference => ("node parameter", 0),
        NodeKind::Parent => ("node action inherited", 10),
        _ => ("node action", 10),
    };
    let is_parameter = matches!(part, Part::Port(_));
    let body = view! {
        <rect class="body" x=x y=y width=width height=height rx=radius />
        <text class="title" x=middle y=y + Drawing::TITLE_Y>{node.title.clone()}</text>
        <g class="small" font-size=Drawing::SMALL_FONT_SIZE>
            <text x=middle y=y + Drawing::SUBTITLE_Y>{node.subtitle.clone()}</text>
            <text x=middle y=y + Drawing::CAPTION_Y font-style="italic">{node.caption.clone()}</text>
        </g>
    };
    let own_pins = node.pins.iter().filter(|_| is_parameter);
    let faults = Vec::from_iter(
        own_pins
            .flat_map(|it| &it.faults)
            .chain(&node.faults)
            .copied(),
    );
    let look = Look {
        class,
        faults: &faults,
        note: &node.comment,
        is_port: false,
    };
    let pins = node.pins.iter().map(|it| pin(board, drawn, node, it));
    let body = part_view(board, drawn, part, look, body.into_any());
    Vec::from_iter([body].into_iter().chain(pins)).into_any()
}

fn pin(board: Board, drawn: &DrawnTemplate, node: &DrawnNode, pin: &DrawnPin) -> AnyView {
    let (x, y) = (pin.x, pin.y);
    let is_parameter = matches!(pin.port, Port::Input(_) | Port::Reference(_));
    let label = &pin.label;
    // The label takes the pointer too, up to the middle of the node.
    let reach = PIN
        + if label.is_empty() {
            0
        } else {
            node.width / 2 - PIN
        };
    let (left, text_x, anchor) = match x == node.x {
        true => (x - PIN, x + Drawing::LABEL_X, "start"),
        false => (x - reach, x - Drawing::LABEL_X, "end"),
    };
    let shape = view! {
        <rect class="reach" x=left y=y - ROW / 2 width=reach + PIN height=ROW rx="4" />
        <rect class="socket" x=x - PIN / 2 y=y - PIN / 2 width=PIN height=PIN />
        <text x=text_x y=y + Drawing::LABEL_Y text-anchor=anchor>{label.to_owned()}</text>
    };
    if is_parameter {
        let port = pin.port.clone();
        let on_down = move |_| take(board, Part::Port(port.clone()), true);
        let port = pin.port.clone();
        let on_up = move |_| _ = arrive(board, &Part::Port(port.clone()));
        let class = if pin.port.is_source() {
            "pin source"
        } else {
            "pin bound"
        };
        return view! { <g class=class on:pointerdown=on_down on:pointerup=on_up>{shape}</g> }
            .into_any();
    }
    let class = match (pin.is_bound, pin.is_mandatory) {
        _ if pin.port.is_source() => "pin source",
        (true, _) => "pin bound",
        (false, true) => "pin",
        (false, false) => "pin optional",
    };
    let look = Look {
        class,
        faults: &pin.faults,
        note: &pin.type_name,
        is_port: true,
    };
    let part = Part::Port(pin.port.clone());
    part_view(board, drawn, part, look, shape.into_any())
}

fn flow(board: Board, drawn: &DrawnTemplate, flow: &DrawnFlow) -> AnyView {
    let corners = flow.points.iter().map(|(x, y)| format!("{x} {y}"));
    let line = format!("M{}", Vec::from_iter(corners).join("L"));
    let [.., (from_x, from_y), (x, y)] = flow.points[..] else {
        return ().into_any();
    };
    let (along, down) = ((x - from_x).signum(), (y - from_y).signum());
    let barb = |side: i32| {
        let (x, y) = (x - 7 * along + side * down, y - 7 * down + side * along);
        format!("{x} {y}")
    };
    let shape = view! {
        <path class="reach" d=line.clone() />
        <path class="line" d=format!("{line}M{}L{x} {y}L{}", barb(4), barb(-4)) />
    };
    let Some((from, to)) = flow.ends.clone() else {
        return view! { <g class="flow control">{shape}</g> }.into_any();
    };
    let look = Look {
        class: "flow",
        faults: &flow.faults,
        note: "",
        is_port: false,
    };
    part_view(board, drawn, Part::Flow(from, to), look, shape.into_any())
}

struct Look<'a> {
    class: &'static str,
    faults: &'a [usize],
    note: &'a str,
    /// Whether pressing it starts a flow.
    is_port: bool,
}

/// What the pointer and the keyboard can do with any part.
fn part_view(
    board: Board,
    drawn: &DrawnTemplate,
    part: Part,
    look: Look,
    shape: AnyView,
) -> AnyView {
    let (kind, name) = parts::describe(&drawn.drawing, &part);
    let label = format!("{kind} {name}");
    let faults = look.faults.iter().filter_map(|at| drawn.faults.get(*at));
    let lines = [&label, look.note].into_iter().filter(|it| !it.is_empty());
    let tip = Vec::from_iter(lines.chain(faults.map(|it| it.message.as_str()))).join("\n");
    let tone = look.faults.iter().filter_map(|at| Tone::of(drawn, *at));
    let class = format!("{} {}", look.class, tone.max().map_or("", Tone::class));
    let (part, is_port) = (StoredValue::new(part), look.is_port);
    let class = move || {
        let port = part.try_with_value(Part::port).flatten();
        let fits = port.is_some_and(|port| board.fitting.read().contains(&port));
        format!("{class}{}", if fits { " fitting" } else { "" })
    };
    let is_selected = move || (*board.selection.read() == part.try_get_value()).to_string();
    let on_key = move |event: ev::KeyboardEvent| {
        match event.key().as_str() {
            "Enter" | " " => take(board, part.get_value(), is_port),
            "Delete" | "Backspace" if board.draft.editable.get_untracked() => {
                board.remove(part.get_value());
            }
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <g
            class=class
            data-part=""
            role="button"
            tabindex="-1"
            aria-pressed=is_selected
            on:pointerdown=move |_| take(board, part.get_value(), is_port)
            on:pointerup=move |_| { arrive(board, &part.get_value()); }
            on:keydown=on_key
        >
            // The macro would make HTML titles, which neither name a part nor show as tips.
            {svg::title().child(label)}
            <g>{svg::title().child(tip)} {shape}</g>
        </g>
    }
    .into_any()
}

/// Ends the flow that is being led, if it fits; otherwise selects the part.
fn take(board: Board, part: Part, is_port: bool) {
    if !arrive(board, &part) {
        let leads = is_port && board.draft.editable.get_untracked();
        board.held.set(part.port().filter(|_| leads));
        board.selection.set(Some(part));
    }
}

fn arrive(board: Board, part: &Part) -> bool {
    let end = (part.port()).filter(|port| board.fitting.read_untracked().contains(port));
    let ends = board.held.get_untracked().zip(end);
    ends.map(|(one, other)| board.connect(one, other)).is_some()
}
