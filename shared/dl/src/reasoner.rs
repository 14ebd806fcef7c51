use ontomill_axioms::Axiom;
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

use crate::clauses::Atom;
use crate::compile::{HUB, compile};
use crate::models::{Individuals, Models};
use crate::program::{Assertion, Program};
use crate::saturation::Saturation;
use crate::tableau::Question;
use crate::{Budget, Consistency, Shortfall, Stopped, Terms};

/// A set of axioms, compiled, with all that has been found out about them.
pub struct Reasoner {
    pub(crate) program: Program,
    pub(crate) budget: Budget,
    pub(crate) saturation: Saturation,
    /// Where questions about classes are answered. It has the assertions only if there are nominals.
    pub(crate) models: Models,
    pub(crate) anonymous: FxHashSet<TermId>,
    shortfalls: Vec<Shortfall>,
    is_consistent: Option<bool>,
}

impl Reasoner {
    /// Compiles the axioms, in time linear in their size. Names may be [`TermId::spare`].
    pub fn new<'a>(
        terms: &Terms,
        axioms: impl IntoIterator<Item = &'a Axiom>,
        budget: &Budget,
    ) -> Self {
        let (program, shortfalls) = compile(terms, &Vec::from_iter(axioms));
        let individuals = program
            .assertions
            .iter()
            .filter_map(|assertion| match assertion {
                Assertion::Type(individual, Atom::THING) => Some(*individual),
                _ => None,
            });
        Self {
            budget: budget.clone(),
            saturation: Saturation::new(&program.clauses),
            models: Models::without_assertions(&program),
            anonymous: individuals
                .filter(|it| *it == HUB || terms.is_anonymous(*it))
                .collect(),
            is_consistent: None,
            shortfalls,
            program,
        }
    }

    pub fn shortfalls(&self) -> &[Shortfall] {
        &self.shortfalls
    }

    pub async fn is_consistent(&mut self) -> Result<bool, Stopped> {
        if let Some(known) = self.is_consistent {
            return Ok(known);
        }
        let is_consistent = if self.program.assertions.is_empty() {
            self.has_instance(Atom::THING, Atom::NOTHING).await?
        } else {
            let individuals = Individuals {
                facts: &[],
                is_named: &|it| !self.anonymous.contains(&it),
                are_observed: false,
            };
            let models =
                Models::of(&mut self.program, &self.models, individuals, &self.budget).await?;
            let is_consistent = models.is_some();
            if let Some(models) = models.filter(|_| self.program.has_nominals) {
                self.models = models;
            }
            is_consistent
        };
        Ok(*self.is_consistent.insert(is_consistent))
    }

    pub(crate) async fn consistency(&mut self) -> Consistency {
        match self.is_consistent().await {
            Ok(true) => Consistency::Consistent,
            Ok(false) => Consistency::Inconsistent,
            Err(Stopped) => Consistency::Unknown,
        }
    }

    /// Whether one named class is under another. With `owl:Nothing` above, it tests satisfiability.
    pub async fn is_subclass(&mut self, sub: TermId, sup: TermId) -> Result<bool, Stopped> {
        if sub == sup || sup == owl::THING || !self.is_consistent().await? {
            return Ok(true);
        }
        // Of a class that no axiom mentions, nothing is known.
        let sub = self.program.class(sub).unwrap_or(Atom::THING);
        let sup = self.program.class(sup).unwrap_or(Atom::NOTHING);
        Ok(!self.has_instance(sub, sup).await?)
    }

    async fn has_instance(&mut self, class: Atom, outside: Atom) -> Result<bool, Stopped> {
        let context = self.saturation.start(&self.program.clauses, class);
        self.saturation
            .finish(&mut self.program.clauses, &self.budget)
            .await?;
        if [outside, Atom::NOTHING]
            .iter()
            .any(|it| self.saturation.holds(context, *it))
        {
            return Ok(false);
        }
        if self.saturation.is_complete(context) {
            return Ok(true);
        }
        let question = Question::Instance(class, outside);
        Ok(self
            .models
            .find(&mut self.program, question, &self.budget, u64::MAX)
            .await?
            .is_some())
    }
}
