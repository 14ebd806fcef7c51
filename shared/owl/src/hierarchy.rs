use std::cmp::Reverse;

use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{Graph, TermId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::is_unsatisfiable;

/// Classes under their direct parents. It has no cycles: equivalent classes stand side by side.
#[derive(Clone, Debug, Default)]
pub struct Hierarchy {
    classes: Vec<TermId>,
    positions: FxHashMap<TermId, usize>,
    parents: Vec<Vec<TermId>>,
    children: Vec<Vec<TermId>>,
}

impl Hierarchy {
    /// Nests distinct classes by the graph's `rdfs:subClassOf`. Every list keeps their order.
    pub fn new(graph: Graph, classes: Vec<TermId>) -> Self {
        let positions: FxHashMap<_, _> = classes.iter().copied().zip(0..).collect();
        let superclasses = |class: &TermId| {
            // An unsatisfiable class is under everything, so it stays where its author put it.
            let named = match is_unsatisfiable(graph, *class) {
                true => Self::stated_parents(graph.store().asserted(), *class),
                false => graph.objects(*class, rdfs::SUB_CLASS_OF).collect(),
            };
            named
                .into_iter()
                .filter_map(|c| positions.get(&c).copied())
                .collect()
        };
        let direct = reduce(classes.iter().map(superclasses).collect());
        Self::with_parents(classes, positions, direct)
    }

    /// Nests distinct classes under all their [stated parents](Self::stated_parents), even those
    /// that follow from the others, so that each link can be seen and edited.
    pub fn stated(graph: Graph, classes: Vec<TermId>) -> Self {
        let positions: FxHashMap<_, _> = classes.iter().copied().zip(0..).collect();
        let parents = |class: &TermId| {
            let named = Self::stated_parents(graph, *class).into_iter();
            named.filter_map(|c| positions.get(&c).copied()).collect()
        };
        let mut above: Vec<Vec<usize>> = classes.iter().map(parents).collect();
        let rank = ranks(&above);
        for (node, list) in above.iter_mut().enumerate() {
            list.retain(|other| rank[*other] != rank[node]);
            list.sort_unstable();
            list.dedup();
        }
        Self::with_parents(classes, positions, above)
    }

    /// A class's named superclasses, and the named classes in an intersection that it is defined as
    /// or put under: `A EquivalentTo B and (p some C)` gives `B`.
    pub fn stated_parents(graph: Graph, class: TermId) -> Vec<TermId> {
        let terms = graph.terms();
        let mut parents: Vec<_> = graph.objects(class, rdfs::SUB_CLASS_OF).collect();
        let definitions = graph.objects(class, owl::EQUIVALENT_CLASS);
        let expressions = definitions.chain(parents.iter().copied());
        // OWL 1 puts a definition on the named class itself.
        let members: Vec<_> = (expressions.filter(|it| terms.is_blank(*it)).chain([class]))
            .filter_map(|it| graph.list(graph.object(it, owl::INTERSECTION_OF)?))
            .flatten()
            .collect();
        parents.extend(members);
        parents.retain(|parent| terms.is_iri(*parent));
        parents
    }

    fn with_parents(
        classes: Vec<TermId>,
        positions: FxHashMap<TermId, usize>,
        direct: Vec<Vec<usize>>,
    ) -> Self {
        let mut children = vec![Vec::new(); classes.len()];
        for (class, parents) in classes.iter().zip(&direct) {
            for parent in parents {
                children[*parent].push(*class);
            }
        }
        let terms = |list: Vec<usize>| list.into_iter().map(|at| classes[at]).collect();
        Self {
            parents: direct.into_iter().map(terms).collect(),
            classes,
            positions,
            children,
        }
    }

    pub fn classes(&self) -> &[TermId] {
        &self.classes
    }

    pub fn contains(&self, class: TermId) -> bool {
        self.positions.contains_key(&class)
    }

    pub fn parents(&self, class: TermId) -> &[TermId] {
        self.positions
            .get(&class)
            .map_or(&[], |at| &self.parents[*at])
    }

    pub fn children(&self, class: TermId) -> &[TermId] {
        self.positions
            .get(&class)
            .map_or(&[], |at| &self.children[*at])
    }
}

/// Keeps of each node's superclasses those that are neither equivalent to it nor above another.
fn reduce(mut above: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let rank = ranks(&above);
    for (node, list) in above.iter_mut().enumerate() {
        list.retain(|other| rank[*other] != rank[node]);
        list.sort_unstable_by_key(|other| Reverse(rank[*other]));
    }
    let mut covered_for = vec![usize::MAX; above.len()];
    let direct = |node: usize| {
        let mut direct = Vec::new();
        for &candidate in &above[node] {
            if covered_for[candidate] != node {
                direct.push(candidate);
                for &higher in &above[candidate] {
                    covered_for[higher] = node;
                }
            }
        }
        direct.sort_unstable();
        direct
    };
    (0..above.len()).map(direct).collect()
}

/// Numbers the nodes so that superclasses come first and the members of a cycle tie.
fn ranks(above: &[Vec<usize>]) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in above {
        graph.add_node(());
    }
    for (node, list) in above.iter().enumerate() {
        for other in list {
            graph.add_edge(NodeIndex::new(node), NodeIndex::new(*other), ());
        }
    }
    let mut rank = vec![0; above.len()];
    for (number, cycle) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in cycle {
            rank[node.index()] = number;
        }
    }
    rank
}

#[cfg(test)]
mod tests {
    use super::reduce;

    #[test]
    fn only_the_nearest_superclasses_stay() {
        let closed = vec![vec![0], vec![0, 1], vec![0], vec![0, 1, 2, 3]];
        assert_eq!(reduce(closed), [vec![], vec![0], vec![0], vec![1, 2]]);
    }

    #[test]
    fn a_cycle_becomes_siblings_even_if_it_is_not_closed() {
        let cycle = vec![vec![1], vec![2], vec![0], vec![0]];
        assert_eq!(reduce(cycle), [vec![], vec![], vec![], vec![0]]);
    }
}
