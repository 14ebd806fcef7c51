//! A sorted list kept in short runs: scans read memory in order, and an edit moves one run at most.

/// Long enough to keep the table of runs in cache, short enough to shift cheaply.
const RUN_LENGTH: usize = 256;
/// A run grows by this many entries at a time, since doubling would waste a third of the memory.
const RUN_GROWTH: usize = 32;

/// Two terms, in the order of the first and then the second.
pub(crate) type Key = u64;

pub(crate) fn key(first: u32, second: u32) -> Key {
    (u64::from(first) << 32) | u64::from(second)
}

/// The terms are kept apart, since a `u64` would pad an entry with a value to 16 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Entry<V> {
    pub terms: [u32; 2],
    pub value: V,
}

impl<V> Entry<V> {
    #[inline]
    pub fn key(&self) -> Key {
        key(self.terms[0], self.terms[1])
    }
}

/// The place of the first entry that is not below `key`.
#[inline]
pub(crate) fn place_of<V>(entries: &[Entry<V>], key: Key) -> usize {
    entries.partition_point(|entry| entry.key() < key)
}

#[derive(Clone)]
pub(crate) struct Runs<V> {
    /// The last key of each run. No run is empty.
    lasts: Vec<Key>,
    runs: Vec<Vec<Entry<V>>>,
    len: usize,
}

impl<V> Default for Runs<V> {
    fn default() -> Self {
        Self {
            lasts: Vec::new(),
            runs: Vec::new(),
            len: 0,
        }
    }
}

impl<V: Copy> Runs<V> {
    /// The run and the place in it of the first key that is not below `key`.
    fn seek(&self, key: Key) -> (usize, usize) {
        let run = self.lasts.partition_point(|last| *last < key);
        (run, self.runs.get(run).map_or(0, |it| place_of(it, key)))
    }

    pub fn get(&self, key: Key) -> Option<V> {
        let (run, place) = self.seek(key);
        let entry = self.runs.get(run)?[place];
        (entry.key() == key).then_some(entry.value)
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut V> {
        let (run, place) = self.seek(key);
        let entry = &mut self.runs.get_mut(run)?[place];
        (entry.key() == key).then_some(&mut entry.value)
    }

    /// Adds entries that are sorted, distinct and not yet there.
    pub fn insert_new(&mut self, mut new: &[Entry<V>]) {
        self.len += new.len();
        while let Some(first) = new.first() {
            let Some(last_run) = self.runs.len().checked_sub(1) else {
                return self.replace_runs(0..0, new);
            };
            let at = self.lasts[..last_run].partition_point(|last| *last < first.key());
            let count = match at == last_run {
                true => new.len(),
                false => place_of(new, self.lasts[at]),
            };
            let (these, run) = (&new[..count], &mut self.runs[at]);
            new = &new[count..];
            if run.len() + count > run.capacity() {
                run.reserve_exact(count.max(RUN_GROWTH));
            }
            merge_into(run, 0..run.len(), these);
            if run.len() > RUN_LENGTH {
                let overfull = std::mem::take(run);
                self.replace_runs(at..at + 1, &overfull);
            } else {
                self.lasts[at] = run[run.len() - 1].key();
            }
        }
    }

    fn replace_runs(&mut self, old: std::ops::Range<usize>, entries: &[Entry<V>]) {
        let length = entries.len().div_ceil(entries.len().div_ceil(RUN_LENGTH));
        let runs = entries.chunks(length);
        let lasts = runs.clone().map(|run| run[run.len() - 1].key());
        self.lasts.splice(old.clone(), lasts);
        self.runs.splice(old, runs.map(<[_]>::to_vec));
    }

    /// Returns whether the key was there.
    pub fn remove(&mut self, key: Key) -> bool {
        let (run, place) = self.seek(key);
        let Some(entries) = self.runs.get_mut(run).filter(|it| it[place].key() == key) else {
            return false;
        };
        entries.remove(place);
        self.len -= 1;
        if let Some(last) = entries.last() {
            self.lasts[run] = last.key();
        } else {
            self.runs.remove(run);
            self.lasts.remove(run);
        }
        true
    }

    /// The keys from `first` to `last`, both included.
    pub fn range(&self, first: Key, last: Key) -> Range<'_, V> {
        let (run, place) = self.seek(first);
        let mut later = self.runs[run..].iter();
        let current = later.next().map_or(&[][..], |run| &run[place..]).iter();
        Range {
            current,
            later,
            last,
        }
    }

    /// The size of a range: exact up to two runs, and estimated beyond.
    pub fn estimate(&self, first: Key, last: Key) -> usize {
        if (first, last) == (0, Key::MAX) {
            return self.len;
        }
        let ((first_run, skipped), (last_run, mut taken)) = (self.seek(first), self.seek(last));
        let last_entry = self.runs.get(last_run).map(|run| run[taken]);
        taken += usize::from(last_entry.is_some_and(|it| it.key() == last));
        match last_run - first_run {
            0 => taken - skipped,
            apart => {
                let between = (apart - 1) * (self.len / self.runs.len());
                self.runs[first_run].len() - skipped + between + taken
            }
        }
    }
}

/// Sorts new entries in among those of a sorted stretch. The entries after it move up.
pub(crate) fn merge_into<V: Copy>(
    entries: &mut Vec<Entry<V>>,
    stretch: std::ops::Range<usize>,
    new: &[Entry<V>],
) {
    let (mut end, length) = (stretch.end, entries.len());
    entries.extend_from_slice(new);
    entries.copy_within(end..length, end + new.len());
    for (earlier, entry) in new.iter().enumerate().rev() {
        let at = stretch.start + place_of(&entries[stretch.start..end], entry.key());
        entries.copy_within(at..end, at + earlier + 1);
        entries[at + earlier] = *entry;
        end = at;
    }
}

#[derive(Clone)]
pub(crate) struct Range<'a, V> {
    current: std::slice::Iter<'a, Entry<V>>,
    later: std::slice::Iter<'a, Vec<Entry<V>>>,
    last: Key,
}

impl<'a, V> Range<'a, V> {
    /// The keys of a sorted list from `first` to `last`, both included.
    #[inline]
    pub fn within(entries: &'a [Entry<V>], first: Key, last: Key) -> Self {
        Self {
            current: entries[place_of(entries, first)..].iter(),
            later: [].iter(),
            last,
        }
    }
}

impl<V: Copy> Iterator for Range<'_, V> {
    type Item = Entry<V>;

    #[inline]
    fn next(&mut self) -> Option<Entry<V>> {
        loop {
            if let Some(entry) = self.current.next() {
                return (entry.key() <= self.last).then_some(*entry);
            }
            self.current = self.later.next()?.iter();
        }
    }
}
