//! Templates and DEXs as triples. All are annotations on nodes without a type, so that no reasoner
//! takes them for individuals, and every OWL syntax keeps them.

mod patch;
mod read;
mod write;

use ontomill_store::vocab::{ontomill, rdfs};
use ontomill_store::{Dictionary, Graph, TermId};

pub use patch::{Description, Patch, Value};
pub use read::{dex, nodes, template, unknown_version};
pub use write::{of_dex, of_template};

pub const VERSION: usize = 1;

/// What the local name of a template's IRI starts with.
pub const TEMPLATE_PREFIX: &str = "template.";

macro_rules! fields {
    ($($field:ident $name:literal,)*) => {
        /// The properties of the format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Field { $($field,)* }

        impl Field {
            fn name(self) -> &'static str {
                match self { $(Self::$field => $name,)* }
            }
        }
    };
}

fields! {
    TemplateVersion "templateVersion",
    DexVersion "dexVersion",
    Name "name",
    Schema "schema",
    Path "instantiationPath",
    IsBusinessObject "isBusinessObject",
    Order "order",
    Input "input",
    Kind "inputKind",
    DeclaredType "declaredType",
    Under "under",
    IsOptional "isOptional",
    IsMany "isMany",
    Default "default",
    IsEntry "isEntry",
    Unique "unique",
    Entity "entity",
    Attribute "attribute",
    IsFamilyMember "isFamilyMember",
    Parent "parent",
    Specialization "specialization",
    Narrowing "narrowing",
    Value "value",
    Min "min",
    Max "max",
    Member "member",
    IsEnforced "isEnforced",
    YieldsClass "yieldsClass",
    YieldsParent "yieldsParent",
    YieldsProperty "yieldsProperty",
    YieldedBy "yieldedBy",
    IsYielded "isYielded",
}

impl Field {
    pub fn iri(self) -> String {
        [ontomill::NAMESPACE, self.name()].concat()
    }

    pub fn term(self, terms: &Dictionary) -> Option<TermId> {
        terms.find_iri(&self.iri())
    }

    /// Sorted by spelling.
    pub fn values(self, graph: Graph, node: TermId) -> Vec<TermId> {
        let property = self.term(graph.terms()).into_iter();
        let mut values = Vec::from_iter(property.flat_map(|it| graph.objects(node, it)));
        values.sort_by_key(|it| graph.terms().text(*it));
        values
    }

    pub fn value(self, graph: Graph, node: TermId) -> Option<TermId> {
        graph.object(node, self.term(graph.terms())?)
    }

    /// The nodes that have the value, in no order.
    pub fn holders(self, graph: Graph, value: TermId) -> Vec<TermId> {
        let property = self.term(graph.terms()).into_iter();
        property.flat_map(|it| graph.subjects(it, value)).collect()
    }

    pub fn text<'a>(self, graph: Graph<'a>, node: TermId) -> Option<&'a str> {
        Some(graph.terms().text(self.value(graph, node)?))
    }

    pub fn is_set(self, graph: Graph, node: TermId) -> bool {
        matches!(self.text(graph, node), Some("true" | "1"))
    }
}

fn comment_iri() -> String {
    [rdfs::NAMESPACE, "comment"].concat()
}
