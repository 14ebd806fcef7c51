//! Triples in one order, as a row for each first term. A row is found by that term's number, with
//! no search, so a lookup takes no longer in a larger store.

use rustc_hash::FxHashMap;

use crate::sorted::{Entry, Key, Range, Runs, merge_into, place_of};

/// So many rows share one allocation.
const PAGE_ROWS: usize = 32;
/// A longer row leaves its page, so that an edit never moves much.
const LONGEST_IN_PAGE: usize = 96;

#[derive(Clone, Default)]
pub(crate) struct Rows<V> {
    pages: Vec<Page<V>>,
    long_rows: FxHashMap<u32, Runs<V>>,
}

#[derive(Clone, Default)]
struct Page<V> {
    /// Where each row starts among the entries, and where the last one ends.
    starts: Starts,
    /// A bit for each row that has left.
    long: u32,
    entries: Vec<Entry<V>>,
}

#[derive(Clone)]
struct Starts([u16; PAGE_ROWS + 1]);

impl Default for Starts {
    fn default() -> Self {
        Self([0; PAGE_ROWS + 1])
    }
}

impl<V> Page<V> {
    #[inline]
    fn stretch(&self, row: usize) -> std::ops::Range<usize> {
        usize::from(self.starts.0[row])..usize::from(self.starts.0[row + 1])
    }

    #[inline]
    fn is_long(&self, row: usize) -> bool {
        self.long & (1 << row) != 0
    }

    fn resize_row(&mut self, row: usize, length: usize) {
        let (old, new) = (self.stretch(row).len() as u16, length as u16);
        for start in &mut self.starts.0[row + 1..] {
            *start = *start - old + new;
        }
    }
}

