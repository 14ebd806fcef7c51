//! Which files hold product models, and which real things.

use std::collections::BTreeMap;

use ontomill_store::{DocumentId, Finding, Severity, TermId, message};

use super::{ONTOLOGY, Opml};
use crate::documents;
use crate::imports::Imports;

/// The first thing of each level in a document.
#[derive(Clone, Copy, Default)]
pub(crate) struct Holdings {
    pub class: Option<TermId>,
    pub real: Option<TermId>,
}

impl Opml<'_> {
    pub fn holdings(self) -> BTreeMap<DocumentId, Holdings> {
        let mut all = BTreeMap::<_, Holdings>::new();
        for (thing, kind) in self.things() {
            if let Some(home) = self.home(thing) {
                let held = all.entry(home).or_default();
                match kind.is_real() {
                    true => held.real.get_or_insert(thing),
                    false => held.class.get_or_insert(thing),
                };
            }
        }
        all
    }

    /// The files of M1 and those of M0. One without things belongs where its imports suggest.
    pub fn files(self, imports: &Imports) -> (Vec<DocumentId>, Vec<DocumentId>) {
        let (holdings, mut models, mut real) = (self.holdings(), Vec::new(), Vec::new());
        let language = imports.resolve(self.store, ONTOLOGY).document();
        for (id, _) in documents::of_user(self.store).filter(|it| Some(it.0) != language) {
            let held = holdings.get(&id).copied().unwrap_or_default();
            let builds_on_language = language.is_some_and(|it| imports.closure([id]).contains(&it));
            let is_data = documents::role(self.store, id) == Some(ontomill_store::Role::Data);
            match (held.class, held.real) {
                (Some(_), _) => models.push(id),
                (None, Some(_)) => real.push(id),
                _ if builds_on_language && is_data => real.push(id),
                _ if builds_on_language => models.push(id),
                _ => {}
            }
        }
        (models, real)
    }

    /// The vocabulary's constraints cannot find these, since they see all files as one graph.
    pub fn mixed_levels(self) -> Vec<Finding> {
        let finding = |(id, held): (DocumentId, Holdings)| {
            let (real, name) = (held.real?, documents::name(self.store, id).to_owned());
            let message = message![
                name,
                " holds both product models, such as ",
                held.class?,
                ", and real things, such as ",
                real,
                ". Move the real things to a file of their own."
            ];
            Some(Finding {
                severity: Severity::Warning,
                ..Finding::error("mixed-levels", real, message)
            })
        };
        self.holdings().into_iter().filter_map(finding).collect()
    }
}
