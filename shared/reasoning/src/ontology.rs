//! What the reasoner is told of a store, apart from its plain data.

use ontomill_axioms::{Atom, Axiom, ClassExpression, ObjectProperty};
use ontomill_dl::{Terms, Usage, visit_terms};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

/// A nominal that leads to more individuals than this leads into a delivery.
const LARGEST_CORE: usize = 1000;

#[derive(Default)]
pub(crate) struct Ontology {
    /// All that the hierarchy rests on: the axioms about classes and properties, then the
    /// assertions about the core.
    pub axioms: Vec<Axiom>,
    /// The nominals, and the individuals that they have links to.
    pub core: FxHashSet<TermId>,
    /// The assertions that need a class expression, as a negative one does.
    pub descriptions: Vec<Axiom>,
    /// The members of each `owl:AllDifferent`.
    pub groups: Vec<Vec<TermId>>,
    /// Of each axiom above.
    pub mains: FxHashMap<Axiom, Triple>,
    /// Triples in OWL's vocabulary that state no axiom.
    pub malformed: Vec<Triple>,
    /// The classes and properties that the axioms and descriptions mention.
    pub signature: Signature,
    /// Properties whose kind was guessed, perhaps from their values.
    pub undeclared: FxHashSet<TermId>,
    /// The properties that are declared. What has one of them is an individual.
    pub declared: Signature,
    pub terms: Terms,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub classes: FxHashSet<TermId>,
    pub links: FxHashSet<TermId>,
    pub values: FxHashSet<TermId>,
}

impl Signature {
    pub fn add(&mut self, axiom: &Axiom) {
        visit_terms(axiom, &mut |usage, term| {
            match usage {
                Usage::Class if term != owl::THING => self.classes.insert(term),
                Usage::ObjectProperty => self.links.insert(term),
                Usage::DataProperty => self.values.insert(term),
                _ => false,
            };
        });
    }

    /// The assertion that a triple makes with these names.
    pub fn assertion(&self, store: &Store, triple: Triple) -> Option<Axiom> {
        let [subject, predicate, object] = triple.terms();
        let pair = || (subject != object).then(|| vec![subject, object]);
        Some(match predicate {
            _ if store.terms.is_literal(object) => {
                self.values.get(&predicate)?;
                Axiom::DataPropertyAssertion(predicate, subject, object)
            }
            rdf::TYPE if object != owl::NOTHING && !self.classes.contains(&object) => return None,
            rdf::TYPE => Axiom::ClassAssertion(ClassExpression::Class(object), subject),
            owl::SAME_AS => Axiom::SameIndividual(pair()?),
            owl::DIFFERENT_FROM => Axiom::DifferentIndividuals(pair()?),
            _ => {
                self.links.get(&predicate)?;
                Axiom::ObjectPropertyAssertion(ObjectProperty::Named(predicate), subject, object)
            }
        })
    }
}

impl Ontology {
    pub fn add(&mut self, store: &Store, axiom: Axiom, main: Triple) {
        if self.mains.contains_key(&axiom) {
            return;
        }
        self.mains.insert(axiom.clone(), main);
        self.signature.add(&axiom);
        self.terms.add_axiom(&store.terms, &axiom);
        match axiom {
            Axiom::DifferentIndividuals(members) => self.groups.push(members),
            _ if description(&axiom).is_some() => self.descriptions.push(axiom),
            _ => {
                self.core.extend(nominals(&axiom));
                self.axioms.push(axiom);
            }
        }
    }

