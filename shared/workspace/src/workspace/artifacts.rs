//! What parts do and how they are joined.

use ontomill_protocol::{ArtifactsRequest, ArtifactsResponse, Response};

use super::Workspace;
use crate::failure::Outcome;

impl Workspace {
    pub(super) fn artifacts(&mut self, request: ArtifactsRequest) -> Outcome<Response> {
        let (view, memo) = self.view();
        Ok(Response::Artifacts(match request {
            ArtifactsRequest::Summary => ArtifactsResponse::Summary(view.artifacts_summary()),
            ArtifactsRequest::Tree(query) => {
                return Ok(Response::Assembly(view.artifact_tree(query, memo)));
            }
            ArtifactsRequest::Part { id } => {
                ArtifactsResponse::Part(Box::new(view.part_description(&id, memo)?))
            }
            ArtifactsRequest::Choices { among, text, limit } => {
                return Ok(Response::Matches(
                    view.artifact_choices(&among, &text, limit),
                ));
            }
            ArtifactsRequest::Answer {
                question,
                argument,
                window,
            } => {
                let answer = view.question_answer(&question, argument.as_deref(), window, memo);
                ArtifactsResponse::Answer(answer?)
            }
        }))
    }
}
