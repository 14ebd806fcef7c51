use ontomill_protocol::{DesignsRequest, Response};

use super::Workspace;
use crate::failure::Outcome;

impl Workspace {
    pub(super) fn designs(&mut self, request: DesignsRequest) -> Outcome<Response> {
        match request {}
    }
}
