//! An ontology, compiled.

use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::FxHashMap;

use crate::clauses::{Atom, Clauses, Meaning};
use crate::roles::Role;
use crate::saturation::Saturation;
use crate::values::Values;

#[derive(Default)]
pub(crate) struct Program {
    pub clauses: Clauses,
    pub assertions: Vec<Assertion>,
    pub rules: Vec<Rule>,
    pub keys: Vec<Key>,
    /// By IRI, and by whether it is used as a data property.
    pub properties: FxHashMap<(TermId, bool), Role>,
    pub property_names: FxHashMap<Role, TermId>,
    /// If not, what holds for classes does not depend on the assertions.
    pub has_nominals: bool,
    /// What follows from the labels that tableaux have met.
    pub foresight: Saturation,
}

impl Program {
    pub fn class(&self, class: TermId) -> Option<Atom> {
        match class {
            owl::THING => Some(Atom::THING),
            owl::NOTHING => Some(Atom::NOTHING),
            _ => self.clauses.find(Meaning::Class(class)),
        }
    }

    pub fn class_of(&self, atom: Atom) -> Option<TermId> {
        match self.clauses[atom].meaning {
            Meaning::Class(class) => Some(class),
            _ => None,
        }
    }
}

pub(crate) enum Assertion {
    Type(TermId, Atom),
    Link(TermId, Role, TermId),
    Value(TermId, Role, Values),
    Same(TermId, TermId),
    Different(Vec<TermId>),
}

/// A DL-safe rule: its variables, which are numbered, range over named individuals.
pub(crate) struct Rule {
    pub variables: usize,
    /// Ordered for joining. `Same` and `Different` come after what binds their variables.
    pub body: Vec<RuleAtom>,
    pub head: Vec<RuleAtom>,
}

#[derive(Clone, Copy)]
pub(crate) enum RuleAtom {
    Type(usize, Atom),
    Link(usize, Role, usize),
    Same(usize, usize),
    Different(usize, usize),
}

pub(crate) struct Key {
    pub class: Atom,
    pub roles: Vec<Role>,
}
