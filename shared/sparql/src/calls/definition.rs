//! Reads the SPIN functions, magic properties and SHACL functions that the documents define.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use ontomill_store::vocab::{owl, rdf, rdfs, spin, spl};
use ontomill_store::{Graph, Store, TermId, Triple};
use oxrdf::{NamedNode, Variable};
use rustc_hash::FxHasher;

use super::Callee;
use super::library::Parameter;
use crate::algebra::mentions;
use crate::parse::{parse, prefixes};
use crate::prebinding::{Clauses, Form};
use crate::spin::{arguments, query_text};

pub const SH: &str = "http://www.w3.org/ns/shacl#";
/// A SPIN function may use this many of `?arg1`, `?arg2`… without declaring them.
const MOST_UNDECLARED: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    MagicProperty,
    SpinFunction,
    ShaclFunction,
}

const KINDS: [(Kind, &str, &str); 3] = [
    (Kind::MagicProperty, spin::NAMESPACE, "MagicProperty"),
    (Kind::SpinFunction, spin::NAMESPACE, "Function"),
    (Kind::ShaclFunction, SH, "SPARQLFunction"),
];

/// All that decides what a function does.
#[derive(Hash)]
struct Source {
    kind: Kind,
    text: String,
    prefixes: BTreeMap<String, String>,
    parameters: Vec<Parameter>,
}

fn find(store: &Store, namespace: &str, name: &str) -> Option<TermId> {
    store.terms.find_iri(&format!("{namespace}{name}"))
}

fn values(graph: Graph, node: TermId, namespace: &str, name: &str) -> Vec<TermId> {
    let property = find(graph.store(), namespace, name);
    let mut values: Vec<_> = property
        .into_iter()
        .flat_map(|it| graph.objects(node, it))
        .collect();
    values.sort_by_key(|it| graph.terms().text(*it));
    values
}

fn shacl_text<'a>(graph: Graph<'a>, node: TermId, name: &str) -> Option<&'a str> {
    Some(graph.terms().text(*values(graph, node, SH, name).first()?))
}

/// The classes whose instances are functions, each with its kind.
fn metaclasses(store: &Store) -> Vec<(TermId, Kind)> {
    let mut classes = Vec::new();
    for (kind, namespace, name) in KINDS {
        if let Some(root) = find(store, namespace, name) {
            let below = store.asserted().reaching(root, rdfs::SUB_CLASS_OF);
            classes.extend(below.into_iter().map(|class| (class, kind)));
        }
    }
    classes
}

pub(super) fn kind(store: &Store, name: &NamedNode) -> Option<Kind> {
    kind_of(store, store.terms.find(name)?)
}

fn kind_of(store: &Store, node: TermId) -> Option<Kind> {
    let mut classes = metaclasses(store).into_iter();
    Some(classes.find(|it| store.asserted().has_type(node, it.0))?.1)
}

pub(super) fn define(store: &Store, name: &NamedNode) -> Result<Callee, String> {
    let node = store.terms.find(name).ok_or("It is not defined.")?;
    let mut source = source(store, node)?;
    let query = parse(&source.text, &source.prefixes).map_err(|error| error.to_string())?;
    let clauses = Clauses::of_query(query)?;
    let is_spin = source.kind != Kind::ShaclFunction;
    if !is_spin && clauses.form == Form::Construct {
        return Err("Its query must be a SELECT or an ASK.".to_owned());
    }
    let places = source.parameters.len() + 1..=MOST_UNDECLARED;
    let mut undeclared: Vec<_> = places.map(Callee::numbered).filter(|_| is_spin).collect();
    undeclared.retain(|it| source.parameters.iter().all(|known| known.variable != *it));
    while undeclared
        .last()
        .is_some_and(|it| !mentions(&clauses.pattern, it))
    {
        undeclared.pop();
    }
    source
        .parameters
        .extend(undeclared.into_iter().map(|variable| Parameter {
            variable,
            default: None,
            is_required: false,
        }));
    Ok(Callee::new(clauses, source.parameters, is_spin))
}

fn source(store: &Store, node: TermId) -> Result<Source, String> {
    let graph = store.asserted();
    let kind = kind_of(store, node).ok_or("It is not defined.")?;
    let (text, mut prefixes, parameters) = if kind == Kind::ShaclFunction {
        let text = shacl_text(graph, node, "select").or(shacl_text(graph, node, "ask"));
        let text = text.ok_or("It has no query. Give it a sh:select or a sh:ask.")?;
        let prefixes = declared_prefixes(store, node)?;
        (text.to_owned(), prefixes, shacl_parameters(graph, node)?)
    } else {
        let bodies = values(graph, node, spin::NAMESPACE, "body");
        let &[body] = &bodies[..] else {
            return Err(
                "It needs exactly one spin:body. Write what it does as a query.".to_owned(),
            );
        };
        // SPIN runs the body even if an argument has no value.
        let parameters = arguments(store, node)
            .into_iter()
            .map(|argument| Parameter {
                variable: Variable::new_unchecked(argument.name),
                default: argument.default.map(|it| store.terms.term(it).into_owned()),
                is_required: false,
            });
        let prefixes = prefixes(store, store.home_of(body));
        (query_text(store, body)?, prefixes, parameters.collect())
    };
    prefixes.retain(|prefix, _| text.contains(&format!("{prefix}:")));
    Ok(Source {
        kind,
        text,
        prefixes,
        parameters,
    })
}

