//! The page's side of the workspace: opening it, asking it, and saving what it records.

mod connection;
mod journal;
mod live;
mod memory;
mod notices;
mod storage;
mod tabs;
mod worker;
mod workspaces;

use leptos::{ev, prelude::*, task::spawn_local};
use ontomill_protocol::{Arrival, Edit, Failure, Progress, Request, Response, Status};
use wasm_bindgen::JsValue;

pub(crate) use self::live::live;
use self::{
    connection::{Answer, Connection, is_change},
    journal::Journal,
    memory::Sequel,
    tabs::Tabs,
};
pub use self::{
    journal::Saving,
    live::Live,
    notices::{Notice, Notices},
    storage::Record,
    tabs::Access,
};
use crate::{address::Router, share::Source, words::failure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phase {
    Opening,
    Open,
    Failed(Failure),
}

#[derive(Clone, Copy)]
pub struct Session {
    pub phase: RwSignal<Phase>,
    pub status: RwSignal<Status>,
    pub notices: Notices,
    /// What the page itself is busy with, such as reading files.
    pub activity: RwSignal<Option<String>>,
    /// False for anything shared, and in a tab that follows another.
    pub editable: Memo<bool>,
    /// Whether someone else's workspace is shown. Nothing is stored while it is.
    pub is_shared: Memo<bool>,
    /// What the worker has been at for long, in words.
    pub slow: RwSignal<Option<&'static str>>,
    /// How far the worker has come, once it has been busy for a moment.
    pub progress: RwSignal<Option<Progress>>,
    /// What the last change brought, while it may yet prove too large.
    on_trial: StoredValue<Option<Arrival>>,
    sequel: StoredValue<Option<Sequel>, LocalStorage>,
    /// What is shown in place of the tab's own workspace.
    source: Memo<Option<Source>>,
    /// What the recipient has added to it, to be given to a new worker.
    guest_edits: StoredValue<Vec<(Request, Vec<JsValue>)>, LocalStorage>,
    /// The views' requests that were stopped.
    halted: RwSignal<Vec<Request>>,
    /// Whether the tab has a workspace of its own yet.
    has_chosen: StoredValue<bool>,
    pub router: Router,
    tabs: Tabs,
    /// Whether the worker holds the workspace. Until then an edit would start from nothing.
    ready: RwSignal<bool>,
    revision: Memo<Option<u64>>,
    changes_under_way: RwSignal<usize>,
    /// Counts the changes that the views follow at once, without waiting for the answer.
    quick_changes: RwSignal<u32>,
    journal: Journal,
    connection: StoredValue<Option<Connection>, LocalStorage>,
    openings: StoredValue<u32>,
    crashes: StoredValue<u32>,
}

impl Session {
    pub fn provide(router: Router) -> Self {
        let source = router.part(|address| address.share.clone());
        let is_shared = Memo::new(move |_| source.read().is_some());
        let tabs = Tabs::new();
        let status = RwSignal::new(Status::default());
        let ready = RwSignal::new(false);
        let session = Self {
            phase: RwSignal::new(Phase::Opening),
            status,
            notices: Notices::default(),
            activity: RwSignal::new(None),
            editable: Memo::new(move |_| !is_shared.get() && tabs.access.get() == Access::Editing),
            is_shared,
            slow: RwSignal::new(None),
            progress: RwSignal::new(None),
            on_trial: StoredValue::new(None),
            sequel: StoredValue::new_local(None),
            source,
            guest_edits: StoredValue::new_local(Vec::new()),
            halted: RwSignal::default(),
            has_chosen: StoredValue::new(false),
            router,
            tabs,
            ready,
            revision: Memo::new(move |_| ready.get().then(|| status.read().revision)),
            changes_under_way: RwSignal::new(0),
            quick_changes: RwSignal::new(0),
            journal: Journal::new(),
            connection: StoredValue::new_local(None),
            openings: StoredValue::new(0),
            crashes: StoredValue::new(0),
        };
        session.open_warily();
        session.listen_to_other_tabs();
        session.name_after_first_files();
        window_event_listener(ev::beforeunload, move |event| {
            if session.journal.would_lose_work() || session.changes_under_way.get_untracked() > 0 {
                event.prevent_default();
            }
        });
        provide_context(session);
        session
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Follows one part of the status.
    pub fn part<T>(self, read: fn(&Status) -> T) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| self.status.with(read))
    }

    /// What keeps the results from being final, in words.
    pub fn working_on(self) -> Option<String> {
        let changing = || (self.changes_under_way.get() > 0).then(|| "Making the change".into());
        let reopening = || (!self.ready.get()).then(|| "Reopening the workspace".into());
        let inferring = || self.status.read().working_on.clone();
        self.activity
            .get()
            .or_else(reopening)
            .or_else(changing)
            .or_else(inferring)
    }

    pub fn saving(self) -> Saving {
        match self.journal.saving.get() {
            Saving::Saved if self.changes_under_way.get() > 0 => Saving::UnderWay,
            saving => saving,
        }
    }

    pub fn access(self) -> Access {
        self.tabs.access.get()
    }

    /// `None` if the worker is not there, or stops before it answers.
    async fn try_ask(self, request: &Request, attached: Option<&[JsValue]>) -> Option<Answer> {
        if !self.ready.get_untracked() {
            return None;
        }
        let ask =
            |connection: &Option<Connection>| Some(connection.as_ref()?.ask(request, attached));
        self.connection.with_value(ask)?.await.ok()
    }

    pub async fn ask(self, request: Request) -> Result<Response, Failure> {
        Ok(self.send(request, None).await?.0)
    }

    /// For a request whose files, or whose answer's bytes, the page should not copy.
    pub async fn ask_with(self, request: Request, attached: &[JsValue]) -> Answer {
        self.send(request, Some(attached)).await
    }

    async fn send(self, request: Request, attached: Option<&[JsValue]>) -> Answer {
        let answer = match is_change(&request) {
            true => self.change(request, attached).await,
            false => self.try_ask(&request, attached).await,
        };
        answer.unwrap_or_else(|| {
            let message = "That was not done, because the workspace is being reopened.";
            Err(failure(message, "Try again in a moment."))
        })
    }

    async fn change(self, request: Request, attached: Option<&[JsValue]>) -> Option<Answer> {
        let is_shared = self.is_shared.get_untracked();
        if !is_shared && self.ready.get_untracked() && !self.has(Access::Editing) {
            let message = "That was not done, because another tab edits this workspace.";
            return Some(Err(failure(message, "Take over here, then try again.")));
        }
        self.changes_under_way.update(|count| *count += 1);
        if keeps_the_views(&request) {
            self.quick_changes.update(|count| *count += 1);
        }
        let answer = self.try_ask(&request, attached).await;
        self.changes_under_way.update(|count| *count -= 1);
        if is_shared && matches!(answer, Some(Ok(_))) {
            let edit = (request, attached.unwrap_or_default().to_vec());
            self.guest_edits.update_value(|edits| edits.push(edit));
        }
        answer
    }

    /// Gives the entity that the edit made, if any.
    pub async fn edit(self, edit: Edit) -> Result<Option<String>, Failure> {
        self.edit_with(edit, None).await
    }

    /// The contents of the edit's files may be attached.
    pub async fn edit_with(
        self,
        edit: Edit,
        attached: Option<&[JsValue]>,
    ) -> Result<Option<String>, Failure> {
        let (response, _) = self.send(Request::Edit(edit), attached).await?;
        let Response::Edited { created, notes } = response else {
            return Ok(None);
        };
        self.notices.tell(notes);
        Ok(created)
    }

    /// Makes an edit that has no form to show a refusal in.
    pub fn apply(self, edit: Edit) {
        self.run(self.edit(edit));
    }

    pub fn undo(self) {
        if self.status.read_untracked().undo.is_some() {
            self.run(self.ask(Request::Undo));
        }
    }

    pub fn redo(self) {
        if self.status.read_untracked().redo.is_some() {
            self.run(self.ask(Request::Redo));
        }
    }

    /// Runs a task whose failure becomes a notice.
    pub fn run<T>(self, task: impl Future<Output = Result<T, Failure>> + 'static) {
        spawn_local(async move {
            if let Err(refusal) = task.await {
                self.notices.fail(refusal);
            }
        });
    }
}

/// Whether the same things are shown after this change, so that their requests can queue behind it.
fn keeps_the_views(change: &Request) -> bool {
    use Edit::{AddValue, ChangeValue, Classify, RemoveValue, Unclassify};
    match change {
        Request::Edit(edit) => matches!(
            edit,
            Classify { .. }
                | Unclassify { .. }
                | AddValue { .. }
                | ChangeValue { .. }
                | RemoveValue(_)
        ),
        other => matches!(other, Request::Undo | Request::Redo),
    }
}
