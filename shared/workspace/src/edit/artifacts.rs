use ontomill_protocol::ArtifactsEdit;

use super::Editor;
use crate::failure::Outcome;

impl Editor<'_> {
    pub(super) fn artifacts(&mut self, edit: ArtifactsEdit) -> Outcome<String> {
        match edit {}
    }
}
