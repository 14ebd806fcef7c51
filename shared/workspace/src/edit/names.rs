//! New blank nodes and IRIs. Each follows from the documents and the host's time alone.

use std::collections::BTreeMap;

use ontomill_library::ontology_of;
use ontomill_protocol::Minting;
use ontomill_store::vocab::{self, rdf, rdfs, xsd};
use ontomill_store::{Document, DocumentId, Role, Step, TermId};
use oxrdf::NamedNode;

use super::{Editor, required};
use crate::failure::{Outcome, refusal};
pub(super) use crate::view::steward::policy::namespace_of;
use crate::view::steward::{library::declared_properties, policy};

impl Editor<'_> {
    pub(super) fn new_blank(&mut self) -> TermId {
        // Starting from the size of the store finds a free label at once, without a stored counter.
        let mut number = self
            .next_blank
            .max(self.store.asserted_count() + self.minted.len());
        loop {
            let node = self.store.terms.intern_blank(&format!("e{number}"));
            if self.references_to(node).is_empty() && self.claim_if_undescribed(node) {
                self.next_blank = number + 1;
                return node;
            }
            number += 1;
        }
    }

    /// An IRI in the document's namespace that nothing is said about yet, made as its policy says.
    pub(super) fn new_iri(&mut self, document: DocumentId, label: &str) -> TermId {
        let (namespace, minting) = (
            self.namespace(document),
            policy::read(self.store, document).minting,
        );
        let mut attempt = 0;
        loop {
            attempt += 1;
            let name = match &minting {
                Minting::FromLabel if attempt == 1 => local_name(label),
                Minting::FromLabel => format!("{}_{attempt}", local_name(label)),
                Minting::Numbered { prefix, digits } => {
                    let last = || {
                        policy::last_number(self.store, document, &format!("{namespace}{prefix}"))
                    };
                    let serial = self.serials.entry(document).or_insert_with(last);
                    *serial += 1;
                    format!("{prefix}{serial:0digits$}")
                }
                Minting::Uuid { prefix } => {
                    let (time, size) = (&self.time, self.store.asserted_count());
                    let seed = format!("{namespace} {label} {time} {size} {attempt}");
                    format!("{prefix}{}", policy::uuid(&seed))
                }
            };
            let term = self.store.terms.intern_iri(&format!("{namespace}{name}"));
            if self.claim_if_undescribed(term) {
                return term;
            }
        }
    }

    /// The header keeps the last number, so that a deleted entity's is not given to another.
    pub(super) fn record_serials(&mut self) {
        for (document, serial) in std::mem::take(&mut self.serials) {
            if let Some(header) = ontology_of(self.store, document) {
                let serial = self
                    .store
                    .terms
                    .intern_typed(&serial.to_string(), xsd::INTEGER);
                self.state_only(document, header, policy::LAST_NUMBER, [serial]);
            }
        }
    }

    pub(super) fn claim_if_undescribed(&mut self, term: TermId) -> bool {
        let is_free = !self.minted.contains(&term) && self.store.home_of(term).is_none();
        self.minted.extend(is_free.then_some(term));
        is_free
    }

    /// The property for a name, a prefixed name or an IRI. It is declared if nothing describes it.
    pub(super) fn new_property(
        &mut self,
        document: DocumentId,
        name: &str,
        kind: TermId,
    ) -> Outcome<TermId> {
        let name = required(name, "property name")?;
        let prefixes = ontomill_sparql::prefixes(self.store, Some(document));
        let (iri, label) = match name.split_once(':') {
            None => (self.iri_for_property(document, name), Some(name)),
            Some(("", local)) => (self.namespace(document) + local, None),
            Some((prefix, local)) if prefixes.contains_key(prefix) => {
                (format!("{}{local}", prefixes[prefix]), None)
            }
            Some((scheme, rest))
                if rest.starts_with("//") || scheme == "urn" || scheme.starts_with('<') =>
            {
                (name.trim_matches(['<', '>']).to_owned(), None)
            }
            Some((prefix, _)) => {
                return Err(refusal(
                    format!("No document declares the prefix \"{prefix}:\"."),
                    "Type a plain name, or the whole IRI.",
                ));
            }
        };
        let property = self.iri(&iri)?;
        if self.store.home_of(property).is_none() && !self.store.terms.is_reserved(property) {
            self.assert(document, property, rdf::TYPE, kind);
            if let Some(label) = label {
                self.assert_text(document, property, rdfs::LABEL, label);
            }
        }
        Ok(property)
    }

    /// The IRI of the document's property with this name, else a new one.
    fn iri_for_property(&mut self, document: DocumentId, name: &str) -> String {
        let spelt = self.namespace(document) + &local_name(name);
        let known = self.store.terms.find_iri(&spelt);
        if known.is_some_and(|it| self.store.home_of(it).is_some() || self.minted.contains(&it)) {
            return spelt;
        }
        let mut declared = declared_properties(self.store, document).into_iter();
        let labelled = declared.find(|it| self.label(*it) == name);
        let property = labelled.unwrap_or_else(|| self.new_iri(document, name));
        self.store.terms.key(property)
    }

    pub(super) fn iri(&mut self, text: &str) -> Outcome<TermId> {
        NamedNode::new(text).map_err(|error| {
            refusal(
                format!("\"{text}\" is not an IRI: {error}."),
                "Write it in full and without spaces, like http://example.org/my-library.",
            )
        })?;
        Ok(self.store.terms.intern_iri(text))
    }

    pub(super) fn namespace(&self, id: DocumentId) -> String {
        policy::namespace(self.store, id)
    }

    /// Declares in a document the prefixes that a query borrows, so that the file stands alone.
    pub(super) fn declare_prefixes(
        &mut self,
        document: DocumentId,
        query: &str,
        known: BTreeMap<String, String>,
    ) {
        let is_name = |c: char| c.is_alphanumeric() || "_-.".contains(c);
        let before_colons = query
            .split_inclusive(':')
            .filter_map(|part| part.strip_suffix(':'));
        let used: Vec<_> = before_colons
            .map(|part| part.rsplit(|c| !is_name(c)).next().unwrap_or(part))
            .collect();
        for (prefix, namespace) in known
            .into_iter()
            .filter(|(prefix, _)| used.contains(&prefix.as_str()))
        {
            let namespace = Some(namespace);
            self.steps.push(Step::SetPrefix {
                document,
                prefix,
                namespace,
            });
        }
    }
}

/// An empty Turtle document whose `:` is the ontology's own namespace.
pub(super) fn new_document(name: String, role: Role, ontology: &str) -> Document {
    let usual = vocab::PREFIXES
        .iter()
        .map(|(prefix, namespace)| (prefix.to_string(), namespace.to_string()));
    Document {
        name,
        role,
        extension: "ttl".to_owned(),
        prefixes: usual
            .chain([(String::new(), namespace_of(ontology))])
            .collect(),
        ..Document::default()
    }
}

/// Joins words as in `brakeDisc`, keeping the case of the first.
fn local_name(label: &str) -> String {
    let words = label.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
    let mut name = String::new();
    for word in words {
        let mut letters = word.chars();
        if !name.is_empty() {
            name.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        }
        name.extend(letters);
    }
    if name.is_empty() {
        "unnamed".to_owned()
    } else {
        name
    }
}
