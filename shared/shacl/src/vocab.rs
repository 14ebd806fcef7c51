//! SHACL's terms, by their local names. A workspace without shapes has none of them.

use ontomill_store::vocab::rdfs;
use ontomill_store::{Dictionary, Store, TermId, Triple};

pub const NAMESPACE: &str = ontomill_sparql::SH;

pub fn find(terms: &Dictionary, name: &str) -> Option<TermId> {
    terms.find_iri(&format!("{NAMESPACE}{name}"))
}

pub(crate) fn intern(terms: &mut Dictionary, name: &str) -> TermId {
    terms.intern_iri(&format!("{NAMESPACE}{name}"))
}

/// The local name of a term of SHACL.
pub fn name(terms: &Dictionary, term: TermId) -> Option<&str> {
    let name = terms.text(term).strip_prefix(NAMESPACE)?;
    terms.is_iri(term).then_some(name)
}

/// The asserted values of a SHACL property, in order of spelling.
pub(crate) fn values(store: &Store, subject: TermId, name: &str) -> Vec<TermId> {
    let property = find(&store.terms, name).into_iter();
    let values = property.flat_map(|it| store.asserted().objects(subject, it));
    by_spelling(&store.terms, values.collect())
}

/// The value of a property that may have only one.
pub(crate) fn value(store: &Store, subject: TermId, name: &str) -> Result<Option<TermId>, String> {
    match values(store, subject, name)[..] {
        [] => Ok(None),
        [value] => Ok(Some(value)),
        _ => Err(format!("sh:{name} has several values. Keep one.")),
    }
}

/// The asserted triples of a SHACL property.
pub(crate) fn triples<'a>(store: &'a Store, name: &str) -> impl Iterator<Item = Triple> + use<'a> {
    let property = find(&store.terms, name).into_iter();
    property.flat_map(|it| store.asserted().with_predicate(it))
}

/// The asserted instances of a SHACL class and of its subclasses.
pub(crate) fn instances(store: &Store, name: &str) -> Vec<TermId> {
    let (graph, class) = (store.asserted(), find(&store.terms, name).into_iter());
    let classes = class.flat_map(|it| graph.reaching(it, rdfs::SUB_CLASS_OF));
    let instances = classes.flat_map(|class| graph.instances(class));
    by_spelling(&store.terms, instances.collect())
}

pub(crate) fn is_deactivated(store: &Store, node: TermId) -> bool {
    let switch = find(&store.terms, "deactivated").into_iter();
    let mut stated = switch.flat_map(|it| store.asserted().matching(Some(node), Some(it), None));
    stated.any(|it| deactivates(&store.terms, it))
}

/// Whether the triple switches its subject off.
pub fn deactivates(terms: &Dictionary, triple: Triple) -> bool {
    name(terms, triple.predicate) == Some("deactivated") && terms.text(triple.object) == "true"
}

/// Whether an open document declares the property as a parameter.
pub(crate) fn is_parameter(store: &Store, property: TermId) -> bool {
    let (graph, [path, parameter]) = (
        store.asserted(),
        ["path", "parameter"].map(|it| find(&store.terms, it)),
    );
    path.zip(parameter).is_some_and(|(path, parameter)| {
        let mut declarations = graph.subjects(path, property);
        declarations.any(|it| graph.subjects(parameter, it).next().is_some())
    })
}

/// Without repeats, and in an order that does not depend on the history of edits.
pub(crate) fn by_spelling(terms: &Dictionary, mut nodes: Vec<TermId>) -> Vec<TermId> {
    nodes.sort_by_key(|it| {
        let datatype = terms.datatype(*it).map(|it| terms.text(it));
        (terms.text(*it), datatype, terms.language(*it))
    });
    nodes.dedup();
    nodes
}

/// A term as the reason for a refusal mentions it.
pub(crate) fn mention(terms: &Dictionary, term: TermId) -> String {
    if terms.is_blank(term) {
        "a blank node".to_owned()
    } else if terms.is_literal(term) {
        let start: String = terms.text(term).chars().take(60).collect();
        format!("\"{start}\"")
    } else {
        terms.local_name(term).to_owned()
    }
}
