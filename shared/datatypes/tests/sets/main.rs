//! The datatype map: examples, and the laws of its algebra.

mod algebra;
mod literals;
mod ordered;
mod texts;

use ontomill_datatypes::{Fault, Value, ValueSet};
use oxrdf::{Literal, NamedNode};

fn iri(name: &str) -> String {
    let namespace = match name {
        "real" | "rational" => "2002/07/owl",
        "Literal" => "2000/01/rdf-schema",
        "PlainLiteral" | "langString" | "XMLLiteral" | "langRange" => "1999/02/22-rdf-syntax-ns",
        _ => "2001/XMLSchema",
    };
    format!("http://www.w3.org/{namespace}#{name}")
}

/// Written as `integer:5`.
fn literal(written: &str) -> Literal {
    let (datatype, text) = written.split_once(':').unwrap();
    Literal::new_typed_literal(text, NamedNode::new_unchecked(iri(datatype)))
}

fn parse(written: &str) -> Result<Value, Fault> {
    Value::parse(literal(written).as_ref())
}

fn value(written: &str) -> Value {
    parse(written).unwrap_or_else(|fault| panic!("{written}: {fault:?}"))
}

/// Written as `integer; minInclusive integer:5`.
fn restriction(written: &str) -> Result<ValueSet, Fault> {
    let mut parts = written.split("; ");
    let datatype = iri(parts.next().unwrap());
    let facets = parts.map(|it| it.split_once(' ').unwrap());
    let facets = Vec::from_iter(facets.map(|(facet, value)| (iri(facet), literal(value))));
    let facets = Vec::from_iter(facets.iter().map(|it| (it.0.as_str(), it.1.as_ref())));
    ValueSet::datatype(&datatype, &facets)
}

fn set(written: &str) -> ValueSet {
    restriction(written).unwrap_or_else(|fault| panic!("{written}: {fault:?}"))
}

fn minus(left: &str, right: &str) -> ValueSet {
    set(left).intersection(&set(right).complement())
}

fn size(set: &ValueSet) -> Option<usize> {
    set.values(100_000).map(|it| it.len())
}

#[track_caller]
fn assert_values(set: &ValueSet, expected: &[&str]) {
    let mut expected = Vec::from_iter(expected.iter().map(|it| value(it)));
    expected.sort();
    assert_eq!(set.values(expected.len()), Some(expected));
}

#[track_caller]
fn assert_divides(written: &str, inside: &[&str], outside: &[&str]) {
    let set = set(written);
    for it in inside {
        assert!(set.contains(&value(it)), "{written} lacks {it}");
    }
    for it in outside {
        assert!(!set.contains(&value(it)), "{written} holds {it}");
    }
}
