//! What is ambiguous or unknown is refused, since a guess could weaken a check.

use ontomill_protocol::{
    Dex, InputKind, Membership, Named, Narrowing, Specialization, Template, TemplateInput,
    Uniqueness,
};
use ontomill_store::vocab::rdfs;
use ontomill_store::{Dictionary, Graph, TermId, Triple};

use super::{Field, TEMPLATE_PREFIX, VERSION};

/// What is wrong, as a sentence.
type Read<T> = Result<T, String>;

/// The templates or the DEXs, by the field of their version. Sorted by IRI.
pub fn nodes(graph: Graph, version: Field) -> Vec<TermId> {
    let property = version.term(graph.terms()).into_iter();
    let stated = property.flat_map(|it| graph.with_predicate(it));
    let mut nodes = Vec::from_iter(stated.map(|it| it.subject));
    nodes.sort_by_key(|it| graph.terms().text(*it));
    nodes.dedup();
    nodes
}

/// A sentence, if a template or a DEX is in a format that this release does not read.
pub fn unknown_version(
    terms: &Dictionary,
    triples: impl IntoIterator<Item = Triple>,
) -> Option<String> {
    let fields = [Field::TemplateVersion, Field::DexVersion].map(|it| it.term(terms));
    let is_unknown = |it: &Triple| {
        fields.contains(&Some(it.predicate)) && terms.text(it.object).parse() != Ok(VERSION)
    };
    let found = triples.into_iter().find(is_unknown)?;
    let (name, version) = (terms.local_name(found.subject), terms.text(found.object));
    Some(format!(
        "The format of {name} is of version {version}; this Ontomill reads version {VERSION}."
    ))
}

pub fn template(graph: Graph, node: TermId, label: &dyn Fn(TermId) -> String) -> Read<Template> {
    let node = Node { graph, node }.of_known_version()?;
    let parent = node.only(Field::Parent)?.map(|it| name_of(graph, it));
    let specializations = node.parts(Field::Specialization, specialization)?;
    let is_member = node.is(Field::IsFamilyMember) || parent.is_some();
    Ok(Template {
        name: node.required(Field::Name)?,
        documentation: node.comment(),
        schema: node.required(Field::Schema)?.to_ascii_lowercase(),
        inputs: node.parts(Field::Input, |it| input(it, label))?,
        uniqueness: node.parts(Field::Unique, uniqueness)?,
        path: node.text(Field::Path)?.unwrap_or_default(),
        is_business_object: node.is(Field::IsBusinessObject),
        family: (is_member || !specializations.is_empty()).then_some(Membership {
            parent,
            specializations,
        }),
    })
}

pub fn dex(graph: Graph, node: TermId) -> Read<Dex> {
    let named = |member: TermId| Named {
        id: graph.terms().key(member),
        label: name_of(graph, member),
    };
    let mut templates = Vec::from_iter(Field::Member.values(graph, node).into_iter().map(named));
    templates.sort_by_key(|it| it.label.to_lowercase());
    let id = graph.terms().key(node);
    let node = Node { graph, node }.of_known_version()?;
    Ok(Dex {
        id,
        name: node.required(Field::Name)?,
        documentation: node.comment(),
        templates,
        is_enforced: node.is(Field::IsEnforced),
    })
}

/// Of a template in any document. If none has it, its IRI tells the name that it was made with.
fn name_of(graph: Graph, template: TermId) -> String {
    let terms = graph.terms();
    let spelt = match terms.is_literal(template) {
        true => terms.text(template),
        false => terms.local_name(template),
    };
    let stated = Field::Name.text(graph.store().asserted(), template);
    let name = stated.or(spelt.strip_prefix(TEMPLATE_PREFIX));
    name.unwrap_or(spelt).to_owned()
}

fn input(node: Node, label: &dyn Fn(TermId) -> String) -> Read<TemplateInput> {
    let named = |class| Named {
        id: node.graph.terms().key(class),
        label: label(class),
    };
    let kind = match node.required(Field::Kind)?.as_str() {
        "text" => InputKind::Text,
        "integer" => InputKind::Integer,
        "real" => InputKind::Real,
        "boolean" => InputKind::Boolean,
        "library" => InputKind::Library,
        "declared" => InputKind::Declared(node.required(Field::DeclaredType)?),
        "class" => InputKind::Class {
            under: node.only(Field::Under)?.map(named),
        },
        other => return Err(format!("“{other}” is no kind of input.")),
    };
    Ok(TemplateInput {
        name: node.required(Field::Name)?,
        documentation: node.comment(),
        kind,
        is_optional: node.is(Field::IsOptional),
        is_many: node.is(Field::IsMany),
        default: node.text(Field::Default)?,
        is_entry: node.is(Field::IsEntry),
    })
}

fn uniqueness(node: Node) -> Read<Uniqueness> {
    Ok(Uniqueness {
        entity: node.required(Field::Entity)?,
        attributes: node.parts(Field::Attribute, |it| it.required(Field::Name))?,
    })
}

fn specialization(node: Node) -> Read<Specialization> {
    let narrowing = match node.required(Field::Narrowing)?.as_str() {
        "value" => Narrowing::Value(node.required(Field::Value)?),
        "one of" => Narrowing::OneOf(node.parts(Field::Value, |it| it.required(Field::Value))?),
        "range" => Narrowing::Range {
            min: node.text(Field::Min)?,
            max: node.text(Field::Max)?,
        },
        other => return Err(format!("“{other}” is no kind of specialization.")),
    };
    let input = node.required(Field::Name)?;
    Ok(Specialization { input, narrowing })
}

#[derive(Clone, Copy)]
struct Node<'a> {
    graph: Graph<'a>,
    node: TermId,
}

impl Node<'_> {
    fn of_known_version(self) -> Read<Self> {
        let terms = self.graph.terms();
        if !terms.is_iri(self.node) {
            return Err("It has no IRI.".to_owned());
        }
        let facts = self.graph.matching(Some(self.node), None, None);
        unknown_version(terms, facts).map_or(Ok(self), Err)
    }

    fn only(self, field: Field) -> Read<Option<TermId>> {
        match field.values(self.graph, self.node)[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(format!("ontomill:{} has several values.", field.name())),
        }
    }

    fn text(self, field: Field) -> Read<Option<String>> {
        let text = |it| self.graph.terms().text(it).to_owned();
        Ok(self.only(field)?.map(text))
    }

    fn required(self, field: Field) -> Read<String> {
        let missing = || format!("ontomill:{} is missing.", field.name());
        self.text(field)?.ok_or_else(missing)
    }

    fn is(self, field: Field) -> bool {
        field.is_set(self.graph, self.node)
    }

    fn comment(self) -> String {
        let comment = self.graph.text(self.node, rdfs::COMMENT);
        comment.unwrap_or_default().to_owned()
    }

    fn parts<T>(self, field: Field, read: impl Fn(Self) -> Read<T>) -> Read<Vec<T>> {
        let mut parts = field.values(self.graph, self.node);
        parts.sort_by_cached_key(|it| {
            let order = Field::Order.text(self.graph, *it);
            let order = order.and_then(|it| it.parse().ok()).unwrap_or(usize::MAX);
            (order, Field::Name.text(self.graph, *it))
        });
        let parts = parts.into_iter().map(|node| Self { node, ..self });
        parts.map(read).collect()
    }
}
