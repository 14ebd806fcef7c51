use fastrand::Rng;
use ontomill_express::Model;
use ontomill_protocol::DiagramEdit::{self, *};
use ontomill_protocol::{Drawing, Failure, Narrowing, Port, Specialization, Template};
use ontomill_templates::Compiler;
use ontomill_templates::diagram::{Activity, Flow, Value, draw, edit};

use crate::compiling::template;
use crate::diagram_support::{any_template, pick, valid_template, variant, with_compiler};

/// `@input`, `^reference`, `2` for an instance, `2.pin`, `2$output`, `$inherited`, `2$output.pin`.
pub fn port(text: &str) -> Port {
    if let Some((owner, name)) = text.split_once('.') {
        return match (port(owner), name.into()) {
            (Port::Instance { action }, name) => Port::Pin { action, name },
            (owner, name) => Port::Attribute {
                owner: Box::new(owner),
                name,
            },
        };
    }
    let (number, name) = text.split_once(['@', '^', '$']).unwrap_or((text, ""));
    match (number.parse(), name.to_owned()) {
        (Ok(action), name) if name.is_empty() => Port::Instance { action },
        (Ok(action), name) => Port::Output { action, name },
        (_, name) if text.starts_with('@') => Port::Input(name),
        (_, name) if text.starts_with('^') => Port::Reference(name),
        (_, name) => Port::Inherited(name),
    }
}

fn connect(from: &str, to: &str) -> DiagramEdit {
    let (from, to) = (port(from), port(to));
    Connect { from, to }
}

fn disconnect(from: &str, to: &str) -> DiagramEdit {
    let (from, to) = (port(from), port(to));
    Disconnect { from, to }
}

fn constants(pin: &str, texts: &[&str]) -> DiagramEdit {
    let (pin, texts) = (port(pin), texts.iter().map(|it| it.to_string()).collect());
    SetConstants { pin, texts }
}

fn add_input(name: &str, pin: &str) -> DiagramEdit {
    let (name, pin) = (name.into(), port(pin));
    AddInput { name, pin }
}

fn add_reference(name: &str, from: &str) -> DiagramEdit {
    let (name, from) = (name.into(), port(from));
    AddReference { name, from }
}

fn rename_input(from: &str, to: &str) -> DiagramEdit {
    let (from, to) = (from.into(), to.into());
    RenameInput { from, to }
}

fn rename_reference(from: &str, to: &str) -> DiagramEdit {
    let (from, to) = (from.into(), to.into());
    RenameReference { from, to }
}

fn applied(own: &Template, change: DiagramEdit) -> Result<Template, Failure> {
    with_compiler(own, |it| edit(it, 0, change))
}

fn own(path: &str) -> Template {
    variant(template("own", "text:text real:real crate:crate", path))
}

#[track_caller]
fn check(before: &str, change: DiagramEdit, after: &str) {
    let path = applied(&own(before), change).unwrap().path;
    assert_eq!(path.trim_end().replace('\n', "; "), after);
}

#[test]
fn a_template_is_drawn_from_nothing() {
    let creation = |name: &str| AddCreation {
        entity: name.into(),
    };
    let mut own = template("own", "", "");
    for change in [
        creation("drum_tag"),
        creation("drum"),
        AddCall {
            template: "pair".into(),
        },
        connect("1", "0.item"),
        add_input("name", "1.name"),
        add_input("note", "0.text"),
        add_input("label", "2.name"),
        add_input("size", "2$box.size"),
        connect("1", "2$pair.load"),
        add_reference("own", "0"),
    ] {
        own = applied(&own, change).unwrap();
    }
    let path = "Drum_tag; %^own = Drum_tag%; Drum_tag.text = @note; Drum; Drum_tag.item -> Drum; \
        Drum.name = @name; /pair(name=@label)/; $pair.box.size = metres(@size); \
        $pair.pair.load -> Drum; ";
    let inputs = "name:text note:text? label:text=pair size:metres?";
    assert_eq!(own, template("own", inputs, path));
    assert_eq!(with_compiler(&own, |it| it.compile(0)).faults, []);
}

