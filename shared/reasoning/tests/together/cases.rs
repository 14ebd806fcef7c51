use ontomill_reasoning::{Options, Phase, Stop};
use ontomill_store::Step;

use crate::bench::Bench;

/// Only reasoning by cases shows that a car is fuelled.
const CARS: &str = ":Car rdfs:subClassOf [ owl:unionOf (:Petrol :Diesel) ] .
    :Petrol rdfs:subClassOf :Fuelled . :Diesel rdfs:subClassOf :Fuelled .
    :Clean owl:disjointWith :Diesel . :Electric owl:disjointWith :Petrol . ";

fn fleet(size: usize) -> String {
    String::from_iter((0..size).map(|it| format!(":car{it} a :Car, :Clean ; :mass {it} . ")))
}

#[test]
fn rule_results_come_first() {
    let mut bench = Bench::new(Options::default());
    bench.add(&format!("{CARS} :van a :Diesel . :car a :Car ."));
    while bench.reasoning.phase() == Some(Phase::Reading) {
        bench.step();
    }
    assert!(bench.has("van type Fuelled") && !bench.has("car type Fuelled"));
    bench.settle();
    assert!(bench.has("car type Fuelled") && bench.has("Car sub Fuelled"));
}

#[test]
fn an_edit_to_data_does_not_reclassify() {
    let mut bench = Bench::of(CARS);
    let data = bench.add(":car a :Car, :Clean ; rdfs:label 'Car' .");
    bench.settle();
    assert!(bench.has("car type Petrol"));
    bench.apply(vec![Step::RemoveDocument(data)]);
    bench.settle();
    assert!(!bench.has("car type Petrol"));
    assert_eq!(bench.reasoning.effort().0, 1);
    bench.add(":Van rdfs:subClassOf :Car .");
    bench.settle();
    assert_eq!(bench.reasoning.effort().0, 2);
}

#[test]
fn a_new_leaf_class_keeps_the_answers_about_individuals() {
    let mut bench = Bench::of(&format!("{CARS}{}", fleet(20)));
    let leaves = bench.add(":Van rdfs:subClassOf :Car . :Minivan rdfs:subClassOf :Van .");
    while bench.reasoning.phase().is_some() {
        bench.step();
        assert!(bench.has("car7 type Petrol"));
    }
    bench.add(":van a :Minivan, :Clean .");
    bench.settle();
    assert!(bench.has("van type Petrol") && bench.has("Minivan sub Fuelled"));
    bench.apply(vec![Step::RemoveDocument(leaves)]);
    bench.settle();
    assert!(!bench.has("van type Petrol") && !bench.has("Minivan sub Fuelled"));

    // A parent for a class that axioms already speak of is no leaf.
    bench.add(":Clean rdfs:subClassOf :Electric .");
    bench.settle();
    assert_eq!(bench.flagged("inconsistent").len(), 20);
}

#[test]
fn individuals_of_one_kind_are_asked_about_once() {
    let bench = Bench::of(&format!("{CARS}{}", fleet(2000)));
    let results = bench.results();
    assert_eq!(
        results
            .iter()
            .filter(|it| it.ends_with("type Petrol"))
            .count(),
        2000
    );
    assert!(bench.reasoning.effort().1 <= 2);
}

#[test]
fn what_rules_settle_is_never_asked() {
    let library =
        ":Car rdfs:subClassOf :Vehicle, [ owl:onProperty :wheel ; owl:someValuesFrom :Wheel ] .
        :Car owl:disjointWith :Boat . :wheel rdfs:domain :Vehicle ; rdfs:range :Wheel . ";
    let bench = Bench::of(&format!("{library}{}", fleet(100)));
    assert!(bench.has("car7 type Vehicle"));
    assert_eq!(bench.reasoning.effort().1, 0);
}

#[test]
fn a_contradiction_stays_with_its_individual() {
    let bench = Bench::of(&format!(
        "{CARS}{} :odd a :Car, :Clean, :Electric .",
        fleet(3)
    ));
    assert_eq!(bench.flagged("inconsistent"), ["odd"]);
    assert!(bench.has("car2 type Petrol"));
}

#[test]
fn axioms_that_contradict_each_other_are_set_aside() {
    let bench = Bench::of(&format!(
        "{CARS} owl:Thing rdfs:subClassOf :A, :B . :A owl:disjointWith :B ."
    ));
    assert!(bench.reasoning.is_contradictory() && bench.has("Car sub Fuelled"));
    assert_eq!(bench.flagged("inconsistent"), ["Thing"]);
    let data = Bench::of(&format!("{CARS} :odd a :Clean, :Diesel ."));
    assert!(!data.reasoning.is_contradictory());
}

