//! Which items of two BOMs, or of two revisions of one, may be the same.

mod names;

use std::collections::BTreeMap;

use names::{Name, plain_number};

/// An item of either of the two. Its neighbours are positions in the same list.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// 0 or 1.
    pub side: usize,
    pub number: String,
    pub name: String,
    pub users: Vec<usize>,
    pub components: Vec<usize>,
}

/// The surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Number,
    NumberSpeltOtherwise,
    Name,
    NameAndPlace,
    NameAndOrder,
    NameButNotNumber,
    SimilarName,
    Roots,
}

impl Reason {
    pub fn is_exact(self) -> bool {
        self <= Self::NameAndPlace
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Number => "same part number",
            Self::NumberSpeltOtherwise => "same part number, but for case or punctuation",
            Self::Name => "same name",
            Self::NameAndPlace => "same name, and same place among its namesakes",
            Self::NameAndOrder => "same name; nothing tells it from its namesakes",
            Self::NameButNotNumber => "same name, but another part number",
            Self::SimilarName => "similar name",
            Self::Roots => "both are the whole product",
        }
    }
}

/// Its ends are in the order of their sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub ends: [usize; 2],
    pub reason: Reason,
}

/// At most one for each item, and none for one that `is_taken`. The surest come first.
pub fn suggest(entries: &[Entry], is_taken: Vec<bool>) -> Vec<Match> {
    let mut matcher = Matcher::new(entries, is_taken);
    matcher.match_by_words();
    matcher.match_unique(Reason::Roots, |at| {
        entries[at].users.is_empty().then_some(())
    });
    matcher.found.sort_by_key(|it| (it.reason, it.ends));
    matcher.found
}

/// The items of a revision, on side 1, that continue those of side 0.
pub fn follow(entries: &[Entry]) -> Vec<[usize; 2]> {
    let mut matcher = Matcher::new(entries, vec![false; entries.len()]);
    matcher.match_by_words();
    // Namesakes that nothing tells apart keep their order.
    let spelling = |at: usize| Some((&entries[at].number, &entries[at].name));
    for [earlier, later] in matcher.groups(spelling) {
        let free = |side: Vec<usize>| side.into_iter().filter(|it| !matcher.is_taken[*it]);
        let pairs: Vec<_> = free(earlier).zip(free(later)).collect();
        for (earlier, later) in pairs {
            matcher.take([earlier, later], Reason::Name);
        }
    }
    matcher.match_by_neighbours();
    if !matcher.found.is_empty() {
        matcher.match_unique(Reason::Roots, |at| {
            entries[at].users.is_empty().then_some(())
        });
    }
    matcher.found.into_iter().map(|it| it.ends).collect()
}

struct Matcher<'a> {
    entries: &'a [Entry],
    names: Vec<Name>,
    is_taken: Vec<bool>,
    found: Vec<Match>,
}

impl<'a> Matcher<'a> {
    fn new(entries: &'a [Entry], is_taken: Vec<bool>) -> Self {
        Self {
            names: entries.iter().map(|it| Name::new(&it.name)).collect(),
            entries,
            is_taken,
            found: Vec::new(),
        }
    }

    fn match_by_words(&mut self) {
        let entries = self.entries;
        let number = |at: usize| given_text(&entries[at].number);
        let name = |at: usize| given_text(&entries[at].name);
        // CAD files often give the part number as the name.
        let key = |at: usize| number(at).or(name(at));
        let plain: Vec<_> = self.names.iter().map(Name::plain).collect();
        let around = |others: &[usize]| sorted(others.iter().map(|it| &plain[*it]));
        let whole = |at: usize| (key(at), name(at));

        self.match_unique(Reason::Number, key);
        self.match_unique(Reason::Number, |at| number(at).map(|_| whole(at)));
        self.match_unique(Reason::NumberSpeltOtherwise, |at| plain_number(key(at)?));
        self.match_unique(Reason::NameAndPlace, |at| {
            Some((whole(at), around(&entries[at].users)))
        });
        self.match_unique(Reason::NameAndPlace, |at| {
            Some((whole(at), around(&entries[at].components)))
        });
        self.match_unique(Reason::Name, |at| name(at).map(str::to_lowercase));
        let twin = |at: usize| (whole(at), around(&entries[at].components));
        for [first, second] in self.groups(|at| (!self.is_taken[at]).then(|| twin(at))) {
            if first.len() == second.len() {
                for (first, second) in first.into_iter().zip(second) {
                    self.take([first, second], Reason::NameAndOrder);
                }
            }
        }
        self.match_unique(Reason::SimilarName, |at| given_text(&plain[at]));
        for ends in names::similar(&self.names, entries, &self.is_taken) {
            self.take(ends, Reason::SimilarName);
        }
    }

    /// An item whose name and number both changed is known by what it holds, or by its place and a
    /// word of its name. Otherwise it is another item.
    fn match_by_neighbours(&mut self) {
        let entries = self.entries;
        let mut earlier = Vec::from_iter(0..entries.len());
        for found in &self.found {
            earlier[found.ends[1]] = found.ends[0];
        }
        let around = |others: &[usize]| {
            (!others.is_empty()).then(|| sorted(others.iter().map(|it| earlier[*it])))
        };
        self.match_unique(Reason::SimilarName, |at| around(&entries[at].components));
        let place = |at: usize| around(&entries[at].users).filter(|_| !self.is_taken[at]);
        for [old, new] in self.groups(place) {
            if let (&[old], &[new]) = (&old[..], &new[..])
                && self.names[old].may_become(&self.names[new])
            {
                self.take([old, new], Reason::SimilarName);
            }
        }
    }

    fn groups<Key: Ord>(&self, key: impl Fn(usize) -> Option<Key>) -> Vec<[Vec<usize>; 2]> {
        let mut groups = BTreeMap::<Key, [Vec<usize>; 2]>::new();
        for (at, entry) in self.entries.iter().enumerate() {
            if let Some(key) = key(at) {
                groups.entry(key).or_default()[entry.side].push(at);
            }
        }
        groups.into_values().collect()
    }

    /// Taken items count too, so that accepting one match does not make a doubtful one look sure.
    fn match_unique<Key: Ord>(&mut self, reason: Reason, key: impl Fn(usize) -> Option<Key>) {
        for [first, second] in self.groups(key) {
            if let (&[first], &[second]) = (&first[..], &second[..]) {
                self.take([first, second], reason);
            }
        }
    }

    fn take(&mut self, ends: [usize; 2], reason: Reason) {
        if ends.iter().any(|it| self.is_taken[*it]) {
            return;
        }
        let numbered = ends
            .iter()
            .filter(|it| !self.entries[**it].number.is_empty());
        let reason = match (reason, numbered.count()) {
            (Reason::Number | Reason::NumberSpeltOtherwise, 0) => Reason::Name,
            (Reason::Name, 2) if self.entries[ends[0]].number != self.entries[ends[1]].number => {
                Reason::NameButNotNumber
            }
            _ => reason,
        };
        ends.iter().for_each(|it| self.is_taken[*it] = true);
        self.found.push(Match { ends, reason });
    }
}

fn given_text(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut all = Vec::from_iter(items);
    all.sort_unstable();
    all
}