#[test]
fn a_flow_replaces_a_value_and_adds_to_an_aggregate() {
    let named = "Crate; Crate.name = 'x' -- why; Crate.code = 'y'";
    let after = "Crate; Crate.name = @text -- why; Crate.code = 'y'";
    check(named, connect("@text", "0.name"), after);
    check(after, connect("@text", "0.name"), after);
    check(after, constants("0.name", &["x"]), named);
    check(named, constants("0.name", &[]), "Crate; Crate.code = 'y'");
    check(
        after,
        disconnect("@text", "0.name"),
        "Crate; Crate.code = 'y'",
    );
    check(
        "Pallet; Drum; Pallet.load -> Drum",
        connect("@crate", "0.load"),
        "Pallet; Drum; Pallet.load -> Drum; Pallet.load -> @crate",
    );
    check(
        "Drum; /stack(load=@crate)/",
        connect("0", "1.load"),
        "Drum; /stack(load=@crate, load=Drum)/",
    );
}

#[test]
fn the_sign_and_the_member_of_a_select_are_chosen() {
    for (change, line) in [
        (connect("@crate", "0.twin"), "twin -> @crate"),
        (connect("@real", "0.size"), "size = metres(@real)"),
        (connect("@text", "0.size"), "size = remark(@text)"),
        (constants("0.size", &["2"]), "size = metres('2')"),
        (constants("0.size", &["it's"]), "size = remark('it''s')"),
    ] {
        check("Crate", change, &format!("Crate; Crate.{line}"));
    }
    check(
        "Crate; Crate.size = remark('big')",
        constants("0.size", &["2"]),
        "Crate; Crate.size = remark('2')",
    );
}

#[test]
fn the_instances_of_calls_and_of_the_parent_are_connected() {
    check(
        "/pair()/; %^front = $pair.box%; /pair()/",
        connect("1$box", "0$box.twin"),
        "/pair()/; %^front = $pair.box%; /pair()/; ^front.twin -> $pair.box",
    );
    check(
        "Crate",
        connect("0", "$base.twin"),
        "Crate; ^base.twin -> Crate",
    );
    check(
        "/pair()/; -- second; Crate; Crate.name = 'x'",
        connect("1", "0.like"),
        "-- second; Crate; Crate.name = 'x'; /pair(like=Crate)/",
    );
}

#[test]
fn an_action_moves_with_its_lines_and_its_flows_keep_their_ends() {
    let path = "-- first; Crate; Crate.name = 'a'; Tag; Tag.item -> Crate; Crate; Crate.name = 'b'";
    check(
        path,
        MoveAction { action: 1, to: 0 },
        "Tag; -- first; Crate; Crate.name = 'a'; Tag.item -> Crate; Crate; Crate.name = 'b'",
    );
    check(
        path,
        MoveAction { action: 2, to: 1 },
        "-- first; Crate; %^crate_1 = Crate%; Crate.name = 'a'; Crate; Crate.name = 'b'; \
         Tag; Tag.item -> ^crate_1",
    );
}

#[test]
fn an_action_is_removed_with_its_flows_and_references() {
    check(
        "Crate; -- second; Crate; %^b = Crate%; /pair(like=^b, name='x')/; Tag; Tag.item -> Crate",
        RemoveAction { action: 1 },
        "Crate; /pair(name='x')/; Tag",
    );
}

#[test]
fn a_comment_stands_above_its_action() {
    let comment = |text: &str| SetComment {
        action: 1,
        text: text.into(),
    };
    let commented = "Drum; -- One; --; -- Tag; Crate";
    check("Drum; -- old; Crate", comment("One\r\n\nTag\n"), commented);
    check(commented, comment(" "), "Drum; Crate");
}

