use ontomill_owl::is_datatype;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::index::is_machinery;

/// Lines of `consistent`, `sub`, `subproperty`, `type` and `unsat` about named terms, sorted by
/// code point.
pub(crate) fn classification(store: &Store, consistent: bool, with_properties: bool) -> String {
    let (graph, terms) = (store.entailed(), &store.terms);
    let mut known = FxHashMap::default();
    let mut is_named = |term: TermId| {
        *known.entry(term).or_insert_with(|| {
            terms.is_iri(term) && !is_machinery(terms, term) && !is_datatype(graph, term)
        })
    };
    let empty = graph.subjects(rdfs::SUB_CLASS_OF, owl::NOTHING);
    let unsatisfiable = FxHashSet::from_iter(empty.filter(|it| is_named(*it)));
    let mut lines = vec![format!("consistent\t{consistent}\n")];
    let unsat = |class: &TermId| format!("unsat\t{}\n", terms.text(*class));
    lines.extend(unsatisfiable.iter().map(unsat));
    let (headers, metaclasses) = (named_only_in_headers(store), above_vocabulary(store));
    let properties = with_properties.then_some(("subproperty", rdfs::SUB_PROPERTY_OF));
    let kinds = [("sub", rdfs::SUB_CLASS_OF), ("type", rdf::TYPE)];
    for (word, predicate) in kinds.into_iter().chain(properties) {
        for triple in graph.with_predicate(predicate) {
            let (left, right) = (triple.subject, triple.object);
            let is_listed = is_named(left)
                && is_named(right)
                && match predicate {
                    rdf::TYPE if metaclasses.contains(&right) && is_only_as_term(store, triple) => {
                        false
                    }
                    rdf::TYPE => !headers.contains(&left) || store.is_asserted(triple),
                    _ => {
                        left != right && ![left, right].iter().any(|it| unsatisfiable.contains(it))
                    }
                };
            if is_listed {
                lines.push([word, "\t", terms.text(left), "\t", terms.text(right), "\n"].concat());
            }
        }
    }
    lines.sort_unstable();
    lines.dedup();
    lines.concat()
}

/// What an ontology says of itself is annotation, and makes no individuals.
fn named_only_in_headers(store: &Store) -> FxHashSet<TermId> {
    let graph = store.asserted();
    let ontologies = FxHashSet::from_iter(graph.instances(owl::ONTOLOGY));
    let headers = ontologies
        .iter()
        .flat_map(|it| graph.matching(Some(*it), None, None));
    let mut found = FxHashSet::from_iter(headers.map(|it| it.object));
    found.retain(|term| {
        let (subject, object) = (
            graph.matching(Some(*term), None, None),
            graph.matching(None, None, Some(*term)),
        );
        subject
            .chain(object)
            .all(|it| ontologies.contains(&it.subject))
    });
    found.extend(ontologies);
    found
}

/// The classes that an ontology puts above those of RDF and OWL, as schema.org does with its `Class`.
fn above_vocabulary(store: &Store) -> FxHashSet<TermId> {
    let links = store.entailed().with_predicate(rdfs::SUB_CLASS_OF);
    let is_meta = |it: TermId| {
        ![owl::THING, owl::NOTHING, rdfs::RESOURCE].contains(&it) && store.terms.is_reserved(it)
    };
    links
        .filter(|it| is_meta(it.subject))
        .map(|it| it.object)
        .collect()
}

/// Whether something has a type just for being a class or a property. OWL 2 DL has no such types.
fn is_only_as_term(store: &Store, typing: Triple) -> bool {
    let leads_there = |it: &TermId| {
        *it == typing.object
            || store
                .entailed()
                .contains(*it, rdfs::SUB_CLASS_OF, typing.object)
    };
    let stated = store.asserted().objects(typing.subject, rdf::TYPE);
    let mut grounds = stated.filter(leads_there).peekable();
    grounds.peek().is_some() && grounds.all(|it| store.terms.is_reserved(it))
}
