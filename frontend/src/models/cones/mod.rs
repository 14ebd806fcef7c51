//! Both BOMs as cones, with what can be done to the selected one.

mod camera;
mod picture;
mod stage;

use leptos::prelude::*;
use ontomill_protocol::{BomEdit, BomLink, BomName, Cone, ConesQuery, Edit, Request, Response};

use self::{
    camera::Camera,
    stage::{Stage, ZOOM_STEP},
};
use crate::{
    address::Router,
    session::{Session, live},
    widgets::{Action, Choice, Editing, Glyph, IconButton},
    words,
};

/// It fills its parent. The selected item is the address's `subject`.
#[component]
pub fn ConeView() -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let selected = router.part(|address| address.subject.clone());
    let folding = RwSignal::new(ConesQuery::default());
    let request = move || {
        Some(Request::Cones(ConesQuery {
            locate: selected.get(),
            ..folding.get()
        }))
    };
    let answer = live!(request, Response::Cones(cones) => cones);
    let cones = Memo::new(move |_| answer.value.get().unwrap_or_default());
    let chosen = Memo::new(move |_| {
        let is_selected = |it: &&Cone| Some(&it.item.id) == selected.read().as_ref();
        cones.read().cones.iter().find(is_selected).cloned()
    });
    let camera = RwSignal::new(Camera::default());
    // The first end of a link that is being made, and whether it is to be the same.
    let linking = RwSignal::new(None::<(BomName, bool)>);
    let pick = move |item: BomName| match linking.get_untracked() {
        Some((first, is_same)) if first.side != item.side => {
            linking.set(None);
            let ends = [first.id, item.id];
            session.apply(Edit::Bom(BomEdit::Link(BomLink { ends, is_same })));
        }
        Some(_) => {}
        None => router.amend(|to| to.subject = Some(item.id)),
    };
    let on_pick = Callback::new(move |at: usize| {
        let item = cones
            .read_untracked()
            .cones
            .get(at)
            .map(|it| it.item.clone());
        item.into_iter().for_each(pick);
    });
    let fold = move |closes: bool| {
        let Some(cone) = chosen.get_untracked() else {
            return;
        };
        // Both halves open and close together.
        let all = cones.get_untracked().cones.into_iter();
        let own = Vec::from_iter(all.filter(|it| it.apex == cone.apex).map(|it| it.item.id));
        folding.update(|query| {
            let was_closed = query.closed.iter().any(|it| own.contains(it));
            query.closed.retain(|it| !own.contains(it));
            query
                .opened
                .retain(|it| !((closes || was_closed) && own.contains(it)));
            if closes {
                &mut query.closed
            } else {
                &mut query.opened
            }
            .push(cone.item.id);
        });
    };
    let on_double_click = Callback::new(move |()| {
        fold(chosen.get_untracked().is_some_and(|it| it.shown > 0));
    });

    let options = Signal::derive(move || {
        let first = linking.read().as_ref().map(|it| it.0.side);
        let cones = cones.read();
        let fitting = cones.cones.iter().filter(|it| Some(it.item.side) != first);
        let mut options = Vec::from_iter(fitting.map(|it| (it.item.id.clone(), described(it))));
        options.sort_by_cached_key(|it| it.1.to_lowercase());
        options.insert(0, (String::new(), "Choose a cone…".to_owned()));
        options
    });
    let value = Signal::derive(move || {
        selected
            .get()
            .filter(|_| linking.read().is_none())
            .unwrap_or_default()
    });
    let on_choose = move |id: String| {
        let position = cones
            .read_untracked()
            .cones
            .iter()
            .position(|it| it.item.id == id);
        position.into_iter().for_each(|at| on_pick.run(at));
    };
    let actions = move || {
        match (linking.get(), chosen.get()) {
        (Some((first, is_same)), _) => view! {
            <span role="status">
                {format!(
                    "Choose the {} item that {} is {}.",
                    first.side.other().word(),
                    first.label,
                    if is_same { "the same as" } else { "linked to" },
                )}
            </span>
            <Action on_press=move || linking.set(None)>"Cancel"</Action>
        }
        .into_any(),
        (None, Some(cone)) => {
            let link = move |is_same| linking.set(chosen.get_untracked().map(|it| (it.item, is_same)));
            let more = if cone.shown == 0 { "Unfold" } else { "Unfold more" };
            view! {
                <Editing>
                    <Action on_press=move || link(true)>"Same as…"</Action>
                    <Action on_press=move || link(false)>"Link to…"</Action>
                </Editing>
                {(cone.folded > 0).then(|| view! { <Action on_press=move || fold(false)>{more}</Action> })}
                {(cone.shown > 0).then(|| view! { <Action on_press=move || fold(true)>"Fold"</Action> })}
            }
            .into_any()
        }
        (None, None) => view! { <span class="aside">"Drag to turn, Shift-drag to move, click to select."</span> }.into_any(),
    }
    };
    let zoom = move |factor| camera.update(|it| it.zoom_by(factor, [0.0; 2]));
    let tally = move || {
        let cones = cones.read();
        let folded = (cones.hidden > 0)
            .then(|| format!(", {} folded away", words::count(cones.hidden, "item")));
        words::count(cones.cones.len(), "cone") + &folded.unwrap_or_default()
    };
    view! {
        <section class="cones" aria-label="Cones">
            <div class="toolbar">
                <Choice label="Cone" bare=true options value on_choose />
                {actions}
                <span class="spacer"></span>
                <span class="button-pair">
                    <IconButton glyph=Glyph::DASH label="Zoom out" on_press=move || zoom(ZOOM_STEP.recip()) />
                    <IconButton glyph=Glyph::ADD label="Zoom in" on_press=move || zoom(ZOOM_STEP) />
                </span>
                <button type="button" class="text-button" on:click=move |_| camera.set(Camera::default())>"Fit"</button>
            </div>
            <Stage cones camera selected on_pick on_double_click />
            <p class="cones-key">
                <span class="engineering">"Engineering"</span>
                <span class="manufacturing">"Manufacturing"</span>
                <span class="isolated">"Isolated"</span>
                "Two halves are the same item. Linked cones touch, or are joined by a dashed line."
                <output aria-label="Cones shown">{tally}</output>
            </p>
        </section>
    }
    .into_any()
}

fn described(cone: &Cone) -> String {
    let item = &cone.item;
    format!(
        "{} ({}, {})",
        item.label,
        item.side.word(),
        item.state.word()
    )
}
