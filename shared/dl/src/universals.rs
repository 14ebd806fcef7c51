//! What a universal restriction carries over one link.
//!
//! Under chains, `∀R.C` leaves behind the restrictions for the rest of each path. These are made
//! when a link first needs them, since an automaton for every role can be exponentially large.
//! See Simančík, *Elimination of Complex RIAs without Automata* (2012).

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::clauses::{Atom, Clauses};
use crate::roles::Role;

/// How many restrictions may be made, so that a hostile set of chains cannot fill the memory.
const MAX_REMAINDERS: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Crossings {
    known: FxHashMap<(Atom, Role), Range<u32>>,
    carried: Vec<Atom>,
    universals: FxHashMap<(Role, Atom), Atom>,
    ends: FxHashMap<(Role, Atom), Atom>,
}

impl Crossings {
    /// If so, some consequences are missing, and no model can be trusted.
    pub fn has_overflowed(&self) -> bool {
        self.universals.len() + self.ends.len() > MAX_REMAINDERS
    }
}

impl Clauses {
    /// What holds at the far end of a link, given that `atom` holds at the near end.
    pub fn carried(&mut self, atom: Atom, link: Role) -> &[Atom] {
        if self[atom].universals.is_empty() {
            return &[];
        }
        let range = match self.crossings.known.get(&(atom, link)) {
            Some(known) => known.clone(),
            None => self.cross(atom, link),
        };
        &self.crossings.carried[range.start as usize..range.end as usize]
    }

    /// The atom for `∀role.filler`.
    pub fn universal(&mut self, role: Role, filler: Atom) -> Atom {
        let key = (self.roles.representative(role), filler);
        if let Some(known) = self.crossings.universals.get(&key) {
            return *known;
        }
        let atom = self.auxiliary();
        self.define(atom).universals.push(key);
        self.crossings.universals.insert(key, atom);
        atom
    }

    fn cross(&mut self, atom: Atom, link: Role) -> Range<u32> {
        let universals = self[atom].universals.iter().copied();
        let mut open: Vec<_> = universals
            .filter(|(role, _)| self.roles.can_begin(link, *role))
            .collect();
        let mut seen = FxHashSet::default();
        let mut carried = Vec::new();
        while let Some((role, filler)) = open.pop() {
            if self.roles.is_simple(role) {
                carried.push(filler);
            } else if seen.insert((role, filler)) && !self.crossings.has_overflowed() {
                let end = self.end_of(role, filler);
                if self.roles.is_sub(link, role) {
                    carried.push(end);
                }
                self.open_chains(link, role, filler, end, &mut open);
            }
        }
        carried.sort_unstable();
        carried.dedup();
        let start = self.crossings.carried.len() as u32;
        self.crossings.carried.extend(carried);
        let range = start..self.crossings.carried.len() as u32;
        self.crossings.known.insert((atom, link), range.clone());
        range
    }

    /// Adds a restriction on the first role of each chain of `role` that `link` can begin.
    fn open_chains(
        &mut self,
        link: Role,
        role: Role,
        filler: Atom,
        end: Atom,
        open: &mut Vec<(Role, Atom)>,
    ) {
        let chains = self.roles.chains(role);
        let begins = |role: Role| self.roles.can_begin(link, role);
        let begun = |paths: &[Vec<Role>]| -> Vec<Vec<Role>> {
            paths
                .iter()
                .filter(|path| begins(path[0]))
                .cloned()
                .collect()
        };
        open.extend(
            chains
                .subroles
                .iter()
                .filter(|sub| begins(**sub))
                .map(|sub| (*sub, end)),
        );
        let (plain, prefixes) = (begun(&chains.plain), begun(&chains.prefixes));
        for path in plain {
            open.push(self.along(&path, end));
        }
        for path in prefixes {
            let again = self.universal(role, filler);
            open.push(self.along(&path, again));
        }
    }

    /// What holds at the end of a path of `role`: the filler, and that it holds wherever the path
    /// can go on to.
    fn end_of(&mut self, role: Role, filler: Atom) -> Atom {
        let key = (self.roles.representative(role), filler);
        let chains = self.roles.chains(role);
        if !chains.is_transitive && chains.suffixes.is_empty() {
            return filler;
        }
        if let Some(known) = self.crossings.ends.get(&key) {
            return *known;
        }
        let mut universals = Vec::from_iter(chains.is_transitive.then_some(key));
        let suffixes = chains.suffixes.clone();
        let end = self.auxiliary();
        universals.extend(suffixes.iter().map(|path| self.along(path, end)));
        self.define(end).implies.push(filler);
        self.define(end).universals = universals;
        self.crossings.ends.insert(key, end);
        end
    }

    fn along(&mut self, path: &[Role], filler: Atom) -> (Role, Atom) {
        let rest = path[1..].iter().rev();
        (
            path[0],
            rest.fold(filler, |filler, role| self.universal(*role, filler)),
        )
    }
}
