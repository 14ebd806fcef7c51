use std::hash::BuildHasher;
use std::ops::ControlFlow;

use ontomill_incremental::Fuel;
use ontomill_store::vocab::owl;
use ontomill_store::{Dictionary, Store, TermId, Triple};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Groups, Guard, Rule, Slot, Variable};
use crate::Value;
use crate::value::{are_identical, full_value, is_in};

type Bindings = [Option<TermId>];
type Found<'a> = dyn FnMut(&Bindings) -> ControlFlow<()> + 'a;

/// The literals of each value, so that keys join by lookup.
#[derive(Default)]
pub(crate) struct Spellings {
    by_value: FxHashMap<u64, Vec<TermId>>,
    known_terms: usize,
    /// It is slow to fill, so it stays empty until some literal has no [`Value`] but a full one.
    by_full_value: FxHashMap<ontomill_datatypes::Value, Vec<TermId>>,
}

impl Spellings {
    pub fn catch_up(&mut self, terms: &Dictionary) {
        let mut unread = (!self.by_full_value.is_empty()).then_some(self.known_terms);
        for term in terms.ids_from(self.known_terms) {
            if let Some(value) = Value::of(terms, term) {
                self.by_value
                    .entry(FxBuildHasher.hash_one(value))
                    .or_default()
                    .push(term);
            } else if unread.is_none() && full_value(terms, term).is_some() {
                unread = Some(0);
            }
            self.known_terms += 1;
        }
        for term in unread.into_iter().flat_map(|it| terms.ids_from(it)) {
            if let Some(value) = full_value(terms, term) {
                self.by_full_value.entry(value).or_default().push(term);
            }
        }
    }

    fn of(&self, terms: &Dictionary, term: TermId) -> impl Iterator<Item = TermId> {
        let full = Some(&self.by_full_value).filter(|it| !it.is_empty());
        let full = full.and_then(|it| it.get(&full_value(terms, term)?));
        let value = Value::of(terms, term)
            .filter(|_| full.is_none())
            .into_iter();
        let all = value.flat_map(move |it| self.of_value(terms, it));
        let all = all.chain(full.into_iter().flatten().copied());
        all.filter(move |other| *other != term).chain([term])
    }

    pub fn of_value(&self, terms: &Dictionary, value: Value) -> impl Iterator<Item = TermId> {
        let similar = self.by_value.get(&FxBuildHasher.hash_one(&value));
        let similar = similar.into_iter().flatten().copied();
        similar.filter(move |it| Value::of(terms, *it).is_some_and(|it| it == value))
    }
}

fn same_value(terms: &Dictionary, left: TermId, right: TermId) -> bool {
    left == right || are_identical(terms, left, right) == Some(true)
}

/// Finds the ways in which a rule's body holds.
pub(crate) struct Matcher<'a> {
    store: &'a Store,
    spellings: &'a Spellings,
    fuel: &'a Fuel,
    /// Matches every name of equal individuals, as proofs need, rather than their representative.
    spelt_out: bool,
    /// Also finds what was concluded before individuals became the same, or were said to differ.
    pub is_doubting: bool,
    bindings: Vec<Option<TermId>>,
    atoms: Vec<Atom>,
}

impl<'a> Matcher<'a> {
    pub fn new(store: &'a Store, spellings: &'a Spellings, fuel: &'a Fuel) -> Self {
        Self {
            store,
            spellings,
            fuel,
            spelt_out: false,
            is_doubting: false,
            bindings: Vec::new(),
            atoms: Vec::new(),
        }
    }

    pub fn spelt_out(self) -> Self {
        Self {
            spelt_out: true,
            ..self
        }
    }

