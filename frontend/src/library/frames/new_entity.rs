use leptos::prelude::*;
use ontomill_protocol::{Edit, EntityKind, FrameKind, FramesEdit, Named};

use crate::{
    address::Router,
    library::Target,
    session::Session,
    widgets::{Action, Choice, Dialog, Editing, Form, Glyph, Pick, Picker, TextField},
    words::{capitalized, failure},
};

/// A button, with the dialog in which it makes an entity of one of these kinds.
#[component]
pub fn NewEntity(
    title: &'static str,
    kinds: Vec<FrameKind>,
    #[prop(optional)] under: Option<Signal<Named>>,
) -> impl IntoView {
    let (open, kinds) = (RwSignal::new(false), StoredValue::new(kinds));
    let target = Target::get();
    view! {
        <Editing>
            <Show when=move || target.id.read().is_some()>
                <Action glyph=Glyph::ADD on_press=move || open.set(true)>{title}</Action>
            </Show>
            <Dialog open title>
                <NewEntityForm open kinds=kinds.get_value() under=under.map(|it| it.get_untracked()) />
            </Dialog>
        </Editing>
    }
}

#[component]
fn NewEntityForm(
    open: RwSignal<bool>,
    kinds: Vec<FrameKind>,
    under: Option<Named>,
) -> impl IntoView {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let first = kinds.first().copied().unwrap_or(FrameKind::Class);
    let (label, chosen) = (
        RwSignal::new(String::new()),
        RwSignal::new(first.noun().to_owned()),
    );
    let options = Vec::from_iter(
        kinds
            .iter()
            .map(|it| (it.noun().to_owned(), capitalized(it.noun()))),
    );
    let class = Pick::new(&[EntityKind::Class], None);
    let hint = under
        .as_ref()
        .map(|it| format!("It goes under “{}”.", it.label));
    let action = move || {
        let kind = kinds.iter().find(|it| it.noun() == *chosen.read());
        let kind = kind.copied().unwrap_or(first);
        let (label, document) = (label.get(), target.id.get());
        let (under, class) = (under.clone().map(|it| it.id), class.optional("class"));
        async move {
            let edit = FramesEdit::NewEntity {
                document: document.ok_or_else(|| {
                    failure("No document takes edits.", "Make a new library first.")
                })?,
                kind,
                label,
                under: under.or(class.await?),
            };
            if let Some(created) = session.edit(Edit::Frames(edit)).await? {
                router.go(|to| to.show(kind.broadly(), &created));
            }
            Ok(())
        }
    };
    let class_field = match first {
        FrameKind::Class => Some("Subclass of (optional)"),
        FrameKind::Individual => Some("Class (optional)"),
        _ => None,
    };
    view! {
        <Form open submit="Create" action>
            <TextField label="Label" value=label />
            {(options.len() > 1).then(|| view! {
                <Choice label="Kind" options value=chosen on_choose=move |key| chosen.set(key) />
            })}
            {class_field.map(|label| view! { <Picker label pick=class /> })}
            {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
        </Form>
    }
}
