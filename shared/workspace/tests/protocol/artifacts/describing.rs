use std::path::PathBuf;

use super::*;

fn delivery() -> Session {
    Session::with([file(CLOCK_STEP.name, CLOCK_STEP.text)])
}

fn from_corpus(name: &str) -> Session {
    let corpus = PathBuf::from(std::env::var_os("ONTOMILL_CORPUS").unwrap());
    Session::with([file(
        name,
        std::fs::read(corpus.join("step").join(name)).unwrap(),
    )])
}

fn add(part: &str, aspect: Aspect, name: &str) -> Edit {
    let (part, value) = (part.into(), EntityChoice::New(name.into()));
    Edit::Artifacts(ArtifactsEdit::Add {
        part,
        aspect,
        value,
    })
}

fn fix(ends: [(&str, &str); 2]) -> Edit {
    let ends = ends.map(|(part, feature)| ConnectionEnd {
        part: part.into(),
        feature: feature.into(),
    });
    let kind = ConnectionKind::Fixed;
    Edit::Artifacts(ArtifactsEdit::Connect { kind, ends })
}

#[test]
fn every_aspect_is_added_and_removed_beside_the_delivery() {
    let mut session = delivery();
    let bob = part_id(&mut session, "Bob");
    let name = "Hold \"it\" <fast> } ?x";
    for aspect in Aspect::ALL {
        session.edit(add(&bob, aspect, name));
        assert_eq!(values(&mut session, &bob, aspect), [name]);
        session.refused(add(&bob, aspect, &name.to_uppercase()));
    }
    session.refused(add(&bob, Aspect::Function, " "));
    session.refused(add(&bob, Aspect::Function, &"x".repeat(501)));
    assert_eq!(messages(&mut session), [""; 0]);
    assert_eq!(session.download(CLOCK_STEP.name, "stp"), CLOCK_STEP.text);
    let described = describe(&mut session, &bob);
    assert_eq!(
        describe(&mut session.shared(), &bob).aspects,
        described.aspects
    );
    for (aspect, values) in described.aspects {
        let (part, value) = (bob.clone(), values[0].id.clone());
        session.edit(Edit::Artifacts(ArtifactsEdit::Remove {
            part,
            aspect,
            value,
        }));
    }
    assert!(!session.download("review.ttl", "ttl").contains("Hold"));
}

#[test]
fn parts_share_a_function_and_never_a_feature() {
    let mut session = delivery();
    let [bob, rod] = ["Bob", "Pendulum rod"].map(|it| part_id(&mut session, it));
    session.edit(add(&bob, Aspect::Function, "Swing"));
    session.edit(add(&rod, Aspect::Function, "swing"));
    let functions = choices(&mut session, Candidates::Values(Aspect::Function), "");
    assert_eq!(labels(&functions), ["Swing"]);
    let swing = &functions[0].id;
    let swinging = answer(&mut session, "PartsWithFunction", Some(swing));
    assert_eq!(lines(&swinging), ["Bob", "Pendulum rod"]);
    session.refused(add(swing, Aspect::Material, "Steel"));

    session.edit(fix([(&bob, "Thread"), (&rod, "Thread")]));
    session.refused(fix([(&rod, "thread"), (&bob, "thread")]));
    session.refused(fix([(&bob, ""), (&bob, "")]));
    assert_eq!(messages(&mut session), [""; 0]);
    assert_eq!(
        lines(&answer(&mut session, "FixedPartners", Some(&rod))),
        ["Bob"]
    );
    let connection = describe(&mut session, &rod).connections.rows.remove(0);
    assert_eq!(labels(&connection.features), ["Thread", "Thread"]);
    let connection = connection.id;
    session.edit(Edit::Artifacts(ArtifactsEdit::Disconnect { connection }));
    assert!(describe(&mut session, &bob).answers.is_empty());
}

#[test]
fn descriptions_follow_renumbered_and_renamed_products() {
    let mut session = delivery();
    let [bob, rod] = ["Bob", "Pendulum rod"].map(|it| part_id(&mut session, it));
    session.edit(add(&bob, Aspect::Material, "Lead"));
    session.edit(fix([(&bob, "Slot"), (&rod, "")]));
    let next = CLOCK_STEP
        .text
        .replace('#', "#7")
        .replace("'Bob'", "'Lens'");
    session.edit(Edit::Load(vec![file(CLOCK_STEP.name, next)]));
    let lens = part_id(&mut session, "Lens");
    assert_ne!(lens, bob);
    assert_eq!(values(&mut session, &lens, Aspect::Material), ["Lead"]);
    assert_eq!(
        lines(&answer(&mut session, "FixedPartners", Some(&lens))),
        ["Pendulum rod"]
    );
}

#[test]
fn a_new_artifact_waits_in_the_tree_for_its_product() {
    let mut session = delivery();
    let (name, within) = ("Second hand".into(), Some(part_id(&mut session, "Face")));
    let hand = session.edit(Edit::Artifacts(ArtifactsEdit::New { name, within }));
    session.edit(add(&hand, Aspect::Function, "Count"));
    assert!(outline(&mut session).contains(&"  Second hand: Count, No product".into()));
    let next = CLOCK_STEP.text.replace("'Minute hand'", "'Second hand'");
    session.edit(Edit::Load(vec![file(CLOCK_STEP.name, next)]));
    assert!(outline(&mut session).contains(&"  Second hand: Count".into()));
}

#[test]
fn deleting_an_artifact_takes_its_connections_and_leaves_its_product() {
    let mut session = clock();
    let artifact = CLOCK_GEAR.into();
    session.edit(Edit::Artifacts(ArtifactsEdit::Delete { artifact }));
    assert!(outline(&mut session).contains(&"  16-teeth gear: ".into()));
    assert_eq!(messages(&mut session), [""; 0]);
    let shaft = part_id(&mut session, "Gear shaft");
    assert_eq!(describe(&mut session, &shaft).connections.total, 1);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn one_of_the_carriages_namesakes_is_described_alone() {
    let mut session = from_corpus("solidworks_trailer_car_ebom.step");
    let units = choices(&mut session, Candidates::Parts, "Air conditioning unit");
    assert_eq!(units.len(), 2);
    session.edit(add(&units[0].id, Aspect::Function, "Cool"));
    let join = describe(&mut session, &units[0].id).join;
    assert!(matches!(join, ProductJoin::Product { namesakes: 1, .. }));
    assert_eq!(
        values(&mut session, &units[0].id, Aspect::Function),
        ["Cool"]
    );
    assert!(values(&mut session, &units[1].id, Aspect::Function).is_empty());
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn parts_from_other_systems_are_connected_without_new_findings() {
    for name in [
        "as1_pe_203.stp",
        "dm1-id-214.stp",
        "ifc4_wall_elemented.ifc",
    ] {
        let mut session = from_corpus(name);
        let before = messages(&mut session);
        let parts = choices(&mut session, Candidates::Parts, "");
        session.edit(fix([(&parts[0].id, "Face"), (&parts[1].id, "")]));
        let fixed = answer(&mut session, "FixedPartners", Some(&parts[1].id));
        assert_eq!(lines(&fixed), [&*parts[0].label], "{name}");
        assert_eq!(messages(&mut session), before, "{name}");
    }
}
