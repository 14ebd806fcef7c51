//! An activity's nodes, pins and flows.

use ontomill_express::{Declared, Domain};
use ontomill_protocol::Port;
use ontomill_templates::diagram::{Activity, Flow, Value, Written};
use ontomill_templates::{Compiler, Schema};
use rustc_hash::FxHashMap;

use super::Writer;
use super::activities::{NOT_OPEN, activity_id};
use super::xml::flag;
use crate::profiles::{ASSIGNMENT, CREATION, EXTENSION, OPERAND, STATEMENT};

struct Graph<'w, 'a> {
    writer: &'w mut Writer<'a>,
    id: String,
    activity: &'w Activity,
    /// The positions of the flows into a port, by its key.
    inflows: FxHashMap<String, Vec<usize>>,
    /// The id and the name of each port's node, by its key.
    nodes: FxHashMap<String, (String, String)>,
    /// The names that flows have for the pins of each action, with whether they are outputs.
    used_pins: Vec<Vec<(bool, &'w str)>>,
    count: usize,
}

struct Pin {
    name: String,
    domain: Domain,
    bounds: (u32, Option<u32>),
}

impl Writer<'_> {
    pub(super) fn graph(&mut self, compiler: &mut Compiler, position: usize, activity: &Activity) {
        let mut graph = Graph {
            writer: self,
            id: activity_id(compiler, position),
            activity,
            inflows: FxHashMap::default(),
            nodes: FxHashMap::default(),
            used_pins: vec![Vec::new(); activity.actions.len()],
            count: 0,
        };
        for (position, flow) in activity.flows.iter().enumerate() {
            graph
                .inflows
                .entry(key(&flow.to))
                .or_default()
                .push(position);
            let to = match &flow.to {
                Port::Attribute { owner, .. } => owner,
                other => other,
            };
            for port in flow.from.port().into_iter().chain([to]) {
                if let Port::Pin { action, name } | Port::Output { action, name } = port {
                    graph.used_pins[*action].push((port.is_source(), name));
                }
            }
        }
        graph.parameters(compiler, position);
        graph.actions(compiler, position);
        for (position, flow) in activity.flows.iter().enumerate() {
            if graph.constant(&flow.to).is_none() {
                graph.flow(position, flow);
            }
        }
    }
}

impl Graph<'_, '_> {
    fn new_id(&mut self) -> String {
        self.count += 1;
        format!("{}-{}", self.id, self.count)
    }

    fn node(&mut self, kind: &str, attributes: &[(&str, &str)]) -> String {
        let id = self.new_id();
        self.writer.xml.leaf("node", kind, &id, attributes);
        id
    }

    fn edge(&mut self, kind: &str, source: &str, target: &str) -> String {
        let id = self.new_id();
        self.writer
            .xml
            .start("edge", kind, &id, &[("source", source), ("target", target)]);
        id
    }

    fn register(&mut self, port: &Port, id: &str) {
        let node = (id.to_owned(), name_of(port).to_owned());
        self.nodes.entry(key(port)).or_insert(node);
    }

    fn parameters(&mut self, compiler: &mut Compiler, position: usize) {
        for (number, input) in compiler.templates[position].inputs.iter().enumerate() {
            let parameter = format!("{}-input-{number}", self.id);
            let id = self.node(
                "ActivityParameterNode",
                &[("name", &input.name), ("parameter", &parameter)],
            );
            self.register(&Port::Input(input.name.clone()), &id);
        }
        let (_, references) = signature(compiler, position);
        for flow in &self.activity.flows {
            if let Port::Reference(name) = &flow.to
                && !self.nodes.contains_key(&key(&flow.to))
            {
                let (parameter, xml) = (self.new_id(), &mut self.writer.xml);
                xml.start(
                    "ownedParameter",
                    "Parameter",
                    &parameter,
                    &[("name", name), ("direction", "out")],
                );
                if let Some(reference) = references.iter().find(|it| it.name == *name) {
                    self.writer.typed("type", &reference.domain);
                }
                self.writer.xml.end();
                let id = self.node(
                    "ActivityParameterNode",
                    &[("name", name), ("parameter", &parameter)],
                );
                self.register(&flow.to, &id);
            }
        }
    }

    fn actions(&mut self, compiler: &mut Compiler, position: usize) {
        let template = &compiler.templates[position];
        let schema = Schema::named(self.writer.model, &template.schema);
        let mut sequence = vec![self.node("InitialNode", &[])];
        for (number, action) in self.activity.actions.iter().enumerate() {
            let id = self.new_id();
            match action.is_call {
                true => self.call(&id, number, compiler, compiler.find(&action.name, position)),
                false => self.creation(&id, number, schema.as_ref()),
            }
            if template
                .family
                .as_ref()
                .is_some_and(|it| it.parent.is_some())
            {
                self.writer.xml.apply(&EXTENSION, &id, &[]);
            }
            sequence.push(id);
        }
        sequence.push(self.node("ActivityFinalNode", &[]));
        for pair in sequence.windows(2) {
            self.edge("ControlFlow", &pair[0], &pair[1]);
            self.writer.xml.end();
        }
    }

