//! What can be read and done about the selected part, or else about the template.

use leptos::{ev, prelude::*};
use ontomill_protocol::Port;

use super::{
    Board,
    about::About,
    actions,
    faults::fault_notes,
    inputs,
    parts::{self, Part},
    ports,
};
use crate::{
    templates::draft::Changing,
    widgets::{Action, Glyph, IconButton},
};

#[component]
pub fn Inspector() -> impl IntoView {
    let board = Board::get();
    let shown = Memo::new(move |_| {
        let (drawn, part) = (board.drawn.read(), board.selection.get()?);
        let exists = parts::all(&drawn.drawing).any(|(other, _)| other == part);
        exists.then_some(part)
    });
    let content = move || match shown.get() {
        Some(part) => untrack(|| selected(board, part)),
        None => view! { <About /> }.into_any(),
    };
    view! {
        <section class="detail-body inspector" aria-label="Selection" tabindex="0">{content}</section>
    }
}

fn selected(board: Board, part: Part) -> AnyView {
    let is_inherited = matches!(&part, Part::Port(Port::Input(name))
        if board.drawn.read().inherited.iter().any(|it| it.name == *name));
    let can_go = !is_inherited && part.clone().removal().is_some();
    let details = match part.clone() {
        Part::Action(action) => actions::details(board, action),
        Part::Parent => actions::template_of(board, Part::Parent),
        Part::Port(Port::Input(name)) => inputs::details(board, name),
        Part::Port(port) => ports::details(board, port),
        Part::Flow(..) => ().into_any(),
    };
    let part = StoredValue::new(part);
    let name = Memo::new(move |_| parts::describe(&board.drawn.read().drawing, &part.read_value()));
    let faults = move || {
        let drawn = board.drawn.read();
        let own = parts::all(&drawn.drawing).filter(|it| it.0 == *part.read_value());
        let own = Vec::from_iter(own.flat_map(|it| it.1));
        fault_notes(&drawn, &|at, _| own.contains(&&at))
    };
    let removal = format!("Remove the {}", name.read().0.to_lowercase());
    let removal = move || {
        let label = removal.clone();
        can_go.then(|| view! { <IconButton glyph=Glyph::BIN label on_press=move || board.remove(part.get_value()) /> })
    };
    view! {
        <header class="inspector-heading">
            <h3><span>{name.read().0}</span> " " <strong>{move || name.get().1}</strong></h3>
            <Changing>{removal.clone()}</Changing>
            <IconButton glyph=Glyph::CLOSE label="Back to the template" on_press=move || board.select(None) />
        </header>
        <div>{faults}</div>
        {details}
    }
    .into_any()
}

/// A titled part of the inspector.
#[component]
pub fn Group(title: &'static str, children: Children) -> impl IntoView {
    view! { <section aria-label=title><h3>{title}</h3> {children()}</section> }
}

/// One text with its button, which Enter presses too.
#[component]
pub fn Entry(
    label: &'static str,
    button: &'static str,
    /// It replaces what is typed only when it changes.
    initial: Memo<String>,
    #[prop(into)] on_submit: Callback<(String,)>,
) -> impl IntoView {
    let text = RwSignal::new(initial.get_untracked());
    Effect::new(move || text.set(initial.get()));
    let submit = move || on_submit.run((text.get_untracked(),));
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Enter" {
            submit();
        }
    };
    view! {
        <div class="toolbar tight">
            <input class="input filter" aria-label=label autocomplete="off" bind:value=text on:keydown=on_key />
            <Action on_press=submit>{button}</Action>
        </div>
    }
    .into_any()
}
