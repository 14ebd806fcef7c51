//! From literals to values.

use std::sync::{Arc, LazyLock};

use base64::prelude::{BASE64_STANDARD, Engine};
use oxrdf::LiteralRef;
use oxsdatatypes::{Date, DateTime, TimezoneOffset};

use crate::datatype::Datatype;
use crate::number::Number;
use crate::spelling::{self, TextType};
use crate::stratum::Stratum;
use crate::{Fault, xml};

/// A data value. Two are equal exactly if OWL 2 holds them to be the same value.
///
/// Their order is fixed, but is not that of the facets.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(Arc<Meaning>);

#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Meaning {
    /// A position, and a time zone in minutes, which is 0 where there is none.
    Point(Stratum, Number, i16),
    Binary(Stratum, Box<[u8]>),
    /// With its language tag in lower case.
    Text(Box<str>, Option<Box<str>>),
    Uri(Box<str>),
    /// In canonical form.
    Xml(Box<str>),
}

impl Value {
    pub fn parse(literal: LiteralRef<'_>) -> Result<Self, Fault> {
        let meaning = match literal.language() {
            Some(tag) => Meaning::tagged(literal.value(), tag),
            None => Meaning::parse(literal.value(), literal.datatype().as_str())?,
        };
        Ok(Self::new(meaning))
    }

    pub(crate) fn new(meaning: Meaning) -> Self {
        Self(Arc::new(meaning))
    }

    pub(crate) fn meaning(&self) -> &Meaning {
        &self.0
    }
}

impl Meaning {
    fn parse(spelling: &str, datatype: &str) -> Result<Self, Fault> {
        let text = spelling.trim();
        let meaning = match Datatype::named(datatype)? {
            Datatype::Literal | Datatype::Real | Datatype::LangString => None,
            Datatype::Rational => Some(Self::real(Number::rational(text)?)),
            Datatype::Decimal => Some(Self::real(Number::decimal(text)?)),
            Datatype::Integer(least, most) => {
                let number = Number::integer(text)?;
                let fits = (least == i128::MIN || Number::whole(least) <= number)
                    && (most == i128::MAX || number <= Number::whole(most));
                fits.then(|| Self::real(number))
            }
            Datatype::Float => text.parse().ok().and_then(|it: f32| {
                let size = (!it.is_nan()).then_some(it.abs().to_bits().into());
                Self::float(Stratum::Float, it.is_sign_negative(), size)
            }),
            Datatype::Double => text.parse().ok().and_then(|it: f64| {
                let size = (!it.is_nan()).then_some(it.abs().to_bits().into());
                Self::float(Stratum::Double, it.is_sign_negative(), size)
            }),
            Datatype::Boolean => spelling::boolean(text)
                .map(|it| Self::Point(Stratum::Boolean, Number::whole(it), 0)),
            Datatype::Text(kind) => {
                let text = kind.trim(spelling);
                kind.admits(text).then(|| Self::plain(text))
            }
            Datatype::PlainLiteral => match spelling.rsplit_once('@') {
                Some((text, "")) => Some(Self::plain(text)),
                Some((text, tag)) if TextType::Language.admits(tag) => {
                    Some(Self::tagged(text, tag))
                }
                _ => None,
            },
            Datatype::Uri => Some(Self::Uri(text.into())),
            Datatype::Hex => hex(text).map(|it| Self::Binary(Stratum::Hex, it)),
            Datatype::Base64 => {
                let bytes = BASE64_STANDARD.decode(String::from_iter(text.split_whitespace()));
                bytes
                    .ok()
                    .map(|it| Self::Binary(Stratum::Base64, it.into()))
            }
            Datatype::Xml => xml::canonical(spelling).map(|it| Self::Xml(it.into())),
            Datatype::DateTime => Some(Self::date_time(text)?),
            Datatype::DateTimeStamp => Some(Self::date_time(text)?)
                .filter(|it| matches!(it, Self::Point(Stratum::ZonedTime, ..))),
            Datatype::Date => {
                let start = text.parse().ok().and_then(|it: Date| it.try_into().ok());
                let meaning = start.and_then(|it| Self::time(Stratum::LocalDate, it));
                Some(meaning.ok_or_else(|| time_fault(text))?)
            }
        };
        meaning.ok_or(Fault::IllTyped)
    }

    pub fn plain(text: &str) -> Self {
        Self::Text(text.into(), None)
    }

    fn tagged(text: &str, tag: &str) -> Self {
        Self::Text(text.into(), Some(tag.to_ascii_lowercase().into()))
    }

    fn real(number: Number) -> Self {
        Self::Point(Stratum::of_number(&number), number, 0)
    }

    /// `size` is the bits without the sign, or `None` for NaN.
    fn float(stratum: Stratum, is_negative: bool, size: Option<i128>) -> Option<Self> {
        let position = match size {
            None => stratum.infinity()? + 1,
            Some(size) if is_negative => -size - 1,
            Some(size) => size,
        };
        Some(Self::Point(stratum, Number::whole(position), 0))
    }

    fn date_time(text: &str) -> Result<Self, Fault> {
        let time = text.parse().ok();
        let meaning = time.and_then(|it| Self::time(Stratum::LocalTime, it));
        meaning.ok_or_else(|| time_fault(text))
    }

    fn time(local: Stratum, time: DateTime) -> Option<Self> {
        static EPOCH: LazyLock<Option<DateTime>> =
            LazyLock::new(|| "1970-01-01T00:00:00Z".parse().ok());
        let in_utc = time.adjust(Some(TimezoneOffset::UTC))?;
        let seconds = in_utc.checked_sub((*EPOCH)?)?.as_seconds();
        let position = Number::decimal(&seconds.to_string()).ok()?;
        Some(match time.timezone() {
            None => Self::Point(local, position, 0),
            Some(zone) => {
                let minutes = i16::try_from(zone.hours() * 60 + zone.minutes()).ok()?;
                Self::Point(local.twin()?, position, minutes)
            }
        })
    }
}

/// XML Schema limits neither years nor fractions of a second, but the parser does.
fn time_fault(text: &str) -> Fault {
    let mut numerals = text.split(|it: char| !it.is_ascii_digit());
    match numerals.any(|it| it.len() > 12) {
        true => Fault::TooComplex,
        false => Fault::IllTyped,
    }
}

fn hex(text: &str) -> Option<Box<[u8]>> {
    let digit = |byte: &u8| Some(char::from(*byte).to_digit(16)? as u8);
    let byte = |pair: &[u8]| Some(digit(pair.first()?)? * 16 + digit(pair.get(1)?)?);
    text.as_bytes().chunks(2).map(byte).collect()
}
