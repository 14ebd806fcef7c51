//! Finds entities by their labels in any language, their synonyms and their IRIs.

mod lexicon;

use ontomill_protocol::{EntityKind, Match, Named};
use ontomill_store::TermId;
use ontomill_store::vocab::{ontomill, owl, rdfs, skos, xsd};
use rustc_hash::{FxHashMap, FxHashSet};

use self::lexicon::{Fit, Folded, Lexicon, Origin};
use super::{Memo, View};
use crate::built_in::is_vocabulary;
use crate::index::is_machinery;

const ALL_KINDS: [EntityKind; 4] = [
    EntityKind::Class,
    EntityKind::Individual,
    EntityKind::Property,
    EntityKind::Datatype,
];

/// The properties of RDFS and OWL that make sense on an individual.
const STANDARD_PROPERTIES: [TermId; 5] = [
    rdfs::LABEL,
    rdfs::COMMENT,
    rdfs::SEE_ALSO,
    owl::SAME_AS,
    owl::DIFFERENT_FROM,
];

const STANDARD_DATATYPES: [TermId; 11] = [
    xsd::STRING,
    xsd::INTEGER,
    xsd::DECIMAL,
    xsd::DOUBLE,
    xsd::BOOLEAN,
    xsd::DATE,
    xsd::DATE_TIME,
    xsd::FLOAT,
    xsd::NON_NEGATIVE_INTEGER,
    xsd::ANY_URI,
    rdfs::LITERAL,
];

const NAMING_PROPERTIES: [TermId; 5] = [
    rdfs::LABEL,
    skos::PREF_LABEL,
    skos::ALT_LABEL,
    skos::HIDDEN_LABEL,
    ontomill::FORMER_LABEL,
];

/// Parts of the local names, in lower case, under which ontologies give other names.
const SYNONYM_MARKS: [&str; 7] = [
    "synonym",
    "abbreviation",
    "acronym",
    "alternatename",
    "alternativeterm",
    "notation",
    "iao_0000118",
];

/// Each kind's is made when it is first searched.
#[derive(Default)]
pub(super) struct Lexicons(FxHashMap<EntityKind, Lexicon>);

struct Hit {
    /// Lower is better: the fit, a label before other names, the name's length, the kind, the order.
    rank: (Fit, bool, usize, usize, u32),
    term: TermId,
    origin: Origin,
}

