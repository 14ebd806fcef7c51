//! What surrounds the screens, and which of them shows.

mod banners;
mod header;
mod history;
mod long_work;
mod safekeeping;
mod start;
mod status_bar;
mod theme;
mod unopened;
mod workspace_list;
mod workspace_menu;

use leptos::{ev, prelude::*};
use ontomill_protocol::Failure;
use thaw::{ConfigProvider, Spinner};
use wasm_bindgen::JsCast;

use self::{
    banners::Banners, header::Header, long_work::LongWork, start::Start, status_bar::StatusBar,
    theme::Appearance, unopened::Unopened,
};
use crate::{
    address::{Router, Tab},
    files::{DropTarget, FilesScreen, WorkspaceFile, WorkspaceFileControls},
    library::LibraryScreen,
    models::ModelsScreen,
    query::{QueryDraft, QueryScreen},
    review::ReviewScreen,
    rules::RulesScreen,
    session::{Phase, Session},
    share::{SenderView, SharedBar, SharedOpening},
    templates::TemplatesScreen,
    widgets::Deferred,
};

#[derive(Clone, PartialEq)]
enum Screen {
    Start,
    OpeningLink,
    Opening,
    Unopened(Failure),
    Extract,
    Tab(Tab),
}

#[component]
pub fn App() -> impl IntoView {
    let router = Router::provide();
    let session = Session::provide(router);
    let appearance = Appearance::new();
    QueryDraft::provide();
    WorkspaceFile::provide(session);
    listen_for_undo(session);

    let phase = Memo::new(move |_| session.phase.get());
    let has_documents = session.part(|status| status.documents > 0);
    let in_use = Memo::new(move |_| {
        *phase.read() == Phase::Open && (has_documents.get() || session.is_shared.get())
    });
    let is_extract = session.part(|status| status.shared.as_ref().is_some_and(|it| it.is_extract));
    let has_screens = Memo::new(move |_| in_use.get() && !is_extract.get());
    let tab = router.part(|address| address.tab);
    // A new user has the start page before the workspace is open, and keeps it.
    let is_newcomer = start::take_over();
    let is_arriving = Memo::new(move |was: Option<&bool>| {
        *was.unwrap_or(&is_newcomer) && *phase.read() == Phase::Opening && !session.is_shared.get()
    });
    // An effect that read both a memo and another that depends on it could miss the first one's change.
    let screen = Memo::new(move |_| match phase.get() {
        _ if is_arriving.get() => Screen::Start,
        Phase::Opening if session.is_shared.get() => Screen::OpeningLink,
        Phase::Opening => Screen::Opening,
        Phase::Failed(failure) => Screen::Unopened(failure),
        Phase::Open if !in_use.get() => Screen::Start,
        Phase::Open if is_extract.get() => Screen::Extract,
        Phase::Open => Screen::Tab(tab.get()),
    });
    let content = move || match screen.get() {
        Screen::Start => ().into_any(),
        Screen::OpeningLink => view! { <SharedOpening /> }.into_any(),
        Screen::Opening => {
            view! { <div class="centred"><Spinner label="Opening the workspace…" /></div> }
                .into_any()
        }
        Screen::Unopened(failure) => view! { <Unopened failure /> }.into_any(),
        Screen::Extract => view! { <SenderView /> }.into_any(),
        Screen::Tab(tab) => match tab {
            Tab::Review => view! { <ReviewScreen /> }.into_any(),
            Tab::Library => view! { <LibraryScreen /> }.into_any(),
            Tab::Rules => view! { <RulesScreen /> }.into_any(),
            Tab::Templates => view! { <TemplatesScreen /> }.into_any(),
            Tab::Models => view! { <ModelsScreen /> }.into_any(),
            Tab::Query => view! { <QueryScreen /> }.into_any(),
            Tab::Files => view! { <FilesScreen /> }.into_any(),
        },
    };
    view! {
        <ConfigProvider theme=appearance.theme class="app">
            <Header in_use has_screens appearance />
            <Show when=move || in_use.get() && session.is_shared.get()>
                <SharedBar />
            </Show>
            <Banners in_use />
            <main>
                <Show when=move || in_use.get()>
                    <h1 class="unseen">{move || tab.get().title()}</h1>
                </Show>
                // As an arm of `content`, it would lend its elements to the next screen.
                <Show when=move || *screen.read() == Screen::Start><Start /></Show>
                {content}
            </main>
            <Show when=move || has_screens.get()>
                <Deferred><StatusBar /></Deferred>
            </Show>
            <LongWork />
            <DropTarget />
            <WorkspaceFileControls in_use />
        </ConfigProvider>
    }
}

/// Text fields keep their own undo, and a dialog's subject must not vanish behind it.
fn listen_for_undo(session: Session) {
    const OWN_UNDO: &str = "input:not([type=checkbox], [type=radio]), textarea, .cm-editor *";
    window_event_listener(ev::keydown, move |event| {
        let target = event
            .target()
            .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
        let typing = target.is_some_and(|target| target.matches(OWN_UNDO) == Ok(true));
        let in_dialog = matches!(document().query_selector("dialog[open]"), Ok(Some(_)));
        let command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        if !command || typing || in_dialog || !session.editable.get_untracked() {
            return;
        }
        match (event.key().to_lowercase().as_str(), event.shift_key()) {
            ("z", false) => session.undo(),
            ("z", true) | ("y", false) => session.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}
