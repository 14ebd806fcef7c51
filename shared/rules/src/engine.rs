use std::rc::Rc;

use ontomill_incremental::{Affected, Changed, Clock, Difference, Fuel, Reading, Roster, Source};
use ontomill_sparql::{borrowed_arguments, is_spin_triple};
use ontomill_store::{Applied, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::{Materializer, Rule};
use crate::growth::Growth;
use crate::reasoner::Reasoned;
use crate::running::{Running, UserRule};
use crate::sequence::Sequence;
use crate::spin::SpinRules;
use crate::strata::{Stratum, stratify};
use crate::{Gap, Producer, Translation, rl};

/// Keeps a store's inferences current. The caller reports edits, then steps until it is idle.
#[derive(Default)]
pub struct Engine {
    pub(crate) datalog: Materializer,
    /// The classification, then the producers of the user's rules, in the order of the roster.
    pub(crate) running: Vec<Running>,
    pub(crate) roster: Roster<Translation, Rc<UserRule>>,
    pub(crate) sequence: Sequence,
    pub(crate) reasoned: Reasoned,
    pub(crate) growth: Growth,
    pub(crate) clock: Clock,
    /// For each rule in Datalog, its time, and whether that is from after the last edit.
    pub(crate) datalog_micros: FxHashMap<TermId, (u64, bool)>,
    pub(crate) constructs_loaded: bool,
    owl_rules: Vec<Rc<Rule>>,
    pub(crate) schema_facts: Vec<Triple>,
    /// Conclusions that are axioms, as when a property specializes `rdfs:subClassOf`.
    pub(crate) derived_axioms: FxHashSet<Triple>,
    pub(crate) gaps: Vec<Gap>,
    touched: Vec<Triple>,
    due: Due,
    fuel: Option<Fuel>,
    pub(crate) out_of_budget: bool,
    changed: Changed,
}

#[derive(Default)]
struct Due {
    restart: bool,
    axioms: bool,
    strata: bool,
}

impl Engine {
    /// Starts from whatever the store asserts, with OWL and SPIN.
    pub fn new() -> Self {
        let mut engine = Self::default();
        engine.due.restart = true;
        engine.add_source(SpinRules);
        engine
    }

    /// Adds a language of rules.
    pub fn add_source(&mut self, source: impl Source<Translation> + 'static) {
        self.roster.add_source(Box::new(source));
    }

    pub fn set_clock(&mut self, clock: Clock) {
        self.clock = clock;
    }

    /// Lets constructors run for every individual, as if loading it had created it.
    pub fn construct_loaded(&mut self) {
        (self.constructs_loaded, self.due.restart) = (true, true);
    }

    pub fn note(&mut self, applied: &Applied) {
        self.touched.extend(&applied.touched);
        if applied.restructured {
            self.roster.doubt_all();
        }
        self.due.restart |= self.out_of_budget;
        self.fuel = None;
        self.sequence.has_fired = false;
        self.stop_waiting();
        self.growth.clear();
        self.datalog_micros.values_mut().for_each(|it| it.1 = false);
        for running in &mut self.running {
            running.tracked.renew_budget();
            running.losses.clear();
        }
    }

    /// Sets the rule that turns references to library classes into types. It may differ from the
    /// last one on the `reinterpreted` triples.
    pub fn set_classification(
        &mut self,
        store: &Store,
        producer: Producer,
        reinterpreted: &Changed,
    ) {
        match self.running.iter_mut().find(|it| it.rule.is_none()) {
            Some(running) => {
                if running.stratum.is_recursive() {
                    running.take_back(store, &mut self.datalog);
                    running.tracked.mark_due(&Affected::All);
                }
                (running.tracked).replace_task(store, producer.task.clone(), reinterpreted);
                running.part.producer = producer;
            }
            None => self.running.push(Running::new(None, producer.into())),
        }
        self.reorder();
    }

    pub(crate) fn reorder(&mut self) {
        self.due.strata = true;
    }

    pub fn has_work(&self) -> bool {
        let Due {
            restart,
            axioms,
            strata,
        } = self.due;
        let is_edited = self.roster.is_stale() || !self.touched.is_empty();
        let is_due = restart || axioms || strata || is_edited || self.has_news();
        is_due
            || self.datalog.has_work()
            || self.next_overdue().is_some()
            || self.next_producer().is_some()
            || self.next_turn().is_some()
    }

    fn has_news(&self) -> bool {
        !self.datalog.added.is_empty() || !self.datalog.removed.is_empty()
    }

    pub fn step(&mut self, store: &mut Store) {
        self.take_edits(store);
        if self.datalog.has_work() {
            return self.step_datalog(store);
        }
        if self.has_news() {
            return self.pass_on_changes(store);
        }
        if let Some(at) = self.next_overdue() {
            let triples = self.running[at].held.take();
            self.note_conclusions(store, &triples);
            return self.datalog.add_facts(store, triples);
        }
        // Within a rank, the rules that are fired wait until the others have come to rest.
        let producer = self.next_producer();
        let comes_first = |rank| producer.is_none_or(|(other, _)| rank < other);
        if let Some(next) = self.next_turn().filter(|it| comes_first(it.turn.rank)) {
            self.fire(store, next);
        } else if let Some((_, next)) = producer {
            self.step_producer(store, next);
        }
    }

    fn step_producer(&mut self, store: &mut Store, at: usize) {
        let running = &mut self.running[at];
        let Difference { added, removed } = running.tracked.step(store, self.clock);
        let has_lost = running.retract(store, &mut self.datalog, removed);
        if self.reasoned.has_started && running.negates() {
            running.held.add(added);
        } else {
            self.note_conclusions(store, &added);
            self.datalog.add_facts(store, added);
        }
        if has_lost {
            self.note_setback(store, at);
        }
    }

    /// What may have come or gone since the last call.
    pub fn take_changed(&mut self) -> Changed {
        std::mem::take(&mut self.changed)
    }

    fn take_edits(&mut self, store: &mut Store) {
        let touched = std::mem::take(&mut self.touched);
        // Starting again is quicker than following a change to much of the store.
        let is_large = touched.len() > 10_000 + store.asserted_count() / 4;
        let alters_calls = || {
            touched.iter().any(|it| is_spin_triple(store, *it))
                && borrowed_arguments(store) != self.datalog.syntax
        };
        if self.due.restart || is_large || alters_calls() {
            self.restart(store);
        } else {
            self.due.axioms |= touched
                .iter()
                .any(|triple| rl::is_axiom_triple(store, *triple));
            self.roster.note(store, &touched);
            self.datalog.touch(store, &touched);
            if self.sequence.rests_on(&touched) {
                self.unfire(store);
            }
        }
        let Due { axioms, strata, .. } = std::mem::take(&mut self.due);
        if axioms {
            self.compile_axioms(store);
        }
        if self.read_rules(store) || axioms || strata {
            let owl_rules = [self.owl_rules.clone(), self.reasoned_rules()].concat();
            let compiled = self.roster.running().flat_map(|rule| &rule.datalog);
            self.datalog
                .set_rules(store, owl_rules.iter().chain(compiled).cloned().collect());
            // After a firing, the axioms differ through its own results, not through an edit.
            if !self.sequence.has_fired {
                self.unfire(store);
            }
            self.order_producers(store, &owl_rules);
        }
    }

    fn restart(&mut self, store: &mut Store) {
        store.withdraw_all();
        self.datalog = Materializer::new(store);
        self.datalog.syntax = borrowed_arguments(store);
        store.hidden.extend(&self.datalog.syntax);
        let hierarchy = self.reasoned.hierarchy.iter().copied();
        self.datalog.add_facts(store, hierarchy.collect());
        self.reasoned.facts.clear();
        if self.reasoned.is_present {
            self.reasoned.news.removed = Changed::Everything;
        }
        self.schema_facts.clear();
        self.derived_axioms.clear();
        self.running.iter_mut().for_each(Running::reset);
        self.roster.doubt_all();
        self.sequence = Sequence::default();
        self.growth.clear();
        self.out_of_budget = false;
        self.due = Due {
            restart: false,
            axioms: true,
            strata: true,
        };
    }

    fn compile_axioms(&mut self, store: &mut Store) {
        let rl::Compiled { rules, facts, gaps } =
            rl::compile(store, &self.derived_axioms, !self.reasoned.is_present);
        let only_in = |these: &[Triple], those: &[Triple]| -> Vec<Triple> {
            these
                .iter()
                .filter(|fact| those.binary_search(fact).is_err())
                .copied()
                .collect()
        };
        self.datalog
            .remove_facts(store, &only_in(&self.schema_facts, &facts));
        self.datalog
            .add_facts(store, only_in(&facts, &self.schema_facts));
        self.owl_rules = rules.into_iter().map(Rc::new).collect();
        (self.schema_facts, self.gaps) = (facts, gaps);
    }

    /// Returns whether they differ from those in use.
    fn read_rules(&mut self, store: &mut Store) -> bool {
        let (known, mut started) = (self.roster.running().count(), Vec::new());
        let gone = self.roster.refresh(store, &mut |class, node, translation| {
            let (rule, parts) = UserRule::new(class, node, translation);
            started.extend(parts.into_iter().map(|mut part| {
                part.producer.task = self.growth.watch(part.producer.task.clone());
                Running::new(Some(rule.clone()), part)
            }));
            rule
        });
        self.running.extend(started);
        let is_gone = |running: &mut Running| gone.iter().any(|rule| running.is_of(rule));
        for mut gone in self.running.extract_if(.., is_gone) {
            gone.take_back(store, &mut self.datalog);
        }
        !gone.is_empty() || self.roster.running().count() != known
    }

    fn order_producers(&mut self, store: &Store, owl_rules: &[Rc<Rule>]) {
        let rules: Vec<&UserRule> = self.roster.running().map(|rule| &**rule).collect();
        for (position, rule) in rules.iter().enumerate() {
            rule.position.set(position);
        }
        self.running.sort_by_key(Running::position);
        let (strata, inputs) = stratify(store, owl_rules, &rules, &self.running);
        self.sequence.inputs = inputs;
        for (running, stratum) in self.running.iter_mut().zip(strata) {
            let (old, new) = (&running.stratum, &stratum);
            // Results from a cycle that is gone, or is now forbidden, cannot be kept.
            if (old.is_recursive() && !new.is_recursive()) || !old.is_same_kind(new) {
                running.take_back(store, &mut self.datalog);
                running.reset();
            }
            running.stratum = stratum;
        }
    }

    fn step_datalog(&mut self, store: &mut Store) {
        let asserted = store.asserted_count() as u64;
        let fuel = self
            .fuel
            .get_or_insert_with(|| Fuel::new(400_000_000 + 500 * asserted));
        let (start, before) = (self.clock.now(), fuel.spent());
        self.datalog.step(store, fuel);
        // All rules run together, so each is given its share of the step's time.
        let (micros, spent) = (self.clock.since(start), fuel.spent() - before);
        for (node, cost) in &self.datalog.costs {
            let entry = self.datalog_micros.entry(*node).or_default();
            let earlier = if entry.1 { entry.0 } else { 0 };
            *entry = (earlier + (micros * cost).div_ceil(spent.max(1)), true);
        }
        if fuel.is_exhausted() || store.inferred_count() as u64 > 10_000_000 + 5 * asserted {
            self.out_of_budget = true;
            self.datalog.abandon(store);
        }
        let concluded = std::mem::take(&mut self.datalog.concluded);
        self.note_conclusions(store, &concluded);
    }

    pub(crate) fn note_conclusions(&mut self, store: &Store, conclusions: &[Triple]) {
        for &triple in conclusions
            .iter()
            .filter(|triple| rl::is_axiom_triple(store, **triple))
        {
            self.due.axioms |= self.derived_axioms.insert(triple);
        }
    }

    /// Tells the producers what changed since Datalog last came to rest.
    fn pass_on_changes(&mut self, store: &mut Store) {
        let (added, removed) = (
            std::mem::take(&mut self.datalog.added),
            std::mem::take(&mut self.datalog.removed),
        );
        self.changed.merge(&added);
        self.changed.merge(&removed);
        self.update_conclusions(store, [&added, &removed]);
        if self.reasoned.is_present {
            self.reasoned.news.added.merge(&added);
            self.reasoned.news.removed.merge(&removed);
        }
        // A derived axiom may have kept itself alive through the rules compiled from it.
        if !self.derived_axioms.is_empty()
            && removed.any(|triple| rl::is_axiom_triple(store, triple))
        {
            if self.sequence.has_fired {
                // Starting again would fire the same rules, and so go on for ever.
                self.derived_axioms
                    .retain(|it| store.triples().contains(*it));
                self.due.axioms = true;
            } else {
                self.due.restart = !self.out_of_budget;
            }
        }
        let mut losers = Vec::new();
        for (at, running) in self.running.iter_mut().enumerate() {
            if running.is_constructor() {
                running.awaits_types = true;
                continue;
            }
            let task = running.part.producer.task.clone();
            let footprint = task.footprint();
            let by_removal = footprint.affected(store, &removed, |_, _| true);
            let is_visible =
                |reading, triple| reading != Reading::AssertedOnly || store.is_asserted(triple);
            running
                .tracked
                .mark_due(&footprint.affected(store, &added, is_visible));
            running.tracked.mark_due(&by_removal);
            if running.stratum.is_recursive() {
                let mut doubted = running.tracked.withdraw(&by_removal);
                if added != Changed::Everything {
                    let negated = footprint
                        .affected(store, &added, |reading, _| reading == Reading::Negative);
                    doubted.extend(running.tracked.withdraw(&negated));
                }
                losers.extend(
                    running
                        .retract(store, &mut self.datalog, doubted)
                        .then_some(at),
                );
            }
        }
        losers
            .into_iter()
            .for_each(|at| self.note_setback(store, at));
    }

    /// The rank and the number of the first maintained producer that has work.
    fn next_producer(&self) -> Option<(usize, usize)> {
        let waiting = self
            .running
            .iter()
            .enumerate()
            .filter(|(_, it)| it.tracked.has_work() && !self.out_of_budget);
        let ranked = waiting.filter_map(|(at, running)| match running.stratum {
            Stratum::Maintained { rank, .. } => Some((rank, at)),
            Stratum::Fired { .. } | Stratum::Paradoxical(_) => None,
        });
        ranked.min()
    }
}
