//! Datalog over triples, with equality, maintained under additions and deletions.

mod index;
mod join;
mod materializer;
mod rule;

pub(crate) use index::RuleIndex;
pub(crate) use join::{Matcher, Spellings};
pub(crate) use materializer::Materializer;
pub(crate) use rule::{Atom, Groups, Guard, Meaning, Members, Rule, Slot, Variable, atom};
