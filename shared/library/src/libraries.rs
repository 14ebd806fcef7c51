use std::cell::RefCell;

use ontomill_rules::Gap;
use ontomill_store::vocab::{ontomill, owl, rdf, rdfs};
use ontomill_store::{DocumentId, Finding, Graph, Role, Store, TermId, Triple, closure, message};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declarations::offered_beside;
use crate::deprecation::{is_about_deprecation, successors};
use crate::names::{LABELS, Names};
use crate::{declared_classes, is_schema_term, normalize_ontology_iri, ontology_of};

/// The annotations of templates, which answer for their classes as a proxy does for those below it.
const TEMPLATE_VERSION: &str = "urn:ontomill:vocabulary#templateVersion";
const YIELDS_CLASS: &str = "urn:ontomill:vocabulary#yieldsClass";

/// The proxy and library classes of a workspace, by the roles of its documents.
///
/// Only asserted triples count here: inference would make any class fit the proxy.
#[derive(Default)]
pub struct Libraries {
    pub(crate) proxy_classes: FxHashSet<TermId>,
    /// The classes of schemas and proxies.
    pub(crate) schema_classes: FxHashSet<TermId>,
    pub(crate) library_classes: FxHashMap<TermId, DocumentId>,
    /// The proxy classes that each top class from elsewhere is declared to apply to.
    pub(crate) applications: FxHashMap<TermId, Vec<TermId>>,
    /// Those top classes and all below them. They are library classes, whatever their document.
    pub(crate) adopted: FxHashSet<TermId>,
    /// The classes, named or not, that each class is stated to be a kind of.
    pub(crate) parents: FxHashMap<TermId, Vec<TermId>>,
    has_libraries: bool,
    /// Each deprecated entity, with those to use instead.
    pub(crate) deprecated: FxHashMap<TermId, Vec<TermId>>,
    pub(crate) names: Names,
    /// A delivery repeats few citations and kinds, so what was found of them is kept: the classes
    /// for a library's IRI and a name, and the pairs of a kind and a class that suits it.
    pub(crate) cited: RefCell<FxHashMap<[TermId; 2], Option<Vec<TermId>>>>,
    pub(crate) suiting: RefCell<FxHashSet<[TermId; 2]>>,
}

impl Libraries {
    pub fn read(store: &Store) -> Self {
        Self {
            names: Names::read(store),
            deprecated: successors(store.asserted()),
            ..Self::read_without_names(store)
        }
    }

    /// Quicker, for a reader who resolves no citation.
    pub fn read_without_names(store: &Store) -> Self {
        let mut libraries = Self {
            parents: stated_parents(store.asserted()),
            ..Self::default()
        };
        for (id, document) in store.documents() {
            let classes = declared_classes(store, id);
            match document.role {
                Role::Proxy => libraries.proxy_classes.extend(classes),
                Role::Schema => libraries.schema_classes.extend(classes),
                Role::Library => {
                    libraries.has_libraries = true;
                    // `convert` can merge a schema and its library into one file.
                    let (mapped, own): (Vec<_>, Vec<_>) = classes
                        .into_iter()
                        .partition(|it| is_schema_term(store, *it));
                    libraries.schema_classes.extend(mapped);
                    let own = own.into_iter().map(|class| (class, id));
                    libraries.library_classes.extend(own);
                }
                Role::Data => {}
            }
        }
        let offered = offered_beside(store, &libraries.proxy_classes);
        libraries.proxy_classes.extend(offered);
        libraries.schema_classes.extend(&libraries.proxy_classes);
        libraries.adopt(store);

        // Editors declare again the classes that they import, and SPIN's templates are classes too.
        let is_spin = |class: &TermId| store.terms.text(*class).starts_with("http://spinrdf.org/");
        let mut own = std::mem::take(&mut libraries.library_classes);
        own.retain(|class, _| {
            !libraries.schema_classes.contains(class)
                && !libraries.ancestors(*class).iter().any(is_spin)
        });
        Self {
            library_classes: own,
            ..libraries
        }
    }

    /// Whether adding or removing the triple can alter what [`Libraries::read`] gives.
    pub fn depend_on(store: &Store, triple: Triple) -> bool {
        let graph = store.asserted();
        match triple.predicate {
            _ if is_about_deprecation(store, triple) => true,
            rdf::TYPE => [owl::CLASS, rdfs::CLASS, owl::ONTOLOGY].contains(&triple.object),
            ontomill::APPLIES_TO | ontomill::CITED_AS | ontomill::CLASSIFIABLE => true,
            label if LABELS.contains(&label) => {
                [owl::CLASS, rdfs::CLASS]
                    .iter()
                    .any(|kind| graph.has_type(triple.subject, *kind))
                    || graph
                        .objects(triple.subject, rdfs::SUB_CLASS_OF)
                        .next()
                        .is_some()
            }
            owl::SAME_AS | rdfs::COMMENT => false,
            other if [TEMPLATE_VERSION, YIELDS_CLASS].contains(&store.terms.text(other)) => true,
            predicate => store.terms.is_axiom_property(predicate),
        }
    }

