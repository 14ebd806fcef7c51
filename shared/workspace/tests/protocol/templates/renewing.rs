//! What a template yields follows it, by whatever route it changes.

use ontomill_reference_data::templates::{SHIPMENT, SHIPPING};

use super::*;

fn titles(session: &mut Session, name: &str) -> Vec<String> {
    let checks = stored(session, name).checks.into_iter();
    checks.map(|it| it.title).collect()
}

fn edit_turtle(session: &mut Session, name: &str, from: &str, to: &str) -> Vec<String> {
    let (document, before) = (session.document(name).id, session.download(name, "ttl"));
    assert!(before.contains(from), "{before}");
    let after = before.replace(from, to);
    session.notes(Edit::Querying(QueryingEdit::EditTurtle {
        document,
        before,
        after,
    }))
}

#[test]
fn the_checks_follow_the_template_and_the_users_own_stay() {
    let mut session = with_set(TemplateSet::Bike);
    let class = format!("{BIKE}Bike");
    let own = "ASK { ?this mp:part_has_name 'Roadster' }";
    session.edit(sparql(&class, CheckKind::Constraint, own));
    let before = session.download("bike-library.ttl", "ttl");
    change(&mut session, "Bike", |it| {
        it.path.truncate(it.path.rfind("Connection\n").unwrap());
        it.path = it.path.replace("^engine", "^motor");
    });
    assert_eq!(flagged(&mut session), ["Roadster"]);
    assert!(
        !session
            .download("bike-library.ttl", "ttl")
            .contains(":engine")
    );
    session.send(Request::Undo).unwrap();
    assert_eq!(session.download("bike-library.ttl", "ttl"), before);
    assert_eq!(flagged(&mut session), ["Roadster", "Scrambler"]);

    let key = stored(&mut session, "Bike").checks.remove(0).id;
    let id = key.split_once(' ').unwrap().1.to_owned();
    let failure = session.refused(Edit::RemoveCheck { class, id });
    assert!(failure.message.contains("made from the template Bike"));
}

#[test]
fn callers_and_variants_follow_in_the_same_change() {
    let mut session = with_set(TemplateSet::CarFamily);
    let entries = session.journal.len();
    change(&mut session, "number_property", |it| {
        it.path = it.path.replace("'double'", "'float'")
    });
    assert_eq!(session.journal.len(), entries + 1);
    let library = session.download("car-family.ttl", "ttl");
    assert!(library.contains("float") && !library.contains("\"double"));
    assert_eq!(
        (flagged(&mut session).len(), gaps(&mut session)),
        (4, vec![])
    );
}

#[test]
fn a_template_with_errors_is_saved_and_never_passes() {
    let mut session = with_set(TemplateSet::Bike);
    change(&mut session, "Wheel", |it| it.path += "Tyre\n");
    for mut session in [session.reloaded(), session.shared(), session] {
        let unchecked = session.checks().1;
        assert_eq!(
            Vec::from_iter(unchecked.iter().map(|it| it.failed)),
            [true; 2]
        );
        let wanted = "The checks of the template Bike are missing or out of date. Wheel has errors. Mend it first.";
        assert_eq!(unchecked[0].message, wanted);
    }
}

#[test]
fn a_file_from_elsewhere_yields_once_its_schema_is_open() {
    let mut session = Session::with([file(SHIPMENT.name, SHIPMENT.text)]);
    assert_eq!(session.document(SHIPMENT.name).role, Role::Library);
    assert!(gaps(&mut session)[0].contains("The schema shipping is not open"));
    let notes = session.notes(Edit::Load(vec![file(SHIPPING.name, SHIPPING.text)]));
    assert_eq!(notes, ["The checks that Shipment yields were renewed."]);
    assert_eq!(
        (titles(&mut session, "Shipment").len(), gaps(&mut session)),
        (5, vec![])
    );
}

