use ontomill_library::{declared_classes, normalize_ontology_iri};
use ontomill_protocol::ProxyChoice;
use ontomill_reference_data::{Kind, built_in};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, Step, TermId};
use rustc_hash::FxHashSet;

use super::names::new_document;
use super::{Editor, required};
use crate::built_in::is_built_in;
use crate::failure::{Outcome, not_there, refusal};
use crate::imports::Resolution;
use crate::{documents, proxy};

/// The prefix under which rules name the terms of the built-in product schema.
const PART_PREFIX: (&str, &str) = ("mp", "http://www.nist.gov/OntoSTEP/manufacturedpart#");

impl Editor<'_> {
    pub(super) fn new_library(
        &mut self,
        name: &str,
        iri: &str,
        proxy: ProxyChoice,
    ) -> Outcome<String> {
        let name = required(name, "name")?;
        let header = self.iri(required(iri, "library IRI")?.trim_end_matches('#'))?;
        self.require_unused_ontology_iri(iri, None)?;
        let (imports, source) = match proxy {
            ProxyChoice::BuiltIn(proxy) => (self.with_schema(built_in_proxy(&proxy)?), None),
            ProxyChoice::Loaded(id) => (self.adopt_proxy(id)?, Some(id)),
            ProxyChoice::Generate { schema, classes } => {
                (self.generate_proxy(schema, &classes, iri)?, Some(schema))
            }
        };

        let mut document = new_document(self.unused_file_name(name), Role::Library, iri);
        let inherited = source
            .and_then(|id| self.store.document(id))
            .map(|source| source.prefixes.clone());
        let part_prefix = (PART_PREFIX.0.to_owned(), PART_PREFIX.1.to_owned());
        for (prefix, namespace) in inherited
            .unwrap_or_default()
            .into_iter()
            .chain([part_prefix])
        {
            document.prefixes.entry(prefix).or_insert(namespace);
        }
        let library = self.add_document(document);
        self.assert(library, header, rdf::TYPE, owl::ONTOLOGY);
        self.assert_text(library, header, rdfs::LABEL, name);
        for import in imports {
            let import = self.store.terms.intern_iri(&import);
            self.assert(library, header, owl::IMPORTS, import);
        }
        self.created = Some(header);
        Ok(format!("New library {name}"))
    }

    /// It has the role of a schema, whose classes need no proxy above them.
    pub(super) fn new_ontology(&mut self, name: &str, iri: &str) -> Outcome<String> {
        let name = required(name, "name")?;
        let header = self.iri(required(iri, "ontology IRI")?.trim_end_matches('#'))?;
        self.require_unused_ontology_iri(iri, None)?;
        let document = new_document(self.unused_file_name(name), Role::Schema, iri);
        let document = self.add_document(document);
        self.assert(document, header, rdf::TYPE, owl::ONTOLOGY);
        self.assert_text(document, header, rdfs::LABEL, name);
        self.created = Some(header);
        Ok(format!("New ontology {name}"))
    }

    pub(super) fn require_unused_ontology_iri(
        &self,
        iri: &str,
        but: Option<DocumentId>,
    ) -> Outcome {
        match self.imports.resolve(self.store, iri) {
            Resolution::Loaded(id) | Resolution::BuiltIn(id) if Some(id) != but => Err(refusal(
                format!("There is already an ontology with the IRI {iri}."),
                "Choose another IRI, or add your classes to that ontology.",
            )),
            _ => Ok(()),
        }
    }

    /// Returns what a library that starts from the document imports.
    fn adopt_proxy(&mut self, id: DocumentId) -> Outcome<Vec<String>> {
        let document = documents::get(self.store, id)?;
        let (name, role) = (document.name.clone(), document.role);
        let is_ready = matches!(role, Role::Proxy | Role::Library);
        if !is_ready && (is_built_in(id) || declared_classes(self.store, id).is_empty()) {
            return Err(refusal(
                format!("{name} cannot serve as a proxy."),
                "Choose a proxy, or generate one by ticking the classes of a schema.",
            ));
        }
        if !is_built_in(id) {
            self.set_role(id, if is_ready { role } else { Role::Proxy })?;
        }
        if !is_ready {
            self.notes
                .push(format!("{name} is now a proxy, and so it is locked."));
        }
        let iri = documents::ontology_iri(self.store, id);
        Ok(iri.map(|iri| self.with_schema(iri)).unwrap_or_default())
    }

    /// A proxy's IRI and, if it is at hand, that of the schema that the proxy is named after.
    fn with_schema(&self, proxy: &str) -> Vec<String> {
        let is_schema = |iri: &&str| match self.imports.resolve(self.store, iri) {
            Resolution::BuiltIn(_) => true,
            other => {
                other
                    .document()
                    .and_then(|id| documents::role(self.store, id))
                    == Some(Role::Schema)
            }
        };
        let schema = proxy.strip_suffix(proxy::IRI_SUFFIX).filter(is_schema);
        [proxy]
            .into_iter()
            .chain(schema)
            .map(str::to_owned)
            .collect()
    }

    fn generate_proxy(
        &mut self,
        schema: DocumentId,
        classes: &[String],
        library: &str,
    ) -> Outcome<Vec<String>> {
        let schema_name = &documents::get(self.store, schema)?.name;
        let declared = FxHashSet::from_iter(declared_classes(self.store, schema));
        let find = |id: &String| {
            let class = self
                .store
                .terms
                .find_iri(id)
                .filter(|class| declared.contains(class));
            class.ok_or_else(|| {
                refusal(
                    format!("{id} is not a class of {schema_name}."),
                    "Tick classes of that schema only.",
                )
            })
        };
        let ticked: FxHashSet<TermId> = classes.iter().map(find).collect::<Outcome<_>>()?;
        if ticked.is_empty() {
            return Err(refusal(
                "No class is ticked.",
                "Tick the classes that the library may specialize.",
            ));
        }
        // Named after the library, since another library may narrow the same schema differently.
        let iri = format!("{}{}", normalize_ontology_iri(library), proxy::IRI_SUFFIX);
        let (mut document, triples) = proxy::generate(self.store, schema, &ticked, &iri)?;
        document.name = self.unused_file_name(documents::stem(&document.name));
        let id = self.add_document(document);
        self.steps.push(Step::Assert(id, triples));
        let schema_iri = documents::ontology_iri(self.store, schema).map(str::to_owned);
        Ok([iri].into_iter().chain(schema_iri).collect())
    }

    pub(super) fn unused_file_name(&self, words: &str) -> String {
        let slug = documents::slug(words);
        let stem = if slug.is_empty() { "library" } else { &slug };
        let mut name = format!("{stem}.ttl");
        let mut number = 1;
        while self
            .store
            .documents()
            .any(|(_, document)| document.name == name)
        {
            number += 1;
            name = format!("{stem}-{number}.ttl");
        }
        name
    }

    /// The unlocked document that defines a class, else the last library.
    pub(super) fn document_for(&self, class: TermId) -> Outcome<DocumentId> {
        let own = documents::definer(self.store, class)
            .filter(|id| !documents::is_locked(self.store, *id));
        own.or_else(|| documents::last_with_role(self.store, Role::Library))
            .ok_or_else(|| {
                refusal(
                    format!(
                        "{} is locked, and there is no library to write into.",
                        self.label(class)
                    ),
                    "Make a new library first.",
                )
            })
    }

    /// Makes a library import the proxy or library that defines a class that it builds on.
    pub(super) fn import_definer(&mut self, library: DocumentId, class: TermId) -> Option<()> {
        let definer = documents::definer(self.store, class)?;
        let is_base = matches!(
            documents::role(self.store, definer)?,
            Role::Proxy | Role::Library
        );
        let imports = |importer, imported| self.imports.closure([importer]).contains(&imported);
        if is_base && !imports(library, definer) && !imports(definer, library) {
            let header = ontomill_library::ontology_of(self.store, library)?;
            let imported = self
                .store
                .terms
                .find_iri(documents::ontology_iri(self.store, definer)?)?;
            self.assert(library, header, owl::IMPORTS, imported);
        }
        Some(())
    }
}

fn built_in_proxy(iri: &str) -> Outcome<&'static str> {
    let proxy = built_in(iri).filter(|found| matches!(found.kind, Kind::Proxy));
    proxy
        .map(|proxy| proxy.iri)
        .ok_or_else(|| not_there(&format!("The built-in proxy {iri}")))
}
