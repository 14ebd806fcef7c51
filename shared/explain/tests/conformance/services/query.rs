use std::collections::BTreeSet;

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Consistency, Hierarchy, Reasoner, Usage, finish};
use ontomill_explain::{Placement, QUERY_CLASS, query_axiom, query_classes};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;

use super::{GALEN, Ontology, PIZZA, WINE, ample};
use crate::random::generator::generate;

/// What classification says of a name for the expression.
fn expected(ontology: &Ontology, expression: &ClassExpression) -> Placement {
    let name = TermId::spare(1);
    let definition =
        Axiom::EquivalentClasses(vec![ClassExpression::Class(name), expression.clone()]);
    let axioms = ontology.axioms.iter().chain([&definition]);
    let Hierarchy { subsumers, .. } =
        finish(Reasoner::new(&ontology.terms, axioms, &ample()).classify());
    let mut placement = Placement {
        is_unsatisfiable: !subsumers.contains_key(&name),
        is_complete: true,
        ..Placement::default()
    };
    if placement.is_unsatisfiable {
        return placement;
    }
    let is_under = |sub, sup| sub == sup || sup == owl::THING || subsumers[&sub].contains(&sup);
    let is_strictly_under = |sub, sup| is_under(sub, sup) && !is_under(sup, sub);
    for &class in subsumers.keys().filter(|it| **it != name) {
        match (is_under(class, name), is_under(name, class)) {
            (true, true) => placement.equivalents.push(class),
            (true, false) => placement.subclasses.push(class),
            (false, true) if class != owl::THING => placement.superclasses.push(class),
            _ => {}
        }
    }
    let (above, below) = (&placement.superclasses, &placement.subclasses);
    let is_lowest = |class: &TermId| !above.iter().any(|it| is_strictly_under(*it, *class));
    let is_highest = |class: &TermId| !below.iter().any(|it| is_strictly_under(*class, *it));
    placement.direct_superclasses = above.iter().copied().filter(is_lowest).collect();
    placement.direct_subclasses = below.iter().copied().filter(is_highest).collect();
    placement
}

fn assert_placed(ontology: &Ontology, hierarchy: &Hierarchy, expression: &ClassExpression) {
    let Ontology {
        terms,
        axioms,
        source,
        ..
    } = ontology;
    let mut found = finish(query_classes(
        terms,
        axioms,
        hierarchy,
        expression,
        &ample(),
    ));
    found.equivalents.sort();
    found.superclasses.sort();
    found.direct_superclasses.sort();
    found.subclasses.sort();
    found.direct_subclasses.sort();
    assert_eq!(
        found,
        expected(ontology, expression),
        "{expression:?} in\n{source}"
    );
}

/// Both sides of the subclass axioms.
pub(super) fn expressions(axioms: &[Axiom]) -> Vec<ClassExpression> {
    let sides = axioms.iter().flat_map(|axiom| match axiom {
        Axiom::SubClassOf(sub, sup) => vec![sub.clone(), sup.clone()],
        _ => Vec::new(),
    });
    sides.collect()
}

#[test]
fn an_expression_stands_where_a_name_for_it_would() {
    for seed in 0..130 {
        let mut ontology = Ontology::random(seed);
        let hierarchy = ontology.classify();
        let others = ontology.parse(&generate(seed + 1).join("\n"));
        let mut all = expressions(&ontology.axioms);
        all.extend(expressions(&others));
        all.extend([owl::THING, owl::NOTHING].map(ClassExpression::Class));
        for expression in all {
            assert_placed(&ontology, &hierarchy, &expression);
        }
    }
}

#[test]
fn the_instances_of_an_expression_are_those_that_are_entailed() {
    let mut instances = 0;
    for ontology in (0..130).map(Ontology::random) {
        for expression in expressions(&ontology.axioms) {
            let query = query_axiom(&expression);
            let axioms = ontology.axioms.iter().chain([&query]);
            let mut reasoner = Reasoner::new(&ontology.terms, axioms, &ample());
            let found = finish(reasoner.realize(&ontology.terms, &[], &|it| it == QUERY_CLASS));
            if found.consistency == Consistency::Inconsistent {
                continue;
            }
            let types = found.types.iter().filter(|it| it.1.contains(&QUERY_CLASS));
            let members = BTreeSet::from_iter(types.map(|it| *it.0));
            for individual in ontology.names(Usage::Individual) {
                let follows =
                    ontology.entails(&Axiom::ClassAssertion(expression.clone(), individual));
                assert_eq!(
                    members.contains(&individual),
                    follows,
                    "{}",
                    ontology.source
                );
            }
            instances += members.len();
        }
    }
    assert!(instances > 30);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn expressions_of_the_corpus_stand_where_names_for_them_would() {
    for files in [PIZZA, WINE, GALEN] {
        let ontology = Ontology::from_corpus(files);
        let hierarchy = ontology.classify();
        let mut all = expressions(&ontology.axioms);
        all.retain(|it| it.named().is_none());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2 {
            assert_placed(&ontology, &hierarchy, random.choice(&all).unwrap());
        }
    }
}
