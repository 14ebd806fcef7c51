//! A business object as OWL and SPIN.

mod checks;
mod shape;
mod sparql;
mod twins;

use ontomill_express::Declared;
use ontomill_ontostep::names::declared_iri;
use ontomill_protocol::CheckKind;

use self::checks::{Checks, MAX_LINKED_FLOWS};
use self::shape::{Known, Shape};
use crate::{Citation, Compiler, Pattern, Reference, Source};

/// In one object. They are ordered anew after every edit.
const MAX_FLOWS: usize = 500;

/// The IRIs that the libraries have given.
pub trait Terms {
    /// The class of a template, by its position.
    fn class(&self, template: usize) -> Option<String>;
    fn property(&self, template: usize, role: &str) -> Option<String>;
    /// The class that a citation gives to an instance of these entities, by their IRIs.
    fn cited(&self, citation: &Citation, entities: &[String]) -> Option<String>;
}

#[derive(Debug, Default)]
pub struct Yielded {
    pub checks: Vec<Check>,
    /// What the template demands and no check covers. Each ends with the next step.
    pub unchecked: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub struct Check {
    pub kind: CheckKind,
    /// The IRI of the class that it hangs on.
    pub class: String,
    pub title: String,
    pub query: String,
}

impl Pattern {
    /// Its own references but the root's. Each yields a property.
    pub fn roles(&self) -> impl Iterator<Item = &Reference> {
        let references = self.references.iter();
        references.filter(|it| !it.is_inherited && Some(it.node) != self.root)
    }
}

impl Compiler<'_> {
    /// The class of its nearest ancestor that has one, or else the entity of its root.
    pub fn superclass(&mut self, template: usize, terms: &dyn Terms) -> Option<String> {
        let compiled = self.compile(template);
        let pattern = compiled.sound()?;
        let entity = Declared::Entity(pattern.nodes[pattern.root?].entity);
        let mut ancestors = self.ancestry(template).into_iter().rev().skip(1);
        let class = ancestors.find_map(|it| self.class_of(it, terms));
        Some(class.unwrap_or_else(|| declared_iri(self.model, entity)))
    }

    fn class_of(&self, template: usize, terms: &dyn Terms) -> Option<String> {
        let is_business_object = self.templates[template].is_business_object;
        terms.class(template).filter(|_| is_business_object)
    }

    /// `None` unless it is a business object without errors.
    pub fn yielded(&mut self, template: usize, terms: &dyn Terms) -> Option<Yielded> {
        let (compiled, templates) = (self.compile(template), self.templates);
        let pattern = compiled
            .sound()
            .filter(|_| templates[template].is_business_object)?;
        let (name, root) = (&templates[template].name, pattern.root?);
        if flow_count(pattern) > MAX_FLOWS {
            return Some(Yielded {
                unchecked: vec![format!(
                    "It has more than {MAX_FLOWS} links, so none is checked. Split it."
                )],
                ..Yielded::default()
            });
        }
        let mut known = self.known_by_citation(pattern, terms);
        self.know_calls(pattern, terms, &mut known);
        let (shape, parent) = (
            Shape::new(self.model, pattern, root, known),
            self.parent(template),
        );
        let class = terms.class(template).unwrap_or_default();
        let mut checks = Checks {
            name,
            class: &class,
            shape: &shape,
            inherits_checks: parent.is_some_and(|it| templates[it].is_business_object),
            yielded: Yielded::default(),
        };
        if !self.classifies_itself(template, pattern, terms) {
            checks.infer_members(self.superclass(template, terms)?, parent.is_some());
        }
        for role in pattern.roles() {
            let property = terms.property(template, &role.name).unwrap_or_default();
            checks.fill_role(&role.name, role.node, &property);
        }
        checks.constrain_flows();
        checks.constrain_specializations();
        if checks.is_too_large() {
            checks.yielded.unchecked.push(format!(
                "More than {MAX_LINKED_FLOWS} of its links bear on each other, so the rest are not checked, and no member is inferred. Make business objects of its parts."
            ));
        }
        if shape.loose > 0 {
            checks.yielded.unchecked.push(format!(
                "{} of its links cannot be reached from its root, and are not checked. Link their instances to it.",
                shape.loose
            ));
        }
        Some(checks.yielded)
    }

    fn cited(&self, pattern: &Pattern, citation: &Citation, terms: &dyn Terms) -> Option<String> {
        let entities = self.model.ancestors(pattern.nodes[citation.item].entity);
        let iri = |it| declared_iri(self.model, Declared::Entity(it));
        terms.cited(citation, &Vec::from_iter(entities.into_iter().map(iri)))
    }

    /// Until it is saved it has no class, and the name must do.
    fn classifies_itself(&self, template: usize, pattern: &Pattern, terms: &dyn Terms) -> bool {
        let is_own = |citation: &Citation| match terms.class(template) {
            None => citation.name == self.templates[template].name,
            class => self.cited(pattern, citation, terms) == class,
        };
        pattern.citations_of_root(self.model).iter().any(is_own)
    }

    fn known_by_citation<'p>(&self, pattern: &'p Pattern, terms: &dyn Terms) -> Known<'p> {
        let mut known = Known::default();
        for citation in pattern.citations(self.model) {
            if let Some(class) = self.cited(pattern, &citation, terms) {
                known.classes.push((citation.item, class, citation.link.1));
                known.citing.extend(citation.nodes);
            }
        }
        known
    }

    /// A called business object that classifies itself is tested by its class, unless the caller
    /// has more to do with it than with its root. Its own checks then tell what it lacks.
    fn know_calls(&mut self, pattern: &Pattern, terms: &dyn Terms, known: &mut Known) {
        for (at, call) in pattern.calls.iter().enumerate() {
            let compiled = self.compile(call.template);
            let Some(called) = compiled.sound() else {
                continue;
            };
            let Some((root, own_root)) = call.root.zip(called.root) else {
                continue;
            };
            let first = root - own_root;
            let is_inner =
                |it: usize| it != root && (first..first + called.nodes.len()).contains(&it);
            let is_within = |it: usize| it == root || is_inner(it);
            let reaches_in = pattern.assignments().any(|(owner, it)| match &it.source {
                Source::Node(target) => {
                    (is_inner(owner) || is_inner(*target))
                        && !(is_within(owner) && is_within(*target) && it.origin.call == Some(at))
                }
                Source::Parameter { position, .. } => {
                    is_inner(owner) && !pattern.parameters[*position].narrowings.is_empty()
                }
                Source::Constant(_) => {
                    let own = || called.nodes[owner - first].assignments.iter();
                    is_inner(owner) && !own().any(|own| own.source == it.source)
                }
            });
            let is_named = pattern.references.iter().any(|it| is_inner(it.node));
            if !(reaches_in || is_named || pattern.root.is_some_and(is_within))
                && self.class_of(call.template, terms).is_some()
                && self.classifies_itself(call.template, called, terms)
            {
                known
                    .hidden
                    .extend((first..first + called.nodes.len()).filter(|it| *it != root));
            }
        }
    }
}

fn flow_count(pattern: &Pattern) -> usize {
    let assignments = pattern.assignments();
    assignments
        .filter(|it| matches!(it.1.source, Source::Node(_)))
        .count()
}
