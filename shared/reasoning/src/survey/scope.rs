//! What a survey knows before it looks at the data.

use std::rc::Rc;

use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty as Role};
use ontomill_dl::{Budget, Reasoner, Usage};
use ontomill_explain::{QUERY_CLASS, query_axiom};
use ontomill_store::vocab::{ontomill, owl, rdf};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Survey;
use super::assumption::lacking;
use super::lists::{distinction, keeps_hierarchy};
use super::solver::Solver;
use crate::classes::Classes;
use crate::ontology::{Ontology, Signature, description, mentions};
use crate::relevance::{Datatypes, Relevance, Trigger, Values};

const ANY_CLASS: [TermId; 2] = [owl::THING, owl::NAMED_INDIVIDUAL];
const ANY_LINK: [TermId; 2] = [owl::SAME_AS, owl::DIFFERENT_FROM];

#[derive(Clone)]
pub(crate) struct Scope {
    pub relevance: Relevance,
    pub signature: Signature,
    /// The individuals that the axioms name. Any other can stand for all of its kind.
    pub fixed: FxHashSet<TermId>,
    /// The nominals, if value lists need them to differ and that is not stated.
    pub assumed_apart: Vec<TermId>,
    /// Each description is a private class, so that it needs no compiling. For each individual,
    /// these are its private classes with the triples that give them.
    pub described: FxHashMap<TermId, Vec<(TermId, Triple)>>,
    pub private: FxHashSet<TermId>,
    /// For each individual, the `owl:AllDifferent` that it is in.
    pub groups: FxHashMap<TermId, Vec<usize>>,
    pub ontology: Rc<Ontology>,
    /// The places of the names in an order that follows their spelling.
    ranks: FxHashMap<TermId, usize>,
}

/// Works out the scope of a survey. With a query, that looks for the instances of `QUERY_CLASS`.
/// The reasoner, if given, is that of the classes.
pub(crate) fn prepare(
    store: &Store,
    ontology: Rc<Ontology>,
    classes: Rc<Classes>,
    query: Option<&ClassExpression>,
    reasoner: Option<Reasoner>,
    budget: Budget,
) -> impl Future<Output = Survey> + use<> {
    let mut scope = Scope::new(ontology.clone());
    let mut extras = scope.name_descriptions();
    extras.extend(query.map(query_axiom));
    let mut terms = ontology.terms.clone();
    if let Some(query) = query {
        terms.add_axiom(
            &store.terms,
            &Axiom::ClassAssertion(query.clone(), owl::THING),
        );
        scope.private.insert(QUERY_CLASS);
    }
    extras.iter().for_each(|it| scope.signature.add(it));
    let axioms = Vec::from_iter(classes.axioms.iter().chain(&extras));
    for usage in [Usage::Nominal, Usage::Individual] {
        scope
            .fixed
            .extend(axioms.iter().flat_map(|it| mentions(it, usage)));
    }
    scope.rank_names(store);
    let values = Values::new(&store.terms, &axioms);
    let datatypes = Datatypes::of(&store.terms, &axioms);
    let is_query = query.is_some();
    async move {
        let axioms = Vec::from_iter(classes.axioms.iter().chain(&extras));
        let is_private = |it| scope.private.contains(&it);
        let hierarchy = &classes.hierarchy;
        let (relevance, wider) = Relevance::of(
            &axioms,
            &scope.signature,
            hierarchy,
            datatypes,
            &is_private,
            &terms,
        )
        .await;
        let wider = wider.map(|it| Rc::new(scope.clone().with(it)));
        let mut scope = scope.with(relevance);
        let mut apart = None;
        if wider.is_some() {
            let nominals = axioms.iter().flat_map(|it| mentions(it, Usage::Nominal));
            let mut nominals = Vec::from_iter(nominals);
            nominals.sort_unstable_by_key(|it| (scope.rank(*it), *it));
            nominals.dedup();
            if let Some(distinction) = distinction(&nominals, &axioms) {
                if !is_query
                    && !keeps_hierarchy(
                        std::slice::from_ref(&distinction),
                        &classes,
                        &terms,
                        &budget,
                    )
                    .await
                {
                    scope.relevance.insulation = None;
                }
                let axioms = axioms.iter().copied().chain([&distinction]);
                apart = Some(Reasoner::new(&terms, axioms, &budget));
                scope.assumed_apart = nominals;
            }
        }
        let reasoner = reasoner.filter(|_| extras.is_empty());
        let reasoner =
            reasoner.unwrap_or_else(|| Reasoner::new(&terms, axioms.iter().copied(), &budget));
        let scope = Rc::new(scope);
        let mut solver =
            Solver::new(reasoner, apart, scope.clone(), is_query, budget.clone()).await;
        if wider.is_none() && !is_query {
            let assumed = lacking(&scope, &solver.baseline, &axioms);
            if !assumed.is_empty() && keeps_hierarchy(&assumed, &classes, &terms, &budget).await {
                let axioms = axioms.into_iter().chain(&assumed);
                solver.assume(Reasoner::new(&terms, axioms, &budget)).await;
            }
        }
        Survey::new(scope, wider, values, solver, budget)
    }
}

