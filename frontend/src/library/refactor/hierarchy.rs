//! The class tree as an editor: asserted or inferred, moved by drag, and grown from a list.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::{
    ClassRow, Edit, RefactorEdit, RefactorRequest, RefactorResponse, Refactoring, Request, Response,
};

use super::adding::AddClasses;
use crate::{
    address::Router,
    browser::{script, unique_id},
    library::Target,
    session::Session,
    widgets::{Action, ClassTree, Dialog, Dragging, Dropped, Editing, Gesture, Row},
};

#[component]
pub fn ClassHierarchy(selection: Memo<Option<String>>, text: Memo<String>) -> impl IntoView {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let choose =
        move |class, gesture: Gesture| gesture.navigate(router, |to| to.class = Some(class));
    let (asserted, adding) = (RwSignal::new(true), RwSignal::new(false));
    let start = StoredValue::new((None, String::new()));
    let add_list = move |pasted: String| {
        let entity = selection.get_untracked();
        session.run(async move {
            let request = entity.map(|entity| {
                Request::Refactor(RefactorRequest::Standing {
                    target: None,
                    entity,
                })
            });
            let mut selected = None;
            if let Some(request) = request
                && let Response::Refactor(RefactorResponse::Standing(standing)) =
                    session.ask(request).await?
            {
                selected = Some(standing.entity);
            }
            start.set_value((selected, pasted));
            adding.set(true);
            Ok(())
        });
    };
    // A paste goes to where the text cursor was, which the tree has not.
    let tree = NodeRef::<html::Div>::new();
    let pasting = window_event_listener(ev::paste, move |event| {
        let focused = document().active_element();
        let is_here = tree
            .get_untracked()
            .is_some_and(|it| it.contains(focused.as_deref()));
        let pasted = script::call(
            &script::get(&event, "clipboardData"),
            "getData",
            &["text/plain".into()],
        );
        if let Some(pasted) = pasted.ok().and_then(|it| it.as_string())
            && is_here
            && session.editable.get_untracked()
        {
            event.prevent_default();
            add_list(pasted);
        }
    });
    on_cleanup(move || pasting.remove());
    let group = unique_id();
    let option = move |name: &'static str, value: bool| {
        view! {
            <label>
                <input
                    type="radio"
                    name=group.clone()
                    prop:checked=move || asserted.get() == value
                    on:change=move |_| asserted.set(value)
                />
                {name}
            </label>
        }
    };
    let dragging = move_by_drag(|row: &ClassRow| row.parent.clone(), |row| row.locked);
    view! {
        <div class="pane-tools">
            <div class="switch hierarchy-choice" role="radiogroup" aria-label="Hierarchy">
                {option("Stated", true)}
                {option("Inferred", false)}
            </div>
            <span class="spacer"></span>
            <Editing>
                <Action on_press=move || add_list(String::new())>"Paste a list"</Action>
            </Editing>
        </div>
        <div class="class-hierarchy" node_ref=tree>
            <ClassTree
                selection
                on_choose=choose
                problems=|row| row.own_problems
                text
                show_locks=true
                asserted
                target=target.id
                dragging
            />
        </div>
        <Dialog open=adding title="Add classes from a list">
            <AddClasses open=adding selected=start.get_value().0 pasted=start.get_value().1 />
        </Dialog>
    }
}

/// Dropping a class or a property on another moves it there or, as a copy, gives it that parent too.
pub fn move_by_drag<T: Row>(
    parent: fn(&T) -> Option<String>,
    is_locked: fn(&T) -> bool,
) -> Dragging<T> {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let on_drop = move |Dropped { row, onto, is_copy }: Dropped<T>| {
        let from = parent(&row).filter(|_| !is_copy);
        let to = onto.and_then(|onto| onto.id().map(str::to_owned));
        let (Some(document), Some(entity)) =
            (target.id.get_untracked(), row.id().map(str::to_owned))
        else {
            return;
        };
        if from != to {
            router.go(|to| to.class = Some(entity.clone()));
            let how = Refactoring::Move { from, to };
            session.apply(Edit::Refactor(RefactorEdit::Change {
                document,
                entity,
                how,
            }));
        }
    };
    Dragging {
        can_drag: Callback::new(move |row| {
            session.editable.get() && target.id.read().is_some() && !is_locked(&row)
        }),
        on_drop: Callback::new(on_drop),
    }
}
