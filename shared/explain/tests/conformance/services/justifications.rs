use std::collections::BTreeSet;

use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty};
use ontomill_dl::{Budget, Consistency, Reasoner, Usage, finish};
use ontomill_explain::{AxiomIndex, Justifications, Next, inconsistency, unsatisfiability};
use ontomill_store::TermId;

use super::{GALEN, Ontology, PIZZA, WINE, ample, subclass};
use crate::random::generator::generate;

impl Ontology {
    /// Up to `most` of them, each checked to be new, enough and minimal.
    fn justifications(
        &self,
        index: &AxiomIndex,
        conclusion: &Axiom,
        most: usize,
        budget: &Budget,
    ) -> Vec<Vec<usize>> {
        let mut search = Justifications::of(conclusion.clone());
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        while all.len() < most {
            match finish(search.next(&self.terms, index, budget)) {
                Next::Found(found) => {
                    self.assert_justifies(&found, conclusion);
                    assert!(seen.insert(BTreeSet::from_iter(found.clone())));
                    all.push(found);
                }
                Next::NoMore => break,
                Next::Stopped(_) => panic!("out of budget: {conclusion:?} in {}", self.source),
            }
        }
        all
    }

    /// By brute force, no set of axioms without one of them entails the conclusion.
    pub(super) fn all_justifications(&self, conclusion: &Axiom) -> Vec<Vec<usize>> {
        let all = self.justifications(&self.index(), conclusion, usize::MAX, &ample());
        let as_bits = |found: &Vec<usize>| found.iter().map(|it| 1 << it).sum::<u32>();
        let found = Vec::from_iter(all.iter().map(as_bits));
        let has_one = |set: u32| found.iter().any(|it| it & set == *it);
        let positions = 0..self.axioms.len();
        for set in (0..1 << positions.end).filter(|it| !has_one(*it)) {
            let is_in = |it: &usize| set >> it & 1 == 1;
            let is_largest = (positions.clone()).all(|it| is_in(&it) || has_one(set | 1 << it));
            assert!(
                !is_largest || !self.part_entails(positions.clone().filter(is_in), conclusion),
                "one within {set:b} is missed for {conclusion:?} in\n{}",
                self.source
            );
        }
        all
    }
}

fn assert_justified(text: &str, conclusion: &str, expected: &[&[usize]]) {
    // One by one, since reading them together would sort them.
    let mut ontology = Ontology::of("");
    ontology.axioms = text.lines().map(|it| ontology.axiom(it)).collect();
    let conclusion = ontology.axiom(conclusion);
    assert_eq!(ontology.all_justifications(&conclusion), expected, "{text}");
}

#[test]
fn the_shortest_line_of_thought_comes_first_and_is_read_from_its_start() {
    let text = "SubClassOf(:C :D)
        SubClassOf(:A :E)
        SubClassOf(:B :C)
        SubClassOf(:A :B)
        SubClassOf(:B :D)";
    assert_justified(text, "SubClassOf(:A :D)", &[&[3, 4], &[3, 2, 0]]);
    assert_justified(text, "SubClassOf(:D :A)", &[]);
    assert_justified(text, "SubClassOf(:D owl:Thing)", &[&[]]);
}

#[test]
fn an_unsatisfiable_class_a_type_and_an_inconsistency_are_justified() {
    let text = "DisjointClasses(:B :C)
        ObjectPropertyDomain(:r :C)
        SubClassOf(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :D)))
        ObjectPropertyAssertion(:r :a :b)
        ClassAssertion(:D :b)";
    let inconsistent = "SubClassOf(owl:Thing owl:Nothing)";
    assert_justified(text, "SubClassOf(:A owl:Nothing)", &[&[2, 1, 0]]);
    assert_justified(text, "ClassAssertion(:C :a)", &[&[3, 1]]);
    assert_justified(text, inconsistent, &[]);
    let text = format!("{text}\nClassAssertion(:B :a)");
    assert_justified(&text, inconsistent, &[&[3, 1, 5, 0]]);
}

#[test]
fn a_rule_needs_an_axiom_that_names_somebody() {
    let text =
        "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:A Variable(:x))))
        SubClassOf(:A owl:Nothing)
        ClassAssertion(:B :a)
        SubClassOf(:C ObjectHasValue(:r :b))
        ClassAssertion(:B _:x)";
    let inconsistent = "SubClassOf(owl:Thing owl:Nothing)";
    assert_justified(text, inconsistent, &[&[0, 1, 2], &[0, 1, 3]]);
}

