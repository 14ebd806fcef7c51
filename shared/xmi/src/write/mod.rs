//! One file: the model, the profiles that it applies, and their applications.

mod activities;
mod classes;
mod flows;
mod types;
mod xml;

use ontomill_express::{Declared, Domain, Model, SchemaId};
use ontomill_formats::Written;
use ontomill_templates::{Compiler, Schema};
use rustc_hash::FxHashMap;

use self::classes::{Link, declarations, package_ids};
use self::xml::{UML, Xml, primitive};
use crate::notes::Notes;
use crate::profiles::{self, PROFILES, Stereotype};

struct Writer<'a> {
    model: &'a Model,
    packages: FxHashMap<SchemaId, String>,
    xml: Xml,
    notes: Notes,
    /// These wait until the class that needs them is closed.
    anonymous: Vec<(String, Domain)>,
    links: Vec<Link>,
    computed_bounds: usize,
}

/// What a file is asked to hold.
pub struct Contents {
    pub name: String,
    pub schemas: Vec<SchemaId>,
    /// Positions among the compiler's templates.
    pub templates: Vec<usize>,
}

/// It adds the templates that are called or varied, and the schemas that are built on. Templates
/// do not bring a schema that `is_partial`, since it would be read back as the whole.
pub fn write(
    contents: Contents,
    compiler: &mut Compiler,
    is_partial: &dyn Fn(SchemaId) -> bool,
) -> Written {
    let Contents {
        name,
        mut schemas,
        templates,
    } = contents;
    let (model, templates) = (compiler.model, activities::with_needs(compiler, &templates));
    let mut notes = Notes::default();
    for name in templates.iter().map(|it| &compiler.templates[*it].schema) {
        match Schema::named(model, name).filter(|it| !is_partial(it.id)) {
            Some(schema) => schemas.push(schema.id),
            None => notes.add(
                "The classes of these schemas are left out, as their EXPRESS files are not open",
                name,
            ),
        }
    }
    let mut schemas = Vec::from_iter(schemas.iter().flat_map(|it| model.with_interfaces(*it)));
    schemas.sort_unstable();
    schemas.dedup();
    let mut writer = Writer {
        model,
        packages: package_ids(model, &schemas),
        xml: Xml::default(),
        notes,
        anonymous: Vec::new(),
        links: Vec::new(),
        computed_bounds: 0,
    };
    let profiles = &PROFILES[..if templates.is_empty() {
        1
    } else {
        PROFILES.len()
    }];
    writer
        .xml
        .start("uml:Model", "Model", "_model", &[("name", &name)]);
    writer.own_primitives();
    for schema in &schemas {
        writer.package(*schema);
    }
    for template in templates {
        writer.activity(compiler, template);
    }
    for profile in profiles {
        let (id, applied) = (format!("_applies-{profile}"), format!("_{profile}"));
        writer.xml.leaf(
            "profileApplication",
            "ProfileApplication",
            &id,
            &[("appliedProfile", &applied)],
        );
    }
    writer.xml.end();
    for profile in profiles {
        define(&mut writer.xml, profile);
    }
    writer.note_losses(&schemas);
    let prefixes = profiles
        .iter()
        .map(|it| format!(" xmlns:{it}=\"{}\"", namespace(it)));
    let text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <xmi:XMI xmlns:xmi=\"http://www.omg.org/spec/XMI/20131001\" xmlns:uml=\"{UML}\"{}>\n\
         {}{}</xmi:XMI>\n",
        String::from_iter(prefixes),
        writer.xml.text,
        writer.xml.applications
    );
    let mut notes = Vec::from_iter(writer.notes.sentences());
    if writer.xml.has_replaced {
        notes.push("XML cannot hold control characters. They are written as U+FFFD.".to_owned());
    }
    Written {
        bytes: text.into_bytes(),
        notes,
    }
}

impl Writer<'_> {
    fn note_losses(&mut self, schemas: &[SchemaId]) {
        let model = self.model;
        let (mut where_rules, mut derivations, mut uniques) = (0, 0, 0);
        for declared in schemas.iter().flat_map(|it| declarations(model, *it)) {
            match declared {
                Declared::Type(id) => where_rules += model[id].where_rules,
                Declared::Entity(id) => {
                    where_rules += model[id].where_rules;
                    derivations += model[id].derivations;
                    uniques += model[id]
                        .uniques
                        .iter()
                        .filter(|it| it.attributes.is_none())
                        .count();
                }
            }
        }
        for defect in model
            .defects
            .iter()
            .filter(|it| schemas.contains(&it.schema))
        {
            let place = format!("line {} of {}", defect.line, model[defect.schema].name);
            self.notes.add(
                "What these faulty lines declare is written as far as it is understood",
                place,
            );
        }
        let losses = [
            ("WHERE rules", where_rules),
            ("DERIVE clauses", derivations),
            (
                "global rules",
                schemas.iter().map(|it| model[*it].global_rules).sum(),
            ),
            ("UNIQUE rules on derived or inverse attributes", uniques),
            ("computed bounds", self.computed_bounds),
        ];
        for (what, count) in losses.into_iter().filter(|it| it.1 > 0) {
            let heading = "UML does not carry these, nor the functions and constants that they use";
            self.notes.add(heading, format!("{what} ({count})"));
        }
    }
}

fn namespace(profile: &str) -> String {
    format!("urn:ontomill:profile:{profile}:1")
}

fn define(xml: &mut Xml, profile: &str) {
    let (id, metamodel) = (format!("_{profile}"), format!("{UML}/UML.xmi#"));
    let import = format!("{id}-metamodel");
    let attributes = [
        ("name", profile),
        ("URI", &namespace(profile)),
        ("metamodelReference", &import),
    ];
    xml.start("uml:Profile", "Profile", &id, &attributes);
    xml.start("packageImport", "PackageImport", &import, &[]);
    xml.refer("importedPackage", &format!("{metamodel}_0"));
    xml.end();
    for Stereotype {
        name,
        metaclass,
        tags,
        ..
    } in profiles::ALL.iter().filter(|it| it.profile == profile)
    {
        let id = format!("{id}.{name}");
        let [base, extension, end] = ["base", "extension", "end"].map(|it| format!("{id}-{it}"));
        xml.start("packagedElement", "Stereotype", &id, &[("name", name)]);
        let attributes = [
            ("name", &*format!("base_{metaclass}")),
            ("association", &extension),
        ];
        xml.start("ownedAttribute", "Property", &base, &attributes);
        xml.refer("type", &format!("{metamodel}{metaclass}"));
        xml.end();
        for (tag, kind) in *tags {
            let id = format!("{id}.{tag}");
            xml.start("ownedAttribute", "Property", &id, &[("name", tag)]);
            match *kind {
                "String" | "Boolean" | "Integer" => xml.refer("type", &primitive(kind)),
                _ => xml.refer("type", &format!("{metamodel}{kind}")),
            }
            xml.multiplicity(&id, 0, (*kind != "InputPin").then_some(1));
            xml.end();
        }
        xml.end();
        xml.start(
            "packagedElement",
            "Extension",
            &extension,
            &[("memberEnd", &format!("{end} {base}"))],
        );
        let attributes = [
            ("name", &*format!("extension_{name}")),
            ("type", &id),
            ("aggregation", "composite"),
            ("association", &extension),
        ];
        xml.leaf("ownedEnd", "ExtensionEnd", &end, &attributes);
        xml.end();
    }
    xml.end();
}
