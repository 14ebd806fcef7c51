//! OPML: the cases with known answers, on the examples' files.

mod editing;

use ontomill_protocol::*;

use crate::session::{ALL, Session, ask, file, turtle};

impl Session {
    fn designs_example(example: DesignsExample) -> Self {
        Self::after(Request::Edit(Edit::Designs(DesignsEdit::OpenExample(
            example,
        ))))
    }

    fn about_designs(&mut self, request: DesignsRequest) -> DesignsResponse {
        loop {
            match self.send(Request::Designs(request.clone())).unwrap() {
                Response::Designs(response) => return response,
                other => assert_eq!(other, Response::Unfinished),
            }
        }
    }

    fn thing_list(&mut self) -> ThingList {
        ask!(self, Request::Designs(DesignsRequest::List), Response::Designs(DesignsResponse::List(list)) => list)
    }

    fn thing_id(&mut self, name: &str) -> String {
        let mut things = self.thing_list().things.into_iter();
        things
            .find(|it| it.thing.label == name)
            .expect(name)
            .thing
            .id
    }

    fn thing(&mut self, name: &str) -> ThingDetail {
        let request = DesignsRequest::Thing {
            id: self.thing_id(name),
        };
        ask!(self, Request::Designs(request), Response::Designs(DesignsResponse::Thing(it)) => *it)
    }

    /// What is inferred starts with `~`, and what is inherited with `^`.
    fn thing_facts(&mut self, name: &str, topic: FactTopic) -> Vec<String> {
        let line = |fact: ThingFact| {
            let mark = match fact.source {
                FactSource::Stated => "",
                FactSource::Inherited(_) => "^",
                FactSource::Inferred => "~",
            };
            let target = fact.target.unwrap_or_default().label;
            format!(
                "{mark}{}",
                format!("{} {target} {}", fact.text, fact.remark).trim()
            )
        };
        let facts = self.thing(name).facts.into_iter();
        facts.filter(|it| it.topic == topic).map(line).collect()
    }

    fn combined(&mut self, names: &[&str]) -> (Ruling, Vec<String>) {
        let models = names.iter().map(|it| self.thing_id(it)).collect();
        let request = DesignsRequest::Combine {
            models,
            effort: Effort(0),
        };
        let DesignsResponse::Combined(judgement) = self.about_designs(request) else {
            panic!("not a judgement");
        };
        worded(judgement)
    }

    fn verdict_table(&mut self, of_real_things: bool) -> VerdictTable {
        let query = VerdictQuery {
            of_real_things,
            rows: ALL,
            columns: ALL,
            effort: Effort(0),
        };
        match self.about_designs(DesignsRequest::Table(query)) {
            DesignsResponse::Table(table) => table,
            other => panic!("not a table: {other:?}"),
        }
    }

    fn ruling(&mut self, row: &str, column: &str) -> (Ruling, Vec<String>) {
        let is_real = self.thing(row).row.kind.is_real();
        let table = self.verdict_table(is_real);
        let column = table
            .columns
            .iter()
            .position(|it| it.label == column)
            .unwrap();
        let mut row = table.rows.into_iter().find(|it| it.0.label == row).unwrap();
        worded(row.1.remove(column))
    }

    fn complaints(&mut self) -> Vec<String> {
        self.problems().into_iter().map(|it| it.message).collect()
    }

    fn saved_levels(&mut self) -> [InputFile; 3] {
        [
            ModelLevel::Language,
            ModelLevel::Models,
            ModelLevel::RealThings,
        ]
        .map(|level| {
            let request = Request::Designs(DesignsRequest::Save(level));
            ask!(self, request, Response::File { name, bytes, .. } => file(&name, bytes))
        })
    }
}

fn worded(judgement: Judgement) -> (Ruling, Vec<String>) {
    let line = |(text, file): (String, Option<String>)| match file {
        Some(file) => format!("{text} ({file})"),
        None => text,
    };
    let mut reasons = Vec::from_iter(judgement.reasons.into_iter().map(line));
    reasons.sort();
    (judgement.ruling, reasons)
}

fn because(ruling: Ruling, reasons: &[&str]) -> (Ruling, Vec<String>) {
    (ruling, reasons.iter().map(|it| it.to_string()).collect())
}

#[test]
fn models_of_unrelated_artifacts_are_consistent_with_a_caveat() {
    let mut session = Session::designs_example(DesignsExample::PlateFastening);
    let caveat =
        "Only if one device can be both Plate rivet and Plate bolt, which nothing rules out.";
    assert_eq!(
        session.combined(&["Fastening with rivet", "Fastening with bolt"]),
        because(Ruling::Consistent, &[caveat])
    );
}

