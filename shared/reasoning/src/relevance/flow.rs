//! Follows the clauses to a fixpoint, to see what can happen that rules do not infer.
//!
//! A class or a link is *uncertain* if it can hold in one case of a disjunction without being
//! entailed. A link is *generated* if it can lead to an individual that has no name.

mod finish;
mod joins;

use ontomill_axioms::{ClassExpression, ObjectProperty as Role};
use ontomill_dl::{Budget, Hierarchy, Terms};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{Clause, Clauses};
use super::concept::Concept;
use super::{Limit, Lists, Relevance, Trigger};

/// Classes that an individual is sure to have already when it gains something uncertain. They
/// keep `Car ⊑ Petrol ⊔ Diesel` from making `Car` itself uncertain through its subclasses.
type Guard = FxHashSet<TermId>;

/// Where in a clause a conclusion stands.
#[derive(Clone, Default)]
struct Place {
    is_uncertain: bool,
    guard: Guard,
    /// The individual's stored classes and values tell whether the conclusion applies.
    is_anchored: bool,
    is_unnamed: bool,
    /// The rule engine draws it for all named individuals.
    is_ruled: bool,
    holder: Option<TermId>,
}

pub(super) struct Flow<'a> {
    clauses: &'a Clauses<'a>,
    hierarchy: &'a Hierarchy,
    terms: &'a Terms,
    /// Roles that something reads, in either direction, besides a plain domain or range.
    heard: FxHashSet<TermId>,
    has_nominals: bool,
    /// Something may be one nominal or another, so anything said of either is uncertain.
    enumerates: bool,
    uncertain_classes: FxHashMap<TermId, Guard>,
    uncertain_links: FxHashMap<Role, Guard>,
    generated: FxHashSet<Role>,
    /// Roles with an upper bound, each with whether one of those bounds needs an island.
    limited: FxHashMap<Role, bool>,
    /// Roles that lead to a nominal, and those along which something is concluded.
    to_nominals: FxHashSet<Role>,
    concluded_along: FxHashSet<Role>,
    /// Classes that are read of the members of value lists, without a link to them.
    read_afar: Vec<TermId>,
    has_grown: bool,
    found: Relevance,
}

impl<'a> Flow<'a> {
    pub fn new(clauses: &'a Clauses<'a>, hierarchy: &'a Hierarchy, terms: &'a Terms) -> Self {
        let mut flow = Self {
            clauses,
            hierarchy,
            terms,
            heard: clauses.constrained.iter().map(|it| it.iri()).collect(),
            has_nominals: false,
            enumerates: false,
            uncertain_classes: FxHashMap::default(),
            uncertain_links: FxHashMap::default(),
            generated: FxHashSet::default(),
            limited: FxHashMap::default(),
            to_nominals: FxHashSet::default(),
            concluded_along: FxHashSet::default(),
            read_afar: Vec::new(),
            has_grown: false,
            found: Relevance::default(),
        };
        for clause in clauses.clauses.iter().filter(|it| !it.is_plain_end) {
            flow.hear(&clause.concept);
        }
        for (chain, implied) in &clauses.chains {
            let members = chain.iter().filter(|_| chain[..] != [*implied, *implied]);
            flow.heard.extend(members.map(|it| it.iri()));
        }
        flow
    }

    /// For the clauses that the lists were taken out of. Any value of theirs may be unknown.
    pub fn with_lists(mut self, lists: &Lists) -> Self {
        self.has_nominals = true;
        for family in &lists.families {
            self.generated.insert(Role::Named(family.property()));
            self.heard.extend(family.roles.iter().map(|it| it.iri()));
            let read = family.read.iter();
            (self.read_afar).extend(read.filter(|it| !lists.classes.contains_key(it)));
        }
        self
    }

    fn hear(&mut self, concept: &Concept) {
        concept.any(&mut |it| {
            match it {
                Concept::Only(role, _) | Concept::NoLoop(role) => _ = self.heard.insert(role.iri()),
                Concept::AtMost(_, role, counted) => {
                    self.heard.insert(role.iri());
                    for holds in [true, false] {
                        self.hear(&Concept::of(counted, holds));
                    }
                }
                Concept::LimitsValues(property) => _ = self.heard.insert(*property),
                Concept::OneOf(_) => self.has_nominals = true,
                _ => {}
            }
            false
        });
    }

