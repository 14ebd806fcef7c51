//! Objects that templates make, and that they recognize in data from elsewhere.

mod corpus;
mod dexes;
mod rows;
mod works;

use ontomill_protocol::*;

use crate::session::*;
use crate::templates::with_set;

fn filling(template: &str, destination: Destination, values: &[(&str, &str)]) -> Filling {
    Filling {
        template: template.into(),
        destination,
        values: values.iter().map(|it| (it.0.into(), it.1.into())).collect(),
    }
}

fn fill(template: &str, destination: Destination, values: &[(&str, &str)]) -> Edit {
    Edit::Objects(ObjectsEdit::Fill(filling(template, destination, values)))
}

fn delete(template: &str, root: &str) -> Edit {
    let (template, root) = (template.into(), root.into());
    Edit::Objects(ObjectsEdit::Delete { template, root })
}

fn part21(name: &str, schema: &str, data: &str) -> InputFile {
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    );
    file(name, text)
}

impl Session {
    fn to(&mut self, name: &str) -> Destination {
        Destination::Document(self.document(name).id)
    }

    fn about_objects(&mut self, request: ObjectsRequest) -> ObjectsResponse {
        ask!(self, Request::Objects(request), Response::Objects(it) => it)
    }

    fn trial(&mut self, filling: Filling) -> Trial {
        ask!(self, Request::Objects(ObjectsRequest::Try(filling)), Response::Objects(ObjectsResponse::Trial(it)) => it)
    }

    fn objects(&mut self, template: &str) -> Vec<ObjectRow> {
        let (template, text, window) = (template.into(), String::new(), ALL);
        let request = Request::Objects(ObjectsRequest::Objects {
            template,
            text,
            window,
        });
        ask!(self, request, Response::Objects(ObjectsResponse::Objects(_, page)) => page.rows)
    }

    /// Each object as its values, and a `!` for each error.
    fn lines_of(&mut self, template: &str) -> Vec<String> {
        let line = |it: ObjectRow| it.values.join("|") + &"!".repeat(it.problems.errors);
        self.objects(template).into_iter().map(line).collect()
    }

    fn object(&mut self, template: &str, root: &str) -> BusinessObject {
        let (template, root) = (template.into(), root.into());
        let request = Request::Objects(ObjectsRequest::Object { template, root });
        ask!(self, request, Response::Objects(ObjectsResponse::Object(it)) => *it)
    }

    /// The lines of a document's DATA section, as Part 21.
    fn records(&mut self, name: &str) -> Vec<String> {
        let text = self.download(name, "stp");
        let lines = text.lines().filter(|it| it.starts_with('#'));
        lines.map(str::to_owned).collect()
    }
}

fn shipment<'a>(from: &'a str, to: &'a str, at: &'a str) -> [(&'a str, &'a str); 3] {
    [
        ("expediter", from),
        ("recipient", to),
        ("shipping_address", at),
    ]
}

#[test]
fn a_wheel_is_a_part_with_its_classification_and_is_inferred_to_be_a_wheel() {
    let mut session = with_set(TemplateSet::Embryo);
    let root = session.edit(fill("Wheel", Destination::NewFile, &[("name", "Léa's")]));
    let expected = [
        r"#1=PART($,'L\X2\00E9\X0\a''s',());",
        "#2=ONTOLOGY('http://example.org/embryo-templates');",
        "#3=OWL_CLASS('Wheel',#2);",
        "#4=CLASSIFICATION(#3,(#1),());",
    ];
    assert_eq!(session.records("wheel.stp"), expected);
    assert_eq!(
        session.members("http://example.org/embryo-templates#Wheel"),
        ["Léa's"]
    );
    assert_eq!(
        session.object("Wheel", &root).instances[0]
            .record
            .as_deref(),
        Some(expected[0])
    );

    let file = session.to("wheel.stp");
    let second = filling("Wheel", file, &[("name", "Spare"), ("id", "W-2")]);
    let trial = session.trial(second.clone());
    assert_eq!(trial.made, ["part", "classification"]);
    assert_eq!(trial.reused, ["ontology", "owl_class"]);
    session.edit(Edit::Objects(ObjectsEdit::Fill(second)));
    assert_eq!(
        session.reloaded().lines_of("Wheel"),
        ["Léa's|", "Spare|W-2"]
    );
    assert_eq!(session.flagged(), [""; 0]);
    session.send(Request::Undo).unwrap();
    assert_eq!(session.records("wheel.stp"), expected);
}

