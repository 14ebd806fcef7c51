use fastrand::Rng;
use ontomill_protocol::{Port, Template};
use ontomill_templates::diagram::{Action, Activity, Flow, Value, Written, operand};
use ontomill_templates::path::{Operand, parse, print};

use crate::diagram_support::{any_template, valid_template, with_compiler};

#[test]
fn text_to_diagram_to_text_is_the_identity() {
    for seed in 0..1_500 {
        let random = &mut Rng::with_seed(seed);
        let path = [valid_template, any_template, any_template][seed as usize % 3](random).path;
        assert_eq!(Activity::of(&path).path().as_ref(), Ok(&path), "{seed}");
    }
}

#[test]
fn a_path_that_is_typed_over_at_random_comes_back_as_it_is_printed() {
    for seed in 0..1_000 {
        let random = &mut Rng::with_seed(seed);
        let mut characters = Vec::from_iter(any_template(random).path.chars());
        for _ in 0..characters.len() / 30 {
            let at = random.usize(..characters.len());
            characters[at] = random.choice(b" \n\r'-,()^$%/.1a".map(char::from)).unwrap();
        }
        let path = String::from_iter(characters);
        assert_eq!(
            Activity::of(&path).path(),
            Ok(print(&parse(&path))),
            "{seed}"
        );
    }
}

#[test]
fn the_text_is_written_from_the_graph() {
    let mut activity = Activity::of("Crate\n%^a = Crate%\nCrate\nTag\nTag.item -> Crate -- why\n");
    assert_eq!(activity.flows[1].from, instance(1));
    activity.flows[1].from = instance(0);
    activity.actions[1].name = "Drum".into();
    activity.actions[2].name = "Drum_tag".into();
    assert_eq!(
        activity.path().unwrap(),
        "Crate\n%^a = Crate%\nDrum\nDrum_tag\nDrum_tag.item -> Crate -- why\n"
    );
}

/// Without lines, and without the order among attributes and among references.
fn pattern_of(template: &Template) -> String {
    let compiled = with_compiler(template, |it| it.compile(0));
    let pattern = compiled.pattern.as_ref().unwrap();
    let nodes = pattern.nodes.iter().map(|node| {
        let values = node.assignments.iter();
        let mut values = Vec::from_iter(values.map(|it| (it.attribute, it.typed, &it.source)));
        values.sort_by_key(|it| it.0);
        (node.entity, values)
    });
    let mut references = Vec::from_iter(pattern.references.iter().map(|it| (&it.name, it.node)));
    references.sort();
    let (nodes, errors) = (Vec::from_iter(nodes), compiled.errors().count());
    format!("{nodes:?} {references:?} {:?} {errors}", pattern.root)
}

#[test]
fn a_graph_without_ranks_and_spellings_compiles_to_the_same_pattern() {
    let mut rewritten = 0;
    for seed in 0..600 {
        let template = valid_template(&mut Rng::with_seed(seed));
        let mut activity = Activity::of(&template.path);
        activity.notes.clear();
        for action in &mut activity.actions {
            action.written = Written::default();
        }
        for flow in &mut activity.flows {
            flow.written = Written::default();
            (flow.from_spelling, flow.owner_spelling) = (None, None);
        }
        let bare = Template {
            path: activity.path().unwrap(),
            ..template.clone()
        };
        assert_eq!(pattern_of(&bare), pattern_of(&template), "{}", bare.path);
        rewritten += usize::from(bare.path != template.path);
    }
    assert!(rewritten > 300, "{rewritten}");
}

fn instance(action: usize) -> Value {
    Value::Port(Port::Instance { action })
}

fn pin(action: usize, name: &str) -> Port {
    let name = name.into();
    Port::Pin { action, name }
}

/// Calls are in lower case.
fn bare(names: &str, flows: impl IntoIterator<Item = (Value, Port)>) -> Activity {
    let action = |name: &str| Action::new(name.starts_with(char::is_lowercase), name.into());
    Activity {
        actions: names.split(' ').map(action).collect(),
        flows: flows.into_iter().map(|it| Flow::new(it.0, it.1)).collect(),
        ..Activity::default()
    }
}

#[test]
fn a_reference_is_bound_only_when_no_place_will_do() {
    let apart = [(instance(1), pin(0, "twin")), (instance(1), pin(2, "item"))];
    assert_eq!(
        bare("Drum Crate Tag Crate", apart).path().unwrap(),
        "Drum\nCrate\nDrum.twin -> Crate\nTag\nTag.item -> Crate\nCrate\n"
    );
    let mut twins = bare("Crate Crate", [(instance(1), pin(0, "twin"))]);
    twins.inherited.push("Crate_1".into());
    assert_eq!(
        twins.path().unwrap(),
        "Crate\n%^crate_2 = Crate%\nCrate\n^crate_2.twin -> Crate\n"
    );
}

#[test]
fn what_a_call_needs_is_put_before_it() {
    let activity = bare("pair Tag Crate", [(instance(2), pin(0, "like"))]);
    assert_eq!(activity.path().unwrap(), "Crate\n/pair(like=Crate)/\nTag\n");
}

#[test]
fn a_graph_that_no_path_has_is_refused() {
    let output = |action| {
        let name = "box".into();
        Value::Port(Port::Output { action, name })
    };
    let cycle = [(output(0), pin(1, "like")), (output(1), pin(0, "like"))];
    let two_lines = Value::Constant("a\nTag".into());
    for (activity, words) in [
        (bare("pair pair", cycle), "its own result"),
        (bare("Crate", [(instance(7), pin(0, "twin"))]), "no action"),
        (bare("Crate", [(output(0), pin(0, "twin"))]), "no action"),
        (bare("Crate", [(instance(0), pin(0, "a b"))]), "not a name"),
        (bare("Crate\nTag", []), "not a name"),
        (bare("Crate", [(two_lines, pin(0, "name"))]), "line break"),
        (
            bare("Crate", [(instance(0), Port::Input("a".into()))]),
            "goes from",
        ),
    ] {
        let message = activity.path().unwrap_err().message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_spelling_is_read_back() {
    for text in ["^a", "Crate", "$pair.box", "@text", "'100% -- it''s'"] {
        assert_eq!(
            operand(text).as_ref().map(Operand::to_string).unwrap(),
            text
        );
    }
    assert_eq!(operand("a b"), None);
}
