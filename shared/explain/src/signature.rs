//! The names in an axiom, each with the part that it plays there.

use ontomill_axioms::{Atom, Axiom, Bound, Characteristic, ClassExpression, ObjectProperty};
use ontomill_dl::{Usage, visit_terms};
use ontomill_store::TermId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// The axiom may give it members, as it does `B` in `A SubClassOf B`.
    Positive,
    /// The axiom constrains its members, as it does those of `A`.
    Negative,
    Individual,
    /// A property whose number of links is limited.
    Counted,
    /// A property that may have to link something to itself.
    Looping,
}

const POSITIVE: &[Part] = &[Part::Positive];
const NEGATIVE: &[Part] = &[Part::Negative];
const BOTH: &[Part] = &[Part::Negative, Part::Positive];

/// In the order of the axiom, with individuals and datatypes last. A name may come more than once.
#[derive(Default)]
pub(crate) struct Signature(Vec<(TermId, Part)>);

impl Signature {
    pub fn of(axiom: &Axiom) -> Self {
        let mut signature = Self::default();
        if !matches!(axiom, Axiom::Declaration(_)) {
            signature.add_axiom(axiom);
            visit_terms(axiom, &mut |usage, term| match usage {
                Usage::Individual | Usage::Nominal => signature.add(term, &[Part::Individual]),
                Usage::Datatype => signature.add(term, BOTH),
                _ => {}
            });
        }
        signature
    }

    pub fn names(&self) -> impl Iterator<Item = TermId> {
        self.0.iter().map(|(name, _)| *name)
    }

    pub fn playing(&self, part: Part) -> impl Iterator<Item = TermId> {
        let matching = self.0.iter().filter(move |it| it.1 == part);
        matching.map(|(name, _)| *name)
    }

    pub fn with_individuals(&self, part: Part) -> impl Iterator<Item = TermId> {
        self.playing(part).chain(self.playing(Part::Individual))
    }

    /// The budget that one look at the axiom takes.
    pub fn work(&self) -> u64 {
        2 + self.0.len() as u64
    }

    fn add(&mut self, name: TermId, parts: &[Part]) {
        self.0.extend(parts.iter().map(|part| (name, *part)));
    }

    fn add_data(&mut self, properties: &[TermId], parts: &[Part]) {
        properties.iter().for_each(|it| self.add(*it, parts));
    }

    fn add_links(&mut self, properties: &[ObjectProperty], parts: &[Part]) {
        properties.iter().for_each(|it| self.add(it.iri(), parts));
    }

    fn add_classes(&mut self, classes: &[ClassExpression], parts: &[Part]) {
        classes.iter().for_each(|it| self.add_class(it, parts));
    }

