use std::collections::BTreeSet;
use std::rc::Rc;

use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashMap;

use crate::term_bits::TermBits;
use crate::{Affected, Changed, Clock, Footprint, Fuel};

/// The fuel that one step aims to use, so that the worker soon hears its next message.
const STEP_FUEL: u64 = 100_000;
const SMALLEST_BATCH: usize = 8;
const LARGEST_BATCH: usize = 2048;

const OUT_OF_BUDGET: &str = "It did not finish within its budget. Make sure that it cannot go on \
    making new values for ever, and that each of its patterns is connected to ?this.";

/// Work that is done for each of a set of individuals, its foci.
pub trait Task {
    type Output;

    /// Includes what decides whether a node is a focus.
    fn footprint(&self) -> &Footprint;

    fn foci(&self, store: &Store) -> Vec<TermId>;

    fn applies_to(&self, store: &Store, focus: TermId) -> bool;

    /// False if [`Task::applies_to`] also accepts what is no focus.
    fn tells_foci(&self) -> bool {
        true
    }

    /// The results for a batch of foci, each with its focus, or why there can be none. It may add
    /// terms to the store, but no triples.
    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Self::Output)>, String>;

    /// The triples may have changed, so whatever it remembers between batches must go.
    fn forget(&self) {}

    /// Sets of triples, each of which is enough for the focus to give this result.
    fn grounds(&self, _store: &Store, _focus: TermId, _output: &Self::Output) -> Vec<Vec<Triple>> {
        Vec::new()
    }
}

/// The results that came and went. One that two foci share is listed for each.
pub struct Difference<O> {
    pub added: Vec<O>,
    pub removed: Vec<O>,
}

impl<O> Default for Difference<O> {
    fn default() -> Self {
        Self {
            added: Vec::new(),
            removed: Vec::new(),
        }
    }
}

/// A task with its current results, and the foci that are due to be evaluated again.
pub struct Tracked<O> {
    task: Rc<dyn Task<Output = O>>,
    /// Sorted for each focus, and never empty.
    outputs: FxHashMap<TermId, Box<[O]>>,
    output_count: usize,
    /// The foci as they were when they were last evaluated.
    reached: TermBits,
    due: BTreeSet<TermId>,
    all_due: bool,
    /// Whether `due` is the rest of a pass over all foci, which ends before another begins. Else a
    /// task whose every batch makes all due, as one that equates does, would take quadratic time.
    is_in_pass: bool,
    batch: usize,
    /// How many foci have been evaluated since none was due.
    done: usize,
    /// Since the last edit.
    fuel: Option<Fuel>,
    micros: u64,
    failure: Option<String>,
}

impl<O: Clone + Ord> Tracked<O> {
    pub fn new(task: Rc<dyn Task<Output = O>>) -> Self {
        task.forget();
        Self {
            task,
            outputs: FxHashMap::default(),
            output_count: 0,
            reached: TermBits::default(),
            due: BTreeSet::new(),
            all_due: true,
            is_in_pass: false,
            batch: SMALLEST_BATCH,
            done: 0,
            fuel: None,
            micros: 0,
            failure: None,
        }
    }

    pub fn task(&self) -> &dyn Task<Output = O> {
        &*self.task
    }

    /// Goes on with a task that reads the same triples, but may make something else of these.
    pub fn replace_task(&mut self, store: &Store, task: Rc<dyn Task<Output = O>>, these: &Changed) {
        self.task = task;
        self.note(store, these);
    }

    /// Makes the foci due that the changes concern.
    pub fn note(&mut self, store: &Store, changed: &Changed) {
        let affected = match self.all_due {
            true => Affected::All,
            false => self.task.footprint().affected(store, changed, |_, _| true),
        };
        self.mark_due(&affected);
    }

    pub fn outputs(&self) -> impl Iterator<Item = (TermId, &[O])> {
        self.outputs
            .iter()
            .map(|(focus, outputs)| (*focus, &**outputs))
    }

    pub fn output_count(&self) -> usize {
        self.output_count
    }

