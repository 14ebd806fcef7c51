use super::graph::NodeId;

/// A queue of nodes, each in it once, that can be put back to an earlier state.
#[derive(Clone, Default)]
pub(super) struct Agenda {
    nodes: Vec<NodeId>,
    next: usize,
    /// Where each node was last put. It may be out of date.
    places: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct AgendaMark {
    len: u32,
    next: u32,
}

impl Agenda {
    pub fn push(&mut self, node: NodeId) {
        if self.places.len() <= node.index() {
            self.places.resize(node.index() + 1, u32::MAX);
        }
        let place = self.places[node.index()] as usize;
        if place < self.next || self.nodes.get(place) != Some(&node) {
            self.places[node.index()] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
    }

    pub fn first(&self) -> Option<NodeId> {
        self.nodes.get(self.next).copied()
    }

    pub fn pop(&mut self) -> Option<NodeId> {
        self.first().inspect(|_| self.next += 1)
    }

    pub fn mark(&self) -> AgendaMark {
        AgendaMark {
            len: self.nodes.len() as u32,
            next: self.next as u32,
        }
    }

    pub fn restore(&mut self, mark: AgendaMark) {
        self.nodes.truncate(mark.len as usize);
        self.next = mark.next as usize;
    }
}
