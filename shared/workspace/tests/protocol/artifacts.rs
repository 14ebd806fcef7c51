//! CPM and OAM: the clock, the join by name, and the forms.

mod describing;
mod joining;

use ontomill_protocol::*;
use ontomill_reference_data::artifacts::{CLOCK_GEAR, CLOCK_STEP};

use crate::session::*;

const CPM: &str = "urn:ontomill:cpm-oam#";

fn clock() -> Session {
    Session::after(Request::Edit(Edit::Artifacts(ArtifactsEdit::OpenClock)))
}

fn with_cpm(text: &str) -> InputFile {
    turtle("artifacts.ttl", &format!("@prefix cpm: <{CPM}> . {text}"))
}

fn choices(session: &mut Session, among: Candidates, text: &str) -> Vec<Named> {
    let (text, limit) = (text.to_owned(), 100);
    let request = Request::Artifacts(ArtifactsRequest::Choices { among, text, limit });
    ask!(session, request, Response::Matches(all) => all.into_iter().map(|it| it.entity).collect())
}

fn part_id(session: &mut Session, label: &str) -> String {
    choices(session, Candidates::Parts, label).remove(0).id
}

fn describe(session: &mut Session, id: &str) -> PartDescription {
    let request = Request::Artifacts(ArtifactsRequest::Part { id: id.into() });
    ask!(session, request, Response::Artifacts(ArtifactsResponse::Part(it)) => *it)
}

fn values(session: &mut Session, id: &str, aspect: Aspect) -> Vec<String> {
    let mut aspects = describe(session, id).aspects.into_iter();
    let (_, values) = aspects.find(|it| it.0 == aspect).unwrap();
    values.into_iter().map(|it| it.label).collect()
}

fn answer(session: &mut Session, question: &str, argument: Option<&str>) -> QuestionAnswer {
    let request = Request::Artifacts(ArtifactsRequest::Answer {
        question: format!("{CPM}{question}"),
        argument: argument.map(str::to_owned),
        window: ALL,
    });
    ask!(session, request, Response::Artifacts(ArtifactsResponse::Answer(it)) => it)
}

fn lines(answer: &QuestionAnswer) -> Vec<String> {
    let words = |cell: &AnswerCell| match cell {
        AnswerCell::Part(part) => part.label.clone(),
        AnswerCell::Text(text) => text.clone(),
    };
    let line = |row: &Vec<_>| Vec::from_iter(row.iter().map(words)).join(" | ");
    answer.rows.rows.iter().map(line).collect()
}

/// Each row as its indented label, with its functions and marks.
fn outline(session: &mut Session) -> Vec<String> {
    let mut query = AssemblyQuery::default();
    query.parts.window = ALL;
    let request = Request::Artifacts(ArtifactsRequest::Tree(query));
    let line = |row: AssemblyRow| {
        let notes = [labels(&row.part.asserted), labels(&row.part.inferred)].concat();
        let (indent, label) = (" ".repeat(row.depth), &row.part.individual.label);
        format!("{indent}{label}: {}", notes.join(", "))
    };
    ask!(session, request, Response::Assembly(page) => page.rows.into_iter().map(line).collect())
}

fn messages(session: &mut Session) -> Vec<String> {
    let line = |it: Problem| format!("{}: {}", it.focus.unwrap().label, it.message);
    session.problems().into_iter().map(line).collect()
}

#[test]
fn the_clock_has_six_subassemblies_with_their_functions() {
    let mut session = clock();
    let mut rows = outline(&mut session);
    assert_eq!(rows.len(), 21);
    rows.retain(|it| !it.starts_with("  "));
    let expected = [
        "Pendulum clock: Tell the time",
        " Escapement: Transmit motion",
        " Face: Display the time",
        " Frame: Carry the mechanism",
        " Gear train: Change angular speed",
        " Pendulum: Oscillate",
        " Weight: Provide energy",
    ];
    assert_eq!(rows, expected);
    assert_eq!(messages(&mut session), [""; 0]);
    let has_failed = |it: &CheckRow| matches!(it.verdict, Verdict::CouldNotCheck(_));
    assert!(!session.checks().0.iter().any(has_failed));
}

#[test]
fn the_gear_is_one_individual_with_both_descriptions() {
    let mut session = clock();
    let mut rows = session.individuals(IndividualQuery::default());
    rows.retain(|it| it.individual.label == "16-teeth gear");
    assert_eq!((rows.len(), session.status().classified.among), (1, 21));
    for id in [&rows[0].individual.id, CLOCK_GEAR] {
        let detail = session.individual(id);
        let count = |label: &str| {
            let mut groups = detail.properties.iter();
            groups
                .find(|it| it.property.label == label)
                .map(|it| it.total)
        };
        assert_eq!(count("function"), Some(2));
        assert_eq!((count("fixed to"), count("sameAs")), (Some(1), Some(1)));
        assert!(count("id").is_some());
        assert!(detail.source.unwrap().text.contains("PRODUCT('CL-410'"));
    }
    let gear = describe(&mut session, CLOCK_GEAR);
    assert!(
        matches!(gear.join, ProductJoin::Inferred(it) if it.number.as_deref() == Some("CL-410"))
    );
    let (question, fixed) = &gear.answers[0];
    assert_eq!(
        question.label,
        "Parts with a fixed connection to 16-teeth gear"
    );
    assert_eq!(lines(fixed), ["Gear shaft"]);
}

