//! What only the fixpoint shows: whether islands can affect each other, or the classes.

use ontomill_store::TermId;

use super::Flow;
use crate::relevance::{Insulation, Relevance, Trigger};

impl Flow<'_> {
    pub(super) fn finish(mut self) -> Relevance {
        for role in &self.clauses.constrained {
            if self.is_open(*role) {
                self.found.joins.insert(role.iri());
            }
        }
        let found = &mut self.found;
        found.is_global |= self.to_nominals.iter().any(|role| {
            self.concluded_along.contains(role)
                || found.looks.contains(&role.inverse())
                || self.limited.contains_key(&role.inverse())
        });
        found.is_global |=
            (self.read_afar.iter()).any(|it| self.uncertain_classes.contains_key(it));
        for class in &self.hierarchy.unsatisfiable {
            found.triggers.insert(Trigger::Type(*class));
            found.classes.insert(*class);
        }
        found.reads_all = self.enumerates;
        let is_top = |it: TermId| self.terms.is_top_property(it);
        if self
            .heard
            .iter()
            .copied()
            .chain(self.clauses.roles.subproperties())
            .any(is_top)
        {
            found.reads_all = true;
            found.triggers.insert(Trigger::Everyone);
        }
        if !found.reads_all {
            found.insulation = Insulation::of(self.clauses, &found.joins);
        }
        found.is_global |= found.reads_all;
        if found.is_global {
            found.joins.extend(found.looks.iter().map(|it| it.iri()));
        }
        self.found
    }
}
