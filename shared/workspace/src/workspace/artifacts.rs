use ontomill_protocol::{ArtifactsRequest, Response};

use super::Workspace;
use crate::failure::Outcome;

impl Workspace {
    pub(super) fn artifacts(&mut self, request: ArtifactsRequest) -> Outcome<Response> {
        match request {}
    }
}
