//! What literals mean, by OWL 2's datatype map.

use std::str::FromStr;

use ontomill_datatypes::spelling::{self, TextType, integer_bounds};
use ontomill_store::vocab::{owl, rdf, rdfs, xsd};
use ontomill_store::{Dictionary, TermId};
use oxsdatatypes::{Date, DateTime, Double, Float};

/// Literals with equal values compare equal, however they are spelt.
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
    DateTime(DateTime),
    Date(Date),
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
                .map(|it| Self::Double(f64::from(it).to_bits())),
            "float" => Float::from_str(text)
                .ok()
                .map(|it| Self::Float(f32::from(it).to_bits())),
            "boolean" => spelling::boolean(text).map(Self::Boolean),
            "anyURI" => Some(Self::Uri(text)),
            "dateTime" | "dateTimeStamp" => DateTime::from_str(text).ok().map(Self::DateTime),
            "date" => Date::from_str(text).ok().map(Self::Date),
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
            "date" => matches!(self, Self::Date(_)),
            "dateTime" => matches!(self, Self::DateTime(_)),
            "dateTimeStamp" => matches!(self, Self::DateTime(it) if it.timezone_offset().is_some()),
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

/// Whether a literal's datatype forbids its spelling, as in `"ten"^^xsd:integer`.
pub fn is_ill_typed(terms: &Dictionary, literal: TermId) -> bool {
    matches!(Value::read(terms, literal), Some(Err(())))
}
