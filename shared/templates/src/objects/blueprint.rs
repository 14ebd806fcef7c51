//! A pattern, tied to the terms of one store.

use ontomill_express::{Declared, Definition, Domain, Model};
use ontomill_ontostep::{admitted_entities, underlying};
use ontomill_protocol::InputKind;
use ontomill_step::Member;
use ontomill_store::{Store, TermId};
use rustc_hash::FxHashSet;

use super::data::{Data, Field};
use super::route::Route;
use super::{Objection, Values};
use crate::{Assignment, Attribute, Pattern, Schema, Source, values};

/// A class of a library.
#[derive(Clone, Debug)]
pub struct Class {
    pub iri: String,
    /// What the data calls it.
    pub name: String,
    pub labels: Vec<String>,
    pub library: Option<String>,
}

/// The class with this IRI and all below it, or else those of all libraries, sorted by IRI.
pub type ClassesUnder<'a> = &'a dyn Fn(Option<&str>) -> Vec<Class>;

pub struct Blueprint<'a> {
    pub pattern: &'a Pattern,
    pub schema: Schema<'a>,
    pub(super) root: usize,
    pub(super) data: Data<'a>,
    pub(super) classes_under: ClassesUnder<'a>,
    /// By node, in the order of the entity's attributes.
    pub(super) slots: Vec<Vec<Slot<'a>>>,
    /// By *variable*: the nodes, and then the parameters.
    pub(super) ranges: Vec<Range>,
    /// From the root.
    pub(super) route: Route,
}

/// An attribute that the pattern fills, or that is part of a key.
pub(super) struct Slot<'a> {
    pub attribute: Attribute<'a>,
    pub field: Field<'a>,
    pub assignments: Vec<&'a Assignment>,
    pub is_key: bool,
}

pub(super) enum Range {
    /// Of these classes. `None` admits any.
    Instances(Option<FxHashSet<TermId>>),
    Names(FxHashSet<String>),
    Simple,
}

impl<'a> Blueprint<'a> {
    /// The pattern must be that of a template without errors.
    pub fn new(
        model: &'a Model,
        store: &'a Store,
        pattern: &'a Pattern,
        classes_under: ClassesUnder<'a>,
    ) -> Self {
        let (schema, graph) = (Schema::new(model, pattern.schema), store.asserted());
        let data = Data { model, graph };
        let slots = pattern.nodes.iter().map(|node| {
            let slots = schema.attributes(node.entity).into_iter().map(|attribute| {
                let assignments = node.assignments.iter();
                Slot {
                    attribute,
                    field: data.field(attribute.id),
                    assignments: Vec::from_iter(
                        assignments.filter(|it| it.attribute == attribute.id),
                    ),
                    is_key: node.key.contains(&attribute.id),
                }
            });
            Vec::from_iter(slots.filter(|it| it.is_key || !it.assignments.is_empty()))
        });
        let nodes = pattern.nodes.iter();
        let nodes = nodes.map(|it| Range::Instances(Some(data.classes(&[it.entity]))));
        let parameters = pattern.parameters.iter().map(|it| {
            match (&it.input.kind, it.fixed()) {
                // A fixed class is what tells a variant from its parent.
                (InputKind::Class { .. }, Some(name)) => {
                    Range::Names(FxHashSet::from_iter([name.to_owned()]))
                }
                (InputKind::Class { under: Some(top) }, None) => {
                    let classes = classes_under(Some(&top.id)).into_iter();
                    let names =
                        classes.flat_map(|it| it.labels.into_iter().chain([it.name, it.iri]));
                    Range::Names(names.collect())
                }
                _ if schema.takes_instances(&it.domain) => {
                    let classes = data.classes(&admitted_entities(model, &it.domain));
                    Range::Instances((!is_open(model, &it.domain)).then_some(classes))
                }
                _ => Range::Simple,
            }
        });
        let mut blueprint = Self {
            pattern,
            root: pattern.root.unwrap_or_default(),
            data,
            classes_under,
            slots: slots.collect(),
            ranges: nodes.chain(parameters).collect(),
            schema,
            route: Route::default(),
        };
        blueprint.route = Route::new(&blueprint, blueprint.root);
        blueprint
    }

    pub(super) fn variable(&self, source: &Source) -> Option<usize> {
        match source {
            Source::Constant(_) => None,
            Source::Node(node) => Some(*node),
            Source::Parameter { position, .. } => Some(self.slots.len() + position),
        }
    }

