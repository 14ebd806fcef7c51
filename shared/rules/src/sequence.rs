//! Fires the rules whose results depend on when they run: updates, defaults, constructors, rules
//! with a limit on their passes, and ordered rules that negate each other.
//!
//! A pass evaluates one rule for all individuals against the same triples, and then takes effect.
//! To the other rules its effects are data. An edit that can alter them takes them all back.

use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::dependencies::Key;
use crate::running::Running;
use crate::strata::{Cycle, Stratum, Turn};
use crate::translation::Manner;
use crate::{Engine, rl};

/// How often a triple may be deleted and inserted again.
const MOST_RETURNS: u32 = 12;

const ENDLESS: &str = "It keeps inserting what is deleted again, so it would never end. Add a \
    condition that no longer holds once it has run.";
const DELETES_AXIOM: &str = "It deletes an axiom or an owl:sameAs, which a rule cannot hide. \
    Narrow its DELETE, or run it once as an update on the Query screen.";

#[derive(Default)]
pub(crate) struct Sequence {
    /// The kinds of triple that can alter what is fired.
    pub inputs: FxHashSet<Key>,
    /// Since the last edit.
    pub has_fired: bool,
    under_way: Option<Pass>,
    /// For each rank.
    last: FxHashMap<usize, Pass>,
    returns: FxHashMap<Triple, u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// The rules of a rank take their turns round by round.
    round: u32,
    pub turn: Turn,
}

impl Sequence {
    pub fn rests_on(&self, touched: &[Triple]) -> bool {
        let is_input = |triple: &Triple| {
            let key = Key::new(Some(triple.predicate), Some(triple.object));
            self.inputs.contains(&key)
                || self.inputs.contains(&Key::Something)
                || (triple.predicate == rdf::TYPE && self.inputs.contains(&Key::SomeClass))
        };
        !self.inputs.is_empty() && touched.iter().any(is_input)
    }

    fn next_pass(&self, running: &Running) -> Option<Pass> {
        let turn = running
            .stratum
            .turn()
            .filter(|_| running.stopped.is_none())?;
        let last = self.last.get(&turn.rank);
        let round = last.map_or(0, |last| last.round + u32::from(turn <= last.turn));
        let (round, is_due) = match running.manner() {
            Manner::Unlimited => (round, running.tracked.has_work()),
            Manner::Limited(passes) => (round, running.tracked.has_work() && round < passes),
            // Superclasses always come first.
            Manner::Constructor => (0, running.awaits_types),
        };
        is_due.then_some(Pass { round, turn })
    }
}

impl Engine {
    pub(crate) fn next_turn(&self) -> Option<Pass> {
        let due = self
            .running
            .iter()
            .filter_map(|it| self.sequence.next_pass(it));
        let may_start = self.reasoned.may_fire || !self.reasoned.has_started;
        let due = due.take_while(|_| may_start);
        let first = || due.min_by_key(|pass| (pass.turn.rank, pass.round, pass.turn));
        (self.sequence.under_way.or_else(first)).filter(|_| !self.out_of_budget)
    }

    /// Evaluates a batch of the pass or, after the last one, lets the pass take effect.
    pub(crate) fn fire(&mut self, store: &mut Store, pass: Pass) {
        let parts: Vec<usize> = (0..self.running.len())
            .filter(|at| self.running[*at].stratum.turn() == Some(pass.turn))
            .collect();
        self.reasoned.may_fire = false;
        if self.sequence.under_way.replace(pass).is_none() {
            parts.iter().for_each(|at| self.find_created(store, *at));
        }
        if let Some(&at) = parts
            .iter()
            .find(|it| self.running[**it].tracked.has_work())
        {
            let running = &mut self.running[at];
            let results = running.tracked.step(store, self.clock).added;
            running.pending.extend(results);
            return;
        }
        self.sequence.under_way = None;
        self.sequence.last.insert(pass.turn.rank, pass);
        self.sequence.has_fired = true;
        let fault = parts.iter().find_map(|at| fault(store, &self.running[*at]));
        if let Some(reason) = fault.or_else(|| self.take_effect(store, &parts).err()) {
            self.stop(store, parts[0], &reason);
        }
    }

    /// As in SPARQL, a triple that is both deleted and inserted stays.
    fn take_effect(&mut self, store: &mut Store, parts: &[usize]) -> Result<(), String> {
        let (mut inserted, mut deleted) = (FxHashSet::default(), Vec::new());
        for &at in parts {
            let running = &mut self.running[at];
            let mut results = std::mem::take(&mut running.pending);
            let canonical = results.iter().map(|it| store.aliases.canonical(*it));
            if running.part.deletes {
                deleted.extend(canonical.map(|triple| (at, triple)));
                continue;
            }
            inserted.extend(canonical);
            results.retain(|triple| running.fired.insert(*triple));
            self.note_conclusions(store, &results);
            self.datalog.add_facts(store, results);
        }
        for (at, triple) in deleted.into_iter().filter(|it| !inserted.contains(&it.1)) {
            self.running[at].fired.insert(triple);
            self.datalog.hide(store, triple);
        }
        for triple in inserted {
            if self.datalog.reveal(store, triple) {
                let returns = self.sequence.returns.entry(triple).or_default();
                *returns += 1;
                if *returns > MOST_RETURNS {
                    return Err(ENDLESS.to_owned());
                }
            }
        }
        Ok(())
    }

    /// Starts the sequence again without a rule, so that nothing of what it did is left.
    fn stop(&mut self, store: &mut Store, at: usize, reason: &str) {
        let (culprit, mut stopped) = (self.running[at].position(), Vec::new());
        for running in &mut self.running {
            let own = (running.position() == culprit).then(|| reason.to_owned());
            stopped.push(own.or(running.stopped.take()));
            // A maintained rule may have failed only because it had to follow this one.
            if running.tracked.failure().is_some() && running.stratum.turn().is_none() {
                running.reset();
            }
        }
        self.unfire(store);
        for (running, stopped) in self.running.iter_mut().zip(stopped) {
            running.stopped = stopped;
        }
    }

    /// Takes back all that was fired.
    pub(crate) fn unfire(&mut self, store: &mut Store) {
        for running in &mut self.running {
            if running.stratum.turn().is_some() {
                running.take_back(store, &mut self.datalog);
                running.reset();
            }
        }
        self.datalog.reveal_all(store);
        self.growth.clear();
        self.sequence.under_way = None;
        self.sequence.last.clear();
        self.sequence.returns.clear();
    }
}

/// Why the results of a pass must not take effect.
fn fault(store: &Store, running: &Running) -> Option<String> {
    if let Some(reason) = running.tracked.failure() {
        return Some(reason.to_owned());
    }
    let is_axiom = |it: &Triple| it.predicate == owl::SAME_AS || rl::is_axiom_triple(store, *it);
    if running.part.deletes && running.pending.iter().any(is_axiom) {
        return Some(DELETES_AXIOM.to_owned());
    }
    let Stratum::Fired { guards, .. } = &running.stratum else {
        return None;
    };
    // It is no guard if the rule asks of one individual what it gives to another.
    let is_broken = |(key, at_object): &&(Key, bool)| {
        running.tracked.outputs().any(|(focus, triples)| {
            triples.iter().any(|it| {
                let end = if *at_object { it.object } else { it.subject };
                end != focus && Key::new(Some(it.predicate), Some(it.object)) == *key
            })
        })
    };
    let negated = vec![guards.iter().find(is_broken)?.0];
    let rules = Vec::new();
    Some(Cycle { negated, rules }.reason(store))
}
