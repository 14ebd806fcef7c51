//! Opening and removing documents, their roles and their imports.

mod sources;
mod xmi;

use ontomill_formats::{Content, Parsed};
use ontomill_library::normalize_ontology_iri;
use ontomill_protocol::{Example, Failure, ImportChoice, InputFile};
use ontomill_reference_data::{CAR_LIBRARY, CAR_STEP};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{Dictionary, DocumentId, Role, Step, meter};
use ontomill_templates::stored::unknown_version;

use super::Editor;
use crate::built_in::is_built_in;
use crate::failure::{Outcome, refusal, unreadable};
use crate::index::is_machinery;
use crate::review::{self, require_known_version};
use crate::sources::{Opened, PART_21};
use crate::{documents, inputs, room, settings};

impl Editor<'_> {
    pub(super) fn load(&mut self, files: Vec<InputFile>) -> Outcome<String> {
        let (offers, files): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| file.on_offer);
        let label = match files.as_slice() {
            [] => {
                return Err(refusal(
                    "No file was given.",
                    "Pick or drop at least one file.",
                ));
            }
            [file] => format!("Open {}", file.path),
            files => format!("Open {} files", files.len()),
        };
        let (mut loaded, mut opened) = (Vec::new(), Vec::new());
        let files = self.without_repeats(files).into_iter();
        let (models, files): (Vec<_>, Vec<_>) =
            files.partition(|it| ontomill_xmi::is_xmi(&it.bytes));
        for mut file in files {
            if let Some(members) = self.sources.open(&mut file, &mut self.notes)? {
                opened.extend(members);
                // An archive may unpack to much more than its size.
                let kept = |it: &Opened| Step::SetSource(DocumentId(0), Some(it.source.clone()));
                room::require_for(self.store, &opened.iter().map(kept).collect::<Vec<_>>())?;
            } else if let Some(id) = self.load_file(&file, &loaded)? {
                self.note_input(
                    id,
                    meter::on_file(&file.path, || inputs::sha256(&file.bytes)),
                );
                loaded.push(id);
            }
        }
        let mut templates = Vec::new();
        for file in models {
            let (schema, brought) = self.sources.open_xmi(&file, &opened, &mut self.notes)?;
            opened.extend(schema);
            templates.push((file.path, brought));
        }
        let accepted = self.sources.accept_offers(&opened, offers);
        let note = |it: &Opened| format!("{} was remembered, and is opened too.", it.path);
        self.notes.extend(accepted.iter().map(note));
        for source in opened.into_iter().chain(accepted) {
            loaded.push(self.load_source(source, &loaded));
        }
        self.load_templates(templates)?;
        self.loaded = Some(loaded);
        Ok(label)
    }

    fn note_input(&mut self, id: DocumentId, sha256: String) {
        self.set(settings::input(id), Some(sha256));
        self.set(settings::edited(id), None);
    }

    fn without_repeats(&mut self, files: Vec<InputFile>) -> Vec<InputFile> {
        let mut distinct: Vec<InputFile> = Vec::new();
        for file in files {
            if distinct
                .iter()
                .any(|it| (&it.path, &it.bytes) == (&file.path, &file.bytes))
            {
                self.notes
                    .push(format!("{} was given twice and opened once.", file.path));
            } else {
                distinct.push(file);
            }
        }
        distinct
    }

    /// A catalog gives no document.
    fn load_file(
        &mut self,
        file: &InputFile,
        earlier: &[DocumentId],
    ) -> Outcome<Option<DocumentId>> {
        let number = self.take_number();
        let held = room::held(self.store, &self.steps);
        let read = || read_rdf(file, &format!("d{number}b"), &mut self.store.terms);
        let content = room::limited(held, read)??;
        let mut parsed = match content {
            Content::Rdf(parsed) => parsed,
            Content::Catalog(entries) => {
                if entries.is_empty() {
                    self.notes
                        .push(format!("{} is a catalog without entries.", file.path));
                }
                for entry in entries {
                    self.set(
                        settings::catalog(&entry.iri),
                        Some(beside(&file.path, &entry.path)),
                    );
                }
                return Ok(None);
            }
        };
        self.notes.extend(
            parsed
                .notes
                .iter()
                .map(|note| format!("{}: {note}", file.path)),
        );
        require_known_version(
            &file.path,
            &self.store.terms,
            parsed.triples.iter().copied(),
        )?;
        if let Some(message) = unknown_version(&self.store.terms, parsed.triples.iter().copied()) {
            return Err(Failure {
                file: Some(file.path.clone()),
                ..refusal(message, "Open it with a newer Ontomill.")
            });
        }
        parsed.document.name = file.path.clone();
        // Schema is where guessing starts from.
        parsed.document.role = file.role.unwrap_or(Role::Schema);

        let replaced = self
            .open_version_of(&parsed)
            .filter(|id| !earlier.contains(id));
        let id = replaced.unwrap_or(DocumentId(number));
        if replaced.is_some() {
            let is_chosen = self
                .store
                .settings()
                .contains_key(&settings::chosen_role(id));
            let kept_role = documents::role(self.store, id).filter(|_| is_chosen);
            parsed.document.role = file.role.or(kept_role).unwrap_or(parsed.document.role);
            self.replace_document(id, &file.path);
        }
        self.steps.extend([
            Step::AddDocument(id, parsed.document),
            Step::Assert(id, parsed.triples),
        ]);
        if file.role.is_some() {
            self.set(settings::chosen_role(id), Some(settings::YES.to_owned()));
        }
        if let Some(import) = &file.satisfies {
            self.set(settings::import(import), Some(id.0.to_string()));
        }
        Ok(Some(id))
    }

    fn replace_document(&mut self, id: DocumentId, path: &str) {
        if self.steps.contains(&Step::RemoveDocument(id)) {
            return;
        }
        self.steps.push(Step::RemoveDocument(id));
        self.notes.push(format!(
            "{path} was already open and is replaced. Undo brings the earlier one back."
        ));
        if review::documents(self.store).contains(&id) {
            let advice = "To keep the marks of both, undo and use “Merge comments” in Files.";
            self.notes.push(advice.to_owned());
        }
    }

    pub(super) fn replace_delivery(&mut self, id: DocumentId, file: InputFile) -> Outcome<String> {
        let (name, path) = (self.users_document(id)?, file.path.clone());
        self.remove_document(id)?;
        self.load(vec![file])?;
        let header = self.store.terms.find_iri(documents::REVIEW_IRI);
        let is_delivery = |step: &Step| match step {
            Step::AddDocument(_, document) => document.extension == PART_21,
            Step::Assert(_, triples) => {
                let mut typed = triples.iter().filter(|it| it.predicate == rdf::TYPE);
                !triples.iter().any(|it| Some(it.subject) == header)
                    && typed.any(|it| {
                        it.object == owl::NAMED_INDIVIDUAL
                            || !is_machinery(&self.store.terms, it.object)
                    })
            }
            _ => false,
        };
        if !self.steps.iter().any(is_delivery) {
            return Err(Failure {
                file: Some(path),
                ..refusal(
                    format!("This is no delivery, so it cannot replace {name}."),
                    "Pick a STEP file, or an RDF file with individuals.",
                )
            });
        }
        Ok(format!("Replace {name} with {path}"))
    }

    /// The open document with the same name and the same ontology, or equally without one.
    fn open_version_of(&self, parsed: &Parsed) -> Option<DocumentId> {
        let terms = &self.store.terms;
        let namesakes =
            documents::of_user(self.store).filter(|(_, open)| open.name == parsed.document.name);
        namesakes.map(|(id, _)| id).find(|id| {
            let mut headers = parsed
                .triples
                .iter()
                .filter(|t| {
                    t.predicate == rdf::TYPE && t.object == owl::ONTOLOGY && terms.is_iri(t.subject)
                })
                .map(|t| normalize_ontology_iri(terms.text(t.subject)));
            match documents::ontology_iri(self.store, *id) {
                Some(open) => headers.any(|iri| iri == normalize_ontology_iri(open)),
                None => headers.next().is_none(),
            }
        })
    }

    pub(super) fn open_example(&mut self, example: Example) -> Outcome<String> {
        let (label, files) = match example {
            Example::Car => ("Open the car example", vec![&CAR_LIBRARY, &CAR_STEP]),
            Example::CarDelivery => ("Open the car delivery", vec![&CAR_STEP]),
        };
        let files = files.into_iter().map(|file| inputs::bundled(file, None));
        self.load(files.collect())?;
        Ok(label.to_owned())
    }

    pub(super) fn remove_document(&mut self, id: DocumentId) -> Outcome<String> {
        let name = self.users_document(id)?;
        self.steps.push(Step::RemoveDocument(id));
        for key in settings::about(self.store, id) {
            self.set(key, None);
        }
        Ok(format!("Remove {name}"))
    }

    pub(super) fn set_role(&mut self, id: DocumentId, role: Role) -> Outcome<String> {
        let name = self.users_document(id)?;
        self.steps.push(Step::SetRole(id, role));
        self.set(settings::chosen_role(id), Some(settings::YES.to_owned()));
        Ok(format!("Change the role of {name}"))
    }

    pub(super) fn resolve_import(&mut self, iri: &str, choice: ImportChoice) -> Outcome<String> {
        let (label, value) = match choice {
            ImportChoice::Substitute(id) => {
                self.loaded = Some(Vec::new());
                (
                    format!("Use {} for {iri}", self.users_document(id)?),
                    Some(id.0.to_string()),
                )
            }
            ImportChoice::Waive => (
                format!("Waive the import {iri}"),
                Some(settings::WAIVED.to_owned()),
            ),
            ImportChoice::Reset => (format!("Forget the choice for {iri}"), None),
        };
        self.set(settings::import(iri), value);
        Ok(label)
    }

    /// The name of a document that is the user's to manage.
    fn users_document(&self, id: DocumentId) -> Outcome<String> {
        let name = &documents::get(self.store, id)?.name;
        if is_built_in(id) {
            return Err(refusal(
                format!("{name} is built in."),
                "Choose one of your own documents. A built-in one goes when nothing needs it.",
            ));
        }
        Ok(name.clone())
    }
}

pub(super) fn read_rdf(
    file: &InputFile,
    blank_prefix: &str,
    terms: &mut Dictionary,
) -> Outcome<Content> {
    let read = || ontomill_formats::read(&file.path, &file.bytes, blank_prefix, terms);
    meter::on_file(&file.path, read).map_err(|error| unreadable(&file.path, error))
}

/// A path that is relative to a file, as seen from where that file's own path starts.
fn beside(file: &str, path: &str) -> String {
    let mut segments: Vec<_> = file.split(['/', '\\']).collect();
    segments.pop();
    for segment in path.split(['/', '\\']) {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            name => segments.push(name),
        }
    }
    segments.join("/")
}
