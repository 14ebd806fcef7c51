mod artifacts;
mod bom;
mod building;
mod constructing;
mod designs;
mod exporting;
mod frames;
mod keeping;
mod limits;
mod objects;
mod querying;
mod reasoning;
mod reasons;
mod refactor;
mod release;
mod requests;
mod reviewing;
mod sharing;
mod sheets;
mod steward;
mod swrl;
mod templates;
mod xmi;
mod yielding;

use ontomill_incremental::Clock;
use ontomill_protocol::{
    Download, Edit, Extract, Failure, Halt, Reply, Request, Response, Shared, Status, TemplatesEdit,
};
use ontomill_store::meter::Host;
use ontomill_store::{Applied, Change, DocumentId, Step, Store};

use crate::built_in::BuiltIns;
use crate::edit::Draft;
use crate::failure::{Outcome, refusal};
use crate::history::{Direction, History};
use crate::imports::Imports;
use crate::index::Index;
use crate::pipeline::{Inference, Pipeline, Setup};
use crate::report::{self, Report, ReportFormat, ResultFormat};
use crate::sources::Sources;
use crate::stored::journal;
use crate::values::Words;
use crate::view::reasoning::progress as reasoning_progress;
use crate::view::release::Comparison;
use crate::view::{Memo, View, answer, everywhere};
use crate::{documents, download, proxy, roles, settings};

/// How many steps an edit takes before it replies. Steps are short while the workspace is small.
const MOST_STEPS: usize = 64;
const STEPS_WHEN_LARGE: usize = 4;
/// In a large workspace it goes on for this long, so that the page mostly draws its results once.
const QUICK_MICROS: u64 = 15_000;
const SMALL_TRIPLES: usize = 5_000;

pub struct Workspace {
    store: Store,
    history: History,
    imports: Imports,
    built_ins: BuiltIns,
    sources: Sources,
    pipeline: Pipeline,
    index: Index,
    memo: Memo,
    /// The last two versions that were compared in this revision.
    comparison: Option<Comparison>,
    setup: Setup,
    host: Host,
    halt: Option<Halt>,
    languages: Vec<String>,
    shared: Option<Shared>,
    /// The results that a link held in place of documents.
    received_extract: Option<Box<Extract>>,
    /// The time as the host last told it.
    now: Option<String>,
    journalled: bool,
    is_stepwise: bool,
    /// The entry for the request being handled.
    journal_entry: Option<Vec<u8>>,
    revision: u64,
    indexed_revision: u64,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Inference::Full)
    }
}

impl Workspace {
    pub fn new(inference: Inference) -> Self {
        let setup = Setup {
            inference,
            ..Setup::default()
        };
        let mut workspace = Self {
            store: Store::default(),
            history: History::default(),
            imports: Imports::default(),
            built_ins: BuiltIns::default(),
            sources: Sources::default(),
            pipeline: Pipeline::new(setup),
            index: Index::default(),
            memo: Memo::default(),
            comparison: None,
            setup,
            host: Host::default(),
            halt: None,
            languages: Vec::new(),
            shared: None,
            received_extract: None,
            now: None,
            journalled: true,
            is_stepwise: false,
            journal_entry: None,
            revision: 0,
            indexed_revision: 0,
        };
        workspace.settle();
        workspace
    }

    /// Spares the cost of journal entries where nobody stores them.
    pub fn without_journal(mut self) -> Self {
        self.journalled = false;
        self
    }

    /// Leaves all the work that follows an edit to [`Workspace::advance`], however little it is.
    pub fn stepwise(mut self) -> Self {
        self.is_stepwise = true;
        self
    }

    /// Times each check by a clock that tells the microseconds since some moment.
    pub fn with_clock(mut self, micros: fn() -> u64) -> Self {
        self.setup.clock = Clock::new(micros);
        self.restart()
    }

