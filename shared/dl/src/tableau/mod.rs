//! Builds a model of the clauses, or shows that there is none.
//!
//! The calculus is that of Motik, Shearer and Horrocks, *Hypertableau Reasoning for Description
//! Logics* (2009). A decision assumes one fact. If it leads to a clash, the search goes back to the
//! latest decision that the clash rests on, and carries on with the opposite.

mod agenda;
mod assertions;
mod blocking;
mod choose;
mod counting;
mod data;
mod expand;
mod foresight;
mod graph;
mod grounds;
mod keys;
mod merge;
mod nogoods;
mod propagate;
mod reading;
mod rules;

use std::collections::VecDeque;

use ontomill_store::TermId;
use rustc_hash::FxHashMap;

use self::agenda::{Agenda, AgendaMark};
pub(crate) use self::assertions::Question;
use self::blocking::Blockers;
use self::choose::{Assumption, Preferences};
use self::graph::Graph;
pub(crate) use self::graph::NodeId;
use self::grounds::{Grounds, GroundsTable};
use self::nogoods::Nogoods;
use self::propagate::Event;
use crate::clauses::{Atom, Clauses};
use crate::program::Program;

/// Some hundred megabytes.
const MAX_CHANGES: usize = 12_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// Nothing is left to do. Unless choices are put off, the graph is a model.
    Complete,
    Contradiction,
    /// There is no model that keeps the decisions made before the last [`Tableau::settle`].
    NeedsOtherDecisions,
    TooLarge,
}

#[derive(Clone, Default)]
pub(crate) struct Tableau {
    graph: Graph,
    grounds: GroundsTable,
    clash: Option<Grounds>,
    /// Changes whose consequences are still to be drawn. There are none when a decision is made.
    events: VecDeque<Event>,
    /// Maxima to check, once the events are through.
    counts: Vec<(NodeId, Atom)>,
    /// The node that is being given its successors.
    expanding: Option<NodeId>,
    choosing: Agenda,
    unexpanded: Agenda,
    /// Nodes with choices that come last, since a question seldom concerns them.
    put_off: Agenda,
    decisions: Vec<Decision>,
    /// They rest on the question, so they go with it.
    nogoods: Nogoods,
    settled: Settled,
    /// Whether to draw only the conclusions that take no decision.
    puts_off_choices: bool,
    blockers: Blockers,
    pub preferences: Preferences,
    next_denied: usize,
    individuals: FxHashMap<TermId, NodeId>,
    /// Whether keys and rules may match anew.
    named_have_changed: bool,
    has_outgrown: bool,
    work: u64,
}

#[derive(Clone)]
struct Decision {
    assumption: Assumption,
    grounds: Grounds,
    before: Mark,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    changes: usize,
    grounds: usize,
    agendas: [AgendaMark; 3],
    first_changed: usize,
    next_denied: usize,
    named_have_changed: bool,
}

/// The state that each question starts from.
#[derive(Clone, Copy, Default)]
struct Settled {
    mark: Mark,
    decisions: usize,
}

impl Tableau {
    /// Works until there is an outcome or `slice` is done, and says how much it did.
    pub fn run(&mut self, program: &mut Program, slice: u64) -> (Option<Outcome>, u64) {
        let mut outcome = None;
        while outcome.is_none() && self.work < slice {
            self.work += 1;
            outcome = self.step(program);
        }
        if outcome == Some(Outcome::Complete) && program.clauses.crossings.has_overflowed() {
            outcome = Some(Outcome::TooLarge);
        }
        (outcome, std::mem::take(&mut self.work))
    }

