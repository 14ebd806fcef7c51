//! Whether data can alter the class hierarchy by more than the named classes that it gives nominals.
//!
//! An instance of a class meets the data only at the nominals that it has links to. That is harmless
//! if it reads no more than their classes, and demands nothing of them that they lack.

use ontomill_axioms::ObjectProperty as Role;
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Clauses;
use super::concept::Concept;

/// What must hold of the nominals for the data to be harmless.
#[derive(Clone, Default)]
pub(crate) struct Insulation {
    /// Each nominal with a class that an instance may demand of it.
    pub types: FxHashSet<(TermId, TermId)>,
    /// Nominals that an upper bound would merge, unless they differ.
    pub rivals: FxHashSet<Vec<TermId>>,
}

impl Insulation {
    /// `None` if nothing would be enough. No axiom may enumerate individuals.
    pub(super) fn of(clauses: &Clauses, joins: &FxHashSet<TermId>) -> Option<Self> {
        let mut targets = FxHashMap::<Role, Vec<TermId>>::default();
        let (mut restrictions, mut found) = (Vec::new(), Self::default());
        for clause in clauses.clauses.iter().filter(|it| !it.is_plain_end) {
            collect(&clause.concept, &mut restrictions);
        }
        for restriction in &restrictions {
            if let Concept::AtLeast(role, filler) = restriction
                && let Concept::OneOf(nominals) = &**filler
            {
                for role in clauses.roles.above(*role) {
                    targets.entry(role).or_default().extend(nominals);
                }
            }
        }
        let chained = clauses.chains.iter().flat_map(|it| &it.0);
        let chained = FxHashSet::from_iter(chained.map(|it| it.iri()));
        for (role, nominals) in &mut targets {
            if joins.contains(&role.iri()) || chained.contains(&role.iri()) {
                return None;
            }
            nominals.sort_unstable();
            nominals.dedup();
            for range in clauses.domains.get(&role.inverse()).into_iter().flatten() {
                found.demand(nominals, &Concept::Is(*range))?;
            }
        }
        let mut bounded = FxHashSet::default();
        for restriction in &restrictions {
            match restriction {
                Concept::Only(role, _) | Concept::AtMost(_, role, _)
                    if targets.contains_key(&role.inverse()) =>
                {
                    return None;
                }
                Concept::Only(role, filler) if let Some(nominals) = targets.get(role) => {
                    found.demand(nominals, filler)?;
                }
                Concept::AtMost(_, role, counted) if let Some(nominals) = targets.get(role) => {
                    found.demand(nominals, &Concept::of(counted, false))?;
                    found.rivals.insert(nominals.clone());
                    bounded.insert(*role);
                }
                _ => {}
            }
        }
        // Under an upper bound, what must exist may be the nominal.
        for restriction in &restrictions {
            if let Concept::AtLeast(role, filler) = restriction
                && !matches!(**filler, Concept::OneOf(_))
                && clauses
                    .roles
                    .above(*role)
                    .iter()
                    .any(|it| bounded.contains(it))
            {
                let mut above = clauses.roles.above(*role).into_iter();
                above
                    .all(|it| it == *role || !bounded.contains(&it))
                    .then_some(())?;
                found.demand(&targets[role], filler)?;
            }
        }
        Some(found)
    }

    fn demand(&mut self, nominals: &[TermId], filler: &Concept) -> Option<()> {
        match filler {
            Concept::Top | Concept::Bottom | Concept::IsNot(_) | Concept::NoneOf => {}
            Concept::Is(class) => self.types.extend(nominals.iter().map(|it| (*it, *class))),
            Concept::And(parts) | Concept::Or(parts) => {
                parts.iter().try_for_each(|it| self.demand(nominals, it))?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// Adds the restrictions on links, at any depth.
pub(super) fn collect(concept: &Concept, found: &mut Vec<Concept>) {
    concept.any(&mut |it| {
        if let Concept::AtMost(_, _, counted) = it {
            for holds in [true, false] {
                collect(&Concept::of(counted, holds), found);
            }
        }
        if let Concept::AtLeast(..) | Concept::Only(..) | Concept::AtMost(..) = it {
            found.push(it.clone());
        }
        false
    });
}