#[test]
fn root_causes_come_first() {
    let bench = Bench::of(&format!(
        "{CARS} :Odd rdfs:subClassOf :Car, :Clean, :Electric . :Coupe rdfs:subClassOf :Odd ."
    ));
    assert_eq!(bench.flagged("unsatisfiable"), ["Odd", "Coupe"]);
}

#[test]
fn a_result_does_not_support_itself_through_a_rule() {
    let mut bench = Bench::of(&format!(
        "{CARS} :car a :Car . :Petrol spin:rule [ a sp:Construct ; sp:text
            'CONSTRUCT {{ ?this a <http://example.org/random#Clean> }} WHERE {{}}' ] ."
    ));
    let reason = bench.add(":car a :Clean .");
    bench.settle();
    assert!(bench.has("car type Petrol"));
    bench.apply(vec![Step::RemoveDocument(reason)]);
    bench.settle();
    assert!(!bench.has("car type Petrol") && !bench.has("car type Clean"));
}

#[test]
fn a_rule_that_negates_sees_the_reasoners_results() {
    let bench = Bench::of(&format!(
        "{CARS} :car a :Car, :Clean . :other a :Car . :Car spin:rule [ a sp:Construct ; sp:text
            '''PREFIX : <http://example.org/random#>
            CONSTRUCT {{ ?this a :Unsure }} WHERE {{ FILTER NOT EXISTS {{ ?this a :Petrol }} }}''' ] ."
    ));
    assert!(bench.has("other type Unsure") && !bench.has("car type Unsure"));
}

#[test]
fn a_small_budget_is_told_and_can_be_raised() {
    let mut bench = Bench::new(Options {
        work: 1,
        ..Options::default()
    });
    bench.add(&format!("{CARS}{}", fleet(2)));
    bench.settle();
    let gaps = bench.reasoning.gaps(&bench.store, &bench.engine);
    assert!(
        gaps.iter()
            .any(|it| it.code == "reasoning-incomplete" && it.failed)
    );
    for _ in 0..30 {
        if let Some(stop) = bench.reasoning.status().stop {
            assert_eq!(stop, Stop::Budget);
            bench.reasoning.resume();
            bench.settle();
        }
    }
    assert_eq!(bench.reasoning.status().stop, None);
    assert_eq!(
        bench.results(),
        Bench::of(&format!("{CARS}{}", fleet(2))).results()
    );
}

#[test]
fn work_that_is_cancelled_at_any_step_is_sound_and_can_be_resumed() {
    let text = format!("{CARS}{}", fleet(2));
    let (all, mut cut_short) = (Bench::of(&text).results(), 0);
    for steps in 0..20 {
        let mut bench = Bench::new(Options::default());
        bench.add(&text);
        (0..steps).all(|_| bench.step());
        bench.reasoning.cancel();
        bench.settle();
        assert!(bench.results().is_subset(&all));
        if bench.results() != all {
            assert_eq!(
                bench.reasoning.status().stop,
                Some(Stop::Cancelled),
                "{steps}"
            );
            cut_short += 1;
        }
        bench.reasoning.resume();
        bench.settle();
        assert_eq!(
            (bench.results(), bench.reasoning.status().stop),
            (all.clone(), None)
        );
    }
    assert!(cut_short > 2);
}

#[test]
fn what_is_outside_owl_dl_is_listed_and_the_rest_is_used() {
    let bench = Bench::of(&format!(
        "{CARS} :partOf a owl:TransitiveProperty .
        :Wheel rdfs:subClassOf [ owl:onProperty :partOf ; owl:maxCardinality 2 ] .
        :Nut rdfs:subClassOf [ owl:onProperty :partOf ] . :Bolt owl:subClassOf :Nut ."
    ));
    let ignored = bench.reasoning.ignored().iter();
    assert_eq!(
        Vec::from_iter(ignored.map(|it| bench.name(it.main.subject))),
        ["Wheel", "Bolt", "Nut"]
    );
    assert!(bench.has("Car sub Fuelled"));
}

