use std::cmp::{Ordering, Reverse};

use ontomill_owl::{is_class, is_property};
use ontomill_protocol::{
    Cause, EntityKind, Named, Novelty, Page, Place, Problem, ProblemQuery, ProblemRow,
    ReviewFilter, Standing,
};
use ontomill_store::vocab::rdfs;
use ontomill_store::{Finding, Severity, TermId};
use rustc_hash::FxHashMap;

use super::filter::Needle;
use super::{Memo, View};
use crate::documents;
use crate::review::Earlier;
use crate::values::{page, sort_key};

pub(super) enum Row {
    Worded(ProblemRow),
    Finding(Finding),
}

/// What findings are grouped by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rule {
    /// A position in the list of checks.
    Check(usize),
    Code(&'static str),
}

pub(super) struct Group<'a> {
    pub title: String,
    pub severity: Severity,
    pub standing: Standing,
    pub findings: Vec<&'a Finding>,
}

impl<'a> View<'a> {
    pub fn problems(self, mut query: ProblemQuery, memo: &mut Memo) -> Page<ProblemRow> {
        let window = std::mem::take(&mut query.window);
        let rows = memo.problems.get(query, |query| {
            if query.review == Some(ReviewFilter::Fixed) {
                return self.fixed_rows(query);
            }
            let mut rows = Vec::new();
            for group in self.grouped(self.matching_findings(query)) {
                rows.push(Row::Worded(ProblemRow::Group {
                    title: group.title,
                    severity: group.severity,
                    standing: group.standing,
                    count: group.findings.len(),
                }));
                rows.extend(group.findings.into_iter().cloned().map(Row::Finding));
            }
            rows
        });
        let shown = rows.iter().skip(window.offset).take(window.limit);
        let findings = shown.filter_map(|row| match row {
            Row::Worded(_) => None,
            Row::Finding(finding) => Some(finding),
        });
        let mut causes = self.causes(&Vec::from_iter(findings)).into_iter();
        page(rows, window, None, |row| match row {
            Row::Worded(row) => row.clone(),
            Row::Finding(finding) => {
                let causes = causes.next().unwrap_or_default();
                ProblemRow::Problem(Box::new(self.problem(finding, causes)))
            }
        })
    }

    fn fixed_rows(self, query: &ProblemQuery) -> Vec<Row> {
        let (terms, needle) = (&self.store.terms, Needle::new(&query.text));
        let focus = |earlier: &Earlier| terms.find_key(earlier.focus.as_ref()?);
        let is_wanted = |earlier: &&Earlier| {
            let texts = [&earlier.label, &earlier.message];
            Some(earlier.severity) >= query.severity
                && (query.class.is_none()
                    || focus(earlier).is_some_and(|it| self.is_within(it, query)))
                && texts.iter().any(|it| needle.is_in(&it.to_lowercase()))
        };
        let mut fixed: Vec<_> = self.index.standings.fixed().filter(is_wanted).collect();
        fixed.sort_by_cached_key(|it| (Reverse(it.severity), sort_key(&it.title)));
        let worded = |earlier: &&Earlier| {
            let gone = || Named {
                id: String::new(),
                label: earlier.label.clone(),
            };
            ProblemRow::Problem(Box::new(Problem {
                code: earlier.code.clone(),
                severity: earlier.severity,
                focus: Some(focus(earlier).map_or_else(gone, |it| self.words.named(it))),
                focus_kind: focus(earlier).and_then(|it| self.kind_of(it)),
                path: terms.find_iri(&earlier.path).map(|it| self.words.named(it)),
                value: None,
                message: earlier.message.clone(),
                causes: Vec::new(),
                claim: None,
                source: None,
                place: focus(earlier).and_then(|it| documents::place(self.store, it)),
                mark: None,
                comments: Vec::new(),
                novelty: Some(Novelty::Fixed),
            }))
        };
        let groups = fixed.chunk_by(|a, b| (a.severity, &a.title) == (b.severity, &b.title));
        let rows = groups.flat_map(|group| {
            let heading = ProblemRow::Group {
                title: group[0].title.clone(),
                severity: group[0].severity,
                standing: Standing::Fixed,
                count: group.len(),
            };
            [heading].into_iter().chain(group.iter().map(worded))
        });
        rows.map(Row::Worded).collect()
    }

