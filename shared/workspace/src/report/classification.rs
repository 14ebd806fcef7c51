use ontomill_owl::is_datatype;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Store, TermId};
use rustc_hash::FxHashSet;

use crate::index::is_machinery;

/// Lines of `consistent`, `sub`, `subproperty`, `type` and `unsat` about named terms, sorted by code point.
pub(crate) fn classification(store: &Store, consistent: bool, with_properties: bool) -> String {
    let (graph, terms) = (store.entailed(), &store.terms);
    let is_named = |term: &TermId| {
        terms.is_iri(*term) && !is_machinery(terms, *term) && !is_datatype(graph, *term)
    };
    let unsatisfiable: FxHashSet<_> = graph
        .subjects(rdfs::SUB_CLASS_OF, owl::NOTHING)
        .filter(is_named)
        .collect();
    let mut lines = vec![format!("consistent\t{consistent}\n")];
    lines.extend(
        unsatisfiable
            .iter()
            .map(|class| format!("unsat\t{}\n", terms.text(*class))),
    );
    let properties = with_properties.then_some(("subproperty", rdfs::SUB_PROPERTY_OF));
    let kinds = [("sub", rdfs::SUB_CLASS_OF), ("type", rdf::TYPE)];
    for (word, predicate) in kinds.into_iter().chain(properties) {
        let pairs = graph
            .with_predicate(predicate)
            .map(|triple| [triple.subject, triple.object]);
        let is_proper = |pair: &[TermId; 2]| {
            pair[0] != pair[1] && !pair.iter().any(|class| unsatisfiable.contains(class))
        };
        let pairs = pairs.filter(|pair| {
            pair.iter().all(is_named) && (predicate == rdf::TYPE || is_proper(pair))
        });
        lines.extend(
            pairs.map(|[left, right]| {
                format!("{word}\t{}\t{}\n", terms.text(left), terms.text(right))
            }),
        );
    }
    lines.sort_unstable();
    lines.dedup();
    lines.concat()
}
