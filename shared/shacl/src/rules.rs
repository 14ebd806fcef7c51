//! The rules of SHACL-AF, as producers for the rule engine.

mod action;
mod grounds;

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use ontomill_incremental::{Footprint, Fuel, Source, Stated, Task, hash};
use ontomill_rules::{Producer, Translation};
use ontomill_sparql::FocusedQuery;
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Finding, Language, Message, Store, TermId, Triple, message};
use rustc_hash::FxHashSet;

use self::action::Action;
use crate::conformance::Run;
use crate::model::{ShapeId, Shapes};
use crate::source::concerns_shapes;
use crate::sparql::results::description;
use crate::targets::{Targets, has_other_targets, target_classes};
use crate::{fingerprint, vocab};

/// The order of shapes goes before that of their rules, which stays below this in practice.
const SHAPE_ORDER_WEIGHT: f64 = 1e6;

/// The rules that the documents state in SHACL.
pub struct ShapeRules;

impl Source<Translation> for ShapeRules {
    fn depends_on(&self, store: &Store, triple: Triple) -> bool {
        concerns_shapes(store, triple)
    }

    fn stated(&self, store: &mut Store) -> Vec<Stated<Translation>> {
        // A rule that two shapes give to one class is listed once.
        let mut rules = BTreeMap::new();
        let links = links(store);
        for &(shape, node) in &links {
            let class = target_classes(store, shape)
                .first()
                .copied()
                .unwrap_or(owl::THING);
            let key = (store.terms.key(class), store.terms.key(node));
            let (.., shapes) = rules.entry(key).or_insert((class, node, Vec::new()));
            shapes.extend((!vocab::is_deactivated(store, shape)).then_some(shape));
        }
        let of_all = LazyCell::new(|| {
            let owners = links.iter().map(|it| it.0).collect();
            let (own, _) =
                fingerprint::of_described(store, vocab::by_spelling(&store.terms, owners), true);
            (own, fingerprint::of_all(store))
        });
        let stated = |(class, node, shapes): (TermId, TermId, Vec<TermId>)| Stated {
            class,
            node,
            language: Language::Shacl,
            fingerprint: hash((class, node, *of_all)),
            switched_off: shapes.is_empty() || vocab::is_deactivated(store, node),
            compile: Box::new(move |store: &mut Store| translate(store, &shapes, node)),
        };
        rules.into_values().map(stated).collect()
    }
}

/// Each shape with each of its rules. A property shape with `sh:values` is a rule too.
fn links(store: &Store) -> Vec<(TermId, TermId)> {
    let mut links: Vec<Triple> = vocab::triples(store, "rule").collect();
    let computed: FxHashSet<TermId> = vocab::triples(store, "values")
        .map(|it| it.subject)
        .collect();
    links.extend(vocab::triples(store, "property").filter(|it| computed.contains(&it.object)));
    links
        .into_iter()
        .map(|it| (it.subject, it.object))
        .collect()
}

fn translate(store: &mut Store, shapes: &[TermId], node: TermId) -> Result<Translation, String> {
    let (mut translation, mut first) = (Translation::default(), f64::INFINITY);
    for &shape in shapes {
        let rule = Rule::read(store, shape, node)?;
        let owner = rule.class.unwrap_or(shape);
        let mut description = match store.terms.is_blank(owner) {
            true => message!["a SHACL rule: "],
            false => message!["a SHACL rule on ", owner, ": "],
        };
        description.0.extend(rule_title(store, node).0);
        translation = translation.and(Translation::from(Producer {
            writes: rule.action.writes(rule.class, &mut store.terms),
            task: Rc::new(rule),
            description,
        }));
        first = first.min(order(store, shape)? * SHAPE_ORDER_WEIGHT + order(store, node)?);
    }
    Ok(translation.in_order(first))
}

fn order(store: &Store, node: TermId) -> Result<f64, String> {
    let Some(order) = vocab::value(store, node, "order")? else {
        return Ok(0.0);
    };
    let number = store.terms.text(order).trim().parse().ok();
    number.filter(|it: &f64| it.is_finite()).ok_or_else(|| {
        format!(
            "sh:order has {}. Give it a number.",
            vocab::mention(&store.terms, order)
        )
    })
}

/// Its label or comment, else what it infers.
pub fn rule_title(store: &Store, rule: TermId) -> Message {
    match description(store, rule) {
        Some(text) => message![text.to_owned()],
        None => action::summary(store, rule),
    }
}

