//! How inference went: what each rule gave, and what was not covered.

use std::rc::Rc;

use ontomill_incremental::Outcome;
use ontomill_store::vocab::owl;
use ontomill_store::{Check, CheckKind, Message, Store, TermId, Triple, message};
use rustc_hash::FxHashSet;

use crate::Engine;
use crate::running::{Running, UserRule};

/// Something that the results do not cover.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub code: &'static str,
    pub message: Message,
    pub source: Option<TermId>,
    /// Work was cut short, as opposed to being outside what the engine does.
    pub failed: bool,
}

impl Engine {
    pub fn gaps(&self) -> Vec<Gap> {
        let cut_short = |message| Gap {
            code: "out-of-budget",
            message,
            source: None,
            failed: true,
        };
        let inference = self.out_of_budget.then(|| {
            message!["Inference ran out of budget, so its results are incomplete. A very long transitive chain is the usual cause."]
        });
        let classification = self
            .running
            .iter()
            .filter(|it| it.rule.is_none())
            .find_map(|it| it.tracked.failure().map(str::to_owned));
        let classification =
            classification.map(|reason| message!["Classification stopped. ", reason]);
        self.gaps
            .iter()
            .cloned()
            .chain(inference.into_iter().chain(classification).map(cut_short))
            .collect()
    }

    /// How each rule fared.
    pub fn checks(&self, store: &Store) -> Vec<Check> {
        self.roster
            .checks(store, CheckKind::Rule, &|rule| self.outcome(store, rule))
    }

    fn outcome(&self, store: &Store, rule: &Rc<UserRule>) -> Outcome {
        let parts: Vec<&Running> = self.running.iter().filter(|it| it.is_of(rule)).collect();
        let produced = parts.iter().map(|it| it.result_count(store));
        let in_datalog = self
            .datalog_micros
            .get(&rule.node)
            .filter(|_| !rule.datalog.is_empty());
        let in_parts: u64 = parts.iter().map(|it| it.tracked.micros()).sum();
        Outcome {
            failure: parts.iter().find_map(|it| it.failure(store)),
            reached: (parts.iter().map(|it| it.reached(store)).max())
                .unwrap_or_else(|| reached_by_datalog(store, rule)),
            results: self.conclusion_count(store, rule) + produced.sum::<usize>(),
            micros: in_parts + in_datalog.map_or(0, |it| it.0),
        }
    }

    /// The triples about a subject that update rules hide, each with such a rule as a sentence.
    pub fn hidden_on(&self, store: &Store, subject: TermId) -> Vec<(Triple, &Message)> {
        let subject = store.aliases.representative(subject);
        let stored = store.triples().matching(Some(subject), None, None);
        let hider = |triple: Triple| {
            let mut deleting = self.running.iter().filter(|it| it.part.deletes);
            let running = deleting.find(|it| it.fired.contains(&triple))?;
            Some((triple, &running.part.producer.description))
        };
        stored
            .filter(|triple| store.hidden.contains(triple))
            .filter_map(hider)
            .collect()
    }
}

/// The instances of its class or, if it has none, the subjects of its first condition.
fn reached_by_datalog(store: &Store, rule: &UserRule) -> usize {
    let first = rule.datalog.first().and_then(|it| it.body.first());
    let Some(atom) = first.filter(|_| rule.class == owl::THING) else {
        return store.entailed().instances(rule.class).count();
    };
    let (subject, object) = (atom.subject.term(), atom.object.term());
    let matches = store
        .entailed()
        .matching(subject, Some(atom.predicate), object);
    matches.map(|it| it.subject).collect::<FxHashSet<_>>().len()
}