#[test]
fn the_questions_are_answered_with_each_part_once() {
    let mut session = clock();
    let mut asked = |question, argument: &str| {
        let id = format!("urn:ontomill:examples:clock#{argument}");
        lines(&answer(
            &mut session,
            question,
            Some(&*id).filter(|_| !argument.is_empty()),
        ))
    };
    assert_eq!(asked("FixedPartners", "GearShaft"), ["16-teeth gear"]);
    assert_eq!(asked("MoveablePartners", "SmallGear"), ["64-teeth gear"]);
    assert_eq!(asked("IntermittentPartners", "EscapeWheel"), ["Anchor"]);
    assert_eq!(asked("PartsWithFunction", "Oscillate"), ["Bob", "Pendulum"]);
    assert_eq!(asked("PartsOfMaterial", "CastIron"), ["Weight block"]);
    assert_eq!(asked("FunctionsWithin", "Pendulum"), ["Oscillate | Bob"]);
    assert_eq!(asked("FunctionsWithin", "PendulumClock").len(), 18);
    assert_eq!(
        asked("PartsWithoutFunction", ""),
        ["Cord drum", "Dial", "Pendulum rod", "Pillar"]
    );
    assert_eq!(
        asked("ProductsForFunction", "Oscillate"),
        [
            "Bob | CL-220 | Pendulum",
            "Pendulum | CL-200 | Pendulum clock"
        ]
    );
}

#[test]
fn the_questions_also_run_on_the_query_screen() {
    let mut session = clock();
    let stated = ask!(session, Request::Querying(QueryingRequest::Stated),
        Response::Querying(QueryingResponse::Saved(all)) => all);
    assert_eq!(stated.len(), 8);
    let bound = answer(&mut session, "FixedPartners", Some(CLOCK_GEAR)).sparql;
    let mut count = |text| {
        let sparql = Sparql {
            text,
            with_inferred: true,
            document: None,
        };
        ask!(session, Request::Querying(QueryingRequest::Run { sparql, window: ALL }),
            Response::Querying(QueryingResponse::Results(it)) => it.rows.total)
    };
    assert_eq!(count(bound), 1);
    assert!(stated.into_iter().all(|it| count(it.text) > 0));
}

#[test]
fn a_template_of_ones_own_is_a_question_too() {
    let mut session = clock();
    session.edit(Edit::Load(vec![with_cpm(
        "cpm:Own a spin:SelectTemplate ; cpm:questionOrder 10 ; rdfs:label 'Features' ;
             spin:constraint [ a spl:Argument ; spl:predicate :part ] ;
             spin:body [ a sp:Select ; sp:text 'SELECT ?part ?it { ?part cpm:hasFeature ?it }' ] .",
    )]));
    let (question, features) = describe(&mut session, CLOCK_GEAR).answers.pop().unwrap();
    assert_eq!(question.label, "Features");
    assert_eq!(lines(&features), ["Bore", "Pinion teeth"]);
}

#[test]
fn version_1_of_the_terms_opens_without_a_delivery() {
    let text = include_str!("../fixtures/artifacts-1.ttl");
    let mut session = Session::with([file("door.ttl", text)]);
    assert_eq!(messages(&mut session), [""; 0]);
    assert_eq!(
        outline(&mut session)[2],
        " Leaf: Close the opening, No product"
    );
    let leaf = describe(&mut session, &own("Leaf"));
    assert!(leaf.aspects.iter().all(|it| it.1.len() == 1));
    let kinds = Vec::from_iter(leaf.connections.rows.iter().filter_map(|it| it.kind));
    assert_eq!(kinds, ConnectionKind::ALL);
    assert_eq!(session.members(&format!("{CPM}Assembly")), ["Door"]);
    assert_eq!(
        session.members(&format!("{CPM}Part")),
        ["Hinge", "Leaf", "Stop"]
    );
}

#[test]
fn each_constraint_finds_its_fault() {
    let mut session = Session::with([with_cpm(
        ":Loop cpm:hasSubArtifact :Loop .
         :Solid a cpm:Part ; cpm:hasSubArtifact :A .
         :A owl:sameAs :Alias . :Lonely a cpm:FixedConnection ; cpm:connects :A, :Alias .
         :Astray a cpm:MoveableConnection ; cpm:connects :B, :C ; cpm:atFeature :Elsewhere .
         :B cpm:hasFeature :Shared . :C cpm:hasFeature :Shared .
         :Twice cpm:name 'Twice', 'Two times' .
         :Both a cpm:FixedConnection, cpm:MoveableConnection ; cpm:connects :B, :C .",
    )]);
    let mut foci = Vec::from_iter(
        session
            .problems()
            .into_iter()
            .map(|it| it.focus.unwrap().label),
    );
    foci.sort();
    assert_eq!(
        foci,
        [
            "Astray", "Both", "Lonely", "Loop", "Shared", "Solid", "Twice"
        ]
    );
}
