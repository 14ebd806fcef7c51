//! What became of each entity from one version to another.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::{
    deprecated_entities, is_about_deprecation, normalize_ontology_iri, ontology_of, replacements,
};
use ontomill_owl::{is_class, is_property};
use ontomill_protocol::{ChangeKind, EntityChange, EntityKind, Named};
use ontomill_store::vocab::{ontomill, owl, rdf, rdfs, skos};
use ontomill_store::{DocumentId, Graph, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{self, Fact};
use super::incidental::{is_bookkeeping, is_implied};
use super::{ISSUED, Pair, VERSION_NOTES, templates, wording};
use crate::values::{Words, sort_key};

const PARENTS: [TermId; 2] = [rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF];
const LABELS: [TermId; 2] = [rdfs::LABEL, skos::PREF_LABEL];

pub(crate) struct Changes {
    /// By kind of change, then by label.
    pub rows: Vec<EntityChange>,
    pub notes: Vec<String>,
    /// The names of the old and the new version's files.
    pub files: [String; 2],
    /// The entities that have another IRI, by the old one.
    pub renamed: FxHashMap<String, String>,
}

impl Changes {
    pub fn between(pair: &Pair, workspace: &Store, languages: &[String]) -> Self {
        let stores = [&pair.old, &pair.new].map(|it| pair.alone(it, workspace));
        let [old, new] = [0, 1].map(|at| Side::new(&stores[at], pair.document, languages));
        let text = |term: TermId| stores[0].terms.text(term);
        let mut notes = [pair.old.notes.clone(), pair.new.notes.clone()].concat();
        let mut renamed = with_another_iri(&old, &new);
        let is_named = |it| stores[0].terms.is_iri(it);
        let headers = old.header.zip(new.header);
        let headers = headers.filter(|it| it.0 != it.1 && (is_named(it.0) || is_named(it.1)));
        if let Some((before, after)) = headers {
            renamed.insert(before, after);
            let iris = [before, after].map(|it| normalize_ontology_iri(text(it)));
            if iris[0] != iris[1] && is_named(before) && is_named(after) {
                let [before, after] = iris;
                notes.push(format!("These are two ontologies: {before} and {after}."));
            }
        }

        let mut entities = BTreeMap::<Option<TermId>, Entity>::new();
        for (before, after) in &renamed {
            entities.entry(Some(*after)).or_default().former = Some(*before);
        }
        let old_facts = facts::keyed(old.graph, &renamed);
        let new_facts = facts::keyed(new.graph, &FxHashMap::default());
        for (_, fact) in old_facts.iter().filter(|it| !new_facts.contains_key(it.0)) {
            let owner = fact
                .owner(old.graph)
                .map(|it| *renamed.get(&it).unwrap_or(&it));
            entities.entry(owner).or_default().gone.push(*fact);
        }
        for (_, fact) in new_facts.iter().filter(|it| !old_facts.contains_key(it.0)) {
            entities
                .entry(fact.owner(new.graph))
                .or_default()
                .come
                .push(*fact);
        }

        let mut writer = Rows {
            old: &old,
            new: &new,
            workspace,
            rows: Vec::new(),
        };
        for (term, entity) in entities {
            writer.describe(term, entity);
        }
        let mut rows = writer.rows;
        rows.sort_by_cached_key(|it| (it.change, sort_key(&it.entity.label), it.entity.id.clone()));
        let spelt = |(old, new)| (text(old).to_owned(), text(new).to_owned());
        Self {
            rows,
            notes,
            files: [&pair.old, &pair.new].map(|it| it.document.name.clone()),
            renamed: renamed.into_iter().map(spelt).collect(),
        }
    }
}

struct Side<'a> {
    graph: Graph<'a>,
    words: Words<'a>,
    header: Option<TermId>,
    /// The entities that it declares, rather than only remarks on.
    declared: FxHashSet<TermId>,
    deprecated: FxHashSet<TermId>,
}

impl<'a> Side<'a> {
    fn new(store: &'a Store, document: DocumentId, languages: &'a [String]) -> Self {
        let (graph, header) = (store.asserted_in(document), ontology_of(store, document));
        let declaring = PARENTS.into_iter().chain([rdf::TYPE]);
        let subjects = declaring.flat_map(|it| graph.with_predicate(it).map(|it| it.subject));
        Self {
            graph,
            words: Words::new(store, languages),
            header,
            declared: subjects.filter(|it| store.terms.is_iri(*it)).collect(),
            deprecated: deprecated_entities(graph).collect(),
        }
    }

    fn kind(&self, term: TermId, workspace: &Store) -> Option<EntityKind> {
        let graph = match self.declared.contains(&term) {
            true => self.graph,
            false => workspace.asserted(),
        };
        if graph.has_type(term, owl::ONTOLOGY) {
            None
        } else if graph.has_type(term, rdfs::DATATYPE) {
            Some(EntityKind::Datatype)
        } else if is_class(graph, term) {
            Some(EntityKind::Class)
        } else if is_property(graph, term) || graph.object(term, rdfs::SUB_PROPERTY_OF).is_some() {
            Some(EntityKind::Property)
        } else {
            Some(EntityKind::Individual)
        }
    }

