use ontomill_axioms::Axiom::{self, SubDataPropertyOf, SubObjectPropertyOf};
use ontomill_axioms::Bound;
use ontomill_axioms::ClassExpression::{Class, DataCardinality, ObjectCardinality};
use ontomill_axioms::ObjectProperty::{Inverse, Named};
use ontomill_dl::{Budget, Usage, finish};
use ontomill_explain::{PropertyHierarchy, inconsistency, property_hierarchy};
use ontomill_store::vocab::owl;

use super::{Ontology, ample};

fn hierarchy(ontology: &Ontology, budget: &Budget) -> PropertyHierarchy {
    let found = finish(property_hierarchy(
        &ontology.terms,
        &ontology.axioms,
        budget,
    ));
    assert!(found.is_complete, "{}", ontology.source);
    found
}

/// All that a hierarchy could say, each with whether it does.
pub(super) fn claims(ontology: &Ontology, found: &PropertyHierarchy) -> Vec<(Axiom, bool)> {
    let mut claims = Vec::new();
    let empty = |class| Axiom::SubClassOf(class, Class(owl::NOTHING));
    let links = ontology.names(Usage::ObjectProperty);
    for &sub in &links {
        let is_empty = found.empty.contains(&sub);
        claims.push((
            empty(ObjectCardinality(Bound::Min, 1, Named(sub), None)),
            is_empty,
        ));
        let all = links.iter().flat_map(|it| [Named(*it), Inverse(*it)]);
        for sup in all.filter(|it| *it != Named(sub)) {
            let is_said = is_empty || found.object_subsumers[&sub].contains(&sup);
            claims.push((SubObjectPropertyOf(Named(sub), sup), is_said));
        }
    }
    let data = ontology.names(Usage::DataProperty);
    for &sub in &data {
        let is_empty = found.empty.contains(&sub);
        claims.push((empty(DataCardinality(Bound::Min, 1, sub, None)), is_empty));
        for &sup in data.iter().filter(|it| **it != sub) {
            let is_said = is_empty || found.data_subsumers[&sub].contains(&sup);
            claims.push((SubDataPropertyOf(sub, sup), is_said));
        }
    }
    claims
}

fn assert_equals_entailment(ontology: &Ontology) {
    for (claim, is_said) in claims(ontology, &hierarchy(ontology, &ample())) {
        assert_eq!(
            is_said,
            ontology.entails(&claim),
            "{claim:?} in\n{}",
            ontology.source
        );
    }
}

/// Each gives an inclusion, which stands last, that no stated ones add up to.
pub(super) const UNSTATED: &[&str] = &[
    "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)
     ReflexiveObjectProperty(:s)
     SubObjectPropertyOf(:r :t)",
    "SubObjectPropertyOf(:r :t)
     SubObjectPropertyOf(:s :t)
     FunctionalObjectProperty(:t)
     ObjectPropertyDomain(:r ObjectSomeValuesFrom(:s owl:Thing))
     SubObjectPropertyOf(:r :s)",
    "ObjectPropertyDomain(:r ObjectHasValue(:s :a))
     ObjectPropertyRange(:r ObjectOneOf(:a))
     SubObjectPropertyOf(:r :s)",
    "ReflexiveObjectProperty(:r)
     FunctionalObjectProperty(:r)
     ReflexiveObjectProperty(:s)
     SubObjectPropertyOf(:r ObjectInverseOf(:s))",
    "DataPropertyRange(:p DataOneOf(\"one\"))
     DataPropertyDomain(:p DataHasValue(:q \"one\"))
     SubDataPropertyOf(:p :q)",
];

#[test]
fn inclusions_that_are_not_stated_are_found() {
    for case in UNSTATED {
        let (premises, conclusion) = case.rsplit_once('\n').unwrap();
        let mut ontology = Ontology::of(premises);
        let inclusion = ontology.axiom(conclusion);
        assert!(ontology.entails(&inclusion), "{case}");
        assert_equals_entailment(&ontology);
    }
}

#[test]
fn a_property_that_comes_with_another_need_not_be_under_it() {
    assert_equals_entailment(&Ontology::of(
        "DataPropertyDomain(:p DataSomeValuesFrom(:q xsd:integer))
         ObjectPropertyDomain(:r ObjectSomeValuesFrom(:s owl:Thing))",
    ));
}

#[test]
fn hierarchies_equal_entailment_in_random_ontologies() {
    let all = (0..260).map(Ontology::random);
    for ontology in all.filter(|it| !it.entails(&inconsistency())) {
        assert_equals_entailment(&ontology);
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_relation_ontology_takes_little_work() {
    let ontology = Ontology::from_corpus(&["ro/ro.owl"]);
    let found = hierarchy(&ontology, &Budget::new(Budget::SECOND / 4));
    let (said, unsaid): (Vec<_>, Vec<_>) =
        claims(&ontology, &found).into_iter().partition(|it| it.1);
    assert!(said.len() > 1000);
    let mut random = fastrand::Rng::with_seed(1);
    for claims in [said, unsaid] {
        for _ in 0..5 {
            let (claim, is_said) = random.choice(&claims).unwrap();
            assert_eq!(ontology.entails(claim), *is_said, "{claim:?}");
        }
    }
}
