//! Tells whether an edit has changed a shape, so that the others keep their results.

use ontomill_incremental::hash;
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use crate::{sparql, targets, vocab};

/// The properties through which a shape may depend on something with a name of its own.
const REFERENCES: &str = "node not and or xone property qualifiedValueShape closed sparql \
    expression target";

/// Covers every shape, with its rules and all that they use.
pub(crate) fn of_all(store: &Store) -> u64 {
    let (own, _) = of_described(store, targets::declared_shapes(store), true);
    own.wrapping_add(sparql::fingerprint(store))
}

/// Covers a shape with its blank nodes and lists. `None` if it refers to other shapes.
pub(crate) fn of_plain_shape(store: &Store, shape: TermId) -> Option<u64> {
    let (own, refers) = of_described(store, vec![shape], false);
    (!refers).then_some(own)
}

/// Covers the targets of a shape that are no classes. `None` if some are custom ones.
pub(crate) fn of_targets(store: &Store, shape: TermId) -> Option<u64> {
    let is_target = |triple: &Triple| {
        vocab::name(&store.terms, triple.predicate).is_some_and(|it| it.starts_with("target"))
    };
    let triples = store.asserted().matching(Some(shape), None, None);
    let own = triples
        .filter(is_target)
        .map(hash)
        .fold(0, u64::wrapping_add);
    vocab::values(store, shape, "target")
        .is_empty()
        .then_some(own)
}

/// A sum over the triples of some nodes and of all that SHACL's properties lead to, and whether
/// one of them is a reference.
pub(crate) fn of_described(store: &Store, mut waiting: Vec<TermId>, is_whole: bool) -> (u64, bool) {
    let (terms, mut seen) = (&store.terms, FxHashSet::from_iter(waiting.iter().copied()));
    let mut sum = 0_u64;
    while let Some(node) = waiting.pop() {
        for triple in store.asserted().matching(Some(node), None, None) {
            sum = sum.wrapping_add(hash(triple));
            let leads_on = match vocab::name(terms, triple.predicate) {
                Some(name) if REFERENCES.split(' ').any(|it| it == name) && !is_whole => {
                    return (sum, true);
                }
                Some("targetNode" | "targetClass" | "hasValue" | "class") => false,
                Some(_) => true,
                None => {
                    matches!(triple.predicate, rdf::FIRST | rdf::REST)
                        || terms.is_blank(node) && terms.is_blank(triple.object)
                }
            };
            if leads_on && seen.insert(triple.object) {
                waiting.push(triple.object);
            }
        }
    }
    (sum, false)
}
