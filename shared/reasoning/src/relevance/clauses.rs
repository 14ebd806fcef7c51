//! Sorts axioms into clauses about classes, and what is said of properties.

use ontomill_axioms::{
    Axiom, Bound, Characteristic, ClassExpression, ObjectProperty as Role, Rule,
};
use ontomill_explain::ToldProperties;
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdfs};
use rustc_hash::FxHashMap;

use super::concept::{Concept, Profile};
use super::values::Datatypes;
use crate::reading::conjuncts;

pub(super) struct Clause {
    /// It holds of everything.
    pub concept: Concept,
    /// The rule engine applies it in full to named individuals.
    pub is_settled: bool,
    /// The class that is its only premise, if that is classified.
    pub subclass: Option<TermId>,
    /// It is a domain or a range that is a name, so it reads no more than that a link is there.
    pub is_plain_end: bool,
}

pub(super) struct Clauses<'a> {
    profile: Profile,
    pub has_small_ranges: bool,
    pub clauses: Vec<Clause>,
    pub roles: ToldProperties,
    /// Transitivity is among them.
    pub chains: Vec<(Vec<Role>, Role)>,
    /// Those that are disjoint, asymmetric or irreflexive.
    pub constrained: Vec<Role>,
    /// The named classes that each role's subjects are stated to have.
    pub domains: FxHashMap<Role, Vec<TermId>>,
    pub keys: Vec<(&'a ClassExpression, &'a [Role], &'a [TermId])>,
    pub rules: Vec<&'a Rule>,
    /// Classes that the rule engine does not know.
    is_private: &'a dyn Fn(TermId) -> bool,
}

const THING: ClassExpression = ClassExpression::Class(owl::THING);

impl<'a> Clauses<'a> {
    pub fn new(datatypes: Datatypes, is_private: &'a dyn Fn(TermId) -> bool) -> Self {
        Self {
            profile: Profile(datatypes.testable),
            has_small_ranges: datatypes.has_small_ranges,
            clauses: Vec::new(),
            roles: ToldProperties::default(),
            chains: Vec::new(),
            constrained: Vec::new(),
            domains: FxHashMap::default(),
            keys: Vec::new(),
            rules: Vec::new(),
            is_private,
        }
    }

    /// Assertions add nothing.
    pub fn add(&mut self, axiom: &'a Axiom) {
        use Axiom::*;
        use ClassExpression::*;
        let named = |all: &[TermId]| Vec::from_iter(all.iter().map(|it| Role::Named(*it)));
        match axiom {
            SubClassOf(sub, sup) => self.include(sub, sup),
            EquivalentClasses(all) => cycle(all).for_each(|(sub, sup)| self.include(sub, sup)),
            DisjointClasses(all) => self.separate(all),
            DisjointUnion(class, parts) => {
                self.include(&Class(*class), &ObjectUnionOf(parts.clone()));
                parts.iter().for_each(|it| self.include(it, &Class(*class)));
                self.separate(parts);
            }
            HasKey(class, links, values) => self.keys.push((class, links, values)),
            SubObjectPropertyOf(sub, sup) => self.roles.add(*sub, *sup),
            SubPropertyChainOf(chain, sup) => self.chains.push((chain.clone(), *sup)),
            EquivalentObjectProperties(all) => {
                cycle(all).for_each(|it| self.roles.add(*it.0, *it.1))
            }
            DisjointObjectProperties(all) => self.constrained.extend(all),
            InverseObjectProperties(one, other) => {
                self.roles.add(*one, other.inverse());
                self.roles.add(other.inverse(), *one);
            }
            ObjectPropertyDomain(role, class) => self.domain(*role, class),
            ObjectPropertyRange(role, class) => self.domain(role.inverse(), class),
            ObjectPropertyCharacteristic(kind, role) => self.characterize(*kind, *role),
            SubDataPropertyOf(sub, sup) => self.roles.add(Role::Named(*sub), Role::Named(*sup)),
            EquivalentDataProperties(all) => {
                cycle(&named(all)).for_each(|it| self.roles.add(*it.0, *it.1))
            }
            DisjointDataProperties(all) => {
                let limits = all.iter().map(|it| Concept::LimitsValues(*it));
                self.push(Concept::Or(limits.collect()), true);
            }
            DataPropertyDomain(property, class) => {
                self.end(&DataCardinality(Bound::Min, 1, *property, None), class);
            }
            DataPropertyRange(property, range) => {
                let is_plain = self
                    .profile
                    .is_conclusion(&DataAllValuesFrom(*property, range.clone()));
                self.push(Concept::LimitsValues(*property), is_plain)
                    .is_plain_end = is_plain;
            }
            FunctionalDataProperty(property) => {
                self.push(Concept::LimitsValues(*property), true);
            }
            Rule(rule) => self.rules.push(rule),
            _ => {}
        }
    }