enum Row<'a, V> {
    Short(&'a [Entry<V>]),
    Long(&'a Runs<V>),
}

#[inline]
fn address(first: u32) -> (usize, usize) {
    (first as usize / PAGE_ROWS, first as usize % PAGE_ROWS)
}

impl<V: Copy + Default> Rows<V> {
    /// Every row from this one on is empty.
    pub fn end(&self) -> u32 {
        (self.pages.len() * PAGE_ROWS) as u32
    }

    #[inline]
    fn row(&self, first: u32) -> Row<'_, V> {
        let (page, row) = address(first);
        match self.pages.get(page) {
            None => Row::Short(&[]),
            Some(page) if page.is_long(row) => Row::Long(&self.long_rows[&first]),
            Some(page) => Row::Short(&page.entries[page.stretch(row)]),
        }
    }

    #[inline]
    pub fn get(&self, first: u32, key: Key) -> Option<V> {
        match self.row(first) {
            Row::Short(entries) => {
                let entry = entries.get(place_of(entries, key))?;
                (entry.key() == key).then_some(entry.value)
            }
            Row::Long(runs) => runs.get(key),
        }
    }

    pub fn get_mut(&mut self, first: u32, key: Key) -> Option<&mut V> {
        let (page, row) = address(first);
        let page = self.pages.get_mut(page)?;
        if page.is_long(row) {
            return self.long_rows.get_mut(&first)?.get_mut(key);
        }
        let stretch = page.stretch(row);
        let entries = &mut page.entries[stretch];
        let entry = entries.get_mut(place_of(entries, key))?;
        (entry.key() == key).then_some(&mut entry.value)
    }

    /// A row's keys from `low` to `high`, both included.
    #[inline]
    pub fn range(&self, first: u32, low: Key, high: Key) -> Range<'_, V> {
        match self.row(first) {
            Row::Short(entries) => Range::within(entries, low, high),
            Row::Long(runs) => runs.range(low, high),
        }
    }

    /// About the size of a range. It is zero exactly when the range is empty.
    pub fn estimate(&self, first: u32, low: Key, high: Key) -> usize {
        match self.row(first) {
            Row::Short(entries) => {
                entries.partition_point(|it| it.key() <= high) - place_of(entries, low)
            }
            Row::Long(runs) => runs.estimate(low, high),
        }
    }

    /// Adds triples that are sorted, distinct and not yet there.
    pub fn insert_new(&mut self, triples: &[[u32; 3]], value: V) {
        let mut new = Vec::new();
        for of_page in triples.chunk_by(|left, right| address(left[0]).0 == address(right[0]).0) {
            let (at, _) = address(of_page[0][0]);
            if self.pages.len() <= at {
                self.pages.resize_with(at + 1, Page::default);
            }
            let page = &mut self.pages[at];
            let rows = of_page.chunk_by(|left, right| left[0] == right[0]);
            let stays = |page: &Page<V>, triples: &[[u32; 3]]| {
                let (_, row) = address(triples[0][0]);
                !page.is_long(row) && page.stretch(row).len() + triples.len() <= LONGEST_IN_PAGE
            };
            let staying = rows.clone().filter(|it| stays(page, it));
            let added = staying.map(<[_]>::len).sum();
            page.entries.reserve_exact(added);
            for of_row in rows {
                let (first, (_, row)) = (of_row[0][0], address(of_row[0][0]));
                new.clear();
                new.extend(of_row.iter().map(|[_, second, third]| Entry {
                    terms: [*second, *third],
                    value,
                }));
                let stretch = page.stretch(row);
                if stays(page, of_row) {
                    page.resize_row(row, stretch.len() + new.len());
                    merge_into(&mut page.entries, stretch, &new);
                    continue;
                }
                let runs = self.long_rows.entry(first).or_default();
                runs.insert_new(page.entries.drain(stretch).as_slice());
                runs.insert_new(&new);
                page.resize_row(row, 0);
                page.long |= 1 << row;
            }
        }
    }

    /// Returns whether the key was there.
    pub fn remove(&mut self, first: u32, key: Key) -> bool {
        let (page, row) = address(first);
        let Some(page) = self.pages.get_mut(page) else {
            return false;
        };
        if page.is_long(row) {
            return (self.long_rows.get_mut(&first)).is_some_and(|runs| runs.remove(key));
        }
        let stretch = page.stretch(row);
        let at = stretch.start + place_of(&page.entries[stretch.clone()], key);
        let is_there = at < stretch.end && page.entries[at].key() == key;
        if is_there {
            page.entries.remove(at);
            page.resize_row(row, stretch.len() - 1);
        }
        is_there
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::sorted::key;

    #[test]
    fn behaves_like_an_ordered_set() {
        let mut random = fastrand::Rng::with_seed(1);
        // A few rows grow to many runs, some pass the length of a page's rows, and most stay short.
        let triple = |random: &mut fastrand::Rng| {
            let rows = [3, 40, 300][random.usize(..3)];
            [random.u32(..rows), random.u32(..4), random.u32(..500)]
        };
        let (mut rows, mut model) = (Rows::<()>::default(), BTreeSet::new());
        for round in 0..30_000 {
            let one = triple(&mut random);
            let [first, second, third] = one;
            if round % 3_000 == 0 || random.bool() {
                let more = if round % 3_000 == 0 { 2_000 } else { 0 };
                let batch = (0..more).map(|_| triple(&mut random)).chain([one]);
                let mut batch = Vec::from_iter(batch.filter(|it| model.insert(*it)));
                batch.sort_unstable();
                rows.insert_new(&batch, ());
            } else {
                assert_eq!(rows.remove(first, key(second, third)), model.remove(&one));
            }
            let found = rows.range(first, key(second, 20), key(second, 400));
            let expected = model.range([first, second, 20]..=[first, second, 400]);
            assert!(
                found
                    .map(|it| it.terms)
                    .eq(expected.map(|it| [it[1], it[2]]))
            );
            let (exact, is_there) = (key(second, third), model.contains(&one));
            assert_eq!(rows.get(first, exact).is_some(), is_there);
            assert_eq!(rows.get_mut(first, exact).is_some(), is_there);
            assert_eq!(rows.estimate(first, exact, exact), usize::from(is_there));
        }
        let sizes = (0..rows.end()).map(|first| rows.estimate(first, 0, Key::MAX));
        assert_eq!(sizes.sum::<usize>(), model.len());
        assert!(rows.long_rows.len() > 3);
    }
}
