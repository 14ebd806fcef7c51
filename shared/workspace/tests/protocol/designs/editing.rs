//! The cases as an engineer builds them, and what is refused.

use ontomill_protocol::*;

use super::because;
use crate::session::Session;

/// Makes edits by the names of things.
#[derive(Default)]
struct Engineer(Session);

impl Engineer {
    fn apply(&mut self, edit: DesignsEdit) -> String {
        self.0.edit(Edit::Designs(edit))
    }

    fn refused(&mut self, edit: DesignsEdit) -> String {
        self.0.refused(Edit::Designs(edit)).message
    }

    fn draft(&mut self, kind: ThingKind, name: &str, generals: &[&str]) -> NewThing {
        NewThing {
            kind,
            name: name.into(),
            file: self.0.thing_list().files.first().map(|it| it.0),
            new_file: "Models".into(),
            generalizations: generals.iter().map(|it| self.0.thing_id(it)).collect(),
            artifact: None,
        }
    }

    fn make(&mut self, kind: ThingKind, name: &str, generals: &[&str]) -> String {
        let new = self.draft(kind, name, generals);
        self.apply(DesignsEdit::New(new))
    }

    /// A model of a car, in a file of its own.
    fn model(&mut self, kind: ThingKind, name: &str, limit: LimitForm) {
        let artifact = match self.0.thing_list().things.is_empty() {
            true => EntityChoice::New("Car".into()),
            false => EntityChoice::Existing(self.0.thing_id("Car")),
        };
        let new = NewThing {
            file: None,
            new_file: name.into(),
            artifact: Some(artifact),
            ..self.draft(kind, name, &[])
        };
        let id = self.apply(DesignsEdit::New(new));
        self.apply(DesignsEdit::AddLimit { id, limit });
    }

    fn role(&mut self, whole: &str, name: &str) -> String {
        let mut elements = self.0.thing(whole).elements.into_iter();
        elements
            .find(|it| it.element.label == name)
            .expect(name)
            .element
            .id
    }

    fn element(&mut self, kind: ElementKind, name: &str, of_type: &str, count: &str) -> NewElement {
        let of_type = Some(self.0.thing_id(of_type));
        NewElement {
            kind,
            name: name.into(),
            of_type,
            count: count.into(),
            ..NewElement::default()
        }
    }

    fn add(&mut self, whole: &str, kind: ElementKind, name: &str, of_type: &str, count: &str) {
        let (whole, element) = (
            self.0.thing_id(whole),
            self.element(kind, name, of_type, count),
        );
        self.apply(DesignsEdit::AddElement { whole, element });
    }

    fn connector(
        &mut self,
        whole: &str,
        name: &str,
        relation: &str,
        ends: [&str; 2],
    ) -> DesignsEdit {
        let detail = self.0.thing(whole);
        let path = |end| {
            detail
                .paths
                .iter()
                .find(|it| it.1 == end)
                .expect(end)
                .0
                .clone()
        };
        let element = NewElement {
            paths: ends.map(path).into(),
            ..self.element(ElementKind::Connector, name, relation, "")
        };
        DesignsEdit::AddElement {
            whole: detail.row.thing.id,
            element,
        }
    }

    fn fill(&mut self, whole: &str, role: &str, thing: &str) {
        let (role, whole, thing) = (
            self.role(whole, role),
            self.0.thing_id(whole),
            self.0.thing_id(thing),
        );
        self.apply(DesignsEdit::Fill {
            whole,
            role,
            thing,
            holds: true,
        });
    }

    fn set(&mut self, thing: &str, quantity: &str, number: &str, unit: &str) {
        let (id, [quantity, number, unit]) = (
            self.0.thing_id(thing),
            [quantity, number, unit].map(Into::into),
        );
        self.apply(DesignsEdit::SetValue {
            id,
            quantity,
            number,
            unit,
        });
    }

