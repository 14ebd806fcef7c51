//! The workspaces in IndexedDB: a record and a journal for each.
//!
//! Every change to a journal replaces a random stamp, and happens only if the stamp is the one that
//! this tab last saw. So a tab never adds to a journal that another has changed.

use idb::{KeyRange, ObjectStore, Query, Transaction};
use js_sys::{Date, Math, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::Blob;

use crate::browser::{
    database::{Database, Fault, commit},
    disk::DiskFile,
    script,
};

const DATABASE: Database = Database {
    name: "ontomill",
    version: 2,
    stores: &[WORKSPACES, ENTRIES, FILES],
    upgrade: adopt_single_workspace,
};
const WORKSPACES: &str = "workspaces";
const ENTRIES: &str = "entries";
const FILES: &str = "files";

/// An entry's key is its workspace's id times this, plus its position.
const KEYS_PER_WORKSPACE: f64 = (1 << 24) as f64;
/// All keys stay among the integers that JavaScript holds exactly.
const LAST_ID: f64 = ((1 << 29) - 1) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WorkspaceId(pub(super) u32);

impl WorkspaceId {
    pub(super) fn random() -> Self {
        Self(1 + (Math::random() * LAST_ID) as u32)
    }

    fn key(self, position: usize) -> JsValue {
        (f64::from(self.0) * KEYS_PER_WORKSPACE + position as f64).into()
    }

    fn keys_from(self, position: usize) -> Result<Query, Fault> {
        let end = self.key(KEYS_PER_WORKSPACE as usize);
        Ok(KeyRange::bound(&self.key(position), &end, None, Some(true))?.into())
    }
}

/// What is known of a workspace without opening it. Times are in milliseconds since 1970.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub id: WorkspaceId,
    /// Empty until the user or the first files give one.
    pub name: String,
    pub changed: f64,
    /// The number of entries in the journal.
    pub length: usize,
    /// The length when the workspace was last written to a file, or read from one.
    pub filed: usize,
    /// The length and the time from which the next reminder is counted.
    pub quiet_from: (usize, f64),
}

/// `None` until the first write.
pub type Stamp = Option<String>;

pub enum Outcome {
    Written(Stamp),
    /// Another tab has written since, or the workspace is gone; nothing was changed.
    Conflict,
}

/// The latest first, and without those that have neither a name nor a change.
pub async fn list() -> Result<Vec<Record>, Fault> {
    let transaction = DATABASE.read().await?;
    let workspaces = transaction.object_store(WORKSPACES)?;
    let mut records = Vec::new();
    for key in workspaces.get_all_keys(None, None)?.await? {
        let id = WorkspaceId(key.as_f64().unwrap_or_default() as u32);
        records.extend(record_in(&transaction, id).await?.map(|found| found.0));
    }
    records.retain(|record| record.length > 0 || !record.name.is_empty());
    records.sort_by(|one, other| other.changed.total_cmp(&one.changed));
    Ok(records)
}

pub async fn record(id: WorkspaceId) -> Result<Option<(Record, Stamp)>, Fault> {
    record_in(&DATABASE.read().await?, id).await
}

pub async fn read(id: WorkspaceId) -> Result<Option<(Record, Stamp, Vec<JsValue>)>, Fault> {
    let transaction = DATABASE.read().await?;
    let Some((record, stamp)) = record_in(&transaction, id).await? else {
        return Ok(None);
    };
    let entries = transaction.object_store(ENTRIES)?;
    let entries = entries.get_all(Some(id.keys_from(0)?), None)?.await?;
    // What is not bytes becomes an empty entry, which the worker reports as damaged.
    let bytes = |entry: JsValue| match entry.has_type::<Uint8Array>() || entry.has_type::<Blob>() {
        true => entry,
        false => Uint8Array::new_with_length(0).into(),
    };
    Ok(Some((
        record,
        stamp,
        entries.into_iter().map(bytes).collect(),
    )))
}