    fn call(&mut self, id: &str, action: usize, compiler: &mut Compiler, called: Option<usize>) {
        let behavior = called
            .map(|it| activity_id(compiler, it))
            .unwrap_or_default();
        let (inputs, outputs) = called.map(|it| signature(compiler, it)).unwrap_or_default();
        let call = &self.activity.actions[action];
        if called.is_none() {
            self.writer.notes.add(NOT_OPEN, &call.name);
        }
        self.writer.xml.start(
            "node",
            "CallBehaviorAction",
            id,
            &[("name", &call.name), ("behavior", &behavior)],
        );
        self.written(id, &call.written);
        self.pins("argument", action, inputs);
        self.pins("result", action, outputs);
        self.writer.xml.end();
    }

    /// UML's action cannot own input pins, so the activity does, and the stereotype lists them.
    fn creation(&mut self, id: &str, action: usize, schema: Option<&Schema>) {
        let creation = &self.activity.actions[action];
        let found = schema.and_then(|it| Some((it, it.entity(&creation.name)?)));
        let entity = found
            .map(|it| Declared::Entity(it.1))
            .filter(|it| self.writer.has(*it));
        let class = entity.map(|it| self.writer.id(it)).unwrap_or_default();
        self.writer.xml.start(
            "node",
            "CreateObjectAction",
            id,
            &[("name", &creation.name), ("classifier", &class)],
        );
        self.written(id, &creation.written);
        let result = self.new_id();
        self.writer.xml.leaf(
            "result",
            "OutputPin",
            &result,
            &[("name", "result"), ("type", &class)],
        );
        self.writer.xml.end();
        self.register(&Port::Instance { action }, &result);
        let attributes = found.into_iter().flat_map(|(schema, entity)| {
            schema.attributes(entity).into_iter().map(move |it| Pin {
                name: schema.name_in(entity, &it),
                domain: it.member.clone(),
                bounds: (
                    if it.is_optional { 0 } else { it.bounds().0 },
                    it.bounds().1,
                ),
            })
        });
        let pins = self.pins("node", action, attributes.collect());
        self.writer
            .xml
            .apply(&CREATION, id, &[("input", &pins.join(" "))]);
    }

    /// A template with faults may use more pins than there are.
    fn pins(&mut self, tag: &'static str, action: usize, declared: Vec<Pin>) -> Vec<String> {
        let is_output = tag == "result";
        let used = self.used_pins[action].iter().filter(|it| it.0 == is_output);
        let used = Vec::from_iter(used.map(|it| Pin {
            name: it.1.to_owned(),
            domain: Domain::Unknown,
            bounds: (0, None),
        }));
        let mut ids = Vec::new();
        for Pin {
            name,
            domain,
            bounds,
        } in declared.into_iter().chain(used)
        {
            let (port, kind) = match is_output {
                true => (Port::Output { action, name }, "OutputPin"),
                false => (Port::Pin { action, name }, "InputPin"),
            };
            if self.nodes.contains_key(&key(&port)) {
                continue;
            }
            let (id, constant) = (self.new_id(), self.constant(&port));
            self.register(&port, &id);
            let kind = if constant.is_some() { "ValuePin" } else { kind };
            self.writer
                .xml
                .start(tag, kind, &id, &[("name", name_of(&port))]);
            self.writer.typed("type", &domain);
            self.writer.xml.multiplicity(&id, bounds.0, bounds.1);
            if let Some((position, text)) = constant {
                self.writer
                    .xml
                    .literal("value", &format!("{id}-value"), &text);
                self.assignment(&id, position);
            }
            self.writer.xml.end();
            ids.push(id);
        }
        ids
    }

    /// The one flow into a pin, if it brings a constant.
    fn constant(&self, port: &Port) -> Option<(usize, String)> {
        let (Port::Pin { .. }, &[only]) = (port, &self.inflows.get(&key(port))?[..]) else {
            return None;
        };
        match &self.activity.flows[only].from {
            Value::Constant(text) => Some((only, text.clone())),
            _ => None,
        }
    }

