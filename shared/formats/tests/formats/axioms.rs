//! Reading axioms from triples.

use std::collections::BTreeSet;

use ontomill_axioms::{Axiom, EntityKind, Reader, Reading, Stated};
use ontomill_formats::Syntax;
use ontomill_store::{Change, DocumentId, Step, Store};

use crate::damage::on_small_stack;
use crate::owl_syntaxes::{EVERY_AXIOM, axiom_lines, text, turtle};
use crate::{Opened, open};

pub(crate) const DOCUMENT: DocumentId = DocumentId(1);

pub(crate) fn store_of(opened: &Opened) -> Store {
    let mut store = Store::default();
    store.terms.clone_from(&opened.terms);
    let steps = vec![
        Step::AddDocument(DOCUMENT, opened.parsed.document.clone()),
        Step::Assert(DOCUMENT, opened.parsed.triples.clone()),
    ];
    store.apply(&Change {
        label: String::new(),
        steps,
    });
    store
}

#[test]
fn older_and_looser_forms_are_understood() {
    let cases = [
        (":d a owl:DataProperty .", "Declaration(DataProperty(:d))"),
        (
            ":A owl:unionOf (:B :C) .",
            "EquivalentClasses(:A ObjectUnionOf(:B :C))",
        ),
        (":A owl:intersectionOf (:B) .", "EquivalentClasses(:A :B)"),
        (
            ":A owl:oneOf [ rdf:first :a ; rdf:rest rdf:Nil ] .",
            "EquivalentClasses(:A ObjectOneOf(:a))",
        ),
        (
            ":A a owl:Restriction ; owl:onProperty :p ; owl:hasValue 1 .",
            "EquivalentClasses(:A DataHasValue(:p \"1\"^^xsd:integer))",
        ),
        (
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ; owl:maxCardinality ' 2' ] .",
            "SubClassOf(:A ObjectIntersectionOf(ObjectMaxCardinality(2 :p) ObjectMinCardinality(1 :p)))",
        ),
        (
            ":d rdfs:range [ a owl:DataRange ; owl:oneOf [ a rdf:List ; rdf:first 'x' ; rdf:rest () ] ] .",
            "DataPropertyRange(:d DataOneOf(\"x\"))",
        ),
        (
            "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .",
            "DifferentIndividuals(:a :b :c)",
        ),
        (
            ":A a owl:Class, rdfs:Class, owl:DeprecatedClass .",
            "Declaration(Class(:A))\nAnnotationAssertion(owl:deprecated :A \"true\"^^xsd:boolean)",
        ),
        (
            ":d rdfs:subPropertyOf :e . :e rdfs:range xsd:int . :a :d 'x' .",
            "SubDataPropertyOf(:d :e)\nDataPropertyRange(:e xsd:int)\nDataPropertyAssertion(:d :a \"x\")",
        ),
        (
            ":p a owl:TransitiveProperty . :a :p :b, 'x' ; :n :b .",
            "TransitiveObjectProperty(:p)\nObjectPropertyAssertion(:p :a :b)\nAnnotationAssertion(:p :a \"x\")\nAnnotationAssertion(:n :a :b)",
        ),
        (
            ":n rdfs:subPropertyOf rdfs:label .",
            "SubAnnotationPropertyOf(:n rdfs:label)",
        ),
        (
            ":A rdfs:subClassOf [ owl:complementOf :B ] . [] a owl:Axiom ; :n :m ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget [ owl:complementOf :B ] .",
            "SubClassOf(Annotation(:n :m) :A ObjectComplementOf(:B))",
        ),
        (
            "<urn:o> a owl:Ontology ; owl:imports <urn:a> . <urn:a> a owl:Ontology .",
            "Import(<urn:a>)",
        ),
        (
            "[] a owl:Ontology ; owl:imports <urn:a> ; :n :m .",
            "Import(<urn:a>)\nAnnotation(:n :m)",
        ),
    ];
    for (triples, expected) in cases {
        let opened = turtle(triples);
        assert_eq!(opened.write(Syntax::Functional).unwrap().notes, [""; 0]);
        assert_eq!(
            axiom_lines(&text(&opened, Syntax::Functional)),
            axiom_lines(expected)
        );
    }
}