    pub fn is_library_class(&self, class: TermId) -> bool {
        self.library_classes.contains_key(&class) || self.is_adopted(class)
    }

    /// Whether the class, or one above it, is declared to apply to a proxy class.
    pub fn is_adopted(&self, class: TermId) -> bool {
        self.adopted.contains(&class)
    }

    /// Whether the class says what a thing is in its product model, rather than in a library.
    pub fn is_kind(&self, class: TermId) -> bool {
        self.is_schema_class(class) && !self.is_adopted(class)
    }

    /// In no meaningful order.
    pub fn proxy_classes(&self) -> impl Iterator<Item = TermId> {
        self.proxy_classes.iter().copied()
    }

    pub fn is_proxy_class(&self, class: TermId) -> bool {
        self.proxy_classes.contains(&class)
    }

    pub fn has_libraries(&self) -> bool {
        self.has_libraries || !self.adopted.is_empty()
    }

    fn is_schema_class(&self, class: TermId) -> bool {
        self.schema_classes.contains(&class)
    }

    /// In no meaningful order.
    pub fn library_classes(&self) -> impl Iterator<Item = TermId> {
        let own = self.library_classes.keys();
        own.filter(|class| !self.is_adopted(**class))
            .chain(&self.adopted)
            .copied()
    }

    fn parents(&self, class: TermId) -> impl Iterator<Item = TermId> {
        self.parents.get(&class).into_iter().flatten().copied()
    }

    /// Whether a class is the other one, or is stated to be a kind of it.
    pub fn descends(&self, class: TermId, ancestor: TermId) -> bool {
        self.ancestors(class).contains(&ancestor)
    }

    /// Starts with the class itself.
    pub(crate) fn ancestors(&self, class: TermId) -> Vec<TermId> {
        closure(class, |it| self.parents(it))
    }

    /// The nearest proxy classes above a class, and those that it applies to, sorted by IRI.
    pub fn proxy_classes_of(&self, store: &Store, class: TermId) -> Vec<TermId> {
        let below_proxy = |it| {
            self.parents(it)
                .take_while(move |_| !self.is_proxy_class(it))
        };
        let mut nearest = closure(class, below_proxy);
        if self.is_adopted(class) {
            let above = self.ancestors(class);
            let declared = above.iter().filter_map(|it| self.applications.get(it));
            nearest.extend(declared.flatten().flat_map(|it| closure(*it, below_proxy)));
        }
        nearest.retain(|it| self.is_proxy_class(*it));
        nearest.sort_unstable_by_key(|it| store.terms.text(*it));
        nearest.dedup();
        nearest
    }

    /// The library classes that do not descend from a proxy, and what prevented telling.
    pub fn check(&self, store: &Store) -> (Vec<Finding>, Vec<Gap>) {
        let gap = |code, message| Gap {
            code,
            message,
            source: None,
            failed: false,
        };
        let inside = self.inside_proxy(store.asserted());
        let templates_suffice = stated(store.asserted(), TEMPLATE_VERSION).next().is_some()
            && self.library_classes().all(|it| inside.contains(&it));
        if self.proxy_classes.is_empty() && !templates_suffice {
            let message = message![
                "No proxy is open, so the library's classes were not checked against one. Open it, and give it the role Proxy."
            ];
            return (
                Vec::new(),
                Vec::from_iter(self.has_libraries.then(|| gap("no-proxy", message))),
            );
        }
        let is_undeclared = |class: &TermId| {
            let is_own = store.terms.is_iri(*class) && !store.terms.is_reserved(*class);
            is_own && !self.is_schema_class(*class) && self.parents(*class).next().is_none()
        };
        let foreign = self.libraries_from_elsewhere(store);
        let outside = self
            .library_classes
            .iter()
            .filter(|(class, document)| !inside.contains(class) && !foreign.contains(document));
        let (unknown, outside): (Vec<_>, Vec<_>) = outside.partition(|(class, document)| {
            let is_foreign = |it: &TermId| is_undeclared(it) && !self.is_library_class(*it);
            self.ancestors(**class).iter().any(is_foreign) && lacks_import(store, **document)
        });
        let message = || {
            message![
                "This class does not descend from a proxy class. Move it under one or, if its library was made elsewhere, use “Applies to…” on the top class that you need."
            ]
        };
        let findings = outside
            .into_iter()
            .map(|(class, _)| Finding::error("outside-proxy", *class, message()));
        let unchecked = format!(
            "{} of the library's classes were not checked against the proxy: their parents are in an import that is not open.",
            unknown.len()
        );
        (
            findings.collect(),
            Vec::from_iter(
                (!unknown.is_empty()).then(|| gap("unknown-parent", message![unchecked])),
            ),
        )
    }

