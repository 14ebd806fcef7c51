//! The instantiation path as text.

use js_sys::{Array, Promise};
use leptos::prelude::*;
use ontomill_protocol::{
    DrawnTemplate, FaultPlace, Port, Request, Response, SchemaName, TemplatesRequest,
    TemplatesResponse,
};
use wasm_bindgen::{JsValue, prelude::Closure};
use wasm_bindgen_futures::future_to_promise;

use super::{
    Board,
    parts::{self, Part, Tone},
};
use crate::{browser::script, widgets::HostedEditor};

const MATCHES: usize = 20;

#[component]
pub fn PathText() -> impl IntoView {
    let board = Board::get();
    let draft = board.draft;
    let path = Memo::new(move |_| draft.path());
    let on_change = move |typed| {
        // What was selected is known by a number, which typing can give to another action.
        board.select(None);
        draft.type_path(typed);
    };
    Effect::new(move || {
        let drawn = board.drawn.read();
        if drawn.template.path == *path.read() {
            board.text.mark(marks(&drawn));
        }
    });
    on_cleanup(move || draft.save_typing());
    let read_only = Signal::derive(move || !draft.editable.get());
    view! {
        <div class="path-text" on:focusout=move |_| draft.save_typing()>
            <span class="aside" hidden=move || !draft.is_unsaved()>"Not saved yet"</span>
            <HostedEditor
                label="Instantiation path".to_owned()
                text=path
                on_change
                handle=board.text
                host=Box::new(move || host(board))
                read_only
            />
        </div>
    }
}

/// The `Mark`s of `frontend/editor/src/host.d.ts`.
fn marks(drawn: &DrawnTemplate) -> JsValue {
    let marks = drawn.faults.iter().enumerate().filter_map(|(at, fault)| {
        let FaultPlace::Line { line, .. } = fault.place else {
            return None;
        };
        Some(script::object(&[
            ("line", line.into()),
            ("tone", Tone::of(drawn, at)?.class().into()),
            ("message", fault.message.as_str().into()),
        ]))
    });
    marks.collect::<Array>().into()
}

/// The `PathHost` of `frontend/editor/src/host.d.ts`.
fn host(board: Board) -> JsValue {
    let list = |names: Vec<String>| names.into_iter().map(JsValue::from).collect::<Array>();
    let entities = Closure::<dyn Fn(String) -> Promise>::new(move |text| {
        let template = board.draft.saved.try_get_untracked().unwrap_or_default();
        let request = Request::Templates(TemplatesRequest::Names {
            schema: template.schema,
            kind: SchemaName::Creatable,
            text,
            limit: MATCHES,
        });
        future_to_promise(async move {
            Ok(match board.session.ask(request).await {
                Ok(Response::Templates(TemplatesResponse::Names(names))) => list(names).into(),
                _ => Array::new().into(),
            })
        })
    });
    let names =
        Closure::<dyn Fn(String, String) -> Array>::new(move |kind: String, owner: String| {
            let found = board
                .drawn
                .try_with_untracked(|it| names(it, &kind, &owner));
            list(found.unwrap_or_default())
        });
    script::object(&[
        ("language", "path".into()),
        ("entities", entities.into_js_value()),
        ("names", names.into_js_value()),
    ])
}

fn names(drawn: &DrawnTemplate, kind: &str, owner: &str) -> Vec<String> {
    if kind == "template" {
        return drawn.callable.clone();
    }
    let drawing = &drawn.drawing;
    let is_owner = |action: &usize| {
        let is_named = |name: &str| name.eq_ignore_ascii_case(owner);
        let links = parts::linked(drawing, &Port::Instance { action: *action });
        let is_referred =
            |it: &Port| matches!(it, Port::Reference(name) if is_named(&format!("^{name}")));
        parts::node(drawing, &Part::Action(*action)).is_some_and(|it| is_named(&it.title))
            || links.iter().any(is_referred)
    };
    let names = parts::pins(drawing).filter_map(|pin| match (kind, &pin.port) {
        ("input", Port::Input(name))
        | ("reference", Port::Reference(name) | Port::Inherited(name)) => Some(name.clone()),
        ("pin", Port::Pin { action, name }) | ("output", Port::Output { action, name }) => {
            is_owner(action).then(|| name.clone())
        }
        _ => None,
    });
    names.collect()
}