    fn errors(&mut self) -> Vec<String> {
        let problems = self.0.problems().into_iter();
        problems
            .filter(|it| it.severity == Severity::Error)
            .map(|it| it.message)
            .collect()
    }
}

fn mass(sense: LimitSense, number: &str, unit: &str) -> LimitForm {
    LimitForm {
        quantity: "mass".into(),
        of_device: true,
        sense,
        number: number.into(),
        upper: "1".into(),
        unit: unit.into(),
    }
}

#[test]
fn limits_are_compared_across_units_and_files() {
    let mut user = Engineer::default();
    user.model(
        ThingKind::Design,
        "Light",
        mass(LimitSense::Under, "2000", "kg"),
    );
    user.model(
        ThingKind::Requirement,
        "Heavy",
        mass(LimitSense::AtLeast, "2", "t"),
    );
    user.model(
        ThingKind::Design,
        "Tiny",
        mass(LimitSense::Under, "1e6", "g"),
    );
    user.model(
        ThingKind::Design,
        "Edge",
        mass(LimitSense::AtMost, "2", "t"),
    );
    let clash = [
        "Heavy: the device's mass is at least 2000 kg (heavy.ttl)",
        "Light: the device's mass is under 2000 kg (light.ttl)",
    ];
    assert_eq!(
        user.0.ruling("Light", "Heavy"),
        because(Ruling::Clashes, &clash)
    );
    assert_eq!(user.0.ruling("Edge", "Heavy").0, Ruling::Consistent);
    assert_eq!(
        user.0.thing_facts("Tiny", FactTopic::Generalization),
        ["~Edge", "~Light"]
    );

    user.make(ThingKind::RequirementAndDesign, "Exact", &["Edge", "Heavy"]);
    assert_eq!(user.0.ruling("Exact", "Heavy").0, Ruling::Meets);
    assert_eq!(
        user.0
            .reloaded()
            .thing_facts("Exact", FactTopic::Limit)
            .len(),
        2
    );

    let mut facts = user.0.thing("Light").facts.into_iter();
    user.apply(
        facts
            .find(|it| it.topic == FactTopic::Limit)
            .unwrap()
            .removal
            .unwrap(),
    );
    assert_eq!(user.0.ruling("Light", "Heavy").0, Ruling::Consistent);
    assert_eq!(
        user.0.thing_facts("Tiny", FactTopic::Generalization),
        ["~Edge"]
    );
}

#[test]
fn saying_that_a_use_is_of_a_model_does_not_make_it_conform() {
    let mut user = Engineer::default();
    user.model(
        ThingKind::Design,
        "Light",
        mass(LimitSense::Under, "2000", "kg"),
    );
    let warm = LimitForm {
        quantity: "air temperature".into(),
        of_device: false,
        ..mass(LimitSense::AtLeast, "0", "°C")
    };
    user.model(ThingKind::Requirement, "Warm", warm);
    user.make(ThingKind::Real, "Mine", &["Car"]);
    user.make(ThingKind::Use, "Trip", &["Light"]);
    assert_eq!(user.0.ruling("Trip", "Light").0, Ruling::Unknown);
    user.fill("Trip", "device", "Mine");
    assert_eq!(
        user.0.ruling("Trip", "Light"),
        because(Ruling::Unknown, &["Mine has no value for mass."])
    );
    user.set("Mine", "Mass", "1.5", "t");
    user.set("Trip", "air temperature", "32", "°F");
    assert_eq!(
        user.0.thing_facts("Trip", FactTopic::Value),
        ["air temperature: 0 °C"]
    );
    for model in ["Light", "Warm"] {
        assert_eq!(user.0.ruling("Trip", model).0, Ruling::Conforms);
    }
    assert_eq!(user.0.complaints(), [""; 0]);
    user.set("Mine", "mass", "2", "t");
    assert_eq!(user.0.ruling("Trip", "Light").0, Ruling::Fails);
    assert_eq!(user.0.thing("Trip").row.file, "real-things.ttl");
}

