//! Classifies an ontology, and turns the answer into triples.

use std::collections::BTreeMap;
use std::rc::Rc;

use ontomill_axioms::{Axiom, ObjectProperty};
use ontomill_dl::{Budget, Consistency, Hierarchy, Reasoner, ShortfallReason, Terms};
use ontomill_explain::{
    AxiomIndex, Fault, Justifications, Next, inconsistency, property_hierarchy, root_causes,
};
use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{Dictionary, TermId, Triple};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(crate) struct Classes {
    /// Those that were given, less what had to go to make them consistent.
    pub axioms: Vec<Axiom>,
    /// Minimal sets of axioms that contradict each other whatever the data.
    pub contradictions: Vec<Vec<Axiom>>,
    pub shortfalls: Vec<(Axiom, ShortfallReason)>,
    pub hierarchy: Hierarchy,
    pub faults: Vec<Fault>,
    pub triples: Vec<Triple>,
    /// The triples from which the others follow by transitivity.
    pub links: Vec<Triple>,
    pub is_complete: bool,
}

/// What is wanted besides the class hierarchy.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    pub roots: bool,
    pub properties: bool,
}

pub(crate) async fn classify(
    terms: Rc<Terms>,
    axioms: Vec<Axiom>,
    extras: Extras,
    budget: Budget,
) -> (Classes, Reasoner) {
    let mut classes = Classes {
        axioms,
        ..Classes::default()
    };
    let reasoner = loop {
        let mut reasoner = Reasoner::new(&terms, &classes.axioms, &budget);
        classes.hierarchy = reasoner.classify().await;
        let shortfalls = reasoner.shortfalls().iter();
        let shortfalls = shortfalls.map(|it| (classes.axioms[it.axiom].clone(), it.reason));
        classes.shortfalls = shortfalls.collect();
        if classes.hierarchy.consistency != Consistency::Inconsistent
            || !classes.drop_contradiction(&terms, &budget).await
        {
            break reasoner;
        }
    };
    let hierarchy = &classes.hierarchy;
    let is_consistent = hierarchy.consistency == Consistency::Consistent;
    classes.is_complete = is_consistent && hierarchy.undecided.is_empty();

    let mut unsatisfiable = hierarchy.unsatisfiable.clone();
    unsatisfiable.retain(|it| *it != owl::NOTHING);
    classes.faults = if extras.roots && !unsatisfiable.is_empty() {
        root_causes(&terms, &classes.axioms, &unsatisfiable, &budget).await
    } else {
        let roots = Vec::new;
        Vec::from_iter(unsatisfiable.iter().map(|&class| Fault {
            class,
            roots: roots(),
        }))
    };
    let empty = unsatisfiable.iter();
    classes.triples =
        Vec::from_iter(empty.map(|it| Triple::new(*it, rdfs::SUB_CLASS_OF, owl::NOTHING)));
    let subsumers = std::mem::take(&mut classes.hierarchy.subsumers);
    classes
        .add_order(&subsumers, rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS)
        .await;
    classes.hierarchy.subsumers = subsumers;

    if extras.properties && is_consistent {
        let found = property_hierarchy(&terms, &classes.axioms, &budget).await;
        classes.is_complete &= found.is_complete;
        let named = |above: &[ObjectProperty]| {
            let named = above
                .iter()
                .filter(|it| matches!(it, ObjectProperty::Named(_)));
            named.map(|it| it.iri()).collect()
        };
        let objects = found
            .object_subsumers
            .iter()
            .map(|(it, above)| (*it, named(above)));
        for order in [&objects.collect(), &found.data_subsumers] {
            classes
                .add_order(order, rdfs::SUB_PROPERTY_OF, owl::EQUIVALENT_PROPERTY)
                .await;
        }
    }
    (classes, reasoner)
}

impl Classes {
    /// Everything follows from a contradiction, so the rest is reasoned over without it. Data
    /// gives way before the axioms do. Returns false if none was found within the budget.
    async fn drop_contradiction(&mut self, terms: &Terms, budget: &Budget) -> bool {
        let Ok(index) = AxiomIndex::new(terms, self.axioms.clone(), budget).await else {
            return false;
        };
        let Next::Found(places) = Justifications::of(inconsistency())
            .next(terms, &index, budget)
            .await
        else {
            return false;
        };
        let culprits = Vec::from_iter(places.iter().map(|at| self.axioms[*at].clone()));
        let has_data = culprits.iter().any(Axiom::is_assertion);
        let known = self.axioms.len();
        (self.axioms).retain(|it| !culprits.contains(it) || has_data && !it.is_assertion());
        self.contradictions.push(culprits);
        self.axioms.len() < known
    }

    async fn add_order(
        &mut self,
        subsumers: &BTreeMap<TermId, Vec<TermId>>,
        narrower: TermId,
        equivalent: TermId,
    ) {
        let pacer = Budget::endless();
        let above = |term: TermId| subsumers.get(&term).map_or(&[][..], Vec::as_slice);
        for (&child, parents) in subsumers {
            let (mut parents, mut implied) = (parents.clone(), FxHashSet::default());
            // The lowest come first, and make those above them indirect.
            parents.sort_by_key(|it| std::cmp::Reverse(above(*it).len()));
            pacer.spend(5 * parents.len() as u64).await.ok();
            for parent in parents {
                let triple = Triple::new(child, narrower, parent);
                self.triples.push(triple);
                if above(parent).len() == above(child).len() && above(parent).contains(&child) {
                    self.triples.push(Triple::new(child, equivalent, parent));
                    self.links.push(triple);
                } else if !implied.contains(&parent) {
                    implied.extend(above(parent).iter().copied());
                    self.links.push(triple);
                }
            }
        }
    }

    /// Puts root causes first, and otherwise follows the spelling.
    pub fn sort_faults(&mut self, terms: &Dictionary) {
        for fault in &mut self.faults {
            fault.roots.sort_by_key(|it| terms.text(*it));
        }
        (self.faults).sort_by_key(|it| (!it.roots.is_empty(), terms.text(it.class)));
    }
}
