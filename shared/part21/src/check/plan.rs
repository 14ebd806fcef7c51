//! What is worked out once for a shape, and not for each of its instances.

use ontomill_express::{AttributeId, Domain, EntityId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inverse::{self, Rule};
use super::{Problem, combination, in_capitals};
use crate::fault::code;
use crate::{Population, Shape, Slot};

pub(super) struct Plan<'a> {
    /// What is wrong with these entity names as such.
    pub problem: Option<Problem>,
    pub records: Vec<Vec<SlotPlan<'a>>>,
    /// The UNIQUE rules, each with the entity that states it.
    pub uniques: Vec<(EntityId, &'a [AttributeId])>,
    /// The inverse attributes whose bounds can be broken.
    pub inverses: Vec<Rule>,
}

pub(super) struct SlotPlan<'a> {
    pub slot: Slot,
    /// The narrowest types that it is declared with. There is at least one.
    pub domains: Vec<&'a Domain>,
    pub is_redeclared: bool,
    /// The inverse attributes that its references count towards.
    pub inverses: Vec<Rule>,
}

pub(super) fn for_shapes<'a>(population: Population<'a>) -> Vec<Plan<'a>> {
    let model = population.model;
    let rules_of = |shape: &Shape| {
        if population.is_partial() {
            Vec::new()
        } else {
            inverse::rules(model, shape)
        }
    };
    let mut seen = FxHashSet::default();
    let mut rules_by_attribute: FxHashMap<AttributeId, Vec<Rule>> = FxHashMap::default();
    for rule in population
        .shapes()
        .iter()
        .flat_map(rules_of)
        .filter(|&rule| seen.insert(rule))
    {
        rules_by_attribute
            .entry(inverse::of(model, rule).attribute)
            .or_default()
            .push(rule);
    }
    let plan = |shape: &'a Shape| {
        let slot_plan = |&slot: &Slot| {
            let mut domains = model.narrowest_redeclarations(&shape.entities, slot.attribute);
            let is_redeclared = !domains.is_empty();
            if !is_redeclared {
                domains.push(&model[slot.attribute].domain);
            }
            let rules = rules_by_attribute
                .get(&slot.attribute)
                .into_iter()
                .flatten()
                .copied();
            let inverses = rules
                .filter(|&rule| shape.is_a(inverse::of(model, rule).entity))
                .collect();
            SlotPlan {
                slot,
                domains,
                is_redeclared,
                inverses,
            }
        };
        let records = shape.records.iter();
        let uniques = shape.entities.iter().flat_map(|&entity| {
            model[entity]
                .uniques
                .iter()
                .filter_map(move |unique| Some((entity, unique.attributes.as_deref()?)))
        });
        Plan {
            problem: problem(population, shape),
            records: records
                .map(|layout| {
                    layout
                        .iter()
                        .flat_map(|layout| &layout.slots)
                        .map(slot_plan)
                        .collect()
                })
                .collect(),
            uniques: uniques.collect(),
            inverses: rules_of(shape),
        }
    };
    population.shapes().iter().map(plan).collect()
}

/// Whether an entity that the schema lacks is a fault of the file.
pub(super) fn is_whole_schema(population: Population) -> bool {
    !population.is_partial() && population.binding.absent_schemas.is_empty()
}

fn problem(population: Population, shape: &Shape) -> Option<Problem> {
    if !shape.unknown.is_empty() && is_whole_schema(population) {
        let schema = &population.model[population.schema()?].name;
        let words = format!(
            "is not checked, because the schema {schema} has no entity {}. Correct the name, or add the edition that has it.",
            in_capitals(&shape.unknown)
        );
        // The standard lets partners agree on entities of their own.
        let is_warning = shape.unknown.iter().all(|name| name.starts_with('!'));
        return Some(Problem {
            code: code::UNKNOWN_ENTITY,
            is_warning,
            words,
        });
    }
    if shape.is_open || population.is_partial() {
        None
    } else {
        combination::problem(population.model, shape)
    }
}
