//! The DL query.

use ontomill_protocol::*;

use super::{reason, search, vehicles};
use crate::session::*;

const FLEET: &str = ":v a :Vehicle, [ owl:complementOf :Boat ] . :c a :Coupe . :b a :Boat .";

fn asking(expression: &str) -> ClassQuery {
    ClassQuery {
        expression: expression.into(),
        windows: [ALL; 4],
        ..ClassQuery::default()
    }
}

fn answers(session: &mut Session, query: ClassQuery) -> ClassAnswers {
    match search(session, ReasoningRequest::Query(query)) {
        Ok(ReasoningResponse::Answers(answers)) => answers,
        other => panic!("unexpected answer: {other:?}"),
    }
}

fn lists(session: &mut Session, query: ClassQuery) -> [String; 4] {
    let answers = answers(session, query);
    assert_eq!(answers.outcome, QueryOutcome::Complete);
    answers.related.map(|page| labels(&page.rows).join(" "))
}

#[test]
fn an_expression_is_placed_among_the_classes_and_has_instances() {
    let mut session = vehicles(FLEET);
    assert_eq!(
        lists(&mut session, asking("Vehicle and not Boat")),
        ["Car", "Vehicle", "Coupe", "c v"]
    );
    let wheeled = asking("'has part' some Wheel");
    assert_eq!(
        lists(&mut session, wheeled.clone()),
        ["", "", "Car Coupe", "c v"]
    );
    let mut narrowed = ClassQuery {
        only_direct: true,
        ..wheeled
    };
    narrowed.windows[3] = Window {
        offset: 1,
        limit: 1,
    };
    assert_eq!(lists(&mut session, narrowed), ["", "", "Car", "v"]);
}

#[test]
fn a_part_that_the_reasoner_cannot_use_is_refused() {
    let mut session =
        vehicles(":mass a owl:DatatypeProperty . :hasPart a owl:TransitiveProperty .");
    for (expression, words) in [
        ("Car and mass value \"x\"^^xsd:boolean", "does not fit"),
        ("mass some xsd:integer[length 3]", "A facet"),
        ("'has part' max 2", "transitive"),
    ] {
        let refusal =
            search(&mut session, ReasoningRequest::Query(asking(expression))).unwrap_err();
        assert!(refusal.message.contains(words), "{refusal:?}");
    }
}

#[test]
fn an_answer_is_explained() {
    let mut session = vehicles(FLEET);
    for (relation, name, axioms) in [
        (
            ClassRelation::Equivalent,
            "Car",
            "Car DisjointWith Boat; Vehicle EquivalentTo Car or Boat",
        ),
        (ClassRelation::Superclass, "Vehicle", ""),
        (
            ClassRelation::Instance,
            "v",
            "v Type Vehicle; v Type not Boat",
        ),
    ] {
        let claim = Claim::Answer {
            expression: "Vehicle and not Boat".into(),
            relation,
            id: own(name),
        };
        assert_eq!(reason(&mut session, &claim).join("; "), axioms);
    }
}

#[test]
fn a_contradiction_or_a_misspelling_is_said_to_be_one() {
    let mut session = vehicles(FLEET);
    let expression = "Car and Boat".to_owned();
    assert_eq!(
        answers(&mut session, asking(&expression)).outcome,
        QueryOutcome::Unsatisfiable
    );
    assert_eq!(
        reason(&mut session, &Claim::Unsatisfiable { expression }),
        ["Car DisjointWith Boat"]
    );
    let refusal = search(&mut session, ReasoningRequest::Query(asking("Car and Bot"))).unwrap_err();
    assert_eq!(refusal.column, Some(9));

    let mut session = vehicles("owl:Thing rdfs:subClassOf :Car, :Boat .");
    assert_eq!(
        session.status().reasoning.state,
        ReasoningState::Inconsistent
    );
    assert_eq!(
        answers(&mut session, asking("Wheel")).outcome,
        QueryOutcome::Inconsistent
    );
    assert_eq!(
        reason(&mut session, &Claim::Inconsistency { focus: None }).len(),
        3
    );
}

#[test]
fn a_query_becomes_a_defined_class_in_one_change_under_the_policy() {
    let mut session = Session::car();
    let document = session
        .document(ontomill_reference_data::CAR_LIBRARY.name)
        .id;
    let minting = Minting::Numbered {
        prefix: "RDL_".into(),
        digits: 3,
    };
    let policy = Policy {
        minting,
        ..Policy::default()
    };
    session.edit(Edit::Steward(StewardEdit::SetPolicy { document, policy }));
    let defining = |expression: &str| {
        Edit::Frames(FramesEdit::NewDefinedClass {
            document,
            label: "Wheeled part".into(),
            expression: expression.into(),
        })
    };
    session.refused(defining("Part and"));

    let (before, expression) = (session.status(), "Part and hasWheels some Wheel");
    assert_eq!(
        lists(&mut session, asking(expression))[3],
        "BackAxle FrontAxle"
    );
    let class = session.edit(defining(expression));
    assert_eq!(class, car("RDL_001"));
    assert_eq!(session.members(&class), ["BackAxle", "FrontAxle"]);
    assert_eq!(lists(&mut session, asking(expression))[0], "Wheeled part");
    assert_eq!(session.status().problems, before.problems);
    session.send(Request::Undo).unwrap();
    assert_eq!(session.status().asserted_triples, before.asserted_triples);
}
