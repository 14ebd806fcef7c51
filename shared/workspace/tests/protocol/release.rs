//! Releases, and what differs between two versions.

pub mod comparing;
mod plain_owl;

use ontomill_protocol::*;
use ontomill_reference_data::{CAR_DELIVERY, CAR_LIBRARY};

use crate::session::*;

const LIBRARY: &str = "http://example.org/car-library";

fn make(session: &mut Session, version: &str, notes: &str) -> Edit {
    Edit::Release(ReleaseEdit::Make {
        document: session.document(CAR_LIBRARY.name).id,
        version: version.into(),
        version_iri: String::new(),
        notes: notes.into(),
    })
}

fn release(session: &mut Session, version: &str) -> Vec<String> {
    let edit = make(session, version, "What is \"new\".\nAnd more.");
    session.notes(edit)
}

fn releases(session: &mut Session) -> Vec<ReleaseRow> {
    let request = ReleaseRequest::Releases(session.document(CAR_LIBRARY.name).id);
    ask!(session, Request::Release(request), Response::Release(ReleaseResponse::Releases(rows)) => rows)
}

fn proposal(session: &mut Session) -> ReleaseProposal {
    let request = ReleaseRequest::Proposal(session.document(CAR_LIBRARY.name).id);
    ask!(session, Request::Release(request), Response::Release(ReleaseResponse::Proposal(it)) => it)
}

fn released(session: &mut Session, release: u32, extension: &str) -> String {
    let request = ReleaseRequest::Download {
        release,
        extension: extension.into(),
    };
    ask!(session, Request::Release(request), Response::File { bytes, .. } => String::from_utf8(bytes).unwrap())
}

fn reopen_library(session: &mut Session, edit: impl Fn(String) -> String) {
    let text = edit(session.download(CAR_LIBRARY.name, "ttl"));
    session.edit(Edit::Load(vec![file(CAR_LIBRARY.name, text)]));
}

#[test]
fn a_release_is_frozen_with_its_version_and_the_one_before() {
    let mut session = Session::car();
    session.workspace.set_time("2026-03-31T14:05:00Z".into());
    let unreleased = session.download(CAR_LIBRARY.name, "ttl");
    assert_eq!(proposal(&mut session).version, "1.0");
    release(&mut session, "1.0");
    let first = released(&mut session, 1, "ttl");
    assert_eq!(first, session.download(CAR_LIBRARY.name, "ttl"));

    session.add_class(&car("Wheel"), "Spare wheel");
    let next = proposal(&mut session);
    assert_eq!(
        (&*next.version, &*next.notes),
        ("1.1", "Added: Spare wheel.")
    );
    release(&mut session, "1.1");
    let second = released(&mut session, 2, "nt");
    for line in [
        format!("#versionIRI> <{LIBRARY}/1.1> ."),
        format!("#priorVersion> <{LIBRARY}/1.0> ."),
        "#versionInfo> \"1.1\" .".to_owned(),
        "/issued> \"2026-03-31\"".to_owned(),
        r#"#versionNotes> "What is \"new\".\nAnd more." ."#.to_owned(),
    ] {
        let property = line.split(' ').next().unwrap();
        assert!(second.contains(&line), "{line} in {second}");
        assert_eq!(second.matches(property).count(), 1);
    }
    assert_eq!(proposal(&mut session).notes, "");
    assert_eq!(released(&mut session.reloaded(), 1, "ttl"), first);

    let again = make(&mut session, "1.0", "");
    assert!(session.refused(again).message.contains("already a release"));
    for _ in 0..3 {
        session.send(Request::Undo).unwrap();
    }
    assert_eq!(releases(&mut session), []);
    assert_eq!(session.download(CAR_LIBRARY.name, "ttl"), unreleased);
}

