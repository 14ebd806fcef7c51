//! The page's side of the code editor in `frontend/editor`, which is loaded when it first shows.

use js_sys::{Array, Promise};
use leptos::{html, prelude::*, task::spawn_local};
use ontomill_protocol::{
    Assistance, CodeLanguage, EntityKind, Failure, Named, Offer, QueryingRequest, QueryingResponse,
    Request, Response, SwrlRequest, SwrlResponse, is_sqwrl_text,
};
use wasm_bindgen::{JsValue, prelude::Closure};
use wasm_bindgen_futures::future_to_promise;

use crate::{
    browser::{script, unique_id},
    session::Session,
};

const MATCHES: usize = 20;

/// What the page can tell an editor to do. It does nothing until the editor has loaded.
#[derive(Clone, Copy)]
pub struct EditorHandle(RwSignal<JsValue, LocalStorage>);

impl Default for EditorHandle {
    fn default() -> Self {
        Self(RwSignal::new_local(JsValue::UNDEFINED))
    }
}

impl EditorHandle {
    pub fn insert_name(self, iri: &str) {
        self.call("insertName", &[iri.into()]);
    }

    /// Puts the cursor at the place that a failure names, if it names one.
    pub fn go_to(self, failure: &Failure) {
        if failure.line.is_some() {
            self.call("goTo", &[fault(failure)]);
        }
    }

    pub fn go_to_line(self, line: u32) {
        self.go_to(&Failure {
            line: Some(line),
            ..Failure::default()
        });
    }

    /// Shows faults that the page knows of. In an effect, it waits for the editor to load.
    pub fn mark(self, marks: JsValue) {
        self.0.track();
        self.call("mark", &[marks]);
    }

    fn call(self, method: &str, arguments: &[JsValue]) {
        if let Some(editor) = self.0.try_get_untracked() {
            let _ = script::call(&editor, method, arguments);
        }
    }
}

#[component]
pub fn CodeEditor(
    #[prop(into)] label: String,
    language: CodeLanguage,
    text: RwSignal<String>,
    handle: EditorHandle,
    /// Those that need no declaration.
    #[prop(optional, into)]
    prefixes: Signal<Vec<(String, String)>>,
    #[prop(optional, into)] read_only: Signal<bool>,
) -> impl IntoView {
    let session = Session::get();
    let host = Box::new(move || host(session, language, prefixes));
    let on_change = move |typed| drop(text.try_set(typed));
    // A query that another has replaced can be had back. Turtle follows the workspace's own undo.
    let is_undoable = language != CodeLanguage::Turtle;
    view! { <HostedEditor label text on_change handle host read_only is_undoable /> }
}

/// An editor for any language that `frontend/editor` has a host for.
#[component]
pub fn HostedEditor(
    label: String,
    #[prop(into)] text: Signal<String>,
    #[prop(into)] on_change: Callback<(String,)>,
    handle: EditorHandle,
    host: Box<dyn FnOnce() -> JsValue>,
    read_only: Signal<bool>,
    /// Whether the editor's own undo takes back a text that the page has set.
    #[prop(optional)]
    is_undoable: bool,
) -> impl IntoView {
    let label_id = StoredValue::new(unique_id());
    let area = NodeRef::<html::Div>::new();
    let (is_ready, has_failed) = (RwSignal::new(false), RwSignal::new(false));
    let start = move |module: JsValue| {
        let parent = area.try_get_untracked()??;
        let host = host();
        let report = Closure::<dyn Fn(String)>::new(move |typed| {
            on_change.try_run((typed,));
        });
        script::set(&host, "onChange", &report.into_js_value());
        script::set(&host, "labelledBy", &label_id.get_value().into());
        let arguments = [parent.into(), text.get_untracked().into(), host];
        let editor = script::call(&module, "createEditor", &arguments).ok()?;
        handle.0.set(editor);
        Some(())
    };
    area.on_load(move |_| {
        spawn_local(async move {
            let module = script::promised(&window(), "loadCodeEditor", &[]).await;
            let has_started = module.ok().and_then(start).is_some();
            is_ready.try_set(has_started);
            has_failed.try_set(!has_started);
        });
    });
    Effect::new(move || {
        if is_ready.get() {
            handle.call("setText", &[text.get().into(), is_undoable.into()]);
        }
    });
    Effect::new(move || {
        if is_ready.get() {
            handle.call("setReadOnly", &[read_only.get().into()]);
        }
    });
    on_cleanup(move || handle.call("destroy", &[]));
    let plain_box = move || {
        has_failed.get().then(|| view! {
            <textarea
                class="input code"
                aria-labelledby=label_id.get_value()
                rows="12"
                wrap="off"
                spellcheck="false"
                readonly=read_only
                prop:value=text
                on:input=move |event| on_change.run((event_target_value(&event),))
            ></textarea>
            <p class="hint">"The code editor could not be loaded. Reload the page to try again."</p>
        })
    };
    view! {
        <div class="field code-field">
            <label id=label_id.get_value()>{label}</label>
            <div class="code-editor" node_ref=area hidden=has_failed></div>
            {plain_box}
        </div>
    }
}

