//! Axioms by the names in them, and the modules that are cut from them.

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Stopped, Terms, Usage, visit_terms};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::locality::{Extent, Locality};
use crate::signature::Signature;

/// Axioms, indexed by the names in them. One index serves any number of conclusions.
#[derive(Default)]
pub struct AxiomIndex {
    axioms: Vec<Axiom>,
    signatures: Vec<Signature>,
    /// For each axiom, whether it mentions an individual that is not anonymous.
    names_somebody: Vec<bool>,
    built_in: Vec<TermId>,
    whole: Scope,
}

/// Some of an index's axioms, as positions.
#[derive(Default)]
pub(crate) struct Scope {
    mentions: FxHashMap<TermId, Vec<usize>>,
    /// Those that say something even if all names are empty, as most assertions do.
    pub unconditional: Vec<usize>,
}

impl Scope {
    pub fn mentioning(&self, name: TermId) -> &[usize] {
        self.mentions.get(&name).map_or(&[], Vec::as_slice)
    }
}

/// What is asked about: whether membership of `given` names implies that of `sought` ones.
pub(crate) struct Question {
    pub given: Vec<TermId>,
    pub sought: Vec<TermId>,
}

impl AxiomIndex {
    pub async fn new(terms: &Terms, axioms: Vec<Axiom>, budget: &Budget) -> Result<Self, Stopped> {
        let mut index = Self::default();
        for axiom in &axioms {
            let signature = Signature::of(axiom);
            for name in signature.names() {
                let is_built_in = terms.is_top_property(name) || terms.is_bottom_property(name);
                if is_built_in && !index.built_in.contains(&name) {
                    index.built_in.push(name);
                }
            }
            budget.spend(signature.work()).await?;
            index.signatures.push(signature);
            index.names_somebody.push(names_somebody(terms, axiom));
        }
        index.axioms = axioms;
        index.whole = index.scope(&index.positions(), budget).await?;
        Ok(index)
    }

    pub fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    pub(crate) fn positions(&self) -> Vec<usize> {
        (0..self.axioms.len()).collect()
    }

    pub(crate) fn select(&self, positions: &[usize]) -> Vec<&Axiom> {
        positions.iter().map(|it| &self.axioms[*it]).collect()
    }

    pub(crate) fn signature(&self, position: usize) -> &Signature {
        &self.signatures[position]
    }

    pub(crate) fn whole(&self) -> &Scope {
        &self.whole
    }

    pub(crate) fn locality(&self, outside: Extent) -> Locality {
        Locality::new(&self.built_in, outside)
    }

    pub(crate) async fn scope(
        &self,
        positions: &[usize],
        budget: &Budget,
    ) -> Result<Scope, Stopped> {
        let locality = self.locality(Extent::Empty);
        let mut scope = Scope::default();
        for &position in positions {
            for name in self.signature(position).names() {
                let mentions = scope.mentions.entry(name).or_default();
                if mentions.last() != Some(&position) {
                    mentions.push(position);
                }
            }
            if !locality.is_local(&self.axioms[position]) {
                scope.unconditional.push(position);
            }
            budget.spend(self.signature(position).work()).await?;
        }
        Ok(scope)
    }

    /// Rules apply only to named individuals, so beside one, an axiom that does no more than name
    /// somebody is of use. These are such axioms `among` some, outside a module.
    pub(crate) fn introductions(&self, module: &[usize], among: &[usize]) -> Vec<usize> {
        let is_rule = |it: &usize| matches!(self.axioms[*it], Axiom::Rule(_));
        if !module.iter().any(is_rule) {
            return Vec::new();
        }
        let inside = FxHashSet::from_iter(module);
        let is_introduction = |it: &&usize| self.names_somebody[**it] && !inside.contains(it);
        among.iter().filter(is_introduction).copied().collect()
    }

    /// Those among `positions` that answer a question as all of them do.
    pub(crate) async fn module(
        &self,
        positions: Vec<usize>,
        question: &Question,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let mut module = self.non_local(positions.clone(), question, budget).await?;
        // One is enough, since all others may be the same as that one.
        if !module.iter().any(|it| self.names_somebody[*it]) {
            module.extend(self.introductions(&module, &positions).first());
        }
        Ok(module)
    }

    /// The axioms among `positions` that can bear on a question, in the same order. With their
    /// introductions, they hold all its justifications among them.
    pub(crate) async fn non_local(
        &self,
        mut positions: Vec<usize>,
        question: &Question,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let scope = self.scope(&positions, budget).await?;
        loop {
            let before = positions.len();
            for (outside, seeds) in [
                (Extent::Empty, &question.given),
                (Extent::Full, &question.sought),
            ] {
                let local = self
                    .local(&scope, &positions, outside, seeds, budget)
                    .await?;
                positions.retain(|it| !local.contains(it));
            }
            // Going on to the fixpoint could take a round for each axiom.
            if positions.len() * 4 >= before * 3 {
                return Ok(positions);
            }
        }
    }

    /// Unlike in the usual definition, only the names that an axiom endangers join the seeds. The
    /// others can still be given the outside extent, so a disjointness brings in no siblings.
    async fn local(
        &self,
        scope: &Scope,
        positions: &[usize],
        outside: Extent,
        seeds: &[TermId],
        budget: &Budget,
    ) -> Result<FxHashSet<usize>, Stopped> {
        let mut locality = self.locality(outside);
        for seed in seeds {
            locality.add(*seed);
        }
        let mut local = FxHashSet::default();
        let mut unchecked: Vec<_> = positions.iter().rev().copied().collect();
        while let Some(position) = unchecked.pop() {
            let signature = self.signature(position);
            budget.spend(signature.work()).await?;
            if locality.is_local(&self.axioms[position]) {
                local.insert(position);
                continue;
            }
            for name in signature.playing(outside.endangered()) {
                if locality.add(name) {
                    unchecked.extend(scope.mentioning(name).iter().filter(|it| local.remove(*it)));
                }
            }
        }
        Ok(local)
    }
}

fn names_somebody(terms: &Terms, axiom: &Axiom) -> bool {
    let mut is_named = false;
    visit_terms(axiom, &mut |usage, term| {
        is_named |=
            matches!(usage, Usage::Individual | Usage::Nominal) && !terms.is_anonymous(term);
    });
    is_named
}
