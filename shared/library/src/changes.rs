//! Which data an edit to the libraries concerns, so that the rest is not looked at again.

use std::hash::Hash;

use ontomill_incremental::Changed;
use ontomill_store::vocab::embryo::{
    ONTOLOGY_HAS_URI as URI, OWL_CLASS_HAS_NAME as NAME, OWL_CLASS_HAS_ONTOLOGY as ONTOLOGY,
};
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Libraries;

impl Libraries {
    /// The types and citations that may mean something else than under the `earlier` libraries.
    pub fn reinterpreted(&self, earlier: &Self, store: &Store) -> Changed {
        let graph = store.entailed();
        let altered = self.altered_classes(earlier);
        let mut changed = Changed::default();
        for &class in &altered {
            let typings = store
                .asserted()
                .matching(None, Some(rdf::TYPE), Some(class));
            changed.add(&Vec::from_iter(typings));
            // What is deprecated may itself be classified.
            changed.add(&[Triple::new(class, rdf::TYPE, class)]);
        }
        let is_altered = |uri: TermId, name: TermId| {
            let [before, now] = [earlier, self].map(|it| it.named(store, uri, name));
            // The finding on a name without a class suggests others, which may be new.
            let is_settled = |classes: Vec<TermId>| {
                !classes.is_empty() && !classes.iter().any(|it| altered.contains(it))
            };
            before != now || !now.is_some_and(is_settled)
        };
        for name in graph.with_predicate(NAME) {
            let libraries = graph.objects(name.subject, ONTOLOGY);
            let mut uris = libraries.flat_map(|it| graph.objects(it, URI));
            if uris.any(|uri| is_altered(uri, name.object)) {
                changed.add(&[name]);
            }
        }
        changed
    }

    /// Those of which something else is known, and all below them.
    fn altered_classes(&self, earlier: &Self) -> FxHashSet<TermId> {
        let mut waiting = Vec::new();
        for (one, other) in [(self, earlier), (earlier, self)] {
            waiting.extend(one.proxy_classes.difference(&other.proxy_classes));
            waiting.extend(one.schema_classes.difference(&other.schema_classes));
            waiting.extend(one.adopted.difference(&other.adopted));
            waiting.extend(differing(&one.library_classes, &other.library_classes));
            waiting.extend(differing(&one.applications, &other.applications));
            waiting.extend(differing(&one.parents, &other.parents));
            waiting.extend(differing(&one.deprecated, &other.deprecated));
        }
        // A class that has left a parent is among the altered ones already.
        let (children, mut altered) = (self.children(), FxHashSet::default());
        while let Some(class) = waiting.pop() {
            if altered.insert(class) {
                waiting.extend(children.get(&class).into_iter().flatten());
            }
        }
        altered
    }
}

/// The keys of one map for which the other has no value, or another one.
fn differing<K: Copy + Eq + Hash, V: PartialEq>(
    one: &FxHashMap<K, V>,
    other: &FxHashMap<K, V>,
) -> impl Iterator<Item = K> {
    let entries = one.iter().filter(|it| other.get(it.0) != Some(it.1));
    entries.map(|it| *it.0)
}
