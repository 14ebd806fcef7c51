//! Both BOMs as the store has them, with their links and inferred states.

use ontomill_protocol::BomName;

#[derive(Clone, Debug, Default)]
pub struct Pair {
    pub items: Vec<Node>,
    /// For each side, what nothing uses; then one item of each cycle that these do not reach.
    pub roots: [Vec<usize>; 2],
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: BomName,
    /// The direct ones, each once. An item may be in several assemblies, or in a cycle.
    pub components: Vec<usize>,
    /// On the other side, each with whether it is the same.
    pub partners: Vec<(usize, bool)>,
}
