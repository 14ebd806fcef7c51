//! Starting the worker on the workspace, and starting it again when it dies or is cancelled.

use leptos::{prelude::*, task::spawn_local};
use ontomill_protocol::{Failure, Request, Response};

use super::{
    Notice, Phase, Session,
    connection::{Connection, WorkerEvent},
    memory::Sequel,
    tabs::Access,
};
use crate::browser;
use crate::{share, words::failure};

/// A worker that stops this often with no change in between would go on stopping.
const MAX_CRASHES: u32 = 3;

/// The answer to the request that the worker was at when it died or was cancelled.
pub fn interrupted() -> Failure {
    failure(
        "This was stopped before it was done.",
        "The workspace is as it was before.",
    )
}

impl Session {
    pub fn open(self) {
        self.crashes.set_value(0);
        self.guest_edits.set_value(Vec::new());
        self.halted.set(Vec::new());
        self.phase.set(Phase::Opening);
        self.reopen();
    }

    /// Starts a new worker, so that no answer of the old one can reach the journal. The screen
    /// stays as it is meanwhile.
    pub(super) fn reopen(self) {
        self.disconnect();
        let opening = self.openings.get_value();
        spawn_local(async move {
            match self.connect(opening).await {
                _ if opening != self.openings.get_value() => {}
                Ok(()) => {
                    self.ready.set(true);
                    self.phase.set(Phase::Open);
                    self.catch_up();
                }
                Err(refusal) => self.phase.set(Phase::Failed(refusal)),
            }
        });
    }

    pub(super) fn disconnect(self) {
        self.ready.set(false);
        self.slow.set(None);
        self.progress.set(None);
        self.on_trial.set_value(None);
        self.connection.set_value(None);
        self.openings.update_value(|count| *count += 1);
    }

    async fn connect(self, opening: u32) -> Result<(), Failure> {
        let sequel = self.sequel.try_update_value(Option::take).flatten();
        let opener = match self.source.get_untracked() {
            Some(source) => {
                self.let_go().await;
                (share::opening(source).await?, Vec::new())
            }
            None => (
                Request::Restore {
                    journal: Vec::new(),
                },
                self.own_entries().await?,
            ),
        };
        if opening != self.openings.get_value() {
            return Ok(());
        }
        let connection = Connection::start(move |event| self.hear(event)).map_err(stopped)?;
        let chosen = browser::preference(browser::LABEL_LANGUAGE);
        let languages = browser::languages_after(&chosen.unwrap_or_default());
        let requests = [opener, (Request::SetLanguages(languages), Vec::new())].into_iter();
        let answers: Vec<_> = requests
            .chain(self.guest_edits.get_value())
            .map(|(request, attached)| connection.ask(&request, Some(&attached)))
            .collect();
        let sequel =
            sequel.map(|Sequel { request, asker }| (connection.ask(&request, None), asker));
        self.connection.set_value(Some(connection));
        for answer in answers {
            // An answer is cancelled only by a later opening, which takes over.
            if let Ok(answer) = answer.await {
                answer?;
            }
        }
        if let Some((answer, asker)) = sequel
            && let Ok(Err(advice)) = answer.await
        {
            match asker {
                Some(asker) => drop(asker.send(Err(advice))),
                None => self.notices.fail(advice),
            }
        }
        Ok(())
    }

    /// Leaves the tab's own workspace to other tabs while this one shows a shared workspace.
    async fn let_go(self) {
        let _turn = self.journal.turn().await;
        if self.is_shared.get_untracked() && !self.journal.is_ahead() {
            self.tabs.release(Access::Unclaimed);
            if self.journal.was_ever_stored() {
                self.journal.turn_to(self.journal.record.get_untracked());
            }
        }
    }

    fn hear(self, event: WorkerEvent) {
        match event {
            WorkerEvent::Status(status) => {
                let is_over = status.working_on.is_none() || status.halt.is_some();
                if is_over && self.progress.read_untracked().is_some() {
                    self.progress.set(None);
                }
                self.judge_arrival(&status);
                if *self.status.read_untracked() != status {
                    self.status.set(status);
                }
            }
            WorkerEvent::Progress(progress) => self.progress.set(Some(progress)),
            WorkerEvent::JournalEntry(entry, arrival) => {
                if self.ready.get_untracked() && !self.is_shared.get_untracked() {
                    self.crashes.set_value(0);
                    self.on_trial.set_value(arrival);
                    self.journal.note(entry);
                    self.save();
                }
            }
            WorkerEvent::Slow(task) => {
                if self.slow.get_untracked() != task {
                    self.slow.set(task);
                }
            }
            WorkerEvent::Cluttered => self.reopen(),
            WorkerEvent::OutOfMemory => {
                if !self.recover_memory() {
                    self.recover("its memory ran out".to_owned());
                }
            }
            WorkerEvent::Died(reason) => self.recover(reason),
        }
    }

    /// The work between requests can be asked to stop. Within a request the worker hears nothing, so
    /// the only way to stop that is to end the worker.
    pub fn cancel(self) {
        let is_changing =
            (self.connection).with_value(|it| it.as_ref().is_some_and(Connection::is_changing));
        if !self.ready.get_untracked() {
            self.disconnect();
            let cancelled = failure("You cancelled the opening.", "Nothing was changed.");
            self.phase.set(Phase::Failed(cancelled));
        } else if is_changing || !self.is_at_work() {
            self.interrupt();
            self.reopen();
        } else if self.slow.get_untracked().is_some() {
            self.interrupt();
            self.reopen_and(Request::Stop, None);
        } else {
            // If this takes long, a second press ends the worker.
            spawn_local(async move { drop(self.ask(Request::Stop).await) });
        }
    }

    /// Whether the worker infers or checks between requests.
    pub(super) fn is_at_work(self) -> bool {
        let status = self.status.read_untracked();
        status.working_on.is_some() && status.halt.is_none()
    }

    pub(super) fn interrupt(self) {
        if let Some(connection) = self.connection.try_update_value(Option::take).flatten() {
            connection.stop(interrupted());
        }
    }

    fn recover(self, reason: String) {
        self.interrupt();
        self.crashes.update_value(|count| *count += 1);
        if self.crashes.get_value() < MAX_CRASHES {
            self.notices.fail(failure(
                format!("The background worker stopped and was restarted ({reason})."),
                "Your work is kept. If a change was under way, make it again.",
            ));
            self.reopen();
        } else {
            self.disconnect();
            self.notices.clear();
            self.phase.set(Phase::Failed(stopped(reason)));
        }
    }

    /// Views ask again by themselves, so one whose request was stopped is told not to.
    pub(super) async fn ask_for_view(self, request: &Request) -> Option<Result<Response, Failure>> {
        let answer = self.try_ask(request, None).await?.map(|it| it.0);
        if answer.as_ref().is_err_and(|it| *it == interrupted()) {
            self.halted.update(|halted| halted.push(request.clone()));
            self.notices.add(Notice::Halted);
        }
        Some(answer)
    }

    pub(super) fn is_halted(self, request: &Request) -> bool {
        self.halted.read().contains(request)
    }

    /// Lets views make the requests again that were stopped.
    pub fn resume(self) {
        self.notices.dismiss(&Notice::Halted);
        self.halted.set(Vec::new());
    }
}

fn stopped(reason: String) -> Failure {
    failure(
        format!("The background worker cannot run ({reason})."),
        "Reload the page. If this began with a large file, the browser may be out of memory.",
    )
}
