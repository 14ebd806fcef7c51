use std::rc::Rc;

use ontomill_express::Model;
use ontomill_protocol::{
    FaultPlace, InputKind, Membership, Named, Narrowing, Severity, Specialization, Template,
    TemplateInput, Uniqueness,
};
use ontomill_templates::{Compiled, Compiler, Source};

/// An input is `name:type`, with `?` if optional, `*` if many, `!` if an entry, and `=default`.
pub fn template(name: &str, inputs: &str, path: &str) -> Template {
    let input = |text: &str| {
        let (text, default) = text
            .split_once('=')
            .map_or((text, None), |it| (it.0, Some(it.1)));
        let (name, kind) = text.split_once(':').unwrap();
        TemplateInput {
            name: name.into(),
            kind: match kind.trim_end_matches(['?', '*', '!']) {
                "text" => InputKind::Text,
                "real" => InputKind::Real,
                "integer" => InputKind::Integer,
                id @ ("Box" | "BoxSmall") => InputKind::Class {
                    under: Some(Named {
                        id: id.into(),
                        label: id.into(),
                    }),
                },
                other => InputKind::Declared(other.into()),
            },
            is_optional: kind.contains('?'),
            is_many: kind.contains('*'),
            is_entry: kind.contains('!'),
            default: default.map(Into::into),
            ..TemplateInput::default()
        }
    };
    Template {
        name: name.into(),
        schema: "yard".into(),
        inputs: inputs.split_whitespace().map(input).collect(),
        path: path.replace("; ", "\n"),
        ..Template::default()
    }
}

/// The last of them.
fn compile(templates: &[Template]) -> Rc<Compiled> {
    let model = Model::resolve(&[&ontomill_express::parse(include_str!("yard.exp")).unwrap()]);
    let is_under = |class: &str, root: &str| class.starts_with(root);
    Compiler::new(&model, templates, &is_under).compile(templates.len() - 1)
}

#[track_caller]
fn assert_sound(templates: &[Template]) -> Rc<Compiled> {
    let compiled = compile(templates);
    assert_eq!(compiled.faults, []);
    compiled
}

#[track_caller]
fn only_error(templates: &[Template], words: &str) -> FaultPlace {
    let compiled = compile(templates);
    let errors = Vec::from_iter(compiled.errors());
    assert!(
        matches!(errors[..], [only] if only.message.contains(words)),
        "{words}: {errors:#?}"
    );
    assert!(compiled.sound().is_none());
    errors[0].place.clone()
}

fn on_line(line: u32, pin: &str) -> FaultPlace {
    let pin = (!pin.is_empty()).then(|| pin.to_owned());
    FaultPlace::Line { line, pin }
}

#[test]
fn constants_are_made_canonical_and_names_match_in_either_case() {
    let path = "CRATE; Crate.NAME = @NAME; crate.mass = '1.50'; Crate.slats = 4.0; \
        Crate.finish = '.GLOSS.'; Crate.size = metres('2')";
    let compiled = assert_sound(&[template("t", "name:text", path)]);
    let assignments = compiled.sound().unwrap().assignments().skip(1);
    let sources = Vec::from_iter(assignments.map(|it| it.1.source.clone()));
    assert_eq!(
        sources,
        ["1.5", "4", "gloss", "2"].map(|it| Source::Constant(it.into()))
    );
}

