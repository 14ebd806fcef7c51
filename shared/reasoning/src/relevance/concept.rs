//! Class axioms as clauses in negation normal form, as far as [`super::Relevance`] needs them.

use ontomill_axioms::{Bound, ClassExpression, DataRange, ObjectProperty as Role};
use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashSet;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Concept {
    Top,
    Bottom,
    Is(TermId),
    IsNot(TermId),
    And(Vec<Self>),
    Or(Vec<Self>),
    AtLeast(Role, Box<Self>),
    Only(Role, Box<Self>),
    /// The bound is at least 1.
    AtMost(u32, Role, Box<ClassExpression>),
    OneOf(Vec<TermId>),
    NoneOf,
    Loop(Role),
    NoLoop(Role),
    /// Some value, or a given one.
    HasValue {
        property: TermId,
        is_given: bool,
    },
    /// Any bound on the values or on their number.
    LimitsValues(TermId),
}

impl Concept {
    pub fn of(class: &ClassExpression, holds: bool) -> Self {
        use ClassExpression::*;
        let all = |parts: &[ClassExpression], is_and: bool| {
            Self::combine(parts.iter().map(|it| Self::of(it, holds)), is_and)
        };
        let quantified = |role: &Role, filler: Self, is_some: bool| match is_some {
            true => Self::AtLeast(*role, Box::new(filler)),
            false => Self::Only(*role, Box::new(filler)),
        };
        let one_of = |members: &[TermId]| {
            if holds {
                Self::OneOf(members.to_vec())
            } else {
                Self::NoneOf
            }
        };
        let data = |property: &TermId, is_some: bool, is_given| match is_some {
            true => Self::HasValue {
                property: *property,
                is_given,
            },
            false => Self::LimitsValues(*property),
        };
        match class {
            Class(name @ (owl::THING | owl::NOTHING)) if (*name == owl::THING) == holds => {
                Self::Top
            }
            Class(owl::THING | owl::NOTHING) => Self::Bottom,
            Class(name) if holds => Self::Is(*name),
            Class(name) => Self::IsNot(*name),
            ObjectIntersectionOf(parts) => all(parts, holds),
            ObjectUnionOf(parts) => all(parts, !holds),
            ObjectComplementOf(class) => Self::of(class, !holds),
            ObjectOneOf(members) => one_of(members),
            ObjectSomeValuesFrom(role, filler) => quantified(role, Self::of(filler, holds), holds),
            ObjectAllValuesFrom(role, filler) => quantified(role, Self::of(filler, holds), !holds),
            ObjectHasValue(role, value) => quantified(role, one_of(&[*value]), holds),
            ObjectHasSelf(role) if holds => Self::Loop(*role),
            ObjectHasSelf(role) => Self::NoLoop(*role),
            ObjectCardinality(bound, count, role, filler) => {
                let filler = filler.as_deref().unwrap_or(&Class(owl::THING));
                Self::counted(*bound, *count, holds, |is_least, count| {
                    match (is_least, count) {
                        (true, _) => quantified(role, Self::of(filler, true), true),
                        (false, 0) => quantified(role, Self::of(filler, false), false),
                        (false, _) => Self::AtMost(count, *role, Box::new(filler.clone())),
                    }
                })
            }
            DataSomeValuesFrom(property, _) => data(property, holds, false),
            DataAllValuesFrom(property, _) => data(property, !holds, false),
            DataHasValue(property, _) => data(property, holds, true),
            DataCardinality(bound, count, property, _) => {
                Self::counted(*bound, *count, holds, |is_least, _| {
                    data(property, is_least, false)
                })
            }
        }
    }

    /// `make` is told whether the bound is a lower one, which is then at least 1.
    fn counted(bound: Bound, count: u32, holds: bool, make: impl Fn(bool, u32) -> Self) -> Self {
        let least = || match (holds, count) {
            (true, 0) => Self::Top,
            (false, 0) => Self::Bottom,
            (true, _) => make(true, count),
            (false, _) => make(false, count - 1),
        };
        let most = || make(!holds, count);
        match bound {
            Bound::Min => least(),
            Bound::Max => most(),
            Bound::Exact => Self::combine([least(), most()], holds),
        }
    }

