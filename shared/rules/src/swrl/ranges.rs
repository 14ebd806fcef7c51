//! Whether a literal is in a data range.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use ontomill_axioms::{DataRange, Facet, Reader};
use ontomill_datatypes::respell_schema_pattern;
use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{Store, TermId};
use oxrdf::TermRef;
use regex::Regex;

use super::built_ins::pattern;
use super::datum::{Datum, Operand, Sort};
use crate::Value;

/// How many parts a range may have, once the datatypes that it names are replaced by their
/// definitions. This also bounds its depth.
const MOST_PARTS: usize = 200;

/// A data range, with the definitions of the datatypes that it names.
#[derive(Clone, Hash)]
pub struct Range(Part);

#[derive(Clone, Hash)]
enum Part {
    Datatype(TermId),
    All(Vec<Part>),
    Any(Vec<Part>),
    Not(Box<Part>),
    OneOf(Vec<TermId>),
    /// The orders that are admitted.
    Bound(Measure, TermId, [Ordering; 2]),
    Language(TermId),
    Pattern(Pattern),
}

#[derive(Clone, Copy, Hash)]
enum Measure {
    Value,
    Length,
    Digits,
    FractionDigits,
}

#[derive(Clone)]
struct Pattern(Regex);

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_str().hash(state);
    }
}

impl Range {
    /// `Err` says why it cannot be used, and what to do.
    pub fn new(store: &Store, range: &DataRange) -> Result<Self, String> {
        Part::new(store, range, &mut 0).map(Self)
    }

    pub fn admits(&self, store: &Store, term: TermId) -> bool {
        self.holds(store, &Datum::Stored(term))
    }

    pub(super) fn holds(&self, store: &Store, datum: &Datum) -> bool {
        datum.term(&store.terms).is_literal() && self.0.holds(store, datum)
    }
}

impl Part {
    fn new(store: &Store, range: &DataRange, count: &mut usize) -> Result<Self, String> {
        *count += 1;
        if *count > MOST_PARTS {
            return Err(format!(
                "A data range has over {MOST_PARTS} parts, or is defined by itself. Simplify it."
            ));
        }
        let mut all = |ranges: &[DataRange]| -> Result<Vec<Self>, String> {
            ranges
                .iter()
                .map(|it| Self::new(store, it, count))
                .collect()
        };
        Ok(match range {
            DataRange::IntersectionOf(ranges) => Self::All(all(ranges)?),
            DataRange::UnionOf(ranges) => Self::Any(all(ranges)?),
            DataRange::ComplementOf(other) => Self::Not(Box::new(Self::new(store, other, count)?)),
            DataRange::OneOf(values) => Self::OneOf(values.clone()),
            DataRange::Restriction(datatype, facets) => {
                let mut parts = all(&[DataRange::Datatype(*datatype)])?;
                for facet in facets {
                    parts.push(Self::facet(store, *facet)?);
                }
                Self::All(parts)
            }
            DataRange::Datatype(datatype) => {
                let graph = store.asserted();
                let definition = graph.object(*datatype, owl::EQUIVALENT_CLASS);
                let definition = definition.filter(|_| !store.terms.is_reserved(*datatype));
                let definition = definition.and_then(|it| Reader::new(graph).data_range(it));
                let mut parts = all(definition.as_slice())?;
                parts.push(Self::Datatype(*datatype));
                Self::Any(parts)
            }
        })
    }

    fn facet(store: &Store, Facet { facet, value }: Facet) -> Result<Self, String> {
        use Ordering::{Equal, Greater, Less};
        let (measure, orders) = match store.terms.local_name(facet) {
            "minInclusive" => (Measure::Value, [Greater, Equal]),
            "minExclusive" => (Measure::Value, [Greater; 2]),
            "maxInclusive" => (Measure::Value, [Less, Equal]),
            "maxExclusive" => (Measure::Value, [Less; 2]),
            "length" => (Measure::Length, [Equal; 2]),
            "minLength" => (Measure::Length, [Greater, Equal]),
            "maxLength" => (Measure::Length, [Less, Equal]),
            "totalDigits" => (Measure::Digits, [Less, Equal]),
            "fractionDigits" => (Measure::FractionDigits, [Less, Equal]),
            "langRange" => return Ok(Self::Language(value)),
            "pattern" => {
                let source = store.terms.text(value);
                let respelt = respell_schema_pattern(source).ok_or_else(|| {
                    format!("The pattern \"{source:.80}\" has an unknown escape. Correct it.")
                })?;
                let whole = format!("^(?:{respelt})$");
                return Ok(Self::Pattern(Pattern(pattern(&whole, "")?)));
            }
            other => return Err(format!("The facet {other} is not known. Use one of OWL's.")),
        };
        Ok(Self::Bound(measure, value, orders))
    }

    fn holds(&self, store: &Store, datum: &Datum) -> bool {
        let terms = &store.terms;
        match self {
            Self::Datatype(datatype) => has_datatype(store, datum, *datatype),
            Self::All(parts) => parts.iter().all(|it| it.holds(store, datum)),
            Self::Any(parts) => parts.iter().any(|it| it.holds(store, datum)),
            Self::Not(other) => !other.holds(store, datum),
            Self::OneOf(values) => values.iter().any(|it| datum.is(&Datum::Stored(*it), store)),
            Self::Pattern(pattern) => pattern.0.is_match(datum.operand(store).text),
            Self::Language(wanted) => {
                let Sort::Text(Some(tag)) = datum.operand(store).sort else {
                    return false;
                };
                let wanted = terms.text(*wanted).to_lowercase();
                wanted == "*" || format!("{tag}-").starts_with(&format!("{wanted}-"))
            }
            Self::Bound(measure, bound, orders) => {
                let bound = Datum::Stored(*bound);
                let order = measure.compare(store, datum, bound.operand(store));
                order.is_some_and(|it| orders.contains(&it))
            }
        }
    }
}

impl Measure {
    fn compare(self, store: &Store, datum: &Datum, bound: Operand) -> Option<Ordering> {
        let size = match (self, datum.value(&store.terms)) {
            (Self::Value, _) => return datum.operand(store).compare(bound),
            (Self::Length, _) => datum.operand(store).text.chars().count(),
            (
                Self::Digits,
                Some(Value::Decimal {
                    whole, fraction, ..
                }),
            ) => whole.len() + fraction.len(),
            (Self::FractionDigits, Some(Value::Decimal { fraction, .. })) => fraction.len(),
            _ => return None,
        };
        Some(size.cmp(&bound.text.trim().parse().ok()?))
    }
}

fn has_datatype(store: &Store, datum: &Datum, datatype: TermId) -> bool {
    let (terms, iri) = (&store.terms, store.terms.text(datatype));
    let is_stated =
        matches!(datum.term(terms), TermRef::Literal(it) if it.datatype().as_str() == iri);
    let has_value = |value: Value| value.belongs_to(terms, datatype) == Some(true);
    is_stated || datatype == rdfs::LITERAL || datum.value(terms).is_some_and(has_value)
}
