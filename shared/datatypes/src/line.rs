//! Unions of intervals.

use std::iter::once;

/// A subset of an ordered line. Membership changes at each cut, which belongs to what follows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line<T> {
    starts_inside: bool,
    cuts: Vec<T>,
}

impl<T: Clone + Ord> Line<T> {
    /// Everything or nothing.
    pub const fn constant(inside: bool) -> Self {
        Self {
            starts_inside: inside,
            cuts: Vec::new(),
        }
    }

    pub fn starting(cut: T) -> Self {
        Self {
            starts_inside: false,
            cuts: vec![cut],
        }
    }

    pub fn ending(cut: T) -> Self {
        Self::starting(cut).complement()
    }

    pub fn between(start: T, end: T) -> Self {
        Self::starting(start).intersection(&Self::ending(end))
    }

    pub fn is_constant(&self, inside: bool) -> bool {
        self.cuts.is_empty() && self.starts_inside == inside
    }

    /// Whether it holds the point that has just these cuts at or before it.
    pub fn holds_after(&self, is_passed: impl FnMut(&T) -> bool) -> bool {
        self.starts_inside == self.cuts.partition_point(is_passed).is_multiple_of(2)
    }

    pub fn contains(&self, point: &T) -> bool {
        self.holds_after(|cut| cut <= point)
    }

    pub fn complement(&self) -> Self {
        Self {
            starts_inside: !self.starts_inside,
            cuts: self.cuts.clone(),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let starts_inside = self.starts_inside && other.starts_inside;
        let mut all = Vec::from_iter(self.cuts.iter().chain(&other.cuts));
        all.sort();
        let (mut cuts, mut inside) = (Vec::new(), starts_inside);
        for cut in all {
            if inside != (self.contains(cut) && other.contains(cut)) {
                inside = !inside;
                cuts.push(cut.clone());
            }
        }
        Self {
            starts_inside,
            cuts,
        }
    }

    /// The start and end of each interval, where it has them.
    pub fn intervals(&self) -> impl Iterator<Item = (Option<&T>, Option<&T>)> {
        let cuts = || self.cuts.iter().map(Some);
        let pieces = once(None).chain(cuts()).zip(cuts().chain(once(None)));
        pieces.skip(usize::from(!self.starts_inside)).step_by(2)
    }
}
