//! What a diagram shows: its nodes, pins and flows, and the faults on them.

use ontomill_express::Domain;
use ontomill_protocol::{
    Drawing, DrawnFlow, DrawnNode, DrawnPin, FaultPlace, NodeKind, Port, TemplateFault,
};
use rustc_hash::FxHashMap;

use super::layout::{self, Diagram};
use super::ports::{action_of, folded, is_instance, same};
use super::types::{Inlet, Types, type_of};
use super::{Activity, Flow, Value};
use crate::path::Operand;
use crate::{Compiler, values};

/// A template with errors is drawn as far as its path goes, and so is one whose schema is not open.
/// Faults are known by their positions in the compiler's list.
pub fn draw(compiler: &mut Compiler, position: usize) -> Drawing {
    let activity = Activity::of(&compiler.templates[position].path);
    let types = Types::new(compiler, position, &activity);
    let mut builder = Builder {
        activity: &activity,
        types: &types,
        diagram: Diagram::default(),
        places: FxHashMap::default(),
        fitting: FxHashMap::default(),
        first_action: 0,
    };
    builder.add_nodes();
    builder.add_pins();
    let drawn = Vec::from_iter(activity.flows.iter().map(|it| builder.add_flow(it)));
    for (at, fault) in types.compiled.faults.iter().enumerate() {
        if let Some(faults) = builder.faults_for(fault, &drawn) {
            faults.push(at);
        }
    }
    for node in &mut builder.diagram.nodes {
        let is_spare = |it: &DrawnPin| matches!(it.port, Port::Attribute { .. }) && !it.is_bound;
        (node.spare_pins, node.pins) = node.pins.drain(..).partition(is_spare);
    }
    layout::lay_out(builder.diagram)
}

struct Builder<'a> {
    activity: &'a Activity,
    types: &'a Types<'a>,
    diagram: Diagram,
    /// The node and the pin of each folded port.
    places: FxHashMap<Port, (usize, usize)>,
    /// Which outlets have a type that fits, by a type's name and whether a call wants it.
    fitting: FxHashMap<(String, bool), Vec<bool>>,
    /// Among the nodes. The parent, if there is one, is just before it.
    first_action: usize,
}

fn node(kind: NodeKind, title: &str, subtitle: String) -> DrawnNode {
    DrawnNode {
        kind,
        title: title.to_owned(),
        subtitle,
        comment: String::new(),
        caption: String::new(),
        x: 0,
        y: 0,
        width: 0,
        height: 0,
        pins: Vec::new(),
        spare_pins: Vec::new(),
        faults: Vec::new(),
    }
}

fn label(port: &Port) -> String {
    match port {
        Port::Input(_) | Port::Instance { .. } | Port::Reference(_) => String::new(),
        Port::Output { name, .. } | Port::Inherited(name) | Port::Pin { name, .. } => name.clone(),
        Port::Attribute { owner, name } => format!("{}.{name}", label(owner)),
    }
}

fn pin(port: Port, type_name: String) -> DrawnPin {
    DrawnPin {
        label: label(&port),
        port,
        type_name,
        is_mandatory: false,
        is_bound: false,
        is_many: false,
        is_simple: false,
        constants: Vec::new(),
        sources: Vec::new(),
        x: 0,
        y: 0,
        faults: Vec::new(),
    }
}

