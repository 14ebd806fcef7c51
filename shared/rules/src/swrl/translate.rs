//! Turns a rule into Datalog where it only joins individuals, and into producers otherwise.

use std::cell::RefCell;
use std::rc::Rc;

use ontomill_axioms::{Atom, ClassExpression, ObjectProperty, Rule};
use ontomill_incremental::{Anchor, Footprint, Fuel, Hop, Leg, Read, Task, Write};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Message, Store, TermId, Triple};

use super::SwrlFault;
use super::body::{Body, Context};
use super::condition::{Case, Condition, Kind};
use super::datum::Datum;
use super::solve::{Bindings, Solver, distinct, value_of};
use crate::datalog::{self, Guard, Meaning, Slot, Spellings, Variable, atom};
use crate::{Producer, Translation};

/// For each variable, how it is reached from the focus.
type Routes = Vec<Option<Vec<Leg>>>;

#[derive(Hash)]
pub(super) struct Plan {
    body: Body,
    heads: Vec<datalog::Atom>,
}

impl Plan {
    /// A class expression is concluded as the node that describes it, which OWL's rules then apply.
    pub fn new(
        context: &Context,
        rule: &Rule,
        node_of: &dyn Fn(&ClassExpression) -> Option<TermId>,
    ) -> Result<Self, SwrlFault> {
        let body = Body::new(context, &rule.body, None)?;
        let slot = |argument: &_| body.slot(context.store, *argument);
        let misplaced = || {
            SwrlFault::at(
                "->",
                "A rule concludes classes and properties. Put built-ins and data ranges before the arrow.",
            )
        };
        let mut heads = Vec::new();
        for head in &rule.head {
            heads.push(match head {
                Atom::Class(class, member) => {
                    let class = class
                        .named()
                        .or_else(|| node_of(class))
                        .ok_or_else(misplaced)?;
                    atom(slot(member)?, rdf::TYPE, class)
                }
                Atom::ObjectProperty(ObjectProperty::Named(property), from, to)
                | Atom::ObjectProperty(ObjectProperty::Inverse(property), to, from)
                | Atom::DataProperty(property, from, to) => atom(slot(from)?, *property, slot(to)?),
                Atom::SameIndividual(left, right) => atom(slot(left)?, owl::SAME_AS, slot(right)?),
                Atom::DifferentIndividuals(left, right) => {
                    atom(slot(left)?, owl::DIFFERENT_FROM, slot(right)?)
                }
                Atom::BuiltIn(..) | Atom::DataRange(..) => return Err(misplaced()),
            });
        }
        // An empty head says that the body never holds.
        if heads.is_empty() {
            let culprit = rule
                .body
                .iter()
                .find_map(Atom::subject)
                .ok_or_else(misplaced)?;
            heads.push(atom(slot(&culprit)?, rdf::TYPE, owl::NOTHING));
        }
        Ok(Self { body, heads })
    }

    pub fn translate(self, node: TermId, description: &Message) -> Translation {
        let meaning = Rc::new(Meaning {
            message: description.clone(),
            node: Some(node),
            ..Meaning::default()
        });
        let variable_count = self.body.variables.len();
        let mut whole = Translation::default();
        for case in self.body.cases {
            let focus = choose_focus(&case, &self.heads);
            let routes = routes(&case, focus, variable_count);
            whole = whole.and(match plain_body(&case, &routes) {
                Some(body) => {
                    let rule = |head: &datalog::Atom| plain_rule(*head, &body, &meaning);
                    Translation::datalog(self.heads.iter().map(rule).collect())
                }
                None => Translation::from(Producer {
                    writes: self.heads.iter().map(|it| write(it, &case)).collect(),
                    description: description.clone(),
                    task: Rc::new(CaseRule {
                        footprint: Footprint(
                            case.iter().flat_map(|it| reads(it, &routes)).collect(),
                        ),
                        case,
                        heads: self.heads.clone(),
                        variable_count,
                        focus,
                        node,
                        spellings: RefCell::default(),
                    }),
                }),
            });
        }
        whole
    }
}

