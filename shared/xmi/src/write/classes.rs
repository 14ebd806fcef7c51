//! Schemas as packages, and entities as classes.

use ontomill_express::{
    AttributeId, Combination, Declared, Domain, EntityId, Inverse, Model, SchemaId,
};
use ontomill_ontostep::admitted_entities;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Writer;
use super::xml::flag;
use crate::profiles::{ENTITY, INVERSE, SCHEMA};

/// An association, which follows the classes.
pub(super) struct Link {
    end: String,
    owner: String,
    /// Without one, the association owns an end that says nothing.
    opposite: Option<String>,
}

impl Writer<'_> {
    pub(super) fn package(&mut self, id: SchemaId) {
        let (model, package) = (self.model, self.packages[&id].clone());
        let schema = &model[id];
        self.xml.start(
            "packagedElement",
            "Package",
            &package,
            &[("name", &schema.name)],
        );
        self.xml
            .apply(&SCHEMA, &package, &[("missing", &schema.missing.join(" "))]);
        for name in &schema.missing {
            self.notes.add(
                "What comes from these schemas has no type, as they are not open",
                name,
            );
        }
        self.imports(id);
        for declared in declarations(model, id) {
            match declared {
                Declared::Entity(id) => self.class(id),
                Declared::Type(id) => self.defined_type(id),
            }
        }
        while let Some((anonymous, domain)) = self.anonymous.pop() {
            self.data_type(id, &anonymous, None, &domain);
        }
        for Link {
            end,
            owner,
            opposite,
        } in std::mem::take(&mut self.links)
        {
            let (id, own) = (format!("{end}-association"), format!("{end}-opposite"));
            let ends = format!("{end} {}", opposite.as_ref().unwrap_or(&own));
            self.xml.start(
                "packagedElement",
                "Association",
                &id,
                &[("memberEnd", &ends)],
            );
            if opposite.is_none() {
                let attributes = [("type", &*owner), ("association", &id)];
                self.xml.start("ownedEnd", "Property", &own, &attributes);
                self.xml.multiplicity(&own, 0, None);
                self.xml.end();
            }
            self.xml.end();
        }
        self.xml.end();
    }

    /// The schemas that it has all names of.
    fn whole_imports(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        let (model, names) = (self.model, &self.model[id].names);
        model[id].interfaces.iter().copied().filter(move |other| {
            let mut theirs = model[*other].names.iter();
            theirs.all(|(name, declared)| names.get(name) == Some(declared))
        })
    }

    fn imports(&mut self, id: SchemaId) {
        let (model, package) = (self.model, self.packages[&id].clone());
        for other in Vec::from_iter(self.whole_imports(id)) {
            let other = &self.packages[&other];
            let id = format!("{package}-imports-{other}");
            self.xml.leaf(
                "packageImport",
                "PackageImport",
                &id,
                &[("importedPackage", other)],
            );
        }
        let (mut reached, mut waiting) = (FxHashSet::from_iter([id]), vec![id]);
        while let Some(next) = waiting.pop() {
            waiting.extend(self.whole_imports(next).filter(|it| reached.insert(*it)));
        }
        let names = model[id]
            .names
            .iter()
            .map(|(name, it)| (name.as_str(), *it));
        let mut single = Vec::from_iter(names.filter(|(name, declared)| {
            let (schema, own) = home(model, *declared);
            own != *name || !reached.contains(&schema)
        }));
        // A schema that gives only functions still lends its entities to a file.
        reached.extend(single.iter().map(|it| home(model, it.1).0));
        for other in model[id]
            .interfaces
            .iter()
            .filter(|it| !reached.contains(it))
        {
            let mut named = declarations(model, *other).map(|it| (home(model, it).1, it));
            let is_free = |name: &str| {
                !model[id].names.contains_key(name) && single.iter().all(|it| it.0 != name)
            };
            let free = named.find(|it| is_free(it.0));
            single.extend(free);
        }
        single.sort_unstable();
        for (name, declared) in single {
            let alias = if home(model, declared).1 == name {
                ""
            } else {
                name
            };
            let attributes = [("importedElement", &*self.id(declared)), ("alias", alias)];
            let id = format!("{package}.{name}-import");
            self.xml
                .leaf("elementImport", "ElementImport", &id, &attributes);
        }
    }

    fn class(&mut self, id: EntityId) {
        let (model, class) = (self.model, self.class_id(id));
        let entity = &model[id];
        let attributes = [
            ("name", &*entity.name),
            ("isAbstract", flag(entity.is_abstract)),
        ];
        self.xml
            .start("packagedElement", "Class", &class, &attributes);
        if !entity.is_complete && entity.supertypes.iter().all(|it| model[*it].is_complete) {
            self.xml
                .apply(&ENTITY, &class, &[("hasUnknownSupertype", "true")]);
        }
        for supertype in &entity.supertypes {
            let (id, general) = (
                self.generalization_id(id, *supertype),
                self.class_id(*supertype),
            );
            self.xml.leaf(
                "generalization",
                "Generalization",
                &id,
                &[("general", &general)],
            );
        }
        for (position, declared) in (0..).zip(&entity.attributes) {
            let attribute = AttributeId {
                entity: id,
                position,
            };
            let (end, domain) = (self.attribute_id(attribute), &declared.domain);
            let opposite = self
                .opposite(attribute)
                .map(|it| self.inverse_id(it.0, it.1));
            let association = self.link(&end, &class, domain, opposite);
            let attributes = [("name", &*declared.name), ("association", &association)];
            self.property(&end, &attributes, domain, declared.is_optional);
        }
        for (position, it) in entity.redeclarations.iter().enumerate() {
            let end = format!("{class}-redeclaration-{position}");
            let attributes = [
                (
                    "name",
                    &**it.renamed.as_ref().unwrap_or(&model[it.attribute].name),
                ),
                ("isDerived", flag(it.is_derived)),
                ("redefinedProperty", &self.attribute_id(it.attribute)),
                ("association", &self.link(&end, &class, &it.domain, None)),
            ];
            self.property(&end, &attributes, &it.domain, it.is_optional);
        }
        for (position, inverse) in entity.inverses.iter().enumerate() {
            self.inverse(id, position, inverse);
        }
        self.uniques(id);
        let sets = self.subtype_rules(id);
        self.xml.end();
        for (position, (quality, subtypes)) in sets.into_iter().enumerate() {
            let members = Vec::from_iter(subtypes.iter().map(|it| self.generalization_id(*it, id)));
            let attributes = [(quality, "true"), ("generalization", &members.join(" "))];
            let id = format!("{class}-set-{position}");
            self.xml
                .leaf("packagedElement", "GeneralizationSet", &id, &attributes);
        }
    }

    /// The id of the association that an attribute is an end of, or nothing.
    fn link(
        &mut self,
        end: &str,
        owner: &str,
        domain: &Domain,
        opposite: Option<String>,
    ) -> String {
        let is_linked = match member(domain) {
            Domain::Declared(Declared::Entity(_)) => true,
            select @ Domain::Declared(Declared::Type(id)) => {
                self.is_select(*id) && !admitted_entities(self.model, select).is_empty()
            }
            _ => false,
        };
        if !is_linked {
            return String::new();
        }
        self.links.push(Link {
            end: end.to_owned(),
            owner: owner.to_owned(),
            opposite,
        });
        format!("{end}-association")
    }

    /// UML's ends mirror each other. An inverse of a subtype, or in one, is no opposite end.
    fn opposite(&self, attribute: AttributeId) -> Option<(EntityId, usize)> {
        let Domain::Declared(Declared::Entity(target)) = member(&self.model[attribute].domain)
        else {
            return None;
        };
        let mirrors = |it: &Inverse| it.attribute == attribute && it.entity == attribute.entity;
        Some((
            *target,
            self.model[*target].inverses.iter().position(mirrors)?,
        ))
    }

    fn inverse(&mut self, owner: EntityId, position: usize, inverse: &Inverse) {
        let (end, forward) = (
            self.inverse_id(owner, position),
            self.attribute_id(inverse.attribute),
        );
        let single = Domain::Declared(Declared::Entity(inverse.entity));
        let association = match self.opposite(inverse.attribute) == Some((owner, position)) {
            true => format!("{forward}-association"),
            false => self.link(&end, &self.class_id(owner), &single, None),
        };
        let domain = match inverse.aggregate {
            None => single,
            Some((kind, bounds)) => Domain::Aggregate(Box::new(ontomill_express::Aggregate {
                kind,
                bounds,
                is_unique: kind == ontomill_express::AggregateKind::Set,
                has_gaps: false,
                member: single,
            })),
        };
        self.xml.apply(&INVERSE, &end, &[("of", &forward)]);
        let attributes = [("name", &*inverse.name), ("association", &association)];
        self.property(&end, &attributes, &domain, false);
    }

    fn uniques(&mut self, entity: EntityId) {
        for (position, unique) in self.model[entity].uniques.iter().enumerate() {
            let Some(attributes) = &unique.attributes else {
                continue;
            };
            let id = format!("{}-unique-{position}", self.class_id(entity));
            let ends = Vec::from_iter(attributes.iter().map(|it| self.attribute_id(*it)));
            self.start_rule(
                &id,
                unique.label.as_deref().unwrap_or_default(),
                &ends.join(" "),
                "UNIQUE",
            );
            self.end_rule();
        }
    }

    /// Opens a constraint and its expression, for the operands.
    pub(super) fn start_rule(&mut self, id: &str, name: &str, constrained: &str, symbol: &str) {
        let attributes = [("name", name), ("constrainedElement", constrained)];
        self.xml.start("ownedRule", "Constraint", id, &attributes);
        self.xml.start(
            "specification",
            "Expression",
            &format!("{id}-is"),
            &[("symbol", symbol)],
        );
    }

    pub(super) fn end_rule(&mut self) {
        self.xml.end();
        self.xml.end();
    }

    /// Writes as constraints what no generalization set can say, and returns the sets.
    fn subtype_rules(&mut self, id: EntityId) -> Vec<(&'static str, Vec<EntityId>)> {
        let (model, class) = (self.model, self.class_id(id));
        let listed = |all: &Vec<EntityId>| all.iter().copied().map(Combination::Entity).collect();
        let covers = model[id]
            .total_over
            .iter()
            .map(|it| (true, Combination::AndOr(listed(it))));
        let combinations = model[id].combinations.iter().map(|it| (false, it.clone()));
        let mut sets = Vec::new();
        for (position, (is_cover, combination)) in combinations.chain(covers).enumerate() {
            let Some(combination) = self.exported(&combination) else {
                continue;
            };
            let (symbol, operands) = operation(&combination);
            let direct = operands.iter().map(|it| match it {
                Combination::Entity(it) if model[*it].supertypes.contains(&id) => Some(*it),
                _ => None,
            });
            match direct.collect() {
                Some(subtypes) if is_cover => sets.push(("isCovering", subtypes)),
                Some(subtypes) if symbol == "ONEOF" => sets.push(("isDisjoint", subtypes)),
                _ => {
                    let rule = format!("{class}-subtypes-{position}");
                    self.start_rule(
                        &rule,
                        "",
                        &class,
                        if is_cover { "TOTAL_OVER" } else { symbol },
                    );
                    self.operands(&rule, operands);
                    self.end_rule();
                }
            }
        }
        sets
    }

    /// Without the subtypes that a schema outside of the file adds.
    fn exported(&self, combination: &Combination) -> Option<Combination> {
        let (operands, join): (_, fn(_) -> _) = match combination {
            Combination::Entity(id) => {
                return self.has(Declared::Entity(*id)).then(|| combination.clone());
            }
            Combination::OneOf(operands) => (operands, Combination::OneOf),
            Combination::And(operands) => (operands, Combination::And),
            Combination::AndOr(operands) => (operands, Combination::AndOr),
        };
        let kept = Vec::from_iter(operands.iter().filter_map(|it| self.exported(it)));
        (!kept.is_empty()).then(|| join(kept))
    }

    fn operands(&mut self, owner: &str, operands: &[Combination]) {
        for (position, operand) in operands.iter().enumerate() {
            let id = format!("{owner}-{position}");
            if let Combination::Entity(entity) = operand {
                let attributes = [
                    ("symbol", &*self.model[*entity].name),
                    ("type", &self.class_id(*entity)),
                ];
                self.xml.leaf("operand", "Expression", &id, &attributes);
            } else {
                let (symbol, operands) = operation(operand);
                self.xml
                    .start("operand", "Expression", &id, &[("symbol", symbol)]);
                self.operands(&id, operands);
                self.xml.end();
            }
        }
    }

    pub(super) fn has(&self, declared: Declared) -> bool {
        self.packages.contains_key(&home(self.model, declared).0)
    }

    pub(super) fn id(&self, declared: Declared) -> String {
        let (schema, name) = home(self.model, declared);
        format!("{}.{name}", self.packages[&schema])
    }

    pub(super) fn class_id(&self, entity: EntityId) -> String {
        self.id(Declared::Entity(entity))
    }

    fn attribute_id(&self, attribute: AttributeId) -> String {
        format!("{}.{}", self.class_id(attribute.entity), attribute.position)
    }

    fn inverse_id(&self, owner: EntityId, position: usize) -> String {
        format!("{}-inverse-{position}", self.class_id(owner))
    }

    fn generalization_id(&self, subtype: EntityId, supertype: EntityId) -> String {
        format!("{}-is-{}", self.class_id(subtype), self.class_id(supertype))
    }
}

