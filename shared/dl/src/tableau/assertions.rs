//! Puts individuals and questions into the graph.

use ontomill_store::TermId;

use super::Tableau;
use super::blocking::Blockers;
use super::graph::{Kind, NodeId};
use super::grounds::Grounds;
use crate::clauses::{Atom, Clauses, Meaning};
use crate::program::Assertion;

/// Something to assume, on top of the axioms.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    /// Something is in the first class, and not in the second.
    Instance(Atom, Atom),
    Lacks(NodeId, Atom),
    Differ(NodeId, NodeId),
}

impl Tableau {
    pub fn new(clauses: &Clauses) -> Self {
        Self {
            blockers: Blockers::new(clauses),
            ..Self::default()
        }
    }

    /// An empty tableau for the same clauses.
    pub fn emptied(&self) -> Self {
        Self {
            blockers: self.blockers.emptied(),
            ..Self::default()
        }
    }

    /// This comes before the tableau is first run. `marks` gives an individual's first atoms.
    pub fn assert(
        &mut self,
        clauses: &mut Clauses,
        assertion: &Assertion,
        marks: &mut impl FnMut(&mut Clauses, TermId) -> Vec<Atom>,
    ) {
        let mut node = |this: &mut Self, individual: TermId| {
            this.individuals
                .get(&individual)
                .copied()
                .unwrap_or_else(|| {
                    let node = this.add_node(Kind::Root, Grounds::CERTAIN);
                    this.individuals.insert(individual, node);
                    let nominal = clauses.find(Meaning::Nominal(individual));
                    for atom in marks(clauses, individual).into_iter().chain(nominal) {
                        this.add(node, atom, Grounds::CERTAIN);
                    }
                    node
                })
        };
        match *assertion {
            Assertion::Type(individual, atom) => {
                let node = node(self, individual);
                self.add(node, atom, Grounds::CERTAIN);
            }
            Assertion::Link(subject, role, object) => {
                let (subject, object) = (node(self, subject), node(self, object));
                self.link(subject, role, object, Grounds::CERTAIN);
            }
            Assertion::Value(subject, role, value) => {
                let subject = node(self, subject);
                let node = self.add_node(Kind::Value(subject), Grounds::CERTAIN);
                self.graph.set_values(node, value, Grounds::CERTAIN);
                self.link(subject, role, node, Grounds::CERTAIN);
            }
            Assertion::Same(one, other) => {
                let (one, other) = (node(self, one), node(self, other));
                self.equate(one, other, Grounds::CERTAIN);
            }
            Assertion::Different(ref all) => {
                let nodes: Vec<_> = all.iter().map(|it| node(self, *it)).collect();
                self.distinguish(&nodes, Grounds::CERTAIN);
            }
        }
    }

    /// Gives the node that it is about.
    pub fn ask(&mut self, question: Question) -> NodeId {
        match question {
            Question::Instance(class, other) => {
                let node = self.add_node(Kind::Root, Grounds::CERTAIN);
                self.add(node, Atom::OBSERVED, Grounds::CERTAIN);
                self.add(node, class, Grounds::CERTAIN);
                self.exclude(node, other, Grounds::CERTAIN);
                node
            }
            Question::Lacks(node, atom) => {
                let (survivor, grounds) = self.survivor(node, Grounds::CERTAIN);
                self.exclude(survivor, atom, grounds);
                self.focus(survivor);
                node
            }
            Question::Differ(one, other) => {
                let (first, grounds) = self.survivor(one, Grounds::CERTAIN);
                let (second, grounds) = self.survivor(other, grounds);
                self.distinguish(&[first, second], grounds);
                one
            }
        }
    }

    /// Adds the opposite of a question that has no model, which makes later ones easier.
    pub fn learn_opposite(&mut self, question: Question) {
        match question {
            Question::Instance(..) => {}
            Question::Lacks(node, atom) => {
                let (node, grounds) = self.survivor(node, Grounds::CERTAIN);
                self.add(node, atom, grounds);
            }
            Question::Differ(one, other) => self.equate(one, other, Grounds::CERTAIN),
        }
    }
}
