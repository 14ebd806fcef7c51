use ontomill_protocol::{
    Dex, InputKind, Narrowing, Specialization, Template, TemplateInput, Uniqueness,
};

use super::{Description, Field, VERSION, Value};

/// `parent` is the IRI of the template's parent. If there is no such template, its name is kept.
pub fn of_template(template: &Template, parent: Option<&str>) -> Description {
    let family = template.family.as_ref();
    let by_name = family.and_then(|it| it.parent.clone()).map(Value::Text);
    let parent = parent.map(|it| Value::Iri(it.to_owned())).or(by_name);
    let specializations = family.map_or(&[][..], |it| &it.specializations);
    Description::default()
        .with(Field::TemplateVersion, [Value::Number(VERSION)])
        .with_text(Field::Name, Some(&template.name))
        .with_comment(&template.documentation)
        .with_text(Field::Schema, Some(&template.schema))
        .with_text(Field::Path, Some(&template.path))
        .with_flag(Field::IsBusinessObject, template.is_business_object)
        .with(Field::Input, in_order(&template.inputs, of_input))
        .with(Field::Unique, in_order(&template.uniqueness, of_uniqueness))
        .with_flag(Field::IsFamilyMember, family.is_some())
        .with(Field::Parent, parent)
        .with(
            Field::Specialization,
            in_order(specializations, of_specialization),
        )
}

pub fn of_dex(dex: &Dex) -> Description {
    let members = dex.templates.iter().map(|it| Value::Iri(it.id.clone()));
    Description::default()
        .with(Field::DexVersion, [Value::Number(VERSION)])
        .with_text(Field::Name, Some(&dex.name))
        .with_comment(&dex.documentation)
        .with(Field::Member, members)
        .with_flag(Field::IsEnforced, dex.is_enforced)
}

fn in_order<T>(items: &[T], describe: impl Fn(&T) -> Description) -> Vec<Value> {
    let node = |(at, item)| Value::Node(describe(item).with(Field::Order, [Value::Number(at)]));
    (1..).zip(items).map(node).collect()
}

fn texts(field: Field, texts: &[String]) -> Vec<Value> {
    in_order(texts, |it| {
        Description::default().with_text(field, Some(it))
    })
}

fn of_input(input: &TemplateInput) -> Description {
    let (kind, declared, under) = match &input.kind {
        InputKind::Text => ("text", None, None),
        InputKind::Integer => ("integer", None, None),
        InputKind::Real => ("real", None, None),
        InputKind::Boolean => ("boolean", None, None),
        InputKind::Library => ("library", None, None),
        InputKind::Declared(name) => ("declared", Some(name.as_str()), None),
        InputKind::Class { under } => ("class", None, under.as_ref()),
    };
    Description::default()
        .with_text(Field::Name, Some(&input.name))
        .with_comment(&input.documentation)
        .with_text(Field::Kind, Some(kind))
        .with_text(Field::DeclaredType, declared)
        .with(Field::Under, under.map(|it| Value::Iri(it.id.clone())))
        .with_flag(Field::IsOptional, input.is_optional)
        .with_flag(Field::IsMany, input.is_many)
        .with_text(Field::Default, input.default.as_deref())
        .with_flag(Field::IsEntry, input.is_entry)
}

fn of_uniqueness(uniqueness: &Uniqueness) -> Description {
    Description::default()
        .with_text(Field::Entity, Some(&uniqueness.entity))
        .with(Field::Attribute, texts(Field::Name, &uniqueness.attributes))
}

fn of_specialization(specialization: &Specialization) -> Description {
    let (kind, values, min, max) = match &specialization.narrowing {
        Narrowing::Value(value) => ("value", vec![Value::Text(value.clone())], None, None),
        Narrowing::OneOf(values) => ("one of", texts(Field::Value, values), None, None),
        Narrowing::Range { min, max } => ("range", Vec::new(), min.as_deref(), max.as_deref()),
    };
    Description::default()
        .with_text(Field::Name, Some(&specialization.input))
        .with_text(Field::Narrowing, Some(kind))
        .with(Field::Value, values)
        .with_text(Field::Min, min)
        .with_text(Field::Max, max)
}
