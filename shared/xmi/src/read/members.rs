//! Decides what each property and association end is in EXPRESS, and names it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::classifiers::{Classes, Kind, LEFT_OUT, RENAMED, ends_of};
use super::domains::{Multiplicity, Typed};
use super::names::{Scope, identifier};
use super::tree::{Node, Reading, Target};
use crate::profiles::INVERSE;

#[derive(Clone)]
pub(super) struct Member<'a> {
    pub property: Node<'a>,
    pub name: String,
    pub role: Role<'a>,
}

/// An entity, and the position of one of its members.
pub(super) type Place = (usize, usize);

#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Explicit,
    Derived,
    /// An end, in the entity that stands for its association.
    Participant,
    Redeclares(Place),
    Inverse {
        of: Node<'a>,
        /// The entity of an association class, which stands between the two ends.
        through: Option<usize>,
    },
}

/// Where the properties are that a file gives values for.
pub(super) type Places = FxHashMap<usize, Place>;

impl<'a> Classes<'a> {
    pub fn find_members(&mut self) -> Reading<Places> {
        let order = self.inherit()?;
        let mut ends = Vec::new();
        for association in std::mem::take(&mut self.associations) {
            self.associate(association, &mut ends)?;
        }
        let moved = FxHashSet::from_iter(ends.iter().map(|it| it.1.at));
        for position in 0..self.all.len() {
            let (node, kind) = (self.all[position].node, self.all[position].kind);
            for property in node
                .all("ownedAttribute")
                .filter(|it| !moved.contains(&it.at))
            {
                let role = match property.applied(&INVERSE) {
                    _ if kind == Kind::Defined => continue,
                    _ if kind != Kind::Entity || property.is("isStatic") => {
                        let heading = "These attributes belong to no instance, and are left out";
                        self.notes
                            .add(heading, format!("{}.{}", node.label(), property.label()));
                        continue;
                    }
                    Some(tags) => Role::Inverse {
                        of: tags.link("of")?,
                        through: None,
                    },
                    None => Role::Explicit,
                };
                self.add_member(position, property, role);
            }
        }
        for (holder, end, role) in ends {
            self.add_member(holder, end, role);
        }
        let (mut places, mut named) = (Places::default(), FxHashMap::default());
        for position in order {
            self.name_members(position, &mut places, &mut named)?;
        }
        Ok(places)
    }

    fn add_member(&mut self, holder: usize, property: Node<'a>, role: Role<'a>) {
        let name = String::new();
        self.all[holder].members.push(Member {
            property,
            name,
            role,
        });
    }

    /// Adds the ends that are not simply attributes of the class that owns them.
    fn associate(
        &mut self,
        association: Node<'a>,
        found: &mut Vec<(usize, Node<'a>, Role<'a>)>,
    ) -> Reading<()> {
        let ends = ends_of(association)?;
        if let Some(entity) = self.entity(association) {
            found.extend(ends.iter().map(|end| (entity, *end, Role::Participant)));
            let [first, second] = ends[..] else {
                let heading = "These associations have more than two ends. They become entities, without their multiplicities";
                self.notes.add(heading, association.label());
                return Ok(());
            };
            for (end, of) in [(first, second), (second, first)] {
                let role = Role::Inverse {
                    of,
                    through: Some(entity),
                };
                found.extend(self.target(of)?.map(|holder| (holder, end, role)));
            }
            return Ok(());
        }
        let [first, second] = ends[..] else {
            self.notes.add(LEFT_OUT, association.label());
            return Ok(());
        };
        if ends.iter().any(|it| it.applied(&INVERSE).is_some()) {
            return Ok(());
        }
        let (forward, backward) = match self.merit(association, second, first)?
            > self.merit(association, first, second)?
        {
            true => (second, first),
            false => (first, second),
        };
        let is_foreign = matches!(
            self.typed(forward, "type")?,
            Typed::Foreign(_) | Typed::Untyped
        );
        let is_owned = self.entity(forward.parent()).is_some();
        match self.holder(forward, backward)? {
            _ if is_owned => {}
            Some(holder) if !is_foreign => found.push((holder, forward, Role::Explicit)),
            _ => {
                self.notes.add(LEFT_OUT, association.label());
                return Ok(());
            }
        }
        let says_nothing = backward.name().is_empty()
            && !is_navigable(association, backward)
            && self.multiplicity(backward, true)? == Multiplicity::ANY;
        if let Some(holder) = self.holder(backward, forward)?.filter(|_| !says_nothing) {
            let role = match forward.is("isDerived") {
                true => Role::Derived,
                false => Role::Inverse {
                    of: forward,
                    through: None,
                },
            };
            found.push((holder, backward, role));
        }
        Ok(())
    }

    fn holder(&self, end: Node<'a>, opposite: Node<'a>) -> Reading<Option<usize>> {
        Ok(self.entity(end.parent()).or(self.target(opposite)?))
    }

    /// How well an end serves as the attribute, of which the other is the inverse.
    fn merit(
        &mut self,
        association: Node<'a>,
        end: Node<'a>,
        opposite: Node<'a>,
    ) -> Reading<[bool; 7]> {
        let is_many = self.multiplicity(end, false)?.is_many();
        Ok([
            self.holder(end, opposite)?.is_some(),
            is_navigable(association, end),
            !end.is("isDerived"),
            // An inverse has no order.
            is_many && end.is("isOrdered"),
            end.text("aggregation") == "composite",
            !end.name().is_empty(),
            !is_many,
        ])
    }

