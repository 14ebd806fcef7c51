use ontomill_protocol::*;
use ontomill_reference_data::{CAR_LIBRARY, CAR_STEP};

use crate::session::*;

pub fn changes(session: &mut Session, name: &str, old: InputFile) -> Vec<String> {
    let request = ReleaseRequest::Changes {
        versions: Versions {
            document: session.document(name).id,
            old: Version::File(old),
            new: Version::Current,
        },
        kind: None,
        text: String::new(),
        window: ALL,
    };
    let rows = ask!(session, Request::Release(request), Response::Release(ReleaseResponse::Changes(it)) => it.page.rows);
    let line = |it: EntityChange| {
        let (before, after) = (it.before.join(", "), it.after.join(", "));
        format!("{:?} {}: {before} > {after}", it.change, it.entity.label)
    };
    rows.into_iter().map(line).collect()
}

fn between(old: &str, new: &str) -> Vec<String> {
    let mut session = Session::with([turtle("new.ttl", new)]);
    changes(&mut session, "new.ttl", turtle("old.ttl", old))
}

#[test]
fn each_kind_of_change_is_told_in_labels() {
    let old = "<urn:test> a owl:Ontology ; owl:imports <http://www.nist.gov/OntoSTEP/manufacturedpart> ; owl:versionInfo '1' .
        :c1 rdfs:subClassOf mp:part ; rdfs:label 'Pump' .
        :c2 rdfs:subClassOf mp:part ; rdfs:label 'Valve' ; skos:definition 'Shuts.' .
        :c3 rdfs:subClassOf :c1 ; rdfs:label 'Tap' .
        :c4 rdfs:subClassOf :c1 ; rdfs:label 'Ram' .
        :c5 rdfs:subClassOf :c2 ; rdfs:label 'Cock' .
        :c6 rdfs:subClassOf mp:part ; rdfs:label 'Pipe' . :c7 rdfs:subClassOf :c6 .";
    let new = "<urn:test> a owl:Ontology ; owl:imports <http://www.nist.gov/OntoSTEP/manufacturedpart> ; owl:versionInfo '2' .
        :c1 rdfs:subClassOf mp:part ; rdfs:label 'Liquid pump' ; ontomill:formerLabel 'Pump' .
        :c2 rdfs:subClassOf mp:part ; rdfs:label 'Valve' ; skos:definition 'Opens.' .
        :c3 rdfs:subClassOf :c2 ; rdfs:label 'Tap' .
        :c5 rdfs:subClassOf :c2 ; rdfs:label 'Cock' ; owl:deprecated true ; <http://purl.org/dc/terms/isReplacedBy> :c3 .
        :p6 rdfs:subClassOf mp:part ; rdfs:label 'Pipe' . :c7 rdfs:subClassOf :p6 .
        :c8 rdfs:subClassOf mp:part ; rdfs:label 'Tank' .";
    assert_eq!(
        between(old, new),
        [
            "Added Tank:  > Part",
            "Removed Ram: Pump > ",
            "Moved Tap: Pump > Valve",
            "Renamed Liquid pump: Pump > Liquid pump",
            "Renamed Pipe: urn:test#c6 > urn:test#p6",
            "Deprecated Cock:  > Tap",
            "Changed Valve: definition: “Shuts.” > definition: “Opens.”",
        ]
    );
}

