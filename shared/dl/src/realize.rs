//! The types of individuals, found as subsumers are: each model rules out some of the possible ones.

use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::classify::PATIENCE;
use crate::clauses::Atom;
use crate::compile::{HUB, value_of};
use crate::models::{Individuals, Models};
use crate::program::Assertion;
use crate::tableau::{NodeId, Question, Tableau};
use crate::values::Values;
use crate::{Consistency, Fact, Realization, Reasoner, Terms};

/// What holds in every model so far, and is not known to hold in all.
struct Doubts {
    types: Vec<(NodeId, Atom)>,
    /// Sets of individuals that may be the same.
    equals: Vec<Vec<NodeId>>,
}

impl Doubts {
    fn next_question(&mut self) -> Option<Question> {
        while let Some(equals) = self.equals.last() {
            match equals[..] {
                [one, .., other] => return Some(Question::Differ(one, other)),
                _ => self.equals.pop(),
            };
        }
        self.types
            .last()
            .map(|(node, atom)| Question::Lacks(*node, *atom))
    }

    fn dismiss(&mut self, question: Question) {
        match question {
            Question::Differ(..) => _ = self.equals.last_mut().map(Vec::pop),
            _ => _ = self.types.pop(),
        }
    }

    /// Gives the types that the model rules out.
    fn narrow(&mut self, model: &Tableau) -> Vec<(NodeId, Atom)> {
        self.equals = self
            .equals
            .iter()
            .flat_map(|it| equal_in(model, it))
            .collect();
        self.types
            .extract_if(.., |(node, atom)| !model.holds(*node, *atom))
            .collect()
    }
}

fn equal_in(model: &Tableau, nodes: &[NodeId]) -> Vec<Vec<NodeId>> {
    let representative = |node: &NodeId| model.representative(*node).0;
    let mut nodes = nodes.to_vec();
    nodes.sort_by_key(representative);
    let groups = nodes.chunk_by(|one, other| representative(one) == representative(other));
    groups
        .filter(|it| it.len() > 1)
        .map(<[NodeId]>::to_vec)
        .collect()
}

impl Reasoner {
    /// The `wanted` types of the individuals of the axioms and of `facts`. The facts hold for this
    /// call only. Those on classes and properties that no axiom mentions change nothing.
    pub async fn realize(
        &mut self,
        terms: &Terms,
        facts: &[Fact],
        wanted: &dyn Fn(TermId) -> bool,
    ) -> Realization {
        let mut assertions = Vec::new();
        facts
            .iter()
            .for_each(|fact| self.compile_fact(terms, *fact, &mut assertions));
        if assertions.is_empty() && self.program.assertions.is_empty() {
            return Realization {
                consistency: self.consistency().await,
                ..Realization::default()
            };
        }
        let individuals = Individuals {
            facts: &assertions,
            is_named: &|it| !self.anonymous.contains(&it) && !terms.is_anonymous(it),
            are_observed: true,
        };
        let mut models =
            match Models::of(&mut self.program, &self.models, individuals, &self.budget).await {
                Ok(Some(models)) => models,
                Ok(None) => {
                    return Realization {
                        consistency: Consistency::Inconsistent,
                        ..Realization::default()
                    };
                }
                Err(_) => return Realization::default(),
            };
        let mut individuals = models.first().individuals();
        individuals.retain(|(individual, _)| *individual != HUB);
        let (mut known, mut doubts) = self.read_first(models.first(), &individuals, wanted);
        let mut realization = Realization {
            consistency: Consistency::Consistent,
            links: self.read_links(models.first(), &individuals),
            ..Realization::default()
        };
        let names: FxHashMap<_, _> = individuals
            .iter()
            .map(|(name, node)| (*node, *name))
            .collect();
        for patience in PATIENCE {
            for proven in self.resolve(&mut models, &mut doubts, patience).await {
                match proven {
                    Question::Lacks(node, atom) => known.entry(node).or_default().push(atom),
                    Question::Differ(one, other) => {
                        realization.same.push((names[&one], names[&other]))
                    }
                    Question::Instance(..) => {}
                }
            }
        }
        for (name, node) in individuals {
            realization.types.insert(
                name,
                self.class_names(known.remove(&node).into_iter().flatten()),
            );
        }
        let undecided = doubts
            .types
            .iter()
            .map(|(node, _)| node)
            .chain(doubts.equals.iter().flatten());
        realization.undecided = undecided.map(|it| names[it]).collect();
        realization.undecided.sort_unstable();
        realization.undecided.dedup();
        realization
    }

