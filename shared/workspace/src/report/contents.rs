//! What every form of report says.

use ontomill_protocol::{
    Classified, Input, Novelty, Problem, ProblemQuery, ProblemRow, Unchecked, Window,
};
use ontomill_store::{Severity, Verdict};

use super::{counted, reasons};
use crate::failure::Outcome;
use crate::index::worst;
use crate::view::{Memo, View};
use crate::{inputs, values};

pub(super) const ALL_ROWS: Window = Window {
    offset: 0,
    limit: usize::MAX,
};

pub(super) struct Contents {
    /// In the order of the page's list, but the fixed ones come last.
    pub findings: Vec<Listed>,
    pub unchecked: Vec<Unchecked>,
    pub verdict: String,
    /// Whether the whole workspace has no open finding and no failed rule, whatever the filter.
    pub passes: bool,
    pub filter: Option<String>,
    pub inputs: Vec<Input>,
    pub date: Option<String>,
}

pub(super) struct Listed {
    pub rule: String,
    pub problem: Problem,
}

impl Contents {
    pub fn of_all(view: View) -> Self {
        Self::new(view, ProblemQuery::default(), None)
    }

    pub fn matching(view: View, query: ProblemQuery) -> Outcome<Self> {
        let filter = filter_in_words(view, &query)?;
        Ok(Self::new(view, query, filter))
    }

    fn new(view: View, query: ProblemQuery, filter: Option<String>) -> Self {
        let unchecked = view.unchecked();
        let failed = unchecked.iter().any(|item| item.failed);
        Self {
            findings: listed(view, query),
            verdict: verdict(view, unchecked.len(), failed),
            passes: !failed && worst(view.index.totals.problems).is_none(),
            unchecked,
            filter,
            inputs: inputs::all(view.store),
            date: None,
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.findings.iter().map(|listed| &listed.problem)
    }
}

pub(super) fn is_fixed(problem: &Problem) -> bool {
    problem.novelty == Some(Novelty::Fixed)
}

pub(super) fn listed(view: View, mut query: ProblemQuery) -> Vec<Listed> {
    query.window = ALL_ROWS;
    let (mut findings, mut rule) = (Vec::new(), String::new());
    for row in view.problems(query, &mut Memo::default()).rows {
        match row {
            ProblemRow::Group { title, .. } => rule = title,
            ProblemRow::Problem(problem) => findings.push(Listed {
                rule: rule.clone(),
                problem: *problem,
            }),
        }
    }
    reasons::add_axioms(view, findings.iter_mut().map(|it| &mut it.problem));
    findings.sort_by_key(|listed| is_fixed(&listed.problem));
    findings
}

fn filter_in_words(view: View, query: &ProblemQuery) -> Outcome<Option<String>> {
    let class = query.class.as_ref();
    let class = class.map(|id| values::entity(view.store, id)).transpose()?;
    let class = class.map(|class| format!("of the class {}", view.words.label(class)));
    let severity = query.severity.map(|severity| match severity {
        Severity::Info => "with problems".to_owned(),
        Severity::Warning => "with warnings or errors".to_owned(),
        Severity::Error => "with errors".to_owned(),
    });
    let text = query.text.trim();
    let text = (!text.is_empty()).then(|| format!("matching \"{text}\""));
    let parts: Vec<_> = [class, severity, text].into_iter().flatten().collect();
    Ok((!parts.is_empty()).then(|| format!("Only those {}.", parts.join(", "))))
}

fn verdict(view: View, unchecked: usize, failed: bool) -> String {
    let totals = view.index.totals;
    let tally = totals.problems;
    let counts = [
        (tally.errors, "error"),
        (tally.warnings, "warning"),
        (tally.infos, "note"),
    ];
    let found: Vec<_> = counts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    let found = match (found.is_empty(), failed) {
        (true, false) => "No problems found".to_owned(),
        (true, true) => "Incomplete: no problems found".to_owned(),
        (false, false) => found.join(", "),
        (false, true) => format!("Incomplete: {}", found.join(", ")),
    };
    let accepted = match totals.accepted {
        0 => String::new(),
        count => format!("; {} accepted", counted(count, "finding")),
    };
    let idle = match view
        .index
        .checks
        .iter()
        .filter(|check| check.verdict == Verdict::MatchedNothing)
        .count()
    {
        0 => String::new(),
        idle => format!(" ({idle} matched nothing)"),
    };
    let skipped = match unchecked {
        0 => "nothing skipped".to_owned(),
        count => format!("{} not checked", counted(count, "thing")),
    };
    let classified = match totals.classified {
        Classified {
            count,
            among,
            are_parts: true,
        } => format!("{count} of {}", counted(among, "part")),
        Classified { count, among, .. } => format!("{}, {count}", counted(among, "individual")),
    };
    format!(
        "{found}{accepted}. {classified} classified; {} run{idle}, {skipped}.",
        counted(totals.checks_run, "check"),
    )
}