/// By `sh:order`, and then by name.
fn shacl_parameters(graph: Graph, function: TermId) -> Result<Vec<Parameter>, String> {
    let mut parameters = Vec::new();
    for node in values(graph, function, SH, "parameter") {
        let path = values(graph, node, SH, "path")
            .pop()
            .filter(|it| graph.terms().is_iri(*it));
        let path = path.ok_or("One of its parameters has no property as its sh:path. Give one.")?;
        let order = shacl_text(graph, node, "order").and_then(|it| it.parse::<f64>().ok());
        let default = values(graph, node, SH, "defaultValue").pop();
        let parameter = Parameter {
            variable: Variable::new_unchecked(graph.terms().local_name(path)),
            default: default.map(|it| graph.terms().term(it).into_owned()),
            is_required: !matches!(shacl_text(graph, node, "optional"), Some("true" | "1")),
        };
        parameters.push((order.unwrap_or(0.0), parameter));
    }
    parameters.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.variable.cmp(&b.1.variable)));
    Ok(parameters.into_iter().map(|it| it.1).collect())
}

/// The prefixes of the documents, overridden by those that the node's `sh:prefixes` declare.
pub fn declared_prefixes(store: &Store, node: TermId) -> Result<BTreeMap<String, String>, String> {
    let graph = store.asserted();
    let holders = values(graph, node, SH, "prefixes").into_iter();
    let holders = holders.flat_map(|it| graph.reachable(it, owl::IMPORTS));
    let mut pairs = Vec::new();
    for declaration in holders.flat_map(|it| values(graph, it, SH, "declare")) {
        let [prefix, namespace] =
            ["prefix", "namespace"].map(|it| shacl_text(graph, declaration, it));
        pairs.push(prefix.zip(namespace).ok_or(
            "A sh:declare of its sh:prefixes is incomplete. Give it a sh:prefix and a sh:namespace.",
        )?);
    }
    pairs.sort_unstable();
    pairs.dedup();
    if let Some([(prefix, one), (_, other)]) = pairs.windows(2).find(|it| it[0].0 == it[1].0) {
        return Err(format!(
            "Its sh:prefixes declare “{prefix}:” as both <{one}> and <{other}>. Remove one."
        ));
    }
    let mut all = prefixes(store, store.home_of(node));
    all.extend(
        pairs
            .into_iter()
            .map(|it| (it.0.to_owned(), it.1.to_owned())),
    );
    Ok(all)
}

fn functions(store: &Store) -> impl Iterator<Item = TermId> {
    let classes = metaclasses(store).into_iter();
    classes.flat_map(|it| store.asserted().instances(it.0))
}

/// Changes whenever a function or magic property does, so that its callers can be run again.
pub fn functions_fingerprint(store: &Store) -> u64 {
    let mut nodes: Vec<TermId> = functions(store).collect();
    nodes.sort_by_key(|it| store.terms.text(*it));
    let mut hasher = FxHasher::default();
    for node in nodes {
        (store.terms.text(node), source(store, node)).hash(&mut hasher);
    }
    hasher.finish()
}

/// Whether adding or removing the triple can alter [`functions_fingerprint`].
pub fn is_function_triple(store: &Store, triple: Triple) -> bool {
    let is_vocabulary = |term| {
        let iri = store.terms.text(term);
        iri.starts_with(SH) || iri.starts_with(spl::NAMESPACE.trim_end_matches("spl#"))
    };
    let is_metaclass = |class| metaclasses(store).iter().any(|it| it.0 == class);
    match triple.predicate {
        rdf::TYPE if is_vocabulary(triple.object) => true,
        rdf::TYPE | rdfs::SUB_CLASS_OF if is_metaclass(triple.object) => true,
        rdfs::SUB_CLASS_OF => kind_of(store, triple.subject).is_some(),
        owl::IMPORTS => true,
        predicate if is_vocabulary(predicate) => true,
        // It may be part of a body that is stored as a tree.
        _ => store.terms.is_blank(triple.subject) && functions(store).next().is_some(),
    }
}
