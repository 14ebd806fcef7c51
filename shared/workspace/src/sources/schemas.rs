//! One model of all the EXPRESS documents, and of the built-in schemas.

use ontomill_express::{Declared, File, Model, SchemaId};
use ontomill_ontostep::{Form, axioms_of, map_schemas, names};
use ontomill_owl::Labels;
use ontomill_part21::{Exchange, best_fit};
use ontomill_reference_data::{EMBRYO, MANUFACTURED_PART};
use ontomill_store::{
    Applied, Change, Document, DocumentId, Finding, Severity, Source, Step, Store, message,
};

use super::files::{Files, are_same};
use crate::built_in::{self, is_built_in};

/// The schemas that are known without being loaded. The store has them as Turtle, with labels.
const BUILT_IN: [(&str, &str); 2] = [
    ("embryo", EMBRYO.text),
    ("manufacturedpart", MANUFACTURED_PART.text),
];

pub(super) struct Schemas {
    pub model: Model,
    built_in: [File; 2],
    /// The model's files that come after the built-in ones.
    documents: Vec<(DocumentId, Source)>,
}

impl Default for Schemas {
    fn default() -> Self {
        let parse =
            |text| ontomill_express::parse(text).expect("a test reads the built-in schemas");
        let built_in = BUILT_IN.map(|(_, text)| parse(text));
        Self {
            model: Model::resolve(&built_in.each_ref()),
            built_in,
            documents: Vec::new(),
        }
    }
}

impl Schemas {
    /// Returns whether the model is a new one.
    pub fn resolve(&mut self, files: &Files) -> bool {
        let documents = files.schemas().map(|(id, source, _)| (id, source.clone()));
        let documents: Vec<_> = documents.collect();
        if are_same(&documents, &self.documents) {
            return false;
        }
        let all = self.built_in.iter().chain(files.schemas().map(|it| it.2));
        self.model = Model::resolve(&all.collect::<Vec<_>>());
        self.documents = documents;
        true
    }

    pub fn derive(&self, store: &mut Store) -> Vec<Applied> {
        let derive = |(file, (id, _)): (usize, &(DocumentId, Source))| {
            let blanks = format!("x{}b", id.0);
            let mapped = map_schemas(&self.model, file, Form::Stored, &blanks, &mut store.terms);
            store.derive(*id, mapped.triples, mapped.lines)
        };
        (BUILT_IN.len()..)
            .zip(&self.documents)
            .map(derive)
            .collect()
    }

    pub fn findings(&self, store: &mut Store) -> Vec<Finding> {
        let defects = self.model.defects.iter().map(|defect| {
            let schema = names::schema_iri(&self.model[defect.schema].name);
            let (focus, message) = (store.terms.intern_iri(&schema), defect.message.clone());
            Finding {
                severity: Severity::Warning,
                line: Some(defect.line),
                ..Finding::error("schema-defect", focus, message![message])
            }
        });
        defects.collect()
    }

    pub fn document_of(&self, schema: SchemaId) -> Option<DocumentId> {
        let file = self.model[schema].origin.file;
        match BUILT_IN.get(file) {
            Some((name, _)) => built_in::id_for(&names::schema_iri(name)),
            None => Some(self.documents[file - BUILT_IN.len()].0),
        }
    }

    /// The file of the model that a document stands for.
    pub fn file_of(&self, document: DocumentId) -> Option<usize> {
        let schema = self
            .ids()
            .find(|it| self.document_of(*it) == Some(document))?;
        Some(self.model[schema].origin.file)
    }

    pub fn text(&self, file: usize) -> &[u8] {
        match BUILT_IN.get(file) {
            Some((_, text)) => text.as_bytes(),
            None => &self.documents[file - BUILT_IN.len()].1.0,
        }
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = SchemaId> + use<> {
        (0..self.model.schemas.len() as u32).map(SchemaId)
    }

    pub fn is_built_in(&self, schema: SchemaId) -> bool {
        self.model[schema].origin.file < BUILT_IN.len()
    }

    pub fn is_core(&self, schema: SchemaId) -> bool {
        self.model[schema].origin.file >= BUILT_IN.len()
            && self.document_of(schema).is_some_and(is_built_in)
    }

    /// The user's schema that fits best, else a built-in one that is not a core.
    pub fn whole_schema_for(&self, exchange: &Exchange) -> Option<SchemaId> {
        let whole = self.ids().filter(|it| !self.is_core(*it));
        let (built_in, loaded): (Vec<_>, Vec<_>) =
            whole.partition(|it| self.model[*it].origin.file < BUILT_IN.len());
        best_fit(exchange, &self.model, &loaded)
            .or_else(|| best_fit(exchange, &self.model, &built_in))
    }

    pub fn has_whole(&self, name: &str) -> bool {
        self.ids()
            .any(|it| self.model[it].name == name && !self.is_core(it))
    }

    pub fn core_named(&self, name: &str) -> Option<SchemaId> {
        self.ids()
            .find(|it| self.model[*it].name == name && self.is_core(*it))
    }

    fn declared(&self, iri: &str) -> Option<Declared> {
        let (ontology, name) = iri.split_once('#')?;
        let mut schemas = self.model.schemas.iter().rev();
        schemas.find_map(|schema| {
            let declared = *schema.names.get(name)?;
            (names::schema_iri(&schema.name) == ontology).then_some(declared)
        })
    }

    /// The first line and the text of the declaration of an entity or a type.
    pub fn text_of(&self, iri: &str) -> Option<(u32, String)> {
        let origin = match self.declared(iri)? {
            Declared::Entity(id) => &self.model[id].origin,
            Declared::Type(id) => &self.model[id].origin,
        };
        let text = self.text(origin.file);
        let before = text.get(..origin.span.start)?;
        let indent = before.iter().rev().take_while(|it| b" \t".contains(it));
        let text = text.get(origin.span.start - indent.count()..origin.span.end)?;
        Some((origin.line, String::from_utf8_lossy(text).into_owned()))
    }

    /// They are made on request, in a store of their own: among the data they would repair it.
    pub fn axioms_of(&self, iri: &str) -> Vec<String> {
        let Some(declared) = self.declared(iri) else {
            return Vec::new();
        };
        let (mut store, id) = (Store::default(), DocumentId(0));
        let triples = axioms_of(&self.model, declared, "b", &mut store.terms);
        store.apply(&Change {
            label: String::new(),
            steps: vec![
                Step::AddDocument(id, Document::default()),
                Step::Assert(id, triples),
            ],
        });
        let class = store.terms.intern_iri(iri);
        Labels::new(&store, &[]).axioms(class)
    }
}
