//! Answers questions about one set of assertions, reusing the work that they share.

use ontomill_store::TermId;

use crate::budget::SLICE;
use crate::clauses::{Atom, Clauses, Meaning};
use crate::program::{Assertion, Program, RuleAtom};
use crate::roles::Role;
use crate::tableau::{NodeId, Outcome, Question, Tableau};
use crate::{Budget, Stopped};

/// How long to try extending the first model before starting over from what is certain.
const EXTENSION_WORK: u64 = 5 * SLICE;

#[derive(Default)]
pub(crate) struct Models {
    /// All that follows from the assertions without a decision.
    certain: Tableau,
    /// A model of the assertions, unless `certain` is one.
    first: Option<Tableau>,
    /// What its choices took. Any other model of the assertions may take a few times that.
    first_work: u64,
    /// Questions without a model, and at how much work spent their opposites are added to `certain`.
    refuted: Vec<Question>,
    next_lesson: u64,
    /// Whether there are no assertions, so that a model's nodes fit into any other.
    is_blank: bool,
}

/// How individuals enter the graph.
pub(crate) struct Individuals<'a> {
    /// Those to add to the program's own assertions.
    pub facts: &'a [Assertion],
    pub is_named: &'a dyn Fn(TermId) -> bool,
    pub are_observed: bool,
}

impl Models {
    pub fn without_assertions(program: &Program) -> Self {
        Self {
            certain: Tableau::new(&program.clauses),
            is_blank: true,
            ..Self::default()
        }
    }

    /// Gives `None` if the assertions have no model.
    pub async fn of(
        program: &mut Program,
        blank: &Self,
        individuals: Individuals<'_>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let mut certain = blank.certain.emptied();
        let paths = paths_to_track(program);
        let mut marks = |clauses: &mut Clauses, individual| {
            let mut marks = Vec::from_iter(individuals.are_observed.then_some(Atom::OBSERVED));
            if (individuals.is_named)(individual) {
                marks.push(Atom::NAMED);
                for &role in &paths {
                    let reached = clauses.atom(Meaning::ReachedFrom(role, individual));
                    marks.push(clauses.universal(role, reached));
                }
            }
            marks
        };
        for assertion in program.assertions.iter().chain(individuals.facts) {
            certain.assert(&mut program.clauses, assertion, &mut marks);
            budget.spend(4).await?;
        }
        let mut models = Self {
            certain,
            ..Self::default()
        };
        if !models.settle_certain(program, budget).await? {
            return Ok(None);
        }
        if models.certain.has_choices_left() {
            let (mut first, start) = (models.certain.clone(), budget.spent());
            if !is_model(run(&mut first, program, budget, u64::MAX).await?)? {
                return Ok(None);
            }
            first.settle();
            (models.first, models.first_work) = (Some(first), budget.spent() - start);
        }
        Ok(Some(models))
    }

    async fn settle_certain(
        &mut self,
        program: &mut Program,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        self.certain.put_off_choices(true);
        let outcome = run(&mut self.certain, program, budget, u64::MAX).await;
        self.certain.put_off_choices(false);
        let has_no_clash = is_model(outcome?)?;
        self.certain.settle();
        Ok(has_no_clash)
    }

    /// The model that was found first. It is valid until a question is asked.
    pub fn first(&self) -> &Tableau {
        self.first.as_ref().unwrap_or(&self.certain)
    }

    /// The graph that questions about individuals are answered in.
    pub fn certain(&mut self) -> &mut Tableau {
        &mut self.certain
    }

    /// A model in which the question holds, and the node that it is about. It gives up after
    /// `patience`.
    pub async fn find(
        &mut self,
        program: &mut Program,
        question: Question,
        budget: &Budget,
        patience: u64,
    ) -> Result<Option<(&Tableau, NodeId)>, Stopped> {
        if let (Some(first), Question::Instance(..)) = (&mut self.first, question) {
            first.reset();
            let node = first.ask(question);
            match run(first, program, budget, EXTENSION_WORK).await? {
                Some(Outcome::Complete) => return Ok(Some((self.first(), node))),
                Some(Outcome::Contradiction) => return Ok(None),
                _ => {}
            }
        }
        self.certain.reset();
        let node = self.certain.ask(question);
        let patience = patience.saturating_add(5 * self.first_work);
        if !is_model(run(&mut self.certain, program, budget, patience).await?)? {
            return Ok(None);
        }
        if self.is_blank {
            self.certain.remember_model();
        }
        Ok(Some((&self.certain, node)))
    }

    /// Keeps the opposite of a question that was found to have no model. Since that goes over the
    /// whole graph, it waits until the questions have taken as much work.
    pub async fn learn_opposite(
        &mut self,
        program: &mut Program,
        question: Question,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        self.refuted.push(question);
        let start = budget.spent();
        if start >= self.next_lesson {
            self.certain.reset();
            for question in self.refuted.drain(..) {
                self.certain.learn_opposite(question);
            }
            self.settle_certain(program, budget).await?;
            self.next_lesson = 2 * budget.spent() - start;
        }
        Ok(())
    }
}

/// The roles in keys and rules that are not simple, whose links are therefore not all edges.
fn paths_to_track(program: &Program) -> Vec<Role> {
    let in_rules = program
        .rules
        .iter()
        .flat_map(|rule| &rule.body)
        .filter_map(|atom| match atom {
            RuleAtom::Link(_, role, _) => Some(role),
            _ => None,
        });
    let all = program
        .keys
        .iter()
        .flat_map(|key| &key.roles)
        .chain(in_rules);
    let mut paths: Vec<_> = all
        .filter(|it| !program.clauses.roles.is_simple(**it))
        .map(|it| it.named())
        .collect();
    paths.sort_unstable();
    paths.dedup();
    paths
}

/// Gives `None` once `patience` is spent.
async fn run(
    tableau: &mut Tableau,
    program: &mut Program,
    budget: &Budget,
    mut patience: u64,
) -> Result<Option<Outcome>, Stopped> {
    budget.spend(0).await?;
    loop {
        let (outcome, work) = tableau.run(program, SLICE);
        let spent = budget.spend(work).await;
        patience = patience.saturating_sub(work);
        if outcome.is_some() || patience == 0 {
            return Ok(outcome);
        }
        spent?;
    }
}

fn is_model(outcome: Option<Outcome>) -> Result<bool, Stopped> {
    match outcome {
        Some(Outcome::Complete) => Ok(true),
        Some(Outcome::Contradiction) => Ok(false),
        _ => Err(Stopped),
    }
}
