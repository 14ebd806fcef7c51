//! Adds, changes and removes the rows of a frame, always in the document that the edit names.

mod annotations;
mod axioms;
mod entities;
mod header;

use ontomill_protocol::{FramesEdit, SlotAt};

use super::Editor;
use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::view::frames::header::is_header_slot;
use crate::view::frames::subject::Subject;

impl Editor<'_> {
    pub(super) fn frames(&mut self, edit: FramesEdit) -> Outcome<String> {
        match edit {
            FramesEdit::NewOntology { name, iri } => self.new_ontology(name.trim(), iri.trim()),
            FramesEdit::NewEntity {
                document,
                kind,
                label,
                under,
            } => self.new_entity(document, kind, &label, under.as_deref()),
            FramesEdit::NewDefinedClass {
                document,
                label,
                expression,
            } => self.new_defined_class(document, &label, &expression),
            FramesEdit::Write { at, replaces, text } if is_header_slot(at.slot) => {
                self.write_header(&at, replaces.as_deref(), Some(&text))
            }
            FramesEdit::Remove { at, row } if is_header_slot(at.slot) => {
                self.write_header(&at, Some(&row.key), None)
            }
            FramesEdit::Write { at, replaces, text } => {
                self.write_axioms(&at, replaces.as_deref(), &text)
            }
            FramesEdit::Remove { at, row } => self.remove_row(&at, &row),
            FramesEdit::Annotate {
                at,
                row,
                annotation,
            } => self.annotate_row(&at, row.as_ref(), &annotation),
            FramesEdit::ChangeAnnotation {
                at,
                row,
                annotation,
            } => self.change_annotation(&at, &row, &annotation),
        }
    }

    fn frame_subject(&self, at: &SlotAt) -> Outcome<Subject> {
        self.require_target(at.document)?;
        Subject::find(self.store, Some(at.document), &at.topic)
    }

    fn require_open_slot(&self, subject: Subject, at: &SlotAt) -> Outcome {
        if subject.takes(self.store, at.slot) {
            return Ok(());
        }
        let (name, title) = (self.subject_name(subject), at.slot.title());
        let next_step = match subject {
            Subject::Ontology(..) => "Give the ontology an IRI first.",
            _ => "A proxy's classes and OWL's own terms cannot be changed, only specialized.",
        };
        Err(refusal(
            format!("Nothing can be added to \"{title}\" of {name}."),
            next_step,
        ))
    }

    fn subject_name(&self, subject: Subject) -> String {
        match subject {
            Subject::Entity(term, _) => self.label(term),
            Subject::GeneralAxioms => "the general axioms".to_owned(),
            Subject::Ontology(document, _) => documents::name(self.store, document).to_owned(),
        }
    }
}
