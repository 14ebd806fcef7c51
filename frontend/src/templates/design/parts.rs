//! The parts of a diagram that can be selected, and what they are called.

use std::collections::HashSet;

use ontomill_protocol::{
    DiagramEdit, Drawing, DrawnNode, DrawnPin, DrawnTemplate, FaultPlace, NodeKind, Port, Severity,
};

use crate::words;

/// A parameter's node is the same part as its port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Action(usize),
    Parent,
    Port(Port),
    Flow(Port, Port),
}

impl Part {
    pub fn of(node: &DrawnNode) -> Option<Self> {
        match node.kind {
            NodeKind::Initial | NodeKind::Final => None,
            NodeKind::Creation { action } | NodeKind::Call { action } => Some(Self::Action(action)),
            NodeKind::Parent => Some(Self::Parent),
            NodeKind::Input { .. } | NodeKind::Reference => {
                Some(Self::Port(node.pins.first()?.port.clone()))
            }
        }
    }

    /// The end that a flow gets by being led to this part.
    pub fn port(&self) -> Option<Port> {
        match self {
            Self::Action(action) => Some(Port::Instance { action: *action }),
            Self::Port(port) => Some(port.clone()),
            Self::Parent | Self::Flow(..) => None,
        }
    }

    pub fn removal(self) -> Option<DiagramEdit> {
        match self {
            Self::Action(action) => Some(DiagramEdit::RemoveAction { action }),
            Self::Port(Port::Input(name)) => Some(DiagramEdit::RemoveInput { name }),
            Self::Port(Port::Reference(name)) => Some(DiagramEdit::RemoveReference { name }),
            Self::Flow(from, to) => Some(DiagramEdit::Disconnect { from, to }),
            Self::Parent | Self::Port(_) => None,
        }
    }
}

pub fn node<'a>(drawing: &'a Drawing, part: &Part) -> Option<&'a DrawnNode> {
    let mut nodes = drawing.nodes.iter();
    nodes.find(|node| Part::of(node).as_ref() == Some(part))
}

pub fn actions(drawing: &Drawing) -> usize {
    let parts = drawing.nodes.iter().filter_map(Part::of);
    parts.filter(|it| matches!(it, Part::Action(_))).count()
}

/// With those that are drawn only once they have a value.
pub fn pins(drawing: &Drawing) -> impl Iterator<Item = &DrawnPin> {
    let nodes = drawing.nodes.iter();
    nodes.flat_map(|node| node.pins.iter().chain(&node.spare_pins))
}

pub fn pin<'a>(drawing: &'a Drawing, port: &Port) -> Option<&'a DrawnPin> {
    pins(drawing).find(|pin| pin.port == *port)
}

/// The ports at the other ends of a port's flows.
pub fn linked(drawing: &Drawing, port: &Port) -> Vec<Port> {
    let ends = drawing.flows.iter().filter_map(|flow| flow.ends.as_ref());
    let other = |(from, to): &(Port, Port)| match (from == port, to == port) {
        (true, _) => Some(to.clone()),
        (_, true) => Some(from.clone()),
        _ => None,
    };
    ends.filter_map(other).collect()
}

/// The ports that a new flow could link a port with.
pub fn fitting(drawing: &Drawing, port: &Port) -> Vec<Port> {
    let mut ports = match port.is_source() {
        true => (drawing.nodes.iter().flat_map(|node| &node.pins))
            .filter(|pin| pin.sources.contains(port))
            .map(|pin| pin.port.clone())
            .collect(),
        false => pin(drawing, port).map_or(Vec::new(), |pin| pin.sources.clone()),
    };
    let linked = linked(drawing, port);
    // An aggregate can be drawn twice.
    let mut seen = HashSet::<Port>::from_iter(linked);
    ports.retain(|port| seen.insert(port.clone()));
    ports
}

/// The source first.
pub fn ends(one: Port, other: Port) -> (Port, Port) {
    match one.is_source() {
        true => (one, other),
        false => (other, one),
    }
}

