//! Constraints and targets outside SHACL Core: SHACL-SPARQL, and those of SHACL-AF.

mod components;
mod constraints;
pub(crate) mod expression;
pub(crate) mod query;
pub(crate) mod results;
mod targets;

use std::collections::BTreeSet;

use ontomill_incremental::hash;
use ontomill_sparql::{declared_prefixes, functions_fingerprint, is_function_triple, tokens};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, Triple};

use crate::model::{Extension, Shape, Shapes};
use crate::{fingerprint, vocab};

pub(crate) use targets::target;

/// The constraints of a shape that are outside Core.
pub(crate) fn constraints(
    store: &mut Store,
    shapes: &mut Shapes,
    shape: &Shape,
) -> Result<Vec<Box<dyn Extension>>, String> {
    let mut extensions = components::used_by(store, shape)?;
    for node in vocab::values(store, shape.node, "sparql") {
        if !vocab::is_deactivated(store, node) {
            extensions.push(constraints::stated_query(store, shape, node)?);
        }
    }
    for node in vocab::values(store, shape.node, "expression") {
        extensions.push(constraints::expression(store, shapes, shape, node)?);
    }
    Ok(extensions)
}

/// Whether a triple outside SHACL's vocabulary can alter constraints, targets or rules.
pub(crate) fn depends_on(store: &Store, triple: Triple) -> bool {
    let graph = store.asserted();
    let is_call = || triple.object == rdf::NIL || graph.object(triple.object, rdf::FIRST).is_some();
    let is_target = || {
        let link = vocab::find(&store.terms, "target");
        link.is_some_and(|it| graph.subjects(it, triple.subject).next().is_some())
    };
    is_in_use(store)
        && (triple.predicate == owl::IMPORTS
            || is_function_triple(store, triple)
            || is_call()
            || is_target())
}

/// Covers what they use besides the shape itself: components, target types, prefixes and functions.
pub(crate) fn fingerprint(store: &Store) -> u64 {
    let mut definitions = components::declared(store);
    if definitions.is_empty() && !is_in_use(store) {
        return 0;
    }
    definitions.extend(vocab::instances(store, "SPARQLTargetType"));
    definitions.extend(vocab::triples(store, "declare").map(|it| it.subject));
    let definitions = vocab::by_spelling(&store.terms, definitions);
    let (described, _) = fingerprint::of_described(store, definitions, true);
    hash((
        described,
        prefixes_in_use(store),
        functions_fingerprint(store),
    ))
}

/// The sets of prefixes that the queries are read with. Each new document brings more, so only
/// those count that some query mentions.
fn prefixes_in_use(store: &Store) -> BTreeSet<u64> {
    let forms = ["select", "ask", "construct"].into_iter();
    let queries = Vec::from_iter(forms.flat_map(|it| vocab::triples(store, it)));
    let texts = queries.iter().map(|it| store.terms.text(it.object));
    let names = texts
        .flat_map(tokens)
        .filter_map(|it| Some(it.split_once(':')?.0));
    let mentioned = BTreeSet::from_iter(names);
    let in_use = |query: &Triple| {
        hash(declared_prefixes(store, query.subject).map(|mut prefixes| {
            prefixes.retain(|name, _| mentioned.contains(name.as_str()));
            prefixes
        }))
    };
    queries.iter().map(in_use).collect()
}

fn is_in_use(store: &Store) -> bool {
    let mut links = ["select", "ask", "rule", "values", "expression", "target"].into_iter();
    links.any(|name| vocab::triples(store, name).next().is_some())
}
