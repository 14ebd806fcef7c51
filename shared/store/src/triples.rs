use serde::{Deserialize, Serialize};

use crate::TermId;
use crate::rows::Rows;
use crate::sorted::{Entry, Key, Range, key};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Triple {
    pub subject: TermId,
    pub predicate: TermId,
    pub object: TermId,
}

impl Triple {
    pub const fn new(subject: TermId, predicate: TermId, object: TermId) -> Self {
        Self {
            subject,
            predicate,
            object,
        }
    }

    #[inline]
    pub fn terms(self) -> [TermId; 3] {
        [self.subject, self.predicate, self.object]
    }

    pub fn map(self, mut replace: impl FnMut(TermId) -> TermId) -> Self {
        Self::new(
            replace(self.subject),
            replace(self.predicate),
            replace(self.object),
        )
    }

    #[inline]
    fn numbers(self) -> [u32; 3] {
        [self.subject.0, self.predicate.0, self.object.0]
    }
}

/// The number of a set of documents; the empty set marks an inferred triple.
pub(crate) type Sources = u32;
pub(crate) const INFERRED: Sources = 0;

/// So many triples are put in order at a time, so that a large file needs no second copy.
pub(crate) const BATCH: usize = 1 << 18;

/// Every stored triple, asserted or inferred, in three orders. Readers want a [`crate::Graph`],
/// which also knows `owl:sameAs`; this is the reasoner's view.
#[derive(Clone, Default)]
pub struct TripleSet {
    by_subject: Rows<Sources>,
    by_predicate: Rows<()>,
    by_object: Rows<()>,
    len: usize,
}

impl TripleSet {
    #[inline]
    pub fn contains(&self, triple: Triple) -> bool {
        self.sources(triple).is_some()
    }

    #[inline]
    pub fn matching(
        &self,
        subject: Option<TermId>,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        self.scan(subject, predicate, object)
    }

    #[inline]
    pub(crate) fn scan(
        &self,
        subject: Option<TermId>,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> Scan<'_> {
        let Some((order, first, low, high)) = plan(subject, predicate, object) else {
            return Scan::All(self.with_sources());
        };
        match order {
            Order::Subject => Scan::Subject(first, self.by_subject.range(first, low, high)),
            Order::Predicate => Scan::Predicate(first, self.by_predicate.range(first, low, high)),
            Order::Object => Scan::Object(first, self.by_object.range(first, low, high)),
        }
    }

    /// About how many triples match. It is zero exactly when none does.
    pub fn estimate(
        &self,
        subject: Option<TermId>,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> usize {
        let Some((order, first, low, high)) = plan(subject, predicate, object) else {
            return self.len;
        };
        match order {
            Order::Subject => self.by_subject.estimate(first, low, high),
            Order::Predicate => self.by_predicate.estimate(first, low, high),
            Order::Object => self.by_object.estimate(first, low, high),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn sources(&self, triple: Triple) -> Option<Sources> {
        let [s, p, o] = triple.numbers();
        self.by_subject.get(s, key(p, o))
    }

    pub(crate) fn sources_mut(&mut self, triple: Triple) -> Option<&mut Sources> {
        let [s, p, o] = triple.numbers();
        self.by_subject.get_mut(s, key(p, o))
    }

    pub(crate) fn with_sources(&self) -> Everything<'_> {
        self.about(0..self.by_subject.end())
    }

    pub(crate) fn about(&self, subjects: std::ops::Range<u32>) -> Everything<'_> {
        Everything {
            rows: &self.by_subject,
            subject: subjects.start,
            end: subjects.end,
            row: self.by_subject.range(subjects.start, 0, Key::MAX),
        }
    }

    /// Adds triples that are sorted, distinct and not yet there.
    pub(crate) fn insert_new(&mut self, triples: &[Triple], sources: Sources) {
        self.len += triples.len();
        for batch in triples.chunks(BATCH) {
            let mut keys = Vec::from_iter(batch.iter().map(|triple| triple.numbers()));
            self.by_subject.insert_new(&keys, sources);
            // Each order follows from the last by a stable sort on its first term alone.
            for rows in [&mut self.by_object, &mut self.by_predicate] {
                keys.iter_mut().for_each(|it| *it = [it[2], it[0], it[1]]);
                keys.sort_by_key(|it| it[0]);
                rows.insert_new(&keys, ());
            }
        }
    }

    pub(crate) fn remove(&mut self, triple: Triple) {
        let [s, p, o] = triple.numbers();
        self.len -= usize::from(self.by_subject.remove(s, key(p, o)));
        self.by_predicate.remove(p, key(o, s));
        self.by_object.remove(o, key(s, p));
    }
}

enum Order {
    Subject,
    Predicate,
    Object,
}

/// The order in which the bound terms come first, the row, and the range of keys in it.
#[inline]
fn plan(s: Option<TermId>, p: Option<TermId>, o: Option<TermId>) -> Option<(Order, u32, Key, Key)> {
    let (order, first, second, third) = match (s, p, o) {
        (_, None, Some(o)) => (Order::Object, o, s, p),
        (None, Some(p), _) => (Order::Predicate, p, o, s),
        _ => (Order::Subject, s?, p, o),
    };
    let filled = |unbound: u32| {
        let number = |term: Option<TermId>| term.map_or(unbound, |term| term.0);
        key(number(second), number(third))
    };
    Some((order, first.0, filled(0), filled(u32::MAX)))
}

#[inline]
fn triple(subject: u32, predicate: u32, object: u32) -> Triple {
    Triple::new(TermId(subject), TermId(predicate), TermId(object))
}

/// All triples of a range of subjects with their sources, by subject.
#[derive(Clone)]
pub(crate) struct Everything<'a> {
    rows: &'a Rows<Sources>,
    subject: u32,
    end: u32,
    row: Range<'a, Sources>,
}

impl Iterator for Everything<'_> {
    type Item = (Triple, Sources);

    fn next(&mut self) -> Option<Self::Item> {
        while self.subject < self.end {
            if let Some(entry) = self.row.next() {
                let [p, o] = entry.terms;
                return Some((triple(self.subject, p, o), entry.value));
            }
            self.subject += 1;
            self.row = self.rows.range(self.subject, 0, Key::MAX);
        }
        None
    }
}

#[derive(Clone)]
pub(crate) enum Scan<'a> {
    Subject(u32, Range<'a, Sources>),
    Predicate(u32, Range<'a, ()>),
    Object(u32, Range<'a, ()>),
    All(Everything<'a>),
}

impl Scan<'_> {
    /// Only the order by subject holds the sources, so the others look them up.
    #[inline]
    pub fn next_with_sources(&mut self, triples: &TripleSet) -> Option<(Triple, Sources)> {
        match self {
            Self::Subject(s, row) => {
                let Entry {
                    terms: [p, o],
                    value,
                } = row.next()?;
                Some((triple(*s, p, o), value))
            }
            Self::All(all) => all.next(),
            Self::Predicate(..) | Self::Object(..) => {
                let found = self.next()?;
                Some((found, triples.sources(found)?))
            }
        }
    }
}

impl Iterator for Scan<'_> {
    type Item = Triple;

    #[inline]
    fn next(&mut self) -> Option<Triple> {
        match self {
            Self::Subject(s, row) => row.next().map(|it| triple(*s, it.terms[0], it.terms[1])),
            Self::Predicate(p, row) => row.next().map(|it| triple(it.terms[1], *p, it.terms[0])),
            Self::Object(o, row) => row.next().map(|it| triple(it.terms[0], it.terms[1], *o)),
            Self::All(all) => all.next().map(|it| it.0),
        }
    }
}
