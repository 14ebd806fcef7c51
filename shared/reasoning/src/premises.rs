//! The axioms and assertions in which to look for an explanation.

use std::collections::VecDeque;

use ontomill_axioms::{Axiom, Reader};
use ontomill_dl::{Terms, Usage};
use ontomill_rules::{Engine, Ground};
use ontomill_store::vocab::{ontomill, owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::FxHashSet;

use crate::Reasoning;
use crate::ontology::{description, mentions, spelling};
use crate::survey::has_clash;

/// How many individuals around one are described in full, and how many links are followed to one.
const MOST_INDIVIDUALS: usize = 300;
const MOST_INCOMING: usize = 50;
const MOST_OUTGOING: usize = 1000;
/// For how many names it is proved that they stand for the same individual as another.
const MOST_EQUALS: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Premise {
    pub axiom: Axiom,
    pub main: Triple,
    /// No document states it; a rule or a classification gave it.
    pub is_inferred: bool,
}

pub struct Premises {
    pub premises: Vec<Premise>,
    pub terms: Terms,
}

struct Gathering<'a> {
    reasoning: &'a Reasoning,
    store: &'a Store,
    engine: &'a Engine,
    triples: FxHashSet<Triple>,
    /// The values that proofs pass through. It may matter that they differ.
    named: FxHashSet<TermId>,
}

impl Reasoning {
    /// The logical axioms, and the assertions around some individuals. Contradictions are left
    /// out, since they would explain anything.
    pub fn premises(&self, store: &Store, engine: &Engine, individuals: &[TermId]) -> Premises {
        let mut gathering = Gathering::new(self, store, engine);
        // Those that are asserted may be all the data.
        let is_taught = self.lessons_made_a_difference();
        for lesson in self.lessons() {
            if is_taught || !store.is_asserted(*lesson) {
                gathering.add_grounds(*lesson);
            }
        }
        gathering.add_surroundings(individuals);
        gathering.finish(&[])
    }

    /// The logical axioms, and the assertions of one individual's contradiction.
    pub fn premises_of_inconsistency(
        &self,
        store: &Store,
        engine: &Engine,
        focus: TermId,
    ) -> Premises {
        let mut gathering = Gathering::new(self, store, engine);
        let contradictions = self.classes.iter().flat_map(|it| &it.contradictions);
        let mut contradictions = contradictions.filter(|it| {
            self.foci(it).contains(&focus)
                || focus == owl::THING && !it.iter().any(Axiom::is_assertion)
        });
        if let Some(contradiction) = contradictions.next() {
            return gathering.finish(contradiction);
        }
        let focus = store.aliases.representative(focus);
        let clashes = store
            .triples()
            .matching(Some(focus), Some(ontomill::CLASH), None);
        let conflicts = self
            .conflicts
            .iter()
            .filter(|it| it.individuals.contains(&focus));
        for triple in clashes.chain(conflicts.flat_map(|it| it.triples.clone())) {
            gathering.add_grounds(triple);
        }
        // The proof may use a subclass that rests on what the data taught.
        if self.lessons_made_a_difference() {
            (self.lessons().iter()).for_each(|it| gathering.add_grounds(*it));
        }
        // Neither a guard of a rule nor an island says why two names stand for one individual.
        let ends = gathering
            .triples
            .iter()
            .flat_map(|it| [it.subject, it.object]);
        let ends = ends.chain(gathering.named.iter().copied()).chain([focus]);
        let mut equals = Vec::from_iter(ends.flat_map(|it| store.aliases.group(it)).copied());
        equals.sort_unstable_by_key(|it| store.terms.text(*it));
        equals.dedup();
        for &name in equals.iter().take(MOST_EQUALS) {
            let main = store.aliases.representative(name);
            if name != main {
                gathering.add_grounds(Triple::new(name, owl::SAME_AS, main));
            }
        }
        gathering.add_surroundings(&equals);
        // The rules still apply the axioms that contradict each other, and what those say of it.
        let is_about = |axiom: &Axiom| {
            let named = mentions(axiom, Usage::Individual);
            store.aliases.names(focus).any(|it| named.contains(&it))
        };
        let mut dropped = Vec::new();
        for contradiction in self.classes.iter().flat_map(|it| &it.contradictions) {
            let is_own = contradiction.iter().any(is_about);
            dropped.extend(
                contradiction
                    .iter()
                    .filter(|it| is_own || !it.is_assertion())
                    .cloned(),
            );
        }
        gathering.finish(&dropped)
    }
}

impl<'a> Gathering<'a> {
    fn new(reasoning: &'a Reasoning, store: &'a Store, engine: &'a Engine) -> Self {
        let triples = FxHashSet::default();
        Self {
            reasoning,
            store,
            engine,
            triples,
            named: FxHashSet::default(),
        }
    }

    /// Adds what the rule engine's proof of a triple rests on, down to assertions and the user's rules.
    fn add_grounds(&mut self, goal: Triple) {
        let (mut skipped_below, mut reasoned) = (usize::MAX, Vec::new());
        for line in self.engine.explain(self.store, goal) {
            if line.depth > skipped_below {
                continue;
            }
            skipped_below = usize::MAX;
            self.named.insert(line.triple.object);
            match line.ground {
                Ground::Derived { .. } if !self.engine.is_by_rule(self.store, line.triple) => {}
                Ground::Reasoned => {
                    reasoned.push(line.triple.subject);
                    let survey = self.reasoning.survey.iter();
                    reasoned.extend(survey.flat_map(|it| it.teachers(self.store, line.triple)));
                }
                Ground::ShownAbove => {}
                _ => {
                    skipped_below = line.depth;
                    self.triples.insert(line.triple);
                }
            }
        }
        self.add_surroundings(&reasoned);
    }

