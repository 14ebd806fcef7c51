//! What parts do and how they are joined: the tree, one part's description, and the questions.

mod description;
mod forms;
mod join;
mod questions;

use leptos::prelude::*;
use ontomill_protocol::{
    ArtifactsEdit, ArtifactsRequest, ArtifactsResponse, ArtifactsSummary, Edit, Failure, Named,
    Request, Response,
};

use self::{description::Description, forms::NewArtifact, questions::Questions};
use crate::{
    address::{Filter, Model, Router},
    review::PartTree,
    session::{Session, live},
    widgets::{self, Editing, Empty, FailureText, FilterBox, PaneSize, Splitter},
    words,
};

#[component]
pub fn Artifacts() -> impl IntoView {
    let request = || Some(Request::Artifacts(ArtifactsRequest::Summary));
    let asked = live!(request, Response::Artifacts(ArtifactsResponse::Summary(it)) => it);
    let summary = Memo::new(move |_| asked.value.get().unwrap_or_default());
    let has_parts = Memo::new(move |_| asked.value.read().as_ref().map(|it| it.parts > 0));
    move || match (has_parts.get(), asked.failure.get()) {
        (Some(true), _) => view! { <Panes summary /> }.into_any(),
        (Some(false), _) => introduction(false),
        (None, Some(failure)) => view! { <Empty><FailureText failure /></Empty> }.into_any(),
        (None, None) => view! { <Empty>"Reading the parts…"</Empty> }.into_any(),
    }
}

#[component]
fn Panes(summary: Memo<ArtifactsSummary>) -> impl IntoView {
    let selection = Router::get().part(|address| address.subject.clone());
    let (size, text) = (
        PaneSize::new("artifacts", 420),
        RwSignal::new(String::new()),
    );
    let filter = Memo::new(move |_| Filter {
        text: text.get(),
        ..Filter::default()
    });
    let progress = move || {
        let summary = summary.read();
        let (done, all) = (
            words::number(summary.with_function),
            words::count(summary.parts, "part"),
        );
        format!("{done} of {all} with a function")
    };
    let questions = Memo::new(move |_| summary.read().questions.clone());
    let is_selected = Memo::new(move |_| selection.read().is_some());
    let details = move || match is_selected.get() {
        true => view! { <Description selection /> }.into_any(),
        false => introduction(true),
    };
    view! {
        <div class="panes artifacts">
            <section class="pane sized" aria-label="Parts" style=size.style()>
                <header class="pane-heading">
                    <h2>"Parts"</h2>
                    <span class="spacer"></span>
                    <Editing><NewArtifact /></Editing>
                </header>
                <div class="pane-tools">
                    <FilterBox label="Filter parts" value=text on_input=move |typed| text.set(typed) />
                </div>
                <div class="list-area">
                    <PartTree
                        filter
                        selection
                        ask=|query| Request::Artifacts(ArtifactsRequest::Tree(query))
                        select=|to, id| to.subject = Some(id)
                    >
                        <p>"Try fewer letters of its name."</p>
                    </PartTree>
                </div>
                <footer class="pane-footer">{progress}</footer>
            </section>
            <Splitter label="Width of the parts" size />
            <section class="pane detail" aria-label="Details">{details}</section>
            <section class="pane side asking" aria-label="Questions"><Questions questions /></section>
        </div>
    }
    .into_any()
}

fn introduction(has_parts: bool) -> AnyView {
    let next_step = match has_parts {
        true => {
            "Select a part to see or add these. They are kept beside the delivery, and follow it to its next version."
        }
        false => {
            "Open a STEP assembly to describe its parts, or begin with an artifact: a part that is not modelled yet."
        }
    };
    view! {
        <div class="start template-start">
            <h2>"What geometry leaves out"</h2>
            <p class="lead">
                "A STEP file gives shapes and structure. It does not say what a part is for, how it behaves, "
                "or which parts it is fixed to."
            </p>
            <p>{next_step}</p>
            <Editing>
                {(!has_parts).then(|| view! { <div><NewArtifact /></div> })}
                <div class="cards">{clock_card()}</div>
            </Editing>
        </div>
    }
    .into_any()
}

pub fn open_clock(session: Session, router: Router) {
    session.run(edit_and_show(session, router, ArtifactsEdit::OpenClock));
}

fn clock_card() -> AnyView {
    let (session, router) = (Session::get(), Router::get());
    widgets::card(
        "Clock: function beside geometry",
        "What each part of a STEP assembly does, and how the parts are connected.",
        move || open_clock(session, router),
    )
}

/// Selects the artifact that the edit makes, if it makes one.
async fn edit_and_show(
    session: Session,
    router: Router,
    edit: ArtifactsEdit,
) -> Result<(), Failure> {
    if let Some(artifact) = session.edit(Edit::Artifacts(edit)).await? {
        router.go(|to| {
            to.show_model(Model::Artifacts);
            to.subject = Some(artifact);
        });
    }
    Ok(())
}

fn part_link(part: Named) -> AnyView {
    let (router, Named { id, label }) = (Router::get(), part);
    view! { <a href=move || router.href(|to| to.subject = Some(id.clone()))>{label}</a> }.into_any()
}
