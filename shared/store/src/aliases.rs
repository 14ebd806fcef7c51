use rustc_hash::FxHashMap;

use crate::{TermId, Triple};

/// The groups of terms that `owl:sameAs` makes equal. One member represents each group: inferred
/// triples mention only that one, and a [`crate::Graph`] spells them out for the others.
#[derive(Clone, Default)]
pub struct Aliases {
    representatives: FxHashMap<TermId, TermId>,
    groups: FxHashMap<TermId, Vec<TermId>>,
    version: u64,
}

impl Aliases {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// Grows whenever a group changes.
    pub fn version(&self) -> u64 {
        self.version
    }

    #[inline]
    pub fn representative(&self, term: TermId) -> TermId {
        self.representatives.get(&term).copied().unwrap_or(term)
    }

    #[inline]
    pub fn canonical(&self, triple: Triple) -> Triple {
        if self.is_empty() {
            triple
        } else {
            triple.map(|term| self.representative(term))
        }
    }

    /// The term and all that equal it, or nothing if it stands alone.
    #[inline]
    pub fn group(&self, term: TermId) -> &[TermId] {
        self.groups
            .get(&self.representative(term))
            .map_or(&[], Vec::as_slice)
    }

    /// The term and all that equal it.
    pub fn names(&self, term: TermId) -> impl Iterator<Item = TermId> + Clone + use<'_> {
        let group = self.group(term);
        group
            .iter()
            .copied()
            .chain(group.is_empty().then_some(term))
    }

    /// Every way to write the triple with equal terms.
    pub fn spellings(&self, triple: Triple) -> impl Iterator<Item = Triple> + use<'_> {
        self.names(triple.subject).flat_map(move |subject| {
            self.names(triple.predicate).flat_map(move |predicate| {
                self.names(triple.object)
                    .map(move |object| Triple::new(subject, predicate, object))
            })
        })
    }

    /// Joins the group that `absorbed` represents to the one that `kept` represents.
    pub fn merge(&mut self, kept: TermId, absorbed: TermId) {
        let members = self
            .groups
            .remove(&absorbed)
            .unwrap_or_else(|| vec![absorbed]);
        self.representatives
            .extend(members.iter().map(|member| (*member, kept)));
        self.groups
            .entry(kept)
            .or_insert_with(|| vec![kept])
            .extend(members);
        self.version += 1;
    }

    /// Dissolves a representative's group, and returns its members.
    pub fn split(&mut self, representative: TermId) -> Vec<TermId> {
        let members = self.groups.remove(&representative).unwrap_or_default();
        for member in &members {
            self.representatives.remove(member);
        }
        self.version += 1;
        members
    }

    pub(crate) fn clear(&mut self) {
        *self = Self {
            version: self.version + 1,
            ..Self::default()
        };
    }
}
