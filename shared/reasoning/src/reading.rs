//! Reads a store's logical axioms, a batch at a time, without looking at its data.

use ontomill_axioms::{Axiom, Characteristic, ClassExpression, EntityKind, Reader};
use ontomill_incremental::{Source, switch_key};
use ontomill_rules::{SwrlRules, closed_restrictions, is_axiom_triple, is_enabled, is_sqwrl};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Store, TermId, Triple};
use rustc_hash::FxHashSet;

use crate::ontology::{Ontology, spelling};

const BATCH: usize = 2000;

const SWRL_RULE: &str = "http://www.w3.org/2003/11/swrl#Imp";

pub(crate) const STATING: [TermId; 12] = [
    rdfs::SUB_CLASS_OF,
    owl::EQUIVALENT_CLASS,
    owl::DISJOINT_WITH,
    owl::DISJOINT_UNION_OF,
    owl::HAS_KEY,
    rdfs::SUB_PROPERTY_OF,
    owl::PROPERTY_CHAIN_AXIOM,
    owl::EQUIVALENT_PROPERTY,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
];

/// They state an axiom of an IRI, and make a blank node an expression.
const DEFINING: [TermId; 7] = [
    owl::ON_PROPERTY,
    owl::INTERSECTION_OF,
    owl::UNION_OF,
    owl::COMPLEMENT_OF,
    owl::ONE_OF,
    owl::ON_DATATYPE,
    owl::DATATYPE_COMPLEMENT_OF,
];

const AXIOM_TYPES: [TermId; 4] = [
    owl::ALL_DISJOINT_CLASSES,
    owl::ALL_DISJOINT_PROPERTIES,
    owl::ALL_DIFFERENT,
    owl::NEGATIVE_PROPERTY_ASSERTION,
];

/// The predicates of OWL and RDFS that the store's vocabulary does not name.
const RARE_PREDICATES: [&str; 4] = [
    "onProperties",
    "member",
    "topObjectProperty",
    "topDataProperty",
];

pub(crate) struct Reading {
    /// The main triples that are left, the next one last.
    mains: Vec<Triple>,
    /// Each class with a restriction that is checked for it, and so demands nothing.
    closed: FxHashSet<(TermId, ClassExpression)>,
    ontology: Ontology,
}

/// Whether a triple that came or went can alter what [`Reading`] gives.
pub(crate) fn is_concerned(store: &Store, ontology: &Ontology, triple: Triple) -> bool {
    let is_of_core = ontology.core.contains(&triple.subject)
        || triple.predicate == owl::SAME_AS && ontology.core.contains(&triple.object);
    is_axiom_triple(store, triple)
        || triple.predicate == rdf::TYPE && store.terms.is_blank(triple.object)
        || ontology.undeclared.contains(&triple.predicate)
        || is_of_core && ontology.signature.assertion(store, triple).is_some()
        || SwrlRules.depends_on(store, triple)
}

/// The terms of OWL's and RDFS's namespaces that those do not define, such as `owl:subClassOf`.
#[derive(Default)]
pub(crate) struct Misspellings {
    terms_seen: usize,
    found: Vec<TermId>,
}

impl Misspellings {
    fn triples<'a>(&'a mut self, store: &'a Store) -> impl Iterator<Item = Triple> {
        let terms = &store.terms;
        if self.terms_seen == 0 {
            self.terms_seen = ontomill_store::Dictionary::default().ids_from(0).len();
        }
        let new = terms.ids_from(self.terms_seen);
        self.terms_seen += new.len();
        self.found.extend(new.filter(|it| {
            let name = |namespace| terms.text(*it).strip_prefix(namespace);
            let name = name(owl::NAMESPACE).or_else(|| name(rdfs::NAMESPACE));
            name.is_some_and(|it| !RARE_PREDICATES.contains(&it) && !it.starts_with("bottom"))
        }));
        (self.found.iter()).flat_map(|it| store.asserted().with_predicate(*it))
    }
}

