use ontomill_axioms::Axiom;
use ontomill_store::{Dictionary, TermId};
use oxrdf::{LiteralRef, Term};
use rustc_hash::FxHashMap;

use crate::signature::{Usage, visit_terms};

/// The few terms whose spelling matters to reasoning, copied so that work in progress does not
/// hold on to the store. Any other term is taken for a plain name.
#[derive(Clone, Default)]
pub struct Terms(FxHashMap<TermId, Spelling>);

#[derive(Clone)]
struct Spelling {
    term: Term,
    datatype: Option<TermId>,
}

impl Terms {
    pub fn of<'a>(dictionary: &Dictionary, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let mut terms = Self::default();
        for axiom in axioms {
            terms.add_axiom(dictionary, axiom);
        }
        terms
    }

    pub fn add_axiom(&mut self, dictionary: &Dictionary, axiom: &Axiom) {
        visit_terms(axiom, &mut |usage, term| {
            if matches!(usage, Usage::Datatype | Usage::Facet) {
                self.copy(dictionary, term);
            } else {
                self.add(dictionary, term);
            }
        });
    }

    /// Adds a term of a [`Fact`](crate::Fact).
    pub fn add(&mut self, dictionary: &Dictionary, term: TermId) {
        if !dictionary.is_iri(term) || dictionary.is_reserved(term) {
            self.copy(dictionary, term);
        }
    }

    fn copy(&mut self, dictionary: &Dictionary, term: TermId) {
        self.0.entry(term).or_insert_with(|| Spelling {
            term: dictionary.term(term).into_owned(),
            datatype: dictionary.datatype(term),
        });
    }

    pub fn is_anonymous(&self, term: TermId) -> bool {
        self.0.get(&term).is_some_and(|it| it.term.is_blank_node())
    }

    pub(crate) fn literal(&self, term: TermId) -> Option<LiteralRef<'_>> {
        match &self.0.get(&term)?.term {
            Term::Literal(literal) => Some(literal.as_ref()),
            _ => None,
        }
    }

    pub(crate) fn datatype(&self, literal: TermId) -> Option<TermId> {
        self.0.get(&literal)?.datatype
    }

    /// The IRI of a datatype, a facet or a term of OWL's own.
    pub(crate) fn iri(&self, term: TermId) -> Option<&str> {
        match &self.0.get(&term)?.term {
            Term::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        }
    }

    /// Whether it is `owl:topObjectProperty` or `owl:topDataProperty`.
    pub fn is_top_property(&self, term: TermId) -> bool {
        matches!(
            self.owl_name(term),
            Some("topObjectProperty" | "topDataProperty")
        )
    }

    pub fn is_bottom_property(&self, term: TermId) -> bool {
        matches!(
            self.owl_name(term),
            Some("bottomObjectProperty" | "bottomDataProperty")
        )
    }

    fn owl_name(&self, term: TermId) -> Option<&str> {
        self.iri(term)?
            .strip_prefix(ontomill_store::vocab::owl::NAMESPACE)
    }
}
