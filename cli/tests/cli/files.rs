use ontomill_reference_data::{BUILT_INS, Kind};

use crate::Folder;

#[test]
fn the_verdict_is_the_same_in_every_syntax() {
    let folder = Folder::new();
    for extension in ["ttl", "rdf", "owl", "nt", "nq", "trig", "jsonld"] {
        let run = folder
            .run(&format!("convert delivery.ttl -o copy.{extension}"))
            .exits(0);
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", ""));
        let findings = folder
            .run(&format!("check library.ttl copy.{extension} --format json"))
            .findings();
        assert_eq!(
            findings.iter().map(|it| &it["label"]).collect::<Vec<_>>(),
            ["BackAxle"]
        );
    }
}

#[test]
fn convert_adds_inferences_on_request() {
    let folder = Folder::new();
    let inferred = "#BackAxle> <http://example.org/car-library#hasWheels> ";
    folder
        .run("convert library.ttl delivery.ttl -o all.nt")
        .exits(0);
    assert!(!folder.read("all.nt").contains(inferred));
    folder
        .run("convert library.ttl delivery.ttl -o all.nt --inferred")
        .exits(0);
    assert!(folder.read("all.nt").contains(inferred));
}

#[test]
fn convert_keeps_named_graphs_or_says_that_it_cannot() {
    let folder = Folder::new();
    let quad = "<urn:a> <urn:p> <urn:b> <urn:g> .\n";
    folder.write("a.nq", quad);
    folder.run("convert a.nq -o b.trig").exits(0);
    folder.run("convert b.trig -o c.nq").exits(0);
    assert_eq!(folder.read("c.nq"), quad);
    folder
        .run("convert a.nq -o d.ttl")
        .exits(0)
        .tells("named graphs");
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let folder = Folder::new();
    folder.write("a.nt", "<urn:a> <urn:1:2> <urn:b> .");
    folder.write("out.rdf", "old");
    folder
        .run("convert a.nt -o out.rdf")
        .exits(2)
        .tells("RDF/XML cannot hold");
    assert_eq!(folder.read("out.rdf"), "old");
    folder
        .run("convert a.nt -o out.docx")
        .exits(2)
        .tells(".ttl");
    folder
        .run("convert a.nt -o nowhere/out.ttl")
        .exits(2)
        .tells("cannot be written");
}

#[test]
fn unreadable_input_is_named_with_its_place() {
    let folder = Folder::new();
    folder.write("bad.ttl", "<urn:a> <urn:p> 1 .\n<urn:a> oops");
    let run = folder
        .run("check library.ttl bad.ttl")
        .exits(2)
        .tells("bad.ttl:2:9: error:");
    assert_eq!(run.stdout, "");
    folder
        .run("check absent.ttl")
        .exits(2)
        .tells("absent.ttl: error: There is no such file.");
    folder.run("check .").exits(2).tells("This is a folder.");
}

#[test]
fn a_generated_proxy_is_known_as_one() {
    let folder = Folder::new();
    folder.write_turtle(
        "schema.ttl",
        "<urn:schema> a owl:Ontology ; owl:imports <http://www.nist.gov/OntoSTEP/embryo> .
         :Tool a owl:Class ; rdfs:subClassOf <http://www.nist.gov/OntoSTEP/embryo#classifiable_concept> .
         :Invoice a owl:Class . :weight a owl:DatatypeProperty .",
    );
    assert_eq!(
        folder.run("proxy schema.ttl -o proxy.nt").exits(0).stdout,
        ""
    );
    let proxy = folder.read("proxy.nt");
    assert!(
        proxy.contains("#Tool>") && proxy.contains("#ProxyOntology>"),
        "{proxy}"
    );
    assert!(
        !proxy.contains("#Invoice>") && !proxy.contains("#weight>"),
        "{proxy}"
    );
}

#[test]
fn built_in_ontologies_have_their_iri_and_no_axioms_that_repair_data() {
    let folder = Folder::new();
    for built_in in BUILT_INS {
        folder.write("built-in.ttl", built_in.file.text);
        folder.run("convert built-in.ttl -o built-in.nt").exits(0);
        let triples = folder.read("built-in.nt");
        assert!(
            triples.starts_with(&format!("<{}> ", built_in.iri)),
            "{}",
            built_in.iri
        );
        // A product model is there for its axioms and rules, which have tests of their own.
        if built_in.kind == Kind::Model {
            continue;
        }
        let mut allowed = vec!["#type>", "#label>", "#comment>", "#definition>"];
        if built_in.kind == Kind::Schema {
            allowed.extend(["#imports>", "#subClassOf>", "#inverseOf>"]);
        }
        for predicate in triples.lines().filter_map(|line| line.split(' ').nth(1)) {
            assert!(
                allowed.iter().any(|end| predicate.ends_with(end)),
                "{predicate}"
            );
        }
    }
}
