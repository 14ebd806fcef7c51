//! The normal form that saturation and the tableau work on. Every class expression is named by an
//! atom, and each atom lists what follows where it holds. Nothing follows from an atom's absence,
//! so an ontology without real alternatives is reasoned over without guessing.

use std::ops::Index;

use ontomill_store::TermId;
use rustc_hash::FxHashMap;

use crate::roles::{Role, Roles};
use crate::universals::Crossings;
use crate::values::{ValueSets, Values};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom(u32);

impl Atom {
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);
    /// Holds for data values, as `THING` does for individuals.
    pub const LITERAL: Self = Self(2);
    /// Holds for the individuals that keys and rules apply to.
    pub const NAMED: Self = Self(3);
    /// Holds for the individuals whose classes are asked for.
    pub const OBSERVED: Self = Self(4);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    /// Only what its definition lists.
    #[default]
    Auxiliary,
    Class(TermId),
    Nominal(TermId),
    /// `ObjectHasSelf`
    Loop(Role),
    AtLeast(Count),
    AtMost(Count),
    Values(Values),
    /// A path of the role leads here from the individual.
    ReachedFrom(Role, TermId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub number: u32,
    pub role: Role,
    pub filler: Atom,
}

#[derive(Default)]
pub(crate) struct Definition {
    pub meaning: Meaning,
    pub implies: Vec<Atom>,
    /// Atoms that cannot hold together with it.
    pub conflicts: Vec<Atom>,
    /// Another atom, and the atom for both together.
    pub partners: Vec<(Atom, Atom)>,
    /// An atom that holds at the end of every path of a role.
    pub universals: Vec<(Role, Atom)>,
    /// The disjunctions that it is the guard of.
    pub disjunctions: Vec<usize>,
    /// The disjunctions that it is an alternative of.
    pub alternative_in: Vec<usize>,
    /// Whether an `AtMost` counts it.
    pub is_counted: bool,
}

impl Definition {
    pub fn has_effect(&self) -> bool {
        !(self.implies.is_empty()
            && self.conflicts.is_empty()
            && self.partners.is_empty()
            && self.universals.is_empty()
            && self.disjunctions.is_empty())
    }
}

pub(crate) struct Disjunction {
    pub guard: Atom,
    /// The cheapest to satisfy comes first.
    pub alternatives: Vec<Atom>,
}

pub(crate) struct Clauses {
    pub roles: Roles,
    pub values: ValueSets,
    pub disjunctions: Vec<Disjunction>,
    pub crossings: Crossings,
    definitions: Vec<Definition>,
    by_meaning: FxHashMap<Meaning, Atom>,
    conjunctions: FxHashMap<(Atom, Atom), Atom>,
    loops: Vec<(Role, Atom)>,
}

impl Default for Clauses {
    fn default() -> Self {
        let mut clauses = Self {
            roles: Roles::default(),
            values: ValueSets::default(),
            disjunctions: Vec::new(),
            crossings: Crossings::default(),
            definitions: Vec::new(),
            by_meaning: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            loops: Vec::new(),
        };
        clauses
            .definitions
            .resize_with(Atom::OBSERVED.index() + 1, Definition::default);
        clauses
            .by_meaning
            .insert(Meaning::Values(Values::ALL), Atom::LITERAL);
        clauses
            .by_meaning
            .insert(Meaning::Values(Values::NONE), Atom::NOTHING);
        clauses
    }
}

impl Index<Atom> for Clauses {
    type Output = Definition;

    fn index(&self, atom: Atom) -> &Definition {
        &self.definitions[atom.index()]
    }
}

impl Clauses {
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + use<> {
        (0..self.definitions.len() as u32).map(Atom)
    }

    pub fn define(&mut self, atom: Atom) -> &mut Definition {
        &mut self.definitions[atom.index()]
    }

    pub fn auxiliary(&mut self) -> Atom {
        self.definitions.push(Definition::default());
        Atom(self.definitions.len() as u32 - 1)
    }

    pub fn find(&self, meaning: Meaning) -> Option<Atom> {
        self.by_meaning.get(&meaning).copied()
    }

    pub fn atom(&mut self, meaning: Meaning) -> Atom {
        if let Some(known) = self.find(meaning) {
            return known;
        }
        let atom = self.auxiliary();
        self.define(atom).meaning = meaning;
        self.by_meaning.insert(meaning, atom);
        match meaning {
            Meaning::Loop(role) => self.loops.push((role, atom)),
            Meaning::AtMost(count) => self.define(count.filler).is_counted = true,
            _ => {}
        }
        atom
    }

    /// The atom that holds for everything at the far end of the role.
    pub fn top(&self, role: Role) -> Atom {
        if self.roles.is_data(role) && !role.is_inverse() {
            Atom::LITERAL
        } else {
            Atom::THING
        }
    }

    /// The atoms that hold for an individual which the role links to itself.
    pub fn loops(&self, link: Role) -> impl Iterator<Item = Atom> {
        let is_implied =
            move |role| self.roles.is_sub(link, role) || self.roles.is_sub(link.inverse(), role);
        self.loops
            .iter()
            .filter(move |(role, _)| is_implied(*role))
            .map(|(_, atom)| *atom)
    }

    /// An atom that holds wherever all of these do.
    pub fn conjunction(&mut self, atoms: &[Atom]) -> Atom {
        let Some((first, rest)) = atoms.split_first() else {
            return Atom::THING;
        };
        rest.iter().fold(*first, |one, &other| {
            let pair = (one.min(other), one.max(other));
            if let Some(known) = self.conjunctions.get(&pair) {
                return *known;
            }
            let both = self.auxiliary();
            self.conjunctions.insert(pair, both);
            self.define(one).partners.push((other, both));
            self.define(other).partners.push((one, both));
            both
        })
    }

    /// Gives each other atom of a label that forms a conjunction with `atom`, and that conjunction.
    pub fn conjunctions_in(
        &self,
        atom: Atom,
        label: &[Atom],
        holds: impl Fn(Atom) -> bool,
        found: &mut Vec<(Atom, Atom)>,
    ) -> usize {
        let partners = &self[atom].partners;
        if partners.len() <= label.len() {
            found.extend(partners.iter().filter(|(other, _)| holds(*other)));
            return partners.len();
        }
        found.extend(label.iter().filter_map(|&other| {
            let both = self.conjunctions.get(&(atom.min(other), atom.max(other)))?;
            Some((other, *both))
        }));
        label.len()
    }

    pub fn add_disjunction(&mut self, guard: Atom, alternatives: Vec<Atom>) {
        let number = self.disjunctions.len();
        self.define(guard).disjunctions.push(number);
        for alternative in &alternatives {
            self.define(*alternative).alternative_in.push(number);
        }
        self.disjunctions.push(Disjunction {
            guard,
            alternatives,
        });
    }
}
