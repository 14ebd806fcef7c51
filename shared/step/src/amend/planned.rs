//! Carries out a [`Plan`] in a file. Its entities may be those of another edition of the schema.

use std::collections::hash_map::Entry;

use ontomill_express::{AttributeId, Declared, Domain, EntityId};
use ontomill_ontostep::underlying;
use ontomill_part21::{Slot, Value};
use ontomill_store::vocab::xsd;
use ontomill_store::{Store, TermId};
use rustc_hash::FxHashMap;

use super::edits::STALE;
use super::records::NO_IDS;
use super::spots::{Key, Spot};
use super::{Amended, Amender, Refusal};
use crate::{Alteration, Delivery, Member, NewInstance, Plan};

/// All of it or nothing. The ids are those of the created instances.
pub fn carry_out(
    delivery: Delivery,
    store: &Store,
    plan: &Plan,
) -> Result<(Amended, Vec<u64>), String> {
    let mut amender = Amender::new(delivery, store);
    let ids = plan.created.iter().map(|_| amender.draft.fresh_id());
    let ids: Vec<_> = ids.collect::<Option<_>>().ok_or(NO_IDS)?;
    let mut layouts = FxHashMap::default();
    for (instance, id) in plan.created.iter().zip(&ids) {
        let (name, slots) = match layouts.entry(instance.entity) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(entry) => entry.insert(amender.layout(instance.entity)?),
        };
        let record = amender.planned_record(instance, name, slots, &ids)?;
        amender.draft.create(*id, record);
    }
    for alteration in &plan.altered {
        amender.alter(alteration, &ids)?;
    }
    for instance in &plan.deleted {
        amender.draft.delete(amender.id_in_file(*instance)?);
    }
    if let Some((id, user)) = amender.draft.spare_referenced().first() {
        return Err(super::still_used(*id, *user));
    }
    let amended = Amended {
        splices: amender.draft.splices(),
        ..Amended::default()
    };
    Ok((amended, ids))
}

impl Amender<'_> {
    fn id_in_file(&self, instance: TermId) -> Result<u64, Refusal> {
        self.id_of(instance).ok_or_else(|| {
            let name = self.terms.text(instance);
            format!("{name} is not in this file. Choose one that is, or write to RDF data.")
        })
    }

    fn layout(&self, entity: EntityId) -> Result<(String, Vec<Slot>), Refusal> {
        let name = &self.model[entity].name;
        let own = self.entity_named(name).ok_or_else(|| lacks(name))?;
        Ok((name.to_ascii_uppercase(), self.population.layout(own)))
    }

    fn is_same(&self, one: AttributeId, other: AttributeId) -> bool {
        let names = |it: AttributeId| (&self.model[it].name, &self.model[it.entity].name);
        one == other || one.entity != other.entity && names(one) == names(other)
    }

    fn planned_record(
        &self,
        instance: &NewInstance,
        name: &str,
        slots: &[Slot],
        ids: &[u64],
    ) -> Result<String, Refusal> {
        let mut parameters = vec![None; slots.len()];
        for (attribute, members) in instance.values.iter().filter(|it| !it.1.is_empty()) {
            let at = (slots.iter()).position(|it| self.is_same(it.attribute, *attribute));
            let at = at.ok_or_else(|| lacks(&self.model[*attribute].name))?;
            let domain = &self.model[slots[at].attribute].domain;
            parameters[at] = Some(match underlying(self.model, domain) {
                Domain::Aggregate(aggregate) => {
                    let texts = (members.iter()).map(|it| self.text_of(it, &aggregate.member, ids));
                    format!("({})", texts.collect::<Result<Vec<_>, _>>()?.join(","))
                }
                _ => self.text_of(&members[0], domain, ids)?,
            });
        }
        let parameters = parameters.into_iter().zip(slots);
        let texts = parameters.map(|(text, slot)| text.unwrap_or_else(|| self.absent(*slot)));
        Ok(format!("{name}({})", Vec::from_iter(texts).join(",")))
    }

    fn text_of(&self, member: &Member, domain: &Domain, ids: &[u64]) -> Result<String, Refusal> {
        match member {
            Member::Old(term) => Ok(format!("#{}", self.id_in_file(*term)?)),
            Member::New(position) => Ok(format!("#{}", ids[*position])),
            Member::Simple(text, None) => self.write_literal(text, xsd::STRING, domain),
            Member::Simple(text, Some(id)) => {
                let domain = Domain::Declared(Declared::Type(*id));
                Ok(self.typed(*id, &self.write_literal(text, xsd::STRING, &domain)?))
            }
        }
    }

    /// The members that stay keep their bytes, as do those that are not in the store.
    fn alter(&mut self, wanted: &Alteration, ids: &[u64]) -> Result<(), Refusal> {
        let id = self.id_in_file(wanted.instance)?;
        let instance = self.population.exchange.instance(id).ok_or(STALE)?;
        self.draft.touch(id);
        let attributes = self.population.attributes(instance);
        let spots = self.spots(instance, &attributes);
        let spot = (spots.iter()).find(|it| self.is_same(it.attribute, wanted.attribute));
        let spot = spot.ok_or_else(|| lacks(&self.model[wanted.attribute].name))?;
        let aggregate = spot.aggregate(self.model);
        let domain = aggregate.map_or(&*spot.domain, |it| &it.member);
        let added = wanted.added.iter().map(|it| self.text_of(it, domain, ids));
        let mut added = added.collect::<Result<Vec<_>, _>>()?.into_iter();
        match (&spot.parameter.value, aggregate) {
            (Value::Derived, _) => {
                return Err(format!("#{id} derives this value. Leave it as it is."));
            }
            (Value::List(_) | Value::Unset, Some(_)) => {}
            (_, Some(_)) => return Err(format!("#{id} lacks a list. Correct the file first.")),
            (_, None) => {
                let text = added.next().unwrap_or_else(|| "$".to_owned());
                self.draft.replace(spot.parameter, text);
                return Ok(());
            }
        }
        let mut removed = wanted.removed.clone();
        for member in self.members(spot) {
            if let Some(at) = removed.iter().position(|it| self.is_member(&member, it)) {
                removed.swap_remove(at);
                match added.next() {
                    Some(text) => _ = self.draft.replace(member.parameter, text),
                    None => self.remove(&member),
                }
            }
        }
        added.for_each(|text| self.draft.append(spot.parameter, text));
        self.allow_unset(spot);
        removed.is_empty().then_some(()).ok_or(STALE.to_owned())
    }

    fn is_member(&self, spot: &Spot, member: &Member) -> bool {
        match (self.key_at(&self.inside(spot)), member) {
            (Some(Key::Instance(id)), Member::Old(term)) => self.id_of(*term) == Some(id),
            (Some(Key::Text(held)), Member::Simple(text, _)) => held == **text,
            (Some(Key::Number(bits)), Member::Simple(text, _)) => {
                text.parse() == Ok(f64::from_bits(bits))
            }
            (Some(Key::Item(item)), Member::Simple(text, _)) => {
                item == **text || matches!((&*item, &**text), ("t", "true") | ("f", "false"))
            }
            _ => false,
        }
    }
}

fn lacks(name: &str) -> Refusal {
    format!("The file's schema has no {name}. Write to another file.")
}