/// The arguments of a condition that are individuals which it can list.
fn individuals(condition: &Condition) -> &[Slot] {
    match condition.kind {
        Kind::Link(_) | Kind::Typed(_) | Kind::Among(_) => &condition.arguments,
        Kind::Value(_) => &condition.arguments[..1],
        _ => &[],
    }
}

/// What the rule concludes about, if that will do.
fn choose_focus(case: &Case, heads: &[datalog::Atom]) -> Option<Variable> {
    let candidates = case
        .iter()
        .flat_map(individuals)
        .filter_map(|it| it.variable());
    candidates.min_by_key(|it| heads[0].subject != Slot::from(*it))
}

/// No route leads on from a literal, which other triples may spell differently.
fn routes(case: &Case, focus: Option<Variable>, variable_count: usize) -> Routes {
    let mut routes = vec![None; variable_count];
    let mut reached = Vec::from_iter(focus.map(|it| (it, Vec::new())));
    while let Some((from, route)) = reached.pop() {
        if routes[from.0].is_some() {
            continue;
        }
        for condition in case {
            let Kind::Link(property) = condition.kind else {
                continue;
            };
            for (start, end) in [(0, 1), (1, 0)] {
                let ends = &condition.arguments;
                if let Some(to) = ends[end]
                    .variable()
                    .filter(|_| ends[start] == Slot::from(from))
                {
                    let hops = vec![Hop {
                        predicate: Some(property),
                        inverse: start == 1,
                    }];
                    let leg = Leg {
                        hops,
                        repeated: false,
                    };
                    reached.insert(0, (to, [&route[..], &[leg]].concat()));
                }
            }
        }
        routes[from.0] = Some(route);
    }
    routes
}

/// The shortest route to one of a condition's individuals.
fn anchor(condition: &Condition, routes: &Routes) -> Option<Anchor> {
    let anchors = individuals(condition)
        .iter()
        .enumerate()
        .filter_map(|(at, slot)| {
            Some(Anchor {
                route: routes[slot.variable()?.0].clone()?,
                at_object: at == 1,
            })
        });
    anchors.min_by_key(|it| it.route.len())
}

fn reads(condition: &Condition, routes: &Routes) -> Vec<Read> {
    let read = |predicate, object| Read {
        object,
        anchor: anchor(condition, routes),
        ..Read::anywhere(predicate)
    };
    match &condition.kind {
        Kind::Link(property) => vec![read(*property, condition.arguments[1].term())],
        Kind::Value(property) => vec![read(*property, None)],
        Kind::Typed(classes) => classes
            .iter()
            .map(|it| read(rdf::TYPE, Some(*it)))
            .collect(),
        Kind::Same => vec![read(owl::SAME_AS, None)],
        Kind::Different(_) => vec![read(owl::DIFFERENT_FROM, None)],
        Kind::Among(_) | Kind::InRange(_) | Kind::BuiltIn(_) => Vec::new(),
    }
}

fn write(head: &datalog::Atom, case: &Case) -> Write {
    let classes = |slot: Slot| {
        let classes = case.iter().filter_map(|it| match &it.kind {
            Kind::Typed(classes) if classes.len() == 1 && it.arguments[0] == slot => {
                Some(classes[0])
            }
            _ => None,
        });
        classes.collect()
    };
    Write {
        predicate: Some(head.predicate),
        object: head.object.term(),
        known_classes: [classes(head.subject), classes(head.object)],
    }
}

/// Datalog compares literals by their spelling, so it gets no rule that compares them at all. An
/// unconnected rule multiplies its matches; as a producer it has a budget of its own.
fn plain_body(case: &Case, routes: &Routes) -> Option<Vec<datalog::Atom>> {
    let is_used_once = |slot: Slot| {
        let uses = case
            .iter()
            .flat_map(|it| &it.arguments)
            .filter(|it| **it == slot);
        slot.variable().is_some() && uses.count() == 1
    };
    let plain = |condition: &Condition| {
        anchor(condition, routes)?;
        match (&condition.kind, &condition.arguments[..]) {
            (Kind::Link(property), &[from, to]) => Some(atom(from, *property, to)),
            (Kind::Value(property), &[from, to]) if is_used_once(to) => {
                Some(atom(from, *property, to))
            }
            (Kind::Typed(classes), &[member]) if classes.len() == 1 => {
                Some(atom(member, rdf::TYPE, classes[0]))
            }
            _ => None,
        }
    };
    case.iter()
        .map(plain)
        .collect::<Option<Vec<_>>>()
        .filter(|it| !it.is_empty())
}

