//! What a member of a family has from its parent, and how it specializes that.

use ontomill_protocol::{FaultPlace, Narrowing, Specialization};

use super::Builder;
use crate::{Parameter, Pattern, values};

impl Builder<'_> {
    pub(super) fn inherit(&mut self) {
        match self.parents_pattern() {
            Ok(Some(mut pattern)) => {
                pattern.schema = self.schema.id;
                for parameter in &mut pattern.parameters {
                    parameter.is_inherited = true;
                    parameter.inherited_narrowings = parameter.narrowings.len();
                }
                for reference in &mut pattern.references {
                    reference.is_inherited = true;
                }
                for node in &mut pattern.nodes {
                    node.origin.is_inherited = true;
                    for assignment in &mut node.assignments {
                        assignment.origin.is_inherited = true;
                    }
                }
                self.pattern = pattern;
            }
            Ok(None) => {}
            Err(message) => self.error(FaultPlace::Parent, message),
        }
    }

    /// A parent with errors is still inherited from, so that its variants show only their own.
    fn parents_pattern(&mut self) -> Result<Option<Pattern>, String> {
        let (compiler, own) = (self.compiler, &self.template.name);
        let Some(name) = self
            .template
            .family
            .as_ref()
            .and_then(|it| it.parent.as_ref())
        else {
            return Ok(None);
        };
        let parent = compiler.parent(self.position);
        let parent = parent.ok_or(format!(
            "There is no template {name}. Choose another parent."
        ))?;
        if compiler.reaches(parent, self.position) {
            return Err(format!(
                "The parent {name} leads back to {own}, which makes a cycle. Choose another parent."
            ));
        }
        let compiled = compiler.compiled[parent].as_deref();
        if compiler.templates[parent].family.is_none() {
            let message = format!("{name} is not a family member. Mark it as one.");
            self.error(FaultPlace::Parent, message);
        } else if compiled.and_then(|it| it.sound()).is_none() {
            let message = format!("The parent {name} has errors. Mend it first.");
            self.error(FaultPlace::Parent, message);
        }
        Ok(compiled.and_then(|it| it.pattern.clone()))
    }

    pub(super) fn specialize(&mut self) {
        let family = self.template.family.iter();
        for (at, wanted) in family.flat_map(|it| &it.specializations).enumerate() {
            match self.narrowed(wanted) {
                Ok((position, narrowing)) => {
                    self.pattern.parameters[position].narrowings.push(narrowing);
                }
                Err(message) => self.error(FaultPlace::Specialization(at), message),
            }
        }
    }

    fn narrowed(&self, wanted: &Specialization) -> Result<(usize, Narrowing), String> {
        let (name, parameters) = (&wanted.input, &self.pattern.parameters);
        let position = self.pattern.parameter(name);
        let position = position.filter(|it| parameters[*it].is_inherited);
        let position = position.ok_or(format!(
            "{name} is no input of a parent, so it cannot be specialized. If the input was renamed, specialize it under its new name. Then remove this."
        ))?;
        let parameter = &parameters[position];
        if !parameter.input.is_entry {
            return Err(format!(
                "{name} is not a specialization entry. Mark it as one in the parent, or remove this."
            ));
        } else if let Some(value) = parameter.fixed() {
            return Err(format!("{name} is already fixed to {value}. Remove this."));
        }
        let narrowing = self.canonical(parameter, &wanted.narrowing);
        let narrowing = narrowing.map_err(|why| format!("{why} Change the specialization."))?;
        let mut earlier = parameter.narrowings.iter();
        match earlier.find(|it| !agrees(&narrowing, it)) {
            None => Ok((position, narrowing)),
            Some(broken) => Err(format!(
                "{name} must already be {}. Keep within that.",
                values::in_words(broken)
            )),
        }
    }

    fn canonical(&self, parameter: &Parameter, narrowing: &Narrowing) -> Result<Narrowing, String> {
        let value = |text: &String| self.value_for(parameter, text);
        Ok(match narrowing {
            Narrowing::Value(text) => Narrowing::Value(value(text)?),
            Narrowing::OneOf(texts) if texts.is_empty() => return Err("It lists no value.".into()),
            Narrowing::OneOf(texts) => {
                Narrowing::OneOf(texts.iter().map(value).collect::<Result<_, _>>()?)
            }
            Narrowing::Range { min, max } => {
                if !values::is_number(self.schema.model, &parameter.domain) {
                    return Err("Only a number can have a minimum or a maximum.".into());
                }
                let [min, max] = [min, max].map(|it| it.as_ref().map(value).transpose());
                let (min, max) = (min?, max?);
                let limit = min.clone().or(max.clone()).ok_or("It has no limit.")?;
                let range = Narrowing::Range { min, max };
                if !values::meets(&range, &limit) {
                    return Err("The minimum is above the maximum.".into());
                }
                range
            }
        })
    }
}

/// Whether what a narrowing names lies within an earlier one.
fn agrees(narrowing: &Narrowing, earlier: &Narrowing) -> bool {
    let meets = |value: &String| values::meets(earlier, value);
    match (narrowing, earlier) {
        (Narrowing::Value(value), _) => meets(value),
        (Narrowing::OneOf(listed), _) => listed.iter().all(meets),
        (_, Narrowing::OneOf(listed)) => listed.iter().any(|it| values::meets(narrowing, it)),
        (Narrowing::Range { min, max }, _) => min.iter().chain(max).all(meets),
    }
}
