use std::collections::BTreeMap;

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_owl::Glossary;
use ontomill_protocol::FrameKind;
use ontomill_store::vocab::{rdf, rdfs};
use ontomill_store::{DocumentId, TermId, Triple};

use crate::documents;
use crate::edit::{Editor, required};
use crate::failure::{Outcome, refusal};
use crate::view::frames::grammar;
use crate::view::frames::subject::{Subject, exact_kind, owl_kind};

impl Editor<'_> {
    pub(super) fn new_entity(
        &mut self,
        document: DocumentId,
        kind: FrameKind,
        label: &str,
        under: Option<&str>,
    ) -> Outcome<String> {
        self.require_target(document)?;
        let (label, noun) = (required(label, "label")?, kind.noun());
        let link = under.map(|id| self.link_up(kind, id)).transpose()?;
        let (graph, declaration) = (self.store.asserted_in(document), owl_kind(kind).rdf_type());
        // Two individuals may well have one name.
        if kind != FrameKind::Individual
            && graph
                .instances(declaration)
                .any(|it| self.label(it) == label)
        {
            return Err(refusal(
                format!(
                    "{} already has the {noun} {label}.",
                    documents::name(self.store, document)
                ),
                "Choose another label.",
            ));
        }
        let model = self.typical_label(document);
        let (entity, text) = (self.new_iri(document, label), self.text_like(model, label));
        self.assert(document, entity, rdf::TYPE, declaration);
        self.assert(
            document,
            entity,
            model.map_or(rdfs::LABEL, |it| it.predicate),
            text,
        );
        if let Some((predicate, parent)) = link {
            self.assert(document, entity, predicate, parent);
            self.import_definer(document, parent);
        }
        self.created = Some(entity);
        Ok(format!("Add {noun} {label}"))
    }

    pub(super) fn new_defined_class(
        &mut self,
        document: DocumentId,
        label: &str,
        expression: &str,
    ) -> Outcome<String> {
        let glossary = Glossary::new(self.store, self.languages);
        let definition = grammar::class_expression(expression, &glossary, &mut self.store.terms)?;
        let change = self.new_entity(document, FrameKind::Class, label, None)?;
        if let Some(class) = self.created {
            let axiom = Axiom::EquivalentClasses(vec![ClassExpression::Class(class), definition]);
            self.state(
                Subject::Entity(class, FrameKind::Class),
                document,
                &axiom.into(),
            );
        }
        Ok(change)
    }

    fn link_up(&self, kind: FrameKind, parent: &str) -> Outcome<(TermId, TermId)> {
        match kind {
            FrameKind::Class => return Ok((rdfs::SUB_CLASS_OF, self.class(parent)?)),
            FrameKind::Individual => return Ok((rdf::TYPE, self.class(parent)?)),
            _ => {}
        }
        let parent = self.entity(parent)?;
        if kind == FrameKind::Datatype || exact_kind(self.store, parent, kind.broadly()) != kind {
            return Err(refusal(
                format!(
                    "A new {} cannot go under {}.",
                    kind.noun(),
                    self.label(parent)
                ),
                "Only a property of the same kind can hold it.",
            ));
        }
        Ok((rdfs::SUB_PROPERTY_OF, parent))
    }

    /// A label with the property and the language that the reader sees most in the document.
    fn typical_label(&self, document: DocumentId) -> Option<Triple> {
        let (graph, terms) = (self.store.asserted_in(document), &self.store.terms);
        let header = ontomill_library::ontology_of(self.store, document);
        let typed = graph.with_predicate(rdf::TYPE).map(|it| it.subject);
        let entities = typed.filter(|it| terms.is_iri(*it) && Some(*it) != header);
        let mut counts = BTreeMap::new();
        for label in entities.filter_map(|it| self.labels().label_triple(it)) {
            let style = (terms.text(label.predicate), terms.language(label.object));
            counts.entry(style).or_insert((0, label)).0 += 1;
        }
        let typical = counts.into_values().max_by_key(|(count, _)| *count);
        typical.map(|(_, label)| label)
    }
}
