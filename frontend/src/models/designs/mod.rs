//! Requirements, designs and the real things that conform to them.

mod adding;
mod detail;
mod diagram;
mod element_forms;
mod fields;
mod forms;
mod list;
mod verdicts;

use leptos::prelude::*;
use ontomill_protocol::{
    DesignsRequest, DesignsResponse, ModelLevel, Named, Request, Response, ThingList,
};

pub use self::adding::open_designs;
use crate::{
    address::{Address, Model, Router},
    files::download,
    session::{Session, live},
    widgets::{Editing, Empty, FailureText, Menu, MenuItem, PaneSize, Splitter},
};

const COMBINE: &str = "combine";
const REQUIREMENTS: &str = "requirements";
const CONFORMANCE: &str = "conformance";
const ASPECTS: [(&str, &str); 4] = [
    ("", "Things"),
    (COMBINE, "Combine"),
    (REQUIREMENTS, "Requirements"),
    (CONFORMANCE, "Conformance"),
];

/// The workspace's things, for all parts of the view.
#[derive(Clone, Copy)]
struct Shelf(Memo<ThingList>);

impl Shelf {
    fn get() -> Memo<ThingList> {
        expect_context::<Self>().0
    }
}

#[component]
pub fn Designs() -> impl IntoView {
    let router = Router::get();
    let list = live!(
        || Some(Request::Designs(DesignsRequest::List)),
        Response::Designs(DesignsResponse::List(list)) => list
    );
    provide_context(Shelf(Memo::new(move |_| {
        list.value.get().unwrap_or_default()
    })));
    let is_empty = Memo::new(move |_| list.value.read().as_ref().map(|it| it.things.is_empty()));
    let aspect = router.part(|address| address.aspect.clone());
    let adding = RwSignal::new(false);
    let body = move || match aspect.get().as_str() {
        COMBINE => view! { <verdicts::Combine /> }.into_any(),
        REQUIREMENTS => view! { <verdicts::Table of_real_things=false /> }.into_any(),
        CONFORMANCE => view! { <verdicts::Table of_real_things=true /> }.into_any(),
        _ => view! { <Things /> }.into_any(),
    };
    let screen = move || match (is_empty.get(), list.failure.get()) {
        (_, Some(failure)) => view! { <Empty><FailureText failure /></Empty> }.into_any(),
        (None, _) => {
            view! { <div class="centred" role="status">"Reading the models…"</div> }.into_any()
        }
        (Some(true), _) => view! { <adding::Introduction adding /> }.into_any(),
        (Some(false), _) => view! { <Bar aspect adding /> {body} }.into_any(),
    };
    view! { {screen} <adding::NewThingDialog open=adding /> }.into_any()
}

#[component]
fn Bar(aspect: Memo<String>, adding: RwSignal<bool>) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let link = move |(key, title): (&'static str, &'static str)| {
        let href = move || router.href(|to| to.aspect = key.to_owned());
        let is_current = move || (*aspect.read() == key).then_some("true");
        view! { <a href=href aria-current=is_current>{title}</a> }
    };
    let save = move |(level, title): (ModelLevel, &'static str)| {
        let request = move || Request::Designs(DesignsRequest::Save(level));
        view! { <MenuItem on_press=move || session.run(download(session, request()))>{title}</MenuItem> }
    };
    let levels = [
        (ModelLevel::Language, "The language (M2)"),
        (ModelLevel::Models, "Product models (M1)"),
        (ModelLevel::RealThings, "Real things (M0)"),
    ];
    view! {
        <div class="library-bar designs-bar">
            <div class="switch" role="group" aria-label="View of the designs">{ASPECTS.map(link)}</div>
            <span class="spacer"></span>
            <Editing><adding::AddControls adding /></Editing>
            <Menu name="Download a level" title=Signal::stored("Download as OWL".to_owned())>{levels.map(save)}</Menu>
        </div>
    }
    .into_any()
}

#[component]
fn Things() -> impl IntoView {
    let (size, list) = (PaneSize::new("designs-list", 260), Shelf::get());
    let subject = Router::get().part(|address| address.subject.clone());
    // The first thing stands in for none, and for one that has been deleted.
    let shown = Memo::new(move |_| {
        let (list, wanted) = (list.read(), subject.get());
        let found = (list.things.iter()).find(|it| Some(&it.thing.id) == wanted.as_ref());
        found.or(list.things.first()).map(|it| it.thing.id.clone())
    });
    view! {
        <div class="panes designs">
            <section class="pane sized side" aria-label="Models and things" style=size.style()>
                <list::List selection=shown />
            </section>
            <Splitter label="Width of the list" size />
            <section class="pane detail" aria-label="Details">
                {move || shown.get().map(|id| view! { <detail::Detail id /> })}
            </section>
        </div>
    }
    .into_any()
}

fn show_thing(address: &mut Address, id: Option<String>) {
    address.show_model(Model::Designs);
    address.aspect.clear();
    address.subject = id;
}

fn thing_link(Named { id, label }: Named) -> AnyView {
    let router = Router::get();
    let href = move || router.href(|to| show_thing(to, Some(id.clone())));
    view! { <a href=href>{label}</a> }.into_any()
}
