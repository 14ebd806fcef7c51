//! After any edits, undos and replays, everything equals what is computed from scratch.

mod every_kind;
mod kinds;

use std::collections::BTreeSet;

use fastrand::Rng;
use ontomill_protocol::*;
use ontomill_workspace::ResultFormat;

use crate::assemblies::assembly;
use crate::classifying::{by_name, unclassified};
use crate::session::*;

const SEEDS: u64 = 12;
const STEPS: usize = 30;

/// Files whose axioms reach into the car case.
const FILES: [&str; 13] = [
    ":u1 mp:usage_has_assembly d:FrontAxle ; mp:usage_has_component d:FrontLeftWheel ; mp:usage_has_quantity 3 ; a :Use .",
    ":u2 mp:usage_has_assembly d:MyEngine ; mp:usage_has_component d:BackAxle ; mp:usage_has_quantity 2 ; a :Use .
     :u3 mp:usage_has_assembly d:BackAxle ; mp:usage_has_component d:BackRightWheel ; a :Use .",
    "mp:part spin:constraint [ a ontomill:MustBeClassified ], [ a ontomill:MemberCount ; ontomill:memberClass car:Wheel ; spl:maxCount 0 ; ontomill:atAnyDepth true ] .",
    ":Version a owl:Class ; ontomill:classifiable true . :v a :Version ; ontomill:standsFor d:BodyPart .
     [] embryo:classification_has_items :v ; embryo:classification_has_classifier [
        embryo:owl_class_has_name 'Wheel' ; embryo:owl_class_has_ontology [ embryo:ontology_has_uri 'http://example.org/car-library' ] ] .",
    ":Artefact a owl:Class . :Fan rdfs:subClassOf :Artefact . :fan a mp:part, :Fan .",
    "mp:part_has_hasassembly a owl:TransitiveProperty .",
    "car:Wheel owl:disjointWith car:Axle . car:hasWheels rdfs:range car:Wheel .",
    "d:BackLeftWheel owl:sameAs d:BackRightWheel . :spare owl:sameAs d:BodyPart .",
    "mp:part_has_hasassembly a owl:InverseFunctionalProperty .",
    ":Rolling owl:equivalentClass [ a owl:Restriction ; owl:onProperty mp:part_has_hasassembly ; owl:someValuesFrom car:Wheel ] .",
    ":holds owl:propertyChainAxiom (mp:part_has_hasassembly car:hasWheels) ; rdfs:domain car:Engine .",
    "[] a mp:part ; mp:part_has_hasassembly [ a car:Wheel ], d:FrontAxle .",
    "car:Body rdfs:subClassOf car:Car . car:Car rdfs:subClassOf car:Body . [] a owl:Ontology ; owl:imports <urn:absent> .",
];

/// `CLASS` stands for a random class.
const QUERIES: [(CheckKind, &str); 6] = [
    (
        CheckKind::Rule,
        "CONSTRUCT { ?m a CLASS } WHERE { ?this HAS ?m }",
    ),
    (
        CheckKind::Rule,
        "CONSTRUCT { ?this a CLASS } WHERE { ?this HAS+ ?m . ?m a CLASS }",
    ),
    (
        CheckKind::Rule,
        "CONSTRUCT { ?this a CLASS } WHERE { FILTER NOT EXISTS { ?this HAS ?m } }",
    ),
    (
        CheckKind::Rule,
        "CONSTRUCT { ?this <urn:test#odd> true } WHERE { FILTER NOT EXISTS { ?this a CLASS } }",
    ),
    (
        CheckKind::Constraint,
        "ASK { ?whole HAS ?this . ?whole a CLASS }",
    ),
    (CheckKind::Constraint, "ASK { ?this <urn:test#odd> true }"),
];

#[test]
fn any_history_gives_the_results_of_a_fresh_start() {
    let mut applied = 0;
    for seed in 0..SEEDS {
        let (mut random, mut session, mut story) =
            (Rng::with_seed(seed), Session::car(), Vec::new());
        for _ in 0..STEPS {
            let Some(request) = request(&mut session, &mut random) else {
                continue;
            };
            story.push(summary(&request));
            applied += usize::from(session.send(request).is_ok());
            let actual = everything(&mut session);
            assert_same(&actual, &everything(&mut session.shared()), seed, &story);
            if random.usize(..8) == 0 {
                let mut replayed = session.reloaded();
                assert_same(&actual, &everything(&mut replayed), seed, &story);
                let history = |status: Status| (status.undo, status.redo);
                assert_eq!(history(replayed.status()), history(session.status()));
                session = replayed;
            }
        }
    }
    assert!(
        applied > SEEDS as usize * STEPS / 2,
        "only {applied} requests were accepted"
    );
}