#[test]
fn an_input_is_renamed_and_removed_wherever_it_is_used() {
    let mut before = own("Crate; Crate.name = @TEXT; /pair(name=@text)/; Lost.name = @text");
    let narrowing = Narrowing::Value("x".into());
    let input = "text".into();
    let family = before.family.as_mut().unwrap();
    family.specializations = vec![Specialization { input, narrowing }];
    let after = applied(&before, rename_input("text", "title")).unwrap();
    let path = "Crate\nCrate.name = @title\n/pair(name=@title)/\nLost.name = @title\n";
    assert_eq!((&*after.path, &*after.inputs[0].name), (path, "title"));
    assert_eq!(after.family.unwrap().specializations[0].input, "title");
    let name = "text".into();
    let after = applied(&before, RemoveInput { name }).unwrap();
    assert_eq!(after.path, "Crate\n/pair()/\nLost.name = @text\n");
    assert_eq!(after.inputs, before.inputs[1..]);
}

#[test]
fn a_reference_is_renamed_rebound_and_removed() {
    let path = "Crate; %^a = Crate%; Tag; Tag.item -> ^A; ^a.name = 'x'";
    let renamed = "Crate; %^b = Crate%; Tag; Tag.item -> ^b; ^b.name = 'x'";
    let removed = "Crate; Tag; Tag.item -> Crate; Crate.name = 'x'";
    let rebound = "Crate; Tag; %^a = Tag%; Tag.item -> Crate; Crate.name = 'x'";
    check(path, rename_reference("a", "b"), renamed);
    check(path, RemoveReference { name: "a".into() }, removed);
    check(path, disconnect("0", "^a"), removed);
    check(path, connect("1", "^a"), rebound);
}

#[test]
fn lines_that_an_edit_does_not_touch_stay_as_they_were_typed() {
    let typed = "Crate;   Crate.mass=2   --kg; ; /pair(;   name = 'x'; )/; Crate.name 'x'";
    let entity = "tag".into();
    check(typed, AddCreation { entity }, &format!("{typed}; Tag"));
}

#[test]
fn an_impossible_edit_is_refused_with_the_reason() {
    let own = own("Crate; %^a = Crate%; Crate; Crate.twin -> ^a; /pair(like=Crate)/");
    let entity = "two words".into();
    for (change, words) in [
        (MoveAction { action: 2, to: 0 }, "must come before"),
        (MoveAction { action: 0, to: 3 }, "no action 4"),
        (RemoveAction { action: 3 }, "no action 4"),
        (AddCreation { entity }, "not a name"),
        (connect("2$box", "2.like"), "its own result"),
        (connect("@text", "^a"), "stands for an instance"),
        (connect("@lost", "0.name"), "no input lost"),
        (connect("0", "1"), "takes a value"),
        (connect("0", "9.twin"), "no action"),
        (disconnect("1", "0.twin"), "no such flow"),
        (constants("0.name", &["a\nb"]), "line break"),
        (add_input("MASS", "0.mass"), "already an input"),
        (rename_input("text", "real"), "already an input"),
        (rename_input("real", "1st"), "not a name"),
        (rename_input("mass", "weight"), "the parent's input"),
        (add_reference("base", "0"), "already a reference"),
        (rename_reference("b", "c"), "no reference b"),
        (RemoveReference { name: "a".into() }, "needs ^a"),
    ] {
        let failure = applied(&own, change).unwrap_err();
        assert!(failure.message.contains(words), "{words}: {failure:?}");
        assert!(failure.next_step.is_some());
    }
}