#[test]
fn values_are_the_same_only_if_owl_holds_them_identical() {
    let noon = "'2020-01-01T12:00:00Z'^^xsd:dateTime";
    for (one, other, are_same) in [
        (noon, "'2020-01-01T13:00:00+01:00'^^xsd:dateTime", false),
        (noon, "'2020-01-01T12:00:00'^^xsd:dateTime", false),
        (
            noon,
            "'2020-01-01T12:00:00.0+00:00'^^xsd:dateTimeStamp",
            true,
        ),
        (
            "'2020-01-02+12:00'^^xsd:date",
            "'2020-01-01-12:00'^^xsd:date",
            false,
        ),
        ("0e0", "-0e0", false),
        ("0", "-0.0", true),
        ("'NaN'^^xsd:float", "'-NaN'^^xsd:float", true),
        ("'1'^^xsd:float", "1.0", false),
        ("'a'@en-GB", "'a'@EN-gb", true),
        ("'a'@en", "'a@en'^^rdf:PlainLiteral", true),
        ("'0a'^^xsd:hexBinary", "'0A'^^xsd:hexBinary", true),
        ("'0a'^^xsd:hexBinary", "'0B'^^xsd:hexBinary", false),
        ("'1/2'^^owl:rational", "0.5", true),
    ] {
        let bench = Bench::of(&format!(
            ":p a owl:DatatypeProperty . :q a owl:DatatypeProperty, owl:FunctionalProperty .
            [ owl:onProperty :p ; owl:hasValue {one} ] rdfs:subClassOf :Match . :a :p {other} .
            :K owl:hasKey (:p) . :a a :K . :b a :K ; :p {one} . :c :q {one}, {other} ."
        ));
        let found = [
            bench.has("a type Match"),
            bench.has("a same b"),
            bench.flagged("inconsistent").is_empty(),
        ];
        assert_eq!(found, [are_same; 3], "{one} and {other}");
    }
}

/// Either way there is a step from an odd one to an even one, which no piece shows.
fn parity_chain(size: usize) -> Bench {
    let links = (0..size).map(|it| format!(":n{it} a :Node ; :next :n{} . ", it + 1));
    Bench::of(&format!(
        ":Node rdfs:subClassOf [ owl:unionOf (:Odd :Even) ] .
        [ owl:intersectionOf (:Odd [ owl:onProperty :next ; owl:someValuesFrom :Even ]) ]
            rdfs:subClassOf :Step .
        [ owl:onProperty :next ; owl:someValuesFrom :Step ] rdfs:subClassOf :Step .
        :n0 a :Odd . :n{size} a :Even . {}",
        String::from_iter(links)
    ))
}

#[test]
fn an_island_whose_pieces_lose_something_is_taken_whole() {
    let mut bench = parity_chain(600);
    assert!(bench.has("n0 type Step") && !bench.has("n1 type Step"));
    assert_eq!(bench.reasoning.status().stop, None);
    bench.add(":n1 a :Odd .");
    bench.settle();
    assert!(bench.has("n1 type Step"));
    assert_eq!(bench.reasoning.status().stop, None);
}

#[test]
fn an_island_beyond_the_limit_is_called_incomplete() {
    let stop = parity_chain(20_100).reasoning.status().stop;
    assert_eq!(stop, Some(Stop::TooConnected));
}

#[test]
fn data_that_acts_through_a_nominal_gives_a_subclass_or_is_called_too_large() {
    let library = ":Local rdfs:subClassOf [ owl:onProperty :plant ; owl:hasValue :works ] .
        [ owl:onProperty :plant ; owl:someValuesFrom
            [ owl:onProperty [ owl:inverseOf :audits ] ; owl:someValuesFrom :Car ] ]
            rdfs:subClassOf :Audited . :plant a owl:ObjectProperty . :audits a owl:ObjectProperty .";
    for fact in [
        ":audits :works",
        "a [ owl:onProperty :audits ; owl:hasValue :works ]",
    ] {
        let bench = Bench::of(&format!("{library} {} :car7 {fact} .", fleet(600)));
        assert!(bench.has("Local sub Audited"), "{fact}");
        assert_eq!(bench.reasoning.status().stop, None);
    }
    let bench = Bench::of(&format!("{library} {}", fleet(5100)));
    assert_eq!(bench.reasoning.status().stop, Some(Stop::TooConnected));
}

#[test]
fn nominals_that_are_only_told_apart_keep_data_from_the_classes() {
    let bench = Bench::of(&format!(
        ":fuel a owl:ObjectProperty, owl:FunctionalProperty ; rdfs:range :Fuel .
        :Car rdfs:subClassOf [ owl:onProperty :fuel ; owl:someValuesFrom :Fuel ] .
        :Clean owl:equivalentClass [ owl:onProperty :fuel ; owl:hasValue :gas ] .
        :Dirty owl:equivalentClass [ owl:onProperty :fuel ; owl:hasValue :oil ] .
        :gas a :Fuel ; owl:differentFrom :oil . :oil a :Fuel . {}",
        fleet(5100)
    ));
    assert_eq!(
        (bench.reasoning.status().stop, bench.reasoning.effort().0),
        (None, 1)
    );
}
