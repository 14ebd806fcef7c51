//! Turns conclusions into the two questions that a reasoner answers: whether one named class is
//! under another, and whether axioms are consistent.
//!
//! Keys and rules apply to every named individual, so a fresh individual cannot stand for "anything".
//! Conclusions about classes and properties use fresh classes and properties instead.

use ontomill_axioms::ClassExpression::{
    Class, DataAllValuesFrom, DataCardinality, DataSomeValuesFrom, ObjectAllValuesFrom,
    ObjectComplementOf, ObjectHasSelf, ObjectIntersectionOf, ObjectSomeValuesFrom, ObjectUnionOf,
};
use ontomill_axioms::ObjectProperty::Named;
use ontomill_axioms::{
    Argument, Atom, Axiom, Bound, Characteristic, ClassExpression, DataRange, ObjectProperty, Rule,
};
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdfs};
use rustc_hash::FxHashMap;

/// Conclusions follow if all these subsumptions hold and all these cases are impossible.
#[derive(Default)]
pub(crate) struct Negation {
    /// They give the fresh names of the subsumptions their meaning, and change nothing else.
    pub definitions: Vec<Axiom>,
    pub subsumptions: Vec<(TermId, TermId)>,
    pub cases: Vec<Case>,
    names: u32,
}

pub(crate) struct Case {
    pub assumptions: Vec<Axiom>,
    /// OWL cannot say that two individuals share some value. So those that share one for each of
    /// these data properties are given a common neighbour by this link.
    pub shared_values: Option<(Vec<TermId>, ObjectProperty)>,
}

impl Negation {
    /// The first spare name is the query's.
    pub fn fresh(&mut self) -> TermId {
        self.names += 1;
        TermId::spare(self.names)
    }

    pub fn add(&mut self, conclusion: &Axiom) {
        use Axiom::*;
        match conclusion {
            SubClassOf(sub, sup) => self.subclass(sub.clone(), sup.clone()),
            EquivalentClasses(all) => {
                ring(all).for_each(|(sub, sup)| self.subclass(sub.clone(), sup.clone()))
            }
            DisjointClasses(all) => {
                for (first, one) in all.iter().enumerate().skip(1) {
                    let earlier = ObjectUnionOf(all[..first].to_vec());
                    self.empty(ObjectIntersectionOf(vec![one.clone(), earlier]));
                }
            }
            DisjointUnion(whole, parts) => {
                self.add(&EquivalentClasses(vec![
                    Class(*whole),
                    ObjectUnionOf(parts.clone()),
                ]));
                self.add(&DisjointClasses(parts.clone()));
            }
            HasKey(class, links, data) => self.key(class, links, data),
            SubObjectPropertyOf(sub, sup) => self.chain(&[*sub], *sup),
            SubPropertyChainOf(chain, sup) => self.chain(chain, *sup),
            EquivalentObjectProperties(all) => {
                ring(all).for_each(|(sub, sup)| self.chain(&[*sub], *sup))
            }
            DisjointObjectProperties(all) => {
                for (one, other) in pairs(all) {
                    let both = self.link_under(&[one, other]);
                    self.empty(some(both, owl::THING));
                }
            }
            InverseObjectProperties(one, other) => {
                self.add(&EquivalentObjectProperties(vec![*one, other.inverse()]))
            }
            ObjectPropertyDomain(property, class) => {
                self.subclass(some(*property, owl::THING), class.clone())
            }
            ObjectPropertyRange(property, class) => {
                self.subclass(some(property.inverse(), owl::THING), class.clone())
            }
            ObjectPropertyCharacteristic(characteristic, property) => {
                self.characteristic(*characteristic, *property)
            }
            SubDataPropertyOf(sub, sup) => {
                let exception = self.data_under(&[*sub]);
                self.definitions
                    .push(DisjointDataProperties(vec![exception, *sup]));
                self.empty(some_value(exception));
            }
            EquivalentDataProperties(all) => {
                ring(all).for_each(|(sub, sup)| self.add(&SubDataPropertyOf(*sub, *sup)))
            }
            DisjointDataProperties(all) => {
                for (one, other) in pairs(all) {
                    let both = self.data_under(&[one, other]);
                    self.empty(some_value(both));
                }
            }
            DataPropertyDomain(property, class) => {
                self.subclass(some_value(*property), class.clone())
            }
            DataPropertyRange(property, range) => self.subclass(
                Class(owl::THING),
                DataAllValuesFrom(*property, range.clone()),
            ),
            FunctionalDataProperty(property) => {
                self.empty(DataCardinality(Bound::Min, 2, *property, None))
            }
            DatatypeDefinition(datatype, range) => {
                let property = self.fresh();
                let ranges = [DataRange::Datatype(*datatype), range.clone()];
                let having = ranges.map(|it| DataSomeValuesFrom(property, it));
                self.add(&EquivalentClasses(having.into()));
            }
            Rule(rule) => self.rule(rule),
            SameIndividual(_)
            | DifferentIndividuals(_)
            | ClassAssertion(..)
            | ObjectPropertyAssertion(..)
            | NegativeObjectPropertyAssertion(..)
            | DataPropertyAssertion(..)
            | NegativeDataPropertyAssertion(..) => denials(conclusion)
                .into_iter()
                .for_each(|it| self.refute(vec![it])),
            Declaration(_)
            | AnnotationAssertion(..)
            | SubAnnotationPropertyOf(..)
            | AnnotationPropertyDomain(..)
            | AnnotationPropertyRange(..) => {}
        }
    }

