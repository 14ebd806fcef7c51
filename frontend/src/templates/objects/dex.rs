//! A DEX: the templates that a delivery may be made of.

use leptos::prelude::*;
use ontomill_protocol::{Dex, Edit, Named, TemplatesEdit};

use super::conformance::conformance;
use crate::{
    address::Router,
    session::Session,
    templates::Catalogue,
    widgets::{Action, Dialog, Editing, Empty, Form, Glyph, TextField, Tick},
};

const PURPOSE: &str = "A data exchange specification (DEX) names the templates that a delivery may \
    be made of. Data conforms to it if every instance belongs to one of their objects.";
const ENFORCED: &str = "An instance that belongs to none of its templates is a problem in Review.";
const ADVISORY: &str = "It is not enforced, so what it finds is shown only here.";

#[component]
pub fn DexView(dex: String) -> impl IntoView {
    let (list, editable) = (Catalogue::get().list, Session::get().editable);
    let is_new = dex.is_empty();
    let stored = Memo::new(move |_| {
        let list = list.read();
        Some(list.as_ref()?.dexes.iter().find(|it| it.id == dex).cloned())
    });
    let exists = Memo::new(move |_| stored.read().as_ref().map(Option::is_some));
    let shown = move || match exists.get() {
        None => ().into_any(),
        Some(_) if is_new && editable.get() => untrack(new_dex),
        Some(true) => {
            let dex = Memo::new(move |_| stored.get().flatten().unwrap_or_default());
            untrack(|| stored_dex(dex))
        }
        Some(false) => view! { <Empty>"This workspace has no such DEX."</Empty> }.into_any(),
    };
    shown.into_any()
}

fn new_dex() -> AnyView {
    let router = Router::get();
    let open = RwSignal::new(true);
    Effect::new(move || {
        if !open.get() && router.current().dex.is_some_and(|it| it.is_empty()) {
            router.amend(|to| to.dex = None);
        }
    });
    view! {
        <header class="entity-heading"><h2>"New DEX"</h2></header>
        <div class="detail-body objects">
            <p>{PURPOSE}</p>
            {form(open, Dex::default())}
        </div>
    }
    .into_any()
}

fn stored_dex(dex: Memo<Dex>) -> AnyView {
    let (session, router) = (Session::get(), Router::get());
    let id = dex.read_untracked().id.clone();
    let (editing, removing) = (RwSignal::new(false), RwSignal::new(false));
    let remove = move || {
        let id = dex.read().id.clone();
        async move {
            session
                .edit(Edit::Templates(TemplatesEdit::RemoveDex { id }))
                .await?;
            router.amend(|to| to.dex = None);
            Ok(())
        }
    };
    let documentation = move || match dex.get().documentation {
        text if text.is_empty() => PURPOSE.to_owned(),
        text => text,
    };
    let is_enforced = move || dex.read().is_enforced;
    view! {
        <header class="entity-heading">
            <h2>{move || dex.get().name}</h2>
            <span class="tag">{move || if is_enforced() { "Enforced DEX" } else { "DEX" }}</span>
            <span class="spacer"></span>
            <Editing>
                <Action glyph=Glyph::EDIT on_press=move || editing.set(true)>"Edit"</Action>
                <Action glyph=Glyph::BIN on_press=move || removing.set(true)>"Remove"</Action>
            </Editing>
        </header>
        <div class="detail-body objects">
            {move || (editing.get() && session.editable.get()).then(|| untrack(|| form(editing, dex.get())))}
            <div hidden=editing>
                <p class="literal">{documentation}</p>
                <p class="hint">{move || if is_enforced() { ENFORCED } else { ADVISORY }}</p>
            </div>
            {conformance(id)}
        </div>
        <Dialog open=removing title=Signal::derive(move || format!("Remove {}", dex.read().name))>
            <Form open=removing submit="Remove" action=remove>
                <p>"Its templates and the data stay as they are."</p>
            </Form>
        </Dialog>
    }
    .into_any()
}

fn form(open: RwSignal<bool>, dex: Dex) -> AnyView {
    let (session, router) = (Session::get(), Router::get());
    let rows = Catalogue::get()
        .list
        .get_untracked()
        .unwrap_or_default()
        .templates;
    let offered = rows.into_iter().map(|it| {
        (
            Named {
                id: it.id,
                label: it.name,
            },
            it.schema,
        )
    });
    let mut offered: Vec<_> = offered.collect();
    // One that has been removed is still listed, so that it can be taken out.
    for member in &dex.templates {
        if !offered.iter().any(|it| it.0.id == member.id) {
            offered.push((member.clone(), "missing".to_owned()));
        }
    }
    let (name, documentation) = (RwSignal::new(dex.name), RwSignal::new(dex.documentation));
    let (templates, is_enforced) = (RwSignal::new(dex.templates), RwSignal::new(dex.is_enforced));
    let submit = if dex.id.is_empty() {
        "Create DEX"
    } else {
        "Save"
    };
    let action = move || {
        let edit = TemplatesEdit::SaveDex(Dex {
            id: dex.id.clone(),
            name: name.get(),
            documentation: documentation.get(),
            templates: templates.get(),
            is_enforced: is_enforced.get(),
        });
        async move {
            if let Some(id) = session.edit(Edit::Templates(edit)).await? {
                router.amend(|to| to.dex = Some(id));
            }
            Ok(())
        }
    };
    let member = move |(template, schema): (Named, String)| {
        let is_in = templates
            .read_untracked()
            .iter()
            .any(|it| it.id == template.id);
        let label = template.label.clone();
        let toggle = move |event| {
            templates.update(|all| {
                all.retain(|it| it.id != template.id);
                all.extend(event_target_checked(&event).then(|| template.clone()));
            });
        };
        view! {
            <li>
                <label class="tick"><input type="checkbox" checked=is_in on:change=toggle />{label}</label>
                <span class="aside">{schema}</span>
            </li>
        }
    };
    let none = offered
        .is_empty()
        .then(|| view! { <p class="hint">"There is no template yet."</p> });
    view! {
        <div class="inline-form">
            <Form open submit action>
                <TextField label="Name" value=name />
                <TextField label="Documentation" value=documentation multiline=true />
                <fieldset class="dex-members">
                    <legend>"Templates"</legend>
                    <ul>{offered.into_iter().map(member).collect_view()}</ul>
                    {none}
                </fieldset>
                <div>
                    <Tick label="Enforce it" checked=is_enforced on_change=move |on| is_enforced.set(on) />
                    <p class="hint">{ENFORCED}</p>
                </div>
            </Form>
        </div>
    }
    .into_any()
}