    /// Adds to `conclusions` what follows when the triple is the rule's premise at `place`.
    pub fn conclude(
        &mut self,
        rule: &Rule,
        place: usize,
        premise: Triple,
        conclusions: &mut Vec<Triple>,
    ) {
        let terms = &self.store.terms;
        // Most axioms give such rules: those on subclasses, domains, ranges and inverses.
        if let ([atom], []) = (&rule.body[..], &rule.guards[..]) {
            self.fuel.spend(1);
            let conclusion = atom.rewrite(premise, rule.head);
            return conclusions.extend(conclusion.filter(|it| !terms.is_literal(it.subject)));
        }
        let _ = self.search(rule, Some(place), premise, &mut |bindings| {
            conclusions.extend(
                rule.head
                    .ground(bindings)
                    .filter(|it| !terms.is_literal(it.subject)),
            );
            ControlFlow::Continue(())
        });
    }

    /// Calls `found` for each way in which the rule gives the triple, until it breaks.
    pub fn derive(
        &mut self,
        rule: &Rule,
        conclusion: Triple,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        self.search(rule, None, conclusion, found)
    }

    pub fn gives(&mut self, rule: &Rule, conclusion: Triple) -> bool {
        let found = self.derive(rule, conclusion, &mut |_| ControlFlow::Break(()));
        found.is_break()
    }

    fn search(
        &mut self,
        rule: &Rule,
        place: Option<usize>,
        start: Triple,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        let (mut bindings, mut atoms) = (
            std::mem::take(&mut self.bindings),
            std::mem::take(&mut self.atoms),
        );
        bindings.clear();
        bindings.resize(rule.variable_count(), None);
        atoms.clone_from(&rule.body);
        let first = place.map_or(rule.head, |place| atoms.swap_remove(place));
        let outcome = self.with_triple(rule, first, start, &mut atoms, &mut bindings, found);
        (self.bindings, self.atoms) = (bindings, atoms);
        outcome
    }

    fn with_triple(
        &self,
        rule: &Rule,
        atom: Atom,
        triple: Triple,
        rest: &mut [Atom],
        bindings: &mut Bindings,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        if !self.fuel.spend(1) {
            return ControlFlow::Break(());
        }
        let unbound = [atom.subject, atom.object]
            .map(|slot| slot.variable().filter(|it| bindings[it.0].is_none()));
        let mut bind = |slot: Slot, term: TermId| match slot {
            Slot::Term(constant) => constant == term,
            Slot::Variable(variable) => *bindings[variable.0].get_or_insert(term) == term,
        };
        let fits = bind(atom.subject, triple.subject) && bind(atom.object, triple.object);
        let outcome = if fits {
            self.join(rule, rest, bindings, found)
        } else {
            ControlFlow::Continue(())
        };
        unbound
            .into_iter()
            .flatten()
            .for_each(|variable| bindings[variable.0] = None);
        outcome
    }

    fn join(
        &self,
        rule: &Rule,
        atoms: &mut [Atom],
        bindings: &mut Bindings,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        if let Some((known, unbound)) = rule
            .guards
            .iter()
            .find_map(|guard| half_bound(guard, bindings))
        {
            let outcome = self
                .spellings
                .of(&self.store.terms, known)
                .try_for_each(|spelling| {
                    bindings[unbound.0] = Some(spelling);
                    self.join(rule, atoms, bindings, found)
                });
            bindings[unbound.0] = None;
            return outcome;
        }
        if rule
            .guards
            .iter()
            .any(|guard| self.holds(guard, bindings) == Some(false))
        {
            return ControlFlow::Continue(());
        }
        if atoms.len() > 1 {
            atoms.swap(0, self.cheapest(atoms, bindings));
        }
        let Some((&mut atom, rest)) = atoms.split_first_mut() else {
            return found(bindings);
        };
        let (subject, object) = (atom.subject.value(bindings), atom.object.value(bindings));
        let next = |triple| self.with_triple(rule, atom, triple, rest, bindings, found);
        if self.spelt_out {
            return self
                .store
                .entailed()
                .matching(subject, Some(atom.predicate), object)
                .try_for_each(next);
        }
        let stored = self
            .store
            .triples()
            .matching(subject, Some(atom.predicate), object);
        stored
            .filter(|triple| self.store.aliases.canonical(*triple) == *triple)
            .filter(|triple| !self.store.hidden.contains(triple))
            .try_for_each(next)
    }

