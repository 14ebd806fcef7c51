use ontomill_library::is_schema_term;
use ontomill_owl::{is_class, is_property, is_unsatisfiable};
use ontomill_protocol::Tally;
use ontomill_store::vocab::{embryo, mp, ontomill, owl, rdf, rdfs, spin};
use ontomill_store::{Dictionary, DocumentId, Role, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::artifacts::Cpm;
use crate::values::{Words, sort_key};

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

/// Beyond this many new labels, sorting the list is quicker than inserting them one by one.
const MAX_INSERTIONS: usize = 256;

#[derive(Default)]
pub(crate) struct Individuals {
    entries: FxHashMap<TermId, Individual>,
    order: Vec<TermId>,
    counts: FxHashMap<TermId, ClassCount>,
}

pub(crate) struct Individual {
    pub lowercase_label: String,
    pub sort_key: String,
    /// Its named classes.
    pub types: Vec<Type>,
    pub problems: Tally,
    /// Whether it has a class that is no entity of a product model.
    pub has_own_class: bool,
    is_record: bool,
    /// Otherwise it is here only as the focus of a finding.
    is_typed: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Type {
    pub class: TermId,
    pub asserted: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct ClassCount {
    pub listed: usize,
    pub problems: Tally,
    pub with_records: usize,
}

impl Individual {
    pub fn is_listed(&self) -> bool {
        !self.is_record || self.problems != Tally::default()
    }

    /// Whether being a record depends on where its asserted classes stand in the hierarchy.
    fn may_be_record(&self) -> bool {
        let is_root = |t: &Type| RECORD_CLASSES.contains(&t.class);
        self.types.iter().any(is_root) && self.types.iter().any(|t| t.asserted && !is_root(t))
    }

    pub fn has(&self, class: TermId) -> bool {
        self.types.iter().any(|t| t.class == class)
    }
}

impl Individuals {
    pub fn get(&self, term: TermId) -> Option<&Individual> {
        self.entries.get(&term)
    }

    /// All of them by label, records included.
    pub fn sorted(&self) -> impl Iterator<Item = (TermId, &Individual)> {
        self.order.iter().map(|term| (*term, &self.entries[term]))
    }

    /// Where a term stands in a part of the sorted list.
    pub fn position(&self, terms: &Dictionary, part: &[TermId], term: TermId) -> Option<usize> {
        self.get(term)?;
        let key = |term: &TermId| order_key(&self.entries, terms, *term);
        part.binary_search_by_key(&key(&term), key).ok()
    }

    /// In no meaningful order.
    pub fn listed(&self) -> impl Iterator<Item = &Individual> {
        self.entries
            .values()
            .filter(|individual| individual.is_listed())
    }

    pub fn count(&self, class: TermId) -> ClassCount {
        self.counts.get(&class).copied().unwrap_or_default()
    }

    pub fn classes_in_use(&self) -> impl Iterator<Item = TermId> {
        self.counts.keys().copied()
    }

    /// Reads again those that the changed triples or findings may concern; with `None`, all.
    pub fn refresh(
        &mut self,
        store: &Store,
        words: Words,
        tallies: &FxHashMap<TermId, Tally>,
        changed: Option<&[Triple]>,
        schema_changed: bool,
    ) {
        let changed = changed.filter(|changed| {
            !changed
                .iter()
                .any(|triple| declares_template(&store.terms, *triple))
        });
        let mut stale: Vec<_> = match changed {
            Some(changed) => changed
                .iter()
                .flat_map(|triple| store.aliases.names(triple.subject))
                .collect(),
            None => {
                *self = Self::default();
                store
                    .entailed()
                    .with_predicate(rdf::TYPE)
                    .map(|triple| triple.subject)
                    .collect()
            }
        };
        // The schema decides which classes are records, and a blank node's label holds its class's.
        let is_stale = |(term, individual): &(&TermId, &Individual)| {
            !individual.is_typed
                || individual.problems != tallies.get(term).copied().unwrap_or_default()
                || schema_changed && (store.terms.is_blank(**term) || individual.may_be_record())
        };
        stale.extend(self.entries.iter().filter(is_stale).map(|(term, _)| *term));
        stale.extend(
            tallies
                .keys()
                .filter(|focus| !self.entries.contains_key(focus)),
        );
        stale.sort_unstable();
        stale.dedup();

        let mut reader = Reader {
            store,
            words,
            kinds: FxHashMap::default(),
            hides_instances: FxHashMap::default(),
        };
        let mut moved = FxHashSet::default();
        for term in stale {
            let new = reader.read(term, tallies.get(&term).copied().unwrap_or_default());
            let old = self.entries.remove(&term);
            if old.as_ref().map(|old| &old.sort_key) != new.as_ref().map(|new| &new.sort_key) {
                moved.insert(term);
            }
            if let Some(old) = old {
                self.recount(&old, |count, amount| *count -= amount);
            }
            if let Some(new) = new {
                self.recount(&new, |count, amount| *count += amount);
                self.entries.insert(term, new);
            }
        }
        self.counts.retain(|_, count| count.with_records > 0);
        self.reorder(&store.terms, moved);
    }

    fn recount(&mut self, individual: &Individual, adjust: impl Fn(&mut usize, usize)) {
        for of_type in &individual.types {
            let count = self.counts.entry(of_type.class).or_default();
            adjust(&mut count.with_records, 1);
            adjust(&mut count.listed, usize::from(individual.is_listed()));
            adjust(&mut count.problems.errors, individual.problems.errors);
            adjust(&mut count.problems.warnings, individual.problems.warnings);
            adjust(&mut count.problems.infos, individual.problems.infos);
        }
    }

    fn reorder(&mut self, terms: &Dictionary, mut moved: FxHashSet<TermId>) {
        self.order.retain(|term| !moved.contains(term));
        moved.retain(|term| self.entries.contains_key(term));
        let key = |term: &TermId| order_key(&self.entries, terms, *term);
        if moved.len() > MAX_INSERTIONS {
            self.order.extend(moved);
            self.order.sort_by_cached_key(key);
        } else {
            for term in moved {
                let at = self.order.partition_point(|other| key(other) < key(&term));
                self.order.insert(at, term);
            }
        }
    }
}

fn order_key<'a>(
    entries: &'a FxHashMap<TermId, Individual>,
    terms: &'a Dictionary,
    term: TermId,
) -> (&'a str, &'a str) {
    (&entries[&term].sort_key, terms.text(term))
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

struct Reader<'a> {
    store: &'a Store,
    words: Words<'a>,
    kinds: FxHashMap<TermId, TypeKind>,
    hides_instances: FxHashMap<DocumentId, bool>,
}

impl Reader<'_> {
    fn read(&mut self, term: TermId, problems: Tally) -> Option<Individual> {
        let (store, graph) = (self.store, self.store.entailed());
        let (mut types, mut is_typed, mut has_record_class, mut is_more) =
            (Vec::new(), false, false, false);
        for class in graph.objects(term, rdf::TYPE) {
            let kind = *self
                .kinds
                .entry(class)
                .or_insert_with(|| type_kind(store, class));
            let asserted = store.is_asserted(Triple::new(term, rdf::TYPE, class));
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
        let lowercase_label = self.words.label(term).to_lowercase();
        let has_own_class = types.iter().any(|t| !is_schema_term(store, t.class));
        let is_notable = has_own_class || types.iter().any(|t| t.class == mp::PART);
        let is_record = has_record_class && !is_more
            || !is_notable && self.is_step_record(term, &types)
            || is_joined_artifact(store, term);
        Some(Individual {
            sort_key: sort_key(&lowercase_label),
            lowercase_label,
            types,
            problems,
            has_own_class,
            is_record,
            is_typed,
        })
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
fn declares_template(terms: &Dictionary, triple: Triple) -> bool {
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
