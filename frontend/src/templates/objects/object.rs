//! One object: its parameters and instances, changed or deleted as a whole.

use leptos::{html, prelude::*};
use ontomill_protocol::{
    BusinessObject, Edit, EntityKind, Named, ObjectInstance, ObjectsEdit, ObjectsRequest,
    ObjectsResponse, Request, Response,
};

use super::{
    TemplateId,
    form::{Purpose, object_form},
    in_words, live_form, note, refusal, tallied,
};
use crate::{
    address::{Address, Router, TemplateView},
    browser::focus_soon,
    session::{Live, Session, live},
    widgets::{Action, Dialog, EntityLink, Form, Glyph, IconButton, keyed},
    words,
};

pub(super) fn show_object(to: &mut Address, template: &str, root: &str) {
    to.show_template(template, TemplateView::Objects);
    to.object = Some(root.to_owned());
}

/// The object that the address names.
pub(super) fn live_object(template: TemplateId) -> Live<BusinessObject> {
    let root = Router::get().part(|address| address.object.clone());
    let request = move || {
        let (template, root) = (template.get_value(), root.get()?);
        Some(Request::Objects(ObjectsRequest::Object { template, root }))
    };
    live!(request, Response::Objects(ObjectsResponse::Object(object)) => *object)
}

/// `on_close` is run when the object is put away or deleted.
pub(super) fn selected(template: TemplateId, on_close: Callback<()>) -> AnyView {
    let object = live_object(template);
    let card = move |object| card(template, object, on_close);
    view! {
        {refusal(object.failure)}
        {keyed(move || Vec::from_iter(object.value.get()), |it| it.root.id.clone(), card)}
    }
    .into_any()
}

fn card(template: TemplateId, object: Memo<BusinessObject>, on_close: Callback<()>) -> AnyView {
    let (router, editable) = (Router::get(), Session::get().editable);
    let element = NodeRef::<html::Section>::new();
    let root = StoredValue::new(object.read_untracked().root.id.clone());
    let wants_change = router.part(|address| address.changes_object);
    let is_changing = Memo::new(move |_| wants_change.get() && editable.get());
    let deleting = RwSignal::new(false);
    let on_done = Callback::new(move |root: Option<String>| {
        router.amend(|to| (to.object, to.changes_object) = (root.or(to.object.take()), false));
        focus_soon(element, "header button");
    });
    let changing = move || {
        let form = live_form(template);
        let fields = Memo::new(move |_| form.value.get().map(|it| it.fields));
        // An undo may change the values under the form, which must not then write the old ones.
        let values = Memo::new(move |_| object.read().values.clone());
        let shown = move || {
            let (fields, values) = (fields.get()?, values.get());
            Some(untrack(|| {
                object_form(template, fields, &values, Purpose::Change(root), on_done)
            }))
        };
        view! { {refusal(form.failure)} {shown} }.into_any()
    };
    let body = move || match is_changing.get() {
        true => untrack(changing),
        false => description(object.get()),
    };
    let is_whole = Memo::new(move |_| object.read().is_whole);
    let buttons = move || {
        (editable.get() && is_whole.get() && !is_changing.get()).then(|| view! {
            <Action glyph=Glyph::EDIT on_press=move || router.amend(|to| to.changes_object = true)>"Change"</Action>
            <Action glyph=Glyph::BIN on_press=move || deleting.set(true)>"Delete"</Action>
        })
    };
    let label = move || object.read().name.clone();
    view! {
        <section node_ref=element class="object-card" aria-label="Selected object">
            <header>
                <h3 class="object-name">{label}</h3>
                {buttons}
                <IconButton glyph=Glyph::CLOSE label="Close the object" on_press=on_close />
            </header>
            {body}
        </section>
        <Dialog open=deleting title=Signal::derive(move || format!("Delete {}", label()))>
            {deletion(deleting, object.get_untracked(), on_close)}
        </Dialog>
    }
    .into_any()
}