#[test]
fn classes_libraries_and_instances_are_named_in_many_ways() {
    let mut session = with_set(TemplateSet::Embryo);
    let data = "#1=PART('A-1','Hub',());\n#2=PART('A-2','Hub',());\n#3=PART($,'Rim',());";
    session.edit(Edit::Load(vec![part21(
        "parts.stp",
        "MANUFACTUREDPART",
        data,
    )]));
    let file = session.to("parts.stp");
    let values = [
        ("items", "#1"),
        ("items", "A-2"),
        ("items", "rim"),
        ("class_name", "wheel"),
    ];
    session.edit(fill("classifying", file.clone(), &values));
    let library = "http://example.org/embryo-templates";
    assert_eq!(
        session.lines_of("classifying"),
        [format!("Hub; Hub; Rim|Wheel|{library}")]
    );
    assert_eq!(session.lines_of("Wheel"), ["Hub|A-1", "Hub|A-2", "Rim|"]);

    let values = [
        ("item", "Hub"),
        ("class_name", "Spoke"),
        ("property", "Wheel"),
        ("value", "x"),
    ];
    let trial = session.trial(filling("assigning_number", file, &values));
    let complaints = Vec::from_iter(
        trial
            .complaints
            .iter()
            .map(|it| it.input.as_deref().unwrap()),
    );
    assert_eq!(complaints, ["item", "property", "library", "value"]);
    assert!(trial.complaints[0].message.contains("#1, #2"), "{trial:?}");

    let choices = session.about_objects(ObjectsRequest::Choices {
        template: "classifying".into(),
        input: "items".into(),
        text: "ri".into(),
        limit: 5,
    });
    assert!(
        matches!(&choices, ObjectsResponse::Choices(it) if it.len() == 1 && it[0].context == "part in parts.stp")
    );

    // One assignment classifies all three, and so only loses a member.
    let rim = session.objects("Wheel").remove(2).root.id;
    session.edit(delete("Wheel", &rim));
    assert_eq!(
        session.records("parts.stp")[4],
        "#6=CLASSIFICATION(#5,(#1,#2),());"
    );
}

#[test]
fn a_shipment_is_read_changed_and_deleted_as_one_object() {
    let mut session = with_set(TemplateSet::Shipment);
    let data = "#1=ORGANIZATION('Acme');\n#2=PERSON('Ann');\n#3=ADDRESS('1 Main St',#2,#1);\n\
        #4=PERSON('Bob'); /* a regular */\n#5=ADDRESS('2 Side St',#4,#1);\n#6=ADDRESS('3 Back St',#4,#1);";
    session.edit(Edit::Load(vec![part21("post.stp", "SHIPPING", data)]));
    let roots = Vec::from_iter(session.objects("Shipment").into_iter().map(|it| it.root.id));
    assert_eq!(session.lines_of("Shipment")[1], "Acme|Bob|2 Side St");
    let instances = session.object("Shipment", &roots[0]).instances;
    let shared = Vec::from_iter(
        instances
            .iter()
            .map(|it| (it.entity.as_str(), it.is_shared)),
    );
    assert_eq!(
        shared,
        [
            ("organization", true),
            ("person", false),
            ("address", false)
        ]
    );

    let change =
        |at: usize, values| fill("Shipment", Destination::Object(roots[at].clone()), values);
    let (first, second) = (
        shipment("Zenith", "Anna", "1 Main St"),
        shipment("Acme", "Cy", "2 Side St"),
    );
    assert_eq!(session.edit(change(0, &first)), roots[0]);
    session.edit(change(1, &second));
    let expected = [
        "#1=ORGANIZATION('Acme');",
        "#2=PERSON('Anna');",
        "#3=ADDRESS('1 Main St',#2,#7);",
        "#4=PERSON('Bob'); /* a regular */",
        "#5=ADDRESS('2 Side St',#8,#1);",
        "#6=ADDRESS('3 Back St',#4,#1);",
        "#7=ORGANIZATION('Zenith');",
        "#8=PERSON('Cy');",
    ];
    assert_eq!(session.records("post.stp"), expected);

    session.edit(delete("Shipment", &roots[0]));
    session.edit(delete("Shipment", &roots[1]));
    assert_eq!(
        session.records("post.stp"),
        [0, 3, 5].map(|it| expected[it])
    );
    assert_eq!(session.flagged(), [""; 0]);
}

