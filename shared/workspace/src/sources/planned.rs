//! Plans of whole instances, as changes to a Part 21 file or as a new one.

use std::collections::BTreeSet;
use std::sync::Arc;

use ontomill_express::SchemaId;
use ontomill_ontostep::names::schema_iri;
use ontomill_part21::{Binding, Exchange, Population, write_text};
use ontomill_step::{Amended, Delivery};
use ontomill_store::vocab::{ontomill, owl, rdf, rdfs};
use ontomill_store::{DocumentId, Role, Store, TermId, Triple};

use super::Sources;
use super::amendments::amend_with;
use super::export::omissions;
use crate::documents;

/// A Part 21 file that is yet to be written.
pub(crate) struct NewFile<'a> {
    pub schema: SchemaId,
    pub name: &'a str,
    /// In UTC; empty if the host has told none.
    pub time: &'a str,
}

impl Sources {
    /// The file, after `fill` has amended it from one without instances.
    pub fn write_new<T>(
        &self,
        file: NewFile,
        fill: impl FnOnce(Delivery) -> Result<(Amended, T), String>,
    ) -> Result<(Vec<u8>, T), String> {
        let (model, schema_name) = (self.model(), &self.model()[file.schema].name);
        let [name, time, schema] =
            [file.name, file.time, &schema_name.to_ascii_uppercase()].map(write_text);
        let empty = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME({name},{time},(''),(''),'Ontomill','Ontomill','');\n\
             FILE_SCHEMA(({schema}));\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"
        );
        let exchange = Exchange::parse(Arc::new(empty.into_bytes())).map_err(|it| it.message)?;
        let (amended, outcome) = fill(Delivery {
            population: Population {
                exchange: &exchange,
                model,
                binding: &Binding::new(&exchange, model, Some(file.schema), false),
            },
            file_name: file.name,
            namespace: "urn:ontomill:new#",
            schema_name,
        })?;
        Ok((amended.apply(exchange.bytes()), outcome))
    }

    /// The instances in RDF data as a Part 21 file, with notes on what that cannot hold. `None`
    /// unless one open schema has the entities of some.
    pub fn rdf_as_part21(
        &self,
        store: &Store,
        ids: &[DocumentId],
        name: &str,
    ) -> Option<(Vec<u8>, Vec<String>)> {
        let (model, terms) = (self.model(), &store.terms);
        let data = ids
            .iter()
            .filter(|id| documents::role(store, **id) == Some(Role::Data));
        let mut triples = BTreeSet::from_iter(data.flat_map(|id| store.triples_of(*id)));
        let namespace = |term: TermId| terms.text(term).split('#').next().unwrap_or_default();
        let classes = triples.iter().filter(|it| it.predicate == rdf::TYPE);
        let used = BTreeSet::from_iter(classes.map(|it| namespace(it.object)));
        let scope = |id| {
            model
                .with_interfaces(id)
                .into_iter()
                .map(|it| schema_iri(&model[it].name))
        };
        // The built-in schemas also restate the instances of others, and so yield to those.
        let schemas = (0..model.schemas.len() as u32).map(SchemaId);
        let schemas = schemas.filter(|it| used.contains(schema_iri(&model[*it].name).as_str()));
        let schema =
            schemas.max_by_key(|it| (!self.schemas.is_built_in(*it), scope(*it).count()))?;
        let own = Vec::from_iter(scope(schema));
        let is_foreign = |term: TermId| {
            terms.text(term).starts_with(&schema_iri(""))
                && !own.iter().any(|it| it == namespace(term))
        };
        let graph = store.asserted();
        // The mapping labels an instance with one of its values, or else with its number.
        let is_mapped = |it: &Triple| {
            let mut equal = graph.matching(Some(it.subject), None, Some(it.object));
            let number = terms.text(it.object).rsplit_once(" #");
            it.predicate == ontomill::STANDS_FOR
                || it.predicate == rdfs::LABEL
                    && (equal.any(|it| terms.text(it.predicate).starts_with(&schema_iri("")))
                        || number.is_some_and(|(_, id)| {
                            terms.local_name(it.subject) == format!("i{id}")
                        }))
        };
        triples.retain(|it| !is_mapped(it));
        triples.retain(|it| {
            !(is_foreign(it.predicate)
                || it.predicate == rdf::TYPE && is_foreign(it.object)
                || graph.has_type(it.subject, owl::ONTOLOGY))
        });
        let file = NewFile {
            schema,
            name,
            time: "",
        };
        let written = self.write_new(file, |delivery| {
            let mut amended = amend_with(delivery, store, Vec::new(), triples);
            let unwritten = std::mem::take(&mut amended.unwritten);
            Ok((amended, unwritten))
        });
        let (bytes, unwritten) = written.ok()?;
        Some((bytes, omissions(store, &unwritten)))
    }
}
