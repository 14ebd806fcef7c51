//! Gives an object other values. Its own instances are altered in place. Where it shares one, it
//! is given another, and the shared one stays as it is.

use ontomill_express::Domain;
use ontomill_ontostep::underlying;
use ontomill_step::{Member, NewInstance, Plan};
use ontomill_store::TermId;

use super::blueprint::{Blueprint, Slot};
use super::make::{Made, Maker, Stage};
use super::ownership::Ownership;
use super::recognize::Object;
use super::{Objection, Values};

struct Change<'a> {
    blueprint: &'a Blueprint<'a>,
    object: &'a Object,
    values: &'a Values,
    ownership: Ownership,
    /// By node: it gets another instance.
    moves: Vec<bool>,
}

impl Maker<'_> {
    pub fn change(mut self, object: &Object, values: &Values) -> Result<(Made, Plan), Objection> {
        let blueprint = self.blueprint;
        let mut change = Change {
            blueprint,
            object,
            values,
            ownership: blueprint.ownership(object),
            moves: vec![false; object.instances.len()],
        };
        let nodes = 0..object.instances.len();
        while let Some(next) =
            (nodes.clone()).find(|it| !change.moves[*it] && change.must_move(*it))
        {
            change.moves[next] = true;
        }
        let staying = object.instances.iter().zip(&change.moves);
        let staying = staying.map(|(old, moves)| old.filter(|_| !moves).map(Member::Old));
        let mut stage = Stage::new(
            staying.collect(),
            change.moves.iter().map(|it| !it).collect(),
        );
        self.resolve(&mut stage, values)?;
        self.fill(&mut stage, values)?;
        let instances = stage.instances.clone();
        let mut made = self.commit(stage, Member::Old(object.root), values);
        for (node, copy) in made.made.iter().zip(&mut self.plan.created) {
            change.keep_extras(*node, copy);
        }
        let mut deleted = Vec::new();
        for (node, old) in nodes.filter_map(|it| Some((it, object.instances[it]?))) {
            let is_still_used = instances.contains(&Some(Member::Old(old)));
            if !change.moves[node] {
                change.alter(&mut self.plan, node, old, &instances)?;
                self.check_keys(node, old)?;
            } else if change.ownership.is_shared[node] || is_still_used {
                change.leave(&mut self.plan, node, old, &instances)?;
            } else {
                deleted.push(old);
            }
        }
        self.plan.deleted = blueprint.data.sorted(deleted);
        made.is_idle = self.plan.is_empty();
        Ok((made, self.plan))
    }

    /// An altered instance must not take the key of another.
    fn check_keys(&self, node: usize, instance: TermId) -> Result<(), Objection> {
        let data = self.blueprint.data;
        for &position in &self.keys.all[node] {
            let index = &self.keys.indexes[position];
            let key = index.key(|field| {
                let mut members = data.members(instance, field);
                let mut all = self.plan.altered.iter();
                if let Some(it) = all.find(|it| (it.instance, it.attribute) == (instance, field.id))
                {
                    members.retain(|member| !it.removed.contains(member));
                    members.extend(it.added.iter().cloned());
                }
                members
            });
            if (index.forbids(&key) || self.keys.own[node] == Some(position))
                && key != index.key(|field| data.members(instance, field))
                && index.instances.contains_key(&key)
            {
                return Err(self.not_unique(node, position));
            }
        }
        Ok(())
    }
}