/// Whether a flow moves actions, since a call comes after all that it is given.
pub fn reorders(drawing: &Drawing, from: &Port, to: &Port) -> bool {
    let (Port::Instance { action: source } | Port::Output { action: source, .. }) = from else {
        return false;
    };
    let is_earlier_call = |node: &DrawnNode| {
        matches!(node.kind, NodeKind::Call { action } if action < *source)
            && node.pins.iter().any(|pin| pin.port == *to)
    };
    drawing.nodes.iter().any(is_earlier_call)
}

/// Actions with one title are told apart by a number.
fn action_name(drawing: &Drawing, action: usize) -> String {
    let Some(own) = node(drawing, &Part::Action(action)) else {
        return String::new();
    };
    let namesakes = drawing.nodes.iter().filter(|it| it.title == own.title);
    let number = |it| match Part::of(it) {
        Some(Part::Action(action)) => Some(action),
        _ => None,
    };
    let namesakes = Vec::from_iter(namesakes.filter_map(number));
    let rank = namesakes.iter().filter(|it| **it <= action).count();
    match namesakes.len() {
        1 => own.title.clone(),
        _ => format!("{} ({rank})", own.title),
    }
}

/// Much as the path writes it.
pub fn port_name(drawing: &Drawing, port: &Port) -> String {
    match port {
        Port::Input(name) => format!("@{name}"),
        Port::Reference(name) | Port::Inherited(name) => format!("^{name}"),
        Port::Instance { action } => action_name(drawing, *action),
        Port::Output { action, name } => format!("${}.{name}", action_name(drawing, *action)),
        Port::Pin { action, name } => format!("{}.{name}", action_name(drawing, *action)),
        Port::Attribute { owner, name } => format!("{}.{name}", port_name(drawing, owner)),
    }
}

/// Its kind and its name.
pub fn describe(drawing: &Drawing, part: &Part) -> (&'static str, String) {
    let name = |port| port_name(drawing, port);
    match part {
        Part::Action(action) => ("Action", action_name(drawing, *action)),
        Part::Parent => {
            let title = node(drawing, part).map(|it| it.title.clone());
            ("Parent", title.unwrap_or_default())
        }
        Part::Port(Port::Input(name)) => ("Input", name.clone()),
        Part::Port(Port::Reference(name)) => ("Reference", name.clone()),
        Part::Port(port) if !port.is_source() => ("Pin", name(port)),
        Part::Port(port) => ("Output", name(port)),
        Part::Flow(from, to) => ("Flow", format!("{} to {}", name(from), name(to))),
    }
}

/// Every part, with the positions of its faults.
pub fn all(drawing: &Drawing) -> impl Iterator<Item = (Part, &[usize])> {
    let pins = pins(drawing).map(|pin| (Part::Port(pin.port.clone()), &pin.faults[..]));
    let nodes = (drawing.nodes.iter()).filter_map(|it| Some((Part::of(it)?, &it.faults[..])));
    let flows = drawing.flows.iter().filter_map(|flow| {
        let (from, to) = flow.ends.clone()?;
        Some((Part::Flow(from, to), &flow.faults[..]))
    });
    pins.chain(flows).chain(nodes)
}

/// How a fault looks. What only remains to be done must not look broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    ToDo,
    Fault(Severity),
}

impl Tone {
    pub fn of(drawn: &DrawnTemplate, at: usize) -> Option<Self> {
        let fault = drawn.faults.get(at)?;
        let is_unbound = |pin: &DrawnPin| !pin.is_bound && pin.faults.contains(&at);
        let remains = fault.place == FaultPlace::Template || pins(&drawn.drawing).any(is_unbound);
        Some(match fault.severity {
            Severity::Error if remains => Self::ToDo,
            severity => Self::Fault(severity),
        })
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::ToDo => "to-do",
            Self::Fault(severity) => words::severity(severity),
        }
    }
}
