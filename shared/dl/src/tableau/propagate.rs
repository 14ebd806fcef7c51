//! The conclusions that take no decision and no new individual.

use super::Tableau;
use super::graph::{Choice, Edge, Kind, NodeId};
use super::grounds::Grounds;
use crate::clauses::{Atom, Clauses, Count, Meaning};
use crate::roles::Role;
use crate::values::Values;

#[derive(Clone, Copy)]
pub(super) enum Event {
    Atom(NodeId, Atom, Grounds),
    Exclusion(NodeId, Atom),
    Edge(NodeId, Edge),
    Equality(NodeId, NodeId, Grounds),
    Values(NodeId, Values, Grounds),
}

impl Tableau {
    pub(super) fn add_node(&mut self, kind: Kind, grounds: Grounds) -> NodeId {
        let node = self.graph.add_node(kind);
        let top = if matches!(kind, Kind::Value(_)) {
            Atom::LITERAL
        } else {
            Atom::THING
        };
        self.add(node, top, grounds);
        node
    }

    pub(super) fn add(&mut self, node: NodeId, atom: Atom, grounds: Grounds) {
        self.work += 1;
        if atom == Atom::NOTHING {
            self.clash([grounds]);
        } else if self.graph.add_atom(node, atom, grounds) {
            if let Some(excluded) = self.graph.exclusion(node, atom) {
                self.clash([grounds, excluded]);
            }
            self.events.push_back(Event::Atom(node, atom, grounds));
        }
    }

    pub(super) fn exclude(&mut self, node: NodeId, atom: Atom, grounds: Grounds) {
        if let Some(holds) = self.graph.fact(node, atom) {
            self.clash([grounds, holds]);
        } else if self.graph.add_exclusion(node, atom, grounds) {
            self.events.push_back(Event::Exclusion(node, atom));
        }
    }

    pub(super) fn link(&mut self, from: NodeId, role: Role, to: NodeId, grounds: Grounds) {
        if role.is_inverse() {
            return self.link(to, role.inverse(), from, grounds);
        }
        self.work += 2;
        let edge = Edge { role, to, grounds };
        if self.graph.add_edge(from, edge) {
            self.graph.add_edge(
                to,
                Edge {
                    role: role.inverse(),
                    to: from,
                    grounds,
                },
            );
            self.events.push_back(Event::Edge(from, edge));
        }
    }

    /// A merge waits for no other event, since it makes work on the merged node needless.
    pub(super) fn equate(&mut self, one: NodeId, other: NodeId, grounds: Grounds) {
        self.events.push_front(Event::Equality(one, other, grounds));
    }

    pub(super) fn add_choice(&mut self, node: NodeId, choice: Choice) {
        self.graph.add_choice(node, choice);
        self.choosing.push(node);
    }

    /// What happened to a node that is gone has been copied to the one that took its place.
    pub(super) fn propagate(&mut self, clauses: &mut Clauses, event: Event) {
        match event {
            Event::Atom(node, atom, grounds) if self.graph[node].is_alive() => {
                self.notice(node);
                self.follow_clauses(clauses, node, atom, grounds);
                self.follow_edges(clauses, node, atom, grounds);
                self.follow_meaning(clauses, node, atom, grounds);
            }
            Event::Exclusion(node, atom) if self.graph[node].is_alive() => {
                self.notice(node);
                for position in 0..clauses[atom].alternative_in.len() {
                    self.resolve(clauses, node, clauses[atom].alternative_in[position]);
                }
            }
            Event::Edge(from, edge)
                if self.graph[from].is_alive() && self.graph[edge.to].is_alive() =>
            {
                self.cross(clauses, from, edge);
                self.cross(
                    clauses,
                    edge.to,
                    Edge {
                        role: edge.role.inverse(),
                        to: from,
                        ..edge
                    },
                );
                if from == edge.to {
                    clauses
                        .loops(edge.role)
                        .for_each(|atom| self.add(from, atom, edge.grounds));
                }
                self.check_disjoint_roles(clauses, from, edge);
            }
            Event::Equality(one, other, grounds) => self.merge(one, other, grounds),
            Event::Values(node, values, grounds) => {
                let (node, grounds) = self.survivor(node, grounds);
                self.narrow(clauses, node, values, grounds);
            }
            _ => {}
        }
    }

    /// Brings a node's open choices forward when something happens to it.
    pub(super) fn notice(&mut self, node: NodeId) {
        let noticed = &self.graph[node];
        self.named_have_changed = self.named_have_changed
            || match noticed.kind {
                Kind::Root => self.graph.fact(node, Atom::NAMED).is_some(),
                Kind::Value(parent) => self.graph[parent].kind == Kind::Root,
                Kind::Child(_) => false,
            };
        if noticed.chosen < noticed.choices.len() {
            self.choosing.push(node);
        }
    }