    fn add_axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        match axiom {
            SubClassOf(sub, sup) => {
                self.add_class(sub, NEGATIVE);
                self.add_class(sup, POSITIVE);
            }
            EquivalentClasses(all) => self.add_classes(all, BOTH),
            DisjointClasses(all) => self.add_classes(all, NEGATIVE),
            DisjointUnion(class, parts) => {
                self.add(*class, BOTH);
                self.add_classes(parts, BOTH);
            }
            HasKey(class, links, data) => {
                self.add_class(class, NEGATIVE);
                self.add_links(links, NEGATIVE);
                self.add_data(data, NEGATIVE);
            }
            SubObjectPropertyOf(sub, sup) => {
                self.add(sub.iri(), NEGATIVE);
                self.add(sup.iri(), POSITIVE);
            }
            SubPropertyChainOf(chain, sup) => {
                self.add_links(chain, NEGATIVE);
                self.add(sup.iri(), POSITIVE);
            }
            EquivalentObjectProperties(all) => self.add_links(all, BOTH),
            DisjointObjectProperties(all) => self.add_links(all, NEGATIVE),
            InverseObjectProperties(one, other) => self.add_links(&[*one, *other], BOTH),
            ObjectPropertyDomain(property, class) | ObjectPropertyRange(property, class) => {
                self.add(property.iri(), NEGATIVE);
                self.add_class(class, POSITIVE);
            }
            ObjectPropertyCharacteristic(characteristic, property) => {
                use Characteristic::*;
                let parts = match characteristic {
                    Functional | InverseFunctional => &[Part::Negative, Part::Counted],
                    Transitive | Symmetric => BOTH,
                    Asymmetric | Irreflexive => NEGATIVE,
                    Reflexive => &[Part::Positive, Part::Looping],
                };
                self.add(property.iri(), parts);
            }
            SubDataPropertyOf(sub, sup) => {
                self.add(*sub, NEGATIVE);
                self.add(*sup, POSITIVE);
            }
            EquivalentDataProperties(all) => self.add_data(all, BOTH),
            DisjointDataProperties(all) => self.add_data(all, NEGATIVE),
            DataPropertyDomain(property, class) => {
                self.add(*property, NEGATIVE);
                self.add_class(class, POSITIVE);
            }
            DataPropertyRange(property, _)
            | FunctionalDataProperty(property)
            | NegativeDataPropertyAssertion(property, ..) => self.add(*property, NEGATIVE),
            ClassAssertion(class, _) => self.add_class(class, POSITIVE),
            ObjectPropertyAssertion(property, ..) => self.add(property.iri(), POSITIVE),
            NegativeObjectPropertyAssertion(property, ..) => self.add(property.iri(), NEGATIVE),
            DataPropertyAssertion(property, ..) => self.add(*property, POSITIVE),
            Rule(rule) => {
                rule.body.iter().for_each(|it| self.add_atom(it, NEGATIVE));
                rule.head.iter().for_each(|it| self.add_atom(it, POSITIVE));
            }
            Declaration(_)
            | DatatypeDefinition(..)
            | SameIndividual(_)
            | DifferentIndividuals(_)
            | AnnotationAssertion(..)
            | SubAnnotationPropertyOf(..)
            | AnnotationPropertyDomain(..)
            | AnnotationPropertyRange(..) => {}
        }
    }

    fn add_atom(&mut self, atom: &Atom, parts: &[Part]) {
        match atom {
            Atom::Class(class, _) => self.add_class(class, parts),
            Atom::ObjectProperty(property, ..) => self.add(property.iri(), parts),
            Atom::DataProperty(property, ..) => self.add(*property, parts),
            _ => {}
        }
    }

    fn add_class(&mut self, class: &ClassExpression, parts: &[Part]) {
        use ClassExpression::*;
        match class {
            Class(name) | DataSomeValuesFrom(name, _) | DataHasValue(name, _) => {
                self.add(*name, parts)
            }
            ObjectIntersectionOf(all) | ObjectUnionOf(all) => self.add_classes(all, parts),
            ObjectComplementOf(class) => self.add_class(class, opposite(parts)),
            ObjectOneOf(_) => {}
            ObjectSomeValuesFrom(property, filler) => {
                self.add(property.iri(), parts);
                self.add_class(filler, parts);
            }
            ObjectAllValuesFrom(property, filler) => {
                self.add(property.iri(), opposite(parts));
                self.add_class(filler, parts);
            }
            ObjectHasValue(property, _) => self.add(property.iri(), parts),
            ObjectHasSelf(property) => {
                self.add(property.iri(), parts);
                self.add(property.iri(), &[Part::Looping]);
            }
            ObjectCardinality(bound, _, property, filler) => {
                let parts = within(*bound, parts);
                self.add(property.iri(), parts);
                if parts != POSITIVE {
                    self.add(property.iri(), &[Part::Counted]);
                }
                filler.iter().for_each(|it| self.add_class(it, parts));
            }
            DataAllValuesFrom(property, _) => self.add(*property, opposite(parts)),
            DataCardinality(bound, _, property, _) => self.add(*property, within(*bound, parts)),
        }
    }
}

fn opposite(parts: &[Part]) -> &'static [Part] {
    match parts {
        POSITIVE => NEGATIVE,
        NEGATIVE => POSITIVE,
        _ => BOTH,
    }
}

fn within(bound: Bound, parts: &[Part]) -> &[Part] {
    match bound {
        Bound::Min => parts,
        Bound::Max => opposite(parts),
        Bound::Exact => BOTH,
    }
}
