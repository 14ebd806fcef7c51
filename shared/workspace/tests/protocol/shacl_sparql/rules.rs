use ontomill_protocol::*;

use super::{checked, failure, rows};
use crate::session::*;

#[test]
fn every_kind_of_node_expression_gives_its_nodes() {
    let cases = [
        ("[ sh:path (:p :p) ]", ":d"),
        ("[ sh:path :p ; sh:nodes :b ]", ":d"),
        (
            "[ sh:filterShape [ sh:class :K ] ; sh:nodes [ sh:path :p ] ]",
            ":c",
        ),
        ("[ sh:union (sh:this [ sh:path :q ]) ]", ":a :c :d"),
        ("[ sh:intersection ([ sh:path :p ] [ sh:path :q ]) ]", ":c"),
        ("[ :sum ([ sh:path :n ] [ sh:path :n ]) ]", "2 3 4"),
        ("[ :sum ([ sh:path :n ] [ sh:path :none ]) ]", "101 102"),
        ("[ :sum ([ sh:path :none ] 1) ]", ""),
    ];
    for (expression, expected) in cases {
        let mut session = checked(
            &format!(
                ":sum a sh:SPARQLFunction ; sh:parameter [ sh:path :x ] , [ sh:path :y ; sh:optional true ] ;
                    sh:select 'SELECT ($x + COALESCE($y, 100) AS ?sum) {{}}' .
                 :S sh:targetNode :a ; sh:rule [ a sh:TripleRule ;
                    sh:subject sh:this ; sh:predicate :got ; sh:object {expression} ] ."
            ),
            ":a :p :b, :c ; :q :c, :d ; :n 1, 2 . :b :p :d . :c a :K .",
        );
        let found = rows(&mut session, "SELECT ?it { :a :got ?it }").join(" ");
        assert_eq!(
            (&*found, session.status().unchecked),
            (expected, 0),
            "{expression}"
        );
    }
}

#[test]
fn computed_values_are_inferred_and_then_checked() {
    let mut session = checked(
        ":S sh:targetClass :Car ; sh:property
            [ sh:path :size ; sh:values [ sh:path (:wheel :rim) ] ; sh:maxCount 1 ] .",
        ":a a :Car ; :wheel [ :rim 15 ] , [ :rim 16 ] . :b a :Car ; :wheel [ :rim 15 ] .",
    );
    assert_eq!(rows(&mut session, "SELECT * { :b :size ?size }"), ["15"]);
    assert_eq!(session.flagged(), ["a at size"]);
}

const PARTS: &str = r#"
    :S sh:targetClass :A ;
        sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdf:type ; sh:object :Leaf ;
            sh:condition [ sh:property [ sh:path :below ; sh:maxCount 0 ] ] ] ,
        [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :below ;
            sh:object [ sh:union ([ sh:path :p ] [ sh:path (:p :below) ]) ] ] ,
        [ a sh:TripleRule ; sh:subject [ sh:filterShape [ sh:class :Leaf ] ; sh:nodes [ sh:path :below ] ] ;
            sh:predicate :leafOf ; sh:object sh:this ] ,
        [ a sh:SPARQLRule ; sh:construct """CONSTRUCT { $this :leaves ?count }
            WHERE { SELECT $this (COUNT(?leaf) AS ?count) { ?leaf :leafOf $this } GROUP BY $this }""" ] .
    :T sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this :leaves ?n FILTER (?n > 1) }" ] ;
        sh:sparql [ sh:select "SELECT $this ?value { $this :q ?value . ?value a :Leaf }" ] ;
        sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdf:type ; sh:object :Bushy ] ."#;

#[test]
fn a_condition_waits_for_the_rules_that_it_tests_and_a_result_has_its_reasons() {
    let mut session = checked(
        PARTS,
        ":a a :A ; :p :b . :b a :A ; :p :c, :d . :c a :A . :d a :A .",
    );
    assert_eq!(session.members(&own("Leaf")), ["c", "d"]);
    assert_eq!(session.members(&own("Bushy")), ["a", "b"]);
    let titles: Vec<_> = session.checks().0.into_iter().map(|it| it.title).collect();
    for title in [
        "Classify as Leaf",
        "Infer below",
        "Infer $this :leaves ?count",
    ] {
        assert!(titles.iter().any(|it| it == title), "{titles:?}");
    }
    let statement = Statement {
        subject: own("a"),
        property: own("below"),
        value: Value::Entity(Named {
            id: own("c"),
            label: "c".into(),
        }),
    };
    let proof =
        ask!(session, Request::Explain(statement), Response::Explanation(it) => format!("{it:?}"));
    assert!(
        proof.contains("a SHACL rule on A: Infer below") && proof.contains("urn:test#b"),
        "{proof}"
    );
    assert!(!proof.contains("urn:test#d"), "{proof}");
}

#[test]
fn order_decides_between_defaults_and_a_deactivated_rule_does_not_run() {
    let default = |colour: &str, more: &str| {
        format!(
            "[ a sh:SPARQLRule ; {more} ; sh:construct
                'CONSTRUCT {{ $this :colour :{colour} }} WHERE {{ FILTER NOT EXISTS {{ $this :colour ?any }} }}' ]"
        )
    };
    for (red, blue, expected) in [(1, 2, ":red"), (2, 1, ":blue")] {
        let rules = [
            default("red", &format!("sh:order {red}")),
            default("blue", &format!("sh:order {blue}")),
            default("green", "sh:deactivated true"),
        ];
        let shape = format!(":S sh:targetClass :Car ; sh:rule {} .", rules.join(", "));
        let mut session = checked(&shape, ":a a :Car .");
        assert_eq!(
            rows(&mut session, "SELECT ?it { :a :colour ?it }"),
            [expected]
        );
        let checks = session.checks().0;
        assert_eq!(
            checks
                .iter()
                .filter(|it| it.verdict == Verdict::SwitchedOff)
                .count(),
            1
        );
    }
}

#[test]
fn a_faulty_rule_says_why() {
    let triple = "sh:subject sh:this ; sh:predicate :q ; sh:object 1";
    let cases = [
        ("a sh:JSRule".to_owned(), "neither"),
        (
            "sh:subject sh:this ; sh:object 1".to_owned(),
            "no sh:predicate",
        ),
        (format!("{triple}, 2"), "several values"),
        (format!("{triple} ; sh:order 'soon'"), "Give it a number"),
        (
            format!("{triple} ; sh:condition :Mispelt"),
            "Mispelt is no shape",
        ),
        (
            format!("{triple} ; sh:condition [ sh:path :p ; sh:minCount 'x' ]"),
            "ill-formed",
        ),
        (
            "sh:subject sh:this ; sh:predicate :q ; sh:object [ :nowhere (1) ]".to_owned(),
            "nowhere",
        ),
        (
            "sh:construct 'SELECT * {}'".to_owned(),
            "Begin it with CONSTRUCT",
        ),
        (
            "sh:construct 'CONSTRUCT { $this :p ?n } { $this :p ?m BIND (?m + 1 AS ?n) }'"
                .to_owned(),
            "new values",
        ),
    ];
    for (rule, reason) in cases {
        let mut session = checked(
            &format!(":S sh:targetNode :a ; sh:rule [ {rule} ] ."),
            ":a :p 1 .",
        );
        let failure = failure(&mut session);
        assert!(failure.contains(reason), "{rule}: {failure}");
    }
}