    pub(super) fn parameter(&self, variable: usize) -> Option<&'a crate::Parameter> {
        Some(&self.pattern.parameters[variable.checked_sub(self.slots.len())?])
    }

    pub(super) fn is_keyed(&self, variable: usize) -> bool {
        (self.pattern.nodes.get(variable)).is_some_and(|it| !it.key.is_empty())
    }

    pub fn entity_name(&self, node: usize) -> &'a str {
        &self.data.model[self.pattern.nodes[node].entity].name
    }

    /// Whether a value must be given for a parameter. A library can follow from its class.
    pub fn is_required(&self, parameter: usize) -> bool {
        let parameter = &self.pattern.parameters[parameter];
        !parameter.input.is_optional
            && parameter.preset().is_none()
            && parameter.input.kind != InputKind::Library
    }

    pub(super) fn admits(&self, variable: usize, member: &Member) -> bool {
        match (&self.ranges[variable], member) {
            (Range::Instances(None), Member::Old(_)) | (Range::Simple, Member::Simple(..)) => true,
            (Range::Instances(Some(classes)), Member::Old(term)) => self.data.is_of(*term, classes),
            (Range::Names(names), Member::Simple(text, _)) => names.contains(text.trim()),
            _ => false,
        }
    }

    /// What an attribute holds when it is filled from these values and instances. A value that does
    /// not fit it is an objection.
    pub(super) fn filling(
        &self,
        slot: &Slot,
        values: &Values,
        instances: &[Option<Member>],
    ) -> Result<Vec<Member>, Objection> {
        let mut members = Vec::new();
        let is_unique = slot.attribute.aggregate.is_some_and(|it| it.is_unique);
        for assignment in &slot.assignments {
            let simple = |text: &str| Member::Simple(text.into(), assignment.typed);
            let (position, fallback) = match &assignment.source {
                Source::Parameter { position, fallback } => (*position, fallback),
                Source::Constant(text) => {
                    members.push(simple(text));
                    continue;
                }
                Source::Node(node) => {
                    let instance = instances[*node].clone();
                    members.extend(instance.filter(|it| !is_unique || !members.contains(it)));
                    continue;
                }
            };
            if values[position].is_empty() {
                members.extend(fallback.as_deref().map(simple));
            }
            let parameter = &self.pattern.parameters[position];
            for value in &values[position] {
                members.push(match value {
                    Member::Simple(text, _) if parameter.domain == assignment.domain => {
                        Member::Simple(text.clone(), assignment.typed)
                    }
                    Member::Simple(text, _) => {
                        let read = values::read(self.data.model, &assignment.domain, text);
                        simple(&read.map_err(|wanted| self.misfit(position, text, &wanted))?)
                    }
                    instance => instance.clone(),
                });
            }
        }
        if is_unique && members.len() > 1 && FxHashSet::from_iter(&members).len() < members.len() {
            let message = format!("{} has a value twice. Remove one.", self.subject(slot));
            return Err(Objection::error(slot.parameter(), message));
        }
        Ok(members)
    }

    pub(super) fn misfit(&self, parameter: usize, text: &str, wanted: &str) -> Objection {
        let name = &self.pattern.parameters[parameter].input.name;
        let message = format!("{name} must be {wanted}, but is “{text}”. Correct the value.");
        Objection::error(Some(parameter), message)
    }

    /// Whether an aggregate may have this many members.
    pub(super) fn check_count(&self, slot: &Slot, count: usize) -> Result<(), Objection> {
        let (least, most) = slot.attribute.bounds();
        let (bound, limit) = match most {
            Some(most) if count > most as usize => ("at most", most),
            _ if count >= least as usize || count == 0 && slot.attribute.is_optional => {
                return Ok(());
            }
            _ => ("at least", least),
        };
        let subject = self.subject(slot);
        let message = format!(
            "{subject} would have {count} values, but takes {bound} {limit}. Change their number."
        );
        Err(Objection::error(slot.parameter(), message))
    }

    /// The attribute, after the input that fills it.
    pub(super) fn subject(&self, slot: &Slot) -> String {
        let entity = &self.data.model[slot.attribute.id.entity].name;
        let attribute = format!("{entity}.{}", slot.attribute.name);
        match slot.parameter() {
            Some(at) => format!("{} ({attribute})", self.pattern.parameters[at].input.name),
            None => attribute,
        }
    }

    /// The specializations that the values break.
    pub fn broken_narrowings(&self, values: &Values) -> Vec<Objection> {
        let mut broken = Vec::new();
        for (at, (parameter, given)) in self.pattern.parameters.iter().zip(values).enumerate() {
            for text in given.iter().filter_map(text_of) {
                let unmet = (parameter.narrowings.iter()).find(|it| !values::meets(it, text));
                broken.extend(unmet.map(|it| {
                    let (name, wanted) = (&parameter.input.name, values::in_words(it));
                    let step = "Change it, or use another variant.";
                    Objection::warning(
                        at,
                        format!("{name} must be {wanted}, but is {text}. {step}"),
                    )
                }));
            }
        }
        broken
    }
}

impl Slot<'_> {
    /// The last one that fills it.
    pub fn parameter(&self) -> Option<usize> {
        self.parameters().last()
    }

    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        self.assignments.iter().filter_map(|it| match it.source {
            Source::Parameter { position, .. } => Some(position),
            _ => None,
        })
    }

    /// The nodes that it refers to.
    pub fn links(&self) -> impl Iterator<Item = usize> {
        self.assignments.iter().filter_map(|it| match it.source {
            Source::Node(node) => Some(node),
            _ => None,
        })
    }
}

pub(super) fn text_of(member: &Member) -> Option<&str> {
    match member {
        Member::Simple(text, _) => Some(text),
        _ => None,
    }
}

fn is_open(model: &Model, domain: &Domain) -> bool {
    matches!(underlying(model, domain), Domain::Declared(Declared::Type(id))
        if matches!(model[*id].definition, Definition::Select { is_open: true, .. }))
}
