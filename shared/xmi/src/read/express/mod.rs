//! The classifiers as EXPRESS text. No text of the file gets into it but as an identifier or
//! within a remark.

mod rules;

use ontomill_express::{MAX_NESTING, MAX_SIZE};
use ontomill_formats::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

use self::rules::Sets;
use super::classifiers::{Classes, Kind, LEFT_OUT, RENAMED};
use super::domains::{AS_TEXT, Multiplicity, Typed, is_end};
use super::members::{Member, Places, Role};
use super::names::{Scope, identifier};
use super::tree::{Node, Reading, Target};
use crate::profiles::{AGGREGATE, ENTITY, SCHEMA, SELECT, TYPE};

/// It stands for what a schema that was not open declares.
const UNKNOWN: &str = "from_a_missing_schema";

/// Writes one schema.
struct Printer<'p, 'a> {
    classes: &'p mut Classes<'a>,
    places: &'p Places,
    sets: &'p Sets<'a>,
    schema: usize,
    interfaces: String,
    /// The schemas that it uses whole, directly or not, and itself.
    used: FxHashSet<usize>,
    imported: FxHashMap<usize, String>,
}

impl<'a> Classes<'a> {
    pub fn express(&mut self, is_left_out: &dyn Fn(&str) -> bool) -> Reading<String> {
        let (places, sets) = (self.find_members()?, self.generalization_sets()?);
        let packages = self
            .schemas
            .iter()
            .zip(0..)
            .filter_map(|(it, at)| Some((it.package?.at, at)));
        let (packages, mut text) = (FxHashMap::from_iter(packages), String::new());
        for schema in usize::from(self.schemas[0].own.is_empty())..self.schemas.len() {
            let name = self.schemas[schema].name.clone();
            if is_left_out(&name) {
                self.notes
                    .add("These schemas are already open, and stay as they are", name);
                continue;
            }
            let (interfaces, used, imported) = Default::default();
            let mut printer = Printer {
                classes: self,
                places: &places,
                sets: &sets,
                schema,
                interfaces,
                used,
                imported,
            };
            printer.import(&packages)?;
            let mut body = String::new();
            for position in printer.classes.schemas[schema].own.clone() {
                body += &printer.declaration(position)?;
                if text.len() + printer.interfaces.len() + body.len() > MAX_SIZE {
                    let message = format!(
                        "As EXPRESS, the model is larger than {} MB.",
                        MAX_SIZE / 1_000_000
                    );
                    return printer.classes.all[position]
                        .node
                        .refuse(message, "Export its packages one by one.");
                }
            }
            text += &format!(
                "SCHEMA {name};\n{}{body}\nEND_SCHEMA;\n",
                printer.interfaces
            );
        }
        Ok(text)
    }
}

