//! DL queries: the classes around a class expression, and its instances.

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Consistency, Hierarchy, Stopped, Terms, Usage, visit_terms};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

use crate::entailment::reasoner;
use crate::terminology::Terminology;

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
    /// If not, classes may be missing, and some may wrongly pass for strict or direct.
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
    let is_known_empty = hierarchy.consistency == Consistency::Inconsistent
        || expression
            .named()
            .is_some_and(|it| hierarchy.unsatisfiable.contains(&it));
    let mut found = Placement::default();
    if is_known_empty {
        found.is_unsatisfiable = true;
        found.is_complete = true;
    } else if let Some(class) = expression.named()
        && is_complete(hierarchy)
        && let Some(above) = hierarchy.subsumers.get(&class)
    {
        found.superclasses = above.iter().copied().chain([class]).collect();
        let is_below = |it: &TermId| {
            *it == class || class == owl::THING || subsumers(hierarchy, *it).contains(&class)
        };
        found.subclasses = hierarchy
            .subsumers
            .keys()
            .copied()
            .filter(is_below)
            .collect();
        found.is_complete = true;
    } else {
        let search = find_bounds(terms, axioms, hierarchy, expression, &mut found, budget);
        found.is_complete = search.await == Ok(true);
    }
    arrange(&mut found, hierarchy);
    found
}

/// Finds the classes above and below, each with the equivalent ones. Returns whether that is all.
async fn find_bounds(
    terms: &Terms,
    axioms: &[Axiom],
    hierarchy: &Hierarchy,
    expression: &ClassExpression,
    found: &mut Placement,
    budget: &Budget,
) -> Result<bool, Stopped> {
    let definition = Axiom::EquivalentClasses(vec![
        ClassExpression::Class(QUERY_CLASS),
        expression.clone(),
    ]);
    let terminology = Terminology::of(terms, axioms.iter().chain([&definition]), budget).await?;
    let mut reasoner = reasoner(terms, &terminology.axioms, &[], budget).await?;
    let above = reasoner.classify_some(&[QUERY_CLASS], &|_| true).await;
    if above.consistency == Consistency::Inconsistent || above.unsatisfiable.contains(&QUERY_CLASS)
    {
        found.is_unsatisfiable = true;
        return Ok(true);
    }
    found.superclasses = subsumers(&above, QUERY_CLASS).to_vec();

    // A class below the expression is below all that is above it, which rules most classes out.
    let bounds: FxHashSet<_> = found.superclasses.iter().copied().collect();
    let mut candidates = hierarchy.undecided.clone();
    for (class, above) in &hierarchy.subsumers {
        let shared = above.iter().chain([class]).filter(|it| bounds.contains(it));
        if shared.count() == bounds.len() {
            candidates.push(*class);
        }
        budget.spend(1 + above.len() as u64).await?;
    }
    visit_terms(&definition, &mut |usage, term| {
        if usage == Usage::Class && term != QUERY_CLASS && term != owl::NOTHING {
            candidates.push(term);
        }
    });
    let mut seen = FxHashSet::from_iter(hierarchy.unsatisfiable.iter().copied());
    candidates.retain(|it| seen.insert(*it));
    let below = reasoner
        .classify_some(&candidates, &|it| it == QUERY_CLASS)
        .await;
    candidates.retain(|it| subsumers(&below, *it).contains(&QUERY_CLASS));
    found.subclasses = candidates;
    Ok([hierarchy, &above, &below].into_iter().all(is_complete))
}

/// Sets the equivalents apart, and finds the direct classes.
fn arrange(found: &mut Placement, hierarchy: &Hierarchy) {
    let above: FxHashSet<_> = found
        .superclasses
        .iter()
        .copied()
        .chain([owl::THING])
        .collect();
    (found.equivalents, found.subclasses) =
        found.subclasses.iter().partition(|it| above.contains(it));
    found
        .superclasses
        .retain(|it| !found.equivalents.contains(it));

    // Equivalent classes have equally many subsumers, and a class strictly above has fewer.
    let strictly_above = |class: TermId| {
        let is_new = !hierarchy.subsumers.contains_key(&class);
        let all = subsumers(hierarchy, if is_new { owl::THING } else { class });
        all.iter()
            .filter(|it| subsumers(hierarchy, **it).len() < all.len())
    };
    let indirect: FxHashSet<_> = found
        .superclasses
        .iter()
        .flat_map(|it| strictly_above(*it))
        .collect();
    found.direct_superclasses = found.superclasses.clone();
    found
        .direct_superclasses
        .retain(|it| !indirect.contains(it));
    let below: FxHashSet<_> = found.subclasses.iter().collect();
    found.direct_subclasses = found.subclasses.clone();
    found
        .direct_subclasses
        .retain(|it| !strictly_above(*it).any(|it| below.contains(it)));
}

pub(crate) fn subsumers(hierarchy: &Hierarchy, class: TermId) -> &[TermId] {
    hierarchy.subsumers.get(&class).map_or(&[], Vec::as_slice)
}

pub(crate) fn is_complete(hierarchy: &Hierarchy) -> bool {
    hierarchy.consistency == Consistency::Consistent && hierarchy.undecided.is_empty()
}
