//! Reads class and property expressions.

use ontomill_axioms::{Bound, ClassExpression, DataRange, ObjectProperty};
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdfs};

use super::Compiler;
use super::concept::Concept;
use crate::ShortfallReason;
use crate::clauses::Meaning;
use crate::roles::Role;
use crate::values::Values;

impl Compiler<'_> {
    pub(super) fn concept(&mut self, class: &ClassExpression) -> Concept {
        use ClassExpression::*;
        match class {
            Class(class) => self.class(*class),
            ObjectIntersectionOf(parts) => {
                let parts = self.concepts(parts);
                self.absorber.concepts.and(parts)
            }
            ObjectUnionOf(parts) => {
                let parts = self.concepts(parts);
                self.absorber.concepts.or(parts)
            }
            ObjectComplementOf(class) => !self.concept(class),
            ObjectOneOf(members) => {
                let members: Vec<_> = members.iter().map(|it| self.nominal(*it)).collect();
                self.absorber.concepts.or(members)
            }
            ObjectSomeValuesFrom(property, filler) => {
                let (role, filler) = (self.role(*property), self.concept(filler));
                self.absorber.concepts.some(role, filler)
            }
            ObjectAllValuesFrom(property, filler) => {
                let (role, filler) = (self.role(*property), self.concept(filler));
                self.absorber.concepts.only(role, filler)
            }
            ObjectHasValue(property, value) => self.has_value(*property, *value),
            ObjectHasSelf(property) => {
                self.needs_simple(*property);
                self.has_self(*property)
            }
            ObjectCardinality(bound, number, property, filler) => {
                if *number > u32::from(*bound == Bound::Min) {
                    self.needs_simple(*property);
                }
                let role = self.role(*property);
                let filler = filler.as_ref().map_or(Concept::TOP, |it| self.concept(it));
                self.bounded(*bound, *number, |this, number| {
                    this.absorber.concepts.at_least(number, role, filler)
                })
            }
            DataSomeValuesFrom(property, range) => self.data_at_least(1, *property, range),
            DataAllValuesFrom(property, range) => self.data_only(*property, range),
            DataHasValue(property, value) => self.has_literal(*property, *value),
            DataCardinality(bound, number, property, range) => {
                let range = range
                    .as_ref()
                    .unwrap_or(&DataRange::Datatype(rdfs::LITERAL));
                self.bounded(*bound, *number, |this, number| {
                    this.data_at_least(number, *property, range)
                })
            }
        }
    }

    pub(super) fn concepts(&mut self, classes: &[ClassExpression]) -> Vec<Concept> {
        classes.iter().map(|it| self.concept(it)).collect()
    }

    pub(super) fn class(&mut self, class: TermId) -> Concept {
        match class {
            owl::THING => Concept::TOP,
            owl::NOTHING => Concept::BOTTOM,
            _ => self.atomic(Meaning::Class(class)),
        }
    }

    pub(super) fn nominal(&mut self, individual: TermId) -> Concept {
        self.atomic(Meaning::Nominal(individual))
    }

    pub(super) fn has_value(&mut self, property: ObjectProperty, value: TermId) -> Concept {
        let (role, value) = (self.role(property), self.nominal(value));
        self.absorber.concepts.some(role, value)
    }

    pub(super) fn has_self(&mut self, property: ObjectProperty) -> Concept {
        let role = self.role(property).named();
        self.atomic(Meaning::Loop(role))
    }

    fn atomic(&mut self, meaning: Meaning) -> Concept {
        let atom = self.absorber.clauses.atom(meaning);
        self.absorber.concepts.atom(atom)
    }

    fn bounded(
        &mut self,
        bound: Bound,
        number: u32,
        mut at_least: impl FnMut(&mut Self, u32) -> Concept,
    ) -> Concept {
        let least = if bound == Bound::Max { 0 } else { number };
        let minimum = at_least(self, least);
        let too_many = number.checked_add(1).filter(|_| bound != Bound::Min);
        let maximum = too_many.map_or(Concept::TOP, |number| !at_least(self, number));
        self.absorber.concepts.and([minimum, maximum])
    }

    pub(super) fn has_literal(&mut self, property: TermId, literal: TermId) -> Concept {
        self.data_at_least(1, property, &DataRange::OneOf(vec![literal]))
    }

    pub(super) fn data_at_least(
        &mut self,
        number: u32,
        property: TermId,
        range: &DataRange,
    ) -> Concept {
        let filler = self
            .values(range)
            .map(|values| self.absorber.concepts.values(values));
        let filler = filler.unwrap_or_else(|| self.unknown_range(range));
        self.data_restriction(number, property, filler)
    }

    pub(super) fn data_only(&mut self, property: TermId, range: &DataRange) -> Concept {
        let outside = match self.values(range) {
            Some(values) => {
                let outside = self.absorber.clauses.values.complement(values);
                self.absorber.concepts.values(outside)
            }
            None => !self.unknown_range(range),
        };
        !self.data_restriction(1, property, outside)
    }

    fn data_restriction(&mut self, number: u32, property: TermId, filler: Concept) -> Concept {
        let role = self.data_role(property);
        self.absorber.concepts.at_least(number, role, filler)
    }

    pub(super) fn values(&mut self, range: &DataRange) -> Option<Values> {
        let values = self.ranges.values(range, &mut self.absorber.clauses.values);
        values.inspect_err(|reason| self.fall_short(*reason)).ok()
    }

    /// A set of values of which nothing is known, so that what follows holds whatever it means.
    fn unknown_range(&mut self, range: &DataRange) -> Concept {
        let atom = *self
            .unknown_ranges
            .entry(range.clone())
            .or_insert_with(|| self.absorber.clauses.auxiliary());
        self.absorber.concepts.atom(atom)
    }

    pub(super) fn role(&mut self, property: ObjectProperty) -> Role {
        let role = self.property(property.iri(), false);
        match property {
            ObjectProperty::Named(_) => role,
            ObjectProperty::Inverse(_) => role.inverse(),
        }
    }

    pub(super) fn data_role(&mut self, property: TermId) -> Role {
        if self.terms.is_top_property(property) {
            self.fall_short(ShortfallReason::TopDataProperty);
        }
        self.property(property, true)
    }

    pub(super) fn property(&mut self, iri: TermId, is_data: bool) -> Role {
        if let Some(known) = self.program.properties.get(&(iri, is_data)) {
            return *known;
        }
        let role = self.role_axioms.add_role(is_data);
        self.program.properties.insert((iri, is_data), role);
        self.program.property_names.insert(role, iri);
        if self.terms.is_bottom_property(iri) {
            let nowhere = self.absorber.concepts.only(role, Concept::BOTTOM);
            self.general.push(nowhere);
        } else if self.terms.is_top_property(iri) && !is_data {
            self.connect_everything(role);
        }
        role
    }

    /// Everything links to one individual, so a step there and back reaches everything.
    fn connect_everything(&mut self, top: Role) {
        let (spoke, hub) = (self.role_axioms.add_role(false), self.nominal(super::HUB));
        let linked = self.absorber.concepts.some(spoke, hub);
        self.general.push(linked);
        self.role_axioms
            .add_chain(vec![spoke, spoke.inverse()], top, self.axiom);
        self.program.has_nominals = true;
    }

    pub(super) fn needs_simple(&mut self, property: ObjectProperty) {
        self.simple_uses.push((self.axiom, property.iri()));
    }
}