    /// The libraries that are tied to the proxy only from outside. They were not written for it, so
    /// their other classes are no fault.
    fn libraries_from_elsewhere(&self, store: &Store) -> FxHashSet<DocumentId> {
        let holders = self
            .adopted
            .iter()
            .filter_map(|it| self.library_classes.get(it));
        let mut libraries: FxHashSet<DocumentId> = holders.copied().collect();
        let targets: FxHashSet<_> = self.applications.values().flatten().collect();
        for target in targets {
            for predicate in [rdfs::SUB_CLASS_OF, ontomill::APPLIES_TO] {
                let ties = store
                    .asserted()
                    .matching(None, Some(predicate), Some(*target));
                for document in ties.flat_map(|tie| store.documents_of(tie)) {
                    libraries.remove(document);
                }
            }
        }
        libraries
    }

    fn adopt(&mut self, store: &Store) {
        for declaration in store.asserted().with_predicate(ontomill::APPLIES_TO) {
            let targets = self.applications.entry(declaration.subject).or_default();
            targets.push(declaration.object);
        }
        if self.applications.is_empty() {
            return;
        }
        let children = self.children();
        let mut waiting: Vec<TermId> = self.applications.keys().copied().collect();
        // A proxy class that is under a class that applies to it stays what it is.
        let targets = self.applications.values().flatten().copied();
        let mut seen: FxHashSet<TermId> = targets.filter(|it| self.is_proxy_class(*it)).collect();
        seen.retain(|target| {
            let mut above = self.parents(*target).flat_map(|it| self.ancestors(it));
            above.any(|it| it == *target)
        });
        while let Some(class) = waiting.pop() {
            if !store.terms.is_reserved(class) && seen.insert(class) {
                self.adopted
                    .extend(store.terms.is_iri(class).then_some(class));
                waiting.extend(children.get(&class).into_iter().flatten());
            }
        }
    }

    pub(crate) fn children(&self) -> FxHashMap<TermId, Vec<TermId>> {
        let mut children = FxHashMap::<TermId, Vec<TermId>>::default();
        for (child, parents) in &self.parents {
            parents
                .iter()
                .for_each(|parent| children.entry(*parent).or_default().push(*child));
        }
        children
    }

    fn inside_proxy(&self, graph: Graph<'_>) -> FxHashSet<TermId> {
        let children = self.children();
        let unions = operands(graph, owl::UNION_OF);
        let (mut inside, mut waiting) = (
            FxHashSet::default(),
            Vec::from_iter(self.proxy_classes.iter().copied()),
        );
        waiting.extend(stated(graph, YIELDS_CLASS).map(|it| it.object));
        while !waiting.is_empty() {
            while let Some(class) = waiting.pop() {
                if inside.insert(class) {
                    waiting.extend(children.get(&class).into_iter().flatten());
                }
            }
            let covered = unions
                .iter()
                .filter(|(_, members)| members.iter().all(|it| inside.contains(it)));
            waiting.extend(
                covered
                    .map(|union| union.0)
                    .filter(|union| !inside.contains(union)),
            );
        }
        inside
    }
}

fn stated<'a>(graph: Graph<'a>, property: &str) -> impl Iterator<Item = Triple> + use<'a> {
    let known = graph.terms().find_iri(property).into_iter();
    known.flat_map(move |it| graph.with_predicate(it))
}

fn stated_parents(graph: Graph<'_>) -> FxHashMap<TermId, Vec<TermId>> {
    let mut parents = FxHashMap::<TermId, Vec<TermId>>::default();
    for predicate in [
        rdfs::SUB_CLASS_OF,
        ontomill::APPLIES_TO,
        owl::EQUIVALENT_CLASS,
    ] {
        for Triple {
            subject, object, ..
        } in graph.with_predicate(predicate)
        {
            parents.entry(subject).or_default().push(object);
            if predicate == owl::EQUIVALENT_CLASS {
                parents.entry(object).or_default().push(subject);
            }
        }
    }
    for (class, members) in operands(graph, owl::INTERSECTION_OF) {
        parents.entry(class).or_default().extend(members);
    }
    parents
}

fn operands(graph: Graph<'_>, operator: TermId) -> Vec<(TermId, Vec<TermId>)> {
    graph
        .with_predicate(operator)
        .filter_map(|it| Some((it.subject, graph.list(it.object)?)))
        .collect()
}

fn lacks_import(store: &Store, document: DocumentId) -> bool {
    let (graph, iri) = (store.asserted(), |term| {
        normalize_ontology_iri(store.terms.text(term))
    });
    let headers = store
        .documents()
        .filter_map(|(id, _)| ontology_of(store, id));
    let open: Vec<&str> = headers
        .flat_map(|it| graph.objects(it, owl::VERSION_IRI).chain([it]))
        .map(iri)
        .collect();
    store
        .asserted_in(document)
        .with_predicate(owl::IMPORTS)
        .any(|import| !open.contains(&iri(import.object)))
}
