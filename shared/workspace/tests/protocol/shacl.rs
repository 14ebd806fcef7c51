//! SHACL Core.

mod refusals;
mod sentences;
pub mod suite;

use ontomill_protocol::*;
use ontomill_workspace::ReportFormat;

use crate::session::*;

pub fn shapes(text: &str) -> InputFile {
    let prefix = "@prefix sh: <http://www.w3.org/ns/shacl#> . ";
    turtle("shapes.ttl", &format!("{prefix}{text}"))
}

fn checked(shapes_text: &str, data: &str) -> Session {
    Session::with([shapes(shapes_text), turtle("data.ttl", data)])
}

fn verdicts(session: &mut Session) -> Vec<(String, Verdict, usize)> {
    let row = |it: CheckRow| {
        (
            format!("{}: {}", it.class.label, it.title),
            it.verdict,
            it.reached,
        )
    };
    session.checks().0.into_iter().map(row).collect()
}

#[test]
fn each_property_shape_is_a_check_of_its_own() {
    let mut session = checked(
        ":S sh:targetClass :Car ; sh:nodeKind sh:IRI ; sh:property
            [ sh:path :wheel ; sh:minCount 4 ; sh:maxCount 4 ; sh:class :Wheel ] ,
            [ sh:path :mass ; sh:minExclusive 0 ] .
         :T sh:targetClass :Boat ; sh:deactivated true ; sh:property [ sh:path :keel ; sh:minCount 1 ] .
         :Forgotten a sh:NodeShape ; sh:property [ sh:path :name ; sh:maxCount 0 ] .",
        ":a a :Car ; :mass 5 . :b a :Car . :c a :Boat .",
    );
    let expected = [
        ("Boat: at least 1 keel", Verdict::SwitchedOff, 1),
        ("Car: each must be an IRI", Verdict::Passed, 2),
        (
            "Car: exactly 4 wheel, which must be of type Wheel",
            Verdict::Violated,
            2,
        ),
        ("Car: mass must be greater than 0", Verdict::Passed, 2),
        ("Thing: no name", Verdict::MatchedNothing, 0),
    ];
    assert_eq!(
        verdicts(&mut session),
        expected.map(|it| (it.0.to_owned(), it.1, it.2))
    );
    assert_eq!(session.flagged(), ["a at wheel", "b at wheel"]);
    let roles = ["shapes.ttl", "data.ttl"].map(|name| session.document(name).role);
    assert_eq!(roles, [Role::Schema, Role::Data]);
    assert_eq!(session.individuals(IndividualQuery::default()).len(), 3);
    assert_eq!(session.shared().problems(), session.problems());
}

#[test]
fn shapes_see_what_is_inferred_but_a_closed_one_does_not_blame_it() {
    let mut session = checked(
        ":S sh:targetClass :Vehicle ; sh:closed true ; sh:ignoredProperties (rdf:type) ; sh:property
            [ sh:path :wheel ; sh:class :Wheel ] , [ sh:path :mass ; sh:minCount 1 ] .",
        ":wheel rdfs:domain :Car ; rdfs:range :Wheel ; rdfs:subPropertyOf :part .
         :Car rdfs:subClassOf :Vehicle . :a :wheel :w ; :colour 1 .",
    );
    let mut flagged = session.flagged();
    flagged.sort();
    assert_eq!(flagged, ["a at colour", "a at mass"]);
}

#[test]
fn neither_bundled_vocabularies_nor_trivial_inferences_are_taken_for_data() {
    let mut session = checked(
        "<urn:shapes> a owl:Ontology ; owl:imports sh: .
         :S sh:targetClass owl:Class, rdfs:Class ; sh:targetSubjectsOf rdfs:label ; sh:property
            [ sh:path rdfs:subClassOf ; sh:minCount 1 ] .
         :T sh:targetClass :A ; sh:property [ sh:path rdf:type ; sh:maxCount 1 ] .",
        ":A a owl:Class . :a a :A .",
    );
    assert_eq!(session.flagged(), ["A at subClassOf"]);
}