impl View<'_> {
    /// No kinds stands for all of them.
    pub fn search(
        self,
        text: &str,
        kinds: &[EntityKind],
        limit: usize,
        memo: &mut Memo,
    ) -> Vec<Match> {
        let kinds = if kinds.is_empty() { &ALL_KINDS } else { kinds };
        let mut hits = Vec::new();
        for (order, &kind) in kinds.iter().enumerate() {
            let lexicon = memo
                .lexicons
                .0
                .entry(kind)
                .or_insert_with(|| self.lexicon(kind));
            self.look_up(text.trim(), lexicon, limit, |fit, origin, length, at| {
                hits.push(Hit {
                    rank: (fit, origin != Origin::Label, length, order, at),
                    term: lexicon.entities[at as usize],
                    origin,
                });
            });
        }
        // One kind's guesses do not belong among another's matches.
        if hits.iter().any(|it| it.rank.0 < Fit::Abbreviated) {
            hits.retain(|it| it.rank.0 < Fit::Misspelt);
        }
        // An entity may be hit by several of its names.
        let enough = limit.saturating_mul(8);
        if hits.len() > enough {
            hits.select_nth_unstable_by_key(enough, |it| it.rank);
            hits.truncate(enough);
        }
        hits.sort_by_key(|it| it.rank);
        let mut seen = FxHashSet::default();
        hits.retain(|it| seen.insert((it.term, it.rank.3)));
        let matches = hits.into_iter().take(limit).map(|hit| {
            let kind = kinds[hit.rank.3];
            let context = self.context(hit.term, kind);
            let synonym = |name| format!("“{}”", self.store.terms.text(name));
            Match {
                entity: self.words.named(hit.term),
                kind,
                context: match hit.origin {
                    Origin::Synonym(name) if context.is_empty() => synonym(name),
                    Origin::Synonym(name) => format!("{} · {context}", synonym(name)),
                    Origin::Label | Origin::Iri => context,
                },
            }
        });
        matches.collect()
    }

    fn look_up(
        self,
        text: &str,
        lexicon: &Lexicon,
        limit: usize,
        mut hit: impl FnMut(Fit, Origin, usize, u32),
    ) {
        if text.is_empty() {
            let first = lexicon.entities.iter().zip(0..).take(limit);
            return first.for_each(|(_, at)| hit(Fit::Whole, Origin::Label, 0, at));
        }
        let typed = Folded::new(text);
        if !typed.text.is_empty() {
            for (fit, name) in lexicon.find(&typed) {
                hit(fit, name.origin, name.folded.text.len(), name.entity);
            }
        }
        // A plain word is sought in local names alone: in a namespace it would match everything.
        if text.contains(['/', '#', ':', '.']) && !text.contains(char::is_whitespace) {
            let wanted = self.expanded(text.trim_start_matches('<').trim_end_matches('>'));
            let wanted = wanted.to_ascii_lowercase();
            let mut iri = String::new();
            for (term, at) in lexicon.entities.iter().zip(0..) {
                self.store.terms.text(*term).clone_into(&mut iri);
                iri.make_ascii_lowercase();
                if iri.contains(&wanted) {
                    let fit = if iri == wanted {
                        Fit::Whole
                    } else {
                        Fit::Within
                    };
                    hit(fit, Origin::Iri, iri.len(), at);
                }
            }
        }
    }

    fn expanded(self, name: &str) -> String {
        let expanded = name.split_once(':').and_then(|(prefix, local)| {
            let prefixes = ontomill_sparql::prefixes(self.store, None);
            Some(format!("{}{local}", prefixes.get(prefix)?))
        });
        expanded.unwrap_or_else(|| name.to_owned())
    }

    fn lexicon(self, kind: EntityKind) -> Lexicon {
        let (store, terms) = (self.store, &self.store.terms);
        let entities: Vec<_> = match kind {
            EntityKind::Class => self.index.classes.hierarchy.classes().to_vec(),
            EntityKind::Individual => self.sorted_individuals(false).map(|it| it.0).collect(),
            EntityKind::Property => self.properties(),
            EntityKind::Datatype => self.datatypes().collect(),
        };
        let mut naming = FxHashMap::default();
        let mut gives_names = |property| {
            *naming.entry(property).or_insert_with(|| {
                let name = terms.local_name(property).to_lowercase();
                let is_marked = SYNONYM_MARKS.iter().any(|mark| name.contains(mark));
                NAMING_PROPERTIES.contains(&property) || is_marked && !name.contains("annotation")
            })
        };
        let mut lexicon = Lexicon::default();
        for entity in entities {
            let label = self.words.label(entity);
            let facts = store.triples().matching(Some(entity), None, None);
            let synonyms = facts
                .filter(|it| terms.is_literal(it.object) && gives_names(it.predicate))
                .map(|it| (Origin::Synonym(it.object), terms.text(it.object)))
                .filter(|(_, text)| *text != label);
            let local_name = terms.is_iri(entity).then(|| terms.local_name(entity));
            let local_name = local_name
                .filter(|it| *it != label)
                .map(|it| (Origin::Iri, it));
            let label = [(Origin::Label, label.as_str())].into_iter();
            lexicon.add(entity, label.chain(synonyms).chain(local_name));
        }
        lexicon
    }

    /// The user's properties by label, then the standard ones.
    fn properties(self) -> Vec<TermId> {
        let graph = self.store.entailed();
        let mut own = ontomill_owl::properties(graph);
        own.retain(|property| !is_machinery(&self.store.terms, *property));
        let mut sorted = self.words.sorted(own);
        sorted.sort_by_cached_key(|property| {
            self.store.home_of(*property).is_some_and(is_vocabulary)
        });
        sorted.into_iter().chain(STANDARD_PROPERTIES).collect()
    }

    fn datatypes(self) -> impl Iterator<Item = TermId> {
        let declared = self.store.asserted().instances(rdfs::DATATYPE);
        let own = declared
            .filter(|term| self.store.terms.is_iri(*term) && !STANDARD_DATATYPES.contains(term));
        STANDARD_DATATYPES.into_iter().chain(self.words.sorted(own))
    }

    fn context(self, term: TermId, kind: EntityKind) -> String {
        let joined = |classes: Vec<Named>| {
            classes
                .into_iter()
                .map(|class| class.label)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match kind {
            EntityKind::Class => joined(
                self.words
                    .all_named(self.index.classes.hierarchy.parents(term).iter().copied()),
            ),
            EntityKind::Individual => {
                let types = self
                    .index
                    .individuals
                    .get(term)
                    .into_iter()
                    .flat_map(|individual| self.shown_types(individual));
                joined(self.words.all_named(types.map(|t| t.class)))
            }
            EntityKind::Property | EntityKind::Datatype => {
                let terms = &self.store.terms;
                let namespace = terms
                    .text(term)
                    .strip_suffix(terms.local_name(term))
                    .unwrap_or_default();
                let mut prefixes = ontomill_sparql::prefixes(self.store, None).into_iter();
                let prefix =
                    prefixes.find(|(prefix, known)| !prefix.is_empty() && known == namespace);
                prefix.map_or_else(|| namespace.to_owned(), |(prefix, _)| prefix)
            }
        }
    }
}