fn random_edit(random: &mut Rng, drawing: &Drawing, actions: usize) -> DiagramEdit {
    let nodes = drawing.nodes.iter();
    let pins = nodes.flat_map(|it| it.pins.iter().chain(&it.spare_pins));
    let (sources, targets): (Vec<_>, Vec<_>) =
        pins.map(|it| it.port.clone()).partition(Port::is_source);
    let [from, to] = [sources, targets].map(|it| random.choice(it).unwrap_or(port("9.lost")));
    let flows = Vec::from_iter(drawing.flows.iter().filter_map(|it| it.ends.clone()));
    let [action, place] = [(); 2].map(|()| random.usize(..=actions));
    let [name, other] = [(); 2].map(|()| pick(random, "a|b|text|real|new").to_owned());
    let texts = vec![other.clone(); random.usize(..3)];
    match (random.usize(..20), random.choice(flows)) {
        (0, _) => AddCreation {
            entity: "Crate".into(),
        },
        (1, _) => AddCall {
            template: "pair".into(),
        },
        (2, _) => RemoveAction { action },
        (3..7, _) => MoveAction { action, to: place },
        (7, _) => SetComment { action, text: name },
        (8, Some((from, to))) => Disconnect { from, to },
        (9, _) => SetConstants { pin: to, texts },
        (10, _) => AddInput { name, pin: to },
        (11, _) => rename_input(&name, &other),
        (12, _) => RemoveInput { name },
        (13, _) => AddReference { name, from },
        (14, _) => rename_reference(&name, &other),
        (15, _) => RemoveReference { name },
        _ => Connect { from, to },
    }
}

/// Flows as `from>to`, in the notation of [`port`], but with each action known by its comment.
/// References that were bound to name an end are left out.
struct Graph(Activity);

impl Graph {
    fn name(&self, port: &Port) -> String {
        let action = |at: &usize| {
            format!(
                "[{}]",
                self.0.actions[*at].written.beside.as_deref().unwrap()
            )
        };
        let name = match port {
            Port::Input(name) => format!("@{name}"),
            Port::Reference(name) => format!("^{name}"),
            Port::Inherited(name) => format!("${name}"),
            Port::Instance { action: at } => action(at),
            Port::Output { action: at, name } => format!("{}${name}", action(at)),
            Port::Pin { action: at, name } => format!("{}.{name}", action(at)),
            Port::Attribute { owner, name } => format!("{}.{name}", self.name(owner)),
        };
        name.to_lowercase()
    }

    fn flows(&self) -> Vec<(String, String)> {
        let source = |flow: &Flow| match &flow.from {
            Value::Port(port) => self.name(port),
            Value::Constant(text) => format!("'{text}"),
            Value::Dangling(operand) => format!("?{operand}"),
        };
        let flows = self.0.flows.iter();
        in_order(flows.map(|it| (source(it), self.name(&it.to))).collect())
    }

    /// The flows that there should be afterwards.
    fn after(&self, change: &DiagramEdit, drawing: &Drawing) -> Vec<(String, String)> {
        let mut flows = self.flows();
        let is_many = |port: &Port| {
            let mut pins = drawing
                .nodes
                .iter()
                .flat_map(|it| it.pins.iter().chain(&it.spare_pins));
            pins.any(|it| it.port == *port && it.is_many)
        };
        let mut feed = |from: String, to: &Port| {
            let flow = (from, self.name(to));
            if !flows.contains(&flow) {
                flows.retain(|it| it.1 != flow.1 || is_many(to));
                flows.push(flow);
            }
        };
        match change {
            Connect { from, to } => feed(self.name(from), to),
            AddInput { name, pin } => feed(format!("@{name}"), pin),
            AddReference { name, from } => feed(self.name(from), &port(&format!("^{name}"))),
            Disconnect { from, to } => {
                let flow = (self.name(from), self.name(to));
                (flows.iter().rposition(|it| *it == flow)).map(|it| flows.remove(it));
            }
            SetConstants { pin, texts } => {
                let keeps_flows = is_many(pin) || texts.is_empty();
                flows.retain(|it| it.1 != self.name(pin) || keeps_flows && !it.0.starts_with('\''));
                flows.extend(texts.iter().map(|it| (format!("'{it}"), self.name(pin))));
            }
            RemoveAction { action } => {
                let name = self.name(&Port::Instance { action: *action });
                flows.retain(|it| !it.0.starts_with(&name) && !it.1.starts_with(&name));
            }
            RemoveInput { name } => flows.retain(|it| it.0 != format!("@{name}")),
            RemoveReference { name } => flows.retain(|it| it.1 != format!("^{name}")),
            RenameInput { from, to } => (flows.iter_mut())
                .filter(|it| it.0 == format!("@{from}"))
                .for_each(|it| it.0 = format!("@{to}")),
            RenameReference { from, to } => (flows.iter_mut())
                .filter(|it| it.1 == format!("^{from}"))
                .for_each(|it| it.1 = format!("^{to}")),
            AddCreation { .. } | AddCall { .. } | MoveAction { .. } | SetComment { .. } => {}
        }
        in_order(flows)
    }
}

