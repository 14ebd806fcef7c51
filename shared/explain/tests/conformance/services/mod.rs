//! The services on top of the reasoner, checked against plain entailment and classification.

mod budgets;
mod entailment;
mod justifications;
mod properties;
mod query;
mod root_causes;

use std::collections::BTreeSet;

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Hierarchy, Reasoner, Terms, Usage, finish, visit_terms};
use ontomill_explain::{AxiomIndex, entails};
use ontomill_store::{Store, TermId};

use crate::random::generator::{document, generate};
use crate::{corpus, load};

const PIZZA: &[&str] = &["pizza/pizza.owl"];
const WINE: &[&str] = &["wine/wine.rdf", "wine/food.rdf"];
const GALEN: &[&str] = &["galen/simple-galen.owl"];

fn ample() -> Budget {
    Budget::new(20 * Budget::SECOND)
}

/// Axioms without declarations.
#[derive(Default)]
struct Ontology {
    store: Store,
    terms: Terms,
    axioms: Vec<Axiom>,
    /// What a failed test shows.
    source: String,
}

impl Ontology {
    /// Axioms in functional syntax, one a line, with the names of the random ontologies.
    fn of(text: &str) -> Self {
        let mut ontology = Self::default();
        ontology.axioms = ontology.parse(text);
        ontology.source = text.into();
        ontology
    }

    fn random(seed: u64) -> Self {
        Self::of(&generate(seed).join("\n"))
    }

    fn from_corpus(files: &[&str]) -> Self {
        let mut ontology = Self::default();
        let open = |file: &&str| {
            let bytes = std::fs::read(corpus("ontologies").join(file)).unwrap();
            load::open(&mut ontology.store, file, &bytes)
        };
        for document in Vec::from_iter(files.iter().map(open)) {
            let axioms = load::axioms(&ontology.store, document).0;
            let axioms = ontology.adopt(axioms);
            ontology.axioms.extend(axioms);
        }
        ontology.source = files.join(" ");
        ontology
    }

    /// Reads more axioms without adding them.
    fn parse(&mut self, text: &str) -> Vec<Axiom> {
        let lines = Vec::from_iter(text.lines().map(str::to_owned));
        let text = document(&lines, "");
        let id = load::open(&mut self.store, "fixture.ofn", text.as_bytes());
        let (axioms, leftovers) = load::axioms(&self.store, id);
        assert!(leftovers.is_empty(), "{leftovers:?} in {text}");
        self.adopt(axioms)
    }

    fn adopt(&mut self, mut axioms: Vec<Axiom>) -> Vec<Axiom> {
        axioms.retain(|it| !matches!(it, Axiom::Declaration(_)));
        for axiom in &axioms {
            self.terms.add_axiom(&self.store.terms, axiom);
        }
        axioms
    }

    fn axiom(&mut self, text: &str) -> Axiom {
        self.parse(text).remove(0)
    }

    /// The names that the axioms use in this way, but for OWL's own.
    fn names(&self, wanted: Usage) -> Vec<TermId> {
        let mut names = BTreeSet::new();
        for axiom in &self.axioms {
            visit_terms(axiom, &mut |usage, term| {
                if usage == wanted && !self.store.terms.is_reserved(term) {
                    names.insert(term);
                }
            });
        }
        names.into_iter().collect()
    }

    fn named(&self, usage: Usage, name: &str) -> TermId {
        let mut names = self.names(usage).into_iter();
        names.find(|it| self.spell(&[*it]) == name).expect(name)
    }

    fn class(&self, name: &str) -> TermId {
        self.named(Usage::Class, name)
    }

    /// Their local names, sorted.
    fn spell(&self, names: &[TermId]) -> String {
        let mut names = Vec::from_iter(names.iter().map(|it| self.store.terms.local_name(*it)));
        names.sort();
        names.join(" ")
    }

    fn index(&self) -> AxiomIndex {
        finish(AxiomIndex::new(&self.terms, self.axioms.clone(), &ample())).unwrap()
    }

    fn classify(&self) -> Hierarchy {
        let hierarchy = finish(Reasoner::new(&self.terms, &self.axioms, &ample()).classify());
        assert_eq!(hierarchy.undecided, [], "{}", self.source);
        hierarchy
    }

    fn entails(&self, conclusion: &Axiom) -> bool {
        self.part_entails(0..self.axioms.len(), conclusion)
    }

    fn part_entails(&self, positions: impl IntoIterator<Item = usize>, conclusion: &Axiom) -> bool {
        let part = Vec::from_iter(positions.into_iter().map(|it| self.axioms[it].clone()));
        let conclusions = std::slice::from_ref(conclusion);
        let answer = finish(entails(&self.terms, &part, conclusions, &ample()));
        answer.unwrap_or_else(|_| panic!("out of budget: {conclusion:?} in\n{}", self.source))
    }

    fn assert_justifies(&self, positions: &[usize], conclusion: &Axiom) {
        let case = || format!("{positions:?} for {conclusion:?} in\n{}", self.source);
        let all = || positions.iter().copied();
        assert!(self.part_entails(all(), conclusion), "weak: {}", case());
        assert_eq!(BTreeSet::from_iter(all()).len(), positions.len());
        for position in all() {
            let is_idle = self.part_entails(all().filter(|it| *it != position), conclusion);
            assert!(!is_idle, "{position} is idle: {}", case());
        }
    }
}

fn subclass(sub: TermId, sup: TermId) -> Axiom {
    Axiom::SubClassOf(ClassExpression::Class(sub), ClassExpression::Class(sup))
}
