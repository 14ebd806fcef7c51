//! The characters, grouped into the letters that an automaton can tell apart.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Each run of characters by its first, with its letter. The first run starts at U+0000.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Alphabet(Vec<(char, usize)>);

impl Alphabet {
    /// Characters with the same key are one letter. Keys change only at `starts`. Also gives
    /// each letter's key.
    pub fn new<K: Clone + Eq + Hash>(
        starts: impl IntoIterator<Item = char>,
        key: impl Fn(char) -> K,
    ) -> (Self, Vec<K>) {
        let mut starts = Vec::from_iter(starts.into_iter().chain(['\0']));
        starts.sort_unstable();
        starts.dedup();
        let mut letters = Numbering::default();
        let runs = starts.into_iter().map(|it| (it, letters.number(key(it))));
        (Self(runs.collect()), letters.items)
    }

    /// Tells apart what either does, and gives each letter as a pair of theirs.
    pub fn refined(&self, other: &Self) -> (Self, Vec<(usize, usize)>) {
        let starts = self.0.iter().chain(&other.0).map(|it| it.0);
        Self::new(starts, |it| (self.letter(it), other.letter(it)))
    }

    pub fn letter(&self, char: char) -> usize {
        self.0[self.0.partition_point(|it| it.0 <= char) - 1].1
    }

    /// Each run's letter and characters. Counting them, or finding the nth, takes constant time.
    pub fn runs(&self) -> impl Iterator<Item = (usize, std::ops::RangeInclusive<char>)> {
        self.0.iter().enumerate().map(|(at, (first, letter))| {
            let next = self.0.get(at + 1);
            let last = next.and_then(|it| (*first..it.0).next_back());
            (*letter, *first..=last.unwrap_or(char::MAX))
        })
    }
}

/// Numbers things in the order in which they are met.
pub(super) struct Numbering<K> {
    pub items: Vec<K>,
    numbers: FxHashMap<K, usize>,
}

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    pub fn number(&mut self, item: K) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
