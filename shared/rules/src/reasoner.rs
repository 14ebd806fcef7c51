//! The engine's side of working with an OWL reasoner, whose results enter Datalog as facts.
//!
//! After an edit the rules run freely, so that their results show first. Once the reasoner has
//! started, what rests on negation waits for it: such results are held back, and are released one
//! rule at a time whenever the reasoner has come to rest.

use std::rc::Rc;

use ontomill_incremental::{Changed, Fuel};
use ontomill_store::vocab::{rdf, rdfs};
use ontomill_store::{Store, Triple, message};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Engine;
use crate::datalog::{Matcher, Meaning, Rule, Variable, atom};
use crate::running::Running;
use crate::strata::Stratum;

const PARADOX: &str = "It is in a cycle through negation: what it negates follows, by OWL's \
    axioms, from its own results. Let it write another class or property.";

/// What came and went in the store. A triple that was only doubted is in both.
#[derive(Default)]
pub struct News {
    pub added: Changed,
    pub removed: Changed,
}

#[derive(Default)]
pub(crate) struct Reasoned {
    pub is_present: bool,
    pub news: News,
    /// What RL misses about classes and properties. They outlast a restart.
    pub hierarchy: FxHashSet<Triple>,
    /// The direct links of the hierarchy, which are applied to individuals.
    links: Vec<Triple>,
    /// About individuals, with the number of reasons.
    pub facts: FxHashMap<Triple, u32>,
    /// Since the last edit.
    pub has_started: bool,
    has_unfired: bool,
    pub may_fire: bool,
    /// Results are going because their reasons are, and not because something negates them.
    is_retracting: bool,
}

/// The results of a negating rule that wait for the reasoner.
#[derive(Default)]
pub(crate) struct Held {
    pub triples: FxHashMap<Triple, u32>,
    was_released: bool,
    /// How often its released results were overturned. Ranks do not know what the reasoner makes
    /// depend on what, so this puts it after the other rules.
    setbacks: usize,
}

impl Held {
    pub fn take(&mut self) -> Vec<Triple> {
        let counted = self.triples.drain();
        counted
            .flat_map(|(triple, count)| std::iter::repeat_n(triple, count as usize))
            .collect()
    }

    pub fn add(&mut self, triples: impl IntoIterator<Item = Triple>) {
        for triple in triples {
            *self.triples.entry(triple).or_default() += 1;
        }
    }
}

/// Returns whether there was one to take.
pub(crate) fn take_one(counts: &mut FxHashMap<Triple, u32>, triple: Triple) -> bool {
    let count = counts.remove(&triple);
    counts.extend(count.filter(|it| *it > 1).map(|it| (triple, it - 1)));
    count.is_some()
}

impl Engine {
    /// Says that a reasoner covers what OWL 2 RL does not, and will take the news.
    pub fn expect_reasoner(&mut self) {
        self.reasoned.is_present = true;
    }

    pub fn has_news_for_reasoner(&self) -> bool {
        let News { added, removed } = &self.reasoned.news;
        !added.is_empty() || !removed.is_empty()
    }

    pub fn take_news(&mut self) -> News {
        std::mem::take(&mut self.reasoned.news)
    }

    pub fn user_rule_count(&self) -> usize {
        self.roster.running().count()
    }

    /// The axioms that rules concluded, with declarations and annotations.
    pub fn derived_axioms(&self) -> impl Iterator<Item = Triple> {
        self.derived_axioms.iter().copied()
    }

    /// Replaces the reasoner's triples about classes and properties. The `links` among them are
    /// applied to individuals.
    pub fn set_hierarchy(&mut self, store: &mut Store, triples: &[Triple], links: &[Triple]) {
        let is_news = |it: &Triple| !self.is_schema_fact(*it);
        let new: FxHashSet<Triple> = triples.iter().copied().filter(is_news).collect();
        let links: Vec<Triple> = links.iter().copied().filter(is_news).collect();
        let old = &self.reasoned.hierarchy;
        let gone: Vec<Triple> = old.difference(&new).copied().collect();
        self.datalog.remove_facts(store, &gone);
        let come = new.difference(old);
        self.datalog.add_facts(store, come.copied().collect());
        let differs = new != *old;
        if links != self.reasoned.links {
            self.reorder();
        }
        (self.reasoned.hierarchy, self.reasoned.links) = (new, links);
        if differs {
            self.unfire(store);
        }
    }

    pub fn add_reasoned(&mut self, store: &mut Store, triples: Vec<Triple>) {
        self.reasoned.is_retracting = false;
        self.refire_after(store, &triples);
        for triple in &triples {
            *self.reasoned.facts.entry(*triple).or_default() += 1;
        }
        self.datalog.add_facts(store, triples);
    }

    pub fn remove_reasoned(&mut self, store: &mut Store, mut triples: Vec<Triple>) {
        self.reasoned.is_retracting = true;
        // A restart has dropped them already.
        triples.retain(|it| take_one(&mut self.reasoned.facts, *it));
        self.refire_after(store, &triples);
        self.datalog.remove_facts(store, &triples);
    }

