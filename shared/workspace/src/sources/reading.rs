//! One Part 21 document, bound to its schema, checked and mapped.

use std::rc::Rc;

use ontomill_express::{Model, SchemaId};
use ontomill_ontostep::{Mapped, names};
use ontomill_part21::{Binding, Exchange, Population, check_watched};
use ontomill_protocol::StepFile;
use ontomill_step::{Delivery, Products, map_instances};
use ontomill_store::{Applied, DocumentId, Finding, Source, Store, Triple, Work, meter};

use super::files::reporter;
use super::schemas::Schemas;
use super::{cores, findings};
use crate::pipeline::Gap;
use crate::{documents, room, settings};

pub(super) struct Reading {
    source: Source,
    exchange: Rc<Exchange>,
    binding: Binding,
    file_name: String,
    namespace: String,
    schema_name: String,
    whole_schema: Option<SchemaId>,
    with_geometry: bool,
    /// What the store has of its products; `None` until it is mapped.
    products: Option<Vec<Triple>>,
    geometry: usize,
    missing_files: Vec<String>,
    pub findings: Vec<Finding>,
    pub gaps: Vec<Gap>,
}

impl Reading {
    pub fn new(
        store: &Store,
        id: DocumentId,
        source: &Source,
        exchange: &Rc<Exchange>,
        schemas: &Schemas,
    ) -> Self {
        let model = &schemas.model;
        let whole_schema = schemas.whole_schema_for(exchange);
        let schema_name =
            whole_schema.map_or_else(|| cores::schema_name(exchange), |it| model[it].name.clone());
        let schema = whole_schema.or_else(|| schemas.core_named(&schema_name));
        let is_partial = whole_schema.is_none_or(|it| !model[it].missing.is_empty());
        let namespace = store.document(id).and_then(|it| it.prefixes.get(""));
        Self {
            source: source.clone(),
            exchange: exchange.clone(),
            binding: Binding::new(exchange, model, schema, is_partial),
            file_name: documents::name(store, id).to_owned(),
            namespace: namespace.map_or_else(|| format!("file:///{}#", id.0), String::clone),
            schema_name,
            whole_schema,
            with_geometry: settings::has_geometry(store, id),
            products: None,
            geometry: 0,
            missing_files: Vec::new(),
            findings: Vec::new(),
            gaps: Vec::new(),
        }
    }

    pub fn is_current(&self, store: &Store, id: DocumentId) -> bool {
        store.source(id).is_some_and(|it| it.is(&self.source))
            && settings::has_geometry(store, id) == self.with_geometry
    }

    pub fn delivery<'a>(&'a self, model: &'a Model) -> Delivery<'a> {
        Delivery {
            population: Population {
                exchange: &self.exchange,
                model,
                binding: &self.binding,
            },
            file_name: &self.file_name,
            namespace: &self.namespace,
            schema_name: &self.schema_name,
        }
    }

    /// Checks and maps the file, unless that was done with the same products.
    pub fn derive(
        &mut self,
        store: &mut Store,
        id: DocumentId,
        model: &Model,
        products: Products,
    ) -> Option<Applied> {
        let Mapped { triples, lines } = products.mapped;
        if self.products.as_ref() == Some(&triples)
            && self.missing_files == products.unresolved_files
        {
            return None;
        }
        // Its earlier triples give way to the new ones.
        meter::hold_triples(|| room::held(store, &[]).triples - store.triples_of(id).count());
        let (delivery, terms) = (self.delivery(model), &mut store.terms);
        let mut reached = reporter(Work::CheckingInstances, self.exchange.instances().len());
        let (report, instances) = meter::on_file(&self.file_name, || {
            let report = check_watched(delivery.population, &mut reached);
            (report, map_instances(delivery, self.with_geometry, terms))
        });
        let mut mapped = instances.mapped;
        mapped.triples.extend(&triples);
        if !meter::fits(mapped.triples.len(), terms) {
            return None;
        }
        mapped.lines.extend(lines);
        let findings = findings::of_faults(delivery, &report.faults, &mut mapped, terms);
        let missing_files = products.unresolved_files;
        let is_whole = self.whole_schema.is_some();
        self.gaps = findings::gaps(delivery, report.unchecked, is_whole, &missing_files, terms);
        (self.findings, self.geometry) = (findings, instances.geometry);
        (self.products, self.missing_files) = (Some(triples), missing_files);
        Some(store.derive(id, mapped.triples, mapped.lines))
    }

    pub fn summary(&self, store: &Store, schemas: &Schemas) -> StepFile {
        let document = self.whole_schema.and_then(|it| schemas.document_of(it));
        StepFile {
            schema: self.schema_name.to_ascii_uppercase(),
            schema_document: document.map(|id| documents::name(store, id).to_owned()),
            instances: self.exchange.instances().len(),
            geometry: self.geometry,
            with_geometry: self.with_geometry,
            missing_files: self.missing_files.clone(),
        }
    }

    pub fn text_of(&self, iri: &str) -> Option<(u32, String)> {
        let id = names::instance_of(&self.namespace, iri)?;
        let instance = self.exchange.instance(id)?;
        Some((instance.line(), instance.source()))
    }
}
