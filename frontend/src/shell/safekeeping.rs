//! What the user must know about where their work is: unstored, in another tab, or in no file.

use js_sys::Date;
use leptos::prelude::*;
use ontomill_protocol::Severity;
use thaw::{Spinner, SpinnerSize};

use super::workspace_menu::whereabouts;
use crate::{
    browser::{database::Fault, disk},
    files::WorkspaceFile,
    session::{Access, Record, Saving, Session},
    widgets::{Action, FailureText, Glyph, Icon, SeverityIcon},
    words::failure,
};

const CHANGES_BETWEEN_REMINDERS: usize = 25;
const MILLISECONDS_BETWEEN_REMINDERS: f64 = 24.0 * 60.0 * 60.0 * 1000.0;

#[component]
pub fn SaveState() -> impl IntoView {
    let (session, file) = (Session::get(), WorkspaceFile::get());
    let wording = move || match session.saving() {
        Saving::Saved => "Saved",
        Saving::UnderWay => "Saving…",
        Saving::Failed(_) => "Could not save",
    };
    let has_failed = Memo::new(move |_| matches!(session.saving(), Saving::Failed(_)));
    let explanation = move || whereabouts(&session.record());
    view! {
        <span class="save-state" class:error=has_failed title=explanation>
            <span role="status" aria-label="Storage">{wording}</span>
            <Show when=move || session.record().unfiled() != 0 && !has_failed.get()>
                <button
                    type="button"
                    class="text-button"
                    title="Save a workspace file (Ctrl-S)"
                    on:click=move |_| file.save()
                >
                    "only in this browser"
                </button>
            </Show>
        </span>
    }
}

#[component]
pub fn KeepingBanners(in_use: Memo<bool>) -> impl IntoView {
    let session = Session::get();
    let fault = Memo::new(move |_| match session.saving() {
        Saving::Failed(fault) => Some(fault),
        _ => None,
    });
    let reminds = move || {
        in_use.get()
            && session.editable.get()
            && fault.read().is_none()
            && is_due(&session.record())
    };
    view! {
        {move || fault.get().map(|fault| view! { <Unstored fault /> })}
        <Show when=move || matches!(session.access(), Access::Following | Access::TakingOver)>
            <OtherTab />
        </Show>
        <Show when=reminds>
            <Reminder />
        </Show>
    }
}

#[component]
fn Unstored(fault: Fault) -> impl IntoView {
    let (session, file) = (Session::get(), WorkspaceFile::get());
    let next_step = match fault {
        Fault::Full => "To make room, delete a workspace or free some of the disk.",
        Fault::Refused(_) => "A private window or a setting that blocks site data can cause this.",
    };
    let failure = failure(
        format!("Your work cannot be saved here: {fault}."),
        &format!("Download the workspace file before you close this tab. {next_step}"),
    );
    view! {
        <div class="banner error" role="alert">
            <SeverityIcon severity=Severity::Error />
            <FailureText failure />
            <Show when=move || session.record().length != 0>
                <Action primary=true on_press=move || file.download()>"Download workspace file"</Action>
            </Show>
            <Action on_press=move || session.save()>"Try again"</Action>
        </div>
    }
}

#[component]
fn OtherTab() -> impl IntoView {
    let session = Session::get();
    let waiting = || view! { <Spinner size=SpinnerSize::ExtraTiny label="Taking over…" /> };
    view! {
        <div class="banner note" role="status" aria-label="Other tab">
            <span class="sign"><Icon glyph=Glyph::LOCK /></span>
            <p>"This workspace was opened for editing in another tab. This tab follows its changes."</p>
            <Show when=move || session.access() == Access::Following fallback=waiting>
                <Action primary=true on_press=move || session.take_over()>"Take over"</Action>
            </Show>
        </div>
    }
}

fn is_due(record: &Record) -> bool {
    let (length, time) = record.quiet_from;
    let is_much = record.length >= length + CHANGES_BETWEEN_REMINDERS;
    let is_old = Date::now() >= time + MILLISECONDS_BETWEEN_REMINDERS;
    record.unfiled() > 0 && (is_much || is_old)
}

#[component]
fn Reminder() -> impl IntoView {
    let (session, file) = (Session::get(), WorkspaceFile::get());
    let label = match disk::is_available() {
        true => "Save workspace file",
        false => "Download workspace file",
    };
    view! {
        <div class="banner note" role="status" aria-label="Reminder">
            <SeverityIcon severity=Severity::Info />
            <p>
                {move || whereabouts(&session.record())}
                " Browsers may clear their storage without asking; a file lasts."
            </p>
            <Action on_press=move || file.save()>{label}</Action>
            <Action on_press=move || session.put_off_reminder()>"Later"</Action>
        </div>
    }
}
