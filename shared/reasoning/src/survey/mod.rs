//! Keeps the reasoner's answers about individuals current, island by island.

mod assumption;
mod explorer;
mod lessons;
mod lists;
mod news;
mod pieces;
mod scope;
mod shape;
mod solver;
mod summary;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use ontomill_dl::{Budget, Fact, Task};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use self::explorer::{Explorer, Extent};
pub(crate) use self::news::Cause;
use self::scope::Scope;
pub(crate) use self::scope::{has_clash, prepare};
use self::shape::{Island, Shape, ends};
use self::solver::{Answer, Baseline, Question, Solver};
use self::summary::Check;
use crate::ontology::Ontology;
use crate::relevance::{Trigger, Values};

/// About how many triples a step reads, and how many it hands over.
const STEP_WORK: usize = 50_000;
const STEP_GIFTS: usize = 10_000;

/// Answers that no island has any more are kept, up to this many, since an undo brings them back.
const MOST_SPARE_ANSWERS: usize = 10_000;

pub(crate) enum Progress {
    Working,
    /// New triples for the store. The next step expects them to be there.
    Found(Vec<Triple>),
    Rest,
}

/// Facts that cannot all hold.
#[derive(Clone)]
pub(crate) struct Conflict {
    pub individuals: Vec<TermId>,
    pub triples: Vec<Triple>,
}

/// How far the answers can be trusted to be all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Coverage {
    pub undecided: usize,
    pub is_too_connected: bool,
}

struct Placed {
    members: Vec<TermId>,
    /// `None` if the budget was used up.
    answer: Option<Rc<Answer>>,
    conflicts: Vec<Conflict>,
    is_hub: bool,
    is_cut: bool,
    is_loose: bool,
    is_doubtful: bool,
}

enum Reply {
    Answer(Answer),
    Check(Check),
}

pub(crate) struct Survey {
    scope: Rc<Scope>,
    /// With value lists there are two: one takes their members for mere values.
    other_scope: Option<Rc<Scope>>,
    /// The individuals that made it give that up.
    obstacle: FxHashSet<TermId>,
    may_retry: bool,
    /// Some gifts are from islands of the other scope, whose reasons no edit would be traced to.
    has_stray_gifts: bool,
    explorer: Explorer,
    budget: Budget,
    /// The call under way has it.
    solver: Option<Solver>,
    call: Option<Task<(Solver, Reply)>>,
    baseline: Rc<Baseline>,
    answers: FxHashMap<Rc<Shape>, Rc<Answer>>,
    /// The shapes in the last summary, and how its check ended.
    checked: Option<(Vec<Rc<Answer>>, Option<Check>)>,
    /// The pieces to put together again, since they may have lost something.
    pieces: Vec<u64>,
    pub calls: usize,

    triggers_due: Vec<Trigger>,
    /// It may list some that are no longer due.
    queue: Vec<TermId>,
    due: FxHashSet<TermId>,
    /// They need an island because one that was cut leads to them.
    reached: FxHashSet<TermId>,
    islands: BTreeMap<u64, Placed>,
    /// Those that are cut, undecided or contradictory. Each edit looks at them, and they are few.
    troubled: BTreeSet<u64>,
    next_island: u64,
    /// Islands overlap only where some neighbours are too many.
    homes: FxHashMap<TermId, Vec<u64>>,
    /// Not yet handed over, each with its island and the member that it is kept under.
    gifts: Vec<(u64, TermId, Triple)>,
    given: FxHashMap<TermId, Vec<Triple>>,
}

impl Survey {
    fn new(
        scope: Rc<Scope>,
        other_scope: Option<Rc<Scope>>,
        values: Values,
        solver: Solver,
        budget: Budget,
    ) -> Self {
        let mut survey = Self {
            explorer: Explorer::new(scope.clone(), values),
            scope,
            other_scope,
            obstacle: FxHashSet::default(),
            may_retry: false,
            has_stray_gifts: false,
            budget,
            baseline: solver.baseline.clone(),
            solver: Some(solver),
            call: None,
            answers: FxHashMap::default(),
            checked: None,
            pieces: Vec::new(),
            calls: 0,
            triggers_due: Vec::new(),
            queue: Vec::new(),
            due: FxHashSet::default(),
            reached: FxHashSet::default(),
            islands: BTreeMap::new(),
            troubled: BTreeSet::new(),
            next_island: 0,
            homes: FxHashMap::default(),
            gifts: Vec::new(),
            given: FxHashMap::default(),
        };
        survey.start_again();
        survey
    }

    /// Whether the rules settle all the data, whatever it is.
    pub fn is_idle(&self) -> bool {
        self.scope.relevance.triggers.is_empty()
    }

    /// Whether its answers are those that a survey under these axioms would give.
    pub fn serves(&self, ontology: &Ontology) -> bool {
        // Having a new class would make one of everyone.
        !self.scope.relevance.triggers.contains(&Trigger::Everyone)
            && ontology.only_adds_leaves_to(&self.scope.ontology)
    }

