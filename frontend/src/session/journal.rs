//! This tab's workspace as a list of entries, and the stored copy that is kept in step with it.
//!
//! The page holds every entry, so a new worker can be given them whatever the storage does. It
//! never reads one: each is an array of bytes or, if it is large, a blob.

use std::sync::Arc;

use futures::lock::{Mutex, OwnedMutexGuard};
use js_sys::Date;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::storage::{self, Outcome, Record, Stamp, WorkspaceId};
use crate::browser::{database::Fault, disk::DiskFile};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Saving {
    Saved,
    UnderWay,
    Failed(Fault),
}

/// How the stored workspace compares with what this tab last saw of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    Same,
    Changed,
    Gone,
}

/// The stored workspace has changed or gone, so this tab's entries cannot be added to it.
pub struct Conflict;

#[derive(Clone, Copy)]
pub struct Journal {
    pub saving: RwSignal<Saving>,
    pub record: RwSignal<Record>,
    /// Where the workspace is saved back to.
    pub disk_file: RwSignal<Option<DiskFile>, LocalStorage>,
    contents: StoredValue<Contents, LocalStorage>,
    turn: StoredValue<Arc<Mutex<()>>>,
}

#[derive(Default)]
struct Contents {
    /// `None` until they are read.
    entries: Option<Vec<JsValue>>,
    stamp: Stamp,
    /// The record as the storage has it.
    stored: Record,
}

impl Journal {
    pub fn new() -> Self {
        Self {
            saving: RwSignal::new(Saving::Saved),
            record: RwSignal::default(),
            disk_file: RwSignal::new_local(None),
            contents: StoredValue::new_local(Contents::default()),
            turn: StoredValue::default(),
        }
    }

    /// Whoever holds it is alone in reading and writing the stored workspace.
    pub async fn turn(self) -> OwnedMutexGuard<()> {
        self.turn.get_value().lock_owned().await
    }

    pub fn id(self) -> WorkspaceId {
        self.record.read_untracked().id
    }

    /// Turns to a stored workspace, whose entries [`Self::load`] reads.
    pub fn turn_to(self, record: Record) {
        self.disk_file.set(None);
        self.hold(record, None, None);
    }

    /// Turns to a workspace that is not stored yet.
    pub fn begin(self, record: Record, entries: Vec<JsValue>) {
        let (id, length) = (WorkspaceId::random(), entries.len());
        self.disk_file.set(None);
        let unstored = Record {
            id,
            ..Record::default()
        };
        self.hold(unstored, None, Some(entries));
        self.amend(|it| {
            *it = Record {
                id,
                length,
                ..record
            }
        });
    }

    /// Goes on as a new workspace with the same entries.
    pub fn fork(self) {
        let entries = self.contents.with_value(|it| it.entries.clone());
        self.begin(self.record.get_untracked(), entries.unwrap_or_default());
    }

    fn hold(self, record: Record, stamp: Stamp, entries: Option<Vec<JsValue>>) {
        self.contents.set_value(Contents {
            entries,
            stamp,
            stored: record.clone(),
        });
        self.record.set(record);
        self.saving.set(Saving::Saved);
    }

    /// Reads what is stored, unless this tab has something newer. Needs the turn.
    pub async fn load(self) -> Result<(), Fault> {
        let id = self.id();
        let (found, disk_file) = (storage::read(id).await, storage::disk_file(id).await);
        if self.id() != id || self.is_ahead() {
            return Ok(());
        }
        match found {
            Ok(Some((record, stamp, entries))) => self.hold(record, stamp, Some(entries)),
            Err(fault) if self.contents.with_value(|it| it.entries.is_none()) => return Err(fault),
            Err(fault) => self.saving.set(Saving::Failed(fault)),
            Ok(None) if self.contents.with_value(|it| it.entries.is_none()) => {
                self.begin(Record::default(), Vec::new());
            }
            Ok(None) => {}
        }
        if let Ok(Some(disk_file)) = disk_file {
            self.disk_file.set(Some(disk_file));
        }
        Ok(())
    }

    pub fn entries(self) -> Vec<JsValue> {
        self.contents
            .with_value(|it| it.entries.clone().unwrap_or_default())
    }

    pub fn note(self, entry: JsValue) {
        self.contents
            .update_value(|it| it.entries.get_or_insert_default().push(entry));
        self.amend(|record| {
            record.changed = Date::now();
            if record.unfiled() == 0 {
                record.quiet_from = (record.length, record.changed);
            }
            record.length += 1;
        });
    }

    pub fn drop_last(self) {
        let pop = |it: &mut Contents| {
            let entries = it.entries.as_mut()?;
            entries.pop()?;
            it.stored.length = it.stored.length.min(entries.len());
            Some(())
        };
        if self.contents.try_update_value(pop).flatten().is_some() {
            self.amend(|record| {
                record.changed = Date::now();
                record.length -= 1;
                if record.filed > record.length {
                    record.filed = 0;
                }
            });
        }
    }

    /// Changes the record, for [`Self::save`] to store. A failure stays in view until one succeeds.
    pub fn amend(self, change: impl FnOnce(&mut Record)) {
        self.record.update(change);
        if self.is_ahead() && self.saving.get_untracked() == Saving::Saved {
            self.saving.set(Saving::UnderWay);
        }
    }

    /// Whether it wrote. What a failure leaves unstored is tried again with the next write.
    pub async fn save(self) -> Result<bool, Conflict> {
        let _turn = self.turn().await;
        if !self.is_ahead() && self.saving.get_untracked() == Saving::Saved {
            return Ok(false);
        }
        let record = self.record.get_untracked();
        let (stamp, added) = self.contents.with_value(|it| {
            let added = it.entries.iter().flatten().skip(it.stored.length);
            (it.stamp.clone(), added.cloned().collect::<Vec<_>>())
        });
        match storage::write(&record, &stamp, &added).await {
            _ if self.id() != record.id => return Ok(false),
            Ok(Outcome::Conflict) => return Err(Conflict),
            Ok(Outcome::Written(stamp)) => self
                .contents
                .update_value(|it| (it.stamp, it.stored) = (stamp, record)),
            Err(fault) => {
                self.saving.set(Saving::Failed(fault));
                return Ok(false);
            }
        }
        self.saving.set(match self.is_ahead() {
            true => Saving::UnderWay,
            false => Saving::Saved,
        });
        Ok(true)
    }

    /// Whether this tab has anything that the storage lacks.
    pub fn is_ahead(self) -> bool {
        self.contents
            .with_value(|it| it.stored != *self.record.read_untracked())
    }

    pub fn was_ever_stored(self) -> bool {
        self.contents
            .with_value(|it| it.stamp.is_some() || it.entries.is_none())
    }

    /// Whether there are changes that neither the storage nor a file has.
    pub fn would_lose_work(self) -> bool {
        let record = self.record.read_untracked();
        record.unfiled() > 0 && self.contents.with_value(|it| it.stored.length) < record.length
    }

    /// Takes over a new name on the way, for which no worker has to start again.
    pub async fn compare(self) -> Stored {
        let _turn = self.turn().await;
        let (id, known) = (self.id(), self.contents.with_value(|it| it.stamp.clone()));
        match storage::record(id).await {
            _ if self.id() != id || self.is_ahead() => Stored::Same,
            Ok(Some((_, stamp))) if stamp != known => Stored::Changed,
            Ok(Some((record, _))) => {
                self.contents.update_value(|it| it.stored = record.clone());
                self.record.set(record);
                Stored::Same
            }
            Ok(None) if known.is_some() => Stored::Gone,
            Ok(None) | Err(_) => Stored::Same,
        }
    }
}
