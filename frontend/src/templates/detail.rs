//! One template: its heading, and the view that the address names.

use leptos::prelude::*;
use ontomill_protocol::{Request, Response, TemplatesRequest, TemplatesResponse};

use super::objects::{ObjectsView, UseView};
use crate::{
    address::{Router, TemplateView},
    session::live,
};

#[component]
pub fn Detail(id: String) -> impl IntoView {
    let router = Router::get();
    let id = StoredValue::new(id);
    let stored = live!(
        move || Some(Request::Templates(TemplatesRequest::Stored { id: id.get_value() })),
        Response::Templates(TemplatesResponse::Stored(stored)) => *stored
    );
    let current = router.part(|address| address.template_view);
    let link = move |view: TemplateView| {
        let href = move || router.href(|to| to.show_template(&id.read_value(), view));
        let is_current = move || (current.get() == view).then_some("true");
        view! { <a href=href aria-current=is_current>{view.title()}</a> }
    };
    let body = move || match current.get() {
        TemplateView::Use => view! { <UseView template=id.get_value() /> }.into_any(),
        TemplateView::Objects => view! { <ObjectsView template=id.get_value() /> }.into_any(),
        TemplateView::Design | TemplateView::Family => ().into_any(),
    };
    view! {
        <header class="entity-heading">
            <h2>{move || stored.value.get().map(|it| it.template.name)}</h2>
            <div class="switch" role="group" aria-label="View">{TemplateView::ALL.map(link)}</div>
        </header>
        {body}
    }
}
