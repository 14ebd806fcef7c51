//! Libraries with value lists.

use fastrand::Rng;
use ontomill_reasoning::Stop;
use ontomill_store::Step;

use crate::bench::Bench;
use crate::random::as_a_whole;

/// The seeds from here on give a [`library`], and from twice this a [`library_without_list`].
pub const FIRST_SEED: u64 = 1 << 32;

/// `$` and a letter stands for any of these.
fn choices(letter: char) -> &'static str {
    match letter {
        'C' => ":A|:B|:C|:D",
        'x' => ":e|:f|:g|:h",
        'm' => ":a|:b|:c",
        'r' => ":r|:r|:r|:r|:t",
        'F' => ":K|:K|:K|:L|:W|ObjectOneOf($m $m)|ObjectOneOf($m)|ObjectComplementOf($F)|owl:Thing",
        'E' => {
            "$C|$C|ObjectHasValue($r $m)|ObjectHasValue($r $m)|ObjectSomeValuesFrom($r $F)|\
            ObjectSomeValuesFrom($r :K)|ObjectAllValuesFrom($r $F)|ObjectComplementOf($E)|\
            ObjectUnionOf($E $E)|ObjectIntersectionOf($C $E)|ObjectSomeValuesFrom(:s $E)|\
            ObjectAllValuesFrom(:s $E)|ObjectMaxCardinality(1 $r $F)|ObjectMinCardinality(2 $r)"
        }
        'T' => {
            "SubClassOf($C $E)|SubClassOf($C $E)|SubClassOf($E $C)|SubClassOf($E $C)|\
            EquivalentClasses($C $E)|EquivalentClasses($C ObjectHasValue(:r $m))|\
            SubClassOf($C ObjectSomeValuesFrom(:r :K))|DisjointClasses($C $C)|$U"
        }
        'U' => {
            "ObjectPropertyDomain($r $C)|SubObjectPropertyOf(:t :r)|SubObjectPropertyOf(:r :s)|\
            InverseObjectProperties(:r :u)|InverseObjectProperties(:r :s)|SubClassOf(:K $E)|\
            FunctionalObjectProperty(:s)|InverseFunctionalObjectProperty($r)|SubClassOf($C :K)|\
            ObjectPropertyRange(:s :W)|ObjectPropertyRange(:t $F)|SubClassOf(:W $C)|\
            SubClassOf(:K ObjectUnionOf(:W $C))|HasKey($C ($r) ())|DisjointClasses(:K $C)|\
            SubClassOf($C ObjectHasValue(:s $m))|SubClassOf($C ObjectMaxCardinality(2 :s))|\
            SubClassOf($C ObjectHasValue($r :d))|SubClassOf($C ObjectAllValuesFrom(:s :W))"
        }
        'D' => {
            "ClassAssertion($C $x)|ClassAssertion($C $x)|ClassAssertion($C $x)|\
            ObjectPropertyAssertion($r $x $m)|ObjectPropertyAssertion(:s $x $x)|$O"
        }
        _ => {
            "ClassAssertion(:W $m)|ClassAssertion($C $m)|ClassAssertion($F $x)|\
            ClassAssertion($E $x)|ObjectPropertyAssertion($r $x $x)|SameIndividual($x $m)|\
            ObjectPropertyAssertion(:s $x $m)|ObjectPropertyAssertion(:s $x $m)|\
            NegativeObjectPropertyAssertion($r $x $m)|DifferentIndividuals($x $m)"
        }
    }
}

fn expand(pattern: &str, random: &mut Rng) -> String {
    let mut parts = pattern.split('$');
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let all = Vec::from_iter(choices(part.chars().next().unwrap()).split('|'));
        text += &expand(random.choice(all).unwrap(), random);
        text += &part[1..];
    }
    text
}

/// Values that are only named one by one.
pub fn library_without_list(seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    let mut patterns = vec![
        "Declaration(Class(:W)) Declaration(Class(:L)) Declaration(Class(:K))",
        "EquivalentClasses(:A ObjectHasValue(:r :a))",
        "SubClassOf(:B ObjectHasValue(:r :b))",
        "FunctionalObjectProperty(:r)",
    ];
    let usual = [
        "ObjectPropertyRange(:r :K)",
        "DifferentIndividuals($m :d :e)",
        "DifferentIndividuals(:a :b)",
    ];
    patterns.extend(usual.into_iter().filter(|_| random.u8(..3) == 0));
    patterns.extend(vec!["$T"; random.usize(1..5)]);
    patterns.extend(vec!["$D"; random.usize(2..7)]);
    Vec::from_iter(patterns.iter().map(|it| expand(it, &mut random)))
}

/// Most keep to what a value list is for, and some go beyond it, in the axioms or in the data.
pub fn library(seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    let mut patterns = vec![
        "Declaration(Class(:W)) Declaration(Class(:L)) Declaration(Class(:K))",
        "EquivalentClasses(:K ObjectOneOf(:a :b :c))",
    ];
    let usual = [
        "EquivalentClasses(:L ObjectOneOf(:a :b))",
        "ObjectPropertyRange(:r :K)",
        "FunctionalObjectProperty(:r)",
        "DifferentIndividuals(:a :b :c)",
    ];
    patterns.extend(usual.into_iter().filter(|_| random.u8(..3) > 0));
    patterns.extend(vec!["$T"; random.usize(2..7)]);
    patterns.extend(vec!["$D"; random.usize(2..9)]);
    Vec::from_iter(patterns.iter().map(|it| expand(it, &mut random)))
}

