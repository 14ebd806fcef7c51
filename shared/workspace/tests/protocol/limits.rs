//! A host with little room, progress reports, and stopping.

use std::cell::RefCell;

use ontomill_protocol::*;
use ontomill_workspace::{Capacity, Workspace};

use crate::session::{Session, ask, file, own, sparql, turtle};

const ROOM: Capacity = Capacity {
    triples: 8_000,
    text_bytes: 2_000_000,
    file_bytes: 3_000_000,
};

thread_local! {
    static HEARD: RefCell<Vec<Progress>> = const { RefCell::new(Vec::new()) };
}

fn within(capacity: Capacity) -> Session {
    let hear = |progress| HEARD.with_borrow_mut(|heard| heard.push(progress));
    Session {
        workspace: Workspace::default()
            .with_capacity(capacity)
            .with_progress(hear),
        journal: Vec::new(),
    }
}

fn roomy() -> Session {
    within(Capacity {
        triples: 1_000_000,
        ..ROOM
    })
}

fn heard(is_wanted: fn(Work) -> bool) -> Vec<Progress> {
    let mut heard = HEARD.with_borrow(Clone::clone);
    heard.retain(|progress| is_wanted(progress.work));
    assert!(!heard.is_empty());
    heard
}

fn things(path: &str, prefix: &str, count: usize) -> InputFile {
    let lines = (0..count).map(|it| format!(":{prefix}{it} a :Thing .\n"));
    turtle(path, &lines.collect::<String>())
}

fn points(count: usize) -> InputFile {
    let points = (1..=count).map(|it| format!("#{it}=CARTESIAN_POINT('p',(0.,1.,{it}.));\n"));
    let header = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\
        FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;";
    let data: String = points.collect();
    file(
        "cloud.stp",
        format!("{header}\n{data}ENDSEC;END-ISO-10303-21;"),
    )
}

/// Also checks that the request changed nothing.
fn too_large(session: &mut Session, request: Request) -> (String, String) {
    let state = |it: &mut Session| {
        let status = Status {
            revision: 0,
            ..it.status()
        };
        (status, it.documents(), it.journal.clone())
    };
    let before = state(session);
    let refusal = session.send(request).unwrap_err();
    assert_eq!(state(session), before);
    assert!(refusal.message.ends_with("Nothing was changed."));
    (refusal.message, refusal.command.unwrap().into())
}

fn load(file: InputFile) -> Request {
    Request::Edit(Edit::Load(vec![file]))
}

#[test]
fn what_is_open_counts_and_the_command_names_it_quoted() {
    let mut session = within(ROOM);
    session.send(load(things("-a.ttl", "a", 5_000))).unwrap();
    let (message, command) = too_large(&mut session, load(things("Bob's $1.ttl", "b", 4_000)));
    assert!(message.starts_with("Bob's $1.ttl, with what is already open,"));
    assert!(message.contains("8,000 facts"), "{message}");
    assert_eq!(command, r"ontomill check ./-a.ttl 'Bob'\''s $1.ttl'");
    session.send(load(things("small.ttl", "c", 10))).unwrap();
}

#[test]
fn files_that_fit_alone_are_refused_together() {
    let files = vec![things("a.ttl", "a", 5_000), things("b.ttl", "b", 5_000)];
    let (_, command) = too_large(&mut within(ROOM), Request::Edit(Edit::Load(files)));
    assert_eq!(command, "ontomill check a.ttl b.ttl");
}

#[test]
fn reading_stops_early_in_each_syntax_that_streams() {
    let mut whole = Session::with([things("many.ttl", "a", 20_000)]);
    for extension in ["ttl", "nt", "rdf", "jsonld"] {
        let text = whole.download("many.ttl", extension);
        HEARD.take();
        let mut session = within(Capacity {
            file_bytes: usize::MAX,
            ..ROOM
        });
        too_large(&mut session, load(file("many", text)));
        let read = heard(|it| matches!(it, Work::Reading | Work::Collecting));
        let last = read.last().unwrap();
        assert!(last.done < last.total.unwrap_or(20_000) * 3 / 4, "{last}");
    }
}

#[test]
fn size_and_text_are_limited_too() {
    let long = |length| turtle("long.ttl", &format!(":a :b '{}' .", "x".repeat(length)));
    let (message, _) = too_large(&mut within(ROOM), load(long(3_000_000)));
    assert!(message.contains("is 3 MB at once"), "{message}");
    let (message, _) = too_large(&mut within(ROOM), load(long(2_000_000)));
    assert!(message.contains("2 MB of names"), "{message}");
}

#[test]
fn an_example_is_reached_through_the_workspace_file() {
    let mut session = within(ROOM);
    session.edit(Edit::OpenExample(Example::Car));
    let (_, command) = too_large(&mut session, load(things("a.ttl", "a", 9_000)));
    assert_eq!(command, "ontomill check workspace.ontomill.zip a.ttl");
}