#[test]
fn a_bike_that_lacks_a_connection_is_listed_and_flagged() {
    let mut session = with_set(TemplateSet::Bike);
    let bikes = session.objects("Bike");
    let flagged = Vec::from_iter(
        bikes
            .iter()
            .map(|it| (it.values[0].as_str(), it.problems.errors > 0)),
    );
    assert_eq!(flagged, [("Roadster", false), ("Scrambler", true)]);
    assert!(
        session
            .refused(delete("Bike", &bikes[1].root.id))
            .message
            .contains("does not match")
    );

    let wheel = session.objects("Wheel").remove(0).root.id;
    let failure = session.refused(delete("Wheel", &wheel));
    assert!(failure.message.contains("Roadster (part)"), "{failure:?}");
    let holders = session.about_objects(ObjectsRequest::Holders { individual: wheel });
    assert!(matches!(&holders, ObjectsResponse::Holders(it) if it[0].root.label == "Roadster"));

    session.edit(delete("Bike", &bikes[0].root.id));
    assert_eq!(session.records("bikes.stp").len(), 14);
}

#[test]
fn a_variants_objects_are_its_parents_and_may_break_its_limits() {
    let mut session = with_set(TemplateSet::CarFamily);
    assert_eq!(
        session.lines_of("SportCar"),
        ["Racer|420", "Pretender|150!"]
    );
    assert_eq!(
        session.lines_of("LuxuryCar"),
        ["Limousine|280|Leather|Concert"]
    );
    let file = session.to("cars.stp");
    let weak = filling("SportCar", file, &[("name", "Poser"), ("HorsePower", "90")]);
    let complaints = session.trial(weak.clone()).complaints;
    assert_eq!(complaints[0].severity, Severity::Warning);
    assert!(complaints[0].message.contains("at least 300"));
    let before = session.records("cars.stp");
    let root = session.edit(Edit::Objects(ObjectsEdit::Fill(weak)));
    assert_eq!(session.lines_of("Car").len(), 5);
    assert_eq!(session.lines_of("SportCar")[2], "Poser|90!");

    let strong = [("name", "Poser"), ("HorsePower", "300")];
    session.edit(fill("Car", Destination::Object(root.clone()), &strong));
    assert_eq!(session.lines_of("SportCar")[2], "Poser|300");
    session.edit(delete("Car", &root));
    assert_eq!(session.records("cars.stp"), before);

    let limousine = session.objects("LuxuryCar").remove(0).root.id;
    let (template, root) = ("Car".into(), limousine.clone());
    let request = Request::Objects(ObjectsRequest::Deletion { template, root });
    let told = ask!(session, request, Response::Objects(ObjectsResponse::Deletion(it)) => it);
    session.edit(delete("Car", &limousine));
    let gone = before.len() - session.records("cars.stp").len();
    assert_eq!((told.len(), gone), (14, 14));
}

#[test]
fn a_change_to_one_item_of_a_shared_assignment_keeps_all_else_that_it_says() {
    let mut session = with_set(TemplateSet::CarFamily);
    let text = session.download("cars.stp", "stp");
    let text = text.replace(
        "(#2,(#20),(#22));",
        "(#2,(#20,#24),(#22,#45));\n#24=PART($,'Twin',());",
    );
    session.edit(Edit::Load(vec![file("cars.stp", text)]));
    let twin = session.objects("Car").remove(1).root.id;
    session.edit(fill(
        "Car",
        Destination::Object(twin),
        &[("name", "Twin"), ("HorsePower", "120")],
    ));
    assert_eq!(session.lines_of("Car")[..2], ["Commuter|110", "Twin|120"]);
    let records = session.records("cars.stp");
    for record in [
        "#21=CLASSIFICATION(#2,(#20),(#22,#45));",
        "#55=CLASSIFICATION(#2,(#24),(#57,#45));",
    ] {
        assert!(records.iter().any(|it| it == record), "{records:#?}");
    }
}

#[test]
fn a_nameless_object_goes_by_its_template() {
    let mut session = with_set(TemplateSet::Shipment);
    let values = [
        ("expediter", "Acme"),
        ("recipient", "Ada"),
        ("shipping_address", "Paris"),
    ];
    session.edit(fill("Shipment", Destination::NewFile, &values));
    let row = session.objects("Shipment").remove(0);
    assert_eq!([&row.root.label, &row.name], ["address #3", "Shipment #3"]);
    assert_eq!(session.object("Shipment", &row.root.id).name, row.name);
}