#[test]
fn circular_and_explosive_expressions_are_leftovers() {
    on_small_stack(|| {
        let doubling = (0..60).map(|it| format!("_:n{it} owl:unionOf (_:n{0} _:n{0}) .", it + 1));
        let chain = (0..5000).map(|it| format!("_:n{it} owl:complementOf _:n{} .", it + 1));
        for triples in [
            "_:n0 owl:complementOf _:n0 .".to_owned(),
            "_:n0 owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .".to_owned(),
            doubling.collect::<String>() + "_:n60 owl:complementOf :B .",
            chain.collect::<String>() + "_:n5000 owl:complementOf :B .",
        ] {
            let opened = turtle(&format!(":A rdfs:subClassOf _:n0 . {triples}"));
            let reading = Reading::of(&store_of(&opened), DOCUMENT);
            assert_eq!(reading.axioms, []);
            assert_eq!(reading.leftovers.len(), opened.parsed.triples.len());
        }
    });
}

#[test]
fn kinds_come_from_declarations_or_else_from_use() {
    use EntityKind::{Class, NamedIndividual};
    let store = store_of(&turtle(
        ":A a owl:Class, owl:NamedIndividual . :B rdfs:subClassOf [ owl:onProperty :d ; owl:someValuesFrom :T ] . :T a rdfs:Datatype . :a a :B ; :n 1 ; :p :z . :q owl:inverseOf :p .",
    ));
    let reader = Reader::new(store.asserted());
    let kinds = |name: &str| reader.kinds(store.terms.find_iri(&format!("urn:x:{name}")).unwrap());
    assert_eq!(kinds("A"), [Class, NamedIndividual]);
    assert_eq!(
        ["B", "T", "p", "d", "n", "a"].map(kinds),
        EntityKind::ALL.map(|kind| vec![kind])
    );
    assert_eq!(kinds("z"), []);
}

/// Checks the ways to find single axioms against the reading of the whole document.
pub(crate) fn check_lookups(store: &Store) {
    let (reading, reader) = (Reading::of(store, DOCUMENT), Reader::new(store.asserted()));
    let entities = store
        .terms
        .ids_from(0)
        .filter(|it| !store.terms.is_literal(*it));
    let in_frames = entities.flat_map(|it| reader.about(it));
    let mains: BTreeSet<_> = in_frames
        .chain(reader.general_axioms())
        .chain(reader.rules())
        .map(|it| it.main)
        .collect();
    for stated in &reading.axioms {
        assert!(mains.contains(&stated.main), "{stated:?}");
        for triple in [
            stated.triples[stated.triples.len() / 2],
            stated.triples[stated.triples.len() - 1],
        ] {
            assert!(
                reader.containing(triple).contains(stated),
                "{triple:?} {stated:?}"
            );
        }
    }
}

#[test]
fn an_entity_has_the_axioms_in_which_it_leads_or_is_an_equal() {
    let store = store_of(&open(EVERY_AXIOM));
    check_lookups(&store);
    let reader = Reader::new(store.asserted());
    let about = |iri| reader.about(store.terms.find_iri(iri).unwrap());
    // Its declaration, its definition and two disjointnesses, but not the union that it is part of.
    assert_eq!(about("urn:x:C").len(), 4);
    assert!(
        matches!(&about("urn:x:g")[..], [only] if matches!(only.annotated.axiom, Axiom::DifferentIndividuals(_)))
    );
    assert_eq!(
        (reader.general_axioms().len(), reader.rules().len()),
        (1, 2)
    );
    let header = reader.ontology_annotations(store.terms.find_iri("urn:x").unwrap());
    assert!(matches!(&header[..], [only] if only.annotated.annotations.len() == 1));
    assert_eq!(reader.containing(header[0].main), []);
}

#[test]
fn removing_an_axiom_takes_all_of_it_and_nothing_else() {
    let shared = turtle(
        ":A rdfs:subClassOf _:x . :B owl:equivalentClass [ owl:complementOf _:x ] . _:x owl:unionOf (:C :D) ; rdfs:subClassOf :E . :N owl:onProperty :p ; owl:allValuesFrom _:x .",
    );
    for opened in [open(EVERY_AXIOM), shared] {
        let original = store_of(&opened);
        let all = Reading::of(&original, DOCUMENT).axioms;
        // Without a declaration, other axioms may read differently.
        let is_declaration = |it: &&Stated| matches!(it.annotated.axiom, Axiom::Declaration(_));
        for stated in all.iter().filter(|it| !is_declaration(it)) {
            let mut store = original.clone();
            let steps = vec![Step::Retract(
                DOCUMENT,
                Reader::new(original.asserted()).removable(stated),
            )];
            store.apply(&Change {
                label: String::new(),
                steps,
            });
            let after = Reading::of(&store, DOCUMENT);
            assert_eq!(after.leftovers, [], "{stated:?}");
            assert!(
                after
                    .axioms
                    .iter()
                    .eq(all.iter().filter(|it| *it != stated)),
                "{stated:?}"
            );
        }
    }
}
