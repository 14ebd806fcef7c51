//! EXPRESS and Part 21 documents are kept as their bytes. All else about them is derived here, and
//! is in no journal, link or undo step.

mod amendments;
mod cores;
mod export;
mod files;
mod findings;
mod planned;
mod reading;
mod schemas;
mod selects;
mod xmi;

use std::collections::{BTreeMap, BTreeSet};

use ontomill_express::{Model, SchemaId};
use ontomill_protocol::{SourceText, StepFile};
use ontomill_step::{Delivery, map_products};
use ontomill_store::{Applied, DocumentId, Finding, Store, TermId};

pub(crate) use amendments::as_splices;
pub use files::is_part21_extension;
pub(crate) use files::{EXPRESS, Kind, Opened, PART_21};
pub(crate) use planned::NewFile;
pub(crate) use selects::DOCUMENT as SELECTS;
pub(crate) use xmi::XMI_MEDIA_TYPE;
pub use xmi::is_xmi_extension;

use self::files::Files;
use self::reading::Reading;
use self::schemas::Schemas;
use self::selects::Selects;
use crate::pipeline::Gap;

/// Above this size, a file's geometry starts out left out of the store.
pub(crate) const GEOMETRY_LIMIT_BYTES: usize = 1_000_000;

const LISTED_CHARACTERS: usize = 20_000;
const NAMED_FILES: usize = 3;

#[derive(Default)]
pub(crate) struct Sources {
    files: Files,
    schemas: Schemas,
    readings: BTreeMap<DocumentId, Reading>,
    selects: Selects,
    /// The schemas that RDF documents import, and that are not open.
    imported: BTreeSet<String>,
}

/// What [`Sources::follow`] did.
#[derive(Default)]
pub(crate) struct Followed {
    pub applied: Vec<Applied>,
    /// All findings on the files and what was not checked in them, if those may have changed.
    pub verdicts: Option<(Vec<Finding>, Vec<Gap>)>,
}

impl Sources {
    /// Brings the derived triples in line with the documents' bytes and settings.
    pub fn follow(&mut self, store: &mut Store) -> Followed {
        let mut applied = Vec::new();
        let mut is_changed = self.files.follow(store);
        let mut has_new_model = self.schemas.resolve(&self.files);
        let imported = cores::imported_schemas(store);
        let has_new_imports = std::mem::replace(&mut self.imported, imported) != self.imported;
        let cores = (is_changed || has_new_imports)
            .then(|| cores::change(&self.files, &self.schemas, &self.imported));
        if let Some(change) = cores.flatten() {
            applied.push(store.apply(&change));
            self.files.follow(store);
            has_new_model |= self.schemas.resolve(&self.files);
        }
        if has_new_model {
            applied.extend(self.schemas.derive(store));
            self.readings.clear();
        }
        is_changed |= self.read_deliveries(store) || has_new_model;
        if is_changed {
            applied.extend(self.derive_deliveries(store));
        }
        applied.extend(self.selects.follow(store, &self.schemas.model));
        Followed {
            applied,
            verdicts: is_changed.then(|| self.verdicts(store)),
        }
    }

    /// The triples that a query needs, if it asks about a SELECT for the first time.
    pub fn prepare_for_query(&mut self, store: &mut Store, query: &str) -> Vec<Applied> {
        self.selects.note_query(query);
        self.selects.follow(store, &self.schemas.model)
    }

    /// Returns whether any reading is new or gone.
    fn read_deliveries(&mut self, store: &Store) -> bool {
        let before = self.readings.len();
        self.readings
            .retain(|id, reading| reading.is_current(store, *id));
        let mut is_changed = self.readings.len() != before;
        for (id, source, exchange) in self.files.exchanges() {
            self.readings.entry(id).or_insert_with(|| {
                is_changed = true;
                Reading::new(store, id, source, exchange, &self.schemas)
            });
        }
        is_changed
    }

    /// Products are mapped for all files at once, since an assembly may span several.
    fn derive_deliveries(&mut self, store: &mut Store) -> Vec<Applied> {
        let model = &self.schemas.model;
        let deliveries: Vec<_> = self
            .readings
            .values()
            .map(|it| it.delivery(model))
            .collect();
        let products = map_products(&deliveries, &mut store.terms);
        let readings = self.readings.iter_mut().zip(products);
        readings
            .filter_map(|((id, reading), products)| reading.derive(store, *id, model, products))
            .collect()
    }

    fn verdicts(&self, store: &mut Store) -> (Vec<Finding>, Vec<Gap>) {
        let mut findings = self.schemas.findings(store);
        let mut gaps: Vec<_> = self.files.gaps(store).collect();
        for reading in self.readings.values() {
            findings.extend_from_slice(&reading.findings);
            gaps.extend_from_slice(&reading.gaps);
        }
        (findings, gaps)
    }

    pub fn model(&self) -> &Model {
        &self.schemas.model
    }

    /// Whether a small built-in schema stands in for it.
    pub fn is_core(&self, schema: SchemaId) -> bool {
        self.schemas.is_core(schema)
    }

    pub fn delivery(&self, id: DocumentId) -> Option<Delivery<'_>> {
        Some(self.readings.get(&id)?.delivery(&self.schemas.model))
    }

    pub fn step_file(&self, store: &Store, id: DocumentId) -> Option<StepFile> {
        Some(self.readings.get(&id)?.summary(store, &self.schemas))
    }

    /// The instance or the declaration that a term was mapped from.
    pub fn text_of(&self, store: &Store, term: TermId) -> Option<SourceText> {
        let iri = store.terms.is_iri(term).then(|| store.terms.text(term))?;
        let mut instances = self.readings.values().filter_map(|it| it.text_of(iri));
        let (first_line, text) = instances.next().or_else(|| self.schemas.text_of(iri))?;
        let end = text.char_indices().nth(LISTED_CHARACTERS).map(|it| it.0);
        Some(SourceText {
            first_line,
            text: text[..end.unwrap_or(text.len())].replace("\r\n", "\n"),
            is_cut: end.is_some(),
        })
    }

    /// What a class of an EXPRESS schema means beyond its parents, in Manchester syntax.
    pub fn axioms_of(&self, store: &Store, class: TermId) -> Vec<String> {
        self.schemas.axioms_of(store.terms.text(class))
    }
}

/// The first names, and how many more there are.
pub(crate) fn some_of(names: &[String]) -> String {
    match names.split_at_checked(NAMED_FILES) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}
