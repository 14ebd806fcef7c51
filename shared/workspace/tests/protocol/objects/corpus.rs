//! The shipped templates on edition 1 of AP239.

use super::dexes::conformance;
use super::rows::{cells, fill_rows, preview, rows};
use super::*;

const SCHEMA: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";

fn ap239() -> Session {
    let corpus = std::path::PathBuf::from(std::env::var_os("ONTOMILL_CORPUS").unwrap());
    let schema = std::fs::read(corpus.join("express/ap239e1_arm_lf.exp")).unwrap();
    let mut session = with_set(TemplateSet::Ap239);
    session.edit(Edit::Load(vec![file("ap239.exp", schema)]));
    session
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_second_assignment_of_a_class_adds_only_the_assignment() {
    let mut session = ap239();
    let data = "#1=PART('A',$,$);\n#2=PART('B',$,$);";
    session.edit(Edit::Load(vec![part21("parts.stp", SCHEMA, data)]));
    let file = session.to("parts.stp");
    for item in ["A", "B"] {
        let values = [
            ("items", item),
            ("class_name", "Wheel"),
            ("ecl_id", "urn:rdl"),
        ];
        session.edit(fill("assigning_reference_data", file.clone(), &values));
    }
    let expected = [
        "#3=EXTERNAL_CLASS_LIBRARY('urn:rdl',$);",
        "#4=EXTERNAL_CLASS('Wheel','Wheel',$,#3);",
        "#5=CLASSIFICATION_ASSIGNMENT(#4,(#1),$);",
        "#6=CLASSIFICATION_ASSIGNMENT(#4,(#2),$);",
    ];
    assert_eq!(session.records("parts.stp")[2..], expected);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_part_is_in_the_category_part_and_is_made_once() {
    let mut session = ap239();
    let values = [("id", "P-1"), ("name", "Hub")];
    let root = session.edit(fill("representing_part", Destination::NewFile, &values));
    let (name, before) = (
        "representing-part.stp",
        session.records("representing-part.stp"),
    );
    assert_eq!(before[0], "#1=PART('P-1','Hub',$);");
    assert_eq!(
        before[7..9],
        [
            "#8=PRODUCT_CATEGORY($,'part',$);",
            "#9=PRODUCT_CATEGORY_ASSIGNMENT(#8,(#1));"
        ]
    );
    let file = session.to(name);
    let notes = session.notes(fill("representing_part", file.clone(), &values));
    assert!(notes[0].contains("exists already"), "{notes:?}");
    assert_eq!(session.records(name), before);

    let table =
        "Part number,Part name,Version\nP-1,Hub,2\nP-1,Rim,1\nP-2,Rim,A\nP-2,Rim,A\nP-2,Rim,B\n";
    let rows = rows("representing_part", file, table);
    let shown = preview(&mut session, rows.clone());
    assert_eq!(
        (cells(&shown), shown.bad_rows),
        (vec!["C2", "B3", "A5", "C6"], 3)
    );
    session.edit(fill_rows(rows, true));

    let renamed = [
        ("id", "P-9"),
        ("name", "Hub"),
        ("version", "2"),
        ("owner", "Acme"),
    ];
    session.edit(fill(
        "representing_part",
        Destination::Object(root.clone()),
        &renamed,
    ));
    let listed = session.lines_of("representing_part");
    assert!(
        listed[0].starts_with("P-9|Hub|2|Acme|") && listed[1].starts_with("P-2|Rim|A|Unknown|"),
        "{listed:?}"
    );
    assert_eq!(session.flagged(), [""; 0]);
    let (file, other) = (
        session.to(name),
        [
            ("id", "P-2"),
            ("name", "Rim"),
            ("version", "A"),
            ("owner", "Acme"),
        ],
    );
    let failure = session.refused(fill("representing_part", file, &other));
    assert!(
        failure
            .next_step
            .unwrap()
            .contains("its owner is “Unknown”")
    );

    let (file, values) = (
        session.to(name),
        [("items", "P-2"), ("class_name", "Owner_of")],
    );
    let assignment = session.edit(fill("assigning_reference_data", file, &values));
    assert_eq!(
        session
            .object("assigning_reference_data", &assignment)
            .values[0]
            .1
            .label,
        "Rim"
    );
    session.send(Request::Undo).unwrap();

    // A second version is no object of its own, yet the DEX allows it.
    let more = "#90=PART_VERSION('3',$,#1);\n#91=PART_VIEW_DEFINITION('P-9',$,$,#11,(),#90);\nENDSEC;\nEND-";
    let text = session.download(name, "stp").replace("ENDSEC;\nEND-", more);
    session.edit(Edit::Load(vec![self::file(name, text)]));
    assert_eq!(conformance(&mut session, "Parts").strays.rows, []);
    session.send(Request::Undo).unwrap();
    for object in session.objects("representing_part") {
        session.edit(delete("representing_part", &object.root.id));
    }
    assert_eq!(session.records(name), [""; 0]);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn ten_thousand_rows_pass_the_schema_check_and_are_recognized_again() {
    let mut session = ap239();
    let line = |at: usize| format!("P-{at},Part {at},{},Maker {}", at % 7, at % 50);
    let table = Vec::from_iter((0..10_000).map(line)).join("\n");
    let rows = rows(
        "representing_part",
        Destination::NewFile,
        format!("id,name,version,owner\n{table}"),
    );
    session.edit(fill_rows(rows, false));
    let step = session.document("representing-part.stp").step.unwrap();
    assert_eq!(
        (step.instances, step.schema_document.as_deref()),
        (70_054, Some("ap239.exp"))
    );
    assert_eq!(session.status().problems, Tally::default());
    let found = session.objects("representing_part").into_iter();
    assert_eq!(
        Vec::from_iter(found.map(|it| it.values[..4].join(","))).join("\n"),
        table
    );

    // All of them share the category.
    let individual = "file:///representing-part.stp#i8".to_owned();
    let holders = session.about_objects(ObjectsRequest::Holders { individual });
    assert!(matches!(holders, ObjectsResponse::Holders(it) if it.len() == 5));
}
