//! The Objects view: all that match a template, a page at a time.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::{ObjectRow, ObjectsRequest, ObjectsResponse, Request, Response, Window};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{TemplateId, if_usable, in_words, link, object::selected, refusal};
use crate::{
    address::{Address, Router, TemplateView},
    browser::focus_soon,
    session::{Session, live},
    widgets::{Empty, FilterBox, PAGE_SIZE, Pager, TallyBadge, keyed},
};

#[component]
pub fn ObjectsView(template: String) -> impl IntoView {
    let template = StoredValue::new(template);
    if_usable(template, move || usable(template))
}

fn usable(template: TemplateId) -> AnyView {
    let (router, editable) = (Router::get(), Session::get().editable);
    let element = NodeRef::<html::Div>::new();
    let text = router.part(|address| address.object_text.clone());
    let selection = router.part(|address| address.object.clone());
    let offset = RwSignal::new(0);
    let request = move || {
        Some(Request::Objects(ObjectsRequest::Objects {
            template: template.get_value(),
            text: text.get(),
            window: Window {
                offset: offset.get(),
                limit: PAGE_SIZE,
            },
        }))
    };
    let found =
        live!(request, Response::Objects(ObjectsResponse::Objects(inputs, page)) => (inputs, page));
    let total = Memo::new(move |_| found.value.read().as_ref().map(|it| it.1.total));
    let inputs = Memo::new(move |_| found.value.read().as_ref().map(|it| it.0.clone()));
    let rows = move || found.value.get().map(|it| it.1.rows).unwrap_or_default();
    // The table is one stop for the Tab key, and the arrows move within it.
    let stop = Memo::new(move |_| {
        let roots: Vec<_> = rows().into_iter().map(|it| it.root.id).collect();
        selection
            .get()
            .filter(|it| roots.contains(it))
            .or(roots.first().cloned())
    });
    let headings = move || {
        let inputs = inputs.get().into_iter().flatten();
        inputs
            .map(|it| view! { <th scope="col">{in_words(&it)}</th> })
            .collect_view()
    };
    let search = move |text| {
        offset.set(0);
        router.amend(|to| to.object_text = text);
    };
    let none = move || {
        (total.get() == Some(0)).then(|| {
            let (message, invites) = match text.read().is_empty() {
                true => (
                    "Nothing in the open data matches this template.",
                    editable.get(),
                ),
                false => ("No object has this text.", false),
            };
            let invitation = invites.then(|| {
                link("Make the first one", move |to| {
                    to.show_template(&template.read_value(), TemplateView::Use);
                })
            });
            view! { <Empty><p>{message}</p> {invitation}</Empty> }
        })
    };
    let on_close = Callback::new(move |()| {
        router.amend(|to| (to.object, to.changes_object) = (None, false));
        focus_soon(element, "[type=search]");
    });
    view! {
        <div node_ref=element class="objects object-browser">
            <div class="object-list" aria-busy=move || found.pending.get().to_string()>
                <div class="toolbar">
                    <FilterBox label="Search objects" value=text on_input=search />
                    <Pager offset total noun="object" />
                </div>
                {refusal(found.failure)}
                <Show when=move || found.pending.get() && total.get().is_none()>
                    <Empty>"Looking for objects…"</Empty>
                </Show>
                {none}
                <div class="table-area object-table" hidden=move || total.get().unwrap_or(0) == 0>
                    <table aria-label="Objects" on:keydown=follow_arrows>
                        <thead><tr><th scope="col">"Object"</th>{headings}</tr></thead>
                        <tbody>{keyed(rows, |it| it.root.id.clone(), move |it| row(it, selection, stop))}</tbody>
                    </table>
                </div>
            </div>
            <div class="detail-body" hidden=move || selection.read().is_none()>{selected(template, on_close)}</div>
        </div>
    }
    .into_any()
}

fn row(
    row: Memo<ObjectRow>,
    selection: Memo<Option<String>>,
    stop: Memo<Option<String>>,
) -> AnyView {
    let router = Router::get();
    let root = StoredValue::new(Some(row.read_untracked().root.id.clone()));
    let is_at = move |place: Memo<Option<String>>| *place.read() == *root.read_value();
    let select = move |to: &mut Address| (to.object, to.changes_object) = (root.get_value(), false);
    let on_click = move |event: ev::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            router.go(select);
        }
    };
    let cells = move || {
        let cell = |value: String| view! { <td title=value.clone()>{value.clone()}</td> };
        row.get().values.into_iter().map(cell).collect_view()
    };
    view! {
        <tr class:selected=move || is_at(selection) on:click=on_click>
            <th scope="row">
                <div>
                    <a
                        href=move || router.href(select)
                        tabindex=move || if is_at(stop) { 0 } else { -1 }
                        aria-current=move || is_at(selection).then_some("true")
                    >
                        {move || row.get().name}
                    </a>
                    {move || view! { <TallyBadge tally=row.read().problems /> }}
                </div>
            </th>
            {cells}
        </tr>
    }
    .into_any()
}

fn follow_arrows(event: ev::KeyboardEvent) {
    let step = match event.key().as_str() {
        "ArrowDown" => Element::next_element_sibling,
        "ArrowUp" => Element::previous_element_sibling,
        _ => return,
    };
    event.prevent_default();
    let row = event_target::<Element>(&event).closest("tr").ok().flatten();
    if let Some(link) = row.and_then(|it| step(&it)?.query_selector("a").ok()?) {
        let link: HtmlElement = link.unchecked_into();
        let _ = link.focus();
        link.click();
    }
}
