use super::*;

/// Each row as its indented label, after a tilde if its place is inferred.
fn tree(session: &mut Session, asserted: bool) -> Vec<String> {
    let line = |row: ClassRow| {
        format!(
            "{}{}{}",
            " ".repeat(row.depth),
            if row.inferred { "~" } else { "" },
            row.class.label
        )
    };
    session
        .tree(TreeQuery {
            asserted,
            ..Default::default()
        })
        .into_iter()
        .map(line)
        .collect()
}

fn list(session: &mut Session, parent: Option<&str>, text: &str) -> Edit {
    let document = session.document(OWN).id;
    Edit::Refactor(RefactorEdit::AddClasses {
        document,
        parent: parent.map(own),
        text: text.into(),
    })
}

#[test]
fn the_asserted_tree_shows_each_stated_link_and_the_inferred_one_the_nearest() {
    let mut session = open(
        ":A a owl:Class ; owl:equivalentClass [ owl:unionOf (:B :X) ] . :B a owl:Class . :C rdfs:subClassOf :A, :B .
        :D a owl:Class ; owl:equivalentClass [ owl:intersectionOf (:B [ owl:onProperty :p ; owl:someValuesFrom :A ]) ] .",
    );
    assert_eq!(tree(&mut session, true)[..5], ["A", " C", "B", " C", " D"]);
    assert_eq!(tree(&mut session, false)[..4], ["A", " ~B", "  C", "  D"]);
    assert!(
        session
            .refusal("D", move_to(Some("B"), Some("C")))
            .contains("follows from")
    );
    assert!(
        session
            .refusal("B", move_to(None, Some("D")))
            .contains("below itself")
    );
}

#[test]
fn the_tree_locks_what_the_target_imports() {
    let mut session = stack();
    for (name, locked) in [(OWN, vec!["Top", "Base"]), ("base.ttl", vec![])] {
        let target = Some(session.document(name).id);
        let rows = session.tree(TreeQuery {
            target,
            ..Default::default()
        });
        assert_eq!(
            Vec::from_iter(
                rows.iter()
                    .filter(|it| it.locked)
                    .map(|it| &it.class.label[..])
            ),
            locked
        );
    }
}

#[test]
fn parents_are_added_replaced_and_removed_one_at_a_time() {
    let rest = ":A a owl:Class . :B a owl:Class . :C a owl:Class . :p a owl:ObjectProperty . :q a owl:ObjectProperty .";
    let mut session = open(&format!("{rest} :X rdfs:subClassOf :A, owl:Thing ."));
    session.refactor("X", move_to(None, Some("B")));
    session.refactor("X", move_to(Some("A"), Some("C")));
    session.refactor("p", move_to(None, Some("q")));
    session.expect(
        OWN,
        &format!("{rest} :X rdfs:subClassOf :B, :C . :p rdfs:subPropertyOf :q ."),
    );
    session.refusal("q", move_to(None, Some("p")));
    session.refusal("X", move_to(None, Some("p")));
    session.refactor("X", move_to(Some("B"), None));
    session.refactor("X", move_to(Some("C"), None));
    assert_eq!(tree(&mut session, true), ["A", "B", "C", "X"]);
}

#[test]
fn a_list_reads_alike_however_it_is_indented() {
    for text in [
        "Pump\n  Piston pump\n    1.5 inch\n  Gear pump\nValve",
        "\u{feff}Pump\t\t\r\n\tPiston pump\t\r\n\t\t1.5 inch\r\n\t\t\r\n\tGear pump \t\r\nValve\t\t\r\n",
        "   - Pump\r       * Piston pump\r\r        • 1.5 inch\r     * Gear pump\r - Valve",
        "1. Pump\n\u{a0}1.1. Piston pump\n\u{a0}\u{a0}1)\t1.5 inch\n\u{a0}1.2. Gear pump\n2. Valve",
        "Top\n Pump\n  Piston pump\n   1.5 inch\n  Gear pump\n Valve",
    ] {
        let mut session = open(":Top a owl:Class .");
        let edit = list(&mut session, Some("Top"), text);
        session.edit(edit);
        assert_eq!(
            tree(&mut session, true),
            [
                "Top",
                " Pump",
                "  Gear pump",
                "  Piston pump",
                "   1.5 inch",
                " Valve"
            ],
            "{text:?}"
        );
        assert_eq!(session.status().undo.unwrap(), "Add 5 classes");
    }
}