    /// Runs constructors for every individual, as if loading it had created it.
    pub fn constructing_loaded(mut self) -> Self {
        self.setup.constructs_loaded = true;
        self.restart()
    }

    /// Infers for [`Workspace::classification`] alone, and checks nothing.
    pub fn only_classifying(mut self, with_properties: bool) -> Self {
        (self.setup.skips_checks, self.setup.lists_properties) = (true, with_properties);
        self.restart()
    }

    /// What a file holds on its own, with nothing inferred, and how many errors it has.
    pub(crate) fn store_of(file: ontomill_protocol::InputFile) -> Outcome<(Store, usize)> {
        let mut scratch = Self::new(Inference::None).without_journal();
        scratch.edit(Edit::Load(vec![file]))?;
        scratch.settle();
        let findings = scratch.pipeline.findings().iter();
        let errors = findings.filter(|it| it.severity == ontomill_store::Severity::Error);
        // No library is open here, so what the file cites of one is unknown.
        let errors = errors
            .filter(|it| !matches!(it.code, "unknown-library" | "unknown-class"))
            .count();
        Ok((scratch.store, errors))
    }

    fn restart(mut self) -> Self {
        self.pipeline = Pipeline::new(self.setup);
        self.settle();
        self
    }

    /// The core has no clock. The time is in UTC, as in `2026-03-31T14:05:00Z`.
    pub fn set_time(&mut self, now: String) {
        self.now = Some(now);
    }

    pub fn handle(&mut self, request: Request) -> Reply {
        let result = self.answer_within_capacity(request);
        Reply {
            status: self.status(),
            journal_entry: self.journal_entry.take(),
            result,
        }
    }

    /// Takes one bounded step towards current results, if any is left.
    pub fn advance(&mut self) {
        if self.has_work() {
            self.take_step(true);
        }
    }

    /// Advances until the results are current, or the capacity is reached.
    pub fn settle(&mut self) {
        if self.halt == Some(Halt::Cancelled) {
            self.go_on();
        }
        while self.has_work() {
            self.take_step(false);
        }
    }

    /// While work is under way, the counts of results are the last ones known.
    pub fn status(&mut self) -> Status {
        let working_on = self.pipeline.working_on();
        if self.pipeline.has_results() {
            self.refresh();
        }
        let totals = self.index.totals;
        Status {
            revision: self.revision,
            working_on: working_on.map(str::to_owned),
            halt: self.halt.clone(),
            reasoning: reasoning_progress(&self.pipeline, totals),
            shared: self.shared.clone(),
            undo: self.history.label(Direction::Undo),
            redo: self.history.label(Direction::Redo),
            documents: documents::of_user(&self.store).count(),
            missing_imports: self.imports.missing_count(),
            individuals: totals.individuals,
            classified: totals.classified,
            problems: totals.problems,
            accepted: totals.accepted,
            checks_run: totals.checks_run,
            unchecked: totals.unchecked + self.imports.unmet_count(),
            asserted_triples: self.store.asserted_count(),
            inferred_triples: self.store.inferred_count(),
            settings: settings::of_user(&self.store),
        }
    }

    /// The findings and what was not checked, once the results are current.
    pub fn report(&mut self, format: ReportFormat) -> Report {
        self.settle();
        report::write(self.view().0, format)
    }

    /// The entailed subsumptions and types as sorted, tab-separated lines. Settle first.
    pub fn classification(&self) -> String {
        let mut findings = self.pipeline.findings().iter();
        let consistent = !findings.any(|finding| finding.code == "inconsistent");
        report::classification(&self.store, consistent, self.setup.lists_properties)
    }

    /// The whole answer to a SPARQL query, once the results are current.
    pub fn query(&mut self, text: &str, format: ResultFormat) -> Result<String, Failure> {
        self.prepare_for_query(text);
        self.settle();
        let sqwrl = self.sqwrl(text)?;
        let answer = answer(&self.store, &everywhere(text), sqwrl)?;
        Ok(report::query_results(answer, format))
    }

