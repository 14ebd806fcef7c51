use ontomill_reference_data::bom::CAR;

use crate::Folder;

fn lists() -> Folder {
    let folder = Folder::new();
    let headings = "Level,Part number,Description,Qty\n0,T-1,Table,1\n";
    folder.write("e.csv", format!("{headings}1,L-1,Leg,4\n1,P-1,Top,1\n"));
    folder.write(
        "m.csv",
        format!("{headings}1,L1,Leg,4\n2,W-1,Wood,1\n1,B-7,Board,1\n"),
    );
    folder
}

#[test]
fn isolated_items_are_findings_with_their_rows() {
    let folder = lists();
    let places = |line| {
        let findings = folder.run(line).exits(1).findings();
        assert!(findings.iter().all(|it| it["code"] == "bom-isolated"));
        let place =
            |it: &serde_json::Value| format!("{}:{}", it["file"].as_str().unwrap(), it["line"]);
        Vec::from_iter(findings.iter().map(place))
    };
    assert_eq!(places("bom e.csv m.csv --format json").len(), 4);
    assert_eq!(
        places("bom e.csv m.csv --format json --accept-exact"),
        ["m.csv:5", "e.csv:4", "m.csv:4"]
    );
    folder.write(
        "links.ttl",
        "<urn:ontomill:ebom#P-1> <urn:ontomill:cone-bom#is_the_same> <urn:ontomill:mbom#B-7> .",
    );
    folder
        .run("bom e.csv m.csv links.ttl --accept-exact --link-below")
        .exits(0);
}

#[test]
fn boms_may_be_rdf_and_bad_input_fails() {
    let folder = lists();
    CAR.iter().for_each(|it| folder.write(it.name, it.text));
    let car = folder.run("bom car-ebom.ttl car-mbom.ttl car-bom-links.ttl --format json");
    assert_eq!(car.exits(1).findings().len(), 3);
    folder
        .run("bom car-ebom.ttl car-bom-links.ttl")
        .exits(2)
        .tells("no manufacturing item");
    folder
        .run("bom e.csv none.csv")
        .exits(2)
        .tells("no such file");
    folder
        .run("bom e.csv m.csv --mbom-layout colour=B")
        .exits(2)
        .tells("no layout hint");
    folder.run("bom e.csv m.csv --inference none").exits(2);
}

#[test]
fn a_hint_names_a_column() {
    let folder = lists();
    folder.write(
        "odd.csv",
        "Level,Part number,Description,Qty,Real\n0,T-1,Table,1,1\n1,L-1,Leg,4,3\n1,P-1,Top,1,1\n",
    );
    folder.run("bom e.csv odd.csv --accept-exact").exits(0);
    let hinted =
        folder.run("bom e.csv odd.csv --accept-exact --mbom-layout quantity=Real --format json");
    assert_eq!(hinted.exits(1).findings()[0]["code"], "bom-quantity");
}
