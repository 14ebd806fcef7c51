//! Steering the DL reasoner, explanations by axioms, and the DL query.

use ontomill_axioms::ClassExpression;
use ontomill_protocol::{Claim, ReasoningRequest, ReasoningResponse, Response};

use super::Workspace;
use crate::failure::Outcome;
use crate::view::frames::grammar;

impl Workspace {
    pub(super) fn reasoning(&mut self, request: ReasoningRequest) -> Outcome<Response> {
        let answer = match request {
            ReasoningRequest::Cancel => {
                self.pipeline.cancel_reasoning();
                return Ok(Response::Done);
            }
            ReasoningRequest::Resume => {
                self.pipeline.resume_reasoning();
                self.start_work();
                return Ok(Response::Done);
            }
            ReasoningRequest::Shortfalls(window) => Some(ReasoningResponse::Shortfalls(
                self.view().0.shortfalls(window),
            )),
            ReasoningRequest::Justify {
                claim,
                count,
                effort,
            } => {
                let expression = match &claim {
                    Claim::Answer { expression, .. } | Claim::Unsatisfiable { expression } => {
                        Some(self.class_expression(expression)?)
                    }
                    Claim::Statement(_) | Claim::Inconsistency { .. } => None,
                };
                let (view, memo) = self.view();
                let found = view.justify(claim, expression, (count, effort), memo)?;
                found.map(ReasoningResponse::Justifications)
            }
            ReasoningRequest::Query(query) => {
                let expression = self.class_expression(&query.expression)?;
                // It builds on the classification and on all that the rules infer.
                if self.pipeline.working_on().is_some() {
                    self.advance();
                    return Ok(Response::Unfinished);
                }
                let (view, memo) = self.view();
                (view.class_query(query, expression, memo)?).map(ReasoningResponse::Answers)
            }
        };
        Ok(answer.map_or(Response::Unfinished, Response::Reasoning))
    }

    fn class_expression(&mut self, text: &str) -> Outcome<ClassExpression> {
        self.refresh();
        let glossary = self.memo.frames.glossary(&self.store, &self.languages);
        grammar::class_expression(text, glossary, &mut self.store.terms)
    }
}
