//! One case for each rule of OWL 2 Profiles, section 4.3.

use crate::bench::Bench;

/// The rule's name, its premises, what follows, and what must not.
#[rustfmt::skip]
const ENTAILMENTS: &[(&str, &str, &str, &str)] = &[
    ("eq-sym, eq-trans", ":a owl:sameAs :b . :b owl:sameAs :c .", ":c owl:sameAs :a .", ":a owl:sameAs :d ."),
    ("eq-rep-s, eq-rep-o", ":a owl:sameAs :b ; :p :c . :d :p :a .", ":b :p :c . :d :p :b .", ":c :p :b ."),
    ("eq-rep-p", ":p owl:sameAs :q . :a :p :b . :q rdfs:domain :A .", ":a :q :b ; a :A .", ":b a :A ."),
    ("equal classes", ":A owl:sameAs :B . :C rdfs:subClassOf :A . :B rdfs:subClassOf :D . :a a :C .", ":a a :D .", ":a a :E ."),
    ("prp-dom, prp-rng", ":p rdfs:domain :A ; rdfs:range :B . :a :p :b .", ":a a :A . :b a :B .", ":a a :B . :b a :A ."),
    ("annotations have no domain", ":p a owl:AnnotationProperty ; rdfs:domain :A . :a :p :b .", ":a :p :b .", ":a a :A ."),
    ("prp-fp", ":p a owl:FunctionalProperty . :a :p :b, :c . :d :p :e .", ":b owl:sameAs :c .", ":b owl:sameAs :e ."),
    ("prp-ifp", ":p a owl:InverseFunctionalProperty . :a :p :c . :b :p :c .", ":a owl:sameAs :b .", ":a owl:sameAs :c ."),
    ("prp-symp", ":p a owl:SymmetricProperty . :a :p :b .", ":b :p :a .", ":a :p :a ."),
    ("prp-trp", ":p a owl:TransitiveProperty . :a :p :b . :b :p :c . :c :p :d .", ":a :p :d .", ":d :p :a ."),
    ("prp-spo1", ":p rdfs:subPropertyOf :q . :a :p :b . :c :q :d .", ":a :q :b .", ":c :p :d ."),
    ("prp-spo2", ":r owl:propertyChainAxiom (:p [ owl:inverseOf :q ]) . :a :p :b . :c :q :b . :b :q :d .", ":a :r :c .", ":a :r :d ."),
    ("prp-eqp", ":p owl:equivalentProperty :q . :a :p :b . :c :q :d .", ":a :q :b . :c :p :d .", ":b :q :a ."),
    ("prp-inv", ":p owl:inverseOf :q . :a :p :b . :c :q :d .", ":b :q :a . :d :p :c .", ":a :q :b ."),
    ("prp-key", ":A owl:hasKey (:p :q) . :a a :A ; :p 1 ; :q :x . :b a :A ; :p 01.0 ; :q :x . :c a :A ; :p 1 ; :q :y . :d :p 1 ; :q :x .", ":a owl:sameAs :b .", ":a owl:sameAs :c, :d ."),
    ("cls-int", ":C owl:intersectionOf (:A :B) . :a a :A, :B . :b a :A . :c a :C .", ":a a :C . :c a :A, :B .", ":b a :C ."),
    ("cls-uni", ":C owl:unionOf (:A :B) . :a a :B . :c a :C .", ":a a :C .", ":c a :A, :B ."),
    ("cls-svf1", ":C owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom :B ] . :a :p :b . :b a :B . :c :p :d .", ":a a :C .", ":c a :C ."),
    ("cls-svf2", ":C owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] . :a :p :b .", ":a a :C .", ":b a :C ."),
    ("cls-svf1 on data", ":C owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom xsd:byte ] . :a :p 5 . :b :p 500 . :c :p '5' .", ":a a :C .", ":b a :C . :c a :C ."),
    ("cls-avf", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] . :a a :A ; :p :b . :c :p :d .", ":b a :B .", ":d a :B ."),
    ("cls-hv", ":C owl:equivalentClass [ owl:onProperty :p ; owl:hasValue :v ] . :a a :C . :b :p :w . :w owl:sameAs :v . :c :p :x .", ":a :p :v . :b a :C .", ":c a :C ."),
    ("cls-hv2, dt-eq", ":C owl:equivalentClass [ owl:onProperty :p ; owl:hasValue 1 ] . :a :p '01'^^xsd:int . :b :p 1e0 .", ":a a :C .", ":b a :C ."),
    ("cls-maxc2", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] . :a a :A ; :p :b, :c . :d :p :e, :f .", ":b owl:sameAs :c .", ":e owl:sameAs :f ."),
    ("cls-maxqc3", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :B ] . :a a :A ; :p :b, :c, :d . :b a :B . :c a :B .", ":b owl:sameAs :c .", ":b owl:sameAs :d ."),
    ("cls-oo", ":C owl:oneOf (:a :b) .", ":a a :C . :b a :C .", ":c a :C ."),
    ("cax-sco, scm-sco", ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :a a :A .", ":a a :C, owl:Thing . :A rdfs:subClassOf :C, :A, owl:Thing .", ":C rdfs:subClassOf :A ."),
    ("all things", "owl:Thing rdfs:subClassOf :T . :A a owl:Class . :a a :A .", ":a a :T . :A rdfs:subClassOf :T .", ":T rdfs:subClassOf :A ."),
    ("cax-eqc, scm-eqc2", ":A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :a a :B .", ":a a :A, owl:Thing . :A owl:equivalentClass :B .", ":b a :A ."),
    ("scm-spo, scm-dom, scm-rng", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r ; rdfs:domain :A ; rdfs:range :A . :A rdfs:subClassOf :B .", ":p rdfs:subPropertyOf :r ; rdfs:domain :B ; rdfs:range :B .", ":r rdfs:domain :A ."),
    ("scm-svf", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :X ] . :B owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom :Y ] . :C owl:equivalentClass [ owl:onProperty :q ; owl:someValuesFrom :Y ] . :X rdfs:subClassOf :Y . :p rdfs:subPropertyOf :q . :a a :A .", ":A rdfs:subClassOf :B, :C . :a a :C .", ":C rdfs:subClassOf :B ."),
    ("scm-avf2", ":A owl:equivalentClass [ owl:onProperty :p ; owl:allValuesFrom :X ] . :B owl:equivalentClass [ owl:onProperty :q ; owl:allValuesFrom :X ] . :p rdfs:subPropertyOf :q .", ":B rdfs:subClassOf :A .", ":A rdfs:subClassOf :B ."),
    ("scm-hv", ":A owl:equivalentClass [ owl:onProperty :p ; owl:hasValue :v ] . :B owl:equivalentClass [ owl:onProperty :q ; owl:hasValue :v ] . :p rdfs:subPropertyOf :q .", ":A rdfs:subClassOf :B .", ":B rdfs:subClassOf :A ."),
    ("derived axioms", ":kindOf rdfs:subPropertyOf rdfs:subClassOf . :A :kindOf :B . :a a :A . :Order rdfs:subClassOf owl:TransitiveProperty . :p a :Order . :a :p :b . :b :p :c .", ":a a :B ; :p :c .", ":b a :B ."),
];

/// The rule's name, its premises, and the individuals that are then inconsistent.
#[rustfmt::skip]
const INCONSISTENCIES: &[(&str, &str, &[&str])] = &[
    ("eq-diff1", ":a owl:sameAs :b . :a owl:differentFrom :b, :c .", &["a", "b"]),
    ("eq-diff2", "[] a owl:AllDifferent ; owl:members (:a :b :c) . :a owl:sameAs :c . :b owl:sameAs :d .", &["a", "c"]),
    ("eq-diff3", "[] a owl:AllDifferent ; owl:distinctMembers (:a :b) . :p a owl:InverseFunctionalProperty . :a :p :x . :b :p :x .", &["a", "b"]),
    ("prp-fp with eq-diff1", ":a owl:differentFrom :b . :p a owl:FunctionalProperty . :x :p :a, :b . :y :p :a .", &["x"]),
    ("prp-fp with eq-diff3", "[] a owl:AllDifferent ; owl:distinctMembers (:a :b) . :p a owl:FunctionalProperty . :x :p :a, :b .", &["x"]),
    ("prp-irp", ":p a owl:IrreflexiveProperty . :a :p :a . :b :p :a .", &["a"]),
    ("prp-asyp", ":p a owl:AsymmetricProperty . :a :p :b, :c . :b :p :a .", &["a", "b"]),
    ("prp-pdw", ":p owl:propertyDisjointWith :q . :a :p 1 ; :q 01 . :b :p 1 ; :q 2 .", &["a"]),
    ("prp-adp", "[] a owl:AllDisjointProperties ; owl:members (:p :q :r) . :a :p :c ; :r :c . :b :q :c .", &["a"]),
    ("prp-npa1", "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual :c . :a :p :c . :b :p :c .", &["a"]),
    ("prp-npa2", "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 1.0 .", &["a"]),
    ("cls-nothing2", ":A rdfs:subClassOf owl:Nothing . :a a :A .", &["a"]),
    ("cls-com", ":A rdfs:subClassOf [ owl:complementOf :B ] . :a a :A, :B . :b a :B .", &["a"]),
    ("cls-maxc1", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ] . :a a :A ; :p :c . :b a :A .", &["a"]),
    ("cls-maxqc1", ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 0 ; owl:onClass :B ] . :a a :A ; :p :c . :c a :B . :b a :A ; :p :d .", &["a"]),
    ("cax-dw", ":Car owl:disjointWith :Boat . :v1 a :Car . :v2 a :Boat . :v3 a :Car, :Boat .", &["v3"]),
    ("cax-adc", "[] a owl:AllDisjointClasses ; owl:members (:A :B [ owl:unionOf (:C :D) ]) . :a a :B, :D . :b a :C, :D .", &["a"]),
    ("dt-diff", ":p a owl:FunctionalProperty . :a :p 1, 2 . :b :p 1, 01, 1.00 . :c :p 'x'^^:odd, 'y'^^:odd .", &["a"]),
    ("dt-not-type", ":p rdfs:range xsd:nonNegativeInteger . :a :p -1 . :b :p '7'^^xsd:byte . :c :p 'seven' . :d :p 99999999999999999999999999999999999999999999 .", &["a", "c"]),
];

#[test]
fn each_rule_gives_its_conclusions_and_no_more() {
    for (rule, premises, follows, does_not_follow) in ENTAILMENTS {
        let mut bench = Bench::new(premises);
        assert!(bench.entails(follows), "{rule} misses a conclusion");
        assert!(
            bench.entails_none(does_not_follow),
            "{rule} concludes too much"
        );
        assert!(
            bench.inconsistent().is_empty(),
            "{rule} finds an inconsistency"
        );
    }
}

#[test]
fn each_inconsistency_is_on_the_individuals_involved() {
    for (rule, premises, individuals) in INCONSISTENCIES {
        assert_eq!(
            Vec::from_iter(Bench::new(premises).inconsistent()),
            *individuals,
            "{rule}"
        );
    }
}

#[test]
fn equal_individuals_part_when_their_reason_goes() {
    let mut bench = Bench::new(":p a owl:FunctionalProperty . :x :p :a, :b . :a a :A . :b :q :c .");
    assert!(bench.entails(":b a :A . :a :q :c ."));
    bench.remove(":x :p :b .");
    assert!(bench.entails_none(":b a :A . :a :q :c ; owl:sameAs :b . :x :p :b ."));
    assert!(bench.entails(":a a :A . :b :q :c . :x :p :a ."));
}

#[test]
fn a_large_group_of_equals_takes_linear_space() {
    let chain: String = (0..3000)
        .map(|n| format!(":n{n} owl:sameAs :n{} ; :p {n} .\n", n + 1))
        .collect();
    let mut bench = Bench::new(&chain);
    assert!(bench.entails(":n3000 owl:sameAs :n0 ; :p 0 ."));
    assert!(bench.store.inferred_count() < 2 * 3000);
}

#[test]
fn what_rules_cannot_use_is_reported() {
    let codes =
        |turtle| Vec::from_iter(Bench::new(turtle).engine.gaps().iter().map(|gap| gap.code));
    assert_eq!(
        codes(":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] ."),
        ["beyond-rl"]
    );
    assert_eq!(
        codes("[ owl:onProperty :p ; owl:someValuesFrom :B ] rdfs:subClassOf :A ."),
        [""; 0]
    );
    assert_eq!(
        codes(":A owl:intersectionOf _:l . _:l rdf:first :B ; rdf:rest _:l ."),
        ["broken-list"]
    );
}
