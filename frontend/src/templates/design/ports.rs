//! A selected port: its flows, and all the ways to give it another.

use leptos::prelude::*;
use ontomill_protocol::{DiagramEdit, Drawing, DrawnPin, DrawnTemplate, Port};

use super::{
    Board,
    inspector::{Entry, Group},
    parts::{self, Part},
};
use crate::{
    templates::draft::Changing,
    widgets::{Glyph, IconButton},
};

pub fn details(board: Board, port: Port) -> AnyView {
    let own = port.clone();
    let pin = Memo::new(move |_| parts::pin(&board.drawn.read().drawing, &own).cloned());
    let type_name = move || {
        let pin = pin.get()?;
        let is_optional =
            matches!(pin.port, Port::Pin { .. } | Port::Attribute { .. }) && !pin.is_mandatory;
        Some(
            view! { <code>{pin.type_name}</code> " " {is_optional.then(|| view! { <span class="tag">"optional"</span> })} },
        )
    };
    let own = match port.clone() {
        Port::Pin { .. } | Port::Attribute { .. } => filling(board, port.clone(), pin),
        Port::Reference(name) => renaming(board, name),
        source => naming(board, source),
    };
    view! { <p>{type_name}</p> {flows(board, port)} {own} }.into_any()
}

/// The flows that a port has, and those that it could have.
pub fn flows(board: Board, port: Port) -> AnyView {
    let port = StoredValue::new(port);
    let named = move |find: fn(&Drawing, &Port) -> Vec<Port>| {
        Memo::new(move |_| {
            let drawing = &board.drawn.read().drawing;
            let ports = find(drawing, &port.read_value()).into_iter();
            Vec::from_iter(ports.map(|it| (parts::port_name(drawing, &it), it)))
        })
    };
    let (linked, fitting) = (named(parts::linked), named(parts::fitting));
    let link = move |(name, other): (String, Port)| {
        let (from, to) = parts::ends(port.get_value(), other);
        let removal = DiagramEdit::Disconnect { from, to };
        removable(board, name, "Disconnect", removal)
    };
    let offer = move |(name, other): (String, Port)| {
        let connect = move |_| board.connect(port.get_value(), other.clone());
        view! { <button type="button" class="chip" on:click=connect>{name}</button> }
    };
    let (title, invitation) = match port.read_value().is_source() {
        true => ("Flows to", "Connect to"),
        false => ("Flows from", "Connect from"),
    };
    view! {
        <Show when=move || !linked.read().is_empty()>
            <Group title>{move || linked.get().into_iter().map(link).collect_view()}</Group>
        </Show>
        <Show when=move || board.draft.editable.get() && !fitting.read().is_empty()>
            <Group title=invitation>
                <div class="chips">{move || fitting.get().into_iter().map(offer).collect_view()}</div>
            </Group>
        </Show>
    }
    .into_any()
}

fn removable(board: Board, name: String, verb: &str, removal: DiagramEdit) -> AnyView {
    let label = StoredValue::new(format!("{verb} {name}"));
    let removal = StoredValue::new(removal);
    let remove = move || board.edit(removal.get_value(), board.selection.get_untracked());
    view! {
        <div class="fact">
            <code class="value">{name}</code>
            <Changing><IconButton glyph=Glyph::CLOSE label=label.get_value() on_press=remove /></Changing>
        </div>
    }
    .into_any()
}

