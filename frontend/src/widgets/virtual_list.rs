//! A list or tree of any length that draws only the rows in view.
//!
//! The focus stays on the list itself, which names its active row, so rows can come and go.

mod dragging;

use leptos::{attr::custom::custom_attribute, ev, prelude::*};
use ontomill_protocol::Page;
use wasm_bindgen::{JsCast, prelude::Closure};
use web_sys::ResizeObserver;

use self::dragging::Drag;
pub use self::dragging::{Dragging, Dropped};
use super::{Glyph, Icon, Paging, ROW_HEIGHT};
use crate::{
    address::{Address, Router},
    browser::unique_id,
};

pub trait Row: Clone + PartialEq + Send + Sync + 'static {
    /// Whether the rows form a tree.
    const NESTED: bool = false;

    /// The entity that choosing the row selects.
    fn id(&self) -> Option<&str>;

    fn depth(&self) -> usize {
        0
    }

    /// `None` for a row without children.
    fn is_open(&self) -> Option<bool> {
        None
    }
}

/// How the user came to a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gesture {
    /// By an arrow key, perhaps on the way to another.
    Passed,
    /// By a click, Enter or Space.
    Pressed,
}

impl Gesture {
    /// Only a deliberate choice is a step for Back.
    pub fn navigate(self, router: Router, change: impl FnOnce(&mut Address)) {
        match self {
            Self::Passed => router.amend(change),
            Self::Pressed => router.go(change),
        }
    }
}

/// The arrow that opens and closes a row of a tree. A leaf has only the room for it.
pub fn twisty<T: Row>(row: T, toggle: Callback<T>) -> impl IntoView {
    let arrow = row
        .is_open()
        .map(|_| view! { <Icon glyph=Glyph::CHEVRON /> });
    let on_click = move |event: ev::MouseEvent| {
        if row.is_open().is_some() {
            event.stop_propagation();
            toggle.run(row.clone());
        }
    };
    view! { <span class="twisty" on:click=on_click>{arrow}</span> }
}

/// The part of a list that the page holds whole which is in view.
pub fn page_of<T: Row>(all: &[T], paging: Paging) -> Option<Page<T>> {
    let window = paging.window.get();
    let rows = all.iter().skip(window.offset).take(window.limit);
    let position = |id: String| all.iter().position(|it| it.id() == Some(&id));
    Some(Page {
        offset: window.offset,
        rows: rows.cloned().collect(),
        total: all.len(),
        located: paging.locate.get().and_then(position),
    })
}

fn row_at<T>(page: &Option<Page<T>>, index: usize) -> Option<&T> {
    let page = page.as_ref()?;
    page.rows.get(index.checked_sub(page.offset)?)
}

