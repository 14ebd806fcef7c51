//! Value lists, such as `Colour ≡ {red, green, blue}`.
//!
//! An enumeration can make any two individuals the same. But if only the ends of certain links are
//! put into it, and nothing new is concluded of those, then its members are like the values of a
//! datatype: each individual chooses its own, and no other is affected.

use ontomill_axioms::{Atom, ObjectProperty as Role};
use ontomill_store::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Clauses;
use super::concept::Concept;
use super::nominals::collect;
use super::{Relevance, Trigger};

/// What must hold of the data for the members to be mere values.
#[derive(Clone, Default)]
pub(crate) struct Lists {
    /// The enumerated classes. Their instances must be just their members.
    pub classes: FxHashMap<TermId, Vec<TermId>>,
    pub families: Vec<Family>,
}

/// Roles that lead into lists, and are above or below each other.
#[derive(Clone, Default)]
pub(crate) struct Family {
    pub roles: Vec<Role>,
    /// No such link may lead to another individual.
    pub members: FxHashSet<TermId>,
    /// The classes that each member must have, since they may be concluded of it.
    pub demanded: FxHashSet<TermId>,
    /// The classes that no member may gain from the data, since islands would not know.
    pub read: FxHashSet<TermId>,
}

impl Lists {
    /// Rewrites the clauses as if the members were values. `None` if they are more than that, and
    /// the clauses are then of no use.
    pub(super) fn extract(clauses: &mut Clauses) -> Option<Self> {
        let mut lists = Self::default();
        for clause in &mut clauses.clauses {
            if let Some((class, members)) = enumeration(&clause.concept) {
                lists.classes.entry(class).or_default().extend(members);
                (clause.concept, clause.subclass) = (Concept::IsNot(class), None);
            }
        }
        lists.find_families(clauses)?;
        for clause in &mut clauses.clauses {
            clause.concept = lists.rewrite_clause(&clause.concept)?;
        }
        Some(lists)
    }

    fn find_families(&mut self, clauses: &Clauses) -> Option<()> {
        let mut restrictions = Vec::new();
        for clause in &clauses.clauses {
            collect(&clause.concept, &mut restrictions);
            restrictions.extend(as_range(&clause.concept));
        }
        let parts = Vec::from_iter(restrictions.iter().filter_map(restriction));
        let joining = joining_properties(clauses)?;
        let restricted = FxHashSet::from_iter(parts.iter().map(|it| it.0.iri()));
        let is_used = |it: &Role| restricted.contains(&it.iri()) || joining.contains(&it.iri());
        let mut below = FxHashMap::<Role, Vec<Role>>::default();
        let nested = FxHashSet::from_iter(clauses.roles.subproperties()).into_iter();
        for role in nested.flat_map(|it| [Role::Named(it), Role::Inverse(it)]) {
            (clauses.roles.above(role).iter())
                .for_each(|it| below.entry(*it).or_default().push(role));
        }
        let leading = restrictions.iter().filter(|it| !is_given_link(it));
        for (role, filler) in leading.filter_map(restriction) {
            if !self.is_listing(&filler) || self.family_of(role).is_some() {
                continue;
            }
            let (mut roles, mut done) = (vec![role], 0);
            while let Some(&next) = roles.get(done) {
                let above = clauses.roles.above(next).into_iter().filter(is_used);
                for other in above.chain(below.get(&next).into_iter().flatten().copied()) {
                    roles.extend((!roles.contains(&other)).then_some(other));
                }
                done += 1;
            }
            self.families.push(Family {
                roles,
                ..Family::default()
            });
        }
        (self.families.iter().flat_map(|it| &it.roles))
            .all(|it| !joining.contains(&it.iri()) && self.family_of(it.inverse()).is_none())
            .then_some(())
    }

    fn family_of(&self, role: Role) -> Option<usize> {
        (self.families.iter()).position(|it| it.roles.contains(&role))
    }

    /// Whether the concept may put the individual itself into a list.
    fn is_listing(&self, concept: &Concept) -> bool {
        match concept {
            Concept::OneOf(_) => true,
            Concept::Is(class) => self.classes.contains_key(class),
            Concept::And(parts) | Concept::Or(parts) => parts.iter().any(|it| self.is_listing(it)),
            _ => false,
        }
    }

    fn rewrite_clause(&mut self, clause: &Concept) -> Option<Concept> {
        if let Some(range @ Concept::Only(role, _)) = &as_range(clause)
            && self.family_of(*role).is_some()
        {
            return self.rewrite(range);
        }
        let Concept::Or(parts) = clause else {
            return self.rewrite(clause);
        };
        let is_of_nominals = parts.iter().any(|it| match it {
            Concept::IsNot(class) => self.classes.contains_key(class),
            _ => *it == Concept::NoneOf,
        });
        let parts = parts.iter().map(|it| match it {
            Concept::Is(_) if is_of_nominals => Some(it.clone()),
            _ => self.rewrite(it),
        });
        parts.collect::<Option<_>>().map(Concept::Or)
    }

