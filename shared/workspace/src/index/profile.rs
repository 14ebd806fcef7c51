//! What the views need to know of one individual, its name aside.

use ontomill_library::is_schema_term;
use ontomill_owl::{is_class, is_property, is_unsatisfiable};
use ontomill_protocol::Tally;
use ontomill_store::vocab::{embryo, mp, ontomill, owl, rdf, rdfs, spin};
use ontomill_store::{Dictionary, DocumentId, Role, Store, TermId, Triple};
use rustc_hash::FxHashMap;

use crate::artifacts::Cpm;

/// The classes whose instances only carry a classification or a quantity.
const RECORD_CLASSES: [TermId; 7] = [
    embryo::CLASSIFICATION,
    embryo::OWL_CLASS,
    embryo::ONTOLOGY,
    embryo::DYNAMIC_PROPERTY,
    embryo::PROPERTY_VALUE,
    embryo::UNIT,
    mp::USAGE,
];

/// The vocabularies in which rules and shapes are written.
const RULE_NAMESPACES: [&str; 5] = [
    "http://spinrdf.org/",
    "http://www.w3.org/2003/11/swrl",
    "http://www.w3.org/ns/shacl#",
    "http://datashapes.org/dash#",
    ontomill::NAMESPACE,
];

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Individual {
    /// Its named classes.
    pub types: Vec<Type>,
    /// The documents that give it a type, sorted.
    pub homes: Vec<DocumentId>,
    pub problems: Tally,
    /// Whether it has a class that is no entity of a product model.
    pub has_own_class: bool,
    is_record: bool,
    /// Otherwise it is here only as the focus of a finding.
    pub(super) is_typed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    pub class: TermId,
    pub asserted: bool,
}

impl Individual {
    pub fn is_listed(&self) -> bool {
        !self.is_record || self.problems != Tally::default()
    }

    pub fn has(&self, class: TermId) -> bool {
        self.types.iter().any(|t| t.class == class)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TypeKind {
    /// Says nothing about being an individual.
    Machinery,
    /// Marks an individual without naming a class.
    Unnamed,
    Record,
    Ordinary,
}

/// The kind of each class that some individual had.
#[derive(Default)]
pub(super) struct Kinds(FxHashMap<TermId, TypeKind>);

impl Kinds {
    /// Returns the classes that the schema now makes another kind.
    pub fn revise(&mut self, store: &Store) -> Vec<TermId> {
        let revise = |(class, kind): (&TermId, &mut TypeKind)| {
            let now = type_kind(store, *class);
            (std::mem::replace(kind, now) != now).then_some(*class)
        };
        self.0.iter_mut().filter_map(revise).collect()
    }
}

pub(super) struct Reader<'a> {
    store: &'a Store,
    kinds: &'a mut Kinds,
    hides_instances: FxHashMap<DocumentId, bool>,
    /// The last one that was read. Its lists are used again for the next.
    last: Individual,
    stated: Vec<TermId>,
}

impl<'a> Reader<'a> {
    pub fn new(store: &'a Store, kinds: &'a mut Kinds) -> Self {
        Self {
            store,
            kinds,
            hides_instances: FxHashMap::default(),
            last: Individual::default(),
            stated: Vec::new(),
        }
    }