    pub async fn follow(mut self, pacer: &Budget) -> Relevance {
        let clauses = self.clauses;
        let (idle, active): (Vec<_>, Vec<_>) =
            clauses.clauses.iter().partition(|it| self.is_idle(it));
        loop {
            // Only the last pass knows all that is uncertain.
            self.found = Relevance::default();
            for clause in &active {
                pacer.spend(20).await.ok();
                self.follow_clause(clause);
            }
            idle.iter()
                .filter_map(|it| it.subclass)
                .for_each(|it| self.follow_idle(it));
            clauses
                .chains
                .iter()
                .for_each(|it| self.follow_chain(&it.0, it.1));
            clauses
                .keys
                .iter()
                .for_each(|it| self.follow_key(it.0, it.1, it.2));
            clauses.rules.iter().for_each(|it| self.follow_rule(it));
            if !std::mem::take(&mut self.has_grown) {
                return self.finish();
            }
        }
    }

    /// Whether all that follows from the clause is in the class hierarchy.
    fn is_idle(&self, clause: &Clause) -> bool {
        let (Some(_), Concept::Or(parts)) = (clause.subclass, &clause.concept) else {
            return clause.concept == Concept::Top;
        };
        let role = match parts[..] {
            [_, Concept::AtLeast(role, _)] if !self.has_nominals => role,
            [
                _,
                Concept::HasValue {
                    property,
                    is_given: false,
                },
            ] => Role::Named(property),
            _ => return false,
        };
        !self.is_heard(role)
    }

    fn follow_idle(&mut self, class: TermId) {
        if let Some(guard) = self.uncertain_classes.get(&class).cloned() {
            self.found.classes.insert(class);
            for above in self
                .with_superclasses(class)
                .filter(|it| !guard.contains(it))
            {
                self.has_grown |= narrow(&mut self.uncertain_classes, above, &guard);
            }
        }
    }

    fn is_heard(&self, role: Role) -> bool {
        (self.clauses.roles.above(role).iter()).any(|it| self.heard.contains(&it.iri()))
    }

    fn follow_clause(&mut self, clause: &Clause) {
        let place = Place {
            is_anchored: true,
            is_ruled: clause.is_settled,
            ..Place::default()
        };
        let parts = match &clause.concept {
            Concept::Or(parts) => &parts[..],
            single => std::slice::from_ref(single),
        };
        if !clause.is_settled {
            let conditions = parts.iter().filter(|it| it.is_condition());
            let triggers = triggers(conditions).unwrap_or(vec![Trigger::Everyone]);
            self.found.triggers.extend(triggers);
        }
        self.follow_cases(parts, &place);
    }

    fn follow_cases(&mut self, parts: &[Concept], outer: &Place) {
        let (conditions, conclusions): (Vec<_>, Vec<_>) =
            parts.iter().partition(|it| it.is_condition());
        let mut place = outer.clone();
        let mut doubts: Option<Guard> = None;
        let mut certain = Vec::new();
        for condition in &conditions {
            match (self.doubt(condition), condition) {
                (Some(guard), _) => {
                    doubts
                        .get_or_insert_with(|| guard.clone())
                        .retain(|it| guard.contains(it));
                }
                (None, Concept::IsNot(class)) => certain.push(*class),
                (None, _) => {}
            }
            place.is_anchored &= condition.is_local();
            place.is_ruled &= !self.reads_unnamed(condition);
        }
        place.holder = place.holder.or(certain.first().copied());
        place.is_uncertain |= doubts.is_some() || conclusions.len() > 1;
        place.is_ruled &= !place.is_uncertain;
        if place.is_uncertain {
            place.guard.extend(doubts.into_iter().flatten());
            place.guard.extend(
                certain
                    .into_iter()
                    .flat_map(|it| self.with_superclasses(it)),
            );
        }
        let is_stored = |it: &&Concept| matches!(it, Concept::Is(_));
        if !place.is_ruled || !conclusions.iter().all(is_stored) {
            conditions.iter().for_each(|it| self.read(it));
        }
        conclusions.iter().for_each(|it| self.conclude(it, &place));
    }

