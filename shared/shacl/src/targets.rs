//! Which nodes are shapes, and which nodes each applies to.

use std::cell::RefCell;

use ontomill_incremental::{Anchor, Fuel, Read, Reading};
use ontomill_sparql::Scope;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Store, TermId, Triple};
use rustc_hash::FxHashSet;

use crate::footprint::type_reads;
use crate::{sparql, vocab};

const TARGET_PROPERTIES: [&str; 5] = [
    "targetClass",
    "targetNode",
    "targetSubjectsOf",
    "targetObjectsOf",
    "target",
];

/// A target outside SHACL Core.
pub(crate) trait CustomTarget {
    /// Their routes do not matter: any such triple has the nodes found again.
    fn reads(&self) -> Vec<Read>;

    fn nodes(&self, store: &Store, fuel: &Fuel) -> Result<Vec<TermId>, String>;
}

#[derive(Default)]
pub(crate) struct Targets {
    /// The documents whose statements make no node a target.
    pub spared: Option<fn(DocumentId) -> bool>,
    classes: Vec<TermId>,
    nodes: FxHashSet<TermId>,
    subjects_of: Vec<TermId>,
    objects_of: Vec<TermId>,
    /// Each with the node that describes it.
    custom: Vec<(TermId, Box<dyn CustomTarget>)>,
    /// What those gave at the last call of [`Targets::foci`].
    found: RefCell<FxHashSet<TermId>>,
    failure: RefCell<Option<String>>,
}

/// The nodes that have a target or a property shape, or are declared to be node shapes.
pub fn declared_shapes(store: &Store) -> Vec<TermId> {
    let properties = TARGET_PROPERTIES.into_iter().chain(["property"]);
    let triples = properties.flat_map(|name| vocab::triples(store, name));
    let mut shapes: Vec<TermId> = triples.map(|triple| triple.subject).collect();
    shapes.extend(vocab::instances(store, "NodeShape"));
    let property_shapes = vocab::instances(store, "PropertyShape").into_iter();
    shapes.extend(property_shapes.filter(|it| is_implicit_class(store, *it)));
    vocab::by_spelling(&store.terms, shapes)
}

/// A quick test: whether any document has used a term that declares a shape.
pub(crate) fn may_have_shapes(store: &Store) -> bool {
    let mut names = ["NodeShape", "PropertyShape", "property"]
        .into_iter()
        .chain(TARGET_PROPERTIES);
    names.any(|name| vocab::find(&store.terms, name).is_some())
}

/// The values of `sh:targetClass`, and the shape itself if it is also a class.
pub(crate) fn target_classes(store: &Store, shape: TermId) -> Vec<TermId> {
    let mut classes = vocab::values(store, shape, "targetClass");
    if is_implicit_class(store, shape) && !classes.contains(&shape) {
        classes.push(shape);
    }
    classes
}

/// Whether the shape has a target that is no class.
pub(crate) fn has_other_targets(store: &Store, shape: TermId) -> bool {
    let mut others = TARGET_PROPERTIES[1..].iter();
    others.any(|name| !vocab::values(store, shape, name).is_empty())
}

fn is_implicit_class(store: &Store, shape: TermId) -> bool {
    let (graph, terms) = (store.asserted(), &store.terms);
    let types = graph.objects(shape, rdf::TYPE);
    let types = types.flat_map(|it| graph.reachable(it, rdfs::SUB_CLASS_OF));
    let (mut is_class, mut is_shape) = (false, false);
    for class in types {
        let is_both = terms.local_name(class) == "ShapeClass";
        is_class |= is_both || matches!(class, rdfs::CLASS | owl::CLASS);
        is_shape |= is_both
            || matches!(
                vocab::name(terms, class),
                Some("NodeShape" | "PropertyShape")
            );
    }
    is_class && is_shape
}

impl Targets {
    /// All the targets of a shape.
    pub fn of(store: &mut Store, shape: TermId) -> Result<Self, String> {
        let mut targets = Self::default();
        for class in target_classes(store, shape) {
            targets.add_class(store, class)?;
        }
        targets.add_others(store, shape)?;
        Ok(targets)
    }

    pub fn add_class(&mut self, store: &Store, class: TermId) -> Result<(), String> {
        if store.terms.is_literal(class) {
            let found = vocab::mention(&store.terms, class);
            return Err(format!(
                "sh:targetClass has {found}. Give it the IRI of a class."
            ));
        }
        self.classes.push(class);
        Ok(())
    }

