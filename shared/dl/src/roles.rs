//! Properties and their inverses, with their hierarchy, chains and disjointness.

use rustc_hash::FxHashSet;

/// An object or data property, or the inverse of one. A data property's leads from value to subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

impl Role {
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The property that it is, or is the inverse of.
    pub fn named(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The chains that imply one role `R`, by where `R` itself occurs in them.
#[derive(Clone, Default)]
pub(crate) struct Chains {
    pub is_transitive: bool,
    /// `path ⊑ R`
    pub plain: Vec<Vec<Role>>,
    /// `path ∘ R ⊑ R`
    pub prefixes: Vec<Vec<Role>>,
    /// `R ∘ path ⊑ R`
    pub suffixes: Vec<Vec<Role>>,
    /// The highest roles strictly under `R` whose own chains add paths to it.
    pub subroles: Vec<Role>,
}

impl Chains {
    fn has_paths(&self) -> bool {
        !(self.plain.is_empty() && self.prefixes.is_empty() && self.suffixes.is_empty())
    }
}

/// The axioms on roles, as they are collected.
#[derive(Default)]
pub(crate) struct RoleAxioms {
    is_data: Vec<bool>,
    parents: Vec<Vec<Role>>,
    disjoint: Vec<Vec<Role>>,
    /// Each with the role that it implies and the position of its axiom.
    chains: Vec<(Vec<Role>, Role, usize)>,
}

impl RoleAxioms {
    pub fn add_role(&mut self, is_data: bool) -> Role {
        let role = Role(self.parents.len() as u32);
        self.is_data.extend([is_data; 2]);
        self.parents.resize(self.is_data.len(), Vec::new());
        self.disjoint.resize(self.is_data.len(), Vec::new());
        role
    }

    pub fn include(&mut self, sub: Role, sup: Role) {
        self.parents[sub.index()].push(sup);
        self.parents[sub.inverse().index()].push(sup.inverse());
    }

    pub fn separate(&mut self, one: Role, other: Role) {
        for (one, other) in [(one, other), (other, one)] {
            self.disjoint[one.index()].push(other);
            self.disjoint[one.inverse().index()].push(other.inverse());
        }
    }

    pub fn add_chain(&mut self, path: Vec<Role>, sup: Role, axiom: usize) {
        match path[..] {
            [] => {}
            [sub] => self.include(sub, sup),
            _ => self.chains.push((path, sup, axiom)),
        }
    }

    /// Also gives the chains that were left out as irregular: each one's axiom and implied role.
    pub fn close(self) -> (Roles, Vec<(usize, Role)>) {
        let supers = closure(&self.parents);
        let excluded = supers.iter().map(|supers| {
            let disjoint = supers.iter().flat_map(|sup| &self.disjoint[sup.index()]);
            disjoint.copied().collect()
        });
        let mut roles = Roles {
            excluded: excluded.collect(),
            chains: vec![Chains::default(); supers.len()],
            is_simple: vec![true; supers.len()],
            is_data: self.is_data,
            beginnings: Vec::new(),
            supers,
        };
        let mut dependents = self.parents.clone();
        let mut irregular = Vec::new();
        for (path, sup, axiom) in self.chains {
            if !roles.add_regular_chain(&path, sup, &mut dependents) {
                irregular.push((axiom, sup));
            }
        }
        roles.index_chains(self.parents);
        (roles, irregular)
    }
}

#[derive(Default)]
pub(crate) struct Roles {
    is_data: Vec<bool>,
    /// Sorted, and with the role itself.
    supers: Vec<Vec<Role>>,
    /// The roles whose paths can begin with a link of this one, sorted.
    beginnings: Vec<Vec<Role>>,
    /// The roles that are disjoint with this one or one above it.
    excluded: Vec<Vec<Role>>,
    /// Held by the first of each set of equivalent roles.
    chains: Vec<Chains>,
    is_simple: Vec<bool>,
}

impl Roles {
    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.supers.len() as u32).map(Role)
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.is_data[role.index()]
    }

    pub fn is_simple(&self, role: Role) -> bool {
        self.is_simple[role.index()]
    }

    pub fn supers(&self, role: Role) -> &[Role] {
        &self.supers[role.index()]
    }

