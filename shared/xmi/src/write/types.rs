//! Defined types as data types, enumerations and interfaces, and domains as typed properties.

use ontomill_express::{AggregateKind, Declared, Definition, Domain, SchemaId, TypeId};
use ontomill_ontostep::underlying;
use ontomill_templates::Schema;

use super::Writer;
use super::xml::{Attributes, flag, primitive};
use crate::profiles::{AGGREGATE, SELECT, TYPE};

/// The simple types that UML lacks.
const OWN_PRIMITIVES: [&str; 3] = ["Number", "Logical", "Binary"];

impl Writer<'_> {
    pub(super) fn own_primitives(&mut self) {
        for name in OWN_PRIMITIVES {
            self.xml.leaf(
                "packagedElement",
                "PrimitiveType",
                &format!("_{name}"),
                &[("name", name)],
            );
        }
    }

    pub(super) fn is_select(&self, id: TypeId) -> bool {
        matches!(self.model[id].definition, Definition::Select { .. })
    }

    pub(super) fn defined_type(&mut self, id: TypeId) {
        let (defined, id) = (&self.model[id], self.id(Declared::Type(id)));
        let name = [("name", &*defined.name)];
        match &defined.definition {
            Definition::Domain(domain) => {
                self.data_type(defined.schema, &id, Some(&defined.name), domain)
            }
            Definition::Enumeration(items) => {
                self.xml.start("packagedElement", "Enumeration", &id, &name);
                for item in items {
                    let id = format!("{id}.{item}");
                    self.xml
                        .leaf("ownedLiteral", "EnumerationLiteral", &id, &[("name", item)]);
                }
                self.xml.end();
            }
            Definition::Select { members, is_open } => {
                self.xml.leaf("packagedElement", "Interface", &id, &name);
                self.xml.apply(&SELECT, &id, &[("isOpen", flag(*is_open))]);
                for (position, member) in members.iter().enumerate() {
                    if self.has(*member) {
                        let ends = [("client", &*self.id(*member)), ("supplier", &id)];
                        self.xml.leaf(
                            "packagedElement",
                            "Realization",
                            &format!("{id}-{position}"),
                            &ends,
                        );
                    }
                }
            }
        }
    }

    /// Without a name it stands for a domain that EXPRESS writes in place.
    pub(super) fn data_type(
        &mut self,
        schema: SchemaId,
        id: &str,
        name: Option<&str>,
        domain: &Domain,
    ) {
        let spelling = Schema::new(self.model, schema).type_name(domain);
        let named = [("name", name.unwrap_or(&spelling))];
        let (plain, width) = match domain {
            Domain::String(width) => (&Domain::String(None), *width),
            Domain::Binary(width) => (&Domain::Binary(None), *width),
            other => (other, None),
        };
        let length = width.map(|it| it.length.to_string()).unwrap_or_default();
        let tags = [
            ("isAnonymous", flag(name.is_none())),
            ("width", &length),
            ("isFixed", flag(width.is_some_and(|it| it.is_fixed))),
        ];
        self.xml.apply(&TYPE, id, &tags);
        match underlying(self.model, domain) {
            Domain::Aggregate(_) | Domain::Declared(_) | Domain::Unknown => {
                self.xml.start("packagedElement", "DataType", id, &named);
                self.property(&format!("{id}.value"), &[("name", "value")], domain, false);
            }
            _ => {
                self.xml
                    .start("packagedElement", "PrimitiveType", id, &named);
                self.xml
                    .start("generalization", "Generalization", &format!("{id}-is"), &[]);
                self.typed("general", plain);
                self.xml.end();
            }
        }
        self.xml.end();
    }

    pub(super) fn property(
        &mut self,
        id: &str,
        attributes: Attributes,
        domain: &Domain,
        is_optional: bool,
    ) {
        let Domain::Aggregate(aggregate) = domain else {
            self.xml.start("ownedAttribute", "Property", id, attributes);
            self.typed_in_place(id, domain);
            self.xml.multiplicity(id, u32::from(!is_optional), Some(1));
            return self.xml.end();
        };
        let (bounds, is_array) = (aggregate.bounds, aggregate.kind == AggregateKind::Array);
        let qualities = [
            (
                "isOrdered",
                flag(is_array || aggregate.kind == AggregateKind::List),
            ),
            ("isUnique", if aggregate.is_unique { "" } else { "false" }),
        ];
        self.xml.start(
            "ownedAttribute",
            "Property",
            id,
            &[attributes, &qualities].concat(),
        );
        self.typed_in_place(id, &aggregate.member);
        let may_be_short = is_optional || aggregate.has_gaps;
        self.xml
            .multiplicity(id, if may_be_short { 0 } else { bounds.min }, bounds.max);
        self.xml.end();
        if is_array || is_optional || bounds.max.is_some_and(|it| it <= 1) {
            let tags = [
                ("isArray", flag(is_array)),
                ("isOptional", flag(is_optional)),
                ("hasGaps", flag(aggregate.has_gaps)),
                ("minimum", &bounds.min.to_string()),
            ];
            self.xml.apply(&AGGREGATE, id, &tags);
        }
        self.computed_bounds += usize::from(bounds.is_computed);
    }

    fn typed_in_place(&mut self, owner: &str, domain: &Domain) {
        if let Domain::Aggregate(_) | Domain::String(Some(_)) | Domain::Binary(Some(_)) = domain {
            let id = format!("{owner}-type");
            self.xml.refer("type", &id);
            self.anonymous.push((id, domain.clone()));
        } else {
            self.typed("type", domain);
        }
    }

    pub(super) fn typed(&mut self, tag: &str, domain: &Domain) {
        let target = match domain {
            Domain::Integer => primitive("Integer"),
            Domain::Real => primitive("Real"),
            Domain::Boolean => primitive("Boolean"),
            Domain::String(_) => primitive("String"),
            Domain::Number => "_Number".to_owned(),
            Domain::Logical => "_Logical".to_owned(),
            Domain::Binary(_) => "_Binary".to_owned(),
            Domain::Declared(declared) if self.has(*declared) => self.id(*declared),
            Domain::Declared(_) | Domain::Aggregate(_) | Domain::Unknown => return,
        };
        self.xml.refer(tag, &target);
    }
}