    fn name_members(
        &mut self,
        entity: usize,
        places: &mut Places,
        named: &mut FxHashMap<(usize, String), usize>,
    ) -> Reading<()> {
        let (mut scope, ancestors) = (Scope::default(), self.all[entity].ancestors.clone());
        // EXPRESS lets a subtype have a namesake, so a schema that came from it keeps its names.
        let inherited = if self.all[entity].schema == 0 {
            &ancestors[..]
        } else {
            &[]
        };
        let mut members = std::mem::take(&mut self.all[entity].members);
        // The names that the user gave are served first.
        let mut positions = Vec::from_iter(0..members.len());
        positions.sort_by_key(|it| members[*it].property.name().is_empty());
        let mut redeclared = FxHashSet::default();
        for position in positions {
            let Member { property, role, .. } = members[position];
            let wanted = identifier(self.given_name(property, role)?);
            let namesake = |name: &str| {
                let key = name.to_ascii_lowercase();
                inherited
                    .iter()
                    .find_map(|it| Some((*it, *named.get(&(*it, key.clone()))?)))
            };
            let original = match role {
                Role::Explicit => self.original(property, &ancestors, namesake(&wanted), places)?,
                _ => None,
            };
            let original = original.filter(|it| redeclared.insert(*it));
            let is_original = |place: Place| original.is_some() && self.root(place) == original;
            let name = match original.map(|(owner, at)| &self.all[owner].members[at].name) {
                Some(name) if name.eq_ignore_ascii_case(&wanted) || property.name().is_empty() => {
                    name.clone()
                }
                _ => scope.take_unless(&wanted, |name| {
                    namesake(name).is_some_and(|it| !is_original(it))
                }),
            };
            let role = match (original, role) {
                (Some(place), _) => Role::Redeclares(place),
                (None, Role::Explicit) if property.is("isDerived") => Role::Derived,
                _ => role,
            };
            let owner = &self.all[entity].name;
            if name != property.name() && !property.name().is_empty() && original.is_none() {
                self.notes
                    .add(RENAMED, format!("{owner}.{} to {name}", property.label()));
            }
            match role {
                Role::Derived => self.notes.add(
                    "These attributes are derived, so a file gives them no value",
                    format!("{owner}.{name}"),
                ),
                Role::Inverse { .. } => {}
                _ => drop(places.insert(property.at, original.unwrap_or((entity, position)))),
            }
            let unread = [
                ("defaultValue", "Default values are not read"),
                ("qualifier", "The qualifiers of these ends are not read"),
            ];
            for (tag, heading) in unread {
                if property
                    .child(tag)
                    .is_some_and(|it| it.get("value") != Some(""))
                {
                    self.notes.add(heading, format!("{owner}.{name}"));
                }
            }
            named.insert((entity, name.to_ascii_lowercase()), position);
            members[position] = Member {
                property,
                name,
                role,
            };
        }
        self.all[entity].members = members;
        Ok(())
    }

    /// As in UML, an end without a name has that of its class.
    fn given_name(&self, property: Node<'a>, role: Role) -> Reading<&str> {
        Ok(
            match (role, property.name(), self.typed(property, "type")?) {
                (
                    Role::Inverse {
                        through: Some(entity),
                        ..
                    },
                    "",
                    _,
                ) => &self.all[entity].name,
                (_, "", Typed::Declared(position)) => &self.all[position].name,
                (_, name, _) => name,
            },
        )
    }

    /// The explicit attribute that a member is, or redeclares.
    fn root(&self, place: Place) -> Option<Place> {
        match self.all[place.0].members[place.1].role {
            Role::Explicit | Role::Participant => Some(place),
            Role::Redeclares(original) => Some(original),
            Role::Derived | Role::Inverse { .. } => None,
        }
    }

    /// The inherited attribute that a property redefines. A class that repeats one of its
    /// interface or superclass, with a type that fits, means the same.
    fn original(
        &mut self,
        property: Node<'a>,
        ancestors: &[usize],
        namesake: Option<Place>,
        places: &Places,
    ) -> Reading<Option<Place>> {
        for target in property.targets("redefinedProperty") {
            match target {
                Target::Dangling(id) => return property.dangling("redefinedProperty", id),
                Target::Here(other) => match places.get(&other.at) {
                    Some(place) if ancestors.contains(&place.0) => return Ok(Some(*place)),
                    _ => {}
                },
                Target::Elsewhere(_) => {}
            }
            self.notes.add(
                "These redefine no inherited attribute, and are read as new ones",
                property.label(),
            );
        }
        let Some(place) = namesake.filter(|_| !property.name().is_empty()) else {
            return Ok(None);
        };
        let other = self.all[place.0].members[place.1].property;
        let fits = match (self.typed(property, "type")?, self.typed(other, "type")?) {
            (Typed::Declared(new), Typed::Declared(old)) => {
                new == old || self.all[new].ancestors.contains(&old)
            }
            (Typed::Simple(new), Typed::Simple(old)) => new == old,
            (Typed::Foreign(new), Typed::Foreign(old)) => new == old,
            (Typed::Untyped, Typed::Untyped) => true,
            _ => false,
        };
        let is_alike = self.multiplicity(property, false)?.is_many()
            == self.multiplicity(other, false)?.is_many();
        Ok(self.root(place).filter(|_| fits && is_alike))
    }
}

fn is_navigable(association: Node, end: Node) -> bool {
    let mut listed = association.targets("navigableOwnedEnd");
    end.tag() == "ownedAttribute"
        || end.is("isNavigable")
        || listed.any(|it| matches!(it, Target::Here(it) if it.at == end.at))
}