/// Stores the record, and makes its journal `record.length` long, ending in the added entries.
pub async fn write(record: &Record, expected: &Stamp, added: &[JsValue]) -> Result<Outcome, Fault> {
    let transaction = DATABASE.write().await?;
    let found = record_in(&transaction, record.id).await?;
    let (length, stamp) = found.map_or((0, None), |(found, stamp)| (found.length, stamp));
    if stamp != *expected {
        return Ok(Outcome::Conflict);
    }
    let stamp = stamp
        .filter(|_| added.is_empty() && length == record.length)
        .unwrap_or_else(|| format!("{}-{}", Date::now(), Math::random()));
    let staged = stage(&transaction, record, &stamp, added);
    commit(transaction, staged).await?;
    Ok(Outcome::Written(Some(stamp)))
}

fn stage(
    transaction: &Transaction,
    record: &Record,
    stamp: &str,
    added: &[JsValue],
) -> Result<(), Fault> {
    let entries = transaction.object_store(ENTRIES)?;
    let kept = record.length - added.len();
    entries.delete(record.id.keys_from(kept)?)?;
    for (position, entry) in (kept..).zip(added) {
        entries.add(entry, Some(&record.id.key(position)))?;
    }
    Ok(put(&transaction.object_store(WORKSPACES)?, record, stamp)?)
}

pub async fn delete(id: WorkspaceId) -> Result<(), Fault> {
    let transaction = DATABASE.write().await?;
    let stage = || {
        transaction
            .object_store(ENTRIES)?
            .delete(id.keys_from(0)?)?;
        for store in [WORKSPACES, FILES] {
            transaction
                .object_store(store)?
                .delete(JsValue::from(id.0))?;
        }
        Ok(())
    };
    let staged = stage();
    commit(transaction, staged).await
}

pub async fn disk_file(id: WorkspaceId) -> Result<Option<DiskFile>, Fault> {
    let files = DATABASE.read().await?.object_store(FILES)?;
    let stored = files.get(JsValue::from(id.0))?.await?;
    Ok(stored.as_ref().and_then(DiskFile::from_stored))
}

pub async fn set_disk_file(id: WorkspaceId, file: &DiskFile) -> Result<(), Fault> {
    let transaction = DATABASE.write().await?;
    let files = transaction.object_store(FILES)?;
    files.put(&file.to_stored(), Some(&id.0.into()))?;
    commit(transaction, Ok(())).await
}

fn put(workspaces: &ObjectStore, record: &Record, stamp: &str) -> Result<(), idb::Error> {
    let stored = script::object(&[
        ("name", record.name.as_str().into()),
        ("stamp", stamp.into()),
        ("changed", record.changed.into()),
        ("filed", record.filed.into()),
        ("quietLength", record.quiet_from.0.into()),
        ("quietTime", record.quiet_from.1.into()),
    ]);
    workspaces.put(&stored, Some(&record.id.0.into())).map(drop)
}

async fn record_in(
    transaction: &Transaction,
    id: WorkspaceId,
) -> Result<Option<(Record, Stamp)>, Fault> {
    let workspaces = transaction.object_store(WORKSPACES)?;
    let Some(stored) = workspaces.get(JsValue::from(id.0))?.await? else {
        return Ok(None);
    };
    let entries = transaction.object_store(ENTRIES)?;
    let text = |field| script::get(&stored, field).as_string();
    let number = |field| script::get(&stored, field).as_f64().unwrap_or_default();
    let record = Record {
        id,
        name: text("name").unwrap_or_default(),
        changed: number("changed"),
        length: entries.count(Some(id.keys_from(0)?))?.await? as usize,
        filed: number("filed") as usize,
        quiet_from: (number("quietLength") as usize, number("quietTime")),
    };
    Ok(Some((record, text("stamp"))))
}

/// Version 1 held one journal, keyed by position. That is workspace 0 as it stands, so nothing has
/// to be copied, which a full storage might refuse.
fn adopt_single_workspace(
    database: &idb::Database,
    made: &[ObjectStore],
) -> Result<(), idb::Error> {
    const STAMP: &str = "stamp";
    let is_version_1 = database.store_names().iter().any(|name| name == STAMP);
    let workspaces = made.iter().find(|store| store.name() == WORKSPACES);
    let Some(workspaces) = workspaces.filter(|_| is_version_1) else {
        return Ok(());
    };
    let record = Record {
        changed: Date::now(),
        ..Record::default()
    };
    put(workspaces, &record, "adopted")?;
    database.delete_object_store(STAMP)
}