fn car() -> Engineer {
    let mut user = Engineer::default();
    for name in ["Car", "Engine", "Wheel"] {
        user.make(ThingKind::Artifact, name, &[]);
    }
    user.make(ThingKind::AssemblyRelation, "Powers", &[]);
    user.add("Powers", ElementKind::End, "source", "Engine", "");
    user.add("Powers", ElementKind::End, "load", "Wheel", "");
    user.add("Car", ElementKind::Contained, "engine", "Engine", "1");
    user.add(
        "Car",
        ElementKind::Contained,
        "powered wheel",
        "Wheel",
        "1..2",
    );
    user.add("Car", ElementKind::Contained, "spare", "Wheel", "0..1");
    let powers = user.connector("Car", "powers", "Powers", ["engine", "powered wheel"]);
    user.apply(powers);
    user
}

#[test]
fn an_engine_powers_only_the_powered_wheels_of_its_own_car() {
    let mut user = car();
    for (name, class) in [
        ("A", "Car"),
        ("B", "Car"),
        ("Motor", "Engine"),
        ("Own", "Wheel"),
        ("Spare", "Wheel"),
        ("Other", "Wheel"),
    ] {
        user.make(ThingKind::Real, name, &[class]);
    }
    user.fill("A", "engine", "Motor");
    user.fill("A", "powered wheel", "Own");
    user.fill("A", "spare", "Spare");
    user.fill("B", "powered wheel", "Other");
    for wheel in ["Own", "Spare", "Other"] {
        let ends = vec![user.0.thing_id("Motor"), user.0.thing_id(wheel)];
        let (whole, connector) = (user.0.thing_id("A"), user.role("A", "powers"));
        user.apply(DesignsEdit::AddLink {
            whole,
            connector,
            ends,
        });
        let expected = (wheel != "Own")
            .then(|| format!("powers reaches {wheel}, which is no powered wheel of A."));
        assert_eq!(user.errors(), Vec::from_iter(expected));
        user.0.send(Request::Undo).unwrap();
    }
    user.fill("A", "spare", "Motor");
    let expected = [
        "A has 2 as spare, and may have 1.",
        "Motor is not of the type Wheel, which spare needs.",
    ];
    assert_eq!(user.errors(), expected);
}

#[test]
fn nested_connectors_are_added_and_deleted_whole() {
    let mut user = car();
    user.make(ThingKind::Artifact, "Rig", &[]);
    user.add("Rig", ElementKind::Contained, "car", "Car", "");
    user.add("Rig", ElementKind::Contained, "roller", "Wheel", "");
    let before = user.0.status().asserted_triples;
    let drives = user.connector("Rig", "drives", "Powers", ["car › engine", "roller"]);
    let id = user.apply(drives);
    assert_eq!(
        user.0.thing_facts("Rig", FactTopic::Connector),
        ["drives: Powers from car › engine to roller"]
    );
    assert_eq!(user.0.status().reasoning.state, ReasoningState::Finished);
    let engine = user.role("Car", "engine");
    assert_eq!(
        user.refused(DesignsEdit::Delete { id: engine }),
        "engine is needed by drives, powers."
    );
    user.apply(DesignsEdit::Delete { id });
    assert_eq!(user.0.status().asserted_triples, before);

    let id = user.0.thing_id("Rig");
    user.apply(DesignsEdit::Rename {
        id: id.clone(),
        name: "Test \"rig\" <1>".into(),
    });
    assert_eq!(user.0.thing_id("Test \"rig\" <1>"), id);
    user.apply(DesignsEdit::Delete { id });
    assert!(!user.0.download("models.ttl", "ttl").contains("roller"));
}