    /// Says that a property is empty, which the rule engine does not know.
    pub fn forbid(&mut self, property: TermId, is_data: bool) {
        let concept = match is_data {
            true => Concept::LimitsValues(property),
            false => Concept::Only(Role::Named(property), Box::new(Concept::Bottom)),
        };
        self.push(concept, false);
    }

    fn push(&mut self, concept: Concept, is_settled: bool) -> &mut Clause {
        self.clauses.push_mut(Clause {
            concept,
            is_settled,
            subclass: None,
            is_plain_end: false,
        })
    }

    pub fn include(&mut self, sub: &ClassExpression, sup: &ClassExpression) {
        use ClassExpression::{DataCardinality, ObjectCardinality};
        for part in conjuncts(sup) {
            let mut parts = vec![part.clone()];
            if let ObjectCardinality(Bound::Exact, ..) | DataCardinality(Bound::Exact, ..) = part {
                parts.push(part.clone());
                for (half, new) in parts.iter_mut().zip([Bound::Min, Bound::Max]) {
                    if let ObjectCardinality(bound, ..) | DataCardinality(bound, ..) = half {
                        *bound = new;
                    }
                }
            }
            for part in &parts {
                let is_private = [sub, part]
                    .iter()
                    .any(|it| it.named().is_some_and(self.is_private));
                let is_settled =
                    !is_private && self.profile.is_premise(sub) && self.profile.is_conclusion(part);
                let concept =
                    Concept::combine([Concept::of(sub, false), Concept::of(part, true)], false);
                let subclass = sub.named().filter(|it| !is_private && *it != owl::THING);
                self.push(concept, is_settled).subclass = subclass;
            }
        }
    }

    fn separate(&mut self, classes: &[ClassExpression]) {
        // One clause for all pairs reads the same classes, and the rules apply it.
        if classes
            .iter()
            .all(|it| it.named().is_some() && self.profile.is_premise(it))
        {
            let denials = classes.iter().map(|it| Concept::of(it, false));
            self.push(Concept::Or(denials.collect()), true);
            return;
        }
        for (at, one) in classes.iter().enumerate() {
            for other in &classes[at + 1..] {
                self.include(
                    one,
                    &ClassExpression::ObjectComplementOf(Box::new(other.clone())),
                );
            }
        }
    }

    fn domain(&mut self, role: Role, class: &ClassExpression) {
        let names = conjuncts(class)
            .into_iter()
            .filter_map(ClassExpression::named);
        self.domains.entry(role).or_default().extend(names);
        self.end(
            &ClassExpression::ObjectSomeValuesFrom(role, Box::new(THING)),
            class,
        );
    }

    fn end(&mut self, link: &ClassExpression, class: &ClassExpression) {
        for part in conjuncts(class)
            .into_iter()
            .filter(|it| it.named() != Some(rdfs::RESOURCE))
        {
            let known = self.clauses.len();
            self.include(link, part);
            (self.clauses[known..].iter_mut())
                .for_each(|it| it.is_plain_end = part.named().is_some());
        }
    }

    fn characterize(&mut self, kind: Characteristic, role: Role) {
        let single = |role| Concept::AtMost(1, role, Box::new(THING));
        match kind {
            Characteristic::Functional => _ = self.push(single(role), true),
            Characteristic::InverseFunctional => _ = self.push(single(role.inverse()), true),
            Characteristic::Reflexive => _ = self.push(Concept::Loop(role), false),
            Characteristic::Transitive => self.chains.push((vec![role, role], role)),
            Characteristic::Symmetric => self.roles.add(role, role.inverse()),
            Characteristic::Asymmetric | Characteristic::Irreflexive => self.constrained.push(role),
        }
    }
}

/// Each member with the next one, and the last with the first.
fn cycle<T>(all: &[T]) -> impl Iterator<Item = (&T, &T)> {
    all.iter().zip(all.iter().cycle().skip(1))
}
