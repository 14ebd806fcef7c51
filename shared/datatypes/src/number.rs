//! Rational numbers of any size.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::{Fault, spelling};

/// Reducing a fraction takes quadratic time. The exact decimal of any double fits.
const MOST_DIGITS: usize = 2_000;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    numerator: BigInt,
    denominator: BigInt,
}

impl Number {
    pub fn whole(integer: impl Into<BigInt>) -> Self {
        Self {
            numerator: integer.into(),
            denominator: 1.into(),
        }
    }

    pub fn decimal(text: &str) -> Result<Self, Fault> {
        let (negative, whole, fraction) = spelling::decimal(text).ok_or(Fault::IllTyped)?;
        if whole.len() + fraction.len() > MOST_DIGITS {
            return Err(Fault::TooComplex);
        }
        let sign = if negative { "-0" } else { "0" };
        let digits = [sign, whole, fraction].concat();
        let digits: BigInt = digits.parse().map_err(|_| Fault::IllTyped)?;
        Ok(match fraction.len() {
            0 => Self::whole(digits),
            places => Self::ratio(digits, BigInt::from(10).pow(places as u32)),
        })
    }

    pub fn integer(text: &str) -> Result<Self, Fault> {
        if text.contains('.') {
            return Err(Fault::IllTyped);
        }
        Self::decimal(text)
    }

    pub fn rational(text: &str) -> Result<Self, Fault> {
        let (above, below) = text.split_once('/').ok_or(Fault::IllTyped)?;
        let (above, below) = (Self::integer(above)?, Self::integer(below)?);
        if below.numerator <= BigInt::ZERO {
            return Err(Fault::IllTyped);
        }
        Ok(Self::ratio(above.numerator, below.numerator))
    }

    fn ratio(numerator: BigInt, denominator: BigInt) -> Self {
        let common = numerator.gcd(&denominator);
        Self {
            numerator: numerator / &common,
            denominator: denominator / common,
        }
    }

    pub fn as_integer(&self) -> Option<&BigInt> {
        (self.denominator.bits() == 1).then_some(&self.numerator)
    }

    /// Whether its decimal expansion ends.
    pub fn is_decimal(&self) -> bool {
        let places = BigInt::from(self.denominator.bits());
        BigInt::from(10).modpow(&places, &self.denominator) == BigInt::ZERO
    }

    pub fn plus(&self, integer: i32) -> Self {
        Self {
            numerator: &self.numerator + &self.denominator * integer,
            denominator: self.denominator.clone(),
        }
    }

    /// The quotient, rounded down, and whether it is exact.
    pub fn divided(&self, divisor: u32) -> (BigInt, bool) {
        let (quotient, rest) = self.numerator.div_mod_floor(&(&self.denominator * divisor));
        (quotient, rest == BigInt::ZERO)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
