//! All justifications of a conclusion, by Reiter's hitting-set tree: each further one is sought
//! with one axiom of every earlier one left out.

use std::collections::{BTreeSet, VecDeque};

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Stopped, Terms};
use rustc_hash::FxHashSet;

use crate::index::AxiomIndex;
use crate::relevance::{Order, walk};
use crate::search::{Goal, Search};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    /// Positions in [`AxiomIndex::axioms`], in reading order. It is empty for a tautology.
    Found(Vec<usize>),
    /// All have been given. As the first answer, it means that the conclusion does not follow.
    NoMore,
    /// The budget ran out; asking again goes on from here. It holds axioms that entail the
    /// conclusion, if some were found, though not all of them may be needed.
    Stopped(Option<Vec<usize>>),
}

/// The axioms that are left out at a node of the tree.
type Omission = BTreeSet<usize>;

/// The minimal sets of axioms from which one conclusion follows, found one at a time.
pub struct Justifications {
    goal: Goal,
    candidates: Option<Vec<usize>>,
    found: Vec<Vec<usize>>,
    /// Breadth first, so that the tree's small omissions prune its large ones.
    open: VecDeque<Omission>,
    seen: FxHashSet<Omission>,
    /// Without these, the conclusion does not follow.
    fatal: Vec<Omission>,
    /// That of the first open node.
    search: Option<Search>,
}

impl Justifications {
    /// An anonymous individual in the conclusion is the same as in the axioms.
    pub fn of(conclusion: Axiom) -> Self {
        Self {
            goal: Goal::new(conclusion),
            candidates: None,
            found: Vec::new(),
            open: VecDeque::from([Omission::new()]),
            seen: FxHashSet::default(),
            fatal: Vec::new(),
            search: None,
        }
    }

    /// Each call must be given the same index.
    pub async fn next(&mut self, terms: &Terms, index: &AxiomIndex, budget: &Budget) -> Next {
        match self.find(terms, index, budget).await {
            Ok(Some(found)) => Next::Found(self.in_reading_order(index, found).await),
            Ok(None) => Next::NoMore,
            Err(Stopped) => match self.search.as_ref().and_then(Search::best) {
                Some(best) => Next::Stopped(Some(self.in_reading_order(index, best).await)),
                None => Next::Stopped(None),
            },
        }
    }

    async fn find(
        &mut self,
        terms: &Terms,
        index: &AxiomIndex,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stopped> {
        if self.candidates.is_none() {
            self.candidates = Some(self.goal.candidates(index, budget).await?);
        }
        while let Some(omission) = self.open.front().cloned() {
            budget
                .spend(50 + 4 * (self.fatal.len() + self.found.len()) as u64)
                .await?;
            let is_kept = |it: &usize| !omission.contains(it);
            if self.fatal.iter().any(|it| it.is_subset(&omission)) {
                self.open.pop_front();
            } else if let Some(known) = self.found.iter().find(|it| it.iter().all(is_kept)) {
                // Sparing the search is also what keeps a justification from coming twice.
                self.open.pop_front();
                for &position in known {
                    let mut child = omission.clone();
                    child.insert(position);
                    if self.seen.insert(child.clone()) {
                        self.open.push_back(child);
                    }
                }
                budget.spend(10 * known.len() as u64).await?;
            } else {
                let kept = self.candidates.iter().flatten().copied().filter(is_kept);
                let search = self
                    .search
                    .get_or_insert_with(|| Search::among(kept.collect()));
                let found = search.run(terms, index, &mut self.goal, budget).await?;
                self.search = None;
                match found {
                    Some(found) => {
                        self.found.push(found.clone());
                        return Ok(Some(found));
                    }
                    None => self.fatal.push(omission),
                }
            }
        }
        Ok(None)
    }

    async fn in_reading_order(&self, index: &AxiomIndex, mut positions: Vec<usize>) -> Vec<usize> {
        // What was found is given even if the budget is gone. This one only makes the pauses.
        let pauses = Budget::endless();
        positions.sort_unstable();
        let scope = index.scope(&positions, &pauses).await.unwrap_or_default();
        let walk = walk(
            index,
            &scope,
            self.goal.subjects(),
            Order::DepthFirst,
            &pauses,
        );
        let mut ordered = walk.await.unwrap_or_default();
        let placed: FxHashSet<_> = ordered.iter().copied().collect();
        ordered.extend(positions.iter().filter(|it| !placed.contains(it)));
        ordered
    }
}
