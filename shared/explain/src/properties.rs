//! The hierarchies of object and data properties.
//!
//! `R` is under `S` exactly if `R some M` is under `S some M`, for a fresh class `M`. The reasoner
//! is asked only about the properties that something constrains, and only for those above them
//! that the stated inclusions may miss.

use std::collections::BTreeMap;

use ontomill_axioms::ObjectProperty::{Inverse, Named};
use ontomill_axioms::{Axiom, Characteristic, ObjectProperty};
use ontomill_dl::{Budget, Stopped, Terms, Usage, visit_terms};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::entailment::reasoner;
use crate::index::{AxiomIndex, Question};
use crate::negation::{Negation, some, some_value};
use crate::query::{is_complete, subsumers};
use crate::signature::Part;
use crate::terminology::{Terminology, ToldProperties, inclusions};

/// The top and bottom properties are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PropertyHierarchy {
    /// For each object property that can have links, all that are above or equivalent to it, but
    /// for itself. Its own inverse is there if it is symmetric.
    pub object_subsumers: BTreeMap<TermId, Vec<ObjectProperty>>,
    pub data_subsumers: BTreeMap<TermId, Vec<TermId>>,
    /// The properties, of both kinds, that can have no links or values.
    pub empty: Vec<TermId>,
    /// If the budget ran out, the stated inclusions are still all there.
    pub is_complete: bool,
}

/// The axioms must be consistent.
pub async fn property_hierarchy(
    terms: &Terms,
    axioms: &[Axiom],
    budget: &Budget,
) -> PropertyHierarchy {
    let is_built_in = |it| terms.is_top_property(it) || terms.is_bottom_property(it);
    let mut known = Known::default();
    let mut seen = FxHashSet::default();
    for axiom in axioms {
        visit_terms(axiom, &mut |usage, term| {
            let names = match usage {
                Usage::ObjectProperty => &mut known.links,
                Usage::DataProperty => &mut known.data,
                _ => return,
            };
            if seen.insert((usage, term)) && !is_built_in(term) {
                names.push(term);
            }
        });
        for (sub, sup) in inclusions(axiom) {
            known.inclusions.add(sub, sup);
        }
        budget.spend(4).await.ok();
    }
    let mut hierarchy = PropertyHierarchy {
        is_complete: known.complete(terms, axioms, budget).await == Ok(true),
        ..PropertyHierarchy::default()
    };
    let empty = known.inclusions.names_below(known.empty);
    let links = known.links.iter().map(|it| (*it, true));
    for (property, is_link) in links.chain(known.data.iter().map(|it| (*it, false))) {
        let mut above = known.inclusions.above(Named(property));
        above.retain(|it| *it != Named(property) && !is_built_in(it.iri()));
        budget.spend(4 + 4 * above.len() as u64).await.ok();
        if empty.contains(&property) {
            hierarchy.empty.push(property);
        } else if is_link {
            hierarchy.object_subsumers.insert(property, above);
        } else {
            let above = above.iter().map(|it| it.iri()).collect();
            hierarchy.data_subsumers.insert(property, above);
        }
    }
    hierarchy
}

#[derive(Default)]
struct Known {
    links: Vec<TermId>,
    data: Vec<TermId>,
    inclusions: ToldProperties,
    empty: Vec<TermId>,
}