impl Reading {
    pub fn new(
        store: &Store,
        is_vocabulary: fn(DocumentId) -> bool,
        misspellings: &mut Misspellings,
    ) -> Self {
        let (graph, terms) = (store.asserted(), &store.terms);
        let typed = |class| graph.matching(None, Some(rdf::TYPE), Some(class));
        let mut mains = Vec::from_iter(STATING.iter().flat_map(|it| graph.with_predicate(*it)));
        mains.retain(|it| it.predicate != owl::INVERSE_OF || terms.is_iri(it.subject));
        for triple in DEFINING.iter().flat_map(|it| graph.with_predicate(*it)) {
            if terms.is_iri(triple.subject) {
                mains.push(triple);
            } else {
                mains.extend(typed(triple.subject));
            }
        }
        let characteristics = Characteristic::ALL.map(Characteristic::rdf_type);
        let kinds = AXIOM_TYPES.into_iter().chain(characteristics);
        mains.extend(kinds.chain(terms.find_iri(SWRL_RULE)).flat_map(typed));
        let declared = [owl::CLASS, rdfs::CLASS].into_iter().flat_map(typed);
        mains.extend(declared.filter(|it| terms.is_iri(it.subject)));
        let is_users = |it: &Triple| !store.documents_of(*it).iter().all(|id| is_vocabulary(*id));
        mains.retain(is_users);
        mains.sort_by_cached_key(|it| std::cmp::Reverse(spelling(store, *it)));

        let reader = Reader::new(graph);
        let closed = closed_restrictions(store).into_iter();
        let closed =
            closed.filter_map(|(class, node)| Some((class, reader.class_expression(node)?)));
        Self {
            mains,
            closed: closed.collect(),
            ontology: Ontology {
                malformed: misspellings.triples(store).filter(is_users).collect(),
                ..Ontology::default()
            },
        }
    }

    /// The store's axioms must not change between the steps.
    pub fn step(&mut self, store: &Store) -> Option<Ontology> {
        let reader = Reader::new(store.asserted());
        for _ in 0..BATCH {
            let Some(main) = self.mains.pop() else {
                return Some(self.finish(store));
            };
            match reader.axiom(main) {
                Some(axiom) if is_logical(store, &axiom, main) => {
                    for axiom in self.opened(axiom) {
                        self.ontology.add(store, axiom, main);
                    }
                }
                // An `rdfs:Class` that is also an `owl:Class` is declared by the latter.
                None if main.object != rdfs::CLASS => self.ontology.malformed.push(main),
                _ => {}
            }
        }
        None
    }

    fn finish(&mut self, store: &Store) -> Ontology {
        let mut ontology = std::mem::take(&mut self.ontology);
        let (signature, declared) = (&ontology.signature, &mut ontology.declared);
        declared
            .links
            .extend(store.asserted().instances(owl::OBJECT_PROPERTY));
        declared
            .values
            .extend(store.asserted().instances(owl::DATATYPE_PROPERTY));
        let is_declared =
            |it: TermId| declared.links.contains(&it) || declared.values.contains(&it);
        let properties = signature.links.iter().chain(&signature.values).copied();
        ontology.undeclared = properties.filter(|it| !is_declared(*it)).collect();
        ontology.malformed.sort_by_key(|it| spelling(store, *it));
        ontology.add_core(store);
        ontology
    }

    /// The axiom without the demands that are read in a closed world.
    fn opened(&self, axiom: Axiom) -> Vec<Axiom> {
        let inclusions = match &axiom {
            _ if self.closed.is_empty() => Vec::new(),
            Axiom::SubClassOf(sub, sup) => vec![(sub, sup)],
            Axiom::EquivalentClasses(all) if all.len() == 2 => {
                vec![(&all[0], &all[1]), (&all[1], &all[0])]
            }
            _ => Vec::new(),
        };
        let (mut open, mut is_altered) = (Vec::new(), false);
        for (sub, sup) in inclusions {
            for part in conjuncts(sup) {
                if sub
                    .named()
                    .is_some_and(|it| self.closed.contains(&(it, part.clone())))
                {
                    is_altered = true;
                } else {
                    open.push(Axiom::SubClassOf(sub.clone(), part.clone()));
                }
            }
        }
        if is_altered { open } else { vec![axiom] }
    }
}

pub(crate) fn conjuncts(class: &ClassExpression) -> Vec<&ClassExpression> {
    match class {
        ClassExpression::ObjectIntersectionOf(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![class],
    }
}

fn is_logical(store: &Store, axiom: &Axiom, main: Triple) -> bool {
    match axiom {
        Axiom::Declaration(entity) => {
            entity.kind == EntityKind::Class && !store.terms.is_reserved(entity.iri)
        }
        Axiom::Rule(rule) => {
            !is_sqwrl(&store.terms, rule)
                && is_enabled(store, main.subject)
                && !store
                    .settings()
                    .contains_key(&switch_key(store, main.subject))
        }
        Axiom::AnnotationAssertion(..)
        | Axiom::SubAnnotationPropertyOf(..)
        | Axiom::AnnotationPropertyDomain(..)
        | Axiom::AnnotationPropertyRange(..) => false,
        _ => true,
    }
}
