//! The datatypes and their facets.

use oxrdf::LiteralRef;

use crate::Fault;
use crate::line::Line;
use crate::number::Number;
use crate::region::Region;
use crate::spelling::{TextType, integer_bounds};
use crate::stratum::{Cut, Stratum, WIDEST_ZONE};
use crate::text::{Strings, Tagged};
use crate::value::{Meaning, Value};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
const LANG_RANGE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langRange";

/// A set may hold just one text of this length, which must then be written out.
const LONGEST_TEXT: usize = 1_000_000;

#[derive(Clone, Copy)]
pub(crate) enum Datatype {
    Literal,
    Real,
    Rational,
    Decimal,
    /// As in `integer_bounds`.
    Integer(i128, i128),
    Float,
    Double,
    Boolean,
    Text(TextType),
    PlainLiteral,
    LangString,
    Uri,
    Hex,
    Base64,
    Xml,
    DateTime,
    DateTimeStamp,
    Date,
}

impl Datatype {
    pub fn named(iri: &str) -> Result<Self, Fault> {
        Ok(match iri.strip_prefix(XSD) {
            Some("decimal") => Self::Decimal,
            Some("float") => Self::Float,
            Some("double") => Self::Double,
            Some("boolean") => Self::Boolean,
            Some("anyURI") => Self::Uri,
            Some("hexBinary") => Self::Hex,
            Some("base64Binary") => Self::Base64,
            Some("dateTime") => Self::DateTime,
            Some("dateTimeStamp") => Self::DateTimeStamp,
            Some("date") => Self::Date,
            Some(name) => match (TextType::named(name), integer_bounds(name)) {
                (Some(kind), _) => Self::Text(kind),
                (_, Some((least, most))) => Self::Integer(least, most),
                _ => return Err(Fault::UnknownDatatype),
            },
            None => match iri {
                "http://www.w3.org/2000/01/rdf-schema#Literal" => Self::Literal,
                "http://www.w3.org/2002/07/owl#real" => Self::Real,
                "http://www.w3.org/2002/07/owl#rational" => Self::Rational,
                "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral" => Self::PlainLiteral,
                "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString" => Self::LangString,
                "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral" => Self::Xml,
                _ => return Err(Fault::UnknownDatatype),
            },
        })
    }

