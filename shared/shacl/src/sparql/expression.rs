//! The node expressions of SHACL-AF: each gives a set of nodes for a focus node.

use std::collections::BTreeMap;

use ontomill_incremental::{Fuel, Leg, Read, Reading};
use ontomill_sparql::{FocusedQuery, Prebinding};
use ontomill_store::vocab::rdf;
use ontomill_store::{Message, Store, TermId, Triple, message};

use super::query::parameters;
use crate::conformance::Run;
use crate::footprint::after;
use crate::model::{ShapeId, Shapes};
use crate::path::Path;
use crate::vocab;

const MOST_LEVELS: usize = 32;
const MOST_PARTS: usize = 1000;

pub(crate) enum Expression {
    This,
    Constant(TermId),
    Path(Box<Expression>, Path),
    Filter(Box<Expression>, ShapeId),
    Union(Vec<Expression>),
    Intersection(Vec<Expression>),
    Call(Box<Call>),
}

pub(crate) struct Call {
    function: TermId,
    arguments: Vec<Expression>,
    /// Calls it with all its arguments.
    query: FocusedQuery,
    reads: Vec<Read>,
    has_optional_parameter: bool,
}

/// Sorted by number, without repeats.
type Nodes = Vec<TermId>;

struct Reader<'a> {
    store: &'a mut Store,
    shapes: &'a mut Shapes,
    above: Vec<TermId>,
    parts: usize,
}

impl Reader<'_> {
    fn expression(&mut self, node: TermId) -> Result<Expression, String> {
        self.parts += 1;
        if self.above.contains(&node) {
            return Err("A node expression contains itself. Take it out of the cycle.".to_owned());
        }
        if self.above.len() > MOST_LEVELS || self.parts > MOST_PARTS {
            return Err(format!(
                "A node expression has more than {MOST_LEVELS} levels or {MOST_PARTS} parts. Shorten it."
            ));
        }
        self.above.push(node);
        let expression = self.form(node);
        self.above.pop();
        expression
    }

    fn form(&mut self, node: TermId) -> Result<Expression, String> {
        if !self.store.terms.is_blank(node) {
            let is_this = vocab::name(&self.store.terms, node) == Some("this");
            return Ok(if is_this {
                Expression::This
            } else {
                Expression::Constant(node)
            });
        }
        if let Some(shape) = vocab::value(self.store, node, "filterShape")? {
            return Ok(Expression::Filter(self.input(node)?, self.shapes.id(shape)));
        }
        if let Some(path) = vocab::value(self.store, node, "path")? {
            return Ok(Expression::Path(
                self.input(node)?,
                Path::read(self.store, path)?,
            ));
        }
        if let Some(list) = vocab::value(self.store, node, "union")? {
            return self.members(list).map(Expression::Union);
        }
        if let Some(list) = vocab::value(self.store, node, "intersection")? {
            return self.members(list).map(Expression::Intersection);
        }
        let graph = self.store.asserted();
        let is_list =
            |it: &Triple| it.object == rdf::NIL || graph.object(it.object, rdf::FIRST).is_some();
        let is_call = |it: &Triple| it.predicate != rdf::REST && is_list(it);
        let calls: Vec<Triple> = graph
            .matching(Some(node), None, None)
            .filter(is_call)
            .collect();
        match calls[..] {
            [call] => self.call(call.predicate, call.object),
            _ => Err(
                "A node expression is of no known kind. Use sh:path, sh:filterShape, sh:union, \
                sh:intersection, or a function with a list of arguments."
                    .to_owned(),
            ),
        }
    }

    fn input(&mut self, node: TermId) -> Result<Box<Expression>, String> {
        let input = vocab::value(self.store, node, "nodes")?;
        input
            .map_or(Ok(Expression::This), |it| self.expression(it))
            .map(Box::new)
    }

    fn members(&mut self, list: TermId) -> Result<Vec<Expression>, String> {
        let members = self.store.asserted().list(list);
        let members =
            members.ok_or("A list in a node expression is broken or circular. Mend it.")?;
        members.into_iter().map(|it| self.expression(it)).collect()
    }

    fn call(&mut self, function: TermId, list: TermId) -> Result<Expression, String> {
        let arguments = self.members(list)?;
        let query = call_query(self.store, function, &vec![true; arguments.len()])?;
        Ok(Expression::Call(Box::new(Call {
            function,
            arguments,
            reads: query.footprint(&mut self.store.terms).0,
            query,
            has_optional_parameter: parameters(self.store, function)
                .iter()
                .any(|it| it.is_optional),
        })))
    }
}

