//! The individuals of a workspace. Most are alike but for their names, so each holds only the
//! number of its profile, and whatever is counted is counted by profile.

use std::cell::OnceCell;

use ontomill_protocol::Tally;
use ontomill_store::vocab::rdf;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::Listing;
use super::profile::{Individual, Kinds, Reader, declares_template};
use crate::values::Words;

const NO_PROFILE: u32 = u32::MAX;

pub(super) type Tallies = FxHashMap<TermId, Tally>;

#[derive(Default)]
pub(crate) struct Individuals {
    /// By the number of the term.
    profile_numbers: Vec<u32>,
    /// Each with how many have it.
    profiles: Vec<(Individual, usize)>,
    numbers: FxHashMap<Individual, u32>,
    /// The numbers of the profiles that nobody has any more.
    vacant: Vec<u32>,
    kinds: Kinds,
    counts: FxHashMap<TermId, ClassCount>,
    /// Without the records, and with them. Each is sorted when it is first needed.
    listings: [OnceCell<Listing>; 2],
}

#[derive(Clone, Copy, Default)]
pub(crate) struct ClassCount {
    pub listed: usize,
    pub problems: Tally,
    pub with_records: usize,
}

/// What has happened since the last refresh.
pub(super) struct News<'a> {
    pub triples: &'a [Triple],
    pub earlier_tallies: &'a Tallies,
    pub schema_changed: bool,
}

impl Individuals {
    pub fn get(&self, term: TermId) -> Option<&Individual> {
        let number = self.profile_numbers.get(term.index())?;
        self.profiles.get(*number as usize).map(|it| &it.0)
    }

    /// In no meaningful order, records included.
    pub fn all(&self, store: &Store) -> impl Iterator<Item = (TermId, &Individual)> {
        let terms = store.terms.ids_from(0);
        terms.filter_map(|term| Some((term, self.get(term)?)))
    }

    /// By label, each with that label in lower case.
    pub fn sorted(
        &self,
        store: &Store,
        words: Words,
        with_records: bool,
    ) -> impl Iterator<Item = (TermId, &Individual, &str)> {
        let rows = self.listing(store, words, with_records).iter();
        rows.filter_map(|(term, label)| Some((term, self.get(term)?, label)))
    }

    /// The same order, for a reader who needs nothing else.
    pub fn in_order(&self, store: &Store, words: Words, with_records: bool) -> Vec<TermId> {
        self.listing(store, words, with_records).terms()
    }

    fn listing(&self, store: &Store, words: Words, with_records: bool) -> &Listing {
        self.listings[usize::from(with_records)].get_or_init(|| {
            let members = self
                .all(store)
                .filter(|it| with_records || it.1.is_listed());
            Listing::new(words, members.map(|it| it.0))
        })
    }

    /// How many of those that are listed pass the test.
    pub fn count_listed(&self, test: impl Fn(&Individual) -> bool) -> usize {
        let listed = self.profiles.iter().filter(|it| it.0.is_listed());
        listed.filter(|it| test(&it.0)).map(|it| it.1).sum()
    }

    pub fn count(&self, class: TermId) -> ClassCount {
        self.counts.get(&class).copied().unwrap_or_default()
    }

    pub fn classes_in_use(&self) -> impl Iterator<Item = TermId> {
        self.counts.keys().copied()
    }