impl Builder<'_> {
    fn add_nodes(&mut self) {
        let nodes = &mut self.diagram.nodes;
        nodes.push(node(NodeKind::Initial, "", String::new()));
        let family = self.types.template.family.as_ref();
        if let Some(parent) = family.and_then(|it| it.parent.as_ref()) {
            nodes.push(node(NodeKind::Parent, parent, "«parent»".to_owned()));
        }
        self.first_action = nodes.len();
        for (action, it) in self.activity.actions.iter().enumerate() {
            let (kind, stereotype) = match it.is_call {
                true => (NodeKind::Call { action }, "«call»"),
                false => (NodeKind::Creation { action }, "«create»"),
            };
            nodes.push(DrawnNode {
                comment: it.written.above.join("\n"),
                ..node(kind, &it.name, stereotype.to_owned())
            });
        }
        nodes.push(node(NodeKind::Final, "", String::new()));
    }

    fn add_pins(&mut self) {
        let types = self.types;
        for inlet in &types.inlets {
            self.add_inlet(inlet);
        }
        for outlet in &types.outlets {
            let type_name = match &outlet.input {
                Some(input) => type_of(input),
                None => self.type_name(&outlet.domain),
            };
            self.add_pin(DrawnPin {
                is_simple: outlet.input.is_some() && !types.takes_instances(&outlet.domain),
                is_many: outlet.input.as_ref().is_some_and(|it| it.is_many),
                ..pin(outlet.port.clone(), type_name)
            });
        }
    }

    fn type_name(&self, domain: &Domain) -> String {
        let schema = self.types.schema.as_ref();
        let schema = schema.filter(|_| *domain != Domain::Unknown);
        schema.map_or(String::new(), |it| it.type_name(domain))
    }

    fn add_inlet(&mut self, inlet: &Inlet) -> Option<(usize, usize)> {
        let (types, outlets) = (self.types, self.types.outlets.iter());
        let key = (self.type_name(&inlet.domain), inlet.input.is_some());
        let fitting = self.fitting.entry(key).or_insert_with(|| {
            Vec::from_iter(outlets.clone().map(|it| types.accepts(inlet, &it.domain)))
        });
        let sources = (outlets.zip(&*fitting)).filter(|(it, fits)| **fits && it.may_feed(inlet));
        let sources = sources.map(|it| it.0.port.clone()).collect();
        self.add_pin(DrawnPin {
            is_mandatory: inlet.is_mandatory,
            is_many: inlet.is_many,
            is_simple: types.is_simple(inlet),
            sources,
            ..pin(inlet.port.clone(), inlet.type_name.clone())
        })
    }

    /// A parameter's pin brings its node. `None` for a pin of a parent that there is not.
    fn add_pin(&mut self, pin: DrawnPin) -> Option<(usize, usize)> {
        let key = folded(&pin.port);
        if let Some(place) = self.places.get(&key) {
            return Some(*place);
        }
        let parameter = match &pin.port {
            Port::Input(name) => Some(self.input_node(name, &pin.type_name)),
            Port::Reference(name) => Some(node(NodeKind::Reference, name, pin.type_name.clone())),
            _ => None,
        };
        let nodes = &mut self.diagram.nodes;
        let at = match (parameter, action_of(&pin.port)) {
            (Some(parameter), _) => {
                nodes.push(parameter);
                nodes.len() - 1
            }
            (None, Some(action)) => self.first_action + action,
            (None, None) => nodes.iter().position(|it| it.kind == NodeKind::Parent)?,
        };
        let place = (at, nodes[at].pins.len());
        nodes[at].pins.push(pin);
        self.places.insert(key, place);
        Some(place)
    }

    fn input_node(&self, name: &str, type_name: &str) -> DrawnNode {
        let parameter = self.types.parameter(name);
        let is_inherited = parameter.is_some_and(|it| it.is_inherited);
        let narrowing = parameter.and_then(|it| it.narrowings.last());
        let subtitle = match (parameter.and_then(|it| it.preset()), narrowing) {
            (Some(value), _) => format!("{type_name} = {value}"),
            (None, Some(narrowing)) => format!("{type_name}, {}", values::in_words(narrowing)),
            (None, None) => type_name.to_owned(),
        };
        node(NodeKind::Input { is_inherited }, name, subtitle)
    }

    fn pin_at(&mut self, (node, pin): (usize, usize)) -> &mut DrawnPin {
        &mut self.diagram.nodes[node].pins[pin]
    }

    fn place(&self, port: &Port) -> Option<(usize, usize)> {
        self.places.get(&folded(port)).copied()
    }

    /// What only the path knows gets a pin too, so that it can be seen and removed.
    fn target(&mut self, flow: &Flow) -> Option<(usize, usize)> {
        if let Some(place) = self.place(&flow.to) {
            return Some(place);
        } else if !matches!(flow.to, Port::Reference(_)) {
            return self.add_inlet(&Inlet::unknown(flow.to.clone()));
        }
        let outlet = flow.from.port().and_then(|it| self.types.outlet(it));
        let type_name = outlet.map_or(String::new(), |it| self.type_name(&it.domain));
        let ports = self.types.outlets.iter().map(|it| &it.port);
        self.add_pin(DrawnPin {
            is_mandatory: true,
            sources: ports.filter(|it| is_instance(it)).cloned().collect(),
            ..pin(flow.to.clone(), type_name)
        })
    }

    /// Returns its position among the drawn flows. A value that no pin gives goes into the label.
    fn add_flow(&mut self, flow: &Flow) -> Option<usize> {
        let target = self.target(flow)?;
        let is_reference = matches!(flow.to, Port::Reference(_));
        let source = match flow.from.port() {
            Some(Port::Input(_)) if is_reference => None,
            Some(port @ Port::Input(_)) => self.place(port),
            Some(port) => self.add_pin(pin(port.clone(), String::new())),
            None => None,
        };
        let to = self.pin_at(target);
        to.is_bound = true;
        let Some(source) = source else {
            let operand = match flow.from.clone() {
                _ if is_reference => return None,
                Value::Constant(text) => {
                    to.constants.push(text.clone());
                    Operand::Text(text)
                }
                Value::Dangling(operand) => operand,
                Value::Port(Port::Input(name)) => Operand::Input(name),
                Value::Port(port) => Operand::Reference(label(&port)),
            };
            let sign = if to.label.contains(" = ") { "," } else { " =" };
            to.label = format!("{}{sign} {operand}", to.label);
            return None;
        };
        let (to, from) = (to.port.clone(), self.pin_at(source));
        from.is_bound = true;
        let ends = Some((from.port.clone(), to));
        self.diagram.flows.push(DrawnFlow {
            ends,
            points: Vec::new(),
            faults: Vec::new(),
        });
        Some(self.diagram.flows.len() - 1)
    }

    /// The list that a fault belongs on. One of the whole template has no place in the diagram.
    fn faults_for(
        &mut self,
        fault: &TemplateFault,
        drawn: &[Option<usize>],
    ) -> Option<&mut Vec<usize>> {
        let template = self.types.template;
        let input = |name: &String| Some(self.place(&Port::Input(name.clone()))?.0);
        let node = match &fault.place {
            FaultPlace::Template => None,
            FaultPlace::Line { line, pin } => return self.faults_of_line(*line, pin, drawn),
            FaultPlace::Input(name) => input(name),
            FaultPlace::Parent => Some(self.first_action - 1),
            FaultPlace::Specialization(at) => {
                let specialization = template.family.as_ref()?.specializations.get(*at)?;
                input(&specialization.input).or(Some(self.first_action - 1))
            }
            FaultPlace::Uniqueness(at) => {
                let entity = &template.uniqueness.get(*at)?.entity;
                let mut actions = self.activity.actions.iter();
                let at = actions.position(|it| !it.is_call && it.name.eq_ignore_ascii_case(entity));
                at.map(|it| self.first_action + it)
            }
        };
        Some(&mut self.diagram.nodes[node?].faults)
    }

    /// A line that is not drawn marks the action above it.
    fn faults_of_line(
        &mut self,
        line: u32,
        pin: &Option<String>,
        drawn: &[Option<usize>],
    ) -> Option<&mut Vec<usize>> {
        let (actions, flows) = (&self.activity.actions, &self.activity.flows);
        let slot = actions.partition_point(|it| it.written.rank <= Some(line));
        let action = (slot.checked_sub(1)).filter(|it| actions[*it].written.rank == Some(line));
        let port = (action.zip(pin.clone())).map(|(action, name)| Port::Pin { action, name });
        let is_meant = |it: &Flow| match &port {
            Some(port) => same(&it.to, port) && it.written.rank.is_none(),
            None => it.written.rank == Some(line),
        };
        let meant = Vec::from_iter((0..flows.len()).filter(|it| is_meant(&flows[*it])));
        if let [only] = meant[..]
            && let Some(at) = drawn[only]
        {
            return Some(&mut self.diagram.flows[at].faults);
        }
        let port = meant.first().map(|it| &flows[*it].to).or(port.as_ref());
        Some(match port.and_then(|it| self.place(it)) {
            Some(place) if matches!(port, Some(Port::Reference(_))) => {
                &mut self.diagram.nodes[place.0].faults
            }
            Some(place) => &mut self.pin_at(place).faults,
            None => &mut self.diagram.nodes[self.first_action + slot - 1].faults,
        })
    }
}
