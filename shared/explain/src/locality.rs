//! Syntactic locality: whether an axiom holds once the names outside a set are made empty, or are
//! made to hold everything. Such an axiom is of no use to a conclusion about the names inside.

use ontomill_axioms::{Atom, Axiom, Bound, Characteristic, ClassExpression, ObjectProperty};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

use crate::signature::Part;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Empty,
    Open,
    Full,
}

use Extent::{Empty, Full, Open};

impl Extent {
    /// The names of an axiom that cannot be given this extent without the risk of breaking it.
    pub fn endangered(self) -> Part {
        match self {
            Empty => Part::Positive,
            Open | Full => Part::Negative,
        }
    }

    pub fn complement(self) -> Self {
        match self {
            Empty => Full,
            Open => Open,
            Full => Empty,
        }
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Empty, _) | (_, Empty) => Empty,
            (Full, Full) => Full,
            _ => Open,
        }
    }

    fn is_within(self, other: Self) -> bool {
        self == Empty || other == Full
    }
}

pub(crate) struct Locality {
    /// The names that keep their meaning.
    inside: FxHashSet<TermId>,
    outside: Extent,
}

impl Locality {
    /// `built_in` are the top and bottom properties, whose meaning is fixed.
    pub fn new(built_in: &[TermId], outside: Extent) -> Self {
        let inside = built_in.iter().copied().collect();
        Self { inside, outside }
    }

    /// Returns whether the name is new.
    pub fn add(&mut self, name: TermId) -> bool {
        self.inside.insert(name)
    }

    pub fn has(&self, name: TermId) -> bool {
        self.inside.contains(&name)
    }

    pub fn is_local(&self, axiom: &Axiom) -> bool {
        use Axiom::*;
        let class = |it| self.class(it);
        let link = |it: &ObjectProperty| self.name(it.iri());
        let data = |it: &TermId| self.name(*it);
        match axiom {
            SubClassOf(sub, sup) => class(sub).is_within(class(sup)),
            EquivalentClasses(all) => are_equal(all.iter().map(class)),
            DisjointClasses(all) => are_disjoint(all.iter().map(class)),
            DisjointUnion(whole, parts) => {
                self.name(*whole) == Empty && parts.iter().all(|it| class(it) == Empty)
            }
            HasKey(keyed, links, values) => {
                let keys = links.iter().map(link).chain(values.iter().map(data));
                class(keyed).and(intersection(keys)) == Empty
            }
            SubObjectPropertyOf(sub, sup) => link(sub).is_within(link(sup)),
            SubPropertyChainOf(chain, sup) => {
                intersection(chain.iter().map(link)).is_within(link(sup))
            }
            EquivalentObjectProperties(all) => are_equal(all.iter().map(link)),
            DisjointObjectProperties(all) => are_disjoint(all.iter().map(link)),
            InverseObjectProperties(one, other) => are_equal([one, other].into_iter().map(link)),
            ObjectPropertyDomain(property, bound) | ObjectPropertyRange(property, bound) => {
                link(property).is_within(class(bound))
            }
            ObjectPropertyCharacteristic(characteristic, property) => match characteristic {
                Characteristic::Transitive | Characteristic::Symmetric => link(property) != Open,
                Characteristic::Reflexive => link(property) == Full,
                _ => link(property) == Empty,
            },
            SubDataPropertyOf(sub, sup) => data(sub).is_within(data(sup)),
            EquivalentDataProperties(all) => are_equal(all.iter().map(data)),
            DisjointDataProperties(all) => are_disjoint(all.iter().map(data)),
            DataPropertyDomain(property, domain) => data(property).is_within(class(domain)),
            DataPropertyRange(property, _)
            | FunctionalDataProperty(property)
            | NegativeDataPropertyAssertion(property, ..) => data(property) == Empty,
            DatatypeDefinition(datatype, _) => !self.has(*datatype),
            SameIndividual(_) | DifferentIndividuals(_) => false,
            ClassAssertion(asserted, _) => class(asserted) == Full,
            ObjectPropertyAssertion(property, ..) => link(property) == Full,
            NegativeObjectPropertyAssertion(property, ..) => link(property) == Empty,
            DataPropertyAssertion(property, ..) => data(property) == Full,
            Rule(rule) => {
                let atoms = |all: &[Atom]| intersection(all.iter().map(|it| self.atom(it)));
                // An empty head is false.
                atoms(&rule.body) == Empty || !rule.head.is_empty() && atoms(&rule.head) == Full
            }
            Declaration(_)
            | AnnotationAssertion(..)
            | SubAnnotationPropertyOf(..)
            | AnnotationPropertyDomain(..)
            | AnnotationPropertyRange(..) => true,
        }
    }

    fn name(&self, name: TermId) -> Extent {
        match name {
            owl::THING => Full,
            owl::NOTHING => Empty,
            _ if self.has(name) => Open,
            _ => self.outside,
        }
    }

    fn atom(&self, atom: &Atom) -> Extent {
        match atom {
            Atom::Class(class, _) => self.class(class),
            Atom::ObjectProperty(property, ..) => self.name(property.iri()),
            Atom::DataProperty(property, ..) => self.name(*property),
            _ => Open,
        }
    }

    fn class(&self, class: &ClassExpression) -> Extent {
        use ClassExpression::*;
        match class {
            Class(name) | DataHasValue(name, _) => self.name(*name),
            ObjectIntersectionOf(all) => intersection(all.iter().map(|it| self.class(it))),
            ObjectUnionOf(all) => {
                intersection(all.iter().map(|it| self.class(it).complement())).complement()
            }
            ObjectComplementOf(class) => self.class(class).complement(),
            ObjectOneOf(_) => Open,
            ObjectSomeValuesFrom(property, filler) => {
                self.name(property.iri()).and(self.class(filler))
            }
            ObjectAllValuesFrom(property, filler) => {
                let exceptions = self.class(filler).complement();
                self.name(property.iri()).and(exceptions).complement()
            }
            ObjectHasValue(property, _) | ObjectHasSelf(property) => self.name(property.iri()),
            ObjectCardinality(bound, count, property, filler) => {
                let filler = filler.as_ref().map_or(Full, |it| self.class(it));
                cardinality(*bound, *count, self.name(property.iri()).and(filler))
            }
            DataSomeValuesFrom(property, _) => self.name(*property).and(Open),
            DataAllValuesFrom(property, _) => self.name(*property).and(Open).complement(),
            DataCardinality(bound, count, property, _) => {
                cardinality(*bound, *count, self.name(*property).and(Open))
            }
        }
    }
}

/// `some` is the extent of what has at least one.
fn cardinality(bound: Bound, count: u32, some: Extent) -> Extent {
    let at_least = |count| match count {
        0 => Full,
        1 => some,
        _ => some.and(Open),
    };
    let at_most = at_least(count.saturating_add(1)).complement();
    match bound {
        Bound::Min => at_least(count),
        Bound::Max => at_most,
        Bound::Exact => at_least(count).and(at_most),
    }
}

fn intersection(extents: impl Iterator<Item = Extent>) -> Extent {
    extents.fold(Full, Extent::and)
}

fn are_equal(mut extents: impl Iterator<Item = Extent>) -> bool {
    let first = extents.next();
    extents.all(|it| it != Open && Some(it) == first)
}

fn are_disjoint(extents: impl Iterator<Item = Extent>) -> bool {
    extents.filter(|it| *it != Empty).nth(1).is_none()
}
