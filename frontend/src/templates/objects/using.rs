//! The Use view: one object from a form, or many from a spreadsheet.

use leptos::prelude::*;
use ontomill_protocol::ObjectField;

use super::{
    TemplateId,
    destination::Target,
    fields::guidance,
    form::{Purpose, object_form},
    if_usable, in_words, link, live_form,
    object::{description, live_object, property, show_object},
    refusal,
    rows::{self, Run},
};
use crate::{address::Router, session::Session};

#[component]
pub fn UseView(template: String) -> impl IntoView {
    let template = StoredValue::new(template);
    if_usable(template, move || usable(template))
}

fn usable(template: TemplateId) -> AnyView {
    let (router, editable) = (Router::get(), Session::get().editable);
    let form = live_form(template);
    let fields = Memo::new(move |_| form.value.read().as_ref().map(|it| it.fields.clone()));
    let documentation = move || {
        let text = form.value.get()?.documentation;
        (!text.is_empty()).then(|| view! { <p class="literal">{text}</p> })
    };
    let target = Target::new(template, form.value);
    let run = Run::new(template, target);
    let has_file = Memo::new(move |_| run.has_file());
    let on_done = Callback::new(move |root| router.amend(|to| to.object = root));
    let body = move || {
        let Some(fields) = fields.get() else {
            return ().into_any();
        };
        if !editable.get() {
            return inputs(fields);
        }
        let columns = fields.clone();
        let form = untrack(|| object_form(template, fields, &[], Purpose::Create(target), on_done));
        // The form is only hidden during a spreadsheet's run, and so keeps what was typed.
        view! {
            {move || has_file.get().then(|| untrack(|| rows::preview(run, columns.clone())))}
            <div class="object-columns" hidden=has_file>
                <div class="object-column">
                    <section><header><h3>"New object"</h3></header>{form}</section>
                    {untrack(|| target.download())}
                </div>
                <div class="object-column">
                    {untrack(|| created(template))}
                    {untrack(|| rows::invitation(run))}
                </div>
            </div>
        }
        .into_any()
    };
    view! { <div class="detail-body objects">{documentation} {refusal(form.failure)} {body}</div> }
        .into_any()
}

/// The object that was made last. An undo takes it away, which is no fault.
fn created(template: TemplateId) -> AnyView {
    let object = live_object(template).value;
    let announcement = move || object.get().map(|it| format!("Created {}", it.name));
    let shown = move || {
        let object = object.get()?;
        let (id, root) = (object.template.id.clone(), object.root.id.clone());
        let change = link("Change or delete", move |to| show_object(to, &id, &root));
        Some(view! {
            <section class="object-card" aria-label="Created object">
                <header><h3>"Created " <span class="object-name">{object.name.clone()}</span></h3>{change}</header>
                {description(object)}
            </section>
        })
    };
    view! { <span class="unseen" role="status">{announcement}</span> {shown} }.into_any()
}

/// What the form would ask for, where nothing can be made.
fn inputs(fields: Vec<ObjectField>) -> AnyView {
    let input = |field: ObjectField| {
        let text = view! { <div class="entry">{guidance(&field)}</div> };
        property(in_words(&field.input.name), text.into_any())
    };
    view! {
        <section aria-label="Inputs">
            <header><h3>"Inputs"</h3><span class="aside">"this view is read-only, so it makes no objects"</span></header>
            <div>{fields.into_iter().map(input).collect_view()}</div>
        </section>
    }
    .into_any()
}
