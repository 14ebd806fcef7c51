//! The search for one justification, which treats the reasoner as a black box.

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Stopped, Terms};
use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use crate::entailment::{is_refuted, is_under_top_property};
use crate::index::{AxiomIndex, Question};
use crate::negation::Negation;
use crate::relevance::{Order, walk};
use crate::signature::{Part, Signature};

/// So many axioms are tried first, and then twice as many each time.
const FIRST_TRIAL: usize = 32;

/// Sets above this size are costly to test or to remember.
const MANY: usize = 200;

/// A conclusion, ready to be tested against many sets of axioms.
pub(crate) struct Goal {
    conclusion: Axiom,
    negation: Negation,
    question: Question,
    too_weak: FxHashSet<Vec<usize>>,
}

impl Goal {
    pub fn new(conclusion: Axiom) -> Self {
        let signature = Signature::of(&conclusion);
        let mut negation = Negation::default();
        negation.add(&conclusion);
        Self {
            conclusion,
            negation,
            question: Question {
                given: signature.with_individuals(Part::Negative).collect(),
                sought: signature.playing(Part::Positive).collect(),
            },
            too_weak: FxHashSet::default(),
        }
    }

    pub fn subjects(&self) -> &[TermId] {
        &self.question.given
    }

    /// All axioms that may be in a justification, the most relevant first.
    pub async fn candidates(
        &self,
        index: &AxiomIndex,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let near = walk(
            index,
            index.whole(),
            self.subjects(),
            Order::Nearest,
            budget,
        )
        .await?;
        let mut candidates = index.non_local(near, &self.question, budget).await?;
        candidates.extend(index.introductions(&candidates, &index.positions()));
        Ok(candidates)
    }

    /// If the conclusion follows from these axioms, their module for it.
    async fn test(
        &mut self,
        terms: &Terms,
        index: &AxiomIndex,
        trial: Vec<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stopped> {
        if is_under_top_property(terms, &self.conclusion) {
            return Ok(Some(Vec::new()));
        }
        let mut module = index.module(trial, &self.question, budget).await?;
        module.sort_unstable();
        if self.too_weak.contains(&module) {
            return Ok(None);
        }
        let premises = index.select(&module);
        if premises.contains(&&self.conclusion)
            || is_refuted(terms, &premises, &self.negation, budget).await?
        {
            return Ok(Some(module));
        }
        if module.len() <= MANY {
            self.too_weak.insert(module);
        }
        Ok(None)
    }
}

/// Finds the shortest start of the candidates that is enough, by doubling and then by halving. Its
/// last axiom is needed, and the search goes on before it. So early candidates are preferred.
pub(crate) struct Search {
    needed: Vec<usize>,
    candidates: Vec<usize>,
    /// With fewer candidates than this, the needed axioms are not enough.
    least: usize,
    /// Whether they are known to be enough with all candidates.
    is_enough: bool,
    /// How many axioms were found needed since a candidate was last dropped.
    streak: usize,
    /// Whether the suspects were halved since their surroundings were last tried.
    has_new_suspects: bool,
}

impl Search {
    pub fn among(candidates: Vec<usize>) -> Self {
        Self {
            needed: Vec::new(),
            candidates,
            least: 0,
            is_enough: false,
            streak: 0,
            has_new_suspects: false,
        }
    }

    /// The smallest set so far that entails the conclusion.
    pub fn best(&self) -> Option<Vec<usize>> {
        self.is_enough
            .then(|| [&self.candidates[..], &self.needed].concat())
    }

    /// After being stopped, it can be run again.
    pub async fn run(
        &mut self,
        terms: &Terms,
        index: &AxiomIndex,
        goal: &mut Goal,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stopped> {
        loop {
            let all = self.candidates.len();
            let mut count = FIRST_TRIAL.max(2 * self.least).min(all);
            if !self.is_enough {
                if self.least > all {
                    return Ok(None);
                }
            } else if self.least >= all {
                let Some(last) = self.candidates.pop() else {
                    return Ok(self.best());
                };
                self.needed.push(last);
                self.least = 0;
                self.streak += 1;
                if all > MANY && index.axioms()[last].is_assertion() {
                    self.candidates = self.around(&[last], index, goal, budget).await?;
                    self.streak = 0;
                }
                continue;
            } else if self.streak > 1 {
                // It looks like a long line of thought, in which all that is left is needed.
                count = all - 1;
            } else if self.has_new_suspects && all > MANY && 4 * (all - self.least) <= all {
                self.try_around_suspects(terms, index, goal, budget).await?;
                self.has_new_suspects = false;
                continue;
            } else {
                count = count.min(self.least.midpoint(all));
            }
            let trial = [&self.candidates[..count], &self.needed].concat();
            match goal.test(terms, index, trial, budget).await? {
                Some(module) => self.narrow_to(&module),
                None => self.least = count + 1,
            }
            self.has_new_suspects = true;
        }
    }

    fn narrow_to(&mut self, module: &[usize]) {
        let is_kept = |it: &usize| module.binary_search(it).is_ok();
        let too_few = &self.candidates[..self.least.saturating_sub(1)];
        self.least -= too_few.iter().filter(|it| !is_kept(it)).count();
        self.candidates.retain(is_kept);
        self.is_enough = true;
        self.streak = 0;
    }

    /// The suspects are the last candidates, without which the others are not enough. Halving them
    /// alone would take many trials with the whole mass of data before them.
    async fn try_around_suspects(
        &mut self,
        terms: &Terms,
        index: &AxiomIndex,
        goal: &mut Goal,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let suspects = &self.candidates[self.least - 1..];
        if suspects.iter().any(|it| index.axioms()[*it].is_assertion()) {
            let mut trial = self.around(suspects, index, goal, budget).await?;
            trial.truncate(self.candidates.len() / 2);
            trial.extend(&self.needed);
            if let Some(module) = goal.test(terms, index, trial, budget).await? {
                self.narrow_to(&module);
            }
        }
        Ok(())
    }

    /// The candidates by their distance from some assertions. Once the place in a mass of data is
    /// known, the rest of the justification is likely near it.
    async fn around(
        &self,
        assertions: &[usize],
        index: &AxiomIndex,
        goal: &Goal,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let scope = index
            .scope(&[&self.candidates[..], &self.needed].concat(), budget)
            .await?;
        let individuals = |it: &usize| index.signature(*it).playing(Part::Individual);
        let seeds = assertions.iter().flat_map(individuals);
        let seeds: Vec<_> = seeds.chain(goal.subjects().iter().copied()).collect();
        let mut near = walk(index, &scope, &seeds, Order::Nearest, budget).await?;
        near.extend(index.introductions(&near, &self.candidates));
        near.retain(|it| !self.needed.contains(it));
        Ok(near)
    }
}
