//! The Review screen: classes, individuals, one individual in detail, and the problems.

mod assembly;
mod below;
mod classify_many;
mod comments;
mod detail;
mod fixes;
mod hidden;
mod individuals;
mod matching;
mod problems;
mod properties;
mod types;
mod value_form;
mod why;
mod why_not;

use leptos::prelude::*;
use ontomill_protocol::ClassRow;

pub use self::{
    assembly::PartTree,
    comments::{Commenting, discussion, mark_tag},
    fixes::{Fixing, cause_list},
    matching::{Unmatched, live_summary},
    properties::DynamicProperties,
    why::{Proof, WhyButton},
};
use self::{detail::Detail, individuals::Individuals, problems::Problems};
use crate::{
    address::Router,
    session::Session,
    widgets::{ClassTree, Deferred, Gesture, PaneSize, Splitter, Tick},
    words,
};

#[component]
pub fn ReviewScreen() -> impl IntoView {
    let classes = PaneSize::new("review-classes", 250);
    let individuals = PaneSize::new("review-individuals", 500);
    view! {
        <div class="panes">
            <section class="pane sized side" aria-label="Class filter" style=classes.style()>
                <Deferred><Classes /></Deferred>
            </section>
            <Splitter label="Width of the classes" size=classes />
            <section class="pane sized" aria-label="Individual list" style=individuals.style()>
                <Deferred><Individuals /></Deferred>
            </section>
            <Splitter label="Width of the individuals" size=individuals />
            <section class="pane detail" aria-label="Details">
                <Deferred><Detail /></Deferred>
            </section>
        </div>
        <Deferred><Problems /></Deferred>
    }
}

#[component]
fn Classes() -> impl IntoView {
    let router = Router::get();
    let selection = router.part(|address| address.filter.class.clone());
    let individuals = Session::get().part(|status| status.individuals);
    let with_records = router.part(|address| address.filter.with_records);
    let with_empty = RwSignal::new(false);
    let choose = move |class, gesture: Gesture| {
        gesture.navigate(router, |to| to.filter.class = Some(class));
    };
    view! {
        <header class="pane-heading">
            <h2>"Classes"</h2>
            <span class="spacer"></span>
            <Show when=move || individuals.get() != 0>
                <Tick label="Show empty" checked=with_empty on_change=move |on| with_empty.set(on) />
            </Show>
        </header>
        <button
            type="button"
            class="row all-classes"
            aria-pressed=move || selection.read().is_none().to_string()
            on:click=move |_| router.go(|to| to.filter.class = None)
        >
            <span class="name">"All individuals"</span>
            <span class="spacer"></span>
            <span class="count" hidden=with_records>{move || words::number(individuals.get())}</span>
        </button>
        <ClassTree
            selection
            on_choose=choose
            problems=|row: &ClassRow| row.problems
            with_records
            only_in_use=Signal::derive(move || !with_empty.get() && individuals.get() != 0)
        />
    }
}
