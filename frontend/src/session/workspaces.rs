//! The named workspaces of this browser, and which of them this tab shows.

use js_sys::Date;
use leptos::{prelude::*, task::spawn_local};
use ontomill_protocol::{DocumentRow, Failure, Request, Response, Role, StoredWorkspace};
use wasm_bindgen::JsValue;

use super::{
    Session,
    storage::{self, Record, WorkspaceId},
    tabs::{Access, lock_name},
};
use crate::{
    address::Address,
    browser::{
        self,
        disk::DiskFile,
        locks::{self, Claim},
        site_name,
    },
    words::failure,
};

const MAX_NAME_CHARACTERS: usize = 80;

impl Record {
    pub fn title(&self) -> String {
        match self.name.as_str() {
            "" => "Untitled".to_owned(),
            name => name.to_owned(),
        }
    }

    /// How many changes no workspace file has.
    pub fn unfiled(&self) -> usize {
        self.length.saturating_sub(self.filed)
    }
}

impl Session {
    pub fn name(self) -> String {
        self.journal.record.read().title()
    }

    pub fn record(self) -> Record {
        self.journal.record.get()
    }

    /// All that this browser has, the latest first, for as long as the calling component lasts.
    pub fn workspaces(self) -> ReadSignal<Vec<Record>> {
        let (records, set_records) = signal(Vec::new());
        Effect::new(move || {
            self.tabs.stored.track();
            // Without storage there is nothing to list, and a banner says that nothing is saved.
            spawn_local(async move {
                set_records.try_set(storage::list().await.unwrap_or_default());
            });
        });
        records
    }

    /// The entries of this tab's workspace, which is chosen and claimed first if it has not been.
    pub(super) async fn own_entries(self) -> Result<Vec<JsValue>, Failure> {
        let _turn = self.journal.turn().await;
        if !self.has_chosen.get_value() {
            self.has_chosen.set_value(true);
            browser::keep_site_offline();
            let mut records = storage::list().await.unwrap_or_default().into_iter();
            let chosen = match remembered_by_tab() {
                Some(id) => records.find(|record| record.id == id),
                None => records.next(),
            };
            match chosen {
                Some(record) => self.journal.turn_to(record),
                None => self.journal.begin(Record::default(), Vec::new()),
            }
        }
        if self.has(Access::Unclaimed) {
            self.claim().await;
        }
        let id = self.journal.id();
        self.journal.load().await.map_err(|fault| {
            let message = format!("The workspace could not be read: {fault}.");
            failure(message, "Reload the page.")
        })?;
        // It was deleted in the meantime, and an empty one has taken its place.
        if self.journal.id() != id {
            self.claim().await;
        }
        remember_in_tab(self.journal.id());
        Ok(self.journal.entries())
    }

    /// Stores what is new, without waiting for it.
    pub fn save(self) {
        spawn_local(self.store());
    }

    pub(super) async fn store(self) {
        match self.journal.save().await {
            Ok(true) => {
                browser::ask_to_persist();
                self.tabs.announce_change();
            }
            Ok(false) => {}
            Err(_) => self.fork().await,
        }
    }

    /// For when this tab's changes cannot go into the stored workspace: both versions are kept.
    pub(super) async fn fork(self) {
        self.journal.fork();
        self.tabs.release(Access::Editing);
        let _turn = self.journal.turn().await;
        remember_in_tab(self.journal.id());
        self.claim().await;
        let former = self.journal.record.read_untracked().title();
        let name = self.unused_name(&former).await;
        self.notices.tell(vec![if name == former {
            format!("“{name}” had gone from the browser's storage. This tab still has all of it.")
        } else {
            format!(
                "“{former}” is in use in another tab, without this tab's last changes. So that \
                 nothing is lost, this tab goes on in a copy, “{name}”."
            )
        }]);
        self.amend(|record| record.name = name);
    }

    fn amend(self, change: impl FnOnce(&mut Record)) {
        self.journal.amend(change);
        self.save();
    }

