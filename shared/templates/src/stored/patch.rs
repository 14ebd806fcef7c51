//! The least that must change for a node to be as it is described.

use ontomill_store::vocab::{rdfs, xsd};
use ontomill_store::{Graph, TermId, Triple, closure};

use super::Field;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Text(String),
    Number(usize),
    True,
    Iri(String),
    /// A blank node.
    Node(Description),
}

/// Properties by IRI, each with all its values. What it does not list is left as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description(pub Vec<(String, Vec<Value>)>);

impl Description {
    pub fn with(self, field: Field, values: impl IntoIterator<Item = Value>) -> Self {
        self.with_iri(field.iri(), values)
    }

    pub fn with_iri(mut self, property: String, values: impl IntoIterator<Item = Value>) -> Self {
        self.0.push((property, values.into_iter().collect()));
        self
    }

    pub fn with_text(self, field: Field, text: Option<&str>) -> Self {
        self.with(field, text.map(|it| Value::Text(it.to_owned())))
    }

    pub fn with_flag(self, field: Field, is_set: bool) -> Self {
        self.with(field, is_set.then_some(Value::True))
    }

    pub fn with_comment(self, text: &str) -> Self {
        let comment = (!text.is_empty()).then(|| Value::Text(text.to_owned()));
        self.with_iri(super::comment_iri(), comment)
    }

    /// Whether the node has the same name, or else the same comment.
    fn is_new_form_of(&self, graph: Graph, node: TermId) -> bool {
        let (property, text) = match Field::Name.text(graph, node) {
            Some(name) => (Field::Name.iri(), Some(name)),
            None => (super::comment_iri(), graph.text(node, rdfs::COMMENT)),
        };
        text.is_some_and(|it| (self.0).contains(&(property, vec![Value::Text(it.to_owned())])))
    }
}

#[derive(Debug, Default)]
pub struct Patch {
    pub removed: Vec<Triple>,
    pub added: Vec<(TermId, String, Value)>,
}

impl Patch {
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    pub fn describe(&mut self, graph: Graph, node: TermId, wanted: &Description) {
        for (property, values) in &wanted.0 {
            let known = graph.terms().find_iri(property).into_iter();
            let stated = known.flat_map(|it| graph.matching(Some(node), Some(it), None));
            self.replace(graph, stated.collect(), node, property, values);
        }
    }

    /// Puts the values in the place of some of a node's statements. A blank node that only changes
    /// is kept, and with it whatever else is said about it.
    pub fn replace(
        &mut self,
        graph: Graph,
        mut stated: Vec<Triple>,
        node: TermId,
        property: &str,
        values: &[Value],
    ) {
        stated.sort_by_key(|it| graph.terms().text(it.object));
        let mut take = |fits: &dyn Fn(TermId) -> bool| {
            let position = stated.iter().position(|it| fits(it.object))?;
            Some(stated.remove(position).object)
        };
        let is_missing = |value: &&Value| take(&|it| is_same(graph, it, value)).is_none();
        for value in Vec::from_iter(values.iter().filter(is_missing)) {
            if let Value::Node(wanted) = value
                && let Some(old) = take(&|it| wanted.is_new_form_of(graph, it))
            {
                self.describe(graph, old, wanted);
            } else {
                self.added.push((node, property.to_owned(), value.clone()));
            }
        }
        stated.into_iter().for_each(|it| self.remove(graph, it));
    }

    /// With the blank nodes that it leads to.
    pub fn remove(&mut self, graph: Graph, triple: Triple) {
        self.removed.push(triple);
        let is_blank = move |it: &TermId| graph.terms().is_blank(*it);
        let facts = move |node| graph.matching(Some(node), None, None);
        if is_blank(&triple.object) {
            let parts = |node| facts(node).map(|it| it.object).filter(is_blank);
            (self.removed).extend(closure(triple.object, parts).into_iter().flat_map(facts));
        }
    }
}

fn is_same(graph: Graph, term: TermId, value: &Value) -> bool {
    let (terms, text) = (graph.terms(), graph.terms().text(term));
    match value {
        // Git may change the line ends within a long text.
        Value::Text(wanted) => {
            terms.is_literal(term) && text.replace("\r\n", "\n") == wanted.replace("\r\n", "\n")
        }
        Value::Number(wanted) => text.parse() == Ok(*wanted),
        Value::True => terms.datatype(term) == Some(xsd::BOOLEAN) && matches!(text, "true" | "1"),
        Value::Iri(wanted) => terms.is_iri(term) && text == wanted,
        Value::Node(wanted) => {
            let mut patch = Patch::default();
            patch.describe(graph, term, wanted);
            !terms.is_literal(term) && patch.is_empty()
        }
    }
}
