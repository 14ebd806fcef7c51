//! A call puts the instances of another template into this one.

use ontomill_protocol::InputKind;

use super::{Builder, Checked, MAX_ASSIGNMENTS};
use crate::path::Operand;
use crate::{Assignment, Call, Node, Parameter, Pattern, Source, values};

impl Builder<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[(String, Operand)]) -> Checked {
        // Arguments may come from the previous call of the same template.
        let given = Vec::from_iter(arguments.iter().map(|it| self.source(&it.1, Some(&it.0))));
        self.latest_calls.insert(name.to_ascii_lowercase(), None);
        let Some(template) = self.compiler.find(name, self.position) else {
            let schema = &self.template.schema;
            let message = format!("There is no template {name} for {schema}. Correct the name.");
            return self.refuse(None, message);
        };
        if self.compiler.reaches(template, self.position) {
            let own = &self.template.name;
            let message = match template == self.position {
                true => format!("{own} calls itself, so it would never end. Remove the call."),
                false => {
                    format!("{name} leads back to {own}, so it would never end. Remove a call.")
                }
            };
            return self.refuse(None, message);
        }
        let compiled = self.compiler.compiled[template].clone().ok_or(None)?;
        let Some(called) = compiled.sound() else {
            return self.refuse(None, format!("{name} has errors. Mend it first."));
        };
        let mut passed = vec![Vec::new(); called.parameters.len()];
        let mut is_named = vec![false; called.parameters.len()];
        for ((input, _), source) in arguments.iter().zip(given) {
            let outcome = match called.parameter(input) {
                None => self.refuse(Some(input), no_such_input(name, input, called)),
                Some(at) => {
                    let is_repeated = std::mem::replace(&mut is_named[at], true);
                    let source =
                        source.and_then(|it| self.pass(it, &called.parameters[at], is_repeated));
                    source.map(|it| passed[at].push(it))
                }
            };
            self.faults.extend(outcome.err().flatten());
        }
        for (at, parameter) in called
            .parameters
            .iter()
            .enumerate()
            .filter(|it| !is_named[it.0])
        {
            passed[at].extend(parameter.preset().map(|it| Source::Constant(it.to_owned())));
            if passed[at].is_empty() && !parameter.input.is_optional {
                let input = &parameter.input.name;
                let message = format!("{name} needs its input {input}. Give it a value.");
                let unbound = self.refuse::<()>(Some(input), message);
                self.faults.extend(unbound.err().flatten());
            }
        }
        let first = self.expand(template, called, &passed)?;
        let call = Some((first, compiled));
        self.latest_calls.insert(name.to_ascii_lowercase(), call);
        Ok(())
    }

    fn pass(&self, source: Source, wanted: &Parameter, is_repeated: bool) -> Checked<Source> {
        let name = &wanted.input.name;
        let refuse = |message| self.refuse(Some(name), message);
        if let Some(value) = wanted.fixed() {
            return refuse(format!("{name} is fixed to {value}. Leave it out."));
        } else if (is_repeated || self.is_many(&source)) && !wanted.input.is_many {
            return refuse(format!("{name} takes one value. Give it only one."));
        } else if self.may_be_absent(&source)
            && !wanted.input.is_optional
            && wanted.preset().is_none()
        {
            return refuse(format!(
                "{name} is mandatory, but its value is optional. Make that mandatory, or give it a default."
            ));
        }
        let fitted = match source {
            Source::Constant(text) => self.value_for(wanted, &text).and_then(|value| match wanted
                .narrowings
                .iter()
                .find(|it| !values::meets(it, &value))
            {
                Some(broken) => Err(format!("{name} must be {}.", values::in_words(broken))),
                None => Ok(Source::Constant(value)),
            }),
            other => self
                .within_subtree(&other, wanted)
                .and_then(|()| self.fitted(other, &wanted.domain)),
        };
        match fitted {
            Ok(Source::Parameter { position, .. }) => Ok(Source::Parameter {
                position,
                fallback: wanted.input.default.clone(),
            }),
            Ok(source) => Ok(source),
            Err(why) => refuse(format!("{why} Choose another value.")),
        }
    }

    fn within_subtree(&self, source: &Source, wanted: &Parameter) -> Result<(), String> {
        let InputKind::Class { under: Some(root) } = &wanted.input.kind else {
            return Ok(());
        };
        match self.parameter_in(source).map(|it| &it.input.kind) {
            Some(InputKind::Class { under: Some(own) })
                if (self.compiler.is_under)(&own.id, &root.id) =>
            {
                Ok(())
            }
            _ => Err(format!("Only a class under {} fits here.", root.label)),
        }
    }

    /// Returns the position of the first node.
    fn expand(
        &mut self,
        template: usize,
        called: &Pattern,
        passed: &[Vec<Source>],
    ) -> Checked<usize> {
        self.make_room(called.nodes.len())?;
        let first = self.pattern.nodes.len();
        let sources = |source: &Source| match source {
            Source::Constant(_) => vec![source.clone()],
            Source::Node(node) => vec![Source::Node(first + node)],
            Source::Parameter { position, fallback } => substituted(&passed[*position], fallback),
        };
        let added: usize = called
            .assignments()
            .map(|it| sources(&it.1.source).len())
            .sum();
        if self.pattern.assignments().count() + added > MAX_ASSIGNMENTS {
            let message = format!("One object has at most {MAX_ASSIGNMENTS} values. Split it.");
            return self.refuse(None, message);
        }
        let origin = self.origin(Some(self.pattern.calls.len()));
        let root = called.root.map(|it| first + it);
        self.pattern.calls.push(Call { template, root });
        for node in &called.nodes {
            let mut assignments = Vec::new();
            for assignment in &node.assignments {
                for source in sources(&assignment.source) {
                    // An attribute can be narrower than the input that fills it.
                    let source = match source {
                        Source::Constant(_) => self.fitted(source, &assignment.domain),
                        other => Ok(other),
                    };
                    let source = source
                        .or_else(|why| self.refuse(None, format!("{why} Choose another value.")))?;
                    assignments.push(Assignment {
                        source,
                        origin,
                        ..assignment.clone()
                    });
                }
            }
            self.pattern.nodes.push(Node {
                entity: node.entity,
                assignments,
                key: node.key.clone(),
                origin,
            });
        }
        Ok(first)
    }
}

/// What was passed for a parameter, with the default of a call further in.
fn substituted(passed: &[Source], inner: &Option<String>) -> Vec<Source> {
    if passed.is_empty() {
        return Vec::from_iter(inner.clone().map(Source::Constant));
    }
    let with_default = |source: &Source| match source.clone() {
        Source::Parameter { position, fallback } => Source::Parameter {
            position,
            fallback: fallback.or_else(|| inner.clone()),
        },
        other => other,
    };
    passed.iter().map(with_default).collect()
}

fn no_such_input(template: &str, input: &str, called: &Pattern) -> String {
    let names = Vec::from_iter(called.parameters.iter().map(|it| it.input.name.as_str()));
    match names.join(", ") {
        names if names.is_empty() => format!("{template} has no inputs. Remove {input}."),
        names => format!("{template} has no input {input}. Choose one of {names}."),
    }
}
