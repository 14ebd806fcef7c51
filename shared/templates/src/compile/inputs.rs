//! Input parameters, and whether a value may flow where it is sent.

use ontomill_express::{Declared, Domain};
use ontomill_ontostep::underlying;
use ontomill_protocol::{FaultPlace, InputKind, TemplateInput};

use super::Builder;
use crate::path::is_name;
use crate::{Parameter, Source, values};

impl Builder<'_> {
    pub(super) fn declare_inputs(&mut self) {
        for input in &self.template.inputs {
            let (name, place) = (&input.name, || FaultPlace::Input(input.name.clone()));
            if self.pattern.parameter(name).is_some() {
                let message = format!("There is already an input {name}. Rename this one.");
                self.error(place(), message);
                continue;
            } else if !is_name(name) {
                self.error(place(), not_a_name(name));
            }
            let domain = self.domain_of(input).unwrap_or_else(|message| {
                self.error(place(), message);
                Domain::Unknown
            });
            let mut parameter = Parameter {
                input: input.clone(),
                domain,
                is_inherited: false,
                narrowings: Vec::new(),
                inherited_narrowings: 0,
            };
            if let Some(default) = &input.default {
                match self.value_for(&parameter, default) {
                    Ok(value) => parameter.input.default = Some(value),
                    Err(why) => self.error(place(), format!("{why} Change the default.")),
                }
            }
            self.pattern.parameters.push(parameter);
        }
    }

    fn domain_of(&self, input: &TemplateInput) -> Result<Domain, String> {
        Ok(match &input.kind {
            InputKind::Text | InputKind::Class { .. } | InputKind::Library => Domain::String(None),
            InputKind::Integer => Domain::Integer,
            InputKind::Real => Domain::Real,
            InputKind::Boolean => Domain::Boolean,
            InputKind::Declared(name) => {
                let declared = self.schema.declared(name);
                let domain = Domain::Declared(declared.ok_or_else(|| {
                    let schema = &self.template.schema;
                    format!("{schema} has no entity or type “{name}”. Choose another type.")
                })?);
                if matches!(underlying(self.schema.model, &domain), Domain::Aggregate(_)) {
                    return Err(format!(
                        "{name} is an aggregate. Choose its members' type, and allow several values."
                    ));
                }
                domain
            }
        })
    }

    /// A constant for a parameter, in canonical form.
    pub(super) fn value_for(&self, parameter: &Parameter, text: &str) -> Result<String, String> {
        if let InputKind::Class { under: Some(root) } = &parameter.input.kind
            && !(self.compiler.is_under)(text, &root.id)
        {
            return Err(format!("“{text}” is no class under {}.", root.label));
        }
        self.constant(text, &parameter.domain)
    }

    fn constant(&self, text: &str, wanted: &Domain) -> Result<String, String> {
        let model = self.schema.model;
        if self.schema.takes_instances(wanted) {
            let wanted = self.schema.type_name(wanted);
            return Err(format!("“{text}” is a text, not an instance of {wanted}."));
        }
        values::read(model, wanted, text).map_err(|wanted| format!("“{text}” is not {wanted}."))
    }

    /// The source, with a constant in canonical form, or why it does not fit.
    pub(super) fn fitted(&self, source: Source, wanted: &Domain) -> Result<Source, String> {
        let (what, given) = match &source {
            Source::Constant(text) => return self.constant(text, wanted).map(Source::Constant),
            Source::Node(node) => {
                let entity = self.pattern.nodes[*node].entity;
                let what = "This instance".to_owned();
                (what, Domain::Declared(Declared::Entity(entity)))
            }
            Source::Parameter { position, .. } => {
                let parameter = &self.pattern.parameters[*position];
                let what = format!("@{}", parameter.input.name);
                (what, parameter.domain.clone())
            }
        };
        if given == Domain::Unknown || self.schema.fits(&given, wanted) {
            return Ok(source);
        }
        let [given, wanted] = [&given, wanted].map(|it| self.schema.type_name(it));
        Err(format!(
            "{what} is of the type {given}, but {wanted} is wanted."
        ))
    }

    pub(super) fn parameter_in(&self, source: &Source) -> Option<&Parameter> {
        match source {
            Source::Parameter { position, .. } => Some(&self.pattern.parameters[*position]),
            _ => None,
        }
    }

    pub(super) fn is_many(&self, source: &Source) -> bool {
        self.parameter_in(source).is_some_and(|it| it.input.is_many)
    }

    pub(super) fn may_be_absent(&self, source: &Source) -> bool {
        matches!(source, Source::Parameter { fallback: None, .. })
            && (self.parameter_in(source)).is_some_and(Parameter::may_be_absent)
    }
}

pub(super) fn not_a_name(text: &str) -> String {
    format!("“{text}” is not a name. Start with a letter, and use only letters, digits and _.")
}
