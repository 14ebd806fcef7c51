//! The user's rules while they are in use.

use std::cell::Cell;
use std::rc::Rc;

use ontomill_incremental::{Affected, Read, Reading, Tracked};
use ontomill_store::{Message, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Translation;
use crate::conclusions::Conclusions;
use crate::datalog::{Materializer, Rule};
use crate::reasoner::{Held, take_one};
use crate::strata::{Cycle, Stratum};
use crate::translation::{Manner, Part};

/// A producer that loses one result so often after an edit will not come to rest.
const MOST_LOSSES: u32 = 200;

const RESTLESS: &str = "Its results keep coming and going: they make individuals the same, which \
    changes what a rule counts or negates. Let it write another class or property.";

pub(crate) struct UserRule {
    pub class: TermId,
    pub node: TermId,
    pub description: Message,
    pub datalog: Vec<Rc<Rule>>,
    pub order: f64,
    pub manner: Manner,
    pub deletes: bool,
    /// Among the rules in use. It breaks ties in their order.
    pub position: Cell<usize>,
    pub conclusions: Conclusions,
}

impl UserRule {
    pub fn new(class: TermId, node: TermId, translation: Translation) -> (Rc<Self>, Vec<Part>) {
        let (datalog, parts) = (translation.datalog, translation.parts);
        let described = parts.iter().map(|part| &part.producer.description);
        let mut described = described.chain(datalog.iter().map(|rule| &rule.meaning.message));
        let description = described.next().cloned().unwrap_or_default();
        let rule = Self {
            class,
            node,
            description,
            datalog: datalog.into_iter().map(Rc::new).collect(),
            order: translation.order,
            manner: translation.manner,
            deletes: parts.iter().any(|part| part.deletes),
            position: Cell::new(0),
            conclusions: Conclusions::default(),
        };
        (Rc::new(rule), parts)
    }
}

/// A producer with its results.
pub(crate) struct Running {
    /// `None` for the classification.
    pub rule: Option<Rc<UserRule>>,
    pub part: Part,
    pub tracked: Tracked<Triple>,
    pub stratum: Stratum,
    pub held: Held,
    /// Since the last edit, how often each triple was the first of some results that it lost.
    pub losses: FxHashMap<Triple, u32>,

    // The rest is for a producer that is fired.
    /// What it has added or hidden. That stays, even if it would no longer match.
    pub fired: FxHashSet<Triple>,
    /// The results of the pass under way, which take effect when that ends.
    pub pending: Vec<Triple>,
    /// Why it was stopped.
    pub stopped: Option<String>,
    /// Whether a constructor must look for new individuals, and those that it has run for.
    pub awaits_types: bool,
    pub constructed: FxHashSet<TermId>,
}

impl Running {
    pub fn new(rule: Option<Rc<UserRule>>, part: Part) -> Self {
        Self {
            rule,
            tracked: Tracked::new(part.producer.task.clone()),
            part,
            stratum: Stratum::Paradoxical(Cycle::default()),
            held: Held::default(),
            losses: FxHashMap::default(),
            fired: FxHashSet::default(),
            pending: Vec::new(),
            stopped: None,
            awaits_types: true,
            constructed: FxHashSet::default(),
        }
    }

    /// Forgets its results.
    pub fn reset(&mut self) {
        self.tracked = Tracked::new(self.part.producer.task.clone());
        self.held.triples.clear();
        self.fired.clear();
        self.pending.clear();
        self.constructed.clear();
        (self.stopped, self.awaits_types) = (None, true);
    }

    /// Removes the triples that it gave.
    pub fn take_back(&mut self, store: &Store, datalog: &mut Materializer) {
        let mut given = self.tracked.withdraw(&Affected::All);
        if self.stratum.turn().is_some() {
            given = self.fired.drain().collect();
        }
        if !self.part.deletes {
            self.retract(store, datalog, given);
        }
    }

    /// Removes results, and returns whether any of them had reached the store.
    pub fn retract(
        &mut self,
        store: &Store,
        datalog: &mut Materializer,
        mut results: Vec<Triple>,
    ) -> bool {
        results.retain(|it| !take_one(&mut self.held.triples, *it));
        datalog.remove_facts(store, &results);
        let Some(first) = results.iter().min() else {
            return false;
        };
        let losses = self.losses.entry(*first).or_default();
        *losses += 1;
        if *losses >= MOST_LOSSES && self.is_maintained() {
            let all = self.tracked.fail(RESTLESS.to_owned());
            self.retract(store, datalog, all);
        }
        true
    }

    pub fn negates(&self) -> bool {
        self.reads().any(|it| it.reading == Reading::Negative)
    }

    /// The triples that it gives or hides.
    pub fn results(&self) -> impl Iterator<Item = &Triple> {
        let is_fired = self.stratum.turn().is_some();
        let maintained = self.tracked.outputs().take_while(move |_| !is_fired);
        maintained.flat_map(|it| it.1).chain(&self.fired)
    }

    pub fn result_count(&self, store: &Store) -> usize {
        if self.is_maintained() && !self.part.deletes {
            return self.tracked.output_count();
        }
        let counts = |it: &&Triple| !self.part.deletes || store.triples().contains(**it);
        self.results().filter(counts).count()
    }

    pub fn reached(&self, store: &Store) -> usize {
        match self.is_constructor() {
            true => self.constructed.len(),
            false if self.is_maintained() => self.tracked.reached(store),
            false => self.tracked.task().foci(store).len(),
        }
    }

    fn is_maintained(&self) -> bool {
        matches!(self.stratum, Stratum::Maintained { .. })
    }

    pub fn failure(&self, store: &Store) -> Option<String> {
        match &self.stratum {
            Stratum::Paradoxical(cycle) => Some(cycle.reason(store)),
            _ => (self.stopped.as_deref().or(self.tracked.failure())).map(str::to_owned),
        }
    }

    pub fn is_of(&self, rule: &Rc<UserRule>) -> bool {
        self.rule.as_ref().is_some_and(|own| Rc::ptr_eq(own, rule))
    }

    pub fn position(&self) -> Option<usize> {
        self.rule.as_ref().map(|rule| rule.position.get())
    }

    pub fn manner(&self) -> Manner {
        self.rule.as_ref().map_or(Manner::Unlimited, |it| it.manner)
    }

    pub fn is_constructor(&self) -> bool {
        self.manner() == Manner::Constructor
    }

    pub fn reads(&self) -> impl Iterator<Item = &Read> {
        self.part.producer.task.footprint().0.iter()
    }
}