    fn start_again(&mut self) {
        self.islands.clear();
        self.troubled.clear();
        self.homes.clear();
        self.gifts.clear();
        self.reached.clear();
        let scope = self.scope.clone();
        let is_for_all = scope.relevance.triggers.contains(&Trigger::Everyone);
        let grouped = scope.ontology.groups.iter().filter(|_| is_for_all);
        grouped.flatten().for_each(|it| self.make_due(*it));
        self.triggers_due = match is_for_all {
            true => scope.everyone().collect(),
            false => scope.relevance.triggers.iter().copied().collect(),
        };
        if !self.is_idle() {
            scope.fixed.iter().for_each(|it| self.make_due(*it));
        }
    }

    fn make_due(&mut self, individual: TermId) {
        if self.due.insert(individual) {
            self.queue.push(individual);
        }
    }

    /// Forgets the answers that ran out of budget. With `redo`, their islands are asked about again.
    pub fn renew(&mut self, redo: bool) {
        self.answers.retain(|_, answer| answer.is_complete);
        if self.answers.len() > self.islands.len() + MOST_SPARE_ANSWERS {
            self.answers
                .retain(|_, answer| Rc::strong_count(answer) > 1);
        }
        if redo {
            self.checked.take_if(|it| it.1 == Some(Check::OutOfBudget));
            let undecided = self.islands.iter().filter(|it| !it.1.is_decided());
            for island in Vec::from_iter(undecided.map(|it| *it.0)) {
                self.dissolve(island);
            }
        } else {
            // Pieces come first after an edit: they are quick, and may be enough now.
            self.pieces.clear();
            self.may_retry = true;
            self.explorer.set_generous(false);
        }
    }

    /// Without `goes_on`, it only hands over what it has found.
    pub fn step(&mut self, store: &Store, goes_on: bool) -> Progress {
        self.explorer.work = 0;
        while self.explorer.work < STEP_WORK {
            if let Some(call) = &mut self.call {
                let spent = self.budget.spent();
                let result = call.step();
                self.explorer.work += 200 + (self.budget.spent() - spent) as usize / 2;
                result.into_iter().for_each(|it| self.take_reply(it));
            } else if let Some(trigger) = self.triggers_due.pop() {
                let scope = self.scope.clone();
                for individual in scope.triggered(store, trigger) {
                    self.explorer.work += 1;
                    self.make_due(individual);
                }
                self.explorer.work += 5;
            } else if goes_on && let Some(individual) = self.queue.pop() {
                self.explorer.work += 5;
                self.visit(store, individual);
            } else if !self.gifts.is_empty() {
                return Progress::Found(self.hand_over());
            } else if goes_on && let Some(piece) = self.pieces.pop() {
                self.rejoin(store, piece);
            } else if self.gives_up_lists(store) {
                return Progress::Working;
            } else if !goes_on || !(self.start_check(store) || self.start_rejoining()) {
                return Progress::Rest;
            }
        }
        Progress::Working
    }

    fn take_reply(&mut self, (solver, reply): (Solver, Reply)) {
        (self.solver, self.call) = (Some(solver), None);
        match (reply, &mut self.checked) {
            (Reply::Answer(answer), _) => {
                self.answers
                    .insert(answer.question.shape.clone(), Rc::new(answer));
            }
            (Reply::Check(check), Some(checked)) => checked.1 = Some(check),
            (Reply::Check(_), None) => {}
        }
    }

    fn visit(&mut self, store: &Store, name: TermId) {
        let seed = store.aliases.representative(name);
        let is_wanted = self.due.remove(&name)
            && (seed == name || !self.homes.contains_key(&seed))
            && !has_clash(store, seed)
            && (self.reached.contains(&seed) || self.scope.is_seed(store, seed));
        if !is_wanted {
            return;
        }
        let extent = self.explorer.extent(store, seed);
        let island = Island::read(store, &mut self.explorer, &extent);
        let answer = self.answers.get(&island.shape).cloned();
        if answer.is_none()
            && !self.budget.is_used_up()
            && let Some(mut solver) = self.solver.take()
        {
            // The store may change before the answer comes, so the island is read again then.
            self.make_due(name);
            self.calls += 1;
            let question = Question::new(store, island);
            let has_lists = self.scope.relevance.lists.is_some();
            self.call = Some(Task::new(async move {
                let answer = solver.answer(question, has_lists).await;
                (solver, Reply::Answer(answer))
            }));
            return;
        }
        self.place(store, extent, &island, answer);
    }