    /// The proxy ontology of a schema's classifiable classes or, if it has none, of all its classes.
    pub fn proxy(&mut self, schema: DocumentId, extension: &str) -> Result<Vec<u8>, Failure> {
        let (document, triples) = proxy::of_schema(&mut self.store, schema)?;
        Ok(
            download::write(&self.store, &document, &triples, extension)?
                .1
                .bytes,
        )
    }

    fn download(&mut self, wanted: &Download) -> Outcome<Response> {
        let libraries = self.pipeline.libraries();
        download::file(&mut self.store, &self.sources, libraries, wanted)
    }

    fn prepare_for_query(&mut self, text: &str) {
        let changes = self.sources.prepare_for_query(&mut self.store, text);
        if !changes.is_empty() {
            changes.iter().for_each(|applied| self.note(applied));
            self.start_work();
        }
    }

    fn edit(&mut self, edit: Edit) -> Outcome<Response> {
        let takes_deliveries = self.shared.as_ref().is_some_and(|it| it.takes_deliveries);
        if !(takes_deliveries && matches!(edit, Edit::Load(_))) {
            self.require_writable()?;
        }
        let adds_individual = matches!(edit, Edit::AddIndividual { .. });
        let saves_template =
            matches!(&edit, Edit::Templates(it) if !matches!(it, TemplatesEdit::Remove { .. }));
        let (draft, departure) = self.draft(edit)?;
        let Draft {
            mut change,
            created,
            mut notes,
            loaded,
        } = draft;
        let mut inverse = self.apply_if_it_fits(&change)?;
        if let Some(individual) = created.as_ref().filter(|_| adds_individual) {
            let made = self.construct(individual, &mut notes);
            inverse.steps.splice(0..0, made.inverse);
            change.steps.extend(made.steps);
        }
        // Roles follow from what is loaded and built in, so they are guessed once that is in place.
        if let Some(loaded) = &loaded {
            let guesses = self.guess_roles(loaded, &mut notes);
            inverse.steps.splice(0..0, self.apply(&guesses).steps);
            change.steps.extend(guesses.steps);
        }
        let renewed = self.renew_yields(&mut change, &mut inverse);
        notes.extend(renewed.into_iter().filter(|_| !saves_template));
        let cleared = settings::clear_idle_switches(&self.store);
        inverse.steps.splice(0..0, self.apply(&cleared).steps);
        change.steps.extend(cleared.steps);
        let ties = self.follow_review(&change, &loaded.unwrap_or_default(), departure, &mut notes);
        inverse.steps.splice(0..0, self.apply(&ties).steps);
        change.steps.extend(ties.steps);
        self.record(change, inverse);
        Ok(Response::Edited { created, notes })
    }

    /// Enters a change that has been applied in the history and the journal.
    fn record(&mut self, change: Change, inverse: Change) {
        if !inverse.steps.is_empty() {
            self.history.record(inverse, self.now.clone());
            self.journal_entry = (self.journalled && self.shared.is_none())
                .then(|| journal::change_entry(change, &self.store.terms, self.now.as_deref()));
            self.start_work();
        }
    }

    fn guess_roles(&self, loaded: &[DocumentId], notes: &mut Vec<String>) -> Change {
        let mut change = Change::default();
        for (id, role) in roles::guess(&self.store, &self.imports) {
            if !loaded.contains(&id) {
                let role = format!("{role:?}").to_lowercase();
                notes.push(format!(
                    "{} now has the role {role}.",
                    documents::name(&self.store, id)
                ));
            }
            change.steps.push(Step::SetRole(id, role));
        }
        change
    }

    fn step(&mut self, direction: Direction) -> Outcome<Response> {
        self.require_writable()?;
        let applied =
            self.history
                .step(direction, &mut self.store)
                .ok_or_else(|| match direction {
                    Direction::Undo => refusal("There is nothing to undo.", "Make an edit first."),
                    Direction::Redo => refusal("There is nothing to redo.", "Undo an edit first."),
                })?;
        self.note(&applied);
        self.derive();
        self.journal_entry = self.journalled.then(|| journal::step_entry(direction));
        self.start_work();
        Ok(Response::Done)
    }

