//! Templates as activities, read back.

use fastrand::Rng;
use ontomill_protocol::*;
use ontomill_templates::{Compiler, path};
use ontomill_xmi::Contents;

use crate::{assert_well_linked, model, read};

fn exported(templates: &[Template], chosen: Vec<usize>) -> String {
    let model = model(&[include_str!("tour.exp")]);
    let contents = Contents {
        name: "test".to_owned(),
        schemas: Vec::new(),
        templates: chosen,
    };
    let written = ontomill_xmi::write(
        contents,
        &mut Compiler::new(&model, templates, &|_, _| true),
        &|_| false,
    );
    assert_well_linked(&written.bytes);
    String::from_utf8(written.bytes).unwrap()
}

fn template(name: &str, path: &str) -> Template {
    Template {
        name: name.to_owned(),
        schema: "whole".to_owned(),
        inputs: vec![TemplateInput {
            name: "name".to_owned(),
            ..TemplateInput::default()
        }],
        path: path.to_owned(),
        ..Template::default()
    }
}

fn packing() -> [Template; 3] {
    [
        template("unused", ""),
        template(
            "sawing",
            "Saw\nSaw.name = @name\nSaw.pitch = 'abc'\n%^saw = Saw%\n",
        ),
        template(
            "packing",
            "/sawing(name=@name)/\nCrate\nCrate.contents -> $sawing.saw\n",
        ),
    ]
}

fn pick(random: &mut Rng, choices: &str) -> String {
    random
        .choice(Vec::from_iter(choices.split('|')))
        .unwrap()
        .to_owned()
}

fn several<T>(random: &mut Rng, most: usize, make: fn(&mut Rng) -> T) -> Vec<T> {
    (0..random.usize(..=most)).map(|_| make(random)).collect()
}

fn text(random: &mut Rng) -> String {
    pick(
        random,
        "|a| two  words |<b> & \"c\"|line\r\nbreak\t|]]>é😀|3",
    )
}

fn name(random: &mut Rng) -> String {
    pick(random, "name|Name|note|contents|größe")
}

fn operand(random: &mut Rng) -> String {
    match random.u8(..6) {
        0 => pick(random, "''|'it''s <&>'|' a '|'-- no remark'"),
        1 => format!("@{}", name(random)),
        _ => pick(random, "Saw|saw|Crate|Nothing|^a|^A|^b|$t0.a|$T1.B|$t1.b"),
    }
}

/// Most of them have faults, which must come back as well.
fn line(random: &mut Rng) -> String {
    let statement = match random.u8(..12) {
        0..3 => pick(random, "Saw|SAW|Crate|Nothing"),
        3..7 => {
            let (owner, value) = (pick(random, "Saw|Crate|^a|^b|^B|$t0.a"), operand(random));
            let value = pick(random, &format!("= {value}|-> {value}|= ratio({value})"));
            format!("{owner}.{} {value}", name(random))
        }
        7 | 8 => format!("%^{} = {}%", pick(random, "a|A|b"), operand(random)),
        9 | 10 => {
            let arguments = several(random, 3, |it| format!("{}={}", name(it), operand(it)));
            format!(
                "/{}({})/",
                pick(random, "t0|T1|t2|absent"),
                arguments.join(", ")
            )
        }
        _ => pick(random, "||? <unreadable"),
    };
    statement + &pick(random, "|||| -- a <remark>| --") + "\n"
}

fn input(random: &mut Rng) -> TemplateInput {
    let under = Named {
        id: "http://example.org/a#B".to_owned(),
        label: text(random),
    };
    let kinds = [
        InputKind::Text,
        InputKind::Integer,
        InputKind::Real,
        InputKind::Boolean,
        InputKind::Library,
        InputKind::Class {
            under: random.bool().then_some(under),
        },
        InputKind::Declared(pick(random, "Thing|subject|date|absent|")),
    ];
    TemplateInput {
        name: name(random),
        documentation: text(random),
        kind: random.choice(kinds).unwrap(),
        is_optional: random.bool(),
        is_many: random.bool(),
        default: random.bool().then(|| text(random)),
        is_entry: random.bool(),
    }
}