    fn follow_clauses(
        &mut self,
        clauses: &mut Clauses,
        node: NodeId,
        atom: Atom,
        grounds: Grounds,
    ) {
        let definition = &clauses[atom];
        for implied in &definition.implies {
            self.add(node, *implied, grounds);
        }
        if let Some(conflict) = self.conflict(clauses, node, atom) {
            return self.clash([grounds, conflict]);
        }
        if !definition.partners.is_empty() {
            let mut found = Vec::new();
            let holds = |other| self.graph.fact(node, other).is_some();
            self.work += clauses.conjunctions_in(atom, &self.graph[node].label, holds, &mut found)
                as u64
                / 2;
            for (other, both) in found {
                let grounds = self
                    .grounds
                    .join_all([grounds].into_iter().chain(self.graph.fact(node, other)));
                self.add(node, both, grounds);
            }
        }
        for position in 0..definition.disjunctions.len() {
            let disjunction = clauses[atom].disjunctions[position];
            if !self.resolve(clauses, node, disjunction) {
                self.add_choice(node, Choice::Disjunction(disjunction));
            }
        }
    }

    /// The grounds of a fact that rules the atom out.
    pub(super) fn conflict(
        &mut self,
        clauses: &Clauses,
        node: NodeId,
        atom: Atom,
    ) -> Option<Grounds> {
        let conflicts = &clauses[atom].conflicts;
        self.work += conflicts.len() as u64 / 2;
        conflicts
            .iter()
            .find_map(|other| self.graph.fact(node, *other))
    }

    fn follow_edges(&mut self, clauses: &mut Clauses, node: NodeId, atom: Atom, grounds: Grounds) {
        let (is_counted, has_universals) = (
            clauses[atom].is_counted,
            !clauses[atom].universals.is_empty(),
        );
        if !is_counted && !has_universals {
            return;
        }
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            if self.graph[edge.to].is_alive() {
                self.carry(clauses.carried(atom, edge.role), edge, grounds);
                if is_counted {
                    self.recount(clauses, edge.to, edge.role.inverse());
                }
            }
        }
    }

    fn follow_meaning(
        &mut self,
        clauses: &mut Clauses,
        node: NodeId,
        atom: Atom,
        grounds: Grounds,
    ) {
        match clauses[atom].meaning {
            Meaning::Nominal(individual) => {
                self.equate(node, self.individuals[&individual], grounds)
            }
            Meaning::Loop(role) => self.link(node, role, node, grounds),
            Meaning::Values(values) => self.narrow(clauses, node, values, grounds),
            Meaning::AtMost(_) => {
                self.graph.add_maximum(node, atom);
                self.counts.push((node, atom));
            }
            Meaning::AtLeast(Count {
                number: 1,
                role,
                filler,
            }) if let Meaning::Nominal(individual) = clauses[filler].meaning => {
                let (value, grounds) = self.survivor(self.individuals[&individual], grounds);
                self.link(node, role, value, grounds);
            }
            Meaning::AtLeast(_) => {
                self.graph.add_minimum(node, atom);
                self.unexpanded.push(node);
            }
            Meaning::Auxiliary | Meaning::Class(_) | Meaning::ReachedFrom(..) => {}
        }
    }

    fn cross(&mut self, clauses: &mut Clauses, from: NodeId, edge: Edge) {
        self.notice(from);
        for position in 0..self.graph[from].label.len() {
            let atom = self.graph[from].label[position];
            let carried = clauses.carried(atom, edge.role);
            if !carried.is_empty()
                && let Some(grounds) = self.graph.fact(from, atom)
            {
                self.carry(carried, edge, grounds);
            }
        }
        self.work += self.graph[from].label.len() as u64 / 4;
        self.recount(clauses, from, edge.role);
    }

    fn carry(&mut self, carried: &[Atom], edge: Edge, grounds: Grounds) {
        self.work += 1;
        if !carried.is_empty() {
            let grounds = self.grounds.join(grounds, edge.grounds);
            carried
                .iter()
                .for_each(|atom| self.add(edge.to, *atom, grounds));
        }
    }

    fn recount(&mut self, clauses: &Clauses, node: NodeId, link: Role) {
        for &maximum in &self.graph[node].maxima {
            if let Meaning::AtMost(count) = clauses[maximum].meaning
                && clauses.roles.is_sub(link, count.role)
                && self.counts.last() != Some(&(node, maximum))
            {
                self.counts.push((node, maximum));
            }
        }
    }

    /// Two value nodes may turn out to be the same value, so they are kept apart outright.
    fn check_disjoint_roles(&mut self, clauses: &Clauses, from: NodeId, edge: Edge) {
        let roles = &clauses.roles;
        if !roles.has_disjoint(edge.role) {
            return;
        }
        self.work += self.graph[from].edges.len() as u64;
        let may_meet = |other: &Edge| other.to == edge.to || roles.is_data(edge.role);
        let rivals = self
            .graph
            .edges(from)
            .filter(|other| may_meet(other) && roles.are_disjoint(edge.role, other.role));
        for rival in rivals.collect::<Vec<_>>() {
            let grounds = self.grounds.join(edge.grounds, rival.grounds);
            self.distinguish(&[edge.to, rival.to], grounds);
        }
    }
}