#[component]
pub fn VirtualList<T: Row>(
    label: &'static str,
    paging: Paging,
    #[prop(into)] page: Signal<Option<Page<T>>>,
    render: impl Fn(T) -> AnyView + Copy + Send + Sync + 'static,
    is_selected: impl Fn(&T) -> bool + Copy + Send + Sync + 'static,
    on_choose: impl Fn(T, Gesture) + Copy + Send + Sync + 'static,
    /// Opens or closes a branch.
    #[prop(optional)]
    on_toggle: Option<Callback<T>>,
    /// Whether any number of rows can be selected.
    #[prop(optional)]
    multiple: bool,
    /// Lets rows be dragged onto each other.
    #[prop(default = None)]
    dragging: Option<Dragging<T>>,
) -> impl IntoView {
    let Paging { cursor, view, .. } = paging;
    let list_id = StoredValue::new(unique_id());
    let row_id = move |index: usize| format!("{}-{index}", list_id.read_value());
    let total = Memo::new(move |_| page.with(|page| page.as_ref().map_or(0, |page| page.total)));
    let drawn = Memo::new(move |_| {
        let rows = view.get().rows_to_draw();
        rows.start..rows.end.min(total.get())
    });
    Effect::new(move || {
        let total = total.get();
        view.update(|view| view.total = total);
    });
    watch_size(paging);
    seek_located(paging, page);

    let choose = move |row: T, gesture| {
        paging.chosen_here.set_value(row.id().map(str::to_owned));
        paging.seeking.set(false);
        on_choose(row, gesture);
    };
    // A key can reach a row before its page does.
    let awaited = RwSignal::new(None);
    Effect::new(move || {
        let row = awaited
            .get()
            .and_then(|index| row_at(&page.read(), index).cloned());
        if let Some(row) = row {
            awaited.set(None);
            untrack(|| choose(row, Gesture::Passed));
        }
    });
    let move_to = move |index: usize| {
        let index = index.min(total.get_untracked().saturating_sub(1));
        cursor.set(Some(index));
        awaited.set(Some(index));
        paging.reveal(index);
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.alt_key() || event.ctrl_key() || event.meta_key() || total.get_untracked() == 0 {
            return;
        }
        let (at, view) = (cursor.get_untracked(), view.get_untracked());
        let step = |by: isize| at.map_or(view.first_row(), |at| at.saturating_add_signed(by));
        let row = at.and_then(|at| row_at(&page.read_untracked(), at).cloned());
        let open = row.as_ref().and_then(Row::is_open);
        match (event.key().as_str(), row, on_toggle) {
            ("ArrowDown", ..) => move_to(step(1)),
            ("ArrowUp", ..) => move_to(step(-1)),
            ("PageDown", ..) => move_to(step(view.rows_in_view() as isize)),
            ("PageUp", ..) => move_to(step(-(view.rows_in_view() as isize))),
            ("Home", ..) => move_to(0),
            ("End", ..) => move_to(usize::MAX),
            ("Enter" | " ", Some(row), _) => choose(row, Gesture::Pressed),
            ("ArrowRight", Some(row), Some(toggle)) if open == Some(false) => toggle.run(row),
            ("ArrowRight", ..) if open == Some(true) => move_to(step(1)),
            ("ArrowLeft", Some(row), Some(toggle)) if open == Some(true) => toggle.run(row),
            ("ArrowLeft", Some(row), _) if row.depth() > 0 => {
                // A parent above the loaded rows is approached a page at a time.
                let page = page.read_untracked();
                let outside = |&index: &usize| {
                    row_at(&page, index).is_none_or(|above| above.depth() < row.depth())
                };
                move_to((0..step(0)).rev().find(outside).unwrap_or(0));
            }
            _ => return,
        }
        event.prevent_default();
    };

    let drag = Drag::new(dragging, on_toggle);
    let draw_row = move |index: usize| {
        let row = Memo::new(move |_| row_at(&page.read(), index).cloned());
        let depth = move || row.read().as_ref().map_or(0, Row::depth);
        let on_click = move |_| {
            cursor.set(Some(index));
            if let Some(row) = row.get_untracked() {
                choose(row, Gesture::Pressed);
            }
        };
        view! {
            <div
                id=row_id(index)
                class="row"
                class:cursor=move || cursor.get() == Some(index)
                role=if T::NESTED { "treeitem" } else { "option" }
                aria-selected=move || row.read().as_ref().is_some_and(is_selected).to_string()
                {..custom_attribute("aria-level", move || T::NESTED.then(|| depth() + 1))}
                aria-expanded=move || Some(row.read().as_ref()?.is_open()?.to_string())
                aria-posinset=(!T::NESTED).then_some(index + 1)
                aria-setsize=move || (!T::NESTED).then(|| total.get())
                style:top=move || format!("{}px", view.get().top_of(index))
                style:height=format!("{ROW_HEIGHT}px")
                style=("--depth", move || depth().to_string())
                class:drop-target=move || drag.is_over(Some(index))
                draggable=move || row.read().as_ref().is_some_and(|row| drag.can_start(row)).then_some("true")
                on:click=on_click
                on:dragstart=move |event| drag.start(&event, row.get_untracked())
                on:dragenter=move |event| drag.hover(&event, Some((index, row)))
                on:dragover=move |event| drag.hover(&event, Some((index, row)))
                on:drop=move |event| drag.finish(&event, row.get_untracked())
            >
                {move || row.get().map(render)}
            </div>
        }
    };
    view! {
        <div
            node_ref=paging.element
            class="virtual-list"
            role=if T::NESTED { "tree" } else { "listbox" }
            tabindex="0"
            aria-label=label
            aria-multiselectable=multiple.then_some("true")
            aria-activedescendant=move || cursor.get().filter(|at| drawn.read().contains(at)).map(row_id)
            on:scroll=move |_| paging.measure()
            class:drop-target=move || drag.is_over(None)
            on:keydown=on_key
            on:dragover=move |event| drag.hover(&event, None)
            on:dragleave=move |_| drag.leave()
            on:dragend=move |_| drag.cancel()
            on:drop=move |event| drag.finish(&event, None)
        >
            <div role="none" style:height=move || format!("{}px", view.get().content_height())>
                <For each=move || drawn.get() key=|index| *index children=draw_row />
            </div>
        </div>
    }
}

fn watch_size(paging: Paging) {
    let on_resize = Closure::<dyn Fn()>::new(move || paging.measure());
    let Ok(observer) = ResizeObserver::new(on_resize.as_ref().unchecked_ref()) else {
        return;
    };
    Effect::new({
        let observer = observer.clone();
        move || {
            if let Some(element) = paging.element.get() {
                observer.observe(&element);
            }
        }
    });
    let watcher = send_wrapper::SendWrapper::new((observer, on_resize));
    on_cleanup(move || watcher.0.disconnect());
}

fn seek_located<T: Row>(paging: Paging, page: Signal<Option<Page<T>>>) {
    Effect::new(move || {
        let page = page.read();
        let located = page.as_ref().and_then(|page| page.located);
        let Some(index) = located.filter(|_| paging.seeking.get()) else {
            return;
        };
        // This page may still answer the search for another entity, which only the row itself can
        // tell. So the search goes on until that row is loaded and is the right one.
        match row_at(&page, index) {
            Some(row) if row.id() != paging.locate.read_untracked().as_deref() => return,
            Some(_) => paging.seeking.set(false),
            None => {}
        }
        paging.cursor.set(Some(index));
        // The list has its new height by the next frame.
        request_animation_frame(move || paging.centre(index));
    });
}
