//! Reads the axioms on properties.

use ontomill_axioms::{Axiom, Characteristic, DataRange, ObjectProperty};
use ontomill_store::vocab::rdfs;

use super::Compiler;
use super::concept::Concept;
use crate::roles::Role;
use crate::{Shortfall, ShortfallReason};

const ANY_VALUE: DataRange = DataRange::Datatype(rdfs::LITERAL);

impl Compiler<'_> {
    pub(super) fn read_property_axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::SubObjectPropertyOf(_, sup) | Axiom::SubPropertyChainOf(_, sup)
                if self.terms.is_top_property(sup.iri()) => {}
            Axiom::SubDataPropertyOf(_, sup) if self.terms.is_top_property(*sup) => {}
            Axiom::SubObjectPropertyOf(sub, sup) => self.read_chain(&[*sub], *sup),
            Axiom::SubPropertyChainOf(path, sup) => self.read_chain(path, *sup),
            Axiom::SubDataPropertyOf(sub, sup) => {
                let (sub, sup) = (self.data_role(*sub), self.data_role(*sup));
                self.role_axioms.include(sub, sup);
            }
            Axiom::EquivalentObjectProperties(all) => {
                let roles = self.roles(all);
                self.equate(&roles);
            }
            Axiom::InverseObjectProperties(one, other) => {
                let roles = self.roles(&[*one, other.inverse()]);
                self.equate(&roles);
            }
            Axiom::EquivalentDataProperties(all) => {
                let roles: Vec<_> = all.iter().map(|it| self.data_role(*it)).collect();
                self.equate(&roles);
            }
            Axiom::DisjointObjectProperties(all) => self.read_disjoint(all),
            Axiom::DisjointDataProperties(all) => {
                let roles: Vec<_> = all.iter().map(|it| self.data_role(*it)).collect();
                self.separate_roles(&roles);
            }
            Axiom::ObjectPropertyDomain(property, class) => {
                let (role, class) = (self.role(*property), self.concept(class));
                self.general
                    .push(self.absorber.concepts.only(role.inverse(), class));
            }
            Axiom::ObjectPropertyRange(property, class) => {
                let (role, class) = (self.role(*property), self.concept(class));
                self.general.push(self.absorber.concepts.only(role, class));
            }
            Axiom::DataPropertyDomain(property, class) => {
                let inclusion = (
                    self.data_at_least(1, *property, &ANY_VALUE),
                    self.concept(class),
                );
                self.inclusions.push(inclusion);
            }
            Axiom::DataPropertyRange(property, range) => {
                let only = self.data_only(*property, range);
                self.general.push(only);
            }
            Axiom::FunctionalDataProperty(property) => {
                let several = self.data_at_least(2, *property, &ANY_VALUE);
                self.general.push(!several);
            }
            Axiom::ObjectPropertyCharacteristic(characteristic, property) => {
                self.read_characteristic(*characteristic, *property)
            }
            _ => {}
        }
    }

    fn read_characteristic(&mut self, characteristic: Characteristic, property: ObjectProperty) {
        let general = match characteristic {
            Characteristic::Transitive => return self.read_chain(&[property, property], property),
            Characteristic::Symmetric => return self.read_chain(&[property], property.inverse()),
            Characteristic::Asymmetric => {
                return self.read_disjoint(&[property, property.inverse()]);
            }
            Characteristic::InverseFunctional => {
                return self.read_characteristic(Characteristic::Functional, property.inverse());
            }
            Characteristic::Reflexive => self.has_self(property),
            Characteristic::Irreflexive => {
                self.needs_simple(property);
                !self.has_self(property)
            }
            Characteristic::Functional => {
                self.needs_simple(property);
                let role = self.role(property);
                !self.absorber.concepts.at_least(2, role, Concept::TOP)
            }
        };
        self.general.push(general);
    }

    fn read_chain(&mut self, path: &[ObjectProperty], sup: ObjectProperty) {
        let (path, sup) = (self.roles(path), self.role(sup));
        self.role_axioms.add_chain(path, sup, self.axiom);
    }

    fn read_disjoint(&mut self, properties: &[ObjectProperty]) {
        properties.iter().for_each(|it| self.needs_simple(*it));
        let roles = self.roles(properties);
        self.separate_roles(&roles);
    }

    fn roles(&mut self, properties: &[ObjectProperty]) -> Vec<Role> {
        properties.iter().map(|it| self.role(*it)).collect()
    }

    fn equate(&mut self, roles: &[Role]) {
        for pair in roles.windows(2) {
            self.role_axioms.include(pair[0], pair[1]);
            self.role_axioms.include(pair[1], pair[0]);
        }
    }

    fn separate_roles(&mut self, roles: &[Role]) {
        for (position, one) in roles.iter().enumerate() {
            for other in &roles[..position] {
                self.role_axioms.separate(*one, *other);
            }
        }
    }

    /// Also notes the axioms that break OWL 2 DL's global restrictions.
    pub(super) fn close_roles(&mut self) {
        let (roles, irregular) = std::mem::take(&mut self.role_axioms).close();
        let properties = &self.program.properties;
        for (axiom, role) in irregular {
            let reason =
                ShortfallReason::IrregularChain(self.program.property_names[&role.named()]);
            self.shortfalls.push(Shortfall { axiom, reason });
        }
        for &(axiom, iri) in &self.simple_uses {
            if !roles.is_simple(properties[&(iri, false)]) {
                self.shortfalls.push(Shortfall {
                    axiom,
                    reason: ShortfallReason::NotSimple(iri),
                });
            }
        }
        self.absorber.clauses.roles = roles;
    }
}
