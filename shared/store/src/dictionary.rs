use std::hash::BuildHasher;

use hashbrown::HashTable;
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::vocab::{self, rdf};

/// A term's number. Numbers follow the order of first use, so output is never sorted by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TermId(pub(crate) u32);

impl TermId {
    /// For tables that have a slot per term.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A name that no dictionary holds, for a reasoner's own classes, properties and individuals.
    pub const fn spare(number: u32) -> Self {
        Self(u32::MAX - 1 - number)
    }
}

/// What a term's text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Kind {
    Iri,
    Blank,
    Typed(TermId),
    /// Holds the language tag, itself stored as a string literal.
    Tagged(TermId),
}

/// Numbers terms. A literal keeps its spelling, and a term is never forgotten.
#[derive(Clone)]
pub struct Dictionary {
    text: String,
    ends: Vec<usize>,
    kinds: Vec<Kind>,
    table: HashTable<TermId>,
}

impl Default for Dictionary {
    fn default() -> Self {
        let mut dictionary = Self {
            text: String::new(),
            ends: Vec::new(),
            kinds: Vec::new(),
            table: HashTable::new(),
        };
        for iri in vocab::IRIS {
            dictionary.intern_iri(iri);
        }
        dictionary
    }
}

impl Dictionary {
    pub fn intern<'a>(&mut self, term: impl Into<TermRef<'a>>) -> TermId {
        match term.into() {
            TermRef::NamedNode(node) => self.intern_iri(node.as_str()),
            TermRef::BlankNode(node) => self.intern_blank(node.as_str()),
            TermRef::Literal(literal) => {
                let kind = match literal.language() {
                    Some(tag) => Kind::Tagged(self.intern_string(tag)),
                    None => Kind::Typed(self.intern_iri(literal.datatype().as_str())),
                };
                self.intern_parts(kind, literal.value())
            }
        }
    }

    pub fn intern_iri(&mut self, iri: &str) -> TermId {
        self.intern_parts(Kind::Iri, iri)
    }

    pub fn intern_blank(&mut self, label: &str) -> TermId {
        self.intern_parts(Kind::Blank, label)
    }

    pub fn intern_string(&mut self, text: &str) -> TermId {
        self.intern_typed(text, vocab::xsd::STRING)
    }

    pub fn intern_typed(&mut self, text: &str, datatype: TermId) -> TermId {
        self.intern_parts(Kind::Typed(datatype), text)
    }

    pub(crate) fn intern_parts(&mut self, kind: Kind, text: &str) -> TermId {
        let hashed = hash(kind, text);
        if let Some(id) = self.find_hashed(hashed, kind, text) {
            return id;
        }
        if self.table.len() == self.table.capacity() {
            self.grow_table();
        }
        let id = TermId(self.kinds.len() as u32);
        if self.text.capacity() - self.text.len() < text.len() {
            // In a browser, room that is only reserved costs as much as room that is used.
            self.text.reserve_exact(text.len() + self.text.len() / 4);
        }
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.kinds.push(kind);
        self.enter(hashed, id);
        id
    }

    /// The table's own growth would read the texts at random, which is several times slower.
    fn grow_table(&mut self) {
        self.table = HashTable::with_capacity(2 * self.table.len() + 1);
        for id in self.ids_from(0) {
            self.enter(hash(self.kind(id), self.text(id)), id);
        }
    }

    fn enter(&mut self, hashed: u64, id: TermId) {
        let rehash = |it: &TermId| hash(self.kinds[it.index()], slice(&self.text, &self.ends, *it));
        self.table.insert_unique(hashed, id, rehash);
    }

    pub fn find<'a>(&self, term: impl Into<TermRef<'a>>) -> Option<TermId> {
        match term.into() {
            TermRef::NamedNode(node) => self.find_iri(node.as_str()),
            TermRef::BlankNode(node) => self.find_parts(Kind::Blank, node.as_str()),
            TermRef::Literal(literal) => {
                let kind = match literal.language() {
                    Some(tag) => {
                        Kind::Tagged(self.find_parts(Kind::Typed(vocab::xsd::STRING), tag)?)
                    }
                    None => Kind::Typed(self.find_iri(literal.datatype().as_str())?),
                };
                self.find_parts(kind, literal.value())
            }
        }
    }

    pub fn find_iri(&self, iri: &str) -> Option<TermId> {
        self.find_parts(Kind::Iri, iri)
    }

    /// The inverse of [`Dictionary::key`].
    pub fn find_key(&self, key: &str) -> Option<TermId> {
        match key.strip_prefix("_:") {
            Some(label) => self.find_parts(Kind::Blank, label),
            None => self.find_iri(key),
        }
    }

    fn find_parts(&self, kind: Kind, text: &str) -> Option<TermId> {
        self.find_hashed(hash(kind, text), kind, text)
    }

    fn find_hashed(&self, hashed: u64, kind: Kind, text: &str) -> Option<TermId> {
        let is_it = |id: &TermId| self.kind(*id) == kind && self.text(*id) == text;
        self.table.find(hashed, is_it).copied()
    }

    pub fn term(&self, id: TermId) -> TermRef<'_> {
        let text = self.text(id);
        match self.kind(id) {
            Kind::Iri => NamedNodeRef::new_unchecked(text).into(),
            Kind::Blank => BlankNodeRef::new_unchecked(text).into(),
            Kind::Typed(datatype) => {
                let datatype = NamedNodeRef::new_unchecked(self.text(datatype));
                LiteralRef::new_typed_literal(text, datatype).into()
            }
            Kind::Tagged(tag) => {
                LiteralRef::new_language_tagged_literal_unchecked(text, self.text(tag)).into()
            }
        }
    }

    /// The IRI, the blank node's label or the literal's spelling.
    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        slice(&self.text, &self.ends, id)
    }

    /// How a resource is identified outside the store: its IRI, or `_:` and its label.
    pub fn key(&self, id: TermId) -> String {
        let prefix = if self.is_blank(id) { "_:" } else { "" };
        format!("{prefix}{}", self.text(id))
    }

    /// What follows an IRI's last `#`, `/` or `:`; the whole text if nothing does.
    pub fn local_name(&self, id: TermId) -> &str {
        let text = self.text(id);
        let slash = text.bytes().rposition(|byte| matches!(byte, b'#' | b'/'));
        let cut = slash.or_else(|| text.rfind(':'));
        cut.map(|at| &text[at + 1..])
            .filter(|name| !name.is_empty())
            .unwrap_or(text)
    }

    #[inline]
    pub fn is_iri(&self, id: TermId) -> bool {
        self.kind(id) == Kind::Iri
    }

    #[inline]
    pub fn is_blank(&self, id: TermId) -> bool {
        self.kind(id) == Kind::Blank
    }

    #[inline]
    pub fn is_literal(&self, id: TermId) -> bool {
        self.datatype(id).is_some()
    }

    #[inline]
    pub fn datatype(&self, id: TermId) -> Option<TermId> {
        match self.kind(id) {
            Kind::Typed(datatype) => Some(datatype),
            Kind::Tagged(_) => Some(rdf::LANG_STRING),
            Kind::Iri | Kind::Blank => None,
        }
    }

    pub fn language(&self, id: TermId) -> Option<&str> {
        match self.kind(id) {
            Kind::Tagged(tag) => Some(self.text(tag)),
            _ => None,
        }
    }

    /// Whether the term belongs to RDF, RDFS, OWL or XSD themselves.
    pub fn is_reserved(&self, id: TermId) -> bool {
        let namespaces = [
            rdf::NAMESPACE,
            vocab::rdfs::NAMESPACE,
            vocab::owl::NAMESPACE,
            vocab::xsd::NAMESPACE,
        ];
        self.is_iri(id)
            && namespaces
                .iter()
                .any(|namespace| self.text(id).starts_with(namespace))
    }

    /// Whether the property is one of those that state axioms.
    pub fn is_axiom_property(&self, id: TermId) -> bool {
        let holds_data = || id == rdf::VALUE || self.local_name(id).starts_with('_');
        self.is_reserved(id) && !holds_data()
    }

    /// The memory that the terms' text takes.
    pub fn text_bytes(&self) -> usize {
        self.text.len()
    }

    /// The terms in the order of their numbers, without the first `known`.
    pub fn ids_from(&self, known: usize) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (known as u32..self.kinds.len() as u32).map(TermId)
    }

    #[inline]
    pub(crate) fn kind(&self, id: TermId) -> Kind {
        self.kinds[id.index()]
    }
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[usize], id: TermId) -> &'a str {
    let start = id
        .index()
        .checked_sub(1)
        .map_or(0, |previous| ends[previous]);
    &text[start..ends[id.index()]]
}

fn hash(kind: Kind, text: &str) -> u64 {
    FxBuildHasher.hash_one((kind, text))
}
