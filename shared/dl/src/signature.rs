//! The terms that an axiom mentions.

use ontomill_axioms::{
    Argument, Atom, Axiom, ClassExpression, DataRange, EntityKind, ObjectProperty,
};
use ontomill_store::TermId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Usage {
    Class,
    ObjectProperty,
    DataProperty,
    Datatype,
    Facet,
    Literal,
    /// An individual that an assertion is about.
    Individual,
    /// An individual within a class expression.
    Nominal,
}

/// Visits each mention of a term. Annotations, a rule's variables and its built-ins are left out.
pub fn visit_terms(axiom: &Axiom, visit: &mut dyn FnMut(Usage, TermId)) {
    Visitor(visit).axiom(axiom);
}

struct Visitor<'a>(&'a mut dyn FnMut(Usage, TermId));

impl Visitor<'_> {
    fn axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::Declaration(entity) => {
                let usage = match entity.kind {
                    EntityKind::Class => Usage::Class,
                    EntityKind::Datatype => Usage::Datatype,
                    EntityKind::ObjectProperty => Usage::ObjectProperty,
                    EntityKind::DataProperty => Usage::DataProperty,
                    EntityKind::NamedIndividual => Usage::Individual,
                    EntityKind::AnnotationProperty => return,
                };
                self.terms(usage, &[entity.iri]);
            }
            Axiom::SubClassOf(sub, sup) => self.classes([sub, sup]),
            Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) => {
                self.classes(classes)
            }
            Axiom::DisjointUnion(class, parts) => {
                self.terms(Usage::Class, &[*class]).classes(parts)
            }
            Axiom::HasKey(class, objects, data) => {
                self.links(objects)
                    .terms(Usage::DataProperty, data)
                    .classes([class]);
            }
            Axiom::SubObjectPropertyOf(one, other) | Axiom::InverseObjectProperties(one, other) => {
                self.links(&[*one, *other]);
            }
            Axiom::SubPropertyChainOf(chain, sup) => {
                self.links(chain).links(&[*sup]);
            }
            Axiom::EquivalentObjectProperties(all) | Axiom::DisjointObjectProperties(all) => {
                self.links(all);
            }
            Axiom::ObjectPropertyDomain(property, class)
            | Axiom::ObjectPropertyRange(property, class) => {
                self.links(&[*property]).classes([class]);
            }
            Axiom::ObjectPropertyCharacteristic(_, property) => {
                self.links(&[*property]);
            }
            Axiom::SubDataPropertyOf(sub, sup) => {
                self.terms(Usage::DataProperty, &[*sub, *sup]);
            }
            Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => {
                self.terms(Usage::DataProperty, all);
            }
            Axiom::DataPropertyDomain(property, class) => self.data(*property).classes([class]),
            Axiom::DataPropertyRange(property, range) => self.data(*property).range(range),
            Axiom::FunctionalDataProperty(property) => {
                self.data(*property);
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                self.terms(Usage::Datatype, &[*datatype]).range(range)
            }
            Axiom::SameIndividual(all) | Axiom::DifferentIndividuals(all) => {
                self.terms(Usage::Individual, all);
            }
            Axiom::ClassAssertion(class, individual) => {
                self.terms(Usage::Individual, &[*individual])
                    .classes([class]);
            }
            Axiom::ObjectPropertyAssertion(property, subject, object)
            | Axiom::NegativeObjectPropertyAssertion(property, subject, object) => {
                self.links(&[*property])
                    .terms(Usage::Individual, &[*subject, *object]);
            }
            Axiom::DataPropertyAssertion(property, subject, value)
            | Axiom::NegativeDataPropertyAssertion(property, subject, value) => {
                self.data(*property)
                    .terms(Usage::Individual, &[*subject])
                    .terms(Usage::Literal, &[*value]);
            }
            Axiom::Rule(rule) => rule
                .body
                .iter()
                .chain(&rule.head)
                .for_each(|atom| self.atom(atom)),
            Axiom::AnnotationAssertion(..)
            | Axiom::SubAnnotationPropertyOf(..)
            | Axiom::AnnotationPropertyDomain(..)
            | Axiom::AnnotationPropertyRange(..) => {}
        }
    }

    fn classes<'a>(&mut self, classes: impl IntoIterator<Item = &'a ClassExpression>) {
        classes.into_iter().for_each(|class| self.class(class));
    }

    fn class(&mut self, class: &ClassExpression) {
        use ClassExpression::*;
        match class {
            Class(name) => self.0(Usage::Class, *name),
            ObjectIntersectionOf(parts) | ObjectUnionOf(parts) => self.classes(parts),
            ObjectComplementOf(class) => self.class(class),
            ObjectOneOf(members) => {
                self.terms(Usage::Nominal, members);
            }
            ObjectSomeValuesFrom(property, filler) | ObjectAllValuesFrom(property, filler) => {
                self.links(&[*property]).class(filler);
            }
            ObjectHasValue(property, value) => self.links(&[*property]).0(Usage::Nominal, *value),
            ObjectHasSelf(property) => self.0(Usage::ObjectProperty, property.iri()),
            ObjectCardinality(_, _, property, filler) => {
                self.links(&[*property]).classes(filler.as_deref())
            }
            DataSomeValuesFrom(property, range) | DataAllValuesFrom(property, range) => {
                self.data(*property).range(range);
            }
            DataHasValue(property, value) => self.data(*property).0(Usage::Literal, *value),
            DataCardinality(_, _, property, range) => {
                self.data(*property);
                range.iter().for_each(|range| self.range(range));
            }
        }
    }

    fn range(&mut self, range: &DataRange) {
        match range {
            DataRange::Datatype(name) => self.0(Usage::Datatype, *name),
            DataRange::IntersectionOf(parts) | DataRange::UnionOf(parts) => {
                parts.iter().for_each(|part| self.range(part));
            }
            DataRange::ComplementOf(range) => self.range(range),
            DataRange::OneOf(values) => {
                self.terms(Usage::Literal, values);
            }
            DataRange::Restriction(name, facets) => {
                self.0(Usage::Datatype, *name);
                for facet in facets {
                    self.0(Usage::Facet, facet.facet);
                    self.0(Usage::Literal, facet.value);
                }
            }
        }
    }

    fn atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Class(class, it) => self.constants(Usage::Individual, &[*it]).class(class),
            Atom::DataRange(range, it) => self.constants(Usage::Literal, &[*it]).range(range),
            Atom::ObjectProperty(property, subject, object) => {
                self.links(&[*property])
                    .constants(Usage::Individual, &[*subject, *object]);
            }
            Atom::DataProperty(property, subject, value) => {
                self.data(*property)
                    .constants(Usage::Individual, &[*subject])
                    .constants(Usage::Literal, &[*value]);
            }
            Atom::BuiltIn(_, arguments) => {
                self.constants(Usage::Literal, arguments);
            }
            Atom::SameIndividual(one, other) | Atom::DifferentIndividuals(one, other) => {
                self.constants(Usage::Individual, &[*one, *other]);
            }
        }
    }

    fn constants(&mut self, usage: Usage, arguments: &[Argument]) -> &mut Self {
        for argument in arguments {
            if let Argument::Constant(term) = argument {
                self.0(usage, *term);
            }
        }
        self
    }

    fn links(&mut self, properties: &[ObjectProperty]) -> &mut Self {
        for property in properties {
            self.0(Usage::ObjectProperty, property.iri());
        }
        self
    }

    fn data(&mut self, property: TermId) -> &mut Self {
        self.terms(Usage::DataProperty, &[property])
    }

    fn terms(&mut self, usage: Usage, terms: &[TermId]) -> &mut Self {
        terms.iter().for_each(|term| self.0(usage, *term));
        self
    }
}