impl Expression {
    /// The shapes that it filters by are asked for, and still have to be read.
    pub fn read(store: &mut Store, shapes: &mut Shapes, node: TermId) -> Result<Self, String> {
        let (above, parts) = (Vec::new(), 0);
        Reader {
            store,
            shapes,
            above,
            parts,
        }
        .expression(node)
    }

    pub fn constant(&self) -> Option<TermId> {
        match self {
            Self::Constant(term) => Some(*term),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::This | Self::Constant(_) => &[],
            Self::Path(input, _) | Self::Filter(input, _) => std::slice::from_ref(input),
            Self::Union(members) | Self::Intersection(members) => members,
            Self::Call(call) => &call.arguments,
        }
    }

    pub fn shapes(&self) -> Vec<ShapeId> {
        let mut shapes: Vec<ShapeId> = self.operands().iter().flat_map(Self::shapes).collect();
        if let Self::Filter(_, shape) = self {
            shapes.push(*shape);
        }
        shapes
    }

    /// The way from the focus node to all of its nodes, if there is one.
    pub fn route(&self) -> Option<Vec<Leg>> {
        match self {
            Self::This => Some(Vec::new()),
            Self::Path(input, path) => Some([input.route()?, path.legs()].concat()),
            Self::Filter(input, _) => input.route(),
            Self::Intersection(members) => members.iter().find_map(Self::route),
            Self::Constant(_) | Self::Union(_) | Self::Call(_) => None,
        }
    }

    pub fn add_reads(&self, of_shape: &dyn Fn(ShapeId) -> Vec<Read>, reads: &mut Vec<Read>) {
        let first = reads.len();
        self.operands()
            .iter()
            .for_each(|it| it.add_reads(of_shape, reads));
        let (route, own) = match self {
            Self::Path(input, path) => (input.route(), path.reads(&[], Reading::Positive)),
            Self::Filter(input, shape) => (input.route(), of_shape(*shape)),
            Self::Call(call) => {
                // It may give one result while an argument is missing, and another later.
                for read in reads[first..]
                    .iter_mut()
                    .filter(|_| call.has_optional_parameter)
                {
                    read.reading = Reading::Negative;
                }
                (None, call.reads.clone())
            }
            _ => return,
        };
        reads.extend(own.into_iter().map(|read| match &route {
            Some(route) => after(route, read),
            None => Read {
                anchor: None,
                ..read
            },
        }));
    }

    /// The nodes for each of the foci.
    pub fn evaluate(&self, run: &mut Run, foci: &[TermId]) -> Result<Vec<Nodes>, String> {
        let operands = self.operands().iter().map(|it| it.evaluate(run, foci));
        let operands = operands.collect::<Result<Vec<_>, String>>()?;
        let mut results = vec![Nodes::new(); foci.len()];
        let of = |at: usize| {
            operands
                .iter()
                .map(move |it| &it[at][..])
                .collect::<Vec<_>>()
        };
        if let Self::Call(call) = self {
            call.add_results(run, foci, &of, &mut results)?;
        }
        for (at, nodes) in results.iter_mut().enumerate() {
            let inputs = of(at);
            let all = inputs.iter().copied().flatten().copied();
            match self {
                Self::This => nodes.push(foci[at]),
                Self::Constant(term) => nodes.push(*term),
                Self::Path(_, path) => {
                    // With one name for each value, a rule would lose results when it equates them.
                    let values = all.flat_map(|it| path.values(run.store, it, run.fuel));
                    nodes.extend(values.flat_map(|it| run.store.aliases.names(it)));
                }
                Self::Filter(_, shape) => {
                    for node in all {
                        nodes.extend(run.conforms(node, *shape)?.then_some(node));
                    }
                }
                Self::Union(_) => nodes.extend(all),
                Self::Intersection(_) => {
                    nodes.extend(
                        all.filter(|node| inputs.iter().all(|it| it.binary_search(node).is_ok())),
                    );
                }
                Self::Call(_) => {}
            }
            run.spend(nodes.len())?;
            nodes.sort_unstable();
            nodes.dedup();
        }
        Ok(results)
    }

