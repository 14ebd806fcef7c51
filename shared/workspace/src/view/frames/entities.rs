//! The tree of properties, and the lists of datatypes, individuals and languages.

use std::collections::BTreeSet;

use ontomill_library::is_deprecated;
use ontomill_owl::is_datatype;
use ontomill_protocol::{EntityKind, EntityQuery, EntityRow, FrameKind, Named, Page};
use ontomill_store::vocab::{owl, rdfs, skos};
use ontomill_store::{TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Kept;
use super::subject::exact_kind;
use crate::built_in::is_vocabulary;
use crate::index::is_machinery;
use crate::values::page;
use crate::view::View;
use crate::view::filter::Needle;

const DCTERMS: &str = "http://purl.org/dc/terms/";
const OWL_ANNOTATIONS: [TermId; 6] = [
    rdfs::LABEL,
    rdfs::COMMENT,
    rdfs::SEE_ALSO,
    rdfs::IS_DEFINED_BY,
    owl::VERSION_INFO,
    owl::DEPRECATED,
];
/// Each vocabulary's prefix and namespace, with the annotation properties that are always offered.
const USUAL_ANNOTATIONS: [(&str, &str, &str); 4] = [
    ("rdfs", rdfs::NAMESPACE, "label comment seeAlso isDefinedBy"),
    (
        "skos",
        skos::NAMESPACE,
        "definition prefLabel altLabel hiddenLabel example note scopeNote",
    ),
    (
        "dcterms",
        DCTERMS,
        "title description creator contributor created modified source license",
    ),
    (
        "owl",
        owl::NAMESPACE,
        "versionInfo deprecated priorVersion backwardCompatibleWith incompatibleWith",
    ),
];

pub(super) struct Row {
    item: Item,
    parent: Option<TermId>,
    depth: usize,
    open: Option<bool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Heading(&'static str),
    Entity(TermId),
}

impl View<'_> {
    pub fn entity_rows(self, mut query: EntityQuery, kept: &mut Kept) -> Page<EntityRow> {
        let (window, locate) = (std::mem::take(&mut query.window), query.locate.take());
        let rows = kept.entities.get(query, |query| self.list_entities(query));
        let wanted = locate.and_then(|id| self.store.terms.find_key(&id));
        let located =
            wanted.and_then(|it| rows.iter().position(|row| row.item == Item::Entity(it)));
        page(rows, window, located, |row| {
            let (entity, term) = match row.item {
                Item::Entity(term) => (self.words.named(term), Some(term)),
                Item::Heading(title) => {
                    let (id, label) = (String::new(), title.to_owned());
                    (Named { id, label }, None)
                }
            };
            EntityRow {
                entity,
                parent: row.parent.map(|it| self.store.terms.key(it)),
                depth: row.depth,
                open: row.open,
                locked: term.is_some_and(|it| self.is_locked_entity(it)),
                deprecated: term.is_some_and(|it| is_deprecated(self.store, it)),
                inferred: term.zip(row.parent).is_some_and(|(child, parent)| {
                    !self
                        .store
                        .asserted()
                        .contains(child, rdfs::SUB_PROPERTY_OF, parent)
                }),
            }
        })
    }

    fn list_entities(self, query: &EntityQuery) -> Vec<Row> {
        let (terms, needle) = (&self.store.terms, Needle::new(&query.text));
        let fits = |term: TermId, label: &str| needle.is_in(label) || needle.is_in_iri(terms, term);
        let fits_term = |term: TermId| fits(term, &self.words.label(term).to_lowercase());
        let flat = |term| Row {
            item: Item::Entity(term),
            depth: 0,
            open: None,
            parent: None,
        };
        match query.kind {
            EntityKind::Class => Vec::new(),
            EntityKind::Individual => {
                let all = self.sorted_individuals(false);
                all.filter(|(term, _, label)| fits(*term, label))
                    .map(|it| flat(it.0))
                    .collect()
            }
            EntityKind::Datatype => {
                let all = self.listed_datatypes().into_iter();
                all.filter(|it| fits_term(*it)).map(flat).collect()
            }
            EntityKind::Property => {
                let titles = [
                    "Object properties",
                    "Data properties",
                    "Annotation properties",
                ];
                let all = self.listed_properties();
                let tree = |(kind, title)| {
                    let members = all.iter().filter(|it| it.1 == kind).map(|it| it.0);
                    self.property_tree(title, &Vec::from_iter(members), query, &fits_term)
                };
                FrameKind::PROPERTIES
                    .into_iter()
                    .zip(titles)
                    .flat_map(tree)
                    .collect()
            }
        }
    }

    /// The user's own, then the standard ones that an axiom names.
    fn listed_datatypes(self) -> Vec<TermId> {
        let (graph, terms) = (self.store.asserted(), &self.store.terms);
        let predicates = [
            rdfs::RANGE,
            owl::ON_DATATYPE,
            owl::ON_DATA_RANGE,
            owl::SOME_VALUES_FROM,
            owl::ALL_VALUES_FROM,
        ];
        let uses = predicates
            .into_iter()
            .flat_map(|it| graph.with_predicate(it));
        let used = uses.filter(|it| self.is_users(*it)).map(|it| it.object);
        let mut all: FxHashSet<_> = used.chain(graph.instances(rdfs::DATATYPE)).collect();
        all.retain(|it| terms.is_iri(*it) && is_datatype(graph, *it));
        let mut sorted = self.words.sorted(all);
        sorted.sort_by_key(|it| terms.is_reserved(*it));
        sorted
    }

    fn is_users(self, triple: Triple) -> bool {
        let holders = self.store.documents_of(triple);
        holders.iter().any(|id| !is_vocabulary(*id))
    }

    /// Those that the user's documents describe or use, by label.
    fn listed_properties(self) -> Vec<(TermId, FrameKind)> {
        let (graph, terms) = (self.store.asserted(), &self.store.terms);
        let links = graph.with_predicate(rdfs::SUB_PROPERTY_OF);
        let mut all = ontomill_owl::properties(graph);
        all.extend(links.flat_map(|it| [it.subject, it.object]));
        all.extend(graph.with_predicate(owl::ON_PROPERTY).map(|it| it.object));
        let mut all = FxHashSet::from_iter(all);
        all.retain(|it| {
            let term = Some(*it);
            let patterns = [(term, None, None), (None, term, None), (None, None, term)];
            let mut mentions = patterns
                .into_iter()
                .flat_map(|(s, p, o)| graph.matching(s, p, o));
            terms.is_iri(*it)
                && (!is_machinery(terms, *it) || OWL_ANNOTATIONS.contains(it))
                && mentions.any(|triple| self.is_users(triple))
        });
        let with_kind = |it| (it, exact_kind(self.store, it, EntityKind::Property));
        self.words.sorted(all).into_iter().map(with_kind).collect()
    }

    /// A property with several parents has a row under each, and its children under the first.
    fn property_tree(
        self,
        title: &'static str,
        members: &[TermId],
        query: &EntityQuery,
        fits: &dyn Fn(TermId) -> bool,
    ) -> Vec<Row> {
        let (graph, link) = (self.store.asserted(), rdfs::SUB_PROPERTY_OF);
        let is_member: FxHashSet<_> = members.iter().copied().collect();
        let parents_of = |term: TermId| {
            let mut parents = match query.inferred {
                true => self.nearest(term, link, link),
                false => graph.objects(term, link).collect(),
            };
            // The members of a cycle stand side by side.
            parents
                .retain(|it| is_member.contains(it) && !graph.reachable(*it, link).contains(&term));
            (term, parents)
        };
        let parents: FxHashMap<_, _> = members.iter().copied().map(parents_of).collect();
        let mut waiting = Vec::from_iter(members.iter().copied().filter(|it| fits(*it)));
        let mut shown = FxHashSet::default();
        while let Some(term) = waiting.pop() {
            if shown.insert(term) {
                waiting.extend(&parents[&term]);
            }
        }
        let mut children = FxHashMap::<Option<TermId>, Vec<TermId>>::default();
        for term in members.iter().filter(|it| shown.contains(it)) {
            let above = parents[term].iter().copied().map(Some);
            for parent in above.chain(parents[term].is_empty().then_some(None)) {
                children.entry(parent).or_default().push(*term);
            }
        }
        let (mut rows, mut waiting) = (Vec::new(), vec![(None, None, 0)]);
        while let Some((term, parent, depth)) = waiting.pop() {
            let key = term.map_or(title, |it| self.store.terms.text(it));
            let below = children.remove(&term);
            let is_open = !query.closed.iter().any(|it| it == key);
            if term.is_some() || below.is_some() {
                rows.push(Row {
                    item: term.map_or(Item::Heading(title), Item::Entity),
                    depth,
                    open: below.as_ref().map(|_| is_open),
                    parent,
                });
            }
            for child in below.filter(|_| is_open).into_iter().flatten().rev() {
                waiting.push((Some(child), term, depth + 1));
            }
        }
        rows
    }

    pub fn annotation_properties(self) -> Vec<Named> {
        let usual = USUAL_ANNOTATIONS
            .into_iter()
            .flat_map(|(prefix, namespace, names)| {
                names.split(' ').map(move |name| Named {
                    id: format!("{namespace}{name}"),
                    label: format!("{name} ({prefix})"),
                })
            });
        let mut all = Vec::from_iter(usual);
        for (term, kind) in self.listed_properties() {
            let named = self.words.named(term);
            if kind == FrameKind::AnnotationProperty && all.iter().all(|it| it.id != named.id) {
                all.push(named);
            }
        }
        all
    }

    pub fn label_languages(self) -> Vec<String> {
        let graph = self.store.asserted();
        let properties = [rdfs::LABEL, skos::PREF_LABEL].into_iter();
        let labels = properties.flat_map(|it| graph.with_predicate(it));
        let own = labels.filter(|it| self.is_users(*it));
        let tags = BTreeSet::from_iter(own.filter_map(|it| graph.terms().language(it.object)));
        tags.into_iter().map(str::to_owned).collect()
    }
}