/// A pin's constants, and an input that is made for it.
fn filling(board: Board, port: Port, pin: Memo<Option<DrawnPin>>) -> AnyView {
    let port = StoredValue::new(port);
    let stay = move || Some(Part::Port(port.get_value()));
    let setting = move |texts| DiagramEdit::SetConstants {
        pin: port.get_value(),
        texts,
    };
    let texts = Memo::new(move |_| pin.get().map(|it| it.constants).unwrap_or_default());
    let has = move |test: fn(&DrawnPin) -> bool| pin.read().as_ref().is_some_and(test);
    let constants = move || {
        let row = |(at, text): (usize, &String)| {
            let mut rest = texts.get_untracked();
            rest.remove(at);
            removable(board, format!("'{text}'"), "Remove", setting(rest))
        };
        texts.get().iter().enumerate().map(row).collect_view()
    };
    let set = move |text| {
        let mut texts = texts.get_untracked();
        if !untrack(|| has(|it| it.is_many)) {
            texts.clear();
        }
        texts.push(text);
        board.edit(setting(texts), stay());
    };
    let initial = Memo::new(move |_| {
        let only = texts.get().pop().filter(|_| !has(|it| it.is_many));
        only.unwrap_or_default()
    });
    let free_name = Memo::new(move |_| input_name(&board.drawn.read(), &port.read_value()));
    let add_input = move |name: String| {
        let (name, pin) = (name.trim().to_owned(), port.get_value());
        board.edit(DiagramEdit::AddInput { name, pin }, stay());
    };
    let has_constants =
        move || !texts.read().is_empty() || board.draft.editable.get() && has(|it| it.is_simple);
    view! {
        <Show when=move || board.draft.editable.get() && has(|it| !it.is_bound || it.is_many || !it.constants.is_empty())>
            <Group title="New input">
                <Entry label="Name of the new input" button="Add input" initial=free_name on_submit=add_input />
            </Group>
        </Show>
        <Show when=has_constants>
            <Group title="Constant">
                {constants}
                <Changing><Entry label="Constant" button="Set constant" initial on_submit=set /></Changing>
            </Group>
        </Show>
    }
    .into_any()
}

/// The pin's own name, unless an input has it.
fn input_name(drawn: &DrawnTemplate, port: &Port) -> String {
    let (Port::Pin { name, .. } | Port::Attribute { name, .. }) = port else {
        return String::new();
    };
    let inputs = drawn.template.inputs.iter().chain(&drawn.inherited);
    free_name(name, &Vec::from_iter(inputs.map(|it| it.name.clone())))
}

fn free_name(stem: &str, taken: &[String]) -> String {
    let numbered = (2..taken.len() + 2).map(|number| format!("{stem}_{number}"));
    let mut names = [stem.to_owned()].into_iter().chain(numbered);
    let is_free = |name: &String| !taken.iter().any(|it| it.eq_ignore_ascii_case(name));
    names.find(is_free).unwrap_or_default()
}

/// Makes a source a reference parameter. The template's own name is offered until it is given.
pub fn naming(board: Board, from: Port) -> AnyView {
    let from = StoredValue::new(from);
    let initial = Memo::new(move |_| {
        let drawn = board.drawn.read();
        let taken = parts::pins(&drawn.drawing).filter_map(|pin| match &pin.port {
            Port::Reference(name) | Port::Inherited(name) => Some(name.clone()),
            _ => None,
        });
        let (taken, own) = (Vec::from_iter(taken), &drawn.template.name);
        let has_parent = parts::node(&drawn.drawing, &Part::Parent).is_some();
        let stem = match from.get_value() {
            _ if !has_parent && free_name(own, &taken) == *own => own.clone(),
            Port::Output { name, .. } | Port::Inherited(name) => name,
            Port::Instance { action } => parts::node(&drawn.drawing, &Part::Action(action))
                .map_or(String::new(), |node| node.title.to_lowercase()),
            _ => String::new(),
        };
        free_name(&stem, &taken)
    });
    let add = move |name: String| {
        let (name, from) = (name.trim().to_owned(), from.get_value());
        let selected = board.selection.get_untracked();
        board.edit(DiagramEdit::AddReference { name, from }, selected);
    };
    view! {
        <Changing>
            <Group title="Name it as a reference">
                <Entry label="Name of the reference" button="Add reference" initial on_submit=add />
            </Group>
        </Changing>
    }
    .into_any()
}

fn renaming(board: Board, name: String) -> AnyView {
    let initial = Memo::new(move |_| name.clone());
    let rename = move |to: String| {
        let (from, to) = (initial.get_untracked(), to.trim().to_owned());
        let renamed = Part::Port(Port::Reference(to.clone()));
        board.edit(DiagramEdit::RenameReference { from, to }, Some(renamed));
    };
    view! {
        <Changing>
            <Group title="Name">
                <Entry label="Name of the reference" button="Rename" initial on_submit=rename />
            </Group>
        </Changing>
    }
    .into_any()
}
