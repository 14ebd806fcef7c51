//! Runs the queries, expressions and functions that are only named once a query is running.

use ontomill_store::{Store, TermId};
use oxrdf::{Literal, Term, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};

use super::builtin::{Call, Native, Reads, is_named};
use super::library::Parameter;
use super::magic::Side;
use super::run::{Invocation, Row};
use super::{Callee, Run};
use crate::parse::{parse, prefixes};
use crate::prebinding::{Clauses, Form};
use crate::spin::{bodies, expression_text, is_query};

const ANY: usize = usize::MAX;

pub(super) const NATIVES: &[Native] = &[
    Native::value("spin:eval", 1, ANY, eval).reading(Reads::Anything),
    Native::value("spin:ask", 1, ANY, ask).reading(Reads::Anything),
    Native::value("spif:invoke", 1, ANY, invoke).reading(Reads::Anything),
    Native::rows("spin:select", Side::Subject, 1, ANY, rows).reading(Reads::Anything),
    Native::rows("spin:construct", Side::Subject, 1, ANY, rows).reading(Reads::Anything),
];

fn eval(call: &Call) -> Option<Term> {
    let node = call.term(0)?;
    if node.is_literal() || call.id(0).is_none() {
        return Some(node.clone());
    }
    let first = invocations(call)?.into_iter().next()?;
    call.run.first_value(&first.callee, first.bindings)
}

/// Of a template's several bodies, any may say yes.
fn ask(call: &Call) -> Option<Term> {
    let holds = |invocation| {
        let first = Invocation {
            first_only: true,
            ..invocation
        };
        !call.run.invoke(first).is_empty()
    };
    Some(Literal::from(invocations(call)?.into_iter().any(holds)).into())
}

fn rows(call: &Call) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    for invocation in invocations(call)? {
        let callee = call.run.callee(&invocation.callee)?;
        if callee.form == Form::Ask {
            rows.push(vec![
                call.run
                    .first_value(&invocation.callee, invocation.bindings),
            ]);
            continue;
        }
        let answer = call.run.invoke(invocation);
        call.run.fuel.spend(answer.len() as u64);
        rows.extend(
            answer
                .iter()
                .map(|row| row[callee.parameters.len()..].to_vec()),
        );
    }
    Some(rows)
}

/// One for each query that the first argument stands for. The other arguments come in pairs: a
/// variable, named by a string or by a property, and its value.
fn invocations(call: &Call) -> Option<Vec<Invocation>> {
    let pair = |at: usize| {
        let name = call.text(at)?.rsplit(['#', '/', ':']).next()?;
        let name = name.trim_start_matches(['?', '$', '_']);
        Some((Variable::new(name).ok()?, call.term(at + 1)?.clone()))
    };
    let given: Vec<_> = (1..call.arguments.len())
        .step_by(2)
        .filter_map(pair)
        .collect();

    let (run, node) = (call.run, call.term(0)?);
    let what = match node {
        Term::BlankNode(_) => "a stored query".to_owned(),
        named => named.to_string(),
    };
    let name = |at: usize| format!("{what}\n{node} {} {at}", call.name);
    if run.callee(&name(0)).is_none() {
        let store = run.graph.store();
        // The dictionary keeps a term whose triples are gone.
        let graph = store.asserted();
        let is_described = |id| graph.matching(Some(id), None, None).next().is_some();
        let loaded = match call.id(0) {
            Some(id) if is_named(call.name, "spin:eval") && !is_query(store, id) => {
                expression(store, id).and_then(|callee| add(run, name(0), callee))
            }
            Some(id) if is_described(id) => queries(store, id).and_then(|callees| {
                let mut numbered = callees.into_iter().enumerate();
                numbered.try_for_each(|(at, callee)| add(run, name(at), callee))
            }),
            _ => Err("It is not defined. Open the file that defines it.".to_owned()),
        };
        if let Err(error) = loaded {
            run.fail(format!("It cannot run {what}: {error}"));
            return None;
        }
    }
    let invocation = |callee: String| {
        let mut bindings = given.clone();
        for parameter in &run.callee(&callee)?.parameters {
            if given.iter().all(|it| it.0 != parameter.variable) {
                bindings.push((parameter.variable.clone(), parameter.default.clone()?));
            }
        }
        Some(Invocation {
            callee,
            bindings,
            first_only: false,
        })
    };
    Some((0..).map(name).map_while(invocation).collect())
}

fn expression(store: &Store, node: TermId) -> Result<Callee, String> {
    let text = format!("SELECT ({} AS ?_value) {{}}", expression_text(store, node)?);
    let query = parse(&text, &prefixes(store, store.home_of(node))).map_err(|it| it.to_string())?;
    Ok(Callee::new(Clauses::of_query(query)?, Vec::new(), false))
}

fn queries(store: &Store, node: TermId) -> Result<Vec<Callee>, String> {
    let mut callees = Vec::new();
    for body in bodies(store, node)? {
        let clauses = Clauses::of_query(body.query()?)?;
        let arguments = body.bindings.into_iter().map(|(name, term)| Parameter {
            variable: Variable::new_unchecked(name),
            default: Some(term),
            is_required: false,
        });
        callees.push(Callee::new(clauses, arguments.collect(), false));
    }
    Ok(callees)
}

fn add(run: &Run, name: String, mut callee: Callee) -> Result<(), String> {
    let mut library = run.library.borrow_mut();
    library.link(run.graph.store(), &mut callee.pattern)?;
    library.insert(name, callee);
    Ok(())
}

fn invoke(call: &Call) -> Option<Term> {
    let Term::NamedNode(function) = call.term(0)? else {
        return None;
    };
    let variables: Vec<Variable> = (1..call.arguments.len()).map(Callee::numbered).collect();
    let name = format!("{function}\n{}", variables.len());
    if call.run.callee(&name).is_none() {
        let result = Variable::new_unchecked("result");
        let arguments = variables.iter().cloned().map(Expression::from).collect();
        let inner = GraphPattern::Extend {
            inner: Box::default(),
            variable: result.clone(),
            expression: Expression::FunctionCall(Function::Custom(function.clone()), arguments),
        };
        let pattern = GraphPattern::Project {
            inner: inner.into(),
            variables: vec![result],
        };
        let callee = Callee::new(Clauses::new(Form::Select, pattern), Vec::new(), false);
        if let Err(error) = add(call.run, name.clone(), callee) {
            call.run.fail(error);
        }
    }
    let given = variables.into_iter().zip(&call.arguments[1..]);
    let bindings = given.filter_map(|(variable, term)| Some((variable, term.clone()?)));
    call.run.first_value(&name, bindings.collect())
}
