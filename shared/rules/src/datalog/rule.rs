use std::collections::BTreeMap;
use std::rc::Rc;

use ontomill_store::{Message, TermId, Triple};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Term(TermId),
    Variable(Variable),
}

/// A triple pattern with a fixed predicate, by which rules are indexed and stratified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub subject: Slot,
    pub predicate: TermId,
    pub object: Slot,
}

pub(crate) fn atom(subject: impl Into<Slot>, predicate: TermId, object: impl Into<Slot>) -> Atom {
    Atom {
        subject: subject.into(),
        predicate,
        object: object.into(),
    }
}

/// The terms of an axiom's list, each with its place.
pub(crate) type Members = Rc<BTreeMap<TermId, usize>>;

/// For each individual, the `owl:AllDifferent` that it is in.
pub(crate) type Groups = Rc<BTreeMap<TermId, Vec<TermId>>>;

/// A condition on bound variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Guard {
    /// Two resources whose equality would be news, or would be a reason for their being equal.
    Mergeable(Variable, Variable),
    /// Not yet the same, and in one of the groups if those are given.
    Apart(Variable, Variable, Option<Groups>),
    /// The same already, or not stated to differ.
    Compatible(Variable, Variable, Groups),
    /// The same resource, or literals of the same value.
    Equal(Variable, TermId),
    /// Literals that certainly have different values.
    Unequal(Variable, Variable),
    /// Binds either variable to each spelling of the other's value.
    Respelt(Variable, Variable),
    InDatatype(Variable, TermId),
    OutsideDatatype(Variable, TermId),
    /// One of the members after the given place.
    LaterMember(Variable, Members, usize),
    /// Equal to two of the members.
    TwoMembers(Variable, Members),
}

/// What a rule stands for, in the user's terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Meaning {
    /// For an inconsistency, the offending value is appended.
    pub message: Message,
    /// The SPIN node of a user's rule.
    pub node: Option<TermId>,
    /// For an inconsistency, the property at fault and the variable that holds its value.
    pub path: Option<TermId>,
    pub value: Option<Variable>,
}

/// An inconsistency has the head `individual ontomill:clash axiom`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub head: Atom,
    pub body: Vec<Atom>,
    pub guards: Vec<Guard>,
    pub meaning: Rc<Meaning>,
}

impl Rule {
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().chain([&self.head])
    }

    pub fn variable_count(&self) -> usize {
        let slots = self.atoms().flat_map(|atom| [atom.subject, atom.object]);
        slots
            .filter_map(|slot| Some(slot.variable()?.0 + 1))
            .max()
            .unwrap_or(0)
    }

    pub fn constants(&self) -> impl Iterator<Item = TermId> {
        self.atoms()
            .flat_map(|it| [it.subject.term(), Some(it.predicate), it.object.term()])
            .flatten()
    }

    pub fn map_constants(&self, replace: impl Fn(TermId) -> TermId) -> Self {
        let slot = |slot: Slot| slot.term().map_or(slot, |term| replace(term).into());
        let map = |it: &Atom| atom(slot(it.subject), replace(it.predicate), slot(it.object));
        Self {
            head: map(&self.head),
            body: self.body.iter().map(map).collect(),
            ..self.clone()
        }
    }
}

impl Slot {
    pub fn term(self) -> Option<TermId> {
        if let Self::Term(term) = self {
            Some(term)
        } else {
            None
        }
    }

    pub fn variable(self) -> Option<Variable> {
        if let Self::Variable(variable) = self {
            Some(variable)
        } else {
            None
        }
    }

    pub fn value(self, bindings: &[Option<TermId>]) -> Option<TermId> {
        match self {
            Self::Term(term) => Some(term),
            Self::Variable(variable) => bindings[variable.0],
        }
    }
}

impl Atom {
    /// The other atom, with the variables as this one binds them to match the triple.
    pub fn rewrite(self, triple: Triple, other: Self) -> Option<Triple> {
        let value = |slot: Slot| match slot {
            Slot::Term(term) => Some(term),
            _ if slot == self.subject => Some(triple.subject),
            _ => (slot == self.object).then_some(triple.object),
        };
        let fits = value(self.subject)? == triple.subject && value(self.object)? == triple.object;
        let (subject, object) = (value(other.subject)?, value(other.object)?);
        fits.then_some(Triple::new(subject, other.predicate, object))
    }

    pub fn ground(self, bindings: &[Option<TermId>]) -> Option<Triple> {
        Some(Triple::new(
            self.subject.value(bindings)?,
            self.predicate,
            self.object.value(bindings)?,
        ))
    }
}

impl From<TermId> for Slot {
    fn from(term: TermId) -> Self {
        Self::Term(term)
    }
}

impl From<Variable> for Slot {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}
