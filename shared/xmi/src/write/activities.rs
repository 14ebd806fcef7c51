//! A template as an activity: its parameters, its constraints, and its place in a family.

use ontomill_express::Domain;
use ontomill_protocol::{InputKind, Narrowing, Specialization, TemplateInput};
use ontomill_templates::diagram::Activity;
use ontomill_templates::{Compiler, Schema};

use super::Writer;
use super::xml::flag;
use crate::profiles::{ENTRY, INPUT, MEMBER, SPECIALIZATION, STATEMENT, TEMPLATE};

pub(super) const NOT_OPEN: &str =
    "These templates are called or varied, and are left out as they are not open";

/// The templates with all that they call or vary, in the compiler's order.
pub(super) fn with_needs(compiler: &Compiler, templates: &[usize]) -> Vec<usize> {
    let (mut waiting, mut is_seen) = (templates.to_vec(), vec![false; compiler.templates.len()]);
    while let Some(next) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[next], true) {
            waiting.extend(compiler.needs(next));
        }
    }
    (0..is_seen.len()).filter(|it| is_seen[*it]).collect()
}

/// It does not depend on what else is open. Any character that an id cannot have is a number.
pub(super) fn activity_id(compiler: &Compiler, position: usize) -> String {
    let template = &compiler.templates[position];
    let name = format!("_{}.{}", template.schema, template.name);
    let characters = name.chars().map(|it| match it {
        _ if it.is_ascii_alphanumeric() || "_.".contains(it) => it.to_string(),
        _ => format!("-{:x}-", it as u32),
    });
    characters.collect()
}

impl Writer<'_> {
    pub(super) fn activity(&mut self, compiler: &mut Compiler, position: usize) {
        let (template, id) = (
            &compiler.templates[position],
            activity_id(compiler, position),
        );
        let (schema, activity) = (
            Schema::named(self.model, &template.schema),
            Activity::of(&template.path),
        );
        self.xml.start(
            "packagedElement",
            "Activity",
            &id,
            &[("name", &template.name)],
        );
        self.xml.comment(&id, &template.documentation);
        let mut blank_lines = Vec::new();
        for note in &activity.notes {
            let line = note.rank.to_string();
            if note.text.is_empty() {
                blank_lines.push(line);
            } else {
                let id = format!("{id}-line-{line}");
                self.xml
                    .leaf("ownedComment", "Comment", &id, &[("body", &note.text)]);
                self.xml.apply(&STATEMENT, &id, &[("line", &line)]);
            }
        }
        let tags = [
            ("schema", &*template.schema),
            ("isBusinessObject", flag(template.is_business_object)),
            ("blankLines", &blank_lines.join(" ")),
        ];
        self.xml.apply(&TEMPLATE, &id, &tags);
        if let Some(family) = &template.family {
            let parent = compiler
                .parent(position)
                .map(|it| activity_id(compiler, it));
            if let (None, Some(name)) = (&parent, &family.parent) {
                self.notes.add(NOT_OPEN, name);
            }
            let tags = [("parent", &parent), ("parentName", &family.parent)];
            self.xml.apply(
                &MEMBER,
                &id,
                &tags.map(|it| (it.0, it.1.as_deref().unwrap_or_default())),
            );
            for (position, specialization) in family.specializations.iter().enumerate() {
                self.specialization(
                    &format!("{id}-specialization-{position}"),
                    &id,
                    specialization,
                );
            }
        }
        for (position, uniqueness) in template.uniqueness.iter().enumerate() {
            let rule = format!("{id}-unique-{position}");
            self.start_rule(&rule, &uniqueness.entity, &id, "UNIQUE");
            self.literals(&rule, &uniqueness.attributes);
            self.end_rule();
        }
        for (position, input) in template.inputs.iter().enumerate() {
            self.input(&format!("{id}-input-{position}"), input, schema.as_ref());
        }
        self.graph(compiler, position, &activity);
        self.xml.end();
    }

    fn literals(&mut self, rule: &str, texts: &[String]) {
        for (position, text) in texts.iter().enumerate() {
            self.xml
                .literal("operand", &format!("{rule}-{position}"), text);
        }
    }

    fn specialization(
        &mut self,
        id: &str,
        activity: &str,
        Specialization { input, narrowing }: &Specialization,
    ) {
        self.xml.apply(&SPECIALIZATION, id, &[]);
        match narrowing {
            Narrowing::Value(value) => {
                self.start_rule(id, input, activity, "=");
                self.literals(id, std::slice::from_ref(value));
            }
            Narrowing::OneOf(values) => {
                self.start_rule(id, input, activity, "IN");
                self.literals(id, values);
            }
            Narrowing::Range { min, max } => {
                self.start_rule(id, input, activity, "BETWEEN");
                for (name, limit) in [("min", min), ("max", max)] {
                    if let Some(limit) = limit {
                        let attributes = [("name", name), ("value", limit)];
                        self.xml.leaf(
                            "operand",
                            "LiteralString",
                            &format!("{id}-{name}"),
                            &attributes,
                        );
                    }
                }
            }
        }
        self.end_rule();
    }

    fn input(&mut self, id: &str, input: &TemplateInput, schema: Option<&Schema>) {
        let attributes = [("name", &*input.name), ("isOrdered", flag(input.is_many))];
        self.xml
            .start("ownedParameter", "Parameter", id, &attributes);
        self.xml.comment(id, &input.documentation);
        let (domain, tags) = match &input.kind {
            InputKind::Text => (Domain::String(None), Vec::new()),
            InputKind::Integer => (Domain::Integer, Vec::new()),
            InputKind::Real => (Domain::Real, Vec::new()),
            InputKind::Boolean => (Domain::Boolean, Vec::new()),
            InputKind::Library => (Domain::String(None), vec![("kind", "library")]),
            InputKind::Class { under } => {
                let root = under
                    .iter()
                    .flat_map(|it| [("under", &*it.id), ("underLabel", &it.label)]);
                (
                    Domain::String(None),
                    [("kind", "class")].into_iter().chain(root).collect(),
                )
            }
            InputKind::Declared(name) => {
                let declared = schema.and_then(|it| it.declared(name));
                // An alias would come back as the name that it stands for.
                let declared = declared.filter(|it| {
                    super::classes::home(self.model, *it)
                        .1
                        .eq_ignore_ascii_case(name)
                });
                (
                    declared.map_or(Domain::Unknown, Domain::Declared),
                    vec![("kind", "declared"), ("typeName", name)],
                )
            }
        };
        self.typed("type", &domain);
        self.xml.multiplicity(
            id,
            u32::from(!input.is_optional),
            (!input.is_many).then_some(1),
        );
        if let Some(default) = &input.default {
            self.xml
                .literal("defaultValue", &format!("{id}-default"), default);
        }
        self.xml.end();
        if !tags.is_empty() {
            self.xml.apply(&INPUT, id, &tags);
        }
        if input.is_entry {
            self.xml.apply(&ENTRY, id, &[]);
        }
    }
}