#[test]
fn counts_clash_where_an_element_is_specialized() {
    let mut user = car();
    let whole = user.make(ThingKind::Artifact, "Jeep", &["Car"]);
    let specializes = Some(user.role("Jeep", "powered wheel"));
    let element = NewElement {
        specializes,
        ..user.element(ElementKind::Contained, "driven wheel", "Wheel", "4")
    };
    user.apply(DesignsEdit::AddElement { whole, element });
    let fault = "driven wheel needs 4, but it is a special case of powered wheel, which allows 2.";
    assert_eq!(user.errors(), [fault]);
    let (ruling, reasons) = user.0.combined(&["Jeep"]);
    assert_eq!(ruling, Ruling::Clashes);
    assert_eq!(
        reasons[0],
        "Car has powered wheel: Wheel [1..2] (models.ttl)"
    );
}

#[test]
fn a_spent_budget_leaves_a_design_undecided() {
    let mut user = Engineer::default();
    user.model(
        ThingKind::Requirement,
        "Hull",
        mass(LimitSense::Under, "2", "t"),
    );
    user.make(ThingKind::Artifact, "Rivet", &[]);
    user.add("Hull", ElementKind::Involved, "rivet", "Rivet", "100000");
    let whole = user.make(ThingKind::Design, "Riveted", &["Hull"]);
    let specializes = Some(user.role("Riveted", "rivet"));
    let element = NewElement {
        specializes,
        ..user.element(ElementKind::Involved, "flush", "Rivet", "50000")
    };
    user.apply(DesignsEdit::AddElement { whole, element });
    assert_eq!(user.0.ruling("Riveted", "Hull").0, Ruling::Undecided);
}

#[test]
fn a_mistyped_unit_is_noted_and_can_be_mended() {
    let mut user = car();
    let id = user.0.thing_id("Car");
    let add = |unit| DesignsEdit::AddLimit {
        id: id.clone(),
        limit: LimitForm {
            of_device: false,
            ..mass(LimitSense::Under, "2", unit)
        },
    };
    let notes = user.0.notes(Edit::Designs(add("tons")));
    assert_eq!(
        notes,
        ["The unit \"tons\" is not known, so it converts to no other."]
    );
    let limit = "the mass is under 2 tons".to_owned();
    user.apply(DesignsEdit::RemoveLimit {
        id: id.clone(),
        limit,
    });
    user.apply(add("t"));
    assert_eq!(
        user.0.thing_list().quantities,
        [("mass".into(), "t".into())]
    );
}

#[test]
fn bad_input_is_refused() {
    let mut user = car();
    user.model(
        ThingKind::Design,
        "Light",
        mass(LimitSense::Under, "2000", "kg"),
    );
    for (limit, expected) in [
        (mass(LimitSense::Under, "2,5", "kg"), "is not a number"),
        (mass(LimitSense::Under, "NaN", "kg"), "is not a number"),
        (mass(LimitSense::Under, "2", "m"), "does not convert"),
        (mass(LimitSense::Between, "2", "kg"), "below the first"),
    ] {
        let id = user.0.thing_id("Light");
        assert!(
            user.refused(DesignsEdit::AddLimit { id, limit })
                .contains(expected)
        );
    }
    let (whole, element) = (
        user.0.thing_id("Car"),
        user.element(ElementKind::Contained, "door", "Wheel", "3..2"),
    );
    assert_eq!(
        user.refused(DesignsEdit::AddElement { whole, element }),
        "\"3..2\" is not a count."
    );
    let reversed = user.connector("Car", "back", "Powers", ["spare", "engine"]);
    assert_eq!(
        user.refused(reversed),
        "The end \"source\" of Powers takes Engine, and spare is Wheel."
    );
    let twin = user.draft(ThingKind::Material, "Car", &[]);
    assert!(user.refused(DesignsEdit::New(twin)).contains("is taken"));
    let (id, general) = (
        user.0.thing_id("Car"),
        user.make(ThingKind::Artifact, "Jeep", &["Car"]),
    );
    assert!(
        user.refused(DesignsEdit::Generalize {
            id,
            general,
            holds: true
        })
        .contains("already a special case")
    );
    let id = user.0.thing_id("Wheel");
    assert!(
        user.refused(DesignsEdit::Delete { id })
            .starts_with("Wheel is needed by Car")
    );
}