#[test]
fn a_second_name_is_no_second_value_and_a_functional_property_hides_none() {
    let mut session = checked(
        ":S sh:targetClass :Car ; sh:property
            [ sh:path :engine ; sh:maxCount 1 ] , [ sh:path :owner ; sh:maxCount 1 ; sh:hasValue :ann ] .",
        ":engine a owl:FunctionalProperty . :ann owl:sameAs :annie .
         :a a :Car ; :engine :e1, :e2 ; :owner :annie .",
    );
    assert_eq!(session.flagged(), ["a at engine"]);
}

#[test]
fn the_car_delivery_is_checked_by_its_inferred_classes() {
    let mut session = Session::car();
    let before = session.problems().len();
    session.edit(Edit::Load(vec![shapes(&format!(
        ":S sh:targetClass <{}> ; sh:property [ sh:path :tread ; sh:minCount 1 ] .",
        car("Wheel")
    ))]));
    let wheels = session.members(&car("Wheel")).len();
    assert_eq!(
        (wheels > 0, session.problems().len()),
        (true, before + wheels)
    );
}

#[test]
fn the_report_has_literal_foci_whole_paths_and_the_authors_terms() {
    let mut session = checked(
        ":S sh:targetNode 7 ; sh:path [ sh:inversePath (:p :q) ] ; sh:minCount 1 ; sh:severity :Grave ;
            sh:message 'Orphan'@en, 'Waise'@de .",
        "",
    );
    let report = session.workspace.report(ReportFormat::Shacl).text;
    for line in [
        "sh:focusNode \"7\"^^<http://www.w3.org/2001/XMLSchema#integer>",
        "sh:resultPath [ sh:inversePath ( <urn:test#p> <urn:test#q> ) ]",
        "sh:resultSeverity <urn:test#Grave>",
        "sh:resultMessage \"Orphan\"@en, \"Waise\"@de",
        "sh:sourceConstraintComponent sh:MinCountConstraintComponent",
    ] {
        assert!(report.contains(line), "{line} in {report}");
    }
}

#[test]
fn an_inverted_sequence_is_followed_from_its_end() {
    let shape = ":S sh:targetNode :c, :z ; sh:path [ sh:inversePath (:p :q) ] ; sh:minCount 1 .";
    let mut session = checked(shape, ":a :p :b . :b :q :c . :x :q :y . :y :p :z .");
    assert_eq!(session.flagged(), ["z"]);
}

const CHAIN: &str = ":S sh:targetClass :Link ;
    sh:property [ sh:path :next ; sh:node :S ] , [ sh:path :size ; sh:maxInclusive 9 ] .";

#[test]
fn recursion_follows_a_long_ring_and_finds_its_one_fault() {
    let length = 10_000;
    let link = |at: usize| format!(":n{at} a :Link ; :next :n{} .\n", (at + 1) % length);
    let ring: String = (0..length).map(link).collect();
    let mut session = checked(CHAIN, &ring);
    assert_eq!(
        (session.flagged().len(), session.status().unchecked),
        (0, 0)
    );
    session.edit(Edit::Load(vec![turtle("more.ttl", ":n5 :size 10 .")]));
    assert_eq!(
        (session.flagged().len(), session.status().unchecked),
        (length + 1, 0)
    );
}

#[test]
fn a_value_that_many_share_is_checked_and_explained_once() {
    let shape = ":S sh:targetClass :Part ; sh:property [ sh:path :maker ;
        sh:node [ sh:property [ sh:path [ sh:inversePath :maker ] ; sh:class :Part ] ] ] .";
    let part = |at: usize| format!(":p{at} a :Part ; :maker :acme .\n");
    let mut session = checked(shape, &(0..5000).map(part).collect::<String>());
    assert_eq!(
        (session.flagged().len(), session.status().unchecked),
        (0, 0)
    );
    session.edit(Edit::Load(vec![turtle("more.ttl", ":x :maker :acme .")]));
    assert_eq!(
        (session.flagged().len(), session.status().unchecked),
        (5000, 0)
    );
}

#[test]
fn negation_within_recursion_runs_on_a_tree_and_is_refused_on_a_paradox() {
    let odd = ":S sh:targetSubjectsOf :next ; sh:property [ sh:path :next ; sh:not :S ] .";
    let mut session = checked(odd, ":a :next :b . :b :next :c . :c :next :d .");
    assert_eq!(session.flagged(), ["a at next", "c at next"]);
    let unchecked = checked(odd, ":a :next :a .").checks().1;
    assert!(unchecked[0].failed && unchecked[0].message.contains("its own opposite"));
}