#[test]
fn a_label_that_comes_again_is_the_same_class() {
    let mut session = open(
        ":Pump a owl:Class . :Gear rdfs:subClassOf :Pump . :T1 a owl:Class ; rdfs:label \"Twin\" . :T2 a owl:Class ; rdfs:label \"Twin\" .",
    );
    let deep: String = (0..200)
        .map(|depth| format!("{}c{depth}\n", " ".repeat(depth)))
        .collect();
    for (text, line) in [
        ("A\n B\n\n  A", 4),
        ("Gear\n Pump", 2),
        ("A\nTwin", 2),
        ("A\0B", 1),
        (&deep[..], 101),
    ] {
        let edit = list(&mut session, None, text);
        assert_eq!(session.refused(edit).line, Some(line));
    }
    let edit = list(&mut session, None, "Pump\n Fan\tMoves air.\nBlower\n Fan");
    session.edit(edit);
    let fan = session.class(&own("Fan"));
    assert_eq!(labels(&fan.parents), ["Blower", "Pump"]);
    assert_eq!(fan.definition.as_deref(), Some("Moves air."));
}

#[test]
fn annotations_follow_a_moved_axiom() {
    let under = |parent: &str| {
        format!(
            ":A a owl:Class . :B a owl:Class . :X a owl:Class ; rdfs:subClassOf {parent} .
            [] a owl:Axiom ; owl:annotatedSource :X ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {parent} ; rdfs:comment 'why' ."
        )
    };
    let mut session = open(&under(":A"));
    session.refactor("X", move_to(Some("A"), Some("B")));
    session.expect(OWN, &under(":B"));
    let notes = session.refactor("X", move_to(Some("B"), None));
    assert_eq!(notes, ["The annotations on that place of X go with it."]);
    let notes = open(&under(":A")).refactor("A", DELETE);
    assert_eq!(notes, ["Statements that move up lose their annotations."]);
}

#[test]
fn a_number_that_was_typed_or_read_is_not_issued_again() {
    let header = "<urn:test> a owl:Ontology ; ontomill:minting 'numbered' ; ontomill:iriPrefix 'R' ; ontomill:lastNumber";
    for name in ["R5", "R6"] {
        let mut session = open(&format!("{header} 5 . :{name} a owl:Class ."));
        session.refactor(name, Refactoring::ChangeIri("R6".into()));
        session.refactor("R6", DELETE);
        let edit = list(&mut session, None, "Fan");
        session.edit(edit);
        session.expect(
            OWN,
            &format!("{header} 7 . :R7 a owl:Class ; rdfs:label 'Fan' ."),
        );
    }
}

#[test]
fn a_list_is_described_as_the_policy_and_most_classes_say() {
    let gear = ":Gear a owl:Class ; rdfs:label 'Gear'@en ; rdfs:comment 'one', 'two' .";
    for (rest, written) in [
        (
            "<urn:test> a owl:Ontology ; ontomill:requires skos:definition .",
            "skos:definition 'Straight.'@en",
        ),
        (
            ":Pump a owl:Class ; skos:definition 'Moves.'@en .",
            "skos:definition 'Straight.'@en",
        ),
        ("", "rdfs:comment 'Straight.'"),
    ] {
        for (parent, place) in [(Some("Gear"), "; rdfs:subClassOf :Gear"), (None, "")] {
            let mut session = open(&format!("{gear} {rest}"));
            let edit = list(&mut session, parent, "Spur\tStraight.");
            session.edit(edit);
            session.expect(
                OWN,
                &format!(
                    "{gear} {rest} :Spur a owl:Class ; rdfs:label 'Spur'@en ; {written} {place} ."
                ),
            );
        }
    }
}

#[test]
fn a_list_finds_classes_in_another_case_and_in_imports() {
    let mut session = stack();
    let request = Request::Refactor(RefactorRequest::Outline {
        document: session.document(OWN).id,
        parent: None,
        text: "Top\n b\n  Gear pump\nbase\n gear  PUMP".into(),
        window: ALL,
    });
    let outline = ask!(session, request, Response::Refactor(RefactorResponse::Outline(it)) => it);
    assert_eq!(
        Vec::from_iter(
            outline
                .rows
                .rows
                .iter()
                .map(|it| (&it.label[..], it.is_new))
        ),
        [
            ("Top", false),
            ("B", false),
            ("Gear pump", true),
            ("Base", false),
            ("Gear pump", false)
        ]
    );
}

#[test]
fn a_row_names_the_classes_that_it_is_equivalent_to() {
    let mut session = open(
        ":A a owl:Class ; owl:equivalentClass :B . :B a owl:Class ; owl:equivalentClass :C .
        :C a owl:Class . :D a owl:Class ; rdfs:subClassOf :A .",
    );
    let mut equivalents = |label: &str, asserted| {
        let query = TreeQuery {
            asserted,
            ..Default::default()
        };
        let mut rows = session.tree(query).into_iter();
        rows.find(|it| it.class.label == label).unwrap().equivalents
    };
    assert_eq!(equivalents("C", true), ["B"]);
    assert_eq!(equivalents("C", false), ["A", "B"]);
    assert!(equivalents("D", false).is_empty());
}
