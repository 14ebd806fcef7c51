//! Arithmetic as XPath defines it: exact on integers and decimals, and IEEE on the others.

use std::cmp::Ordering;
use std::str::FromStr;

use ontomill_datatypes::spelling::integer_bounds;
use oxrdf::Literal;
use oxrdf::vocab::xsd;
use oxsdatatypes::{Decimal, Double, Float};

/// How many digits a [`Decimal`] has after its point.
const PLACES: usize = 18;

const TOO_LARGE: &str = "It computes a number that is too large. Make sure that it cannot go on \
    making new values for ever, or compute with xsd:double.";

#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Integer(i128),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
}

#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Down,
    Up,
    HalfUp,
    HalfToEven,
}

impl Number {
    /// `datatype` is a local name in XML Schema.
    pub fn parse(text: &str, datatype: &str) -> Option<Self> {
        let double = || Some(Self::Double(Double::from_str(text).ok()?.into()));
        match datatype {
            "double" => double(),
            "float" => Some(Self::Float(Float::from_str(text).ok()?.into())),
            "decimal" => decimal(text).map(Self::Decimal).or_else(double),
            _ if integer_bounds(datatype).is_some() => {
                let digits = text.trim_start_matches(['+', '-']);
                digits.bytes().all(|it| it.is_ascii_digit()).then_some(())?;
                text.parse().ok().map(Self::Integer).or_else(double)
            }
            _ => None,
        }
    }

    pub fn literal(self) -> Literal {
        let (text, datatype) = match self {
            Self::Integer(it) => (it.to_string(), xsd::INTEGER),
            Self::Decimal(it) => (it.to_string(), xsd::DECIMAL),
            Self::Float(it) => (Float::from(it).to_string(), xsd::FLOAT),
            Self::Double(it) => (Double::from(it).to_string(), xsd::DOUBLE),
        };
        Literal::new_typed_literal(text, datatype)
    }

    pub fn approximate(self) -> f64 {
        match self {
            Self::Integer(it) => it as f64,
            // Through its digits, so that 0.1 is the double that is written so.
            Self::Decimal(it) => it.to_string().parse().unwrap_or(f64::NAN),
            Self::Float(it) => it.into(),
            Self::Double(it) => it,
        }
    }

    fn exact(self) -> Option<Decimal> {
        match self {
            Self::Integer(it) => it.try_into().ok(),
            Self::Decimal(it) => Some(it),
            Self::Float(_) | Self::Double(_) => None,
        }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        if let (Self::Integer(left), Self::Integer(right)) = (self, other) {
            return Some(left.cmp(&right));
        }
        if let Some((left, right)) = self.exact().zip(other.exact()) {
            return Some(left.cmp(&right));
        }
        let (left, right) = (self.approximate(), other.approximate());
        match self.floating_type(other) {
            Some(Self::Float(_)) => (left as f32).partial_cmp(&(right as f32)),
            _ => left.partial_cmp(&right),
        }
    }

    /// The one of the two whose type both are promoted to, unless both are exact.
    fn floating_type(self, other: Self) -> Option<Self> {
        match (self, other) {
            (it @ Self::Double(_), _) | (_, it @ Self::Double(_)) => Some(it),
            (it @ Self::Float(_), _) | (_, it @ Self::Float(_)) => Some(it),
            _ => None,
        }
    }

    fn in_own_type(self, value: f64) -> Self {
        match self {
            Self::Float(_) => Self::Float(value as f32),
            _ => Self::Double(value),
        }
    }