    pub fn refute(&mut self, assumptions: Vec<Axiom>) {
        self.cases.push(Case {
            assumptions,
            shared_values: None,
        });
    }

    /// A named class that is under the expression, and may be all of it.
    pub fn name_below(&mut self, class: ClassExpression) -> TermId {
        class.named().unwrap_or_else(|| {
            let name = self.fresh();
            self.definitions.push(Axiom::SubClassOf(Class(name), class));
            name
        })
    }

    pub fn name_above(&mut self, class: ClassExpression) -> TermId {
        class.named().unwrap_or_else(|| {
            let name = self.fresh();
            self.definitions.push(Axiom::SubClassOf(class, Class(name)));
            name
        })
    }

    fn subclass(&mut self, sub: ClassExpression, sup: ClassExpression) {
        let subsumption = (self.name_below(sub), self.name_above(sup));
        self.subsumptions.push(subsumption);
    }

    fn empty(&mut self, class: ClassExpression) {
        self.subclass(class, Class(owl::NOTHING));
    }

    /// The fresh class `end` may hold nothing but the end of the chain.
    fn chain(&mut self, chain: &[ObjectProperty], sup: ObjectProperty) {
        let end = self.fresh();
        let step = |rest, link: &ObjectProperty| self.name_below(some(*link, rest));
        let start = chain.iter().rev().fold(end, step);
        self.subclass(Class(start), some(sup, end));
    }

    /// No property is counted, so that the answer is also right for one that is not simple.
    fn characteristic(&mut self, characteristic: Characteristic, property: ObjectProperty) {
        use Characteristic::*;
        match characteristic {
            Functional => {
                let mark = self.fresh();
                let only = ObjectAllValuesFrom(property, Box::new(Class(mark)));
                self.subclass(some(property, mark), only);
            }
            InverseFunctional => self.characteristic(Functional, property.inverse()),
            Transitive => self.chain(&[property, property], property),
            Symmetric => self.chain(&[property], property.inverse()),
            Asymmetric => self.add(&Axiom::DisjointObjectProperties(vec![
                property,
                property.inverse(),
            ])),
            Reflexive => self.chain(&[], property),
            Irreflexive => {
                let looping = self.link_under(&[property]);
                self.empty(ObjectHasSelf(looping));
            }
        }
    }

    fn link_under(&mut self, all: &[ObjectProperty]) -> ObjectProperty {
        let sub = Named(self.fresh());
        self.definitions
            .extend(all.iter().map(|sup| Axiom::SubObjectPropertyOf(sub, *sup)));
        sub
    }

    fn data_under(&mut self, all: &[TermId]) -> TermId {
        let sub = self.fresh();
        self.definitions
            .extend(all.iter().map(|sup| Axiom::SubDataPropertyOf(sub, *sup)));
        sub
    }

