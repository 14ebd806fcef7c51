mod corpus;
mod documents;
mod typing;

use ontomill_formats::Content;
use ontomill_owl::Labels;
use ontomill_store::vocab::{PREFIXES, rdfs};
use ontomill_store::{Change, DocumentId, Step, Store, TermId};

fn store(turtle: &str) -> Store {
    let prefixes = PREFIXES.iter().chain([&("", "urn:x#")]);
    let head: String = prefixes
        .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n"))
        .collect();
    open("x.ttl", (head + turtle).as_bytes())
}

fn open(name: &str, bytes: &[u8]) -> Store {
    let mut store = Store::default();
    let Ok(Content::Rdf(parsed)) = ontomill_formats::read(name, bytes, "b", &mut store.terms)
    else {
        panic!("{name} does not parse");
    };
    let id = DocumentId(1);
    store.apply(&Change {
        label: String::new(),
        steps: vec![
            Step::AddDocument(id, parsed.document),
            Step::Assert(id, parsed.triples),
        ],
    });
    store
}

fn term(store: &Store, name: &str) -> TermId {
    store.terms.find_iri(&format!("urn:x#{name}")).unwrap()
}

#[test]
fn labels_follow_the_readers_languages() {
    let store = store(
        r#":a rdfs:label "Rad"@de, "wheel"@en ; skos:prefLabel "roue"@fr .
           :b rdfs:label "plain", "English"@en .
           :c :part_has_name "Named" .
           :d a owl:Class .
           :Country rdfs:label "Pais"@pt . :Topping2 rdfs:label "Cobertura2"@pt .
           :C_0042 rdfs:label "Roda"@pt ."#,
    );
    let label = |name, languages: &[&str]| {
        let languages: Vec<_> = languages.iter().map(|tag| tag.to_string()).collect();
        Labels::new(&store, &languages).label(term(&store, name))
    };
    assert_eq!(label("a", &["fr-CA", "de"]), "roue");
    assert_eq!(label("a", &["ja"]), "wheel");
    assert_eq!(label("b", &["ja"]), "plain");
    assert_eq!(label("c", &[]), "Named");
    assert_eq!(label("d", &[]), "d");
    assert_eq!(label("Country", &["en"]), "Country");
    assert_eq!(label("Country", &["pt-BR"]), "Pais");
    assert_eq!(label("C_0042", &["en"]), "Roda");
    assert_eq!(label("Topping2", &["en"]), "Topping2");
}

#[test]
fn a_blank_individual_is_known_by_its_class_and_a_value() {
    let store = store(r#":a rdfs:seeAlso [ a :Address ; :street "Mill Lane" ] ."#);
    let address = store
        .asserted()
        .object(term(&store, "a"), rdfs::SEE_ALSO)
        .unwrap();
    assert_eq!(
        Labels::new(&store, &[]).label(address),
        "Address (Mill Lane)"
    );
}

#[test]
fn axioms_read_as_manchester_syntax() {
    let store = store(
        r#":Wheel rdfs:label "road wheel" .
           :Car rdfs:subClassOf :Vehicle,
                  [ owl:onProperty :has ; owl:qualifiedCardinality 4 ; owl:onClass :Wheel ],
                  [ owl:onProperty :seats ; owl:allValuesFrom
                      [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxInclusive 9 ]) ] ] ;
                owl:equivalentClass [ owl:intersectionOf (:Vehicle [ owl:complementOf :Boat ]
                  [ owl:onProperty [ owl:inverseOf :drives ] ; owl:someValuesFrom [ owl:oneOf (:tom :ann) ] ]) ] .
           [] a owl:AllDisjointClasses ; owl:members (:Car :Boat) ."#,
    );
    assert_eq!(
        Labels::new(&store, &[]).axioms(term(&store, "Car")),
        [
            "EquivalentTo: Vehicle and (not Boat) and (inverse (drives) some {tom, ann})",
            "SubClassOf: has exactly 4 'road wheel'",
            "SubClassOf: seats only xsd:integer[<= 9]",
            "DisjointWith: Boat",
        ]
    );
}

#[test]
fn a_circular_expression_is_no_axiom() {
    let store = store(":A rdfs:subClassOf _:x . _:x owl:unionOf (_:x _:x _:x _:x _:x _:x) .");
    let axioms = Labels::new(&store, &[]).axioms(term(&store, "A"));
    assert!(axioms.is_empty(), "{axioms:?}");
}
