//! Which entities each instance is of, and which attribute each parameter gives.

use ontomill_express::{AttributeId, EntityId, Model, SchemaId, Slot};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::choice::is_named;
use crate::{Exchange, Instance, Parameter};

/// A file's entity names, looked up in a schema. It holds for that file and that model only.
#[derive(Debug)]
pub struct Binding {
    schema: Option<SchemaId>,
    is_partial: bool,
    shapes: Vec<Shape>,
    shape_of_kind: Vec<u32>,
    /// The schema, and all that it takes something from.
    pub(crate) scope: Vec<SchemaId>,
    /// Schemas that the file or its schema names, and that may declare the unknown entities.
    pub(crate) absent_schemas: Vec<String>,
}

/// What the instances with the same entity names have in common. That of the unreadable ones is empty.
#[derive(Debug, Default)]
pub struct Shape {
    /// The entities that have no subtype here.
    pub leaves: Vec<EntityId>,
    /// With all supertypes, sorted.
    pub entities: Vec<EntityId>,
    /// The names that the schema lacks.
    pub unknown: Vec<String>,
    pub count: usize,
    /// One for each entity name. `None` where the attributes are not known.
    pub(crate) records: Vec<Option<Layout>>,
    /// It may be of more entities than are known.
    pub(crate) is_open: bool,
}

#[derive(Debug)]
pub(crate) struct Layout {
    pub entity: EntityId,
    pub slots: Vec<Slot>,
}

impl Binding {
    pub fn new(
        exchange: &Exchange,
        model: &Model,
        schema: Option<SchemaId>,
        is_partial: bool,
    ) -> Binding {
        let scope = schema.map_or_else(Vec::new, |it| model.with_interfaces(it));
        let declared = exchange.schema_names();
        let fitting = |name: &str| {
            scope
                .iter()
                .any(|&schema| is_named(&model[schema].name, name))
        };
        // A schema that was chosen against the header stands for the header's first.
        let stand_in = declared
            .first()
            .filter(|_| !declared.iter().any(|name| fitting(name)));
        let is_bound = |name: &str| fitting(name) || stand_in.is_some_and(|first| first == name);
        let missing = scope.iter().flat_map(|&schema| &model[schema].missing);
        let absent_schemas = declared
            .iter()
            .filter(|name| !is_bound(name))
            .chain(missing)
            .cloned()
            .collect();

        let kinds = &exchange.index.kinds;
        let mut shapes: Vec<Shape> = Vec::new();
        let mut shape_of_kind = vec![u32::MAX; kinds.len()];
        let mut by_names = FxHashMap::default();
        for instance in exchange.instances() {
            let shape = &mut shape_of_kind[instance.kind()];
            if *shape == u32::MAX {
                let kind = &kinds[instance.kind()];
                let is_ours = kind.schema.as_deref().is_none_or(is_bound);
                *shape = *by_names.entry((&kind.names, is_ours)).or_insert_with(|| {
                    shapes.push(Shape::new(
                        model,
                        if is_ours { &scope } else { &[] },
                        &kind.names,
                    ));
                    shapes.len() as u32 - 1
                });
            }
            shapes[*shape as usize].count += 1;
        }
        let is_partial = is_partial || schema.is_none();
        Binding {
            schema,
            is_partial,
            shapes,
            shape_of_kind,
            scope,
            absent_schemas,
        }
    }
}

impl Shape {
    fn new(model: &Model, scope: &[SchemaId], names: &[String]) -> Shape {
        let find = |name: &String| {
            scope
                .iter()
                .find_map(|&schema| model.entity_named(schema, name))
        };
        let named: Vec<Option<EntityId>> = names.iter().map(find).collect();
        let mut seen = FxHashSet::default();
        let mut leaves: Vec<EntityId> = named
            .iter()
            .flatten()
            .copied()
            .filter(|&entity| seen.insert(entity))
            .collect();
        let mut entities: Vec<EntityId> = leaves
            .iter()
            .flat_map(|&entity| model.ancestors(entity))
            .collect();
        entities.sort_unstable();
        entities.dedup();
        let supertypes: FxHashSet<_> = entities
            .iter()
            .flat_map(|&entity| &model[entity].supertypes)
            .collect();
        leaves.retain(|entity| !supertypes.contains(entity));
        let is_complete = entities.iter().all(|&entity| model[entity].is_complete);
        let layout = |entity: EntityId| match names {
            [_] => is_complete.then(|| Layout {
                entity,
                slots: model.slots(&model.ancestors(entity), &entities),
            }),
            _ => Some(Layout {
                entity,
                slots: model.slots(&[entity], &entities),
            }),
        };
        let records = named.iter().map(|entity| entity.and_then(layout)).collect();
        let unknown: Vec<String> = names
            .iter()
            .zip(&named)
            .filter(|(_, entity)| entity.is_none())
            .map(|(name, _)| name.clone())
            .collect();
        let is_open = names.is_empty() || !unknown.is_empty() || !is_complete;
        Shape {
            leaves,
            entities,
            unknown,
            count: 0,
            records,
            is_open,
        }
    }

    pub fn is_a(&self, entity: EntityId) -> bool {
        self.entities.binary_search(&entity).is_ok()
    }
}

/// A file seen through a schema.
#[derive(Clone, Copy)]
pub struct Population<'a> {
    pub exchange: &'a Exchange,
    pub model: &'a Model,
    pub binding: &'a Binding,
}

impl<'a> Population<'a> {
    pub fn schema(self) -> Option<SchemaId> {
        self.binding.schema
    }

    /// Whether the schema is only a part of the real one, or there is none.
    pub fn is_partial(self) -> bool {
        self.binding.is_partial
    }

    /// In the order of their first instances.
    pub fn shapes(self) -> &'a [Shape] {
        &self.binding.shapes
    }

    pub fn shape_index(self, instance: Instance) -> usize {
        self.binding.shape_of_kind[instance.kind()] as usize
    }

    pub fn shape(self, instance: Instance) -> &'a Shape {
        &self.shapes()[self.shape_index(instance)]
    }

    /// Every parameter, with `None` where its entity is unknown or it is surplus.
    pub fn attributes(self, instance: Instance<'a>) -> Vec<(Option<AttributeId>, Parameter<'a>)> {
        let mut attributes = Vec::new();
        for (record, layout) in instance
            .records()
            .into_iter()
            .zip(&self.shape(instance).records)
        {
            let mut slots = layout.iter().flat_map(|layout| &layout.slots);
            let parameters = record.parameters.into_iter();
            attributes.extend(
                parameters.map(|parameter| (slots.next().map(|slot| slot.attribute), parameter)),
            );
        }
        attributes
    }

    /// The parameters of a simple instance of `entity`.
    pub fn layout(self, entity: EntityId) -> Vec<Slot> {
        let ancestors = self.model.ancestors(entity);
        self.model.slots(&ancestors, &ancestors)
    }
}
