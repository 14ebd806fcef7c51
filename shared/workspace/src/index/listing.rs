//! Individuals in the order of their labels.

use std::ops::Range;

use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use crate::values::{Words, push_sort_key, sort_key};

#[derive(Default)]
pub(super) struct Listing {
    rows: Vec<Row>,
    /// In lower case, one after another, since an allocation for each would take more than its text.
    labels: String,
}

#[derive(Clone)]
struct Row {
    term: TermId,
    label: Range<usize>,
}

impl Listing {
    pub fn new(words: Words, members: impl Iterator<Item = TermId>) -> Self {
        let (mut listing, mut keys) = (Self::default(), String::new());
        let keyed = members.map(|term| {
            let (label, start) = (words.label(term).to_lowercase(), keys.len());
            push_sort_key(&label, &mut keys);
            (start..keys.len(), listing.row(term, &label))
        });
        let mut keyed = Vec::from_iter(keyed);
        keyed.sort_unstable_by(|(left_key, left), (right_key, right)| {
            let key = |range: &Range<usize>| &keys.as_bytes()[range.clone()];
            let by_spelling = || words.spelling(left.term).cmp(words.spelling(right.term));
            key(left_key).cmp(key(right_key)).then_with(by_spelling)
        });
        listing.rows = keyed.into_iter().map(|it| it.1).collect();
        listing.rows.shrink_to_fit();
        listing
    }

    fn row(&mut self, term: TermId, label: &str) -> Row {
        let start = self.labels.len();
        self.labels.push_str(label);
        let label = start..self.labels.len();
        Row { term, label }
    }

    fn read(&self, row: &Row) -> (TermId, &str) {
        (row.term, &self.labels[row.label.clone()])
    }

    pub fn iter(&self) -> impl Iterator<Item = (TermId, &str)> {
        self.rows.iter().map(|row| self.read(row))
    }

    pub fn terms(&self) -> Vec<TermId> {
        self.rows.iter().map(|row| row.term).collect()
    }

    /// Takes in that some terms, whose labels may have changed, were members and that some are now.
    /// `None` if they are so many that sorting anew is quicker.
    pub fn patched(
        mut self,
        words: Words,
        mut before: FxHashSet<TermId>,
        now: FxHashSet<TermId>,
    ) -> Option<Self> {
        if now.len() > 100 + self.rows.len() / 8 {
            return None;
        }
        let mut new = Vec::new();
        for member in Self::new(words, now.into_iter()).iter() {
            let old = self.rows.get(self.place(words, self.rows.len(), member));
            let stays = old.is_some_and(|row| self.read(row) == member);
            if !(stays && before.remove(&member.0)) {
                new.push(self.row(member.0, member.1));
            }
        }
        if !before.is_empty() {
            self.rows.retain(|row| !before.contains(&row.term));
        }
        let mut end = self.rows.len();
        self.rows.extend_from_slice(&new);
        // The room at the end moves down to each new row's place in turn.
        for (earlier, row) in new.into_iter().enumerate().rev() {
            let at = self.place(words, end, self.read(&row));
            for old in (at..end).rev() {
                self.rows.swap(old, old + earlier + 1);
            }
            self.rows[at + earlier] = row;
            end = at;
        }
        Some(self)
    }

    /// Where a member belongs among the rows before `end`.
    fn place(&self, words: Words, end: usize, member: (TermId, &str)) -> usize {
        let key = |(term, label): (TermId, &str)| (sort_key(label), words.spelling(term));
        let own = key(member);
        self.rows[..end].partition_point(|other| key(self.read(other)) < own)
    }
}
