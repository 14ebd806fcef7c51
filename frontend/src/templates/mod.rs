//! The Templates screen: business objects, their families, and DEXs.

mod adding;
mod design;
mod detail;
mod draft;
mod family;
mod list;
pub mod objects;

use leptos::prelude::*;
use ontomill_protocol::{Request, Response, TemplateList, TemplatesRequest, TemplatesResponse};

pub use self::adding::open_set;
use crate::{
    address::Router,
    session::live,
    widgets::{Editing, PaneSize, Splitter},
};

/// The workspace's templates and DEXs, for all parts of the screen.
#[derive(Clone, Copy)]
pub struct Catalogue {
    pub list: ReadSignal<Option<TemplateList>>,
}

impl Catalogue {
    pub fn get() -> Self {
        expect_context()
    }
}

#[derive(Clone, PartialEq)]
enum Shown {
    Nothing,
    Template(String),
    Dex(String),
}

#[component]
pub fn TemplatesScreen() -> impl IntoView {
    let size = PaneSize::new("templates-list", 220);
    let list = live!(
        || Some(Request::Templates(TemplatesRequest::List)),
        Response::Templates(TemplatesResponse::List(list)) => list
    );
    provide_context(Catalogue { list: list.value });
    let shown = Router::get().part(|address| match (&address.dex, &address.template) {
        (Some(dex), _) => Shown::Dex(dex.clone()),
        (None, Some(id)) => Shown::Template(id.clone()),
        (None, None) => Shown::Nothing,
    });
    let adding = RwSignal::new(false);
    let detail = move || match shown.get() {
        Shown::Nothing => view! { <adding::Introduction adding /> }.into_any(),
        Shown::Template(id) => view! { <detail::Detail id /> }.into_any(),
        Shown::Dex(dex) => view! { <objects::DexView dex /> }.into_any(),
    };
    view! {
        <div class="panes templates">
            <section class="pane sized side" aria-label="Templates and DEXs" style=size.style()>
                <header class="pane-heading">
                    <h2>"Templates"</h2>
                    <span class="spacer"></span>
                    <Editing><adding::AddMenu adding /></Editing>
                </header>
                <list::List />
            </section>
            <Splitter label="Width of the list" size />
            <section class="pane detail" aria-label="Details">{detail}</section>
        </div>
    }
}
