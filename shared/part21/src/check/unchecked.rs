//! What the schema demands of the entities in a file, and the check does not evaluate.

use std::collections::BTreeSet;

use ontomill_express::{Declared, Definition, Domain, Entity, Model, TypeId};
use rustc_hash::FxHashSet;

use super::in_capitals;
use super::plan::is_whole_schema;
use crate::Population;
use crate::fault::{counted, some_of};

pub(super) fn of_schema(population: Population) -> Vec<(&'static str, String)> {
    let model = population.model;
    let used: BTreeSet<_> = population
        .shapes()
        .iter()
        .flat_map(|shape| &shape.entities)
        .collect();
    let entities: Vec<&Entity> = used.into_iter().map(|&entity| &model[entity]).collect();
    let (types, computed_in_types) = types_and_computed_bounds(model, &entities);
    let sum = |count: &dyn Fn(&Entity) -> usize| {
        entities.iter().map(|entity| count(entity)).sum::<usize>()
    };

    let where_rules = sum(&|entity| entity.where_rules)
        + types.iter().map(|&id| model[id].where_rules).sum::<usize>();
    // Those of a built-in schema say nothing about the real one.
    let derivations = if population.is_partial() {
        0
    } else {
        sum(&|entity| entity.derivations)
    };
    let global_rules = population
        .schema()
        .map_or(0, |schema| model[schema].global_rules);
    let inverse_bounds = |entity: &Entity| {
        entity
            .inverses
            .iter()
            .filter_map(|inverse| inverse.aggregate)
            .filter(|(_, bounds)| bounds.is_computed)
            .count()
    };
    let unique_rules = sum(&|entity| {
        entity
            .uniques
            .iter()
            .filter(|unique| unique.attributes.is_none())
            .count()
    });
    let incomplete = population.shapes().iter().filter(|shape| {
        shape
            .entities
            .iter()
            .any(|&entity| !model[entity].is_complete)
    });
    let kinds = [
        (
            "where-rules",
            where_rules,
            "WHERE rule",
            "of the entities and types that the file uses",
        ),
        ("global-rules", global_rules, "global rule", "of the schema"),
        (
            "derived-attributes",
            derivations,
            "DERIVE clause",
            "of the entities that the file uses",
        ),
        (
            "computed-bounds",
            computed_in_types + sum(&inverse_bounds),
            "aggregate",
            "with computed bounds",
        ),
        (
            "unique-rules",
            unique_rules,
            "UNIQUE rule",
            "on derived or inverse attributes",
        ),
        (
            "incomplete-entities",
            incomplete.map(|shape| shape.count).sum(),
            "instance",
            "with a supertype that the schema lacks",
        ),
    ];
    let sentences = kinds.into_iter().filter(|(_, count, ..)| *count > 0);
    let sentences = sentences
        .map(|(code, count, noun, rest)| (code, format!("{} {rest}.", counted(count, noun))));
    outside_schema(population)
        .into_iter()
        .chain(sentences)
        .collect()
}

fn outside_schema(population: Population) -> Option<(&'static str, String)> {
    if is_whole_schema(population) {
        return None;
    }
    let shapes = population
        .shapes()
        .iter()
        .filter(|shape| !shape.unknown.is_empty());
    let count: usize = shapes.clone().map(|shape| shape.count).sum();
    let instances = counted(count, "instance");
    if population.is_partial() {
        let sentence = match (population.schema(), count) {
            (None, _) => format!("{instances}, for lack of a schema."),
            // The caller reports the missing schema, and there is nothing to add to that.
            (Some(_), 0) => return None,
            (Some(_), _) => format!(
                "{instances} of entities outside the built-in schema, and all that the full schema adds."
            ),
        };
        return Some(("partial-schema", sentence));
    }
    let names: BTreeSet<&String> = shapes.flat_map(|shape| &shape.unknown).collect();
    let (names, schemas) = (
        in_capitals(names),
        some_of(BTreeSet::from_iter(&population.binding.absent_schemas)),
    );
    (count > 0).then(|| {
        (
            "other-schema",
            format!("{instances} ({names}) that may belong to the further schema {schemas}."),
        )
    })
}

/// The defined types that these entities' attributes can hold, and how many aggregates among them
/// have computed bounds.
fn types_and_computed_bounds(model: &Model, entities: &[&Entity]) -> (FxHashSet<TypeId>, usize) {
    let mut domains: Vec<&Domain> = Vec::new();
    for entity in entities {
        domains.extend(entity.attributes.iter().map(|attribute| &attribute.domain));
        domains.extend(
            entity
                .redeclarations
                .iter()
                .filter(|own| !own.is_derived)
                .map(|own| &own.domain),
        );
    }
    let (mut types, mut computed) = (FxHashSet::default(), 0);
    let mut members: Vec<Declared> = Vec::new();
    loop {
        match domains.pop() {
            Some(Domain::Aggregate(aggregate)) => {
                computed += usize::from(aggregate.bounds.is_computed);
                domains.push(&aggregate.member);
            }
            Some(Domain::Declared(declared)) => members.push(*declared),
            Some(_) => {}
            None => match members.pop() {
                Some(Declared::Type(id)) if types.insert(id) => match &model[id].definition {
                    Definition::Domain(domain) => domains.push(domain),
                    Definition::Select { members: inner, .. } => members.extend(inner),
                    Definition::Enumeration(_) => {}
                },
                Some(_) => {}
                None => return (types, computed),
            },
        }
    }
}
