use ontomill_bom::matching::{Entry, Reason, follow, suggest};

/// Each side's first item holds its others. An item is `name` or `number|name`.
fn entries(sides: [&[&str]; 2]) -> Vec<Entry> {
    let mut all = Vec::new();
    for (side, items) in sides.into_iter().enumerate() {
        let root = all.len();
        for (at, item) in items.iter().enumerate() {
            let (number, name) = item.split_once('|').unwrap_or(("", item));
            all.push(Entry {
                side,
                number: number.into(),
                name: name.into(),
                users: Vec::from_iter((at > 0).then_some(root)),
                components: Vec::from_iter((root + 1..root + items.len()).filter(|_| at == 0)),
            });
        }
    }
    all
}

/// Why the first item under each root matches, if it does.
fn reason(first: &[&str], second: &[&str]) -> Option<Reason> {
    let all = entries([&[&["Top"], first].concat(), &[&["Top"], second].concat()]);
    let found = suggest(&all, vec![false; all.len()]);
    found
        .iter()
        .find(|it| it.ends == [1, first.len() + 2])
        .map(|it| it.reason)
}

#[test]
fn items_match_by_number_then_by_name() {
    for (first, second, expected) in [
        ("A-1|Bolt", "A-1|Screw", Some(Reason::Number)),
        ("A-1", "A-1|Screw", Some(Reason::Number)),
        ("a-1|Bolt", "A 1|Screw", Some(Reason::NumberSpeltOtherwise)),
        ("M1.6|Bolt", "M16|Screw", None),
        ("Bolt", "7|BOLT", Some(Reason::Name)),
        ("6|Bolt", "7|Bolt", Some(Reason::NameButNotNumber)),
        ("Frame (EBOM)", "Frame (MBOM)", Some(Reason::SimilarName)),
        ("Valve, ball", "Ball valve", Some(Reason::SimilarName)),
        (
            "Hydraulic pump",
            "Hydrualic pump assembly",
            Some(Reason::SimilarName),
        ),
        ("Stop LD-315923", "Stop LD-315823", None),
        ("Front door hinge left", "Front door hinge right", None),
        ("Pump", "Pump cover", None),
    ] {
        assert_eq!(
            reason(&[first], &[second]),
            expected,
            "{first} and {second}"
        );
    }
}

#[test]
fn what_is_ambiguous_is_not_suggested() {
    assert_eq!(reason(&["A-1|Bolt", "A.1|Nut"], &["a1|Screw"]), None);
    assert_eq!(
        reason(&["A-1|Bolt", "A1|Nut"], &["A-1|Screw"]),
        Some(Reason::Number)
    );
    assert_eq!(
        reason(&["Gear box left", "Gear box right"], &["Gear box"]),
        None
    );
    assert_eq!(reason(&["Pin", "Pin"], &["Pin"]), None);
    assert!(!reason(&["Pin", "Pin"], &["Pin", "Pin"]).unwrap().is_exact());
}

#[test]
fn the_roots_match_unless_one_is_taken() {
    let all = entries([&["Car", "Door"], &["Line 4", "Glass"]]);
    assert_eq!(suggest(&all, vec![false; 4])[0].reason, Reason::Roots);
    assert_eq!(suggest(&all, vec![true, false, false, false]), []);
}

#[test]
fn a_revision_follows_a_renamed_item_but_not_a_replaced_one() {
    let followed = |new| {
        follow(&entries([
            &["Car", "Glass", "Pin", "Pin"],
            &["Car", new, "Pin", "Pin"],
        ]))
    };
    assert_eq!(followed("Window glass"), [[0, 4], [2, 6], [3, 7], [1, 5]]);
    assert_eq!(followed("Mirror").len(), 3);
}

#[test]
fn thousands_of_like_names_are_not_compared_in_pairs() {
    let word = |at: usize| {
        String::from_iter([at % 26, at / 26 % 26, at / 676].map(|it| char::from(b'a' + it as u8)))
    };
    let names =
        |ending| Vec::from_iter((0..2000).map(|at| format!("Steel bracket {}x{ending}", word(at))));
    let (first, second) = (names(" small"), names(""));
    let all = entries(
        [&first, &second]
            .map(|it| Vec::from_iter(it.iter().map(String::as_str)))
            .each_ref()
            .map(Vec::as_slice),
    );
    let found = suggest(&all, vec![false; all.len()]);
    assert_eq!(found.len(), 2000);
    assert!(found.iter().all(|it| it.ends[1] == it.ends[0] + 2000));
}
