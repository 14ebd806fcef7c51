//! A template in words.

use ontomill_protocol::{InputKind, Template, TemplateInput};

use crate::{path, values};

/// One for each thing that it says apart from its name, so that versions can be compared.
pub fn statements(template: &Template) -> Vec<String> {
    let mut statements = vec![format!("schema: {}", template.schema)];
    let mut add = |is_said: bool, text: String| statements.extend(is_said.then_some(text));
    let documentation = &template.documentation;
    add(
        !documentation.is_empty(),
        format!("documentation: {documentation}"),
    );
    add(template.is_business_object, "business object".to_owned());
    if let Some(family) = &template.family {
        let parent = family.parent.as_ref();
        add(
            true,
            parent.map_or("family member".to_owned(), |it| format!("variant of {it}")),
        );
        for it in &family.specializations {
            add(
                true,
                format!("{} must be {}", it.input, values::in_words(&it.narrowing)),
            );
        }
    }
    for input in &template.inputs {
        let (name, documentation) = (&input.name, &input.documentation);
        add(true, format!("input {name}: {}", type_of(input)));
        add(
            input.is_entry,
            format!("input {name} is a specialization entry"),
        );
        add(
            !documentation.is_empty(),
            format!("input {name} means: {documentation}"),
        );
    }
    for it in &template.uniqueness {
        add(
            true,
            format!("{} is unique by {}", it.entity, it.attributes.join(", ")),
        );
    }
    for line in path::parse(&template.path).iter().map(ToString::to_string) {
        add(!line.is_empty(), format!("path: {line}"));
    }
    statements
}

pub(crate) fn type_of(input: &TemplateInput) -> String {
    let mut words = vec![match &input.kind {
        InputKind::Text => "text".to_owned(),
        InputKind::Integer => "whole number".to_owned(),
        InputKind::Real => "number".to_owned(),
        InputKind::Boolean => "true or false".to_owned(),
        InputKind::Declared(name) => name.clone(),
        InputKind::Class { under: None } => "class".to_owned(),
        InputKind::Class { under: Some(root) } => format!("class under {}", root.label),
        InputKind::Library => "library".to_owned(),
    }];
    words.extend(input.is_many.then(|| "several".to_owned()));
    words.extend(input.is_optional.then(|| "optional".to_owned()));
    words.extend(input.default.as_ref().map(|it| format!("by default {it}")));
    words.join(", ")
}
