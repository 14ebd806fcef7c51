//! The disjoint kinds of value whose sets are intervals: all but texts and URIs.

use num_bigint::BigInt;

use crate::line::Line;
use crate::number::Number;
use crate::value::{Meaning, Value};

/// How far a time zone may be from UTC, in minutes.
pub(crate) const WIDEST_ZONE: i16 = 14 * 60;
const MINUTES_A_DAY: u32 = 24 * 60;

/// Each value has a position. A time's is in seconds, a binary's is its length, and floats are
/// numbered in order, with -0 at -1, +0 at 0 and NaN after infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Stratum {
    /// The values of no known datatype.
    Unknown,
    Xml,
    Irrational,
    /// The rationals that are not decimals.
    Recurring,
    /// The decimals that are not integers.
    Fractional,
    Integer,
    Float,
    Double,
    Boolean,
    LocalTime,
    ZonedTime,
    LocalDate,
    ZonedDate,
    Hex,
    Base64,
}

/// The gap on one side of a position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    position: Number,
    is_after: bool,
}

impl Cut {
    pub fn before(position: Number) -> Self {
        Self {
            position,
            is_after: false,
        }
    }

    pub fn after(position: Number) -> Self {
        Self {
            position,
            is_after: true,
        }
    }

    /// The first multiple of `step` that follows, divided by `step`.
    fn next_step(&self, step: u32) -> BigInt {
        let (steps, is_exact) = self.position.divided(step);
        steps + u8::from(self.is_after || !is_exact)
    }
}

impl Line<Cut> {
    /// From `least` to `most`, both included.
    pub fn closed(least: i128, most: i128) -> Self {
        Self::between(
            Cut::before(Number::whole(least)),
            Cut::after(Number::whole(most)),
        )
    }

    pub fn covers(&self, position: &Number) -> bool {
        self.holds_after(|cut| (&cut.position, cut.is_after) <= (position, false))
    }
}

impl Stratum {
    /// In the order of their declaration.
    pub const ALL: [Self; 15] = [
        Self::Unknown,
        Self::Xml,
        Self::Irrational,
        Self::Recurring,
        Self::Fractional,
        Self::Integer,
        Self::Float,
        Self::Double,
        Self::Boolean,
        Self::LocalTime,
        Self::ZonedTime,
        Self::LocalDate,
        Self::ZonedDate,
        Self::Hex,
        Self::Base64,
    ];

    pub fn of_number(number: &Number) -> Self {
        match number.as_integer() {
            Some(_) => Self::Integer,
            None if number.is_decimal() => Self::Fractional,
            None => Self::Recurring,
        }
    }

    pub fn is_real(self) -> bool {
        (Self::Irrational..=Self::Integer).contains(&self)
    }

    /// The position of positive infinity, for the two kinds of float.
    pub fn infinity(self) -> Option<i128> {
        match self {
            Self::Float => Some(f32::INFINITY.to_bits().into()),
            Self::Double => Some(f64::INFINITY.to_bits().into()),
            _ => None,
        }
    }

    /// The stratum of the same datatype that differs in having a time zone.
    pub fn twin(self) -> Option<Self> {
        match self {
            Self::LocalTime => Some(Self::ZonedTime),
            Self::ZonedTime => Some(Self::LocalTime),
            Self::LocalDate => Some(Self::ZonedDate),
            Self::ZonedDate => Some(Self::LocalDate),
            _ => None,
        }
    }

    /// The distance between neighbouring positions, or `None` if they are dense.
    fn step(self) -> Option<u32> {
        match self {
            Self::Integer | Self::Float | Self::Double | Self::Boolean => Some(1),
            Self::Hex | Self::Base64 => Some(1),
            Self::LocalDate => Some(MINUTES_A_DAY * 60),
            Self::ZonedDate => Some(60),
            _ => None,
        }
    }

    fn extent(self) -> Line<Cut> {
        match (self, self.infinity()) {
            (_, Some(infinity)) => Line::closed(-infinity - 1, infinity + 1),
            (Self::Boolean, _) => Line::closed(0, 1),
            (Self::Hex | Self::Base64, _) => Line::starting(Cut::before(Number::whole(0))),
            _ => Line::constant(true),
        }
    }

    /// Its values on a part of the line, or `None` if there are more than `limit`.
    pub fn values(self, line: &Line<Cut>, limit: usize) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        if line.is_constant(false) {
            return Some(values);
        }
        for (start, end) in line.intersection(&self.extent()).intervals() {
            let (start, end) = (start?, end?);
            let Some(step) = self.step() else {
                (start.position == end.position).then_some(())?;
                values.extend(self.values_at(&start.position, limit - values.len())?);
                continue;
            };
            let first = start.next_step(step);
            let count = usize::try_from(end.next_step(step) - &first).ok()?;
            (count <= limit - values.len()).then_some(())?;
            for offset in 0..count {
                let position = Number::whole((&first + offset) * step);
                values.extend(self.values_at(&position, limit - values.len())?);
            }
        }
        Some(values)
    }

    fn values_at(self, position: &Number, limit: usize) -> Option<Vec<Value>> {
        let zones = -WIDEST_ZONE..=WIDEST_ZONE;
        let zones = match self {
            Self::Hex | Self::Base64 => return self.binaries(position, limit),
            Self::ZonedTime => zones.collect(),
            Self::ZonedDate => {
                let minute = i128::try_from(position.divided(60).0).ok()?;
                let day = i128::from(MINUTES_A_DAY);
                let is_midnight = |zone: &i16| (minute + i128::from(*zone)) % day == 0;
                zones.filter(is_midnight).collect()
            }
            _ if self.is_real() && self != Self::of_number(position) => Vec::new(),
            _ => vec![0],
        };
        let value = |zone| Value::new(Meaning::Point(self, position.clone(), zone));
        (zones.len() <= limit).then(|| zones.into_iter().map(value).collect())
    }

    fn binaries(self, length: &Number, limit: usize) -> Option<Vec<Value>> {
        let length = u32::try_from(length.as_integer()?).ok()?;
        let count = 256_usize.checked_pow(length).filter(|it| *it <= limit)?;
        let bytes = |number: usize| number.to_le_bytes()[..length as usize].into();
        let value = |number| Value::new(Meaning::Binary(self, bytes(number)));
        Some((0..count).map(value).collect())
    }
}
