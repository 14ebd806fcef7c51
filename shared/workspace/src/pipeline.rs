//! Libraries, then rules, then the DL reasoner, then validation, in steps that an edit can interrupt.

use std::rc::Rc;

pub(crate) use ontomill_incremental::Changed;
use ontomill_incremental::Clock;
use ontomill_library::{
    Libraries, classification_check, classification_rule, deprecation_check, kind_check,
};
use ontomill_reasoning::{Options, Premises, Reasoning};
pub(crate) use ontomill_rules::Gap;
use ontomill_rules::{Engine, Ground, ProofLine};
use ontomill_store::{Applied, Check, Finding, Message, Store, TermId, Triple, Verdict, message};
pub(crate) use ontomill_validate::FindingIndex;
use ontomill_validate::Validator;

use crate::built_in::{is_bundled, is_vocabulary};

/// How many steps the DL reasoner takes before the results so far are checked and shown. After most
/// edits it needs fewer, so that the data is checked once and no finding flickers.
const HEAD_START: usize = 12;

const STOPPED: &str = "Inferring and checking were stopped before they were done.";

/// How much is inferred before the data is checked or queried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inference {
    None,
    /// OWL 2 RL, dynamic classification and the user's rules.
    Rules,
    /// The rules, and OWL 2 DL.
    #[default]
    Full,
}

/// What the host chooses for a workspace.
#[derive(Clone, Copy, Default)]
pub(crate) struct Setup {
    pub inference: Inference,
    pub clock: Clock,
    pub constructs_loaded: bool,
    /// Only inferences are wanted, so nothing is checked and no fault is traced to its root.
    pub skips_checks: bool,
    pub lists_properties: bool,
}

#[derive(Clone, Copy)]
enum Stage {
    Rules,
    /// Withdrawing the DL reasoner's results that have lost their reasons.
    Following,
    Reasoning,
    Reporting,
    Checking,
}

pub(crate) struct Pipeline {
    /// `None` if inference is switched off.
    engine: Option<Engine>,
    /// `None` unless inference is full.
    reasoning: Option<Reasoning>,
    /// What is left of [`HEAD_START`]; `None` once the results so far have been shown.
    head_start: Option<usize>,
    is_shown: bool,
    /// Whether the work that is left has been put aside, so that no verdict may be a pass.
    pub is_stopped: bool,
    skips_checks: bool,
    validator: Validator,
    libraries: Rc<Libraries>,
    library_gaps: Vec<Gap>,
    file_gaps: Vec<Gap>,
    dex_gaps: Vec<Gap>,
    template_gaps: Vec<Gap>,
    /// The edits since the last step.
    edits: Option<Applied>,
    awaits_validation: bool,
    changed: Changed,
}

impl Pipeline {
    /// Starts from whatever the store asserts.
    pub fn new(setup: Setup) -> Self {
        let mut engine = Engine::new();
        engine.set_clock(setup.clock);
        engine.add_source(ontomill_shacl::ShapeRules);
        engine.add_source(ontomill_rules::SwrlRules);
        if setup.constructs_loaded {
            engine.construct_loaded();
        }
        let options = Options {
            is_vocabulary,
            finds_roots: !setup.skips_checks,
            orders_properties: setup.lists_properties || !setup.skips_checks,
            ..Options::default()
        };
        let is_full = setup.inference == Inference::Full;
        let reasoning = is_full.then(|| Reasoning::new(options, &mut engine));

        let mut validator = Validator::default();
        validator.set_clock(setup.clock);
        validator.add_source(ontomill_validate::ClosedWorld);
        validator.add_source(ontomill_shacl::ShapeConstraints { is_bundled });
        Self {
            engine: (setup.inference != Inference::None).then_some(engine),
            reasoning,
            head_start: Some(HEAD_START),
            is_shown: false,
            is_stopped: false,
            skips_checks: setup.skips_checks,
            validator,
            libraries: Rc::default(),
            library_gaps: Vec::new(),
            file_gaps: Vec::new(),
            dex_gaps: Vec::new(),
            template_gaps: Vec::new(),
            edits: Some(Applied {
                restructured: true,
                ..Applied::default()
            }),
            awaits_validation: true,
            changed: Changed::Everything,
        }
    }

    pub fn note(&mut self, applied: &Applied) {
        let edits = self.edits.get_or_insert_default();
        edits.touched.extend(&applied.touched);
        edits.restructured |= applied.restructured;
        self.changed.add(&applied.touched);
        (self.is_shown, self.head_start) = (false, Some(HEAD_START));
    }

    /// Replaces the results of the schema check.
    pub fn report_files(&mut self, findings: Vec<Finding>, gaps: Vec<Gap>) {
        self.validator.report("files", findings);
        self.file_gaps = gaps;
    }