    pub fn restricted(self, facets: &[(&str, LiteralRef<'_>)]) -> Result<Region, Fault> {
        let mut region = self.values()?;
        for (facet, literal) in facets {
            let value = Value::parse(*literal).map_err(|fault| match fault {
                Fault::TooComplex => fault,
                _ => Fault::BadFacet,
            })?;
            region = region.intersection(&self.facet(facet, value.meaning())?);
            region.check_size()?;
        }
        Ok(region)
    }

    fn strata(self) -> &'static [Stratum] {
        use Stratum::*;
        match self {
            Self::Real => &[Integer, Fractional, Recurring, Irrational],
            Self::Rational => &[Integer, Fractional, Recurring],
            Self::Decimal => &[Integer, Fractional],
            Self::Integer(..) => &[Integer],
            Self::Float => &[Float],
            Self::Double => &[Double],
            Self::Boolean => &[Boolean],
            Self::Hex => &[Hex],
            Self::Base64 => &[Base64],
            Self::Xml => &[Xml],
            Self::DateTime => &[LocalTime, ZonedTime],
            Self::DateTimeStamp => &[ZonedTime],
            Self::Date => &[LocalDate, ZonedDate],
            Self::Literal => &Stratum::ALL,
            Self::Text(_) | Self::PlainLiteral | Self::LangString | Self::Uri => &[],
        }
    }

    fn is_textual(self) -> bool {
        self.strata().is_empty()
    }

    fn values(self) -> Result<Region, Fault> {
        Ok(match self {
            Self::Literal => Region::constant(true),
            Self::Text(kind) => self.with_strings(Strings::of_type(kind)?),
            Self::Integer(least, most) => {
                let [mut lower, mut upper] = [const { Line::constant(true) }; 2];
                if least != i128::MIN {
                    lower = Line::starting(Cut::before(Number::whole(least)));
                }
                if most != i128::MAX {
                    upper = Line::ending(Cut::after(Number::whole(most)));
                }
                self.with_line(lower.intersection(&upper))
            }
            _ if self.is_textual() => self.with_strings(Strings::constant(true)),
            _ => self.with_line(Line::constant(true)),
        })
    }

    fn with_line(self, line: Line<Cut>) -> Region {
        let mut region = Region::constant(false);
        for stratum in self.strata() {
            region.lines[*stratum as usize] = line.clone();
        }
        region
    }

    fn with_strings(self, strings: Strings) -> Region {
        let mut region = Region::constant(false);
        match self {
            Self::Uri => region.uris = strings,
            Self::LangString => region.tagged = Tagged::in_any_language(strings),
            Self::PlainLiteral => {
                region.tagged = Tagged::in_any_language(strings.clone());
                region.plain = strings;
            }
            _ => region.plain = strings,
        }
        region
    }

    /// Of the datatype's values, it holds just those that meet the facet.
    fn facet(self, iri: &str, value: &Meaning) -> Result<Region, Fault> {
        match (iri.strip_prefix(XSD), value) {
            (Some("pattern"), Meaning::Text(pattern, None)) if self.is_textual() => {
                Ok(self.with_strings(Strings::matching(pattern)?))
            }
            (None, Meaning::Text(range, None))
                if iri == LANG_RANGE && matches!(self, Self::PlainLiteral | Self::LangString) =>
            {
                let mut region = Region::constant(false);
                region.tagged = Tagged::in_range(range)?;
                Ok(region)
            }
            (
                Some(name @ ("length" | "minLength" | "maxLength")),
                Meaning::Point(Stratum::Integer, length, _),
            ) if *length >= Number::whole(0) => self.length(name, length),
            (Some(name), Meaning::Point(stratum, position, _)) => {
                self.bound(name, *stratum, position).ok_or(Fault::BadFacet)
            }
            _ => Err(Fault::BadFacet),
        }
    }

    fn length(self, facet: &str, length: &Number) -> Result<Region, Fault> {
        fn line<T: Clone + Ord>(facet: &str, before: T, after: T) -> Line<T> {
            match facet {
                "minLength" => Line::starting(before),
                "maxLength" => Line::ending(after),
                _ => Line::between(before, after),
            }
        }
        if matches!(self, Self::Hex | Self::Base64) {
            let (before, after) = (Cut::before(length.clone()), Cut::after(length.clone()));
            return Ok(self.with_line(line(facet, before, after)));
        }
        if !self.is_textual() {
            return Err(Fault::BadFacet);
        }
        let length = length.as_integer().and_then(|it| usize::try_from(it).ok());
        let length = length.filter(|it| *it <= LONGEST_TEXT);
        let length = length.ok_or(Fault::TooComplex)?;
        Ok(self.with_strings(Strings::Lengths(line(facet, length, length + 1))))
    }

    fn bound(self, facet: &str, stratum: Stratum, position: &Number) -> Option<Region> {
        let is_comparable = match self {
            Self::Real | Self::Rational | Self::Decimal | Self::Integer(..) => stratum.is_real(),
            Self::DateTime | Self::DateTimeStamp => Self::DateTime.strata().contains(&stratum),
            Self::Float | Self::Double | Self::Date => self.strata().contains(&stratum),
            _ => false,
        };
        is_comparable.then_some(())?;
        // The two zeros are different values that compare as equal.
        let is_zero = stratum.infinity().is_some() && Line::closed(-1, 0).covers(position);
        let (before, after) = match is_zero {
            true => (Cut::before(Number::whole(-1)), Cut::after(Number::whole(0))),
            false => (Cut::before(position.clone()), Cut::after(position.clone())),
        };
        let mut line = match facet {
            "minInclusive" => Line::starting(before),
            "minExclusive" => Line::starting(after),
            "maxInclusive" => Line::ending(after),
            "maxExclusive" => Line::ending(before),
            _ => return None,
        };
        // NaN compares with nothing.
        if let Some(infinity) = stratum.infinity() {
            let ordered = Line::closed(-infinity - 1, infinity);
            line = match ordered.covers(position) {
                true => line.intersection(&ordered),
                false => Line::constant(false),
            };
        }
        let mut region = self.with_line(line);
        // A time without a zone is before or after one with a zone only if it is so in all zones.
        if let Some(twin) = stratum.twin() {
            let margin = i32::from(WIDEST_ZONE) * 60;
            region.lines[twin as usize] = match facet.starts_with("min") {
                true => Line::starting(Cut::after(position.plus(margin))),
                false => Line::ending(Cut::before(position.plus(-margin))),
            };
        }
        Some(region)
    }
}
