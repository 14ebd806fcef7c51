//! Collects what a parser yields into a document.

use std::collections::BTreeMap;

use ontomill_store::{Dictionary, Document, TermId, Triple, Work, meter};
use oxiri::Iri;
use oxrdf::{GraphNameRef, Literal, LiteralRef, QuadRef, TermRef};
use rustc_hash::FxHashMap;

use super::{Parsed, iri};
use crate::Syntax;
use crate::error::excerpt;

/// An IRI or a language tag that cannot be mended.
#[derive(Debug, thiserror::Error)]
#[error("\"{text}\" is not {expected}")]
pub(super) struct BadTerm {
    pub text: String,
    expected: &'static str,
}

pub(super) struct Builder<'a> {
    pub terms: &'a mut Dictionary,
    /// `None` keeps the file's own labels.
    blank_prefix: Option<&'a str>,
    blanks: FxHashMap<String, TermId>,
    triples: Vec<Triple>,
    in_named_graphs: Vec<(Triple, Option<TermId>)>,
    /// A subject may be listed again later.
    lines: Vec<(TermId, u32)>,
    prefixes: BTreeMap<String, String>,
    /// Each IRI that had to be mended, and what it became.
    mended: BTreeMap<String, String>,
    notes: Vec<String>,
    /// How often the reader has asked [`Self::goes_on`].
    rounds: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(terms: &'a mut Dictionary, blank_prefix: Option<&'a str>) -> Self {
        Self {
            terms,
            blank_prefix,
            blanks: FxHashMap::default(),
            triples: Vec::new(),
            in_named_graphs: Vec::new(),
            lines: Vec::new(),
            prefixes: BTreeMap::new(),
            mended: BTreeMap::new(),
            notes: Vec::new(),
            rounds: 0,
        }
    }

    /// Forgets the statements so far, to read the file again in another syntax.
    pub(super) fn restart(&mut self) {
        self.blanks.clear();
        self.triples.clear();
        self.in_named_graphs.clear();
        self.lines.clear();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.triples.is_empty() && !self.has_named_graphs()
    }

    pub(super) fn has_named_graphs(&self) -> bool {
        !self.in_named_graphs.is_empty()
    }

    /// Adds a statement whose parser has checked it, and returns its subject.
    pub(super) fn add(&mut self, quad: QuadRef) -> TermId {
        let is_repeated = |last: &TermId| {
            quad.subject.is_named_node() && self.terms.term(*last) == quad.subject.into()
        };
        // Most statements have the subject of the one before.
        let repeated = self.lines.last().map(|it| it.0).filter(is_repeated);
        let subject = repeated.unwrap_or_else(|| self.term(quad.subject.into()));
        let triple = Triple::new(
            subject,
            self.term(quad.predicate.into()),
            self.term(quad.object),
        );
        let graph = graph_term(quad.graph_name).map(|name| self.term(name));
        self.push(triple, graph);
        subject
    }

    /// Adds a statement from a lenient parser, mending its IRIs, or says what is wrong with it.
    pub(super) fn add_unchecked(&mut self, quad: QuadRef) -> Result<TermId, BadTerm> {
        let subject = self.checked_term(quad.subject.into())?;
        let predicate = self.checked_term(quad.predicate.into())?;
        let triple = Triple::new(subject, predicate, self.checked_term(quad.object)?);
        let graph = graph_term(quad.graph_name).map(|name| self.checked_term(name));
        self.push(triple, graph.transpose()?);
        Ok(subject)
    }

    /// Adds a triple to the default graph, with the line of its subject.
    pub(super) fn add_described(&mut self, triple: Triple, line: u32) {
        self.triples.push(triple);
        self.describe(triple.subject, line);
    }

    fn push(&mut self, triple: Triple, graph: Option<TermId>) {
        match graph {
            Some(_) => self.in_named_graphs.push((triple, graph)),
            None => self.triples.push(triple),
        }
    }

    /// To be asked for each statement, with its offset and the text's length if they are known.
    /// Once the host has no more room, the reader ends at once, and its result is discarded.
    #[inline]
    pub(super) fn goes_on(&mut self, position: Option<(usize, usize)>) -> bool {
        self.rounds += 1;
        !self.rounds.is_multiple_of(meter::STRIDE) || self.look_at_meter(position)
    }

    #[cold]
    fn look_at_meter(&self, position: Option<(usize, usize)>) -> bool {
        let triples = self.triples.len() + self.in_named_graphs.len();
        match position {
            Some((offset, length)) => meter::report(Work::Reading, offset, Some(length)),
            None => meter::report(Work::Collecting, triples, None),
        }
        meter::fits(triples, self.terms)
    }

    /// Records where a subject is described, unless that is known already.
    pub(super) fn describe(&mut self, subject: TermId, line: u32) {
        if self.lines.last().is_none_or(|last| last.0 != subject) {
            self.lines.push((subject, line));
        }
    }

    /// Keeps a prefix, unless its name is taken.
    pub(super) fn add_prefix(&mut self, prefix: &str, namespace: &str) {
        if !self.prefixes.contains_key(prefix) && Iri::parse(namespace).is_ok() {
            self.prefixes
                .insert(prefix.to_owned(), namespace.to_owned());
        }
    }

    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    pub(super) fn term(&mut self, term: TermRef) -> TermId {
        let TermRef::BlankNode(node) = term else {
            return self.terms.intern(term);
        };
        let Some(prefix) = self.blank_prefix else {
            return self.terms.intern_blank(node.as_str());
        };
        if let Some(known) = self.blanks.get(node.as_str()) {
            return *known;
        }
        let label = format!("{prefix}{}", self.blanks.len());
        let id = self.terms.intern_blank(&label);
        self.blanks.insert(node.as_str().to_owned(), id);
        id
    }

    fn checked_term(&mut self, term: TermRef) -> Result<TermId, BadTerm> {
        match term {
            TermRef::NamedNode(node) => self.checked_iri(node.as_str()),
            TermRef::Literal(literal) => self.checked_literal(literal),
            TermRef::BlankNode(_) => Ok(self.term(term)),
        }
    }

    /// An IRI is checked once, when it enters the dictionary.
    fn checked_iri(&mut self, text: &str) -> Result<TermId, BadTerm> {
        if let Some(known) = self.terms.find_iri(text) {
            return Ok(known);
        }
        if Iri::parse(text).is_ok() {
            return Ok(self.terms.intern_iri(text));
        }
        let mended = Iri::parse(iri::escape_illegal(text.trim_ascii())).map_err(|_| BadTerm {
            text: text.to_owned(),
            expected: "an IRI",
        })?;
        let id = self.terms.intern_iri(mended.as_str());
        self.mended.insert(text.to_owned(), mended.into_inner());
        Ok(id)
    }

    fn checked_literal(&mut self, literal: LiteralRef) -> Result<TermId, BadTerm> {
        match literal.language() {
            None => {
                let datatype = self.checked_iri(literal.datatype().as_str())?;
                Ok(self.terms.intern_typed(literal.value(), datatype))
            }
            // `xml:lang=""` cancels the language of the elements around.
            Some("") => Ok(self.terms.intern_string(literal.value())),
            // Java and POSIX spell a locale `en_US`.
            Some(tag) => {
                Literal::new_language_tagged_literal(literal.value(), tag.replace('_', "-"))
                    .map(|literal| self.terms.intern(&literal))
                    .map_err(|_| BadTerm {
                        text: tag.to_owned(),
                        expected: "a language tag",
                    })
            }
        }
    }

    pub(super) fn finish(mut self, name: &str, syntax: Syntax, mut notes: Vec<String>) -> Parsed {
        notes.append(&mut self.notes);
        if let Some((written, mended)) = self.mended.first_key_value() {
            notes.push(format!(
                "IRIs with characters that an IRI may not hold were mended ({} in all): <{}> became <{}>.",
                self.mended.len(),
                excerpt(written),
                excerpt(mended),
            ));
        }
        if self.is_empty() {
            notes.push("The file holds no triples.".to_owned());
        }
        if !meter::fits(self.triples.len() + self.in_named_graphs.len(), self.terms) {
            self.restart();
        }
        let (mut triples, mut graphs) = (self.triples, self.in_named_graphs);
        triples.sort_unstable();
        let named: Vec<Triple> = graphs.iter().map(|(triple, _)| *triple).collect();
        let also_in_default = named
            .iter()
            .filter(|triple| triples.binary_search(triple).is_ok());
        graphs.extend(also_in_default.map(|triple| (*triple, None)));
        graphs.sort_unstable();
        graphs.dedup();
        triples.extend(named);
        triples.sort_unstable();
        triples.dedup();
        triples.shrink_to_fit();
        let mut lines = self.lines;
        lines.sort_by_key(|it| it.0);
        lines.dedup_by_key(|it| it.0);
        lines.shrink_to_fit();
        let document = Document {
            name: name.to_owned(),
            extension: syntax.extension().to_owned(),
            prefixes: self.prefixes,
            lines,
            graphs,
            ..Document::default()
        };
        Parsed {
            document,
            triples,
            notes,
        }
    }
}

fn graph_term(name: GraphNameRef<'_>) -> Option<TermRef<'_>> {
    match name {
        GraphNameRef::NamedNode(node) => Some(node.into()),
        GraphNameRef::BlankNode(node) => Some(node.into()),
        GraphNameRef::DefaultGraph => None,
    }
}
