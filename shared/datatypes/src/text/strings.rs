//! A set of strings, with an automaton only if a pattern calls for one.

use std::sync::{Arc, OnceLock};

use super::automaton::{Automaton, MOST_STATES};
use super::{compile, members};
use crate::Fault;
use crate::line::Line;
use crate::spelling::TextType;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Strings {
    Lengths(Line<usize>),
    Accepted(Arc<Automaton>),
}

impl Strings {
    /// All or none.
    pub fn constant(inside: bool) -> Self {
        Self::Lengths(Line::constant(inside))
    }

    pub fn matching(pattern: &str) -> Result<Self, Fault> {
        Ok(Self::Accepted(Arc::new(compile::automaton(pattern)?)))
    }

    pub fn of_type(kind: TextType) -> Result<Self, Fault> {
        const TYPES: usize = TextType::NameToken as usize + 1;
        static BUILT: [OnceLock<Result<Strings, Fault>>; TYPES] = [const { OnceLock::new() }; _];
        let build = || {
            kind.pattern()
                .map_or(Ok(Self::constant(true)), Self::matching)
        };
        BUILT[kind as usize].get_or_init(build).clone()
    }

    pub fn check_size(&self) -> Result<(), Fault> {
        match self {
            Self::Accepted(it) if it.lengths.len() > MOST_STATES => Err(Fault::TooComplex),
            _ => Ok(()),
        }
    }

    pub fn complement(&self) -> Self {
        match self {
            Self::Lengths(lengths) => Self::Lengths(lengths.complement()),
            Self::Accepted(it) => Self::Accepted(Arc::new(it.with_lengths(Line::complement))),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let automaton = match (self, other) {
            (Self::Lengths(left), Self::Lengths(right)) => {
                return Self::Lengths(left.intersection(right));
            }
            (Self::Lengths(lengths), Self::Accepted(it))
            | (Self::Accepted(it), Self::Lengths(lengths)) => {
                if lengths.is_constant(true) {
                    return Self::Accepted(it.clone());
                }
                it.with_lengths(|own| own.intersection(lengths))
            }
            (Self::Accepted(left), Self::Accepted(right)) => left.intersection(right),
        };
        match automaton.lengths.as_slice() {
            [first, rest @ ..] if rest.iter().all(|it| it == first) => Self::Lengths(first.clone()),
            _ => Self::Accepted(Arc::new(automaton)),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let neither = self.complement().intersection(&other.complement());
        neither.complement()
    }

    pub fn contains(&self, text: &str) -> bool {
        match self {
            Self::Lengths(lengths) => lengths.contains(&text.chars().count()),
            Self::Accepted(automaton) => automaton.accepts(text),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.members(0).is_some()
    }

    /// `None` if there are more than `limit`.
    pub fn members(&self, limit: usize) -> Option<Vec<String>> {
        match self {
            Self::Lengths(lengths) if lengths.is_constant(false) => Some(Vec::new()),
            Self::Lengths(lengths) if lengths.contains(&usize::MAX) => None,
            Self::Lengths(lengths) => members::list(&Automaton::of_lengths(lengths), limit),
            Self::Accepted(automaton) => members::list(automaton, limit),
        }
    }
}