#[test]
fn a_locked_template_is_reported_while_it_has_no_checks() {
    let mut locked = file(SHIPMENT.name, SHIPMENT.text);
    locked.role = Some(Role::Proxy);
    let mut session = Session::with([locked, file(SHIPPING.name, SHIPPING.text)]);
    assert!(gaps(&mut session)[0].contains("missing or out of date"));
}

#[test]
fn edits_in_turtle_are_followed() {
    let mut session = with_set(TemplateSet::CarFamily);
    let name = "car-family.ttl";
    let notes = edit_turtle(&mut session, name, ">= 300", ">= 3");
    assert_eq!(notes[1], "The checks that SportCar yields were renewed.");
    assert_eq!(flagged(&mut session), ["Pretender"]);
    edit_turtle(&mut session, name, "\"300\"", "\"500\"");
    assert_eq!(flagged(&mut session), ["Pretender", "Racer"]);
    edit_turtle(&mut session, name, "\"range\"", "\"about\"");
    let wanted = "template.SportCar cannot be read, so it is not used. “about” is no kind";
    assert!(gaps(&mut session)[0].starts_with(wanted));
}

#[test]
fn renaming_reaches_callers_and_variants_and_keeps_the_class() {
    let mut session = with_set(TemplateSet::CarFamily);
    session.edit(edit(TemplatesEdit::OpenSet(TemplateSet::Bike)));
    for (old, new) in [
        ("Car", "Auto"),
        ("Wheel", "Roller"),
        ("classifying", "typing"),
    ] {
        change(&mut session, old, |it| it.name = new.into());
    }
    assert!(list(&mut session).templates.iter().all(|it| it.errors == 0));
    let variant = stored(&mut session, "SportCar").template;
    assert!(variant.path.starts_with("/typing(items=^Auto,"));
    assert_eq!(variant.family.unwrap().parent.unwrap(), "Auto");
    assert!(
        stored(&mut session, "Bike")
            .template
            .path
            .contains("$Roller.Roller")
    );
    let class = stored(&mut session, "Auto").class.unwrap();
    assert_eq!(
        (class.id, class.label),
        (format!("{CARS}Car"), "Auto".into())
    );
    assert_eq!(members(&mut session, "Auto").len(), 4);
    assert_eq!(flagged(&mut session), ["Pretender", "Scrambler"]);
}

#[test]
fn a_template_that_is_used_cannot_be_removed() {
    let mut session = with_set(TemplateSet::CarFamily);
    assert_eq!(
        session.refused(remove("Car")).message,
        "Car is used by LuxuryCar, SportCar."
    );
    let notes = session.notes(remove("SportCar"));
    assert_eq!(
        notes,
        ["SportCar is in use, so it stays without its template."]
    );
    assert_eq!(findings(&mut session), [""; 0]);
    assert_eq!(session.members(&format!("{CARS}SportCar")).len(), 2);
}

#[test]
fn removing_a_template_takes_all_that_it_yielded() {
    let mut session = with_set(TemplateSet::Shipment);
    let message = session.refused(remove("Shipment")).message;
    assert_eq!(message, "Shipment is used by the DEX Shipments.");
    session.edit(edit(TemplatesEdit::RemoveDex {
        id: "Shipments".into(),
    }));
    session.edit(remove("Shipment"));
    let left = session.download(SHIPMENT.name, "nt");
    assert_eq!(left.lines().count(), 4, "{left}");
}

#[test]
fn a_library_class_of_the_same_name_is_adopted_and_outlasts_the_template() {
    let mut session = Session::car();
    let before = session.download("car-library.ttl", "nt");
    let path = "Part\n%^Body = Part%\nPart.name = 'Shell'";
    session.edit(add(object("Body", "manufacturedpart", path)));
    assert_eq!(stored(&mut session, "Body").class.unwrap().id, car("Body"));
    session.edit(remove("Body"));
    assert_eq!(session.download("car-library.ttl", "nt"), before);
}