impl Change<'_> {
    fn is_touched(&self, slot: &Slot) -> bool {
        let differs = |at: usize| {
            let [mut old, mut new] = [&self.object.values, self.values].map(|it| it[at].clone());
            if !slot.field.is_ordered() {
                old.sort_unstable();
                new.sort_unstable();
            }
            old != new
        };
        slot.parameters().any(differs) || slot.links().any(|it| self.moves[it])
    }

    /// Others use it, or it stands for another node as well.
    fn is_shared(&self, node: usize) -> bool {
        let instances = &self.object.instances;
        let twins = instances.iter().filter(|it| **it == instances[node]);
        node != self.blueprint.root && (self.ownership.is_shared[node] || twins.count() > 1)
    }

    fn must_move(&self, node: usize) -> bool {
        let (blueprint, instances) = (self.blueprint, &self.object.instances);
        let mut slots = blueprint.slots[node].iter();
        if instances[node].is_none() {
            let mut moved = (0..instances.len()).filter(|it| self.moves[*it]);
            let is_needed = |it: usize| {
                let mut links = blueprint.slots[it].iter().flat_map(Slot::links);
                links.any(|link| link == node)
            };
            slots.any(|it| self.is_touched(it)) || moved.any(is_needed)
        } else if self.ownership.is_bound[node] {
            false
        } else if blueprint.is_keyed(node) {
            slots.any(|it| it.is_key && self.is_touched(it))
        } else {
            self.is_shared(node) && slots.any(|it| self.is_touched(it))
        }
    }

    fn alter(
        &self,
        plan: &mut Plan,
        node: usize,
        instance: TermId,
        instances: &[Option<Member>],
    ) -> Result<(), Objection> {
        let blueprint = self.blueprint;
        let slots = blueprint.slots[node].iter().enumerate();
        for (at, slot) in slots.filter(|it| self.is_touched(it.1)) {
            let mut added = blueprint.filling(slot, self.values, instances)?;
            let held = blueprint.data.members(instance, &slot.field);
            let mut removed = match slot.field.kind {
                Some(_) => blueprint.own_members(slot, self.object),
                None => held.clone(),
            };
            removed.retain(|it| held.contains(it));
            let is_unique = slot.attribute.aggregate.is_some_and(|it| it.is_unique);
            added.retain(|it| !is_unique || removed.contains(it) || !held.contains(it));
            if is_unique && !slot.field.is_ordered() {
                let before = removed.clone();
                removed.retain(|it| !added.contains(it));
                added.retain(|it| !before.contains(it));
            }
            let is_used_by_others =
                self.ownership.is_shared[node] && !blueprint.is_collection(node, at);
            let mut earlier = plan.altered.iter();
            let twin = earlier.find(|it| (it.instance, it.attribute) == (instance, slot.field.id));
            let is_contested =
                slot.field.kind.is_none() && twin.is_some_and(|it| it.added != added);
            if removed != added && (is_used_by_others || is_contested) {
                let (subject, entity) = (blueprint.subject(slot), blueprint.entity_name(node));
                let message = format!(
                    "Others use this {entity} too, so {subject} cannot be changed here. Name another {entity}, or edit the instance itself."
                );
                return Err(Objection::error(slot.parameter(), message));
            }
            let count = blueprint.alter(plan, instance, slot, removed, added);
            blueprint.check_count(slot, count)?;
        }
        Ok(())
    }

    /// The copy of a shared assignment also says what that said beyond the pattern.
    fn keep_extras(&self, node: usize, copy: &mut NewInstance) {
        let (blueprint, slots) = (self.blueprint, &self.blueprint.slots[node]);
        let (data, is_collection) = (blueprint.data, |at| blueprint.is_collection(node, at));
        let is_assignment = !blueprint.is_keyed(node) && (0..slots.len()).any(is_collection);
        let Some(original) = self.object.instances[node].filter(|_| is_assignment) else {
            return;
        };
        let ancestors = data.model.ancestors(copy.entity);
        let rules = ancestors.iter().flat_map(|it| &data.model[*it].uniques);
        let unique = Vec::from_iter(rules.flat_map(|it| it.attributes.iter().flatten()));
        for attribute in blueprint.schema.attributes(copy.entity) {
            let field = data.field(attribute.id);
            let mut extras = data.members(original, &field);
            let is_nested = matches!(underlying(data.model, field.member), Domain::Aggregate(_));
            match slots.iter().position(|it| it.field.id == field.id) {
                _ if is_nested || unique.contains(&&field.id) => {}
                None => copy.values.push((field.id, extras)),
                Some(at) if field.kind.is_some() && !is_collection(at) => {
                    let own = blueprint.own_members(&slots[at], self.object);
                    extras.retain(|it| !own.contains(it) && !copy.values[at].1.contains(it));
                    copy.values[at].1.extend(extras);
                }
                Some(_) => {}
            }
        }
    }

    /// An assignment that stays for others loses the object's items.
    fn leave(
        &self,
        plan: &mut Plan,
        node: usize,
        instance: TermId,
        instances: &[Option<Member>],
    ) -> Result<(), Objection> {
        let (blueprint, old) = (self.blueprint, &self.object.instances);
        // What it says about a shared instance that the object no longer uses is still true.
        let is_left_behind = |member: &Member| {
            let mut nodes =
                (0..old.len()).filter(|it| old[*it].map(Member::Old).as_ref() == Some(member));
            nodes.any(|it| self.moves[it] && self.ownership.is_shared[it])
        };
        for (at, slot) in blueprint.slots[node].iter().enumerate() {
            if blueprint.is_collection(node, at) && instances[node] != Some(Member::Old(instance)) {
                let mut removed = blueprint.own_members(slot, self.object);
                removed.retain(|it| matches!(it, Member::Old(_)) && !is_left_behind(it));
                let count = blueprint.alter(plan, instance, slot, removed, Vec::new());
                blueprint.check_count(slot, count)?;
            }
        }
        Ok(())
    }
}
