use leptos::{ev, html, prelude::*};
use ontomill_protocol::Match;

use super::{
    safekeeping::SaveState,
    theme::{Appearance, ThemeSwitch},
    workspace_menu::WorkspaceMenu,
};
use crate::{
    address::{Router, Tab},
    session::{Phase, Session},
    share::Share,
    widgets::{Deferred, Editing, Glyph, Icon, IconButton, Pick, Picker},
};

#[component]
pub fn Header(
    in_use: Memo<bool>,
    has_screens: Memo<bool>,
    appearance: Appearance,
) -> impl IntoView {
    let session = Session::get();
    // Undo can lead back to the start page, from where redo must still be at hand.
    let has_history = move || {
        let status = session.status.read();
        *session.phase.read() == Phase::Open && (status.undo.is_some() || status.redo.is_some())
    };
    view! {
        <header class="top-bar">
            <span class="brand"><img src="icon.svg" alt="" /> <span>"Ontomill"</span></span>
            <Show when=move || !session.is_shared.get()>
                <WorkspaceMenu />
            </Show>
            <Show when=move || has_screens.get()>
                <Tabs />
            </Show>
            <span class="spacer"></span>
            <Show when=move || has_screens.get()>
                <Deferred><Search /></Deferred>
            </Show>
            <Editing>
                <Show when=move || in_use.get() || has_history()>
                    <Deferred><UndoRedo /><SaveState /></Deferred>
                </Show>
            </Editing>
            <Show when=move || in_use.get() && !session.editable.get()>
                <span class="tag"><Icon glyph=Glyph::LOCK /> "Read-only"</span>
            </Show>
            <Show when=move || in_use.get() && !session.is_shared.get()>
                <Deferred><Share /></Deferred>
            </Show>
            <Show when=move || in_use.get() && session.is_shared.get()>
                <a href="#">"Go to my workspace"</a>
            </Show>
            <ThemeSwitch appearance />
        </header>
    }
}

#[component]
fn Tabs() -> impl IntoView {
    let router = Router::get();
    let current = router.part(|address| address.tab);
    let link = move |tab: Tab| {
        view! {
            <a
                href=move || router.href(|to| to.tab = tab)
                aria-current=move || (current.get() == tab).then_some("page")
            >
                {tab.title()}
            </a>
        }
    };
    view! { <nav aria-label="Screens">{Tab::ALL.map(link)}</nav> }
}

#[component]
fn Search() -> impl IntoView {
    let router = Router::get();
    let input = NodeRef::<html::Input>::new();
    let pick = Pick::new(&[], None);
    let on_pick = Callback::new(move |found: Match| {
        router.go(|to| to.show(found.kind, &found.entity.id));
    });
    let shortcut = window_event_listener(ev::keydown, move |event| {
        let pressed = (event.ctrl_key() || event.meta_key()) && event.key() == "k";
        if let Some(input) = input.get_untracked().filter(|_| pressed) {
            event.prevent_default();
            let _ = input.focus();
        }
    });
    on_cleanup(move || shortcut.remove());
    view! { <Picker label="Search" placeholder="Search (Ctrl-K)" bare=true pick on_pick input /> }
}

#[component]
fn UndoRedo() -> impl IntoView {
    let session = Session::get();
    let button = |glyph, verb: &'static str, step: Memo<Option<String>>, act: fn(Session)| {
        let label = Signal::derive(move || match step.get() {
            Some(step) => format!("{verb}: {step}"),
            None => verb.to_owned(),
        });
        let disabled = Signal::derive(move || step.read().is_none());
        view! { <IconButton glyph label disabled on_press=move || act(session) /> }
    };
    view! {
        <span class="button-pair">
            {button(Glyph::UNDO, "Undo", session.part(|status| status.undo.clone()), Session::undo)}
            {button(Glyph::REDO, "Redo", session.part(|status| status.redo.clone()), Session::redo)}
        </span>
    }
}