#[test]
fn limits_clash_and_generalize_without_individuals() {
    let mut session = Session::designs_example(DesignsExample::CarLimits);
    let trips = session.document("car-trips.ttl").id;
    session.edit(Edit::RemoveDocument(trips));
    let clash = [
        "Car over 2000 kg: the device's mass is over 2000 kg (heavy-cars.ttl)",
        "Car under 2000 kg: the device's mass is under 2000 kg (light-cars.ttl)",
    ];
    assert_eq!(
        session.combined(&["Car under 2000 kg", "Car over 2000 kg"]),
        because(Ruling::Clashes, &clash)
    );
    assert_eq!(
        session.thing_facts("Car under 1000 kg", FactTopic::Generalization),
        ["~Car under 2000 kg", "~Fit for a 2500 kg ferry"]
    );
    assert_eq!(
        session
            .ruling("Car under 2000 kg", "Fit for a 2500 kg ferry")
            .0,
        Ruling::Meets
    );
    assert_eq!(
        session
            .ruling("Car over 2000 kg", "Fit for a 2500 kg ferry")
            .0,
        Ruling::Consistent
    );
}

#[test]
fn uses_conform_by_their_values() {
    let mut session = Session::designs_example(DesignsExample::CarLimits);
    let (requirement, design) = ("Used below 5000 m", "Car under 2000 kg");
    assert_eq!(
        session.combined(&[requirement, design]),
        because(Ruling::Consistent, &[])
    );
    for model in [requirement, design] {
        assert_eq!(
            session.ruling("Hatchback at 3000 m", model).0,
            Ruling::Conforms
        );
    }
    let high = "The altitude of Hatchback at 6000 m is 6000 m, and must be under 5000 m.";
    assert_eq!(
        session.ruling("Hatchback at 6000 m", requirement),
        because(Ruling::Fails, &[high])
    );
    let heavy = "The mass of Van is 2500 kg, and must be under 2000 kg.";
    assert_eq!(
        session.ruling("Van at 3000 m", design),
        because(Ruling::Fails, &[heavy])
    );
    assert_eq!(
        session.ruling("Van at 3000 m", "Fit for a 2500 kg ferry").0,
        Ruling::Conforms
    );
    let missing = "Prototype has no value for mass.";
    assert_eq!(
        session.ruling("Prototype at 3000 m", design),
        because(Ruling::Unknown, &[missing])
    );
}

#[test]
fn a_link_outside_any_connector_must_still_fit_one() {
    let mut session = Session::designs_example(DesignsExample::Powertrain);
    assert_eq!(session.complaints(), [""; 0]);
    let stray = "@prefix p: <http://example.org/powertrain#> .
        :Stray a p:Powers ; p:source p:Engine1 ; p:load p:SpareWheel .
        :Proper a p:Powers ; p:source p:Engine1 ; p:load p:LeftWheel .";
    session.edit(Edit::Load(vec![turtle("stray.ttl", stray)]));
    let complaints = session.complaints();
    assert_eq!(
        complaints[0],
        "Stray reaches Spare wheel, which is no powered wheel of Car 1."
    );
    assert!(complaints.iter().all(|it| it.starts_with("Stray")));
}

#[test]
fn a_manual_link_conforms_to_the_abstract_relation_too() {
    let mut session = Session::designs_example(DesignsExample::Powertrain);
    assert_eq!(
        session.thing_facts("Left drive", FactTopic::Generalization),
        ["Manual powers", "~Powers"]
    );
    assert_eq!(session.thing("Left drive").problems, []);
    let expected = [
        "^source: Engine end 1",
        "^load: Wheel end 2",
        "clutch: Clutch contained",
        "gearbox: Gearbox contained",
    ];
    assert_eq!(
        session.thing_facts("Manual powers", FactTopic::Element),
        expected
    );
}

#[test]
fn materials_and_parts_are_derived() {
    let mut session = Session::designs_example(DesignsExample::Powertrain);
    let expected = [
        "~is an assembly",
        "~assembly of Engine",
        "~assembly of Wheel",
        "~made of Aluminium",
        "~made of Steel",
    ];
    assert_eq!(
        session.thing_facts("Motor car", FactTopic::Derived),
        expected
    );
    assert_eq!(
        session.thing_facts("Manual car", FactTopic::Derived),
        expected
    );
    let wheel = session.thing_facts("Wheel", FactTopic::Derived);
    for fact in [
        "~is a compound part",
        "~sub-artifact of Motor car",
        "~shaped like Disc",
    ] {
        assert!(wheel.iter().any(|it| it == fact), "{wheel:?}");
    }
    assert_eq!(
        session.thing_facts("Clutch", FactTopic::Derived),
        ["~is a simple part"]
    );
}

#[test]
fn a_connector_between_connectors_is_inherited() {
    let mut session = Session::designs_example(DesignsExample::Plumbing);
    let expected = [
        "copper supply: Copper piping from boiler to radiator, a special case of supply",
        "^heat transfer: Thermal from supply to return",
        "^return: Plumbing from radiator to boiler",
    ];
    assert_eq!(
        session.thing_facts("Copper heat exchanger", FactTopic::Connector),
        expected
    );
    assert_eq!(
        session.thing("Copper heat exchanger").diagram.wires.len(),
        6
    );
}

