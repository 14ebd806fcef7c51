//! Turns each [`Edit`] into one `Change`. Nothing here alters the documents, so a refusal at any
//! point leaves the workspace as it was.

mod artifacts;
mod bom;
mod building;
mod checking;
mod checks;
mod classes;
mod classify;
mod constructing;
mod designs;
mod draft;
mod files;
mod fixes;
mod following;
mod foreign;
pub(crate) mod frames;
mod keys;
mod libraries;
mod literals;
mod name_rules;
mod names;
mod objects;
pub(crate) mod querying;
pub(crate) mod refactor;
pub(crate) mod release;
mod remarks;
mod removal;
pub(crate) mod sheets;
mod statements;
pub(crate) mod steward;
mod swrl;
mod templates;

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::Libraries;
use ontomill_owl::{Labels, is_class};
use ontomill_protocol::Edit;
use ontomill_store::vocab::owl;
use ontomill_store::{Document, DocumentId, Step, Store, TermId, Triple};

use crate::failure::{Outcome, not_there, refusal};
use crate::imports::Imports;
use crate::sources::Sources;
use crate::{documents, settings, values};

pub(crate) use classify::classification_triples;
pub(crate) use draft::Draft;
pub(crate) use fixes::{Repair, is_evidence};
pub(crate) use following::Departure;
pub(crate) use name_rules::NameSearch;
pub(crate) use remarks::{Occasion, Target};
pub(crate) use templates::Renewal;

pub(crate) struct Editor<'a> {
    /// Mutable only so that terms can be interned.
    store: &'a mut Store,
    languages: &'a [String],
    imports: &'a Imports,
    libraries: &'a Libraries,
    /// Mutable only so that it keeps the files that were read.
    sources: &'a mut Sources,
    /// The steps on documents and settings. They come before those on single triples.
    steps: Vec<Step>,
    /// To be taken out of every unlocked document.
    retracted: BTreeSet<Triple>,
    /// To be taken out of one document each.
    retracted_in: BTreeSet<(DocumentId, Triple)>,
    asserted: BTreeMap<DocumentId, BTreeSet<Triple>>,
    minted: BTreeSet<TermId>,
    /// The last number that this edit has put in an IRI of each document.
    serials: BTreeMap<DocumentId, u64>,
    /// No blank node below this number is free.
    next_blank: usize,
    numbers_taken: u32,
    /// The review document, if this edit makes it.
    new_review: Option<DocumentId>,
    /// The host's time in UTC; empty if it has told none.
    time: String,
    created: Option<TermId>,
    notes: Vec<String>,
    loaded: Option<Vec<DocumentId>>,
}

impl<'a> Editor<'a> {
    pub fn new(
        store: &'a mut Store,
        languages: &'a [String],
        imports: &'a Imports,
        libraries: &'a Libraries,
        sources: &'a mut Sources,
    ) -> Self {
        Self {
            store,
            languages,
            imports,
            libraries,
            sources,
            steps: Vec::new(),
            retracted: BTreeSet::new(),
            retracted_in: BTreeSet::new(),
            asserted: BTreeMap::new(),
            minted: BTreeSet::new(),
            serials: BTreeMap::new(),
            next_blank: 0,
            numbers_taken: 0,
            new_review: None,
            time: String::new(),
            created: None,
            notes: Vec::new(),
            loaded: None,
        }
    }

    pub fn draft(mut self, edit: Edit, occasion: Occasion) -> Outcome<Draft> {
        self.time = occasion.time;
        let label = match edit {
            Edit::Load(files) => self.load(files),
            Edit::OpenExample(example) => self.open_example(example),
            Edit::RemoveDocument(document) => self.remove_document(document),
            Edit::SetRole { document, role } => self.set_role(document, role),
            Edit::SetGeometry { document, included } => self.set_geometry(document, included),
            Edit::ResolveImport { iri, choice } => self.resolve_import(&iri, choice),
            Edit::SetSettings(wanted) => {
                self.set(
                    settings::EDIT_DELIVERY,
                    wanted.edit_delivery.then(|| settings::YES.to_owned()),
                );
                Ok("Change the settings".to_owned())
            }
            Edit::NewLibrary { name, iri, proxy } => {
                self.new_library(name.trim(), iri.trim(), proxy)
            }
            Edit::AddClass {
                library,
                parent,
                label,
                definition,
            } => self.add_class(library, &parent, &label, &definition),
            Edit::SaveCheck {
                class,
                replaces,
                check,
            } => self.save_check(&class, replaces.as_deref(), check),
            Edit::RemoveCheck { class, id } => self.remove_check(&class, &id),
            Edit::Checking(edit) => self.checking(edit),
            Edit::ClassifyByName(rule) => self.classify_by_name(&rule),
            Edit::SetAppliesTo { class, proxy_class } => {
                self.set_applies_to(&class, proxy_class.as_deref())
            }
            Edit::MapLibrary { cited_as, library } => self.map_library(&cited_as, library),
            Edit::AddIndividual { label, class } => self.add_individual(&label, &class),
            Edit::Classify { individual, class } => self.classify(&[(individual, class)]),
            Edit::ClassifyMany(wanted) => self.classify(&wanted),
            Edit::Unclassify { individual, class } => self.unclassify(&individual, &class),
            Edit::AddValue {
                subject,
                property,
                value,
            } => self.add_value(&subject, property, value),
            Edit::ChangeValue { statement, value } => self.change_value(&statement, value),
            Edit::RemoveValue(statement) => self.remove_value(&statement),
            Edit::Fix(fix) => self.fix(&fix, occasion.repair),
            Edit::Comment(comment) => self.comment(&comment, occasion.targets),
            Edit::ReplaceDelivery { document, file } => self.replace_delivery(document, file),
            Edit::Match(answers) => self.answer(&answers),
            Edit::MergeComments(file) => self.merge_comments(&file),
            Edit::Objects(edit) => self.objects(&edit),
            Edit::Bom(edit) => self.bom(edit),
            Edit::Artifacts(edit) => self.artifacts(edit),
            Edit::Designs(edit) => self.designs(edit),
            Edit::Frames(edit) => self.frames(edit),
            Edit::Refactor(edit) => self.refactor(edit),
            Edit::Querying(edit) => self.querying(edit),
            Edit::Steward(edit) => self.steward(edit),
            Edit::Swrl(edit) => self.swrl(edit),
            Edit::Building(edit) => self.building(edit),
            Edit::Sheets(edit) => self.sheets(edit),
            Edit::Templates(edit) => self.templates(edit),
            Edit::Release(edit) => self.release(edit),
        }?;
        self.finish(label)
    }

