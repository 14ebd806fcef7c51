//! The ports that the schema, the called templates and the parent give an activity, with types.

use std::rc::Rc;

use ontomill_express::{Declared, Domain, EntityId};
use ontomill_ontostep::underlying;
use ontomill_protocol::{InputKind, Port, Template, TemplateInput};

use super::ports::{action_of, attribute_of, same};
use super::{Activity, Flow, Value};
use crate::{Compiled, Compiler, Parameter, Pattern, Schema, values};

pub(super) struct Types<'a> {
    pub template: &'a Template,
    pub compiled: Rc<Compiled>,
    pub schema: Option<Schema<'a>>,
    /// Those that can start a flow, without the ones that only the path mentions.
    pub outlets: Vec<Outlet>,
    pub inlets: Vec<Inlet>,
}

pub(super) struct Outlet {
    pub port: Port,
    pub domain: Domain,
    pub input: Option<TemplateInput>,
}

#[derive(Clone)]
pub(super) struct Inlet {
    pub port: Port,
    pub type_name: String,
    /// Of one value.
    pub domain: Domain,
    pub is_many: bool,
    pub is_mandatory: bool,
    /// The input of the called template that it is.
    pub input: Option<TemplateInput>,
}

impl Inlet {
    pub fn unknown(port: Port) -> Self {
        Self {
            port,
            type_name: String::new(),
            domain: Domain::Unknown,
            is_many: false,
            is_mandatory: false,
            input: None,
        }
    }
}

impl<'a> Types<'a> {
    pub fn new(compiler: &mut Compiler<'a>, position: usize, activity: &Activity) -> Self {
        let template = &compiler.templates[position];
        let mut types = Self {
            template,
            compiled: compiler.compile(position),
            schema: Schema::named(compiler.model, &template.schema),
            outlets: Vec::new(),
            inlets: Vec::new(),
        };
        let declared = template.inputs.iter().map(|it| (it, &Domain::Unknown));
        let inputs = match &types.compiled.pattern {
            Some(pattern) => {
                (pattern.parameters.iter().map(|it| (&it.input, &it.domain))).collect()
            }
            None => Vec::from_iter(declared),
        };
        (types.outlets).extend(inputs.into_iter().map(|(input, domain)| Outlet {
            port: Port::Input(input.name.clone()),
            domain: domain.clone(),
            input: Some(input.clone()),
        }));
        let parent = compiler.parent(position).map(|it| compiler.compile(it));
        if let Some(pattern) = parent.as_ref().and_then(|it| it.pattern.as_ref()) {
            types.add_references(pattern, &Port::Inherited);
        }
        for (action, it) in activity.actions.iter().enumerate() {
            if !it.is_call {
                let entity = (types.schema.as_ref()).and_then(|schema| schema.entity(&it.name));
                types.add_instance(Port::Instance { action }, entity, &|_| false);
            } else if let Some(called) = compiler.find(&it.name, position)
                && let Some(pattern) = &compiler.compile(called).pattern
            {
                types.add_call(action, pattern);
            }
        }
        types
    }

    fn add_call(&mut self, action: usize, called: &Pattern) {
        for parameter in called.parameters.iter().filter(|it| it.fixed().is_none()) {
            let (input, name) = (&parameter.input, parameter.input.name.clone());
            self.inlets.push(Inlet {
                port: Port::Pin { action, name },
                type_name: type_of(input),
                domain: parameter.domain.clone(),
                is_many: input.is_many,
                is_mandatory: !input.is_optional && parameter.preset().is_none(),
                input: Some(input.clone()),
            });
        }
        self.add_references(called, &|name| Port::Output { action, name });
    }

    fn add_references(&mut self, pattern: &Pattern, port: &dyn Fn(String) -> Port) {
        for reference in &pattern.references {
            let node = &pattern.nodes[reference.node];
            let is_set = |id| node.assignments.iter().any(|it| it.attribute == id);
            self.add_instance(port(reference.name.clone()), Some(node.entity), &is_set);
        }
    }

