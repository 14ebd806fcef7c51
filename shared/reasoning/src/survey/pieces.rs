//! Makes sure of the answers for islands that were cut: by a summary, or else by taking them whole.

use std::rc::Rc;

use ontomill_dl::Task;
use ontomill_store::Store;
use rustc_hash::FxHashSet;

use super::solver::Answer;
use super::summary::{Check, Summary};
use super::{Coverage, Placed, Reply, Survey};

impl Survey {
    /// The islands whose answers may depend on each other.
    fn entangled(&self) -> Vec<&Placed> {
        let all = match self.scope.relevance.is_global {
            true => Vec::from_iter(self.islands.values()),
            false => Vec::from_iter(self.troubled().filter(|it| it.is_cut)),
        };
        if all.len() == 1 && !all[0].is_cut {
            Vec::new()
        } else {
            all
        }
    }

    pub(super) fn pieces_allow_assumption(&self) -> bool {
        let entangled = self.entangled();
        let allows = Check::Complete {
            allows_assumption: true,
        };
        entangled.is_empty()
            || entangled
                .iter()
                .all(|it| !it.is_doubtful && it.is_decided())
                && self.checked.as_ref().is_some_and(|it| it.1 == Some(allows))
    }

    /// Returns false if the summary needs no check, or can have none.
    pub(super) fn start_check(&mut self, store: &Store) -> bool {
        let entangled = self.entangled();
        let mut seen = FxHashSet::default();
        let answers = entangled.iter().filter_map(|it| it.answer.as_ref());
        let answers = Vec::from_iter(answers.filter(|it| seen.insert(Rc::as_ptr(it))).cloned());
        // Fewer shapes imply no more than all did.
        let is_covered = |(known, check): &(Vec<Rc<Answer>>, Option<Check>)| {
            let shared = known
                .iter()
                .filter(|it| seen.contains(&Rc::as_ptr(it)))
                .count();
            shared == answers.len()
                && (known.len() == shared || matches!(check, Some(Check::Complete { .. })))
        };
        if entangled.is_empty()
            || entangled
                .iter()
                .any(|it| it.is_doubtful || !it.is_decided())
            || self.checked.as_ref().is_some_and(is_covered)
        {
            return false;
        }
        let summary = Summary::new(store, &self.scope, &answers);
        self.checked = Some((answers, Some(Check::MayLackSomething)));
        let Some((summary, mut solver)) = summary.and_then(|it| Some((it, self.solver.take()?)))
        else {
            return false;
        };
        self.calls += 1;
        let has_lists = self.scope.relevance.lists.is_some();
        self.call = Some(Task::new(async move {
            let check = summary.check(&mut solver, has_lists).await;
            (solver, Reply::Check(check))
        }));
        true
    }

    /// For a survey that has come to rest.
    pub fn coverage(&self) -> Coverage {
        let size = |islands: &mut dyn Iterator<Item = &Placed>| {
            islands.map(|it| it.members.len()).sum::<usize>()
        };
        let undecided = self.due.len() + size(&mut self.troubled().filter(|it| !it.is_decided()));
        let entangled = self.entangled();
        let check = match self.checked.as_ref().and_then(|it| it.1) {
            _ if undecided > 0 || entangled.is_empty() => {
                return Coverage {
                    undecided,
                    is_too_connected: false,
                };
            }
            _ if entangled.iter().any(|it| it.is_doubtful) => Check::MayLackSomething,
            check => check.unwrap_or(Check::OutOfBudget),
        };
        Coverage {
            undecided: size(
                &mut entangled
                    .into_iter()
                    .filter(|_| !matches!(check, Check::Complete { .. })),
            ),
            is_too_connected: check == Check::MayLackSomething,
        }
    }

    /// Returns false if the pieces are enough, or all that can be had.
    pub(super) fn start_rejoining(&mut self) -> bool {
        // To narrow each contradiction down again in the whole would use up the budget.
        if !self.coverage().is_too_connected
            || self.entangled().iter().any(|it| !it.conflicts.is_empty())
            || !self.explorer.set_generous(true)
        {
            return false;
        }
        let is_global = self.scope.relevance.is_global;
        let pieces = self.islands.iter().filter(|it| is_global || it.1.is_cut);
        self.pieces = pieces.map(|it| *it.0).collect();
        true
    }

    /// The whole island takes the place of all its pieces.
    pub(super) fn rejoin(&mut self, store: &Store, piece: u64) {
        self.explorer.work += 5;
        if let Some(member) = self.islands.get(&piece).map(|it| it.members[0])
            && self.explorer.whole(store, member).is_some()
        {
            self.reached.insert(member);
            self.make_due(member);
        }
    }
}
