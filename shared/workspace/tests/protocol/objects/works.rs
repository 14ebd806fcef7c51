//! A template that uses every kind of value, in a Part 21 file and in RDF alike.

use super::*;
use crate::templates::edit;

const SCHEMA: &str = "SCHEMA works;
TYPE length_measure = REAL; END_TYPE;
TYPE size_code = STRING; END_TYPE;
TYPE size = SELECT (length_measure, size_code); END_TYPE;
TYPE colour = ENUMERATION OF (red, green); END_TYPE;
ENTITY maker; name : STRING; city : OPTIONAL STRING; END_ENTITY;
ENTITY badge; code : STRING; owner : maker; END_ENTITY;
ENTITY site; name : STRING; END_ENTITY;
ENTITY machine;
  serial : STRING(6); colour : OPTIONAL colour; size : size; is_new : BOOLEAN;
  readings : LIST [0:3] OF REAL; maker : maker; route : LIST [2:2] OF site;
UNIQUE serial;
END_ENTITY;
ENTITY fleet; name : STRING; machines : SET [1:?] OF machine; END_ENTITY;
END_SCHEMA;";

const PATH: &str = "Site\n%^last = Site%\nSite.name = @last\nSite\nSite.name = @first
Maker\nMaker.name = @maker\nMaker.city = @city
Badge\nBadge.code = 'ISO'\nBadge.owner -> Maker
Machine\n%^machine = Machine%\nMachine.serial = @serial\nMachine.colour = @colour
Machine.size = length_measure(@length)\nMachine.is_new = @is_new\nMachine.readings = @readings
Machine.maker -> Maker\nMachine.route -> Site\nMachine.route -> ^last
Fleet\nFleet.name = @fleet\nFleet.machines -> Machine\n";

const INPUTS: [&str; 10] = [
    "serial", "colour", "length", "is_new", "readings", "maker", "city", "first", "last", "fleet",
];

pub fn works() -> Session {
    let data = InputFile {
        role: Some(Role::Data),
        ..turtle("data.ttl", "<urn:test> a owl:Ontology .")
    };
    let mut session = Session::with([
        file("works.exp", SCHEMA),
        part21("data.stp", "WORKS", ""),
        data,
    ]);
    let input = |name: &str| TemplateInput {
        name: name.into(),
        kind: match name {
            "colour" => InputKind::Declared(name.into()),
            "length" | "readings" => InputKind::Real,
            "is_new" => InputKind::Boolean,
            _ => InputKind::Text,
        },
        is_optional: ["colour", "readings", "city"].contains(&name),
        is_many: name == "readings",
        ..TemplateInput::default()
    };
    let unique = |entity: &str| Uniqueness {
        entity: entity.into(),
        attributes: vec!["name".into()],
    };
    let template = Box::new(Template {
        name: "machine".into(),
        schema: "works".into(),
        inputs: INPUTS.map(input).into(),
        uniqueness: ["maker", "fleet"].map(unique).into(),
        path: PATH.into(),
        ..Template::default()
    });
    let library = None;
    session.edit(edit(TemplatesEdit::Add { library, template }));
    session
}

/// The values are as the list of objects shows them.
fn values(line: &str) -> Vec<(&str, &str)> {
    let inputs = INPUTS.into_iter().zip(line.split('|'));
    inputs
        .flat_map(|(name, all)| all.split("; ").map(move |it| (name, it)))
        .collect()
}

const FIRST: &str = "M1|red|2.5|true|3; 1; 3|Acme|Oslo|A|B|North";

#[test]
fn values_are_written_as_the_schema_wants_them() {
    let mut session = works();
    for name in ["data.stp", "data.ttl"] {
        let destination = session.to(name);
        session.edit(fill("machine", destination.clone(), &values(FIRST)));
        session.edit(fill(
            "machine",
            destination,
            &values("M2||1e3|no||Acme||B|B|North"),
        ));
    }
    let records = session.records("data.stp");
    assert_eq!(
        records[4],
        "#5=MACHINE('M1',.RED.,LENGTH_MEASURE(2.5),.T.,(3.,1.,3.),#3,(#2,#1));"
    );
    assert_eq!(records[5], "#6=FLEET('North',(#5,#10));");
    assert_eq!(
        records[9],
        "#10=MACHINE('M2',$,LENGTH_MEASURE(1000.),.F.,(),#3,(#8,#7));"
    );
    let expected = [FIRST, "M2||1000|false||Acme|Oslo|B|B|North"];
    assert_eq!(session.lines_of("machine"), [expected, expected].concat());
    assert_eq!(session.flagged(), [""; 0]);

    // Each comes back from the other's syntax.
    for (name, extension) in [("data.stp", "ttl"), ("data.ttl", "stp")] {
        let mut other = works();
        other.edit(Edit::Load(vec![file(
            &format!("copy.{extension}"),
            session.download(name, extension),
        )]));
        assert_eq!(other.lines_of("machine"), expected);
        let wanted = Download {
            document: Some(other.document(&format!("copy.{extension}")).id),
            extension: "stp".into(),
            with_inferred: false,
            mapping: Mapping::Working,
        };
        assert_eq!(
            ask!(other, Request::Download(wanted), Response::File { notes, .. } => notes),
            [""; 0]
        );
        assert_eq!(other.flagged(), [""; 0]);
    }
}

