use ontomill_dl::finish;
use ontomill_explain::entails;

use super::{Ontology, ample};

/// Each conclusion, which stands last, needs all the axioms before it.
const CASES: &[&str] = &[
    "SubClassOf(:A :B)
     SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:r :B))",
    "SubClassOf(:A :B)
     SubClassOf(:B :A)
     EquivalentClasses(:A :B)",
    "DisjointClasses(:A :B)
     DisjointClasses(:A :C)
     DisjointClasses(:B :C)
     DisjointClasses(:A :B :C)",
    "EquivalentClasses(:A ObjectUnionOf(:B :C))
     DisjointClasses(:B :C)
     DisjointUnion(:A :B :C)",
    "HasKey(:B (:r) (:q))
     SubClassOf(:A :B)
     SubDataPropertyOf(:p :q)
     HasKey(:A (:r) (:p))",
    "InverseFunctionalObjectProperty(:r)
     HasKey(:A (:r) ())",
    "SubObjectPropertyOf(:r :s)
     TransitiveObjectProperty(:s)
     SubObjectPropertyOf(ObjectPropertyChain(:r :s :r) :s)",
    "InverseObjectProperties(:r :s)
     SymmetricObjectProperty(:r)
     EquivalentObjectProperties(:r :s)",
    "SubObjectPropertyOf(:r ObjectInverseOf(:s))
     SubObjectPropertyOf(:s ObjectInverseOf(:r))
     InverseObjectProperties(:r :s)",
    "ObjectPropertyDomain(:r :A)
     ObjectPropertyDomain(:s ObjectComplementOf(:A))
     DisjointObjectProperties(:r :s)",
    "InverseObjectProperties(:r :s)
     ObjectPropertyRange(:s :A)
     ObjectPropertyDomain(:r :A)",
    "SubClassOf(owl:Thing ObjectAllValuesFrom(:r :A))
     ObjectPropertyRange(:r :A)",
    "ObjectPropertyRange(:r ObjectOneOf(:a))
     FunctionalObjectProperty(:r)",
    "FunctionalObjectProperty(:s)
     InverseObjectProperties(:r :s)
     InverseFunctionalObjectProperty(:r)",
    "ObjectPropertyDomain(:r :A)
     ObjectPropertyRange(:r ObjectComplementOf(:A))
     TransitiveObjectProperty(:r)",
    "InverseObjectProperties(:r :r)
     SymmetricObjectProperty(:r)",
    "SubObjectPropertyOf(:r :s)
     AsymmetricObjectProperty(:s)
     AsymmetricObjectProperty(:r)",
    "SubClassOf(owl:Thing ObjectHasSelf(:r))
     ReflexiveObjectProperty(:r)",
    "AsymmetricObjectProperty(:r)
     IrreflexiveObjectProperty(:r)",
    "SubDataPropertyOf(:p :q)
     SubDataPropertyOf(:q :p)
     EquivalentDataProperties(:p :q)",
    "DataPropertyRange(:p xsd:integer)
     DataPropertyRange(:q xsd:string)
     DisjointDataProperties(:p :q)",
    "SubDataPropertyOf(:p :q)
     DataPropertyDomain(:q :A)
     DataPropertyDomain(:p :A)",
    "DataPropertyRange(:p xsd:byte)
     DataPropertyRange(:p xsd:integer)",
    "DataPropertyRange(:p DataOneOf(\"one\"))
     FunctionalDataProperty(:p)",
    "ClassAssertion(ObjectOneOf(:b) :a)
     SameIndividual(:a :b)",
    "ClassAssertion(:A :a)
     ClassAssertion(ObjectComplementOf(:A) :b)
     DifferentIndividuals(:a :b)",
    "ObjectPropertyAssertion(:r :a :b)
     ClassAssertion(:A :b)
     ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)",
    "ClassAssertion(ObjectHasValue(:r :b) :a)
     ObjectPropertyAssertion(:r :a :b)",
    "AsymmetricObjectProperty(:r)
     ObjectPropertyAssertion(:r :b :a)
     NegativeObjectPropertyAssertion(:r :a :b)",
    "DataPropertyAssertion(:p :a \"01\"^^xsd:byte)
     DataPropertyAssertion(:p :a \"1\"^^xsd:integer)",
    "DataPropertyRange(:p xsd:integer)
     NegativeDataPropertyAssertion(:p :a \"one\")",
    "ObjectPropertyRange(:r :A)
     DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) Variable(:y))) Head(ClassAtom(:A Variable(:y))))",
];

#[test]
fn each_kind_of_axiom_follows_from_its_reasons_and_not_from_fewer() {
    for case in CASES {
        let (premises, conclusion) = case.rsplit_once('\n').unwrap();
        let mut ontology = Ontology::of(premises);
        let conclusion = ontology.axiom(conclusion);
        let all = Vec::from_iter(0..ontology.axioms.len());
        ontology.assert_justifies(&all, &conclusion);
        assert_eq!(ontology.all_justifications(&conclusion).len(), 1, "{case}");
    }
}

#[test]
fn anonymous_individuals_stand_for_something() {
    let mut ontology = Ontology::of(
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :B)) :a)
         ClassAssertion(:C :b)
         SubClassOf(:A ObjectSomeValuesFrom(:s :C))",
    );
    let link = "ObjectPropertyAssertion(:r :a _:x)";
    for (more, follows) in [
        ("ClassAssertion(:B _:x)", true),
        ("ClassAssertion(:C _:x)", false),
        ("ClassAssertion(:C _:y)", true),
        (
            "ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:C _:y)",
            true,
        ),
        ("ObjectPropertyAssertion(:s _:y _:x)", false),
        ("ObjectPropertyAssertion(:s _:x :b)", false),
        ("ObjectPropertyAssertion(:s _:x _:x)", false),
    ] {
        let conclusions = ontology.parse(&format!("{link}\n{more}"));
        let Ontology { terms, axioms, .. } = &ontology;
        let answer = finish(entails(terms, axioms, &conclusions, &ample()));
        assert_eq!(answer, Ok(follows), "{more}");
    }
}
