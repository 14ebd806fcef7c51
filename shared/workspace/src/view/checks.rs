//! Rules and constraints with their verdicts, what was not checked, and why a statement holds.

use ontomill_axioms::manchester::quoted;
use ontomill_protocol::{
    CheckBody, CheckRow, Claim, Explanation, MemberCount, Place, ProofStep, Reason, Response,
    Statement, Unchecked,
};
use ontomill_rules::{Ground, ProofLine};
use ontomill_sparql::{Attribute, SpinBody, call_label, spin_body};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Check, CheckKind, Language, TermId, Verdict};
use ontomill_validate::bounds_text;

use super::View;
use super::checking::excerpt::Excerpt;
use crate::failure::Outcome;
use crate::{documents, values};

impl<'a> View<'a> {
    pub fn checks(self) -> Response {
        Response::Checks {
            checks: self.check_rows(self.index.checks.iter()),
            unchecked: self.unchecked(),
        }
    }

    pub(super) fn check_rows(self, checks: impl Iterator<Item = &'a Check>) -> Vec<CheckRow> {
        let mut checks = Vec::from_iter(checks);
        checks.sort_by_cached_key(|it| self.check_order(it, &self.check_title(it)));
        checks.into_iter().map(|it| self.check_row(it)).collect()
    }