#[test]
fn a_workspace_file_is_counted_unpacked() {
    let request = Request::WorkspaceFile {
        name: "big".to_owned(),
        with_history: false,
    };
    let mut whole = Session::with([things("a.ttl", "a", 9_000)]);
    let bytes = ask!(whole, request, Response::File { bytes, .. } => bytes);
    let mut session = within(ROOM);
    session.send(load(things("b.ttl", "b", 1))).unwrap();
    let request = Request::ReadWorkspaceFile(file("big.ontomill.zip", bytes));
    let (_, command) = too_large(&mut session, request);
    assert_eq!(command, "ontomill check big.ontomill.zip");
}

#[test]
fn geometry_that_does_not_fit_is_taken_back() {
    let mut session = within(ROOM);
    too_large(&mut session, load(points(6_000)));
    // Past a megabyte, the geometry starts out left out.
    let mut padded = points(6_000);
    padded.bytes.resize(1_000_001, b' ');
    session.send(load(padded)).unwrap();
    let edit = Edit::SetGeometry {
        document: session.document("cloud.stp").id,
        included: true,
    };
    let (_, command) = too_large(&mut session, Request::Edit(edit));
    assert_eq!(command, "ontomill check --geometry always cloud.stp");
    for progress in heard(|it| matches!(it, Work::CheckingInstances | Work::MappingInstances)) {
        assert_eq!(progress.total, Some(6_000));
        assert_eq!(progress.file.as_deref(), Some("cloud.stp"));
    }
}

#[test]
fn inferring_stops_at_the_capacity_and_undo_makes_room() {
    let mut session = within(ROOM);
    session.send(load(things("a.ttl", "a", 3_000))).unwrap();
    let parents = turtle("b.ttl", ":Thing rdfs:subClassOf :A, :B, :C .");
    session.send(load(parents)).unwrap();
    let status = session.status();
    let Some(Halt::Full(advice)) = status.halt else {
        panic!("{status:?}");
    };
    assert_eq!(
        advice.command.as_deref(),
        Some("ontomill check a.ttl b.ttl")
    );
    assert!(status.working_on.is_some() && !session.workspace.has_work());
    session.send(Request::Undo).unwrap();
    let status = session.status();
    assert_eq!((status.halt, status.working_on), (None, None));
}

#[test]
fn stopped_work_shows_no_pass_and_can_be_resumed() {
    let mut session = roomy();
    session.edit(Edit::Load(vec![turtle(
        "b.ttl",
        ":Thing a owl:Class . :b a :Thing .",
    )]));
    let check = sparql(
        &own("Thing"),
        CheckKind::Constraint,
        "ASK { ?this a ?this }",
    );
    session.edit(check);
    let many = things("a.ttl", "a", 5_999);
    session.interrupt(load(many)).unwrap();
    session.interrupt(Request::Stop).unwrap();
    session.workspace.advance();
    let status = session.status();
    assert_eq!(status.halt, Some(Halt::Cancelled));
    assert!(status.working_on.is_some());
    let Ok(Response::Checks { checks, unchecked }) = session.interrupt(Request::Checks) else {
        panic!("no checks");
    };
    assert!(matches!(checks[0].verdict, Verdict::CouldNotCheck(_)));
    assert!(unchecked.iter().any(|it| it.failed));

    session.interrupt(Request::Resume).unwrap();
    assert!(session.workspace.has_work());
    session.workspace.settle();
    let (checks, unchecked) = session.checks();
    assert_eq!((&checks[0].verdict, unchecked.len()), (&Verdict::Passed, 0));
    let checked = heard(|it| matches!(it, Work::Checking { .. }));
    assert!(checked.iter().any(|it| it.total >= Some(5_999)));
}

#[test]
fn progress_is_measured_while_reading_inferring_and_replaying() {
    let mut session = roomy();
    let many = things("a.ttl", "a", 10_000);
    let length = many.bytes.len();
    session.send(load(many)).unwrap();
    let read = heard(|it| it == Work::Reading);
    assert!(read.len() > 1 && read.is_sorted_by(|a, b| a.done < b.done));
    assert!(read.iter().all(|it| it.total == Some(length)));
    assert!(read[0].to_string().starts_with("Reading a.ttl: 0."));

    let parent = turtle("b.ttl", ":Thing rdfs:subClassOf :A .");
    session.send(load(parent)).unwrap();
    let inferred = heard(|it| it == Work::Inferring);
    assert!(inferred.iter().any(|it| it.done >= 10_000));

    let journal = session.journal;
    roomy().send(Request::Restore { journal }).unwrap();
    let replayed = heard(|it| it == Work::Replaying);
    assert_eq!(replayed[1].to_string(), "Restoring: 1 of 2 changes");
    assert_eq!(replayed[1].fraction(), Some(0.5));
}
