//! Judges whether the contexts, unfolded into a tree, are a model as they stand.

use super::{Context, Saturation, Successor};
use crate::clauses::{Clauses, Count};
use crate::values::Values;

impl Saturation {
    pub(super) fn judge(&mut self, clauses: &Clauses) {
        let new = self.judged..self.contexts.len();
        let mut predecessors = vec![Vec::new(); new.len()];
        let mut open = Vec::new();
        for context in new.clone() {
            let judged = &self.contexts[context];
            for successor in judged
                .successors
                .iter()
                .filter(|it| new.contains(&it.context))
            {
                predecessors[successor.context - new.start].push(context);
            }
            if judged.is_open
                || clauses.crossings.has_overflowed()
                || !self.is_satisfied(clauses, judged)
            {
                open.push(context);
            }
        }
        while let Some(context) = open.pop() {
            self.contexts[context].is_open = true;
            open.append(&mut predecessors[context - new.start]);
        }
        self.judged = new.end;
    }

    fn is_satisfied(&self, clauses: &Clauses, context: &Context) -> bool {
        context.disjunctions.is_empty()
            && context
                .maxima
                .iter()
                .all(|it| self.counted(clauses, context, *it) <= u64::from(it.number))
            && context
                .successors
                .iter()
                .all(|it| self.fits(clauses, context, it))
    }

    fn counted(&self, clauses: &Clauses, context: &Context, maximum: Count) -> u64 {
        let is_counted = |successor: &&Successor| {
            successor
                .roles
                .iter()
                .any(|it| clauses.roles.is_sub(*it, maximum.role))
                && self.holds(successor.context, maximum.filler)
        };
        context
            .successors
            .iter()
            .filter(is_counted)
            .map(|it| u64::from(it.number))
            .sum()
    }

    fn fits(&self, clauses: &Clauses, parent: &Context, successor: &Successor) -> bool {
        let (roles, links, child) = (
            &clauses.roles,
            &successor.roles,
            &self.contexts[successor.context],
        );
        if child.is_open {
            return false;
        }
        if roles.is_data(links[0]) {
            let too_few = clauses.values.list(
                child.values.unwrap_or(Values::ALL),
                successor.number as usize - 1,
            );
            return too_few.is_none() && !links.iter().any(|it| roles.has_disjoint(*it));
        }
        let has_room_for_parent = |maximum: &Count| {
            let counts_parent = parent.has(maximum.filler)
                && links
                    .iter()
                    .any(|it| roles.is_sub(it.inverse(), maximum.role));
            !counts_parent || self.counted(clauses, child, *maximum) < u64::from(maximum.number)
        };
        child.maxima.iter().all(has_room_for_parent)
            && links
                .iter()
                .all(|one| links.iter().all(|other| !roles.are_disjoint(*one, *other)))
    }
}