    fn with_superclasses(&self, class: TermId) -> impl Iterator<Item = TermId> + use<'a> {
        let above = self.hierarchy.subsumers.get(&class).into_iter().flatten();
        above.copied().chain([class])
    }

    /// If the condition is uncertain, its guard.
    fn doubt(&self, condition: &Concept) -> Option<Guard> {
        match condition {
            _ if self.enumerates => Some(Guard::default()),
            Concept::IsNot(class) => self.uncertain_classes.get(class).cloned(),
            Concept::Only(role, filler) if self.doubt(filler).is_none() => {
                self.uncertain_links.get(role).cloned()
            }
            // An unknown value is in one range or another.
            Concept::LimitsValues(property) => self
                .generated
                .contains(&Role::Named(*property))
                .then(Guard::default),
            Concept::NoLoop(role) => self.is_open(*role).then(Guard::default),
            Concept::And(parts) | Concept::Or(parts) => parts
                .iter()
                .find_map(|it| self.doubt(it))
                .map(|_| Guard::default()),
            Concept::Only(..) => Some(Guard::default()),
            _ => None,
        }
    }

    fn is_open(&self, role: Role) -> bool {
        let is_open = |it| self.generated.contains(it) || self.uncertain_links.contains_key(it);
        [role, role.inverse()].iter().any(is_open)
    }

    fn reads_unnamed(&self, condition: &Concept) -> bool {
        condition.any(&mut |it| matches!(it, Concept::Only(role, _) if self.is_open(*role)))
    }

    /// Makes sure that an island holds what the condition is about.
    fn read(&mut self, condition: &Concept) {
        condition.any(&mut |it| {
            match it {
                Concept::IsNot(class) => _ = self.found.classes.insert(*class),
                Concept::LimitsValues(property) => _ = self.found.values.insert(*property),
                Concept::NoLoop(role) => _ = self.found.looks.insert(*role),
                Concept::Only(role, filler) => {
                    self.found.looks.insert(*role);
                    if !filler.is_local() || self.doubt(filler).is_some() {
                        self.found.joins.insert(role.iri());
                    }
                }
                _ => {}
            }
            false
        });
    }

    fn conclude(&mut self, concept: &Concept, place: &Place) {
        match concept {
            _ if concept.is_condition() => self.read(concept),
            Concept::Is(class) if place.is_uncertain && !place.guard.contains(class) => {
                self.has_grown |= narrow(&mut self.uncertain_classes, *class, &place.guard);
            }
            Concept::And(parts) => parts.iter().for_each(|it| self.conclude(it, place)),
            Concept::Or(parts) => self.follow_cases(parts, place),
            Concept::AtLeast(role, filler) => self.generate(*role, filler, place),
            Concept::Only(role, filler) => self.pass_on(*role, filler, place),
            Concept::AtMost(most, role, counted) => self.limit(*most, *role, counted, place),
            Concept::OneOf(_) => {
                self.has_grown |= !std::mem::replace(&mut self.enumerates, true);
            }
            Concept::Loop(role) => {
                let place = Place {
                    is_anchored: false,
                    ..place.clone()
                };
                for role in [*role, role.inverse()] {
                    self.generate(role, &Concept::Top, &place);
                }
            }
            Concept::HasValue { property, is_given } if !is_given || !place.is_ruled => {
                for role in self.clauses.roles.above(Role::Named(*property)) {
                    self.has_grown |= self.generated.insert(role);
                }
            }
            _ => {}
        }
    }

    fn doubt_link(&mut self, role: Role, guard: &Guard) {
        for role in self.clauses.roles.above(role) {
            self.has_grown |= narrow(&mut self.uncertain_links, role, guard);
        }
    }

    fn generate(&mut self, role: Role, filler: &Concept, place: &Place) {
        let above = self.clauses.roles.above(role);
        let is_given = matches!(filler, Concept::OneOf(all) if all.len() == 1);
        if filler.any(&mut |it| matches!(it, Concept::OneOf(_))) {
            self.to_nominals.extend(&above);
        }
        if !is_given || !place.is_ruled {
            above
                .iter()
                .for_each(|it| self.has_grown |= self.generated.insert(*it));
        }
        if place.is_uncertain {
            self.doubt_link(role, &place.guard);
        }
        // Under an upper bound, the new individual may be a named one.
        let mut inner = Place {
            is_unnamed: true,
            ..Place::default()
        };
        for bounded in above.iter().filter(|_| !is_given || !place.is_ruled) {
            let Some(&is_wide) = self.limited.get(bounded) else {
                continue;
            };
            inner.is_unnamed = false;
            inner.is_uncertain |= is_wide || place.is_uncertain;
            self.found.looks.extend([*bounded, role]);
            if inner.is_uncertain || !place.is_anchored {
                self.found.joins.extend([bounded.iri(), role.iri()]);
            } else if role != *bounded || !self.is_in_range(role, filler) {
                self.found.looks.extend([bounded.inverse(), role.inverse()]);
                self.found.triggers.insert(Trigger::Link(bounded.inverse()));
            }
        }
        if inner.is_uncertain || is_given && place.is_uncertain {
            self.doubt_link(role, &place.guard);
            self.doubt_link(role.inverse(), &Guard::default());
        }
        if !is_given {
            self.conclude(filler, &inner);
        }
    }

    fn is_in_range(&self, role: Role, filler: &Concept) -> bool {
        let ranges = self
            .clauses
            .domains
            .get(&role.inverse())
            .into_iter()
            .flatten();
        let mut classes = ranges.flat_map(|it| self.with_superclasses(*it));
        *filler == Concept::Top || classes.any(|it| *filler == Concept::Is(it))
    }

    fn pass_on(&mut self, role: Role, filler: &Concept, place: &Place) {
        self.concluded_along.insert(role);
        let back = role.inverse();
        let inner = Place {
            is_uncertain: place.is_uncertain || self.uncertain_links.contains_key(&back),
            is_unnamed: place.is_unnamed && !self.is_open(role),
            is_ruled: place.is_ruled,
            ..Place::default()
        };
        let is_stored = place.is_ruled && matches!(filler, Concept::Is(_));
        if !is_stored || inner.is_uncertain {
            self.found.looks.insert(back);
            if place.is_uncertain || !place.is_anchored {
                self.found.joins.insert(role.iri());
            }
            if !place.is_ruled {
                self.found.triggers.insert(Trigger::Link(back));
            }
        }
        self.conclude(filler, &inner);
    }

    fn limit(&mut self, most: u32, role: Role, counted: &ClassExpression, place: &Place) {
        self.found.counts = true;
        let denial = Concept::of(counted, false);
        let is_plain = denial.is_condition() && denial.is_local() && self.doubt(&denial).is_none();
        if denial.is_condition() {
            self.read(&denial);
        } else {
            let either = Place {
                is_uncertain: true,
                ..Place::default()
            };
            self.conclude(&denial, &either);
            self.conclude(&Concept::of(counted, true), &either);
        }
        let is_wide = most > 1 || place.is_uncertain || !place.is_anchored || !is_plain;
        let old = self.limited.get(&role).copied();
        self.limited.insert(role, is_wide || old == Some(true));
        self.has_grown |= old != self.limited.get(&role).copied();
        if place.is_uncertain || !is_plain {
            self.found.joins.insert(role.iri());
        }
        let limit = Limit {
            most,
            holder: place.holder,
            counted: counted
                .named()
                .filter(|_| is_plain && denial != Concept::Bottom),
        };
        let limits = self.found.limits.entry(role).or_default();
        if !limits.contains(&limit) {
            limits.push(limit);
        }
    }
}

