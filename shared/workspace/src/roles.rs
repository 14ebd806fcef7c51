//! Guesses the role of each document whose role the user has not chosen.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::{classifiable_classes, declared_classes, is_schema_term, ontology_of};
use ontomill_store::vocab::{embryo, ontomill, owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, Store, TermId, Triple};
use ontomill_templates::stored::{self, Field};
use rustc_hash::FxHashSet;

use crate::built_in::is_built_in;
use crate::imports::{Imports, is_own_header};
use crate::index::is_machinery;
use crate::{documents, settings};

type Classes = FxHashSet<TermId>;

/// The roles that should change. New documents must have entered as schemas, so that their
/// classifiable classes count. What was once guessed a proxy or library stays one of the two.
pub(crate) fn guess(store: &Store, imports: &Imports) -> Vec<(DocumentId, Role)> {
    let survey = Survey::new(store, imports);
    let is_open = |id: &DocumentId| {
        !is_built_in(*id) && !store.settings().contains_key(&settings::chosen_role(*id))
    };
    let mut roles: BTreeMap<_, _> = store
        .documents()
        .map(|(id, document)| (id, document.role))
        .collect();
    let open: Vec<_> = roles.keys().copied().filter(is_open).collect();
    let is_promoted = |role| matches!(role, Role::Proxy | Role::Library);
    for id in &open {
        let role = survey.role_by_content(*id);
        if is_promoted(role) || !is_promoted(roles[id]) {
            roles.insert(*id, role);
        }
    }
    let builds_on_another = |id: &&DocumentId| {
        let mut imported = survey.imported[*id]
            .iter()
            .filter_map(|other| roles.get(other));
        imported.any(|role| is_promoted(*role))
    };
    let candidates = open.iter().filter(|id| survey.may_be_library(**id));
    let libraries: Vec<_> = candidates.filter(builds_on_another).collect();
    roles.extend(libraries.into_iter().map(|id| (*id, Role::Library)));
    let changed = roles
        .into_iter()
        .filter(|(id, role)| documents::role(store, *id) != Some(*role));
    changed.collect()
}

struct Survey<'a> {
    store: &'a Store,
    /// What each document imports, directly or not.
    imported: BTreeMap<DocumentId, BTreeSet<DocumentId>>,
    /// Each document's classes, without those that it only declares again, as OWL editors do.
    own: BTreeMap<DocumentId, Classes>,
    classifiable: Classes,
    shapes: Vec<TermId>,
}

impl<'a> Survey<'a> {
    fn new(store: &'a Store, imports: &Imports) -> Self {
        let ids = || store.documents().map(|(id, _)| id);
        let declared: BTreeMap<_, _> = ids()
            .map(|id| (id, Classes::from_iter(declared_classes(store, id))))
            .collect();
        let imported: BTreeMap<_, _> = ids()
            .map(|id| (id, &imports.closure([id]) - &BTreeSet::from([id])))
            .collect();
        let own = ids().map(|id| {
            let comes_first = |other: DocumentId| {
                is_built_in(other)
                    || imported[&id].contains(&other) && !imported[&other].contains(&id)
            };
            let earlier: Vec<_> = ids()
                .filter(|other| comes_first(*other))
                .map(|other| &declared[&other])
                .collect();
            let is_new = |class: &TermId| !earlier.iter().any(|classes| classes.contains(class));
            (id, declared[&id].iter().copied().filter(is_new).collect())
        });
        Self {
            store,
            own: own.collect(),
            imported,
            classifiable: classifiable_classes(store).into_iter().collect(),
            shapes: ontomill_shacl::declared_shapes(store),
        }
    }

    fn role_by_content(&self, id: DocumentId) -> Role {
        if self.is_marked_proxy(id) {
            Role::Proxy
        } else if self.specializes_a_schema(id) || self.has_templates(id) {
            Role::Library
        } else if self.serves_as_proxy(id) {
            Role::Proxy
        } else if !self.own[&id].is_empty()
            || self.has_own_properties(id)
            || self.has_only_shapes(id)
        {
            Role::Schema
        } else {
            Role::Data
        }
    }

