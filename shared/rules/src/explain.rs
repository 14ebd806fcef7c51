//! Searches for the proof of an inferred triple. Nothing is stored for this while reasoning.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use ontomill_incremental::Fuel;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Message, Store, TermId, Triple, message};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Engine;
use crate::datalog::Matcher;

const BUDGET: u64 = 3_000_000;

/// A line of a proof. Its premises follow it, one level deeper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofLine {
    pub depth: usize,
    pub triple: Triple,
    pub ground: Ground,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ground {
    Asserted,
    Derived {
        by: Message,
        /// The node that describes it, if it is a user's rule.
        rule: Option<TermId>,
    },
    /// The OWL reasoner gave it, and has its own way to explain.
    Reasoned,
    ShownAbove,
    NotFound,
}

struct Derivation {
    conclusion: Triple,
    premises: Vec<Triple>,
    ground: Ground,
}

impl Engine {
    /// A shallowest proof, down to asserted triples.
    pub fn explain(&self, store: &Store, goal: Triple) -> Vec<ProofLine> {
        let (fuel, mut derivations) = (Fuel::new(BUDGET), Vec::new());
        let (mut frontier, mut seen) = (VecDeque::from([goal]), FxHashSet::from_iter([goal]));
        let mut next_attempt = 1;
        let search = Search {
            engine: self,
            store,
            fuel: &fuel,
        };
        while let Some(triple) = frontier.pop_front().filter(|_| fuel.spend(Fuel::RESULT)) {
            let found = search.derivations(triple);
            frontier.extend(
                found
                    .iter()
                    .flat_map(|it| &it.premises)
                    .filter(|it| seen.insert(**it)),
            );
            derivations.extend(found);
            // Trying at doubling sizes keeps the total work linear.
            if derivations.len() >= next_attempt {
                next_attempt = derivations.len() * 2;
                if well_founded(&derivations).contains_key(&goal) {
                    break;
                }
            }
        }
        lines(goal, &well_founded(&derivations))
    }
}

struct Search<'a> {
    engine: &'a Engine,
    store: &'a Store,
    fuel: &'a Fuel,
}

impl Search<'_> {
    /// The ways in which a triple follows in one step.
    fn derivations(&self, conclusion: Triple) -> Vec<Derivation> {
        let Self {
            engine,
            store,
            fuel,
        } = *self;
        if store.is_asserted(conclusion) {
            return vec![Derivation {
                conclusion,
                premises: Vec::new(),
                ground: Ground::Asserted,
            }];
        }
        if engine.is_reasoned(store, conclusion) {
            return vec![Derivation {
                conclusion,
                premises: Vec::new(),
                ground: Ground::Reasoned,
            }];
        }
        let mut found = Vec::new();
        let mut add = |premises: Vec<Triple>, by: &Message, rule: Option<TermId>| {
            found.push(Derivation {
                conclusion,
                premises,
                ground: Ground::Derived {
                    by: by.clone(),
                    rule,
                },
            });
            if fuel.spend(Fuel::RESULT) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        if engine.datalog.is_fact(conclusion) {
            for running in engine.running.iter().filter(|it| !it.part.deletes) {
                let by = &running.part.producer.description;
                let node = running.rule.as_ref().map(|rule| rule.node);
                if running.stratum.turn().is_some() {
                    // What it matched when it fired may no longer hold.
                    if running.fired.contains(&conclusion) {
                        let _ = add(Vec::new(), by, node);
                    }
                    continue;
                }
                let giving = running
                    .tracked
                    .outputs()
                    .filter(|(_, outputs)| outputs.contains(&conclusion));
                let grounds = giving.flat_map(|(focus, _)| {
                    running.tracked.task().grounds(store, focus, &conclusion)
                });
                let _ = grounds.into_iter().try_for_each(|it| add(it, by, node));
            }
            if engine.is_schema_fact(conclusion) {
                let by = match conclusion.predicate {
                    rdf::TYPE => message![conclusion.object, " lists it as a member"],
                    rdfs::DOMAIN | rdfs::RANGE => message!["it is inherited along the hierarchies"],
                    _ => message!["it follows from the hierarchy and the definitions"],
                };
                let _ = add(Vec::new(), &by, None);
            }
        }
        let mut matcher = Matcher::new(store, &engine.datalog.spellings, fuel).spelt_out();
        for rule in engine.datalog.index.concluding_as_stated(conclusion) {
            let _ = matcher.derive(rule, conclusion, &mut |bindings| {
                let premises = rule.body.iter().filter_map(|atom| atom.ground(bindings));
                add(premises.collect(), &rule.meaning.message, rule.meaning.node)
            });
        }
        let by = message!["two names stand for the same individual"];
        let _ = self
            .by_equality(conclusion)
            .try_for_each(|premises| add(premises, &by, None));
        found
    }

    /// eq-sym, eq-trans and eq-rep, which the engine applies by using representatives.
    fn by_equality(&self, triple: Triple) -> impl Iterator<Item = Vec<Triple>> {
        let is_equality = triple.predicate == owl::SAME_AS && triple.subject != triple.object;
        let reversed =
            is_equality.then(|| vec![Triple::new(triple.object, owl::SAME_AS, triple.subject)]);
        let replaced = triple
            .terms()
            .into_iter()
            .enumerate()
            .flat_map(move |(place, term)| {
                self.store
                    .aliases
                    .group(term)
                    .iter()
                    .filter(move |other| **other != term)
                    .map(move |other| {
                        let mut terms = triple.terms();
                        terms[place] = *other;
                        vec![
                            Triple::new(terms[0], terms[1], terms[2]),
                            Triple::new(*other, owl::SAME_AS, term),
                        ]
                    })
            });
        reversed.into_iter().chain(replaced)
    }
}

/// For each triple that can be proved without circles, the derivation that gets there first.
fn well_founded(derivations: &[Derivation]) -> FxHashMap<Triple, &Derivation> {
    let mut unproved: Vec<usize> = derivations.iter().map(|it| it.premises.len()).collect();
    let mut users = FxHashMap::<Triple, Vec<usize>>::default();
    for (number, derivation) in derivations.iter().enumerate() {
        derivation
            .premises
            .iter()
            .for_each(|premise| users.entry(*premise).or_default().push(number));
    }
    let mut ready: VecDeque<usize> = (0..derivations.len())
        .filter(|at| unproved[*at] == 0)
        .collect();
    let mut proofs = FxHashMap::default();
    while let Some(derivation) = ready.pop_front().map(|number| &derivations[number]) {
        proofs.entry(derivation.conclusion).or_insert(derivation);
        for user in users.remove(&derivation.conclusion).into_iter().flatten() {
            unproved[user] -= 1;
            ready.extend((unproved[user] == 0).then_some(user));
        }
    }
    proofs
}

fn lines(goal: Triple, proofs: &FxHashMap<Triple, &Derivation>) -> Vec<ProofLine> {
    let (mut lines, mut waiting, mut shown) = (Vec::new(), vec![(0, goal)], FxHashSet::default());
    while let Some((depth, triple)) = waiting.pop() {
        let ground = match proofs.get(&triple) {
            None => Ground::NotFound,
            Some(proof) if !proof.premises.is_empty() && !shown.insert(triple) => {
                Ground::ShownAbove
            }
            Some(proof) => {
                waiting.extend(
                    proof
                        .premises
                        .iter()
                        .rev()
                        .map(|premise| (depth + 1, *premise)),
                );
                proof.ground.clone()
            }
        };
        lines.push(ProofLine {
            depth,
            triple,
            ground,
        });
    }
    lines
}
