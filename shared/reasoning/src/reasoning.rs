//! The order of the work, and what an edit undoes of it.

use std::rc::Rc;

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Hierarchy, Reasoner, Task};
use ontomill_rules::{Engine, News};
use ontomill_store::{Applied, DocumentId, Store, Triple};
use rustc_hash::FxHashSet;

use crate::classes::{Classes, Extras, classify};
use crate::ontology::{Ontology, spelling};
use crate::reading::{Misspellings, Reading, is_concerned};
use crate::survey::{Cause, Conflict, Coverage, Progress, Survey, prepare};
use crate::{Ignored, Phase, Stop, Unsatisfiable};

/// A step lasts this many of the reasoner's slices.
const SLICES: usize = 5;

/// How often rules may overturn what the reasoner was told, between two edits.
const MOST_REVERSALS: usize = 200;

/// Lessons come in a few rounds, which an edit may repeat.
const LESSONS_KEPT: usize = 3;

#[derive(Clone, Copy)]
pub struct Options {
    /// The budget for the classes, and again for the individuals after each edit.
    pub work: u64,
    /// Tells the documents that give labels and declarations, but no axioms.
    pub is_vocabulary: fn(DocumentId) -> bool,
    /// Whether to tell root causes from inherited faults.
    pub finds_roots: bool,
    /// Whether to order the properties even if the reasoner knows all rules, so that none needs that.
    pub orders_properties: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            work: 30 * Budget::SECOND,
            is_vocabulary: |_| false,
            finds_roots: true,
            orders_properties: false,
        }
    }
}

enum Work {
    Classifying(Task<(Classes, Reasoner)>),
    Preparing(Task<Survey>),
    /// Classifying again, with these facts about nominals.
    Learning(Vec<Triple>, Task<(Classes, Reasoner)>),
}

/// The caller reports edits. Whenever the engine is idle, it calls [`Reasoning::follow`] while
/// that has work, and otherwise [`Reasoning::step`].
pub struct Reasoning {
    options: Options,
    budget: Budget,
    must_read: bool,
    reading: Option<Reading>,
    misspellings: Misspellings,
    pub(crate) ontology: Rc<Ontology>,
    work: Option<Work>,
    must_classify: bool,
    /// Whether the survey outlasts the next classification.
    keeps_survey: bool,
    pub(crate) classes: Option<Rc<Classes>>,
    /// Hierarchies that rest on what the data teaches about nominals; the last one may be in force.
    taught: Vec<(Vec<Triple>, Rc<Classes>)>,
    is_taught: bool,
    /// Whether the lessons were looked at since the last edit.
    has_learnt: bool,
    /// Whether there were too many to tell the classification.
    pub(crate) lacks_lessons: bool,
    /// The lessons, triples and links that the engine has been given.
    published: [Vec<Triple>; 3],
    pub(crate) survey: Option<Survey>,
    pub(crate) conflicts: Vec<Conflict>,
    pub(crate) coverage: Coverage,
    pub(crate) ignored: Vec<Ignored>,
    /// Why the classification ended early, if it did.
    pub(crate) classes_stop: Option<Stop>,
    /// Since the last edit.
    pub(crate) stop: Option<Stop>,
    has_started: bool,
    reversals: usize,
    is_at_rest: bool,
    classifications: usize,
}

impl Reasoning {
    /// Starts from whatever the store asserts.
    pub fn new(options: Options, engine: &mut Engine) -> Self {
        engine.expect_reasoner();
        Self {
            options,
            budget: Budget::new(options.work),
            must_read: true,
            reading: None,
            misspellings: Misspellings::default(),
            ontology: Rc::default(),
            work: None,
            must_classify: true,
            keeps_survey: false,
            classes: None,
            taught: Vec::new(),
            is_taught: false,
            has_learnt: false,
            lacks_lessons: false,
            published: Default::default(),
            survey: None,
            conflicts: Vec::new(),
            coverage: Coverage::default(),
            ignored: Vec::new(),
            classes_stop: None,
            stop: None,
            has_started: false,
            reversals: 0,
            is_at_rest: false,
            classifications: 0,
        }
    }

