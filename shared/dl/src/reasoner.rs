use ontomill_axioms::Axiom;
use ontomill_store::TermId;

use crate::{Budget, Fact, Hierarchy, Realization, Shortfall, Stopped, Terms};

/// A set of axioms, compiled, with all that has been found out about them.
pub struct Reasoner;

impl Reasoner {
    /// Compiles the axioms, in time linear in their size. Names may be [`TermId::spare`].
    pub fn new<'a>(
        _terms: &Terms,
        _axioms: impl IntoIterator<Item = &'a Axiom>,
        _budget: &Budget,
    ) -> Self {
        Self
    }

    pub fn shortfalls(&self) -> &[Shortfall] {
        &[]
    }

    pub async fn is_consistent(&mut self) -> Result<bool, Stopped> {
        Err(Stopped)
    }

    /// Whether one named class is under another. With `owl:Nothing` above, it tests satisfiability.
    pub async fn is_subclass(&mut self, _sub: TermId, _sup: TermId) -> Result<bool, Stopped> {
        Err(Stopped)
    }

    /// The subsumers of `owl:Thing` and of every class that the axioms mention.
    pub async fn classify(&mut self) -> Hierarchy {
        Hierarchy::default()
    }

    /// The subsumers of some classes, among the classes that are `wanted`.
    pub async fn classify_some(
        &mut self,
        _classes: &[TermId],
        _wanted: &dyn Fn(TermId) -> bool,
    ) -> Hierarchy {
        Hierarchy::default()
    }

    /// The `wanted` types of the individuals of the axioms and of `facts`. The facts hold for this
    /// call only. Those on classes and properties that no axiom mentions change nothing.
    pub async fn realize(
        &mut self,
        _terms: &Terms,
        _facts: &[Fact],
        _wanted: &dyn Fn(TermId) -> bool,
    ) -> Realization {
        Realization::default()
    }
}