impl Scope {
    fn new(ontology: Rc<Ontology>) -> Self {
        let mut groups = FxHashMap::<TermId, Vec<usize>>::default();
        for (number, members) in ontology.groups.iter().enumerate() {
            members
                .iter()
                .for_each(|it| groups.entry(*it).or_default().push(number));
        }
        Self {
            relevance: Relevance::default(),
            signature: ontology.signature.clone(),
            fixed: FxHashSet::default(),
            assumed_apart: Vec::new(),
            described: FxHashMap::default(),
            private: FxHashSet::default(),
            groups,
            ontology,
            ranks: FxHashMap::default(),
        }
    }

    fn with(mut self, relevance: Relevance) -> Self {
        if relevance.triggers.contains(&Trigger::Everyone) {
            self.signature.links.extend(&self.ontology.declared.links);
            self.signature.values.extend(&self.ontology.declared.values);
        }
        Self { relevance, ..self }
    }

    /// Returns the axioms that give the private classes their meaning.
    fn name_descriptions(&mut self) -> Vec<Axiom> {
        let (mut names, mut axioms) = (FxHashMap::default(), Vec::new());
        for axiom in &self.ontology.descriptions {
            let Some((individual, class)) = description(axiom) else {
                continue;
            };
            let name = *names.entry(class).or_insert_with_key(|class| {
                let name = TermId::spare(1 + axioms.len() as u32);
                axioms.push(Axiom::SubClassOf(
                    ClassExpression::Class(name),
                    class.clone(),
                ));
                self.ranks.insert(name, usize::MAX - axioms.len());
                name
            });
            self.private.insert(name);
            (self.described.entry(individual).or_default())
                .push((name, self.ontology.mains[axiom]));
        }
        axioms
    }

    fn rank_names(&mut self, store: &Store) {
        let Signature {
            classes,
            links,
            values,
        } = &self.signature;
        let mut names = Vec::from_iter([classes, links, values, &self.fixed].into_iter().flatten());
        names.retain(|it| !self.private.contains(it));
        names.sort_unstable_by_key(|it| store.terms.text(**it));
        self.ranks.extend(names.into_iter().copied().zip(1..));
    }

    pub fn rank(&self, name: TermId) -> usize {
        self.ranks.get(&name).copied().unwrap_or_default()
    }

    /// The first of an individual's names that the axioms use.
    pub fn fixed_name(&self, store: &Store, individual: TermId) -> Option<TermId> {
        let names = store
            .aliases
            .names(individual)
            .filter(|it| self.fixed.contains(it));
        names.min_by_key(|it| self.rank(*it))
    }

