//! Adding an action, and what can be done with one that is selected.

use leptos::prelude::*;
use ontomill_protocol::{
    DiagramEdit, DrawnPin, Match, Named, NodeKind, Port, Request, SchemaName, TemplatesRequest,
};

use super::{
    Board,
    inputs::InputDialog,
    inspector::Group,
    parts::{self, Part},
    ports,
};
use crate::{
    address::TemplateView,
    templates::{Catalogue, detail::template_link, draft::Changing},
    widgets::{Action, Choice, Glyph, Pick, Picker},
};

/// A picker's state, for the names in the template's schema.
pub fn schema_pick(board: Board, kind: SchemaName, initial: Option<String>) -> Pick {
    let request = move |text, limit| {
        Request::Templates(TemplatesRequest::Names {
            schema: board.draft.saved.read_untracked().schema.clone(),
            kind,
            text,
            limit,
        })
    };
    let named = |name: String| Named {
        id: name.clone(),
        label: name,
    };
    Pick::offering(request, initial.map(named))
}

#[component]
pub fn Adding() -> impl IntoView {
    let board = Board::get();
    let add = move |edit| {
        let last = parts::actions(&board.drawn.read_untracked().drawing);
        board.edit(edit, Some(Part::Action(last)));
    };
    let pick = schema_pick(board, SchemaName::Creatable, None);
    let on_pick = Callback::new(move |found: Match| {
        let entity = found.entity.label;
        add(DiagramEdit::AddCreation { entity });
    });
    let options = Memo::new(move |_| {
        let invitation = (String::new(), "Add a call…".to_owned());
        let callable = board.drawn.read().callable.clone().into_iter();
        Vec::from_iter(
            [invitation]
                .into_iter()
                .chain(callable.map(|it| (it.clone(), it))),
        )
    });
    let call = move |template| add(DiagramEdit::AddCall { template });
    let can_call = move || options.read().len() > 1;
    let adding_input = RwSignal::new(false);
    view! {
        <Changing>
            <Picker label="Add an entity" placeholder="Add an entity…" bare=true pick on_pick />
            <Show when=can_call>
                <Choice label="Add a call" bare=true options value=String::new() on_choose=call />
            </Show>
            <Action glyph=Glyph::ADD on_press=move || adding_input.set(true)>"New input"</Action>
            <InputDialog open=adding_input name=None />
        </Changing>
    }
}

pub fn details(board: Board, action: usize) -> AnyView {
    let part = Part::Action(action);
    let node = Memo::new(move |_| parts::node(&board.drawn.read().drawing, &part).cloned());
    let is_call = Memo::new(move |_| {
        node.get()
            .is_some_and(|it| matches!(it.kind, NodeKind::Call { .. }))
    });
    let outputs = move || match is_call.get() {
        true => template_of(board, Part::Action(action)),
        false => untrack(|| {
            let port = Port::Instance { action };
            (
                ports::flows(board, port.clone()),
                ports::naming(board, port),
            )
                .into_any()
        }),
    };
    let comment = Memo::new(move |_| node.get().map(|it| it.comment).unwrap_or_default());
    let set_comment = move |event| {
        let text = event_target_value(&event);
        let edit = DiagramEdit::SetComment { action, text };
        board.session.run(board.draft.change(Some(edit), |_| ()));
    };
    let count = Memo::new(move |_| parts::actions(&board.drawn.read().drawing));
    let mover = move |label: &'static str, to: Option<usize>| {
        let press = move |_| {
            if let Some(to) = to {
                let edit = DiagramEdit::MoveAction { action, to };
                board.edit(edit, Some(Part::Action(to)));
            }
        };
        let is_off = move || to.is_none_or(|to| to >= count.get());
        view! { <button type="button" class="text-button" disabled=is_off on:click=press>{label}</button> }
    };
    view! {
        {outputs}
        <Show when=move || board.draft.editable.get() || !comment.read().is_empty()>
            <Group title="Comment">
                <textarea
                    class="input"
                    rows="2"
                    aria-label="Comment"
                    readonly=move || !board.draft.editable.get()
                    prop:value=comment
                    on:change=set_comment
                ></textarea>
            </Group>
        </Show>
        <Changing>
            <div class="toolbar">
                {mover("Move earlier", action.checked_sub(1))}
                {mover("Move later", Some(action + 1))}
            </div>
        </Changing>
    }
    .into_any()
}

/// A link to the template that a node stands for, and the attributes of what that makes.
pub fn template_of(board: Board, part: Part) -> AnyView {
    let own = part.clone();
    let spare = Memo::new(move |_| {
        let node = parts::node(&board.drawn.read().drawing, &own).cloned();
        node.map(|it| it.spare_pins).unwrap_or_default()
    });
    let offer = move |pin: DrawnPin| {
        let select = move |_| board.select(Some(Part::Port(pin.port.clone())));
        view! { <button type="button" class="chip" on:click=select>{pin.label}</button> }
    };
    let list = Catalogue::get().list;
    let link = move || {
        let drawn = board.drawn.read();
        let name = &parts::node(&drawn.drawing, &part)?.title;
        let namesakes = list.get()?.templates.into_iter();
        let namesakes = namesakes.filter(|it| it.name.eq_ignore_ascii_case(name));
        let row = namesakes.min_by_key(|it| it.schema != drawn.template.schema)?;
        let (id, label) = (row.id, row.name);
        Some(view! { <p>"Go to " {template_link(Named { id, label }, TemplateView::Design)}</p> })
    };
    view! {
        {link}
        <Show when=move || board.draft.editable.get() && !spare.read().is_empty()>
            <Group title="Set an attribute">
                <div class="chips">{move || spare.get().into_iter().map(offer).collect_view()}</div>
            </Group>
        </Show>
    }
    .into_any()
}
