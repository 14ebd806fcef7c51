//! Finds a model's classifiers, gives each a schema and a name, and orders them by inheritance.

use ontomill_express::MAX_ANCESTORS;
use rustc_hash::{FxHashMap, FxHashSet};

use super::domains::simple_type;
use super::members::Member;
use super::names::{Scope, identifier};
use super::tree::{Node, Reading, Target, Tree};
use crate::notes::Notes;
use crate::profiles::{self, PROFILES, SCHEMA, SELECT, TEMPLATE, TYPE};

/// What tools call a model that the user has not named.
const STOCK_NAMES: [&str; 9] = [
    "",
    "data",
    "ea_model",
    "model",
    "newmodel",
    "rootelement",
    "rootmodel",
    "untitled",
    "untitledmodel",
];

const STAND_INS: [&str; 8] = [
    "bigdecimal",
    "boolean",
    "double",
    "float",
    "int",
    "integer",
    "long",
    "string",
];

/// These tools write a multiplicity of 1, so without one an end is unspecified.
const EXPLICIT_EXPORTERS: [&str; 3] = ["Enterprise Architect", "StarUML", "Visual Paradigm"];

pub(super) const RENAMED: &str =
    "These names are changed, since EXPRESS cannot have them or has them twice";
pub(super) const NOT_READ: &str = "These are no part of a schema, and are not read";
pub(super) const LEFT_OUT: &str =
    "These relationships are left out, since an end is no class of this file";

#[derive(Default)]
pub(super) struct Classes<'a> {
    /// The first takes all that is in no «Schema» package.
    pub schemas: Vec<Schema<'a>>,
    pub all: Vec<Classifier<'a>>,
    pub positions: FxHashMap<usize, usize>,
    pub associations: Vec<Node<'a>>,
    pub sets: Vec<Node<'a>>,
    pub activities: Vec<Node<'a>>,
    /// Whether an association end without a multiplicity is unspecified, rather than UML's 1.
    pub has_open_ends: bool,
    pub notes: Notes,
    relationships: Vec<Node<'a>>,
    names: Scope,
}

#[derive(Default)]
pub(super) struct Schema<'a> {
    pub package: Option<Node<'a>>,
    pub name: String,
    pub scope: Scope,
    pub own: Vec<usize>,
}

pub(super) struct Classifier<'a> {
    pub node: Node<'a>,
    pub schema: usize,
    pub name: String,
    pub kind: Kind,
    pub supertypes: Vec<usize>,
    /// The nearest first, without itself.
    pub ancestors: Vec<usize>,
    /// What a select admits.
    pub choices: Vec<usize>,
    pub members: Vec<Member<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Entity,
    Enumeration,
    Select,
    Defined,
}

impl<'a> Classes<'a> {
    pub fn collect(tree: &'a Tree<'a>, file_name: &str) -> Reading<Self> {
        let (mut classes, root) = (Self::default(), tree.node(0));
        classes.schemas.push(Schema::default());
        match root.tag() {
            "XMI" => classes.visit_children(root, 0)?,
            _ => classes.visit(root, 0)?,
        }
        let exporter = root
            .child("Documentation")
            .map_or("", |it| it.text("exporter"));
        classes.has_open_ends = EXPLICIT_EXPORTERS.iter().any(|it| exporter.starts_with(it));
        classes.name_plain_schema(root, file_name);
        for relationship in std::mem::take(&mut classes.relationships) {
            classes.relate(relationship)?;
        }
        for node in tree
            .nodes()
            .filter(|it| it.base().is_some() && !it.is_in_extension())
        {
            if !profiles::ALL.iter().any(|it| node.applies(it)) {
                classes
                    .notes
                    .add("These stereotypes are not read", node.tag());
            }
        }
        Ok(classes)
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty() && self.schemas.len() == 1
    }

    fn visit_children(&mut self, node: Node<'a>, schema: usize) -> Reading<()> {
        let mut owned = node
            .children()
            .filter(|it| !it.is_extension() && !it.is_reference());
        owned.try_for_each(|child| self.visit(child, schema))
    }