#[test]
fn each_fault_of_a_line_is_one_error_in_its_place() {
    let inputs = "text:text real:real maybe:text? texts:text* thing:thing drum:drum";
    for (lines, line, pin, words) in [
        (
            "Barrel; Barrel.name = 'x'; %^b = Barrel%; Crate.twin -> ^b",
            3,
            "",
            "no entity Barrel",
        ),
        ("Thing; Thing.name = 'x'", 3, "", "abstract"),
        (
            "Crate.colour = 'red'",
            3,
            "colour",
            "Choose one of name, code, mass",
        ),
        (
            "Crate.name = 'again'",
            3,
            "name",
            "already has its one value",
        ),
        ("Crate.code = 'long'", 3, "code", "at most 3 characters"),
        ("Crate.code = @texts", 3, "code", "takes several"),
        ("Crate.code = @nothing", 3, "code", "no input nothing"),
        ("Crate.code -> @text", 3, "code", "Write = in place"),
        ("Crate.mass = 'heavy'", 3, "mass", "not a number"),
        ("Crate.mass = @text", 3, "mass", "STRING, but REAL"),
        ("Crate.slats = @real", 3, "slats", "REAL, but INTEGER"),
        ("Crate.finish = 'rough'", 3, "finish", "one of matt, gloss"),
        ("Crate.size = '2'", 3, "size", "as in metres("),
        (
            "Crate.size = finish('matt')",
            3,
            "size",
            "no member of measure",
        ),
        ("Crate.grid -> '1'", 3, "grid", "list of lists"),
        ("Crate.twin = Crate", 3, "twin", "Write -> in place"),
        ("Crate.twin -> 'x'", 3, "twin", "not an instance of crate"),
        ("Crate.twin -> @thing", 3, "twin", "thing, but crate"),
        (
            "Crate.twin -> ^later; %^later = Crate%",
            3,
            "twin",
            "not bound before",
        ),
        (
            "Drum",
            3,
            "name",
            "drum.name is mandatory, and has no value",
        ),
        (
            "Drum; Drum.name = @maybe",
            3,
            "name",
            "its input is optional",
        ),
        (
            "Sealed_drum; Sealed_drum.name = 'x'",
            4,
            "name",
            "no attribute name to set",
        ),
        (
            "Drum_tag; Drum_tag.item -> Crate",
            4,
            "item",
            "crate, but drum",
        ),
        ("Pallet; Pallet.load -> Crate", 3, "load", "at least 2"),
        (
            "Pallet; Pallet.load -> Crate; Pallet.load -> @thing",
            5,
            "load",
            "thing, but cargo",
        ),
        (
            "Pallet; Pallet.load -> Crate; Pallet.load -> Crate",
            5,
            "load",
            "already has this",
        ),
        (
            "Pallet; Pallet.load -> Crate; Pallet.load -> @drum; Sealed_drum; \
             Pallet.load -> Sealed_drum; Sealed_drum; Pallet.load -> Sealed_drum",
            9,
            "load",
            "at most 3",
        ),
        ("%^a = Crate%; %^A = Crate%", 4, "", "already bound"),
        ("%^a = @thing%", 3, "", "no instance that this path creates"),
        ("%^a = $t.b%", 3, "", "not called before"),
        ("/t()/", 3, "", "calls itself"),
        ("/other()/; %^a = $other.b%", 3, "", "no template other"),
    ] {
        let path = format!("Crate; Crate.name = 'x'; {lines}");
        assert_eq!(
            only_error(&[template("t", inputs, &path)], words),
            on_line(line, pin),
            "{lines}"
        );
    }
}

fn tagging() -> Template {
    let path = "Tag; Tag.item -> @item; Tag.text = @text; %^tag = Tag%";
    template("tagging", "item:thing text:Box=Box", path)
}

#[test]
fn a_call_is_written_out_with_its_defaults() {
    let path = "Crate; Crate.name = 'x'; /tagging(item=Crate)/; /tagging(item=Crate, text=@kind)/; \
        %^last = $tagging.tag%";
    let compiled = assert_sound(&[tagging(), template("t", "kind:BoxSmall?", path)]);
    let pattern = compiled.sound().unwrap();
    let sources = Vec::from_iter(
        pattern
            .assignments()
            .skip(1)
            .map(|it| (it.0, it.1.source.clone())),
    );
    let (position, fallback) = (0, Some("Box".to_owned()));
    let expected = [
        (1, Source::Node(0)),
        (1, Source::Constant("Box".into())),
        (2, Source::Node(0)),
        (2, Source::Parameter { position, fallback }),
    ];
    assert_eq!(sources, expected);
    assert_eq!(pattern.reference("last").unwrap().node, 2);
    assert_eq!(pattern.root, Some(0));
}

