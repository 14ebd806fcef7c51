use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ontomill_protocol::*;
use zip::write::SimpleFileOptions;

use crate::history::history;
use crate::session::*;

const MANIFEST: &str = "ontomill-workspace.json";

type Members = BTreeMap<String, Vec<u8>>;

fn saved(session: &mut Session, with_history: bool) -> Vec<u8> {
    let name = "Car case".to_owned();
    let request = Request::WorkspaceFile { name, with_history };
    ask!(session, request, Response::File { bytes, .. } => bytes)
}

fn read(bytes: Vec<u8>) -> Result<Option<StoredWorkspace>, Failure> {
    let request = Request::ReadWorkspaceFile(file("car.ontomill.zip", bytes));
    Session::default().send(request).map(|answer| match answer {
        Response::Stored(stored) => stored,
        other => panic!("unexpected answer: {other:?}"),
    })
}

fn opened(bytes: Vec<u8>) -> (Session, Vec<String>) {
    let stored = read(bytes).unwrap().unwrap();
    assert_eq!(stored.name, "Car case");
    let journal = stored.journal.into_iter().map(|it| it.into_vec()).collect();
    (Session::after(Request::Restore { journal }), stored.notes)
}

pub fn reopened(session: &mut Session) -> Session {
    opened(saved(session, true)).0
}

fn unpacked(bytes: &[u8]) -> Members {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let member = |index| {
        let (mut member, mut content) = (zip.by_index(index).unwrap(), Vec::new());
        member.read_to_end(&mut content).unwrap();
        (member.name().unwrap().into_owned(), content)
    };
    let count = zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len();
    (0..count).map(member).collect()
}

fn packed(members: &Members, folder: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        (zip.start_file(format!("{folder}{name}"), SimpleFileOptions::default())).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn replace(members: &mut Members, part_of_name: &str, old: &str, new: &str) {
    let found = members.iter_mut().find(|it| it.0.contains(part_of_name));
    let content = found.unwrap().1;
    let text = String::from_utf8(content.clone()).unwrap();
    assert!(text.contains(old), "{text}");
    *content = text.replace(old, new).into_bytes();
}

/// STEP, RDF with blank nodes and named graphs, a waived import, an edit and an undone one.
fn varied() -> Session {
    let mut session = Session::after(Request::Edit(Edit::OpenExample(Example::Car)));
    session.edit(Edit::Load(vec![
        turtle(
            "x/Ünï cödé.trig",
            ":g { :a :p [ :q ( 01 \"a\\u0000\\r\\nb\"@en ) ] } :a :p :b .",
        ),
        turtle("none.ttl", "<urn:o> owl:imports <urn:missing> ."),
        file("nothing.jsonld", "{}"),
    ]));
    let (iri, choice) = ("urn:missing".into(), ImportChoice::Waive);
    session.edit(Edit::ResolveImport { iri, choice });
    let (class, replaces, check) = (car("Wheel"), None, exactly(1, "rim", None));
    session.edit(Edit::SaveCheck {
        class,
        replaces,
        check,
    });
    session.add_class(PART, "Door");
    session.send(Request::Undo).unwrap();
    session
}

#[test]
fn a_workspace_file_holds_everything() {
    let mut session = varied();
    let bytes = saved(&mut session, true);
    let (mut reopened, notes) = opened(bytes.clone());
    assert_eq!(notes, [""; 0]);
    assert_eq!(saved(&mut reopened, true), bytes);
    assert_eq!(history(&mut reopened), history(&mut session));
    let steps = [Request::Redo].into_iter().chain(vec![Request::Undo; 4]);
    for step in steps {
        assert_eq!(reopened.problems(), session.problems());
        assert_eq!(reopened.documents(), session.documents());
        assert_eq!(saved(&mut reopened, false), saved(&mut session, false));
        session.send(step.clone()).unwrap();
        reopened.send(step).unwrap();
    }
}

#[test]
fn without_its_history_the_file_keeps_nothing_that_was_taken_back() {
    let bytes = saved(&mut varied(), false);
    let holds_door = |content: &Vec<u8>| String::from_utf8_lossy(content).contains("Door");
    assert!(!unpacked(&bytes).values().any(holds_door));
    assert_eq!(history(&mut opened(bytes).0).len(), 1);
}

#[test]
fn the_documents_inside_are_ordinary_files() {
    let mut session = Session::after(Request::Edit(Edit::OpenExample(Example::Car)));
    let mut members = unpacked(&saved(&mut session, true));
    members.retain(|name, _| name.starts_with("documents/"));
    let files: Vec<_> = members.into_iter().map(|it| file(&it.0, it.1)).collect();
    assert_eq!(Session::with(files).flagged(), session.flagged());
}

#[test]
fn a_file_that_was_unpacked_edited_and_packed_with_its_folder_opens_as_edited() {
    let mut members = unpacked(&saved(&mut Session::car(), true));
    replace(&mut members, "documents/1-", "\"Wheel\"", "\"Roue\"");
    replace(&mut members, MANIFEST, "\n", "\r\n");
    members.insert(".DS_Store".into(), vec![0]);
    members.insert("notes.txt".into(), b"hello".to_vec());
    let (mut session, notes) = opened(packed(&members, "car case/"));
    assert_eq!(session.class(&car("Wheel")).class.label, "Roue");
    assert_eq!(notes.len(), 3, "{notes:?}");
    assert!(notes[0].contains("changed by another program"));
    assert!(notes[1].contains("history no longer fits"));
    assert!(notes[2].contains("notes.txt"));
}

#[test]
fn a_damaged_history_costs_no_document() {
    let mut members = unpacked(&saved(&mut Session::car(), true));
    replace(&mut members, "history", "\"change\":\"", "\"change\":\"!");
    let (mut session, notes) = opened(packed(&members, ""));
    assert_eq!(session.flagged(), ["BackAxle at hasWheels"]);
    assert_eq!(notes, ["The history is damaged, and is left out."]);
}

#[test]
fn faults_are_named_with_their_member_and_line() {
    let members = unpacked(&saved(&mut Session::car(), true));
    let faults = [
        (
            MANIFEST,
            "\"version\": 1",
            "\"version\": 2",
            "newer version",
            false,
        ),
        (
            MANIFEST,
            "\"id\": 2",
            "\"id\": 1",
            "repeated or too high",
            false,
        ),
        (
            MANIFEST,
            "\"id\": 2",
            "\"id\": 4000000000",
            "repeated or too high",
            false,
        ),
        (
            MANIFEST,
            "documents/1-",
            "documents/9-",
            "is missing",
            false,
        ),
        (MANIFEST, "\"Library\"", "\"Boss\"", "unknown variant", true),
        ("documents/1-", "\"Wheel\"", "Wheel", "", true),
    ];
    for (member, old, new, message, has_line) in faults {
        let mut members = members.clone();
        replace(&mut members, member, old, new);
        let failure = read(packed(&members, "")).unwrap_err();
        assert!(failure.message.contains(message), "{failure:?}");
        assert_eq!(failure.line.is_some(), has_line, "{failure:?}");
        assert_eq!(failure.file.unwrap().contains(member), has_line);
    }
}

#[test]
fn a_cut_or_altered_file_is_refused_or_tells_and_never_panics() {
    let mut session = Session::car();
    let bytes = saved(&mut session, false);
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let at = random.usize(4..bytes.len());
        assert!(read(bytes[..at].to_vec()).is_err());
        let mut altered = bytes.clone();
        altered[at] ^= 0x55;
        if let Ok(Some(_)) = read(altered.clone()) {
            assert_eq!(opened(altered).0.flagged(), session.flagged());
        }
    }
}

