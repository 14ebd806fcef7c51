//! What literals mean, by OWL 2's datatype map.

use std::str::FromStr;

use ontomill_datatypes::ValueSet;
use ontomill_datatypes::spelling::{self, TextType, integer_bounds};
use ontomill_store::vocab::{owl, rdf, rdfs, xsd};
use ontomill_store::{Dictionary, TermId};
use oxrdf::TermRef;
use oxsdatatypes::{Date, DateTime, Double, Float, TimezoneOffset};

/// Literals compare equal if their values are identical, however they are spelt. As in OWL 2, that
/// keeps apart +0 and -0, and one instant in two time zones, while NaN is itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value<'a> {
    /// Integers too. The digits have no leading or trailing zeros, so any precision is exact.
    Decimal {
        negative: bool,
        whole: &'a str,
        fraction: &'a str,
    },
    Double(u64),
    Float(u32),
    Boolean(bool),
    Text {
        text: &'a str,
        language: Option<&'a str>,
    },
    Uri(&'a str),
    DateTime(DateTime, Option<TimezoneOffset>),
    Date(Date, Option<TimezoneOffset>),
}

impl<'a> Value<'a> {
    /// `None` for a resource, a datatype that is not known here, or a spelling that it forbids.
    pub fn of(terms: &'a Dictionary, literal: TermId) -> Option<Self> {
        Self::read(terms, literal)?.ok()
    }

    fn read(terms: &'a Dictionary, literal: TermId) -> Option<Result<Self, ()>> {
        let (datatype, spelling) = (terms.datatype(literal)?, terms.text(literal));
        if datatype == rdf::LANG_STRING {
            return Some(Ok(Self::Text {
                text: spelling,
                language: terms.language(literal),
            }));
        }
        Self::spelt(terms, spelling, datatype)
    }

    /// For a literal without a language, which the dictionary need not hold.
    pub(crate) fn spelt(
        terms: &Dictionary,
        spelling: &'a str,
        datatype: TermId,
    ) -> Option<Result<Self, ()>> {
        let text = spelling.trim();
        let value = match terms.text(datatype).strip_prefix(xsd::NAMESPACE)? {
            "decimal" => Self::decimal(text),
            "double" => Double::from_str(text)
                .ok()
                .map(|it| if it.is_nan() { Double::NAN } else { it })
                .map(|it| Self::Double(f64::from(it).to_bits())),
            "float" => Float::from_str(text)
                .ok()
                .map(|it| if it.is_nan() { Float::NAN } else { it })
                .map(|it| Self::Float(f32::from(it).to_bits())),
            "boolean" => spelling::boolean(text).map(Self::Boolean),
            "anyURI" => Some(Self::Uri(text)),
            "dateTime" | "dateTimeStamp" => DateTime::from_str(text)
                .ok()
                .map(|it| Self::DateTime(it, it.timezone_offset())),
            "date" => Date::from_str(text)
                .ok()
                .map(|it| Self::Date(it, it.timezone_offset())),
            name if let Some(kind) = TextType::named(name) => Some(Self::Text {
                text: kind.trim(spelling),
                language: None,
            }),
            name => {
                integer_bounds(name)?;
                Self::decimal(text).filter(|_| !text.contains('.'))
            }
        };
        Some(
            value
                .filter(|value| value.belongs_to(terms, datatype) != Some(false))
                .ok_or(()),
        )
    }

    fn decimal(text: &'a str) -> Option<Self> {
        let (negative, whole, fraction) = spelling::decimal(text)?;
        Some(Self::Decimal {
            negative,
            whole,
            fraction,
        })
    }

    /// Whether the value is in a datatype's value space, or `None` if that is not known here.
    pub(crate) fn belongs_to(&self, terms: &Dictionary, datatype: TermId) -> Option<bool> {
        let iri = terms.text(datatype);
        let name = match datatype {
            rdfs::LITERAL => return Some(true),
            rdf::PLAIN_LITERAL => return Some(matches!(self, Self::Text { .. })),
            rdf::LANG_STRING => {
                return Some(matches!(
                    self,
                    Self::Text {
                        language: Some(_),
                        ..
                    }
                ));
            }
            _ if matches!(iri.strip_prefix(owl::NAMESPACE), Some("real" | "rational")) => "decimal",
            _ => iri.strip_prefix(xsd::NAMESPACE)?,
        };
        Some(match name {
            "decimal" => matches!(self, Self::Decimal { .. }),
            "double" => matches!(self, Self::Double(_)),
            "float" => matches!(self, Self::Float(_)),
            "boolean" => matches!(self, Self::Boolean(_)),
            "anyURI" => matches!(self, Self::Uri(_)),
            "date" => matches!(self, Self::Date(..)),
            "dateTime" => matches!(self, Self::DateTime(..)),
            "dateTimeStamp" => matches!(self, Self::DateTime(_, Some(_))),
            _ if let Some(kind) = TextType::named(name) => {
                matches!(self, Self::Text { text, language: None } if kind.admits(text))
            }
            _ => {
                let (least, most) = integer_bounds(name)?;
                self.integer()
                    .is_some_and(|integer| (least..=most).contains(&integer))
            }
        })
    }

    /// Saturates, which keeps comparisons with the bounds right.
    fn integer(&self) -> Option<i128> {
        let Self::Decimal {
            negative,
            whole,
            fraction: "",
        } = self
        else {
            return None;
        };
        let size = if whole.is_empty() {
            0
        } else {
            whole.parse().unwrap_or(i128::MAX)
        };
        Some(if *negative { -size } else { size })
    }
}

/// Whether two literals have one value, or `None` if that is not known.
pub(crate) fn are_identical(terms: &Dictionary, one: TermId, other: TermId) -> Option<bool> {
    match (Value::of(terms, one), Value::of(terms, other)) {
        (Some(one), Some(other)) => Some(one == other),
        _ => Some(full_value(terms, one)? == full_value(terms, other)?),
    }
}

/// Whether a literal's value is in a datatype, or `None` if that is not known.
pub(crate) fn is_in(terms: &Dictionary, literal: TermId, datatype: TermId) -> Option<bool> {
    if let Some(value) = Value::of(terms, literal) {
        return value.belongs_to(terms, datatype);
    }
    let value = full_value(terms, literal)?;
    Some(
        ValueSet::datatype(terms.text(datatype), &[])
            .ok()?
            .contains(&value),
    )
}

/// The reasoner's reading, which is slower but also knows binaries, XML and fractions.
pub(crate) fn full_value(terms: &Dictionary, term: TermId) -> Option<ontomill_datatypes::Value> {
    match terms.term(term) {
        TermRef::Literal(literal) => ontomill_datatypes::Value::parse(literal).ok(),
        _ => None,
    }
}

/// Whether a literal's datatype forbids its spelling, as in `"ten"^^xsd:integer`.
pub fn is_ill_typed(terms: &Dictionary, literal: TermId) -> bool {
    matches!(Value::read(terms, literal), Some(Err(())))
}
