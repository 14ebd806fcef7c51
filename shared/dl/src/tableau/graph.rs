//! The model under construction. Every change is recorded, so that it can be taken back.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocking::{Blocking, fingerprint};
use super::grounds::Grounds;
use crate::clauses::Atom;
use crate::roles::Role;
use crate::values::Values;

/// Nodes are numbered in order of creation, so a parent comes before its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Tells a node from those that get its number after it is taken back.
#[derive(Clone, Copy)]
pub(super) struct Birth(NodeId, u64);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// An individual, the subject of a question, or one of a root's counted neighbours.
    #[default]
    Root,
    /// The witness of its parent's restriction. It may stand for many elements of the model.
    Child(NodeId),
    Value(NodeId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    Alive,
    Merged(NodeId, Grounds),
    /// An ancestor was merged away.
    Pruned,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub role: Role,
    pub to: NodeId,
    pub grounds: Grounds,
}

/// Something about a node that may take a decision.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Disjunction(usize),
    /// Which neighbours to merge.
    Maximum(Atom),
    /// Which value a value node has.
    Value,
    /// Whether it equals this node, which a key or a rule needs to know.
    Equality(NodeId),
}

/// Nodes that differ from each other.
pub(super) type Group = usize;

#[derive(Clone, Default)]
pub(super) struct Node {
    pub kind: Kind,
    serial: u64,
    pub status: Status,
    pub label: Vec<Atom>,
    pub fingerprint: u128,
    /// Atoms that were found not to hold.
    pub excluded: Vec<Atom>,
    /// In both directions, and to nodes that are no longer alive as well.
    pub edges: Vec<Edge>,
    pub groups: Vec<Group>,
    pub maxima: Vec<Atom>,
    pub choices: Vec<Choice>,
    pub chosen: usize,
    pub minima: Vec<Atom>,
    pub expanded: usize,
    /// What a value node can still be, step by step.
    values: Vec<(Values, Grounds)>,
    /// Recomputed rather than restored.
    pub blocking: Blocking,
}

impl Node {
    pub fn is_alive(&self) -> bool {
        self.status == Status::Alive
    }

    pub fn values(&self) -> (Values, Grounds) {
        self.values
            .last()
            .copied()
            .unwrap_or((Values::ALL, Grounds::CERTAIN))
    }
}

#[derive(Clone, Copy)]
enum Change {
    Node,
    Atom(NodeId),
    Exclusion(NodeId),
    Edge(NodeId),
    Group,
    Membership(NodeId),
    Status(NodeId),
    Maximum(NodeId),
    Minimum(NodeId),
    Choice(NodeId),
    Chosen(NodeId),
    Expanded(NodeId),
    Values(NodeId),
    Stand(NodeId, Atom),
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// Emptied nodes, kept for their memory.
    spare: Vec<Node>,
    facts: FxHashMap<(NodeId, Atom), Grounds>,
    exclusions: FxHashMap<(NodeId, Atom), Grounds>,
    links: FxHashSet<(NodeId, Role, NodeId)>,
    groups: Vec<Vec<NodeId>>,
    memberships: FxHashMap<(NodeId, Group), Grounds>,
    /// For a root and one of its maxima, the roots that stand for the neighbours counted.
    stands: FxHashMap<(NodeId, Atom), Vec<NodeId>>,
    trail: Vec<Change>,
    births: u64,
    /// No child before this one has changed since blocking was last computed.
    pub first_changed: usize,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// A measure of its memory, and the mark to [undo](Self::undo) to.
    pub fn changes(&self) -> usize {
        self.trail.len()
    }

    pub fn birth(&self, node: NodeId) -> Birth {
        Birth(node, self[node].serial)
    }

    pub fn still_has(&self, Birth(node, serial): Birth) -> bool {
        (self.nodes.get(node.index())).is_some_and(|it| it.serial == serial)
    }

    pub fn fact(&self, node: NodeId, atom: Atom) -> Option<Grounds> {
        self.facts.get(&(node, atom)).copied()
    }

    pub fn exclusion(&self, node: NodeId, atom: Atom) -> Option<Grounds> {
        if self[node].excluded.is_empty() {
            return None;
        }
        self.exclusions.get(&(node, atom)).copied()
    }

    pub fn membership(&self, node: NodeId, group: Group) -> Option<Grounds> {
        self.memberships.get(&(node, group)).copied()
    }

    pub fn members(&self, group: Group) -> impl Iterator<Item = NodeId> {
        self.groups[group]
            .iter()
            .copied()
            .filter(|it| self[*it].is_alive())
    }