    pub(super) fn problems_on(self, focus: TermId) -> Vec<Problem> {
        let mut findings: Vec<_> = self.pipeline.findings().on(focus).collect();
        findings.sort_by(|left, right| self.compare_on_one_focus(left, right));
        let all = findings.iter().zip(self.causes(&findings));
        all.map(|(it, causes)| self.problem(it, causes)).collect()
    }

    /// The findings that still read as the user saw them.
    pub(super) fn findings_seen_as(self, seen: &Problem) -> Vec<&'a Finding> {
        let focus = seen.focus.iter();
        let focus = focus.filter_map(|it| self.store.terms.find_key(&it.id));
        let all = focus.flat_map(|it| self.pipeline.findings().on(it));
        all.filter(|it| it.code == seen.code && self.words.sentence(&it.message) == seen.message)
            .filter(|it| self.problem(it, seen.causes.clone()) == *seen)
            .collect()
    }

    pub(super) fn problem(self, finding: &Finding, causes: Vec<Cause>) -> Problem {
        let (words, standings) = (self.words, &self.index.standings);
        Problem {
            mark: standings.mark(finding).cloned(),
            comments: standings.comments(finding),
            novelty: standings.novelty(finding),
            code: finding.code.to_owned(),
            severity: finding.severity,
            focus: Some(words.named(finding.focus)),
            focus_kind: self.kind_of(finding.focus),
            path: finding.path.map(|path| words.named(path)),
            value: finding.value.map(|value| words.value(value)),
            message: words.sentence(&finding.message),
            causes,
            claim: self.claim_of(finding),
            source: finding
                .source
                .and_then(|source| self.public_source(source))
                .map(|source| words.named(source)),
            place: documents::place(self.store, finding.focus).map(|place| Place {
                line: finding.line.or(place.line),
                ..place
            }),
        }
    }

    fn kind_of(self, term: TermId) -> Option<EntityKind> {
        let graph = self.store.entailed();
        if self.store.terms.is_literal(term) {
            Some(EntityKind::Datatype)
        } else if self.index.classes.hierarchy.contains(term) {
            Some(EntityKind::Class)
        } else if self.index.individuals.get(term).is_some() {
            Some(EntityKind::Individual)
        } else if is_class(graph, term) {
            Some(EntityKind::Class)
        } else {
            is_property(graph, term).then_some(EntityKind::Property)
        }
    }

    fn is_within(self, focus: TermId, query: &ProblemQuery) -> bool {
        let class = query.class.as_ref().map(|id| self.store.terms.find_key(id));
        let holds = |class: TermId| {
            focus == class
                || (self.index.individuals.get(focus)).is_some_and(|it| it.has(class))
                || (self.store.entailed()).contains(focus, rdfs::SUB_CLASS_OF, class)
        };
        class.is_none_or(|class| class.is_some_and(holds))
    }

    fn passes(self, finding: &Finding, filter: ReviewFilter) -> bool {
        let standings = &self.index.standings;
        match filter {
            ReviewFilter::Open => !standings.is_accepted(finding),
            ReviewFilter::Accepted => standings.is_accepted(finding),
            ReviewFilter::New => standings.novelty(finding) == Some(Novelty::New),
            ReviewFilter::Unchanged => standings.novelty(finding) == Some(Novelty::Unchanged),
            ReviewFilter::Fixed => false,
        }
    }

    pub(super) fn matching_findings(self, query: &ProblemQuery) -> Vec<&'a Finding> {
        let (needle, has_text) = (Needle::new(&query.text), self.text_filter(&query.text));
        let matching = self.pipeline.findings().iter().filter(|finding| {
            let (focus, individual) = (finding.focus, self.index.individuals.get(finding.focus));
            let holds_text = |text: String| needle.is_in(&text.to_lowercase());
            Some(finding.severity) >= query.severity
                && query.review.is_none_or(|it| self.passes(finding, it))
                && self.is_within(focus, query)
                && (needle.is_empty()
                    || individual.map_or_else(
                        || holds_text(self.words.label(focus)),
                        |found| has_text(focus, found, &self.words.label(focus).to_lowercase()),
                    )
                    || finding
                        .path
                        .is_some_and(|path| holds_text(self.words.label(path)))
                    || holds_text(self.words.sentence(&finding.message)))
        });
        matching.collect()
    }

    pub(super) fn grouped(self, findings: Vec<&'a Finding>) -> Vec<Group<'a>> {
        let (terms, checks) = (&self.store.terms, &self.index.checks);
        // A constraint that several classes share is listed under the first of them.
        let mut by_class: Vec<_> = checks.iter().zip(0..).collect();
        by_class.sort_by_key(|(check, _)| Reverse(terms.text(check.class)));
        let positions: FxHashMap<_, usize> = by_class
            .into_iter()
            .map(|(check, at)| (check.node, at))
            .collect();
        let mut by_rule = FxHashMap::<_, Vec<_>>::default();
        for finding in findings {
            let check = finding.source.and_then(|source| positions.get(&source));
            let rule = check.map_or(Rule::Code(finding.code), |at| Rule::Check(*at));
            let standing = match self.index.standings.is_accepted(finding) {
                true => Standing::Accepted,
                false => Standing::Open,
            };
            by_rule
                .entry((standing, finding.severity, rule))
                .or_default()
                .push(finding);
        }
        let groups = by_rule
            .into_iter()
            .map(|((standing, severity, rule), findings)| {
                let (title, id) = match rule {
                    Rule::Check(at) => {
                        let check = &checks[at];
                        (
                            format!(
                                "{}: {}",
                                self.words.label(check.class),
                                self.check_title(check)
                            ),
                            terms.text(check.node),
                        )
                    }
                    Rule::Code(code) => (
                        code[..1].to_uppercase() + &code[1..].replace('-', " "),
                        code,
                    ),
                };
                let mut findings = self.by_focus(findings);
                if rule == Rule::Code("unsatisfiable") {
                    // Root causes come first. The others have one of them as their value.
                    findings.sort_by_key(|it| it.value.is_some());
                }
                (
                    Group {
                        title,
                        severity,
                        standing,
                        findings,
                    },
                    id,
                )
            });
        let mut groups: Vec<_> = groups.collect();
        groups.sort_by_cached_key(|(group, id)| {
            (
                group.standing,
                Reverse(group.severity),
                sort_key(&group.title),
                *id,
            )
        });
        groups.into_iter().map(|(group, _)| group).collect()
    }

    pub(super) fn by_focus(self, mut findings: Vec<&'a Finding>) -> Vec<&'a Finding> {
        let (terms, keys) = (&self.store.terms, &self.index.sort_keys);
        let key = |focus| (keys.get(terms, self.words, focus), terms.text(focus));
        findings.sort_by_cached_key(|finding| key(finding.focus));
        for on_one in findings.chunk_by_mut(|left, right| left.focus == right.focus) {
            on_one.sort_by(|left, right| self.compare_on_one_focus(left, right));
        }
        findings
    }

    pub(super) fn compare_on_one_focus(self, left: &Finding, right: &Finding) -> Ordering {
        let terms = &self.store.terms;
        let key = |finding: &Finding| {
            let spelling = [finding.path, finding.value, finding.source]
                .map(|term| term.map(|term| terms.text(term)));
            let kind = |value| {
                (
                    terms.datatype(value).map(|it| terms.text(it)),
                    terms.language(value),
                )
            };
            (
                Reverse(finding.severity),
                finding.code,
                spelling,
                finding.value.map(kind),
            )
        };
        let sentence = |finding: &Finding| self.words.sentence(&finding.message);
        // A nested shape gives the same sentence for each way by which it is reached.
        let causes = |finding: &Finding| {
            let stated = finding.particulars.iter().flat_map(|it| &it.causes);
            Vec::from_iter(stated.map(|it| self.words.sentence(&it.message)))
        };
        key(left)
            .cmp(&key(right))
            .then_with(|| sentence(left).cmp(&sentence(right)))
            .then_with(|| causes(left).cmp(&causes(right)))
    }
}