/// The `Host` of `frontend/editor/src/host.d.ts`.
fn host(
    session: Session,
    language: CodeLanguage,
    prefixes: Signal<Vec<(String, String)>>,
) -> JsValue {
    let prefixes = Closure::<dyn Fn() -> Array>::new(move || {
        let pair = |(prefix, iri): (String, String)| Array::of2(&prefix.into(), &iri.into());
        let all = prefixes.try_get_untracked().unwrap_or_default();
        all.into_iter().map(pair).collect()
    });
    let ask = move |request: Request| {
        future_to_promise(async move { Ok(for_editor(session.ask(request).await)) })
    };
    let check = Closure::<dyn Fn(String) -> Promise>::new(move |text| {
        let request = Request::Querying(QueryingRequest::Check { language, text });
        future_to_promise(async move {
            // A failure without a place, such as a restart of the worker, is no fault of the text.
            let failure = session.ask(request).await.err();
            let located = failure.filter(|failure| failure.line.is_some());
            Ok(located.as_ref().map_or(JsValue::NULL, fault))
        })
    });
    let search = Closure::<dyn Fn(String) -> Promise>::new(move |text| {
        ask(Request::Search {
            text,
            kinds: Vec::new(),
            limit: MATCHES,
        })
    });
    let names = Closure::<dyn Fn(String, String) -> Promise>::new(move |namespace, text| {
        ask(Request::Querying(QueryingRequest::Names {
            namespace,
            text,
        }))
    });
    let complete =
        Closure::<dyn Fn(String, String) -> JsValue>::new(move |before: String, after: String| {
            let (cursor, text) = (before.len(), before + &after);
            if language != CodeLanguage::Swrl
                && (language != CodeLanguage::Sparql || !is_sqwrl_text(&text))
            {
                return JsValue::NULL;
            }
            ask(Request::Swrl(SwrlRequest::Complete { text, cursor })).into()
        });
    let language = match language {
        CodeLanguage::Sparql => "sparql",
        CodeLanguage::Turtle => "turtle",
        CodeLanguage::Swrl => "swrl",
    };
    script::object(&[
        ("language", language.into()),
        ("prefixes", prefixes.into_js_value()),
        ("check", check.into_js_value()),
        ("search", search.into_js_value()),
        ("names", names.into_js_value()),
        ("completeRule", complete.into_js_value()),
    ])
}

/// The entities or completions in an answer; none if it is a refusal.
fn for_editor(answer: Result<Response, Failure>) -> JsValue {
    let entity = |named: Named, kind: Option<EntityKind>| {
        let kind = kind.map(|kind| format!("{kind:?}").to_lowercase());
        script::object(&[
            ("iri", named.id.into()),
            ("label", named.label.into()),
            ("kind", kind.into()),
        ])
    };
    let entities: Array = match answer {
        Ok(Response::Matches(found)) => (found.into_iter())
            .map(|found| entity(found.entity, Some(found.kind)))
            .collect(),
        Ok(Response::Querying(QueryingResponse::Names(found))) => {
            found.into_iter().map(|it| entity(it, None)).collect()
        }
        Ok(Response::Swrl(SwrlResponse::Completions(help))) => return completions(help),
        _ => Array::new(),
    };
    entities.into()
}

fn completions(help: Assistance) -> JsValue {
    // The browser counts UTF-16 units.
    let units = |end: usize| {
        help.text
            .get(..end)
            .unwrap_or_default()
            .encode_utf16()
            .count()
    };
    let option = |it: &Offer| {
        script::object(&[
            ("label", it.text.as_str().into()),
            ("detail", it.context.as_str().into()),
        ])
    };
    script::object(&[
        ("from", units(help.replaces.start).into()),
        ("to", units(help.replaces.end).into()),
        (
            "options",
            help.offers.iter().map(option).collect::<Array>().into(),
        ),
    ])
}

fn fault(failure: &Failure) -> JsValue {
    script::object(&[
        ("message", failure.message.as_str().into()),
        ("line", failure.line.into()),
        ("column", failure.column.into()),
    ])
}
