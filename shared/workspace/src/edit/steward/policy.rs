//! Setting a library's policy, and filling in the metadata that it requires.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::ontology_of;
use ontomill_protocol::{Metadata, Minting, Policy};
use ontomill_store::vocab::{ontomill, owl, rdf, xsd};
use ontomill_store::{DocumentId, Step, TermId, Triple};

use crate::documents;
use crate::edit::Editor;
use crate::failure::{Outcome, refusal};
use crate::view::steward::library::is_declaration;
use crate::view::steward::policy::{self, CREATED, CREATOR, MAX_DIGITS, MODIFIED, STATUS};

const PREFIXES: [(&str, &str); 3] = [
    ("dcterms", "http://purl.org/dc/terms/"),
    ("ontomill", ontomill::NAMESPACE),
    ("vs", "http://www.w3.org/2003/06/sw-vocab-status/ns#"),
];

impl Editor<'_> {
    pub(super) fn set_policy(&mut self, document: DocumentId, wanted: &Policy) -> Outcome<String> {
        self.require_target(document)?;
        let (minting, prefix, digits) = match &wanted.minting {
            Minting::FromLabel => ("", "", None),
            Minting::Numbered { prefix, digits } => {
                (policy::NUMBERED, prefix.trim(), Some(*digits))
            }
            Minting::Uuid { prefix } => (policy::UUID, prefix.trim(), None),
        };
        check_pattern(prefix, digits)?;
        let header = self.header_for_policy(document)?;
        for (property, text) in [
            (policy::MINTING, minting),
            (policy::IRI_PREFIX, prefix),
            (policy::DEFAULT_CREATOR, wanted.creator.trim()),
            (policy::DEFAULT_STATUS, wanted.status.trim()),
        ] {
            let text = (!text.is_empty()).then(|| self.store.terms.intern_string(text));
            self.state_only(document, header, property, text);
        }
        let terms = &mut self.store.terms;
        let digits = digits.map(|it| terms.intern_typed(&it.to_string(), xsd::INTEGER));
        let required = wanted
            .required
            .iter()
            .map(|it| policy::properties_for(*it)[0]);
        let required = Vec::from_iter(required.map(|iri| terms.intern_iri(iri)));
        self.state_only(document, header, policy::IRI_DIGITS, digits);
        for property in &required {
            self.declare_annotation(document, *property);
        }
        if wanted.required.contains(&Metadata::Dates) {
            let modified = self.store.terms.intern_iri(MODIFIED);
            self.declare_annotation(document, modified);
        }
        self.state_only(document, header, policy::REQUIRES, required);
        if *wanted != Policy::default() {
            self.declare_prefix_for(document, policy::MINTING);
        }
        let name = documents::name(self.store, document);
        Ok(format!("Change the policy of {name}"))
    }

    /// A document without a header gets one that is named after its namespace.
    fn header_for_policy(&mut self, document: DocumentId) -> Outcome<TermId> {
        if let Some(header) = ontology_of(self.store, document) {
            return Ok(header);
        }
        let header = self.iri(policy::namespace(self.store, document).trim_end_matches('#'))?;
        self.assert(document, header, rdf::TYPE, owl::ONTOLOGY);
        Ok(header)
    }

    /// Other OWL tools would have to guess what an undeclared property is.
    pub(super) fn declare_annotation(&mut self, document: DocumentId, property: TermId) {
        let is_declared = (self.store.asserted().objects(property, rdf::TYPE).next()).is_some();
        if !is_declared && !self.store.terms.is_reserved(property) {
            self.assert(document, property, rdf::TYPE, owl::ANNOTATION_PROPERTY);
        }
        let iri = self.store.terms.key(property);
        self.declare_prefix_for(document, &iri);
    }

    pub(in crate::edit) fn declare_prefix_for(
        &mut self,
        document: DocumentId,
        iri: &str,
    ) -> Option<()> {
        let (prefix, namespace) = PREFIXES.into_iter().find(|it| iri.starts_with(it.1))?;
        let mut known = self.store.document(document)?.prefixes.iter();
        if !known.any(|it| it.0 == prefix || it.1 == namespace) {
            self.steps.push(Step::SetPrefix {
                document,
                prefix: prefix.to_owned(),
                namespace: Some(namespace.to_owned()),
            });
        }
        Some(())
    }

    pub(super) fn date_of_today(&mut self) -> Option<TermId> {
        let (date, _) = self.time.split_once('T')?;
        Some(self.store.terms.intern_typed(date, xsd::DATE))
    }

    /// Completes a change to a document with what its policy requires. What the change itself says
    /// about an entity stands.
    pub(in crate::edit) fn follow_policy(
        &mut self,
        document: DocumentId,
        removed: &mut Vec<Triple>,
        added: &mut BTreeSet<Triple>,
    ) {
        let policy = policy::read(self.store, document);
        if let Minting::Numbered { prefix, .. } = &policy.minting {
            self.retire_numbers(document, prefix, removed, added);
        }
        let today = self.date_of_today();
        if let Some(today) = today.filter(|_| policy.required.contains(&Metadata::Dates)) {
            self.date_modified(document, today, removed, added);
        }
        let is_new = |it: TermId| self.minted.contains(&it) && self.store.terms.is_iri(it);
        let mut described = BTreeMap::<_, Vec<_>>::new();
        for triple in added.iter().filter(|it| is_new(it.subject)) {
            described
                .entry(triple.subject)
                .or_default()
                .push(triple.predicate);
        }
        for metadata in policy.required {
            let terms = &self.store.terms;
            let gives_it = |property: &TermId| match metadata {
                Metadata::Definition => {
                    let name = terms.local_name(*property);
                    self.labels().is_descriptive(*property)
                        && !matches!(name, "label" | "prefLabel")
                }
                _ => policy::properties_for(metadata).contains(&terms.text(*property)),
            };
            let lacking = described
                .iter()
                .filter(|(_, said)| !said.iter().any(gives_it));
            let lacking = Vec::from_iter(lacking.map(|(entity, _)| *entity));
            let terms = &mut self.store.terms;
            let mut text = |text: &str| (!text.is_empty()).then(|| terms.intern_string(text));
            let (noun, filling) = match metadata {
                Metadata::Definition => ("a definition", None),
                Metadata::Creator => ("a creator", text(&policy.creator).map(|it| (CREATOR, it))),
                Metadata::Dates => ("a date", today.map(|it| (CREATED, it))),
                Metadata::Status => ("a status", text(&policy.status).map(|it| (STATUS, it))),
            };
            if let Some((property, value)) = filling {
                let property = terms.intern_iri(property);
                added.extend(lacking.iter().map(|it| Triple::new(*it, property, value)));
                continue;
            }
            let is_individual =
                |it: TermId| added.contains(&Triple::new(it, rdf::TYPE, owl::NAMED_INDIVIDUAL));
            if !lacking.into_iter().all(is_individual) {
                let name = documents::name(self.store, document);
                self.notes.push(format!(
                    "The policy of {name} requires {noun}. Quality lists what still lacks one."
                ));
            }
        }
    }

    /// Raises the header's last number to that of any IRI which comes or goes, minted or not.
    fn retire_numbers(
        &mut self,
        document: DocumentId,
        prefix: &str,
        removed: &mut Vec<Triple>,
        added: &mut BTreeSet<Triple>,
    ) -> Option<()> {
        let header = ontology_of(self.store, document)?;
        if removed.contains(&Triple::new(header, rdf::TYPE, owl::ONTOLOGY)) {
            return None;
        }
        let property = self.store.terms.intern_iri(policy::LAST_NUMBER);
        let (stem, terms) = (self.namespace(document) + prefix, &self.store.terms);
        let number = |text: &str| text.parse::<u64>().ok().filter(|it| *it < u64::MAX / 2);
        let coming = added
            .iter()
            .filter(|it| self.store.home_of(it.subject).is_none());
        let subjects = coming.chain(removed.iter()).map(|it| it.subject);
        let highest = subjects
            .filter(|it| terms.is_iri(*it))
            .filter_map(|it| number(terms.text(it).strip_prefix(&stem)?))
            .max()?;
        let is_record = |it: &Triple| it.subject == header && it.predicate == property;
        let graph = self.store.asserted_in(document);
        let stated = graph.matching(Some(header), Some(property), None);
        let stated = Vec::from_iter(stated.filter(|it| !removed.contains(it)));
        let records = stated.iter().chain(added.iter().filter(|it| is_record(it)));
        let recorded = records.filter_map(|it| number(terms.text(it.object).trim()));
        if recorded.max() < Some(highest) {
            let terms = &mut self.store.terms;
            let highest = terms.intern_typed(&highest.to_string(), xsd::INTEGER);
            removed.extend(stated);
            added.retain(|it| !is_record(it));
            added.insert(Triple::new(header, property, highest));
        }
        Some(())
    }

    fn date_modified(
        &mut self,
        document: DocumentId,
        today: TermId,
        removed: &mut Vec<Triple>,
        added: &mut BTreeSet<Triple>,
    ) {
        let modified = self.store.terms.intern_iri(MODIFIED);
        let library = self.stewarded(document);
        let graph = library.graph;
        let gone = BTreeSet::from_iter(removed.iter().copied());
        let gained =
            (added.iter()).filter(|it| !graph.contains(it.subject, it.predicate, it.object));
        let (dated, changed): (Vec<Triple>, Vec<Triple>) =
            gained.chain(&gone).partition(|it| it.predicate == modified);
        let subjects = BTreeSet::from_iter(changed.iter().map(|it| it.subject));
        let mut entities =
            BTreeSet::from_iter(subjects.into_iter().flat_map(|it| library.enclosing(it)));
        for triple in dated {
            entities.remove(&triple.subject);
        }
        for entity in entities {
            let mut types = graph.matching(Some(entity), Some(rdf::TYPE), None);
            let stays = types.any(|it| is_declaration(it) && !gone.contains(&it));
            if stays && graph.terms().is_iri(entity) && !library.is_borrowed(entity) {
                let dates = graph.matching(Some(entity), Some(modified), None);
                removed.extend(dates.filter(|it| it.object != today));
                added.insert(Triple::new(entity, modified, today));
            }
        }
    }
}

fn check_pattern(prefix: &str, digits: Option<usize>) -> Outcome {
    // RDF/XML cannot write a property whose name starts with a digit.
    let starts_well = prefix.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let may_be_empty = prefix.is_empty() && digits.is_none();
    if !(starts_well || may_be_empty) || !prefix.chars().all(policy::is_name_character) {
        return Err(refusal(
            format!("\"{prefix}\" cannot be the prefix of a name."),
            "Start it with a letter, and use only letters, digits, - and _, like RDL_.",
        ));
    }
    if digits.is_some_and(|it| !(1..=MAX_DIGITS).contains(&it)) {
        return Err(refusal(
            "A number cannot have that many digits.",
            format!("Choose from 1 to {MAX_DIGITS}."),
        ));
    }
    Ok(())
}
