use super::*;

fn is_joined(session: &mut Session, id: &str) -> bool {
    matches!(describe(session, id).join, ProductJoin::Inferred(_))
}

fn rename(name: &str) -> Edit {
    let (artifact, name) = (CLOCK_GEAR.into(), name.into());
    Edit::Artifacts(ArtifactsEdit::Rename { artifact, name })
}

fn clock_with(from: &str, to: &str) -> Edit {
    Edit::Load(vec![file(
        CLOCK_STEP.name,
        CLOCK_STEP.text.replace(from, to),
    )])
}

#[test]
fn a_rename_on_either_side_splits_the_two_and_undo_joins_them() {
    let mut session = clock();
    let before = outline(&mut session);
    for edit in [rename("Pinion"), clock_with("'16-teeth gear'", "'Pinion'")] {
        session.edit(edit);
        assert!(!is_joined(&mut session, CLOCK_GEAR));
        let found = messages(&mut session);
        assert!(
            matches!(&found[..], [it] if it.contains("No product")),
            "{found:?}"
        );
        assert_eq!(outline(&mut session).len(), 22);
        session.send(Request::Undo).unwrap();
        assert!(is_joined(&mut session, CLOCK_GEAR));
        assert_eq!(outline(&mut session), before);
    }
}

#[test]
fn a_second_artifact_of_the_name_splits_the_two() {
    let mut session = clock();
    let (name, within) = ("16-teeth gear".into(), None);
    let artifact = session.edit(Edit::Artifacts(ArtifactsEdit::New { name, within }));
    assert!(!is_joined(&mut session, CLOCK_GEAR) && !is_joined(&mut session, &artifact));
    let found = messages(&mut session);
    assert!(
        found.len() == 2 && found.iter().all(|it| it.contains("Another artifact")),
        "{found:?}"
    );
    session.edit(Edit::Artifacts(ArtifactsEdit::Delete { artifact }));
    assert!(is_joined(&mut session, CLOCK_GEAR));

    session.edit(rename("Anchor"));
    assert_eq!(messages(&mut session).len(), 2);
    assert_eq!(outline(&mut session), outline(&mut session.reloaded()));
}

#[test]
fn a_second_product_of_the_name_splits_the_two_until_one_is_chosen() {
    let mut session = clock();
    let spare = turtle(
        "spare.ttl",
        ":Spare a mp:part ; mp:part_has_name '16-teeth gear' .",
    );
    session.edit(Edit::Load(vec![spare]));
    let found = messages(&mut session);
    assert!(
        matches!(&found[..], [it] if it.contains("Several products")),
        "{found:?}"
    );
    let ProductJoin::Unjoined(products) = describe(&mut session, CLOCK_GEAR).join else {
        panic!("it is still joined");
    };
    assert_eq!(products.len(), 2);

    let (artifact, product) = (CLOCK_GEAR.to_owned(), own("Spare"));
    session.edit(Edit::Artifacts(ArtifactsEdit::Tie { artifact, product }));
    assert!(matches!(
        describe(&mut session, CLOCK_GEAR).join,
        ProductJoin::Stated(_)
    ));
    assert_eq!(
        values(&mut session, &own("Spare"), Aspect::Function).len(),
        2
    );
    assert_eq!(messages(&mut session), [""; 0]);

    let artifact = CLOCK_GEAR.to_owned();
    session.edit(Edit::Artifacts(ArtifactsEdit::Untie { artifact }));
    assert_eq!(messages(&mut session), found);
    let spare = session.document("spare.ttl").id;
    session.edit(Edit::RemoveDocument(spare));
    assert!(is_joined(&mut session, CLOCK_GEAR));
}

#[test]
fn an_artifact_with_two_names_never_makes_two_products_one() {
    let mut session = Session::with([with_cpm(
        ":A cpm:name 'Nut', 'Bolt' .
         :Nut a mp:part ; mp:part_has_name 'Nut' . :Bolt a mp:part ; mp:part_has_name 'Bolt' .",
    )]);
    assert_eq!(outline(&mut session).len(), 3);
    assert_eq!(session.status().problems.errors, 1);
}

#[test]
fn after_any_edits_just_the_unique_names_are_joined() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut session = Session::default();
    let (mut artifacts, mut products) = (["a"; 3], ["a"; 3]);
    for step in 0..80 {
        let are_products = step % 2 == 1;
        let names = if are_products {
            &mut products
        } else {
            &mut artifacts
        };
        names[random.usize(..3)] = ["a", "b", "c", "d"][random.usize(..4)];
        let lines = (0..).zip(*names).map(|(at, name)| match are_products {
            true => format!(":P{at} a mp:part ; mp:part_has_name '{name}' ."),
            false => format!(":A{at} cpm:name '{name}' ."),
        });
        let text = String::from_iter(lines);
        session.edit(Edit::Load(vec![match are_products {
            true => turtle("products.ttl", &text),
            false => with_cpm(&text),
        }]));
        for (at, name) in (0..).zip(artifacts).filter(|_| step > 0) {
            let is_unique = |names: [&str; 3]| names.iter().filter(|it| **it == name).count() == 1;
            assert_eq!(
                is_joined(&mut session, &own(&format!("A{at}"))),
                is_unique(artifacts) && is_unique(products),
                "{artifacts:?} against {products:?}"
            );
        }
    }
}

#[test]
fn after_any_renames_the_joins_are_those_of_a_fresh_start() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut session = clock();
    let names = ["Bob", "Dial", "Anchor", "Spare"];
    for _ in 0..20 {
        let artifact = format!("urn:ontomill:examples:clock#{}", names[random.usize(..3)]);
        let name = names[random.usize(..4)].into();
        session.edit(Edit::Artifacts(ArtifactsEdit::Rename { artifact, name }));
        let mut fresh = session.reloaded();
        assert_eq!(outline(&mut session), outline(&mut fresh));
        assert_eq!(messages(&mut session), messages(&mut fresh));
    }
}

#[test]
#[ignore = "takes two seconds"]
fn ten_thousand_pairs_join_within_the_budget() {
    let pair = |n| format!(":P{n} a mp:part ; mp:part_has_name '{n}' . :A{n} cpm:name '{n}' .\n");
    let mut session = Session::with([with_cpm(&String::from_iter((0..10_000).map(pair)))]);
    assert_eq!(session.status().unchecked, 0);
    assert!(is_joined(&mut session, &own("A9999")));
}