    /// By class, with a class's rules before its constraints.
    pub(super) fn check_order(self, check: &Check, title: &str) -> impl Ord + use<'a> {
        let terms = &self.store.terms;
        let class = values::sort_key(&self.words.label(check.class));
        (
            (class, terms.text(check.class)),
            check.kind != CheckKind::Rule,
            (values::sort_key(title), terms.text(check.node)),
        )
    }

    pub(super) fn check_row(self, check: &Check) -> CheckRow {
        CheckRow {
            body: self.check_body(check),
            ..self.check_summary(check)
        }
    }

    /// Spares writing out its code.
    pub(super) fn check_summary(self, check: &Check) -> CheckRow {
        let (store, words) = (self.store, self.words);
        CheckRow {
            id: store.terms.key(check.node),
            key: self.check_key(check),
            language: check.language,
            micros: check.micros,
            class: words.named(check.class),
            kind: check.kind,
            title: self.check_title(check),
            description: self.check_description(check.node),
            body: CheckBody::Omitted,
            built: crate::building::is_built(store, check.node),
            verdict: check.verdict.clone(),
            reached: check.reached,
            results: check.results,
            place: self.check_place(check),
            editable: self.is_editable(check),
        }
    }

    fn is_editable(self, check: &Check) -> bool {
        let graph = self.store.asserted();
        let mut stating = match check.language {
            Language::Spin => graph.matching(Some(check.class), None, Some(check.node)),
            Language::Shacl | Language::Swrl => graph.matching(Some(check.node), None, None),
            // A restriction is changed in the frame of its class.
            Language::Owl => return false,
        };
        stating.any(|triple| documents::is_editable(self.store, triple))
    }

    fn check_body(self, check: &Check) -> CheckBody {
        let (store, words) = (self.store, self.words);
        let turtle = || {
            let excerpt = Excerpt::of(store, check.node);
            excerpt.map_or(CheckBody::Unsupported, |it| {
                CheckBody::Turtle(it.turtle(store))
            })
        };
        match check.language {
            Language::Shacl => return turtle(),
            Language::Swrl => {
                return self
                    .swrl_code(check.node)
                    .map_or_else(turtle, CheckBody::Swrl);
            }
            Language::Owl => {
                let [class, restriction] = [check.class, check.node].map(|it| words.label(it));
                return CheckBody::Axiom(format!("{} SubClassOf {restriction}", quoted(&class)));
            }
            Language::Spin => {}
        }
        match spin_body(store, check.node) {
            SpinBody::Query(text) => CheckBody::Sparql(text),
            SpinBody::Call { text, .. } => match turtle() {
                CheckBody::Turtle(turtle) => CheckBody::Call {
                    sparql: text,
                    turtle,
                },
                other => other,
            },
            SpinBody::Attribute(attribute) => CheckBody::Attribute {
                property: words.named(attribute.property),
                min: attribute.min,
                max: attribute.max,
                value_type: attribute.value_type.map(|class| words.named(class)),
            },
            SpinBody::MemberCount(count) => CheckBody::MemberCount(MemberCount {
                class: count.class.map(|class| words.named(class)),
                min: count.min,
                max: count.max,
                as_many_as: count.as_many_as.map(|class| words.named(class)),
                at_any_depth: count.at_any_depth,
            }),
            SpinBody::MustBeClassified => CheckBody::MustBeClassified,
            SpinBody::Unsupported(_) => turtle(),
        }
    }

    fn check_description(self, node: TermId) -> Option<String> {
        let labels = self.words.labels;
        let given = (labels.definition_triple(node)).or_else(|| labels.label_triple(node))?;
        Some(labels.label(given.object).trim().to_owned())
    }

    pub(super) fn check_title(self, check: &Check) -> String {
        let (labels, node) = (self.words.labels, check.node);
        match (check.language, self.check_description(node), check.kind) {
            (Language::Swrl, ..) => self.swrl_title(node),
            (Language::Owl, ..) => labels.label(node),
            (_, Some(given), _) => given,
            (Language::Shacl, _, CheckKind::Constraint) => self.shape_title(check),
            (Language::Shacl, _, CheckKind::Rule) => {
                (self.words).sentence(&ontomill_shacl::rule_title(self.store, node))
            }
            (Language::Spin, ..) => self.spin_title(check),
        }
    }

    fn spin_title(self, check: &Check) -> String {
        let (store, words, node) = (self.store, self.words, check.node);
        match spin_body(store, node) {
            SpinBody::Attribute(attribute) => self.attribute_title(&attribute),
            SpinBody::MemberCount(count) => self.member_count_title(&count),
            SpinBody::MustBeClassified => "each must be classified".to_owned(),
            SpinBody::Call { label, .. } => words.sentence(&label),
            SpinBody::Unsupported(_) if let Some(label) = call_label(store, node) => {
                words.sentence(&label)
            }
            _ if store.terms.is_iri(node) => words.labels.label(node),
            _ => {
                let definition = ontomill_sparql::definition(store, check.class, node, check.kind);
                definition.caption().unwrap_or_else(|| match check.kind {
                    CheckKind::Rule => "Untitled rule".to_owned(),
                    CheckKind::Constraint => "Untitled constraint".to_owned(),
                })
            }
        }
    }

    fn attribute_title(self, attribute: &Attribute) -> String {
        let count = bounds_text(attribute.min, attribute.max);
        let count = count.as_deref().unwrap_or("any number of");
        let of_type = attribute
            .value_type
            .map(|class| format!(" of type {}", self.words.label(class)));
        format!(
            "{count} {}{}",
            self.words.label(attribute.property),
            of_type.unwrap_or_default()
        )
    }

    fn member_count_title(self, count: &ontomill_sparql::MemberCount) -> String {
        let counted = count
            .class
            .map_or_else(|| "parts".to_owned(), |class| self.words.label(class));
        let bounded = bounds_text(count.min, count.max).map(|bounds| format!("{bounds} {counted}"));
        let compared = count
            .as_many_as
            .map(|other| format!("as many {counted} as {}", self.words.label(other)));
        let demands: Vec<_> = bounded.into_iter().chain(compared).collect();
        let among = if count.at_any_depth {
            "members at any depth"
        } else {
            "direct members"
        };
        format!("{} among its {among}", demands.join(" and "))
    }

    /// A blank node may have no line of its own; then its class's will do.
    fn check_place(self, check: &Check) -> Option<Place> {
        let own = documents::place(self.store, check.node).filter(|place| place.line.is_some());
        let mut links = self
            .store
            .asserted()
            .matching(Some(check.class), None, Some(check.node));
        own.or_else(|| documents::place_of_triple(self.store, links.next()?))
    }

    /// What has an IRI stands for itself. A blank constraint is known by the class that carries it.
    pub(super) fn public_source(self, source: TermId) -> Option<TermId> {
        let terms = &self.store.terms;
        if terms.is_iri(source) {
            return Some(source);
        }
        let carriers = self
            .store
            .asserted()
            .matching(None, None, Some(source))
            .map(|link| link.subject);
        carriers
            .filter(|carrier| terms.is_iri(*carrier))
            .min_by_key(|carrier| terms.text(*carrier))
    }

    /// What failed comes first.
    pub fn unchecked(self) -> Vec<Unchecked> {
        let source_iri = |source| {
            self.public_source(source)
                .map(|source| self.store.terms.key(source))
        };
        let broken = self.index.checks.iter().filter_map(|check| {
            let (code, reason) = match &check.verdict {
                Verdict::CouldNotCheck(reason) => ("could-not-check", reason.as_str()),
                Verdict::SwitchedOff => ("switched-off", "It is switched off."),
                _ => return None,
            };
            Some(Unchecked {
                code: code.to_owned(),
                message: format!(
                    "\"{}\" on {}: {reason}",
                    self.check_title(check),
                    self.words.label(check.class)
                ),
                source: source_iri(check.node),
                place: self.check_place(check),
                failed: check.verdict != Verdict::SwitchedOff,
            })
        });
        let gaps = self.index.gaps.iter().map(|gap| Unchecked {
            code: gap.code.to_owned(),
            message: self.words.sentence(&gap.message),
            source: gap.source.and_then(source_iri),
            place: gap
                .source
                .and_then(|source| documents::place(self.store, source)),
            failed: gap.failed,
        });
        let mut all: Vec<_> = broken
            .chain(gaps)
            .chain(self.imports.unchecked(self.store))
            .collect();
        all.sort_by_cached_key(|item| {
            let place = item.place.clone().map(|place| (place.file, place.line));
            (
                !item.failed,
                item.code.clone(),
                item.message.clone(),
                item.source.clone(),
                place,
            )
        });
        all
    }

    pub fn explain(self, statement: &Statement) -> Outcome<Explanation> {
        let lines = self
            .pipeline
            .explain(self.store, values::triple(self.store, statement)?);
        let steps = lines.iter().map(|line| self.proof_step(line)).collect();
        Ok(Explanation { steps, claim: None })
    }

    fn proof_step(self, line: &ProofLine) -> ProofStep {
        let (words, triple) = (self.words, line.triple);
        let mut property = words.named(triple.predicate);
        let starts_with_vowel =
            |name: String| name.to_lowercase().starts_with(['a', 'e', 'i', 'o']);
        match triple.predicate {
            rdf::TYPE if starts_with_vowel(words.label(triple.object)) => {
                property.label = "is an".to_owned();
            }
            rdf::TYPE => property.label = "is a".to_owned(),
            rdfs::SUB_CLASS_OF if triple.object == owl::NOTHING => {
                property.label = "can have no instances, like".to_owned();
            }
            rdfs::SUB_CLASS_OF => property.label = "is a kind of".to_owned(),
            _ => {}
        }
        let reason = match &line.ground {
            Ground::Reasoned => Reason::Entailed(Claim::Statement(words.statement(triple))),
            Ground::Asserted => documents::place_of_triple(self.store, triple)
                .map_or(Reason::NotFound, Reason::Asserted),
            Ground::Derived { by, rule } => Reason::Derived {
                by: words.sentence(by),
                code: rule.and_then(|node| match spin_body(self.store, node) {
                    SpinBody::Query(text) | SpinBody::Call { text, .. } => Some(text),
                    _ => self.swrl_code(node),
                }),
            },
            Ground::ShownAbove => Reason::ShownAbove,
            Ground::NotFound => Reason::NotFound,
        };
        ProofStep {
            depth: line.depth,
            subject: words.named(triple.subject),
            property,
            value: words.value(triple.object),
            reason,
        }
    }
}
