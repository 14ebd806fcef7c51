//! Services on top of the DL reasoner: entailment, justifications, the root causes of
//! unsatisfiable classes, DL queries and the hierarchies of properties.
//!
//! The `Terms` given to a function must cover its axioms, and its conclusion or expression.
#![allow(unused_variables, dead_code)]

use std::collections::BTreeMap;

use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty};
use ontomill_dl::{Budget, Hierarchy, Stopped, Terms};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;

/// Whether all the conclusions follow. Their anonymous individuals stand for "something".
pub async fn entails(
    terms: &Terms,
    axioms: &[Axiom],
    conclusions: &[Axiom],
    budget: &Budget,
) -> Result<bool, Stopped> {
    Err(Stopped)
}

/// The conclusion that holds only of inconsistent axioms.
pub fn inconsistency() -> Axiom {
    unsatisfiability(owl::THING)
}

/// The conclusion that a class can have no instances.
pub fn unsatisfiability(class: TermId) -> Axiom {
    Axiom::SubClassOf(
        ClassExpression::Class(class),
        ClassExpression::Class(owl::NOTHING),
    )
}

/// Axioms, indexed by the names in them. One index serves any number of conclusions.
pub struct AxiomIndex(Vec<Axiom>);

impl AxiomIndex {
    pub async fn new(terms: &Terms, axioms: Vec<Axiom>, budget: &Budget) -> Result<Self, Stopped> {
        Ok(Self(axioms))
    }

    pub fn axioms(&self) -> &[Axiom] {
        &self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    /// Positions in [`AxiomIndex::axioms`], in reading order. It is empty for a tautology.
    Found(Vec<usize>),
    /// All have been given. As the first answer, it means that the conclusion does not follow.
    NoMore,
    /// The budget ran out; asking again goes on from here. It holds axioms that entail the
    /// conclusion, if some were found, though not all of them may be needed.
    Stopped(Option<Vec<usize>>),
}

/// The minimal sets of axioms from which one conclusion follows, found one at a time.
pub struct Justifications(Axiom);

impl Justifications {
    pub fn of(conclusion: Axiom) -> Self {
        Self(conclusion)
    }

    /// Each call must be given the same index.
    pub async fn next(&mut self, terms: &Terms, index: &AxiomIndex, budget: &Budget) -> Next {
        Next::Stopped(None)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub class: TermId,
    /// The roots whose fault it inherits. A root has none.
    pub roots: Vec<TermId>,
}

/// One fault for each class, in the order given. If the budget runs out, some classes that
/// inherit their fault are taken for roots.
pub async fn root_causes(
    terms: &Terms,
    axioms: &[Axiom],
    unsatisfiable: &[TermId],
    budget: &Budget,
) -> Vec<Fault> {
    unsatisfiable
        .iter()
        .map(|&class| Fault {
            class,
            roots: Vec::new(),
        })
        .collect()
}

/// The name that stands for a query's expression.
pub const QUERY_CLASS: TermId = TermId::spare(0);

/// With this axiom, the instances of [`QUERY_CLASS`] are those of the expression.
pub fn query_axiom(expression: &ClassExpression) -> Axiom {
    Axiom::SubClassOf(expression.clone(), ClassExpression::Class(QUERY_CLASS))
}

/// Where an expression stands among the named classes. The lists are sets, in no order to show.
/// They hold no unsatisfiable class, and `owl:Thing` only as an equivalent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    /// If so, the lists are empty.
    pub is_unsatisfiable: bool,
    pub equivalents: Vec<TermId>,
    /// All that are strictly above it, the direct ones included.
    pub superclasses: Vec<TermId>,
    pub direct_superclasses: Vec<TermId>,
    pub subclasses: Vec<TermId>,
    pub direct_subclasses: Vec<TermId>,
    pub is_complete: bool,
}

/// `hierarchy` is that of the same axioms.
pub async fn query_classes(
    terms: &Terms,
    axioms: &[Axiom],
    hierarchy: &Hierarchy,
    expression: &ClassExpression,
    budget: &Budget,
) -> Placement {
    Placement::default()
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instances {
    pub individuals: Vec<TermId>,
    pub is_complete: bool,
}

/// The instances of an expression among the individuals that the axioms mention.
pub async fn query_instances(
    terms: &Terms,
    axioms: &[Axiom],
    expression: &ClassExpression,
    budget: &Budget,
) -> Instances {
    Instances::default()
}

/// The top and bottom properties are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PropertyHierarchy {
    /// For each object property that can have links, all that are above or equivalent to it, but
    /// for itself. Its own inverse is there if it is symmetric.
    pub object_subsumers: BTreeMap<TermId, Vec<ObjectProperty>>,
    pub data_subsumers: BTreeMap<TermId, Vec<TermId>>,
    /// The properties, of both kinds, that can have no links or values.
    pub empty: Vec<TermId>,
    pub is_complete: bool,
}

/// The axioms must be consistent.
pub async fn property_hierarchy(
    terms: &Terms,
    axioms: &[Axiom],
    budget: &Budget,
) -> PropertyHierarchy {
    PropertyHierarchy::default()
}
