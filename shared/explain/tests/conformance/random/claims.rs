//! What follows from an ontology about its names, as lines that any reasoner can give:
//! `inconsistent` alone, or any of `sub :A :B`, `type :a :A`, `same :a :b`, `subobject :r :s` and
//! `subdata :p :q`. `owl:Thing` may come first in `sub`, and `owl:Nothing` last.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty};
use ontomill_dl::{Budget, Consistency, Reasoner, Stopped, Terms, Usage, finish, visit_terms};
use ontomill_store::vocab::owl;
use ontomill_store::{Store, TermId, closure};

use crate::load;

/// As much as HermiT is given.
const WORK: u64 = 3 * Budget::SECOND;

pub const INCONSISTENT: &str = "inconsistent";

pub type Claims = BTreeSet<String>;

pub struct Subject {
    store: Store,
    terms: Terms,
    pub axioms: Vec<Axiom>,
}

impl Subject {
    pub fn read(document: &str) -> Self {
        let mut store = Store::default();
        let id = load::open(&mut store, "random.ofn", document.as_bytes());
        let (axioms, leftovers) = load::axioms(&store, id);
        assert!(leftovers.is_empty(), "{leftovers:?}");
        Self {
            terms: Terms::of(&store.terms, &axioms),
            store,
            axioms,
        }
    }

    /// Every claim that can be made of a consistent ontology, with the axiom that says the same.
    pub fn questions(&self) -> BTreeMap<String, Axiom> {
        use ClassExpression::Class;
        use ObjectProperty::Named;
        let classes = self.names(&[Usage::Class]);
        let individuals = self.names(&[Usage::Individual, Usage::Nominal]);
        let links = self.names(&[Usage::ObjectProperty]);
        let data = self.names(&[Usage::DataProperty]);
        let mut questions = BTreeMap::new();
        let mut ask = |kind, ones: &[TermId], others: &[TermId], axiom: fn(_, _) -> Axiom| {
            for &one in ones {
                for &other in others.iter().filter(|it| **it != one) {
                    let claim = format!("{kind} {} {}", self.name(one), self.name(other));
                    questions.insert(claim, axiom(one, other));
                }
            }
        };
        let under = |sub, sup| Axiom::SubClassOf(Class(sub), Class(sup));
        ask("sub", &classes, &classes, under);
        ask("sub", &[owl::THING], &classes, under);
        ask("sub", &classes, &[owl::NOTHING], under);
        ask("type", &individuals, &classes, |it, class| {
            Axiom::ClassAssertion(Class(class), it)
        });
        ask("same", &individuals, &individuals, |one, other| {
            Axiom::SameIndividual(vec![one, other])
        });
        ask("subobject", &links, &links, |sub, sup| {
            Axiom::SubObjectPropertyOf(Named(sub), Named(sup))
        });
        ask("subdata", &data, &data, Axiom::SubDataPropertyOf);
        questions
    }

    /// The claims that follow, by classifying and realizing.
    pub fn claims(&self) -> Result<Claims, Stopped> {
        let budget = Budget::new(WORK);
        let mut reasoner = Reasoner::new(&self.terms, &self.axioms, &budget);
        assert_eq!(reasoner.shortfalls(), []);
        let classes = finish(reasoner.classify());
        if classes.consistency == Consistency::Inconsistent {
            return Ok([INCONSISTENT.to_owned()].into());
        }
        let individuals = finish(reasoner.realize(&self.terms, &[], &|_| true));
        let properties = finish(ontomill_explain::property_hierarchy(
            &self.terms,
            &self.axioms,
            &budget,
        ));
        let is_complete = [classes.consistency, individuals.consistency]
            .iter()
            .all(|it| *it != Consistency::Unknown)
            && classes.undecided.is_empty()
            && individuals.undecided.is_empty()
            && properties.is_complete;
        if !is_complete {
            return Err(Stopped);
        }
        assert_eq!(individuals.consistency, classes.consistency);
        let equals = |one| {
            let pairs = individuals.same.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            pairs.filter_map(move |(from, to)| (from == one).then_some(to))
        };
        let follows = |axiom: &Axiom| match axiom {
            Axiom::SubClassOf(ClassExpression::Class(sub), ClassExpression::Class(sup)) => {
                classes.unsatisfiable.contains(sub) || lists(&classes.subsumers, sub, sup)
            }
            Axiom::ClassAssertion(ClassExpression::Class(class), it) => {
                lists(&individuals.types, it, class)
            }
            Axiom::SameIndividual(pair) => closure(pair[0], equals).contains(&pair[1]),
            Axiom::SubObjectPropertyOf(sub, sup) => {
                properties.empty.contains(&sub.iri())
                    || lists(&properties.object_subsumers, &sub.iri(), sup)
            }
            Axiom::SubDataPropertyOf(sub, sup) => {
                properties.empty.contains(sub) || lists(&properties.data_subsumers, sub, sup)
            }
            other => unreachable!("{other:?} is no question"),
        };
        let questions = self.questions().into_iter();
        Ok(questions
            .filter(|it| follows(&it.1))
            .map(|it| it.0)
            .collect())
    }

    /// Whether one claim follows, by a test of its own.
    pub fn entails(&self, claim: &str) -> Result<bool, Stopped> {
        let axiom = match claim {
            INCONSISTENT => ontomill_explain::inconsistency(),
            _ => self.questions()[claim].clone(),
        };
        let budget = Budget::new(WORK);
        finish(ontomill_explain::entails(
            &self.terms,
            &self.axioms,
            &[axiom],
            &budget,
        ))
    }

    fn names(&self, usages: &[Usage]) -> Vec<TermId> {
        let mut names = BTreeSet::new();
        for axiom in &self.axioms {
            visit_terms(axiom, &mut |usage, term| {
                if usages.contains(&usage) && !self.store.terms.is_reserved(term) {
                    names.insert(term);
                }
            });
        }
        names.into_iter().collect()
    }

    fn name(&self, term: TermId) -> String {
        let terms = &self.store.terms;
        let prefix = if terms.is_reserved(term) { "owl" } else { "" };
        format!("{prefix}:{}", terms.local_name(term))
    }
}

pub fn holds(claims: &Claims, claim: &str) -> bool {
    claims.contains(claim) || claims.contains(INCONSISTENT)
}

fn lists<T: PartialEq>(map: &BTreeMap<TermId, Vec<T>>, key: &TermId, value: &T) -> bool {
    map.get(key).is_some_and(|all| all.contains(value))
}