    /// Adds the assertions about the nominals, on which the hierarchy can depend. What merely
    /// points at a nominal is left out.
    pub fn add_core(&mut self, store: &Store) {
        // Through the universal property, what is said of anyone bears on the classes.
        let is_top = |it: &TermId| self.terms.is_top_property(*it);
        let uses_top = |axiom: &Axiom| match axiom {
            Axiom::SubObjectPropertyOf(sub, _) => is_top(&sub.iri()),
            _ => mentions(axiom, Usage::ObjectProperty).iter().any(is_top),
        };
        if self.signature.links.iter().any(is_top)
            && self.axioms.iter().chain(&self.descriptions).any(uses_top)
        {
            let described = self.descriptions.iter().filter_map(description);
            self.core
                .extend(described.map(|it| it.0).take(LARGEST_CORE));
        }
        if self.core.is_empty() {
            return;
        }
        self.widen_core(store);
        let mut members = Vec::from_iter(self.core.iter().copied());
        members.sort_unstable_by_key(|it| store.terms.text(*it));
        let mut assertions = Vec::new();
        for member in members {
            let mut triples = Vec::from_iter(store.asserted().matching(Some(member), None, None));
            triples.retain(|it| {
                it.predicate == rdf::TYPE
                    || store.terms.is_literal(it.object)
                    || self.core.contains(&it.object)
            });
            triples.sort_by_key(|it| spelling(store, *it));
            let stated = |it: Triple| Some((self.signature.assertion(store, it)?, it));
            assertions.extend(triples.into_iter().filter_map(stated));
        }
        for group in &self.groups {
            let within = Vec::from_iter(group.iter().copied().filter(|it| self.core.contains(it)));
            let main = self.mains[&Axiom::DifferentIndividuals(group.clone())];
            assertions
                .extend((within.len() > 1).then_some((Axiom::DifferentIndividuals(within), main)));
        }
        let is_of_core = |it: &&Axiom| description(it).is_some_and(|it| self.core.contains(&it.0));
        let described = self.descriptions.iter().filter(is_of_core);
        self.axioms.extend(described.cloned());
        for (axiom, main) in assertions {
            self.terms.add_axiom(&store.terms, &axiom);
            self.mains.entry(axiom.clone()).or_insert(main);
            self.axioms.push(axiom);
        }
    }

    fn widen_core(&mut self, store: &Store) {
        let mut described = FxHashMap::<TermId, Vec<TermId>>::default();
        for axiom in &self.descriptions {
            if let Some((individual, _)) = description(axiom) {
                described
                    .entry(individual)
                    .or_default()
                    .extend(nominals(axiom));
            }
        }
        let (graph, mut wider) = (store.asserted(), self.core.clone());
        let mut waiting = Vec::from_iter(self.core.iter().copied());
        while let Some(member) = waiting.pop() {
            let links = graph.matching(Some(member), None, None).filter(|it| {
                (it.predicate == owl::SAME_AS || self.signature.links.contains(&it.predicate))
                    && !store.terms.is_literal(it.object)
            });
            let next = links
                .map(|it| it.object)
                .chain(graph.subjects(owl::SAME_AS, member))
                .chain(described.remove(&member).unwrap_or_default());
            waiting.extend(next.filter(|it| wider.insert(*it)));
            if wider.len() > self.core.len() + LARGEST_CORE {
                return;
            }
        }
        self.core = wider;
    }

    /// How many SWRL rules do without built-ins.
    pub fn plain_rule_count(&self) -> usize {
        let computes = |it: &Atom| matches!(it, Atom::BuiltIn(..));
        let is_plain =
            |it: &&Axiom| matches!(it, Axiom::Rule(rule) if !rule.body.iter().any(computes));
        self.axioms.iter().filter(is_plain).count()
    }

    pub fn has_same_axioms(&self, other: &Self) -> bool {
        let are_equal =
            || FxHashSet::from_iter(&self.axioms) == FxHashSet::from_iter(&other.axioms);
        self.axioms == other.axioms || are_equal()
    }

    pub fn has_same_data(&self, other: &Self) -> bool {
        self.declared == other.declared
            && self.descriptions == other.descriptions
            && self.groups == other.groups
    }
}

/// The individual of a class assertion or a negative assertion, and what is said of it.
pub(crate) fn description(axiom: &Axiom) -> Option<(TermId, ClassExpression)> {
    use ClassExpression::*;
    let not = |class| ObjectComplementOf(Box::new(class));
    Some(match axiom {
        Axiom::ClassAssertion(class, individual) => (*individual, class.clone()),
        Axiom::NegativeObjectPropertyAssertion(property, subject, object) => {
            (*subject, not(ObjectHasValue(*property, *object)))
        }
        Axiom::NegativeDataPropertyAssertion(property, subject, value) => {
            (*subject, not(DataHasValue(*property, *value)))
        }
        _ => return None,
    })
}

pub(crate) fn mentions(axiom: &Axiom, wanted: Usage) -> Vec<TermId> {
    let mut found = Vec::new();
    visit_terms(axiom, &mut |usage, term| {
        found.extend((usage == wanted).then_some(term));
    });
    found
}

fn nominals(axiom: &Axiom) -> Vec<TermId> {
    mentions(axiom, Usage::Nominal)
}

/// An order of triples that does not depend on the numbers of their terms.
pub(crate) fn spelling(store: &Store, triple: Triple) -> [&str; 3] {
    triple.terms().map(|it| store.terms.text(it))
}
