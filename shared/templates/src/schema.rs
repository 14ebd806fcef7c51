//! A schema as a template sees it: names, attributes, and which values fit where.

use ontomill_express::{
    Aggregate, AggregateKind, AttributeId, Declared, Definition, Domain, EntityId, Model, SchemaId,
};
use ontomill_ontostep::{admitted_entities, underlying};

#[derive(Clone)]
pub struct Schema<'a> {
    pub model: &'a Model,
    pub id: SchemaId,
    scope: Vec<SchemaId>,
}

/// An attribute that an instance can be given, as its entity has redeclared it.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub id: AttributeId,
    pub name: &'a str,
    pub domain: &'a Domain,
    pub aggregate: Option<&'a Aggregate>,
    /// What one value must be: the domain, or its members'.
    pub member: &'a Domain,
    pub is_optional: bool,
}

impl Attribute<'_> {
    /// The fewest and the most values that it has, if it has any.
    pub fn bounds(&self) -> (u32, Option<u32>) {
        let bounds = self.aggregate.map(|it| (it.bounds.min, it.bounds.max));
        bounds.unwrap_or((1, Some(1)))
    }

    pub fn is_mandatory(&self) -> bool {
        !self.is_optional && self.bounds().0 > 0
    }
}

impl<'a> Schema<'a> {
    pub fn new(model: &'a Model, id: SchemaId) -> Self {
        let scope = model.with_interfaces(id);
        Self { model, id, scope }
    }

    /// Of several editions, the one that was opened last.
    pub fn named(model: &'a Model, name: &str) -> Option<Self> {
        let mut schemas = model.schemas.iter();
        let position = schemas.rposition(|it| it.name.eq_ignore_ascii_case(name))?;
        Some(Self::new(model, SchemaId(position as u32)))
    }

    /// Whether it is the schema of this name, or takes something from it.
    pub fn builds_on(&self, name: &str) -> bool {
        let mut scope = self.scope.iter();
        scope.any(|it| self.model[*it].name.eq_ignore_ascii_case(name))
    }

    pub fn declared(&self, name: &str) -> Option<Declared> {
        let name = name.to_ascii_lowercase();
        let mut scope = self.scope.iter();
        scope.find_map(|it| self.model[*it].names.get(&name).copied())
    }

    pub fn entity(&self, name: &str) -> Option<EntityId> {
        match self.declared(name)? {
            Declared::Entity(id) => Some(id),
            Declared::Type(_) => None,
        }
    }

    /// In no order, and some more than once.
    pub fn names(&self) -> impl Iterator<Item = (&'a str, Declared)> {
        let names = self.scope.iter().flat_map(|it| &self.model[*it].names);
        names.map(|(name, declared)| (name.as_str(), *declared))
    }

    /// Inherited ones first. Those that the entity derives are left out.
    pub fn attributes(&self, entity: EntityId) -> Vec<Attribute<'a>> {
        let model = self.model;
        let ancestors = model.ancestors(entity);
        let slots = model.slots(&ancestors, &ancestors).into_iter();
        let attributes = slots.filter(|slot| !slot.is_derived).map(|slot| {
            let (id, declared) = (slot.attribute, &model[slot.attribute]);
            let narrowed = model.narrowest_redeclarations(&ancestors, id).pop();
            let domain = narrowed.unwrap_or(&declared.domain);
            let aggregate = match underlying(model, domain) {
                Domain::Aggregate(aggregate) => Some(&**aggregate),
                _ => None,
            };
            let redeclarations = ancestors.iter().flat_map(|it| &model[*it].redeclarations);
            let renamings = redeclarations.filter(|it| it.attribute == id);
            let renamed = renamings.rev().find_map(|it| it.renamed.as_deref());
            Attribute {
                id,
                name: renamed.unwrap_or(&declared.name),
                domain,
                aggregate,
                member: aggregate.map_or(domain, |it| &it.member),
                is_optional: slot.is_optional,
            }
        });
        attributes.collect()
    }

    /// Where two supertypes give attributes of one name, `entity_name` picks either.
    pub fn attribute(&self, entity: EntityId, name: &str) -> Option<Attribute<'a>> {
        let attributes = self.attributes(entity);
        let plain = attributes
            .iter()
            .find(|it| it.name.eq_ignore_ascii_case(name));
        let in_full = |it: &&Attribute| self.full_name(it).eq_ignore_ascii_case(name);
        plain.or_else(|| attributes.iter().find(in_full)).copied()
    }

    /// The name by which [`Schema::attribute`] finds it.
    pub fn name_in(&self, entity: EntityId, attribute: &Attribute) -> String {
        match self.attribute(entity, attribute.name) {
            Some(first) if first.id != attribute.id => self.full_name(attribute),
            _ => attribute.name.to_owned(),
        }
    }

    fn full_name(&self, attribute: &Attribute) -> String {
        format!(
            "{}_{}",
            self.model[attribute.id.entity].name, attribute.name
        )
    }

    /// Whether instances are among its values.
    pub fn takes_instances(&self, domain: &Domain) -> bool {
        !matches!(underlying(self.model, domain), Domain::Aggregate(_))
            && !admitted_entities(self.model, domain).is_empty()
    }

    /// Whether every value of `given` is one of `wanted`. Of a SELECT, only instances are given.
    pub fn fits(&self, given: &Domain, wanted: &Domain) -> bool {
        let model = self.model;
        let wanted = underlying(model, wanted);
        if self.takes_instances(given) {
            let admitted = admitted_entities(model, wanted);
            let is_open = match wanted {
                Domain::Aggregate(_) => return false,
                Domain::Declared(Declared::Type(id)) => {
                    matches!(
                        model[*id].definition,
                        Definition::Select { is_open: true, .. }
                    )
                }
                other => *other == Domain::Unknown,
            };
            let is_admitted = |it| model.ancestors(it).iter().any(|it| admitted.contains(it));
            return is_open || admitted_entities(model, given).into_iter().all(is_admitted);
        }
        match (underlying(model, given), wanted) {
            (_, Domain::Unknown)
            | (Domain::Integer | Domain::Real | Domain::Number, Domain::Real | Domain::Number)
            | (Domain::String(_) | Domain::Binary(_), Domain::Binary(_))
            | (Domain::String(_), Domain::String(_))
            | (Domain::Boolean, Domain::Logical) => true,
            (given, wanted) => given == wanted,
        }
    }

    /// As EXPRESS writes it.
    pub fn type_name(&self, domain: &Domain) -> String {
        let word = match domain {
            Domain::Integer => "INTEGER",
            Domain::Real => "REAL",
            Domain::Number => "NUMBER",
            Domain::Boolean => "BOOLEAN",
            Domain::Logical => "LOGICAL",
            Domain::String(_) => "STRING",
            Domain::Binary(_) => "BINARY",
            Domain::Unknown => "GENERIC",
            Domain::Declared(Declared::Entity(id)) => &self.model[*id].name,
            Domain::Declared(Declared::Type(id)) => &self.model[*id].name,
            Domain::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    AggregateKind::Array => "ARRAY",
                    AggregateKind::Bag => "BAG",
                    AggregateKind::List => "LIST",
                    AggregateKind::Set => "SET",
                };
                let (bounds, member) = (aggregate.bounds, self.type_name(&aggregate.member));
                let max = bounds.max.map_or("?".to_owned(), |it| it.to_string());
                return format!("{kind} [{}:{max}] OF {member}", bounds.min);
            }
        };
        word.to_owned()
    }
}
