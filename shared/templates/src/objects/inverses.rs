//! The upper bounds of INVERSE attributes, which a new reference to an instance can break.

use ontomill_express::{EntityId, Inverse};
use ontomill_step::{Member, NewInstance};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Objection;
use super::blueprint::{Blueprint, Slot};

pub(super) struct Inverses<'a> {
    blueprint: &'a Blueprint<'a>,
    limits: Vec<Limit<'a>>,
    /// How many planned instances refer to an instance under an INVERSE attribute.
    planned: FxHashMap<Use, usize>,
}

/// The entity that declares the INVERSE attribute, its position there, and the instance.
type Use = (EntityId, usize, Member);

struct Limit<'a> {
    node: usize,
    slot: &'a Slot<'a>,
    entity: EntityId,
    position: usize,
    inverse: &'a Inverse,
    most: usize,
    /// The classes that have the limit, and those that it counts.
    classes: [FxHashSet<TermId>; 2],
}

impl<'a> Inverses<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>) -> Self {
        let (model, mut limits) = (blueprint.data.model, Vec::new());
        for (entity, declared) in (0..).map(EntityId).zip(&model.entities) {
            for (position, inverse) in declared.inverses.iter().enumerate() {
                let most = inverse.aggregate.map_or(Some(1), |it| it.1.max);
                for (node, slots) in blueprint.slots.iter().enumerate() {
                    if let Some(most) = most
                        && let Some(slot) = slots.iter().find(|it| it.field.id == inverse.attribute)
                        && model.is_a(blueprint.pattern.nodes[node].entity, inverse.entity)
                    {
                        limits.push(Limit {
                            node,
                            slot,
                            entity,
                            position,
                            inverse,
                            most: most as usize,
                            classes: [entity, inverse.entity]
                                .map(|it| blueprint.data.classes(&[it])),
                        });
                    }
                }
            }
        }
        Self {
            blueprint,
            limits,
            planned: FxHashMap::default(),
        }
    }

    /// Counts the references of one object's new instances, unless they are too many.
    pub fn admit(
        &mut self,
        earlier: &[NewInstance],
        nodes: &[usize],
        created: &[NewInstance],
    ) -> Result<(), Objection> {
        let (data, mut uses) = (self.blueprint.data, Vec::<Use>::new());
        for limit in &self.limits {
            let instance = nodes.iter().position(|it| *it == limit.node);
            for target in instance
                .iter()
                .flat_map(|it| created[*it].members(limit.inverse.attribute))
            {
                let held = match *target {
                    Member::Old(term) if data.is_of(term, &limit.classes[0]) => {
                        let users = data.users(&limit.slot.field, term);
                        users
                            .filter(|it| data.is_of(*it, &limit.classes[1]))
                            .count()
                    }
                    Member::New(at) => {
                        let target = earlier
                            .get(at)
                            .unwrap_or_else(|| &created[at - earlier.len()]);
                        match data.model.is_a(target.entity, limit.entity) {
                            true => 0,
                            false => continue,
                        }
                    }
                    _ => continue,
                };
                let new = (limit.entity, limit.position, target.clone());
                let planned = self.planned.get(&new).unwrap_or(&0);
                if held + planned + uses.iter().filter(|it| **it == new).count() >= limit.most {
                    return Err(self.exceeded(limit));
                }
                uses.push(new);
            }
        }
        uses.into_iter()
            .for_each(|it| *self.planned.entry(it).or_default() += 1);
        Ok(())
    }

    fn exceeded(&self, limit: &Limit) -> Objection {
        let (blueprint, slot) = (self.blueprint, limit.slot);
        let [entity, user] =
            [limit.entity, limit.inverse.entity].map(|it| &blueprint.data.model[it].name);
        let message = format!(
            "The {entity} for {} can have at most {} of {user}, and has that many. Name another.",
            blueprint.subject(slot),
            limit.most
        );
        let linked = slot.links().flat_map(|it| &blueprint.slots[it]);
        Objection::error(
            std::iter::once(slot)
                .chain(linked)
                .find_map(Slot::parameter),
            message,
        )
    }
}
