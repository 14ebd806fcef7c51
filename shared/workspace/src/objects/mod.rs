//! The objects of the workspace's templates: what the requests, the edits and the DEX check share.

pub(crate) mod conformance;
pub(crate) mod filling;
pub(crate) mod rows;
mod sheet;

use ontomill_express::{Declared, SchemaId};
use ontomill_library::Libraries;
use ontomill_ontostep::names::declared_iri;
use ontomill_protocol::Failure;
use ontomill_store::vocab::{rdf, rdfs, skos};
use ontomill_store::{DocumentId, Role, Store, TermId};
use ontomill_templates::objects::{Blueprint, Class, Object, Recognized, Scope};
use ontomill_templates::{Pattern, Schema};
use rustc_hash::FxHashMap;

use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::sources::Sources;
use crate::templates::Catalog;
use crate::values::{self, Words};

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub store: &'a Store,
    pub sources: &'a Sources,
    pub libraries: &'a Libraries,
    pub words: Words<'a>,
    pub catalog: &'a Catalog,
}

impl<'a> Context<'a> {
    /// `work` is given the template's position too.
    pub fn with_template<T>(
        self,
        id: &str,
        work: impl FnOnce(usize, &Blueprint) -> Outcome<T>,
    ) -> Outcome<T> {
        let at = self.catalog.position(id)?;
        let pattern = self.catalog.usable(self.store, self.sources, at)?;
        self.with_pattern(&pattern, |blueprint| work(at, blueprint))
    }

    pub fn with_pattern<T>(self, pattern: &Pattern, work: impl FnOnce(&Blueprint) -> T) -> T {
        let (model, classes) = (self.sources.model(), |top: Option<&str>| self.classes(top));
        work(&Blueprint::new(model, self.store, pattern, &classes))
    }

    /// Those under a class, or else those of all libraries.
    pub fn classes(self, top: Option<&str>) -> Vec<Class> {
        let (graph, terms) = (self.store.asserted(), &self.store.terms);
        let mut classes = match top.map(|it| terms.find_iri(it)) {
            Some(top) => top.map_or_else(Vec::new, |it| graph.reaching(it, rdfs::SUB_CLASS_OF)),
            None => self.libraries.library_classes().collect(),
        };
        classes.retain(|it| terms.is_iri(*it));
        classes.sort_unstable_by_key(|it| terms.text(*it));
        let mut libraries = FxHashMap::default();
        let class = |class: TermId| {
            let labels = [rdfs::LABEL, skos::PREF_LABEL].into_iter();
            let labels = labels.flat_map(|it| graph.objects(class, it));
            let library = documents::definer(self.store, class).and_then(|id| {
                *(libraries.entry(id)).or_insert_with(|| documents::ontology_iri(self.store, id))
            });
            Class {
                iri: terms.text(class).to_owned(),
                name: terms.local_name(class).to_owned(),
                labels: labels.map(|it| terms.text(it).trim().to_owned()).collect(),
                library: library.map(str::to_owned),
            }
        };
        classes.into_iter().map(class).collect()
    }

    /// Whether a document is a Part 21 file of this schema, or of one that builds on it.
    fn is_delivery_of(self, id: DocumentId, schema: SchemaId) -> bool {
        let model = self.sources.model();
        let own = self
            .sources
            .delivery(id)
            .and_then(|it| it.population.schema());
        own.is_some_and(|it| Schema::new(model, it).builds_on(&model[schema].name))
    }

    /// The classes of the entities that a schema knows.
    fn entity_classes(self, schema: SchemaId) -> Vec<TermId> {
        let (model, terms) = (self.sources.model(), &self.store.terms);
        let schema = Schema::new(model, schema);
        let entities = schema
            .names()
            .filter(|it| matches!(it.1, Declared::Entity(_)));
        Vec::from_iter(entities.filter_map(|it| terms.find_iri(&declared_iri(model, it.1))))
    }

