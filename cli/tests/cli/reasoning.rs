use crate::Folder;

const VEHICLES: &str =
    ":Car rdfs:subClassOf [ owl:unionOf (:Petrol :Diesel) ] ; owl:disjointWith :Boat .
    :Petrol rdfs:subClassOf :Fuelled . :Diesel rdfs:subClassOf :Fuelled . :v1 a :Car . ";

fn classify(ontology: &str, options: &str) -> String {
    let folder = Folder::new();
    folder.write_turtle("o.ttl", ontology);
    let lines = folder
        .run(&format!("classify o.ttl{options}"))
        .exits(0)
        .stdout;
    lines
        .replace("http://example.org/test#", "")
        .replace('\t', " ")
}

#[test]
fn full_inference_reasons_by_cases() {
    let ontology = format!("{VEHICLES} :Boat rdfs:subClassOf :Car .");
    assert_eq!(
        classify(&ontology, ""),
        "consistent true\nsub Car Fuelled\nsub Diesel Fuelled\nsub Petrol Fuelled\n\
         type v1 Car\ntype v1 Fuelled\nunsat Boat\n"
    );
    assert!(!classify(&ontology, " --inference rules").contains("v1 Fuelled"));
}

#[test]
fn properties_are_listed_on_request() {
    let ontology =
        ":near a owl:ObjectProperty, owl:ReflexiveProperty . :holds a owl:ObjectProperty .
        :reaches a owl:ObjectProperty ; owl:propertyChainAxiom (:holds :near) .";
    assert_eq!(classify(ontology, ""), "consistent true\n");
    assert_eq!(
        classify(ontology, " --properties"),
        "consistent true\nsubproperty holds reaches\n"
    );
}

#[test]
fn classes_and_headers_are_no_individuals() {
    let ontology = ":Class owl:equivalentClass rdfs:Class . :Car a rdfs:Class . :odd a :Class .
        :cites rdfs:domain :Work ; rdfs:range :Work . <urn:o> a owl:Ontology ; :cites :paper, :book .
        :review :cites :book .";
    assert_eq!(
        classify(ontology, ""),
        "consistent true\ntype book Work\ntype odd Class\ntype review Work\n"
    );
}

#[test]
fn check_reports_empty_classes_and_contradictions_by_cases() {
    let folder = Folder::new();
    let faults = ":Boat rdfs:subClassOf :Car . :Clean owl:disjointWith :Diesel .
        :Quiet owl:disjointWith :Petrol . :v2 a :Car, :Clean, :Quiet .";
    folder.write_turtle("o.ttl", &format!("{VEHICLES}{faults}"));
    let findings = folder.run("check o.ttl --format json").exits(1).findings();
    let mut codes = Vec::from_iter(findings.iter().map(|it| it["code"].as_str().unwrap()));
    codes.sort_unstable();
    assert_eq!(codes, ["inconsistent", "unsatisfiable"]);
    assert!(
        folder
            .run("classify o.ttl")
            .stdout
            .starts_with("consistent\tfalse\n")
    );
}

#[test]
fn an_ignored_axiom_is_told_with_its_line() {
    let folder = Folder::new();
    folder.write_turtle(
        "o.ttl",
        &format!("{VEHICLES}\n:Nut rdfs:subClassOf [ owl:onProperty :partOf ] ."),
    );
    let run = folder.run("classify o.ttl").exits(0);
    run.tells("o.ttl:3: warning: not checked: An axiom on Nut");
}
