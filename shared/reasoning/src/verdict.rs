//! What the reasoner found wrong, and how far its answer goes.

use ontomill_axioms::Axiom;
use ontomill_dl::{Consistency, Usage};
use ontomill_rules::{Engine, Gap};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Finding, Message, Store, TermId, Triple, message};
use rustc_hash::FxHashSet;

use crate::ontology::{mentions, spelling};
use crate::reading::STATING;
use crate::survey::has_clash;
use crate::{Reasoning, shortfalls};

/// How many facts a message spells out, and how many ignored axioms the verdict lists.
const FACTS_NAMED: usize = 6;
const GAPS_LISTED: usize = 50;
/// A message cuts a value after this many bytes.
const LONGEST_VALUE: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    /// `None` at rest.
    pub phase: Option<Phase>,
    /// Why the answer is incomplete, if it is.
    pub stop: Option<Stop>,
    pub undecided_classes: usize,
    pub undecided_individuals: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Reading,
    Classes,
    Individuals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Budget,
    Cancelled,
    /// An island had to be cut, or the classification could not be told all the data that bears on
    /// it. Something may follow from the whole that no piece shows.
    TooConnected,
    /// Rules that negate or delete keep overturning what the reasoner is told.
    Negation,
}

impl Stop {
    pub fn can_resume(self) -> bool {
        matches!(self, Self::Budget | Self::Cancelled)
    }
}

/// An axiom that the reasoner ignored, or used in part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ignored {
    pub main: Triple,
    /// `None` if the triples form no axiom.
    pub axiom: Option<Axiom>,
    pub reason: Message,
}

impl Reasoning {
    pub fn status(&self) -> Status {
        let (phase, classes) = (self.phase(), self.classes());
        let stop = match self.coverage {
            _ if phase.is_some() => None,
            _ if self.stop == Some(Stop::Negation) => self.stop,
            _ if classes.is_some_and(|it| !it.is_complete) => {
                self.classes_stop.or(Some(Stop::Budget))
            }
            coverage if coverage.is_too_connected => self.stop.or(Some(Stop::TooConnected)),
            coverage if coverage.undecided > 0 => self.stop.or(Some(Stop::Budget)),
            _ if self.lacks_lessons => self.stop.or(Some(Stop::TooConnected)),
            // What a nominal has learnt may not have been looked at.
            _ => self.stop.filter(|_| !self.ontology.core.is_empty()),
        };
        Status {
            phase,
            stop,
            undecided_classes: classes.map_or(0, |it| it.hierarchy.undecided.len()),
            undecided_individuals: self.coverage.undecided,
        }
    }

    /// Whether the axioms contradict each other whatever the data. The hierarchy is then that of
    /// the rest.
    pub fn is_contradictory(&self) -> bool {
        let mut contradictions = self.classes.iter().flat_map(|it| &it.contradictions);
        contradictions.any(|it| !it.iter().any(Axiom::is_assertion))
    }

    pub fn ignored(&self) -> &[Ignored] {
        &self.ignored
    }

    pub(crate) fn list_ignored(&mut self) {
        let malformed = self.ontology.malformed.iter().map(|&main| Ignored {
            main,
            axiom: None,
            reason: message![
                "OWL has no axiom of this form with ",
                main.predicate,
                ": a name is misspelt, a part is missing or of the wrong kind, or a list is broken. The reasoner ignores it."
            ],
        });
        let shortfalls = self.classes.iter().flat_map(|it| &it.shortfalls);
        let shortfalls = shortfalls.filter_map(|(axiom, reason)| {
            Some(Ignored {
                main: *self.ontology.mains.get(axiom)?,
                axiom: Some(axiom.clone()),
                reason: shortfalls::sentence(*reason),
            })
        });
        self.ignored = shortfalls.chain(malformed).collect();
        // Where nothing holds by cases, the rule engine draws all that a rule gives.
        if self.survey.as_ref().is_none_or(|it| it.is_idle()) {
            self.ignored
                .retain(|it| !matches!(it.axiom, Some(Axiom::Rule(_))));
        }
    }