#[test]
fn only_the_meaning_of_blank_nodes_counts() {
    let text = |operands: &str, chain: &str, filler: &str, value: u8| {
        format!(
            ":A a owl:Class ; owl:equivalentClass [ owl:unionOf ({operands}) ] .
            :p a owl:ObjectProperty ; owl:propertyChainAxiom ({chain}) .
            [ owl:onProperty :p ; owl:someValuesFrom {filler} ] rdfs:subClassOf :A .
            _:x :next _:y . _:y :next _:x ; :value {value} ."
        )
    };
    let old = text(":B :C", ":q :r", ":B", 1) + ":B owl:disjointWith :C .";
    let reordered = ":C owl:disjointWith :B . ".to_owned() + &text(":C :B", ":q :r", ":B", 1);
    assert!(between(&old, &reordered).is_empty());

    let found = between(
        &text(":B :C", ":q :r", ":B", 1),
        &text(":B :C", ":r :q", ":C", 1),
    );
    assert_eq!(found.len(), 2);
    assert!(
        found[0].starts_with("Changed General axioms: p some B "),
        "{found:?}"
    );
    assert!(found[1].contains("(q, r) > ") && found[1].ends_with("(r, q)"));
    let in_a_circle = between(&text(":B", ":q", ":B", 1), &text(":B", ":q", ":B", 2));
    assert!(in_a_circle[0].contains("value: 2"));
}

#[test]
fn the_spelling_of_an_axiom_is_no_change_but_its_content_is() {
    for (old, new) in [
        (
            "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :X) .",
            "[] a owl:AllDifferent ; owl:members (:X :a :b) .",
        ),
        (
            "[] a owl:AllDisjointClasses ; owl:members (:A :X) .",
            ":X owl:disjointWith :A .",
        ),
        (
            ":A rdfs:subClassOf [ owl:onProperty :X ; owl:cardinality '1'^^xsd:int ] .",
            ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :X ; owl:cardinality 1 ] .",
        ),
        (
            ":A a owl:Class ; owl:unionOf (:B :X) .",
            ":A a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:unionOf (:X :B) ] .",
        ),
    ] {
        assert_eq!(between(old, new), [""; 0], "{old}");
        assert!(!between(old, &new.replace(":X", ":Y")).is_empty(), "{old}");
    }
    let at_most =
        |it| format!(":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality {it} ] .");
    assert_eq!(between(&at_most(1), &at_most(2)).len(), 1);
}

#[test]
fn a_declaration_counts_only_if_it_tells_something_new() {
    let used = ":A a owl:Class ; rdfs:subClassOf :B ; :note '1'^^:code . :a a :A .
        :p a owl:ObjectProperty .";
    let with = |more: &str| format!("{used} {more}");
    let declared = with(
        ":B a owl:Class . :note a owl:AnnotationProperty . :code a rdfs:Datatype .
        :a a owl:NamedIndividual . :A a rdfs:Class . :p a rdf:Property .",
    );
    assert_eq!(between(used, &declared), [""; 0]);
    assert_eq!(between(&declared, used), [""; 0]);
    for (new, change) in [
        (with(":C a owl:Class ."), "Added C"),
        (with(":B a owl:Class ; rdfs:comment 'Ours.' ."), "Added B"),
        (with(":A a owl:NamedIndividual ."), "Changed A"),
        (with(":a a owl:Class ."), "Changed a"),
        (
            used.replace("ObjectProperty", "DatatypeProperty"),
            "Changed p",
        ),
    ] {
        let found = between(used, &new);
        assert!(
            found.len() == 1 && found[0].starts_with(change),
            "{found:?}"
        );
    }
}

