//! Recognition, making and deleting, on patterns that are hard to search.

use std::sync::Arc;

use ontomill_express::{Model, SchemaId};
use ontomill_part21::{Binding, Exchange, Population};
use ontomill_protocol::{InputKind, Template, TemplateInput, Uniqueness};
use ontomill_step::{Delivery, Member, map_instances};
use ontomill_store::{Change, Document, DocumentId, Step, Store, TermId};
use ontomill_templates::Compiler;
use ontomill_templates::objects::{Blueprint, Maker, Obstacle, Reader, Scope};

const SCHEMA: &str = "SCHEMA s;
ENTITY item; name : OPTIONAL STRING; INVERSE seals : SET [0:1] OF seal FOR sealed; END_ENTITY;
ENTITY special SUBTYPE OF (item); extra : STRING; END_ENTITY;
ENTITY link; source : item; target : item; END_ENTITY;
ENTITY bunch; items : SET [2:?] OF item; END_ENTITY;
ENTITY row; items : LIST [1:?] OF item; END_ENTITY;
ENTITY seal; sealed : item; END_ENTITY;
ENTITY code; text : STRING; owner : item; END_ENTITY;
END_SCHEMA;";

/// The path's inputs are `a` and `b`, and the instance `it`. An item named `hub` has a key.
fn with<T>(path: &str, data: &str, work: impl FnOnce(&Blueprint, &Store) -> T) -> T {
    let model = Model::resolve(&[&ontomill_express::parse(SCHEMA).unwrap()]);
    let text = format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    );
    let exchange = Exchange::parse(Arc::new(text.into_bytes())).unwrap();
    let delivery = Delivery {
        population: Population {
            exchange: &exchange,
            model: &model,
            binding: &Binding::new(&exchange, &model, Some(SchemaId(0)), false),
        },
        file_name: "s.stp",
        namespace: "urn:s#",
        schema_name: "s",
    };
    let (mut store, id) = (Store::default(), DocumentId(0));
    let triples = map_instances(delivery, true, &mut store.terms)
        .mapped
        .triples;
    let steps = vec![
        Step::AddDocument(id, Document::default()),
        Step::Assert(id, triples),
    ];
    store.apply(&Change {
        label: String::new(),
        steps,
    });
    let inputs = ["a", "b", "it"]
        .into_iter()
        .filter(|it| path.contains(&format!("@{it}")));
    let input = |name: &str| TemplateInput {
        name: name.into(),
        kind: match name {
            "it" => InputKind::Declared("item".into()),
            _ => InputKind::Text,
        },
        ..TemplateInput::default()
    };
    let key = Uniqueness {
        entity: "item".into(),
        attributes: vec!["name".into()],
    };
    let templates = [Template {
        name: "t".into(),
        schema: "s".into(),
        inputs: inputs.map(input).collect(),
        uniqueness: Vec::from_iter(path.contains("'hub'").then_some(key)),
        path: path.replace("; ", "\n"),
        ..Template::default()
    }];
    let compiled = Compiler::new(&model, &templates, &|_, _| false).compile(0);
    let pattern = compiled
        .sound()
        .unwrap_or_else(|| panic!("{:?}", compiled.faults));
    work(
        &Blueprint::new(&model, &store, pattern, &|_| Vec::new()),
        &store,
    )
}

fn instance(store: &Store, id: usize) -> TermId {
    store.terms.find_iri(&format!("urn:s#i{id}")).unwrap()
}

/// Each object as its values.
fn found(path: &str, data: &str) -> Vec<String> {
    with(path, data, |blueprint, _| {
        let found = blueprint.recognize(&|_| true);
        assert_eq!(found.undecided, []);
        let text = |member: &Member| match member {
            Member::Simple(text, _) => text.to_string(),
            other => format!("{other:?}"),
        };
        let objects = found.objects.iter();
        Vec::from_iter(
            objects.map(|it| Vec::from_iter(it.values.iter().flatten().map(text)).join(" ")),
        )
    })
}

const TWO: &str = "Item; %^t = Item%; Item.name = @a; Item; Item.name = @b";
const ITEMS: &str = "#1=ITEM('x');#2=SPECIAL('y','more');#3=ITEM('z');";

#[test]
fn symmetric_roles_give_one_object_of_distinct_instances() {
    let path = format!("{TWO}; Bunch; Bunch.items -> ^t; Bunch.items -> Item");
    assert_eq!(
        found(&path, &format!("{ITEMS}#4=BUNCH((#2,#1));#5=BUNCH((#3));")),
        ["x y"]
    );
    let path = format!("{TWO}; Link; Link.source -> ^t; Link.target -> Item");
    assert_eq!(
        found(&path, &format!("{ITEMS}#4=LINK(#1,#1);#5=LINK(#2,#3);")),
        ["y z"]
    );
}

#[test]
fn a_list_keeps_its_order_among_extra_members() {
    let path =
        "Row; Item; Item.name = 'z'; Row.items -> Item; Item; Item.name = @a; Row.items -> Item";
    assert_eq!(
        found(path, &format!("{ITEMS}#4=ROW((#1,#3,#2));#5=ROW((#1,#3));")),
        ["y"]
    );
}

