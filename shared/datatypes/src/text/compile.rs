//! From a pattern to an automaton, by Thompson's construction and then by subsets.

use std::sync::Arc;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::{Alphabet, Numbering};
use super::automaton::{Automaton, MOST_STATES, Moves};
use super::syntax::respell_schema_pattern;
use crate::Fault;
use crate::line::Line;

const LONGEST_PATTERN: usize = 4_096;
const MOST_NESTING: u32 = 100;
const MOST_NODES: usize = 20_000;
/// Bounds the time that one pattern takes, in visits to nodes.
const MOST_WORK: usize = 20_000_000;

/// The node at which a match ends.
const END: usize = 0;

pub(super) fn automaton(pattern: &str) -> Result<Automaton, Fault> {
    if pattern.len() > LONGEST_PATTERN {
        return Err(Fault::TooComplex);
    }
    let respelt = respell_schema_pattern(pattern).ok_or(Fault::BadFacet)?;
    let mut parser = ParserBuilder::new().nest_limit(MOST_NESTING).build();
    let syntax = parser.parse(&respelt).map_err(|error| {
        use regex_syntax::ast::ErrorKind::NestLimitExceeded;
        match error {
            regex_syntax::Error::Parse(it) if matches!(it.kind(), NestLimitExceeded(_)) => {
                Fault::TooComplex
            }
            _ => Fault::BadFacet,
        }
    })?;
    let mut graph = Graph::default();
    graph.add(Node::Fork(Vec::new()))?;
    let start = graph.build(&syntax, END)?;
    graph.determinize(start)
}

enum Node {
    /// Reads a character of the numbered set.
    Read {
        set: usize,
        next: usize,
    },
    Fork(Vec<usize>),
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    /// Each is a sorted list of first and last characters.
    sets: Numbering<Vec<(char, char)>>,
    work: usize,
}

impl Graph {
    fn add(&mut self, node: Node) -> Result<usize, Fault> {
        if self.nodes.len() == MOST_NODES {
            return Err(Fault::TooComplex);
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    fn read(&mut self, set: Vec<(char, char)>, next: usize) -> Result<usize, Fault> {
        let set = self.sets.number(set);
        self.add(Node::Read { set, next })
    }

    /// The node that matches `syntax` and goes on to `next`.
    fn build(&mut self, syntax: &Hir, next: usize) -> Result<usize, Fault> {
        match syntax.kind() {
            HirKind::Empty => self.add(Node::Fork(vec![next])),
            HirKind::Literal(bytes) => {
                let text = String::from_utf8_lossy(&bytes.0);
                let mut chars = text.chars();
                chars.try_rfold(next, |next, char| self.read(vec![(char, char)], next))
            }
            HirKind::Class(class) => {
                let class = match class {
                    Class::Unicode(class) => class,
                    Class::Bytes(class) => &class.to_unicode_class().ok_or(Fault::BadFacet)?,
                };
                let ranges = class.iter().map(|it| (it.start(), it.end()));
                self.read(ranges.collect(), next)
            }
            HirKind::Capture(group) => self.build(&group.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .try_rfold(next, |next, it| self.build(it, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|it| self.build(it, next));
                let fork = Node::Fork(starts.collect::<Result<_, _>>()?);
                self.add(fork)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Look(_) => Err(Fault::BadFacet),
        }
    }

    fn repeat(&mut self, repetition: &Repetition, next: usize) -> Result<usize, Fault> {
        let Repetition { min, max, sub, .. } = repetition;
        let mut start = next;
        if let Some(max) = max {
            for _ in *min..*max {
                let once_more = self.build(sub, start)?;
                start = self.add(Node::Fork(vec![once_more, next]))?;
            }
        } else {
            start = self.add(Node::Fork(Vec::new()))?;
            self.nodes[start] = Node::Fork(vec![self.build(sub, start)?, next]);
        }
        (0..*min).try_fold(start, |next, _| self.build(sub, next))
    }

    /// The nodes that read or end a match, and that these reach without reading.
    fn closure(&mut self, mut waiting: Vec<usize>) -> Vec<usize> {
        let (mut seen, mut found) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(node) = waiting.pop() {
            self.work += 1;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) if node != END => waiting.extend(targets),
                _ => found.push(node),
            }
        }
        found.sort_unstable();
        found
    }

    /// Also says, for each letter, which sets hold it.
    fn alphabet(&self) -> (Alphabet, Vec<Vec<bool>>) {
        let sets = &self.sets.items;
        let edges = |(first, last): &(char, char)| [Some(*first), (*last..=char::MAX).nth(1)];
        Alphabet::new(sets.iter().flatten().flat_map(edges).flatten(), |char| {
            let holds = |set: &Vec<(char, char)>| {
                let range = set.get(set.partition_point(|it| it.1 < char));
                range.is_some_and(|it| it.0 <= char)
            };
            sets.iter().map(holds).collect()
        })
    }

    fn determinize(mut self, start: usize) -> Result<Automaton, Fault> {
        let (alphabet, letters) = self.alphabet();
        let mut states = Numbering::default();
        states.number(self.closure(vec![start]));
        let (mut table, mut lengths) = (Vec::new(), Vec::new());
        while let Some(nodes) = states.items.get(lengths.len()).cloned() {
            for is_in_set in &letters {
                let targets = nodes.iter().filter_map(|node| match self.nodes[*node] {
                    Node::Read { set, next } if is_in_set[set] => Some(next),
                    _ => None,
                });
                table.push(states.number(self.closure(targets.collect())));
                self.work += nodes.len();
                if states.items.len() > MOST_STATES || self.work > MOST_WORK {
                    return Err(Fault::TooComplex);
                }
            }
            lengths.push(Line::constant(nodes.contains(&END)));
        }
        let moves = Arc::new(Moves {
            alphabet,
            letters: letters.len(),
            table,
        });
        Ok(Automaton { moves, lengths })
    }
}