    fn add_surroundings(&mut self, individuals: &[TermId]) {
        let (store, signature) = (self.store, &self.reasoning.ontology.signature);
        let conflicts = self.reasoning.conflicts.iter();
        let outcasts =
            FxHashSet::from_iter(conflicts.flat_map(|it| it.individuals.iter().copied()));
        let is_sound = |it: TermId| {
            individuals.contains(&it)
                || !has_clash(store, it) && !outcasts.contains(&store.aliases.representative(it))
        };
        let mut waiting = VecDeque::from_iter(individuals.iter().copied());
        let (mut seen, mut described) = (FxHashSet::from_iter(waiting.clone()), 0);
        let survey = self.reasoning.survey.iter().zip(individuals.first());
        let mut unlinked = survey.flat_map(|(survey, it)| survey.rule_partners(store, *it));
        while let Some(individual) = waiting.pop_front().or_else(|| {
            (described < MOST_INDIVIDUALS).then_some(())?;
            unlinked.find(|it| is_sound(*it) && seen.insert(*it))
        }) {
            described += 1;
            let is_edge = described > MOST_INDIVIDUALS;
            let is_assertion = |it: &Triple| signature.assertion(store, *it).is_some();
            let outgoing = store
                .entailed()
                .matching(Some(individual), None, None)
                .filter(is_assertion);
            let incoming = store.entailed().matching(None, None, Some(individual));
            let incoming = incoming.filter(|it| it.predicate != rdf::TYPE && is_assertion(it));
            let mut around = Vec::from_iter(
                outgoing
                    .take(MOST_OUTGOING)
                    .chain(incoming.take(MOST_INCOMING)),
            );
            around.sort_by_key(|it| spelling(store, *it));
            // It marks the individual as one whose descriptions are wanted.
            self.triples
                .insert(Triple::new(individual, rdf::TYPE, owl::THING));
            for triple in around {
                let is_link =
                    triple.predicate != rdf::TYPE && !store.terms.is_literal(triple.object);
                let other = if triple.subject == individual {
                    triple.object
                } else {
                    triple.subject
                };
                if is_link && (is_edge || !is_sound(other)) {
                    continue;
                }
                // What OWL infers from further away has to be taken as given at the edge.
                let is_given = is_edge && !self.engine.is_reasoned(store, triple);
                if is_given || store.is_asserted(triple) || self.engine.is_by_rule(store, triple) {
                    self.triples.insert(triple);
                }
                if is_link && seen.insert(other) {
                    waiting.push_back(other);
                }
            }
        }
    }

    fn finish(self, more: &[Axiom]) -> Premises {
        let (store, ontology) = (self.store, &self.reasoning.ontology);
        let axioms = self
            .reasoning
            .classes
            .as_ref()
            .map_or(&ontology.axioms, |it| &it.axioms);
        let individuals =
            FxHashSet::from_iter(self.triples.iter().flat_map(|it| [it.subject, it.object]));
        let is_wanted = |axiom: &&Axiom| {
            self.triples.contains(&ontology.mains[*axiom])
                || description(axiom).is_some_and(|it| individuals.contains(&it.0))
        };
        let is_named = |it: &&TermId| individuals.contains(it) || self.named.contains(it);
        let groups = ontology
            .groups
            .iter()
            .filter(|it| it.iter().filter(is_named).count() > 1);
        let groups = Vec::from_iter(groups.cloned().map(Axiom::DifferentIndividuals));
        let stated = axioms
            .iter()
            .chain(more)
            .chain(ontology.descriptions.iter().filter(is_wanted))
            .chain(&groups);
        let stated = stated.filter(|it| !matches!(it, Axiom::Declaration(_)));
        let mut premises = Vec::from_iter(stated.filter_map(|axiom| {
            let main = *ontology.mains.get(axiom)?;
            Some(Premise {
                axiom: axiom.clone(),
                main,
                is_inferred: false,
            })
        }));
        let mut triples = Vec::from_iter(self.triples);
        triples.sort_by_key(|it| spelling(store, *it));
        let is_in_group = |axiom: &Axiom| {
            let pair = mentions(axiom, Usage::Individual);
            let holds = |group: &Vec<TermId>| pair.iter().all(|it| group.contains(it));
            matches!(axiom, Axiom::DifferentIndividuals(_)) && ontology.groups.iter().any(holds)
        };
        // A SWRL rule can conclude a class expression.
        let reader = Reader::new(store.asserted());
        let described = |it: Triple| {
            let class = (it.predicate == rdf::TYPE && store.terms.is_blank(it.object))
                .then_some(it.object)?;
            Some(Axiom::ClassAssertion(
                reader.class_expression(class)?,
                it.subject,
            ))
        };
        premises.extend(triples.into_iter().filter_map(|main| {
            let (axiom, is_inferred) = (
                ontology
                    .signature
                    .assertion(store, main)
                    .or_else(|| described(main))?,
                !store.is_asserted(main),
            );
            (!is_inferred || !is_in_group(&axiom)).then_some(Premise {
                axiom,
                main,
                is_inferred,
            })
        }));
        // An axiom that is stated both ways round would give each explanation twice.
        let mut seen = FxHashSet::default();
        premises.retain(|it| seen.insert(it.axiom.normalized()));
        let terms = Terms::of(&store.terms, premises.iter().map(|it| &it.axiom));
        Premises { premises, terms }
    }
}