#[test]
fn both_fastenings_meet_the_requirement() {
    let mut session = Session::designs_example(DesignsExample::PlateFastening);
    let requirement = "Plates held together";
    for (design, system) in [
        ("Fastening with rivet", "Riveted joint"),
        ("Fastening with bolt", "Bolted joint"),
    ] {
        assert_eq!(
            session.combined(&[design, requirement]).0,
            Ruling::Consistent
        );
        assert_eq!(session.ruling(design, requirement).0, Ruling::Meets);
        for model in [design, requirement] {
            assert_eq!(
                session.ruling(system, model),
                because(Ruling::Conforms, &[])
            );
        }
    }
    let other = because(Ruling::Fails, &["Rivet 1 is not of the type Plate bolt."]);
    assert_eq!(
        session.ruling("Riveted joint", "Fastening with bolt"),
        other
    );

    let id = session.thing_id("A fixed to B");
    session.edit(Edit::Designs(DesignsEdit::Delete { id }));
    assert_eq!(
        session.ruling("Riveted joint", requirement).0,
        Ruling::Unknown
    );
}

#[test]
fn no_line_crosses_a_box_and_no_boxes_overlap() {
    let mut session = Session::designs_example(DesignsExample::Powertrain);
    session.edit(Edit::Designs(DesignsEdit::OpenExample(
        DesignsExample::Plumbing,
    )));
    assert_eq!(session.status().reasoning.state, ReasoningState::Finished);
    for name in [
        "Manual powers",
        "Manual car",
        "Heat exchanger",
        "Copper heat exchanger",
    ] {
        let diagram = session.thing(name).diagram;
        let outer = Vec::from_iter(diagram.boxes.iter().filter(|it| it.depth == 0));
        let meets = |it: &CompositeBox, from: (u32, u32), to: (u32, u32)| {
            from.0.min(to.0) < it.x + it.width
                && from.0.max(to.0) > it.x
                && from.1.min(to.1) < it.y + it.height
                && from.1.max(to.1) > it.y
        };
        for one in &outer {
            let corner = (one.x + one.width, one.y + one.height);
            assert!(corner.0 <= diagram.width && corner.1 <= diagram.height);
            assert_eq!(
                outer
                    .iter()
                    .filter(|it| meets(it, (one.x, one.y), corner))
                    .count(),
                1
            );
            for wire in diagram
                .wires
                .iter()
                .filter(|it| !meets(one, it.points[0], it.points[0]))
            {
                assert!(
                    !wire.points.windows(2).any(|it| meets(one, it[0], it[1])),
                    "{name}"
                );
            }
        }
    }
    let nested = session
        .thing("Manual powers")
        .diagram
        .boxes
        .into_iter()
        .filter(|it| it.depth == 1);
    assert_eq!(nested.count(), 2);
}

#[test]
fn three_saved_levels_give_the_same_results() {
    let mut session = Session::designs_example(DesignsExample::CarLimits);
    session.edit(Edit::Designs(DesignsEdit::OpenExample(
        DesignsExample::PlateFastening,
    )));
    let mut again = Session::with(session.saved_levels());
    assert_eq!(again.verdict_table(true), session.verdict_table(true));
    assert_eq!(
        again.combined(&["Car under 2000 kg", "Car over 2000 kg"]).0,
        Ruling::Clashes
    );
    assert_eq!((again.complaints().len(), again.status().unchecked), (0, 0));
    for row in again.thing_list().things {
        assert_eq!(
            row.file,
            if row.kind.is_real() {
                "m0-real-things.ttl"
            } else {
                "m1-models.ttl"
            }
        );
    }
}

#[test]
fn a_file_that_mixes_levels_is_reported() {
    let text = ":Car a owl:Class, <urn:ontomill:opml#Artifact> . :Mine a :Car .";
    let mut session = Session::with([turtle("mixed.ttl", text)]);
    let codes = Vec::from_iter(session.problems().into_iter().map(|it| it.code));
    assert_eq!(codes, ["mixed-levels"]);
    let save = Request::Designs(DesignsRequest::Save(ModelLevel::Models));
    assert!(
        session
            .send(save)
            .unwrap_err()
            .message
            .starts_with("mixed.ttl holds both")
    );
}

#[test]
fn models_stored_in_version_1_open() {
    let mut session = Session::with([file("stored.ttl", include_str!("../fixtures/opml-1.ttl"))]);
    assert_eq!(
        session.thing_facts("Light", FactTopic::Limit),
        ["the device's mass is under 2 t"]
    );
    assert_eq!(
        session.thing_facts("Car", FactTopic::Connector),
        ["powers: Powers from engine to wheel › hub"]
    );
    assert_eq!(session.complaints(), [""; 0]);
}

#[test]
fn a_use_is_not_judged_against_the_model_of_another_product() {
    let mut session = Session::designs_example(DesignsExample::PlateFastening);
    session.edit(Edit::Designs(DesignsEdit::OpenExample(
        DesignsExample::CarLimits,
    )));
    let requirement = "Plates held together";
    assert_eq!(
        session.ruling("Van at 3000 m", requirement),
        because(Ruling::Unrelated, &[])
    );
    assert_eq!(
        session.ruling("Bolted joint", requirement).0,
        Ruling::Conforms
    );
}