    pub fn gaps(&self, store: &Store, engine: &Engine) -> Vec<Gap> {
        let gap = |code, source, message| Gap {
            code,
            message,
            source,
            failed: false,
        };
        let ignored = &self.ignored;
        let unlisted = ignored.len().saturating_sub(GAPS_LISTED);
        let mut gaps = Vec::from_iter(ignored.iter().take(GAPS_LISTED).map(|it| {
            let mut message = match it.axiom {
                Some(Axiom::Rule(_)) => message!["A SWRL rule: "],
                _ => message!["An axiom on ", it.main.subject, ": "],
            };
            message.0.extend_from_slice(&it.reason.0);
            gap("axiom-ignored", Some(it.main.subject), message)
        }));
        if unlisted > 0 {
            let message = message![format!(
                "{unlisted} more axioms were ignored, or used only in part."
            )];
            gaps.push(gap("axiom-ignored", None, message));
        }
        let derived = engine
            .derived_axioms()
            .filter(|it| STATING.contains(&it.predicate));
        if let Some(example) = derived.min_by_key(|it| spelling(store, *it)) {
            let message = message![
                "Axioms that are themselves inferred, such as one on ",
                example.subject,
                ", are applied as far as OWL 2 RL goes. The reasoner does not use them."
            ];
            gaps.push(gap("inferred-axioms", Some(example.subject), message));
        }
        let status = self.status();
        gaps.extend(status.stop.map(|stop| Gap {
            failed: stop != Stop::TooConnected,
            ..gap(
                "reasoning-incomplete",
                None,
                message![incompleteness(stop, status)],
            )
        }));
        gaps
    }

    pub fn findings(&self, store: &Store) -> Vec<Finding> {
        let mut findings = Vec::from_iter(self.unsatisfiable().iter().map(|fault| {
            let mut message = message!["It can have no instances"];
            for (at, root) in fault.roots.iter().take(FACTS_NAMED).enumerate() {
                let joint = if at == 0 {
                    ", because of a fault in "
                } else {
                    " and "
                };
                message.0.extend([joint.into(), (*root).into()]);
            }
            if fault.roots.is_empty() {
                message.0.push(": its axioms contradict each other".into());
            }
            Finding {
                value: fault.roots.first().copied(),
                ..Finding::error("unsatisfiable", fault.class, message)
            }
        }));
        let mut inconsistencies = Vec::new();
        for contradiction in self.classes.iter().flat_map(|it| &it.contradictions) {
            let assertions = contradiction.iter().filter(|it| it.is_assertion());
            let triples =
                Vec::from_iter(assertions.filter_map(|it| self.ontology.mains.get(it).copied()));
            inconsistencies.push((self.foci(contradiction), ruled_out(store, &triples)));
        }
        if self
            .hierarchy()
            .is_some_and(|it| it.consistency == Consistency::Inconsistent)
        {
            inconsistencies.push((vec![owl::THING], ruled_out(store, &[])));
        }
        for conflict in &self.conflicts {
            let names = conflict
                .individuals
                .iter()
                .flat_map(|it| store.aliases.names(*it));
            let triples = Vec::from_iter(conflict.triples.iter().map(|it| spelt(store, *it)));
            inconsistencies.push((names.collect(), ruled_out(store, &triples)));
        }
        inconsistencies.retain(|(foci, _)| !foci.iter().any(|it| has_clash(store, *it)));
        inconsistencies.sort_by_cached_key(|it| it.1.render(|term| store.terms.key(term)));
        let mut reported = FxHashSet::default();
        for (foci, message) in inconsistencies {
            let new = foci.into_iter().filter(|it| reported.insert(*it));
            findings.extend(new.map(|it| Finding::error("inconsistent", it, message.clone())));
        }
        findings
    }