    /// Replaces the results of the enforced DEXs.
    pub fn report_dexes(&mut self, findings: Vec<Finding>, gaps: Vec<Gap>) {
        self.validator.report("dexes", findings);
        self.dex_gaps = gaps;
    }

    pub fn report_levels(&mut self, findings: Vec<Finding>) {
        self.validator.report("levels", findings);
    }

    pub fn report_templates(&mut self, gaps: Vec<Gap>) {
        self.template_gaps = gaps;
    }

    /// What is being worked on, or `None` if the results are current.
    pub fn working_on(&self) -> Option<&'static str> {
        Some(match self.stage()? {
            Stage::Rules | Stage::Following if !self.is_shown => "Inferring",
            Stage::Rules | Stage::Following | Stage::Reasoning => "Reasoning",
            Stage::Reporting | Stage::Checking => "Checking",
        })
    }

    pub fn is_inferring(&self) -> bool {
        matches!(
            self.stage(),
            Some(Stage::Rules | Stage::Following | Stage::Reasoning)
        )
    }

    fn stage(&self) -> Option<Stage> {
        self.next_stage(self.head_start == Some(0))
    }

    /// Whether there are results for the last edit, though the DL reasoner may add to them.
    pub fn has_results(&self) -> bool {
        self.is_shown
    }

    /// With `checks_first`, what is known so far is checked before the DL reasoner goes on.
    fn next_stage(&self, checks_first: bool) -> Option<Stage> {
        let engine = self.engine.as_ref();
        let reasoning = self.reasoning.as_ref().zip(engine);
        let reasons = reasoning.is_some_and(|it| it.0.phase().is_some());
        Some(
            if self.edits.is_some() || engine.is_some_and(Engine::has_work) {
                Stage::Rules
            } else if reasoning.is_some_and(|(reasoning, engine)| reasoning.must_follow(engine)) {
                Stage::Following
            } else if reasons && !checks_first {
                Stage::Reasoning
            } else if self.awaits_validation {
                Stage::Reporting
            } else if !self.skips_checks && self.validator.has_work() {
                Stage::Checking
            } else {
                return reasons.then_some(Stage::Reasoning);
            },
        )
    }

    /// Takes a step, and returns whether there are new results to show. Unless someone
    /// `is_watching`, only the final ones are worked out.
    pub fn advance(&mut self, store: &mut Store, is_watching: bool) -> bool {
        if let Some(edits) = self.edits.take() {
            self.take_edits(store, &edits);
        }
        let checks_first = is_watching && self.head_start == Some(0);
        let stage = self.next_stage(checks_first);
        match (stage, &mut self.engine, &mut self.reasoning) {
            (Some(Stage::Rules), Some(engine), _) => engine.step(store),
            (Some(Stage::Following), Some(engine), Some(reasoning)) => {
                reasoning.follow(store, engine);
            }
            (Some(Stage::Reasoning), Some(engine), Some(reasoning)) => {
                self.awaits_validation = true;
                self.head_start = match reasoning.step(store, engine) {
                    true => self.head_start.or(Some(HEAD_START)),
                    false => self.head_start.map(|it| it.saturating_sub(1)),
                };
            }
            (Some(Stage::Reporting), ..) => self.report(store),
            (Some(Stage::Checking), ..) => self.validator.step(store),
            _ => {}
        }
        let is_ready = match self.next_stage(true) {
            Some(Stage::Reasoning) => checks_first,
            next => next.is_none(),
        };
        if is_ready {
            (self.is_shown, self.head_start) = (true, None);
        }
        is_ready
    }

    /// Hands what was inferred to the validator.
    fn report(&mut self, store: &Store) {
        self.awaits_validation = false;
        let changed = (self.engine.as_mut()).map_or(Changed::Everything, Engine::take_changed);
        let clashes = self.engine.iter().flat_map(|it| it.inconsistencies(store));
        let faults = self.reasoning.iter().flat_map(|it| it.findings(store));
        self.validator
            .report("inconsistencies", clashes.chain(faults).collect());
        if !self.skips_checks {
            self.validator.note_changes(store, &changed);
        }
        self.changed.merge(&changed);
    }

    /// Ends the DL reasoner's work soon, and keeps what it has found.
    pub fn cancel_reasoning(&mut self) {
        self.reasoning.iter_mut().for_each(Reasoning::cancel);
    }

    pub fn resume_reasoning(&mut self) {
        self.reasoning.iter_mut().for_each(Reasoning::resume);
    }

    pub fn reasoning(&self) -> Option<&Reasoning> {
        self.reasoning.as_ref()
    }

    /// The axioms, and the assertions around some individuals.
    pub fn premises(&self, store: &Store, individuals: &[TermId]) -> Option<Premises> {
        Some(
            self.reasoning()?
                .premises(store, self.engine.as_ref()?, individuals),
        )
    }

    pub fn premises_of_inconsistency(&self, store: &Store, focus: TermId) -> Option<Premises> {
        Some(
            self.reasoning()?
                .premises_of_inconsistency(store, self.engine.as_ref()?, focus),
        )
    }

    fn take_edits(&mut self, store: &mut Store, edits: &Applied) {
        match &mut self.engine {
            Some(engine) => engine.note(edits),
            None => edits
                .touched
                .iter()
                .for_each(|triple| store.withdraw(*triple)),
        }
        if let Some(reasoning) = &mut self.reasoning {
            reasoning.note(store, edits);
        }
        if !self.skips_checks {
            self.validator.note_edit(store, edits);
        }
        self.awaits_validation = true;
        if edits.restructured
            || edits
                .touched
                .iter()
                .any(|it| Libraries::depend_on(store, *it))
        {
            self.read_libraries(store, edits);
        }
    }

    fn read_libraries(&mut self, store: &Store, edits: &Applied) {
        let earlier = std::mem::replace(&mut self.libraries, Rc::new(Libraries::read(store)));
        let reinterpreted = match edits.touched.len() > store.asserted_count() / 2 {
            true => Changed::Everything,
            false => self.libraries.reinterpreted(&earlier, store),
        };
        if let Some(engine) = &mut self.engine {
            let rule = classification_rule(self.libraries.clone());
            engine.set_classification(store, rule, &reinterpreted);
        }
        if self.skips_checks {
            return;
        }
        let (findings, gaps) = self.libraries.check(store);
        self.library_gaps = gaps;
        self.validator.report("proxy", findings);
        for (name, check) in [
            (
                "classifications",
                classification_check(self.libraries.clone()),
            ),
            ("kinds", kind_check(self.libraries.clone())),
            ("deprecations", deprecation_check(self.libraries.clone())),
        ] {
            self.validator.set_check(store, name, check, &reinterpreted);
        }
    }

    pub fn libraries(&self) -> &Libraries {
        &self.libraries
    }

    pub fn findings(&self) -> &FindingIndex {
        self.validator.findings()
    }

    /// The user's rules, then their constraints.
    pub fn checks(&self, store: &Store) -> Vec<Check> {
        let rules = self.engine.iter().flat_map(|engine| engine.checks(store));
        let mut checks: Vec<_> = rules.chain(self.validator.checks(store)).collect();
        for check in checks.iter_mut().filter(|_| self.is_stopped) {
            if matches!(check.verdict, Verdict::Passed | Verdict::MatchedNothing) {
                check.verdict = Verdict::CouldNotCheck(STOPPED.to_owned());
            }
        }
        checks
    }

    /// What else the verdict does not cover, missing imports aside.
    pub fn gaps(&self, store: &Store) -> Vec<Gap> {
        let gap = |code, message, failed| Gap {
            code,
            message,
            source: None,
            failed,
        };
        let mut gaps = self.engine.as_ref().map_or_else(
            || {
                vec![gap(
                    "inference-off",
                    message!["Inference is off: no axiom, classification or rule was applied."],
                    false,
                )]
            },
            Engine::gaps,
        );
        if let Some((reasoning, engine)) = self.reasoning.as_ref().zip(self.engine.as_ref()) {
            gaps.extend(reasoning.gaps(store, engine));
        }
        gaps.extend(self.library_gaps.iter().chain(&self.file_gaps).cloned());
        gaps.extend(
            self.is_stopped
                .then(|| gap("stopped", message![STOPPED], true)),
        );
        gaps.extend_from_slice(&self.dex_gaps);
        gaps.extend_from_slice(&self.template_gaps);
        gaps.extend(self.validator.failures().map(|(name, reason)| {
            gap(
                "out-of-budget",
                message![format!("The check of {name} stopped. {reason}")],
                true,
            )
        }));
        gaps
    }

    /// What may have come or gone since the last call.
    pub fn take_changed(&mut self) -> Changed {
        std::mem::take(&mut self.changed)
    }

    /// The triples about a subject that update rules hide, each with such a rule as a sentence.
    pub fn hidden_on(&self, store: &Store, subject: TermId) -> Vec<(Triple, &Message)> {
        let engine = self.engine.as_ref();
        engine.map_or_else(Vec::new, |engine| engine.hidden_on(store, subject))
    }

    pub fn explain(&self, store: &Store, triple: Triple) -> Vec<ProofLine> {
        let ground = if store.is_asserted(triple) {
            Ground::Asserted
        } else {
            Ground::NotFound
        };
        let unexplained = || {
            vec![ProofLine {
                depth: 0,
                triple,
                ground,
            }]
        };
        self.engine
            .as_ref()
            .map_or_else(unexplained, |engine| engine.explain(store, triple))
    }
}
