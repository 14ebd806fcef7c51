//! Whether every instance of a delivery belongs to an object of a DEX.

use ontomill_express::SchemaId;
use ontomill_ontostep::names::instance_iri;
use ontomill_protocol::{Dex, Named};
use ontomill_store::vocab::rdf;
use ontomill_store::{Finding, Store, TermId, message};
use ontomill_templates::objects::natural;
use ontomill_templates::stored::Field;
use ontomill_templates::{Pattern, Schema};
use rustc_hash::FxHashSet;

use super::Context;
use crate::documents;
use crate::pipeline::Gap;

#[derive(Default)]
pub(crate) struct Verdict {
    pub instances: usize,
    pub objects: Vec<(Named, usize)>,
    pub strays: Vec<TermId>,
    pub unchecked: Vec<String>,
    /// A template could not be used, so the strays may belong to its objects.
    is_partial: bool,
}

/// It takes one look-up.
pub(crate) fn may_be_enforced(store: &Store) -> bool {
    let property = Field::IsEnforced.term(&store.terms);
    property.is_some_and(|it| store.asserted().with_predicate(it).next().is_some())
}

impl Context<'_> {
    pub fn conformance(self, dex: &Dex) -> Verdict {
        let (mut verdict, mut patterns) = (Verdict::default(), Vec::new());
        for member in &dex.templates {
            let usable = self.catalog.position(&member.id).and_then(|at| {
                Ok((
                    self.catalog.named(at),
                    self.catalog.usable(self.store, self.sources, at)?,
                ))
            });
            match usable {
                Ok(usable) => patterns.push(usable),
                Err(failure) => {
                    let step = failure.next_step.unwrap_or_default();
                    verdict
                        .unchecked
                        .push(format!("{} {step}", failure.message));
                    verdict.is_partial = true;
                }
            }
        }
        if dex.templates.is_empty() {
            verdict
                .unchecked
                .push("The DEX has no templates. Add some.".to_owned());
        }
        let schemas = self.narrowest_schemas(patterns.iter().map(|it| &it.1));
        let mut strays = self.instances_of(&schemas, &mut verdict.unchecked);
        verdict.instances = strays.len();
        let (mut held, mut undecided) = (FxHashSet::default(), FxHashSet::default());
        for (name, pattern) in &patterns {
            let found = self.with_pattern(pattern, |it| self.recognize(it));
            verdict.objects.push((name.clone(), found.objects.len()));
            held.extend(
                found
                    .objects
                    .iter()
                    .flat_map(|it| &it.instances)
                    .flatten()
                    .copied(),
            );
            undecided.extend(found.undecided);
        }
        strays.retain(|it| !held.contains(it));
        for (_, pattern) in &patterns {
            undecided.extend(self.with_pattern(pattern, |it| it.account_for(&mut strays)));
        }
        let doubtful;
        (doubtful, verdict.strays) = strays.into_iter().partition(|it| undecided.contains(it));
        if let Some(first) = doubtful.first() {
            verdict.unchecked.push(format!(
                "For {} of the instances, such as {}, there are too many ways to match to try them all. Give the templates' instances values that tell them apart.",
                doubtful.len(),
                self.words.label(*first)
            ));
        }
        verdict
    }

    /// Those on which no other of them builds.
    fn narrowest_schemas<'p>(self, patterns: impl Iterator<Item = &'p Pattern>) -> Vec<SchemaId> {
        let (model, all) = (
            self.sources.model(),
            Vec::from_iter(patterns.map(|it| it.schema)),
        );
        let builds_on =
            |one: SchemaId, other: SchemaId| Schema::new(model, one).builds_on(&model[other].name);
        let is_narrowest = |it: &SchemaId| {
            all.iter()
                .all(|other| !builds_on(*other, *it) || builds_on(*it, *other))
        };
        all.iter().copied().filter(is_narrowest).collect()
    }

    fn instances_of(self, schemas: &[SchemaId], unchecked: &mut Vec<String>) -> Vec<TermId> {
        let (terms, mut instances) = (&self.store.terms, Vec::new());
        let files = self.sources.deliveries();
        for id in files.filter(|id| schemas.iter().any(|it| self.is_delivery_of(*id, *it))) {
            let Some(delivery) = self.sources.delivery(id) else {
                continue;
            };
            let (all, before) = (delivery.population.exchange.instances(), instances.len());
            let count = all.len();
            let names =
                all.filter_map(|it| terms.find_iri(&instance_iri(delivery.namespace, it.id())));
            let graph = self.store.asserted_in(id);
            instances.extend(names.filter(|it| graph.objects(*it, rdf::TYPE).next().is_some()));
            if instances.len() - before < count {
                let name = documents::name(self.store, id);
                unchecked.push(format!(
                    "The geometry of {name} is left out. Include it in Files."
                ));
            }
        }
        let classes: FxHashSet<_> = schemas
            .iter()
            .flat_map(|it| self.entity_classes(*it))
            .collect();
        for graph in self.rdf_data().map(|id| self.store.asserted_in(id)) {
            instances.extend(classes.iter().flat_map(|it| graph.instances(*it)));
        }
        instances.sort_by_cached_key(|it| natural(terms, *it));
        instances.dedup();
        instances
    }

    /// What the enforced DEXs find, and what they could not check.
    pub fn enforce(self) -> (Vec<Finding>, Vec<Gap>) {
        let (mut findings, mut gaps) = (Vec::new(), Vec::new());
        for dex in self.catalog.dexes.iter().filter(|it| it.is_enforced) {
            let (verdict, name) = (self.conformance(dex), &dex.name);
            let source = self.store.terms.find_key(&dex.id);
            let message = message![format!(
                "This instance belongs to no object of the DEX {name}. Complete its object, remove it, or add its template to the DEX."
            )];
            let strays = verdict.strays.iter().filter(|_| !verdict.is_partial);
            findings.extend(strays.map(|it| Finding::error("outside-dex", *it, message.clone())));
            gaps.extend(verdict.unchecked.iter().map(|why| Gap {
                code: "dex-not-checked",
                message: message![format!("The DEX {name}. {why}")],
                source,
                failed: true,
            }));
        }
        (findings, gaps)
    }
}