    /// Reads again those that the news may concern; without news, all.
    pub(super) fn refresh(
        &mut self,
        store: &Store,
        words: Words,
        tallies: &Tallies,
        news: Option<News>,
    ) {
        let alters_templates = |it: &Triple| declares_template(&store.terms, *it);
        match news.filter(|news| !news.triples.iter().any(alters_templates)) {
            Some(news) => {
                let stale = self.concerned(store, tallies, news);
                let members = |this: &Self| [false, true].map(|it| this.members(&stale, it));
                let before = members(self);
                self.read(store, tallies, &mut stale.iter().copied());
                let changes = before.into_iter().zip(members(self));
                for (cell, (before, now)) in self.listings.iter_mut().zip(changes) {
                    let listing = cell.take().and_then(|it| it.patched(words, before, now));
                    *cell = listing.map_or_else(OnceCell::new, OnceCell::from);
                }
            }
            None => {
                *self = Self::default();
                let is_known = |term: &TermId| {
                    let mut types = store.entailed().objects(*term, rdf::TYPE);
                    types.next().is_some() || tallies.contains_key(term)
                };
                self.read(
                    store,
                    tallies,
                    &mut store.terms.ids_from(0).filter(is_known),
                );
            }
        }
        self.recount();
    }

    fn concerned(&mut self, store: &Store, tallies: &Tallies, news: News) -> FxHashSet<TermId> {
        let subjects = news.triples.iter().map(|it| it.subject);
        let mut stale = FxHashSet::from_iter(subjects.flat_map(|it| store.aliases.names(it)));
        let is_current = |focus: &TermId| {
            let known = self.get(*focus);
            known.is_some_and(|it| it.is_typed && tallies.get(focus) == Some(&it.problems))
        };
        let foci = tallies.keys().chain(news.earlier_tallies.keys());
        stale.extend(foci.filter(|it| !is_current(it)));
        // The schema decides which classes are records, and a blank node's label holds its class's.
        if news.schema_changed {
            for class in self.kinds.revise(store) {
                stale.extend(store.entailed().instances(class));
            }
            let terms = store.terms.ids_from(0);
            stale.extend(terms.filter(|it| store.terms.is_blank(*it) && self.get(*it).is_some()));
        }
        stale
    }

    fn read(&mut self, store: &Store, tallies: &Tallies, terms: &mut dyn Iterator<Item = TermId>) {
        let known_terms = store.terms.ids_from(0).len();
        self.profile_numbers.resize(known_terms, NO_PROFILE);
        let mut kinds = std::mem::take(&mut self.kinds);
        let mut reader = Reader::new(store, &mut kinds);
        for term in terms {
            let problems = tallies.get(&term).copied().unwrap_or_default();
            let new = (reader.read(term, problems)).map_or(NO_PROFILE, |it| self.take_up(it));
            let old = std::mem::replace(&mut self.profile_numbers[term.index()], new);
            if let Some((profile, holders)) = self.profiles.get_mut(old as usize) {
                *holders -= 1;
                if *holders == 0 {
                    self.numbers.remove(&std::mem::take(profile));
                    self.vacant.push(old);
                }
            }
        }
        self.kinds = kinds;
    }

    /// Counts one more holder of the profile, and returns its number.
    fn take_up(&mut self, profile: &Individual) -> u32 {
        let number = self.numbers.get(profile).copied().unwrap_or_else(|| {
            let number = self.vacant.pop().unwrap_or_else(|| {
                self.profiles.push(Default::default());
                self.profiles.len() as u32 - 1
            });
            self.profiles[number as usize].0 = profile.clone();
            self.numbers.insert(profile.clone(), number);
            number
        });
        self.profiles[number as usize].1 += 1;
        number
    }

    /// Those of the terms that belong in one of the listings.
    fn members(&self, terms: &FxHashSet<TermId>, with_records: bool) -> FxHashSet<TermId> {
        let belongs =
            |term: &TermId| (self.get(*term)).is_some_and(|it| with_records || it.is_listed());
        terms.iter().copied().filter(belongs).collect()
    }

    fn recount(&mut self) {
        self.counts.clear();
        for (profile, holders) in &self.profiles {
            for of_type in &profile.types {
                let count = self.counts.entry(of_type.class).or_default();
                count.with_records += holders;
                count.listed += holders * usize::from(profile.is_listed());
                count.problems.errors += holders * profile.problems.errors;
                count.problems.warnings += holders * profile.problems.warnings;
                count.problems.infos += holders * profile.problems.infos;
            }
        }
    }
}
