//! Anywhere blocking: a child needs no successors if an earlier one looks the same.
//!
//! Looks are compared by 128-bit fingerprints. They take in the parent only where a restriction
//! can count it, which makes blocking pairwise just there.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::graph::{Kind, NodeId};
use crate::clauses::{Clauses, Meaning};

/// How many nodes may be looked at again for each one that is expanded.
const UPDATES_PER_EXPANSION: usize = 8;
const MAX_REMEMBERED: usize = 1_000_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Blocking {
    /// It neither is blocked nor can block.
    #[default]
    Exempt,
    /// It blocks later nodes that look like this.
    Open(u128),
    Blocked,
}

#[derive(Clone, Default)]
pub(super) struct Blockers {
    /// An entry holds only as long as its node is open with that look.
    open: FxHashMap<u128, NodeId>,
    /// The looks of the open nodes of earlier models.
    remembered: FxHashSet<u128>,
    /// By role, whether what a node needs can depend on being linked to its parent by it.
    involves_parent: Rc<[bool]>,
    credit: usize,
}

impl Blockers {
    pub fn new(clauses: &Clauses) -> Self {
        let roles = &clauses.roles;
        let mut is_counted: Vec<_> = roles.all().map(|_| false).collect();
        for atom in clauses.atoms() {
            if let Meaning::AtLeast(count) | Meaning::AtMost(count) = clauses[atom].meaning {
                is_counted[count.role.index()] = true;
            }
        }
        let involves_parent = |role| {
            roles.has_disjoint(role) || roles.supers(role).iter().any(|it| is_counted[it.index()])
        };
        Self {
            involves_parent: roles.all().map(involves_parent).collect(),
            ..Self::default()
        }
    }

    pub fn emptied(&self) -> Self {
        Self {
            involves_parent: self.involves_parent.clone(),
            ..Self::default()
        }
    }
}

/// Two rounds of SplitMix64, so that the sum of a few is as good as random.
pub(super) fn fingerprint(number: usize) -> u128 {
    let mix = |seed: u64| {
        let mixed = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        u128::from(mixed ^ (mixed >> 31))
    };
    mix(2 * number as u64 + 1) << 64 | mix(2 * number as u64 + 2)
}

impl Tableau {
    /// The other nodes may be out of date, since updating them each time would be quadratic. That
    /// can only cost or put off work: all are updated before a model counts as complete.
    pub(super) fn needs_successors(&mut self, node: NodeId) -> bool {
        let candidate = &self.graph[node];
        if !candidate.is_alive() || candidate.expanded == candidate.minima.len() {
            return false;
        }
        if candidate.kind == Kind::Root {
            return true;
        }
        self.blockers.credit += UPDATES_PER_EXPANSION;
        if self.graph.len().saturating_sub(self.graph.first_changed) <= self.blockers.credit {
            self.update_blocking();
        } else {
            self.update_node(node);
        }
        self.graph[node].blocking != Blocking::Blocked
    }

    pub(super) fn update_blocking(&mut self) {
        if self.blockers.open.len() > 4 * self.graph.len() + 10_000 {
            self.blockers.open.clear();
            self.graph.first_changed = 0;
        }
        for node in (self.graph.first_changed..self.graph.len()).map(|it| NodeId(it as u32)) {
            self.update_node(node);
            let updated = &self.graph[node];
            if updated.blocking != Blocking::Blocked && updated.expanded < updated.minima.len() {
                self.unexpanded.push(node);
            }
        }
        (self.graph.first_changed, self.blockers.credit) = (usize::MAX, 0);
    }

    fn update_node(&mut self, node: NodeId) {
        self.work += 2;
        let Kind::Child(parent) = self.graph[node].kind else {
            return;
        };
        let blocking =
            if !self.graph[node].is_alive() || self.graph[parent].blocking == Blocking::Blocked {
                Blocking::Blocked
            } else {
                match self.look(node, parent) {
                    None => Blocking::Exempt,
                    Some(look) if self.has_blocker(node, look) => Blocking::Blocked,
                    Some(look) => {
                        self.blockers.open.insert(look, node);
                        Blocking::Open(look)
                    }
                }
            };
        self.graph.set_blocking(node, blocking);
    }

    fn has_blocker(&self, node: NodeId, look: u128) -> bool {
        let blocks = |it: &NodeId| *it < node && self.graph[*it].blocking == Blocking::Open(look);
        self.blockers.open.get(&look).is_some_and(blocks)
            || self.blockers.remembered.contains(&look)
    }

    fn look(&self, node: NodeId, parent: NodeId) -> Option<u128> {
        let links = || {
            self.graph[node]
                .edges
                .iter()
                .filter(|edge| edge.to == parent)
                .map(|edge| edge.role.index())
        };
        let own = self.graph[node].fingerprint;
        if !links().any(|role| self.blockers.involves_parent[role]) {
            return Some(own);
        }
        let link = links().fold(0, |all, role| all ^ fingerprint(role));
        let pair = own
            .wrapping_add(self.graph[parent].fingerprint.rotate_left(43))
            .wrapping_add(link.rotate_left(85));
        (self.graph[parent].kind != Kind::Root).then_some(pair)
    }

    /// Lets the nodes of this model block those of later ones. Nominals must not occur in it.
    pub fn remember_model(&mut self) {
        if self.blockers.remembered.len() < MAX_REMEMBERED {
            for node in (0..self.graph.len()).map(|it| NodeId(it as u32)) {
                if let Blocking::Open(look) = self.graph[node].blocking {
                    self.blockers.remembered.insert(look);
                }
            }
        }
    }
}
