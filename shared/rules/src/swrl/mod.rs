//! [SWRL](https://www.w3.org/submissions/SWRL/) rules and SQWRL queries.
//!
//! Rules are DL-safe: a variable stands for an individual or a value that the store has, or that a
//! built-in computes.

mod body;
mod built_ins;
mod condition;
mod datum;
mod number;
mod ranges;
mod solve;
mod source;
mod sqwrl;
mod translate;

use std::cell::RefCell;

use ontomill_axioms::{Atom, Rule};
use ontomill_incremental::Fuel;
use ontomill_store::vocab::owl;
use ontomill_store::{Store, TermId};

use self::body::{Body, Context};
use self::built_ins::BuiltIn;
use self::datum::Datum;
pub use self::ranges::Range;
use self::solve::Solver;
pub use self::source::{SwrlRules, disables, is_enabled};
pub use self::sqwrl::{Sqwrl, is_sqwrl};
use self::translate::Plan;

/// Why a rule or a query cannot be run, and what to do about it.
#[derive(Clone, Debug, Hash)]
pub struct SwrlFault {
    pub message: String,
    /// The word at fault, as the rule's text has it.
    pub word: Option<String>,
}

impl SwrlFault {
    fn new(message: impl Into<String>) -> Self {
        let (message, word) = (message.into(), None);
        Self { message, word }
    }

    fn at(word: impl Into<String>, message: impl Into<String>) -> Self {
        let (message, word) = (message.into(), Some(word.into()));
        Self { message, word }
    }
}

/// Whether a rule or a query could be run. It need not be in the store.
pub fn check_swrl(store: &Store, rule: &Rule) -> Result<(), SwrlFault> {
    match is_sqwrl(&store.terms, rule) {
        true => Sqwrl::new(store, rule).map(drop),
        false => Plan::new(&Context::new(store), rule, &|_| Some(owl::THING)).map(drop),
    }
}

/// The ways in which atoms hold once a variable has a value, as variables with their values.
pub fn swrl_matches(
    store: &mut Store,
    atoms: &[Atom],
    (variable, value): (TermId, TermId),
    fuel: &Fuel,
) -> Result<Vec<Vec<(TermId, TermId)>>, String> {
    let body = Body::new(&Context::new(store), atoms, Some(variable)).map_err(|it| it.message)?;
    let (spellings, mut solutions) = (RefCell::default(), Vec::new());
    let solver = Solver::new(store.entailed(), fuel, &spellings);
    for case in &body.cases {
        let mut bindings = vec![None; body.variables.len()];
        bindings[0] = Some(Datum::Stored(value));
        solver.solve(case, &mut bindings, &mut |it| solutions.push(it.to_vec()))?;
    }
    let mut named = |solution: Vec<Option<Datum>>| {
        let pairs = body
            .variables
            .iter()
            .zip(solution)
            .filter_map(|(name, it)| name.zip(it));
        pairs
            .map(|(name, it)| (name, it.interned(&mut store.terms)))
            .collect()
    };
    Ok(solutions.into_iter().map(&mut named).collect())
}

/// The IRI of each built-in and each operator of SQWRL, with its arguments: `(?sum, ?a, ?b, …)`.
pub fn swrl_built_ins() -> Vec<(String, String)> {
    let core = BuiltIn::all().map(|it| (built_ins::NAMESPACE, it.name, it.parameters));
    let query = sqwrl::OPERATORS.map(|(name, parameters)| (sqwrl::NAMESPACE, name, parameters));
    let entry = |(namespace, name, parameters)| (format!("{namespace}{name}"), usage(parameters));
    core.chain(query).map(entry).collect()
}

fn usage(parameters: &str) -> String {
    let words = parameters
        .split(' ')
        .map(|word| match word.strip_prefix('[') {
            Some(optional) => format!("[?{optional}"),
            None if word == "…" => word.to_owned(),
            None => format!("?{word}"),
        });
    format!("({})", Vec::from_iter(words).join(", "))
}
