//! What SHACL takes from SPARQL and XSD: order, valid spellings, language ranges and patterns.

use std::cmp::Ordering;
use std::str::FromStr;

use ontomill_datatypes::respell_xpath_pattern;
use ontomill_rules::{Value, is_ill_typed};
use ontomill_store::vocab::xsd;
use ontomill_store::{Dictionary, TermId};
use oxsdatatypes::{
    DateTime, DayTimeDuration, Duration, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time,
    YearMonthDuration,
};
use regex::{Regex, RegexBuilder};

use crate::model::Comparison;

impl Comparison {
    pub fn holds(self, terms: &Dictionary, left: TermId, right: TermId) -> bool {
        compare(terms, left, right).is_some_and(|order| match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        })
    }
}

/// `None` where SPARQL's `<` gives an error.
pub(crate) fn compare(terms: &Dictionary, left: TermId, right: TermId) -> Option<Ordering> {
    use Value::{Boolean, Date, DateTime, Decimal, Double, Float, Text};
    let (Some(one), Some(other)) = (Value::of(terms, left), Value::of(terms, right)) else {
        return compare_times(terms, left, right);
    };
    let wide = |value: &Value, term| match value {
        Decimal { .. } => terms.text(term).trim().parse().ok(),
        Double(bits) => Some(f64::from_bits(*bits)),
        Float(bits) => Some(f32::from_bits(*bits).into()),
        _ => None,
    };
    match (&one, &other) {
        (Decimal { .. }, Decimal { .. }) => compare_decimals(&one, &other),
        (Boolean(one), Boolean(other)) => Some(one.cmp(other)),
        (DateTime(one, _), DateTime(other, _)) => one.partial_cmp(other),
        (Date(one, _), Date(other, _)) => one.partial_cmp(other),
        (Text { .. }, Text { .. }) => (terms.language(left) == terms.language(right))
            .then(|| terms.text(left).cmp(terms.text(right))),
        // A decimal is promoted to the float's precision, so that 0.1 equals "0.1"^^xsd:float.
        (Float(_), Decimal { .. }) | (Decimal { .. }, Float(_)) => {
            (wide(&one, left)? as f32).partial_cmp(&(wide(&other, right)? as f32))
        }
        _ => wide(&one, left)?.partial_cmp(&wide(&other, right)?),
    }
}

fn compare_decimals(one: &Value, other: &Value) -> Option<Ordering> {
    fn parts<'a>(value: &Value<'a>) -> Option<(bool, (usize, &'a str, &'a str))> {
        match *value {
            Value::Decimal {
                negative,
                whole,
                fraction,
            } => Some((negative, (whole.len(), whole, fraction))),
            _ => None,
        }
    }
    Some(match (parts(one)?, parts(other)?) {
        ((true, one), (true, other)) => other.cmp(&one),
        ((false, one), (false, other)) => one.cmp(&other),
        ((one, _), (other, _)) => other.cmp(&one),
    })
}

/// The types of time that OWL's datatype map lacks.
fn compare_times(terms: &Dictionary, left: TermId, right: TermId) -> Option<Ordering> {
    fn order<T: FromStr + PartialOrd>([one, other]: [&str; 2]) -> Option<Ordering> {
        T::from_str(one).ok()?.partial_cmp(&other.parse().ok()?)
    }
    let family = |term| match xsd_name(terms, term)? {
        "dayTimeDuration" | "yearMonthDuration" => Some("duration"),
        name => Some(name),
    };
    let texts = [left, right].map(|it| terms.text(it).trim());
    match family(left).filter(|it| family(right) == Some(it))? {
        "time" => order::<Time>(texts),
        "duration" => order::<Duration>(texts),
        "gYear" => order::<GYear>(texts),
        "gYearMonth" => order::<GYearMonth>(texts),
        "gMonth" => order::<GMonth>(texts),
        "gMonthDay" => order::<GMonthDay>(texts),
        "gDay" => order::<GDay>(texts),
        _ => None,
    }
}

fn xsd_name(terms: &Dictionary, literal: TermId) -> Option<&str> {
    let datatype = terms.text(terms.datatype(literal)?);
    datatype.strip_prefix(xsd::NAMESPACE)
}

/// Whether a literal's datatype allows its spelling. An unknown datatype allows any.
pub(crate) fn is_well_formed(terms: &Dictionary, literal: TermId) -> bool {
    let text = terms.text(literal).trim();
    match xsd_name(terms, literal).unwrap_or_default() {
        "time" | "duration" | "gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay" => {
            compare_times(terms, literal, literal).is_some()
        }
        "dayTimeDuration" => DayTimeDuration::from_str(text).is_ok(),
        "yearMonthDuration" => YearMonthDuration::from_str(text).is_ok(),
        "dateTimeStamp" => DateTime::from_str(text).is_ok_and(|it| it.timezone().is_some()),
        "hexBinary" => text.len().is_multiple_of(2) && text.chars().all(|c| c.is_ascii_hexdigit()),
        _ => !is_ill_typed(terms, literal),
    }
}

/// SPARQL's `langMatches`.
pub(crate) fn language_matches(tag: &str, range: &str) -> bool {
    let mut parts = tag.split('-');
    let is_next = |wanted: &str| {
        parts
            .next()
            .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
    };
    range == "*" || range.split('-').all(is_next)
}

/// Compiles a pattern as SPARQL's `REGEX` reads it. Matching takes linear time.
pub(crate) fn regex(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
        return Err(format!("\"{flag}\" in sh:flags is none of s, m, i, x, q"));
    }
    let pattern = match flags.contains('q') {
        true => regex::escape(pattern),
        false => respell_xpath_pattern(pattern, flags.contains('x')),
    };
    let regex = RegexBuilder::new(&pattern)
        .dot_matches_new_line(flags.contains('s'))
        .multi_line(flags.contains('m'))
        .case_insensitive(flags.contains('i'))
        .nest_limit(50)
        .build();
    regex.map_err(|error| {
        let text = error.to_string();
        let last = text.lines().last().unwrap_or_default();
        let fault = last.trim_start_matches("error: ").trim_end_matches('.');
        fault.to_owned()
    })
}
