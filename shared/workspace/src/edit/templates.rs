//! Adding, changing and removing templates and DEXs.

mod patching;
mod sets;
mod yielding;

use ontomill_library::ontology_of;
use ontomill_ontostep::names::schema_iri;
use ontomill_protocol::{Dex, InputKind, Membership, Template, TemplatesEdit};
use ontomill_store::vocab::{ontomill, owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, TermId};
use ontomill_templates::path::is_name;
use ontomill_templates::stored::{self, Patch, TEMPLATE_PREFIX};

pub(crate) use self::yielding::Renewal;
use super::names::{namespace_of, new_document};
use super::{Editor, required};
use crate::documents;
use crate::failure::{Outcome, not_there, refusal};
use crate::review::listed;
use crate::templates::Catalog;

const NEW_LIBRARY: &str = "http://example.org/templates";

impl Editor<'_> {
    pub(super) fn templates(&mut self, edit: TemplatesEdit) -> Outcome<String> {
        match edit {
            TemplatesEdit::Add { library, template } => {
                let (library, label) = (
                    self.template_library(library)?,
                    format!("Add template {}", template.name),
                );
                self.created = self.add_templates(library, &[*template])?.pop();
                Ok(label)
            }
            TemplatesEdit::Save { id, template } => self.save_template(&id, &template),
            TemplatesEdit::AddVariant { parent, name } => self.add_variant(&parent, name.trim()),
            TemplatesEdit::Remove { id } => self.remove_template(&id),
            TemplatesEdit::OpenSet(set) => self.open_set(set),
            TemplatesEdit::SaveDex(dex) => self.save_dex(dex),
            TemplatesEdit::RemoveDex { id } => {
                let catalog = self.catalog();
                let dex = catalog.dex(&id)?;
                self.remove_node(self.entity(&dex.id)?, &dex.name)?;
                Ok(format!("Remove DEX {}", dex.name))
            }
        }
    }

    fn catalog(&self) -> Catalog {
        Catalog::read(self.store, self.languages)
    }

    /// Without a choice, the last library, or else a new one.
    pub(super) fn template_library(&mut self, wanted: Option<DocumentId>) -> Outcome<DocumentId> {
        if let Some(id) = wanted.or_else(|| documents::last_with_role(self.store, Role::Library)) {
            self.require_target(id)?;
            return Ok(id);
        }
        let (mut iri, mut number) = (NEW_LIBRARY.to_owned(), 1);
        while self.require_unused_ontology_iri(&iri, None).is_err() {
            number += 1;
            iri = format!("{NEW_LIBRARY}-{number}");
        }
        let mut document = new_document(self.unused_file_name("templates"), Role::Library, &iri);
        (document.prefixes).insert("ontomill".to_owned(), ontomill::NAMESPACE.to_owned());
        let note = format!("There was no library, so {} was made.", document.name);
        self.notes.push(note);
        let (library, header) = (self.add_document(document), self.iri(&iri)?);
        self.assert(library, header, rdf::TYPE, owl::ONTOLOGY);
        self.assert_text(library, header, rdfs::LABEL, "Templates");
        Ok(library)
    }

    /// Also that of a library which this edit makes.
    fn header_of(&self, library: DocumentId) -> Option<TermId> {
        let mut coming = self.asserted.get(&library).into_iter().flatten();
        let header = coming.find(|it| (it.predicate, it.object) == (rdf::TYPE, owl::ONTOLOGY));
        (header.map(|it| it.subject)).or_else(|| ontology_of(self.store, library))
    }

    /// No class has a dot in its name, so a template leaves the plain name to its class.
    fn new_node(&mut self, library: DocumentId, name: &str) -> TermId {
        let namespace = match (self.store.document(library), self.header_of(library)) {
            (None, Some(header)) => namespace_of(self.store.terms.text(header)),
            _ => self.namespace(library),
        };
        let (mut iri, mut number) = (format!("{namespace}{name}"), 1);
        loop {
            let node = self.store.terms.intern_iri(&iri);
            if self.claim_if_undescribed(node) {
                return node;
            }
            number += 1;
            iri = format!("{namespace}{name}-{number}");
        }
    }

    /// A parent may be among them.
    pub(super) fn add_templates(
        &mut self,
        library: DocumentId,
        templates: &[Template],
    ) -> Outcome<Vec<TermId>> {
        let mut catalog = self.catalog();
        let first = catalog.templates.len();
        for template in templates {
            let template = self.admitted(&catalog, template, None)?;
            let node = self.new_node(library, &format!("{TEMPLATE_PREFIX}{}", template.name));
            catalog.nodes.push(node);
            catalog.libraries.push(library);
            catalog.templates.push(template);
        }
        self.write_templates(&catalog, first..catalog.templates.len())?;
        Ok(catalog.nodes.split_off(first))
    }

    pub(super) fn save_template(&mut self, id: &str, template: &Template) -> Outcome<String> {
        let mut catalog = self.catalog();
        let at = catalog.position(id)?;
        let mut template = self.admitted(&catalog, template, Some(at))?;
        let label = format!("Change template {}", template.name);
        self.redescribe_class(&catalog, at, &template)?;
        let mut changed =
            catalog.with_compiler(self.store, self.sources, |it| it.rename(at, &mut template));
        changed.push((at, template));
        for (position, template) in &changed {
            catalog.templates[*position] = template.clone();
        }
        self.write_templates(&catalog, changed.iter().map(|it| it.0))?;
        Ok(label)
    }

    /// It goes beside its parent, which becomes a family member if it is not yet one.
    fn add_variant(&mut self, parent: &str, name: &str) -> Outcome<String> {
        let mut catalog = self.catalog();
        let at = catalog.position(parent)?;
        let own = Some(catalog.libraries[at]).filter(|it| !documents::is_locked(self.store, *it));
        let library = self.template_library(own)?;
        let iri = match self
            .header_of(library)
            .filter(|it| self.store.terms.is_iri(*it))
        {
            Some(header) => self.store.terms.key(header),
            None => self.namespace(library),
        };
        let variant =
            catalog.with_compiler(self.store, self.sources, |it| it.variant(at, name, &iri));
        if catalog.templates[at].family.is_none() {
            catalog.templates[at].family = Some(Membership::default());
            self.write_templates(&catalog, [at].into_iter())?;
        }
        self.created = self.add_templates(library, &[variant])?.pop();
        Ok(format!("Add variant {name}"))
    }

    /// Any other fault is saved, and shown in its place.
    fn admitted(
        &mut self,
        catalog: &Catalog,
        template: &Template,
        replaced: Option<usize>,
    ) -> Outcome<Template> {
        let mut template = template.clone();
        template.name = required(&template.name, "name")?.to_owned();
        template.schema = required(&template.schema, "schema")?.to_ascii_lowercase();
        let (name, schema) = (&template.name, &template.schema);
        if let Some(text) = [name, schema].into_iter().find(|it| !is_name(it)) {
            return Err(refusal(
                format!("“{text}” is not a name."),
                "Start with a letter, and use only letters, digits and _.",
            ));
        }
        let is_namesake =
            |it: &Template| it.name.eq_ignore_ascii_case(name) && it.schema == *schema;
        let keeps_name = replaced.is_some_and(|it| is_namesake(&catalog.templates[it]));
        if !keeps_name && catalog.templates.iter().any(is_namesake) {
            return Err(refusal(
                format!("There is already a template {name} on {schema}."),
                "Choose another name.",
            ));
        }
        for input in &template.inputs {
            if let InputKind::Class { under: Some(root) } = &input.kind {
                self.iri(&root.id)?;
            }
        }
        Ok(template)
    }

    fn write_templates(
        &mut self,
        catalog: &Catalog,
        positions: impl Iterator<Item = usize>,
    ) -> Outcome {
        let with_parents: Vec<_> = catalog.with_compiler(self.store, self.sources, |compiler| {
            positions.map(|it| (it, compiler.parent(it))).collect()
        });
        for (at, parent) in with_parents {
            let (template, library) = (&catalog.templates[at], catalog.libraries[at]);
            self.require_unlocked(library, &format!("The template {}", template.name))?;
            let parent = parent.map(|it| self.store.terms.text(catalog.nodes[it]));
            let description = stored::of_template(template, parent);
            self.describe_node(library, catalog.nodes[at], &description);
            self.import_schema(library, &template.schema);
        }
        Ok(())
    }

    fn import_schema(&mut self, library: DocumentId, schema: &str) {
        let iri = schema_iri(schema);
        let resolved = self.imports.resolve(self.store, &iri).document();
        let is_imported = resolved.is_some_and(|it| self.imports.closure([library]).contains(&it));
        if let Some(header) = self.header_of(library).filter(|_| !is_imported) {
            let schema = self.store.terms.intern_iri(&iri);
            self.assert(library, header, owl::IMPORTS, schema);
        }
    }

    fn remove_template(&mut self, id: &str) -> Outcome<String> {
        let catalog = self.catalog();
        let at = catalog.position(id)?;
        let name = &catalog.templates[at].name;
        let users = catalog.with_compiler(self.store, self.sources, |it| it.users(at));
        let users = users.iter().map(|it| catalog.templates[*it].name.clone());
        let dexes = (catalog.dexes.iter())
            .filter(|dex| dex.templates.iter().any(|it| it.id == catalog.ids[at]));
        let users = Vec::from_iter(users.chain(dexes.map(|it| format!("the DEX {}", it.name))));
        if !users.is_empty() {
            return Err(refusal(
                format!("{name} is used by {}.", listed(users)),
                "Change or remove its users first.",
            ));
        }
        self.remove_node(catalog.nodes[at], name)?;
        Ok(format!("Remove template {name}"))
    }

    fn remove_node(&mut self, node: TermId, name: &str) -> Outcome {
        let mut patch = Patch::default();
        for triple in self.description_of(node) {
            self.require_editable(triple, name)?;
            patch.remove(self.store.asserted(), triple);
        }
        self.retracted.extend(patch.removed);
        Ok(())
    }

    fn save_dex(&mut self, mut dex: Dex) -> Outcome<String> {
        let catalog = self.catalog();
        dex.name = required(&dex.name, "name")?.to_owned();
        let mut others = catalog.dexes.iter().filter(|it| it.id != dex.id);
        if others.any(|it| it.name.eq_ignore_ascii_case(&dex.name)) {
            return Err(refusal(
                format!("There is already a DEX {}.", dex.name),
                "Choose another name.",
            ));
        }
        let old = catalog.dexes.iter().position(|it| it.id == dex.id);
        // A member whose library is not open may stay.
        let kept = old.map_or(&[][..], |it| &catalog.dexes[it].templates);
        for member in &mut dex.templates {
            if kept.iter().all(|it| it.id != member.id) {
                *member = catalog.named(catalog.position(&member.id)?);
            }
        }
        dex.templates.sort_by(|left, right| left.id.cmp(&right.id));
        dex.templates.dedup_by(|left, right| left.id == right.id);
        let (library, node, verb) = match old {
            Some(at) => (catalog.dex_libraries[at], self.entity(&dex.id)?, "Change"),
            None if dex.id.is_empty() => {
                let library = self.template_library(None)?;
                let name = format!("dex.{}", documents::slug(&dex.name));
                (library, self.new_node(library, &name), "Add")
            }
            None => return Err(not_there(&format!("The DEX {}", dex.name))),
        };
        self.require_unlocked(library, &format!("The DEX {}", dex.name))?;
        self.describe_node(library, node, &stored::of_dex(&dex));
        self.created = Some(node);
        Ok(format!("{verb} DEX {}", dex.name))
    }
}