#[test]
fn edits_and_views_in_the_middle_of_reasoning_change_nothing() {
    let bulk: String = (0..6000)
        .map(|n| {
            format!(":p{n} a car:Axle ; mp:part_has_hasassembly :w{n} . :w{n} a car:Wheel .\n")
        })
        .collect();
    let mut interruptions = 0;
    for seed in 0..3 {
        let (mut random, mut session, mut story) =
            (Rng::with_seed(seed), Session::car(), Vec::new());
        // Requests are made up from a small twin, since the large one has no results to pick from yet.
        let mut twin = Session::car();
        twin.edit(Edit::Load(vec![with_car_prefixes(
            "bulk.ttl",
            ":p0 a car:Axle .",
        )]));
        session
            .interrupt(Request::Edit(Edit::Load(vec![with_car_prefixes(
                "bulk.ttl", &bulk,
            )])))
            .unwrap();
        let requests: Vec<_> = (0..10)
            .filter_map(|_| request(&mut twin, &mut random))
            .collect();
        for request in requests {
            interruptions += usize::from(session.status().working_on.is_some());
            story.push(summary(&request));
            // A refusal is as good a step as any.
            session.interrupt(request).ok();
            session
                .interrupt(Request::Individuals(IndividualQuery::default()))
                .unwrap();
            (0..random.usize(..6)).for_each(|_| session.workspace.advance());
        }
        session.workspace.settle();
        assert_same(
            &everything(&mut session),
            &everything(&mut session.reloaded()),
            seed,
            &story,
        );
    }
    assert!(interruptions > 0);
}

fn assert_same(actual: &[String], expected: &[String], seed: u64, story: &[String]) {
    assert!(
        actual == expected,
        "seed {seed}\n{}\n{}",
        story.join("\n"),
        difference(actual, expected)
    );
}

fn difference(actual: &[String], expected: &[String]) -> String {
    let (left, right) = (BTreeSet::from_iter(actual), BTreeSet::from_iter(expected));
    if left == right {
        let first = actual.iter().zip(expected).find(|it| it.0 != it.1);
        return format!("in another order: {first:#?}");
    }
    let extra: Vec<_> = left.difference(&right).take(8).collect();
    let missing: Vec<_> = right.difference(&left).take(8).collect();
    format!("extra: {extra:#?}\nmissing: {missing:#?}")
}

fn summary(request: &Request) -> String {
    match request {
        Request::Edit(Edit::Load(files)) => format!("Load {}", files[0].path),
        other => format!("{other:?}"),
    }
}

/// Every entailed triple, then every row of every list.
fn everything(session: &mut Session) -> Vec<String> {
    fn described<T: std::fmt::Debug>(rows: Vec<T>) -> impl Iterator<Item = String> {
        rows.into_iter().map(|row| format!("{row:?}"))
    }
    let triples = session
        .workspace
        .query("SELECT ?s ?p ?o { ?s ?p ?o }", ResultFormat::Tsv)
        .unwrap();
    let mut lines: Vec<_> = triples.lines().map(str::to_owned).collect();
    lines.sort();
    lines.extend(described(session.problems()));
    lines.extend(described(session.individuals(IndividualQuery {
        with_records: true,
        ..Default::default()
    })));
    lines.extend(described(session.individuals(IndividualQuery {
        severity: Some(Severity::Warning),
        ..Default::default()
    })));
    lines.extend(described(session.tree(TreeQuery::default())));
    lines.extend(described(session.tree(TreeQuery {
        only_in_use: true,
        with_records: true,
        ..Default::default()
    })));
    lines.extend(described(assembly(session, AssemblyQuery::default()).rows));
    lines.extend(described(unclassified(session, "")));
    lines.extend(described(session.documents()));
    let ((checks, unchecked), status) = (session.checks(), session.status());
    lines.extend(described(checks).chain(described(unchecked)));
    lines.push(format!(
        "{:?}",
        (
            status.individuals,
            status.classified,
            status.problems,
            status.checks_run,
            status.unchecked,
            status.reasoning,
        )
    ));
    lines
}

fn with_car_prefixes(name: &str, text: &str) -> InputFile {
    turtle(
        name,
        &format!(
            "@prefix car: <{}> . @prefix d: <{}> . {text}",
            car(""),
            delivered("")
        ),
    )
}