    pub fn note(&mut self, store: &Store, applied: &Applied) {
        let is_concerned = |it: &Triple| is_concerned(store, &self.ontology, *it);
        self.must_read |= self.reading.take().is_some()
            || applied.restructured
            || applied.touched.iter().any(is_concerned);
        // A classification that was cancelled is not taken up again by an edit to data.
        if matches!(self.work, Some(Work::Classifying(_))) {
            self.classes_stop = self.classes_stop.or(self.stop);
        } else {
            self.budget.renew(self.options.work);
        }
        (self.has_started, self.is_at_rest, self.stop, self.reversals) = (false, false, None, 0);
        self.has_learnt = false;
        self.survey.iter_mut().for_each(|it| it.renew(false));
    }

    /// Ends soon, and keeps what was found.
    pub fn cancel(&mut self) {
        if !self.is_at_rest {
            self.stop = Some(Stop::Cancelled);
            self.budget.cancel();
        }
    }

    /// Takes up what was left undecided, with twice the budget.
    pub fn resume(&mut self) {
        if self.status().stop.is_some_and(Stop::can_resume) && self.is_at_rest {
            self.options.work = self.options.work.saturating_mul(2);
            self.budget.renew(self.options.work);
            (self.stop, self.is_at_rest) = (None, false);
            self.must_classify = self.classes().is_none_or(|it| !it.is_complete);
            self.survey.iter_mut().for_each(|it| it.renew(true));
        }
    }

    pub fn phase(&self) -> Option<Phase> {
        Some(match self.work {
            _ if self.is_at_rest => return None,
            _ if self.must_read || self.reading.is_some() => Phase::Reading,
            Some(Work::Classifying(_) | Work::Learning(..)) => Phase::Classes,
            _ if self.must_classify => Phase::Classes,
            _ => Phase::Individuals,
        })
    }

    /// Whether results in the store may be stale. Nothing should be checked until they are out.
    pub fn must_follow(&self, engine: &Engine) -> bool {
        self.must_read || self.reading.is_some() || engine.has_news_for_reasoner()
    }

    /// Takes a step towards removing the results that changes have put in doubt.
    pub fn follow(&mut self, store: &mut Store, engine: &mut Engine) {
        if std::mem::take(&mut self.must_read) {
            self.reading = Some(Reading::new(
                store,
                self.options.is_vocabulary,
                &mut self.misspellings,
            ));
        }
        if let Some(reading) = &mut self.reading {
            let Some(ontology) = reading.step(store) else {
                return;
            };
            self.reading = None;
            self.take_ontology(store, engine, ontology);
        }
        self.take_news(store, engine);
    }

    fn take_ontology(&mut self, store: &mut Store, engine: &mut Engine, ontology: Ontology) {
        let has_same_axioms = ontology.has_same_axioms(&self.ontology);
        if !has_same_axioms && self.can_keep_results(&ontology) {
            // The engine keeps the old hierarchy until the new one replaces it.
            (self.work, self.classes, self.must_classify) = (None, None, true);
            self.keeps_survey = true;
        } else if !has_same_axioms {
            (self.work, self.classes, self.must_classify) = (None, None, true);
            (self.taught, self.is_taught) = (Vec::new(), false);
            self.drop_survey(store, engine);
            self.publish(store, engine);
        } else if !ontology.has_same_data(&self.ontology) {
            self.work.take_if(|it| !matches!(it, Work::Classifying(_)));
            self.drop_survey(store, engine);
            self.taught.clear();
            if std::mem::take(&mut self.is_taught) {
                self.publish(store, engine);
            }
        }
        self.ontology = Rc::new(ontology);
        self.list_ignored();
    }

    /// Whether all that is known of the individuals holds under the new axioms, and is all there is.
    fn can_keep_results(&self, ontology: &Ontology) -> bool {
        let is_sound = |it: &Rc<Classes>| it.is_complete && it.contradictions.is_empty();
        self.taught.is_empty()
            && self.classes.as_ref().is_some_and(is_sound)
            && self.survey.as_ref().is_some_and(|it| it.serves(ontology))
    }

    fn drop_survey(&mut self, store: &mut Store, engine: &mut Engine) {
        (self.conflicts, self.coverage) = Default::default();
        if let Some(mut survey) = self.survey.take() {
            engine.remove_reasoned(store, survey.take_back());
        }
    }