#[test]
fn the_next_version_follows_the_header() {
    for (last, next) in [
        ("v1.09", "v1.10"),
        ("2025-01-01", "2026-03-31"),
        ("2026-03-31", "2026-03-31.1"),
    ] {
        let header = format!(
            "<{LIBRARY}> owl:versionInfo '{last}' ; owl:versionIRI <urn:r/{last}/car.owl> ."
        );
        let mut session = Session::with([file(
            CAR_LIBRARY.name,
            CAR_LIBRARY.text.to_owned() + &header,
        )]);
        session.workspace.set_time("2026-03-31T14:05:00Z".into());
        assert_eq!(proposal(&mut session).version, next);
        release(&mut session, next);
        let row = releases(&mut session).remove(0);
        assert_eq!(row.version_iri, format!("urn:r/{next}/car.owl"));
        assert_eq!(row.prior_version, Some(format!("urn:r/{last}/car.owl")));
    }
}

#[test]
fn data_may_cite_an_earlier_version_and_a_label_that_is_gone() {
    let library = CAR_LIBRARY
        .text
        .replace("label \"Wheel\"", "label \"Road wheel\"");
    let delivery = (CAR_DELIVERY.text)
        .replace("\"Wheel\"", "\"Road wheel\"")
        .replace(&format!("\"{LIBRARY}\""), &format!("\"{LIBRARY}/1\""));
    let mut session = Session::with([file(CAR_LIBRARY.name, library), file("d.ttl", delivery)]);
    assert_eq!(session.members(&car("Wheel")).len(), 0);
    release(&mut session, "1");
    assert_eq!(session.members(&car("Wheel")).len(), 4);

    reopen_library(&mut session, |it| it.replace("Road wheel", "Rim and tyre"));
    assert_eq!(session.members(&car("Wheel")).len(), 0);
    assert!(release(&mut session, "2")[0].contains("former labels"));
    assert_eq!(session.members(&car("Wheel")).len(), 4);
    release(&mut session, "3");
    assert_eq!(session.flagged(), ["BackAxle at hasWheels"]);
    assert_eq!(releases(&mut session).len(), 3);
}

#[test]
fn a_deprecated_class_is_reported_with_what_replaces_it_in_the_end() {
    let mut session = Session::car();
    let retired = "@prefix car: <http://example.org/car-library#> .
        car:Body owl:deprecated true ; <http://purl.org/dc/terms/isReplacedBy> :Shell .
        :Shell a owl:DeprecatedClass ; <http://purl.obolibrary.org/obo/IAO_0100001> car:Car, car:Body .
        car:Engine owl:deprecated false . :Old owl:deprecated true . :direct a :Old .";
    session.edit(Edit::Load(vec![turtle("retired.ttl", retired)]));
    let warnings = |session: &mut Session| {
        let all = session
            .problems()
            .into_iter()
            .filter(|it| it.code == "deprecated-class");
        Vec::from_iter(all.map(|it| format!("{}: {}", it.focus.unwrap().label, it.message)))
    };
    assert_eq!(
        warnings(&mut session),
        [
            "BodyPart: Body is deprecated. Use Car instead.",
            "direct: Old is deprecated. No replacement is named: choose another class."
        ]
    );
    assert_eq!(session.members(&car("Body")), ["BodyPart"]);
    session.send(Request::Undo).unwrap();
    assert!(warnings(&mut session).is_empty());
}

#[test]
fn stored_releases_keep_opening() {
    let stored = file("w.zip", *include_bytes!("../fixtures/release-1.zip"));
    let stored = ask!(Session::default(), Request::ReadWorkspaceFile(stored), Response::Stored(Some(it)) => it);
    let journal = stored.journal.into_iter().map(|it| it.into_vec()).collect();
    let mut session = Session::after(Request::Restore { journal });
    let rows = releases(&mut session);
    assert_eq!((&*rows[0].version, &*rows[1].version), ("1.1", "1.0"));
    assert!(released(&mut session, rows[1].id, "nt").contains(&format!("<{LIBRARY}/1.0>")));
    session.edit(Edit::Release(ReleaseEdit::Forget(rows[1].id)));
    assert_eq!(releases(&mut session), rows[..1]);
}
