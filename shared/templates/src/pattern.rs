//! A template with its calls and its parent written out: the instances that one object consists of.

use ontomill_express::{AttributeId, Domain, EntityId, SchemaId, TypeId};
use ontomill_protocol::{Narrowing, TemplateInput};

#[derive(Clone, Debug)]
pub struct Pattern {
    pub schema: SchemaId,
    /// The parent's come first, and so do its nodes, references and calls.
    pub parameters: Vec<Parameter>,
    /// In the order of their creation. They may refer to later ones.
    pub nodes: Vec<Node>,
    pub references: Vec<Reference>,
    /// Those in its own path and in its ancestors' paths.
    pub calls: Vec<Call>,
    /// The node that stands for the object. There is none only if the template has errors.
    pub root: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub input: TemplateInput,
    /// Of one value. A class and a library are strings.
    pub domain: Domain,
    pub is_inherited: bool,
    /// What the ancestors and then the template itself demand. Values are in canonical form.
    pub narrowings: Vec<Narrowing>,
    /// How many of those come from the ancestors.
    pub inherited_narrowings: usize,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub entity: EntityId,
    /// In the order of the path, which is that of a list's members.
    pub assignments: Vec<Assignment>,
    /// An instance with the same values for these is reused. Empty if it is always new.
    pub key: Vec<AttributeId>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub attribute: AttributeId,
    pub source: Source,
    /// The member of a SELECT that a simple value is of.
    pub typed: Option<TypeId>,
    /// What one value must be: that type, or else the attribute's or its members'.
    pub domain: Domain,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// In the canonical form of [`crate::values::read`].
    Constant(String),
    Parameter {
        position: usize,
        /// The default of a called template, for when the parameter has no value.
        fallback: Option<String>,
    },
    Node(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The line is then in an ancestor's path.
    pub is_inherited: bool,
    pub line: u32,
    /// A position in [`Pattern::calls`].
    pub call: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub name: String,
    pub node: usize,
    pub is_inherited: bool,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// A position among the compiler's templates.
    pub template: usize,
    /// The node that is its root here.
    pub root: Option<usize>,
}

impl Pattern {
    pub fn parameter(&self, name: &str) -> Option<usize> {
        let mut parameters = self.parameters.iter();
        parameters.position(|it| it.input.name.eq_ignore_ascii_case(name))
    }

    pub fn reference(&self, name: &str) -> Option<&Reference> {
        let mut references = self.references.iter();
        references.find(|it| it.name.eq_ignore_ascii_case(name))
    }

    /// Each with its node.
    pub fn assignments(&self) -> impl Iterator<Item = (usize, &Assignment)> {
        let nodes = self.nodes.iter().enumerate();
        nodes.flat_map(|(at, node)| node.assignments.iter().map(move |it| (at, it)))
    }
}

impl Parameter {
    /// The value that a variant has given it.
    pub fn fixed(&self) -> Option<&str> {
        self.narrowings.iter().find_map(|it| match it {
            Narrowing::Value(value) => Some(value.as_str()),
            _ => None,
        })
    }

    /// What it is when no value is given.
    pub fn preset(&self) -> Option<&str> {
        self.fixed().or(self.input.default.as_deref())
    }

    pub fn may_be_absent(&self) -> bool {
        self.input.is_optional && self.preset().is_none()
    }
}
