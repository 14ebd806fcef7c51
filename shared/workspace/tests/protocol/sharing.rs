use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use ontomill_protocol::*;
use ontomill_reference_data::{CAR_DELIVERY, CAR_LIBRARY};
use ontomill_store::{Change, Dictionary, Document, Step, Triple};
use sha2::{Digest, Sha256};

use crate::session::*;

const SENT: &str = "2026-03-31T14:05:00Z";
const THE_WARNING: [&str; 1] = ["BackAxle at hasWheels"];

fn sender() -> Session {
    let mut session = Session::after(Request::Edit(Edit::OpenExample(Example::Car)));
    session.workspace.set_time(SENT.into());
    session
}

fn token(session: &mut Session, content: LinkContent) -> String {
    let place = "severity=info".to_owned();
    let request = Request::Sharing(ShareRequest::Link { content, place });
    ask!(session, request, Response::Link { token } => token)
}

fn opened(token: impl Into<String>) -> Session {
    let token = token.into();
    Session::after(Request::OpenLink { token })
}

fn with_problems() -> IndividualQuery {
    IndividualQuery {
        severity: Some(Severity::Info),
        ..Default::default()
    }
}

fn extract(session: &mut Session, query: IndividualQuery) -> Extract {
    let request = Request::Sharing(ShareRequest::Extract(query));
    ask!(session, request, Response::Sharing(ShareResponse::Extract(it)) => *it)
}

fn basis(session: &mut Session) -> Basis {
    let request = Request::Sharing(ShareRequest::Basis);
    ask!(session, request, Response::Sharing(ShareResponse::Basis(it)) => it)
}

fn inputs(session: &mut Session) -> Vec<String> {
    let inputs = basis(session).inputs.into_iter();
    inputs.map(|input| input.name).collect()
}

fn hosted(session: &mut Session, library_alone: bool) -> PinnedFile {
    let request = Request::Sharing(ShareRequest::File {
        name: "Car".into(),
        library_alone,
    });
    ask!(session, request, Response::Sharing(ShareResponse::File(it)) => it)
}

fn open_file(bytes: Vec<u8>) -> Request {
    let digest = Sha256::digest(&bytes);
    let sha256 = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    Request::Sharing(ShareRequest::OpenFile { bytes, sha256 })
}

fn delivery() -> Edit {
    Edit::Load(vec![file(CAR_DELIVERY.name, CAR_DELIVERY.text)])
}

/// Also checks that the workspace is as it was.
fn refusal(request: Request) -> String {
    let mut session = Session::car();
    let before = session.status();
    let failure = session.send(request).unwrap_err();
    assert_eq!(session.status(), before);
    failure.message
}