    fn visit(&mut self, node: Node<'a>, mut schema: usize) -> Reading<()> {
        match (node.kind(), node.tag()) {
            _ if node.base().is_some() => return Ok(()),
            ("Model" | "Package", _) | ("", "nestedPackage") => {
                if node.applied(&SCHEMA).is_some() {
                    let name = self.names.take(&identifier(node.name()));
                    schema = self.schemas.len();
                    self.schemas.push(Schema {
                        package: Some(node),
                        name,
                        ..Schema::default()
                    });
                }
            }
            ("Class" | "Interface" | "DataType" | "PrimitiveType" | "Enumeration", _) => {
                self.declare(node, schema)?;
            }
            ("AssociationClass" | "Association", _) => {
                // Only an entity can link more than two.
                if node.kind() == "AssociationClass" || ends_of(node)?.len() > 2 {
                    self.declare(node, schema)?;
                }
                self.associations.push(node);
            }
            ("Generalization" | "Realization" | "InterfaceRealization", _)
            | (_, "generalization" | "interfaceRealization") => self.relationships.push(node),
            ("GeneralizationSet", _) => self.sets.push(node),
            ("Profile", _) if PROFILES.contains(&node.name()) => return Ok(()),
            ("Activity", _) => {
                match node.applied(&TEMPLATE) {
                    Some(_) => self.activities.push(node),
                    None => self.notes.add(
                        "These activities are no templates, and are not read",
                        node.label(),
                    ),
                }
                return Ok(());
            }
            (_, "ownedOperation") => {
                let operation = format!("{}.{}", node.parent().label(), node.label());
                self.notes.add("Operations are not read", operation);
                return Ok(());
            }
            (_, "ownedRule") if self.entity(node.parent()).is_some() => return Ok(()),
            (
                kind,
                tag @ ("packagedElement"
                | "ownedMember"
                | "ownedType"
                | "nestedClassifier"
                | "ownedBehavior"
                | "ownedRule"
                | "ownedReception"
                | "ownedTemplateSignature"
                | "packageMerge"
                | "Profile"),
            ) => {
                let kind = if kind.is_empty() { tag } else { kind };
                let item = match node.name() {
                    "" => kind.to_owned(),
                    _ => format!("{kind} {}", node.label()),
                };
                self.notes.add(NOT_READ, item);
                if !matches!(kind, "Component" | "Subsystem") {
                    return Ok(());
                }
            }
            _ => return Ok(()),
        }
        self.visit_children(node, schema)
    }

    fn declare(&mut self, node: Node<'a>, schema: usize) -> Reading<()> {
        let has_parts = node.child("ownedAttribute").is_some();
        let kind = match (node.kind(), node.applied(&TYPE)) {
            (_, Some(tags)) if tags.is("isAnonymous") => return Ok(()),
            (_, Some(_)) => Kind::Defined,
            ("Enumeration", _) if node.child("ownedLiteral").is_some() => Kind::Enumeration,
            ("Enumeration" | "DataType" | "PrimitiveType", _) if !has_parts => Kind::Defined,
            _ if node.applied(&SELECT).is_some() => Kind::Select,
            _ => Kind::Entity,
        };
        // Tools declare the types of their programming languages, some even as classes.
        if kind == Kind::Defined
            && node.applied(&TYPE).is_none()
            && simple_type(node.name()).is_some()
        {
            return Ok(());
        } else if kind == Kind::Entity
            && schema == 0
            && !has_parts
            && STAND_INS
                .iter()
                .any(|it| it.eq_ignore_ascii_case(node.name()))
        {
            self.notes
                .add("These classes are read as simple types", node.label());
            return Ok(());
        }
        if node.has_taken_id() {
            let message = format!("The id of {} is that of an earlier element.", node.label());
            return node.refuse(
                message,
                "Export the model again, or give it an id of its own.",
            );
        }
        let (scope, mut wanted) = (&mut self.schemas[schema].scope, identifier(node.name()));
        if scope.has(&wanted) && !node.name().is_empty() && !node.parent().name().is_empty() {
            wanted = identifier(&format!("{}_{wanted}", node.parent().name()));
        }
        let name = scope.take(&wanted);
        if name != node.name() {
            self.notes
                .add(RENAMED, format!("{} to {name}", node.label()));
        }
        self.positions.insert(node.at, self.all.len());
        self.schemas[schema].own.push(self.all.len());
        let (supertypes, ancestors, choices, members) = Default::default();
        self.all.push(Classifier {
            node,
            schema,
            name,
            kind,
            supertypes,
            ancestors,
            choices,
            members,
        });
        Ok(())
    }

    /// After the outermost package that the user has named and that holds it all, or the file.
    fn name_plain_schema(&mut self, root: Node<'a>, file_name: &str) {
        let nodes = Vec::from_iter(self.schemas[0].own.iter().map(|it| self.all[*it].node));
        let is_package = |it: &Node| matches!(it.kind(), "Model" | "Package");
        let around = |node: Node<'a>| node.upwards().chain([root]).filter(is_package);
        let mut common = Vec::from_iter(nodes.first().into_iter().flat_map(|it| around(*it)));
        if let Some(last) = nodes.last() {
            common.retain(|it| around(*last).any(|other| other.at == it.at));
        }
        let is_named = |it: &&str| !STOCK_NAMES.contains(&&*it.to_lowercase().replace(' ', ""));
        let name = common.iter().rev().map(|it| it.name()).find(is_named);
        self.schemas[0].name = self.names.take(&identifier(name.unwrap_or(file_name)));
        let mut seen = FxHashSet::default();
        let entities = nodes.iter().filter(|it| self.entity(**it).is_some());
        let mut packages = Vec::from_iter(entities.filter_map(|it| around(*it).next()));
        packages.retain(|it| seen.insert(it.at));
        for package in packages.iter().filter(|_| packages.len() > 1) {
            self.notes
                .add("These packages are joined in one schema", package.label());
        }
    }