    /// Fired rules wait for the reasoner, so what it says after that follows from their effects.
    fn refire_after(&mut self, store: &mut Store, triples: &[Triple]) {
        if !self.reasoned.has_unfired && self.sequence.rests_on(triples) {
            self.reasoned.has_unfired = self.reasoned.has_started;
            self.unfire(store);
        }
    }

    /// Whether the triple is in the store on the reasoner's word.
    pub fn is_reasoned(&self, store: &Store, triple: Triple) -> bool {
        let is_given = |it| self.reasoned.facts.contains_key(&it);
        !store.is_asserted(triple)
            && (self.reasoned.hierarchy.contains(&triple)
                || store.aliases.spellings(triple).any(is_given))
    }

    /// Whether a user's rule or a classification gives the triple in one step.
    pub fn is_by_rule(&self, store: &Store, triple: Triple) -> bool {
        let fuel = Fuel::for_query(store);
        let mut matcher = Matcher::new(store, &self.datalog.spellings, &fuel).spelt_out();
        let rules = self
            .datalog
            .index
            .concluding(store.aliases.canonical(triple));
        self.datalog.is_fact(triple)
            && !self.is_schema_fact(triple)
            && !self.is_reasoned(store, triple)
            || (rules.filter(|it| it.meaning.node.is_some())).any(|it| matcher.gives(it, triple))
    }

    /// From now until the next edit, what rests on negation waits for [`Engine::release`].
    pub fn wait_for_reasoner(&mut self) {
        self.reasoned.has_started = true;
    }

    /// Lets the first rule that waits take effect. Returns false if none does.
    pub fn release(&mut self, store: &mut Store) -> bool {
        self.reasoned.is_retracting = false;
        let waiting = self.running.iter().enumerate();
        let waiting = waiting.filter(|(_, it)| !it.held.triples.is_empty() && it.stopped.is_none());
        let first = waiting.filter_map(|(at, it)| match it.stratum {
            Stratum::Maintained { rank, .. } => Some((it.held.setbacks, rank, at)),
            _ => None,
        });
        let first = first.min();
        self.reasoned.may_fire = true;
        let comes_first = |rank| first.is_none_or(|(_, other, _)| rank < other);
        if self.next_turn().is_some_and(|it| comes_first(it.turn.rank)) {
            return true;
        }
        self.reasoned.may_fire = false;
        let Some((.., at)) = first else {
            return false;
        };
        let held = &mut self.running[at].held;
        held.was_released = true;
        let triples = held.take();
        self.note_conclusions(store, &triples);
        self.datalog.add_facts(store, triples);
        true
    }

    /// Takes note that a producer lost results that were in the store.
    pub(crate) fn note_setback(&mut self, store: &Store, at: usize) {
        let most = 2 + self.running.iter().filter(|it| it.negates()).count();
        let running = &mut self.running[at];
        if self.reasoned.is_retracting || !std::mem::take(&mut running.held.was_released) {
            return;
        }
        running.held.setbacks += 1;
        if running.held.setbacks > most {
            running.stopped = Some(PARADOX.to_owned());
            let results: Vec<Triple> = running.results().copied().collect();
            running.retract(store, &mut self.datalog, results.clone());
            running.held.add(results);
        }
    }

    /// At an edit, the rules run freely again.
    pub(crate) fn stop_waiting(&mut self) {
        (self.reasoned.has_started, self.reasoned.has_unfired) = (false, false);
        for Running { held, stopped, .. } in &mut self.running {
            held.was_released = false;
            if std::mem::take(&mut held.setbacks) > 0 {
                *stopped = None;
            }
        }
    }

    /// A producer whose results were held back, though nothing waits any more.
    pub(crate) fn next_overdue(&self) -> Option<usize> {
        let first = self
            .running
            .iter()
            .position(|it| !it.held.triples.is_empty());
        first.filter(|_| !self.reasoned.has_started)
    }

    /// Each rule names its link as a premise, so that a proof leads to the reasoner.
    pub(crate) fn reasoned_rules(&self) -> Vec<Rc<Rule>> {
        let (x, y) = (Variable(0), Variable(1));
        let rule = |link: &Triple| {
            let (child, parent) = (link.subject, link.object);
            let (head, condition, message) = match link.predicate {
                rdfs::SUB_CLASS_OF => (
                    atom(x, rdf::TYPE, parent),
                    atom(x, rdf::TYPE, child),
                    message!["every ", child, " is a ", parent],
                ),
                _ => (
                    atom(x, parent, y),
                    atom(x, child, y),
                    message![child, " is a special case of ", parent],
                ),
            };
            Rc::new(Rule {
                head,
                body: vec![condition, atom(child, link.predicate, parent)],
                guards: Vec::new(),
                meaning: Rc::new(Meaning {
                    message,
                    ..Meaning::default()
                }),
            })
        };
        self.reasoned.links.iter().map(rule).collect()
    }

    pub(crate) fn is_schema_fact(&self, triple: Triple) -> bool {
        self.schema_facts.binary_search(&triple).is_ok()
    }
}
