//! The rules that give a class, tried on one individual.

use ontomill_shacl::try_rule;
use ontomill_sparql::{Condition, Goal, Way, classes_found, definition, ways};
use ontomill_store::vocab::rdf;
use ontomill_store::{Check, CheckKind, Language, Store, TermId, Verdict, message};

use super::{Attempt, swrl};
use crate::view::View;

pub(crate) struct TriedRule {
    check: Check,
    /// `Err` says why its conditions could not be tried.
    way: Result<Way, String>,
}

/// The store only gains the terms that rules compute.
pub(crate) fn try_rules(
    store: &mut Store,
    languages: &[String],
    checks: &[Check],
    goal: &Goal,
) -> Vec<TriedRule> {
    let mut tried = Vec::new();
    for check in checks.iter().filter(|it| it.kind == CheckKind::Rule) {
        let ways = match check.language {
            Language::Spin => spin_ways(store, check, goal),
            Language::Shacl => shacl_ways(store, check, goal),
            Language::Swrl => swrl::ways(store, languages, check.node, goal),
            Language::Owl => Vec::new(),
        };
        let check = || check.clone();
        tried.extend(ways.into_iter().map(|way| TriedRule {
            check: check(),
            way,
        }));
    }
    tried
}

fn spin_ways(store: &Store, check: &Check, goal: &Goal) -> Vec<Result<Way, String>> {
    let definition = definition(store, check.class, check.node, check.kind);
    let queries = definition.queries(store).unwrap_or_default();
    let each = queries.iter().flat_map(|query| {
        let scope = definition.scope(query.binds_this()).class();
        ways(store, query, scope, goal)
    });
    each.collect()
}

fn shacl_ways(store: &mut Store, check: &Check, goal: &Goal) -> Vec<Result<Way, String>> {
    let stated = |name: &str| shacl_field(store, check.node, name);
    let gives = stated("object").filter(|it| goal.implying.contains(it));
    let gives = gives.filter(|_| stated("predicate") == Some(rdf::TYPE));
    let is_on_this = stated("subject").is_some_and(|it| store.terms.local_name(it) == "this");
    if stated("construct").is_none() && !(gives.is_some() && is_on_this) {
        return Vec::new();
    }
    let trial = match try_rule(store, check.node, goal.individual) {
        Ok(trial) => trial,
        Err(why) => return Vec::from_iter(gives.map(|_| Err(why))),
    };
    let text = message![goal.individual, " is a target of the rule's shape"];
    let mut given = vec![Condition {
        found: (!trial.is_target).then(|| classes_found(store, goal.individual)),
        ..Condition::tried(0, text, trial.is_target)
    }];
    if shacl_field(store, check.node, "condition").is_some() {
        let text = message![goal.individual, " conforms to the rule's conditions"];
        given.push(Condition::tried(0, text, trial.unmet.is_empty()));
    }
    for finding in trial.unmet {
        given.push(Condition::tried(1, finding.message, false));
        let causes = finding.particulars.into_iter().flat_map(|it| it.causes);
        given.extend(causes.map(|it| Condition::tried(2 + it.depth, it.message, false)));
    }
    let Some(query) = trial.query else {
        return vec![Ok(Way {
            class: gives,
            is_about_this: true,
            conditions: given,
        })];
    };
    let mut ways = ways(store, &query, None, goal);
    for way in ways.iter_mut().flatten().filter(|it| it.is_about_this) {
        way.conditions.splice(0..0, given.iter().cloned());
    }
    ways
}

fn shacl_field(store: &Store, node: TermId, name: &str) -> Option<TermId> {
    let property = ontomill_shacl::find_term(&store.terms, name);
    store.asserted().object(node, property?)
}

impl View<'_> {
    pub(super) fn rule_attempt(self, TriedRule { check, way }: TriedRule) -> Attempt {
        let title = self.check_title(&check);
        let title = match check.language {
            Language::Swrl => format!("Rule: {title}"),
            _ => format!("Rule on {}: {title}", self.words.label(check.class)),
        };
        let obstacle = match check.verdict {
            Verdict::SwitchedOff => Some("This rule is switched off.".to_owned()),
            Verdict::CouldNotCheck(why) => Some(format!("This rule could not be run. {why}")),
            _ => way.as_ref().err().cloned(),
        };
        let (class, conditions) = way.map(|it| (it.class, it.conditions)).unwrap_or_default();
        Attempt {
            title,
            class,
            obstacle,
            conditions,
        }
    }
}
