//! Class expressions, simplified and shared, in which negation costs nothing.

use std::ops::Not;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::clauses::Atom;
use crate::roles::Role;
use crate::values::Values;

/// A form's number, and in the lowest bit whether it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Concept(u32);

impl Concept {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Of no parts, it is `⊤`. Negated, it is a union.
    And(Rc<[Concept]>),
    /// A class, a nominal, a self restriction, or a data range of unknown meaning.
    Atom(Atom),
    /// Negated, it is a maximum or a universal restriction.
    AtLeast(u32, Role, Concept),
    Values(Values),
}

pub(super) struct Concepts {
    forms: Vec<Form>,
    numbers: FxHashMap<Form, Concept>,
}

impl Default for Concepts {
    fn default() -> Self {
        let mut concepts = Self {
            forms: Vec::new(),
            numbers: FxHashMap::default(),
        };
        concepts.add(Form::And(Rc::new([])));
        concepts
    }
}

impl Concepts {
    /// Its form, whether or not it is negated.
    pub fn form(&self, concept: Concept) -> Form {
        self.forms[concept.0 as usize / 2].clone()
    }

    fn add(&mut self, form: Form) -> Concept {
        *self.numbers.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            Concept(2 * (self.forms.len() as u32 - 1))
        })
    }

    pub fn atom(&mut self, atom: Atom) -> Concept {
        self.add(Form::Atom(atom))
    }

    pub fn values(&mut self, values: Values) -> Concept {
        if values == Values::NONE {
            return Concept::BOTTOM;
        }
        self.add(Form::Values(values))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = Vec::new();
        for part in parts {
            match self.form(part) {
                Form::And(inner) if !part.is_negated() => flat.extend(inner.iter()),
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [only] => only,
            [Concept::BOTTOM, ..] => Concept::BOTTOM,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => Concept::BOTTOM,
            _ => self.add(Form::And(flat.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn at_least(&mut self, number: u32, role: Role, filler: Concept) -> Concept {
        match (number, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            _ => self.add(Form::AtLeast(number, role, filler)),
        }
    }

    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub fn only(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    /// Collects the atoms that it is built from.
    pub fn atoms(&self, concept: Concept, found: &mut Vec<Atom>) {
        match self.form(concept) {
            Form::And(parts) => parts.iter().for_each(|part| self.atoms(*part, found)),
            Form::Atom(atom) => found.push(atom),
            Form::AtLeast(_, _, filler) => self.atoms(filler, found),
            Form::Values(_) => {}
        }
    }
}
