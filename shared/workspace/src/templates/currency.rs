//! Whether the libraries hold the checks that their templates yield.

use std::collections::BTreeMap;

use ontomill_protocol::CheckKind;
use ontomill_store::vocab::{rdf, sp, spin};
use ontomill_store::{Graph, TermId, Triple, message};
use ontomill_templates::stored::{Description, Field, Patch, Value};
use ontomill_templates::yielded::Check;

use super::{LibraryTerms, first_error};
use crate::pipeline::Gap;
use crate::sources::Sources;

impl LibraryTerms<'_> {
    /// What would make these the checks of a template; `None` if no document names a class of one.
    pub fn renewal(&self, template: usize, checks: &[Check]) -> Option<Patch> {
        let (terms, node) = (&self.store.terms, self.catalog.nodes[template]);
        let graph = self.store.asserted_in(self.catalog.libraries[template]);
        let iri = |term| Value::Iri(terms.key(term));
        let mut wanted = BTreeMap::<_, Vec<Value>>::new();
        for check in checks {
            let (link, form) = match check.kind {
                CheckKind::Rule => (spin::RULE, sp::CONSTRUCT),
                CheckKind::Constraint => (spin::CONSTRAINT, sp::ASK),
            };
            let description = Description::default()
                .with_iri(terms.key(rdf::TYPE), [iri(form)])
                .with_comment(&check.title)
                .with_iri(terms.key(sp::TEXT), [Value::Text(check.query.clone())])
                .with(Field::YieldedBy, [iri(node)]);
            let values = wanted.entry((&check.class, link)).or_default();
            values.push(Value::Node(description));
        }
        let (mut patch, mut stated) = (Patch::default(), links_to_checks(graph, node));
        for ((class, link), values) in wanted {
            let class = terms.find_iri(class)?;
            let own = stated.extract_if(.., |it| (it.subject, it.predicate) == (class, link));
            patch.replace(graph, own.collect(), class, terms.text(link), &values);
        }
        stated.into_iter().for_each(|it| patch.remove(graph, it));
        Some(patch)
    }

    /// What a template demands and its checks do not cover must never pass in silence.
    pub fn gaps(&self, sources: &Sources) -> Vec<Gap> {
        let gap = |node, failed, text: String| Gap {
            code: "template",
            message: message![text],
            source: Some(node),
            failed,
        };
        let mut gaps = Vec::new();
        for (node, reason) in &self.catalog.unreadable {
            let name = self.store.terms.local_name(*node);
            let text =
                format!("{name} cannot be read, so it is not used. {reason} Correct its Turtle.");
            gaps.push(gap(*node, true, text));
        }
        self.catalog.with_compiler(self.store, sources, |compiler| {
            let templates = self.catalog.templates.iter().enumerate();
            for (at, template) in templates.filter(|it| it.1.is_business_object) {
                let (name, node) = (&template.name, self.catalog.nodes[at]);
                let fault = match compiler.yielded(at, self) {
                    None => first_error(sources, &compiler.compile(at)),
                    Some(yielded) => {
                        let partly =
                            |it| format!("The template {name} is checked only in part. {it}");
                        gaps.extend(
                            yielded
                                .unchecked
                                .iter()
                                .map(|it| gap(node, false, partly(it))),
                        );
                        let is_current = self.catalog.classes[at].is_some()
                            && self
                                .renewal(at, &yielded.checks)
                                .is_some_and(|it| it.is_empty());
                        let step = "Give its document the role Library, and save the template.";
                        (!is_current).then(|| step.to_owned())
                    }
                };
                gaps.extend(fault.map(|fault| {
                    let text = format!(
                        "The checks of the template {name} are missing or out of date. {fault}"
                    );
                    gap(node, true, text)
                }));
            }
        });
        gaps
    }
}

/// The statements that hang a template's rules and constraints on classes.
pub(crate) fn links_to_checks(graph: Graph, template: TermId) -> Vec<Triple> {
    let checks = Field::YieldedBy.holders(graph, template).into_iter();
    let links = checks.flat_map(|it| graph.matching(None, None, Some(it)));
    links
        .filter(|it| [spin::RULE, spin::CONSTRAINT].contains(&it.predicate))
        .collect()
}
