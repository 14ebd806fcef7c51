//! The rules that the documents state.

use std::hash::BuildHasher;

use ontomill_axioms::{Argument, Atom, ClassExpression, Reader, Rule};
use ontomill_incremental::{Source, Stated};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Dictionary, Language, Store, TermId, Triple, message};
use rustc_hash::FxBuildHasher;

use super::body::Context;
use super::translate::Plan;
use super::{SwrlFault, is_sqwrl};
use crate::Translation;
use crate::rl::is_axiom_triple;

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrl#";
const RULE: &str = "http://www.w3.org/2003/11/swrl#Imp";
/// Protégé's switch.
const IS_ENABLED: &str = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled";

const MALFORMED: &str = "Its triples do not form a SWRL rule: a list is broken, or an atom lacks \
    its type, its predicate or an argument. Mend it in the file.";

pub struct SwrlRules;

impl Source<Translation> for SwrlRules {
    fn depends_on(&self, store: &Store, triple: Triple) -> bool {
        let terms = &store.terms;
        let Some(rule) = terms.find_iri(RULE) else {
            return false;
        };
        let is_swrl = |term: TermId| terms.text(term).starts_with(NAMESPACE);
        let is_part = match triple.predicate {
            rdf::TYPE => is_swrl(triple.object) || terms.is_blank(triple.object),
            rdfs::LABEL => store.asserted().has_type(triple.subject, rule),
            other => is_swrl(other) || terms.text(other) == IS_ENABLED,
        };
        // Class expressions and owl:AllDifferent are read from the axioms.
        is_part || is_axiom_triple(store, triple)
    }

    fn stated(&self, store: &mut Store) -> Vec<Stated<Translation>> {
        let store = &*store;
        let class = store.terms.find_iri(RULE).into_iter();
        let mut nodes = Vec::from_iter(class.flat_map(|it| store.asserted().instances(it)));
        nodes.sort_by_key(|it| store.terms.text(*it));
        let context = Context::new(store);
        nodes
            .into_iter()
            .filter_map(|node| stated(&context, node))
            .collect()
    }
}

/// `None` for a query.
fn stated(context: &Context, node: TermId) -> Option<Stated<Translation>> {
    let (graph, terms) = (context.store.asserted(), &context.store.terms);
    let reader = Reader::new(graph);
    let (class, plan) = match reader.rule(node) {
        Some((rule, _)) if is_sqwrl(terms, &rule) => return None,
        Some((rule, triples)) => {
            let node_of = |class: &ClassExpression| {
                let mut objects = triples
                    .iter()
                    .filter(|it| terms.local_name(it.predicate) == "classPredicate");
                let found =
                    objects.find(|it| reader.class_expression(it.object).as_ref() == Some(class));
                found.map(|it| it.object)
            };
            (carrier(&rule), Plan::new(context, &rule, &node_of))
        }
        None => (owl::THING, Err(SwrlFault::new(MALFORMED))),
    };
    let title = graph.text(node, rdfs::LABEL);
    let title = title.or_else(|| terms.is_iri(node).then(|| terms.local_name(node)));
    let description = message![
        "a SWRL rule",
        title.map(|it| format!(": {it}")).unwrap_or_default()
    ];
    Some(Stated {
        class,
        node,
        language: Language::Swrl,
        fingerprint: FxBuildHasher.hash_one((&plan, &description)),
        switched_off: !is_enabled(context.store, node),
        compile: Box::new(move |_| match plan {
            Ok(plan) => Ok(plan.translate(node, &description)),
            Err(fault) => Err(fault.message),
        }),
    })
}

/// Whether the rule's document leaves it switched on.
pub fn is_enabled(store: &Store, node: TermId) -> bool {
    let switch = store.terms.find_iri(IS_ENABLED).into_iter();
    let mut stated = switch.flat_map(|it| store.asserted().matching(Some(node), Some(it), None));
    !stated.any(|it| disables(&store.terms, it))
}

/// Whether the triple switches its subject off.
pub fn disables(terms: &Dictionary, triple: Triple) -> bool {
    terms.text(triple.predicate) == IS_ENABLED
        && matches!(terms.text(triple.object).trim(), "false" | "0")
}

/// The class that a rule is listed under: that of what it concludes about, or else its first.
fn carrier(rule: &Rule) -> TermId {
    let about: Option<Argument> = rule.head.iter().find_map(Atom::subject);
    let classes = rule.body.iter().filter_map(|atom| match atom {
        Atom::Class(class, member) => Some((Some(*member) != about, class.named()?)),
        _ => None,
    });
    classes.min_by_key(|it| it.0).map_or(owl::THING, |it| it.1)
}
