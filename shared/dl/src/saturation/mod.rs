//! Finds what follows for a class without building a model of its own: all classes share one graph
//! of *contexts*, each of which stands for whatever has a certain set of atoms.
//!
//! It follows Kazakov, *Consequence-Driven Reasoning for Horn SHIQ Ontologies* (2009). All that it
//! finds is sound. Where no context in reach has a choice left, it is also complete.

mod completeness;
mod successors;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::SLICE;
use crate::clauses::{Atom, Clauses, Count, Meaning};
use crate::roles::Role;
use crate::values::Values;
use crate::{Budget, Stopped};

pub(crate) type ContextId = usize;

/// Some tens of megabytes.
const MAX_LABELS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Saturation {
    contexts: Vec<Context>,
    by_core: FxHashMap<Rc<[Atom]>, ContextId>,
    links: FxHashSet<(ContextId, Role, ContextId)>,
    /// The latest comes first, so that successors are mostly done before they are looked at again.
    changed: Vec<ContextId>,
    /// The contexts before this one are finished and judged.
    judged: usize,
    /// Past this many, no further contexts are made for successors.
    max_contexts: usize,
    work: u64,
}

#[derive(Default)]
struct Context {
    label: Vec<Atom>,
    atoms: FxHashSet<Atom>,
    /// How much of the label has had its consequences drawn.
    followed: usize,
    is_queued: bool,
    minima: Vec<Count>,
    maxima: Vec<Count>,
    disjunctions: Vec<usize>,
    /// The atoms with universal restrictions.
    carriers: Vec<Atom>,
    values: Option<Values>,
    outgoing: Vec<Outlet>,
    incoming: Vec<(Outlet, Vec<ContextId>)>,
    successors: Vec<Successor>,
    /// Whether its minima, its maxima or what it carries to successors have changed.
    needs_successors: bool,
    /// Whether it takes a tableau to know if this is all.
    is_open: bool,
}

/// What a context carries over a link of one role.
struct Outlet {
    role: Role,
    carried: Vec<Atom>,
    /// How many carriers have been taken into account.
    seen: usize,
}

struct Successor {
    roles: Vec<Role>,
    number: u32,
    context: ContextId,
}

impl Outlet {
    fn new(role: Role) -> Self {
        Self {
            role,
            carried: Vec::new(),
            seen: 0,
        }
    }

    /// Gives what is newly carried.
    fn update(&mut self, clauses: &mut Clauses, carriers: &[Atom], work: &mut u64) -> &[Atom] {
        let before = self.carried.len();
        *work += (carriers.len() - self.seen) as u64 / 2;
        for carrier in &carriers[self.seen..] {
            self.carried.extend(clauses.carried(*carrier, self.role));
        }
        self.seen = carriers.len();
        &self.carried[before..]
    }
}

impl Context {
    fn has(&self, atom: Atom) -> bool {
        self.atoms.contains(&atom)
    }

    fn add(&mut self, atom: Atom) -> bool {
        let is_new = self.atoms.insert(atom);
        if is_new {
            self.label.push(atom);
        }
        is_new
    }
}

impl Saturation {
    pub fn new(clauses: &Clauses) -> Self {
        Self {
            max_contexts: 1000 + 8 * clauses.atoms().len(),
            ..Self::default()
        }
    }

    pub fn for_labels() -> Self {
        Self {
            max_contexts: MAX_LABELS,
            ..Self::default()
        }
    }

    /// Atoms that follow from these. After a slice of work it gives `None`, to be called again.
    pub fn consequences(
        &mut self,
        clauses: &mut Clauses,
        core: Vec<Atom>,
        work: &mut u64,
    ) -> Option<&[Atom]> {
        if self.contexts.len() > self.max_contexts {
            return Some(&[]);
        }
        let context = self.context(core);
        while self.work < SLICE
            && let Some(changed) = self.changed.pop()
        {
            self.saturate(clauses, changed);
        }
        *work += std::mem::take(&mut self.work);
        self.changed.is_empty().then(|| self.label(context))
    }

    /// The context for the instances of a class. It is filled by [`Self::finish`].
    pub fn start(&mut self, clauses: &Clauses, class: Atom) -> ContextId {
        // Without it, a class shares its context with the successors in that class.
        let observed = clauses[Atom::OBSERVED]
            .has_effect()
            .then_some(Atom::OBSERVED);
        self.context([Atom::THING, class].into_iter().chain(observed).collect())
    }

    pub async fn finish(&mut self, clauses: &mut Clauses, budget: &Budget) -> Result<(), Stopped> {
        while let Some(context) = self.changed.pop() {
            self.saturate(clauses, context);
            budget.spend(std::mem::take(&mut self.work)).await?;
        }
        self.judge(clauses);
        Ok(())
    }

    pub fn label(&self, context: ContextId) -> &[Atom] {
        &self.contexts[context].label
    }

