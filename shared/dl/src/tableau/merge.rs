//! Equality and inequality of nodes.

use super::Tableau;
use super::graph::{Choice, Group, Kind, NodeId, Status};
use super::grounds::Grounds;

impl Tableau {
    /// The node that this one was merged into in the end, with the grounds of that added.
    pub(super) fn survivor(&mut self, mut node: NodeId, mut grounds: Grounds) -> (NodeId, Grounds) {
        while let Status::Merged(into, merge) = self.graph[node].status {
            (node, grounds) = (into, self.grounds.join(grounds, merge));
        }
        (node, grounds)
    }

    /// Why the nodes differ, if that is known.
    pub(super) fn difference(&mut self, one: NodeId, other: NodeId) -> Option<Grounds> {
        let fewer =
            std::cmp::min_by_key(&self.graph[one].groups, &self.graph[other].groups, |it| {
                it.len()
            });
        self.work += 1 + fewer.len() as u64;
        let both = |group: &Group| {
            self.graph
                .membership(one, *group)
                .zip(self.graph.membership(other, *group))
        };
        let (first, second) = fewer.iter().find_map(both).filter(|_| one != other)?;
        Some(self.grounds.join(first, second))
    }

    pub(super) fn distinguish(&mut self, nodes: &[NodeId], grounds: Grounds) {
        if let [one, other] = *nodes
            && self.difference(one, other).is_some()
        {
            return;
        }
        let group = self.graph.add_group();
        nodes
            .iter()
            .for_each(|node| self.join_group(*node, group, grounds));
    }

    pub(super) fn join_group(&mut self, node: NodeId, group: Group, grounds: Grounds) {
        self.work += 1;
        if let Some(member) = self.graph.membership(node, group) {
            return self.clash([grounds, member]);
        }
        self.graph.add_member(node, group, grounds);
        self.notice(node);
        if matches!(self.graph[node].kind, Kind::Value(_)) {
            self.reconsider_value(node);
        }
    }

    pub(super) fn merge(&mut self, one: NodeId, other: NodeId, grounds: Grounds) {
        let (one, grounds) = self.survivor(one, grounds);
        let (other, grounds) = self.survivor(other, grounds);
        if one == other || !self.graph[one].is_alive() || !self.graph[other].is_alive() {
            return;
        }
        // Keeping the root, or else the older node, keeps the children a forest.
        let mut pair = [one, other];
        pair.sort_by_key(|node| (self.graph[*node].kind != Kind::Root, *node));
        let [kept, gone] = pair;
        self.graph.retire(gone, Status::Merged(kept, grounds));
        self.prune_below(gone);
        for position in 0..self.graph[gone].groups.len() {
            let group = self.graph[gone].groups[position];
            let grounds = self.joined(grounds, self.graph.membership(gone, group));
            self.join_group(kept, group, grounds);
        }
        for position in 0..self.graph[gone].label.len() {
            let atom = self.graph[gone].label[position];
            let grounds = self.joined(grounds, self.graph.fact(gone, atom));
            self.add(kept, atom, grounds);
        }
        for position in 0..self.graph[gone].excluded.len() {
            let atom = self.graph[gone].excluded[position];
            let grounds = self.joined(grounds, self.graph.exclusion(gone, atom));
            self.exclude(kept, atom, grounds);
        }
        for position in 0..self.graph[gone].edges.len() {
            let edge = self.graph[gone].edges[position];
            let to = if edge.to == gone { kept } else { edge.to };
            if self.graph[to].is_alive() {
                let grounds = self.grounds.join(grounds, edge.grounds);
                self.link(kept, edge.role, to, grounds);
            }
        }
        if matches!(self.graph[gone].kind, Kind::Value(_)) {
            let (values, narrowed) = self.graph[gone].values();
            let grounds = self.grounds.join(grounds, narrowed);
            self.events
                .push_front(super::Event::Values(kept, values, grounds));
        }
        self.notice(kept);
    }

    fn joined(&mut self, grounds: Grounds, more: Option<Grounds>) -> Grounds {
        self.grounds.join_all(more.into_iter().chain([grounds]))
    }

    /// The kept node makes its own witnesses. A root's values stay, as they may have been asserted.
    fn prune_below(&mut self, gone: NodeId) {
        let mut open = vec![gone];
        while let Some(parent) = open.pop() {
            let keeps_values = self.graph[parent].kind == Kind::Root;
            for position in 0..self.graph[parent].edges.len() {
                let node = self.graph[parent].edges[position].to;
                let kind = self.graph[node].kind;
                let is_below =
                    kind == Kind::Child(parent) || (kind == Kind::Value(parent) && !keeps_values);
                if is_below && self.graph[node].is_alive() {
                    self.work += 1;
                    self.graph.retire(node, Status::Pruned);
                    open.push(node);
                }
            }
        }
    }

    /// Asks for a decision on whether two nodes are equal.
    pub(super) fn question_equality(&mut self, one: NodeId, other: NodeId) {
        self.add_choice(one, Choice::Equality(other));
    }
}
