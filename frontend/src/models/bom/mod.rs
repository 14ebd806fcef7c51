//! The two bills of materials, side by side or as cones.

mod details;
mod linking;
mod lists;
mod ties;
mod tree;

use leptos::prelude::*;
use ontomill_protocol::{
    BomEdit, BomItem, BomLink, BomName, BomRequest, BomResponse, BomSide, BomSummary, Edit,
    ItemState, Request, Response,
};
use thaw::Spinner;

use self::{
    details::Details,
    linking::LinkBar,
    lists::Lists,
    ties::Ties,
    tree::{Tree, TreePane},
};
use super::{bom_import::ChooseBom, cones::ConeView};
use crate::{
    address::{Model, Router},
    session::{Session, live},
    widgets::{self, Editing, Empty, FailureText},
};

const CONES: &str = "cones";

#[component]
pub fn Boms() -> impl IntoView {
    let request = || Some(Request::Bom(BomRequest::Summary));
    let answer = live!(request, Response::Bom(BomResponse::Summary(it)) => it);
    let summary = Memo::new(move |_| answer.value.get().unwrap_or_default());
    let has_any = Memo::new(move |_| Some(answer.value.read().as_ref()?.sides != [None, None]));
    move || match (has_any.get(), answer.failure.get()) {
        (_, Some(failure)) => view! { <Empty><FailureText failure /></Empty> }.into_any(),
        (None, _) => view! { <Empty><Spinner label="Reading the BOMs…" /></Empty> }.into_any(),
        (Some(false), _) => introduction(),
        (Some(true), _) => view! { <Comparison summary /> }.into_any(),
    }
}

#[component]
fn Comparison(summary: Memo<BomSummary>) -> impl IntoView {
    let router = Router::get();
    let subject = router.part(|address| address.subject.clone());
    let request = move || Some(Request::Bom(BomRequest::Item { id: subject.get()? }));
    let answer = live!(request, Response::Bom(BomResponse::Item(it)) => *it);
    let item = Memo::new(move |_| answer.value.get());
    let shows_cones = router.part(|address| address.aspect == CONES);
    let picture = move || match shows_cones.get() {
        true => view! { <div class="bom-bar">{aspects()}</div> <ConeView /> }.into_any(),
        false => view! { <Trees summary item /> }.into_any(),
    };
    view! {
        <div class="bom">
            <div class="bom-picture">{picture}</div>
            <div class="bom-aside">
                <Details item />
                <Lists summary />
            </div>
        </div>
    }
    .into_any()
}

#[component]
fn Trees(summary: Memo<BomSummary>, item: Memo<Option<BomItem>>) -> impl IntoView {
    let trees = BomSide::BOTH.map(|side| Tree::new(side, item));
    view! {
        <div class="bom-bar">{aspects()} <LinkBar trees /></div>
        <div class="bom-trees">
            <TreePane tree=trees[0] summary item />
            <Ties trees />
            <TreePane tree=trees[1] summary item />
        </div>
    }
    .into_any()
}

fn aspects() -> AnyView {
    let router = Router::get();
    let current = router.part(|address| address.aspect == CONES);
    let link = move |(key, title): (&'static str, &'static str)| {
        let href = move || router.href(|to| to.aspect = key.to_owned());
        let is_current = move || (current.get() == (key == CONES)).then_some("true");
        view! { <a href=href aria-current=is_current>{title}</a> }
    };
    view! { <div class="switch" role="group" aria-label="View">{[("", "Trees"), (CONES, "Cones")].map(link)}</div> }
        .into_any()
}

fn introduction() -> AnyView {
    view! {
        <div class="start template-start">
            <h2>"Does the factory build what was designed?"</h2>
            <p class="lead">
                "Engineering and manufacturing each keep a bill of materials (BOM) of one product, in "
                "their own structure. Link their items, and see what one lacks, where quantities "
                "differ, and what a new revision touches."
            </p>
            <Editing>
                <div class="bom-actions">
                    <ChooseBom side=BomSide::Engineering label="Choose the engineering BOM" primary=true />
                    <ChooseBom side=BomSide::Manufacturing label="Choose the manufacturing BOM" />
                </div>
                <p class="hint">"Each may be a STEP assembly, or a CSV or XLSX list."</p>
                <div class="cards">{car_card()}</div>
            </Editing>
        </div>
    }
    .into_any()
}

pub fn open_car_boms(session: Session, router: Router) {
    session.run(async move {
        session.edit(Edit::Bom(BomEdit::OpenExample)).await?;
        router.go(|to| to.show_model(Model::Boms));
        Ok(())
    });
}

fn car_card() -> AnyView {
    let (session, router) = (Session::get(), Router::get());
    widgets::card(
        "Car: two bills of materials",
        "An engineering and a manufacturing BOM, with three parts left to link.",
        move || open_car_boms(session, router),
    )
}

fn link_of(ends: [&BomName; 2], is_same: bool) -> BomLink {
    BomLink {
        ends: ends.map(|it| it.id.clone()),
        is_same,
    }
}

/// What to call when a control is pressed.
fn applying(edit: BomEdit) -> impl Fn() + Send + Sync + 'static {
    let session = Session::get();
    move || session.apply(Edit::Bom(edit.clone()))
}

/// A small button. `name` tells screen readers which of many it is.
fn edit_button(text: &'static str, name: String, edit: BomEdit) -> AnyView {
    let (apply, editable) = (applying(edit), Session::get().editable);
    view! {
        <button type="button" class="text-button" hidden=move || !editable.get() aria-label=name on:click=move |_| apply()>
            {text}
        </button>
    }
    .into_any()
}

fn item_link(id: String, label: String) -> AnyView {
    let router = Router::get();
    view! { <a href=move || router.href(|to| to.subject = Some(id.clone()))>{label}</a> }.into_any()
}

fn state_tag(state: ItemState) -> AnyView {
    let (tone, meaning) = match state {
        ItemState::Same => ("same", "The other BOM has this very item"),
        ItemState::Linked => ("linked", "It bears on items of the other BOM"),
        ItemState::NoInterface => ("", "It has no link, which an assembly need not have"),
        ItemState::Isolated => ("isolated", "Nothing in the other BOM accounts for it"),
    };
    view! { <span class=format!("tag bom-state {tone}") title=meaning>{state.word()}</span> }
        .into_any()
}
