//! What a graph says about its roots.

use ontomill_store::TermId;

use super::Tableau;
use super::graph::{NodeId, Status};
use super::grounds::Grounds;
use crate::clauses::Atom;
use crate::roles::Role;

impl Tableau {
    /// In order of first mention.
    pub fn individuals(&self) -> Vec<(TermId, NodeId)> {
        let mut individuals: Vec<_> = self
            .individuals
            .iter()
            .map(|(term, node)| (*term, *node))
            .collect();
        individuals.sort_unstable_by_key(|(_, node)| *node);
        individuals
    }

    /// The node that stands for this one, and whether it does so in every model.
    pub fn representative(&self, mut node: NodeId) -> (NodeId, bool) {
        let mut is_certain = true;
        while let Status::Merged(into, grounds) = self.graph[node].status {
            (node, is_certain) = (into, is_certain && grounds == Grounds::CERTAIN);
        }
        (node, is_certain)
    }

    /// Its atoms, each with whether it holds in every model.
    pub fn label(&self, node: NodeId) -> impl Iterator<Item = (Atom, bool)> {
        let (node, is_certain) = self.representative(node);
        let label = self.graph[node].label.iter();
        label.map(move |atom| {
            (
                *atom,
                is_certain && self.graph.fact(node, *atom) == Some(Grounds::CERTAIN),
            )
        })
    }

    pub fn holds(&self, node: NodeId, atom: Atom) -> bool {
        self.graph.fact(self.representative(node).0, atom).is_some()
    }

    /// The links from a node that hold in every model.
    pub fn certain_links(&self, node: NodeId) -> impl Iterator<Item = (Role, NodeId)> {
        let edges = self.graph[node].edges.iter();
        edges
            .filter(|edge| edge.grounds == Grounds::CERTAIN && !edge.role.is_inverse())
            .map(|edge| (edge.role, edge.to))
    }
}