    pub fn words(&self) -> Message {
        let (before, between, after) = match self {
            Self::This => return message!["it"],
            Self::Constant(term) => return message![*term],
            Self::Path(input, path) if matches!(**input, Self::This) => {
                return Message([message!["its "].0, path.words().0].concat());
            }
            Self::Path(_, path) => (
                Message([path.words().0, message![" of "].0].concat()),
                "",
                "",
            ),
            Self::Filter(..) => (message![], "", ", if that fits a shape"),
            Self::Union(_) => (message!["("], " and ", ")"),
            Self::Intersection(_) => (message!["(what is both "], " and ", ")"),
            Self::Call(call) => (message![call.function, "("], ", ", ")"),
        };
        let mut parts = before.0;
        for (at, operand) in self.operands().iter().enumerate() {
            parts.extend((at > 0).then(|| between.into()));
            parts.extend(operand.words().0);
        }
        parts.push(after.into());
        Message(parts)
    }
}

impl Call {
    fn add_results<'a>(
        &self,
        run: &mut Run,
        foci: &[TermId],
        arguments_of: &dyn Fn(usize) -> Vec<&'a [TermId]>,
        results: &mut [Nodes],
    ) -> Result<(), String> {
        // By the arguments that they give.
        let mut calls = BTreeMap::<Vec<bool>, (Vec<Vec<TermId>>, Vec<usize>)>::new();
        for (at, focus) in foci.iter().enumerate() {
            for arguments in combinations(run, &arguments_of(at))? {
                if self.has_optional_parameter || !arguments.contains(&None) {
                    let (rows, owners) = calls
                        .entry(arguments.iter().map(Option::is_some).collect())
                        .or_default();
                    rows.push(
                        [*focus]
                            .into_iter()
                            .chain(arguments.into_iter().flatten())
                            .collect(),
                    );
                    owners.push(at);
                }
            }
        }
        for (given, (rows, owners)) in calls {
            let partial = given
                .contains(&false)
                .then(|| call_query(run.store, self.function, &given));
            let partial = partial.transpose()?;
            let query = partial.as_ref().unwrap_or(&self.query);
            for solution in query.solve_rows(run.store, &rows, run.fuel)? {
                let result = solution.get("result").map(|it| run.store.terms.intern(it));
                results[owners[solution.row]].extend(result);
            }
        }
        Ok(())
    }
}

/// An argument that is not given stays unbound.
fn call_query(store: &Store, function: TermId, given: &[bool]) -> Result<FocusedQuery, String> {
    let variables: Vec<String> = (0..given.len())
        .map(|at| format!("?argument{at}"))
        .collect();
    let varying = variables.iter().zip(given).filter(|it| *it.1);
    let binding = Prebinding {
        varying: varying.map(|it| it.0[1..].to_owned()).collect(),
        ..Prebinding::default()
    };
    let name = store.terms.term(function).to_string();
    let text = format!("SELECT ({name}({}) AS ?result) {{}}", variables.join(", "));
    FocusedQuery::from_text(store, &text, &BTreeMap::new(), name, &binding)
}

/// Each way to take one node from each set. An empty set gives `None`.
pub(crate) fn combinations(
    run: &Run,
    sets: &[&[TermId]],
) -> Result<Vec<Vec<Option<TermId>>>, String> {
    let cost = sets.iter().map(|it| it.len().max(1));
    run.spend(cost.fold(Fuel::RESULT as usize, usize::saturating_mul))?;
    let mut all = vec![Vec::new()];
    for set in sets {
        let choices: Vec<_> = (0..set.len().max(1))
            .map(|at| set.get(at).copied())
            .collect();
        let longer = all
            .iter()
            .flat_map(|known| choices.iter().map(move |it| [&known[..], &[*it]].concat()));
        all = longer.collect();
    }
    Ok(all)
}
