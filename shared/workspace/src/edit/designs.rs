use ontomill_protocol::DesignsEdit;

use super::Editor;
use crate::failure::Outcome;

impl Editor<'_> {
    pub(super) fn designs(&mut self, edit: DesignsEdit) -> Outcome<String> {
        match edit {}
    }
}