    pub fn read(&mut self, term: TermId, problems: Tally) -> Option<&Individual> {
        let (store, graph) = (self.store, self.store.entailed());
        let Individual {
            mut types,
            mut homes,
            ..
        } = std::mem::take(&mut self.last);
        types.clear();
        homes.clear();
        self.stated.clear();
        for (class, documents) in store.stated_types(term) {
            self.stated.push(class);
            homes.extend(documents);
        }
        homes.sort_unstable();
        homes.dedup();
        let (mut is_typed, mut has_record_class, mut is_more) = (false, false, false);
        for class in graph.objects(term, rdf::TYPE) {
            let kind = *(self.kinds.0.entry(class)).or_insert_with(|| type_kind(store, class));
            let asserted = self.stated.binary_search(&class).is_ok();
            if matches!(kind, TypeKind::Record | TypeKind::Ordinary) {
                types.push(Type { class, asserted });
            }
            is_typed |= asserted && kind == TypeKind::Unnamed;
            has_record_class |=
                RECORD_CLASSES.contains(&class) || asserted && kind == TypeKind::Record;
            // A part that is cited where a record belongs is still a part.
            is_more |= asserted && kind == TypeKind::Ordinary;
        }
        if ontomill_sparql::is_spin_syntax(store, term) {
            (types, is_typed) = (Vec::new(), false);
        }
        is_typed |= !types.is_empty();
        let is_focus =
            || problems != Tally::default() && !is_class(graph, term) && !is_property(graph, term);
        if store.terms.is_literal(term) || !(is_typed || is_focus()) {
            return None;
        }
        let has_own_class = types.iter().any(|t| !is_schema_term(store, t.class));
        let is_notable = has_own_class || types.iter().any(|t| t.class == mp::PART);
        let is_record = has_record_class && !is_more
            || !is_notable && self.is_step_record(term, &types)
            || is_joined_artifact(store, term);
        self.last = Individual {
            types,
            homes,
            problems,
            has_own_class,
            is_record,
            is_typed,
        };
        Some(&self.last)
    }

    /// In a STEP file that has parts, all else only describes those.
    fn is_step_record(&mut self, term: TermId, types: &[Type]) -> bool {
        let store = self.store;
        let stated = types.iter().filter(|t| t.asserted);
        let documents =
            stated.flat_map(|t| store.documents_of(Triple::new(term, rdf::TYPE, t.class)));
        let Some(&file) = documents.filter(|id| store.source(**id).is_some()).min() else {
            return false;
        };
        let hides_instances = *self.hides_instances.entry(file).or_insert_with(|| {
            let graph = store.asserted_in(file);
            store
                .document(file)
                .is_some_and(|it| it.role == Role::Schema)
                || graph.instances(mp::PART).next().is_some()
        });
        let is_value = || store.asserted().objects(term, rdf::VALUE).next().is_some();
        hides_instances || is_value()
    }
}

/// It is listed and counted as its product.
fn is_joined_artifact(store: &Store, term: TermId) -> bool {
    !store.aliases.group(term).is_empty()
        && Cpm(store).artifact_of(term) == Some(term)
        && Cpm(store).product_of(term).is_some_and(|it| it != term)
}

fn type_kind(store: &Store, class: TermId) -> TypeKind {
    let terms = &store.terms;
    let mut declarations = store
        .asserted()
        .matching(Some(class), Some(rdf::TYPE), None);
    let is_template = declarations.any(|triple| declares_template(terms, triple));
    if matches!(class, owl::THING | owl::NAMED_INDIVIDUAL) || terms.is_blank(class) {
        TypeKind::Unnamed
    } else if terms.is_literal(class) || is_machinery(terms, class) || is_template {
        TypeKind::Machinery
    } else if is_record_class(store, class) {
        TypeKind::Record
    } else {
        TypeKind::Ordinary
    }
}

/// The instances of a SPIN template or function, or of a SHACL target type, are calls, not
/// individuals.
pub(super) fn declares_template(terms: &Dictionary, triple: Triple) -> bool {
    let class = terms.text(triple.object);
    let shacl = class.strip_prefix(ontomill_shacl::NAMESPACE);
    triple.predicate == rdf::TYPE
        && (class.starts_with(spin::NAMESPACE)
            || shacl.is_some_and(|it| it.ends_with("TargetType")))
}

/// Whether a term belongs to the languages that ontologies and rules are written in.
pub(crate) fn is_machinery(terms: &Dictionary, term: TermId) -> bool {
    terms.is_reserved(term)
        || RULE_NAMESPACES
            .iter()
            .any(|namespace| terms.text(term).starts_with(namespace))
}

pub(crate) fn is_record_class(store: &Store, class: TermId) -> bool {
    let graph = store.entailed();
    let is_under = |record: &TermId| graph.contains(class, rdfs::SUB_CLASS_OF, *record);
    RECORD_CLASSES.contains(&class)
        || RECORD_CLASSES.iter().any(is_under) && !is_unsatisfiable(graph, class)
}