    /// `None` where there is no result, as for a division by zero.
    pub fn apply(self, operator: Operator, other: Self) -> Result<Option<Self>, String> {
        use Operator::{Add, Divide, IntegerDivide, Modulo, Multiply, Subtract};
        let estimate = || {
            let (left, right) = (self.approximate(), other.approximate());
            match operator {
                Add => left + right,
                Subtract => left - right,
                Multiply => left * right,
                Divide => left / right,
                IntegerDivide => (left / right).trunc(),
                Modulo => left % right,
            }
        };
        if let Some(floating) = self.floating_type(other) {
            let result = estimate();
            return Ok(match operator {
                IntegerDivide => (result.abs() < 1e38).then_some(Self::Integer(result as i128)),
                _ => Some(floating.in_own_type(result)),
            });
        }
        if matches!(operator, Divide | IntegerDivide | Modulo) && other.approximate() == 0.0 {
            return Ok(None);
        }
        let result = match (self, other) {
            (Self::Integer(left), Self::Integer(right)) if operator != Divide => match operator {
                Add => left.checked_add(right),
                Subtract => left.checked_sub(right),
                Multiply => left.checked_mul(right),
                Modulo => left.checked_rem(right),
                Divide | IntegerDivide => left.checked_div(right),
            }
            .map(Self::Integer),
            _ => self.exact().zip(other.exact()).and_then(|(left, right)| {
                let exact = match operator {
                    Add => left.checked_add(right),
                    Subtract => left.checked_sub(right),
                    Multiply => left.checked_mul(right),
                    Divide => left.checked_div(right),
                    Modulo => left.checked_rem(right),
                    IntegerDivide => {
                        return units(left).checked_div(units(right)).map(Self::Integer);
                    }
                };
                // A product that needs more places than there are is rounded.
                let rounded = || decimal(&estimate().to_string());
                exact.or_else(rounded).map(Self::Decimal)
            }),
        };
        result.map(Some).ok_or_else(|| TOO_LARGE.to_owned())
    }

    pub fn power(self, exponent: Self) -> Result<Self, String> {
        match (self, exponent) {
            (Self::Integer(base), Self::Integer(times @ 0..)) => {
                let power = u32::try_from(times)
                    .ok()
                    .and_then(|it| base.checked_pow(it));
                power.map(Self::Integer).ok_or_else(|| TOO_LARGE.to_owned())
            }
            _ => Ok(Self::Double(
                self.approximate().powf(exponent.approximate()),
            )),
        }
    }

    /// To so many places after the point, which may be negative. The type stays.
    pub fn rounded(self, rounding: Rounding, places: i32) -> Option<Self> {
        let whole = |value: i128, dropped: i32| {
            let unit = 10_i128.checked_pow(dropped.max(0).unsigned_abs())?;
            let (below, rest) = (value.div_euclid(unit), value.rem_euclid(unit));
            let goes_up = match (rounding, rest.cmp(&(unit - rest))) {
                (Rounding::Down, _) => false,
                (Rounding::Up, _) => rest > 0,
                (Rounding::HalfToEven, Ordering::Equal) => below % 2 != 0,
                (_, order) => order != Ordering::Less,
            };
            (below + i128::from(goes_up)).checked_mul(unit)
        };
        Some(match self {
            Self::Integer(it) => Self::Integer(whole(it, places.saturating_neg())?),
            Self::Decimal(it) => {
                let units = whole(units(it), (PLACES as i32).saturating_sub(places))?;
                Self::Decimal(Decimal::from_be_bytes(units.to_be_bytes()))
            }
            Self::Float(_) | Self::Double(_) => {
                let scale = 10_f64.powi(places);
                let value = self.approximate() * scale;
                let rounded = match rounding {
                    Rounding::Down => value.floor(),
                    Rounding::Up => value.ceil(),
                    Rounding::HalfUp => (value + 0.5).floor(),
                    Rounding::HalfToEven => value.round_ties_even(),
                };
                self.in_own_type(rounded / scale)
            }
        })
    }
}

/// Digits beyond the last place are cut off.
fn decimal(text: &str) -> Option<Decimal> {
    let end = text
        .find('.')
        .map_or(text.len(), |point| point + 1 + PLACES);
    Decimal::from_str(text.get(..end).unwrap_or(text)).ok()
}

/// A decimal in units of its last place.
fn units(decimal: Decimal) -> i128 {
    i128::from_be_bytes(decimal.to_be_bytes())
}
