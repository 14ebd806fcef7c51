//! What EXPRESS and Part 21 documents give to a download.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::Libraries;
use ontomill_ontostep::{Form, map_classic, map_schemas, names};
use ontomill_protocol::Mapping;
use ontomill_step::map_instances;
use ontomill_store::vocab::{self, owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, Store, TermId, Triple, closure};
use rustc_hash::FxHashSet;

use super::Sources;
use super::amendments::Amended;
use crate::review::{Field, Reader};
use crate::values::Words;
use crate::{documents, settings};

/// Where STP2OWL names all instances.
const CLASSIC_INSTANCES: &str = "http://www.nist.gov/OntoSTEP/instances#";

/// The usual prefixes that no mapping uses.
const RULE_PREFIXES: [&str; 3] = ["sp", "spin", "spl"];

/// How many things that could not be written are named.
const NAMED_OMISSIONS: usize = 10;

impl Sources {
    /// All of a document in RDF, with the prefixes that it needs: a schema with every axiom, and a
    /// delivery with its geometry. `None` for a document that came as RDF.
    pub fn as_rdf(
        &self,
        store: &mut Store,
        id: DocumentId,
        mapping: Mapping,
        is_only_delivery: bool,
    ) -> Option<(Vec<Triple>, BTreeMap<String, String>)> {
        let usual = vocab::PREFIXES
            .iter()
            .filter(|it| !RULE_PREFIXES.contains(&it.0));
        let mut prefixes: BTreeMap<_, _> =
            usual.map(|it| (it.0.to_owned(), it.1.to_owned())).collect();
        prefixes.extend(store.document(id)?.prefixes.clone());
        let Some(delivery) = self.delivery(id) else {
            let is_turtle = store.source(id).is_none() && mapping == Mapping::Working;
            let file = self.schemas.file_of(id).filter(|_| !is_turtle)?;
            let form = match mapping {
                Mapping::Working => Form::Working,
                Mapping::Classic => Form::Classic,
            };
            let (model, blanks) = (&self.schemas.model, format!("x{}b", id.0));
            let mapped = map_schemas(model, file, form, &blanks, &mut store.terms);
            return Some((mapped.triples, prefixes));
        };
        let schema = delivery.schema_name;
        prefixes.insert(schema.to_owned(), names::term_iri(schema, ""));
        if mapping == Mapping::Classic {
            let namespace = if is_only_delivery {
                CLASSIC_INSTANCES
            } else {
                delivery.namespace
            };
            prefixes.insert(String::new(), namespace.to_owned());
            let mapped = map_classic(delivery.population, namespace, &mut store.terms);
            return Some((mapped.triples, prefixes));
        }
        let mut triples: Vec<_> = store.triples_of(id).collect();
        if !settings::has_geometry(store, id) {
            triples.extend(
                map_instances(delivery, true, &mut store.terms)
                    .mapped
                    .triples,
            );
            triples.sort_unstable();
            triples.dedup();
        }
        Some((triples, prefixes))
    }

    pub fn as_express(&self, id: DocumentId) -> Option<&[u8]> {
        Some(self.schemas.text(self.schemas.file_of(id)?))
    }

    pub fn deliveries(&self) -> impl Iterator<Item = DocumentId> {
        self.readings.keys().copied()
    }

    /// The file with what other data documents add to its instances, and notes on what it cannot
    /// hold. With `libraries`, inferred library classes are written too.
    pub fn as_part21(
        &self,
        store: &Store,
        id: DocumentId,
        merged: &[DocumentId],
        libraries: Option<&Libraries>,
    ) -> Option<(Vec<u8>, Vec<String>)> {
        let namespace = self.delivery(id)?.namespace;
        let is_own = |term: TermId| {
            store.terms.text(term).starts_with(namespace) && store.terms.is_iri(term)
        };
        let mut added = additions(store, id, merged, is_own);
        if let Some(libraries) = libraries {
            added.extend(inferred_classes(store, libraries, is_own));
        }
        let Amended {
            splices, unwritten, ..
        } = self.amend(store, id, Vec::new(), added)?;
        let (written, _) = store.source(id)?.spliced(&splices)?;
        let mut notes = omissions(store, &unwritten);
        if !Reader::new(store.asserted()).nodes(Field::On).is_empty() {
            notes.push(
                "Part 21 has no place for marks and comments. They are in the review document."
                    .to_owned(),
            );
        }
        Some((std::sync::Arc::unwrap_or_clone(written.0), notes))
    }
}

pub(super) fn omissions(store: &Store, unwritten: &[(TermId, String)]) -> Vec<String> {
    let words = Words::new(store, &[]);
    let mut notes: Vec<_> = unwritten
        .iter()
        .take(NAMED_OMISSIONS)
        .map(|(subject, why)| format!("Not written for {}: {why}", words.label(*subject)))
        .collect();
    if let Some(more @ 1..) = unwritten.len().checked_sub(NAMED_OMISSIONS) {
        notes.push(format!("{more} more additions were not written."));
    }
    notes
}

/// What the data documents in RDF say about a delivery's instances and about the records that are
/// tied to those. All of a `merged` document counts and, with one delivery, all of the review.
fn additions(
    store: &Store,
    delivery: DocumentId,
    merged: &[DocumentId],
    is_own: impl Fn(TermId) -> bool,
) -> BTreeSet<Triple> {
    let data = documents::of_user(store).filter(|(_, document)| document.role == Role::Data);
    let (sources, written): (Vec<_>, Vec<_>) = data
        .map(|(id, _)| id)
        .partition(|id| store.source(*id).is_some());
    let mut added = BTreeSet::new();
    for id in written {
        let graph = store.asserted_in(id);
        let is_all_about_it = merged.contains(&id)
            || sources == [delivery]
                && documents::ontology_iri(store, id) == Some(documents::REVIEW_IRI);
        let is_record = |term: &TermId| store.home_of(*term) == Some(id);
        let mut subjects = FxHashSet::default();
        for triple in store.triples_of(id) {
            let is_tied =
                is_own(triple.subject) || is_own(triple.object) && is_record(&triple.subject);
            if (is_tied || is_all_about_it) && !subjects.contains(&triple.subject) {
                subjects.extend(closure(triple.subject, |subject| {
                    let objects = graph
                        .matching(Some(subject), None, None)
                        .map(|it| it.object);
                    objects.filter(is_record)
                }));
            }
        }
        subjects.retain(|it| {
            !graph.has_type(*it, owl::ONTOLOGY) && !ontomill_owl::is_class(graph, *it)
        });
        added.extend(
            subjects
                .iter()
                .flat_map(|it| graph.matching(Some(*it), None, None)),
        );
    }
    let review = Reader::new(store.asserted());
    added.retain(|it| {
        !store.documents_of(*it).contains(&delivery) && !review.is_field(it.predicate)
    });
    added
}

/// The most specific library classes that no classification gives yet.
fn inferred_classes(
    store: &Store,
    libraries: &Libraries,
    is_own: impl Fn(TermId) -> bool,
) -> Vec<Triple> {
    let graph = store.entailed();
    let is_most_specific = |it: &Triple| {
        let mut others = graph
            .objects(it.subject, rdf::TYPE)
            .filter(|class| *class != it.object);
        !others.any(|class| graph.contains(class, rdfs::SUB_CLASS_OF, it.object))
    };
    let types = graph.with_predicate(rdf::TYPE);
    types
        .filter(|it| libraries.is_library_class(it.object) && is_own(it.subject))
        .filter(is_most_specific)
        .filter(|it| {
            crate::edit::classification_triples(store, libraries, it.subject, it.object).is_empty()
        })
        .collect()
}
