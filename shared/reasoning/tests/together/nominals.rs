//! Libraries that name values one by one, without a list.

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, finish};
use ontomill_explain::{entails, inconsistency};
use ontomill_store::Step;

use crate::bench::Bench;

const LIBRARY: &str = ":colour a owl:ObjectProperty, owl:FunctionalProperty .
    :RedCar owl:equivalentClass
        [ owl:intersectionOf (:Car [ owl:onProperty :colour ; owl:hasValue :red ]) ] .
    :GreenCar owl:equivalentClass
        [ owl:intersectionOf (:Car [ owl:onProperty :colour ; owl:hasValue :green ]) ] .
    :PinkCar rdfs:subClassOf :Car, [ owl:onProperty :colour ; owl:hasValue :pink ] . ";
const DIFFERENT: &str = "[] a owl:AllDifferent ; owl:members (:red :green :blue :pink) . ";
const RANGE: &str = ":colour rdfs:range :Colour . ";
const SOME: &str =
    ":Car rdfs:subClassOf [ owl:onProperty :colour ; owl:someValuesFrom :Colour ] . ";

/// No car is pink.
fn fleet(size: usize) -> String {
    let facts = [
        ":Car",
        ":RedCar",
        ":Car ; :colour :green",
        ":Car ; :colour :blue",
    ];
    String::from_iter((0..size).map(|it| format!(":car{it} a {} . ", facts[it % 4])))
}

fn is_explained(bench: &Bench, focus: &str) -> bool {
    let (store, engine) = (&bench.store, &bench.engine);
    let given = (bench.reasoning).premises_of_inconsistency(store, engine, bench.term(focus));
    let axioms: Vec<Axiom> = given.premises.into_iter().map(|it| it.axiom).collect();
    let budget = Budget::new(Budget::SECOND);
    finish(entails(&given.terms, &axioms, &[inconsistency()], &budget)) == Ok(true)
}

#[test]
fn single_values_keep_data_from_the_classes() {
    let extras: [&[&str]; 5] = [
        &[],
        &[DIFFERENT],
        &[RANGE],
        &[DIFFERENT, RANGE],
        &[RANGE, SOME],
    ];
    for extra in extras.map(<[_]>::concat) {
        let mut bench = Bench::of(&format!("{LIBRARY}{extra}{}", fleet(5100)));
        let classifications = bench.reasoning.effort().0;
        bench.add(":car0 :colour :red .");
        bench.settle();
        assert!(bench.has("car0 type RedCar"));
        assert_eq!(bench.reasoning.status().stop, None, "{extra}");
        let effort = bench.reasoning.effort();
        assert!(
            effort.0 == classifications && effort.1 < 20,
            "{effort:?} with {extra}"
        );
    }
}

#[test]
fn data_that_denies_a_value_its_range_empties_the_class() {
    let library =
        format!("{LIBRARY}{RANGE} :Mood owl:disjointWith :Colour . :feels a owl:ObjectProperty .");
    for case in [
        ":feels rdfs:range :Mood . :ann :feels :pink .",
        ":ann :feels :pink ; a [ owl:onProperty :feels ; owl:allValuesFrom [ owl:complementOf :Colour ] ] .",
    ] {
        assert!(
            Bench::of(&format!("{library}{case}")).has("PinkCar sub Nothing"),
            "{case}"
        );
    }
}

#[test]
fn a_car_with_two_colours_is_at_fault_alone() {
    let pairs = ":red owl:differentFrom :green . :blue owl:differentFrom :red .";
    for (difference, colour) in [
        (DIFFERENT, "green"),
        (DIFFERENT, "blue"),
        (pairs, "green"),
        (pairs, "blue"),
    ] {
        let odd = format!(":odd a :RedCar ; :colour :{colour} .");
        let mut bench = Bench::of(&[LIBRARY, RANGE, SOME, &odd, &fleet(400)].concat());
        let same = format!("red same {colour}");
        assert!(bench.has(&same));
        let stated = bench.add(difference);
        bench.settle();
        assert_eq!(bench.flagged("inconsistent"), ["odd"], "{difference}");
        assert!(is_explained(&bench, "odd"), "{difference} {colour}");
        assert!(!bench.has(&same) && !bench.has("car1 type GreenCar"));
        bench.apply(vec![Step::RemoveDocument(stated)]);
        bench.settle();
        assert!(bench.has(&same) && bench.flagged("inconsistent").is_empty());
    }
}

#[test]
fn a_contradiction_through_merged_values_cites_the_car_that_merged_them() {
    let odd = ":RedCar owl:disjointWith :GreenCar . :odd a :RedCar ; :colour :green .";
    let bench = Bench::of(&[LIBRARY, odd, &fleet(400)].concat());
    assert!(
        ["odd", "car1", "car398"]
            .iter()
            .all(|it| is_explained(&bench, it))
    );
}