    /// An individual's classes, private ones included.
    pub fn types<'a>(
        &'a self,
        store: &'a Store,
        individual: TermId,
    ) -> impl Iterator<Item = TermId> {
        let names = store.aliases.names(individual);
        let private = names.filter_map(|it| self.described.get(&it)).flatten();
        store
            .entailed()
            .objects(individual, rdf::TYPE)
            .chain(private.map(|it| it.0))
    }

    /// Whether the rules may have missed something about the individual itself.
    pub fn is_seed(&self, store: &Store, individual: TermId) -> bool {
        let (graph, triggers) = (store.entailed(), &self.relevance.triggers);
        let is_for_all = triggers.contains(&Trigger::Everyone);
        let is_trigger = |it| triggers.contains(&it) || is_for_all && self.marks_individuals(it);
        let has = |role| is_trigger(Trigger::Link(role));
        self.types(store, individual)
            .any(|it| is_trigger(Trigger::Type(it)))
            || self.fixed_name(store, individual).is_some()
            || is_for_all
                && (store.aliases.names(individual)).any(|it| self.groups.contains_key(&it))
            || (graph.matching(Some(individual), None, None))
                .any(|it| has(Role::Named(it.predicate)))
            || (graph.matching(None, None, Some(individual)))
                .any(|it| has(Role::Inverse(it.predicate)))
    }

    /// The individuals that have a trigger, some perhaps more than once.
    pub fn triggered<'a>(
        &'a self,
        store: &'a Store,
        trigger: Trigger,
    ) -> Box<dyn Iterator<Item = TermId> + 'a> {
        let graph = store.entailed();
        match trigger {
            Trigger::Type(class) if self.private.contains(&class) => {
                let having = self
                    .described
                    .iter()
                    .filter(move |it| it.1.iter().any(|it| it.0 == class));
                Box::new(having.map(|it| *it.0))
            }
            Trigger::Type(class) => Box::new(graph.instances(class)),
            Trigger::Link(Role::Named(property)) => {
                Box::new(graph.with_predicate(property).map(|it| it.subject))
            }
            Trigger::Link(Role::Inverse(property)) => {
                let objects = graph.with_predicate(property).map(|it| it.object);
                Box::new(objects.filter(|it| !store.terms.is_literal(*it)))
            }
            Trigger::Everyone => Box::new(
                self.everyone()
                    .flat_map(move |it| self.triggered(store, it))
                    .chain(self.ontology.groups.iter().flatten().copied()),
            ),
        }
    }

    /// Whether it is among [`Scope::everyone`].
    fn marks_individuals(&self, trigger: Trigger) -> bool {
        let Signature {
            classes,
            links,
            values,
        } = &self.signature;
        match trigger {
            Trigger::Everyone => true,
            Trigger::Type(class) => classes.contains(&class) || ANY_CLASS.contains(&class),
            Trigger::Link(role) => {
                let property = role.iri();
                links.contains(&property)
                    || values.contains(&property)
                    || ANY_LINK.contains(&property)
            }
        }
    }

    /// Triggers of which every individual has one, unless it is only in an `owl:AllDifferent`.
    pub fn everyone(&self) -> impl Iterator<Item = Trigger> {
        let Signature {
            classes,
            links,
            values,
        } = &self.signature;
        let classes = classes.iter().copied().chain(ANY_CLASS);
        let links = links.iter().chain(&ANY_LINK);
        let roles = links.flat_map(|it| [Role::Named(*it), Role::Inverse(*it)]);
        let roles = roles.chain(values.iter().map(|it| Role::Named(*it)));
        classes.map(Trigger::Type).chain(roles.map(Trigger::Link))
    }
}

/// Whether the rules found the individual inconsistent. It is then left out, so that its
/// neighbours are still reasoned about.
pub(crate) fn has_clash(store: &Store, individual: TermId) -> bool {
    let subject = Some(store.aliases.representative(individual));
    store
        .triples()
        .estimate(subject, Some(ontomill::CLASH), None)
        > 0
}
