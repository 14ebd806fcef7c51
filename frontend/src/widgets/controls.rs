//! Buttons, fields and choices, each with its accessible name.

use leptos::prelude::*;
use thaw::{Button, ButtonAppearance, ButtonType};

use super::{Glyph, Icon};
use crate::{browser::unique_id, session::Session};

/// Holds controls that change the workspace; a read-only link shows none of them.
#[component]
pub fn Editing(children: ChildrenFn) -> impl IntoView {
    let editable = Session::get().editable;
    move || editable.get().then(|| children())
}

#[component]
pub fn Action(
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] primary: bool,
    #[prop(optional)] glyph: Option<Glyph>,
    children: Children,
) -> impl IntoView {
    let appearance = if primary {
        ButtonAppearance::Primary
    } else {
        ButtonAppearance::Secondary
    };
    view! {
        <Button appearance button_type=ButtonType::Button on_click=move |_| on_press.run(())>
            {glyph.map(|glyph| view! { <Icon glyph /> })}
            {children()}
        </Button>
    }
}

#[component]
pub fn IconButton(
    glyph: Glyph,
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <button
            type="button"
            class="icon-button"
            aria-label=label
            title=label
            disabled=disabled
            on:click=move |_| on_press.run(())
        >
            <Icon glyph />
        </button>
    }
}

/// One of the ways to start, among `.cards`.
pub fn card(name: &'static str, summary: &'static str, on_press: impl Fn() + 'static) -> AnyView {
    view! {
        <button type="button" on:click=move |_| on_press()>
            <strong>{name}</strong>
            <span>{summary}</span>
        </button>
    }
    .into_any()
}

/// A button that shows or hides something next to it.
#[component]
pub fn Disclosure(open: RwSignal<bool>, children: Children) -> impl IntoView {
    view! {
        <button
            type="button"
            class="text-button"
            aria-expanded=move || open.get().to_string()
            on:click=move |_| open.update(|open| *open = !*open)
        >
            {children()}
        </button>
    }
}

#[component]
pub fn TextField(
    label: &'static str,
    value: RwSignal<String>,
    #[prop(optional)] hint: Option<&'static str>,
    #[prop(optional, into)] placeholder: MaybeProp<String>,
    #[prop(optional)] multiline: bool,
) -> impl IntoView {
    let id = unique_id();
    let placeholder = move || placeholder.get();
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            {if multiline {
                view! { <textarea id=id class="input" rows="3" placeholder=placeholder bind:value=value></textarea> }.into_any()
            } else {
                view! { <input id=id class="input" autocomplete="off" placeholder=placeholder bind:value=value /> }.into_any()
            }}
            {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
        </div>
    }
}

#[component]
pub fn FilterBox(
    label: &'static str,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_input: Callback<(String,)>,
) -> impl IntoView {
    view! {
        <input
            type="search"
            class="input filter"
            aria-label=label
            placeholder=label
            prop:value=value
            on:input=move |event| on_input.run((event_target_value(&event),))
        />
    }
}

/// A drop-down list of keys with their wording. It shows `value`, also after a refused choice.
#[component]
pub fn Choice(
    #[prop(into)] label: String,
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_choose: Callback<(String,)>,
    /// Leaves the label to screen readers, where the options speak for themselves.
    #[prop(optional)]
    bare: bool,
) -> impl IntoView {
    let id = unique_id();
    let chosen = Trigger::new();
    let option = move |(key, wording): (String, String)| {
        let own = key.clone();
        let selected = move || {
            chosen.track();
            *value.read() == own
        };
        view! { <option value=key prop:selected=selected>{wording}</option> }
    };
    let on_change = move |event| {
        on_choose.run((event_target_value(&event),));
        chosen.notify();
    };
    view! {
        <div class="field">
            <label for=id.clone() class:unseen=bare>{label}</label>
            <select id=id class="input" on:change=on_change>
                <For each=move || options.get() key=Clone::clone children=option />
            </select>
        </div>
    }
}

pub fn options(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs
        .iter()
        .map(|&(key, wording)| (key.to_owned(), wording.to_owned()))
        .collect()
}

#[component]
pub fn Tick(
    label: &'static str,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<(bool,)>,
) -> impl IntoView {
    view! {
        <label class="tick">
            <input
                type="checkbox"
                prop:checked=checked
                on:change=move |event| on_change.run((event_target_checked(&event),))
            />
            {label}
        </label>
    }
}