/// The flows into one pin keep their order, apart from constants.
fn in_order(mut flows: Vec<(String, String)>) -> Vec<(String, String)> {
    flows.retain(|it| !it.1.contains('_'));
    flows.sort_by_key(|it| (it.1.clone(), it.0.starts_with('\'')));
    flows
}

#[test]
fn a_random_edit_has_just_its_effect() {
    let mut done = 0;
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let mut own = valid_template(random);
        for _ in 0..10 {
            let mut activity = Activity::of(&own.path);
            for (at, action) in activity.actions.iter_mut().enumerate() {
                action.written.beside = Some(at.to_string());
            }
            own.path = activity.path().unwrap();
            let drawing = with_compiler(&own, |it| draw(it, 0));
            let change = random_edit(random, &drawing, activity.actions.len());
            let Ok(edited) = applied(&own, change.clone()) else {
                continue;
            };
            let after = Graph(Activity::of(&edited.path));
            let report = format!("{change:?}\n{}\n{}", own.path, edited.path);
            assert_eq!(
                after.flows(),
                Graph(activity).after(&change, &drawing),
                "{report}"
            );
            if let MoveAction { action, to } = change {
                assert_eq!(after.0.actions[to].written.beside, Some(action.to_string()));
            }
            (own, done) = (edited, done + 1);
        }
    }
    assert!(done > 1_000, "{done}");
}

#[test]
fn random_edits_of_a_broken_path_keep_its_unreadable_lines() {
    let unreadable = |it: &Template| it.path.matches("'open").count();
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let mut own = any_template(random);
        if seed % 4 == 0 {
            own.schema = "closed".into();
        }
        let count = unreadable(&own);
        for _ in 0..10 {
            let drawing = with_compiler(&own, |it| draw(it, 0));
            let change = random_edit(random, &drawing, Activity::of(&own.path).actions.len());
            own = applied(&own, change).unwrap_or(own);
            assert_eq!(unreadable(&own), count, "{seed}");
        }
    }
}

/// A path cannot fill an aggregate that is within another or within a SELECT.
#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn every_pin_of_every_entity_takes_the_input_that_is_made_for_it() {
    for name in ["ap239e1_arm_lf", "ap214e3_automotive_design"] {
        let corpus = std::env::var("ONTOMILL_CORPUS").unwrap();
        let bytes = std::fs::read(format!("{corpus}/express/{name}.exp")).unwrap();
        let file = ontomill_express::parse(&String::from_utf8_lossy(&bytes)).unwrap();
        let model = Model::resolve(&[&file]);
        for entity in model.entities.iter().filter(|it| !it.is_abstract) {
            let mut own = [template("own", "", &entity.name)];
            own[0].schema = model.schemas[0].name.clone();
            let drawing = draw(&mut Compiler::new(&model, &own, &|_, _| true), 0);
            let pins = drawing.nodes[1]
                .pins
                .iter()
                .filter(|it| !it.port.is_source());
            for (at, pin) in pins.enumerate() {
                let (name, pin) = (format!("input_{at}"), pin.port.clone());
                let mut compiler = Compiler::new(&model, &own, &|_, _| true);
                own = [edit(&mut compiler, 0, AddInput { name, pin }).unwrap()];
            }
            let compiled = Compiler::new(&model, &own, &|_, _| true).compile(0);
            let mut errors = compiled.errors();
            let is_nested = |it: &str| it.contains("list of lists") || it.contains("an aggregate");
            let error = errors.find(|it| !is_nested(&it.message));
            assert_eq!(error, None, "{:?}", own[0]);
        }
    }
}
