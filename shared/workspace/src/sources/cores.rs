//! A file whose schema is not open is read with a small built-in one, under that schema's name.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_ontostep::names;
use ontomill_part21::{Exchange, canonical_schema_name};
use ontomill_reference_data::{File, PLCS_CORE, PRODUCT_CORE};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Change, Document, DocumentId, Role, Source, Step, Store, Triple};

use super::files::{EXPRESS, Files};
use super::schemas::Schemas;
use crate::built_in::{FIRST_DERIVED_ID, is_built_in};
use crate::documents::stem;

/// Each core, with how the names of its schemas start, and entities that together betray one.
const CORES: [(File, &[&str], [&str; 2]); 2] = [
    (
        PLCS_CORE,
        &[
            "ap233_systems_engineering_arm",
            "ap239_product_life_cycle_support_arm",
        ],
        ["part_version", "part_view_definition"],
    ),
    (
        PRODUCT_CORE,
        &[
            "ap203",
            "ap214",
            "ap242",
            "automotive_design",
            "config_control_design",
            "configuration_control",
        ],
        ["product", "application_context"],
    ),
];

/// The schema that a file asks for, as an EXPRESS name.
pub(super) fn schema_name(exchange: &Exchange) -> String {
    let declared = exchange.schema_names().first().map_or("", String::as_str);
    let name = canonical_schema_name(declared).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    match name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        true => name,
        false => format!("unnamed{name}"),
    }
}

/// The schemas that documents in RDF import, and that none of the user's documents is.
pub(super) fn imported_schemas(store: &Store) -> BTreeSet<String> {
    let (graph, base) = (store.asserted(), names::schema_iri(""));
    let holders = |triple| store.documents_of(triple).iter();
    let is_open = |ontology| {
        holders(Triple::new(ontology, rdf::TYPE, owl::ONTOLOGY)).any(|id| !is_built_in(*id))
    };
    graph
        .with_predicate(owl::IMPORTS)
        .filter(|it| holders(*it).any(|id| store.source(*id).is_none()) && !is_open(it.object))
        .filter_map(|it| store.terms.text(it.object).strip_prefix(&base))
        .filter(|name| {
            name.chars()
                .all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'))
        })
        .map(str::to_owned)
        .collect()
}

/// The core for a schema and the files that name it, with its text under that name.
fn renamed_core(name: &str, exchanges: &[&Exchange]) -> Option<(File, String)> {
    let has = |entity: &str| {
        let mut instances = exchanges.iter().flat_map(|exchange| exchange.instances());
        instances.any(|instance| instance.names().iter().any(|name| name == entity))
    };
    let named = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    let core = CORES.iter().find(|core| named(core.1));
    let (core, ..) = *core.or_else(|| CORES.iter().find(|core| core.2.into_iter().all(has)))?;
    let start = |name| format!("SCHEMA {name};");
    Some((
        core,
        core.text.replace(&start(stem(core.name)), &start(name)),
    ))
}

/// The change to the cores that are needed, unless the store has just those.
pub(super) fn change(
    files: &Files,
    schemas: &Schemas,
    imported: &BTreeSet<String>,
) -> Option<Change> {
    // A schema that has just been opened has no triples yet, and so still counts as imported.
    let imported = imported.iter().filter(|name| !schemas.has_whole(name));
    let imported = imported.map(|name| (name.clone(), Vec::new()));
    let mut wanting: BTreeMap<_, Vec<&Exchange>> = imported.collect();
    for (_, _, exchange) in files.exchanges() {
        if schemas.whole_schema_for(exchange).is_none() {
            wanting
                .entry(schema_name(exchange))
                .or_default()
                .push(exchange);
        }
    }
    let needed = wanting
        .iter()
        .filter_map(|(name, exchanges)| Some((name, renamed_core(name, exchanges)?)));
    let needed: Vec<_> = needed.collect();
    let present = || files.schemas().filter(|(id, ..)| id.0 > FIRST_DERIVED_ID);
    let texts = needed.iter().map(|(_, (_, text))| text.as_bytes());
    if texts.eq(present().map(|(_, source, _)| source.0.as_slice())) {
        return None;
    }
    let mut steps: Vec<_> = present().map(|(id, ..)| Step::RemoveDocument(id)).collect();
    for (id, (name, (core, text))) in (FIRST_DERIVED_ID + 1..).map(DocumentId).zip(needed) {
        let document = Document {
            name: core.name.to_owned(),
            role: Role::Schema,
            extension: EXPRESS.to_owned(),
            prefixes: BTreeMap::from([(name.clone(), names::term_iri(name, ""))]),
            ..Document::default()
        };
        steps.push(Step::AddDocument(id, document));
        steps.push(Step::SetSource(id, Some(Source::new(text.into_bytes()))));
    }
    let label = String::new();
    Some(Change { label, steps })
}