    fn cheapest(&self, atoms: &[Atom], bindings: &Bindings) -> usize {
        let ends = |atom: &Atom| (atom.subject.value(bindings), atom.object.value(bindings));
        let size = |at: &usize| {
            let (subject, object) = ends(&atoms[*at]);
            self.store
                .triples()
                .estimate(subject, Some(atoms[*at].predicate), object)
        };
        let test = atoms
            .iter()
            .position(|atom| matches!(ends(atom), (Some(_), Some(_))));
        test.or_else(|| (0..atoms.len()).min_by_key(size))
            .unwrap_or(0)
    }

    fn same(&self, left: TermId, right: TermId) -> bool {
        self.store.aliases.representative(left) == self.store.aliases.representative(right)
    }

    fn share_group(&self, left: TermId, right: TermId, groups: &Groups) -> bool {
        let of = |it| {
            let names = self.store.aliases.names(it);
            names.filter_map(|it| groups.get(&it)).flatten()
        };
        of(left).any(|group| of(right).any(|it| it == group))
    }

    /// `None` while one of its variables is unbound.
    fn holds(&self, guard: &Guard, bindings: &Bindings) -> Option<bool> {
        let (terms, aliases) = (&self.store.terms, &self.store.aliases);
        let bound = |variable: &Variable| bindings[variable.0];
        let membership =
            |variable, datatype: &TermId| Some(is_in(terms, bound(variable)?, *datatype));
        Some(match guard {
            Guard::Mergeable(left, right) => {
                let (left, right) = (bound(left)?, bound(right)?);
                let are_resources = !terms.is_literal(left) && !terms.is_literal(right);
                are_resources
                    && (left != right || !self.spelt_out && !aliases.group(left).is_empty())
            }
            Guard::Apart(..) | Guard::Compatible(..) if self.is_doubting => true,
            Guard::Apart(left, right, groups) => {
                let (left, right) = (bound(left)?, bound(right)?);
                !self.same(left, right) && groups.iter().all(|it| self.share_group(left, right, it))
            }
            Guard::Compatible(left, right, groups) => {
                let (left, right) = (bound(left)?, bound(right)?);
                let differs =
                    |one, other| (self.store.entailed()).contains(one, owl::DIFFERENT_FROM, other);
                self.same(left, right)
                    || !(self.share_group(left, right, groups)
                        || differs(left, right)
                        || differs(right, left))
            }
            Guard::Equal(variable, term) => same_value(terms, bound(variable)?, *term),
            Guard::Respelt(left, right) => same_value(terms, bound(left)?, bound(right)?),
            Guard::Unequal(left, right) => {
                let (left, right) = (bound(left)?, bound(right)?);
                left != right && are_identical(terms, left, right) == Some(false)
            }
            Guard::InDatatype(variable, datatype) => {
                terms.datatype(bound(variable)?) == Some(*datatype)
                    || membership(variable, datatype)? == Some(true)
            }
            Guard::OutsideDatatype(variable, datatype) => {
                membership(variable, datatype)? == Some(false)
            }
            Guard::LaterMember(variable, members, place) => aliases
                .names(bound(variable)?)
                .any(|name| members.get(&name).is_some_and(|at| at > place)),
            Guard::TwoMembers(variable, members) => {
                aliases
                    .names(bound(variable)?)
                    .filter(|name| members.contains_key(name))
                    .count()
                    > 1
            }
        })
    }
}

/// The known value and the unbound variable of a guard that can bind it.
fn half_bound(guard: &Guard, bindings: &Bindings) -> Option<(TermId, Variable)> {
    let Guard::Respelt(left, right) = guard else {
        return None;
    };
    match (bindings[left.0], bindings[right.0]) {
        (Some(known), None) => Some((known, *right)),
        (None, Some(known)) => Some((known, *left)),
        _ => None,
    }
}
