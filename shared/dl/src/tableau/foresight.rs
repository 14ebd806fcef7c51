//! Gives a child at once what it would learn from its descendants. Until it has that, it looks like
//! no finished node, so nothing blocks it and the graph can grow for many generations.
//!
//! See Steigmiller, Glimm and Liebig, *Coupling Tableau Algorithms for Expressive Description
//! Logics with Completion-Based Saturation Procedures* (2014).

use super::Tableau;
use super::graph::{Kind, NodeId};
use super::grounds::Grounds;
use crate::clauses::Atom;
use crate::program::Program;

/// A small model is built faster than it is foreseen.
const LEAST_CHILDREN: usize = 500;

impl Tableau {
    /// Tells whether the node has learnt something, or has yet to.
    pub(super) fn foresee(&mut self, program: &mut Program, node: NodeId) -> bool {
        let is_small = self.graph.len() < self.individuals.len() + LEAST_CHILDREN;
        if is_small || self.graph[node].kind == Kind::Root {
            return false;
        }
        let Some(existence) = self.graph.fact(node, Atom::THING) else {
            return false;
        };
        // Atoms that rest on further decisions would make all that follows rest on them too.
        let is_inborn = |atom: &Atom| {
            let grounds = self.graph.fact(node, *atom);
            grounds == Some(existence) || grounds == Some(Grounds::CERTAIN)
        };
        let label = &self.graph[node].label;
        let (known, core) = (label.len(), label.iter().copied().filter(is_inborn));
        let consequences =
            (program.foresight).consequences(&mut program.clauses, core.collect(), &mut self.work);
        let Some(consequences) = consequences else {
            return true;
        };
        for atom in consequences {
            self.add(node, *atom, existence);
        }
        self.clash.is_some() || self.graph[node].label.len() > known
    }
}