fn deletion(open: RwSignal<bool>, object: BusinessObject, on_done: Callback<()>) -> AnyView {
    let session = Session::get();
    let (template, root) = (object.template.id, object.root.id);
    let request = Request::Objects(ObjectsRequest::Deletion {
        template: template.clone(),
        root: root.clone(),
    });
    let plan = live!(
        move || Some(request.clone()),
        Response::Objects(ObjectsResponse::Deletion(entities)) => entities
    );
    let action = move || {
        let (template, root) = (template.clone(), root.clone());
        async move {
            session
                .edit(Edit::Objects(ObjectsEdit::Delete { template, root }))
                .await?;
            on_done.try_run(());
            Ok(())
        }
    };
    let staying = Vec::from_iter(object.instances.into_iter().filter(|it| it.is_shared));
    let going = move || {
        let entities = plan.value.get()?;
        let count = words::count(entities.len(), "instance");
        Some(match tallied(entities) {
            entities if entities.is_empty() => "None of its instances is its alone.".to_owned(),
            entities => format!("This deletes {count}: {entities}."),
        })
    };
    let kept =
        |it: ObjectInstance| view! { <li>{it.individual.label.clone()} " " {entity(&it)}</li> };
    let staying = (!staying.is_empty()).then(|| view! {
        <div>
            <p>"These stay, because something else uses them:"</p>
            <ul class="object-kept" aria-label="Instances that stay">{staying.into_iter().map(kept).collect_view()}</ul>
        </div>
    });
    view! { <Form open submit="Delete" action>{refusal(plan.failure)} <p>{going}</p> {staying}</Form> }.into_any()
}

pub(super) fn description(object: BusinessObject) -> AnyView {
    let findings = object
        .findings
        .into_iter()
        .map(|(severity, message)| note(severity, message));
    view! {
        <div>{findings.collect_view()}</div>
        {parameters(object.values)}
        <div class="table-area">
            <table class="object-instances" aria-label="Instances">
                <thead><tr><th scope="col">{words::count(object.instances.len(), "instance")}</th></tr></thead>
                <tbody>{object.instances.into_iter().map(instance).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// An instance without a name is already labelled by its entity.
fn entity(instance: &ObjectInstance) -> AnyView {
    let is_told = instance
        .individual
        .label
        .starts_with(&format!("{} #", instance.entity));
    let entity = (!is_told).then(|| instance.entity.clone());
    entity
        .map(|it| view! { <span class="aside">{it}</span> })
        .into_any()
}

fn instance(instance: ObjectInstance) -> AnyView {
    let entity = entity(&instance);
    let role = Vec::from_iter(instance.references.iter().map(|it| in_words(it))).join(", ");
    let shared = instance.is_shared.then(|| {
        view! {
            <span class="tag" title="Something outside this object uses it too">"shared"</span>
        }
    });
    view! {
        <tr>
            <td>
                <div class="toolbar">
                    <EntityLink entity=instance.individual kind=EntityKind::Individual />
                    " " {entity} " " {shared}
                    <span class="spacer"></span>
                    " " <span class="aside">{role}</span>
                </div>
                {instance.record.map(|record| view! { <code>{record}</code> })}
            </td>
        </tr>
    }
    .into_any()
}

pub(super) fn parameters(values: Vec<(String, Named)>) -> AnyView {
    let value = |(_, value): &(String, Named)| {
        // A simple value is its own id. The Review screen passes a class on to the library.
        let shown = match value.id == value.label {
            true => view! { <span class="literal">{value.label.clone()}</span> }.into_any(),
            false => {
                view! { <EntityLink entity=value.clone() kind=EntityKind::Individual /> }.into_any()
            }
        };
        view! { <div class="entry">{shown}</div> }
    };
    let input = |own: &[(String, Named)]| {
        property(
            in_words(&own[0].0),
            own.iter().map(value).collect_view().into_any(),
        )
    };
    let inputs = values.chunk_by(|a, b| a.0 == b.0).map(input).collect_view();
    view! { <div>{inputs}</div> }.into_any()
}

pub(super) fn property(name: String, content: AnyView) -> AnyView {
    let label = name.clone();
    view! {
        <div class="property" role="group" aria-label=label>
            <div class="property-name">{name}</div>
            <div>{content}</div>
        </div>
    }
    .into_any()
}
