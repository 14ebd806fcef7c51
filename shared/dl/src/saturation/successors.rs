//! Links a context to those of the witnesses that it needs.

use petgraph::unionfind::UnionFind;

use super::{Context, ContextId, Outlet, Saturation, Successor};
use crate::clauses::{Atom, Clauses, Count};
use crate::roles::Role;

impl Saturation {
    /// Links made earlier stay, since what followed through them still holds.
    pub(super) fn update_successors(&mut self, clauses: &mut Clauses, context: ContextId) {
        let source = &mut self.contexts[context];
        if source.needs_successors {
            for minimum in &source.minima {
                if source.outgoing.iter().all(|it| it.role != minimum.role) {
                    source.outgoing.push(Outlet::new(minimum.role));
                }
            }
        }
        for outlet in &mut source.outgoing {
            source.needs_successors |= !outlet
                .update(clauses, &source.carriers, &mut self.work)
                .is_empty();
        }
        if !std::mem::take(&mut source.needs_successors) {
            return;
        }
        if self.contexts.len() > self.max_contexts {
            self.contexts[context].is_open = true;
            return;
        }
        let witnesses = self.contexts[context].witnesses(clauses);
        let successors = witnesses
            .iter()
            .map(|minima| self.add_successor(clauses, context, minima))
            .collect();
        self.contexts[context].successors = successors;
    }

    fn add_successor(
        &mut self,
        clauses: &mut Clauses,
        context: ContextId,
        minima: &[Count],
    ) -> Successor {
        let mut roles: Vec<_> = minima.iter().map(|it| it.role).collect();
        roles.sort_unstable();
        roles.dedup();
        let outlets = self.contexts[context]
            .outgoing
            .iter()
            .filter(|it| roles.contains(&it.role));
        let carried = outlets.flat_map(|it| &it.carried).copied();
        let core = minima
            .iter()
            .map(|it| it.filler)
            .chain(carried)
            .chain([clauses.top(roles[0])]);
        let successor = self.context(core.collect());
        roles
            .iter()
            .for_each(|role| self.link(clauses, context, *role, successor));
        Successor {
            number: minima.iter().map(|it| it.number).max().unwrap_or(1),
            context: successor,
            roles,
        }
    }

    fn link(&mut self, clauses: &mut Clauses, from: ContextId, role: Role, to: ContextId) {
        if !self.links.insert((from, role, to)) {
            return;
        }
        let target = &mut self.contexts[to];
        let position = target
            .incoming
            .iter()
            .position(|(it, _)| it.role == role.inverse());
        let position = position.unwrap_or_else(|| {
            let mut outlet = Outlet::new(role.inverse());
            outlet.update(clauses, &target.carriers, &mut self.work);
            target.incoming.push((outlet, Vec::new()));
            target.incoming.len() - 1
        });
        let is_empty = target.has(Atom::NOTHING);
        let (outlet, predecessors) = &mut target.incoming[position];
        predecessors.push(from);
        let returned = if is_empty {
            vec![Atom::NOTHING]
        } else {
            outlet.carried.clone()
        };
        self.add_all(from, &returned);
    }
}

impl Context {
    /// Its minima, grouped by the witness that they must share under a functional role.
    fn witnesses(&self, clauses: &Clauses) -> Vec<Vec<Count>> {
        let mut shared = UnionFind::new(self.minima.len());
        for maximum in &self.maxima {
            if maximum.number == 1 && maximum.filler == clauses.top(maximum.role) {
                let mut under = (0..self.minima.len())
                    .filter(|it| clauses.roles.is_sub(self.minima[*it].role, maximum.role));
                if let Some(first) = under.next() {
                    under.for_each(|other| _ = shared.union(first, other));
                }
            }
        }
        let mut witnesses = vec![Vec::new(); self.minima.len()];
        for (position, minimum) in self.minima.iter().enumerate() {
            witnesses[shared.find_mut(position)].push(*minimum);
        }
        witnesses.retain(|it| !it.is_empty());
        witnesses
    }
}