    fn step(&mut self, program: &mut Program) -> Option<Outcome> {
        let clauses = &mut program.clauses;
        if let Some(clash) = self.clash {
            return self.jump_back(clauses, clash);
        } else if self.has_outgrown || self.graph.changes() > MAX_CHANGES {
            return Some(Outcome::TooLarge);
        } else if let Some(event) = self.events.pop_front() {
            self.propagate(clauses, event);
        } else if let Some((node, maximum)) = self.counts.pop() {
            self.check_maximum(clauses, node, maximum);
        } else if let Some(node) = self.expanding {
            self.expand(clauses, node);
        } else if let Some(node) = self.choosing.first() {
            self.choose(clauses, node);
        } else if let Some(node) = self.unexpanded.first() {
            let needs_successors = self.needs_successors(node);
            if !(needs_successors && self.foresee(program, node)) {
                self.unexpanded.pop();
                self.expanding = needs_successors.then_some(node);
            }
        } else if !self.puts_off_choices
            && let Some(&(node, atom)) = self.preferences.denied.get(self.next_denied)
        {
            self.doubt(clauses, node, atom);
        } else if !self.puts_off_choices
            && let Some(node) = self.put_off.pop()
        {
            self.choosing.push(node);
        } else if self.graph.first_changed < self.graph.len() {
            self.update_blocking();
        } else if std::mem::take(&mut self.named_have_changed) {
            self.apply_keys(program);
            self.apply_rules(program);
        } else {
            return Some(Outcome::Complete);
        }
        None
    }

    pub fn put_off_choices(&mut self, puts_off: bool) {
        self.puts_off_choices = puts_off;
    }

    pub fn has_choices_left(&self) -> bool {
        self.put_off.first().is_some()
    }

    /// Makes the present state, which must be complete, the one that [`Self::reset`] returns to.
    pub fn settle(&mut self) {
        self.settled = Settled {
            mark: self.mark(),
            decisions: self.decisions.len(),
        };
    }

    pub fn reset(&mut self) {
        self.decisions.truncate(self.settled.decisions);
        self.restore(self.settled.mark);
        (self.has_outgrown, self.nogoods) = Default::default();
    }

    fn decide(&mut self, clauses: &mut Clauses, assumption: Assumption) {
        if let Some(grounds) = self.recall(assumption) {
            return self.deny(clauses, assumption, grounds);
        }
        self.preferences.keep(assumption);
        let before = self.mark();
        let grounds = self.grounds.decision(self.decisions.len());
        self.decisions.push(Decision {
            assumption,
            grounds,
            before,
        });
        self.assume(clauses, assumption, grounds);
    }

    fn jump_back(&mut self, clauses: &mut Clauses, clash: Grounds) -> Option<Outcome> {
        let mut culprits = self.grounds.decisions(clash, &mut self.work);
        self.learn(&culprits);
        let Some(latest) = culprits.pop() else {
            return Some(Outcome::Contradiction);
        };
        if latest < self.settled.decisions {
            return Some(Outcome::NeedsOtherDecisions);
        }
        let Decision {
            assumption, before, ..
        } = self.decisions[latest];
        self.decisions.truncate(latest);
        self.restore(before);
        let grounds = self
            .grounds
            .join_all(culprits.iter().map(|it| self.decisions[*it].grounds));
        self.deny(clauses, assumption, grounds);
        None
    }

    fn mark(&self) -> Mark {
        Mark {
            changes: self.graph.changes(),
            grounds: self.grounds.len(),
            agendas: [&self.choosing, &self.unexpanded, &self.put_off].map(Agenda::mark),
            first_changed: self.graph.first_changed,
            next_denied: self.next_denied,
            named_have_changed: self.named_have_changed,
        }
    }

    fn restore(&mut self, mark: Mark) {
        self.work += (self.graph.changes() - mark.changes) as u64 / 2;
        self.graph.undo(mark.changes);
        self.graph.first_changed = self.graph.first_changed.min(mark.first_changed);
        self.grounds.truncate(mark.grounds);
        let agendas = [&mut self.choosing, &mut self.unexpanded, &mut self.put_off];
        for (agenda, mark) in agendas.into_iter().zip(mark.agendas) {
            agenda.restore(mark);
        }
        self.next_denied = mark.next_denied;
        self.named_have_changed = mark.named_have_changed;
        self.events.clear();
        self.counts.clear();
        (self.clash, self.expanding) = (None, None);
    }

    fn clash(&mut self, grounds: impl IntoIterator<Item = Grounds>) {
        if self.clash.is_none() {
            self.clash = Some(self.grounds.join_all(grounds));
        }
    }
}
