//! SPIN constraints that are queries, or calls of templates.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use ontomill_incremental::{Footprint, Fuel, Task};
use ontomill_sparql::{Body, Definition, FocusedQuery, Form, Scope, Solution};
use ontomill_store::vocab::{ontomill, rdf, rdfs, spin};
use ontomill_store::{
    Cause, Dictionary, Finding, FixCall, Message, Particulars, Severity, Store, TermId, Triple,
    message,
};

const CODE: &str = "constraint";
/// The codes that authors name are kept for good, so their number and length are bounded.
const MOST_CODES: usize = 1_000;
const LONGEST_CODE: usize = 60;

pub(crate) struct QueryConstraint {
    definition: Definition,
    /// One for each of its bodies.
    queries: Vec<(FocusedQuery, Scope)>,
    footprint: Footprint,
}

impl QueryConstraint {
    pub fn new(store: &mut Store, definition: &Definition) -> Result<Self, String> {
        let (mut queries, mut reads) = (Vec::new(), Vec::new());
        for query in definition.queries(store)? {
            let mut writes = query.writes(None, &mut store.terms).into_iter();
            if query.form() != Form::Ask
                && !writes.any(|it| marks_violation(it.predicate, it.object))
            {
                return Err(
                    "It constructs no spin:ConstraintViolation. Add one, or make it a rule."
                        .to_owned(),
                );
            }
            let scope = definition.scope(query.binds_this());
            reads.extend(query.footprint(&mut store.terms).0);
            reads.extend(scope.reads());
            queries.push((query, scope));
        }
        Ok(Self {
            definition: definition.clone(),
            queries,
            footprint: Footprint(reads),
        })
    }

    /// What is known without looking at a constructed violation.
    fn plain_finding(&self, focus: TermId) -> Finding {
        let message = self.definition.heading();
        let message = message
            .unwrap_or_else(|| message!["It breaks a constraint on ", self.definition.class]);
        let (path, source) = (self.definition.path, Some(self.definition.node));
        Finding {
            path,
            source,
            ..Finding::error(CODE, focus, message)
        }
    }

    /// Each with the fixes that it offers.
    fn violations(
        &self,
        store: &mut Store,
        body: &Body,
        solution: &Solution,
    ) -> Vec<(Finding, Vec<FixCall>)> {
        let triples = solution.interned_triples(&mut store.terms);
        let report = Report::new(&triples, &store.terms);
        let mut found = Vec::new();
        for node in report.violations() {
            let field = |predicate| report.values(node, Some(predicate)).next();
            let root = field(spin::VIOLATION_ROOT).filter(|root| !store.terms.is_literal(*root));
            let plain = self.plain_finding(root.unwrap_or(solution.focus));
            let text = report.text(node).map(|it| store.terms.text(it).to_owned());
            let message = text.map(|text| {
                let standard = body.standard_message(&text, solution, &mut store.terms);
                standard.unwrap_or_else(|| naming(&store.terms, &text))
            });
            let causes = report.causes(node, &store.terms);
            let code = report.values(node, report.code).next();
            let code = code.and_then(|it| authors_code(store.terms.text(it)));
            let finding = Finding {
                code: code.unwrap_or(CODE),
                severity: match field(spin::VIOLATION_LEVEL) {
                    Some(spin::INFO) => Severity::Info,
                    Some(spin::WARNING) => Severity::Warning,
                    _ => Severity::Error,
                },
                path: field(spin::VIOLATION_PATH)
                    .filter(|it| store.terms.is_iri(*it))
                    .or(plain.path),
                value: field(spin::VIOLATION_VALUE),
                message: message.unwrap_or(plain.message.clone()),
                particulars: (!causes.is_empty()).then(|| {
                    Box::new(Particulars {
                        causes,
                        ..Particulars::default()
                    })
                }),
                ..plain
            };
            found.push((finding, report.fixes(node, store)));
        }
        found
    }
}

/// `None` unless it is two or more words in lower case, joined by hyphens.
fn authors_code(text: &str) -> Option<&'static str> {
    static CODES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let is_word = |word: &str| {
        !word.is_empty() && (word.bytes()).all(|it| it.is_ascii_lowercase() || it.is_ascii_digit())
    };
    if text.len() > LONGEST_CODE || !text.contains('-') || !text.split('-').all(is_word) {
        return None;
    }
    let mut codes = CODES.lock().ok()?;
    if !codes.contains(text) && codes.len() < MOST_CODES {
        codes.insert(text.to_owned().leak());
    }
    codes.get(text).copied()
}

/// What one match of a CONSTRUCT constraint makes.
struct Report<'a> {
    triples: &'a [Triple],
    fix: Option<TermId>,
    detail: Option<TermId>,
    code: Option<TermId>,
}

impl<'a> Report<'a> {
    fn new(triples: &'a [Triple], terms: &Dictionary) -> Self {
        let [fix, detail] =
            ["fix", "violationDetail"].map(|it| terms.find_iri(&[spin::NAMESPACE, it].concat()));
        Self {
            triples,
            fix,
            detail,
            code: terms.find_iri(&[ontomill::NAMESPACE, "code"].concat()),
        }
    }

