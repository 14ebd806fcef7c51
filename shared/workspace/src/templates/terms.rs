//! The classes and properties that templates name or have yielded.

use ontomill_library::{declared_classes, is_schema_term, normalize_ontology_iri};
use ontomill_owl::is_class;
use ontomill_store::vocab::rdfs;
use ontomill_store::{DocumentId, Store, TermId};
use ontomill_templates::Citation;
use ontomill_templates::stored::Field;
use ontomill_templates::yielded::Terms;

use super::{Catalog, is_named};
use crate::imports::Imports;

#[derive(Clone, Copy)]
pub(crate) struct LibraryTerms<'a> {
    pub store: &'a Store,
    pub imports: &'a Imports,
    pub catalog: &'a Catalog,
}

impl LibraryTerms<'_> {
    /// Each with the name of its reference.
    pub fn properties(&self, template: usize) -> Vec<(&str, TermId)> {
        let Some(node) = self.catalog.nodes.get(template) else {
            return Vec::new();
        };
        let graph = self.store.asserted_in(self.catalog.libraries[template]);
        let read = |it| Some((Field::Name.text(graph, it)?, Field::Value.value(graph, it)?));
        let records = Field::YieldsProperty.values(graph, *node).into_iter();
        let declared =
            |it: &(_, TermId)| self.store.terms.is_iri(it.1) && self.store.home_of(it.1).is_some();
        records.filter_map(read).filter(declared).collect()
    }

    pub fn class_cited(&self, citation: &Citation) -> Option<TermId> {
        let library = normalize_ontology_iri(citation.library);
        let spelt = |separator| format!("{library}{separator}{}", citation.name);
        let mut known = ['#', '/']
            .into_iter()
            .filter_map(|it| self.store.terms.find_iri(&spelt(it)));
        known
            .find(|it| is_class(self.store.asserted(), *it))
            .or_else(|| {
                let document = self.imports.resolve(self.store, library).document()?;
                class_named(self.store, document, citation.name)
            })
    }
}

impl Terms for LibraryTerms<'_> {
    fn class(&self, template: usize) -> Option<String> {
        Some(
            self.store
                .terms
                .key((*self.catalog.classes.get(template)?)?),
        )
    }

    fn property(&self, template: usize, role: &str) -> Option<String> {
        let found = self
            .properties(template)
            .into_iter()
            .find(|it| it.0 == role)?;
        Some(self.store.terms.key(found.1))
    }

    /// A class that is meant for another entity may go to another instance, such as a version's part.
    fn cited(&self, citation: &Citation, entities: &[String]) -> Option<String> {
        let (class, terms) = (self.class_cited(citation)?, &self.store.terms);
        let above = self.store.asserted().reachable(class, rdfs::SUB_CLASS_OF);
        let mut kinds = above
            .into_iter()
            .filter(|it| is_schema_term(self.store, *it));
        let nearest = kinds.next();
        let fits = nearest.is_some_and(|kind| entities.iter().any(|it| it == terms.text(kind)));
        fits.then(|| terms.key(class))
    }
}

/// The only class of a document that data can cite by this name.
pub(crate) fn class_named(store: &Store, document: DocumentId, name: &str) -> Option<TermId> {
    let mut classes = declared_classes(store, document);
    classes.retain(|it| is_named(store, *it, name) && !is_schema_term(store, *it));
    classes.pop().filter(|_| classes.is_empty())
}
