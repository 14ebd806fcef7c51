//! What surrounds the screens, and which of them shows.

mod banners;
mod header;
mod history;
mod safekeeping;
mod start;
mod status_bar;
mod theme;
mod unopened;
mod workspace_list;
mod workspace_menu;

use leptos::{ev, prelude::*};
use thaw::{ConfigProvider, Spinner};
use wasm_bindgen::JsCast;

use self::{
    banners::Banners, header::Header, safekeeping::SlowRequest, start::Start,
    status_bar::StatusBar, theme::Appearance, unopened::Unopened,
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
};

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
    let screen = move || match phase.get() {
        Phase::Opening if session.is_shared.get() => view! { <SharedOpening /> }.into_any(),
        Phase::Opening => {
            view! { <div class="centred"><Spinner label="Opening the workspace…" /></div> }
                .into_any()
        }
        Phase::Failed(failure) => view! { <Unopened failure /> }.into_any(),
        Phase::Open if !in_use.get() => view! { <Start /> }.into_any(),
        Phase::Open if is_extract.get() => view! { <SenderView /> }.into_any(),
        Phase::Open => match tab.get() {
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
            <main>{screen}</main>
            <Show when=move || has_screens.get()>
                <StatusBar />
            </Show>
            <SlowRequest />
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