#[test]
fn a_member_that_unpacks_beyond_its_declared_size_or_the_limit_is_refused() {
    let members = Members::from([(MANIFEST.to_owned(), vec![b' '; 100_000])]);
    let bytes = packed(&members, "");
    for (declared, message) in [(10, "damaged"), (2_u32 << 30, "limit of 1024 MiB")] {
        let mut bytes = bytes.clone();
        let entry = bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&declared.to_le_bytes());
        assert!(read(bytes).unwrap_err().message.contains(message));
    }
}

#[test]
fn another_zip_is_no_workspace_file() {
    let members = Members::from([("a.stp".to_owned(), b"ISO-10303-21;".to_vec())]);
    assert_eq!(read(packed(&members, "")), Ok(None));
}

#[test]
fn a_copy_of_a_shared_workspace_can_be_edited() {
    let mut shared = Session::car().shared();
    let stored = ask!(shared, Request::Copy, Response::Stored(Some(it)) => it);
    let journal = stored.journal.into_iter().map(|it| it.into_vec()).collect();
    let mut copy = Session::after(Request::Restore { journal });
    copy.edit(add_member("BackAxle", "BackLeftWheel"));
    assert_eq!(copy.flagged(), [""; 0]);
    assert_eq!(copy.documents().len(), shared.documents().len() + 1);
    let (class, replaces, check) = (car("Wheel"), None, exactly(1, "rim", None));
    copy.edit(Edit::SaveCheck {
        class,
        replaces,
        check,
    });
    assert_eq!(copy.flagged().len(), 4);
}

#[test]
fn a_workspace_file_of_version_1_opens_with_its_history() {
    let bytes = include_bytes!("../fixtures/workspace-1.ontomill.zip");
    let (from_file, notes) = opened(bytes.into());
    assert_eq!(notes, [""; 0]);
    let entries = include_str!("../fixtures/journal-1-restored.txt").lines();
    let journal = entries.map(|it| STANDARD.decode(it).unwrap()).collect();
    for mut session in [from_file, Session::after(Request::Restore { journal })] {
        assert!(session.flagged().contains(&"BackAxle at hasWheels".into()));
        let latest = history(&mut session).remove(0);
        assert_eq!(latest.time.as_deref(), Some("2026-12-25T05:00:00Z"));
        session.send(Request::Redo).unwrap();
        assert_eq!(session.class(&car("Door")).class.label, "Door");
        session.send(Request::GoBack { changes: 1 }).unwrap();
        assert_eq!(session.flagged(), ["BackAxle at hasWheels"]);
    }
}
