use ontomill_datatypes::{Fault, Value, ValueSet};
use oxrdf::Literal;

use crate::{parse, restriction, set, value};

#[test]
fn literals_are_equal_exactly_if_they_are_in_one_group() {
    let groups: &[&[&str]] = &[
        &["integer:1", "byte: +01\n", "decimal:1.", "rational:7/7"],
        &["integer:0", "decimal:-.0", "nonPositiveInteger:0"],
        &["decimal:-0.50", "rational:-1/2"],
        &["rational:1/3"],
        &["decimal:0.3333333333333333"],
        &["float:1", "float:1.00000001"],
        &["double:1", "double:10E-1"],
        &["float:0"],
        &["float:-0"],
        &["float:NaN"],
        &["float:INF", "float:+INF", "float:1e99"],
        &["boolean:1", "boolean:true"],
        &["string:a", "NCName:a", "token: a\n", "PlainLiteral:a@"],
        &["string: a"],
        &["PlainLiteral:a@en-GB", "PlainLiteral:a@EN-gb"],
        &["anyURI:a", "anyURI: a "],
        &["hexBinary:0aFF", "hexBinary:0Aff"],
        &["base64Binary:Cv8=", "base64Binary:Cv\n8="],
        &["dateTime:1956-06-25T04:00:00-05:00"],
        &["dateTime:1956-06-25T10:00:00+01:00"],
        &[
            "dateTime:2000-01-01T00:00:00",
            "dateTime:1999-12-31T24:00:00",
        ],
        &[
            "dateTime:2000-01-01T00:00:00Z",
            "dateTimeStamp:2000-01-01T00:00:00.0+00:00",
        ],
        &["date:2000-01-01"],
        &["date:2000-01-01Z"],
        &["date:2000-01-02+12:00"],
        &["date:2000-01-01-12:00"],
        &[
            "XMLLiteral:a",
            "XMLLiteral:<![CDATA[a]]>",
            "XMLLiteral:&#97;",
        ],
        &[
            "XMLLiteral:<b x='1' y='2'/>",
            "XMLLiteral:<b y=\"2\"\n x='1' xmlns:u='u:'></b>",
        ],
        &["XMLLiteral:<b x='1' y='2'/> "],
        &["XMLLiteral:<b x='1' y='2' xmlns='u:'/>"],
        &[
            "XMLLiteral:<a xmlns:u='u:'><u:b/></a>",
            "XMLLiteral:<a><u:b xmlns:u='u:'/></a>",
        ],
    ];
    let numbered = groups.iter().enumerate();
    let all = Vec::from_iter(numbered.flat_map(|(at, it)| it.iter().map(move |it| (at, *it))));
    for (group, left) in &all {
        let datatype = left.split(':').next().unwrap();
        assert!(set(datatype).contains(&value(left)), "{left}");
        for (other, right) in &all {
            assert_eq!(
                value(left) == value(right),
                group == other,
                "{left} {right}"
            );
        }
    }
    let tagged = Literal::new_language_tagged_literal_unchecked("a", "en-GB");
    assert_eq!(Value::parse(tagged.as_ref()), parse("PlainLiteral:a@en-gb"));
}

#[test]
fn a_literal_without_a_value_says_why() {
    for written in [
        "integer:1.0",
        "integer:",
        "integer:1_0",
        "byte:128",
        "positiveInteger:0",
        "decimal:1e3",
        "rational:1/0",
        "rational:1/-2",
        "real:1",
        "double:one",
        "boolean:yes",
        "token:a  b",
        "NCName:a:b",
        "language:en-",
        "PlainLiteral:a",
        "hexBinary:0",
        "hexBinary:é",
        "base64Binary:Cv8",
        "dateTime:2001-02-29T00:00:00",
        "dateTimeStamp:2000-01-01T00:00:00",
        "XMLLiteral:<a>",
        "XMLLiteral:</a>",
        "XMLLiteral:<u:a/>",
        "XMLLiteral:<a x='1' x='2'/>",
    ] {
        assert_eq!(parse(written), Err(Fault::IllTyped), "{written}");
    }
    assert_eq!(parse("duration:P1D"), Err(Fault::UnknownDatatype));
    for written in [
        format!("integer:{}", "9".repeat(1_000_000)),
        format!("dateTime:2000-01-01T00:00:00.{}", "1".repeat(30)),
    ] {
        assert_eq!(parse(&written), Err(Fault::TooComplex));
    }
}

#[test]
fn a_restriction_without_a_meaning_says_why() {
    let fault = |written| restriction(written).err();
    assert_eq!(fault("gYear"), Some(Fault::UnknownDatatype));
    for written in [
        "integer; minInclusive double:1",
        "double; minInclusive float:1",
        "integer; length integer:1",
        "integer; pattern string:1",
        "decimal; totalDigits integer:1",
        "boolean; minInclusive boolean:true",
        "date; minInclusive dateTime:2000-01-01T00:00:00",
        "string; length integer:-1",
        "string; langRange string:en",
        "PlainLiteral; langRange string:e|n",
        "string; pattern string:(",
        "string; pattern string:a)|(b",
        r"string; pattern string:\bword",
        r"string; pattern string:\p{IsKlingon}",
        "Literal; length integer:1",
    ] {
        assert_eq!(fault(written), Some(Fault::BadFacet), "{written}");
    }
    for written in [
        "string; pattern string:.*a.{20}",
        "string; pattern string:((a{1000}){1000}){1000}",
        "string; pattern string:(.{101})*; pattern string:(.{103})*",
        "string; length integer:99999999999",
        &format!(
            "string; pattern string:{}{}",
            "(".repeat(999),
            ")".repeat(999)
        ),
    ] {
        assert_eq!(fault(written), Some(Fault::TooComplex), "{written}");
    }
}

#[test]
fn the_domain_holds_more_than_the_known_datatypes() {
    let names = "real float double boolean PlainLiteral anyURI hexBinary base64Binary dateTime \
                 date XMLLiteral";
    let mut known = ValueSet::of([]);
    for name in names.split(' ') {
        assert!(known.intersection(&set(name)).is_empty(), "{name}");
        known = known.union(&set(name));
    }
    assert_eq!(known.complement().values(usize::MAX), None);
    assert!(set("Literal").complement().is_empty());
    assert!(ValueSet::all().complement().is_empty());
}