    pub fn group_size(&self, group: Group) -> usize {
        self.groups[group].len()
    }

    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node]
            .edges
            .iter()
            .copied()
            .filter(|edge| self[edge.to].is_alive())
    }

    /// Whether a root's neighbour is the child of some other node.
    pub fn is_stranger(&self, neighbour: NodeId, node: NodeId) -> bool {
        self[node].kind == Kind::Root
            && matches!(self[neighbour].kind, Kind::Child(parent) if parent != node)
    }

    pub fn stands(&self, root: NodeId, maximum: Atom) -> &[NodeId] {
        self.stands.get(&(root, maximum)).map_or(&[], Vec::as_slice)
    }

    pub fn add_node(&mut self, kind: Kind) -> NodeId {
        let mut node = self.spare.pop().unwrap_or_default();
        self.births += 1;
        (node.kind, node.serial, node.blocking) = (kind, self.births, Blocking::default());
        self.nodes.push(node);
        self.trail.push(Change::Node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Tells whether it is new, as the next two do.
    pub fn add_atom(&mut self, node: NodeId, atom: Atom, grounds: Grounds) -> bool {
        let is_new = insert_new(&mut self.facts, (node, atom), grounds);
        if is_new {
            let changed = self.record(Change::Atom(node), node);
            changed.label.push(atom);
            changed.fingerprint ^= fingerprint(atom.index());
        }
        is_new
    }

    pub fn add_exclusion(&mut self, node: NodeId, atom: Atom, grounds: Grounds) -> bool {
        let is_new = insert_new(&mut self.exclusions, (node, atom), grounds);
        if is_new {
            self.record(Change::Exclusion(node), node)
                .excluded
                .push(atom);
        }
        is_new
    }

    /// Adds it in one direction only.
    pub fn add_edge(&mut self, from: NodeId, edge: Edge) -> bool {
        let is_new = self.links.insert((from, edge.role, edge.to));
        if is_new {
            self.record(Change::Edge(from), from).edges.push(edge);
        }
        is_new
    }

    pub fn add_group(&mut self) -> Group {
        self.groups.push(Vec::new());
        self.trail.push(Change::Group);
        self.groups.len() - 1
    }

    pub fn add_member(&mut self, node: NodeId, group: Group, grounds: Grounds) {
        self.memberships.insert((node, group), grounds);
        self.groups[group].push(node);
        self.record(Change::Membership(node), node)
            .groups
            .push(group);
    }

    pub fn add_stand(&mut self, root: NodeId, maximum: Atom, stand: NodeId) {
        self.stands.entry((root, maximum)).or_default().push(stand);
        self.trail.push(Change::Stand(root, maximum));
    }

    pub fn retire(&mut self, node: NodeId, status: Status) {
        self.record(Change::Status(node), node).status = status;
    }

    pub fn add_maximum(&mut self, node: NodeId, atom: Atom) {
        self.record(Change::Maximum(node), node).maxima.push(atom);
    }

    pub fn add_minimum(&mut self, node: NodeId, atom: Atom) {
        self.record(Change::Minimum(node), node).minima.push(atom);
    }

    pub fn add_choice(&mut self, node: NodeId, choice: Choice) {
        self.record(Change::Choice(node), node).choices.push(choice);
    }

    pub fn pass_choice(&mut self, node: NodeId) {
        self.record(Change::Chosen(node), node).chosen += 1;
    }

    pub fn pass_minimum(&mut self, node: NodeId) {
        self.record(Change::Expanded(node), node).expanded += 1;
    }

    pub fn set_values(&mut self, node: NodeId, values: Values, grounds: Grounds) {
        self.record(Change::Values(node), node)
            .values
            .push((values, grounds));
    }

    pub fn set_blocking(&mut self, node: NodeId, blocking: Blocking) {
        self.nodes[node.index()].blocking = blocking;
    }

    fn record(&mut self, change: Change, node: NodeId) -> &mut Node {
        self.trail.push(change);
        self.touch(node)
    }

    fn touch(&mut self, node: NodeId) -> &mut Node {
        let touched = &mut self.nodes[node.index()];
        if matches!(touched.kind, Kind::Child(_)) {
            self.first_changed = self.first_changed.min(node.index());
        }
        touched
    }

    pub fn undo(&mut self, changes: usize) {
        while self.trail.len() > changes {
            self.undo_last();
        }
    }

    fn undo_last(&mut self) -> Option<()> {
        match self.trail.pop()? {
            Change::Node => self.spare.extend(self.nodes.pop()),
            Change::Atom(node) => {
                let changed = self.touch(node);
                let atom = changed.label.pop()?;
                changed.fingerprint ^= fingerprint(atom.index());
                self.facts.remove(&(node, atom));
            }
            Change::Exclusion(node) => {
                let atom = self.touch(node).excluded.pop()?;
                self.exclusions.remove(&(node, atom));
            }
            Change::Edge(node) => {
                let edge = self.touch(node).edges.pop()?;
                self.links.remove(&(node, edge.role, edge.to));
            }
            Change::Membership(node) => {
                let group = self.touch(node).groups.pop()?;
                self.groups[group].pop();
                self.memberships.remove(&(node, group));
            }
            Change::Group => _ = self.groups.pop(),
            Change::Status(node) => self.touch(node).status = Status::Alive,
            Change::Maximum(node) => _ = self.touch(node).maxima.pop(),
            Change::Minimum(node) => _ = self.touch(node).minima.pop(),
            Change::Choice(node) => _ = self.touch(node).choices.pop(),
            Change::Chosen(node) => self.touch(node).chosen -= 1,
            Change::Expanded(node) => self.touch(node).expanded -= 1,
            Change::Values(node) => _ = self.touch(node).values.pop(),
            Change::Stand(root, maximum) => _ = self.stands.get_mut(&(root, maximum))?.pop(),
        }
        Some(())
    }
}

fn insert_new(
    facts: &mut FxHashMap<(NodeId, Atom), Grounds>,
    fact: (NodeId, Atom),
    grounds: Grounds,
) -> bool {
    let before = facts.len();
    facts.entry(fact).or_insert(grounds);
    facts.len() > before
}
