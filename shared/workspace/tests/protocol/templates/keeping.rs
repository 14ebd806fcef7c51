//! Templates and DEXs as triples.

use super::*;

const FIXTURE: &str = include_str!("../../fixtures/templates-1.ttl");
const LIBRARY: &str = "templates.ttl";

/// They have every kind of part that the format has.
fn samples() -> [Template; 2] {
    let under = Some(Named {
        id: PART.into(),
        label: "Part".into(),
    });
    let kinds = [
        InputKind::Text,
        InputKind::Integer,
        InputKind::Real,
        InputKind::Boolean,
        InputKind::Declared("part".into()),
        InputKind::Class { under },
        InputKind::Library,
    ];
    let entry = |(name, kind)| TemplateInput {
        is_entry: true,
        ..input(name, kind)
    };
    let names = [
        "name", "count", "mass", "is_new", "parts", "kind", "library",
    ];
    let mut inputs = Vec::from_iter(names.into_iter().zip(kinds).map(entry));
    (inputs[0].default, inputs[0].documentation) = (Some("".into()), "A \"name\".".into());
    (inputs[4].is_many, inputs[4].is_optional) = (true, true);
    let path = "Part  -- as typed\n%^Kit = Part%\nPart.name = @name\nPart.hasassembly -> @parts
Usage\n%^usage = Usage%\nUsage.assembly -> Part\nUsage.component -> Part\nUsage.quantity = @mass";
    let (entity, attributes) = ("part".into(), vec!["name".into(), "id".into()]);
    let kit = Template {
        documentation: "Parts in a box.".into(),
        inputs,
        uniqueness: vec![Uniqueness { entity, attributes }],
        family: Some(Membership::default()),
        ..object("Kit", "manufacturedpart", path)
    };
    let narrowings = [
        ("name", Narrowing::OneOf(vec!["b".into(), "a".into()])),
        (
            "mass",
            Narrowing::Range {
                min: Some("1".into()),
                max: Some("2.5".into()),
            },
        ),
        ("count", Narrowing::Value("3".into())),
    ];
    let specialization = |(input, narrowing): (&str, _)| Specialization {
        input: input.into(),
        narrowing,
    };
    let family = Some(Membership {
        parent: Some("Kit".into()),
        specializations: narrowings.map(specialization).into(),
    });
    [
        kit,
        Template {
            family,
            ..object("SmallKit", "manufacturedpart", "")
        },
    ]
}

fn with_samples() -> Session {
    let mut session = Session::default();
    let named = |id| Named {
        id,
        label: String::new(),
    };
    let templates = samples().map(|it| named(session.edit(add(it)))).into();
    let name = "All kits".into();
    let dex = Dex {
        name,
        templates,
        is_enforced: true,
        ..Dex::default()
    };
    session.edit(edit(TemplatesEdit::SaveDex(dex)));
    session
}

fn assert_has_samples(session: &mut Session) {
    for sample in samples() {
        assert_eq!(stored(session, &sample.name).template, sample);
    }
    let dex = list(session).dexes.remove(0);
    assert_eq!(
        (labels(&dex.templates), dex.is_enforced),
        (vec!["Kit", "SmallKit"], true)
    );
    assert!(session.checks().1.iter().all(|it| !it.failed));
}

#[test]
fn they_outlast_a_reload_a_link_a_workspace_file_and_every_syntax() {
    let mut session = with_samples();
    assert_has_samples(&mut session.reloaded());
    assert_has_samples(&mut session.shared());
    assert_has_samples(&mut crate::workspace_file::reopened(&mut session));
    for extension in ["ttl", "nt", "rdf", "jsonld", "ofn", "owx"] {
        let text = session.download(LIBRARY, extension);
        let mut other = Session::default();
        let notes = other.notes(Edit::Load(vec![file(&format!("kits.{extension}"), text)]));
        assert_eq!(notes, [""; 0], "{extension}");
        assert_has_samples(&mut other);
    }
}

#[test]
fn the_first_format_opens_and_a_later_one_is_refused() {
    assert_has_samples(&mut Session::with([file(LIBRARY, FIXTURE)]));
    for field in ["templateVersion", "dexVersion"] {
        let later = FIXTURE.replace(&format!("{field} 1"), &format!("{field} 2"));
        let failure = Session::default().refused(Edit::Load(vec![file(LIBRARY, later)]));
        assert!(
            failure
                .message
                .ends_with("is of version 2; this Ontomill reads version 1.")
        );
    }
}