    fn assert(&mut self, document: DocumentId, subject: TermId, predicate: TermId, object: TermId) {
        let triples = self.asserted.entry(document).or_default();
        triples.insert(Triple::new(subject, predicate, object));
    }

    fn assert_text(
        &mut self,
        document: DocumentId,
        subject: TermId,
        predicate: TermId,
        text: &str,
    ) {
        let text = self.store.terms.intern_string(text);
        self.assert(document, subject, predicate, text);
    }

    fn set(&mut self, key: impl Into<String>, value: Option<String>) {
        let key = key.into();
        self.steps.push(Step::SetSetting { key, value });
    }

    /// A number that no document or blank node of this workspace has had.
    fn take_number(&mut self) -> u32 {
        let last = self.store.settings().get(settings::LAST_NUMBER);
        self.numbers_taken += 1;
        let number = last.and_then(|last| last.parse().ok()).unwrap_or(0) + self.numbers_taken;
        self.set(settings::LAST_NUMBER, Some(number.to_string()));
        number
    }

    fn add_document(&mut self, document: Document) -> DocumentId {
        let id = DocumentId(self.take_number());
        self.steps.push(Step::AddDocument(id, document));
        self.set(settings::chosen_role(id), Some(settings::YES.to_owned()));
        id
    }

    fn labels(&self) -> Labels<'_> {
        Labels::new(self.store, self.languages)
    }

    fn label(&self, term: TermId) -> String {
        self.labels().label(term)
    }

    fn entity(&self, id: &str) -> Outcome<TermId> {
        values::entity(self.store, id)
    }

    fn class(&self, id: &str) -> Outcome<TermId> {
        let terms = &self.store.terms;
        let found = terms
            .find_iri(id)
            .filter(|term| *term == owl::THING || is_class(self.store.entailed(), *term));
        found.ok_or_else(|| not_there(&format!("The class {id}")))
    }

    fn require_unlocked(&self, document: DocumentId, what: &str) -> Outcome {
        if documents::is_locked(self.store, document) {
            return Err(refusal(
                format!(
                    "{what} belongs to {}, which is locked.",
                    documents::name(self.store, document)
                ),
                "Leave it as it is, and specialize it in a library.",
            ));
        }
        Ok(())
    }

    /// The document that an edit names must be open, unlocked, and kept as triples.
    fn require_target(&self, target: DocumentId) -> Outcome {
        let name = &documents::get(self.store, target)?.name;
        if documents::is_locked(self.store, target) || self.store.source(target).is_some() {
            return Err(refusal(
                format!("{name} cannot be edited as an ontology."),
                "Choose another document under Edits go to, or make a new library.",
            ));
        }
        Ok(())
    }

    fn require_editable(&self, triple: Triple, what: &str) -> Outcome {
        let holders = self.store.documents_of(triple);
        if holders.is_empty() {
            return Err(refusal(
                format!("{what} is inferred, so it cannot be edited."),
                "Ask why it holds, and change one of the facts that it follows from.",
            ));
        }
        holders
            .iter()
            .try_for_each(|id| self.require_unlocked(*id, what))
    }
}

/// The text without the space around it, which must leave something.
fn required<'t>(text: &'t str, what: &str) -> Outcome<&'t str> {
    match text.trim() {
        "" => Err(refusal(
            format!("The {what} is empty."),
            format!("Type a {what}."),
        )),
        text => Ok(text),
    }
}

fn short_name(text: &str, most: usize) -> Outcome<&str> {
    let name = required(text, "name")?;
    if name.chars().count() > most {
        let message = format!("A name has at most {most} characters.");
        return Err(refusal(message, "Shorten it."));
    }
    Ok(name)
}