    /// Adds those of a shape's targets that are no classes.
    pub fn add_others(&mut self, store: &mut Store, shape: TermId) -> Result<(), String> {
        self.nodes.extend(vocab::values(store, shape, "targetNode"));
        for (name, properties) in [
            ("targetSubjectsOf", &mut self.subjects_of),
            ("targetObjectsOf", &mut self.objects_of),
        ] {
            for value in vocab::values(store, shape, name) {
                if !store.terms.is_iri(value) {
                    let found = vocab::mention(&store.terms, value);
                    return Err(format!(
                        "sh:{name} has {found}. Give it the IRI of a property."
                    ));
                }
                properties.push(value);
            }
        }
        for node in vocab::values(store, shape, "target") {
            self.custom.push((node, sparql::target(store, node)?));
        }
        Ok(())
    }

    /// A custom target that fails gives its own node, so that a task gets to report the failure.
    pub fn foci(&self, store: &Store) -> Vec<TermId> {
        let (graph, mut found) = (store.entailed(), FxHashSet::default());
        self.failure.take();
        for (node, target) in &self.custom {
            let nodes = target.nodes(store, &Fuel::for_query(store));
            found.extend(nodes.unwrap_or_else(|reason| {
                self.failure.replace(Some(reason));
                vec![*node]
            }));
        }
        let mut foci: Vec<TermId> = self.nodes.iter().chain(&found).copied().collect();
        self.found.replace(found);
        for class in &self.classes {
            let instances = Scope::Instances(*class).foci(store).into_iter();
            foci.extend(instances.filter(|it| !self.is_spared(store, *it)));
        }
        let links = |property: &TermId| {
            let links = graph.with_predicate(*property);
            links.filter(|it| self.counts(store, *it))
        };
        foci.extend(self.subjects_of.iter().flat_map(links).map(|it| it.subject));
        foci.extend(self.objects_of.iter().flat_map(links).map(|it| it.object));
        foci.sort_unstable();
        foci.dedup();
        foci
    }

    pub fn holds(&self, store: &Store, node: TermId) -> bool {
        let is_linked = |subject, property: &TermId, object| {
            let mut links = store.entailed().matching(subject, Some(*property), object);
            links.any(|it| self.counts(store, it))
        };
        let is_subject = |property| is_linked(Some(node), property, None);
        let is_object = |property| is_linked(None, property, Some(node));
        let is_instance = |class: &TermId| Scope::Instances(*class).holds(store, node);
        self.classes.iter().any(is_instance) && !self.is_spared(store, node)
            || self.nodes.contains(&node)
            || self.subjects_of.iter().any(is_subject)
            || self.objects_of.iter().any(is_object)
            || self.found.borrow().contains(&node)
    }

    fn counts(&self, store: &Store, triple: Triple) -> bool {
        let documents = store.documents_of(triple);
        let is_spared = |test: fn(DocumentId) -> bool| documents.iter().all(|it| test(*it));
        documents.is_empty() || !self.spared.is_some_and(is_spared)
    }

    /// Whether only the spared documents give the node a type.
    fn is_spared(&self, store: &Store, node: TermId) -> bool {
        let mut documents = store.stated_types(node).flat_map(|it| it.1).peekable();
        documents.peek().is_some()
            && self
                .spared
                .is_some_and(|test| documents.all(|it| test(*it)))
    }

    /// Why the last [`Targets::foci`] are not all of them.
    pub fn failure(&self) -> Option<String> {
        self.failure.borrow().clone()
    }

    pub fn reads(&self) -> Vec<Read> {
        let classes = self.classes.iter();
        let classes = classes.flat_map(|class| type_reads(&[], *class, Reading::Positive));
        let end = |property: &TermId, at_object| Read {
            anchor: Some(Anchor {
                route: Vec::new(),
                at_object,
            }),
            ..Read::anywhere(*property)
        };
        let subjects = self.subjects_of.iter().map(|it| end(it, false));
        let objects = self.objects_of.iter().map(|it| end(it, true));
        let custom = self.custom.iter().flat_map(|it| it.1.reads());
        let custom = custom.map(|read| Read {
            anchor: None,
            ..read
        });
        let reads = classes.chain(subjects).chain(objects).chain(custom);
        reads.collect()
    }
}
