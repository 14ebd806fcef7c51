//! What can be read off the axioms on classes and properties without reasoning.

use ontomill_axioms::ObjectProperty::Named;
use ontomill_axioms::{Axiom, Characteristic, ObjectProperty};
use ontomill_dl::{Budget, Stopped, Terms, Usage, visit_terms};
use ontomill_store::TermId;
use petgraph::Direction;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::index::AxiomIndex;
use crate::negation::ring;
use crate::signature::{Part, Signature};

/// Those of some consistent axioms that bear on classes and properties.
pub(crate) struct Terminology<'a> {
    pub axioms: Vec<&'a Axiom>,
    /// Whether a nominal or the top property ties classes to individuals. If not, the axioms
    /// include no assertion, key or rule.
    pub needs_individuals: bool,
}

impl<'a> Terminology<'a> {
    pub async fn of(
        terms: &Terms,
        axioms: impl IntoIterator<Item = &'a Axiom>,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let is_on_individuals =
            |it: &Axiom| it.is_assertion() || matches!(it, Axiom::HasKey(..) | Axiom::Rule(_));
        let mut kept = Vec::new();
        let mut needs_individuals = false;
        for axiom in axioms {
            let (mut work, mut has_top) = (1, false);
            visit_terms(axiom, &mut |usage, term| {
                work += 1;
                needs_individuals |= usage == Usage::Nominal && !is_on_individuals(axiom);
                has_top |= usage == Usage::ObjectProperty && terms.is_top_property(term);
            });
            if has_top {
                let signature = Signature::of(axiom);
                needs_individuals |= signature
                    .playing(Part::Negative)
                    .any(|it| terms.is_top_property(it));
            }
            kept.push(axiom);
            budget.spend(work).await?;
        }
        kept.retain(|it| needs_individuals || !is_on_individuals(it));
        Ok(Self {
            axioms: kept,
            needs_individuals,
        })
    }

    pub async fn index(&self, terms: &Terms, budget: &Budget) -> Result<AxiomIndex, Stopped> {
        let mut axioms = Vec::new();
        for &axiom in &self.axioms {
            axioms.push(axiom.clone());
            budget.spend(2).await?;
        }
        AxiomIndex::new(terms, axioms, budget).await
    }
}

/// The inclusions that an axiom states between single properties, with data properties as `Named`.
pub(crate) fn inclusions(axiom: &Axiom) -> Vec<(ObjectProperty, ObjectProperty)> {
    use Axiom::*;
    match axiom {
        SubObjectPropertyOf(sub, sup) => vec![(*sub, *sup)],
        EquivalentObjectProperties(all) => ring(all).map(|it| (*it.0, *it.1)).collect(),
        InverseObjectProperties(one, other) => {
            vec![(*one, other.inverse()), (other.inverse(), *one)]
        }
        ObjectPropertyCharacteristic(Characteristic::Symmetric, it) => vec![(*it, it.inverse())],
        SubDataPropertyOf(sub, sup) => vec![(Named(*sub), Named(*sup))],
        EquivalentDataProperties(all) => ring(all).map(|it| (Named(*it.0), Named(*it.1))).collect(),
        _ => Vec::new(),
    }
}

/// Inclusions between properties, each of which also holds between their inverses.
#[derive(Default)]
pub struct ToldProperties(FxHashMap<(ObjectProperty, Direction), Vec<ObjectProperty>>);

impl ToldProperties {
    pub fn of<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let mut told = Self::default();
        for (sub, sup) in axioms.into_iter().flat_map(inclusions) {
            told.add(sub, sup);
        }
        told
    }

    pub fn add(&mut self, sub: ObjectProperty, sup: ObjectProperty) {
        for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
            self.0
                .entry((sub, Direction::Outgoing))
                .or_default()
                .push(sup);
            self.0
                .entry((sup, Direction::Incoming))
                .or_default()
                .push(sub);
        }
    }

    /// Itself first, then the nearest.
    pub fn above(&self, property: ObjectProperty) -> Vec<ObjectProperty> {
        self.closure([property], Direction::Outgoing)
    }

    /// Those that are under another, in no order and with repeats.
    pub fn subproperties(&self) -> impl Iterator<Item = TermId> {
        let subs = self.0.keys().filter(|it| it.1 == Direction::Outgoing);
        subs.map(|it| it.0.iri())
    }

    /// These and all above them, whichever way they point.
    pub fn names_above(&self, names: impl IntoIterator<Item = TermId>) -> FxHashSet<TermId> {
        self.closure(names.into_iter().map(Named), Direction::Outgoing)
            .iter()
            .map(|it| it.iri())
            .collect()
    }

    pub fn names_below(&self, names: impl IntoIterator<Item = TermId>) -> FxHashSet<TermId> {
        self.closure(names.into_iter().map(Named), Direction::Incoming)
            .iter()
            .map(|it| it.iri())
            .collect()
    }

    fn closure(
        &self,
        start: impl IntoIterator<Item = ObjectProperty>,
        direction: Direction,
    ) -> Vec<ObjectProperty> {
        let mut seen = FxHashSet::default();
        let mut all: Vec<_> = start.into_iter().filter(|it| seen.insert(*it)).collect();
        let mut done = 0;
        while let Some(&property) = all.get(done) {
            let next = self.0.get(&(property, direction)).into_iter().flatten();
            all.extend(next.filter(|it| seen.insert(**it)));
            done += 1;
        }
        all
    }
}
