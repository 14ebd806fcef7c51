//! Questions to a model about inheritance and selects.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    AttributeId, Declared, Definition, Domain, EntityId, Model, SchemaId, Slot, TypeId,
};

impl Model {
    /// The entity's supertypes and, last, itself, in the order of Part 21's internal mapping.
    pub fn ancestors(&self, entity: EntityId) -> Vec<EntityId> {
        let mut found = Vec::new();
        self.add_ancestors(entity, &mut found);
        found
    }

    /// The resolver bounds the number of ancestors, and so the recursion and the scans.
    fn add_ancestors(&self, entity: EntityId, found: &mut Vec<EntityId>) {
        for supertype in &self[entity].supertypes {
            if !found.contains(supertype) {
                self.add_ancestors(*supertype, found);
            }
        }
        found.push(entity);
    }

    /// The entity itself, and then its subtypes, the nearest first.
    pub fn descendants(&self, entity: EntityId) -> Vec<EntityId> {
        let mut found = vec![entity];
        let mut seen = FxHashSet::default();
        let mut position = 0;
        while let Some(&next) = found.get(position) {
            found.extend(self[next].subtypes.iter().filter(|id| seen.insert(**id)));
            position += 1;
        }
        found
    }

    pub fn is_a(&self, mut entity: EntityId, supertype: EntityId) -> bool {
        while entity != supertype {
            match self[entity].supertypes[..] {
                [] => return false,
                [only] => entity = only,
                _ => return self.ancestors(entity).contains(&supertype),
            }
        }
        true
    }

    /// The entities, and the types that are no selects, that a select admits through nested
    /// selects and their aliases, in the order of declaration. Any other type has none.
    pub fn select_members(&self, select: TypeId) -> Vec<Declared> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut opened = FxHashSet::default();
        let mut waiting = Vec::new();
        if self.select_behind(select).is_some() {
            waiting.push(Declared::Type(select));
        }
        while let Some(next) = waiting.pop() {
            if !seen.insert(next) {
                continue;
            }
            let nested = match next {
                Declared::Entity(_) => None,
                Declared::Type(id) => self.select_behind(id),
            };
            match nested {
                Some((id, members)) if opened.insert(id) => waiting.extend(members.iter().rev()),
                Some(_) => {}
                None => found.push(next),
            }
        }
        found
    }

    fn select_behind(&self, mut id: TypeId) -> Option<(TypeId, &[Declared])> {
        loop {
            match &self[id].definition {
                Definition::Select { members, .. } => return Some((id, members)),
                Definition::Domain(Domain::Declared(Declared::Type(next))) => id = *next,
                _ => return None,
            }
        }
    }

    /// An explicit attribute, own or inherited, by its name in lower case or the one that it is
    /// RENAMED to.
    pub fn attribute(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        self.ancestors(entity).into_iter().rev().find_map(|entity| {
            let mut attributes = (0..).zip(&self[entity].attributes);
            if let Some((position, _)) = attributes.find(|(_, attribute)| attribute.name == name) {
                return Some(AttributeId { entity, position });
            }
            let mut redeclarations = self[entity].redeclarations.iter();
            let renaming = redeclarations.find(|other| other.renamed.as_deref() == Some(name));
            renaming.map(|renaming| renaming.attribute)
        })
    }

    /// The attributes that `declaring` declare, in an instance of all of `entities`.
    pub fn slots(&self, declaring: &[EntityId], entities: &[EntityId]) -> Vec<Slot> {
        let mut redeclared: FxHashMap<AttributeId, (bool, bool)> = FxHashMap::default();
        for redeclaration in entities.iter().flat_map(|&it| &self[it].redeclarations) {
            let (is_mandatory, is_derived) = redeclared.entry(redeclaration.attribute).or_default();
            *is_mandatory |= !redeclaration.is_optional;
            *is_derived |= redeclaration.is_derived;
        }
        let mut slots = Vec::new();
        for &entity in declaring {
            for (position, declared) in (0..).zip(&self[entity].attributes) {
                let attribute = AttributeId { entity, position };
                let (is_mandatory, is_derived) =
                    redeclared.get(&attribute).copied().unwrap_or_default();
                slots.push(Slot {
                    attribute,
                    is_optional: declared.is_optional && !is_mandatory,
                    is_derived,
                });
            }
        }
        slots
    }

    /// The types that `entities` redeclare an attribute with, and that none of them narrows again.
    pub fn narrowest_redeclarations(
        &self,
        entities: &[EntityId],
        attribute: AttributeId,
    ) -> Vec<&Domain> {
        let mut all = Vec::new();
        for &entity in entities {
            let own = self[entity].redeclarations.iter();
            let own = own.filter(|redeclaration| redeclaration.attribute == attribute);
            all.extend(own.map(|redeclaration| (entity, &redeclaration.domain)));
        }
        let is_narrowed = |entity| {
            all.iter()
                .any(|&(other, _)| other != entity && self.is_a(other, entity))
        };
        all.iter()
            .filter(|(entity, _)| !is_narrowed(*entity))
            .map(|&(_, domain)| domain)
            .collect()
    }

    /// The schema, and all that it takes something from. An entity that is interfaced only
    /// implicitly, as a supertype, is still named in files.
    pub fn with_interfaces(&self, schema: SchemaId) -> Vec<SchemaId> {
        let mut scope = vec![schema];
        let mut seen = FxHashSet::from_iter([schema]);
        let mut next = 0;
        while let Some(&schema) = scope.get(next) {
            scope.extend(
                self[schema]
                    .interfaces
                    .iter()
                    .filter(|it| seen.insert(**it)),
            );
            next += 1;
        }
        scope
    }

    /// The entity that a schema knows by this name in lower case.
    pub fn entity_named(&self, schema: SchemaId, name: &str) -> Option<EntityId> {
        match self[schema].names.get(name)? {
            Declared::Entity(id) => Some(*id),
            Declared::Type(_) => None,
        }
    }
}
