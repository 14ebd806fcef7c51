use leptos::prelude::*;
use ontomill_protocol::{
    Edit, EntityKind, Example, ProblemQuery, ProblemRow, Request, Response, Window,
};
use thaw::{Spinner, SpinnerSize};

use super::workspace_list::OtherWorkspaces;
use crate::{
    address::{Address, Router},
    files::{OpenFiles, WorkspaceFile},
    library::NewLibraryDialog,
    models,
    session::Session,
    templates::example_cards,
    widgets::{self, Glyph, Icon},
};

#[component]
pub fn Start() -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let workspace_file = WorkspaceFile::get();
    let new_library = RwSignal::new(false);
    let working_on = Memo::new(move |_| session.working_on());
    let open_car = move || {
        session.run(async move {
            session.edit(Edit::OpenExample(Example::Car)).await?;
            let faulty = first_faulty_individual(session).await;
            router.go(|to| {
                *to = Address {
                    individual: faulty,
                    ..Address::default()
                }
            });
            Ok(())
        });
    };
    let open_delivery = move || {
        router.amend(|to| *to = Address::default());
        session.apply(Edit::OpenExample(Example::CarDelivery));
    };
    view! {
        <div class="start">
            <h1>"Classify and check product data"</h1>
            <p class="lead">
                "Ontomill sorts the parts in a delivery into the classes of your library, and shows "
                "each broken rule on the part that breaks it. "
                "It runs in this browser alone, so your files never leave your computer."
            </p>
            <div class="drop-zone">
                {move || match working_on.get() {
                    Some(work) => view! { <Spinner size=SpinnerSize::Small label=work + "…" /> }.into_any(),
                    None => view! { <Icon glyph=Glyph::OPEN /> <p>"Drop your files anywhere, or"</p> }.into_any(),
                }}
                <OpenFiles label="Open files" primary=true />
                <p class="hint">
                    "STEP, IFC, EXPRESS, UML in XMI, or RDF or OWL in any syntax; several at once"
                </p>
                <button type="button" class="text-button" on:click=move |_| workspace_file.open()>
                    "Open a workspace file"
                </button>
            </div>
            <OtherWorkspaces />
            <div class="cards">
                {widgets::card(
                    "Open the car example",
                    "Nine parts, a small library, and one axle that lacks a wheel.",
                    open_car,
                )}
                {widgets::card(
                    "Start a new library",
                    "Define your own classes and rules; add data later.",
                    move || new_library.set(true),
                )}
                {widgets::card(
                    "Practise on the car delivery",
                    "The same parts without a library, for you to build one.",
                    open_delivery,
                )}
                {example_cards()}
                {models::example_cards()}
            </div>
            <NewLibraryDialog open=new_library />
        </div>
    }
}

/// The example opens on what it is there to show.
async fn first_faulty_individual(session: Session) -> Option<String> {
    let query = ProblemQuery {
        window: Window {
            offset: 0,
            limit: 2,
        },
        ..ProblemQuery::default()
    };
    let Ok(Response::Problems(page)) = session.ask(Request::Problems(query)).await else {
        return None;
    };
    page.rows.into_iter().find_map(|row| match row {
        ProblemRow::Problem(problem) if problem.focus_kind == Some(EntityKind::Individual) => {
            Some(problem.focus?.id)
        }
        _ => None,
    })
}