#[test]
fn arguments_are_checked() {
    for (arguments, pin, words) in [
        ("", "item", "needs its input item"),
        ("item=@text", "item", "STRING, but thing"),
        ("item=@maybe", "item", "its value is optional"),
        ("item=@things", "item", "takes one value"),
        ("item=@thing, item=@thing", "item", "takes one value"),
        ("item=@thing, size='1'", "size", "Choose one of item, text"),
        ("item=@thing, text='Drum'", "text", "no class under Box"),
        ("item=@thing, text=@text", "text", "Only a class under Box"),
    ] {
        let inputs = "text:text thing:thing maybe:thing? things:thing*";
        let caller = template("t", inputs, &format!("/tagging({arguments})/"));
        assert_eq!(only_error(&[tagging(), caller], words), on_line(1, pin));
    }
}

#[test]
fn recursion_is_found_at_any_depth_and_a_chain_takes_no_stack() {
    let link = |at: usize, to: usize| template(&format!("t{at}"), "", &format!("/t{to}()/"));
    only_error(&[link(0, 1), link(1, 2), link(2, 0)], "t0 leads back to t2");
    only_error(&[link(0, 0), link(1, 0)], "t0 has errors");
    let mut chain = vec![template("t0", "", "Sealed_drum")];
    chain.extend((1..1_000).map(|at| link(at, at - 1)));
    assert_sound(&chain);
}

#[test]
fn calls_that_double_at_each_level_are_refused() {
    let mut templates = vec![template("t0", "", "Sealed_drum")];
    let doubling = |at| {
        template(
            &format!("t{at}"),
            "",
            &format!("/t{0}()/; /t{0}()/", at - 1),
        )
    };
    templates.extend((1..=40).map(doubling));
    only_error(&templates[..=10], "at most 1000 instances");
    assert!(compile(&templates).sound().is_none());
}

#[test]
fn inputs_and_names_are_checked() {
    let with = |name, inputs| [template(name, inputs, "Sealed_drum")];
    let input = FaultPlace::Input("a".into());
    assert_eq!(
        only_error(&with("t", "a:text A:text"), "already an input"),
        FaultPlace::Input("A".into())
    );
    assert_eq!(
        only_error(&with("t", "a:barrel"), "no entity or type"),
        input
    );
    assert_eq!(
        only_error(&with("t", "a:remarks"), "is an aggregate"),
        input
    );
    assert_eq!(
        only_error(&with("t", "a:integer=1.5"), "not a whole number"),
        input
    );
    only_error(&with("my crate", ""), "not a name");
    only_error(&[with("t", ""), with("T", "")].concat(), "Another template");
    only_error(&[template("t", "", "-- to do")], "creates nothing");
    let [mut elsewhere] = with("t", "");
    elsewhere.schema = "harbour".into();
    only_error(&[elsewhere], "harbour is not open");
}

#[test]
fn a_business_object_has_one_reference_named_like_it() {
    let object = |path| Template {
        is_business_object: true,
        ..template("Label", "", path)
    };
    let path = "Sealed_drum; Tag; Tag.item -> Sealed_drum";
    only_error(&[object(path)], "Add ^Label");
    let named = format!("{path}; %^label = Tag%");
    assert_eq!(
        assert_sound(&[object(&named)]).sound().unwrap().root,
        Some(1)
    );
}

#[test]
fn what_is_unused_or_unlinked_is_a_warning() {
    for (inputs, path, words) in [
        ("a:text", "Sealed_drum", "not used"),
        ("", "Sealed_drum; Sealed_drum", "Nothing links this"),
        ("", "Seal", "door.seal to refer to each seal"),
    ] {
        let faults = &compile(&[template("t", inputs, path)]).faults;
        assert!(
            matches!(&faults[..], [it] if it.severity == Severity::Warning && it.message.contains(words)),
            "{faults:?}"
        );
    }
    assert_sound(&[template("t", "", "Seal; Door; Door.seal -> Seal")]);
}

