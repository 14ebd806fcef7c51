//! What the views would otherwise work out for every request, kept up to date edit by edit.

mod classes;
mod individuals;
mod listing;
mod profile;
mod roll_up;
mod sort_keys;

use std::cell::OnceCell;

use ontomill_library::Libraries;
use ontomill_protocol::{Classified, Tally};
use ontomill_store::vocab::{embryo, mp};
use ontomill_store::{Applied, Check, Severity, Store, TermId, Triple, Verdict};

pub(crate) use classes::Classes;
pub(crate) use individuals::Individuals;
use individuals::{News, Tallies};
pub(crate) use profile::{Individual, Type, is_machinery, is_record_class};
pub(crate) use roll_up::RollUp;
use sort_keys::SortKeys;

use crate::pipeline::{Changed, Gap, Pipeline};
use crate::review::Standings;
use crate::sources::PART_21;
use crate::values::Words;

#[derive(Default)]
pub(crate) struct Index {
    pub individuals: Individuals,
    pub classes: Classes,
    pub checks: Vec<Check>,
    pub gaps: Vec<Gap>,
    pub totals: Totals,
    pub standings: Standings,
    /// Read when a view first needs it.
    pub roll_up: OnceCell<RollUp>,
    pub sort_keys: SortKeys,
    tallies: Tallies,
    /// Whether the changed triples tell what is out of date.
    can_be_patched: bool,
    restructured: bool,
    aliases_version: u64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub individuals: usize,
    pub classified: Classified,
    pub problems: Tally,
    pub accepted: usize,
    pub checks_run: usize,
    /// Without the imports.
    pub unchecked: usize,
    pub is_inconsistent: bool,
    pub ignored_axioms: usize,
}

impl Index {
    pub fn note(&mut self, applied: &Applied) {
        self.restructured |= applied.restructured;
        self.sort_keys.note(&applied.touched);
    }

    pub fn note_everything(&mut self) {
        self.can_be_patched = false;
        self.sort_keys = SortKeys::default();
    }

    /// The findings on one focus that are not accepted.
    pub fn tally(&self, focus: TermId) -> Tally {
        self.tallies.get(&focus).copied().unwrap_or_default()
    }

    pub fn refresh(&mut self, store: &Store, words: Words, pipeline: &mut Pipeline) {
        let changed = self.take_changed(store, pipeline);
        let restructured = std::mem::take(&mut self.restructured);
        let patch = changed.as_deref().filter(|_| !restructured);
        self.standings.refresh(store, pipeline.findings(), patch);
        let (mut problems, mut accepted) = (Tally::default(), 0);
        let earlier_tallies = &std::mem::take(&mut self.tallies);
        self.roll_up.take();
        for finding in pipeline.findings().iter() {
            if self.standings.is_accepted(finding) {
                accepted += 1;
                continue;
            }
            count(&mut problems, finding.severity);
            count(
                self.tallies.entry(finding.focus).or_default(),
                finding.severity,
            );
        }

        let schema_changed = changed
            .as_ref()
            .is_none_or(|changed| restructured || self.classes.depend_on(store, changed));
        let news = changed.as_deref().map(|triples| News {
            triples,
            earlier_tallies,
            schema_changed,
        });
        self.individuals.refresh(store, words, &self.tallies, news);
        if schema_changed || !self.classes.cover(self.individuals.classes_in_use()) {
            self.classes = Classes::read(store, words, self.individuals.classes_in_use());
        }

        self.refresh_checks(store, pipeline);
        self.gaps.extend(self.standings.gap());
        let is_skipped =
            |it: &&Check| matches!(it.verdict, Verdict::CouldNotCheck(_) | Verdict::SwitchedOff);
        let skipped = self.checks.iter().filter(is_skipped).count();
        let schema_checks = store.documents().filter(|(_, it)| it.extension == PART_21);
        self.totals = Totals {
            accepted,
            individuals: self.individuals.count_listed(|_| true),
            classified: self.classified(pipeline.libraries()),
            problems,
            checks_run: self.checks.len() - skipped + schema_checks.count(),
            unchecked: skipped + self.gaps.len(),
            is_inconsistent: (pipeline.findings().iter()).any(|it| it.code == "inconsistent"),
            ignored_axioms: pipeline.reasoning().map_or(0, |it| it.ignored().len()),
        };
    }

    pub fn refresh_checks(&mut self, store: &Store, pipeline: &Pipeline) {
        self.checks = pipeline.checks(store);
        self.gaps = pipeline.gaps(store);
    }

    fn classified(&self, libraries: &Libraries) -> Classified {
        let are_parts = self.individuals.count(mp::PART).listed > 0;
        let counts = |it: &Individual| !are_parts || Self::is_part(it, libraries);
        Classified {
            count: (self.individuals).count_listed(|it| counts(it) && is_classified(it, libraries)),
            among: self.individuals.count_listed(counts),
            are_parts,
        }
    }

    /// An organization that is wrongly classified as a wheel is inferred to be a part, but is none.
    fn is_part(individual: &Individual, libraries: &Libraries) -> bool {
        let stated = individual.types.iter().filter(|t| t.asserted);
        let mut kinds = stated
            .map(|t| t.class)
            .filter(|it| libraries.is_kind(*it))
            .peekable();
        let is_doubtful = individual.problems.errors > 0 && kinds.peek().is_some();
        individual.has(mp::PART)
            && (!is_doubtful || kinds.any(|it| libraries.descends(it, mp::PART)))
    }

    fn take_changed(&mut self, store: &Store, pipeline: &mut Pipeline) -> Option<Vec<Triple>> {
        let version = store.aliases.version();
        let same_aliases = std::mem::replace(&mut self.aliases_version, version) == version;
        let can_be_patched = std::mem::replace(&mut self.can_be_patched, true) && same_aliases;
        match pipeline.take_changed() {
            Changed::Triples(triples) if can_be_patched => Some(triples),
            _ => None,
        }
    }
}

pub(crate) fn is_classified(individual: &Individual, libraries: &Libraries) -> bool {
    if libraries.has_libraries() {
        let mut types = individual.types.iter();
        types.any(|t| libraries.is_library_class(t.class))
    } else {
        individual.has_own_class && !individual.has(embryo::CLASSIFIABLE_CONCEPT)
    }
}

pub(crate) fn count(tally: &mut Tally, severity: Severity) {
    *match severity {
        Severity::Error => &mut tally.errors,
        Severity::Warning => &mut tally.warnings,
        Severity::Info => &mut tally.infos,
    } += 1;
}

pub(crate) fn worst(tally: Tally) -> Option<Severity> {
    let counts = [
        (tally.errors, Severity::Error),
        (tally.warnings, Severity::Warning),
        (tally.infos, Severity::Info),
    ];
    counts
        .into_iter()
        .find(|(count, _)| *count > 0)
        .map(|(_, severity)| severity)
}
