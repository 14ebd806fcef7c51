//! From files to axioms.

use ontomill_axioms::{Axiom, Reading};
use ontomill_formats::Content;
use ontomill_store::{Change, DocumentId, Step, Store};

pub fn open(store: &mut Store, name: &str, bytes: &[u8]) -> DocumentId {
    let id = DocumentId(store.documents().count() as u32 + 1);
    let blanks = format!("d{}b", id.0);
    let parsed = match ontomill_formats::read(name, bytes, &blanks, &mut store.terms) {
        Ok(Content::Rdf(parsed)) => parsed,
        other => panic!("{name} is no ontology: {other:?}"),
    };
    store.apply(&Change {
        label: String::new(),
        steps: vec![
            Step::AddDocument(id, parsed.document),
            Step::Assert(id, parsed.triples),
        ],
    });
    id
}

/// The axioms of a document, and the triples that are part of none.
pub fn axioms(store: &Store, document: DocumentId) -> (Vec<Axiom>, Vec<String>) {
    let reading = Reading::of(store, document);
    let leftovers = reading.leftovers.iter().map(|triple| {
        let terms = [triple.subject, triple.predicate, triple.object];
        terms.map(|it| store.terms.key(it)).join(" ")
    });
    let axioms = reading.axioms.into_iter().map(|it| it.annotated.axiom);
    (axioms.collect(), leftovers.collect())
}
