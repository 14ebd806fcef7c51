use super::*;

const ROWS: &str =
    "Expediter,Recipient,Address\nAcme,Ann,1 Main St\nAcme,,2 Side St\nAcme,=Bob,3 Back St\n";

#[test]
fn rows_become_a_delivery_whose_objects_are_the_rows() {
    let folder = Folder::new();
    folder.write("rows.csv", ROWS);
    let fill = "fill Shipment rows.csv -o post.stp";
    folder
        .run(fill)
        .exits(2)
        .tells("rows.csv:A1: error: No column is headed shipping_address.");
    let fill = format!("{fill} --column shipping_address=Address");
    folder
        .run(&fill)
        .exits(2)
        .tells("rows.csv:B3: error: recipient has no value.");
    assert!(!folder.0.path().join("post.stp").exists());
    folder
        .run(&format!("{fill} --skip-bad-rows"))
        .exits(1)
        .tells("2 rows gave 5 instances");

    folder.write(
        "more.csv",
        "expediter;recipient;shipping address\nAcme;Cy;4 High St\n",
    );
    folder
        .run("fill shipment more.csv post.stp -o post.stp")
        .exits(0)
        .tells("1 rows gave 2");
    let listed = folder.run("objects Shipment post.stp").exits(0).stdout;
    let expected = "(root),expediter,recipient,shipping_address,(errors),(warnings)\n\
        file:///post.stp#i3,Acme,Ann,1 Main St,0,0\n\
        file:///post.stp#i5,Acme,'=Bob,3 Back St,0,0\n\
        file:///post.stp#i7,Acme,Cy,4 High St,0,0\n";
    assert_eq!(listed, expected);

    folder.run("fill Shipment more.csv -o post.ttl").exits(0);
    folder
        .run("fill Shipment more.csv post.ttl post.stp -o both.ttl")
        .exits(2)
        .tells("--into");
    folder
        .run("fill Shipment more.csv --into post.ttl -o back.stp")
        .exits(0);
    let listed = folder
        .run("objects Shipment back.stp --format json")
        .exits(0)
        .stdout;
    let listed: serde_json::Value = serde_json::from_str(&listed).unwrap();
    assert_eq!(listed["objects"].as_array().unwrap().len(), 2);
    assert_eq!(listed["objects"][1]["values"]["recipient"], "Cy");
}

#[test]
fn a_shipped_template_brings_no_example_data_and_a_wrong_name_lists_the_right_ones() {
    let folder = Folder::new();
    folder.write("cars.csv", "Name,Horse power\nPoser,90\n");
    folder
        .run("fill SportCar cars.csv -o mine.stp")
        .exits(0)
        .tells("cars.csv:B2: warning:");
    let listed = folder.run("objects SportCar mine.stp").exits(0).stdout;
    assert_eq!(
        Vec::from_iter(listed.lines().skip(1)),
        ["file:///mine.stp#i1,Poser,90,1,0"]
    );
    folder
        .run("objects Lorry mine.stp")
        .exits(2)
        .tells("LuxuryCar");
    folder
        .run("fill representing_part cars.csv -o x.stp")
        .exits(2)
        .tells("Open its EXPRESS file");
}

#[test]
fn check_covers_an_enforced_dex() {
    let folder = Folder::new();
    let library = ontomill_reference_data::templates::SHIPMENT.text;
    let enforced = "ontomill:dexVersion 1 ; ontomill:isEnforced true ;";
    folder.write(
        "shipments.ttl",
        library.replace("ontomill:dexVersion 1 ;", enforced),
    );
    folder.write(
        "shipping.exp",
        ontomill_reference_data::templates::SHIPPING.text,
    );
    folder.write(
        "rows.csv",
        "expediter,recipient,shipping_address\nAcme,Ann,1 Main St\n",
    );
    folder
        .run("fill Shipment rows.csv shipments.ttl shipping.exp -o post.stp")
        .exits(0);
    let check = "check shipments.ttl shipping.exp post.stp --format json";
    folder.run(check).exits(0);
    folder.write(
        "post.stp",
        folder
            .read("post.stp")
            .replace("DATA;", "DATA;#9=PERSON('Nobody');"),
    );
    assert_eq!(
        folder.run(check).exits(1).findings()[0]["code"],
        "outside-dex"
    );
}
