use ontomill_datatypes::{ValueSet, respell_xpath_pattern};

use crate::{assert_divides, assert_values, minus, parse, restriction, set, size, value};

fn pattern(source: &str) -> String {
    format!("string; pattern string:{source}")
}

#[test]
fn patterns_are_read_as_xml_schema_writes_them() {
    for (source, inside, outside) in [
        ("a|bc", "bc", "abc"),
        ("^a$", "^a$", "a"),
        (".", "𝄞", "\r"),
        (r"\w+", "é+1", "a_b"),
        (r"[\s]", "\t", "\u{A0}"),
        (r"\d{2,3}", "١2", "1234"),
        (r"\i\c*", "_a-1", "1a"),
        ("[a-z-[aeiou]]", "b", "a"),
        ("[^a-z-[0-9]]", "A", "1"),
        ("[a-z-[b-y-[m]]]", "m", "n"),
        ("[+--]", ",", "."),
        ("[a&&b.]", "&", "c"),
        ("[:alpha:]", ":", "b"),
        (r"\p{Lu}\P{L}", "É1", "É"),
        (r"\p{IsBasicLatin}+", "a~", "é"),
        ("(a?){3}", "", "aaaa"),
        (".{0,1000}", "a", "\n"),
    ] {
        let [inside, outside] = [inside, outside].map(|it| format!("string:{it}"));
        assert_divides(&pattern(source), &[&inside], &[&outside]);
    }
}

#[test]
fn an_xpath_pattern_keeps_its_anchors() {
    let respelt = respell_xpath_pattern("^[^a -[b]] +$", true);
    assert_eq!(respelt, "^[[^a ]--[b]]+$");
}

#[test]
fn a_random_pattern_is_refused_or_lists_what_it_matches() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces =
        Vec::from_iter(r"a b a b é ( ) | * ? + {2} {0,2} [ ] [^ - -[ \ \p{ } $".split(' '));
    let texts = [
        "", "a", "b", "aa", "ab", "ba", "bb", "aab", "aba", "é", "-", "$",
    ];
    let texts = texts.map(|it| value(&format!("string:{it}")));
    let mut listed = 0;
    for _ in 0..5_000 {
        let source =
            String::from_iter((0..random.usize(..8)).map(|_| pieces[random.usize(..pieces.len())]));
        let Ok(set) = restriction(&format!("{}; maxLength integer:3", pattern(&source))) else {
            continue;
        };
        if let Some(values) = set.values(200) {
            listed += 1;
            assert!(values.iter().all(|it| set.contains(it)), "{source}");
            assert!(
                texts
                    .iter()
                    .all(|it| values.contains(it) == set.contains(it)),
                "{source}"
            );
        }
    }
    assert!(listed > 1_000, "{listed}");
}

#[test]
fn finite_languages_are_listed() {
    assert_values(&set(&pattern("a(b|c)")), &["string:ab", "string:ac"]);
    assert_values(
        &minus(&pattern("a*"), &pattern("aa+")),
        &["string:", "string:a"],
    );
    assert_values(&set("anyURI; maxLength integer:0"), &["anyURI:"]);
    assert_values(&set(&pattern("[a-[a]]")), &[]);
    assert_eq!(size(&set(&pattern("[A-Z]{2}[0-9]"))), Some(6_760));
    assert_eq!(
        size(&set("language; maxLength integer:2")),
        Some(52 + 52 * 52)
    );
    assert_eq!(size(&set(&pattern("[\u{D7FF}-\u{E000}]"))), Some(2));
    assert_eq!(set(&pattern("a*")).values(usize::MAX), None);
}

#[test]
fn great_lengths_combine_with_patterns() {
    let even = |facets| set(&format!("{}; {facets}", pattern("(ab)*")));
    assert!(even("length integer:999999").is_empty());
    let longest = format!("string:{}", "ab".repeat(50_000));
    assert_values(
        &even("minLength integer:99999; maxLength integer:100001"),
        &[&longest],
    );
    assert_eq!(even("maxLength integer:100000").values(50_000), None);
    assert_eq!(size(&set("token; length integer:1000000")), None);
}

#[test]
fn a_long_union_of_patterns_stays_small() {
    let letters = ('a'..='z').chain('A'..='Z');
    let each = letters.map(|it| set(&pattern(&format!(r"[\s\S]*{it}[\s\S]*"))));
    let any = each.fold(ValueSet::of([]), |all, it| all.union(&it));
    let rest = set(&pattern("[0a-zA-Z]{3}")).intersection(&any.complement());
    assert_values(&rest, &["string:000"]);
}

#[test]
fn each_type_of_string_holds_just_what_it_can_spell() {
    let names = [
        "string",
        "normalizedString",
        "token",
        "NMTOKEN",
        "Name",
        "NCName",
        "language",
    ];
    for pair in names.windows(2) {
        assert!(minus(pair[1], pair[0]).is_empty(), "{pair:?}");
        assert!(!minus(pair[0], pair[1]).is_empty(), "{pair:?}");
    }
    let mut random = fastrand::Rng::with_seed(1);
    let chars = [
        'a', 'a', 'Z', '1', '-', ':', ' ', '\t', '·', 'é', '×', '\u{A0}',
    ];
    for _ in 0..3_000 {
        let text = String::from_iter((0..random.usize(..5)).filter_map(|_| random.choice(chars)));
        for name in names {
            let string = value(&format!("string:{text}"));
            let is_member = set(name).contains(&string);
            assert_eq!(
                parse(&format!("{name}:{text}")) == Ok(string),
                is_member,
                "{name} {text:?}"
            );
        }
    }
}

#[test]
fn language_ranges_filter_tags() {
    let range = |range| format!("PlainLiteral; langRange string:{range}");
    assert_divides(
        &range("de-*-DE"),
        &["PlainLiteral:a@de-de", "PlainLiteral:a@de-Latn-DE-1996"],
        &[
            "PlainLiteral:a@de",
            "PlainLiteral:a@de-x-DE",
            "PlainLiteral:a@de-Deva",
            "string:a",
        ],
    );
    assert!(minus(&range("en-GB"), &range("en")).is_empty());
    assert!(minus("langString", &range("*")).is_empty());
    assert!(
        set(&range("en"))
            .intersection(&set(&range("eng")))
            .is_empty()
    );
    let empty_text = "PlainLiteral; length integer:0";
    assert_values(&minus(empty_text, &range("*")), &["string:"]);
    assert_eq!(
        size(&set(empty_text).intersection(&set(&range("en")))),
        None
    );
}
