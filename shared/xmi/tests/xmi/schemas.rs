//! Our own class models, read back.

use ontomill_express::*;
use ontomill_reference_data::{EMBRYO, MANUFACTURED_PART, PLCS_CORE, PRODUCT_CORE};

use crate::{assert_well_linked, model, read, schemas_as_xmi};

const TOUR: &str = include_str!("tour.exp");

fn bounds(bounds: Bounds) -> (u32, Option<u32>) {
    (bounds.min, bounds.max)
}

fn domain(it: &Domain) -> String {
    let Domain::Aggregate(it) = it else {
        return format!("{it:?}");
    };
    format!(
        "{:?}",
        (
            it.kind,
            bounds(it.bounds),
            it.is_unique,
            it.has_gaps,
            domain(&it.member)
        )
    )
}

/// All that a file is checked against. Declarations keep their order, and so their ids.
fn facts(model: &Model) -> Vec<String> {
    let mut facts = Vec::new();
    for it in &model.entities {
        let mut add = |fact: String| facts.push(format!("{}: {fact}", it.name));
        add(format!(
            "{:?}",
            (it.schema, &it.supertypes, it.is_abstract, it.is_complete)
        ));
        let mut rules = Vec::from_iter(it.combinations.iter().map(|it| format!("{it:?}")));
        rules.extend(it.total_over.iter().map(|it| format!("{it:?}")));
        rules.sort();
        add(rules.join(" "));
        for it in &it.attributes {
            add(format!(
                "{} {} {}",
                it.name,
                it.is_optional,
                domain(&it.domain)
            ));
        }
        for it in &it.redeclarations {
            add(format!(
                "{:?} {}",
                (it.attribute, &it.renamed, it.is_optional, it.is_derived),
                domain(&it.domain)
            ));
        }
        for it in &it.inverses {
            let aggregate = it.aggregate.map(|it| (it.0, bounds(it.1)));
            add(format!(
                "{:?}",
                (&it.name, it.entity, it.attribute, aggregate)
            ));
        }
        for it in it.uniques.iter().filter(|it| it.attributes.is_some()) {
            add(format!("{it:?}"));
        }
    }
    facts.extend(model.types.iter().map(|it| match &it.definition {
        Definition::Domain(inner) => format!("{} = {}", it.name, domain(inner)),
        other => format!("{} = {other:?}", it.name),
    }));
    facts
}

/// Returns the notes on writing.
fn round_trip(texts: &[&str]) -> Vec<String> {
    let original = model(texts);
    let written = schemas_as_xmi(&original);
    assert_well_linked(&written.bytes);
    let read = read(&written.bytes);
    assert_eq!(read.notes, [""; 0]);
    let copy = model(&[&read.express.unwrap()]);
    let (before, after) = (facts(&original), facts(&copy));
    before
        .iter()
        .zip(&after)
        .for_each(|(before, after)| assert_eq!(before, after));
    assert_eq!(before.len(), after.len());
    assert!(
        copy.defects.len() <= original.defects.len(),
        "{:?}",
        copy.defects
    );
    for (id, (before, after)) in (0..)
        .map(SchemaId)
        .zip(original.schemas.iter().zip(&copy.schemas))
    {
        assert_eq!(
            (&before.name, &before.missing),
            (&after.name, &after.missing)
        );
        assert!(
            before
                .names
                .iter()
                .all(|(name, it)| after.names.get(name) == Some(it)),
            "{}",
            before.name
        );
        let scope = copy.with_interfaces(id);
        assert!(
            original
                .with_interfaces(id)
                .iter()
                .all(|it| scope.contains(it)),
            "{}",
            before.name
        );
    }
    written.notes
}

#[test]
fn every_construct_comes_back_and_the_rest_is_told() {
    assert_eq!(
        round_trip(&[TOUR]),
        [
            "What comes from these schemas has no type, as they are not open: absent.",
            "UML does not carry these, nor the functions and constants that they use: WHERE rules (1), \
             DERIVE clauses (2), UNIQUE rules on derived or inverse attributes (1)."
        ]
    );
}

#[test]
fn the_built_in_schemas_come_back() {
    round_trip(&[EMBRYO.text, MANUFACTURED_PART.text]);
    round_trip(&[PRODUCT_CORE.text]);
    round_trip(&[PLCS_CORE.text]);
}

#[test]
fn an_attribute_and_its_inverse_are_the_ends_of_one_association() {
    let xmi = String::from_utf8(schemas_as_xmi(&model(&[TOUR])).bytes).unwrap();
    for part in [
        r#"xmi:id="base.thing" name="thing" isAbstract="true""#,
        r#"name="contents" association="base.crate.0-association" isOrdered="true">"#,
        r#"xmi:id="base.thing-inverse-0" name="holders" association="base.crate.0-association""#,
        r#"memberEnd="base.crate.0 base.thing-inverse-0""#,
        r#"name="pitch" redefinedProperty="base.thing.1""#,
        r#"isDisjoint="true" generalization="base.saw-is-base.tool base.drill-is-base.tool""#,
        r#"importedElement="base.thing" alias="item""#,
    ] {
        assert!(xmi.contains(part), "{part}");
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_published_schemas_come_back() {
    let corpus = std::path::PathBuf::from(std::env::var_os("ONTOMILL_CORPUS").unwrap());
    let files = Vec::from_iter(std::fs::read_dir(corpus.join("express")).unwrap());
    assert!(files.len() > 10);
    for file in files {
        let path = file.unwrap().path();
        println!("{}", path.display());
        round_trip(&[&String::from_utf8_lossy(&std::fs::read(path).unwrap())]);
    }
}
