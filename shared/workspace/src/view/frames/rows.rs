//! Axioms and annotations as rows.

use ontomill_axioms::manchester::{Renderer, Role, Text};
use ontomill_axioms::{Annotation, Axiom};
use ontomill_protocol::{
    AnnotationForm, AnnotationValue, EntityKind, FrameKind, FrameRow, PieceRole, RowOrigin,
    RowPiece, Slot,
};
use ontomill_store::vocab::{rdf, rdfs, skos, xsd};
use ontomill_store::{TermId, Triple};

use super::subject::{
    Entry, Subject, characteristic, characteristic_name, characteristics, fingerprint, frame_kind,
};
use crate::values::sort_key;
use crate::view::View;

impl View<'_> {
    pub(super) fn entry_row(self, subject: Subject, entry: Entry, origin: RowOrigin) -> FrameRow {
        let annotated = &entry.stated.annotated;
        let mut row = match (&annotated.axiom, characteristic(&annotated.axiom)) {
            (Axiom::AnnotationAssertion(property, _, value), _) => {
                self.annotation_row(*property, *value, &origin)
            }
            (_, Some(it)) if entry.slot == Slot::Characteristic => {
                plain_row(characteristic_name(it), origin.clone())
            }
            _ => {
                let renderer = Renderer::new(&self.store.terms, &self.words.labels);
                row_of(
                    self.pieces(&text_of(renderer, subject, &entry)),
                    origin.clone(),
                )
            }
        };
        row.annotations = self.annotation_rows(&annotated.annotations, &origin);
        row.key = entry.key;
        row
    }

    /// They keep their order, since an edit names one by its position.
    fn annotation_rows(self, annotations: &[Annotation], origin: &RowOrigin) -> Vec<FrameRow> {
        let row = |it: &Annotation| FrameRow {
            key: fingerprint(
                &self.store.terms,
                Triple::new(it.property, it.property, it.value),
            ),
            annotations: self.annotation_rows(&it.annotations, origin),
            ..self.annotation_row(it.property, it.value, origin)
        };
        annotations.iter().map(row).collect()
    }

    fn annotation_row(self, property: TermId, value: TermId, origin: &RowOrigin) -> FrameRow {
        let terms = &self.store.terms;
        let (kind, aside) = match terms.datatype(value) {
            None => (AnnotationValue::Link, None),
            Some(xsd::STRING | rdf::LANG_STRING) => {
                let tag = terms.language(value);
                let language = tag.unwrap_or_default().to_owned();
                (AnnotationValue::Text { language }, tag)
            }
            Some(other) => {
                let datatype = terms.key(other);
                (
                    AnnotationValue::Typed { datatype },
                    Some(terms.local_name(other)),
                )
            }
        };
        let (text, shown) = match kind {
            AnnotationValue::Link => (terms.key(value), self.link_piece(value)),
            _ => (
                terms.text(value).to_owned(),
                piece(terms.text(value), PieceRole::Literal),
            ),
        };
        let aside = aside.map(|it| piece(&format!(" {it}"), PieceRole::Aside));
        let form = AnnotationForm {
            property: terms.key(property),
            text,
            kind,
        };
        FrameRow {
            annotation: Some((self.words.named(property), form)),
            ..row_of([shown].into_iter().chain(aside).collect(), origin.clone())
        }
    }

    fn link_piece(self, term: TermId) -> RowPiece {
        let terms = &self.store.terms;
        match self.link_role(term) {
            PieceRole::Plain if terms.is_iri(term) => address_piece(terms.text(term)),
            role => piece(&self.words.label(term), role),
        }
    }

    pub(in crate::view) fn pieces(self, text: &Text) -> Vec<RowPiece> {
        let role = |role| match role {
            Role::Plain => PieceRole::Plain,
            Role::Keyword => PieceRole::Keyword,
            Role::Literal => PieceRole::Literal,
            Role::Entity(term) => self.link_role(term),
        };
        text.pieces()
            .map(|(text, it)| piece(text, role(it)))
            .collect()
    }

    fn link_role(self, term: TermId) -> PieceRole {
        let terms = &self.store.terms;
        let kind = if terms.is_reserved(term) {
            None
        } else if terms.is_blank(term) {
            self.index
                .individuals
                .get(term)
                .map(|_| EntityKind::Individual)
        } else {
            let kinds = self.frame_reader().kinds(term);
            kinds.first().map(|kind| frame_kind(*kind).broadly())
        };
        kind.map_or(PieceRole::Plain, |kind| {
            PieceRole::Entity(kind, terms.key(term))
        })
    }
}