    /// How many foci it has, once it has done its work.
    pub fn reached(&self, store: &Store) -> usize {
        match self.failure.is_none() && self.task.tells_foci() {
            true => self.reached.len(),
            false => self.task.foci(store).len(),
        }
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// The time that it took after the last edit that gave it work.
    pub fn micros(&self) -> u64 {
        self.micros
    }

    pub fn has_work(&self) -> bool {
        self.all_due || !self.due.is_empty()
    }

    /// How many foci are done, and of how many. Both are 0 once none is due.
    pub fn progress(&self) -> (usize, usize) {
        (self.done, self.done + self.due.len())
    }

    /// Called at each edit.
    pub fn renew_budget(&mut self) {
        self.fuel = None;
        self.task.forget();
    }

    pub fn mark_due(&mut self, affected: &Affected) {
        self.task.forget();
        let any = !matches!(affected, Affected::Foci(foci) if foci.is_empty());
        match affected {
            // A failed task gets another try only after an edit that concerns it.
            _ if self.failure.is_some() => {
                if any && self.fuel.is_none() {
                    (self.failure, self.all_due) = (None, true);
                }
            }
            Affected::All => self.all_due = true,
            Affected::Foci(_) if self.all_due => {}
            Affected::Foci(foci) => self.due.extend(foci),
        }
    }

    /// Makes these foci due, and no others.
    pub fn set_due(&mut self, foci: impl IntoIterator<Item = TermId>) {
        (self.all_due, self.due) = (false, foci.into_iter().collect());
        self.is_in_pass = false;
    }

    /// Takes back the results of some foci.
    pub fn withdraw(&mut self, affected: &Affected) -> Vec<O> {
        let withdrawn: Vec<O> = match affected {
            Affected::All => self.outputs.drain().flat_map(|entry| entry.1).collect(),
            Affected::Foci(foci) => foci
                .iter()
                .filter_map(|focus| self.outputs.remove(focus))
                .flatten()
                .collect(),
        };
        self.output_count -= withdrawn.len();
        withdrawn
    }

    /// Evaluates one batch of the foci that are due. A task that fails loses all its results.
    pub fn step(&mut self, store: &mut Store, clock: Clock) -> Difference<O> {
        if self.fuel.is_none() {
            self.micros = 0;
        }
        let start = clock.now();
        let difference = self.evaluate_batch(store);
        self.micros += clock.since(start);
        difference
    }

    fn evaluate_batch(&mut self, store: &mut Store) -> Difference<O> {
        if !self.is_in_pass && std::mem::take(&mut self.all_due) {
            (self.is_in_pass, self.reached) = (true, TermBits::default());
            self.due = self
                .task
                .foci(store)
                .into_iter()
                .chain(self.outputs.keys().copied())
                .collect();
        }
        let batch: Vec<TermId> = (0..self.batch)
            .map_while(|_| self.due.pop_first())
            .collect();
        self.is_in_pass &= !self.due.is_empty();
        self.done = (self.done + batch.len()) * usize::from(!self.due.is_empty());
        let mut foci = batch.clone();
        foci.retain(|focus| {
            let applies = self.task.applies_to(store, *focus);
            self.reached.set(*focus, applies);
            applies
        });

        let fuel = self.fuel.get_or_insert_with(|| Fuel::for_query(store));
        let before = fuel.spent();
        fuel.spend(1 + foci.len() as u64);
        let results = if foci.is_empty() {
            Ok(Vec::new())
        } else {
            self.task.evaluate(store, &foci, fuel)
        };
        let resized = if fuel.spent() - before < STEP_FUEL {
            self.batch * 2
        } else {
            self.batch / 2
        };
        self.batch = resized.clamp(SMALLEST_BATCH, LARGEST_BATCH);
        match if fuel.is_exhausted() {
            Err(OUT_OF_BUDGET.to_owned())
        } else {
            results
        } {
            Ok(results) => self.replace_outputs(&batch, results),
            Err(reason) => Difference {
                added: Vec::new(),
                removed: self.fail(reason),
            },
        }
    }

    /// Takes back all results, and rests until an edit concerns it.
    pub fn fail(&mut self, reason: String) -> Vec<O> {
        self.failure = Some(reason);
        self.set_due([]);
        self.withdraw(&Affected::All)
    }

    fn replace_outputs(
        &mut self,
        batch: &[TermId],
        mut results: Vec<(TermId, O)>,
    ) -> Difference<O> {
        results.sort_unstable();
        results.dedup();
        let mut results = results.into_iter();
        let mut difference = Difference::default();
        for focus in batch {
            let count = results.as_slice().iter().take_while(|it| it.0 == *focus);
            let count = count.count();
            let new: Box<[O]> = results.by_ref().take(count).map(|it| it.1).collect();
            let old = self.outputs.remove(focus).unwrap_or_default();
            difference.added.extend(
                new.iter()
                    .filter(|it| old.binary_search(it).is_err())
                    .cloned(),
            );
            difference
                .removed
                .extend(old.into_iter().filter(|it| new.binary_search(it).is_err()));
            if !new.is_empty() {
                self.outputs.insert(*focus, new);
            }
        }
        self.output_count = self.output_count + difference.added.len() - difference.removed.len();
        difference
    }
}