fn specialization(random: &mut Rng) -> Specialization {
    let [min, max] = [(); 2].map(|_| random.bool().then(|| text(random)));
    let narrowings = [
        Narrowing::Value(text(random)),
        Narrowing::OneOf(several(random, 3, text)),
        Narrowing::Range { min, max },
    ];
    Specialization {
        input: name(random),
        narrowing: random.choice(narrowings).unwrap(),
    }
}

#[test]
fn any_templates_come_back() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let templates = ["t0", "t1", "t2"].map(|title| Template {
            name: title.to_owned(),
            documentation: text(random),
            schema: pick(random, "whole|whole|base|closed"),
            inputs: several(random, 3, input),
            uniqueness: several(random, 2, |it| Uniqueness {
                entity: pick(it, "Saw|absent"),
                attributes: several(it, 2, name),
            }),
            path: path::print(&path::parse(&several(random, 16, line).concat())),
            is_business_object: random.bool(),
            family: random.bool().then(|| Membership {
                parent: random.bool().then(|| pick(random, "t0|T1|absent")),
                specializations: several(random, 2, specialization),
            }),
        });
        let read = read(exported(&templates, vec![0, 1, 2]));
        assert_eq!(
            (read.templates, read.notes),
            (templates.to_vec(), Vec::new()),
            "seed {seed}"
        );
    }
}

#[test]
fn a_template_brings_what_it_calls_and_the_schemas_that_are_not_open() {
    let xmi = exported(&packing(), vec![2]);
    let count = |kind: &str| xmi.matches(&format!("xmi:type=\"uml:{kind}\"")).count();
    let kinds = [
        "CreateObjectAction",
        "CallBehaviorAction",
        "InputPin",
        "ValuePin",
        "ObjectFlow",
        "ControlFlow",
    ];
    assert_eq!(kinds.map(count), [2, 1, 9, 1, 4, 5]);
    let opened = |open: &[&str]| {
        ontomill_xmi::read("file", xmi.as_bytes(), &|it| open.contains(&it)).unwrap()
    };
    assert_eq!(opened(&[]).templates, packing()[1..]);
    assert_eq!(opened(&["base", "whole"]).express, None);
    let rest = opened(&["base"]).express.unwrap();
    assert!(rest.starts_with("SCHEMA whole;\nUSE FROM base;") && !rest.contains("SCHEMA base"));
}

#[test]
fn the_path_follows_the_flows() {
    let xmi = exported(&packing(), vec![1]).replace("value=\"abc\"", "value=\"xyz\"");
    let xmi = xmi.replace(
        "xmi:id=\"_whole.sawing-input-0\" name=\"name\"",
        "xmi:id=\"_whole.sawing-input-0\" name=\"title\"",
    );
    assert_eq!(
        read(&xmi).templates[0].path,
        "Saw\nSaw.name = @title\nSaw.pitch = 'xyz'\n%^saw = Saw%\n"
    );
    for (from, to, message) in [
        (
            "uml:InitialNode",
            "uml:DecisionNode",
            "The control flow does not reach Saw.",
        ),
        (
            "uml:ActivityFinalNode",
            "uml:MergeNode",
            "A template has no place for this MergeNode.",
        ),
        (
            "source=\"_whole.sawing-5\" target=\"_whole.sawing-10\"",
            "source=\"_whole.sawing-5\" target=\"_whole.sawing-5\"",
            "The control flow comes back here, which a template cannot.",
        ),
    ] {
        let error = ontomill_xmi::read("file", xmi.replace(from, to).as_bytes(), &|_| false)
            .err()
            .unwrap();
        assert_eq!((&*error.message, error.line.is_some()), (message, true));
    }
}