impl<'a> Printer<'_, 'a> {
    fn import(&mut self, packages: &FxHashMap<usize, usize>) -> Reading<()> {
        let mut waiting = vec![self.schema];
        self.used.insert(self.schema);
        while let Some(next) = waiting.pop() {
            let imports = self.classes.schemas[next]
                .package
                .into_iter()
                .flat_map(|it| it.all("packageImport"));
            for target in imports.flat_map(|it| it.targets("importedPackage")) {
                let Target::Here(package) = target else {
                    continue;
                };
                let Some(&other) = packages.get(&package.at) else {
                    continue;
                };
                if next == self.schema {
                    self.interfaces += &format!("USE FROM {};\n", self.classes.schemas[other].name);
                }
                waiting.extend(self.used.insert(other).then_some(other));
            }
        }
        let Some(package) = self.classes.schemas[self.schema].package else {
            return Ok(());
        };
        for name in self.missing().split_whitespace() {
            self.interfaces += &format!("USE FROM {};\n", identifier(name));
        }
        for import in package.all("elementImport") {
            if let Typed::Declared(position) = self.classes.typed(import, "importedElement")? {
                let wanted = import
                    .get("alias")
                    .map_or(self.classes.all[position].name.clone(), identifier);
                self.take("USE", position, &wanted);
            }
        }
        Ok(())
    }

    /// The schemas that it uses, and that were not open when it was written.
    fn missing(&self) -> &'a str {
        let package = self.classes.schemas[self.schema].package;
        package
            .and_then(|it| it.applied(&SCHEMA))
            .map_or("", |it| it.text("missing"))
    }

    fn take(&mut self, keyword: &str, position: usize, wanted: &str) -> String {
        let classifier = &self.classes.all[position];
        let mut scope = std::mem::take(&mut self.classes.schemas[self.schema].scope);
        let schemas = &self.classes.schemas;
        let is_used = |name: &str| self.used.iter().any(|it| schemas[*it].scope.has(name));
        let alias = scope.take_unless(wanted, is_used);
        let (home, name) = (&schemas[classifier.schema].name, &classifier.name);
        self.interfaces += &match alias == *name {
            true => format!("{keyword} FROM {home} ({name});\n"),
            false => format!("{keyword} FROM {home} ({name} AS {alias});\n"),
        };
        self.classes.schemas[self.schema].scope = scope;
        self.imported.insert(position, alias.clone());
        alias
    }

    /// A classifier's name in this schema, which takes it from its own if need be.
    fn name(&mut self, position: usize) -> String {
        let (name, schema) = (
            self.classes.all[position].name.clone(),
            self.classes.all[position].schema,
        );
        match self.imported.get(&position) {
            _ if self.used.contains(&schema) => name,
            Some(alias) => alias.clone(),
            None => self.take("REFERENCE", position, &name),
        }
    }

    /// In brackets, with one that is unknown if the list `is_open`.
    fn list(&mut self, positions: &[usize], is_open: bool) -> String {
        let mut names = Vec::from_iter(positions.iter().map(|it| self.name(*it)));
        names.extend(is_open.then(|| UNKNOWN.to_owned()));
        format!("({})", names.join(", "))
    }

    fn declaration(&mut self, position: usize) -> Reading<String> {
        let classifier = &self.classes.all[position];
        let (node, name) = (classifier.node, classifier.name.clone());
        let definition = match classifier.kind {
            Kind::Entity => return self.entity(position),
            Kind::Defined => self.definition(node, 0)?,
            Kind::Select => {
                let (choices, tags) = (classifier.choices.clone(), node.applied(&SELECT));
                match tags.is_some_and(|it| it.is("isOpen")) {
                    false if choices.is_empty() => "EXTENSIBLE SELECT".to_owned(),
                    // The missing schema is one that another uses, and may extend it.
                    true if self.missing().is_empty() && !choices.is_empty() => {
                        format!("EXTENSIBLE SELECT {}", self.list(&choices, false))
                    }
                    true if self.missing().is_empty() => "EXTENSIBLE SELECT".to_owned(),
                    is_open => format!("SELECT {}", self.list(&choices, is_open)),
                }
            }
            Kind::Enumeration => {
                let mut scope = Scope::default();
                let items = Vec::from_iter(node.all("ownedLiteral").map(|literal| {
                    let item = scope.take(&identifier(literal.name()));
                    if item != literal.name() {
                        self.classes
                            .notes
                            .add(RENAMED, format!("{name}.{} to {item}", literal.label()));
                    }
                    item
                }));
                format!("ENUMERATION OF ({})", items.join(", "))
            }
        };
        Ok(format!(
            "\nTYPE {name} = {definition};\n{}END_TYPE;\n",
            remarks(node)
        ))
    }

    fn definition(&mut self, node: Node<'a>, depth: usize) -> Reading<String> {
        if depth > MAX_NESTING / 2 {
            let message = format!(
                "The type {} contains itself, or nests too deep.",
                node.label()
            );
            return node.refuse(message, "Give it a simple type or a class.");
        } else if let Some(value) = node.child("ownedAttribute") {
            return Ok(self.domain(value, depth + 1)?.1);
        } else if node.kind() == "Enumeration" && self.schema > 0 {
            return Ok("EXTENSIBLE ENUMERATION".to_owned());
        }
        let typed = match node.child("generalization") {
            Some(generalization) => self.classes.typed(generalization, "general")?,
            None => Typed::Untyped,
        };
        let (base, tags) = (self.type_name(node, typed, depth + 1)?, node.applied(&TYPE));
        let width = tags.and_then(|it| it.text("width").parse::<u32>().ok());
        Ok(
            match width.filter(|_| matches!(typed, Typed::Simple("STRING" | "BINARY"))) {
                Some(width) if tags.is_some_and(|it| it.is("isFixed")) => {
                    format!("{base}({width}) FIXED")
                }
                Some(width) => format!("{base}({width})"),
                None => base,
            },
        )
    }

    fn type_name(&mut self, node: Node<'a>, typed: Typed<'a>, depth: usize) -> Reading<String> {
        let label = || match node.kind() {
            "Property" | "" => format!("{}.{}", node.parent().label(), node.label()),
            _ => node.label(),
        };
        let word = match typed {
            Typed::Declared(position) => return Ok(self.name(position)),
            Typed::Anonymous(node) => return self.definition(node, depth),
            Typed::Simple(word) => word,
            Typed::Untyped if self.schema > 0 => "GENERIC",
            Typed::Foreign(name) if is_end(node) => {
                let heading = "These refer to a class that is not in this file, and admit anything";
                self.classes
                    .notes
                    .add(heading, format!("{} ({})", label(), excerpt(name)));
                "GENERIC"
            }
            Typed::Foreign(name) => {
                self.classes
                    .notes
                    .add(AS_TEXT, format!("{} ({})", label(), excerpt(name)));
                "STRING"
            }
            Typed::Untyped => {
                self.classes.notes.add(AS_TEXT, label());
                "STRING"
            }
        };
        Ok(word.to_owned())
    }

    /// With whether it is optional.
    fn domain(&mut self, property: Node<'a>, depth: usize) -> Reading<(bool, String)> {
        let member = self.type_name(property, self.classes.typed(property, "type")?, depth)?;
        let multiplicity = self.classes.multiplicity(property, false)?;
        Ok(aggregate(
            property,
            multiplicity,
            property.is("isOrdered"),
            member,
        ))
    }

    fn entity(&mut self, position: usize) -> Reading<String> {
        let classifier = &self.classes.all[position];
        let (node, name) = (classifier.node, classifier.name.clone());
        let (supertypes, members) = (classifier.supertypes.clone(), classifier.members.clone());
        let mut text = format!("\nENTITY {name}");
        if node.is("isAbstract") || node.kind() == "Interface" {
            text += "\n  ABSTRACT SUPERTYPE";
        }
        let is_open = node
            .applied(&ENTITY)
            .is_some_and(|it| it.is("hasUnknownSupertype"));
        if is_open || !supertypes.is_empty() {
            text += &format!("\n  SUBTYPE OF {}", self.list(&supertypes, is_open));
        }
        text += &format!(";\n{}", remarks(node));
        let mut clauses = ["", "DERIVE\n", "INVERSE\n", "UNIQUE\n"].map(|it| (it, String::new()));
        for member in &members {
            if let Some((clause, line)) = self.member(member)? {
                clauses[clause].1 += &format!("  {line};\n{}", remarks(member.property));
            }
        }
        let (uniques, constraints) = self.rules(position, &members)?;
        clauses[3].1 = String::from_iter(uniques.iter().map(|it| format!("  {it};\n")));
        for (keyword, lines) in clauses.iter().filter(|it| !it.1.is_empty()) {
            text.extend([*keyword, lines]);
        }
        text += "END_ENTITY;\n";
        for constraint in constraints {
            let label = self.classes.schemas[self.schema]
                .scope
                .take(&format!("{name}_subtypes"));
            text += &format!(
                "\nSUBTYPE_CONSTRAINT {label} FOR {name};\n  {constraint};\nEND_SUBTYPE_CONSTRAINT;\n"
            );
        }
        Ok(text)
    }

    /// Its line, and the position of the clause that this goes in.
    fn member(
        &mut self,
        Member {
            property,
            name,
            role,
        }: &Member<'a>,
    ) -> Reading<Option<(usize, String)>> {
        let property = *property;
        let (name, is_derived) = match *role {
            Role::Inverse { of, through } => {
                return Ok(self
                    .inverse(property, of, through)?
                    .map(|it| (2, format!("{name} : {it}"))));
            }
            Role::Participant => {
                let domain = self.type_name(property, self.classes.typed(property, "type")?, 0)?;
                return Ok(Some((0, format!("{name} : {domain}"))));
            }
            Role::Explicit => (name.clone(), false),
            Role::Derived => (name.clone(), true),
            Role::Redeclares((owner, at)) => {
                let owner = &self.classes.all[owner];
                let (group, original) = (&owner.name, &owner.members[at].name);
                let renamed = if original == name {
                    String::new()
                } else {
                    format!(" RENAMED {name}")
                };
                (
                    format!("SELF\\{group}.{original}{renamed}"),
                    property.is("isDerived"),
                )
            }
        };
        Ok(Some(match self.domain(property, 0)? {
            (_, domain) if is_derived => (1, format!("{name} : {domain} := ?")),
            (true, domain) => (0, format!("{name} : OPTIONAL {domain}")),
            (false, domain) => (0, format!("{name} : {domain}")),
        }))
    }

    fn inverse(
        &mut self,
        property: Node<'a>,
        of: Node<'a>,
        through: Option<usize>,
    ) -> Reading<Option<String>> {
        let (Some(&(owner, at)), Some(entity)) = (
            self.places.get(&of.at),
            through.or(self.classes.target(property)?),
        ) else {
            self.classes.notes.add(LEFT_OUT, property.label());
            return Ok(None);
        };
        let (multiplicity, member) = (
            self.classes.multiplicity(property, true)?,
            self.name(entity),
        );
        if property.is("isOrdered") && multiplicity.is_many() {
            self.classes.notes.add(
                "These ends become inverse attributes, which have no order",
                property.label(),
            );
        }
        let domain = match aggregate(property, multiplicity, false, member) {
            (true, member) => format!("SET [0:1] OF {member}"),
            (false, domain) => domain,
        };
        let declaring = &self.classes.all[owner];
        let group = if owner == entity {
            String::new()
        } else {
            format!("{}.", declaring.name)
        };
        Ok(Some(format!(
            "{domain} FOR {group}{}",
            declaring.members[at].name
        )))
    }
}