    /// Refuses while going to another workspace would lose something of this one.
    async fn prepare_to_leave(self) -> Result<(), Failure> {
        if self.journal.is_ahead() {
            self.store().await;
        }
        if self.changes_under_way.get_untracked() > 0 {
            let message = "A change to this workspace is still under way.";
            return Err(failure(message, "Wait for it, then try again."));
        }
        if self.journal.would_lose_work() {
            let name = self.journal.record.read_untracked().title();
            return Err(failure(
                format!("“{name}” has changes that the browser could not store."),
                "Download its workspace file first, or delete it.",
            ));
        }
        Ok(())
    }

    /// Opens what the journal has just turned to.
    fn enter(self, address: Address) {
        self.has_chosen.set_value(true);
        self.tabs.release(Access::Unclaimed);
        self.notices.clear();
        self.router.go(|to| *to = address);
        self.open();
    }

    pub(super) fn start_afresh(self) {
        self.journal.begin(Record::default(), Vec::new());
        self.enter(Address::default());
    }

    pub async fn start_new(self) -> Result<(), Failure> {
        self.prepare_to_leave().await?;
        self.start_afresh();
        Ok(())
    }

    pub async fn switch_to(self, record: Record) -> Result<(), Failure> {
        self.prepare_to_leave().await?;
        self.journal.turn_to(record);
        self.enter(Address::default());
        Ok(())
    }

    /// Makes a new workspace of what a workspace file holds, and goes there.
    pub async fn open_stored(
        self,
        stored: StoredWorkspace,
        entries: Vec<JsValue>,
        disk_file: Option<DiskFile>,
    ) -> Result<(), Failure> {
        let filed = entries.len();
        self.adopt(stored, entries, filed, Address::default())
            .await?;
        if let Some(disk_file) = disk_file {
            self.set_disk_file(self.journal.id(), disk_file).await;
        }
        Ok(())
    }

    /// Makes a new workspace of the shared one that is shown, and goes there.
    pub async fn make_own_copy(self) -> Result<(), Failure> {
        if let (Response::Stored(Some(stored)), entries) = self.ask_with(Request::Copy, &[]).await?
        {
            let mut address = self.router.current();
            address.share = None;
            self.adopt(stored, entries, 0, address).await?;
            browser::keep_site_offline();
        }
        Ok(())
    }

    async fn adopt(
        self,
        stored: StoredWorkspace,
        entries: Vec<JsValue>,
        filed: usize,
        address: Address,
    ) -> Result<(), Failure> {
        let record = Record {
            name: self.unused_name(&stored.name).await,
            changed: Date::now(),
            filed,
            quiet_from: (entries.len(), Date::now()),
            ..Record::default()
        };
        self.prepare_to_leave().await?;
        self.journal.begin(record, entries);
        self.enter(address);
        self.save();
        self.notices.tell(stored.notes);
        Ok(())
    }

    pub async fn rename(self, name: String) -> Result<(), Failure> {
        let name = tidy(&name);
        if name.is_empty() {
            return Err(failure("A workspace needs a name.", "Enter one."));
        }
        let mut others = storage::list().await.unwrap_or_default().into_iter();
        if others.any(|other| other.name == name && other.id != self.journal.id()) {
            let message = format!("There is a workspace called “{name}” already.");
            return Err(failure(message, "Enter another name."));
        }
        self.amend(|record| record.name = name);
        Ok(())
    }

    pub(super) fn name_after_first_files(self) {
        let is_due = Memo::new(move |_| {
            self.ready.get()
                && self.editable.get()
                && self.status.read().documents > 0
                && self.journal.record.read().name.is_empty()
        });
        let give_name = move || async move {
            let id = self.journal.id();
            let Response::Files(files) = self.ask(Request::Files).await.ok()? else {
                return None;
            };
            let name = self.unused_name(name_for(&files.documents)?).await;
            let is_still_due = self.journal.id() == id && is_due.get_untracked();
            is_still_due.then(|| self.amend(|record| record.name = name))
        };
        Effect::new(move || {
            if is_due.get() {
                spawn_local(async move { give_name().await.unwrap_or_default() });
            }
        });
    }

