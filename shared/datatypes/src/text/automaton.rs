//! Deterministic automata over characters, with lengths kept beside them.

use std::sync::Arc;

use super::alphabet::{Alphabet, Numbering};
use crate::line::Line;

/// For one restriction. An intersection of two may have the product of their states.
pub(super) const MOST_STATES: usize = 1_024;

/// It starts in state 0, and every state can be reached.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Automaton {
    pub(super) moves: Arc<Moves>,
    /// For each state, the lengths at which a text that ends there is accepted.
    pub(super) lengths: Vec<Line<usize>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Moves {
    pub alphabet: Alphabet,
    pub letters: usize,
    /// A row for each state, with a target for each letter.
    pub table: Vec<usize>,
}

impl Moves {
    pub fn row(&self, state: usize) -> &[usize] {
        &self.table[state * self.letters..][..self.letters]
    }
}

impl Automaton {
    pub fn of_lengths(lengths: &Line<usize>) -> Self {
        let moves = Moves {
            alphabet: Alphabet::new([], |_| ()).0,
            letters: 1,
            table: vec![0],
        };
        Self {
            moves: Arc::new(moves),
            lengths: vec![lengths.clone()],
        }
    }

    pub fn with_lengths(&self, change: impl Fn(&Line<usize>) -> Line<usize>) -> Self {
        Self {
            moves: self.moves.clone(),
            lengths: self.lengths.iter().map(change).collect(),
        }
    }

    pub fn accepts(&self, text: &str) -> bool {
        let step = |state, char| self.moves.row(state)[self.moves.alphabet.letter(char)];
        self.lengths[text.chars().fold(0, step)].contains(&text.chars().count())
    }

    /// For each state, those with a move to it, each with the move's letter.
    pub fn sources(&self) -> Vec<Vec<(usize, usize)>> {
        let mut sources = vec![Vec::new(); self.lengths.len()];
        for (at, target) in self.moves.table.iter().enumerate() {
            sources[*target].push((at / self.moves.letters, at % self.moves.letters));
        }
        sources
    }

    /// For each state, whether it leads to one that accepts at some length.
    pub fn live_states(&self) -> Vec<bool> {
        let sources = self.sources();
        let mut live = Vec::from_iter(self.lengths.iter().map(|it| !it.is_constant(false)));
        let mut waiting = Vec::from_iter((0..live.len()).filter(|it| live[*it]));
        while let Some(state) = waiting.pop() {
            for (source, _) in &sources[state] {
                if !std::mem::replace(&mut live[*source], true) {
                    waiting.push(*source);
                }
            }
        }
        live
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (alphabet, letters) = self.moves.alphabet.refined(&other.moves.alphabet);
        let live = (self.live_states(), other.live_states());
        // All pairs that can accept nothing are one state, which keeps long unions small.
        let pair =
            |left: usize, right: usize| (live.0[left] && live.1[right]).then_some((left, right));
        let mut states = Numbering::default();
        states.number(pair(0, 0));
        let (mut table, mut lengths) = (Vec::new(), Vec::new());
        while let Some(state) = states.items.get(lengths.len()) {
            let Some((left, right)) = *state else {
                table.resize(table.len() + letters.len(), lengths.len());
                lengths.push(Line::constant(false));
                continue;
            };
            let rows = (self.moves.row(left), other.moves.row(right));
            for letter in &letters {
                table.push(states.number(pair(rows.0[letter.0], rows.1[letter.1])));
            }
            lengths.push(self.lengths[left].intersection(&other.lengths[right]));
        }
        let moves = Arc::new(Moves {
            alphabet,
            letters: letters.len(),
            table,
        });
        Self { moves, lengths }
    }
}