#[test]
fn a_value_that_is_ignored_matches_any_and_a_repeated_input_must_agree() {
    let path = "Code; Code.text = @a; Item; Item.name = @a; Code.owner -> Item";
    let data = format!("{ITEMS}#4=CODE('x',#1);#5=CODE('x',#2);");
    assert_eq!(found(path, &data), ["x"]);
    assert_eq!(
        found(&path.replace("name = @a", "name = '/IGNORE'"), &data),
        ["x", "x"]
    );
}

/// Trying the hub's users for each object would take more steps than the search is given.
#[test]
fn the_users_of_a_shared_instance_are_not_tried_for_each_object() {
    let path = "Item; Item.name = 'hub'; Special; %^t = Special%; Special.extra = @a; \
        Link; Link.source -> Special; Link.target -> Item; Code; Code.owner -> Item; Code.text = @a";
    let object =
        |at| format!("#{at}1=SPECIAL($,'{at}');#{at}2=LINK(#{at}1,#1);#{at}3=CODE('{at}',#1);");
    let data: String = (1..=5000).map(object).collect();
    assert_eq!(found(path, &format!("#1=ITEM('hub');{data}")).len(), 5000);
}

#[test]
fn a_search_that_runs_out_of_steps_says_so() {
    let path = format!("Bunch{}", "; Item; Bunch.items -> Item".repeat(14));
    let items: String = (1..=13).map(|at| format!("#{at}=ITEM($);")).collect();
    let members = Vec::from_iter((1..=13).map(|at| format!("#{at}"))).join(",");
    let data = format!("{items}#20=BUNCH(({members}));");
    assert_eq!(found(&path, &data), [""; 0]);

    // Twelve items that are all linked, among items of which no two in the same column are.
    let mut path = "Bunch".to_owned();
    for at in 0..12 {
        path += &format!("; Item; %^n{at} = Item%; Bunch.items -> Item");
        path.extend(
            (0..at).map(|it| format!("; Link; Link.source -> ^n{it}; Link.target -> Item")),
        );
    }
    let pairs = (1..=33).flat_map(|one| (1..=33).map(move |other| (one, other)));
    let links = pairs.filter(|it| it.0 % 11 != it.1 % 11);
    let links = links.map(|(one, other)| format!("#{}=LINK(#{one},#{other});", one * 100 + other));
    let data: String = (1..=33)
        .map(|at| format!("#{at}=ITEM($);"))
        .chain(links)
        .collect();
    let members = Vec::from_iter((1..=33).map(|at| format!("#{at}"))).join(",");
    with(
        &path,
        &format!("{data}#50=BUNCH(({members}));"),
        |blueprint, store| {
            assert_eq!(
                blueprint.recognize(&|_| true).undecided,
                [instance(store, 50)]
            );
        },
    );
}

#[test]
fn deleting_spares_what_others_need() {
    let path = "Item; Item.name = @a; %^t = Item%; Special; Special.extra = @b; \
        Bunch; Bunch.items -> Item; Bunch.items -> Special";
    let deleted = |more: &str| {
        with(
            path,
            &format!("{ITEMS}#6=ITEM('w');{more}"),
            |blueprint, store| {
                let plan =
                    blueprint.deletion(&blueprint.object(instance(store, 1)).unwrap().unwrap());
                let name = |it: &TermId| store.terms.local_name(*it).to_owned();
                match plan {
                    Ok(plan) => {
                        let losses = plan
                            .altered
                            .iter()
                            .map(|it| format!("{}-{}", name(&it.instance), it.removed.len()));
                        Vec::from_iter(plan.deleted.iter().map(name).chain(losses)).join(" ")
                    }
                    Err(Obstacle::Users(users)) => format!("used by {}", name(&users[0])),
                    Err(Obstacle::TooFew(bunch)) => format!("too few in {}", name(&bunch)),
                }
            },
        )
    };
    assert_eq!(deleted("#4=BUNCH((#1,#2));"), "i1 i2 i4");
    assert_eq!(deleted("#4=BUNCH((#1,#2));#5=SEAL(#2);"), "i1 i4");
    assert_eq!(deleted("#4=BUNCH((#1,#2));#5=SEAL(#1);"), "used by i5");
    assert_eq!(
        deleted("#4=BUNCH((#1,#3,#6));#5=BUNCH((#1,#2));"),
        "used by i4"
    );
    assert_eq!(deleted("#4=BUNCH((#1,#2,#3));"), "i1 i4-1");
}

#[test]
fn the_bound_of_an_inverse_attribute_is_kept() {
    with(
        "Seal; Seal.sealed -> @it",
        &format!("{ITEMS}#4=SEAL(#1);"),
        |blueprint, store| {
            let graph = Some(store.asserted());
            let mut reader = Reader::new(
                blueprint,
                Scope {
                    graph,
                    namespace: None,
                },
            );
            let mut maker = Maker::new(blueprint, graph);
            let made = ["x", "#2", "y", "urn:s#i3"].map(|it| {
                let (values, objections) = reader.read(&[vec![it.to_owned()]], &[], None);
                assert_eq!(objections, []);
                maker
                    .make(&values)
                    .map_err(|it| it.parameter)
                    .map(|it| it.made.len())
            });
            assert_eq!(made, [Err(Some(0)), Ok(1), Err(Some(0)), Ok(1)]);
        },
    );
}