    /// The name, with a number if a stored workspace has it. An empty one stays empty.
    async fn unused_name(self, wanted: &str) -> String {
        let wanted = tidy(wanted);
        let records = storage::list().await.unwrap_or_default();
        let is_free = |name: &String| name.is_empty() || records.iter().all(|it| it.name != *name);
        let numbered = (2..).map(|number| format!("{wanted} ({number})"));
        let mut names = std::iter::once(wanted.clone()).chain(numbered);
        names.find(is_free).unwrap_or_default()
    }

    pub async fn delete(self, id: WorkspaceId) -> Result<(), Failure> {
        let is_own = self.journal.id() == id && self.has(Access::Editing);
        let lock = locks::acquire(&lock_name(id), Claim::GiveUp, || {}).await;
        if lock.is_none() && !is_own {
            let message = "This workspace is being edited in another tab.";
            return Err(failure(message, "Delete it there, or close that tab."));
        }
        let _turn = self.journal.turn().await;
        if let Err(fault) = storage::delete(id).await
            && (!is_own || self.journal.was_ever_stored())
        {
            let message = format!("The workspace was left as it is: {fault}.");
            return Err(failure(message, "Reload the page, then try again."));
        }
        if self.journal.id() == id {
            self.start_afresh();
        } else {
            // This may have made room for what could not be stored.
            self.save();
        }
        self.tabs.announce_change();
        Ok(())
    }

    /// The way out when the last change is one that the worker cannot replay.
    pub async fn discard_last_change(self) -> Result<(), Failure> {
        self.journal.drop_last();
        self.store().await;
        self.notices.clear();
        self.open();
        Ok(())
    }

    /// Notes that a file holds the workspace as it was in this record.
    pub fn note_filed(self, written: &Record) {
        if self.journal.id() == written.id && self.editable.get_untracked() {
            self.amend(|record| {
                record.filed = written.length;
                record.quiet_from = (written.length, Date::now());
            });
        }
    }

    pub fn put_off_reminder(self) {
        self.amend(|record| record.quiet_from = (record.length, Date::now()));
    }

    pub fn disk_file(self) -> Option<DiskFile> {
        self.journal.disk_file.get()
    }

    pub async fn set_disk_file(self, id: WorkspaceId, disk_file: DiskFile) {
        if self.journal.id() == id {
            self.journal.disk_file.set(Some(disk_file.clone()));
        }
        // If this fails, the next visit asks again where to save.
        let _ = storage::set_disk_file(id, &disk_file).await;
    }

    /// Another tab may have chosen or written the file.
    pub(super) async fn recall_disk_file(self) {
        let id = self.journal.id();
        if let Ok(disk_file) = storage::disk_file(id).await
            && self.journal.id() == id
        {
            self.journal.disk_file.set(disk_file);
        }
    }
}

fn tidy(name: &str) -> String {
    let words = name.split_whitespace().collect::<Vec<_>>().join(" ");
    let name: String = words.chars().take(MAX_NAME_CHARACTERS).collect();
    name.trim_end().to_owned()
}

/// A review is known by its delivery, and other work by its library.
fn name_for(documents: &[DocumentRow]) -> Option<&str> {
    let rank = |it: &&DocumentRow| (it.role != Role::Data, it.role != Role::Library);
    let main = documents
        .iter()
        .filter(|it| !it.built_in)
        .min_by_key(rank)?;
    let file = main.name.rsplit('/').next()?;
    let stem = file.rsplit_once('.').map(|(stem, _)| stem);
    Some(stem.filter(|stem| !stem.trim().is_empty()).unwrap_or(file))
}

fn tab_key() -> String {
    site_name("ontomill.workspace")
}

fn remembered_by_tab() -> Option<WorkspaceId> {
    let storage = window().session_storage().ok()??;
    let id = storage.get_item(&tab_key()).ok()??;
    id.parse().ok().map(WorkspaceId)
}

fn remember_in_tab(id: WorkspaceId) {
    if let Ok(Some(storage)) = window().session_storage() {
        let _ = storage.set_item(&tab_key(), &id.0.to_string());
    }
}