impl Known {
    /// Adds what is not stated, and returns whether that is all.
    async fn complete(
        &mut self,
        terms: &Terms,
        axioms: &[Axiom],
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let terminology = Terminology::of(terms, axioms, budget).await?;
        let index = terminology.index(terms, budget).await?;
        let question = Question {
            given: [&self.links[..], &self.data].concat(),
            sought: self
                .unstated_supers(&index, terminology.needs_individuals, budget)
                .await?,
        };
        let module = index.module(index.positions(), &question, budget).await?;
        if module.is_empty() {
            return Ok(true);
        }
        let constrained = module
            .iter()
            .flat_map(|it| index.signature(*it).playing(Part::Negative));
        let constrained: FxHashSet<_> = constrained.collect();
        // With individuals in play, a property may hold between all things.
        let is_asked = |it: &&TermId| terminology.needs_individuals || constrained.contains(it);
        let sought: FxHashSet<_> = question.sought.iter().collect();

        let mut probes = Negation::default();
        let mark = probes.fresh();
        let mut subs = Vec::new();
        let mut link_supers = FxHashMap::default();
        let mut data_supers = FxHashMap::default();
        for &link in self.links.iter().filter(is_asked) {
            subs.push((probes.name_below(some(Named(link), mark)), link, true));
        }
        for &data in self.data.iter().filter(is_asked) {
            subs.push((probes.name_below(some_value(data)), data, false));
        }
        for &link in self.links.iter().filter(|it| sought.contains(it)) {
            for sup in [Named(link), Inverse(link)] {
                link_supers.insert(probes.name_above(some(sup, mark)), sup);
            }
        }
        for &data in self.data.iter().filter(|it| sought.contains(it)) {
            data_supers.insert(probes.name_above(some_value(data)), data);
        }

        let premises = index.select(&module);
        let mut reasoner = reasoner(terms, &premises, &probes.definitions, budget).await?;
        let classes: Vec<_> = subs.iter().map(|it| it.0).collect();
        let is_wanted = |it| link_supers.contains_key(&it) || data_supers.contains_key(&it);
        let found = reasoner.classify_some(&classes, &is_wanted).await;
        let unsatisfiable: FxHashSet<_> = found.unsatisfiable.iter().collect();
        let mut guesses = Vec::new();
        for (class, sub, is_link) in subs {
            let told = FxHashSet::from_iter(self.inclusions.above(Named(sub)));
            let above = subsumers(&found, class).iter();
            budget
                .spend(4 * (told.len() + above.len()) as u64)
                .await
                .ok();
            if unsatisfiable.contains(&class) {
                self.empty.push(sub);
            } else if is_link {
                let above = above.filter_map(|it| link_supers.get(it));
                for sup in above.filter(|it| !told.contains(it)) {
                    self.inclusions.add(Named(sub), *sup);
                }
            } else {
                let above = above.filter_map(|it| data_supers.get(it));
                guesses.extend(
                    above
                        .filter(|it| !told.contains(&Named(**it)))
                        .map(|it| (sub, *it)),
                );
            }
        }
        self.confirm(terms, &premises, &guesses, budget).await?;
        Ok(is_complete(&found))
    }

    /// That whatever has one data property has another does not mean that the values are the same.
    async fn confirm(
        &mut self,
        terms: &Terms,
        premises: &[&Axiom],
        guesses: &[(TermId, TermId)],
        budget: &Budget,
    ) -> Result<(), Stopped> {
        // Each batch compiles the premises again, and each guess adds to the axioms of its batch.
        for batch in guesses.chunks(premises.len().max(100)) {
            let mut negation = Negation::default();
            for &(sub, sup) in batch {
                negation.add(&Axiom::SubDataPropertyOf(sub, sup));
            }
            let mut reasoner = reasoner(terms, premises, &negation.definitions, budget).await?;
            for (&(sub, sup), test) in batch.iter().zip(&negation.subsumptions) {
                if reasoner.is_subclass(test.0, test.1).await? {
                    self.inclusions.add(Named(sub), Named(sup));
                }
            }
        }
        Ok(())
    }

    /// The properties that may be above others without that being stated. Where models are trees,
    /// a link gets another property only from a chain, or from being merged with a link that an
    /// axiom demands. A value gets one only if it is a value that an axiom demands.
    async fn unstated_supers(
        &self,
        index: &AxiomIndex,
        needs_individuals: bool,
        budget: &Budget,
    ) -> Result<Vec<TermId>, Stopped> {
        let (mut chained, mut demanded) = (Vec::new(), Vec::new());
        let (mut counted, mut looping) = (Vec::new(), Vec::new());
        for (position, axiom) in index.axioms().iter().enumerate() {
            let signature = index.signature(position);
            let positive = signature.playing(Part::Positive);
            match axiom {
                Axiom::SubPropertyChainOf(..) => chained.extend(positive),
                Axiom::ObjectPropertyCharacteristic(Characteristic::Transitive, _) => {}
                _ if inclusions(axiom).is_empty() => demanded.extend(positive),
                _ => {}
            }
            counted.extend(signature.playing(Part::Counted));
            looping.extend(signature.playing(Part::Looping));
            budget.spend(signature.work()).await?;
        }
        let merged = self.inclusions.names_below(counted);
        let data: FxHashSet<_> = self.data.iter().collect();
        // A link that is merged with a loop becomes one, and then the model is no tree either.
        let are_trees = !needs_individuals && !looping.iter().any(|it| merged.contains(it));
        demanded.retain(|it| merged.contains(it) || data.contains(it));
        let sources = demanded.into_iter().chain(chained);
        let sought = self.inclusions.names_above(sources);
        let links = self
            .links
            .iter()
            .filter(|it| !are_trees || sought.contains(it));
        Ok(links
            .chain(self.data.iter().filter(|it| sought.contains(it)))
            .copied()
            .collect())
    }
}
