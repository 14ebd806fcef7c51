//! Flows as SPARQL. Each instance is bound in an EXISTS of its own, from one that is bound already,
//! so the order of the search is ours in any engine, and ends at the first match.

use std::collections::BTreeSet;

use ontomill_express::{Declared, Domain};
use ontomill_ontostep::{names, underlying};
use ontomill_protocol::Narrowing;
use ontomill_store::vocab::rdf;

use super::shape::{Flow, Shape};
use crate::Assignment;

/// The parts of a group graph pattern.
pub(super) type Lines = Vec<String>;

/// What an assignment's value must be, beyond what the shape says.
#[derive(Clone)]
pub(super) struct Demand<'a> {
    pub node: usize,
    pub assignment: &'a Assignment,
    pub narrowing: Narrowing,
    pub may_be_absent: bool,
    /// Nothing else fills the attribute, so all its values must comply.
    pub is_alone: bool,
}

pub(super) struct Writer<'a> {
    shape: &'a Shape<'a>,
    /// The schemas whose terms were written.
    schemas: BTreeSet<String>,
    /// Sets the variables of a second match apart.
    pub suffix: &'static str,
    pub demands: Vec<&'a Demand<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(shape: &'a Shape<'a>) -> Self {
        Self {
            shape,
            schemas: BTreeSet::new(),
            suffix: "",
            demands: Vec::new(),
        }
    }

    pub fn query(self, head: &str, lines: Lines) -> String {
        let declare = |it: &String| format!("PREFIX {it}: <{}>", names::term_iri(it, ""));
        let prefixes = self.schemas.iter().map(declare);
        Vec::from_iter(prefixes.chain(group(&format!("{head} WHERE"), lines))).join("\n")
    }

    pub fn variable(&self, node: usize) -> String {
        let pattern = self.shape.pattern;
        let name = match pattern.references.iter().find(|it| it.node == node) {
            _ if node == self.shape.root => return "?this".to_owned(),
            Some(reference) if reference.name.is_ascii() => &reference.name,
            _ => &self.shape.model[pattern.nodes[node].entity].name,
        };
        format!("?{name}_{node}{}", self.suffix)
    }

    fn term(&mut self, iri: &str) -> String {
        let own = iri.strip_prefix(&names::schema_iri(""));
        let (schema, name) = own.and_then(|it| it.split_once('#')).unwrap_or_default();
        if schema.is_empty() {
            return format!("<{iri}>");
        }
        self.schemas.insert(schema.to_owned());
        format!("{schema}:{name}")
    }

    fn property(&mut self, assignment: &Assignment) -> String {
        self.term(&names::attribute_iri(
            self.shape.model,
            assignment.attribute,
        ))
    }

    /// Holds if the flows match, given the `bound` nodes.
    pub fn matches(&mut self, flows: &[&Flow<'a>], bound: &[usize]) -> Lines {
        let fixed = bound
            .iter()
            .copied()
            .chain(self.demands.iter().map(|it| it.node));
        let twins = self.shape.twins(flows, &Vec::from_iter(fixed));
        self.search(flows, bound, &twins)
    }

    fn search(&mut self, flows: &[&Flow<'a>], bound: &[usize], twins: &[(usize, usize)]) -> Lines {
        let mut lines = Vec::new();
        for branch in self.shape.branches(flows, bound) {
            let first = branch[0];
            let Some(node) = first.reaches.filter(|it| !bound.contains(it)) else {
                lines.extend(exists(self.link(first)));
                continue;
            };
            let bound = [bound, &[node]].concat();
            let is_closed = |it: &&Flow| bound.contains(&it.owner) && bound.contains(&it.target);
            let (closed, open): (Vec<_>, Vec<_>) = branch[1..].iter().copied().partition(is_closed);
            let mut arrival = self.link(first);
            let plain = arrival.len();
            arrival.extend(self.tests(node, &bound));
            arrival.extend(twins.iter().filter(|it| it.0 == node).map(|it| {
                // A blank node has no text, and so may come anywhere.
                let [later, earlier] = [it.0, it.1].map(|it| self.variable(it));
                format!("FILTER COALESCE(STR({earlier}) < STR({later}), true)")
            }));
            arrival.extend(self.search(&closed, &bound, twins));
            // An engine may try the filters of one group in any order.
            if arrival.len() > plain && !open.is_empty() {
                arrival = group("", arrival);
            }
            arrival.push(self.typing(node));
            arrival.extend(self.search(&open, &bound, twins));
            lines.extend(exists(arrival));
        }
        lines
    }

    /// Binds the nodes along a way from the root.
    pub fn walk(&mut self, way: &[&Flow<'a>], bound: &mut Vec<usize>) -> Lines {
        let mut lines = Vec::new();
        for (flow, node) in way.iter().filter_map(|it| Some((it, it.reaches?))) {
            lines.extend(self.link(flow));
            lines.push(self.typing(node));
            lines.extend(self.tests(node, bound));
            bound.push(node);
        }
        lines
    }

    fn link(&mut self, flow: &Flow) -> Lines {
        let [owner, target] = [flow.owner, flow.target].map(|it| self.variable(it));
        let link = format!("{owner} {} {target} .", self.property(flow.assignment));
        let typing =
            |(node, class): &(usize, String)| format!("{} a <{class}> .", self.variable(*node));
        [link]
            .into_iter()
            .chain(flow.classes.iter().map(typing))
            .collect()
    }

    fn typing(&mut self, node: usize) -> String {
        let entity = Declared::Entity(self.shape.pattern.nodes[node].entity);
        let class = self.term(&names::declared_iri(self.shape.model, entity));
        format!("{} a {class} .", self.variable(node))
    }

    /// What a variant sets on an inherited instance is no part of the parent's checks.
    fn tests(&mut self, node: usize, bound: &[usize]) -> Lines {
        let rivals = self.shape.rivals[node]
            .iter()
            .filter(|it| bound.contains(it));
        let rivals = Vec::from_iter(rivals.map(|it| self.variable(*it))).join(", ");
        let differs = format!("FILTER ({} NOT IN ({rivals}))", self.variable(node));
        let mut lines = Vec::from_iter((!rivals.is_empty()).then_some(differs));
        let is_inherited = self.shape.pattern.nodes[node].origin.is_inherited;
        for (assignment, text) in self.shape.constants(node) {
            if assignment.origin.is_inherited == is_inherited {
                let test = self.equals(assignment, text);
                lines.push(format!("FILTER {}", self.has(node, assignment, &test)));
            }
        }
        lines.extend(self.demands_on(node));
        lines
    }

    pub fn demands_on(&mut self, node: usize) -> Lines {
        let mut lines = Vec::new();
        for demand in self
            .demands
            .clone()
            .into_iter()
            .filter(|it| it.node == node)
        {
            let (assignment, test) = (demand.assignment, self.meets(demand));
            if !demand.may_be_absent {
                lines.push(format!("FILTER {}", self.has(node, assignment, &test)));
            }
            // With one value, the first test says it all.
            if demand.is_alone
                && (demand.may_be_absent || self.shape.is_aggregate(node, assignment))
            {
                let breaks = format!("!COALESCE({test}, false)");
                lines.push(format!(
                    "FILTER NOT {}",
                    self.has(node, assignment, &breaks)
                ));
            }
        }
        lines
    }

    fn has(&mut self, node: usize, assignment: &Assignment, test: &str) -> String {
        let (owner, property) = (self.variable(node), self.property(assignment));
        let inner = assignment
            .typed
            .map(|_| format!("/<{}value>", rdf::NAMESPACE));
        let inner = inner.unwrap_or_default();
        format!("EXISTS {{ {owner} {property}{inner} ?value FILTER ({test}) }}")
    }

    fn meets(&mut self, demand: &Demand) -> String {
        match &demand.narrowing {
            Narrowing::Value(text) => self.equals(demand.assignment, text),
            Narrowing::OneOf(texts) => {
                Vec::from_iter(texts.iter().map(|it| self.equals(demand.assignment, it)))
                    .join(" || ")
            }
            Narrowing::Range { min, max } => {
                let limits = [(">=", min), ("<=", max)].into_iter();
                let test = |(sign, limit): (_, &Option<String>)| {
                    Some(format!("?value {sign} {}", number(limit.as_ref()?)))
                };
                Vec::from_iter(limits.filter_map(test)).join(" && ")
            }
        }
    }

    /// The text is in canonical form.
    fn equals(&mut self, assignment: &Assignment, text: &str) -> String {
        let model = self.shape.model;
        match underlying(model, &assignment.domain) {
            Domain::Integer | Domain::Real | Domain::Number => format!("?value = {}", number(text)),
            Domain::Boolean | Domain::Logical if text != "unknown" => format!("?value = {text}"),
            Domain::Declared(Declared::Type(id)) => {
                format!("?value = <{}>", names::item_iri(model, *id, text))
            }
            _ => format!("STR(?value) = {}", quoted(text)),
        }
    }
}

/// A fraction is written as a double, as the values of a REAL are.
fn number(text: &str) -> String {
    match text.parse::<f64>() {
        _ if text.parse::<i64>().is_ok() => text.to_owned(),
        Ok(number) if number.is_finite() => format!("{number:e}"),
        _ => quoted(text),
    }
}

fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n").replace('\r', "\\r"))
}

pub(super) fn group(head: &str, lines: Lines) -> Lines {
    let inner = lines.into_iter().map(|it| format!("  {it}"));
    let start = format!("{head} {{").trim_start().to_owned();
    [start]
        .into_iter()
        .chain(inner)
        .chain(["}".to_owned()])
        .collect()
}

fn exists(lines: Lines) -> Lines {
    group("FILTER EXISTS", lines)
}

pub(super) fn lacks(lines: Lines) -> Lines {
    group("FILTER NOT EXISTS", lines)
}

/// Holds if the first does, or the second does not.
pub(super) fn holds_or_lacks(held: Lines, lacking: Lines) -> Lines {
    let mut lines = [
        group("FILTER (EXISTS", held),
        group("|| NOT EXISTS", lacking),
    ]
    .concat();
    lines.push(")".to_owned());
    lines
}