    fn place(
        &mut self,
        store: &Store,
        extent: Extent,
        island: &Island,
        answer: Option<Rc<Answer>>,
    ) {
        let number = self.next_island;
        self.next_island += 1;
        let mut earlier = Vec::<u64>::new();
        for member in &extent.members {
            self.due.remove(member);
            let homes = self.homes.entry(*member).or_default();
            earlier.extend(&*homes);
            homes.push(number);
        }
        let is_member = |homes: &FxHashMap<TermId, Vec<u64>>, it: &TermId| {
            homes.get(it).is_some_and(|it| it.contains(&number))
        };
        for old in earlier {
            if self
                .islands
                .get(&old)
                .is_some_and(|it| it.members.iter().all(|it| is_member(&self.homes, it)))
            {
                self.remove(old);
            }
        }
        for &other in &island.across {
            self.reached.insert(other);
            if !self.homes.contains_key(&other) {
                self.make_due(other);
            }
        }
        let news = answer.iter().flat_map(|it| &it.news);
        for triple in news.flat_map(|it| island.triples(*it)) {
            self.explorer.work += 2;
            let canonical = store.aliases.canonical(triple);
            let is_own = is_member(&self.homes, &canonical.subject);
            let is_trivial =
                triple.predicate == owl::SAME_AS && canonical.subject == canonical.object;
            // Only a member's island hears if the store loses the triple.
            if !(is_trivial || is_own && store.triples().contains(canonical)) {
                let owner = if is_own {
                    canonical.subject
                } else {
                    extent.members[0]
                };
                self.gifts.push((number, owner, triple));
            }
        }
        let conflicts = answer.iter().flat_map(|it| &it.conflicts);
        let conflicts = conflicts
            .map(|it| self.conflict(store, island, it))
            .collect();
        let placed = Placed {
            conflicts,
            answer,
            is_hub: extent.is_hub,
            is_cut: extent.is_cut,
            is_loose: !extent.loose.is_empty(),
            is_doubtful: island.is_doubtful,
            members: extent.members,
        };
        if placed.is_cut || !placed.is_decided() || !placed.conflicts.is_empty() {
            self.troubled.insert(number);
        }
        self.islands.insert(number, placed);
    }

    fn troubled(&self) -> impl Iterator<Item = &Placed> {
        self.troubled.iter().filter_map(|it| self.islands.get(it))
    }

    fn conflict(&self, store: &Store, island: &Island, places: &[usize]) -> Conflict {
        let facts = || places.iter().map(|at| island.shape.facts[*at]);
        let members = island.shape.slots.iter().filter(|it| it.part.is_member());
        let involved = members.filter(|slot| facts().flat_map(ends).any(|it| it == slot.name));
        let stated = |fact: Fact| {
            let text = |it: TermId| store.terms.text(it);
            let is_private =
                matches!(fact, Fact::Type(_, class) if self.scope.private.contains(&class));
            let triples = island.triples(fact).into_iter();
            let triple = triples.min_by_key(|it| {
                (
                    text(it.subject),
                    (it.predicate != rdf::TYPE).then(|| text(it.object)),
                )
            })?;
            let described = store
                .aliases
                .names(triple.subject)
                .filter_map(|it| self.scope.described.get(&it));
            match is_private {
                true => described
                    .flatten()
                    .find(|it| it.0 == triple.object)
                    .map(|it| it.1),
                false => Some(triple),
            }
        };
        Conflict {
            individuals: involved.map(|it| island.meanings[&it.name][0]).collect(),
            triples: facts().filter_map(stated).collect(),
        }
    }

    fn hand_over(&mut self) -> Vec<Triple> {
        // What the rules made of half an island's gifts would have it asked about again.
        let last_kept = self.gifts[self.gifts.len().saturating_sub(STEP_GIFTS)].0;
        let kept = self.gifts.partition_point(|it| it.0 < last_kept);
        let mut triples = Vec::new();
        for (island, owner, triple) in self.gifts.drain(kept..) {
            if self.islands.contains_key(&island) {
                let given = self.given.entry(owner).or_default();
                if !given.contains(&triple) {
                    given.push(triple);
                    triples.push(triple);
                }
            }
        }
        triples
    }

    fn remove(&mut self, number: u64) -> Vec<TermId> {
        self.troubled.remove(&number);
        let members = self
            .islands
            .remove(&number)
            .map(|it| it.members)
            .unwrap_or_default();
        for member in &members {
            let homes = self.homes.entry(*member).or_default();
            homes.retain(|it| *it != number);
            if homes.is_empty() {
                self.homes.remove(member);
            }
        }
        members
    }

    /// Makes an island's members due, and returns them.
    fn dissolve(&mut self, number: u64) -> Vec<TermId> {
        let members = self.remove(number);
        members.iter().for_each(|it| self.make_due(*it));
        members
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.troubled().flat_map(|it| &it.conflicts)
    }

    /// Takes back all that it has handed over.
    pub fn take_back(&mut self) -> Vec<Triple> {
        self.given.drain().flat_map(|it| it.1).collect()
    }
}

impl Placed {
    fn is_decided(&self) -> bool {
        self.answer.as_ref().is_some_and(|it| it.is_complete)
    }
}
