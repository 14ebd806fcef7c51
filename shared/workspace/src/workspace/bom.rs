use ontomill_protocol::{BomRequest, Response};

use super::Workspace;
use crate::failure::Outcome;

impl Workspace {
    pub(super) fn bom(&mut self, _request: BomRequest) -> Outcome<Response> {
        Ok(Response::Done)
    }
}