#[test]
fn an_error_names_its_input_and_writes_nothing() {
    let mut session = works();
    let destination = session.to("data.stp");
    let root = session.edit(fill("machine", destination.clone(), &values(FIRST)));
    session.edit(fill(
        "machine",
        destination.clone(),
        &values("M2||1|no||Acme||A|B|North"),
    ));
    let cases = [
        ("M1||1|no||Z||A|B|F", "serial", "must be unique"),
        ("M345678||1|no||Z||A|B|F", "serial", "at most 6 characters"),
        ("M3|blue|1|no||Z||A|B|F", "colour", "one of red, green"),
        ("M3||1 m|no||Z||A|B|F", "length", "a number"),
        ("M3||1|no|1; 2; 3; 4|Z||A|B|F", "readings", "at most 3"),
        ("M3||1|no||Acme|Bergen|A|B|F", "city", "is “Oslo”"),
        ("M3||1|no||Z||A||F", "last", "has no value"),
        ("M3||1; 2|no||Z||A|B|F", "length", "takes one value"),
    ];
    let changes = [
        ("M2||1|no||Acme|Oslo|A|B|North", "serial", "must be unique"),
        (
            "M1||1|no||Acme|Bergen|A|B|North",
            "city",
            "Others use this maker",
        ),
    ];
    let cases = cases.map(|it| (destination.clone(), it)).into_iter();
    for (to, (line, input, words)) in
        cases.chain(changes.map(|it| (Destination::Object(root.clone()), it)))
    {
        let complaints = session
            .trial(filling("machine", to.clone(), &values(line)))
            .complaints;
        assert_eq!(complaints.len(), 1, "{line}: {complaints:?}");
        assert_eq!(complaints[0].input.as_deref(), Some(input));
        assert!(complaints[0].message.contains(words), "{complaints:?}");
        session.refused(fill("machine", to, &values(line)));
    }
}

fn random_line(random: &mut fastrand::Rng, serial: usize) -> String {
    let mut pick = |all: &[&'static str]| all[random.usize(..all.len())];
    let texts = ["A", "B", "it's", "Ünï\\cödé 😀", "#1", "=1+1", "$"];
    let values = [
        pick(&["", "red", "green"]),
        pick(&["0", "-2.5", "1e-7", "1e21", "12"]),
        pick(&["true", "false"]),
        pick(&["", "1", "2; 1", "1; 2", "1; 2; 1", "0.5; 0.5"]),
        pick(&["Acme|Oslo", "Zenith|", "Nadir|Rome"]),
        pick(&texts),
        pick(&texts),
        pick(&["North", "South", "East"]),
    ];
    format!("M{serial}|{}", values.join("|"))
}

#[test]
fn what_is_made_or_changed_is_recognized_and_deleting_restores_the_data() {
    for (seed, name, extension) in [(1, "data.stp", "stp"), (2, "data.ttl", "nt")] {
        let (mut session, mut random) = (works(), fastrand::Rng::with_seed(seed));
        let (destination, empty) = (session.to(name), session.download(name, extension));
        let mut objects = Vec::<(String, String)>::new();
        for serial in 0..120 {
            let (line, before) = (
                random_line(&mut random, serial),
                session.download(name, extension),
            );
            let at = random.usize(..objects.len().max(1));
            match random.u8(..if objects.is_empty() { 2 } else { 5 }) {
                0 => {
                    let root = session.edit(fill("machine", destination.clone(), &values(&line)));
                    session.edit(delete("machine", &root));
                    // Of equal badges, any one may go.
                    assert_eq!(
                        session.download(name, extension).lines().count(),
                        before.lines().count()
                    );
                }
                1 | 2 => objects.push((
                    session.edit(fill("machine", destination.clone(), &values(&line))),
                    line,
                )),
                3 => {
                    session.edit(fill(
                        "machine",
                        Destination::Object(objects[at].0.clone()),
                        &values(&line),
                    ));
                    objects[at].1 = line;
                }
                _ => _ = session.edit(delete("machine", &objects.remove(at).0)),
            }
            let found = session.objects("machine").into_iter();
            let mut found = Vec::from_iter(found.map(|it| (it.root.id, it.values.join("|"))));
            found.sort();
            objects.sort();
            assert_eq!(found, objects, "step {serial}");
            assert_eq!(session.status().problems, Tally::default(), "step {serial}");
        }
        for (root, _) in objects {
            session.edit(delete("machine", &root));
        }
        assert_eq!(session.download(name, extension), empty);
    }
}