#[test]
fn the_bookkeeping_of_a_policy_is_no_change() {
    let modified = "<http://purl.org/dc/terms/modified>";
    let old =
        "<urn:test> a owl:Ontology ; ontomill:lastNumber 1 . :c1 a owl:Class ; rdfs:label 'Pump' .";
    let new = format!(
        "<urn:test> a owl:Ontology ; ontomill:lastNumber 2 . {modified} a owl:AnnotationProperty .
        :c1 a owl:Class ; rdfs:label 'Ram' ; {modified} '2026-03-31'^^xsd:date ."
    );
    assert_eq!(between(old, &new), ["Renamed Ram: Pump > Ram"]);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_real_ontology_equals_itself_in_the_syntaxes_of_owl() {
    let corpus = std::env::var("ONTOMILL_CORPUS").unwrap();
    let mut found = Vec::new();
    for path in [
        "ontologies/pizza/pizza.owl",
        "ontologies/koala/koala.owl",
        "ontologies/lubm/univ-bench.owl",
        "ontologies/skos/skos.ttl",
        "ontologies/ssn/sosa.ttl",
        "ontologies/wine/food.rdf",
        "rdl/plm-equipment.ttl",
    ] {
        let name = path.rsplit('/').next().unwrap();
        let bytes = std::fs::read(format!("{corpus}/{path}")).unwrap();
        let mut session = Session::with([file(name, bytes)]);
        for syntax in ["ofn", "omn"] {
            let old = file(&format!("old.{syntax}"), session.download(name, syntax));
            let rows = changes(&mut session, name, old).into_iter();
            found.extend(rows.map(|it| format!("{name} as {syntax}: {it}")));
        }
    }
    assert_eq!(found, [""; 0]);
}

#[test]
fn line_ends_are_no_change_and_an_edit_in_a_long_rule_stands_out() {
    let mut session = Session::car();
    let mut since = |text: String| changes(&mut session, CAR_LIBRARY.name, file("old.ttl", text));
    assert!(since(CAR_LIBRARY.text.replace('\n', " \r\n")).is_empty());
    let edited = since(CAR_LIBRARY.text.replace("> 10)", "> 9)")).concat();
    assert!(edited.contains("not sustainable") && edited.contains("> 9)"));
    assert!(!edited.contains("KiloGM"), "{edited}");
}

#[test]
fn the_impact_names_who_changes_class_and_which_findings_come_and_go() {
    let next = (CAR_LIBRARY.text)
        .replace("> 10)", "> 9)")
        .replace("minCount 2", "minCount 1")
        .replace("car:Body a", "car:Shell a")
        .replace("\"Body\"", "\"Outer shell\"")
        .replace("car:Engine a", "car:Motor a");
    let mut session = Session::with([CAR_LIBRARY, CAR_STEP].map(|it| file(it.name, it.text)));
    let before = session.status();
    let request = ReleaseRequest::Impact {
        versions: Versions {
            document: session.document(CAR_LIBRARY.name).id,
            old: Version::Current,
            new: Version::File(file("next.ttl", next)),
        },
        individuals: ALL,
        findings: ALL,
    };
    let impact = ask!(session, Request::Release(request), Response::Release(ReleaseResponse::Impact(it)) => it);
    let individuals = impact.individuals.rows.iter();
    let individuals = individuals.map(|it| {
        let (lost, gained) = (labels(&it.lost).concat(), labels(&it.gained).concat());
        format!("{} -{lost} +{gained}", it.individual.label)
    });
    assert_eq!(
        Vec::from_iter(individuals),
        [
            "BackLeftWheel - +NonSustainablePart",
            "BackRightWheel - +NonSustainablePart",
            "BodyPart -Body +",
            "FrontLeftWheel - +NonSustainablePart",
            "FrontRightWheel - +NonSustainablePart",
        ]
    );
    let findings = impact.findings.rows.iter();
    let findings = findings.map(|it| (it.comes, it.problem.code.as_str()));
    assert_eq!(
        Vec::from_iter(findings),
        [(true, "unknown-class"), (false, "min-count")]
    );
    assert_eq!((impact.coming.errors, impact.going), (1, 1));
    assert_eq!(session.status(), before);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_real_library_equals_itself_in_another_syntax() {
    let corpus = std::env::var("ONTOMILL_CORPUS").unwrap();
    for name in ["iof-core.rdf", "ido-core.ttl"] {
        let bytes = std::fs::read(format!("{corpus}/rdl/{name}")).unwrap();
        let mut session = Session::with([file(name, bytes)]);
        let mut lines: Vec<_> = session
            .download(name, "nt")
            .lines()
            .map(|it| format!("{it}\n"))
            .collect();
        fastrand::Rng::with_seed(5).shuffle(&mut lines);
        assert!(changes(&mut session, name, file("old.nt", lines.concat())).is_empty());
        let filler = lines.iter().position(|it| it.contains("#onProperty>"));
        lines.remove(filler.unwrap());
        assert!(!changes(&mut session, name, file("old.nt", lines.concat())).is_empty());
    }
}
