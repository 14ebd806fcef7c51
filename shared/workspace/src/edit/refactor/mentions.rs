//! Where the documents name an entity, and which statement each mention is part of.

use ontomill_library::Libraries;
use ontomill_owl::{is_class, is_datatype, is_property};
use ontomill_protocol::EntityKind;
use ontomill_store::vocab::{embryo, ontomill, owl, rdf, rdfs, skos, sp};
use ontomill_store::{Dictionary, Store, TermId, Triple};
use rustc_hash::FxHashSet;

use super::rule_text;
use crate::index::is_machinery;

pub(crate) type TermSet = FxHashSet<TermId>;

const SHACL_QUERIES: [&str; 3] = ["select", "ask", "construct"];
const CLASS_AXIOMS: [TermId; 3] = [
    rdfs::SUB_CLASS_OF,
    owl::EQUIVALENT_CLASS,
    owl::DISJOINT_WITH,
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mention {
    pub way: Way,
    pub triple: Triple,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Way {
    /// As a term of the triple, or as its value's datatype.
    Term,
    /// In the SPARQL that is the triple's value.
    RuleText,
    /// By a name, in data that classifies by reference.
    Citation,
}

/// The asserted triples that name any of the entities.
pub(crate) fn mentions(store: &Store, libraries: &Libraries, entities: &TermSet) -> Vec<Mention> {
    let (graph, terms) = (store.asserted(), &store.terms);
    let mut found = Vec::new();
    let mut add = |way, triple| found.push(Mention { way, triple });
    for term in entities.iter().copied().map(Some) {
        for (s, p, o) in [(term, None, None), (None, term, None), (None, None, term)] {
            graph.matching(s, p, o).for_each(|it| add(Way::Term, it));
        }
    }
    let is_typed = |term: &TermId| {
        terms
            .datatype(*term)
            .is_some_and(|it| entities.contains(&it))
    };
    for literal in terms.ids_from(0).filter(is_typed) {
        graph
            .matching(None, None, Some(literal))
            .for_each(|it| add(Way::Term, it));
    }
    let shacl = SHACL_QUERIES
        .iter()
        .filter_map(|it| ontomill_shacl::find_term(terms, it));
    for triple in shacl
        .chain([sp::TEXT])
        .flat_map(|it| graph.with_predicate(it))
    {
        let prefixes =
            ontomill_sparql::prefixes(store, store.documents_of(triple).first().copied());
        let names = rule_text::names(terms.text(triple.object), prefixes);
        let mut named = names.iter().filter_map(|name| terms.find_iri(&name.iri));
        if named.any(|term| entities.contains(&term)) {
            add(Way::RuleText, triple);
        }
    }
    citations(store, libraries, entities).for_each(|it| add(Way::Citation, it));
    found.sort_unstable();
    found.dedup();
    found
}

fn citations<'a>(
    store: &'a Store,
    libraries: &'a Libraries,
    classes: &'a TermSet,
) -> impl Iterator<Item = Triple> + 'a {
    let (graph, terms) = (store.asserted(), &store.terms);
    let names_of = |class: &TermId| {
        let mut names = labels_of(store, *class);
        names.extend([terms.text(*class), terms.local_name(*class)]);
        names
    };
    let names: FxHashSet<_> = classes.iter().flat_map(names_of).collect();
    let denotes_one = move |classification: TermId| {
        let item = graph
            .objects(classification, embryo::CLASSIFICATION_HAS_ITEMS)
            .next();
        let denoted =
            libraries.classes_denoted(store, classification, item.unwrap_or(classification));
        denoted.iter().any(|class| classes.contains(class))
    };
    graph
        .with_predicate(embryo::OWL_CLASS_HAS_NAME)
        .filter(move |name| {
            names.contains(terms.text(name.object).trim())
                && graph
                    .subjects(embryo::CLASSIFICATION_HAS_CLASSIFIER, name.subject)
                    .any(denotes_one)
        })
}

/// The labels by which data can cite a class.
pub(super) fn labels_of(store: &Store, class: TermId) -> Vec<&str> {
    [rdfs::LABEL, skos::PREF_LABEL, ontomill::FORMER_LABEL]
        .into_iter()
        .flat_map(|property| store.asserted().objects(class, property))
        .map(|label| store.terms.text(label).trim())
        .collect()
}

/// Climbs through expressions and lists to the triples that head the statements around a triple.
/// It does not climb again through the nodes in `seen`.
pub(crate) fn roots(store: &Store, part: Triple, seen: &mut TermSet) -> Vec<Triple> {
    let graph = store.asserted();
    let (mut waiting, mut found) = (vec![part], Vec::new());
    while let Some(triple) = waiting.pop() {
        let node = triple.subject;
        let is_head = CLASS_AXIOMS.contains(&triple.predicate) || is_reification(triple.predicate);
        if is_head || !is_part_of_its_subject(&store.terms, triple) {
            found.push(triple);
        } else if seen.insert(node) {
            let (before, stated) = (waiting.len(), found.len());
            waiting.extend(graph.matching(None, None, Some(node)));
            found.extend(
                CLASS_AXIOMS
                    .iter()
                    .flat_map(|it| graph.matching(Some(node), Some(*it), None)),
            );
            if (before, stated) == (waiting.len(), found.len()) {
                let kind = graph.object(node, rdf::TYPE);
                found.push(kind.map_or(triple, |kind| Triple::new(node, rdf::TYPE, kind)));
            }
        }
    }
    found
}

/// Whether the triple builds an unnamed expression, list or rule, rather than states a fact.
pub(super) fn is_part_of_its_subject(terms: &Dictionary, triple: Triple) -> bool {
    let facts = [
        rdf::TYPE,
        rdf::VALUE,
        rdfs::LABEL,
        rdfs::COMMENT,
        rdfs::SEE_ALSO,
        rdfs::IS_DEFINED_BY,
        owl::SAME_AS,
        owl::DIFFERENT_FROM,
    ];
    terms.is_blank(triple.subject)
        && is_machinery(terms, triple.predicate)
        && !facts.contains(&triple.predicate)
}

/// Whether the property only says which triple an `owl:Axiom` annotates.
pub(crate) fn is_reification(property: TermId) -> bool {
    [
        owl::ANNOTATED_SOURCE,
        owl::ANNOTATED_PROPERTY,
        owl::ANNOTATED_TARGET,
    ]
    .contains(&property)
}

pub(crate) fn kind_of(store: &Store, entity: TermId) -> EntityKind {
    let graph = store.asserted();
    if is_datatype(graph, entity) {
        EntityKind::Datatype
    } else if is_class(graph, entity) || [owl::THING, owl::NOTHING].contains(&entity) {
        EntityKind::Class
    } else if is_property(graph, entity)
        || is_used_as(store, entity, &[owl::ON_PROPERTY, rdfs::SUB_PROPERTY_OF])
        || [rdfs::SUB_PROPERTY_OF, rdfs::DOMAIN, rdfs::RANGE]
            .iter()
            .any(|it| graph.object(entity, *it).is_some())
    {
        EntityKind::Property
    } else if is_used_as(
        store,
        entity,
        &[
            owl::SOME_VALUES_FROM,
            owl::ALL_VALUES_FROM,
            owl::ON_CLASS,
            rdfs::DOMAIN,
            rdfs::RANGE,
        ],
    ) {
        EntityKind::Class
    } else {
        EntityKind::Individual
    }
}

fn is_used_as(store: &Store, entity: TermId, properties: &[TermId]) -> bool {
    let graph = store.asserted();
    properties
        .iter()
        .any(|it| graph.subjects(*it, entity).next().is_some())
}