    pub fn holds(&self, context: ContextId, atom: Atom) -> bool {
        self.contexts[context].has(atom)
    }

    /// Whether the label is all that follows.
    pub fn is_complete(&self, context: ContextId) -> bool {
        self.holds(context, Atom::NOTHING)
            || (context < self.judged && !self.contexts[context].is_open)
    }

    fn context(&mut self, mut core: Vec<Atom>) -> ContextId {
        core.sort_unstable();
        core.dedup();
        self.work += 2 + core.len() as u64;
        if let Some(known) = self.by_core.get(core.as_slice()) {
            return *known;
        }
        let context = self.contexts.len();
        self.contexts.push(Context::default());
        self.add_all(context, &core);
        self.by_core.insert(core.into(), context);
        context
    }

    fn add_all(&mut self, context: ContextId, atoms: &[Atom]) {
        self.work += 1 + atoms.len() as u64;
        let target = &mut self.contexts[context];
        for atom in atoms {
            if target.add(*atom) && !std::mem::replace(&mut target.is_queued, true) {
                self.changed.push(context);
            }
        }
    }

    fn saturate(&mut self, clauses: &mut Clauses, context: ContextId) {
        let saturated = &mut self.contexts[context];
        saturated.is_queued = false;
        while !saturated.has(Atom::NOTHING) && saturated.followed < saturated.label.len() {
            while saturated.followed < saturated.label.len() {
                self.work += saturated.follow_next(clauses);
            }
            self.work += saturated.resolve_disjunctions(clauses);
        }
        self.inform_predecessors(clauses, context);
        if !self.holds(context, Atom::NOTHING) {
            self.update_successors(clauses, context);
        }
    }

    fn inform_predecessors(&mut self, clauses: &mut Clauses, context: ContextId) {
        let mut incoming = std::mem::take(&mut self.contexts[context].incoming);
        for (outlet, predecessors) in &mut incoming {
            let source = &self.contexts[context];
            let news = if source.has(Atom::NOTHING) {
                &[Atom::NOTHING]
            } else {
                outlet.update(clauses, &source.carriers, &mut self.work)
            };
            if !news.is_empty() {
                predecessors.iter().for_each(|it| self.add_all(*it, news));
            }
        }
        self.contexts[context].incoming = incoming;
    }
}

impl Context {
    /// Gives the work done, as the next does.
    fn follow_next(&mut self, clauses: &mut Clauses) -> u64 {
        let atom = self.label[self.followed];
        self.followed += 1;
        let definition = &clauses[atom];
        let mut conjunctions = Vec::new();
        let looked_at =
            clauses.conjunctions_in(atom, &self.label, |it| self.has(it), &mut conjunctions);
        let conflicts = definition
            .conflicts
            .iter()
            .any(|it| self.has(*it))
            .then_some(Atom::NOTHING);
        let conjunctions = conjunctions.into_iter().map(|(_, both)| both);
        for implied in definition
            .implies
            .iter()
            .copied()
            .chain(conjunctions)
            .chain(conflicts)
        {
            self.add(implied);
        }
        self.disjunctions.extend(&definition.disjunctions);
        if !definition.universals.is_empty() {
            self.carriers.push(atom);
        }
        let work = 2 + definition.implies.len() + (looked_at + definition.conflicts.len()) / 2;
        match definition.meaning {
            Meaning::AtLeast(count) => self.minima.push(count),
            Meaning::AtMost(count) => self.maxima.push(count),
            Meaning::Nominal(_) | Meaning::Loop(_) => self.is_open = true,
            Meaning::Values(values) => {
                self.values = Some(
                    clauses
                        .values
                        .intersection(self.values.unwrap_or(Values::ALL), values),
                );
                if self.values == Some(Values::NONE) {
                    self.add(Atom::NOTHING);
                }
            }
            _ => {}
        }
        self.needs_successors |= matches!(
            clauses[atom].meaning,
            Meaning::AtLeast(_) | Meaning::AtMost(_)
        );
        work as u64
    }

    /// Drops the disjunctions that hold, and concludes those with one alternative left.
    fn resolve_disjunctions(&mut self, clauses: &mut Clauses) -> u64 {
        let mut work = 0;
        for disjunction in std::mem::take(&mut self.disjunctions) {
            let mut left = clauses.disjunctions[disjunction].alternatives.clone();
            work += 2 * left.len() as u64;
            if left.iter().any(|it| self.has(*it)) {
                continue;
            }
            left.retain(|it| match clauses[*it].meaning {
                Meaning::Values(values) => !clauses
                    .values
                    .are_disjoint(self.values.unwrap_or(Values::ALL), values),
                _ => !clauses[*it].conflicts.iter().any(|other| self.has(*other)),
            });
            match left[..] {
                [] => _ = self.add(Atom::NOTHING),
                [only] => _ = self.add(only),
                _ => self.disjunctions.push(disjunction),
            }
        }
        work
    }
}
