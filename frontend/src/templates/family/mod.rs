//! The Family view: a template's parent and entries, and how it compares with its relatives.

mod comparison;
mod specializations;

use leptos::prelude::*;
use ontomill_protocol::{DrawnTemplate, FaultPlace, Membership, TemplateInput, TemplatesEdit};

use super::{
    Catalogue,
    adding::add_and_show,
    design::{fault_notes, with_drawing},
    detail::NAME_HINT,
    draft::{Changing, Draft},
};
use crate::{
    address::{Router, TemplateView},
    session::Session,
    widgets::{Action, Choice, Dialog, Editing, Empty, Form, Glyph, TextField},
};

#[component]
pub fn FamilyView() -> impl IntoView {
    let draft = Draft::get();
    let is_member = Memo::new(move |_| draft.saved.read().family.is_some());
    let join = move || draft.alter(|it| it.family = Some(Membership::default()));
    move || {
        match is_member.get() {
        true => with_drawing(member).into_any(),
        false => view! {
            <Empty>
                <p>
                    "This template is in no family. A member can have variants, which extend it or "
                    "narrow its inputs, and can itself be a variant of another."
                </p>
                <Changing><Action primary=true on_press=join>"Mark as a family member"</Action></Changing>
            </Empty>
        }
        .into_any(),
    }
    }
}

fn member(drawn: Memo<DrawnTemplate>) -> AnyView {
    let (draft, adding) = (Draft::get(), RwSignal::new(false));
    let leave = move |_| draft.alter(|it| it.family = None);
    view! {
        <div class="detail-body family">
            <div class="toolbar">
                <Changing><Parent /></Changing>
                <Editing>
                    <Action glyph=Glyph::ADD on_press=move || adding.set(true)>"Add variant"</Action>
                </Editing>
                <span class="spacer"></span>
                <Changing>
                    <button type="button" class="text-button" on:click=leave>"Leave the family"</button>
                </Changing>
            </div>
            {move || fault_notes(&drawn.read(), &|_, fault| fault.place == FaultPlace::Parent)}
            <specializations::Specializations drawn />
            <Entries />
            <comparison::Comparison />
            <Dialog open=adding title="Add a variant"><VariantForm open=adding /></Dialog>
        </div>
    }
    .into_any()
}

#[component]
fn Parent() -> impl IntoView {
    let (draft, list) = (Draft::get(), Catalogue::get().list);
    let parent = Memo::new(move |_| {
        let parent = draft.saved.get().family.and_then(|it| it.parent);
        parent.unwrap_or_default()
    });
    let options = Memo::new(move |_| {
        let (own, rows) = (draft.saved.get(), list.get().unwrap_or_default().templates);
        let others = rows
            .into_iter()
            .filter(|it| it.is_family_member && it.schema == own.schema && it.name != own.name);
        let mut names = Vec::from_iter(others.map(|it| it.name));
        // One that is gone still shows, beside its fault.
        names.extend(Some(parent.get()).filter(|it| !it.is_empty() && !names.contains(it)));
        let names = names.into_iter().map(|it| (it.clone(), it));
        Vec::from_iter(
            [(String::new(), "None".to_owned())]
                .into_iter()
                .chain(names),
        )
    });
    let choose = move |name: String| {
        let parent = Some(name).filter(|it| !it.is_empty());
        draft.alter(|it| it.family.get_or_insert_default().parent = parent);
    };
    view! { <Choice label="Parent" options value=parent on_choose=choose /> }
}

/// The template's own inputs, which its variants may or may not narrow.
#[component]
fn Entries() -> impl IntoView {
    let draft = Draft::get();
    let names =
        Memo::new(move |_| Vec::from_iter(draft.saved.get().inputs.into_iter().map(|it| it.name)));
    let tick = move |name: String| {
        let name = StoredValue::new(name);
        let is_entry = move || {
            let is_own = |it: &TemplateInput| it.is_entry && it.name == *name.read_value();
            draft.saved.read().inputs.iter().any(is_own)
        };
        let toggle = move |event| {
            let (name, is_entry) = (name.get_value(), event_target_checked(&event));
            draft.alter(move |template| {
                for input in template.inputs.iter_mut().filter(|it| it.name == name) {
                    input.is_entry = is_entry;
                }
            });
        };
        view! {
            <label class="tick">
                <input type="checkbox" prop:checked=is_entry disabled=move || !draft.editable.get() on:change=toggle />
                {name.get_value()}
            </label>
        }
    };
    view! {
        <section aria-label="Specialization entries" hidden=move || names.read().is_empty()>
            <header><h3>"Specialization entries"</h3></header>
            <div class="chips">{move || names.get().into_iter().map(tick).collect_view()}</div>
            <p class="hint">"A variant may give a ticked input a value or a constraint."</p>
        </section>
    }
}

#[component]
fn VariantForm(open: RwSignal<bool>) -> impl IntoView {
    let (session, router, draft) = (Session::get(), Router::get(), Draft::get());
    let name = RwSignal::new(String::new());
    let action = move || {
        let edit = TemplatesEdit::AddVariant {
            parent: draft.id.get_value(),
            name: name.read().trim().to_owned(),
        };
        add_and_show(session, router, edit, TemplateView::Family)
    };
    view! {
        <Form open submit="Add variant" action>
            <TextField label="Name" value=name hint=NAME_HINT />
            <p>"It starts with all that " {draft.saved.get_untracked().name} " has. Narrow its entries here, or extend it under Design."</p>
        </Form>
    }
}
