//! The objects that an individual is in, for the Review screen.

use leptos::prelude::*;
use ontomill_protocol::{BusinessObject, ObjectsRequest, ObjectsResponse, Request, Response};

use super::{
    in_words, link,
    object::{parameters, show_object},
    refusal,
};
use crate::session::{Session, live};

#[component]
pub fn Holders(individual: String) -> impl IntoView {
    let editable = Session::get().editable;
    let request = move || {
        let individual = individual.clone();
        Some(Request::Objects(ObjectsRequest::Holders { individual }))
    };
    let holders = live!(request, Response::Objects(ObjectsResponse::Holders(all)) => all);
    let section = move || {
        let objects = holders.value.get().filter(|it| !it.is_empty())?;
        let objects = objects.into_iter().map(|it| holder(it, editable.get()));
        Some(view! {
            <section class="objects" aria-label="Business objects">
                <header><h3>"Business objects"</h3><span class="aside">"it is part of these"</span></header>
                {objects.collect_view()}
            </section>
        })
    };
    view! { {section} {refusal(holders.failure)} }.into_any()
}

fn holder(object: BusinessObject, is_editable: bool) -> AnyView {
    let BusinessObject {
        template,
        root,
        name,
        values,
        ..
    } = object;
    let kind = in_words(&template.label);
    let title = format!("{kind} {name}");
    let leading = |text: String, changes: bool| {
        let (template, root) = (template.id.clone(), root.id.clone());
        link(text, move |to| {
            show_object(to, &template, &root);
            to.changes_object = changes;
        })
    };
    view! {
        <div class="object-holder" role="group" aria-label=title>
            <div class="toolbar">
                <strong>{leading(name, false)}</strong>
                <span class="tag">{kind}</span>
                <span class="spacer"></span>
                {is_editable.then(|| leading("Change".to_owned(), true))}
            </div>
            {parameters(values)}
        </div>
    }
    .into_any()
}