    pub fn entity(&self, node: Node) -> Option<usize> {
        let position = *self.positions.get(&node.at)?;
        (self.all[position].kind == Kind::Entity).then_some(position)
    }

    fn relate(&mut self, node: Node<'a>) -> Reading<()> {
        let end = |keys: [&'static str; 3]| {
            let mut found = keys
                .into_iter()
                .flat_map(|key| node.targets(key).map(move |it| (key, it)));
            match found.next() {
                Some((key, Target::Dangling(id))) => node.dangling(key, id),
                found => Ok(found.map(|it| it.1)),
            }
        };
        let special = end(["specific", "client", "implementingClassifier"])?;
        let ends = [
            special.or(Some(Target::Here(node.parent()))),
            end(["general", "contract", "supplier"])?,
        ];
        let position = |end| match end {
            Some(Target::Here(node)) => self
                .positions
                .get(&node.at)
                .map(|it| (*it, self.all[*it].kind)),
            _ => None,
        };
        match ends.map(position) {
            [Some((member, _)), Some((select, Kind::Select))] => {
                self.all[select].choices.push(member)
            }
            [Some((special, Kind::Entity)), Some((general, Kind::Entity))]
            | [
                Some((special, Kind::Defined)),
                Some((general, Kind::Defined | Kind::Enumeration)),
            ] => {
                let supertypes = &mut self.all[special].supertypes;
                if supertypes.len() <= MAX_ANCESTORS && !supertypes.contains(&general) {
                    supertypes.push(general);
                }
            }
            // A data type's primitive is read with its definition.
            [Some((_, Kind::Defined)), None] => {}
            [None, None] if node.parent().applied(&TYPE).is_some() => {}
            _ => {
                let [special, general] = ends.map(|end| match end {
                    Some(Target::Here(node)) => node.label(),
                    Some(Target::Elsewhere(name)) => ontomill_formats::excerpt(name),
                    _ => "nothing".to_owned(),
                });
                self.notes
                    .add(LEFT_OUT, format!("{special} is a {general}"));
            }
        }
        Ok(())
    }

    /// Finds the ancestors, and returns the classifiers with each after its own.
    pub fn inherit(&mut self) -> Reading<Vec<usize>> {
        let mut subtypes = vec![Vec::new(); self.all.len()];
        let mut awaited = Vec::from_iter(self.all.iter().map(|it| it.supertypes.len()));
        for (position, classifier) in self.all.iter().enumerate() {
            classifier
                .supertypes
                .iter()
                .for_each(|it| subtypes[*it].push(position));
        }
        let mut order = Vec::from_iter((0..self.all.len()).filter(|it| awaited[*it] == 0));
        let mut next = 0;
        while let Some(&position) = order.get(next) {
            let Classifier {
                node, supertypes, ..
            } = &self.all[position];
            let further = supertypes.iter().flat_map(|it| &self.all[*it].ancestors);
            let mut seen = FxHashSet::default();
            let ancestors = Vec::from_iter(
                supertypes
                    .iter()
                    .chain(further)
                    .copied()
                    .filter(|it| seen.insert(*it)),
            );
            if ancestors.len() > MAX_ANCESTORS {
                let message = format!("{} has more than {MAX_ANCESTORS} ancestors.", node.label());
                return node.refuse(message, "Flatten the hierarchy.");
            }
            self.all[position].ancestors = ancestors;
            for subtype in &subtypes[position] {
                awaited[*subtype] -= 1;
                order.extend((awaited[*subtype] == 0).then_some(*subtype));
            }
            next += 1;
        }
        let Some(mut position) = awaited.iter().position(|it| *it > 0) else {
            return Ok(order);
        };
        // It may only be below the cycle.
        let mut seen = FxHashSet::default();
        while seen.insert(position) {
            let mut supertypes = self.all[position].supertypes.iter().copied();
            position = supertypes.find(|it| awaited[*it] > 0).unwrap_or(position);
        }
        let node = self.all[position].node;
        let message = format!("{} is its own ancestor.", node.label());
        node.refuse(message, "Remove one of the generalizations in the cycle.")
    }
}

/// Some tools list only the ends that classes own, or none. Those in other files are left out.
pub(super) fn ends_of(association: Node) -> Reading<Vec<Node>> {
    let mut ends = Vec::new();
    for target in association
        .targets("memberEnd")
        .chain(association.all("ownedEnd").map(Node::meant))
    {
        match target {
            Target::Here(end) => ends.push(end),
            Target::Elsewhere(_) => {}
            Target::Dangling(id) => return association.dangling("memberEnd", id),
        }
    }
    let mut seen = FxHashSet::default();
    ends.retain(|it| seen.insert(it.at));
    Ok(ends)
}