    fn take_news(&mut self, store: &mut Store, engine: &mut Engine) {
        let News { added, removed } = engine.take_news();
        let has_lost = |lessons: &[Triple]| {
            !removed.is_empty() && {
                let all =
                    FxHashSet::from_iter(lessons.iter().map(|it| store.aliases.canonical(*it)));
                removed.any(|it| all.contains(&it))
            }
        };
        self.work
            .take_if(|work| matches!(work, Work::Learning(lessons, _) if has_lost(lessons)));
        if self.is_taught && has_lost(self.lessons()) {
            self.is_taught = false;
            self.publish(store, engine);
            self.count_reversal();
        }
        let Some(survey) = &mut self.survey else {
            return;
        };
        let cause = match self.has_started {
            true => Cause::Consequence {
                has_user_rules: engine.user_rule_count() > 0,
            },
            false => Cause::Doubt,
        };
        let mut withdrawn = survey.note(store, &removed, Cause::Doubt);
        withdrawn.extend(survey.note(store, &added, cause));
        if !self.has_started {
            self.conflicts = survey.conflicts().cloned().collect();
        }
        if !withdrawn.is_empty() {
            engine.remove_reasoned(store, withdrawn);
            self.count_reversal();
        }
    }

    fn count_reversal(&mut self) {
        self.reversals += usize::from(self.has_started);
        if self.reversals > MOST_REVERSALS {
            self.stop = Some(Stop::Negation);
        }
    }

    /// Returns whether a new hierarchy has entered the store.
    pub fn step(&mut self, store: &mut Store, engine: &mut Engine) -> bool {
        self.has_started = true;
        engine.wait_for_reasoner();
        if std::mem::take(&mut self.must_classify) {
            (self.taught, self.is_taught, self.classes_stop) = (Vec::new(), false, None);
            if !std::mem::take(&mut self.keeps_survey) {
                self.drop_survey(store, engine);
            }
            self.work = Some(Work::Classifying(self.classification(store, engine, &[])));
        }
        match (self.work.take(), &mut self.survey, self.classes.clone()) {
            (Some(work), ..) => return self.go_on(store, engine, work),
            (None, Some(survey), _) => match survey.step(store, self.stop.is_none()) {
                Progress::Working => {}
                Progress::Found(triples) => engine.add_reasoned(store, triples),
                Progress::Rest => self.end_round(store, engine),
            },
            (None, None, classes) => self.prepare(store, classes.unwrap_or_default(), None),
        }
        false
    }

    fn classification(
        &mut self,
        store: &Store,
        engine: &Engine,
        lessons: &[Triple],
    ) -> Task<(Classes, Reasoner)> {
        self.classifications += 1;
        self.renew_budget();
        let (mut terms, mut axioms) = (self.ontology.terms.clone(), self.ontology.axioms.clone());
        let signature = &self.ontology.signature;
        let plain = lessons
            .iter()
            .filter_map(|it| signature.assertion(store, *it));
        let (mains, groups) = (FxHashSet::from_iter(lessons), self.ontology.groups.iter());
        let described = self.ontology.descriptions.iter().cloned();
        let others = described.chain(groups.cloned().map(Axiom::DifferentIndividuals));
        for axiom in plain.chain(others.filter(|it| mains.contains(&self.ontology.mains[it]))) {
            terms.add_axiom(&store.terms, &axiom);
            axioms.push(axiom);
        }
        let extras = Extras {
            roots: self.options.finds_roots,
            properties: self.options.orders_properties
                || engine.user_rule_count() > self.ontology.plain_rule_count(),
        };
        Task::new(classify(
            Rc::new(terms),
            axioms,
            extras,
            self.budget.clone(),
        ))
    }

    fn renew_budget(&mut self) {
        self.budget.renew(if self.stop.is_some() {
            0
        } else {
            self.options.work
        });
    }

    fn prepare(&mut self, store: &Store, classes: Rc<Classes>, reasoner: Option<Reasoner>) {
        self.renew_budget();
        let survey = prepare(
            store,
            self.ontology.clone(),
            classes,
            None,
            reasoner,
            self.budget.clone(),
        );
        self.work = Some(Work::Preparing(Task::new(survey)));
    }

    fn go_on(&mut self, store: &mut Store, engine: &mut Engine, mut work: Work) -> bool {
        let result = match &mut work {
            Work::Preparing(task) => {
                self.survey = (0..SLICES).find_map(|_| task.step());
                self.work = self.survey.is_none().then_some(work);
                if self.work.is_none() {
                    self.list_ignored();
                }
                return false;
            }
            Work::Classifying(task) | Work::Learning(_, task) => {
                (0..SLICES).find_map(|_| task.step())
            }
        };
        let Some((mut classes, reasoner)) = result else {
            self.work = Some(work);
            return false;
        };
        classes.sort_faults(&store.terms);
        self.classes_stop = self.classes_stop.or(self.stop);
        let classes = Rc::new(classes);
        if let Work::Learning(lessons, _) = work {
            self.taught
                .drain(..(self.taught.len() + 1).saturating_sub(LESSONS_KEPT));
            self.taught.push((lessons, classes));
            self.is_taught = true;
        } else {
            self.classes = Some(classes.clone());
            self.list_ignored();
            match self.survey {
                Some(_) => self.renew_budget(),
                None => self.prepare(store, classes, Some(reasoner)),
            }
        }
        self.publish(store, engine);
        true
    }

