//! Tells the edits that only hang classes on the hierarchy, as most of a steward's do.

use ontomill_axioms::{Axiom, ClassExpression::Class};
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

use crate::ontology::Ontology;

impl Ontology {
    /// Whether it is `base` with more classes, of which only named parents are stated. Nothing then
    /// follows about the names of `base` that did not before, and the rules give those parents to
    /// the new classes' instances.
    pub fn only_adds_leaves_to(&self, base: &Self) -> bool {
        let known = FxHashSet::from_iter(&base.axioms);
        let (kept, added): (Vec<_>, Vec<_>) = self.axioms.iter().partition(|it| known.contains(it));
        let is_about_leaf = |axiom: &&Axiom| match axiom {
            Axiom::Declaration(_) => true,
            Axiom::SubClassOf(Class(child), Class(parent)) => {
                *child != owl::THING
                    && *parent != owl::NOTHING
                    && !base.signature.classes.contains(child)
            }
            _ => false,
        };
        FxHashSet::from_iter(kept) == known
            && added.iter().all(is_about_leaf)
            && self.core.is_empty()
            && self.has_same_data(base)
    }
}