/// A row leaves out its frame's subject, unless it would then be unclear.
pub(super) fn text_of(renderer: Renderer, subject: Subject, entry: &Entry) -> Text {
    let axiom = &entry.stated.annotated.axiom;
    match (subject, axiom) {
        (Subject::Entity(term, _), _) if entry.slot != Slot::Other => renderer.entry(axiom, term),
        _ => renderer.axiom(axiom),
    }
}

/// Puts a slot's rows in the order for reading, and adds the characteristics that are absent.
pub(super) fn arrange(slot: Slot, kind: Option<FrameKind>, rows: &mut Vec<FrameRow>) {
    if let (Slot::Characteristic, Some(kind)) = (slot, kind) {
        let names = Vec::from_iter(
            characteristics(kind)
                .iter()
                .map(|it| characteristic_name(*it)),
        );
        for name in &names {
            if !rows.iter().any(|row| row.text() == *name) {
                // It has the key that it will have when ticked, and so keeps the focus.
                rows.push(FrameRow {
                    key: format!("{name} 0"),
                    ..plain_row(name, RowOrigin::Absent)
                });
            }
        }
        rows.sort_by_key(|row| names.iter().position(|name| row.text() == *name));
        return;
    }
    rows.sort_by_cached_key(|row| {
        let property = row.annotation.as_ref().map(|(property, _)| {
            (
                rank(&property.id),
                sort_key(&property.label),
                property.id.clone(),
            )
        });
        let is_inferred = matches!(row.origin, RowOrigin::Inferred(_));
        let is_compound = row.pieces.iter().any(|it| it.role == PieceRole::Keyword);
        (
            property,
            is_inferred,
            is_compound,
            sort_key(&row.text()),
            row.key.clone(),
        )
    });
}

/// Names come first, then definitions.
fn rank(property: &str) -> usize {
    let first = [
        (rdfs::NAMESPACE, "label"),
        (skos::NAMESPACE, "prefLabel"),
        (skos::NAMESPACE, "definition"),
        ("http://purl.obolibrary.org/obo/", "IAO_0000115"),
        (rdfs::NAMESPACE, "comment"),
    ];
    let is_it = |(namespace, name): &(&str, &str)| property.strip_prefix(namespace) == Some(name);
    first.iter().position(is_it).unwrap_or(first.len())
}

pub(in crate::view) fn piece(text: &str, role: PieceRole) -> RowPiece {
    let text = text.to_owned();
    RowPiece { text, role }
}

/// Only the web's own schemes are safe to follow.
fn address_piece(iri: &str) -> RowPiece {
    match iri.starts_with("http://") || iri.starts_with("https://") {
        true => piece(iri, PieceRole::Web),
        false => piece(iri, PieceRole::Plain),
    }
}

/// Its text is its key.
pub(super) fn plain_row(text: &str, origin: RowOrigin) -> FrameRow {
    FrameRow {
        key: text.to_owned(),
        ..row_of(vec![piece(text, PieceRole::Plain)], origin)
    }
}

pub(super) fn row_of(pieces: Vec<RowPiece>, origin: RowOrigin) -> FrameRow {
    FrameRow {
        key: String::new(),
        pieces,
        origin,
        annotation: None,
        annotations: Vec::new(),
    }
}