    fn has_templates(&self, id: DocumentId) -> bool {
        !stored::nodes(self.store.asserted_in(id), Field::TemplateVersion).is_empty()
    }

    /// A new library is only a header.
    fn may_be_library(&self, id: DocumentId) -> bool {
        let is_bare = || {
            let header = ontology_of(self.store, id);
            self.store
                .triples_of(id)
                .all(|triple| Some(triple.subject) == header)
        };
        !self.is_marked_proxy(id) && (!self.own[&id].is_empty() || is_bare())
    }

    /// A file that merges a proxy with other ontologies is not itself a proxy.
    fn is_marked_proxy(&self, id: DocumentId) -> bool {
        let graph = self.store.asserted_in(id);
        let mut headers = graph
            .instances(owl::ONTOLOGY)
            .filter(|header| is_own_header(self.store, id, *header));
        graph.instances(ontomill::PROXY_ONTOLOGY).next().is_some()
            && headers.all(|header| graph.has_type(header, ontomill::PROXY_ONTOLOGY))
    }

    /// A document with a class right under the embryo's root is a schema, whatever else it holds.
    fn specializes_a_schema(&self, id: DocumentId) -> bool {
        let (graph, mut own) = (self.store.asserted_in(id), self.own[&id].clone());
        own.retain(|class| !is_schema_term(self.store, *class));
        let parents = own
            .iter()
            .flat_map(|class| graph.objects(*class, rdfs::SUB_CLASS_OF));
        let foreign: Classes = parents.filter(|parent| !own.contains(parent)).collect();
        let is_classifiable = |parent: &TermId| {
            let ancestors = self.store.asserted().reachable(*parent, rdfs::SUB_CLASS_OF);
            ancestors
                .iter()
                .any(|class| self.classifiable.contains(class))
        };
        !foreign.contains(&embryo::CLASSIFIABLE_CONCEPT) && foreign.iter().any(is_classifiable)
    }

    /// Whether it holds classes only, and all the classes of some importer descend from them.
    fn serves_as_proxy(&self, id: DocumentId) -> bool {
        let has_individuals = self
            .store
            .asserted_in(id)
            .instances(owl::NAMED_INDIVIDUAL)
            .next()
            .is_some();
        let mut importers = self
            .own
            .iter()
            .filter(|(other, classes)| {
                !classes.is_empty()
                    && self.imported[*other].contains(&id)
                    && !self.imported[&id].contains(*other)
            })
            .peekable();
        if importers.peek().is_none() || has_individuals || self.properties(id).next().is_some() {
            return false;
        }
        let mut descendants = self.own[&id].clone();
        let mut waiting: Vec<_> = descendants.iter().copied().collect();
        while let Some(class) = waiting.pop() {
            let children = self.store.asserted().subjects(rdfs::SUB_CLASS_OF, class);
            waiting.extend(children.filter(|child| descendants.insert(*child)));
        }
        importers.any(|(_, classes)| classes.is_subset(&descendants))
    }

    /// Shapes that come with their data are part of a delivery.
    fn has_only_shapes(&self, id: DocumentId) -> bool {
        let (graph, terms) = (self.store.asserted_in(id), &self.store.terms);
        let is_described =
            |shape: &TermId| graph.matching(Some(*shape), None, None).next().is_some();
        let is_datum = |it: Triple| terms.is_iri(it.subject) && !is_machinery(terms, it.object);
        self.shapes.iter().any(is_described) && !graph.with_predicate(rdf::TYPE).any(is_datum)
    }

    fn has_own_properties(&self, id: DocumentId) -> bool {
        self.properties(id).any(|(property, kind)| {
            let declares =
                |other: &DocumentId| self.store.asserted_in(*other).has_type(property, kind);
            !self.imported[&id].iter().any(declares)
        })
    }

    fn properties(&self, id: DocumentId) -> impl Iterator<Item = (TermId, TermId)> {
        let graph = self.store.asserted_in(id);
        let kinds = [owl::OBJECT_PROPERTY, owl::DATATYPE_PROPERTY, rdf::PROPERTY];
        kinds
            .into_iter()
            .flat_map(move |kind| graph.instances(kind).map(move |property| (property, kind)))
    }
}
