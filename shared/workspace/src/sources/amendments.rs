//! Turns changes to a delivery's triples into changes to its bytes.

use std::collections::BTreeSet;
use std::ops::Range;

use ontomill_ontostep::names;
use ontomill_step::{Amendments, Citation, Delivery, amend};
use ontomill_store::vocab::{embryo, owl, rdf};
use ontomill_store::{DocumentId, Role, Splice, Store, TermId, Triple};

use super::Sources;
use crate::documents;

pub(crate) struct Amended {
    pub splices: Vec<Splice>,
    /// Each subject about which something could not be written, with the reason.
    pub unwritten: Vec<(TermId, String)>,
    /// The subjects that become instances, each with the IRI that it then has.
    pub created: Vec<(TermId, String)>,
}

impl Sources {
    /// `None` if the document is no Part 21 file.
    pub fn amend(
        &self,
        store: &Store,
        id: DocumentId,
        removed: Vec<Triple>,
        added: BTreeSet<Triple>,
    ) -> Option<Amended> {
        let delivery = self.delivery(id)?;
        let amended = amend_with(delivery, store, removed, added);
        let named = |(subject, id)| (subject, names::instance_iri(delivery.namespace, id));
        Some(Amended {
            splices: as_splices(amended.splices),
            unwritten: amended.unwritten,
            created: amended.created.into_iter().map(named).collect(),
        })
    }
}

pub(super) fn amend_with(
    delivery: Delivery,
    store: &Store,
    removed: Vec<Triple>,
    mut added: BTreeSet<Triple>,
) -> ontomill_step::Amended {
    // Every instance is an individual, so a file need not say so.
    added.retain(|triple| triple.object != owl::NAMED_INDIVIDUAL);
    let classified = take_citations(store, &mut added);
    let wanted = Amendments {
        removed,
        added: sorted(store, added),
        classified,
    };
    amend(delivery, store, &wanted)
}

pub(crate) fn as_splices(replacements: Vec<(Range<usize>, Vec<u8>)>) -> Vec<Splice> {
    let splices = replacements.into_iter().map(|(range, inserted)| Splice {
        at: range.start,
        removed: range.len(),
        inserted,
    });
    splices.collect()
}

/// By spelling, so that the same additions always give the same file.
fn sorted(store: &Store, triples: BTreeSet<Triple>) -> Vec<Triple> {
    let mut triples = Vec::from_iter(triples);
    triples.sort_by_key(|triple| triple.terms().map(|term| store.terms.text(term)));
    triples
}

/// Takes out the library classes that are given, by type or by a new record: each schema has its
/// own way to write those.
fn take_citations(store: &Store, added: &mut BTreeSet<Triple>) -> Vec<Citation> {
    let (graph, terms) = (store.asserted(), &store.terms);
    let about = |subject: TermId| {
        let from = Triple::new(subject, rdf::TYPE, rdf::TYPE);
        added
            .range(from..)
            .take_while(move |it| it.subject == subject)
    };
    let value = |subject, property| {
        let new = about(subject).find(|it| it.predicate == property);
        new.map(|it| it.object)
            .or_else(|| graph.object(subject, property))
    };
    let [mut taken, mut kept] = [(); 2].map(|()| BTreeSet::<Triple>::new());
    let mut cited = |triple: Triple| {
        if triple.predicate == rdf::TYPE {
            let library = documents::definer(store, triple.object)
                .filter(|id| store.source(*id).is_none())
                .filter(|id| !documents::is_locked(store, *id))
                .filter(|id| documents::role(store, *id) != Some(Role::Data))?;
            let library = documents::ontology_iri(store, library)?;
            taken.insert(triple);
            return Some((triple.subject, library, terms.local_name(triple.object)));
        }
        let record = (triple.predicate == embryo::CLASSIFICATION_HAS_CLASSIFIER)
            .then_some(triple.subject)?;
        let ontology = value(triple.object, embryo::OWL_CLASS_HAS_ONTOLOGY)?;
        let library = terms.text(value(ontology, embryo::ONTOLOGY_HAS_URI)?);
        let class = terms.text(value(triple.object, embryo::OWL_CLASS_HAS_NAME)?);
        let records = [record, triple.object, ontology]
            .into_iter()
            .flat_map(about);
        let mut items = about(record).filter(|it| it.predicate == embryo::CLASSIFICATION_HAS_ITEMS);
        let has_values = value(record, embryo::CLASSIFICATION_HAS_PROPERTIES).is_some();
        match (items.next(), items.next()) {
            (Some(item), None) if !has_values => {
                taken.extend(records);
                Some((item.object, library, class))
            }
            _ => {
                kept.extend(records);
                None
            }
        }
    };
    let mut citations: Vec<_> = added.iter().filter_map(|triple| cited(*triple)).collect();
    added.retain(|triple| !taken.contains(triple) || kept.contains(triple));
    citations.sort_by_key(|(item, library, class)| (*library, *class, terms.text(*item)));
    citations.dedup();
    let citation = |(item, library, class): (TermId, &str, &str)| Citation {
        item,
        library: library.to_owned(),
        class: class.to_owned(),
    };
    citations.into_iter().map(citation).collect()
}