    fn add_instance(
        &mut self,
        port: Port,
        entity: Option<EntityId>,
        is_set: &dyn Fn(ontomill_express::AttributeId) -> bool,
    ) {
        if let Some((schema, entity)) = self.schema.as_ref().zip(entity) {
            let attributes = schema.attributes(entity).into_iter();
            let open = attributes.filter(|it| it.aggregate.is_some() || !is_set(it.id));
            self.inlets.extend(open.map(|it| Inlet {
                port: attribute_of(port.clone(), schema.name_in(entity, &it)),
                type_name: schema.type_name(it.domain),
                domain: it.member.clone(),
                is_many: it.bounds().1 != Some(1),
                is_mandatory: it.is_mandatory() && !is_set(it.id),
                input: None,
            }));
        }
        let domain = entity.map_or(Domain::Unknown, |it| Domain::Declared(Declared::Entity(it)));
        let input = None;
        self.outlets.push(Outlet {
            port,
            domain,
            input,
        });
    }

    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        let pattern = self.compiled.pattern.as_ref()?;
        Some(&pattern.parameters[pattern.parameter(name)?])
    }

    pub fn outlet(&self, port: &Port) -> Option<&Outlet> {
        self.outlets.iter().find(|it| same(&it.port, port))
    }

    pub fn inlet(&self, port: &Port) -> Inlet {
        let known = self.inlets.iter().find(|it| same(&it.port, port)).cloned();
        known.unwrap_or_else(|| Inlet::unknown(port.clone()))
    }

    pub fn takes_instances(&self, domain: &Domain) -> bool {
        (self.schema.as_ref()).is_some_and(|it| it.takes_instances(domain))
    }

    /// Whether it takes text, a number or an item, if only as one of several choices.
    pub fn is_simple(&self, inlet: &Inlet) -> bool {
        !self.takes_instances(&inlet.domain) || !self.simple_members(inlet).is_empty()
    }

    /// Of a SELECT, those that a value must name. Texts come late, since every constant is one,
    /// and aggregates last, since a path cannot fill them.
    fn simple_members(&self, inlet: &Inlet) -> Vec<Domain> {
        let Some(Schema { model, .. }) = self.schema.as_ref().filter(|_| inlet.input.is_none())
        else {
            return Vec::new();
        };
        let Domain::Declared(Declared::Type(select)) = underlying(model, &inlet.domain) else {
            return Vec::new();
        };
        let members = model.select_members(*select).into_iter();
        let types = members.filter(|it| matches!(it, Declared::Type(_)));
        let mut types = Vec::from_iter(types.map(Domain::Declared));
        types.sort_by_key(|it| match underlying(model, it) {
            Domain::Aggregate(_) => 2,
            Domain::String(_) => 1,
            _ => 0,
        });
        types
    }

    /// Whether values of a type may flow into it. What is unknown fits everywhere.
    pub fn accepts(&self, inlet: &Inlet, given: &Domain) -> bool {
        let Some(schema) = self.schema.as_ref().filter(|_| *given != Domain::Unknown) else {
            return true;
        };
        schema.fits(given, &inlet.domain)
            || !schema.takes_instances(given)
                && (self.simple_members(inlet).iter()).any(|it| schema.fits(given, it))
    }

    /// Chooses between `=` and `->`, and the member of a SELECT. One that still suits is kept.
    pub fn complete(&self, flow: &mut Flow, inlet: &Inlet, given: &Domain) {
        let is_instance =
            flow.from.port().is_some_and(super::ports::is_instance) || self.takes_instances(given);
        flow.is_link = is_instance || inlet.is_many;
        let had = flow.typed.take();
        let Some(schema) = self.schema.as_ref().filter(|_| !is_instance) else {
            return;
        };
        let merit = |member: &&Domain| {
            let suits = match &flow.from {
                Value::Constant(text) => values::read(schema.model, member, text).is_ok(),
                _ => schema.fits(given, member),
            };
            let name = schema.type_name(member);
            let is_kept = (had.as_ref()).is_some_and(|it| it.eq_ignore_ascii_case(&name));
            (!suits, *member != given, !is_kept)
        };
        let members = self.simple_members(inlet);
        flow.typed = (members.iter().min_by_key(merit)).map(|it| schema.type_name(it));
    }

    /// An input that can feed a pin, and the type of its values.
    pub fn input_for(&self, inlet: &Inlet, name: String) -> (TemplateInput, Domain) {
        if let Some(called) = &inlet.input {
            let input = TemplateInput {
                name,
                is_entry: false,
                ..called.clone()
            };
            return (input, inlet.domain.clone());
        }
        let member = self.simple_members(inlet).into_iter().next();
        let member = member.filter(|_| !self.takes_instances(&inlet.domain));
        let domain = member.unwrap_or_else(|| inlet.domain.clone());
        let kind = match (&domain, &self.schema) {
            (Domain::Integer, _) => InputKind::Integer,
            (Domain::Real | Domain::Number, _) => InputKind::Real,
            (Domain::Boolean | Domain::Logical, _) => InputKind::Boolean,
            (Domain::Declared(_), Some(schema)) => InputKind::Declared(schema.type_name(&domain)),
            _ => InputKind::Text,
        };
        let input = TemplateInput {
            name,
            kind,
            is_optional: !inlet.is_mandatory && domain != Domain::Unknown,
            is_many: inlet.is_many,
            ..TemplateInput::default()
        };
        (input, domain)
    }
}

impl Outlet {
    /// What the compiler demands of a flow, apart from its type.
    pub fn may_feed(&self, inlet: &Inlet) -> bool {
        let is_limited =
            |it: &TemplateInput| matches!(it.kind, InputKind::Class { under: Some(_) });
        let (own, called) = (self.input.as_ref(), inlet.input.as_ref());
        let is_many = own.is_some_and(|it| it.is_many);
        (!is_many || inlet.is_many || inlet.domain == Domain::Unknown)
            && (!called.is_some_and(is_limited) || own.is_some_and(is_limited))
            && (called.is_none() || action_of(&self.port) != action_of(&inlet.port))
    }
}

/// With the multiplicity as UML writes it.
pub(super) fn type_of(input: &TemplateInput) -> String {
    let name = match &input.kind {
        InputKind::Text => "text".to_owned(),
        InputKind::Integer => "integer".to_owned(),
        InputKind::Real => "real".to_owned(),
        InputKind::Boolean => "boolean".to_owned(),
        InputKind::Declared(name) => name.clone(),
        InputKind::Class { under: None } => "class".to_owned(),
        InputKind::Class { under: Some(root) } => format!("class under {}", root.label),
        InputKind::Library => "library".to_owned(),
    };
    let multiplicity = match (input.is_optional, input.is_many) {
        (false, false) => "",
        (true, false) => " [0..1]",
        (false, true) => " [1..*]",
        (true, true) => " [0..*]",
    };
    name + multiplicity
}