#[test]
fn all_justifications_are_found_in_random_ontologies() {
    let (mut justified, mut with_several) = (0, 0);
    for seed in 0..130 {
        let mut ontology = Ontology::random(seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let classes = ontology.names(Usage::Class);
        let mut conclusions = vec![inconsistency()];
        for &class in &classes {
            let other = classes[random.usize(..classes.len())];
            conclusions.extend([unsatisfiability(class), subclass(class, other)]);
            let individual = random.choice(ontology.names(Usage::Individual));
            let class = ClassExpression::Class(class);
            conclusions.extend(individual.map(|it| Axiom::ClassAssertion(class, it)));
        }
        conclusions.extend(random.choice(&ontology.axioms).cloned());
        conclusions.extend(ontology.parse(&generate(seed + 1)[..2].join("\n")));
        for conclusion in &conclusions {
            let count = ontology.all_justifications(conclusion).len();
            justified += usize::from(count > 0);
            with_several += usize::from(count > 1);
        }
    }
    assert!(justified > 500 && with_several > 100);
}

/// 50,000 typed individuals that each link to one at random, and so 100,000 assertions.
fn with_data(text: &str) -> (Ontology, impl Fn(u32) -> TermId) {
    const SIZE: u32 = 50_000;
    let mut random = fastrand::Rng::with_seed(1);
    let mut ontology = Ontology::of(text);
    let link = ObjectProperty::Named(ontology.names(Usage::ObjectProperty)[0]);
    let class = ClassExpression::Class(ontology.class("A"));
    let individual = |number: u32| TermId::spare(100 + number);
    for number in 0..SIZE {
        let (one, next) = (individual(number), individual(random.u32(..SIZE)));
        ontology.axioms.extend([
            Axiom::ClassAssertion(class.clone(), one),
            Axiom::ObjectPropertyAssertion(link, one, next),
        ]);
    }
    (ontology, individual)
}

#[test]
fn a_mass_of_data_takes_little_work() {
    let (mut ontology, individual) = with_data(
        "SubClassOf(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :A)) :B)
         DisjointClasses(:B :C)",
    );
    let [b, c] = ["B", "C"].map(|it| ClassExpression::Class(ontology.class(it)));
    let typed = Axiom::ClassAssertion(b, individual(10_000));
    let culprit = Axiom::ClassAssertion(c, individual(24_000));
    ontology.axioms.push(culprit);
    let index = ontology.index();
    for (conclusion, length) in [(typed, 4), (inconsistency(), 6)] {
        let budget = Budget::new(Budget::SECOND);
        let found = ontology.justifications(&index, &conclusion, 1, &budget);
        assert_eq!(found[0].len(), length);
    }
}

#[test]
fn a_long_chain_takes_little_work() {
    let class = |number: u32| TermId::spare(100 + number);
    let ontology = Ontology {
        axioms: Vec::from_iter((0..500).map(|it| subclass(class(it), class(it + 1)))),
        ..Ontology::default()
    };
    let mut search = Justifications::of(subclass(class(0), class(500)));
    let budget = Budget::new(Budget::SECOND / 4);
    let found = finish(search.next(&ontology.terms, &ontology.index(), &budget));
    assert_eq!(found, Next::Found(Vec::from_iter(0..500)));
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_unsatisfiable_classes_of_pizza_are_justified() {
    let pizza = Ontology::from_corpus(PIZZA);
    let (index, classes) = (pizza.index(), pizza.classify().unsatisfiable);
    assert_eq!(pizza.spell(&classes), "CheeseyVegetableTopping IceCream");
    for class in classes {
        let found = pizza.justifications(&index, &unsatisfiability(class), 10, &ample());
        assert_eq!(found[0].len(), 3);
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn samples_of_the_corpus_are_justified() {
    for files in [PIZZA, WINE, GALEN] {
        let ontology = Ontology::from_corpus(files);
        let mut reasoner = Reasoner::new(&ontology.terms, &ontology.axioms, &ample());
        let hierarchy = finish(reasoner.classify());
        assert_eq!(hierarchy.consistency, Consistency::Consistent);
        let types = finish(reasoner.realize(&ontology.terms, &[], &|_| true)).types;
        let mut conclusions = Vec::new();
        for (sub, above) in hierarchy.subsumers {
            conclusions.extend(above.iter().map(|sup| subclass(sub, *sup)));
        }
        for (individual, classes) in types {
            let classes = classes.into_iter().map(ClassExpression::Class);
            conclusions.extend(classes.map(|it| Axiom::ClassAssertion(it, individual)));
        }
        let (index, mut random) = (ontology.index(), fastrand::Rng::with_seed(1));
        for _ in 0..40 {
            let conclusion = random.choice(&conclusions).unwrap();
            let budget = Budget::new(Budget::SECOND / 2);
            let found = ontology.justifications(&index, conclusion, 2, &budget);
            assert!(!found.is_empty(), "{conclusion:?} in {files:?}");
        }
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_contradiction_put_into_wine_is_justified() {
    let mut wine = Ontology::from_corpus(WINE);
    let red = ClassExpression::Class(wine.class("RedWine"));
    let white = wine.named(Usage::Individual, "CorbansDryWhiteRiesling");
    wine.axioms.push(Axiom::ClassAssertion(red, white));
    let budget = Budget::new(Budget::SECOND);
    let found = wine.justifications(&wine.index(), &inconsistency(), 3, &budget);
    assert_eq!(found.len(), 3);
    assert!(found.iter().all(|it| it.contains(&(wine.axioms.len() - 1))));
}
