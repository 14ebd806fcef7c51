//! How far the DL reasoner got, why something follows, and the DL query.

mod axioms;
mod claims;
mod justifying;
mod query;

use ontomill_dl::Budget;
use ontomill_protocol::{Effort, Failure, Page, Reasoning, ReasoningState, Shortfall, Window};
use ontomill_reasoning::Stop;

pub(crate) use self::justifying::Allowance;
use super::View;
use crate::failure::{Outcome, refusal};
use crate::index::Totals;
use crate::pipeline::Pipeline;
use crate::values::page;

/// How many steps a search takes for one request. A step is about a millisecond.
pub(super) const STEPS_PER_REQUEST: usize = 25;

/// The searches that were asked for in this revision.
#[derive(Default)]
pub(crate) struct Searches {
    justifying: justifying::Recent,
    query: Option<query::Search>,
}

/// The work that a search is given, which grows each time that the user asks for more.
pub(super) fn work_for(Effort(level): Effort) -> u64 {
    (10 * Budget::SECOND).saturating_mul(4_u64.saturating_pow(level))
}

pub(crate) fn progress(pipeline: &Pipeline, totals: Totals) -> Reasoning {
    let Some(reasoning) = pipeline.reasoning() else {
        return Reasoning::default();
    };
    let is_working = pipeline.working_on().is_some();
    Reasoning {
        state: match reasoning.status().stop {
            _ if pipeline.is_stopped => ReasoningState::Idle,
            _ if is_working && pipeline.has_results() => ReasoningState::Running,
            _ if is_working => ReasoningState::Idle,
            Some(Stop::Cancelled) => ReasoningState::Cancelled,
            Some(Stop::Budget) => ReasoningState::OutOfBudget,
            _ if totals.is_inconsistent => ReasoningState::Inconsistent,
            Some(_) => ReasoningState::Incomplete,
            None => ReasoningState::Finished,
        },
        shortfalls: totals.ignored_axioms,
    }
}

impl<'a> View<'a> {
    pub fn shortfalls(self, window: Window) -> Page<Shortfall> {
        let ignored = self.pipeline.reasoning().map(|it| it.ignored());
        page(ignored.unwrap_or_default(), window, None, |it| Shortfall {
            axiom: match &it.axiom {
                Some(axiom) => self.axiom_row(axiom, it.main),
                None => self.triple_row(it.main),
            },
            reason: self.words.sentence(&it.reason),
        })
    }

    fn reasoning(self) -> Outcome<&'a ontomill_reasoning::Reasoning> {
        self.pipeline.reasoning().ok_or_else(switched_off)
    }
}

fn switched_off() -> Failure {
    refusal("OWL reasoning is switched off.", "Use full inference.")
}