    fn rdf_data(self) -> impl DoubleEndedIterator<Item = DocumentId> {
        let data = documents::of_user(self.store).filter(|it| it.1.role == Role::Data);
        data.map(|it| it.0)
            .filter(move |id| self.store.source(*id).is_none())
    }

    /// The data that can take a schema's instances: first what has some, and of that the latest.
    pub fn targets(self, schema: SchemaId) -> Vec<DocumentId> {
        let mut files = Vec::from_iter(self.sources.deliveries());
        files.retain(|id| self.is_delivery_of(*id, schema));
        let classes = self.entity_classes(schema);
        let (like, others): (Vec<_>, Vec<_>) = self.rdf_data().partition(|id| {
            let graph = self.store.asserted_in(*id);
            classes
                .iter()
                .any(|it| graph.instances(*it).next().is_some())
        });
        files.extend(like);
        files.sort_unstable();
        others.into_iter().chain(files).rev().collect()
    }

    /// A Part 21 file can refer only to its own instances.
    pub fn scope(self, destination: Option<DocumentId>) -> Scope<'a> {
        let delivery = destination.and_then(|id| self.sources.delivery(id));
        Scope {
            graph: destination.map(|id| match delivery {
                Some(_) => self.store.asserted_in(id),
                None => self.store.asserted(),
            }),
            namespace: delivery.map(|it| it.namespace),
        }
    }

    /// Files of other schemas are restated in the embryo's terms, but hold none of its instances.
    pub fn is_native(self, schema: SchemaId) -> impl Fn(TermId) -> bool {
        let others = (self.sources.deliveries()).filter(|id| !self.is_delivery_of(*id, schema));
        let foreign =
            Vec::from_iter(others.filter_map(|id| Some(self.sources.delivery(id)?.namespace)));
        move |term| {
            !foreign
                .iter()
                .any(|it| self.store.terms.text(term).starts_with(it))
        }
    }

    pub fn recognize(self, blueprint: &Blueprint) -> Recognized {
        blueprint.recognize(&self.is_native(blueprint.schema.id))
    }

    pub fn object(self, template: usize, blueprint: &Blueprint, root: &str) -> Outcome<Object> {
        let root = values::entity(self.store, root)?;
        let found = blueprint
            .object(root)
            .map_err(|_| self.too_hard(template, root))?;
        let found = found.filter(|_| self.is_native(blueprint.schema.id)(root));
        found.ok_or_else(|| {
            let (label, name) = (self.words.label(root), self.name(template));
            refusal(
                format!("{label} does not match the template {name}."),
                "Add what it lacks in Review, or edit its instances there.",
            )
        })
    }

    fn too_hard(self, template: usize, root: TermId) -> Failure {
        let (label, name) = (self.words.label(root), self.name(template));
        refusal(
            format!("There are too many ways in which {label} might match {name} to try them all."),
            "Give the template's instances values that tell them apart.",
        )
    }

    pub fn name(self, template: usize) -> &'a str {
        &self.catalog.templates[template].name
    }

    /// The document that gives an instance its entity.
    pub fn home(self, instance: TermId) -> Option<DocumentId> {
        let types = (self.store.asserted()).matching(Some(instance), Some(rdf::TYPE), None);
        let homes = types.flat_map(|it| self.store.documents_of(it)).copied();
        homes.min_by_key(|id| (self.store.source(*id).is_none(), *id))
    }

    pub fn entity_of(self, instance: TermId) -> String {
        let terms = &self.store.terms;
        let schema = self.home(instance).and_then(|id| self.sources.delivery(id));
        let own = schema.map_or("", |it| it.schema_name);
        let types = self.store.asserted().objects(instance, rdf::TYPE);
        let rank = |it: &TermId| {
            let is_of_schema = ontomill_library::is_schema_term(self.store, *it);
            (
                !terms.text(*it).contains(own),
                !is_of_schema,
                terms.text(*it),
            )
        };
        let class = types.min_by_key(rank);
        class.map_or("", |it| terms.local_name(it)).to_owned()
    }
}
