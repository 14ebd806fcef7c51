//! Getting the workspace back when a change, or the work on it, was too large for the tab.

use leptos::{ev, prelude::*, task::spawn_local};
use ontomill_protocol::{Arrival, Failure, Halt, ReasoningState, Request, Status};

use super::{Phase, Session, connection::Asker};
use crate::{browser::site_name, words::failure};

/// What the next worker is told as soon as it has the workspace.
pub struct Sequel {
    pub request: Request,
    /// Who waits for its refusal. Without one, that becomes a notice.
    pub asker: Option<Asker>,
}

/// The values of the mark that a tab carries during long work.
const OPENING: &str = "opening";
const WORKING: &str = "working";

impl Session {
    /// An arrival is on trial until its first results are in.
    pub(super) fn judge_arrival(self, status: &Status) {
        match &status.halt {
            Some(Halt::Full(advice)) => match self.take_trial() {
                Some(arrival) => self.take_back(arrival, true),
                None if self.status.read_untracked().halt != status.halt => {
                    self.notices.fail(advice.clone());
                }
                None => {}
            },
            None if status.working_on.is_some()
                && status.reasoning.state != ReasoningState::Running => {}
            _ => self.on_trial.set_value(None),
        }
    }

    fn take_trial(self) -> Option<Arrival> {
        self.on_trial.try_update_value(Option::take).flatten()
    }

    /// Returns false if this is for the usual restart to deal with.
    pub(super) fn recover_memory(self) -> bool {
        if !self.ready.get_untracked() {
            self.give_up("Its memory ran out.");
            return true;
        }
        let arriving = self
            .connection
            .with_value(|it| it.as_ref()?.take_arriving());
        if let Some((arrival, asker)) = arriving {
            self.reopen_and(no_room(Some(arrival), false), Some(asker));
        } else if let Some(arrival) = self.take_trial() {
            self.take_back(arrival, false);
        } else if self.is_at_work() {
            self.interrupt();
            self.reopen_and(no_room(None, false), None);
        } else {
            return false;
        }
        true
    }

    /// The change leaves the journal, so that no reload meets it again.
    fn take_back(self, arrival: Arrival, was_full: bool) {
        self.disconnect();
        let opening = self.openings.get_value();
        spawn_local(async move {
            let turn = self.journal.turn().await;
            if opening == self.openings.get_value() {
                self.journal.drop_last();
                drop(turn);
                self.save();
                self.reopen_and(no_room(Some(arrival), was_full), None);
            }
        });
    }

    pub(super) fn reopen_and(self, request: Request, asker: Option<Asker>) {
        self.sequel.set_value(Some(Sequel { request, asker }));
        self.reopen();
    }

    fn give_up(self, reason: &str) {
        self.disconnect();
        self.phase.set(Phase::Failed(too_large_to_open(reason)));
    }

    /// A browser that is short of memory may end the whole tab, which then has no last word. So the
    /// tab is marked during long work, and one that wakes up marked does not repeat that work unasked.
    pub(super) fn open_warily(self) {
        let storage = || window().session_storage().ok().flatten();
        let key = || site_name("ontomill.busy");
        let set_mark = move |mark: Option<&str>| {
            let _ = storage().map(|storage| match mark {
                Some(mark) => storage.set_item(&key(), mark),
                None => storage.remove_item(&key()),
            });
        };
        let found = storage().and_then(|it| it.get_item(&key()).ok().flatten());
        Effect::new(move |earlier: Option<()>| {
            self.source.track();
            let is_own = !self.is_shared.get_untracked();
            match found.as_deref().filter(|_| earlier.is_none() && is_own) {
                Some(OPENING) => spawn_local(async move {
                    // The ways out need to know which workspace it is.
                    let _ = self.own_entries().await;
                    self.give_up("The tab ended while it was opening it.");
                }),
                Some(_) => {
                    self.sequel.set_value(Some(Sequel {
                        request: Request::Stop,
                        asker: None,
                    }));
                    self.open();
                    self.notices.fail(failure(
                        "This tab ended during long work, perhaps for lack of memory.",
                        "The workspace is as it was last saved. The command line has no such \
                         limit: run “ontomill check” with the names of the files.",
                    ));
                }
                None => self.open(),
            }
        });
        let mark = Memo::new(move |_| {
            let is_busy = self.progress.read().is_some() && !self.is_shared.get();
            is_busy.then(|| if self.ready.get() { WORKING } else { OPENING })
        });
        Effect::new(move || set_mark(mark.get()));
        window_event_listener(ev::pagehide, move |_| set_mark(None));
    }
}

fn no_room(arrival: Option<Arrival>, was_full: bool) -> Request {
    Request::NoRoom { arrival, was_full }
}

fn too_large_to_open(reason: &str) -> Failure {
    failure(
        format!("This workspace may be too large for a browser tab. {reason}"),
        "Close other tabs and try again, or discard the last change. The command line has no such \
         limit: run “ontomill check” with the names of the files.",
    )
}
