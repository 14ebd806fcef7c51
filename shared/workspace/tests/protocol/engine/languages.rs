//! SPIN, SHACL and SWRL together.

use ontomill_protocol::*;
use ontomill_workspace::ResultFormat;

use super::{spin, values};
use crate::session::*;

fn document(name: &str, text: &str) -> InputFile {
    let prefixes = "@prefix sh: <http://www.w3.org/ns/shacl#> . \
        @prefix swrl: <http://www.w3.org/2003/11/swrl#> . \
        @prefix swrlb: <http://www.w3.org/2003/11/swrlb#> .";
    turtle(name, &format!("{prefixes} {text}"))
}

/// Takes atoms such as `:Part :x`, `:in :x :y` and `swrlb:add :y :x 1`, joined by `^` and `->`.
fn swrl(rule: &str) -> String {
    let atom = |atom: &str| match atom.split_whitespace().collect::<Vec<_>>()[..] {
        [name, ref arguments @ ..] if name.starts_with("swrlb:") => format!(
            "[ a swrl:BuiltinAtom ; swrl:builtin {name} ; swrl:arguments ({}) ]",
            arguments.join(" ")
        ),
        [class, x] => {
            format!("[ a swrl:ClassAtom ; swrl:classPredicate {class} ; swrl:argument1 {x} ]")
        }
        [property, x, y] => format!(
            "[ a swrl:{}PropertyAtom ; swrl:propertyPredicate {property} ; swrl:argument1 {x} ; swrl:argument2 {y} ]",
            if property == ":n" {
                "Datavalued"
            } else {
                "Individual"
            }
        ),
        _ => panic!("not an atom: {atom}"),
    };
    let list = |atoms: &str| atoms.split('^').map(atom).collect::<String>();
    let (body, head) = rule.split_once("->").unwrap();
    format!(
        ":x a swrl:Variable . :y a swrl:Variable . :z a swrl:Variable .
         [] a swrl:Imp ; swrl:body ({}) ; swrl:head ({}) .\n",
        list(body),
        list(head)
    )
}

/// A SHACL rule that gives the class `given` to each `:Part` that meets a condition.
fn shacl(given: &str, condition: &str, order: u32) -> String {
    format!(
        "[] a sh:NodeShape ; sh:targetClass :Part ; sh:rule [ a sh:TripleRule ; sh:order {order} ;
            sh:condition [ {condition} ] ; sh:subject sh:this ; sh:predicate rdf:type ; sh:object {given} ] .\n"
    )
}

#[test]
fn negation_waits_for_rules_of_other_languages() {
    let rules = [
        spin(
            ":Part",
            "rule",
            "CONSTRUCT { ?this a :Crane } WHERE { FILTER NOT EXISTS { ?this a :Light } }",
        ),
        shacl(":Light", "sh:not [ sh:class :Heavy ]", 0),
        swrl(":Part :x ^ :n :x :y ^ swrlb:greaterThan :y 10 -> :Heavy :x"),
    ];
    let data = ":big a :Part ; :n 12 . :small a :Part ; :n 1 .";
    let mut session = Session::with([document("model.ttl", &(rules.concat() + data))]);
    let members = ["Heavy", "Light", "Crane"].map(|it| session.members(&own(it)));
    assert_eq!(members, [["big"], ["small"], ["big"]]);

    session.edit(Edit::Load(vec![document(
        "cycle.ttl",
        &swrl(":Crane :x -> :Heavy :x"),
    )]));
    let unchecked = session.checks().1;
    let is_named = |it: &Unchecked| {
        it.failed
            && it.message.contains("cycle through negation")
            && it.message.matches('“').count() == 2
    };
    assert!(
        unchecked.len() == 2 && unchecked.iter().all(is_named),
        "{unchecked:#?}"
    );
    assert_eq!(session.members(&own("Heavy")), ["big"]);
}

#[test]
fn shacl_rules_that_negate_each_other_run_in_their_order() {
    for (orders, winner) in [([1, 2], "Light"), ([2, 1], "Heavy")] {
        let rules = shacl(":Light", "sh:not [ sh:class :Heavy ]", orders[0])
            + &shacl(":Heavy", "sh:not [ sh:class :Light ]", orders[1]);
        let mut session = Session::with([document("model.ttl", &(rules + ":a a :Part ."))]);
        let types = session.individual(&own("a")).types.into_iter();
        let inferred: Vec<_> = types
            .filter(|it| it.inferred)
            .map(|it| it.class.label)
            .collect();
        assert_eq!(inferred, [winner]);
    }
}

#[test]
fn an_endless_rule_of_any_language_spares_the_other_checks() {
    let counting = "[] a sh:NodeShape ; sh:targetClass :Part ; sh:rule [ a sh:SPARQLRule ; sh:construct
        'CONSTRUCT { $this <urn:test#n> ?m } WHERE { $this <urn:test#n> ?n BIND(?n + 1 AS ?m) }' ] .";
    for endless in [
        counting,
        &swrl(":Part :x ^ :n :x :y ^ swrlb:add :z :y 1 -> :n :x :z"),
    ] {
        let sound = spin(":Part", "constraint", "ASK { ?this :n 0 }");
        let mut session = Session::with([document(
            "model.ttl",
            &format!(":a a :Part ; :n 0 . {sound}{endless}"),
        )]);
        let unchecked = session.checks().1;
        assert!(
            matches!(&unchecked[..], [it] if it.failed && it.message.contains("budget")),
            "{unchecked:#?}"
        );
        assert_eq!(session.flagged(), ["a"]);
        assert_eq!(values(&mut session, &own("a"), "n"), ["stated 0"]);
    }
}

#[test]
fn a_rule_that_undoes_itself_through_equality_is_stopped() {
    let rule = "CONSTRUCT { ?this a :Light } WHERE { FILTER NOT EXISTS { ?this :heavy true } }";
    let model = format!(
        ":Light rdfs:subClassOf [ owl:onProperty :has ; owl:maxCardinality 1 ] .
        :a a :Part ; :has :a, :b . :b :heavy true . {}",
        spin(":Part", "rule", rule)
    );
    let mut session = Session::with([document("model.ttl", &model)]);
    let unchecked = session.checks().1;
    assert!(
        matches!(&unchecked[..], [it] if it.failed && it.message.contains("coming and going")),
        "{unchecked:#?}"
    );
    assert!(
        session
            .individual(&own("a"))
            .types
            .iter()
            .all(|it| !it.inferred)
    );
}

#[test]
fn a_triple_rule_can_equate_the_inferred_values_that_it_copies() {
    let model = ":owner a owl:FunctionalProperty . :buyer rdfs:subPropertyOf :party .
        :a a :Part ; :buyer :b, :c .
        [] sh:targetClass :Part ; sh:rule [ a sh:TripleRule ;
            sh:subject sh:this ; sh:predicate :owner ; sh:object [ sh:path :party ] ] .";
    let mut session = Session::with([document("model.ttl", model)]);
    assert_eq!(session.checks().1, []);
    let same = "SELECT ?other { :b owl:sameAs ?other FILTER (?other != :b) }";
    let found = session.workspace.query(same, ResultFormat::Csv).unwrap();
    assert_eq!(Vec::from_iter(found.lines().skip(1)), [own("c")]);
}
