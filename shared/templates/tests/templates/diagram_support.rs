//! A small library on the yard schema, and random paths that use it.

use std::sync::LazyLock;

use fastrand::Rng;
use ontomill_express::Model;
use ontomill_protocol::{FaultPlace, Membership, Template};
use ontomill_templates::Compiler;

use crate::compiling::template;

static YARD: LazyLock<Model> = LazyLock::new(|| {
    Model::resolve(&[&ontomill_express::parse(include_str!("yard.exp")).unwrap()])
});

/// The template comes first, before `pair`, `stack` and the family member `base`.
pub fn with_compiler<T>(own: &Template, work: impl FnOnce(&mut Compiler) -> T) -> T {
    let pair = "Crate; Crate.name = @name; Crate.twin -> @like; %^box = Crate%; \
        Drum; Drum.name = 'drum'; %^can = Drum%; \
        Pallet; Pallet.load -> Crate; Pallet.load -> Drum; %^pair = Pallet%";
    let stack = "Pallet; Pallet.load -> @load; %^stack = Pallet%";
    let base = "Crate; Crate.name = 'base'; Crate.mass = @mass; %^base = Crate%";
    let templates = [
        own.clone(),
        template("pair", "name:text=pair like:crate?", pair),
        template("stack", "load:cargo*", stack),
        Template {
            family: Some(Membership::default()),
            ..template("base", "mass:real!", base)
        },
    ];
    work(&mut Compiler::new(&YARD, &templates, &|_, _| true))
}

pub fn variant(template: Template) -> Template {
    let family = Some(Membership {
        parent: Some("base".into()),
        specializations: Vec::new(),
    });
    Template { family, ..template }
}

pub fn pick<'a>(random: &mut Rng, choices: &'a str) -> &'a str {
    random.choice(Vec::from_iter(choices.split('|'))).unwrap()
}

fn random_line(random: &mut Rng) -> String {
    let instances =
        "Crate|Crate|CRATE|Drum|Pallet|^a|^a|^A|^b|^c|^base|$pair.box|$Pair.CAN|$pair.pair";
    let [one, other] = [(); 2].map(|()| pick(random, instances));
    let simple = pick(random, "@text|@Text|@real|'it''s -- 2'|'2'|''|@nothing");
    let line = match random.usize(..20) {
        0..4 => pick(random, "Crate|Crate|crate|Drum|Pallet|Tag|Barrel").to_owned(),
        4 => format!("/pair(like={one}, name={simple})/"),
        5 => pick(random, "/pair()/|/PAIR(like=@crate)/|/lost(a=@text)/").to_owned(),
        6 => format!("/stack(load={one}, LOAD={other})/"),
        7..10 => format!("%^{} = {one}%", pick(random, "a|b|c")),
        10..12 => format!("{one}.{} -> {other}", pick(random, "twin|Twin|load")),
        12..15 => format!("Pallet.load -> {}", [one, one, "@crate"][random.usize(..3)]),
        15 => format!("{one}.{} = {simple}", pick(random, "name|code|mass|colour")),
        16 => format!("{one}.size = metres({simple})"),
        17 => format!("Tag.item -> {one}"),
        18 => return pick(random, "|--|-- a <note>").to_owned(),
        _ => return pick(random, "Crate.name = 'open|/pair(like=Crate,|%^b = @text%").to_owned(),
    };
    line + pick(random, "||||| -- why")
}

/// Half of them are variants. Their lines are spaced as they are printed.
pub fn any_template(random: &mut Rng) -> Template {
    let lines = (0..random.usize(..60)).map(|_| random_line(random) + "\n");
    let own = template(
        "own",
        "text:text real:real crate:crate",
        &String::from_iter(lines),
    );
    if random.bool() { variant(own) } else { own }
}

/// All of its lines are right, though mandatory attributes may lack values.
pub fn valid_template(random: &mut Rng) -> Template {
    let mut own = any_template(random);
    loop {
        let compiled = with_compiler(&own, |it| it.compile(0));
        let is_lack = |it: &str| it.contains("has no value") || it.contains("needs at least");
        let errors = compiled.errors().filter(|it| !is_lack(&it.message));
        let wrong = Vec::from_iter(errors.filter_map(|it| match it.place {
            FaultPlace::Line { line, .. } => Some(line),
            _ => None,
        }));
        if wrong.is_empty() {
            return own;
        }
        let lines = own.path.split_inclusive('\n').zip(1..);
        own.path = (lines.filter(|it| !wrong.contains(&it.1)).map(|it| it.0)).collect();
    }
}