    pub fn combine(parts: impl IntoIterator<Item = Self>, is_and: bool) -> Self {
        let (neutral, absorbing) = match is_and {
            true => (Self::Top, Self::Bottom),
            false => (Self::Bottom, Self::Top),
        };
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::And(inner) if is_and => flat.extend(inner),
                Self::Or(inner) if !is_and => flat.extend(inner),
                _ if part == absorbing => return absorbing,
                _ if part == neutral => {}
                _ => flat.push(part),
            }
        }
        match flat.len() {
            0 | 1 => flat.pop().unwrap_or(neutral),
            _ if is_and => Self::And(flat),
            _ => Self::Or(flat),
        }
    }

    /// Whether it only denies things, so that in a clause it is the negation of a premise.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::Bottom | Self::IsNot(_) | Self::NoneOf | Self::NoLoop(_) => true,
            Self::LimitsValues(_) => true,
            Self::Only(_, filler) => filler.is_condition(),
            Self::And(parts) | Self::Or(parts) => parts.iter().all(Self::is_condition),
            _ => false,
        }
    }

    /// Visits the concept and all within it, but for what is counted.
    pub fn any(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::And(parts) | Self::Or(parts) => parts.iter().any(|it| it.any(test)),
                Self::AtLeast(_, filler) | Self::Only(_, filler) => filler.any(test),
                _ => false,
            }
    }

    /// Whether an individual's own classes and values decide the condition.
    pub fn is_local(&self) -> bool {
        !self.any(&mut |it| matches!(it, Self::Only(..) | Self::NoLoop(_)))
    }
}

/// Tells which expressions the rule engine applies in full: those of OWL 2 RL, with the datatypes
/// that it can test.
pub(super) struct Profile(pub FxHashSet<TermId>);

impl Profile {
    pub fn is_premise(&self, class: &ClassExpression) -> bool {
        use ClassExpression::*;
        match class {
            Class(name) => *name != owl::THING,
            ObjectIntersectionOf(parts) | ObjectUnionOf(parts) => {
                parts.iter().all(|it| self.is_premise(it))
            }
            ObjectOneOf(_) | ObjectHasValue(..) | ObjectHasSelf(_) | DataHasValue(..) => true,
            ObjectSomeValuesFrom(_, filler) => self.is_filler(Some(filler)),
            ObjectCardinality(Bound::Min, 1, _, filler) => self.is_filler(filler.as_deref()),
            DataSomeValuesFrom(_, range) => self.is_range(Some(range)),
            DataCardinality(Bound::Min, 1, _, range) => self.is_range(range.as_ref()),
            _ => false,
        }
    }

    pub fn is_conclusion(&self, class: &ClassExpression) -> bool {
        use ClassExpression::*;
        match class {
            Class(_) | ObjectHasValue(..) | ObjectHasSelf(_) | DataHasValue(..) => true,
            ObjectIntersectionOf(parts) => parts.iter().all(|it| self.is_conclusion(it)),
            ObjectComplementOf(class) => self.is_premise(class),
            ObjectAllValuesFrom(_, filler) => self.is_conclusion(filler),
            ObjectCardinality(Bound::Max, 0 | 1, _, filler) => self.is_filler(filler.as_deref()),
            DataAllValuesFrom(_, range) => self.is_range(Some(range)),
            DataCardinality(Bound::Max, 0 | 1, _, range) => self.is_range(range.as_ref()),
            ObjectCardinality(Bound::Min, 0, ..) | DataCardinality(Bound::Min, 0, ..) => true,
            _ => false,
        }
    }

    fn is_filler(&self, filler: Option<&ClassExpression>) -> bool {
        filler.is_none_or(|it| it.named().is_some() || self.is_premise(it))
    }

    fn is_range(&self, range: Option<&DataRange>) -> bool {
        range.is_none_or(|it| matches!(it, DataRange::Datatype(name) if self.0.contains(name)))
    }
}
