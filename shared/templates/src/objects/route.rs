//! The order in which a search binds the variables: a spanning tree that leaves for last the ways
//! that lead from a shared instance to its users.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::blueprint::{Blueprint, Range};

/// An assignment of a node or a parameter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub owner: usize,
    pub slot: usize,
    pub assignment: usize,
    pub target: usize,
}

#[derive(Default)]
pub(super) struct Route {
    /// A variable that nothing links to the start has none.
    pub steps: Vec<Step>,
    /// The position of each variable's step.
    pub levels: Vec<Option<usize>>,
}

pub(super) struct Step {
    pub variable: usize,
    /// What leads here from an earlier variable, the *anchor*.
    pub way: Option<Edge>,
    /// The other edges between this variable and itself or earlier ones.
    pub checks: Vec<Edge>,
    /// The levels that have this one as their anchor.
    pub children: Vec<usize>,
}

impl Edge {
    pub fn other(self, variable: usize) -> usize {
        match self.owner == variable {
            true => self.target,
            false => self.owner,
        }
    }
}

impl Route {
    pub fn new(blueprint: &Blueprint, start: usize) -> Self {
        let mut edges = vec![Vec::new(); blueprint.ranges.len()];
        for edge in all_edges(blueprint) {
            edges[edge.owner].push(edge);
            if edge.target != edge.owner {
                edges[edge.target].push(edge);
            }
        }
        let mut route = Self {
            steps: Vec::new(),
            levels: vec![None; edges.len()],
        };
        let mut waiting = BinaryHeap::from([Reverse((0, 0, None::<Edge>, start))]);
        while let Some(Reverse((_, anchor, way, variable))) = waiting.pop() {
            if route.levels[variable].is_some() {
                continue;
            }
            let level = route.steps.len();
            route.levels[variable] = Some(level);
            let mut checks = Vec::new();
            for edge in edges[variable].iter().filter(|it| Some(**it) != way) {
                let other = edge.other(variable);
                if route.levels[other].is_some() {
                    checks.push(*edge);
                } else if let Some(cost) = cost(blueprint, *edge, variable, variable == start) {
                    waiting.push(Reverse((cost, level, Some(*edge), other)));
                }
            }
            if way.is_some() {
                route.steps[anchor].children.push(level);
            }
            route.steps.push(Step {
                variable,
                way,
                checks,
                children: Vec::new(),
            });
        }
        route
    }

    pub fn way_to(&self, variable: usize) -> Option<Edge> {
        self.steps[self.levels[variable]?].way
    }

    /// Whether the way to a variable goes through another, or ends there.
    pub fn passes(&self, variable: usize, other: usize) -> bool {
        let anchor = |it: &usize| Some(self.way_to(*it)?.other(*it));
        std::iter::successors(Some(variable), anchor).any(|it| it == other)
    }
}

pub(super) fn all_edges(blueprint: &Blueprint) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (owner, slots) in blueprint.slots.iter().enumerate() {
        for (slot, filled) in slots.iter().enumerate() {
            for (assignment, it) in filled.assignments.iter().enumerate() {
                edges.extend(blueprint.variable(&it.source).map(|target| Edge {
                    owner,
                    slot,
                    assignment,
                    target,
                }));
            }
        }
    }
    edges
}

/// It grows with the number of instances to expect. Equal simple values link nothing.
fn cost(blueprint: &Blueprint, edge: Edge, from: usize, is_start: bool) -> Option<u8> {
    let is_shared = blueprint.is_keyed(from) && !is_start;
    if edge.owner == from {
        let slot = &blueprint.slots[from][edge.slot];
        return Some(match slot.field.kind {
            None => 0,
            Some(_) if is_shared && !slot.is_key => 4,
            Some(_) => 2,
        });
    }
    let is_instance = matches!(blueprint.ranges[from], Range::Instances(_));
    is_instance.then(|| match blueprint.parameter(from) {
        Some(parameter) if parameter.input.is_optional => 5,
        None if !is_shared => 1,
        _ => 3,
    })
}
