//! Individuals in the order of their labels.

use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use crate::values::{Words, sort_key};

/// A term with its label in lower case.
type Row = (TermId, Box<str>);

pub(super) struct Listing(Vec<Row>);

impl Listing {
    pub fn new(words: Words, members: impl Iterator<Item = TermId>) -> Self {
        let labelled = members.map(|term| (term, words.label(term).to_lowercase().into()));
        let mut rows: Vec<Row> = labelled.collect();
        rows.sort_by_cached_key(|row| key(words, row));
        Self(rows)
    }

    pub fn iter(&self) -> impl Iterator<Item = (TermId, &str)> {
        self.0.iter().map(|(term, label)| (*term, &**label))
    }

    /// Takes in that some terms, whose labels may have changed, were members and that some are now.
    /// `None` if they are so many that sorting anew is quicker.
    pub fn patched(
        mut self,
        words: Words,
        mut before: FxHashSet<TermId>,
        now: FxHashSet<TermId>,
    ) -> Option<Self> {
        if now.len() > 100 + self.0.len() / 8 {
            return None;
        }
        let Self(mut new) = Self::new(words, now.into_iter());
        new.retain(|row| {
            let stays = self.0.get(place(words, &self.0, row)) == Some(row);
            !(stays && before.remove(&row.0))
        });
        if !before.is_empty() {
            self.0.retain(|row| !before.contains(&row.0));
        }
        let mut end = self.0.len();
        (self.0).resize(end + new.len(), (TermId::spare(0), Box::default()));
        // The room at the end moves down to each new row's place in turn.
        for (earlier, row) in new.into_iter().enumerate().rev() {
            let at = place(words, &self.0[..end], &row);
            for old in (at..end).rev() {
                self.0.swap(old, old + earlier + 1);
            }
            self.0[at + earlier] = row;
            end = at;
        }
        Some(self)
    }
}

fn place(words: Words, rows: &[Row], row: &Row) -> usize {
    let own = key(words, row);
    rows.partition_point(|other| key(words, other) < own)
}

fn key<'a>(words: Words<'a>, (term, label): &Row) -> (String, &'a str) {
    (sort_key(label), words.spelling(*term))
}
