//! What can be checked only once the whole path is known.

use ontomill_express::AttributeId;
use ontomill_protocol::{FaultPlace, Severity, Uniqueness};

use super::Builder;
use super::inputs::not_a_name;
use crate::path::is_name;
use crate::{Attribute, Origin, Source};

impl Builder<'_> {
    pub(super) fn check_whole(&mut self) {
        self.check_name();
        for (at, uniqueness) in self.template.uniqueness.iter().enumerate() {
            if let Err(message) = self.apply_uniqueness(uniqueness) {
                self.error(FaultPlace::Uniqueness(at), message);
            }
        }
        for node in 0..self.pattern.nodes.len() {
            let (origin, entity) = (
                self.pattern.nodes[node].origin,
                self.pattern.nodes[node].entity,
            );
            if origin.is_inherited || origin.call.is_some() {
                continue;
            }
            for attribute in self.schema.attributes(entity) {
                if let Some(message) = self.shortfall(node, &attribute) {
                    let pin = Some(self.schema.name_in(entity, &attribute));
                    let line = origin.line;
                    self.error(FaultPlace::Line { line, pin }, message);
                }
            }
            self.check_inverses(node);
        }
        self.choose_root();
        for (position, parameter) in self.pattern.parameters.clone().into_iter().enumerate() {
            if !parameter.is_inherited && !self.used_inputs.contains(&position) {
                let name = parameter.input.name;
                let message = format!("The input {name} is not used. Connect it, or remove it.");
                self.report(Severity::Warning, FaultPlace::Input(name), message);
            }
        }
        // Until the errors are mended, most instances look unlinked.
        if !self.faults.iter().any(|it| it.severity == Severity::Error) {
            self.check_links();
        }
    }

    fn check_name(&mut self) {
        let name = &self.template.name;
        if !is_name(name) {
            self.error(FaultPlace::Template, not_a_name(name));
        } else if self.compiler.find(name, self.position) != Some(self.position) {
            let message = format!("Another template on this schema is named {name}. Rename one.");
            self.error(FaultPlace::Template, message);
        }
    }

    /// It also holds for the instances of calls and of the parent, unless those have a key.
    fn apply_uniqueness(&mut self, wanted: &Uniqueness) -> Result<(), String> {
        let (name, entity) = (&wanted.entity, self.schema.entity(&wanted.entity));
        let entity = entity.filter(|it| self.pattern.nodes.iter().any(|node| node.entity == *it));
        let entity = entity.ok_or(format!(
            "The path creates no {name}. Remove this constraint."
        ))?;
        let mut key = Vec::<AttributeId>::new();
        for attribute in &wanted.attributes {
            let found = self.schema.attribute(entity, attribute);
            let missing = || format!("{name} has no attribute {attribute}. Choose another.");
            key.push(found.ok_or_else(missing)?.id);
        }
        key.sort_unstable();
        key.dedup();
        let nodes = self.pattern.nodes.iter_mut();
        let mut nodes = Vec::from_iter(nodes.filter(|it| it.entity == entity && it.key.is_empty()));
        if key.is_empty() {
            return Err(format!(
                "It does not say what makes {name} unique. Choose attributes."
            ));
        } else if nodes.is_empty() {
            return Err(format!(
                "{name} already has a uniqueness constraint. Remove this one."
            ));
        }
        nodes.iter_mut().for_each(|node| node.key = key.clone());
        if self.keys_form_a_cycle() {
            return Err(format!(
                "The key of {name} leads back to itself. Choose other attributes."
            ));
        }
        Ok(())
    }

    /// An instance can be looked up only after those in its key.
    fn keys_form_a_cycle(&self) -> bool {
        let nodes = &self.pattern.nodes;
        let mut is_settled = vec![false; nodes.len()];
        while let Some(next) = (0..nodes.len()).find(|at| {
            let assignments = nodes[*at].assignments.iter();
            let mut in_key = assignments.filter(|it| nodes[*at].key.contains(&it.attribute));
            !is_settled[*at]
                && in_key.all(|it| !matches!(it.source, Source::Node(other) if !is_settled[other]))
        }) {
            is_settled[next] = true;
        }
        is_settled.contains(&false)
    }

    fn shortfall(&self, node: usize, attribute: &Attribute) -> Option<String> {
        if self.attempted.contains(&(node, attribute.id)) {
            return None;
        }
        let node = &self.pattern.nodes[node];
        let assignments = node
            .assignments
            .iter()
            .filter(|it| it.attribute == attribute.id);
        let sources = Vec::from_iter(assignments.map(|it| &it.source));
        let certain = sources.iter().filter(|it| !self.may_be_absent(it)).count();
        let (entity, name) = (&self.schema.model[node.entity].name, attribute.name);
        let least = attribute.bounds().0 as usize;
        if certain >= least
            || attribute.is_optional && (sources.is_empty() || sources.len() >= least)
        {
            None
        } else if sources.is_empty() {
            Some(format!(
                "{entity}.{name} is mandatory, and has no value. Give it one."
            ))
        } else if sources
            .iter()
            .any(|it| self.is_many(it) && (attribute.is_optional || !self.may_be_absent(it)))
        {
            None
        } else if sources.len() >= least {
            Some(format!(
                "{entity}.{name} is mandatory, but its input is optional. Make that mandatory, or give it a default."
            ))
        } else {
            Some(format!(
                "{entity}.{name} needs at least {least} values. Add more."
            ))
        }
    }

    /// Only a warning, since a caller may add the referring instance.
    fn check_inverses(&mut self, node: usize) {
        let (model, nodes) = (self.schema.model, &self.pattern.nodes);
        let (entity, origin) = (nodes[node].entity, nodes[node].origin);
        let inverses = model
            .ancestors(entity)
            .into_iter()
            .flat_map(|it| &model[it].inverses);
        let unmet = inverses.filter(|inverse| {
            let referring = self.pattern.assignments().filter(|(owner, it)| {
                it.attribute == inverse.attribute
                    && it.source == Source::Node(node)
                    && model.is_a(nodes[*owner].entity, inverse.entity)
            });
            referring.count() < inverse.aggregate.map_or(1, |it| it.1.min as usize)
        });
        for inverse in Vec::from_iter(unmet) {
            let (user, attribute) = (&model[inverse.entity].name, &model[inverse.attribute].name);
            let message = format!(
                "The schema wants {user}.{attribute} to refer to each {}. Create that here, or in a caller.",
                model[entity].name
            );
            self.report(Severity::Warning, place_of(origin), message);
        }
    }

    fn choose_root(&mut self) {
        let (name, pattern) = (&self.template.name, &self.pattern);
        let named = pattern.reference(name).map(|it| it.node);
        let ends_name = pattern.references.iter().find(|it| {
            let ending = format!("_{}", it.name.to_ascii_lowercase());
            name.to_ascii_lowercase().ends_with(&ending)
        });
        let root = (pattern.root.or(named))
            .or(ends_name.map(|it| it.node))
            .or(pattern.nodes.iter().position(|it| it.key.is_empty()))
            .or(pattern.nodes.len().checked_sub(1));
        let is_spoilt = self.spoilt_references.contains(&name.to_ascii_lowercase());
        let message = if root.is_none() && self.latest.is_empty() && self.latest_calls.is_empty() {
            Some("The path creates nothing yet. Add an entity or a call.".to_owned())
        } else if named.is_some_and(|it| Some(it) != root) {
            Some(format!(
                "A variant is the same instance as its parent. Rename ^{name}."
            ))
        } else if self.template.is_business_object && named.or(pattern.root).is_none() && !is_spoilt
        {
            Some(format!(
                "A business object needs a reference named like itself. Add ^{name}, bound to the instance that stands for it."
            ))
        } else {
            None
        };
        // The root may have been meant to come from a parent that is at fault.
        let lacks_parent = self.faults.iter().any(|it| it.place == FaultPlace::Parent);
        if let Some(message) = message.filter(|_| !lacks_parent) {
            self.error(FaultPlace::Template, message);
        }
        if let Some(node) = root.filter(|_| self.pattern.root.is_some() && named.is_none()) {
            let (name, is_inherited) = (name.clone(), true);
            (self.pattern.references).push(crate::Reference {
                name,
                node,
                is_inherited,
            });
        }
        self.pattern.root = root;
    }

    /// Instances are linked by references, and by an instance input that they share.
    fn check_links(&mut self) {
        let count = self.pattern.nodes.len();
        let mut neighbours = vec![Vec::new(); count + self.pattern.parameters.len()];
        for (node, assignment) in self.pattern.assignments() {
            let other = match assignment.source {
                Source::Node(other) => other,
                Source::Parameter { position, .. }
                    if self.schema.takes_instances(&assignment.domain) =>
                {
                    count + position
                }
                _ => continue,
            };
            neighbours[node].push(other);
            neighbours[other].push(node);
        }
        let mut is_linked = vec![false; neighbours.len()];
        let mut waiting = Vec::from_iter(self.pattern.root);
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_linked[next], true) {
                waiting.extend(&neighbours[next]);
            }
        }
        let nodes = self.pattern.nodes.iter().zip(is_linked);
        let loose = nodes.filter(|(node, is_linked)| !is_linked && !node.origin.is_inherited);
        let mut origins = Vec::from_iter(loose.map(|it| it.0.origin));
        origins.dedup();
        for origin in origins {
            let message = "Nothing links this to the rest of the object, so it cannot be recognized as a part of it. Add a reference from or to it.";
            self.report(Severity::Warning, place_of(origin), message.to_owned());
        }
    }
}

fn place_of(Origin { line, .. }: Origin) -> FaultPlace {
    FaultPlace::Line { line, pin: None }
}
