//! Orders axioms by following them outwards from some names. An axiom comes once the names reached
//! make it non-local, so a whole walk is a module.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Stopped};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::index::{AxiomIndex, Scope};
use crate::locality::{Extent, Locality};
use crate::signature::Part;

/// How far a link between individuals leads, where a plain subclass axiom leads 2. Data branches
/// much more than classes do.
const LINK_DISTANCE: i64 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Near and short axioms first, for searching.
    Nearest,
    /// Each line of thought to its end, for reading.
    DepthFirst,
}

pub(crate) async fn walk(
    index: &AxiomIndex,
    scope: &Scope,
    seeds: &[TermId],
    order: Order,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    let is_data = |it: &usize| index.axioms()[*it].is_assertion();
    let (data, general): (Vec<_>, Vec<_>) = scope.unconditional.iter().copied().partition(is_data);
    let mut walk = Walk {
        index,
        scope,
        order,
        budget,
        reached: index.locality(Extent::Empty),
        near: BinaryHeap::new(),
        queued: FxHashSet::default(),
        unconnected: data.into(),
    };
    let far = 2 * LINK_DISTANCE;
    match order {
        Order::Nearest => walk
            .near
            .extend(general.iter().map(|it| Reverse((far, *it)))),
        Order::DepthFirst => walk.unconnected.extend(general),
    }
    walk.reach(seeds.iter().copied(), 0).await?;
    let (mut positions, mut taken) = (Vec::new(), FxHashSet::default());
    while let Some((distance, position)) = walk.pop() {
        if taken.insert(position) {
            positions.push(position);
            let names = index.signature(position).with_individuals(Part::Positive);
            walk.reach(names, distance).await?;
        }
    }
    Ok(positions)
}

struct Walk<'a> {
    index: &'a AxiomIndex,
    scope: &'a Scope,
    order: Order,
    budget: &'a Budget,
    reached: Locality,
    near: BinaryHeap<Reverse<(i64, usize)>>,
    queued: FxHashSet<usize>,
    /// Assertions are seldom local, so they wait here until one of their individuals is reached.
    unconnected: VecDeque<usize>,
}

impl Walk<'_> {
    fn pop(&mut self) -> Option<(i64, usize)> {
        let near = self.near.pop().map(|Reverse(it)| it);
        near.or_else(|| Some((0, self.unconnected.pop_front()?)))
    }

    async fn reach(
        &mut self,
        names: impl Iterator<Item = TermId>,
        distance: i64,
    ) -> Result<(), Stopped> {
        let names: Vec<_> = names.filter(|it| self.reached.add(*it)).collect();
        self.budget.spend(4).await?;
        for (later, &name) in names.iter().rev().enumerate() {
            let mut alike = FxHashMap::default();
            for &position in self.scope.mentioning(name) {
                if self.queued.contains(&position) {
                    continue;
                }
                self.budget
                    .spend(self.index.signature(position).work())
                    .await?;
                if self.is_ready(position) {
                    let step = match self.order {
                        Order::Nearest => self.length(position, name, &mut alike),
                        Order::DepthFirst => -1 - later as i64,
                    };
                    self.queued.insert(position);
                    self.near.push(Reverse((distance + step, position)));
                }
            }
        }
        Ok(())
    }

    fn is_ready(&mut self, position: usize) -> bool {
        let axiom = &self.index.axioms()[position];
        if self.reached.is_local(axiom) {
            return false;
        }
        let mut individuals = self.index.signature(position).playing(Part::Individual);
        let is_ready = !axiom.is_assertion() || individuals.any(|it| self.reached.has(it));
        if !is_ready {
            self.unconnected.push_back(position);
        }
        is_ready
    }

    /// Each further link of a kind is longer, so that a hub does not crowd out all else.
    fn length(
        &self,
        position: usize,
        from: TermId,
        alike: &mut FxHashMap<(TermId, bool), u32>,
    ) -> i64 {
        if let Axiom::ObjectPropertyAssertion(property, subject, _) = self.index.axioms()[position]
        {
            let count = alike.entry((property.iri(), subject == from)).or_default();
            *count += 1;
            return LINK_DISTANCE * i64::from(1 + count.ilog2());
        }
        self.index.signature(position).work().ilog2().into()
    }
}
