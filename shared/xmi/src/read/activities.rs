//! An activity with our stereotype as a template.

use ontomill_protocol::{
    InputKind, Membership, Named, Narrowing, Specialization, Template, TemplateInput, Uniqueness,
};

use super::classifiers::Classes;
use super::domains::Typed;
use super::flows::{self, named_like};
use super::tree::{Node, Reading};
use crate::profiles::{ENTRY, INPUT, MEMBER, SPECIALIZATION, STATEMENT, TEMPLATE};

impl<'a> Classes<'a> {
    pub fn template(&mut self, activity: Node<'a>) -> Reading<Template> {
        let tags = activity.applied(&TEMPLATE).unwrap_or(activity);
        let mut template = Template {
            name: activity.name().to_owned(),
            documentation: documentation(activity),
            schema: tags.text("schema").to_owned(),
            path: flows::path(activity)?,
            is_business_object: tags.is("isBusinessObject"),
            ..Template::default()
        };
        if let Some(tags) = activity.applied(&MEMBER) {
            let parent = named_like(tags, "parent", tags.text("parentName"))?;
            template.family = Some(Membership {
                parent: Some(parent).filter(|it| !it.is_empty()),
                specializations: Vec::new(),
            });
        }
        for parameter in activity
            .all("ownedParameter")
            .filter(|it| it.text("direction") != "out")
        {
            template.inputs.push(self.input(parameter)?);
        }
        for rule in activity.all("ownedRule") {
            let (name, specification) = (
                rule.text("name").to_owned(),
                rule.child("specification").unwrap_or(rule),
            );
            let operands = || specification.all("operand");
            let value = |operand: Node| operand.text("value").to_owned();
            let limit = |name| operands().find(|it| it.name() == name).map(value);
            let narrowing = match specification.text("symbol") {
                "UNIQUE" => {
                    template.uniqueness.push(Uniqueness {
                        entity: name,
                        attributes: operands().map(value).collect(),
                    });
                    continue;
                }
                "=" => operands().next().map(value).map(Narrowing::Value),
                "IN" => Some(Narrowing::OneOf(operands().map(value).collect())),
                "BETWEEN" => Some(Narrowing::Range {
                    min: limit("min"),
                    max: limit("max"),
                }),
                _ => None,
            };
            match (
                &mut template.family,
                narrowing,
                rule.applied(&SPECIALIZATION),
            ) {
                (Some(family), Some(narrowing), Some(_)) => {
                    family.specializations.push(Specialization {
                        input: name,
                        narrowing,
                    });
                }
                _ => self
                    .notes
                    .add("These constraints of templates are not read", rule.label()),
            }
        }
        Ok(template)
    }

    fn input(&mut self, parameter: Node<'a>) -> Reading<TemplateInput> {
        let tag = |key| parameter.applied(&INPUT).map_or("", |it| it.text(key));
        let kind = match (tag("kind"), self.typed(parameter, "type")?) {
            ("library", _) => InputKind::Library,
            ("class", _) => {
                let under = Named {
                    id: tag("under").to_owned(),
                    label: tag("underLabel").to_owned(),
                };
                InputKind::Class {
                    under: Some(under).filter(|it| !it.id.is_empty()),
                }
            }
            (_, Typed::Declared(_)) | ("declared", Typed::Untyped) => {
                InputKind::Declared(named_like(parameter, "type", tag("typeName"))?)
            }
            (_, Typed::Simple("INTEGER")) => InputKind::Integer,
            (_, Typed::Simple("REAL" | "NUMBER")) => InputKind::Real,
            (_, Typed::Simple("BOOLEAN")) => InputKind::Boolean,
            _ => InputKind::Text,
        };
        let multiplicity = self.multiplicity(parameter, false)?;
        Ok(TemplateInput {
            name: parameter.text("name").to_owned(),
            documentation: documentation(parameter),
            kind,
            is_optional: multiplicity.lower == 0,
            is_many: multiplicity.is_many(),
            default: parameter
                .child("defaultValue")
                .map(|it| it.text("value").to_owned()),
            is_entry: parameter.applied(&ENTRY).is_some(),
        })
    }
}

fn documentation(node: Node) -> String {
    let comments = node
        .all("ownedComment")
        .filter(|it| it.applied(&STATEMENT).is_none());
    Vec::from_iter(comments.map(|it| it.text("body"))).join("\n")
}