    /// Editors write `owl:Thing` as a parent, or leave it out.
    fn is_parent_link(&self, triple: Triple) -> bool {
        PARENTS.contains(&triple.predicate)
            && self.graph.terms().is_iri(triple.object)
            && triple.object != owl::THING
    }

    fn parents(&self, term: TermId) -> Vec<String> {
        let links = self.graph.matching(Some(term), None, None);
        self.labels(
            links
                .filter(|it| self.is_parent_link(*it))
                .map(|it| it.object),
        )
    }

    fn labels(&self, terms: impl IntoIterator<Item = TermId>) -> Vec<String> {
        let named = self.words.all_named(terms).into_iter();
        named.map(|it| it.label).collect()
    }

    /// Whether the triple only tells which version this is.
    fn is_versioning(&self, triple: Triple) -> bool {
        let property = self.graph.terms().text(triple.predicate);
        let is = |(_, namespace, name): (&str, &str, &str)| {
            property.strip_suffix(name) == Some(namespace)
        };
        Some(triple.subject) == self.header
            && ([owl::VERSION_IRI, owl::VERSION_INFO, owl::PRIOR_VERSION]
                .contains(&triple.predicate)
                || is(ISSUED)
                || is(VERSION_NOTES))
    }

    fn sentences(&self, facts: &[Fact]) -> Vec<String> {
        let each = facts
            .iter()
            .map(|it| wording::sentence(self.graph, self.words, *it));
        Vec::from_iter(each.collect::<BTreeSet<_>>())
    }
}

/// Pairs an entity that went with one that came and has, or had, the same name.
fn with_another_iri(old: &Side, new: &Side) -> FxHashMap<TermId, TermId> {
    let terms = old.graph.terms();
    let only_in = |one: &Side, other: &Side| {
        let own = one.declared.difference(&other.declared).copied();
        Vec::from_iter(own.filter(|it| Some(*it) != one.header))
    };
    let mut by_name = FxHashMap::<String, Vec<TermId>>::default();
    for term in only_in(old, new) {
        let names = [terms.text(term), terms.local_name(term)].map(str::to_owned);
        for name in names.into_iter().chain([old.words.label(term)]) {
            by_name.entry(name).or_default().push(term);
        }
    }
    let mut pairs = BTreeSet::new();
    for term in only_in(new, old) {
        let former = new.graph.objects(term, ontomill::FORMER_LABEL);
        let names = former.chain([term]).map(|it| new.words.label(it));
        let namesakes = names.filter_map(|name| by_name.get(&name)).flatten();
        let alike = namesakes.filter(|it| is_class(old.graph, **it) == is_class(new.graph, term));
        pairs.extend(alike.map(|before| (*before, term)));
    }
    let mut uses = FxHashMap::<TermId, usize>::default();
    for term in pairs.iter().flat_map(|it| [it.0, it.1]) {
        *uses.entry(term).or_default() += 1;
    }
    let certain = pairs
        .into_iter()
        .filter(|it| uses[&it.0] == 1 && uses[&it.1] == 1);
    certain.collect()
}

#[derive(Default)]
struct Entity {
    /// Its IRI in the old version, if that is another.
    former: Option<TermId>,
    gone: Vec<Fact>,
    come: Vec<Fact>,
}

impl Entity {
    /// Each version comes with the IRI that the entity has in it.
    fn drop_incidental<'a>(&mut self, old: (Graph<'a>, TermId), new: (Graph<'a>, TermId)) {
        for (facts, own, other) in [(&mut self.gone, old, new), (&mut self.come, new, old)] {
            let is_incidental = |it| {
                is_bookkeeping(own.0, it)
                    || templates::is_yielded(own.0, it)
                    || is_implied(it, other.0, other.1)
            };
            facts.retain(|it| !it.triple().is_some_and(is_incidental));
        }
    }

    /// Takes out the triples that a row accounts for: those that went, and those that came.
    fn take(&mut self, is_meant: impl Fn(Triple) -> bool) -> [Vec<Triple>; 2] {
        [&mut self.gone, &mut self.come].map(|facts| {
            let taken = facts.extract_if(.., |it| it.triple().is_some_and(&is_meant));
            taken.filter_map(Fact::triple).collect()
        })
    }

    /// The names before and after, if one was replaced rather than only added or tagged.
    fn take_names(&mut self, term: TermId, graph: Graph) -> Option<[Vec<String>; 2]> {
        let terms = graph.terms();
        let is_label = |it: Triple| LABELS.contains(&it.predicate);
        let mut names = [&self.gone, &self.come].map(|facts| {
            let labels = facts
                .iter()
                .filter_map(|it| it.triple())
                .filter(|it| is_label(*it));
            Vec::from_iter(BTreeSet::from_iter(
                labels.map(|it| terms.text(it.object).to_owned()),
            ))
        });
        if names[0] == names[1] || names.iter().any(Vec::is_empty) {
            names = Default::default();
        } else {
            self.take(is_label);
        }
        if let Some(former) = self.former {
            names[0].push(terms.key(former));
            names[1].push(terms.key(term));
        }
        (!names[0].is_empty()).then_some(names)
    }
}