    /// More lessons only add to what is published. To replace a link by two would put all that
    /// rests on it in doubt, the lessons too.
    fn publish(&mut self, store: &mut Store, engine: &mut Engine) {
        let [known, mut triples, mut links] = std::mem::take(&mut self.published);
        let lessons = FxHashSet::from_iter(self.lessons());
        if !self.is_taught || !known.iter().all(|it| lessons.contains(it)) {
            (triples, links) = Default::default();
        }
        for classes in self.classes.iter().chain(self.taught().map(|it| &it.1)) {
            triples.extend(&classes.triples);
            links.extend(&classes.links);
        }
        let mut seen = FxHashSet::default();
        links.retain(|it| seen.insert(*it));
        engine.set_hierarchy(store, &triples, &links);
        if self.is_taught {
            self.published = [self.lessons().to_vec(), triples, links];
        }
    }

    fn end_round(&mut self, store: &mut Store, engine: &mut Engine) {
        let is_classified = |it: &Rc<Classes>| it.is_complete && it.contradictions.is_empty();
        let survey = self
            .survey
            .as_ref()
            .filter(|_| self.classes.as_ref().is_some_and(is_classified));
        let mut lessons;
        (lessons, self.lacks_lessons) = survey.map(|it| it.lessons(store)).unwrap_or_default();
        // A lesson that leads to a contradiction would otherwise come and go for ever.
        let is_stale = !std::mem::replace(&mut self.has_learnt, true);
        let known = FxHashSet::from_iter(self.lessons());
        let is_new = |it: &Triple| !known.contains(it);
        let differs = if is_stale {
            lessons != self.lessons()
        } else {
            lessons.iter().any(is_new)
        };
        if differs && self.stop.is_none() {
            if !is_stale {
                lessons.extend(self.lessons());
                lessons.sort_unstable_by_key(|it| (spelling(store, *it), *it));
                lessons.dedup();
            }
            match self.taught.iter().position(|it| it.0 == lessons) {
                Some(at) => self.taught[at..].rotate_left(1),
                None if lessons.is_empty() => {}
                None => {
                    let task = self.classification(store, engine, &lessons);
                    self.work = Some(Work::Learning(lessons, task));
                    return;
                }
            }
            self.is_taught = !lessons.is_empty();
            self.publish(store, engine);
        } else if !engine.release(store) {
            self.is_at_rest = true;
            if let Some(survey) = &self.survey {
                self.conflicts = survey.conflicts().cloned().collect();
                self.coverage = survey.coverage();
            }
        }
    }

    fn taught(&self) -> Option<&(Vec<Triple>, Rc<Classes>)> {
        self.taught.last().filter(|_| self.is_taught)
    }

    pub(crate) fn lessons(&self) -> &[Triple] {
        self.taught().map_or(&[], |it| &it.0)
    }

    pub(crate) fn lessons_made_a_difference(&self) -> bool {
        let untaught = self.classes.as_ref().map(|it| &it.triples);
        self.taught()
            .is_some_and(|it| Some(&it.1.triples) != untaught)
    }

    /// Those that are in the store.
    pub(crate) fn classes(&self) -> Option<&Rc<Classes>> {
        self.taught().map(|it| &it.1).or(self.classes.as_ref())
    }

    pub fn hierarchy(&self) -> Option<&Hierarchy> {
        self.classes().map(|it| &it.hierarchy)
    }

    /// Root causes come first.
    pub fn unsatisfiable(&self) -> &[Unsatisfiable] {
        self.classes().map_or(&[], |it| &it.faults)
    }

    /// How often the classes were classified, and how often the reasoner was asked about
    /// individuals since the last time.
    pub fn effort(&self) -> (usize, usize) {
        (
            self.classifications,
            self.survey.as_ref().map_or(0, |it| it.calls),
        )
    }
}
