//! Wherever a service is stopped, it ends soon and says nothing wrong.

use std::collections::BTreeSet;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use ontomill_axioms::ClassExpression;
use ontomill_dl::{Budget, Consistency, Stopped, Usage, finish};
use ontomill_explain::{
    Justifications, Next, entails, inconsistency, property_hierarchy, query_classes, root_causes,
    unsatisfiability,
};
use ontomill_store::TermId;

use super::properties::{UNSTATED, claims};
use super::query::expressions;
use super::{GALEN, Ontology, ample, subclass};

/// From nothing to more than a small ontology needs.
fn allowances() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0), |it| Some(it * 5 / 4 + 20)).take_while(|it| *it < 30_000)
}

fn consistent_ontologies() -> impl Iterator<Item = Ontology> {
    let fixtures = UNSTATED
        .iter()
        .map(|it| Ontology::of(it.rsplit_once('\n').unwrap().0));
    let all = (0..52).map(Ontology::random).chain(fixtures);
    all.filter(|it| it.classify().consistency == Consistency::Consistent)
}

#[test]
fn a_search_that_is_stopped_again_and_again_finds_the_same() {
    let mut partial_answers = 0;
    for ontology in (0..52).map(Ontology::random) {
        let index = ontology.index();
        let conclusions = ontology
            .names(Usage::Class)
            .into_iter()
            .map(unsatisfiability);
        for conclusion in conclusions.take(2).chain([inconsistency()]) {
            let mut search = Justifications::of(conclusion.clone());
            let (mut found, mut work) = (Vec::new(), 0);
            loop {
                work += 20 + work / 8;
                match finish(search.next(&ontology.terms, &index, &Budget::new(work))) {
                    Next::Found(positions) => {
                        found.push(positions);
                        work = 0;
                    }
                    Next::Stopped(Some(positions)) => {
                        assert!(ontology.part_entails(positions, &conclusion));
                        partial_answers += 1;
                    }
                    Next::Stopped(None) => {}
                    Next::NoMore => break,
                }
            }
            assert_eq!(found, ontology.all_justifications(&conclusion));
        }
    }
    assert!(partial_answers > 0);
}

#[test]
fn entailment_is_right_or_stopped() {
    for ontology in consistent_ontologies() {
        let Ontology { terms, axioms, .. } = &ontology;
        for conclusion in ontology
            .names(Usage::Class)
            .into_iter()
            .map(unsatisfiability)
        {
            let right = Ok(ontology.entails(&conclusion));
            let conclusions = [conclusion];
            for budget in allowances().map(Budget::new) {
                let answer = finish(entails(terms, axioms, &conclusions, &budget));
                assert!(
                    answer == right || answer == Err(Stopped),
                    "{}",
                    ontology.source
                );
            }
        }
    }
}

#[test]
fn a_stopped_hierarchy_of_properties_is_part_of_the_whole() {
    for ontology in consistent_ontologies() {
        let Ontology {
            terms,
            axioms,
            source,
            ..
        } = &ontology;
        let whole = claims(
            &ontology,
            &finish(property_hierarchy(terms, axioms, &ample())),
        );
        for budget in allowances().map(Budget::new) {
            let found = finish(property_hierarchy(terms, axioms, &budget));
            let part = claims(&ontology, &found);
            assert!(
                part.iter().zip(&whole).all(|(said, is)| !said.1 || is.1),
                "{source}"
            );
            assert!(!found.is_complete || part == whole, "{source}");
        }
    }
}

#[test]
fn a_stopped_query_gives_part_of_the_whole() {
    for ontology in consistent_ontologies() {
        let Ontology {
            terms,
            axioms,
            source,
            ..
        } = &ontology;
        let hierarchy = ontology.classify();
        for expression in expressions(axioms) {
            let ask = |budget| {
                finish(query_classes(
                    terms,
                    axioms,
                    &hierarchy,
                    &expression,
                    &budget,
                ))
            };
            let whole = ask(ample());
            let is_within = |part: &[TermId], all: &[TermId]| {
                let is_right = |it| all.contains(it) || whole.equivalents.contains(it);
                whole.is_unsatisfiable || part.iter().all(is_right)
            };
            for part in allowances().map(Budget::new).map(ask) {
                assert!(
                    is_within(&part.superclasses, &whole.superclasses),
                    "{source}"
                );
                assert!(is_within(&part.subclasses, &whole.subclasses), "{source}");
                assert!(is_within(&part.equivalents, &[]), "{source}");
                assert!(!part.is_complete || part == whole, "{source}");
            }
        }
    }
}

#[test]
fn a_stopped_search_for_roots_still_blames_only_roots() {
    for ontology in consistent_ontologies() {
        let classes = ontology.classify().unsatisfiable;
        for budget in allowances().map(Budget::new) {
            let faults = finish(root_causes(
                &ontology.terms,
                &ontology.axioms,
                &classes,
                &budget,
            ));
            assert_eq!(faults.len(), classes.len());
            let roots = faults.iter().filter(|it| it.roots.is_empty());
            let roots = BTreeSet::from_iter(roots.map(|it| it.class));
            assert!(
                faults
                    .iter()
                    .flat_map(|it| &it.roots)
                    .all(|it| roots.contains(it))
            );
        }
    }
}

/// Cancels at each of some pauses, and checks that little work follows.
fn assert_heeds_cancelling<T>(service: impl AsyncFn(&Budget) -> T) {
    for pauses in [1, 4, 8, 16, 32] {
        let budget = ample();
        let mut work = pin!(service(&budget));
        let mut step = || work.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        if (0..pauses).any(|_| matches!(step(), Poll::Ready(_))) {
            assert!(pauses > 1, "it never paused");
            return;
        }
        budget.cancel();
        let cancelled = budget.spent();
        while step().is_pending() {}
        assert!(budget.spent() - cancelled < Budget::SECOND / 50);
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn each_service_ends_soon_when_it_is_cancelled() {
    let mut galen = Ontology::from_corpus(GALEN);
    let (hierarchy, index) = (galen.classify(), galen.index());
    let lowest = hierarchy
        .subsumers
        .iter()
        .max_by_key(|it| it.1.len())
        .unwrap();
    let (class, above) = (*lowest.0, lowest.1[0]);
    let conclusions = [subclass(above, class)];
    let expression = ClassExpression::ObjectComplementOf(Box::new(ClassExpression::Class(class)));
    let Ontology { terms, axioms, .. } = &galen;
    assert_heeds_cancelling(async |budget| entails(terms, axioms, &conclusions, budget).await);
    assert_heeds_cancelling(async |budget| property_hierarchy(terms, axioms, budget).await);
    assert_heeds_cancelling(async |budget| {
        query_classes(terms, axioms, &hierarchy, &expression, budget).await
    });
    assert_heeds_cancelling(async |budget| {
        let mut search = Justifications::of(subclass(class, above));
        while let Next::Found(_) = search.next(terms, &index, budget).await {}
    });
    galen.axioms.push(unsatisfiability(above));
    let classes = galen.classify().unsatisfiable;
    let Ontology { terms, axioms, .. } = &galen;
    assert_heeds_cancelling(async |budget| root_causes(terms, axioms, &classes, budget).await);
}
