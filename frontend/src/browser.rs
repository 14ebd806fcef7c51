//! The few services of the browser that several screens use.

pub mod database;
pub mod disk;
pub mod locks;
pub mod script;

use std::{
    sync::atomic::{AtomicBool, AtomicU32, Ordering},
    time::Duration,
};

use leptos::{html::ElementType, prelude::*, task::spawn_local};
use ontomill_protocol::Failure;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, HtmlElement, Url};

use crate::{address::shows_shared, words::failure};

/// A preference of this browser. None is essential, so storage may be absent.
pub fn preference(name: &str) -> Option<String> {
    let storage = window().local_storage().ok()??;
    storage.get_item(&format!("ontomill.{name}")).ok()?
}

/// A shared view leaves nothing in its recipient's browser.
pub fn remember(name: &str, value: &str) {
    if !shows_shared()
        && let Ok(Some(storage)) = window().local_storage()
    {
        let _ = storage.set_item(&format!("ontomill.{name}"), value);
    }
}

/// The preference that holds the language in which things are named.
pub const LABEL_LANGUAGE: &str = "label-language";

/// The reader's languages, best first: the chosen one, if any, and then the browser's.
pub fn languages_after(chosen: &str) -> Vec<String> {
    let others = window().navigator().languages();
    let others = others.iter().filter_map(|tag| tag.as_string());
    let all = [chosen.to_owned()].into_iter().chain(others);
    all.filter(|tag| !tag.is_empty()).collect()
}

/// Sites under one origin share its storage, locks and channels, so each folder has its own names.
pub fn site_name(name: &str) -> String {
    let path = location().pathname().unwrap_or_default();
    let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
    format!("{name}{folder}")
}

/// Where this is refused, as on plain HTTP, the page works all the same while it is online.
pub fn keep_site_offline() {
    ask_in_passing("serviceWorker", "register", &["offline.js".into()]);
}

/// Asks, once in a visit, that the browser does not clear the site's storage to make room.
pub fn ask_to_persist() {
    static ASKED: AtomicBool = AtomicBool::new(false);
    if !ASKED.swap(true, Ordering::Relaxed) {
        ask_in_passing("storage", "persist", &[]);
    }
}

fn ask_in_passing(service: &str, method: &str, arguments: &[JsValue]) {
    let service = script::get(&window().navigator(), service);
    let answer = script::promised(&service, method, arguments);
    spawn_local(async move { drop(answer.await) });
}

pub fn describe(error: &JsValue) -> String {
    script::get(error, "message")
        .as_string()
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "no reason was given".to_owned())
}

pub fn save_file(name: &str, media_type: &str, bytes: &[u8]) -> Result<(), Failure> {
    save_parts(name, media_type, &[js_sys::Uint8Array::from(bytes).into()])
}

/// The parts are blobs or arrays of bytes.
pub fn save_parts(name: &str, media_type: &str, parts: &[JsValue]) -> Result<(), Failure> {
    start_download(name, media_type, parts).map_err(|error| {
        let message = format!("The browser did not take the file: {}.", describe(&error));
        failure(message, "Try again.")
    })
}

fn start_download(name: &str, media_type: &str, parts: &[JsValue]) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = js_sys::Array::from_iter(parts);
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options)?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    // Nothing tells when the browser has read the blob.
    set_timeout(
        move || drop(Url::revoke_object_url(&address)),
        Duration::from_secs(60),
    );
    Ok(())
}

/// Whether the text reached the clipboard, which only secure sites have.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// An id for ARIA attributes and labels to refer to.
pub fn unique_id() -> String {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    format!("e{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

/// When the calling component goes and takes the focus with it, the focus returns to its opener.
pub fn return_focus_afterwards() {
    let opener = send_wrapper::SendWrapper::new(focused());
    on_cleanup(move || refocus_if_lost(opener.take()));
}

/// For a redraw that may move the focused element, which makes the browser blur it.
pub fn keep_focus() {
    refocus_if_lost(focused());
}

/// Moves the focus to the first match within an element, once what is due has been drawn.
pub fn focus_soon<E>(within: NodeRef<E>, selector: &'static str)
where
    E: ElementType + 'static,
    E::Output: JsCast + Clone + 'static,
{
    request_animation_frame(move || {
        let within = within.try_get_untracked().flatten();
        let within = within.map(JsCast::unchecked_into::<web_sys::Element>);
        if let Some(found) = within.and_then(|it| it.query_selector(selector).ok()?) {
            let _ = found.unchecked_into::<HtmlElement>().focus();
        }
    });
}

fn focused() -> Option<HtmlElement> {
    let element = document().active_element()?;
    element
        .dyn_into()
        .ok()
        .filter(|it: &HtmlElement| it.tag_name() != "BODY")
}

fn refocus_if_lost(element: Option<HtmlElement>) {
    if let Some(element) = element {
        request_animation_frame(move || {
            if focused().is_none() {
                let _ = element.focus();
            }
        });
    }
}

/// An element as a file of its own. XML cannot hold the control characters that a page can.
pub fn as_xml(element: &web_sys::Element) -> String {
    let class = script::get(&window(), "XMLSerializer");
    let serializer = js_sys::Reflect::construct(
        class.unchecked_ref::<js_sys::Function>(),
        &js_sys::Array::new(),
    );
    let text = serializer.and_then(|it| script::call(&it, "serializeToString", &[element.into()]));
    let text = text.ok().and_then(|it| it.as_string()).unwrap_or_default();
    text.replace(
        |c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
