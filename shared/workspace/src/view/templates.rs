//! Templates as the page lists and edits them.

mod drawing;

use ontomill_express::Declared;
use ontomill_protocol::{
    CheckKind, Family, SchemaName, StoredTemplate, TemplateList, TemplateRow, YieldedCheck,
};
use ontomill_store::Triple;
use ontomill_store::vocab::{rdfs, spin};
use ontomill_templates::{Compiler, Schema};

use super::View;
use crate::documents;
use crate::failure::Outcome;
use crate::templates::{Catalog, LibraryTerms, links_to_checks};

impl View<'_> {
    pub fn template_list(&self, catalog: &Catalog) -> TemplateList {
        let templates = catalog.with_compiler(self.store, self.sources, |compiler| {
            let order = compiler.in_order().into_iter();
            order.map(|at| row(catalog, compiler, at)).collect()
        });
        let schemas = self.sources.model().schemas.iter();
        let mut schemas = Vec::from_iter(schemas.map(|it| it.name.clone()));
        schemas.sort_unstable();
        schemas.dedup();
        let mut dexes = catalog.dexes.clone();
        dexes.sort_by_key(|it| it.name.to_lowercase());
        TemplateList {
            templates,
            dexes,
            schemas,
        }
    }

    pub fn stored_template(&self, catalog: &Catalog, id: &str) -> Outcome<StoredTemplate> {
        let at = catalog.position(id)?;
        let (node, library) = (catalog.nodes[at], catalog.libraries[at]);
        let graph = self.store.asserted_in(library);
        let (terms, links) = (&self.store.terms, links_to_checks(graph, node));
        let check = |link: &Triple| YieldedCheck {
            id: format!("{} {}", terms.key(link.subject), terms.key(link.object)),
            kind: match link.predicate {
                spin::CONSTRAINT => CheckKind::Constraint,
                _ => CheckKind::Rule,
            },
            title: (graph.text(link.object, rdfs::COMMENT).unwrap_or_default()).to_owned(),
        };
        let mut checks = Vec::from_iter(links.iter().map(check));
        checks.sort_by_cached_key(|it| (it.kind != CheckKind::Rule, it.title.clone()));
        let users = catalog.with_compiler(self.store, self.sources, |it| it.users(at));
        let terms = self.library_terms(catalog);
        Ok(StoredTemplate {
            template: catalog.templates[at].clone(),
            library: documents::name(self.store, library).to_owned(),
            is_locked: documents::is_locked(self.store, library),
            class: catalog.classes[at].map(|it| self.words.named(it)),
            properties: (self.words).all_named(terms.properties(at).into_iter().map(|it| it.1)),
            checks,
            users: users.into_iter().map(|it| catalog.named(it)).collect(),
        })
    }

    fn library_terms<'a>(&'a self, catalog: &'a Catalog) -> LibraryTerms<'a> {
        LibraryTerms {
            store: self.store,
            imports: self.imports,
            catalog,
        }
    }

    pub fn family(&self, catalog: &Catalog, id: &str) -> Outcome<Family> {
        let at = catalog.position(id)?;
        Ok(catalog.with_compiler(self.store, self.sources, |compiler| {
            let members = compiler.family(at);
            Family {
                features: compiler.features(&members),
                members: members
                    .iter()
                    .map(|it| row(catalog, compiler, *it))
                    .collect(),
            }
        }))
    }

    /// Those that start with the text come first, and of those the shortest.
    pub fn schema_names(
        &self,
        schema: &str,
        kind: SchemaName,
        text: &str,
        limit: usize,
    ) -> Vec<String> {
        let (model, text) = (self.sources.model(), text.to_lowercase());
        let words = Vec::from_iter(text.split_whitespace());
        let start = words.join("_");
        let is_wanted = |(name, declared): &(&str, Declared)| {
            let is_creatable = matches!(declared, Declared::Entity(id) if !model[*id].is_abstract);
            (is_creatable || kind == SchemaName::Declared)
                && words.iter().all(|it| name.contains(it))
        };
        let schema = Schema::named(model, schema);
        let names = schema.iter().flat_map(Schema::names).filter(is_wanted);
        let mut names = Vec::from_iter(names.map(|it| it.0));
        let length = |name: &str| if words.is_empty() { 0 } else { name.len() };
        names.sort_unstable_by_key(|it| (!it.starts_with(&start), length(it), *it));
        names.dedup();
        names.into_iter().take(limit).map(str::to_owned).collect()
    }
}

fn row(catalog: &Catalog, compiler: &mut Compiler, at: usize) -> TemplateRow {
    let template = &catalog.templates[at];
    TemplateRow {
        id: catalog.ids[at].clone(),
        name: template.name.clone(),
        schema: template.schema.clone(),
        depth: compiler.ancestry(at).len() - 1,
        is_business_object: template.is_business_object,
        is_family_member: template.family.is_some(),
        errors: compiler.compile(at).errors().count(),
    }
}
