//! Schemas and templates through XMI.

use ontomill_protocol::*;

use crate::session::*;
use crate::templates::{edit, list, with_set};

/// XMI does not hold the library classes that a template names.
const POWER: &str = "<http://example.org/car-family> a <http://www.w3.org/2002/07/owl#Ontology> .
    <http://example.org/car-family#HorsePower> a <http://www.w3.org/2002/07/owl#Class> ;
    <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://www.nist.gov/OntoSTEP/embryo#dynamic_property> .";

fn exported(session: &mut Session, export: TemplateExport) -> InputFile {
    let request = Request::Templates(TemplatesRequest::Export(export));
    ask!(session, request, Response::File { name, bytes, .. } => file(&name, bytes))
}

fn activity(session: &mut Session, name: &str) -> InputFile {
    exported(
        session,
        TemplateExport::ActivityXmi {
            id: name.to_owned(),
        },
    )
}

fn template(session: &mut Session, name: &str) -> Template {
    let request = Request::Templates(TemplatesRequest::Stored {
        id: name.to_owned(),
    });
    ask!(session, request, Response::Templates(TemplatesResponse::Stored(it)) => it.template)
}

fn files(session: &mut Session) -> Vec<String> {
    let own = session.documents().into_iter().filter(|it| !it.built_in);
    own.map(|it| it.name).collect()
}

#[test]
fn a_template_opens_elsewhere_with_its_schema_and_its_family() {
    for (set, name, documents) in [
        (TemplateSet::Shipment, "Shipment", &["Shipment.xmi"][..]),
        (TemplateSet::Bike, "Bike", &["Bike.xmi"]),
        (TemplateSet::CarFamily, "SportCar", &[]),
    ] {
        let mut author = with_set(set);
        let mut reader = Session::with([InputFile {
            role: Some(Role::Library),
            ..file("power.ttl", POWER)
        }]);
        reader.edit(Edit::Load(vec![activity(&mut author, name)]));
        assert_eq!(files(&mut reader)[1..], *documents);
        let rows = list(&mut reader).templates;
        assert!(rows.iter().any(|it| it.name == name));
        for row in rows {
            assert_eq!(row.errors, 0, "{row:?}");
            assert_eq!(
                template(&mut reader, &row.name),
                template(&mut author, &row.name)
            );
        }
        reader.send(Request::Undo).unwrap();
        assert_eq!(files(&mut reader), ["power.ttl"]);
        assert_eq!(list(&mut reader).templates, []);
    }
}

#[test]
fn an_open_template_is_not_replaced() {
    let mut session = with_set(TemplateSet::Shipment);
    let (xmi, before) = (activity(&mut session, "Shipment"), files(&mut session));
    let notes = session.notes(Edit::Load(vec![xmi.clone()])).join("\n");
    assert!(
        notes.contains("templates are already open: Shipment"),
        "{notes}"
    );
    let mut changed = template(&mut session, "Shipment");
    changed.documentation = "Mine".to_owned();
    session.edit(edit(TemplatesEdit::Save {
        id: "Shipment".to_owned(),
        template: Box::new(changed.clone()),
    }));
    let notes = session.notes(Edit::Load(vec![xmi])).join("\n");
    assert!(notes.contains("same name are open: Shipment."), "{notes}");
    assert_eq!(template(&mut session, "Shipment"), changed);
    assert_eq!(files(&mut session), before);
}

#[test]
fn a_class_model_is_kept_and_downloaded_as_a_schema() {
    let schema = "shipping".to_owned();
    let xmi = exported(
        &mut with_set(TemplateSet::Shipment),
        TemplateExport::SchemaXmi { schema },
    );
    let mut session = Session::with([xmi.clone()]).reloaded();
    assert!(list(&mut session).schemas.contains(&"shipping".to_owned()));
    assert!(
        session
            .download("shipping.xmi", "exp")
            .starts_with("SCHEMA shipping;")
    );
    assert_eq!(
        session.download("shipping.xmi", "xmi").into_bytes(),
        xmi.bytes
    );
    let broken =
        String::from_utf8(xmi.bytes)
            .unwrap()
            .replacen("xmi:idref=\"", "xmi:idref=\"gone-", 1);
    let failure = session.refused(Edit::Load(vec![file("broken.uml", broken)]));
    assert_eq!(
        (failure.file.as_deref(), failure.line.is_some()),
        (Some("broken.uml"), true)
    );
}

#[test]
fn a_library_downloads_with_all_its_templates() {
    let mut author = with_set(TemplateSet::CarFamily);
    let xmi = file("family.xmi", author.download("car-family.ttl", "xmi"));
    let rows = list(&mut Session::with([xmi])).templates;
    assert_eq!(rows.iter().filter(|it| it.is_family_member).count(), 3);
}

#[test]
fn a_library_that_is_opened_with_the_file_keeps_its_templates() {
    let mut author = with_set(TemplateSet::CarFamily);
    let library = file("cars.ttl", author.download("car-family.ttl", "ttl"));
    let rows = list(&mut Session::with([
        activity(&mut author, "LuxuryCar"),
        library,
    ]))
    .templates;
    assert_eq!(rows.iter().filter(|it| it.is_family_member).count(), 3);
    assert!(rows.iter().all(|it| it.errors == 0), "{rows:#?}");
}
