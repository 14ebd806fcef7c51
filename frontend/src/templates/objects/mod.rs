//! A template in use: its form, the objects that it recognizes, and DEXs.

mod conformance;
mod destination;
mod dex;
mod fields;
mod form;
mod holders;
mod object;
mod rows;
mod rows_preview;
mod table;
mod using;

use leptos::prelude::*;
use ontomill_protocol::{
    Complaint, Failure, ObjectForm, ObjectsRequest, ObjectsResponse, Request, Response, Severity,
};

pub use self::{
    dex::DexView,
    holders::Holders,
    rows::{offer, template_in_view},
    table::ObjectsView,
    using::UseView,
};
use super::Catalogue;
use crate::{
    address::{Address, Router, TemplateView},
    session::{Live, live},
    widgets::{Empty, FailureText, SeverityIcon},
    words,
};

/// The id of the template that a view is about.
type TemplateId = StoredValue<String>;

fn live_form(template: TemplateId) -> Live<ObjectForm> {
    let request = move || {
        let template = template.get_value();
        Some(Request::Objects(ObjectsRequest::Form { template }))
    };
    live!(request, Response::Objects(ObjectsResponse::Form(form)) => form)
}

/// Shows the content unless the template has errors, and then leads to them.
fn if_usable(
    template: TemplateId,
    content: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let list = Catalogue::get().list;
    let errors = Memo::new(move |_| {
        let list = list.read();
        let mut rows = list.as_ref()?.templates.iter();
        Some(rows.find(|it| it.id == *template.read_value())?.errors)
    });
    let shown = move || match errors.get() {
        None => ().into_any(),
        Some(0) => untrack(&content),
        Some(errors) => {
            let errors = words::count(errors, "error");
            let design = link("Open its design", move |to| {
                to.show_template(&template.read_value(), TemplateView::Design);
            });
            view! { <Empty><p>{format!("This template has {errors}, so it cannot be used yet.")}</p> {design}</Empty> }
                .into_any()
        }
    };
    shown.into_any()
}

fn link(text: impl Into<String>, change: impl Fn(&mut Address) + Send + Sync + 'static) -> AnyView {
    let (router, text) = (Router::get(), text.into());
    view! { <a href=move || router.href(&change)>{text}</a> }.into_any()
}

fn note(severity: Severity, message: String) -> AnyView {
    let class = format!("problem {}", words::severity(severity));
    view! { <div class=class role="note"><SeverityIcon severity /><div>{message}</div></div> }
        .into_any()
}

fn refusal(failure: impl Into<Signal<Option<Failure>>>) -> AnyView {
    let failure = failure.into();
    let shown = |failure| view! { <div class="refusal" role="alert"><FailureText failure /></div> };
    (move || failure.get().map(shown)).into_any()
}

/// `shipping_address` and `ShippingAddress` as `Shipping address`. An acronym keeps its capitals.
fn in_words(name: &str) -> String {
    let letters: Vec<_> = name.trim_matches('_').chars().collect();
    let mut text = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]);
        let starts_word = letters.get(at + 1).is_some_and(|it| it.is_lowercase());
        match before {
            None => text.extend(letter.to_uppercase()),
            Some(_) if letter == '_' => text.push(' '),
            Some(before) if letter.is_uppercase() && (starts_word || before.is_lowercase()) => {
                text.extend((before != '_').then_some(' '));
                match starts_word {
                    true => text.extend(letter.to_lowercase()),
                    false => text.push(letter),
                }
            }
            Some(_) => text.push(letter),
        }
    }
    text
}

/// Its message, with the input named as its field is.
fn worded(complaint: &Complaint) -> String {
    let input = complaint.input.as_deref().unwrap_or_default();
    match complaint.message.strip_prefix(input) {
        Some(rest) if rest.starts_with(' ') => in_words(input) + rest,
        _ => complaint.message.clone(),
    }
}

/// Such as `Part, 2 × Classification`, in the order in which they first come.
fn tallied(entities: impl IntoIterator<Item = String>) -> String {
    let mut counts: Vec<(String, usize)> = Vec::new();
    for entity in entities {
        match counts.iter_mut().find(|it| it.0 == entity) {
            Some(known) => known.1 += 1,
            None => counts.push((entity, 1)),
        }
    }
    let worded = counts.into_iter().map(|(entity, count)| match count {
        1 => entity,
        _ => format!("{count} × {entity}"),
    });
    worded.collect::<Vec<_>>().join(", ")
}
