//! A version's statements, each with a key that neither its blank nodes' labels nor the
//! choice between RDF's spellings of an axiom have a part in.

use ontomill_incremental::hash;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Graph, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

/// The lists whose order means nothing.
const SETS: [TermId; 8] = [
    owl::INTERSECTION_OF,
    owl::UNION_OF,
    owl::ONE_OF,
    owl::MEMBERS,
    owl::DISTINCT_MEMBERS,
    owl::DISJOINT_UNION_OF,
    owl::HAS_KEY,
    owl::WITH_RESTRICTIONS,
];
/// The axioms that editors write in either direction.
const SYMMETRIC: [TermId; 7] = [
    owl::EQUIVALENT_CLASS,
    owl::EQUIVALENT_PROPERTY,
    owl::DISJOINT_WITH,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::SAME_AS,
    owl::DIFFERENT_FROM,
];
/// OWL 1 puts these on a named class, and OWL 2 on an expression that the class is equivalent to.
const DEFINING: [TermId; 4] = [
    owl::INTERSECTION_OF,
    owl::UNION_OF,
    owl::ONE_OF,
    owl::COMPLEMENT_OF,
];
/// Their numbers come in any of the integer datatypes.
const CARDINALITIES: [TermId; 6] = [
    owl::CARDINALITY,
    owl::MIN_CARDINALITY,
    owl::MAX_CARDINALITY,
    owl::QUALIFIED_CARDINALITY,
    owl::MIN_QUALIFIED_CARDINALITY,
    owl::MAX_QUALIFIED_CARDINALITY,
];
/// The types of a blank node that its other statements tell anyway.
const EVIDENT_TYPES: [TermId; 5] = [
    owl::CLASS,
    owl::RESTRICTION,
    rdfs::CLASS,
    rdfs::DATATYPE,
    rdf::LIST,
];
/// The axioms about a group, each with the property that says the same of two.
const GROUPS: [(TermId, TermId); 3] = [
    (owl::ALL_DIFFERENT, owl::DIFFERENT_FROM),
    (owl::ALL_DISJOINT_CLASSES, owl::DISJOINT_WITH),
    (owl::ALL_DISJOINT_PROPERTIES, owl::PROPERTY_DISJOINT_WITH),
];
/// How far a circle of blank nodes is followed. Each of its nodes is a fact of its own as well.
const ROUNDS: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Fact {
    /// Its subject is named.
    Stated(Triple),
    /// A blank node that stands by itself, such as a general axiom.
    Node(TermId),
}

impl Fact {
    /// The entity that it is about.
    pub fn owner(self, graph: Graph) -> Option<TermId> {
        match self {
            Self::Stated(triple) => Some(triple.subject),
            Self::Node(node) => [owl::ANNOTATED_SOURCE, owl::SOURCE_INDIVIDUAL]
                .into_iter()
                .find_map(|it| graph.object(node, it))
                .filter(|it| graph.terms().is_iri(*it)),
        }
    }

    pub fn triple(self) -> Option<Triple> {
        match self {
            Self::Stated(triple) => Some(triple),
            Self::Node(_) => None,
        }
    }
}

/// Entities go into the keys under the IRIs that `renamed` gives them.
pub(super) fn keyed(graph: Graph, renamed: &FxHashMap<TermId, TermId>) -> FxHashMap<u64, Fact> {
    let terms = graph.terms();
    let mut shapes = Shapes {
        graph,
        renamed,
        known: FxHashMap::default(),
    };
    let mut facts = FxHashMap::default();
    for node in shapes.read() {
        let key = shapes.as_pair(node).unwrap_or(shapes.of(node).whole);
        facts.insert(key, Fact::Node(node));
    }
    let all = graph.matching(None, None, None);
    for triple in all.filter(|it| !terms.is_blank(it.subject)) {
        let subject = shapes.of(triple.subject).whole;
        let key = if DEFINING.contains(&triple.predicate) {
            let expression = hash(shapes.of_statement(triple));
            shapes.key(owl::EQUIVALENT_CLASS, [subject, expression])
        } else {
            shapes.key(triple.predicate, [subject, shapes.of_object(triple)])
        };
        // Of a statement and its reverse, the same one stands for both whatever their order.
        let spelling = |fact: &Fact| fact.triple().map(|it| terms.text(it.subject));
        let known = facts.entry(key).or_insert(Fact::Stated(triple));
        *known = std::cmp::min_by_key(*known, Fact::Stated(triple), spelling);
    }
    facts
}

#[derive(Clone, Copy, Default)]
struct Shape {
    whole: u64,
    /// For a list, its members in any order.
    members: Option<u64>,
}

struct Shapes<'a> {
    graph: Graph<'a>,
    renamed: &'a FxHashMap<TermId, TermId>,
    known: FxHashMap<TermId, Shape>,
}