    fn rewrite(&mut self, concept: &Concept) -> Option<Concept> {
        use Concept::*;
        let mut all = |parts: &[Concept]| parts.iter().map(|it| self.rewrite(it)).collect();
        let Some((role, filler)) = restriction(concept) else {
            return match concept {
                And(parts) => Option::map(all(parts), And),
                Or(parts) => Option::map(all(parts), Or),
                Loop(role) | NoLoop(role) => {
                    let family = self.family_of(*role).or(self.family_of(role.inverse()));
                    family.is_none().then(|| concept.clone())
                }
                _ => (!self.is_listing(concept)).then(|| concept.clone()),
            };
        };
        if let Some(at) = self.family_of(role) {
            self.families[at].add_filler(&filler, &self.classes)?;
            return Some(match concept {
                AtLeast(..) => AtLeast(role, Box::new(Top)),
                Only(..) if filler == Bottom => concept.clone(),
                _ => LimitsValues(self.families[at].property()),
            });
        }
        match concept {
            _ if self.family_of(role.inverse()).is_some() => None,
            _ if is_given_link(concept) => Some(concept.clone()),
            AtLeast(..) => Some(AtLeast(role, Box::new(self.rewrite(&filler)?))),
            Only(..) => Some(Only(role, Box::new(self.rewrite(&filler)?))),
            _ => (self.rewrite(&filler)? == filler).then(|| concept.clone()),
        }
    }

    /// Turns what was found about the values back into links.
    pub(super) fn add_to(self, relevance: &mut Relevance) {
        for family in &self.families {
            relevance.values.remove(&family.property());
            relevance.looks.extend(&family.roles);
            let trigger = Trigger::Link(Role::Named(family.property()));
            if relevance.triggers.contains(&trigger) {
                (relevance.triggers).extend(family.roles.iter().map(|it| Trigger::Link(*it)));
            }
        }
        relevance.lists = Some(self);
    }
}

impl Family {
    /// It stands for all the roles, as a data property.
    pub(super) fn property(&self) -> TermId {
        self.roles[0].iri()
    }

    fn add_filler(
        &mut self,
        filler: &Concept,
        lists: &FxHashMap<TermId, Vec<TermId>>,
    ) -> Option<()> {
        match filler {
            Concept::Top | Concept::Bottom | Concept::NoneOf => {}
            Concept::OneOf(members) => self.members.extend(members),
            Concept::Is(class) if let Some(all) = lists.get(class) => self.members.extend(all),
            Concept::Is(class) => _ = self.demanded.insert(*class),
            Concept::IsNot(class) => _ = self.read.insert(*class),
            Concept::And(parts) | Concept::Or(parts) => {
                parts.iter().try_for_each(|it| self.add_filler(it, lists))?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// The class and the members of a clause `K ⊑ {…}`.
fn enumeration(clause: &Concept) -> Option<(TermId, Vec<TermId>)> {
    let Concept::Or(parts) = clause else {
        return None;
    };
    let (Concept::IsNot(class), rest) = parts.split_first()? else {
        return None;
    };
    let members = rest.iter().map(|it| match it {
        Concept::OneOf(members) => Some(&members[..]),
        _ => None,
    });
    Some((*class, members.collect::<Option<Vec<_>>>()?.concat()))
}

/// A domain or a range, as seen from the other end of the link.
fn as_range(clause: &Concept) -> Option<Concept> {
    match clause {
        Concept::Or(parts)
            if let [Concept::Only(role, filler), rest @ ..] = &parts[..]
                && **filler == Concept::Bottom =>
        {
            let range = Concept::combine(rest.iter().cloned(), false);
            Some(Concept::Only(role.inverse(), Box::new(range)))
        }
        _ => None,
    }
}

/// Its role, and what it may conclude of the other end.
fn restriction(concept: &Concept) -> Option<(Role, Concept)> {
    match concept {
        Concept::AtLeast(role, filler) | Concept::Only(role, filler) => {
            Some((*role, (**filler).clone()))
        }
        Concept::AtMost(_, role, counted) => Some((*role, Concept::of(counted, false))),
        _ => None,
    }
}

fn is_given_link(concept: &Concept) -> bool {
    matches!(concept, Concept::AtLeast(_, filler)
        if matches!(&**filler, Concept::OneOf(all) if all.len() == 1))
}

/// Those that are used other than in restrictions. `None` if a key hides some in its class.
fn joining_properties(clauses: &Clauses) -> Option<FxHashSet<TermId>> {
    let mut roles = clauses.constrained.clone();
    for clause in &clauses.clauses {
        clause.concept.any(&mut |it| {
            if let Concept::Loop(role) | Concept::NoLoop(role) = it {
                roles.push(*role);
            }
            false
        });
    }
    for (chain, implied) in &clauses.chains {
        roles.extend(chain.iter().chain([implied]));
    }
    for (class, links, _) in &clauses.keys {
        class.named()?;
        roles.extend(*links);
    }
    for atom in (clauses.rules.iter()).flat_map(|it| it.body.iter().chain(&it.head)) {
        if let Atom::ObjectProperty(role, ..) = atom {
            roles.push(*role);
        }
    }
    Some(roles.into_iter().map(Role::iri).collect())
}
