//! What templates yield follows every edit, within that edit's change.

use ontomill_store::Change;
use ontomill_templates::stored::Field;

use super::Workspace;
use crate::edit::Renewal;
use crate::templates::{Catalog, LibraryTerms};

/// How often a new class may mend a template that then yields another.
const MAX_ROUNDS: usize = 8;

impl Workspace {
    /// Applies the renewals, and adds them to a change that has been applied and to its inverse.
    pub(super) fn renew_yields(
        &mut self,
        change: &mut Change,
        inverse: &mut Change,
    ) -> Vec<String> {
        let mut notes = Vec::new();
        if Field::TemplateVersion.term(&self.store.terms).is_none() {
            return notes;
        }
        for stage in [Renewal::Terms, Renewal::Checks, Renewal::Leftovers] {
            for _ in 0..MAX_ROUNDS {
                let time = self.now.clone().unwrap_or_default();
                // Only a Part 21 file can refuse, and the check then stays reported as stale.
                let Ok(draft) = self.editor().renew(stage, time) else {
                    break;
                };
                let undoing = self.apply(&draft.change).steps;
                if undoing.is_empty() {
                    break;
                }
                inverse.steps.splice(0..0, undoing);
                change.steps.extend(draft.change.steps);
                notes.extend(draft.notes);
            }
        }
        notes
    }

    pub(super) fn report_templates(&mut self) {
        let terms = LibraryTerms {
            store: &self.store,
            imports: &self.imports,
            catalog: &Catalog::read(&self.store, &self.languages),
        };
        self.pipeline.report_templates(terms.gaps(&self.sources));
    }
}
