use ontomill_store::vocab::{rdf, rdfs, skos};
use ontomill_store::{Store, TermId, Triple};

use crate::manchester;

const LABEL_PROPERTIES: [TermId; 2] = [rdfs::LABEL, skos::PREF_LABEL];

/// The local names of the properties that define a term, best first. Many ontologies coin their own.
const DEFINITION_PROPERTIES: [&str; 6] = [
    "definition",
    "IAO_0000115",
    "naturalLanguageDefinition",
    "comment",
    "description",
    "plainTextDescription",
];

/// How much of a value stands in for the name of a blank node, in characters.
const EXCERPT_LENGTH: usize = 40;

/// The rank of a language that is neither the reader's nor English.
const FOREIGN: u8 = 2;

/// What things are called for one reader. Only asserted triples count, so that a name does not
/// change while the reasoner runs.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    store: &'a Store,
    languages: &'a [String],
}

impl<'a> Labels<'a> {
    /// The languages are tags such as `fr-CA`, best first.
    pub fn new(store: &'a Store, languages: &'a [String]) -> Self {
        Self { store, languages }
    }

    /// Words for any term: a label, a literal's text, or a class expression in Manchester syntax.
    pub fn label(self, term: TermId) -> String {
        let terms = &self.store.terms;
        if terms.is_literal(term) {
            return terms.text(term).to_owned();
        }
        let expression = terms
            .is_blank(term)
            .then(|| manchester::expression(self.store.asserted(), self, term));
        expression.flatten().unwrap_or_else(|| self.name(term))
    }

    /// The `rdfs:label` or `skos:prefLabel` that suits the reader best.
    pub fn label_triple(self, term: TermId) -> Option<Triple> {
        self.best(term, |p| {
            LABEL_PROPERTIES.iter().position(|known| *known == p)
        })
    }

    pub fn definition_triple(self, term: TermId) -> Option<Triple> {
        self.best(term, |property| self.definition_rank(property))
    }

    /// Whether a property gives labels or definitions.
    pub fn is_descriptive(self, property: TermId) -> bool {
        LABEL_PROPERTIES.contains(&property) || self.definition_rank(property).is_some()
    }

    /// A class's asserted axioms in Manchester syntax, sorted, without its named parents.
    pub fn axioms(self, class: TermId) -> Vec<String> {
        manchester::axioms(self.store.asserted(), self, class)
    }

    /// Like [`Labels::label`], but never looks into a class expression.
    pub(crate) fn name(self, term: TermId) -> String {
        let terms = &self.store.terms;
        let is_name = |property| {
            let name = terms.local_name(property);
            (name == "name" || name == "hasName" || name.ends_with("_has_name")).then_some(0)
        };
        let label = self.label_triple(term);
        let label = label.filter(|label| !self.is_plainer_by_local_name(*label));
        match label.or_else(|| self.best(term, is_name)) {
            Some(triple) => terms.text(triple.object).trim().to_owned(),
            None if terms.is_blank(term) => self.describe_blank(term),
            None => terms.local_name(term).to_owned(),
        }
    }

    /// Ontologies that name their terms in words often label only the translations.
    fn is_plainer_by_local_name(self, label: Triple) -> bool {
        let terms = &self.store.terms;
        let is_word = |name: &str| {
            let unnumbered = name.strip_suffix(|c: char| c.is_ascii_digit());
            let name = unnumbered.filter(|it| !it.ends_with('_')).unwrap_or(name);
            name.len() > 2 && name.chars().all(|c| c.is_alphabetic() || c == '_')
        };
        self.language_rank(terms.language(label.object)) == (self.languages.len(), FOREIGN)
            && terms.is_iri(label.subject)
            && is_word(terms.local_name(label.subject))
    }

    fn describe_blank(self, node: TermId) -> String {
        let terms = &self.store.terms;
        let types = self.store.asserted().objects(node, rdf::TYPE);
        let class = types
            .filter(|class| terms.is_iri(*class))
            .min_by_key(|class| (terms.is_reserved(*class), terms.text(*class)));
        let class = class.map_or_else(|| "unnamed".to_owned(), |class| self.name(class));
        let hint = self
            .best(node, |_| Some(0))
            .map_or(node, |value| value.object);
        let hint: String = terms
            .text(hint)
            .trim()
            .chars()
            .take(EXCERPT_LENGTH)
            .collect();
        format!("{class} ({hint})")
    }

    fn definition_rank(self, property: TermId) -> Option<usize> {
        let name = self.store.terms.local_name(property);
        DEFINITION_PROPERTIES
            .iter()
            .position(|known| *known == name)
    }

    /// Of the subject's texts under a ranked property, the best by language and then by rank.
    fn best(self, subject: TermId, rank: impl Fn(TermId) -> Option<usize>) -> Option<Triple> {
        let terms = &self.store.terms;
        let stored = self.store.triples().matching(Some(subject), None, None);
        stored
            .filter(|t| terms.is_literal(t.object) && !terms.text(t.object).trim().is_empty())
            .filter_map(|triple| Some((rank(triple.predicate)?, triple)))
            .filter(|(_, triple)| self.store.is_asserted(*triple))
            .min_by_key(|(rank, triple)| {
                let language = terms.language(triple.object);
                let spelling = (terms.text(triple.object), terms.text(triple.predicate));
                (self.language_rank(language), *rank, language, spelling)
            })
            .map(|(_, triple)| triple)
    }

    fn language_rank(self, tag: Option<&str>) -> (usize, u8) {
        let others = self.languages.len();
        let Some(tag) = tag else {
            return (others, 0);
        };
        match self
            .languages
            .iter()
            .position(|wanted| same_language(wanted, tag))
        {
            Some(at) => (at, u8::from(!self.languages[at].eq_ignore_ascii_case(tag))),
            None if same_language(tag, "en") => (others, 1),
            None => (others, FOREIGN),
        }
    }
}

/// Compares tags without their regions and scripts.
fn same_language(left: &str, right: &str) -> bool {
    let [left, right] = [left, right].map(|tag| tag.split('-').next().unwrap_or(tag));
    left.eq_ignore_ascii_case(right)
}
