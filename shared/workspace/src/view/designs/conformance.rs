//! Whether a real thing conforms to a model. Structure is judged by the findings of the
//! vocabulary's constraints. Limits and types are compared with what is stated, since the reasoner
//! takes a thing that is said to be of a model to keep its limits, even without a value.

use ontomill_axioms::manchester::Renderer;
use ontomill_protocol::{Judgement, Ruling, Severity, Verdict};
use ontomill_store::TermId;
use rustc_hash::FxHashSet;

use crate::designs::{Claim, Limit, Opml};
use crate::view::View;

const MAX_REASONS: usize = 20;

impl View<'_> {
    /// Whether every constraint of the vocabulary has run. If not, no structure conforms.
    pub(super) fn has_checked_structure(self) -> bool {
        let opml = self.opml();
        let owners = ["Element", "Connector"].map(|it| opml.term(it));
        let mut checks = self.pipeline.checks(self.store);
        checks.retain(|it| owners.contains(&it.class));
        let has_run =
            |it: &Verdict| !matches!(it, Verdict::CouldNotCheck(_) | Verdict::SwitchedOff);
        !checks.is_empty() && checks.iter().all(|it| has_run(&it.verdict))
    }

    /// A rivet is judged against the design of a bolt, since both are fasteners. A car is not.
    fn is_of_another_product(self, thing: TermId, model: TermId) -> bool {
        let opml = self.opml();
        let devices = self.store.asserted().objects(thing, opml.term("device"));
        let types = Vec::from_iter(devices.flat_map(|it| opml.generals(it)));
        let specified = opml.specified(model).into_iter();
        let kin = Vec::from_iter(specified.flat_map(|it| opml.lineage(it.0)));
        let is_akin = |own: &TermId| kin.iter().any(|it| opml.is_under(*own, *it));
        let is_said = (opml.generals(thing).iter()).any(|it| opml.is_under(*it, model));
        !(is_said || types.is_empty() || kin.is_empty() || types.iter().any(is_akin))
    }

    pub(super) fn conformance(self, thing: TermId, model: TermId, is_checked: bool) -> Judgement {
        if self.is_of_another_product(thing, model) {
            return Judgement {
                ruling: Ruling::Unrelated,
                reasons: Vec::new(),
            };
        }
        let mut inspection = Inspection {
            view: self,
            opml: self.opml(),
            is_checked,
            waiting: vec![(thing, model)],
            faults: Vec::new(),
            gaps: Vec::new(),
        };
        let mut seen = FxHashSet::default();
        while let Some((thing, class)) = inspection.waiting.pop() {
            if seen.insert((thing, class)) {
                inspection.inspect(thing, class);
            }
        }
        let Inspection { faults, gaps, .. } = inspection;
        let (ruling, mut reasons) = match (faults.is_empty(), gaps.is_empty()) {
            (false, _) => (Ruling::Fails, faults),
            (true, false) => (Ruling::Unknown, gaps),
            (true, true) => (Ruling::Conforms, Vec::new()),
        };
        reasons.sort();
        reasons.dedup();
        if reasons.len() > MAX_REASONS {
            let more = reasons.split_off(MAX_REASONS).len();
            reasons.push(format!("And {more} more."));
        }
        Judgement {
            ruling,
            reasons: reasons.into_iter().map(|it| (it, None)).collect(),
        }
    }
}

struct Inspection<'a> {
    view: View<'a>,
    opml: Opml<'a>,
    is_checked: bool,
    /// Real things, each with a class that it must conform to.
    waiting: Vec<(TermId, TermId)>,
    faults: Vec<String>,
    gaps: Vec<String>,
}

impl Inspection<'_> {
    fn label(&self, term: TermId) -> String {
        self.opml.words.label(term)
    }

    /// Against what the class says itself. What it inherits, and its elements, wait their turn.
    fn inspect(&mut self, thing: TermId, class: TermId) {
        let opml = self.opml;
        let (name, class_name) = (self.label(thing), self.label(class));
        let types = opml.generals(thing);
        let is_said = types.iter().any(|it| opml.is_under(*it, class));
        let is_model = opml.class_kind(class).is_some_and(|it| it.is_model());
        let graph = opml.store.entailed();
        let roles = Vec::from_iter(graph.objects(class, opml.term("ownElement")));
        if !is_said && (!is_model || !roles.is_empty()) {
            let may_be = is_model || types.iter().all(|it| opml.is_under(class, *it));
            match may_be {
                true => self.gaps.push(format!(
                    "{name} is not said to be of the type {class_name}."
                )),
                false => self
                    .faults
                    .push(format!("{name} is not of the type {class_name}.")),
            }
            if !is_model {
                return;
            }
        }
        let devices = Vec::from_iter(opml.store.asserted().objects(thing, opml.term("device")));
        if is_model && devices.len() != 1 {
            self.gaps.push(format!(
                "{name} needs one device, and has {}.",
                devices.len()
            ));
        }
        let artifact = opml.stated(class, "specifies");
        for device in &devices {
            self.waiting.extend(artifact.map(|it| (*device, it)));
        }
        for expression in opml.expressions(class) {
            match opml.claim(&expression) {
                Claim::General(general) if opml.class_kind(general).is_some() => {
                    self.waiting.push((thing, general))
                }
                Claim::Device(artifact) => self
                    .waiting
                    .extend(devices.iter().map(|it| (*it, artifact))),
                Claim::Limit(limit) if limit.of_device => {
                    devices.iter().for_each(|it| self.compare(*it, &limit))
                }
                Claim::Limit(limit) => self.compare(thing, &limit),
                Claim::General(general) if graph.has_type(thing, general) => {}
                Claim::Has(..) => {}
                Claim::General(_) | Claim::Other => {
                    let renderer = Renderer::new(&opml.store.terms, &opml.words.labels);
                    let text = renderer.class_expression(&expression);
                    self.gaps.push(format!(
                        "{class_name} also says \"{text}\", which is not checked here."
                    ));
                }
            }
        }
        if is_said {
            self.structure(thing, &roles);
        }
    }

    fn structure(&mut self, whole: TermId, roles: &[TermId]) {
        let opml = self.opml;
        if !roles.is_empty() && !self.is_checked {
            self.gaps
                .push("A constraint on elements or connectors has not run.".to_owned());
        }
        for finding in self.view.pipeline.findings().on(whole) {
            if finding.path.is_some_and(|it| roles.contains(&it)) {
                let message = opml.words.sentence(&finding.message);
                match finding.severity {
                    Severity::Error => self.faults.push(message),
                    _ => self.gaps.push(message),
                }
            }
        }
        for role in roles {
            let of_type = opml.stated(*role, "type");
            for filler in opml.store.entailed().objects(whole, *role) {
                let is_typed = |it: &TermId| opml.store.entailed().has_type(filler, *it);
                self.waiting
                    .extend(of_type.filter(is_typed).map(|it| (filler, it)));
            }
        }
    }

    fn compare(&mut self, thing: TermId, limit: &Limit) {
        let (opml, name, quantity) = (self.opml, self.label(thing), self.label(limit.quantity));
        let values = opml.store.entailed().objects(thing, limit.quantity);
        let values = Vec::from_iter(values.filter_map(|it| opml.number(it)));
        if values.is_empty() {
            self.gaps
                .push(format!("{name} has no value for {quantity}."));
        }
        for value in values.into_iter().filter(|it| !limit.admits(*it)) {
            let (amount, range) = (opml.amount(limit.quantity, value), opml.range_text(limit));
            self.faults.push(format!(
                "The {quantity} of {name} is {amount}, and must be {range}."
            ));
        }
    }
}