/// Adds an entry, or takes from its guard what the new one lacks. Returns whether that is news.
fn narrow<K: Eq + std::hash::Hash>(all: &mut FxHashMap<K, Guard>, key: K, guard: &Guard) -> bool {
    let mut is_new = false;
    let known = all.entry(key).or_insert_with(|| {
        is_new = true;
        guard.clone()
    });
    let size = known.len();
    known.retain(|it| guard.contains(it));
    is_new || known.len() < size
}

/// Triggers of which any individual that meets all the conditions has one.
fn triggers<'c>(conditions: impl Iterator<Item = &'c Concept>) -> Option<Vec<Trigger>> {
    let each = conditions.filter_map(|condition| match condition {
        Concept::IsNot(class) => Some(vec![Trigger::Type(*class)]),
        Concept::Only(role, _) | Concept::NoLoop(role) => Some(vec![Trigger::Link(*role)]),
        Concept::LimitsValues(property) => Some(vec![Trigger::Link(Role::Named(*property))]),
        Concept::Or(parts) => triggers(parts.iter()),
        Concept::And(parts) => {
            let each = parts.iter().map(|it| triggers(std::iter::once(it)));
            each.collect::<Option<Vec<_>>>().map(|it| it.concat())
        }
        _ => None,
    });
    each.min_by_key(|it| !it.iter().all(|it| matches!(it, Trigger::Type(_))))
}
