//! Releases, and what differs between two versions.

mod changes;
mod facts;
mod impact;
mod incidental;
mod proposal;
mod report;
mod templates;
mod versions;
mod wording;

use ontomill_protocol::{ChangeKind, EntityChange, ReleaseRow, VersionChanges, Versions, Window};
use ontomill_store::{DocumentId, Store};

pub(crate) use self::{
    changes::Changes,
    impact::Impact,
    proposal::{header, naming, release_notes},
    report::{as_json, as_text},
    versions::{Content, Pair},
};
use super::filter::Needle;
use crate::failure::Outcome;
use crate::stored::release;
use crate::values::page;

/// The header's properties that OWL has none for: their usual prefix, namespace and name.
pub(crate) const ISSUED: (&str, &str, &str) = ("dcterms", "http://purl.org/dc/terms/", "issued");
pub(crate) const VERSION_NOTES: (&str, &str, &str) =
    ("adms", "http://www.w3.org/ns/adms#", "versionNotes");

/// What has been worked out about two versions.
pub(crate) struct Comparison {
    pub versions: Versions,
    pub changes: Changes,
    pub impact: Option<Impact>,
}

pub(crate) fn releases(store: &Store, document: DocumentId) -> Outcome<Vec<ReleaseRow>> {
    let rows = release::of_document(store, document)?.into_iter();
    let rows = rows.map(|(id, record)| ReleaseRow {
        id,
        version: record.version,
        version_iri: record.version_iri,
        prior_version: record.prior_version,
        date: record.date,
        notes: record.notes,
        classes: record.classes,
    });
    Ok(rows.collect())
}

impl Changes {
    pub fn matching(&self, kind: Option<ChangeKind>, text: &str, window: Window) -> VersionChanges {
        let needle = Needle::new(text);
        let is_wanted = |row: &&EntityChange| {
            let mut words = row
                .before
                .iter()
                .chain(&row.after)
                .chain([&row.entity.label]);
            kind.is_none_or(|kind| kind == row.change)
                && (needle.is_empty() || words.any(|it| needle.is_in(&it.to_lowercase())))
        };
        let rows: Vec<_> = self.rows.iter().filter(is_wanted).collect();
        VersionChanges {
            counts: self.by_kind().map(|it| (it[0].change, it.len())).collect(),
            page: page(&rows, window, None, |row| wording::abridged(row)),
            notes: self.notes.clone(),
        }
    }

    fn by_kind(&self) -> impl Iterator<Item = &[EntityChange]> {
        self.rows
            .chunk_by(|left, right| left.change == right.change)
    }
}