    fn compile_fact(&mut self, terms: &Terms, fact: Fact, assertions: &mut Vec<Assertion>) {
        let exists = |individual| Assertion::Type(individual, Atom::THING);
        let program = &mut self.program;
        match fact {
            Fact::Type(individual, class) => assertions.push(Assertion::Type(
                individual,
                program.class(class).unwrap_or(Atom::THING),
            )),
            Fact::Link(subject, property, object) => {
                match program.properties.get(&(property, false)) {
                    Some(role) => assertions.push(Assertion::Link(subject, *role, object)),
                    None => assertions.extend([subject, object].map(exists)),
                }
            }
            Fact::Value(subject, property, literal) => {
                assertions.push(match program.properties.get(&(property, true)) {
                    Some(role) => {
                        let value =
                            value_of(terms, literal).map(|it| program.clauses.values.single(it));
                        Assertion::Value(subject, *role, value.unwrap_or(Values::ALL))
                    }
                    None => exists(subject),
                })
            }
            Fact::Same(one, other) => assertions.push(Assertion::Same(one, other)),
            Fact::Different(one, other) => assertions.push(Assertion::Different(vec![one, other])),
        }
    }

    fn read_first(
        &self,
        model: &Tableau,
        individuals: &[(TermId, NodeId)],
        wanted: &dyn Fn(TermId) -> bool,
    ) -> (FxHashMap<NodeId, Vec<Atom>>, Doubts) {
        let mut known = FxHashMap::<_, Vec<_>>::default();
        let mut types = Vec::new();
        for &(_, node) in individuals {
            for (atom, is_certain) in model
                .label(node)
                .filter(|(it, _)| self.program.class_of(*it).is_some_and(wanted))
            {
                if is_certain {
                    known.entry(node).or_default().push(atom);
                } else {
                    types.push((node, atom));
                }
            }
        }
        // The first to be derived are tested first, since the others may follow from them.
        types.reverse();
        let nodes: Vec<_> = individuals.iter().map(|(_, node)| *node).collect();
        (
            known,
            Doubts {
                types,
                equals: equal_in(model, &nodes),
            },
        )
    }

    fn read_links(
        &self,
        model: &Tableau,
        individuals: &[(TermId, NodeId)],
    ) -> Vec<(TermId, TermId, TermId)> {
        let names: FxHashMap<_, _> = individuals
            .iter()
            .map(|(name, node)| (*node, *name))
            .collect();
        let links = individuals.iter().flat_map(|(subject, node)| {
            model
                .certain_links(*node)
                .map(|(role, to)| (*subject, role, to))
        });
        links
            .filter_map(|(subject, role, to)| {
                Some((
                    subject,
                    *self.program.property_names.get(&role)?,
                    *names.get(&to)?,
                ))
            })
            .collect()
    }

    /// Gives the questions that have no model, and leaves the doubts that took too long.
    async fn resolve(
        &mut self,
        models: &mut Models,
        doubts: &mut Doubts,
        patience: u64,
    ) -> Vec<Question> {
        models.certain().preferences.doubted = FxHashSet::from_iter(doubts.types.iter().copied());
        // A type that is hard to prove would hold up every question, so the second pass does without.
        let mut denies = patience != u64::MAX;
        let deny = |models: &mut Models, doubts: &Doubts, denies: bool| {
            let denied = doubts.types.iter().rev().filter(|_| denies);
            models.certain().preferences.denied = denied.copied().collect();
        };
        deny(models, doubts, denies);
        let mut left = Doubts {
            types: Vec::new(),
            equals: Vec::new(),
        };
        let mut proven = Vec::new();
        while let Some(question) = doubts.next_question() {
            match models
                .find(&mut self.program, question, &self.budget, patience)
                .await
            {
                Ok(Some((model, _))) => {
                    left.narrow(model);
                    let ruled_out = doubts.narrow(model);
                    // The next question notices if this used up the budget.
                    _ = self.budget.spend(doubts.types.len() as u64).await;
                    for it in ruled_out {
                        models.certain().preferences.doubted.remove(&it);
                    }
                    deny(models, doubts, denies);
                }
                Ok(None) => {
                    proven.push(question);
                    doubts.dismiss(question);
                    _ = models
                        .learn_opposite(&mut self.program, question, &self.budget)
                        .await;
                }
                Err(_) if std::mem::take(&mut denies) => deny(models, doubts, false),
                Err(_) => match question {
                    Question::Differ(..) => left.equals.extend(doubts.equals.pop()),
                    _ => left.types.extend(doubts.types.pop()),
                },
            }
        }
        *doubts = left;
        proven
    }
}