    /// The individuals in axioms that contradict each other, or else `owl:Thing`.
    pub(crate) fn foci(&self, contradiction: &[Axiom]) -> Vec<TermId> {
        let few = contradiction
            .iter()
            .filter(|it| !matches!(it, Axiom::DifferentIndividuals(_)));
        let all = |usage| Vec::from_iter(few.clone().flat_map(|it| mentions(it, usage)));
        let mut choices = [all(Usage::Individual), all(Usage::Nominal)].into_iter();
        choices
            .find(|it| !it.is_empty())
            .unwrap_or(vec![owl::THING])
    }
}

/// With the first name of each term, since which name represents a group depends on the edits.
fn spelt(store: &Store, triple: Triple) -> Triple {
    triple.map(|term| {
        let names = store.aliases.names(term);
        names.min_by_key(|it| store.terms.text(*it)).unwrap_or(term)
    })
}

fn ruled_out(store: &Store, facts: &[Triple]) -> Message {
    if facts.is_empty() {
        return message!["The axioms contradict each other, whatever the data"];
    }
    let mut message = message!["The axioms rule out that "];
    let named = facts.len().min(FACTS_NAMED);
    for (at, fact) in facts[..named].iter().enumerate() {
        let joint = match at {
            0 => "",
            _ if at + 1 == facts.len() => " and ",
            _ => ", ",
        };
        let [subject, predicate, object] = fact.terms();
        let text = store.terms.text(object);
        let words = match (predicate, object) {
            (rdf::TYPE, owl::NEGATIVE_PROPERTY_ASSERTION) => {
                let field = |it| store.asserted().object(subject, it).unwrap_or(subject);
                let value = store.asserted().object(subject, owl::TARGET_VALUE);
                let value = value.unwrap_or_else(|| field(owl::TARGET_INDIVIDUAL));
                message![
                    field(owl::SOURCE_INDIVIDUAL),
                    " lacks ",
                    field(owl::ASSERTION_PROPERTY),
                    " ",
                    value
                ]
            }
            (rdf::TYPE, owl::ALL_DIFFERENT) => message!["the listed individuals differ"],
            (rdf::TYPE, _) if store.terms.is_blank(object) => {
                message![subject, " has the type (", object, ")"]
            }
            (rdf::TYPE, _) => message![subject, " is a ", object],
            (owl::SAME_AS, _) => message![subject, " is ", object],
            (owl::DIFFERENT_FROM, _) => message![subject, " is not ", object],
            _ if store.terms.is_literal(object) && text.len() > LONGEST_VALUE => {
                let start = &text[..text.floor_char_boundary(LONGEST_VALUE)];
                message![subject, " has ", predicate, format!(" {start}…")]
            }
            _ => message![subject, " has ", predicate, " ", object],
        };
        message.0.push(joint.into());
        message.0.extend(words.0);
    }
    if named < facts.len() {
        message
            .0
            .push(format!(", with {} more", facts.len() - named).into());
    }
    message
}

fn incompleteness(stop: Stop, status: Status) -> String {
    let cause = match stop {
        Stop::Budget => "OWL reasoning ran out of budget",
        Stop::Cancelled => "OWL reasoning was cancelled",
        Stop::TooConnected if status.undecided_individuals == 0 => {
            return "The data could bear on the class hierarchy through individuals that the axioms name, and is too large for that to be checked. What is inferred is right, but more subclasses may follow.".into();
        }
        Stop::TooConnected => {
            "Too many individuals bear on each other to be reasoned over as a whole, so they were taken in pieces"
        }
        Stop::Negation => {
            "OWL reasoning was stopped, because rules that negate or delete keep overturning its results"
        }
    };
    let counts = [
        (status.undecided_classes, "class", "classes"),
        (status.undecided_individuals, "individual", "individuals"),
    ];
    let counts = counts.into_iter().filter(|it| it.0 > 0);
    let counts = Vec::from_iter(
        counts.map(|(count, one, many)| format!("{count} {}", if count == 1 { one } else { many })),
    );
    let about = if counts.is_empty() {
        String::new()
    } else {
        format!(" about {}", counts.join(" and "))
    };
    format!("{cause}. What is inferred is right, but more may follow{about}.")
}