    fn flow(&mut self, position: usize, flow: &Flow) {
        let source = match &flow.from {
            Value::Port(port) => self.source(port),
            Value::Dangling(operand) => self.operand(&operand.to_string(), true),
            Value::Constant(text) => {
                let ([action, result], xml) =
                    ([self.new_id(), self.new_id()], &mut self.writer.xml);
                xml.start("node", "ValueSpecificationAction", &action, &[]);
                xml.leaf("result", "OutputPin", &result, &[("name", "result")]);
                xml.literal("value", &format!("{action}-value"), text);
                xml.end();
                result
            }
        };
        let target = match &flow.to {
            Port::Attribute { owner, name } => {
                let ([action, object, value], source) =
                    ([(); 3].map(|_| self.new_id()), self.source(owner));
                let xml = &mut self.writer.xml;
                xml.start(
                    "node",
                    "AddStructuralFeatureValueAction",
                    &action,
                    &[("name", name)],
                );
                xml.leaf("object", "InputPin", &object, &[("name", "object")]);
                xml.leaf("value", "InputPin", &value, &[("name", "value")]);
                xml.end();
                let edge = self.edge("ObjectFlow", &source, &object);
                self.writer.xml.end();
                let spelling = self.spelling(owner).to_owned();
                self.writer
                    .xml
                    .apply(&ASSIGNMENT, &edge, &[("sourceName", &spelling)]);
                value
            }
            port => self.nodes[&key(port)].0.clone(),
        };
        let edge = self.edge("ObjectFlow", &source, &target);
        self.assignment(&edge, position);
        self.writer.xml.end();
    }

    /// What a variant has from its parent gets its node when it is first used.
    fn source(&mut self, port: &Port) -> String {
        if !self.nodes.contains_key(&key(port)) {
            let sign = if matches!(port, Port::Input(_)) {
                '@'
            } else {
                '^'
            };
            let id = self.operand(&format!("{sign}{}", name_of(port)), false);
            self.register(port, &id);
        }
        self.nodes[&key(port)].0.clone()
    }

    fn operand(&mut self, name: &str, is_dangling: bool) -> String {
        let id = self.node("CentralBufferNode", &[("name", name)]);
        self.writer
            .xml
            .apply(&OPERAND, &id, &[("isDangling", flag(is_dangling))]);
        id
    }

    /// How the path spells a port, if its node is spelled otherwise.
    fn spelling<'p>(&self, port: &'p Port) -> &'p str {
        let node = self.nodes.get(&key(port));
        Some(name_of(port))
            .filter(|it| node.is_some_and(|node| node.1 != *it))
            .unwrap_or_default()
    }

    fn assignment(&mut self, id: &str, position: usize) {
        let flow = &self.activity.flows[position];
        let [value, owner] = [&flow.from_spelling, &flow.owner_spelling]
            .map(|it| it.as_ref().map(ToString::to_string).unwrap_or_default());
        let tags = [
            // Tools leave out a tag that is 0.
            ("order", &*(position + 1).to_string()),
            ("isLink", if flow.is_link { "true" } else { "false" }),
            ("selected", flow.typed.as_deref().unwrap_or_default()),
            (
                "sourceName",
                flow.from.port().map_or("", |it| self.spelling(it)),
            ),
            ("targetName", self.spelling(&flow.to)),
            ("valueWritten", &value),
            ("ownerWritten", &owner),
        ];
        self.writer.xml.apply(&ASSIGNMENT, id, &tags);
        self.written(id, &flow.written);
    }

    fn written(&mut self, id: &str, written: &Written) {
        let Some(rank) = written.rank else { return };
        let xml = &mut self.writer.xml;
        for (position, text) in written.above.iter().enumerate() {
            let attributes = [("annotatedElement", id), ("body", text)];
            xml.leaf(
                "ownedComment",
                "Comment",
                &format!("{id}-comment-{position}"),
                &attributes,
            );
        }
        let remark = written
            .beside
            .as_ref()
            .map(|it| format!("-- {it}"))
            .unwrap_or_default();
        xml.apply(
            &STATEMENT,
            id,
            &[("line", &rank.to_string()), ("remark", &remark)],
        );
    }
}

/// A template's inputs and references, with those that it inherits.
fn signature(compiler: &mut Compiler, position: usize) -> (Vec<Pin>, Vec<Pin>) {
    let Some(pattern) = &compiler.compile(position).pattern else {
        return Default::default();
    };
    let inputs = pattern.parameters.iter().map(|it| Pin {
        name: it.input.name.clone(),
        domain: it.domain.clone(),
        bounds: (
            u32::from(!it.input.is_optional && it.input.default.is_none()),
            (!it.input.is_many).then_some(1),
        ),
    });
    let references = pattern.references.iter().map(|it| Pin {
        name: it.name.clone(),
        domain: Domain::Declared(Declared::Entity(pattern.nodes[it.node].entity)),
        bounds: (1, Some(1)),
    });
    (inputs.collect(), references.collect())
}

/// Names match in either case.
fn key(port: &Port) -> String {
    format!("{port:?}").to_ascii_lowercase()
}

fn name_of(port: &Port) -> &str {
    match port {
        Port::Instance { .. } => "",
        Port::Input(name)
        | Port::Inherited(name)
        | Port::Reference(name)
        | Port::Output { name, .. }
        | Port::Pin { name, .. }
        | Port::Attribute { name, .. } => name,
    }
}
