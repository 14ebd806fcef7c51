use ontomill_protocol::BomEdit;

use super::Editor;
use crate::failure::Outcome;

impl Editor<'_> {
    pub(super) fn bom(&mut self, _edit: BomEdit) -> Outcome<String> {
        Ok(String::new())
    }
}
