//! The fields that the forms share.

use std::pin::Pin;

use leptos::prelude::*;
use ontomill_protocol::{DesignsEdit, Edit, EntityChoice, Failure, ThingKind};

use super::Shelf;
use crate::{
    browser::unique_id,
    session::Session,
    widgets::{Choice, Form, TextField},
    words,
};

pub type Options = Vec<(String, String)>;

/// A form that makes one edit, unless it has a complaint about its fields.
#[component]
pub fn EditForm(
    open: RwSignal<bool>,
    submit: &'static str,
    edit: Callback<(), Result<DesignsEdit, Failure>>,
    /// Is given what the edit created.
    #[prop(optional)]
    then: Option<Box<dyn Fn(Option<String>) + Send + Sync>>,
    children: Children,
) -> impl IntoView {
    let (session, then) = (Session::get(), std::sync::Arc::new(then));
    let action = move || -> Pin<Box<dyn Future<Output = Result<(), Failure>>>> {
        let (edit, then) = (edit.run(()), then.clone());
        Box::pin(async move {
            let created = session.edit(Edit::Designs(edit?)).await?;
            if let Some(then) = then.as_ref() {
                then(created);
            }
            Ok(())
        })
    };
    view! { <Form open submit action>{children()}</Form> }.into_any()
}

pub fn blank() -> RwSignal<String> {
    RwSignal::new(String::new())
}

pub fn filled(value: RwSignal<String>) -> Option<String> {
    Some(value.get()).filter(|it| !it.is_empty())
}

pub fn chosen(value: RwSignal<String>, what: &str) -> Result<String, Failure> {
    let next_step = "Choose one. If the list is empty, first make one with New.";
    filled(value).ok_or_else(|| words::failure(format!("No {what} is chosen."), next_step))
}

/// A list whose value is always one of its options: the first, until another is chosen.
pub fn select(
    label: impl Into<String>,
    value: RwSignal<String>,
    options: Signal<Options>,
) -> AnyView {
    Effect::new(move || {
        let options = options.read();
        if !options.iter().any(|it| it.0 == *value.read_untracked()) {
            value.set(options.first().map(|it| it.0.clone()).unwrap_or_default());
        }
    });
    let label: String = label.into();
    view! { <Choice label options value on_choose=move |key| value.set(key) /> }.into_any()
}

/// The things of some kinds, after an option for none of them.
pub fn things(
    none: &'static str,
    fits: impl Fn(ThingKind) -> bool + Send + Sync + 'static,
) -> Signal<Options> {
    let list = Shelf::get();
    Signal::derive(move || {
        let list = list.read();
        let fitting = list.things.iter().filter(|it| fits(it.kind));
        let named = fitting.map(|it| (it.thing.id.clone(), it.thing.label.clone()));
        [(String::new(), none.to_owned())]
            .into_iter()
            .chain(named)
            .collect()
    })
}

/// Options whose keys are their positions.
pub fn numbered(titles: impl IntoIterator<Item = impl Into<String>>) -> Options {
    let numbered = titles.into_iter().enumerate();
    numbered
        .map(|(at, title)| (at.to_string(), title.into()))
        .collect()
}

pub fn position(value: RwSignal<String>) -> usize {
    value.read().parse().unwrap_or(0)
}

/// An artifact that exists, or the name of a new one.
#[derive(Clone, Copy)]
pub struct ArtifactField {
    existing: RwSignal<String>,
    name: RwSignal<String>,
}

impl ArtifactField {
    pub fn new() -> Self {
        Self {
            existing: blank(),
            name: blank(),
        }
    }

    pub fn choice(self) -> Option<EntityChoice> {
        let existing = filled(self.existing).map(EntityChoice::Existing);
        existing.or_else(|| filled(self.name).map(EntityChoice::New))
    }

    pub fn view(self) -> AnyView {
        let Self { existing, name } = self;
        view! {
            <div class="field-row">
                {select("Specifies", existing, things("A new artifact", |it| it == ThingKind::Artifact))}
                <Show when=move || existing.read().is_empty()>
                    <TextField label="Name of the artifact" value=name placeholder="e.g. Car" />
                </Show>
            </div>
        }
        .into_any()
    }
}

/// It offers the known quantities, and fills in the unit of the one that is typed.
pub fn quantity_field(quantity: RwSignal<String>, unit: RwSignal<String>) -> AnyView {
    let (known, id, list) = (
        Shelf::get().get_untracked().quantities,
        unique_id(),
        unique_id(),
    );
    let offers = Vec::from_iter(
        known
            .iter()
            .map(|it| view! { <option value=it.0.clone()></option> }),
    );
    Effect::new(move || {
        let typed = quantity.get();
        if let Some((_, usual)) = known.iter().find(|it| it.0 == typed.trim()) {
            unit.set(usual.clone());
        }
    });
    view! {
        <div class="field">
            <label for=id.clone()>"Quantity"</label>
            <input id=id class="input" list=list.clone() autocomplete="off" placeholder="e.g. mass" bind:value=quantity />
            <datalist id=list>{offers}</datalist>
        </div>
    }
    .into_any()
}
