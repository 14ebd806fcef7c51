//! An anonymous individual in a conclusion says that something exists. A tree of them is rolled up
//! into a class, and follows if that class cannot be empty.

use ontomill_axioms::ClassExpression::{Class, DataHasValue, ObjectHasValue, ObjectIntersectionOf};
use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty};
use ontomill_dl::{Terms, Usage, visit_terms};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::negation::{Negation, some};

/// Negates the conclusions that can be rolled up, and returns the others.
pub(crate) fn roll_up<'a>(
    terms: &Terms,
    conclusions: &[&'a Axiom],
    negation: &mut Negation,
) -> Vec<&'a Axiom> {
    let numbers = variables(terms, conclusions);
    let mut nodes = vec![Node::default(); numbers.values().max().map_or(0, |it| it + 1)];
    let mut others = Vec::new();
    for &conclusion in conclusions {
        let number = |it| numbers.get(&it).copied();
        let fact = match *conclusion {
            Axiom::ClassAssertion(ref class, it) => number(it).zip(Some(class.clone())),
            Axiom::DataPropertyAssertion(property, it, value) => {
                number(it).zip(Some(DataHasValue(property, value)))
            }
            Axiom::ObjectPropertyAssertion(property, subject, object) => {
                match (number(subject), number(object)) {
                    (Some(subject), Some(object)) => {
                        nodes[subject].links.push((property, object));
                        nodes[object].links.push((property.inverse(), subject));
                        continue;
                    }
                    (Some(it), None) => Some((it, ObjectHasValue(property, object))),
                    (None, it) => it.zip(Some(ObjectHasValue(property.inverse(), subject))),
                }
            }
            _ => None,
        };
        match fact {
            Some((number, class)) => nodes[number].classes.push(class),
            None => others.push(conclusion),
        }
    }
    let mut is_done = vec![false; nodes.len()];
    for root in 0..nodes.len() {
        let is_used = !nodes[root].classes.is_empty() || !nodes[root].links.is_empty();
        if is_used && !is_done[root] {
            let absence = deny_tree(&nodes, root, &mut is_done, negation);
            negation.refute(absence);
        }
    }
    others
}

#[derive(Clone, Default)]
struct Node {
    classes: Vec<ClassExpression>,
    links: Vec<(ObjectProperty, usize)>,
}

/// Each node gets a name, so that a deep tree gives no deep expression.
fn deny_tree(
    nodes: &[Node],
    root: usize,
    is_done: &mut [bool],
    negation: &mut Negation,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    let mut waiting = vec![(root, owl::NOTHING)];
    while let Some((node, name)) = waiting.pop() {
        is_done[node] = true;
        let mut parts = vec![Class(owl::THING)];
        parts.extend(nodes[node].classes.iter().cloned());
        for &(link, child) in nodes[node].links.iter().filter(|it| !is_done[it.1]) {
            let name = negation.fresh();
            parts.push(some(link, name));
            waiting.push((child, name));
        }
        axioms.push(Axiom::SubClassOf(ObjectIntersectionOf(parts), Class(name)));
    }
    axioms
}

/// Numbers the anonymous individuals that form trees. One that closes a cycle, or stands in another
/// kind of axiom, is outside OWL 2 DL. It is left to be read as a name, which is sound.
fn variables(terms: &Terms, conclusions: &[&Axiom]) -> FxHashMap<TermId, usize> {
    let mut numbers = FxHashMap::default();
    let mut names = FxHashSet::default();
    for conclusion in conclusions {
        let can_roll = matches!(
            conclusion,
            Axiom::ClassAssertion(..)
                | Axiom::ObjectPropertyAssertion(..)
                | Axiom::DataPropertyAssertion(..)
        );
        visit_terms(conclusion, &mut |usage, term| {
            if can_roll && usage == Usage::Individual && terms.is_anonymous(term) {
                let next = numbers.len();
                numbers.entry(term).or_insert(next);
            } else {
                names.insert(term);
            }
        });
    }
    let mut trees = UnionFind::new(numbers.len());
    numbers.retain(|it, _| !names.contains(it));
    for conclusion in conclusions {
        if let Axiom::ObjectPropertyAssertion(_, subject, object) = conclusion
            && let (Some(&one), Some(&other)) = (numbers.get(subject), numbers.get(object))
            && !trees.union(one, other)
        {
            numbers.remove(object);
        }
    }
    numbers
}