#[test]
fn uniqueness_gives_keys() {
    let with = |entity: &str, attributes: &[&str]| {
        let mut crated = template("t", "", "Crate; Crate.name = 'x'; Crate.twin -> Crate");
        let attributes = attributes.iter().map(|it| it.to_string()).collect();
        crated.uniqueness.push(Uniqueness {
            entity: entity.into(),
            attributes,
        });
        [crated]
    };
    let compiled = assert_sound(&with("Crate", &["name", "code"]));
    assert_eq!(compiled.sound().unwrap().nodes[0].key.len(), 2);
    assert_eq!(
        only_error(&with("Drum", &["name"]), "creates no Drum"),
        FaultPlace::Uniqueness(0)
    );
    only_error(&with("Crate", &["colour"]), "no attribute colour");
    only_error(&with("Crate", &[]), "Choose attributes");
    only_error(&with("Crate", &["twin"]), "leads back to itself");
}

fn member(name: &str, parent: &str, path: &str, narrowed: &[(&str, Narrowing)]) -> Template {
    let specializations = narrowed.iter().map(|(input, narrowing)| Specialization {
        input: input.to_string(),
        narrowing: narrowing.clone(),
    });
    let inputs = if parent.is_empty() {
        "name:text mass:real!"
    } else {
        ""
    };
    Template {
        is_business_object: true,
        family: Some(Membership {
            parent: (!parent.is_empty()).then(|| parent.into()),
            specializations: specializations.collect(),
        }),
        ..template(name, inputs, path)
    }
}

fn root_member() -> Template {
    member(
        "Box",
        "",
        "Crate; Crate.name = @name; Crate.mass = @mass; %^Box = Crate%",
        &[],
    )
}

fn range(min: &str, max: &str) -> Narrowing {
    let [min, max] = [min, max].map(|it| (!it.is_empty()).then(|| it.to_owned()));
    Narrowing::Range { min, max }
}

#[test]
fn a_variant_extends_and_specializes_its_parent() {
    let heavy = member(
        "Heavy",
        "Box",
        "Tag; Tag.item -> ^Box",
        &[("mass", range("1e2", ""))],
    );
    let exact = member(
        "Exact",
        "Heavy",
        "^Heavy.slats = 4",
        &[("MASS", Narrowing::Value("150.0".into()))],
    );
    let compiled = assert_sound(&[root_member(), heavy, exact]);
    let pattern = compiled.sound().unwrap();
    assert_eq!((pattern.nodes.len(), pattern.root), (2, Some(0)));
    assert_eq!(pattern.nodes[0].assignments.len(), 3);
    let mass = &pattern.parameters[1];
    assert_eq!(
        mass.narrowings,
        [range("100", ""), Narrowing::Value("150".into())]
    );
    assert_eq!((mass.inherited_narrowings, mass.fixed()), (1, Some("150")));
}

#[test]
fn only_entries_are_specialized_and_only_within_what_they_allow() {
    let heavy = member("Heavy", "Box", "", &[("mass", range("100", "200"))]);
    for (input, narrowing, words) in [
        (
            "name",
            Narrowing::Value("x".into()),
            "not a specialization entry",
        ),
        ("size", Narrowing::Value("x".into()), "no input of a parent"),
        (
            "mass",
            Narrowing::Value("99".into()),
            "already be from 100 to 200",
        ),
        ("mass", range("50", ""), "already be from 100 to 200"),
        ("mass", range("160", "150"), "above the maximum"),
        ("mass", range("", ""), "no limit"),
        (
            "mass",
            Narrowing::OneOf(vec!["150".into(), "x".into()]),
            "not a number",
        ),
    ] {
        let family = [
            root_member(),
            heavy.clone(),
            member("V", "Heavy", "", &[(input, narrowing)]),
        ];
        assert_eq!(only_error(&family, words), FaultPlace::Specialization(0));
    }
}

#[test]
fn parents_are_members_and_form_no_cycle() {
    let variant = |name, parent| member(name, parent, "", &[]);
    let outsider = Template {
        family: None,
        ..root_member()
    };
    for (family, words) in [
        (vec![variant("A", "B"), variant("B", "A")], "makes a cycle"),
        (vec![variant("A", "A")], "makes a cycle"),
        (vec![variant("A", "Nothing")], "no template Nothing"),
        (vec![outsider, variant("A", "Box")], "not a family member"),
    ] {
        assert_eq!(only_error(&family, words), FaultPlace::Parent);
    }
}
