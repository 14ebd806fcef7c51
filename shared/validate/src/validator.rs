use std::collections::BTreeMap;
use std::rc::Rc;

use ontomill_incremental::{
    Affected, Changed, Clock, Difference, Outcome, Roster, Source, Task, Tracked,
};
use ontomill_store::{Applied, Check, CheckKind, Finding, Store, Work, meter};

use crate::FindingIndex;
use crate::literals::IllTypedLiterals;
use crate::spin::SpinConstraints;

type Constraints = Roster<Rc<dyn Task<Output = Finding>>, Tracked<Finding>>;

/// Runs the documents' constraints and the product's own checks, and collects all findings.
pub struct Validator {
    constraints: Constraints,
    built_in: BTreeMap<&'static str, Tracked<Finding>>,
    reported: BTreeMap<&'static str, Vec<Finding>>,
    findings: FindingIndex,
    clock: Clock,
}

/// It runs SPIN.
impl Default for Validator {
    fn default() -> Self {
        let literals = Rc::new(IllTypedLiterals::new());
        let mut validator = Self {
            constraints: Roster::default(),
            built_in: BTreeMap::from([("literals", Tracked::new(literals))]),
            reported: BTreeMap::new(),
            findings: FindingIndex::default(),
            clock: Clock::default(),
        };
        validator.add_source(SpinConstraints::default());
        validator
    }
}

impl Validator {
    pub fn findings(&self) -> &FindingIndex {
        &self.findings
    }

    /// Adds a language of constraints.
    pub fn add_source(&mut self, source: impl Source<Rc<dyn Task<Output = Finding>>> + 'static) {
        self.constraints.add_source(Box::new(source));
    }

    pub fn set_clock(&mut self, clock: Clock) {
        self.clock = clock;
    }

    /// Adds a check of the product's own, or replaces the one of this name, from which it may
    /// differ on the `reinterpreted` triples.
    pub fn set_check(
        &mut self,
        store: &Store,
        name: &'static str,
        task: Rc<dyn Task<Output = Finding>>,
        reinterpreted: &Changed,
    ) {
        match self.built_in.get_mut(name) {
            Some(tracked) => tracked.replace_task(store, task, reinterpreted),
            None => drop(self.built_in.insert(name, Tracked::new(task))),
        }
    }

    /// Replaces the findings that were reported under this name.
    pub fn report(&mut self, name: &'static str, findings: Vec<Finding>) {
        let removed = self
            .reported
            .insert(name, findings.clone())
            .unwrap_or_default();
        self.findings.apply(Difference {
            added: findings,
            removed,
        });
    }

    pub fn note_edit(&mut self, store: &Store, applied: &Applied) {
        if applied.restructured {
            self.constraints.doubt_all();
        }
        self.constraints.note(store, &applied.touched);
        tasks(&mut self.constraints, &mut self.built_in).for_each(Tracked::renew_budget);
    }

    /// To be called once inference has come to rest.
    pub fn note_changes(&mut self, store: &Store, changed: &Changed) {
        for tracked in tasks(&mut self.constraints, &mut self.built_in) {
            tracked.note(store, changed);
        }
    }

    pub fn has_work(&self) -> bool {
        let mut tasks = self.constraints.running().chain(self.built_in.values());
        self.constraints.is_stale() || tasks.any(Tracked::has_work)
    }

    pub fn step(&mut self, store: &mut Store) {
        for mut gone in self
            .constraints
            .refresh(store, &mut |_, _, task| Tracked::new(task))
        {
            self.findings.apply(Difference {
                added: Vec::new(),
                removed: gone.withdraw(&Affected::All),
            });
        }
        let steps = self.constraints.running().count() + self.built_in.len();
        let mut numbered = tasks(&mut self.constraints, &mut self.built_in).zip(1..);
        if let Some((tracked, step)) = numbered.find(|it| it.0.has_work()) {
            self.findings.apply(tracked.step(store, self.clock));
            if let (done @ 1.., total) = tracked.progress() {
                meter::report(Work::Checking { step, steps }, done, Some(total));
            }
        }
    }

    /// How each constraint fared.
    pub fn checks(&self, store: &Store) -> Vec<Check> {
        let outcome = |tracked: &Tracked<Finding>| Outcome {
            failure: tracked.failure().map(str::to_owned),
            reached: tracked.reached(store),
            results: tracked.output_count(),
            micros: tracked.micros(),
        };
        self.constraints
            .checks(store, CheckKind::Constraint, &outcome)
    }

    /// The product's own checks that could not finish, each with the reason.
    pub fn failures(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.built_in
            .iter()
            .filter_map(|(name, tracked)| Some((*name, tracked.failure()?)))
    }
}

fn tasks<'a>(
    constraints: &'a mut Constraints,
    built_in: &'a mut BTreeMap<&'static str, Tracked<Finding>>,
) -> impl Iterator<Item = &'a mut Tracked<Finding>> {
    constraints.running_mut().chain(built_in.values_mut())
}
