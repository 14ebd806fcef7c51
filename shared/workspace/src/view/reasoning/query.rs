//! The DL query: first the classes around an expression, then its instances.

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Consistency, Reasoner, Task};
use ontomill_explain::{Placement, query_classes};
use ontomill_protocol::{ClassAnswers, ClassQuery, Effort, QueryOutcome};
use ontomill_reasoning::{InstanceSearch, flaw_in};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;

use super::{STEPS_PER_REQUEST, work_for};
use crate::failure::{Outcome, refusal};
use crate::values::page;
use crate::view::{Memo, View};

pub(super) struct Search {
    expression: ClassExpression,
    effort: Effort,
    stage: Stage,
}

enum Stage {
    /// It gives `None` if the axioms are inconsistent.
    Classes(Task<Option<Placement>>),
    Instances(Box<InstanceSearch>, Placement),
    Done(Answers),
}

/// Each list is sorted by label.
struct Answers {
    outcome: QueryOutcome,
    placement: Placement,
    instances: Vec<TermId>,
}

impl Answers {
    fn none(outcome: QueryOutcome) -> Stage {
        Stage::Done(Self {
            outcome,
            placement: Placement::default(),
            instances: Vec::new(),
        })
    }
}

impl View<'_> {
    /// `None` if the search is not done yet.
    pub fn class_query(
        self,
        query: ClassQuery,
        expression: ClassExpression,
        memo: &mut Memo,
    ) -> Outcome<Option<ClassAnswers>> {
        let last = memo.searches.query.take();
        let search =
            match last.filter(|it| it.expression == expression && it.effort == query.effort) {
                Some(search) => search,
                None => Search {
                    stage: match self.reasoning()?.is_contradictory() {
                        true => Answers::none(QueryOutcome::Inconsistent),
                        false => Stage::Classes(self.placing(expression.clone(), query.effort)?),
                    },
                    expression,
                    effort: query.effort,
                },
            };
        let search = memo.searches.query.insert(search);
        for _ in 0..STEPS_PER_REQUEST {
            self.step_query(search)?;
        }
        let Stage::Done(Answers {
            outcome,
            placement,
            instances,
        }) = &search.stage
        else {
            return Ok(None);
        };
        let (above, below) = match query.only_direct {
            true => (&placement.direct_superclasses, &placement.direct_subclasses),
            false => (&placement.superclasses, &placement.subclasses),
        };
        let lists = [&placement.equivalents, above, below, instances];
        let paged = |at: usize| {
            page(lists[at], query.windows[at], None, |it| {
                self.words.named(*it)
            })
        };
        Ok(Some(ClassAnswers {
            related: std::array::from_fn(paged),
            expression: query.expression,
            outcome: *outcome,
        }))
    }

    fn placing(
        self,
        expression: ClassExpression,
        effort: Effort,
    ) -> Outcome<Task<Option<Placement>>> {
        let thing = ClassExpression::Class(owl::THING);
        let given = self.premises_for(&Axiom::SubClassOf(expression.clone(), thing))?;
        let axioms = Vec::from_iter(given.premises.into_iter().map(|it| it.axiom));
        let (terms, budget) = (given.terms, Budget::new(work_for(effort)));
        if let Some(flaw) = flaw_in(&expression, &terms, &axioms) {
            let next_step = "Change that part of the query, or leave it out.";
            return Err(refusal(self.words.sentence(&flaw), next_step));
        }
        let known = self.reasoning()?.hierarchy().cloned();
        Ok(Task::new(async move {
            let hierarchy = match known {
                Some(hierarchy) => hierarchy,
                None => Reasoner::new(&terms, &axioms, &budget).classify().await,
            };
            match hierarchy.consistency {
                Consistency::Inconsistent => None,
                _ => Some(query_classes(&terms, &axioms, &hierarchy, &expression, &budget).await),
            }
        }))
    }

    fn step_query(self, search: &mut Search) -> Outcome {
        search.stage = match &mut search.stage {
            Stage::Classes(task) => match task.step() {
                None => return Ok(()),
                Some(None) => Answers::none(QueryOutcome::Inconsistent),
                Some(Some(it)) if it.is_unsatisfiable => Answers::none(QueryOutcome::Unsatisfiable),
                Some(Some(placement)) => {
                    let work = work_for(search.effort);
                    let instances =
                        self.reasoning()?
                            .instances(self.store, &search.expression, work);
                    Stage::Instances(Box::new(instances), placement)
                }
            },
            Stage::Instances(instances, placement) => {
                let Some(found) = instances.step(self.store) else {
                    return Ok(());
                };
                Stage::Done(Answers {
                    outcome: match placement.is_complete && found.is_complete {
                        true => QueryOutcome::Complete,
                        false if self.reasoning()?.status().stop.is_some() => QueryOutcome::Partial,
                        false => QueryOutcome::OutOfBudget,
                    },
                    placement: self.sorted_placement(std::mem::take(placement)),
                    instances: self.words.sorted(found.individuals),
                })
            }
            Stage::Done(_) => return Ok(()),
        };
        Ok(())
    }

    fn sorted_placement(self, mut placement: Placement) -> Placement {
        for list in [
            &mut placement.equivalents,
            &mut placement.superclasses,
            &mut placement.direct_superclasses,
            &mut placement.subclasses,
            &mut placement.direct_subclasses,
        ] {
            *list = self.words.sorted(std::mem::take(list));
        }
        placement
    }
}