/// `None` if the workspace has nothing of the kind that the chosen request needs.
fn request(session: &mut Session, random: &mut Rng) -> Option<Request> {
    let classes: Vec<_> = session
        .tree(TreeQuery::default())
        .into_iter()
        .filter(|row| !row.locked || row.class.id == PART)
        .collect();
    let with_records = random.usize(..4) == 0;
    let individuals = session.individuals(IndividualQuery {
        with_records,
        ..Default::default()
    });
    let [class, other, third] =
        [(); 3].map(|()| random.choice(&classes).map(|row| row.class.id.clone()));
    let [individual, member] = [(); 2].map(|()| {
        random
            .choice(&individuals)
            .map(|row| row.individual.id.clone())
    });
    let label = random
        .choice(["Wheel", "Axle", "Door", "Hub", "Car"])?
        .to_owned();
    let edit = match random.usize(..31) {
        0..=2 => return Some(Request::Undo),
        3 => return Some(Request::Redo),
        4..=6 | 24 | 25 => {
            let at = random.usize(..FILES.len());
            Edit::Load(vec![with_car_prefixes(
                &format!("extra-{at}.ttl"),
                FILES[at],
            )])
        }
        7 => match random.usize(..4) {
            0 => Edit::RemoveDocument(random.choice(session.documents())?.id),
            1 => Edit::OpenExample(Example::Car),
            2 => Edit::SetSettings(Settings {
                edit_delivery: random.bool(),
            }),
            _ => Edit::SetRole {
                document: random.choice(session.documents())?.id,
                role: random.choice([Role::Schema, Role::Proxy, Role::Library, Role::Data])?,
            },
        },
        8 => add_class(&class?, &label),
        9..=11 => {
            let class = session.class(&class?);
            let how = match random.usize(..6) {
                0 | 1 => Refactoring::Describe {
                    label,
                    definition: String::new(),
                },
                2 => Refactoring::Move {
                    from: random.choice(class.parents).map(|it| it.id),
                    to: other,
                },
                3 => Refactoring::ChangeIri(label),
                4 => Refactoring::MergeInto(other?),
                _ => DELETE,
            };
            Edit::Refactor(RefactorEdit::Change {
                document: class.document?,
                entity: class.class.id,
                how,
            })
        }
        12 | 13 => {
            let (kind, text) = random.choice(QUERIES)?;
            let text = text
                .replacen("CLASS", &format!("<{}>", other?), 1)
                .replace("CLASS", &format!("<{}>", third?));
            sparql(
                &class?,
                kind,
                &text.replace("HAS", &format!("<{HAS_ASSEMBLY}>")),
            )
        }
        14 => Edit::SaveCheck {
            class: class?,
            replaces: None,
            check: exactly(random.u32(..3), HAS_ASSEMBLY, other.as_deref()),
        },
        15 => {
            let check = random.choice(session.checks().0)?;
            Edit::RemoveCheck {
                class: check.class.id,
                id: check.id,
            }
        }
        16 => Edit::AddIndividual {
            label,
            class: class?,
        },
        17 => Edit::Classify {
            individual: individual?,
            class: class?,
        },
        18 => {
            let types = session.individual(individual.as_ref()?).types;
            let removable: Vec<_> = types.into_iter().filter(|row| row.removable).collect();
            Edit::Unclassify {
                individual: individual?,
                class: random.choice(removable)?.class.id,
            }
        }
        19 | 20 => {
            let property = random.choice([
                HAS_ASSEMBLY,
                HAS_ASSEMBLY,
                "http://www.w3.org/2002/07/owl#sameAs",
            ])?;
            let (property, value) = (
                EntityChoice::Existing(property.into()),
                NewValue::Entity(member?),
            );
            Edit::AddValue {
                subject: individual?,
                property,
                value,
            }
        }
        26 | 27 => Edit::SaveCheck {
            class: random.choice([class?, PART.into()])?,
            replaces: None,
            check: match random.usize(..4) {
                0 => CheckForm::MustBeClassified,
                _ => CheckForm::MemberCount(MemberCount {
                    class: other.filter(|_| random.bool()),
                    min: None,
                    max: Some(random.u32(..2)),
                    as_many_as: third,
                    at_any_depth: random.bool(),
                }),
            },
        },
        28 => Edit::SetAppliesTo {
            class: random.choice([class?, own("Artefact")])?,
            proxy_class: (random.usize(..4) > 0).then(|| PART.into()),
        },
        29 => Edit::ClassifyByName(by_name(&class?, NameTest::Contains, &label)),
        30 => Edit::ClassifyMany(vec![(individual?, class?), (member?, other?)]),
        choice => {
            let detail = session.individual(&individual?);
            let values = detail.properties.into_iter().flat_map(|group| group.values);
            let values = values.chain(
                detail
                    .dynamic_properties
                    .into_iter()
                    .map(|property| property.value),
            );
            let statement = random
                .choice(values.filter(|row| row.editable).collect::<Vec<_>>())?
                .statement;
            match (choice, &statement.value) {
                (21, _) => Edit::RemoveValue(statement),
                (_, Value::Entity(_)) => Edit::ChangeValue {
                    statement,
                    value: NewValue::Entity(member?),
                },
                _ => Edit::ChangeValue {
                    statement,
                    value: text(random.choice(["10.05", "3", "Wheel"])?),
                },
            }
        }
    };
    Some(Request::Edit(edit))
}

#[test]
fn findings_that_differ_only_in_their_causes_keep_one_order() {
    let shape = "@prefix sh: <http://www.w3.org/ns/shacl#> . [] sh:targetSubjectsOf :holds ;
        sh:property [ sh:path :holds ; sh:property [ sh:path :mass ; sh:minCount 1 ] ] .";
    for holders in [["axle", "body"], ["body", "axle"]] {
        let data = holders.map(|it| format!(":{it} :holds :bolt . ")).concat();
        let mut session = Session::with([turtle("all.ttl", &format!("{shape} {data}"))]);
        let problems = session.problems();
        let trails = problems.iter().filter_map(|it| it.causes.last());
        assert_eq!(
            Vec::from_iter(trails.map(|it| it.text.as_str())),
            [
                "Reached from axle through holds",
                "Reached from body through holds"
            ]
        );
    }
}