const COLOURS: &str = ":Colour owl:equivalentClass [ owl:oneOf (:red :green :blue) ] .
    :colour a owl:ObjectProperty ; rdfs:domain :Car ; rdfs:range :Colour .
    :Car rdfs:subClassOf [ owl:onProperty :colour ; owl:someValuesFrom :Colour ] .
    :RedCar owl:equivalentClass
        [ owl:intersectionOf (:Car [ owl:onProperty :colour ; owl:hasValue :red ]) ] .
    [ owl:onProperty :colour ; owl:hasValue :green ] rdfs:subClassOf :Cool .
    [ owl:onProperty :colour ; owl:hasValue :blue ] rdfs:subClassOf :Cool .
    :Hot owl:disjointWith :Cool . ";
const FUNCTIONAL: &str = ":colour a owl:FunctionalProperty . ";
const DIFFERENT: &str = "[] a owl:AllDifferent ; owl:members (:red :green :blue) . ";

fn fleet(size: usize) -> String {
    let facts = ["a :Car", "a :Car, :Hot", ":colour :red", ":colour :blue"];
    String::from_iter((0..size).map(|it| format!(":car{it} {} . ", facts[it % 4])))
}

#[test]
fn a_value_list_keeps_data_from_the_classes() {
    for extra in ["", FUNCTIONAL, DIFFERENT, &[FUNCTIONAL, DIFFERENT].concat()] {
        let small = Bench::of(&format!("{COLOURS}{extra}{}", fleet(40)));
        assert_eq!(Ok(Some(small.results())), as_a_whole(&small), "{extra}");
        let mut bench = Bench::of(&format!("{COLOURS}{extra}{}", fleet(5100)));
        bench.add(":car0 :colour :green . :car4 a :Hot .");
        bench.settle();
        let results = bench.results();
        assert!(results.contains("car0 type Cool") && results.contains("car4 type RedCar"));
        let (classifications, calls) = bench.reasoning.effort();
        assert_eq!((bench.reasoning.status().stop, classifications), (None, 1));
        assert!(calls < 20, "{calls} with {extra}");
    }
}

#[test]
fn a_value_outside_the_list_costs_only_while_it_is_there() {
    let mut bench = Bench::of(&format!("{COLOURS}{DIFFERENT}{}", fleet(5100)));
    let odd = bench.add(":car1 :colour :scarlet .");
    bench.settle();
    assert_eq!(bench.reasoning.status().stop, Some(Stop::TooConnected));
    assert!(bench.has("scarlet same red"));
    bench.apply(vec![Step::RemoveDocument(odd)]);
    bench.settle();
    assert_eq!(bench.reasoning.status().stop, None);
    assert!(bench.has("car1 type RedCar") && !bench.has("scarlet same red"));
}

#[test]
fn data_that_tells_two_members_apart_bears_on_the_classes() {
    let library = format!(
        "{COLOURS}{FUNCTIONAL} :Odd rdfs:subClassOf :RedCar,
            [ owl:onProperty :colour ; owl:hasValue :green ] ."
    );
    assert!(!Bench::of(&library).has("Odd sub Nothing"));
    assert!(Bench::of(&format!("{library} :car a :RedCar, :Hot .")).has("Odd sub Nothing"));
}

#[test]
fn what_one_individual_shows_of_the_members_reaches_the_others() {
    let some = |class| format!("[ owl:onProperty :colour ; owl:someValuesFrom {class} ]");
    let only = |class| format!("[ owl:onProperty :colour ; owl:allValuesFrom {class} ]");
    let (bright, cool) = (some(":Bright"), some("[ owl:oneOf (:green :blue) ]"));
    let seen = format!("[ owl:intersectionOf (:Mine {bright}) ] rdfs:subClassOf :Seen .");
    for case in [
        // The data gives the members a class.
        format!("{seen} :likes rdfs:range :Bright . :ann :likes :red, :green, :blue ."),
        // It gives one of them a class, and does not tell which.
        format!(
            "{seen} :Gaudy rdfs:subClassOf {bright} . :Dull rdfs:subClassOf {} .
            :one a :Gaudy . :two a :Dull ; :colour :green, :blue . :car a :Hot .",
            only("[ owl:complementOf :Bright ]")
        ),
        // It tells members apart.
        format!(
            "{FUNCTIONAL} :one a :RedCar, :Hot . :car :colour :red .
            :Mine rdfs:subClassOf [ owl:unionOf (:Seen {cool}) ] ."
        ),
        // It makes members the same.
        format!(
            "{FUNCTIONAL} :one :colour :red, :green .
            [ owl:intersectionOf (:Mine :Cool) ] rdfs:subClassOf :Seen ."
        ),
    ] {
        let bench = Bench::of(&format!("{COLOURS} {case} :car a :Car, :Mine ."));
        assert!(bench.has("car type Seen"), "{case}");
        assert_eq!(Ok(Some(bench.results())), as_a_whole(&bench), "{case}");
    }
}
