//! The frame around the diagram: scrolling, zoom, the keyboard, and the line that is being drawn.

use leptos::{ev, html, prelude::*, svg};
use ontomill_protocol::Drawing;
use wasm_bindgen::JsCast;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};

use super::{Board, parts, shapes};
use crate::{
    browser::script,
    widgets::{Glyph, IconButton},
};

const PART: &str = "[data-part]";
const SELECTED: &str = "[aria-pressed=true]";
const ZOOM_STEP: f64 = 1.25;
const ZOOMS: (f64, f64) = (0.05, 3.0);
/// Unless the user zooms, the diagram shrinks to its frame's width, but stays legible.
const LEGIBLE: f64 = 0.72;

/// Its children are tools.
#[component]
pub fn Canvas(children: Children) -> impl IntoView {
    let board = Board::get();
    let (frame, picture) = (NodeRef::<html::Div>::new(), NodeRef::<svg::Svg>::new());
    let size = Memo::new(move |_| {
        let drawing = &board.drawn.read().drawing;
        (
            f64::from(drawing.width.max(1)),
            f64::from(drawing.height.max(1)),
        )
    });
    let zoom = RwSignal::new(None::<f64>);
    let bounds = move || Some(picture.get_untracked()?.get_bounding_client_rect());
    let scale = move || bounds().map_or(1.0, |it| it.width() / size.get_untracked().0);
    let zoom_by = move |factor: f64| zoom.set(Some((scale() * factor).clamp(ZOOMS.0, ZOOMS.1)));
    let fit = move |_| {
        let (width, height) = size.get_untracked();
        zoom.set(frame.get_untracked().map(|frame| {
            let room = frame.get_bounding_client_rect();
            let whole = ((room.width() - 2.0) / width).min((room.height() - 2.0) / height);
            whole.min(1.0)
        }));
    };
    let style = move || match (zoom.get(), size.get().0) {
        (Some(zoom), width) => format!("width:{}px", width * zoom),
        (None, width) => format!("width:clamp({}px,100%,{width}px)", width * LEGIBLE),
    };
    let on_wheel = move |event: ev::WheelEvent| {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            zoom_by(ZOOM_STEP.powf(-event.delta_y() / 200.0));
        }
    };
    let pointer = RwSignal::new(None);
    let on_move = move |event: ev::PointerEvent| {
        let bounds = bounds().filter(|_| board.held.read_untracked().is_some());
        pointer.set(bounds.map(|bounds| {
            let x = f64::from(event.client_x()) - bounds.left();
            let y = f64::from(event.client_y()) - bounds.top();
            (x / scale(), y / scale())
        }));
    };
    let lead = move || {
        let (drawn, (x, y)) = (board.drawn.read(), pointer.get()?);
        let start = parts::pin(&drawn.drawing, &board.held.get()?)?;
        Some(format!("M{} {}L{x} {y}", start.x, start.y))
    };
    let on_down = move |event: ev::PointerEvent| {
        if event_target::<Element>(&event).closest(PART) == Ok(None) {
            board.select(None);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        match event.key().as_str() {
            "ArrowDown" => step(frame, PART, true),
            "ArrowUp" => step(frame, PART, false),
            "ArrowRight" => step(frame, "[data-part].node", true),
            "ArrowLeft" => step(frame, "[data-part].node", false),
            "Escape" if board.held.read_untracked().is_some() => board.held.set(None),
            "Escape" => board.select(None),
            _ => return,
        }
        event.prevent_default();
    };
    follow_selection(board, frame);
    let is_empty = move || parts::actions(&board.drawn.read().drawing) == 0;
    let guidance = move || match (board.held.read().is_some(), board.fitting.read().len()) {
        _ if !board.draft.editable.get() => "",
        (true, 0) => "Nothing in the diagram fits this yet.",
        (true, _) => "Only the highlighted ports fit its type. Choose one, or press Escape.",
        (false, _) if is_empty() => "Add an entity or a call, or write the path.",
        (false, _) => "Drag from a port to a pin, or click one and then the other.",
    };
    view! {
        <div class="toolbar design-tools">
            {children()}
            <span class="spacer"></span>
            <span class="button-pair">
                <IconButton glyph=Glyph::DASH label="Zoom out" on_press=move || zoom_by(1.0 / ZOOM_STEP) />
                <IconButton glyph=Glyph::ADD label="Zoom in" on_press=move || zoom_by(ZOOM_STEP) />
                <button type="button" class="text-button" title="Show all of the diagram" on:click=fit>"Fit"</button>
            </span>
        </div>
        <div
            node_ref=frame
            class="activity"
            class:leading=move || !board.fitting.read().is_empty()
            role="group"
            aria-label="Activity diagram"
            aria-description="The arrow keys go from part to part. Enter selects one, and Delete removes it."
            tabindex="0"
            on:keydown=on_key
            on:wheel=on_wheel
            on:pointermove=on_move
            on:pointerleave=move |_| pointer.set(None)
        >
            <svg
                node_ref=picture
                viewBox=move || format!("0 0 {} {}", size.get().0, size.get().1)
                style=style
                font-family=Drawing::FONT
                font-size=Drawing::FONT_SIZE
                on:pointerdown=on_down
            >
                {move || shapes::diagram(board, &board.drawn.get())}
                <path class="lead" d=lead />
            </svg>
        </div>
        <p class="hint design-guidance">{guidance}</p>
    }
}

/// Keeps the selected part in sight, and gives it the focus that a redraw has taken.
fn follow_selection(board: Board, frame: NodeRef<html::Div>) {
    let is_astray = || (document().active_element()).is_none_or(|it| it.tag_name() == "BODY");
    Effect::new(move |earlier: Option<Option<parts::Part>>| {
        board.drawn.track();
        let selection = board.selection.get();
        let was_in_use = earlier.flatten().or(selection.clone()).is_some();
        request_animation_frame(move || {
            let Some(frame) = frame.try_get_untracked().flatten() else {
                return;
            };
            let selected = frame.query_selector(SELECTED).ok().flatten();
            if was_in_use && is_astray() {
                let options = script::object(&[("preventScroll", true.into())]);
                let _ = script::call(selected.as_ref().unwrap_or(&frame), "focus", &[options]);
            }
            // A part must not move from under the pointer, nor the page from under the typist.
            let is_scrolled_alone = frame.scroll_height() > frame.client_height();
            if let Some(selected) = selected
                && is_scrolled_alone
                && frame.matches(":hover, :is(.design:has(.cm-focused) *)") == Ok(false)
            {
                let options = ScrollIntoViewOptions::new();
                options.set_block(ScrollLogicalPosition::Nearest);
                selected.scroll_into_view_with_scroll_into_view_options(&options);
            }
        });
        selection
    });
}

/// Moves the focus to the next part of a kind, going round at either end.
fn step(frame: NodeRef<html::Div>, kind: &str, forwards: bool) {
    let Some(frame) = frame.get_untracked() else {
        return;
    };
    let found = script::call(&frame, "querySelectorAll", &[PART.into()]).unwrap_or_default();
    let found = js_sys::Array::from(&found).into_iter();
    let mut all = Vec::from_iter(found.map(JsCast::unchecked_into::<Element>));
    if !forwards {
        all.reverse();
    }
    let focused = document().active_element();
    let at = all.iter().position(|it| Some(it) == focused.as_ref());
    all.rotate_left(at.map_or(0, |at| at + 1));
    if let Some(next) = all.iter().find(|it| it.matches(kind) == Ok(true)) {
        let _ = script::call(next, "focus", &[]);
    }
}
