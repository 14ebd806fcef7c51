//! Turns changes to a file's triples into splices of its source.

mod bridge;
mod citations;
mod draft;
mod edits;
mod planned;
mod records;
mod spots;
mod values;

use std::collections::BTreeMap;
use std::ops::Range;

use ontomill_express::{EntityId, Model};
use ontomill_ontostep::names::instance_of;
use ontomill_part21::{Instance, Population};
use ontomill_store::{Dictionary, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use self::draft::Draft;
use crate::Delivery;

pub use planned::carry_out;

/// How the triples that were mapped from a file are to differ.
#[derive(Clone, Debug, Default)]
pub struct Amendments {
    pub removed: Vec<Triple>,
    pub added: Vec<Triple>,
    pub classified: Vec<Citation>,
}

/// Says that an instance is of a library's class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    pub item: TermId,
    pub library: String,
    pub class: String,
}

#[derive(Debug, Default)]
pub struct Amended {
    /// Sorted and disjoint.
    pub splices: Vec<(Range<usize>, Vec<u8>)>,
    /// Each subject of which something is not written, with the reason and a next step.
    pub unwritten: Vec<(TermId, String)>,
    /// The subjects that become new instances, with their ids.
    pub created: Vec<(TermId, u64)>,
}

impl Amended {
    /// The file with the splices made. `source` is what was amended.
    pub fn apply(&self, source: &[u8]) -> Vec<u8> {
        let (mut bytes, mut copied) = (Vec::with_capacity(source.len()), 0);
        for (range, text) in &self.splices {
            bytes.extend_from_slice(&source[copied..range.start]);
            bytes.extend_from_slice(text);
            copied = range.end;
        }
        bytes.extend_from_slice(&source[copied..]);
        bytes
    }
}

/// The store may be as it was before the changes, or as it is after them.
pub fn amend(delivery: Delivery, store: &Store, wanted: &Amendments) -> Amended {
    let mut amender = Amender::new(delivery, store);
    let (mut inside, mut outside) = (BTreeMap::<u64, Vec<Change>>::new(), Vec::new());
    for change in changes(&store.terms, wanted) {
        match amender.owner(change.triple.subject) {
            Some(instance) => inside.entry(instance.id()).or_default().push(change),
            None => outside.push(change),
        }
    }
    let created = amender.number_new_instances(&outside);
    for (id, changes) in &inside {
        amender.edit_instance(*id, changes);
    }
    amender.write_new_instances(&created);
    amender.report_unused(&outside);
    amender.cite(&wanted.classified);
    amender.spare_referenced(&inside);
    let mut seen = FxHashSet::default();
    amender.unwritten.retain(|it| seen.insert(it.clone()));
    Amended {
        splices: amender.draft.splices(),
        unwritten: amender.unwritten,
        created,
    }
}

#[derive(Clone, Copy)]
struct Change {
    triple: Triple,
    is_added: bool,
}

/// In the order of their text, and without those that cancel each other.
fn changes(terms: &Dictionary, wanted: &Amendments) -> Vec<Change> {
    let [removed, added] =
        [&wanted.removed, &wanted.added].map(|it| it.iter().copied().collect::<FxHashSet<_>>());
    let change = |is_added| move |&triple| Change { triple, is_added };
    let removals = removed.difference(&added).map(change(false));
    let additions = added.difference(&removed).map(change(true));
    let mut changes: Vec<_> = removals.chain(additions).collect();
    changes.sort_by_key(|it| {
        let datatype = terms.datatype(it.triple.object).map(|id| terms.text(id));
        let texts = it.triple.terms().map(|term| terms.text(term));
        (texts, datatype, it.is_added)
    });
    changes
}

/// Why something is not written, with a next step.
type Refusal = String;

struct Amender<'a> {
    delivery: Delivery<'a>,
    population: Population<'a>,
    model: &'a Model,
    store: &'a Store,
    terms: &'a Dictionary,
    draft: Draft<'a>,
    /// The predicates and objects that are added to each subject outside the file.
    outside: FxHashMap<TermId, Vec<(TermId, TermId)>>,
    /// Those of them that are written, as an instance or as a value.
    used_outside: FxHashSet<TermId>,
    /// The id and the entities of each new instance.
    fresh: FxHashMap<TermId, (u64, Vec<EntityId>)>,
    /// Emptied assignments that are valid as they are, should something refer to them.
    may_stay: FxHashSet<u64>,
    representations: Option<bridge::Representations>,
    unwritten: Vec<(TermId, Refusal)>,
}

impl<'a> Amender<'a> {
    fn new(delivery: Delivery<'a>, store: &'a Store) -> Self {
        Self {
            population: delivery.population,
            model: delivery.population.model,
            delivery,
            store,
            terms: &store.terms,
            draft: Draft::new(delivery.population.exchange),
            outside: FxHashMap::default(),
            used_outside: FxHashSet::default(),
            fresh: FxHashMap::default(),
            may_stay: FxHashSet::default(),
            representations: None,
            unwritten: Vec::new(),
        }
    }

    /// The instance that a term names, or a part of which it names.
    fn owner(&self, term: TermId) -> Option<Instance<'a>> {
        let (id, _) = self.split(term)?;
        self.population.exchange.instance(id)
    }

    /// The id in one of the file's IRIs, and what follows it: `i12_name` gives 12 and `_name`.
    fn split(&self, term: TermId) -> Option<(u64, &'a str)> {
        let (iri, namespace) = (self.terms.text(term), self.delivery.namespace);
        let id = instance_of(namespace, iri).filter(|_| self.terms.is_iri(term))?;
        Some((
            id,
            iri[namespace.len() + 1..].strip_prefix(&id.to_string())?,
        ))
    }

    fn refuse(&mut self, subject: TermId, refusal: Refusal) {
        self.unwritten.push((subject, refusal));
    }

    fn no_place_for(&self, predicate: TermId) -> Refusal {
        format!(
            "The file has no place for this change to {}. Change an attribute of the instance instead, or export as RDF to keep it.",
            self.terms.local_name(predicate)
        )
    }

    fn spare_referenced(&mut self, changes: &BTreeMap<u64, Vec<Change>>) {
        for (id, user) in self.draft.spare_referenced() {
            if self.may_stay.contains(&id) {
                self.draft.touch(id);
                continue;
            }
            self.refuse(changes[&id][0].triple.subject, still_used(id, user));
        }
    }
}

fn still_used(id: u64, user: Option<u64>) -> Refusal {
    let user = user.map_or("a new value".to_owned(), |user| format!("#{user}"));
    format!("#{id} would leave the file, but {user} refers to it. Remove that reference first.")
}