#[test]
fn saving_changes_only_what_differs() {
    let mut session = with_samples();
    let (before, entries) = (session.download(LIBRARY, "nt"), session.journal.len());
    change(&mut session, "Kit", |_| ());
    change(&mut session, "SmallKit", |_| ());
    assert_eq!(session.journal.len(), entries);
    change(&mut session, "Kit", |it| it.inputs[3].is_optional = true);
    let after = session.download(LIBRARY, "nt");
    assert_eq!(after.lines().count(), before.lines().count() + 1);
    let request = "SELECT (COUNT(*) AS ?n) { ?input ontomill:isOptional true }";
    assert_eq!(rows(&mut session, request), ["2"]);
    for _ in 0..4 {
        session.send(Request::Undo).unwrap();
    }
    assert_eq!(session.status().documents, 0);
}

#[test]
fn they_are_no_individuals_and_no_lint() {
    let mut session = with_samples();
    assert_eq!(
        (session.status().individuals, findings(&mut session)),
        (0, vec![])
    );
    assert_eq!(session.search("Kit", EntityKind::Individual), []);
    let library = session.document(LIBRARY).id;
    assert_eq!(crate::steward::lints(&mut session, library, None), []);
    let axioms = session.download(LIBRARY, "ofn");
    assert!(!axioms.contains("NamedIndividual") && !axioms.contains("ObjectPropertyAssertion"));
}

#[test]
fn a_name_must_be_one_and_be_free() {
    let mut session = with_samples();
    for name in ["kit", "Two words", " "] {
        session.refused(add(object(name, "manufacturedpart", "")));
    }
    let name = "all KITS".into();
    session.refused(edit(TemplatesEdit::SaveDex(Dex {
        name,
        ..Dex::default()
    })));
}

#[test]
fn refactoring_a_class_reaches_the_inputs_and_the_checks() {
    let mut session = with_set(TemplateSet::Bike);
    let under = Some(Named {
        id: format!("{BIKE}Engine"),
        label: String::new(),
    });
    change(&mut session, "Bike", |it| {
        it.inputs.push(input("kind", InputKind::Class { under }))
    });
    for (old, new) in [("Engine", "Motor"), ("Bike", "Motorbike")] {
        let how = Refactoring::ChangeIri(new.into());
        let edit = session.change_in("bike-library.ttl", &format!("{BIKE}{old}"), how);
        session.edit(edit);
    }
    let stored = stored(&mut session, "Bike");
    let under = Some(Named {
        id: format!("{BIKE}Motor"),
        label: "Engine".into(),
    });
    assert_eq!(stored.template.inputs[1].kind, InputKind::Class { under });
    assert_eq!(stored.class.unwrap().id, format!("{BIKE}Motorbike"));
    assert_eq!(flagged(&mut session), ["Scrambler"]);
}

#[test]
fn a_comparison_tells_what_changed_in_a_template() {
    let mut session = with_set(TemplateSet::CarFamily);
    let old = file("old.ttl", session.download("car-family.ttl", "ttl"));
    change(&mut session, "Car", |it| {
        it.inputs.insert(0, input("vin", InputKind::Text));
        it.path += "Part.id = @vin\n";
    });
    change(&mut session, "SportCar", |it| {
        it.family.as_mut().unwrap().specializations[0].narrowing = Narrowing::Value("400".into());
    });
    session.edit(add(Template {
        is_business_object: false,
        ..object("spare", "embryo", "")
    }));
    assert_eq!(
        crate::release::comparing::changes(&mut session, "car-family.ttl", old),
        [
            "Added Template spare:  > ",
            "Changed Template Car:  > input vin: text, path: Part.id = @vin",
            "Changed Template SportCar: HorsePower must be at least 300 > HorsePower must be 400",
        ]
    );
}

#[test]
fn the_editor_gets_names_a_drawing_and_its_picture() {
    let mut session = with_set(TemplateSet::CarFamily);
    let mut names = |kind, text: &str| {
        let (schema, text) = ("manufacturedpart".into(), text.into());
        answer(
            &mut session,
            TemplatesRequest::Names {
                schema,
                kind,
                text,
                limit: 2,
            },
        )
    };
    let are = |names: [&str; 2]| TemplatesResponse::Names(names.map(str::to_owned).into());
    assert_eq!(
        names(SchemaName::Creatable, "Class"),
        are(["classification", "owl_class"])
    );
    assert_eq!(
        names(SchemaName::Declared, "class"),
        are(["classification", "classifiable_concept"])
    );

    let drawn = drawn(&mut session, "SportCar");
    assert_eq!((drawn.inherited.len(), drawn.entities.len()), (2, 6));
    assert!(
        drawn.callable.contains(&"Wheel".into()) && !drawn.callable.contains(&"SportCar".into())
    );
    let request = TemplatesRequest::Export(TemplateExport::Svg { id: "Car".into() });
    let picture = ask!(session, Request::Templates(request), Response::File { bytes, .. } => bytes);
    assert!(String::from_utf8(picture).unwrap().contains("HorsePower"));
}
