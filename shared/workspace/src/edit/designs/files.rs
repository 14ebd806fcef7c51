//! The file that an edit goes to, which keeps the levels apart.

use ontomill_library::ontology_of;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, TermId};

use crate::designs::{self, ONTOLOGY};
use crate::documents;
use crate::edit::Editor;
use crate::edit::names::{namespace_of, new_document};
use crate::failure::{Outcome, not_there, refusal};

/// It may be one that this edit makes.
pub(super) struct File {
    pub id: DocumentId,
    header: Option<TermId>,
    namespace: String,
}

impl Editor<'_> {
    fn level_file(&self, id: DocumentId) -> Outcome<File> {
        self.require_target(id)?;
        Ok(File {
            id,
            header: ontology_of(self.store, id),
            namespace: self.namespace(id),
        })
    }

    pub(super) fn file_of(&self, thing: TermId) -> Outcome<File> {
        self.level_file(
            self.opml()
                .home(thing)
                .ok_or_else(|| not_there("The thing's file"))?,
        )
    }

    pub(super) fn models_file(&self, id: DocumentId) -> Outcome<File> {
        let file = self.level_file(id)?;
        if !self.opml().files(self.imports).0.contains(&id) {
            return Err(refusal(
                format!(
                    "{} is not a file of product models.",
                    documents::name(self.store, id)
                ),
                "Choose one that is, or a new file.",
            ));
        }
        Ok(file)
    }

    /// The last one that can be edited, else a new one.
    pub(super) fn real_things_file(&mut self) -> File {
        let open = self.opml().files(self.imports).1;
        let last = open
            .into_iter()
            .rev()
            .find_map(|id| self.level_file(id).ok());
        last.unwrap_or_else(|| self.new_level_file("Real things", true))
    }

    pub(super) fn new_level_file(&mut self, title: &str, is_real: bool) -> File {
        let title = title.strip_suffix(".ttl").unwrap_or(title);
        let name = self.unused_file_name(title);
        let mut iri = format!("http://example.org/{}", documents::stem(&name));
        while self.require_unused_ontology_iri(&iri, None).is_err() {
            iri.push_str("-new");
        }
        let mut document =
            new_document(name, if is_real { Role::Data } else { Role::Schema }, &iri);
        document
            .prefixes
            .insert("opml".to_owned(), designs::iri(""));
        let id = self.add_document(document);
        let [header, language] = [&iri, ONTOLOGY].map(|it| self.store.terms.intern_iri(it));
        self.assert(id, header, rdf::TYPE, owl::ONTOLOGY);
        self.assert_text(id, header, rdfs::LABEL, title);
        self.assert(id, header, owl::IMPORTS, language);
        File {
            id,
            header: Some(header),
            namespace: namespace_of(&iri),
        }
    }

    /// A new IRI with its label.
    pub(super) fn mint_in(&mut self, file: &File, name: &str) -> TermId {
        let (slug, mut attempt) = (documents::slug(name), 1);
        let stem = format!(
            "{}{}",
            file.namespace,
            if slug.is_empty() { "unnamed" } else { &slug }
        );
        let mut term = self.store.terms.intern_iri(&stem);
        while !self.claim_if_undescribed(term) {
            attempt += 1;
            term = self.store.terms.intern_iri(&format!("{stem}_{attempt}"));
        }
        self.assert_text(file.id, term, rdfs::LABEL, name);
        term
    }

    /// Makes a file import that of a thing which it mentions, unless that would close a circle.
    pub(super) fn import_home(&mut self, file: &File, thing: TermId) -> Option<()> {
        let home = self.opml().home(thing)?;
        let imports = |importer, imported| self.imports.closure([importer]).contains(&imported);
        if !imports(file.id, home) && !imports(home, file.id) {
            let imported =
                ontology_of(self.store, home).filter(|it| self.store.terms.is_iri(*it))?;
            self.assert(file.id, file.header?, owl::IMPORTS, imported);
        }
        Some(())
    }
}