/// A link with a correct checksum around any content.
fn forged(version: u8, kind: &str, body: &[u8]) -> Request {
    let mut packer = DeflateEncoder::new(Vec::new(), Compression::fast());
    writeln!(packer, r#"{{"kind":"{kind}","date":null,"place":""}}"#).unwrap();
    packer.write_all(body).unwrap();
    let payload = packer.finish().unwrap();
    let mut crc = Crc::new();
    crc.update(&[version]);
    crc.update(&payload);
    let frame = [&[version][..], &crc.sum().to_le_bytes(), &payload].concat();
    let token = URL_SAFE_NO_PAD.encode(frame);
    Request::OpenLink { token }
}

fn forged_change(steps: Vec<Step>, terms: &Dictionary) -> Request {
    let label = String::new();
    forged(
        2,
        "workspace",
        &Change { label, steps }.encode(terms).to_bytes(),
    )
}

#[test]
fn a_whole_workspace_arrives_with_its_date_place_and_inputs() {
    let mut sender = sender();
    let mut recipient = opened(token(&mut sender, LinkContent::Workspace));
    let expected = Shared {
        date: Some(SENT.into()),
        place: "severity=info".into(),
        ..Shared::default()
    };
    assert_eq!(recipient.status().shared, Some(expected));
    assert_eq!(recipient.problems(), sender.problems());
    assert_eq!(basis(&mut recipient), basis(&mut sender));
    assert!(recipient.refused(delivery()).message.contains("read-only"));
}

#[test]
fn the_cars_one_warning_fits_in_a_mail_and_arrives_without_documents() {
    let mut sender = sender();
    let token = token(&mut sender, LinkContent::View(with_problems()));
    // The rest is for the site's address.
    assert!(token.len() <= 1_850, "{}", token.len());
    let mut recipient = opened(token);
    let received = extract(&mut recipient, IndividualQuery::default());
    assert_eq!(received, extract(&mut sender, with_problems()));
    assert_eq!(
        (received.individuals.len(), received.findings.len()),
        (1, 1)
    );
    assert_eq!(basis(&mut recipient), basis(&mut sender));
    let status = recipient.status();
    assert!(status.shared.unwrap().is_extract && status.documents == 0);
}

#[test]
fn the_outline_counts_what_each_form_holds() {
    let request = Request::Sharing(ShareRequest::Outline(with_problems()));
    let outline = ask!(sender(), request, Response::Sharing(ShareResponse::Outline(it)) => it);
    assert_eq!(outline.documents, ["car-library.ttl", "car.stp"]);
    assert_eq!(outline.library, ["car-library.ttl"]);
    assert_eq!((outline.individuals, outline.findings), (1, 1));
}

#[test]
fn a_library_alone_holds_nothing_of_the_data_or_its_review() {
    let mut reviewed = Session::with([file(CAR_LIBRARY.name, CAR_LIBRARY.text)]);
    let untouched = token(&mut reviewed, LinkContent::Library);
    reviewed.edit(delivery());
    reviewed.edit(add_member("BackAxle", "BackLeftWheel"));
    let document = reviewed.document("review.ttl").id;
    let role = Role::Schema;
    reviewed.edit(Edit::SetRole { document, role });
    let secret = "<urn:order> a owl:Ontology ; owl:imports <urn:secret> .";
    reviewed.edit(Edit::Load(vec![turtle("order.ttl", secret)]));
    reviewed.edit(Edit::ResolveImport {
        iri: "urn:secret".into(),
        choice: ImportChoice::Waive,
    });
    assert_eq!(token(&mut reviewed, LinkContent::Library), untouched);
}

#[test]
fn data_that_the_library_imports_goes_with_it() {
    let mut sender = Session::with([
        turtle(
            "a.ttl",
            "<urn:a> a owl:Ontology ; owl:imports <urn:units> . :A a owl:Class .",
        ),
        turtle("units.ttl", "<urn:units> a owl:Ontology . :metre a :A ."),
        turtle("data.ttl", ":x a :A ."),
    ]);
    let mut recipient = opened(token(&mut sender, LinkContent::Library));
    assert_eq!(inputs(&mut recipient), ["a.ttl", "units.ttl"]);
}

#[test]
fn a_shared_library_checks_a_delivery_and_takes_no_other_change() {
    let token = token(&mut sender(), LinkContent::Library);
    let file = hosted(&mut sender(), true);
    for mut supplier in [opened(token), Session::after(open_file(file.bytes))] {
        assert_eq!(inputs(&mut supplier), ["car-library.ttl"]);
        supplier.edit(delivery());
        assert_eq!(supplier.flagged(), THE_WARNING);
        assert!(supplier.journal.is_empty());
        supplier.refused(add_member("BackAxle", "BackLeftWheel"));
    }
}

#[test]
fn a_hosted_file_opens_only_with_its_hash() {
    let mut sender = sender();
    let PinnedFile { bytes, sha256, .. } = hosted(&mut sender, false);
    let hash = Request::Sharing(ShareRequest::Hash(bytes.clone()));
    assert_eq!(
        ask!(sender, hash, Response::Sharing(ShareResponse::Hash(it)) => it),
        sha256
    );
    let open = |bytes| {
        let sha256 = sha256.clone();
        Request::Sharing(ShareRequest::OpenFile { bytes, sha256 })
    };
    let mut recipient = Session::after(open(bytes.clone()));
    assert_eq!(recipient.problems(), sender.problems());
    assert_eq!(recipient.status().shared.unwrap().date.unwrap(), SENT);
    recipient.refused(delivery());
    assert!(refusal(open([&bytes[..], b" "].concat())).contains("hash differs"));
    assert!(refusal(open_file(b"<html>".into())).contains("not a workspace file"));
}

#[test]
fn a_zip_bomb_is_stopped() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    zip.start_file("ontomill-workspace.json", options).unwrap();
    let blanks = vec![b' '; 1 << 20];
    (0..257).for_each(|_| zip.write_all(&blanks).unwrap());
    let bytes = zip.finish().unwrap().into_inner();
    assert!(refusal(open_file(bytes)).contains("unpacks to more than"));
}

#[test]
fn a_token_that_grows_at_any_stage_is_stopped() {
    let (id, mut terms) = (DocumentId(1), Dictionary::default());
    let long = terms.intern_iri(&"a".repeat(1 << 20));
    let short = (0..200).map(|n| terms.intern_iri(&format!("urn:{n}")));
    let repeating = short.map(|it| Triple::new(it, it, long)).collect();
    let repeating = vec![
        Step::AddDocument(id, Document::default()),
        Step::Assert(id, repeating),
    ];
    let member = ExtractedIndividual {
        asserted: vec![0; 200],
        ..Default::default()
    };
    let class = Named {
        label: "a".repeat(1 << 20),
        ..Named::default()
    };
    let results = Extract {
        classes: vec![class],
        individuals: vec![member],
        ..Extract::default()
    };
    for bomb in [
        forged(2, "workspace", &vec![0; 33 << 20]),
        forged_change(vec![Step::RemoveDocument(id); 60_000], &terms),
        forged_change(repeating, &terms),
        forged(2, "view", &serde_json::to_vec(&results).unwrap()),
    ] {
        assert!(refusal(bomb).contains("so it was stopped"));
    }
}

#[test]
fn forged_and_newer_links_are_told_apart() {
    let removal = vec![Step::RemoveDocument(DocumentId(1))];
    assert!(refusal(forged_change(removal, &Dictionary::default())).contains("altered"));
    assert!(refusal(forged(2, "view", b"{}")).contains("altered"));
    assert!(refusal(forged(2, "view", br#"{"version":2}"#)).contains("newer version"));
    assert!(refusal(forged(3, "workspace", b"")).contains("newer version"));
}

#[test]
fn links_of_version_2_open() {
    let mut workspace = opened(include_str!("../fixtures/link-2-workspace.txt"));
    assert_eq!(workspace.flagged(), THE_WARNING);
    assert_eq!(workspace.status().shared.unwrap().date.unwrap(), SENT);
    let mut library = opened(include_str!("../fixtures/link-2-library.txt"));
    library.edit(delivery());
    assert_eq!(library.flagged(), THE_WARNING);
    let mut view = opened(include_str!("../fixtures/link-2-view.txt"));
    let results = extract(&mut view, IndividualQuery::default());
    assert_eq!(results.findings[0].about.as_deref(), Some("BackAxle"));
}