/// The id of each schema's package. Two editions of a schema have the same name.
pub(super) fn package_ids(model: &Model, schemas: &[SchemaId]) -> FxHashMap<SchemaId, String> {
    let mut names = FxHashSet::default();
    let ids = schemas
        .iter()
        .enumerate()
        .map(|(position, id)| match &model[*id].name {
            name if names.insert(name) => (*id, name.clone()),
            name => (*id, format!("{name}-{position}")),
        });
    ids.collect()
}

pub(super) fn declarations(
    model: &Model,
    schema: SchemaId,
) -> impl Iterator<Item = Declared> + use<> {
    let mut own = Vec::from_iter(model[schema].names.values().copied());
    own.retain(|it| home(model, *it).0 == schema);
    own.sort_unstable();
    own.dedup();
    own.into_iter()
}

pub(super) fn home(model: &Model, declared: Declared) -> (SchemaId, &str) {
    match declared {
        Declared::Entity(id) => (model[id].schema, &model[id].name),
        Declared::Type(id) => (model[id].schema, &model[id].name),
    }
}

fn member(domain: &Domain) -> &Domain {
    match domain {
        Domain::Aggregate(aggregate) => &aggregate.member,
        single => single,
    }
}

fn operation(combination: &Combination) -> (&'static str, &[Combination]) {
    match combination {
        Combination::Entity(_) => ("ANDOR", std::slice::from_ref(combination)),
        Combination::OneOf(operands) => ("ONEOF", operands),
        Combination::And(operands) => ("AND", operands),
        Combination::AndOr(operands) => ("ANDOR", operands),
    }
}