    pub fn is_sub(&self, sub: Role, sup: Role) -> bool {
        sub == sup || self.supers[sub.index()].binary_search(&sup).is_ok()
    }

    pub fn can_begin(&self, link: Role, role: Role) -> bool {
        self.beginnings[link.index()].binary_search(&role).is_ok()
    }

    pub fn has_disjoint(&self, role: Role) -> bool {
        !self.excluded[role.index()].is_empty()
    }

    pub fn are_disjoint(&self, one: Role, other: Role) -> bool {
        let excluded = &self.excluded[one.index()];
        excluded.iter().any(|it| self.is_sub(other, *it))
    }

    pub fn chains(&self, role: Role) -> &Chains {
        &self.chains[self.representative(role).index()]
    }

    pub fn representative(&self, role: Role) -> Role {
        let mut supers = self.supers[role.index()].iter().copied();
        supers.find(|sup| self.is_sub(*sup, role)).unwrap_or(role)
    }

    /// Adds the chain and its mirror image, unless a role would come to depend on itself other
    /// than at one end of its own chain. `dependents` holds the dependencies so far.
    fn add_regular_chain(
        &mut self,
        path: &[Role],
        sup: Role,
        dependents: &mut [Vec<Role>],
    ) -> bool {
        let head = self.representative(sup);
        let mirrored_head = self.representative(sup.inverse());
        let is_head = |role: &Role| self.representative(*role) == head;
        let (starts, ends) = (is_head(&path[0]), is_head(&path[path.len() - 1]));
        let is_transitivity = starts && ends && path.len() == 2;
        let rest = match (starts, ends) {
            _ if is_transitivity => &[],
            (true, _) => &path[1..],
            (false, true) => &path[..path.len() - 1],
            (false, false) => path,
        };
        if !rest.is_empty() {
            let above = reachable(dependents, head);
            let is_above = |role: Role| above.binary_search(&role).is_ok();
            if rest
                .iter()
                .any(|it| is_above(*it) || is_above(it.inverse()))
            {
                return false;
            }
        }
        for role in rest {
            dependents[role.index()].push(head);
            dependents[role.inverse().index()].push(mirrored_head);
        }
        let mirrored: Vec<Role> = rest.iter().rev().map(|it| it.inverse()).collect();
        for (head, rest, starts, ends) in [
            (head, rest.to_vec(), starts, ends),
            (mirrored_head, mirrored, ends, starts),
        ] {
            let chains = &mut self.chains[head.index()];
            match (starts, ends) {
                (true, true) => chains.is_transitive = true,
                (true, false) => chains.suffixes.push(rest),
                (false, true) => chains.prefixes.push(rest),
                (false, false) => chains.plain.push(rest),
            }
        }
        true
    }

    fn index_chains(&mut self, mut begins: Vec<Vec<Role>>) {
        let mut under = vec![Vec::new(); self.supers.len()];
        for head in self.all() {
            let chains = &self.chains[head.index()];
            if !chains.is_transitive && !chains.has_paths() {
                continue;
            }
            for path in chains.plain.iter().chain(&chains.prefixes) {
                begins[path[0].index()].push(head);
            }
            for &sup in &self.supers[head.index()] {
                self.is_simple[sup.index()] = false;
                let adds_paths = chains.has_paths() || !self.chains[sup.index()].is_transitive;
                if adds_paths && !self.is_sub(sup, head) {
                    under[sup.index()].push(head);
                }
            }
        }
        for (index, subs) in under.iter().enumerate() {
            let is_highest =
                |sub: &Role| !subs.iter().any(|it| it != sub && self.is_sub(*sub, *it));
            self.chains[index].subroles = subs.iter().copied().filter(is_highest).collect();
        }
        self.beginnings = closure(&begins);
    }
}

fn closure(edges: &[Vec<Role>]) -> Vec<Vec<Role>> {
    (0..edges.len() as u32)
        .map(|role| reachable(edges, Role(role)))
        .collect()
}

/// Sorted, and with `start` itself.
fn reachable(edges: &[Vec<Role>], start: Role) -> Vec<Role> {
    let mut found = vec![start];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(role) = found.get(next) {
        let targets = edges[role.index()].iter();
        found.extend(targets.filter(|it| **it != start && seen.insert(**it)));
        next += 1;
    }
    found.sort_unstable();
    found
}
