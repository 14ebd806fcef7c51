//! The search for a claim's explanations, which goes on from request to request.

use std::collections::VecDeque;

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Task, Terms};
use ontomill_explain::{self as explain, AxiomIndex, Next};
use ontomill_protocol::{AxiomRow, Claim, Effort, Justifications, Outlook};
use ontomill_reasoning::{Premise, Premises};

use super::{STEPS_PER_REQUEST, work_for};
use crate::failure::Outcome;
use crate::view::{Memo, View};

/// More than a user keeps open at once. One that was dropped starts again when it is asked for.
const MAX_SEARCHES: usize = 64;

/// The last one asked for comes first.
#[derive(Default)]
pub(super) struct Recent(VecDeque<(Claim, Search)>);

struct Search {
    premises: Vec<Premise>,
    conclusion: Axiom,
    budget: Budget,
    effort: Effort,
    /// Looks for the next explanation. It does nothing until it is stepped.
    task: Task<(Searcher, Next)>,
    found: Vec<Vec<AxiomRow>>,
    sufficient: Option<Vec<AxiomRow>>,
    outlook: Outlook,
}

/// What one task hands to the next.
struct Searcher {
    terms: Terms,
    axioms: Vec<Axiom>,
    index: Option<AxiomIndex>,
    justifications: explain::Justifications,
}

impl Searcher {
    async fn next(mut self, budget: Budget) -> (Self, Next) {
        if self.index.is_none() {
            self.index = (AxiomIndex::new(&self.terms, self.axioms.clone(), &budget).await).ok();
        }
        let next = match &self.index {
            Some(index) => self.justifications.next(&self.terms, index, &budget).await,
            None => Next::Stopped(None),
        };
        (self, next)
    }
}

impl Search {
    fn new((given, conclusion): (Premises, Axiom), budget: Budget) -> Self {
        let searcher = Searcher {
            terms: given.terms,
            axioms: given.premises.iter().map(|it| it.axiom.clone()).collect(),
            index: None,
            justifications: explain::Justifications::of(conclusion.clone()),
        };
        Self {
            premises: given.premises,
            conclusion,
            task: Task::new(searcher.next(budget.clone())),
            budget,
            effort: Effort::default(),
            found: Vec::new(),
            sufficient: None,
            outlook: Outlook::MayBeMore,
        }
    }

    fn lacks(&self, count: usize) -> bool {
        self.found.len() < count && self.outlook == Outlook::MayBeMore
    }

    fn step(&mut self, view: View) {
        let Some((searcher, next)) = self.task.step() else {
            return;
        };
        self.task = Task::new(searcher.next(self.budget.clone()));
        let rows = |positions: Vec<usize>| {
            let used = Vec::from_iter(positions.iter().map(|at| &self.premises[*at]));
            view.justification_rows(&used, &self.conclusion)
        };
        match next {
            Next::Found(positions) => {
                if positions.is_empty() {
                    self.outlook = Outlook::NoMore;
                }
                self.found.push(rows(positions));
                self.sufficient = None;
            }
            Next::NoMore => self.outlook = Outlook::NoMore,
            Next::Stopped(best) => {
                self.sufficient = best.filter(|_| self.found.is_empty()).map(rows);
                self.outlook = Outlook::OutOfBudget;
            }
        }
    }
}

/// What a report may spend on explanations, all together.
pub(crate) struct Allowance {
    budget: Budget,
    /// Each search reads all axioms before it spends any budget.
    searches: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self {
            budget: Budget::new(5 * Budget::SECOND),
            searches: 200,
        }
    }
}

impl View<'_> {
    /// `None` if the search is not done yet. `expression` is the claim's own, if it has one.
    pub fn justify(
        self,
        claim: Claim,
        expression: Option<ClassExpression>,
        (count, effort): (usize, Effort),
        memo: &mut Memo,
    ) -> Outcome<Option<Justifications>> {
        let recent = &mut memo.searches.justifying.0;
        let position = recent.iter().position(|it| it.0 == claim);
        let mut search = match position.and_then(|at| recent.remove(at)) {
            Some((_, search)) => search,
            None => {
                let budget = Budget::new(work_for(Effort::default()));
                Search::new(self.question(&claim, expression)?, budget)
            }
        };
        if search.outlook == Outlook::OutOfBudget && effort.0 > search.effort.0 {
            (search.effort, search.outlook) = (effort, Outlook::MayBeMore);
            search.budget.renew(work_for(effort));
        }
        for _ in 0..STEPS_PER_REQUEST {
            if search.lacks(count) {
                let known = search.found.len();
                search.step(self);
                if search.found.len() > known {
                    search.budget.renew(work_for(search.effort));
                }
            }
        }
        let answer = (!search.lacks(count)).then(|| Justifications {
            found: search.found.iter().take(count).cloned().collect(),
            sufficient: search.sufficient.clone(),
            outlook: match search.found.len() > count {
                true => Outlook::MayBeMore,
                false => search.outlook,
            },
        });
        recent.push_front((claim, search));
        recent.truncate(MAX_SEARCHES);
        Ok(answer)
    }

    /// One explanation, found at once, as far as the allowance reaches.
    pub fn first_justification(
        self,
        claim: &Claim,
        allowance: &mut Allowance,
    ) -> Option<Vec<AxiomRow>> {
        allowance.searches = allowance.searches.checked_sub(1)?;
        if allowance.budget.is_used_up() {
            return None;
        }
        let mut search = Search::new(self.question(claim, None).ok()?, allowance.budget.clone());
        while search.lacks(1) {
            search.step(self);
        }
        search.found.pop()
    }
}