    fn replace(&mut self, store: Store, history: History, shared: Option<Shared>) -> Response {
        (self.store, self.history, self.shared) = (store, history, shared);
        self.received_extract = None;
        self.halt = None;
        self.built_ins = BuiltIns::default();
        self.sources = Sources::default();
        self.index = Index::default();
        self.pipeline = Pipeline::new(self.setup);
        self.derive();
        // The host may want to stop the work before it can fill the memory again.
        self.start_work_with(0);
        Response::Done
    }

    fn require_writable(&self) -> Outcome {
        if self.shared.is_some() {
            return Err(refusal(
                "This workspace came from a link and is read-only.",
                "Choose Make my own copy to change it.",
            ));
        }
        Ok(())
    }

    /// Applies a change to the user's documents, and returns its inverse.
    fn apply(&mut self, change: &Change) -> Change {
        let applied = self.store.apply(change);
        if !applied.inverse.steps.is_empty() {
            self.note(&applied);
            self.derive();
        }
        applied.inverse
    }

    fn note(&mut self, applied: &Applied) {
        self.pipeline.note(applied);
        self.index.note(applied);
    }

    /// Adds what follows from the user's documents without inference: the triples of EXPRESS and
    /// Part 21 files, and the built-in documents that are needed.
    fn derive(&mut self) {
        self.follow_sources();
        self.follow_imports();
    }

    fn follow_sources(&mut self) {
        let followed = self.sources.follow(&mut self.store);
        followed
            .applied
            .iter()
            .for_each(|applied| self.note(applied));
        if let Some((findings, gaps)) = followed.verdicts {
            self.pipeline.report_files(findings, gaps);
        }
    }

    fn follow_imports(&mut self) {
        self.imports = Imports::read(&self.store);
        while let Some(change) = self.built_ins.next_change(&mut self.store, &self.imports) {
            let applied = self.store.apply(&change);
            self.note(&applied);
            self.imports = Imports::read(&self.store);
        }
    }

    fn start_work(&mut self) {
        self.start_work_with(STEPS_WHEN_LARGE);
    }

    fn start_work_with(&mut self, steps_when_large: usize) {
        self.go_on();
        self.revision += 1;
        if self.setup.skips_checks {
            return;
        }
        self.enforce_dexes();
        self.report_templates();
        if self.is_stepwise {
            return;
        }
        let is_small = self.store.asserted_count() <= SMALL_TRIPLES;
        let (clock, start) = (self.setup.clock, self.setup.clock.now());
        for step in 0..MOST_STEPS {
            let is_quick = || steps_when_large > 0 && clock.is_within(start, QUICK_MICROS);
            if !self.has_work() || !(is_small || step < steps_when_large || is_quick()) {
                break;
            }
            self.advance();
        }
    }

    /// Brings the index up to date, at most once per revision.
    fn refresh(&mut self) {
        if self.indexed_revision != self.revision {
            self.indexed_revision = self.revision;
            self.memo = Memo::default();
            self.comparison = None;
            if self.setup.skips_checks {
                return self.index.refresh_checks(&self.store, &self.pipeline);
            }
            // It reads inferred classes, which are stale right after an edit.
            self.report_mixed_levels();
            let words = Words::new(&self.store, &self.languages);
            self.index.refresh(&self.store, words, &mut self.pipeline);
        }
    }

    fn view(&mut self) -> (View<'_>, &mut Memo) {
        self.refresh();
        let view = View {
            store: &self.store,
            words: Words::new(&self.store, &self.languages),
            imports: &self.imports,
            sources: &self.sources,
            pipeline: &self.pipeline,
            index: &self.index,
        };
        (view, &mut self.memo)
    }
}