/// How a rule fares with one node.
pub struct RuleTrial {
    pub is_target: bool,
    /// Its faults against the rule's conditions.
    pub unmet: Vec<Finding>,
    /// That of a SPARQL rule.
    pub query: Option<FocusedQuery>,
}

pub fn try_rule(store: &mut Store, rule: TermId, node: TermId) -> Result<RuleTrial, String> {
    let links = links(store).into_iter().filter(|it| it.1 == rule);
    let shapes = vocab::by_spelling(&store.terms, links.map(|it| it.0).collect());
    let mut chosen = None;
    for shape in shapes {
        let rule = Rule::read(store, shape, rule)?;
        let is_target = rule.targets.foci(store).contains(&node);
        if is_target || chosen.is_none() {
            chosen = Some((rule, is_target));
        }
    }
    let (rule, is_target) = chosen.ok_or("No shape has this rule.")?;
    let (fuel, mut unmet) = (Fuel::for_query(store), Vec::new());
    let mut run = Run::new(store, &rule.shapes, &fuel);
    for condition in &rule.conditions {
        unmet.extend(
            run.findings(*condition, &[node])?
                .into_iter()
                .map(|it| it.1),
        );
    }
    let query = match rule.action {
        Action::Construct(query) => Some(*query),
        Action::Triple(_) => None,
    };
    Ok(RuleTrial {
        is_target,
        unmet,
        query,
    })
}

struct Rule {
    targets: Targets,
    /// The class of every focus node, if there is one.
    class: Option<TermId>,
    shapes: Shapes,
    conditions: Vec<ShapeId>,
    action: Action,
    footprint: Footprint,
}

impl Rule {
    fn read(store: &mut Store, shape: TermId, node: TermId) -> Result<Self, String> {
        let mut shapes = Shapes::default();
        let action = Action::read(store, &mut shapes, shape, node)?;
        let mut conditions = Vec::new();
        for condition in vocab::values(store, node, "condition") {
            // An undescribed shape would admit every node.
            if store
                .asserted()
                .matching(Some(condition), None, None)
                .next()
                .is_none()
                && !store.terms.is_blank(condition)
            {
                let name = vocab::mention(&store.terms, condition);
                return Err(format!(
                    "Its sh:condition {name} is no shape. Check the spelling, or open its file."
                ));
            }
            conditions.push(shapes.id(condition));
        }
        shapes.read(store);
        for used in conditions.iter().copied().chain(action.shapes()) {
            let checked = shapes.well_formed(store, used);
            checked.map_err(|reason| format!("A shape that it tests is ill-formed. {reason}"))?;
        }
        let targets = Targets::of(store, shape)?;
        let mut reads = [targets.reads(), action.reads(&shapes, &mut store.terms)].concat();
        reads.extend(conditions.iter().flat_map(|it| shapes.reads(*it)));
        let class = match target_classes(store, shape)[..] {
            [class] if !has_other_targets(store, shape) => Some(class),
            _ => None,
        };
        Ok(Self {
            targets,
            class,
            shapes,
            conditions,
            action,
            footprint: Footprint(reads),
        })
    }
}

impl Task for Rule {
    type Output = Triple;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        self.targets.foci(store)
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        self.targets.holds(store, focus)
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Triple)>, String> {
        if let Some(reason) = self.targets.failure() {
            return Err(reason);
        }
        let (mut run, mut admitted) = (Run::new(store, &self.shapes, fuel), Vec::new());
        'foci: for &focus in foci {
            for condition in &self.conditions {
                if !run.conforms(focus, *condition)? {
                    continue 'foci;
                }
            }
            admitted.push(focus);
        }
        self.action.run(&mut run, &admitted)
    }

    fn grounds(&self, store: &Store, focus: TermId, output: &Triple) -> Vec<Vec<Triple>> {
        let mut shared = Vec::from_iter(self.class.map(|it| Triple::new(focus, rdf::TYPE, it)));
        for condition in &self.conditions {
            shared.extend(grounds::of_condition(
                store,
                &self.shapes.reads(*condition),
                focus,
            ));
        }
        let with_shared = |own: Vec<Triple>| {
            let mut all = Vec::new();
            for premise in shared.iter().copied().chain(own) {
                if premise != *output && !all.contains(&premise) {
                    all.push(premise);
                }
            }
            all
        };
        let own = grounds::of_action(store, &self.action, focus, *output);
        own.into_iter().map(with_shared).collect()
    }
}
