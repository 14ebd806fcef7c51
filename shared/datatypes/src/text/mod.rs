//! Sets of strings, given by patterns and lengths.

mod alphabet;
mod automaton;
mod compile;
mod members;
mod strings;
pub(crate) mod syntax;
mod tagged;

pub(crate) use strings::Strings;
pub(crate) use tagged::Tagged;
