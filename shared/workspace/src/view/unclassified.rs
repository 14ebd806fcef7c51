//! What is left to classify, and what a rule on names would take.

use ontomill_protocol::{IndividualQuery, NameRule, Named, Page, UnclassifiedRow, Window};
use ontomill_store::TermId;
use ontomill_store::vocab::mp;

use super::suggestions::Phrases;
use super::{Memo, View};
use crate::edit::NameSearch;
use crate::failure::Outcome;
use crate::index::is_classified;
use crate::values::page;

impl View<'_> {
    pub fn unclassified(self, query: IndividualQuery, memo: &mut Memo) -> Page<UnclassifiedRow> {
        let libraries = self.pipeline.libraries();
        let only_parts = self.index.totals.classified.are_parts;
        let is_left = |term: &TermId| {
            self.index.individuals.get(*term).is_some_and(|it| {
                it.is_listed() && (!only_parts || it.has(mp::PART)) && !is_classified(it, libraries)
            })
        };
        let left = self
            .matching_individuals(&query)
            .into_iter()
            .filter(is_left);
        let mut rows: Vec<_> = left
            .map(|term| (term, self.suggested_class(term, memo)))
            .collect();
        rows.sort_by_key(|(_, suggestion)| suggestion.is_none());
        page(&rows, query.window, None, |(term, class)| UnclassifiedRow {
            individual: self.words.named(*term),
            suggestion: class.map(|class| self.words.named(class)),
        })
    }

    /// The library class that an individual's name speaks of.
    pub(super) fn suggested_class(self, term: TermId, memo: &mut Memo) -> Option<TermId> {
        let (store, libraries) = (self.store, self.pipeline.libraries());
        let phrases = memo
            .phrases
            .get_or_insert_with(|| Phrases::read(store, libraries));
        let by = |name: &str| phrases.suggest(name, |class| libraries.suits(store, term, class));
        by(&self.words.label(term)).or_else(|| by(store.asserted().text(term, mp::PART_HAS_ID)?))
    }

    pub fn name_matches(self, rule: &NameRule, window: Window) -> Outcome<Page<Named>> {
        let search = NameSearch::new(
            self.store,
            self.pipeline.libraries(),
            self.words.labels,
            rule,
        )?;
        let count = self.index.individuals.count(search.proxy_class);
        let all = self.sorted_individuals(count.with_records > count.listed);
        let candidates = all.filter(|it| it.1.has(search.proxy_class));
        let found = candidates
            .map(|it| it.0)
            .filter(|term| search.finds(self.store, *term));
        Ok(page(&found.collect::<Vec<_>>(), window, None, |term| {
            self.words.named(*term)
        }))
    }
}
