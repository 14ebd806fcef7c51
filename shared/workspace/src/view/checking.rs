//! The Rules screen: all checks by class, and one of them with its findings.

pub(crate) mod excerpt;

use std::cmp::Reverse;

use ontomill_protocol::{
    CheckDetail, CheckListRow, CheckQuery, CheckingRequest, CheckingResponse, ChecksOverview, Page,
    VerdictKind, Window,
};
use ontomill_store::{Check, TermId};

use super::filter::Needle;
use super::{Memo, View};
use crate::failure::{Outcome, not_there};
use crate::values::{self, page};

const FIRST_ROWS: Window = Window {
    offset: 0,
    limit: 100,
};
const SLOWEST: usize = 3;
/// Anything quicker is not worth a steward's attention.
const SLOW_MICROS: u64 = 50_000;

#[derive(Clone, Copy)]
pub(super) enum Row {
    Class(TermId),
    /// A position in the list of checks.
    Check(usize),
}

impl View<'_> {
    pub fn checking(self, request: CheckingRequest, memo: &mut Memo) -> Outcome<CheckingResponse> {
        Ok(match request {
            CheckingRequest::List(query) => CheckingResponse::List(self.check_list(query, memo)),
            CheckingRequest::Overview => CheckingResponse::Overview(self.checks_overview()),
            CheckingRequest::Detail { key } => {
                CheckingResponse::Detail(Box::new(self.check_detail(&key)?))
            }
            CheckingRequest::NewShape { class } => {
                let class = values::entity(self.store, &class)?;
                CheckingResponse::Turtle(excerpt::new_shape(self.store, class))
            }
        })
    }

    /// One node can be a check of several classes.
    pub(super) fn check_key(self, check: &Check) -> String {
        let terms = &self.store.terms;
        format!("{} {}", terms.key(check.class), terms.key(check.node))
    }

    fn check_list(self, mut query: CheckQuery, memo: &mut Memo) -> Page<CheckListRow> {
        let checks = &self.index.checks;
        let (window, locate) = (std::mem::take(&mut query.window), query.locate.take());
        let rows = memo.checks.get(query, |query| self.listed_checks(query));
        let located = locate.and_then(|key| {
            let is_it =
                |row: &Row| matches!(row, Row::Check(at) if self.check_key(&checks[*at]) == key);
            rows.iter().position(is_it)
        });
        page(rows, window, located, |row| match *row {
            Row::Class(class) => CheckListRow::Class(self.words.named(class)),
            Row::Check(at) => CheckListRow::Check(Box::new(self.check_summary(&checks[at]))),
        })
    }

    fn listed_checks(self, query: &CheckQuery) -> Vec<Row> {
        let needle = Needle::new(&query.text);
        let keyed = |(at, check): (usize, &Check)| {
            let (class, title) = (self.words.label(check.class), self.check_title(check));
            let words = format!("{class} {title} {:?}", check.language).to_lowercase();
            let has_verdict = query
                .verdict
                .is_none_or(|it| it == VerdictKind::of(&check.verdict));
            (has_verdict && needle.is_in(&words))
                .then(|| (self.check_order(check, &title), check.class, at))
        };
        let mut listed: Vec<_> = self
            .index
            .checks
            .iter()
            .enumerate()
            .filter_map(keyed)
            .collect();
        listed.sort();
        let groups = listed.chunk_by(|left, right| left.1 == right.1);
        let rows = groups.flat_map(|group| {
            let checks = group.iter().map(|it| Row::Check(it.2));
            [Row::Class(group[0].1)].into_iter().chain(checks)
        });
        rows.collect()
    }

    fn checks_overview(self) -> ChecksOverview {
        let checks = &self.index.checks;
        let count = |kind| {
            let having = checks
                .iter()
                .filter(|it| VerdictKind::of(&it.verdict) == kind);
            Some((kind, having.count())).filter(|it| it.1 > 0)
        };
        let mut slow: Vec<_> = checks
            .iter()
            .filter(|it| it.micros >= SLOW_MICROS)
            .collect();
        slow.sort_by_key(|it| Reverse(it.micros));
        // Those have a list of their own beside the overview.
        let mut unchecked = self.unchecked();
        unchecked.retain(|it| it.code != "axiom-ignored");
        ChecksOverview {
            verdicts: VerdictKind::ALL.into_iter().filter_map(count).collect(),
            slowest: (slow
                .into_iter()
                .take(SLOWEST)
                .map(|it| self.check_summary(it)))
            .collect(),
            unchecked: page(&unchecked, FIRST_ROWS, None, Clone::clone),
        }
    }

    fn check_detail(self, key: &str) -> Outcome<CheckDetail> {
        let check = self
            .index
            .checks
            .iter()
            .find(|it| self.check_key(it) == key);
        let check = check.ok_or_else(|| not_there("That rule or constraint"))?;
        let findings = self.pipeline.findings().iter();
        let own = self.by_focus(
            findings
                .filter(|it| it.source == Some(check.node))
                .collect(),
        );
        let mut causes = self.causes(&own[..own.len().min(FIRST_ROWS.limit)]);
        causes.reverse();
        Ok(CheckDetail {
            check: self.check_row(check),
            problems: page(&own, FIRST_ROWS, None, |it| {
                self.problem(it, causes.pop().unwrap_or_default())
            }),
        })
    }
}
