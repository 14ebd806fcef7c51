//! Which data can make a difference beyond what the rule engine infers.
//!
//! The rules and the class hierarchy settle most individuals. Only those with a *trigger* are
//! asked about. What is entailed of an individual is stored, so a neighbour that *looks* along a
//! link needs no more than its stored classes and values. A link *joins* its ends into one island
//! only if something else can cross it: a class that holds in one case of a disjunction, or a
//! condition that reaches further than one link.

mod clauses;
mod concept;
mod flow;
mod lists;
mod nominals;
mod values;

use ontomill_axioms::{Axiom, ObjectProperty as Role};
use ontomill_dl::{Budget, Hierarchy, Terms};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use self::clauses::Clauses;
use self::flow::Flow;
pub(crate) use self::lists::{Family, Lists};
use self::nominals::Insulation;
pub(crate) use self::values::{Datatypes, Datum, Identity, Values};
use crate::ontology::Signature;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Trigger {
    Everyone,
    Type(TermId),
    /// Having a link or a value.
    Link(Role),
}

/// An upper bound on links, which makes some of their ends equal if there are more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limit {
    pub most: u32,
    /// The class that it is for and the class that it counts, if they are named and certain.
    pub holder: Option<TermId>,
    pub counted: Option<TermId>,
}

#[derive(Clone, Default)]
pub(crate) struct Relevance {
    pub triggers: FxHashSet<Trigger>,
    /// The classes and the data properties from which the reasoner can conclude something new.
    pub classes: FxHashSet<TermId>,
    pub values: FxHashSet<TermId>,
    pub looks: FxHashSet<Role>,
    /// Object properties, and data properties that join the individuals that share a value.
    pub joins: FxHashSet<TermId>,
    pub limits: FxHashMap<Role, Vec<Limit>>,
    /// Whether it can matter that two individuals differ.
    pub counts: bool,
    /// Whether it can matter that two individuals share a value.
    pub compares_values: bool,
    /// Whether islands can affect each other without a link, as through a nominal.
    pub is_global: bool,
    /// `None` if any fact may alter the class hierarchy.
    pub insulation: Option<Insulation>,
    /// If it takes the members of value lists for mere values.
    pub lists: Option<Lists>,
    /// Whether any two individuals may turn out to be the same, so that every fact can matter.
    reads_all: bool,
}

impl Relevance {
    /// The rule engine knows neither the `is_private` classes nor other than the given datatypes.
    /// If the first result holds only for some data, the second is the one that holds for all.
    pub async fn of(
        axioms: &[&Axiom],
        signature: &Signature,
        hierarchy: &Hierarchy,
        datatypes: Datatypes,
        is_private: &dyn Fn(TermId) -> bool,
        terms: &Terms,
    ) -> (Self, Option<Self>) {
        let (mut clauses, pacer) = (Clauses::new(datatypes, is_private), Budget::endless());
        for axiom in axioms {
            pacer.spend(20).await.ok();
            clauses.add(axiom);
        }
        let properties = signature.links.iter().chain(&signature.values);
        for property in properties.filter(|it| terms.is_bottom_property(**it)) {
            clauses.forbid(*property, signature.values.contains(property));
        }
        let mut relevance = Flow::new(&clauses, hierarchy, terms).follow(&pacer).await;
        if relevance.reads_all {
            relevance.counts = true;
            relevance.classes.extend(&signature.classes);
            relevance.values.extend(&signature.values);
            relevance.joins.extend(&signature.links);
            if let Some(lists) = Lists::extract(&mut clauses) {
                let flow = Flow::new(&clauses, hierarchy, terms).with_lists(&lists);
                let mut narrow = flow.follow(&pacer).await;
                if narrow.insulation.is_some() && !narrow.is_global {
                    lists.add_to(&mut narrow);
                    return (narrow, Some(relevance));
                }
            }
        }
        (relevance, None)
    }

    pub fn reads_backwards(&self) -> bool {
        let mut roles = self.looks.iter().chain(self.limits.keys());
        !self.joins.is_empty() || roles.any(|it| matches!(it, Role::Inverse(_)))
    }

    /// Whether an individual must know what is at the other end of such a link.
    pub fn reads(&self, role: Role) -> bool {
        self.looks.contains(&role) || self.joins.contains(&role.iri())
    }
}