    fn key(&mut self, class: &ClassExpression, links: &[ObjectProperty], data: &[TermId]) {
        let twins = [self.fresh(), self.fresh()];
        let sharing = Named(self.fresh());
        let mut assumptions = vec![Axiom::DifferentIndividuals(twins.into())];
        for class in data.iter().map(|it| some_value(*it)).chain([class.clone()]) {
            assumptions.extend(twins.map(|it| Axiom::ClassAssertion(class.clone(), it)));
        }
        for &link in links.iter().chain([&sharing]) {
            let common = self.fresh();
            assumptions.extend(twins.map(|it| Axiom::ObjectPropertyAssertion(link, it, common)));
        }
        self.cases.push(Case {
            assumptions,
            shared_values: Some((data.to_vec(), sharing)),
        });
    }

    /// An atom on a variable value is not assumed in the body, and not shown in the head.
    fn rule(&mut self, rule: &Rule) {
        let mut individuals = FxHashMap::default();
        let mut ground = |atom: &Atom| {
            assertion(atom, |argument| match argument {
                Argument::Constant(it) => it,
                Argument::Variable(it) => *individuals.entry(it).or_insert_with(|| self.fresh()),
            })
        };
        let body: Vec<_> = rule.body.iter().filter_map(&mut ground).collect();
        let head: Option<Vec<_>> = rule.head.iter().map(ground).collect();
        let Some(head) = head.filter(|it| !it.is_empty()) else {
            return self.refute(body);
        };
        for denial in head.iter().flat_map(denials) {
            self.refute(body.iter().cloned().chain([denial]).collect());
        }
    }
}

pub(crate) fn some(property: ObjectProperty, class: TermId) -> ClassExpression {
    ObjectSomeValuesFrom(property, Box::new(Class(class)))
}

pub(crate) fn some_value(property: TermId) -> ClassExpression {
    DataSomeValuesFrom(property, DataRange::Datatype(rdfs::LITERAL))
}

fn assertion(atom: &Atom, mut term: impl FnMut(Argument) -> TermId) -> Option<Axiom> {
    Some(match *atom {
        Atom::Class(ref class, it) => Axiom::ClassAssertion(class.clone(), term(it)),
        Atom::ObjectProperty(property, subject, object) => {
            Axiom::ObjectPropertyAssertion(property, term(subject), term(object))
        }
        Atom::DataProperty(property, subject, Argument::Constant(value)) => {
            Axiom::DataPropertyAssertion(property, term(subject), value)
        }
        Atom::SameIndividual(one, other) => Axiom::SameIndividual(vec![term(one), term(other)]),
        Atom::DifferentIndividuals(one, other) => {
            Axiom::DifferentIndividuals(vec![term(one), term(other)])
        }
        Atom::DataProperty(..) | Atom::DataRange(..) | Atom::BuiltIn(..) => return None,
    })
}

/// The ways in which an assertion can be false.
fn denials(assertion: &Axiom) -> Vec<Axiom> {
    use Axiom::*;
    match *assertion {
        SameIndividual(ref all) => all
            .windows(2)
            .map(|it| DifferentIndividuals(it.to_vec()))
            .collect(),
        DifferentIndividuals(ref all) => pairs(all)
            .map(|it| SameIndividual(vec![it.0, it.1]))
            .collect(),
        ClassAssertion(ref class, it) => {
            vec![ClassAssertion(
                ObjectComplementOf(Box::new(class.clone())),
                it,
            )]
        }
        ObjectPropertyAssertion(p, s, o) => vec![NegativeObjectPropertyAssertion(p, s, o)],
        NegativeObjectPropertyAssertion(p, s, o) => vec![ObjectPropertyAssertion(p, s, o)],
        DataPropertyAssertion(p, s, o) => vec![NegativeDataPropertyAssertion(p, s, o)],
        NegativeDataPropertyAssertion(p, s, o) => vec![DataPropertyAssertion(p, s, o)],
        _ => Vec::new(),
    }
}

/// Each with the next, and the last with the first.
pub(crate) fn ring<T>(all: &[T]) -> impl Iterator<Item = (&T, &T)> {
    all.iter().zip(all.iter().cycle().skip(1))
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..all.len()).flat_map(move |last| all[..last].iter().map(move |it| (*it, all[last])))
}
