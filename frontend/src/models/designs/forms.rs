//! The forms that change one thing, besides those for its elements.

use leptos::prelude::*;
use ontomill_protocol::{DesignsEdit, EntityChoice, LimitForm, LimitSense, Named, ThingRow};

use super::fields::{
    ArtifactField, EditForm, blank, chosen, numbered, position, quantity_field, select, things,
};
use crate::widgets::TextField;

const SENSES: [(LimitSense, &str); 5] = [
    (LimitSense::Under, "under"),
    (LimitSense::AtMost, "at most"),
    (LimitSense::Over, "over"),
    (LimitSense::AtLeast, "at least"),
    (LimitSense::Between, "between"),
];

pub fn rename(open: RwSignal<bool>, Named { id, label }: Named) -> AnyView {
    let name = RwSignal::new(label);
    let edit = Callback::new(move |()| {
        Ok(DesignsEdit::Rename {
            id: id.clone(),
            name: name.get(),
        })
    });
    view! { <EditForm open submit="Rename" edit><TextField label="Name" value=name /></EditForm> }
        .into_any()
}

pub fn specify(open: RwSignal<bool>, row: ThingRow) -> AnyView {
    let field = ArtifactField::new();
    let edit = Callback::new(move |()| {
        let artifact = field.choice().unwrap_or(EntityChoice::New(String::new()));
        Ok(DesignsEdit::Specify {
            model: row.thing.id.clone(),
            artifact,
        })
    });
    view! { <EditForm open submit="Change" edit>{field.view()}</EditForm> }.into_any()
}

pub fn generalize(open: RwSignal<bool>, ThingRow { thing, kind, .. }: ThingRow) -> AnyView {
    let (general, own) = (blank(), thing.id.clone());
    let all = things("Choose…", move |it| kind.may_be_under(it));
    let options = Signal::derive(move || all.get().into_iter().filter(|it| it.0 != own).collect());
    let edit = Callback::new(move |()| {
        let general = chosen(general, "generalization")?;
        Ok(DesignsEdit::Generalize {
            id: thing.id.clone(),
            general,
            holds: true,
        })
    });
    let label = if kind.is_real() {
        "Type"
    } else {
        "Special case of"
    };
    view! { <EditForm open submit="Add" edit>{select(label, general, options)}</EditForm> }
        .into_any()
}

pub fn limit(open: RwSignal<bool>, ThingRow { thing, kind, .. }: ThingRow) -> AnyView {
    let [quantity, about, sense, number, upper, unit] = [(); 6].map(|()| blank());
    let chosen_sense = move || SENSES[position(sense)].0;
    let edit = Callback::new(move |()| {
        let limit = LimitForm {
            quantity: quantity.get(),
            of_device: kind.is_model() && position(about) == 0,
            sense: chosen_sense(),
            number: number.get(),
            upper: upper.get(),
            unit: unit.get(),
        };
        Ok(DesignsEdit::AddLimit {
            id: thing.id.clone(),
            limit,
        })
    });
    let subjects = Signal::stored(numbered(["The device", "The environment"]));
    view! {
        <EditForm open submit="Add" edit>
            <div class="field-row">
                {quantity_field(quantity, unit)}
                {kind.is_model().then(|| select("About", about, subjects))}
            </div>
            <div class="field-row designs-amounts">
                {select("Must be", sense, Signal::stored(numbered(SENSES.map(|it| it.1))))}
                <TextField label="Number" value=number placeholder="e.g. 2000" />
                <Show when=move || chosen_sense() == LimitSense::Between>
                    <TextField label="And" value=upper />
                </Show>
                <TextField label="Unit" value=unit placeholder="e.g. kg" />
            </div>
            <p class="hint">"Units of one kind are converted, so 2 t equals 2000 kg."</p>
        </EditForm>
    }
    .into_any()
}

pub fn value(open: RwSignal<bool>, row: ThingRow) -> AnyView {
    let [quantity, number, unit] = [(); 3].map(|()| blank());
    let edit = Callback::new(move |()| {
        Ok(DesignsEdit::SetValue {
            id: row.thing.id.clone(),
            quantity: quantity.get(),
            number: number.get(),
            unit: unit.get(),
        })
    });
    view! {
        <EditForm open submit="Set" edit>
            <div class="field-row designs-amounts">
                {quantity_field(quantity, unit)}
                <TextField label="Number" value=number />
                <TextField label="Unit" value=unit placeholder="e.g. kg" />
            </div>
        </EditForm>
    }
    .into_any()
}
