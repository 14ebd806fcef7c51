use ontomill_protocol::{IndividualQuery, IndividualRow, Page};
use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use super::filter::Needle;
use super::{Memo, View};
use crate::index::{Individual, Type, worst};
use crate::values::page;

impl<'a> View<'a> {
    pub fn individuals(self, mut query: IndividualQuery, memo: &mut Memo) -> Page<IndividualRow> {
        let (window, locate) = (std::mem::take(&mut query.window), query.locate.take());
        let list = memo
            .individuals
            .get(query, |query| self.matching_individuals(query));
        let sought = locate.and_then(|id| self.store.terms.find_key(&id));
        let located = sought.and_then(|term| list.iter().position(|it| *it == term));
        page(list, window, located, |term| {
            self.individual_row(*term, |_| true)
        })
    }

    pub(super) fn individual_row(
        self,
        term: TermId,
        shows: impl Fn(TermId) -> bool,
    ) -> IndividualRow {
        let shown = |asserted: bool| {
            let individual = self.index.individuals.get(term).into_iter();
            let types = individual.flat_map(|individual| self.shown_types(individual));
            let classes = types.filter(|t| t.asserted == asserted).map(|t| t.class);
            self.words.all_named(classes.filter(|class| shows(*class)))
        };
        IndividualRow {
            individual: self.words.named(term),
            asserted: shown(true),
            inferred: shown(false),
            problems: self.index.tally(term),
            problems_below: self.tally_below(term),
        }
    }

    pub(super) fn matching_individuals(self, query: &IndividualQuery) -> Vec<TermId> {
        let individuals = &self.index.individuals;
        let class = query.class.as_ref().map(|id| self.store.terms.find_key(id));
        let has_only_records = |class| individuals.count(class).listed == 0;
        let with_records = query.with_records || class.flatten().is_some_and(has_only_records);
        if class.is_none() && query.severity.is_none() && query.text.is_empty() {
            return individuals.in_order(self.store, self.words, with_records);
        }
        let has_text = self.text_filter(&query.text);
        let all = self.sorted_individuals(with_records);
        let matching = all.filter(|(term, individual, label)| {
            class.is_none_or(|class| class.is_some_and(|class| individual.has(class)))
                && worst(individual.problems) >= query.severity
                && has_text(*term, individual, label)
        });
        matching.map(|it| it.0).collect()
    }

    /// By label, each with that label in lower case.
    pub(super) fn sorted_individuals(
        self,
        with_records: bool,
    ) -> impl Iterator<Item = (TermId, &'a Individual, &'a str)> {
        (self.index.individuals).sorted(self.store, self.words, with_records)
    }

    /// Whether an individual's label in lower case, its IRI or a class on its row holds the text.
    pub(super) fn text_filter(
        self,
        text: &str,
    ) -> impl Fn(TermId, &Individual, &str) -> bool + use<'a> {
        let needle = Needle::new(text);
        let labelled = self
            .index
            .classes
            .labelled()
            .take_while(|_| !needle.is_empty());
        let classes: FxHashSet<_> = labelled
            .filter(|(_, label)| needle.is_in(label))
            .map(|(class, _)| class)
            .collect();
        move |term, individual, label| {
            let mut of_matching_class = individual
                .types
                .iter()
                .filter(|t| classes.contains(&t.class));
            needle.is_empty()
                || needle.is_in(label)
                || of_matching_class.any(|t| !self.is_general(individual, *t))
                || needle.is_in_iri(&self.store.terms, term)
        }
    }

    /// The asserted classes and the most specific inferred ones.
    pub(super) fn shown_types(self, individual: &'a Individual) -> impl Iterator<Item = Type> {
        individual
            .types
            .iter()
            .copied()
            .filter(move |t| !self.is_general(individual, *t))
    }

    /// Whether the class is inferred, and above another of the individual's classes.
    pub(super) fn is_general(self, individual: &Individual, candidate: Type) -> bool {
        let hierarchy = &self.index.classes.hierarchy;
        !candidate.asserted
            && individual
                .types
                .iter()
                .any(|t| hierarchy.parents(t.class).contains(&candidate.class))
    }
}