    fn values(
        &self,
        node: TermId,
        predicate: Option<TermId>,
    ) -> impl DoubleEndedIterator<Item = TermId> {
        let about = self.triples.iter();
        let about = about.filter(move |it| it.subject == node && Some(it.predicate) == predicate);
        about.map(|it| it.object)
    }

    fn text(&self, node: TermId) -> Option<TermId> {
        let mut texts = [rdfs::LABEL, rdfs::COMMENT].into_iter();
        texts.find_map(|it| self.values(node, Some(it)).next())
    }

    /// Without those that only detail another.
    fn violations(&self) -> Vec<TermId> {
        let marks = self.triples.iter();
        let marks = marks.filter(|it| marks_violation(Some(it.predicate), Some(it.object)));
        let mut all: Vec<_> = marks.map(|it| it.subject).collect();
        all.sort_unstable();
        all.dedup();
        let is_detail = |node: TermId| {
            all.iter()
                .any(|it| self.values(*it, self.detail).any(|it| it == node))
        };
        let outer: Vec<_> = all.iter().copied().filter(|it| !is_detail(*it)).collect();
        // Violations that detail each other are violations still.
        if outer.is_empty() { all } else { outer }
    }

    fn causes(&self, violation: TermId, terms: &Dictionary) -> Vec<Cause> {
        let details = |node, depth| {
            self.values(node, self.detail)
                .rev()
                .map(move |it| (it, depth))
        };
        let mut waiting: Vec<_> = details(violation, 0).collect();
        let (mut causes, mut seen) = (Vec::new(), vec![violation]);
        while let Some((node, depth)) = waiting.pop() {
            if !seen.contains(&node) {
                seen.push(node);
                let message = self.text(node).map(|it| naming(terms, terms.text(it)));
                causes.extend(message.map(|message| Cause { depth, message }));
                waiting.extend(details(node, depth + 1));
            }
        }
        causes
    }

    fn fixes(&self, violation: TermId, store: &Store) -> Vec<FixCall> {
        let read = |call: TermId| {
            let made = self.triples.iter().copied().filter(|it| it.subject == call);
            let facts = made.chain(store.asserted().matching(Some(call), None, None));
            let (types, arguments): (Vec<_>, Vec<_>) =
                facts.partition(|it| it.predicate == rdf::TYPE);
            let templates = types.iter().map(|it| it.object);
            Some(FixCall {
                template: templates
                    .min_by_key(|it| (store.terms.is_reserved(*it), store.terms.text(*it)))?,
                arguments: arguments
                    .iter()
                    .map(|it| (it.predicate, it.object))
                    .collect(),
            })
        };
        self.values(violation, self.fix).filter_map(read).collect()
    }
}

/// An author's message. Each known `<IRI>` in it shows by its label.
pub fn naming(terms: &Dictionary, text: &str) -> Message {
    let (mut parts, mut done) = (Vec::new(), 0);
    for (start, _) in text.match_indices('<') {
        let iri = text[start + 1..].split(['<', '>']).next().unwrap_or("");
        let end = start + 1 + iri.len();
        if let Some(term) = terms.find_iri(iri).filter(|_| text[end..].starts_with('>')) {
            parts.extend([text[done..start].to_owned().into(), term.into()]);
            done = end + 1;
        }
    }
    parts.push(text[done..].to_owned().into());
    Message(parts)
}

/// Whether a constructed triple makes its subject a violation. `None` stands for a variable.
fn marks_violation(predicate: Option<TermId>, object: Option<TermId>) -> bool {
    matches!(
        (predicate, object),
        (None | Some(spin::VIOLATION_ROOT), _)
            | (Some(rdf::TYPE), None | Some(spin::CONSTRAINT_VIOLATION))
    )
}

impl Task for QueryConstraint {
    type Output = Finding;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        let mut foci: Vec<_> = self
            .queries
            .iter()
            .flat_map(|it| it.1.foci(store))
            .collect();
        foci.sort_unstable();
        foci.dedup();
        foci
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        self.queries.iter().any(|it| it.1.holds(store, focus))
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Finding)>, String> {
        // Matches that differ only in their fixes are one finding.
        let mut found = BTreeMap::<(TermId, Finding), Vec<FixCall>>::new();
        for ((query, scope), body) in self.queries.iter().zip(self.definition.bodies()?) {
            let mut foci = foci.to_vec();
            foci.retain(|it| self.queries.len() == 1 || scope.holds(store, *it));
            for solution in query.solve(store, &foci, fuel)? {
                let violations = match query.form() {
                    Form::Ask => vec![(self.plain_finding(solution.focus), Vec::new())],
                    _ => self.violations(store, body, &solution),
                };
                for (finding, fixes) in violations {
                    found
                        .entry((solution.focus, finding))
                        .or_default()
                        .extend(fixes);
                }
            }
        }
        let text = |term| store.terms.text(term);
        let finish = |((focus, mut finding), mut fixes): ((TermId, Finding), Vec<FixCall>)| {
            fixes.sort_by_cached_key(|fix| {
                let arguments = fix.arguments.iter().map(|it| (text(it.0), text(it.1)));
                (text(fix.template), Vec::from_iter(arguments))
            });
            fixes.dedup();
            if !fixes.is_empty() {
                finding.particulars.get_or_insert_default().fixes = fixes;
            }
            (focus, finding)
        };
        Ok(found.into_iter().map(finish).collect())
    }
}