fn plain_rule(head: datalog::Atom, body: &[datalog::Atom], meaning: &Rc<Meaning>) -> datalog::Rule {
    let ends = head.subject.variable().zip(head.object.variable());
    let merged = ends.filter(|_| head.predicate == owl::SAME_AS);
    datalog::Rule {
        head,
        body: body.to_vec(),
        guards: Vec::from_iter(merged.map(|(left, right)| Guard::Mergeable(left, right))),
        meaning: meaning.clone(),
    }
}

struct CaseRule {
    case: Case,
    heads: Vec<datalog::Atom>,
    variable_count: usize,
    /// Without one, the rule runs once, and its node stands in.
    focus: Option<Variable>,
    node: TermId,
    footprint: Footprint,
    spellings: RefCell<Spellings>,
}

impl CaseRule {
    /// Calls `found` with each solution, once for each subject, predicate and object that it gives.
    fn conclude(
        &self,
        solver: &Solver,
        focus: TermId,
        found: &mut dyn FnMut(&Bindings, TermId, TermId, Datum),
    ) -> Result<(), String> {
        let mut bindings = vec![None; self.variable_count];
        if let Some(variable) = self.focus {
            bindings[variable.0] = Some(Datum::Stored(focus));
        }
        solver.solve(&self.case, &mut bindings, &mut |bindings| {
            for head in &self.heads {
                let subject = value_of(head.subject, bindings).and_then(|it| it.stored());
                if let Some((subject, object)) = subject.zip(value_of(head.object, bindings)) {
                    found(bindings, subject, head.predicate, object);
                }
            }
        })
    }
}

impl Task for CaseRule {
    type Output = Triple;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        let focus = self.focus.map(Slot::from);
        let seeds = self.case.iter().filter_map(|it| {
            Some((
                it,
                individuals(it)
                    .iter()
                    .position(|slot| Some(*slot) == focus)?,
            ))
        });
        let Some((seed, place)) = seeds.min_by_key(|it| it.0.arguments.len()) else {
            return vec![self.node];
        };
        let (fuel, width) = (Fuel::new(u64::MAX), seed.arguments.len());
        let solver = Solver::new(store.entailed(), &fuel, &self.spellings);
        let rows = solver
            .rows(&seed.kind, &vec![None; width])
            .unwrap_or_default();
        distinct(rows.chunks(width).filter_map(|row| row[place].stored()))
    }

    /// Solving finds out soon enough.
    fn applies_to(&self, _: &Store, _: TermId) -> bool {
        true
    }

    fn tells_foci(&self) -> bool {
        false
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Triple)>, String> {
        let (solver, mut found) = (
            Solver::new(store.entailed(), fuel, &self.spellings),
            Vec::new(),
        );
        for &focus in foci {
            self.conclude(&solver, focus, &mut |_, subject, predicate, object| {
                found.push((focus, subject, predicate, object));
            })?;
        }
        found.retain(|it| !fuel.is_exhausted() && !store.terms.is_literal(it.1));
        let mut results = Vec::new();
        for (focus, subject, predicate, object) in found {
            let object = object.interned(&mut store.terms);
            if predicate != owl::SAME_AS || subject != object {
                results.push((focus, Triple::new(subject, predicate, object)));
            }
        }
        Ok(results)
    }

    fn grounds(&self, store: &Store, focus: TermId, output: &Triple) -> Vec<Vec<Triple>> {
        let (fuel, mut grounds) = (Fuel::for_query(store), Vec::new());
        let solver = Solver::new(store.entailed(), &fuel, &self.spellings);
        let _ = self.conclude(
            &solver,
            focus,
            &mut |bindings, subject, predicate, object| {
                if object
                    .stored()
                    .map(|it| Triple::new(subject, predicate, it))
                    == Some(*output)
                {
                    grounds.push(solver.premises(&self.case, bindings));
                }
            },
        );
        grounds
    }
}
