use crate::Folder;

const SCHEMA: &str = "SCHEMA docks;
    ENTITY ship; name : STRING; WHERE named: name <> ''; END_ENTITY;
    ENTITY berth; ships : SET [1:2] OF ship; END_ENTITY;
    END_SCHEMA;";

const DELIVERY: &str = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');
    FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('DOCKS'));ENDSEC;DATA;
    #1=SHIP('Ada');#2=SHIP(3);#3=BERTH((#1));#4=BERTH(());#5=BERTH((#3));
    ENDSEC;END-ISO-10303-21;";

#[test]
fn a_schema_converts_to_xmi_and_checks_the_same() {
    let folder = Folder::new();
    folder.write("docks.exp", SCHEMA);
    folder.write("ships.stp", DELIVERY);
    let run = folder.run("convert docks.exp -o docks.xmi");
    run.exits(0).tells("WHERE rules (1)");
    folder.write("model.txt", folder.read("docks.xmi"));
    let [express, xmi] = ["docks.exp", "model.txt"].map(|schema| {
        let run = folder.run(&format!("check ships.stp {schema} --format json"));
        run.exits(1).findings()
    });
    assert_eq!(express.len(), 3);
    assert_eq!(express, xmi);
}

#[test]
fn what_is_no_class_model_is_refused() {
    let folder = Folder::new();
    let run = folder.run("convert library.ttl -o library.xmi");
    run.exits(2).tells("there are none");
    folder.write("cut.xmi", "<XMI>\n<Model>\n<Class");
    folder.run("check cut.xmi").exits(2).tells("cut.xmi:3");
}
