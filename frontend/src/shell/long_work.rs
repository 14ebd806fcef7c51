//! How far long work has come, and the way to cancel it.

use leptos::prelude::*;
use ontomill_protocol::{Progress, ReasoningState, Work};

use crate::{session::Session, widgets::Action};

/// It floats, so that nothing moves under the pointer when it comes and goes.
#[component]
pub fn LongWork() -> impl IntoView {
    let session = Session::get();
    // By then there are results to work with, and the status bar has the reasoner's own Cancel.
    let is_reasoning = session.part(|status| status.reasoning.state == ReasoningState::Running);
    let progress = Memo::new(move |_| {
        let is_routine = |it: &Progress| matches!(it.work, Work::Inferring | Work::Checking { .. });
        (session.progress.get()).filter(|it| !(is_reasoning.get() && is_routine(it)))
    });
    let words = Memo::new(move |_| match progress.get() {
        Some(progress) => Some(progress.to_string()),
        None => (session.slow.get()).map(|task| format!("{task} is taking a while.")),
    });
    let fraction = move || progress.read().as_ref().and_then(Progress::fraction);
    // The counts change too often to be read aloud as they do.
    let is_counting = move || progress.read().is_some().to_string();
    view! {
        <Show when=move || words.read().is_some()>
            <div class="long-work" role="status" aria-label="Long work">
                <div>
                    <p aria-hidden=is_counting>{words}</p>
                    <progress aria-label="Progress" aria-valuetext=words value=fraction></progress>
                </div>
                <Action on_press=move || session.cancel()>"Cancel"</Action>
            </div>
        </Show>
    }
    .into_any()
}
