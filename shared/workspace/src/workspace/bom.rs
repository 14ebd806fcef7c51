use ontomill_protocol::{BomRequest, Response};

use super::Workspace;
use crate::failure::Outcome;

impl Workspace {
    pub(super) fn bom(&mut self, request: BomRequest) -> Outcome<Response> {
        let (view, memo) = self.view();
        view.bom(request, memo).map(Response::Bom)
    }
}