impl Shapes<'_> {
    /// Works upwards from the leaves, since nesting has no limit. Returns the blank nodes that
    /// nothing leads to, and those on or above a circle.
    fn read(&mut self) -> Vec<TermId> {
        let (graph, terms) = (self.graph, self.graph.terms());
        let mut unread_parts = FxHashMap::<TermId, usize>::default();
        let mut used = FxHashSet::default();
        for triple in graph.matching(None, None, None) {
            let has_part = terms.is_blank(triple.object);
            if has_part {
                unread_parts.entry(triple.object).or_default();
                used.insert(triple.object);
            }
            if terms.is_blank(triple.subject) {
                *unread_parts.entry(triple.subject).or_default() += usize::from(has_part);
            }
        }
        let leaves = unread_parts.iter().filter(|it| *it.1 == 0);
        let mut ready: Vec<_> = leaves.map(|it| *it.0).collect();
        while let Some(node) = ready.pop() {
            self.known.insert(node, self.shape(node));
            for link in graph.matching(None, None, Some(node)) {
                if let Some(count) = unread_parts.get_mut(&link.subject) {
                    *count -= 1;
                    ready.extend((*count == 0).then_some(link.subject));
                }
            }
        }
        let circular: Vec<_> = unread_parts.iter().filter(|it| *it.1 > 0).collect();
        for _ in 0..ROUNDS {
            let next: Vec<_> = circular
                .iter()
                .map(|it| (*it.0, self.shape(*it.0)))
                .collect();
            self.known.extend(next);
        }
        unread_parts.retain(|node, count| *count > 0 || !used.contains(node));
        unread_parts.into_keys().collect()
    }

    fn shape(&self, node: TermId) -> Shape {
        let facts = self.graph.matching(Some(node), None, None);
        let is_evident =
            |it: &Triple| it.predicate == rdf::TYPE && EVIDENT_TYPES.contains(&it.object);
        let each = facts
            .filter(|it| !is_evident(it))
            .map(|it| self.of_statement(it));
        let part = |property| self.graph.object(node, property).map(|it| self.of(it));
        let cell = part(rdf::FIRST).zip(part(rdf::REST));
        Shape {
            whole: hash(each.fold(0, u64::wrapping_add)),
            members: cell
                .map(|(first, rest)| first.whole.wrapping_add(rest.members.unwrap_or(rest.whole))),
        }
    }

    fn of(&self, term: TermId) -> Shape {
        let terms = self.graph.terms();
        if terms.is_blank(term) {
            return self.known.get(&term).copied().unwrap_or_default();
        }
        let whole = if terms.is_literal(term) {
            // Git and editors change line ends, and the space before them, within long texts too.
            let text = terms.text(term).replace("\r\n", "\n");
            let lines = text.split_inclusive(['\r', '\n']);
            let lines: Vec<_> = lines
                .map(|it| {
                    if it.ends_with(['\r', '\n']) {
                        it.trim_end()
                    } else {
                        it
                    }
                })
                .collect();
            hash((lines, terms.datatype(term), terms.language(term)))
        } else {
            hash(("term", self.renamed.get(&term).unwrap_or(&term)))
        };
        Shape {
            whole,
            members: None,
        }
    }

    fn key(&self, property: TermId, mut ends: [u64; 2]) -> u64 {
        if SYMMETRIC.contains(&property) {
            ends.sort_unstable();
        }
        hash((ends, self.of(property).whole))
    }

    /// The key of the one statement that a group of two, with no annotations, amounts to.
    fn as_pair(&self, node: TermId) -> Option<u64> {
        let graph = self.graph;
        let (_, property) = GROUPS.into_iter().find(|it| graph.has_type(node, it.0))?;
        let lists = [owl::MEMBERS, owl::DISTINCT_MEMBERS];
        let list = lists.into_iter().find_map(|it| graph.object(node, it))?;
        let ends = <[TermId; 2]>::try_from(graph.list(list)?).ok()?;
        let is_bare = graph.matching(Some(node), None, None).count() == 2;
        is_bare.then(|| self.key(property, ends.map(|it| self.of(it).whole)))
    }

    /// What the triple adds to the shape of its subject.
    fn of_statement(&self, triple: Triple) -> u64 {
        let property = match triple.predicate {
            owl::DISTINCT_MEMBERS => owl::MEMBERS,
            other => other,
        };
        hash((self.of(property).whole, self.of_object(triple)))
    }

    fn of_object(&self, triple: Triple) -> u64 {
        if CARDINALITIES.contains(&triple.predicate)
            && let Ok(number) = self.graph.terms().text(triple.object).trim().parse::<u64>()
        {
            return hash(("number", number));
        }
        let shape = self.of(triple.object);
        let as_set = shape.members.filter(|_| SETS.contains(&triple.predicate));
        as_set.unwrap_or(shape.whole)
    }
}