struct Rows<'a> {
    old: &'a Side<'a>,
    new: &'a Side<'a>,
    workspace: &'a Store,
    rows: Vec<EntityChange>,
}

impl Rows<'_> {
    fn describe(&mut self, term: Option<TermId>, mut entity: Entity) {
        let (old, new) = (self.old, self.new);
        if let Some(term) = term {
            let versions = [old, new].map(|it| (it.graph, it.words));
            if let Some(rows) = templates::changes(term, versions) {
                return self.rows.extend(rows);
            }
            let former = entity.former.unwrap_or(term);
            entity.drop_incidental((old.graph, former), (new.graph, term));
            if entity.former.is_none() && entity.gone.is_empty() && entity.come.is_empty() {
                return;
            }
            match (old.declared.contains(&former), new.declared.contains(&term)) {
                (false, true) => {
                    return self.add(
                        ChangeKind::Added,
                        Some(term),
                        [Vec::new(), new.parents(term)],
                    );
                }
                (true, false) => {
                    return self.add(
                        ChangeKind::Removed,
                        Some(term),
                        [old.parents(term), Vec::new()],
                    );
                }
                _ => self.describe_lasting(former, term, &mut entity),
            }
        }
        let statements = [old.sentences(&entity.gone), new.sentences(&entity.come)];
        if statements.iter().any(|it| !it.is_empty()) {
            self.add(ChangeKind::Changed, term, statements);
        }
    }

    fn describe_lasting(&mut self, former: TermId, term: TermId, entity: &mut Entity) {
        let (old, new) = (self.old, self.new);
        let terms = new.graph.terms();
        let was_prior = |id: TermId| {
            let mut priors = old.graph.objects(former, owl::PRIOR_VERSION);
            priors.any(|it| terms.text(it) == terms.text(id))
        };
        entity.take(|it| {
            old.is_versioning(it)
                || new.is_versioning(it)
                || it.predicate == ontomill::CITED_AS && was_prior(it.object)
                || it.predicate == rdfs::SUB_CLASS_OF && it.object == owl::THING
        });
        if let Some(names) = entity.take_names(term, new.graph) {
            entity.take(|it| it.predicate == ontomill::FORMER_LABEL);
            self.add(ChangeKind::Renamed, Some(term), names);
        }
        if entity
            .take(|it| new.is_parent_link(it))
            .iter()
            .any(|it| !it.is_empty())
        {
            self.add(
                ChangeKind::Moved,
                Some(term),
                [old.parents(former), new.parents(term)],
            );
        }
        if new.deprecated.contains(&term) && !old.deprecated.contains(&former) {
            entity.take(|it| is_about_deprecation(new.graph.store(), it));
            let successors = new.labels(replacements(new.graph, term));
            self.add(ChangeKind::Deprecated, Some(term), [Vec::new(), successors]);
        }
    }

    fn add(&mut self, change: ChangeKind, term: Option<TermId>, [before, after]: [Vec<String>; 2]) {
        let side = match change {
            ChangeKind::Removed => self.old,
            _ => self.new,
        };
        let general = || Named {
            id: String::new(),
            label: "General axioms".to_owned(),
        };
        let is_open = |it| {
            let mut facts = self.workspace.asserted().matching(Some(it), None, None);
            facts.next().is_some()
        };
        let kind = term.and_then(|it| side.kind(it, self.workspace));
        self.rows.push(EntityChange {
            change,
            entity: term.map_or_else(general, |it| side.words.named(it)),
            kind,
            is_open: term.is_some_and(is_open),
            summary: summary(change, &before.join(", "), &after.join(", ")),
            before,
            after,
        });
    }
}

fn summary(change: ChangeKind, before: &str, after: &str) -> String {
    match (change, before, after) {
        (ChangeKind::Deprecated, _, "") => "with no replacement".to_owned(),
        (ChangeKind::Changed, ..) | (_, "", "") => String::new(),
        (ChangeKind::Added, ..) => format!("under {after}"),
        (ChangeKind::Removed, ..) => format!("was under {before}"),
        (ChangeKind::Deprecated, ..) => format!("replaced by {after}"),
        (_, "", _) => format!("from the top to {after}"),
        (_, _, "") => format!("from {before} to the top"),
        _ => format!("from {before} to {after}"),
    }
}