/// The member's type within the aggregate that a property is, and whether that is optional.
fn aggregate(
    property: Node,
    multiplicity: Multiplicity,
    is_ordered: bool,
    member: String,
) -> (bool, String) {
    let tags = property.applied(&AGGREGATE);
    if tags.is_none() && multiplicity.upper == Some(1) {
        return (multiplicity.lower == 0, member);
    }
    let is = |key| tags.is_some_and(|it| it.is(key));
    let lower = tags
        .and_then(|it| it.text("minimum").parse().ok())
        .unwrap_or(multiplicity.lower);
    let upper = multiplicity
        .upper
        .map_or("?".to_owned(), |it| it.to_string());
    let is_unique = property.flag("isUnique") != Some(false);
    let unique = if is_unique { "UNIQUE " } else { "" };
    let gaps = if is("hasGaps") { "OPTIONAL " } else { "" };
    let domain = match (is_ordered, is_unique) {
        (true, _) if is("isArray") => format!("ARRAY [1:{upper}] OF {gaps}{unique}{member}"),
        (true, _) => format!("LIST [{lower}:{upper}] OF {unique}{member}"),
        (false, true) => format!("SET [{lower}:{upper}] OF {member}"),
        (false, false) => format!("BAG [{lower}:{upper}] OF {member}"),
    };
    (is("isOptional"), domain)
}

fn remarks(node: Node) -> String {
    let lines = node
        .comments()
        .flat_map(|it| it.split(char::is_control))
        .map(str::trim);
    lines
        .filter(|it| !it.is_empty())
        .map(|it| format!("  -- {it}\n"))
        .collect()
}
