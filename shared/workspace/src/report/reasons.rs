//! Gives an extract the proofs of its inferred classes, as far as a budget reaches.

use ontomill_protocol::{
    AxiomHome, AxiomOrigin, AxiomRow, Cause, Extract, Problem, ProofStep, Reason, ReasonLine,
    Statement, Value,
};
use ontomill_store::vocab::rdf;
use rustc_hash::FxHashSet;

use super::extract::value_text;
use super::place_text;
use crate::view::View;
use crate::view::reasoning::Allowance;

const MAX_LINES: usize = 50_000;
/// The time for a proof grows with the store, so their number times its triples stays below this.
const MAX_EFFORT: usize = 500_000_000;
/// A search that finds nothing has spent its whole budget, which takes long.
const MAX_FAILURES: usize = 5;

pub(super) fn add(view: View, extract: &mut Extract) {
    let triples = view.store.asserted_count() + view.store.inferred_count();
    let (mut lines, mut failures) = (0, 0);
    let mut allowance = Allowance::default();
    let wanted = by_priority(extract).into_iter();
    for (individual, at) in wanted.take(MAX_EFFORT / triples.max(1)) {
        let individual = &mut extract.individuals[individual];
        let inferred = &mut individual.inferred[at];
        let statement = Statement {
            subject: individual.id.clone(),
            property: view.store.terms.key(rdf::TYPE),
            value: Value::Entity(extract.classes[inferred.class].clone()),
        };
        let steps = view
            .explain(&statement)
            .map(|it| it.steps)
            .unwrap_or_default();
        failures += usize::from(steps.first().is_none_or(|it| it.reason == Reason::NotFound));
        let why = steps
            .into_iter()
            .flat_map(|step| step_lines(view, step, &mut allowance));
        inferred.why = why.collect();
        lines += inferred.why.len();
        if lines >= MAX_LINES || failures >= MAX_FAILURES {
            break;
        }
    }
}

/// Positions of an individual and of one of its inferred classes: those of the selection, then one
/// example of each class, then those of individuals with findings, then the rest.
fn by_priority(extract: &Extract) -> Vec<(usize, usize)> {
    let flagged: FxHashSet<_> = extract
        .findings
        .iter()
        .filter_map(|it| it.individual)
        .collect();
    let (mut wanted, mut exemplified) = (Vec::new(), FxHashSet::default());
    for (position, individual) in extract.individuals.iter().enumerate() {
        for (at, inferred) in individual.inferred.iter().enumerate() {
            let can_wait = (
                extract.selected != Some(position),
                !exemplified.insert(inferred.class),
                !flagged.contains(&position),
            );
            wanted.push((can_wait, (position, at)));
        }
    }
    wanted.sort_unstable();
    wanted.into_iter().map(|(_, positions)| positions).collect()
}

/// What the DL reasoner found is followed by the axioms that it follows from.
fn step_lines(view: View, step: ProofStep, allowance: &mut Allowance) -> Vec<ReasonLine> {
    let axioms = match &step.reason {
        Reason::Entailed(claim) => view.first_justification(claim, allowance),
        _ => None,
    };
    let depth = step.depth + 1;
    let axiom_line = |row: AxiomRow| ReasonLine {
        depth,
        statement: row.text(),
        ground: origin_text(&row.origin),
    };
    [line(step)]
        .into_iter()
        .chain(axioms.into_iter().flatten().map(axiom_line))
        .collect()
}

/// Gives the findings that have no causes yet the axioms behind them.
pub(super) fn add_axioms<'a>(view: View, problems: impl Iterator<Item = &'a mut Problem>) {
    let mut allowance = Allowance::default();
    for problem in problems.filter(|it| it.causes.is_empty()) {
        let claim = problem.claim.as_ref();
        let axioms = claim.and_then(|claim| view.first_justification(claim, &mut allowance));
        let cause = |row: AxiomRow| Cause {
            depth: 0,
            text: format!("{} ({})", row.text(), origin_text(&row.origin)),
        };
        problem
            .causes
            .extend(axioms.into_iter().flatten().map(cause));
    }
}

fn origin_text(origin: &AxiomOrigin) -> String {
    match origin {
        AxiomOrigin::Stated(AxiomHome { place, .. }) | AxiomOrigin::Unlisted(place) => {
            (place.as_ref()).map_or("stated".to_owned(), |it| {
                format!("stated in {}", place_text(it))
            })
        }
        AxiomOrigin::Inferred(_) => "inferred by a rule".to_owned(),
    }
}

fn line(step: ProofStep) -> ReasonLine {
    let value = value_text(step.value);
    ReasonLine {
        depth: step.depth,
        statement: format!("{} {} {value}", step.subject.label, step.property.label),
        ground: match step.reason {
            Reason::Asserted(place) => format!("stated in {}", place_text(&place)),
            Reason::Derived { by, .. } => format!("because {by}"),
            Reason::Entailed(_) => "by OWL reasoning".to_owned(),
            Reason::ShownAbove => "as shown above".to_owned(),
            Reason::NotFound => "inferred; the search for its reason stopped here".to_owned(),
        },
    }
}
