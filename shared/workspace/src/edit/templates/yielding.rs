//! Keeps what templates yield current. It follows every edit, so the route of a change, and the
//! order in which files are opened, do not matter.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_protocol::Template;
use ontomill_store::vocab::{embryo, owl, rdf, rdfs, skos, sp};
use ontomill_store::{DocumentId, Role, TermId, Triple};
use ontomill_templates::stored::{Description, Field, Patch, Value};

use crate::documents;
use crate::edit::{Draft, Editor};
use crate::failure::Outcome;
use crate::templates::{Catalog, LibraryTerms, class_named, is_named, links_to_checks};
use crate::view::steward::library::declared_properties;

/// Each needs the one before it to be applied, and is repeated until it changes nothing.
#[derive(Clone, Copy)]
pub(crate) enum Renewal {
    Terms,
    Checks,
    Leftovers,
}

impl Editor<'_> {
    pub fn renew(mut self, stage: Renewal, time: String) -> Outcome<Draft> {
        self.time = time;
        let mut catalog = self.catalog();
        match stage {
            Renewal::Terms => self.yield_terms(&mut catalog),
            Renewal::Checks => self.yield_checks(&catalog),
            Renewal::Leftovers => self.release_leftovers(),
        }
        self.finish(String::new())
    }

    fn terms<'a>(&'a self, catalog: &'a Catalog) -> LibraryTerms<'a> {
        LibraryTerms {
            store: self.store,
            imports: self.imports,
            catalog,
        }
    }

    fn writable(&self, catalog: &Catalog) -> Vec<usize> {
        let is_open = |it: &usize| !documents::is_locked(self.store, catalog.libraries[*it]);
        (0..catalog.templates.len()).filter(is_open).collect()
    }

    /// A template with errors keeps what it has.
    fn yield_terms(&mut self, catalog: &mut Catalog) {
        let (objects, others): (Vec<_>, Vec<_>) = (self.writable(catalog).into_iter())
            .partition(|it| catalog.templates[*it].is_business_object);
        for at in others {
            let fields = [
                Field::YieldsClass,
                Field::YieldsParent,
                Field::YieldsProperty,
            ];
            let nothing = fields
                .into_iter()
                .fold(Description::default(), |all, it| all.with(it, []));
            self.describe_node(catalog.libraries[at], catalog.nodes[at], &nothing);
        }
        let sound: Vec<_> = catalog.with_compiler(self.store, self.sources, |compiler| {
            let compiled = objects.into_iter().map(|it| (it, compiler.compile(it)));
            compiled.filter(|it| it.1.sound().is_some()).collect()
        });
        let patterns = || sound.iter().filter_map(|(at, it)| Some((*at, it.sound()?)));
        for (at, pattern) in patterns() {
            if catalog.classes[at].is_none() {
                let citations = pattern.citations_of_root(self.sources.model());
                let own = citations
                    .iter()
                    .find(|it| it.name == catalog.templates[at].name);
                let cited = own.map(|it| self.terms(catalog).class_cited(it));
                catalog.classes[at] = Some(self.class_for(catalog, at, cited));
            }
        }
        let parents: Vec<_> = catalog.with_compiler(self.store, self.sources, |compiler| {
            let terms = self.terms(catalog);
            patterns()
                .map(|it| compiler.superclass(it.0, &terms))
                .collect()
        });
        let mut minted = BTreeMap::new();
        for ((at, pattern), parent) in patterns().zip(parents) {
            let (Some(class), Some(parent)) = (catalog.classes[at], parent) else {
                continue;
            };
            let (library, node) = (catalog.libraries[at], catalog.nodes[at]);
            let parent = self.store.terms.intern_iri(&parent);
            let parent = self
                .put_under(library, node, class, parent)
                .then_some(parent);
            let mut properties = Vec::new();
            for role in pattern.roles() {
                let known = self
                    .terms(catalog)
                    .properties(at)
                    .into_iter()
                    .find(|it| it.0 == role.name)
                    .map(|it| it.1);
                let property = known.unwrap_or_else(|| {
                    let owner = &catalog.templates[at].name;
                    *(minted.entry((library, &role.name)))
                        .or_insert_with(|| self.property_for(library, &role.name, owner))
                });
                let record = Description::default()
                    .with_text(Field::Name, Some(&role.name))
                    .with(Field::Value, [Value::Iri(self.store.terms.key(property))]);
                properties.push(Value::Node(record));
            }
            let iri = |term| Value::Iri(self.store.terms.key(term));
            let description = Description::default()
                .with(Field::YieldsClass, [iri(class)])
                .with(Field::YieldsParent, parent.map(iri))
                .with(Field::YieldsProperty, properties);
            self.describe_node(library, node, &description);
        }
    }

    /// `cited` is there if the template classifies its root by its own name. No class but that one,
    /// or a new one in its own library, can then be meant.
    fn class_for(&mut self, catalog: &Catalog, at: usize, cited: Option<Option<TermId>>) -> TermId {
        let (template, library) = (&catalog.templates[at], catalog.libraries[at]);
        let others = documents::of_user(self.store)
            .filter(|it| it.1.role == Role::Library && cited.is_none());
        let libraries = [library].into_iter().chain(others.map(|it| it.0));
        let namesakes = libraries.filter_map(|it| class_named(self.store, it, &template.name));
        let known = (cited.flatten().into_iter().chain(namesakes))
            .find(|it| !catalog.classes.contains(&Some(*it)));
        if let Some(class) = known {
            self.import_definer(library, class);
            return class;
        }
        let habit = self.habit(library, owl::THING);
        let class = self.new_class(library, &template.name, &definition(template), habit);
        self.mark_yielded(library, class, true);
        class
    }

    /// Returns whether the link is the template's, rather than one that the user has stated.
    fn put_under(
        &mut self,
        library: DocumentId,
        node: TermId,
        class: TermId,
        parent: TermId,
    ) -> bool {
        let graph = self.store.asserted();
        let old = Field::YieldsParent.value(graph, node);
        let mut others = graph
            .objects(class, rdfs::SUB_CLASS_OF)
            .filter(|it| Some(*it) != old);
        let is_stated = others.any(|it| graph.reachable(it, rdfs::SUB_CLASS_OF).contains(&parent));
        let is_needed = !is_stated || old == Some(parent);
        let is_there = graph.contains(class, rdfs::SUB_CLASS_OF, parent);
        drop(others);
        if let Some(old) = old.filter(|it| *it != parent) {
            self.retract_in(library, Triple::new(class, rdfs::SUB_CLASS_OF, old));
        }
        if is_needed && !is_there {
            self.assert(library, class, rdfs::SUB_CLASS_OF, parent);
            self.import_definer(library, parent);
        }
        is_needed
    }

    /// It has no domain or range, from which a reasoner would repair the data.
    fn property_for(&mut self, library: DocumentId, role: &str, owner: &str) -> TermId {
        let is_meant = |it: &TermId| {
            self.store.asserted().has_type(*it, owl::OBJECT_PROPERTY)
                && is_named(self.store, *it, role)
        };
        if let Some(known) = declared_properties(self.store, library)
            .into_iter()
            .find(is_meant)
        {
            return known;
        }
        let property = self.new_iri(library, role);
        self.assert(library, property, rdf::TYPE, owl::OBJECT_PROPERTY);
        self.assert_text(library, property, rdfs::LABEL, role);
        let definition = format!("The {role} of a business object, such as {owner}.");
        self.assert_text(library, property, skos::DEFINITION, &definition);
        self.mark_yielded(library, property, true);
        property
    }

    fn mark_yielded(&mut self, library: DocumentId, term: TermId, is_yielded: bool) {
        let mark = Description::default().with_flag(Field::IsYielded, is_yielded);
        self.describe_node(library, term, &mark);
    }

    fn yield_checks(&mut self, catalog: &Catalog) {
        let wanted: Vec<_> = catalog.with_compiler(self.store, self.sources, |compiler| {
            let terms = self.terms(catalog);
            let checks_of = |at: usize| match catalog.templates[at].is_business_object {
                true => catalog.classes[at]
                    .and(compiler.yielded(at, &terms))
                    .map(|it| (at, it.checks)),
                false => Some((at, Vec::new())),
            };
            self.writable(catalog)
                .into_iter()
                .filter_map(checks_of)
                .collect()
        });
        for (at, checks) in wanted {
            for check in &checks {
                self.store.terms.intern_iri(&check.class);
            }
            let patch = self.terms(catalog).renewal(at, &checks);
            if let Some(patch) = patch.filter(|it| !it.is_empty()) {
                let name = &catalog.templates[at].name;
                self.notes
                    .push(format!("The checks that {name} yields were renewed."));
                self.write_patch(catalog.libraries[at], patch);
            }
        }
        let (graph, mut patch) = (self.store.asserted(), Patch::default());
        let owners = BTreeSet::from_iter(self.stated(Field::YieldedBy).iter().map(|it| it.object));
        for gone in owners
            .into_iter()
            .filter(|it| Field::TemplateVersion.value(graph, *it).is_none())
        {
            (links_to_checks(graph, gone).into_iter()).for_each(|it| patch.remove(graph, it));
        }
        self.retracted.extend(patch.removed);
    }

    fn stated(&self, field: Field) -> Vec<Triple> {
        let property = field.term(&self.store.terms).into_iter();
        property
            .flat_map(|it| self.store.asserted().with_predicate(it))
            .collect()
    }

    /// A class or a property that no template has any more goes, unless something else uses it.
    fn release_leftovers(&mut self) {
        for mark in self.stated(Field::IsYielded) {
            let (graph, term) = (self.store.asserted(), mark.subject);
            let is_held = |it: &Field| !it.holders(graph, term).is_empty();
            if [Field::YieldsClass, Field::Value].iter().any(is_held) {
                continue;
            } else if self.is_in_use(term) {
                let label = self.label(term);
                self.notes.push(format!(
                    "{label} is in use, so it stays without its template."
                ));
                self.retracted.insert(mark);
            } else {
                self.retracted.extend(self.description_of(term));
            }
        }
    }

    fn is_in_use(&self, term: TermId) -> bool {
        let (graph, terms) = (self.store.asserted(), &self.store.terms);
        let is_axiom = |it: &Triple| {
            terms.is_blank(it.object)
                || terms.is_iri(it.object)
                    && ![rdf::TYPE, rdfs::SUB_CLASS_OF].contains(&it.predicate)
        };
        let mut citations = graph.with_predicate(embryo::OWL_CLASS_HAS_NAME);
        let spellings = [':', '#', '/'].map(|it| format!("{it}{}", terms.local_name(term)));
        let mentions = |query: Triple| {
            spellings
                .iter()
                .any(|it| terms.text(query.object).contains(it))
        };
        !self.references_to(term).is_empty()
            || graph.with_predicate(term).next().is_some()
            || self.description_of(term).iter().any(is_axiom)
            || citations.any(|it| is_named(self.store, term, terms.text(it.object)))
            || graph.with_predicate(sp::TEXT).any(mentions)
    }

    /// The class follows its template's name and documentation, as far as the user has left it alone.
    /// Its IRI stays, and data may still cite it by its former name.
    pub(super) fn redescribe_class(
        &mut self,
        catalog: &Catalog,
        at: usize,
        new: &Template,
    ) -> Outcome {
        let (old, library) = (&catalog.templates[at], catalog.libraries[at]);
        let is_yielded =
            |it: &TermId| Field::IsYielded.is_set(self.store.asserted_in(library), *it);
        let Some(class) = catalog.classes[at].filter(is_yielded) else {
            return Ok(());
        };
        let stated = self.labels().definition_triple(class);
        let stated = stated
            .map_or("", |it| self.store.terms.text(it.object))
            .to_owned();
        let follow = |stated: String, old, new| if stated == old { new } else { stated };
        let label = follow(self.label(class), old.name.clone(), new.name.clone());
        let text = follow(stated, definition(old), definition(new));
        if old.name != new.name || old.documentation != new.documentation {
            self.describe_entity(library, class, &label, &text)?;
        }
        Ok(())
    }
}

fn definition(template: &Template) -> String {
    match template.documentation.trim() {
        "" => format!("An object of the template {}.", template.name),
        text => text.to_owned(),
    }
}
