//! Built-in documents are derived state: they are in the store exactly while something needs them,
//! and never in a journal, a link or the undo history.

use ontomill_formats::Content;
use ontomill_reference_data::{BUILT_INS, BuiltIn, Kind};
use ontomill_store::{Change, Dictionary, DocumentId, Role, Step, Store, TermId};

use crate::imports::Imports;

const FIRST_ID: u32 = 1 << 31;
/// From here on, the ids are those of documents that follow from EXPRESS and Part 21 files.
pub(crate) const FIRST_DERIVED_ID: u32 = FIRST_ID + 1000;

pub(crate) fn is_built_in(id: DocumentId) -> bool {
    id.0 >= FIRST_ID
}

/// Whether it comes with the product, rather than following from a user's file.
pub(crate) fn is_bundled(id: DocumentId) -> bool {
    by_id(id).is_some()
}

pub(crate) fn is_vocabulary(id: DocumentId) -> bool {
    by_id(id).is_some_and(|built_in| matches!(built_in.kind, Kind::Vocabulary))
}

/// The id that the built-in document for an import has, whether or not it is in the store.
pub(crate) fn id_for(import: &str) -> Option<DocumentId> {
    let iri = ontomill_reference_data::built_in(import)?.iri;
    let position = BUILT_INS.iter().position(|other| other.iri == iri)?;
    Some(DocumentId(FIRST_ID + position as u32))
}

fn by_id(id: DocumentId) -> Option<&'static BuiltIn> {
    BUILT_INS.get(id.0.checked_sub(FIRST_ID)? as usize)
}

/// Keeps the store's built-in documents in step with the user's.
#[derive(Default)]
pub(crate) struct BuiltIns {
    terms_seen: usize,
    /// The terms in the namespace of a built-in schema, each with that schema's IRI.
    schema_terms: Vec<(TermId, &'static str)>,
}

impl BuiltIns {
    /// The next change towards the documents that are needed; `None` once they are all there.
    /// An added document may import more, so the caller reads the imports anew and asks again.
    pub fn next_change(&mut self, store: &mut Store, imports: &Imports) -> Option<Change> {
        let needed = self.needed(store, imports);
        let absent = needed.iter().filter(|id| store.document(**id).is_none());
        let absent: Vec<_> = absent.copied().collect();
        let mut steps: Vec<_> = absent
            .iter()
            .flat_map(|id| add(*id, &mut store.terms))
            .collect();
        if steps.is_empty() {
            let present = store.documents().map(|(id, _)| id);
            let spare = present.filter(|id| by_id(*id).is_some() && !needed.contains(id));
            steps.extend(spare.map(Step::RemoveDocument));
        }
        let label = String::new();
        (!steps.is_empty()).then_some(Change { label, steps })
    }

    fn needed(&mut self, store: &Store, imports: &Imports) -> Vec<DocumentId> {
        self.find_schema_terms(&store.terms);
        let users = store
            .documents()
            .map(|(id, _)| id)
            .filter(|id| !is_built_in(*id));
        let mut needed = imports.closure(users);
        for (term, schema) in &self.schema_terms {
            let unmet = imports
                .resolve(store, schema)
                .document()
                .filter(|id| !needed.contains(id));
            if let Some(id) = unmet.filter(|_| is_used(store, *term)) {
                needed.extend(imports.closure([id]));
            }
        }
        needed
            .into_iter()
            .filter(|id| by_id(*id).is_some())
            .collect()
    }

    fn find_schema_terms(&mut self, terms: &Dictionary) {
        let schemas = BUILT_INS
            .iter()
            .filter(|built_in| matches!(built_in.kind, Kind::Schema | Kind::Model));
        let schemas: Vec<_> = schemas.map(|schema| schema.iri).collect();
        let new = terms.ids_from(self.terms_seen);
        self.terms_seen += new.len();
        for term in new.filter(|it| terms.is_iri(*it)) {
            let text = terms.text(term).as_bytes();
            let is_within = |iri: &&&str| {
                text.get(iri.len()) == Some(&b'#') && text.starts_with(iri.as_bytes())
            };
            self.schema_terms
                .extend(schemas.iter().find(is_within).map(|iri| (term, *iri)));
        }
    }
}

fn is_used(store: &Store, term: TermId) -> bool {
    let term = Some(term);
    [(None, term, None), (term, None, None), (None, None, term)]
        .into_iter()
        .flat_map(|(s, p, o)| store.triples().matching(s, p, o))
        .any(|triple| {
            store
                .documents_of(triple)
                .first()
                .is_some_and(|id| !is_built_in(*id))
        })
}

fn add(id: DocumentId, terms: &mut Dictionary) -> [Step; 2] {
    let built_in = by_id(id).expect("the id was made from the list of built-in documents");
    let (file, blank_prefix) = (&built_in.file, format!("s{}b", id.0 - FIRST_ID));
    let content = ontomill_formats::read(file.name, file.text.as_bytes(), &blank_prefix, terms);
    let Ok(Content::Rdf(mut parsed)) = content else {
        unreachable!("a test opens every built-in document");
    };
    parsed.document.role = match built_in.kind {
        Kind::Proxy => Role::Proxy,
        Kind::Schema | Kind::Vocabulary | Kind::Model => Role::Schema,
    };
    [
        Step::AddDocument(id, parsed.document),
        Step::Assert(id, parsed.triples),
    ]
}
