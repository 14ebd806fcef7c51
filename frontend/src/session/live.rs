//! An answer that follows both its request and the workspace.

use leptos::{prelude::*, task::spawn_local};
use ontomill_protocol::{Failure, Request, Response};

use super::{Session, worker::interrupted};

/// Asks again whenever the request or the workspace changes, one request at a time. The last
/// answer stays until the next one differs, so that views neither flicker nor lose their state.
pub struct Live<T: 'static> {
    pub value: ReadSignal<Option<T>>,
    pub failure: ReadSignal<Option<Failure>>,
    pub pending: ReadSignal<bool>,
}

impl<T> Clone for Live<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Live<T> {}

/// `live!(request, Response::Variant(value) => value)`, where `request` gives an `Option<Request>`.
macro_rules! live {
    ($request:expr, $response:pat => $value:expr) => {
        $crate::session::Live::new($request, |response| match response {
            $response => Some($value),
            _ => None,
        })
    };
}
pub(crate) use live;

impl<T: PartialEq + Send + Sync> Live<T> {
    pub fn new(
        request: impl Fn() -> Option<Request> + Send + Sync + 'static,
        read: fn(Response) -> Option<T>,
    ) -> Self {
        let session = Session::get();
        let (value, set_value) = signal(None);
        let (failure, set_failure) = signal(None);
        let (pending, set_pending) = signal(false);
        let wanted = Memo::new(move |_| {
            let request = request();
            let is_halted = request.as_ref().is_some_and(|it| session.is_halted(it));
            let question = (request, is_halted, session.quick_changes.get());
            (question, session.revision.get())
        });
        let publish = move |new_value: Option<T>, new_failure: Option<Failure>| {
            if value.with_untracked(|old| *old != new_value) {
                set_value.set(new_value);
            }
            if failure.with_untracked(|old| *old != new_failure) {
                set_failure.set(new_failure);
            }
        };
        let catch_up = move || async move {
            // The signals are gone once the view is, which can happen at any await.
            while let Some((asked, revision)) = wanted.try_get_untracked() {
                let answer = match &asked {
                    (None, ..) => Some(Ok(None)),
                    (_, true, _) => Some(Err(interrupted())),
                    (Some(request), ..) => match session.ask_for_view(request).await {
                        // Other requests get their turn between the steps of a search.
                        Some(Ok(Response::Unfinished)) => continue,
                        answer => answer.map(|answer| answer.map(read)),
                    },
                };
                let Some((question, revision_now)) = wanted.try_get_untracked() else {
                    return;
                };
                // The worker answers in order, so an answer is of the revision that came with it.
                let is_current = answer.is_some() || revision_now == revision;
                match answer.filter(|_| question.0 == asked.0) {
                    Some(Ok(answer)) => publish(answer, None),
                    Some(Err(refusal)) => publish(None, Some(refusal)),
                    None => {}
                }
                if question == asked && is_current {
                    set_pending.set(false);
                    return;
                }
            }
        };
        Effect::new(move || {
            wanted.track();
            if !pending.get_untracked() {
                set_pending.set(true);
                spawn_local(catch_up());
            }
        });
        Self {
            value,
            failure,
            pending,
        }
    }
}
