//! Whether axioms follow from others.

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Reasoner, Stopped, Terms};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

use crate::negation::{Case, Negation};
use crate::roll_up::roll_up;
use crate::terminology::ToldProperties;

/// Whether all the conclusions follow. Their anonymous individuals stand for "something".
///
/// Two things that OWL cannot negate are missed: a key that holds only because two instances can
/// never agree on a value, and a rule on variable values that is not among the axioms.
pub async fn entails(
    terms: &Terms,
    axioms: &[Axiom],
    conclusions: &[Axiom],
    budget: &Budget,
) -> Result<bool, Stopped> {
    let mut seen = FxHashSet::default();
    let distinct: Vec<_> = conclusions.iter().filter(|it| seen.insert(*it)).collect();
    let mut negation = Negation::default();
    let others = roll_up(terms, &distinct, &mut negation);
    for axiom in axioms {
        seen.remove(axiom);
        budget.spend(2).await?;
    }
    for conclusion in others {
        if seen.contains(conclusion) && !is_under_top_property(terms, conclusion) {
            negation.add(conclusion);
            budget.spend(10).await?;
        }
    }
    is_refuted(terms, &Vec::from_iter(axioms), &negation, budget).await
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

/// It always holds, but OWL 2 does not allow its negation.
pub(crate) fn is_under_top_property(terms: &Terms, conclusion: &Axiom) -> bool {
    matches!(conclusion, Axiom::SubDataPropertyOf(_, sup) if terms.is_top_property(*sup))
}

pub(crate) async fn is_refuted(
    terms: &Terms,
    premises: &[&Axiom],
    negation: &Negation,
    budget: &Budget,
) -> Result<bool, Stopped> {
    if !negation.subsumptions.is_empty() {
        let mut reasoner = reasoner(terms, premises, &negation.definitions, budget).await?;
        if !reasoner.is_consistent().await? {
            return Ok(true);
        }
        for &(sub, sup) in &negation.subsumptions {
            if !reasoner.is_subclass(sub, sup).await? {
                return Ok(false);
            }
        }
    }
    for case in &negation.cases {
        let assumptions = assumptions(case, premises);
        let mut reasoner = reasoner(terms, premises, &assumptions, budget).await?;
        if reasoner.is_consistent().await? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(crate) async fn reasoner(
    terms: &Terms,
    premises: &[&Axiom],
    more: &[Axiom],
    budget: &Budget,
) -> Result<Reasoner, Stopped> {
    // Compiling cannot pause, so it is paid for first.
    budget
        .spend(200 + 20 * (premises.len() + more.len()) as u64)
        .await?;
    Ok(Reasoner::new(
        terms,
        premises.iter().copied().chain(more),
        budget,
    ))
}

/// Adds a copy of each key in which the link of sharing replaces the values that are shared.
fn assumptions(case: &Case, premises: &[&Axiom]) -> Vec<Axiom> {
    let mut assumptions = case.assumptions.clone();
    let Some((data, sharing)) = &case.shared_values else {
        return assumptions;
    };
    let shared = ToldProperties::of(premises.iter().copied()).names_above(data.iter().copied());
    for premise in premises {
        if let Axiom::HasKey(class, links, values) = premise {
            let links = links.iter().chain([sharing]).copied().collect();
            let values = values.iter().filter(|it| !shared.contains(it));
            assumptions.push(Axiom::HasKey(
                class.clone(),
                links,
                values.copied().collect(),
            ));
        }
    }
    assumptions
}
