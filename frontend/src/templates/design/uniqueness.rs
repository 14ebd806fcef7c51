//! The constraints under which a template reuses an instance.

use leptos::prelude::*;
use ontomill_protocol::{FaultPlace, Uniqueness};

use super::{Board, faults::fault_notes, inspector::Group};
use crate::{
    templates::draft::Changing,
    widgets::{Choice, Dialog, Form, Glyph, IconButton},
    words::failure,
};

#[component]
pub fn UniquenessList() -> impl IntoView {
    let (board, open) = (Board::get(), RwSignal::new(false));
    let all = Memo::new(move |_| board.drawn.read().template.uniqueness.clone());
    let row = move |(at, rule): (usize, Uniqueness)| {
        let text = format!(
            "One {} for each {}",
            rule.entity,
            rule.attributes.join(" and ")
        );
        let label = StoredValue::new(format!("Remove: {text}"));
        let rule = StoredValue::new(rule);
        let remove = move || {
            let rule = rule.get_value();
            (board.draft).alter(move |it| it.uniqueness.retain(|other| *other != rule));
        };
        let place = FaultPlace::Uniqueness(at);
        view! {
            <div class="fact">
                <span class="value">{text}</span>
                <Changing><IconButton glyph=Glyph::BIN label=label.get_value() on_press=remove /></Changing>
            </div>
            {move || fault_notes(&board.drawn.read(), &|_, fault| fault.place == place)}
        }
    };
    let can_add = move || board.draft.editable.get() && !board.drawn.read().entities.is_empty();
    view! {
        <Show when=move || can_add() || !all.read().is_empty()>
            <Group title="Uniqueness">
                {move || all.get().into_iter().enumerate().map(row).collect_view()}
                <Show when=can_add>
                    <button type="button" class="text-button" on:click=move |_| open.set(true)>
                        "Add a uniqueness constraint"
                    </button>
                </Show>
            </Group>
        </Show>
        <Dialog open title="New uniqueness constraint">{form(board, open)}</Dialog>
    }
}

fn form(board: Board, open: RwSignal<bool>) -> AnyView {
    let entities = board.drawn.read_untracked().entities.clone();
    let options = Vec::from_iter(
        entities
            .iter()
            .map(|it| (it.entity.clone(), it.entity.clone())),
    );
    let entity = RwSignal::new(options.first().cloned().unwrap_or_default().0);
    let chosen = RwSignal::new(Vec::<String>::new());
    let choose = move |name| {
        entity.set(name);
        chosen.set(Vec::new());
    };
    let tick = move |name: &String| {
        let name = StoredValue::new(name.clone());
        let toggle = move |event| {
            chosen.write().retain(|it| *it != *name.read_value());
            if event_target_checked(&event) {
                chosen.write().push(name.get_value());
            }
        };
        view! {
            <label class="tick">
                <input type="checkbox" prop:checked=move || chosen.read().contains(&name.read_value()) on:change=toggle />
                {name.get_value()}
            </label>
        }
    };
    let ticks = move || {
        let own = entities.iter().find(|it| it.entity == *entity.read())?;
        Some(own.attributes.iter().map(tick).collect_view())
    };
    let action = move || {
        let (entity, attributes) = (entity.get(), chosen.get());
        let saving = (!attributes.is_empty()).then(|| {
            let rule = Uniqueness { entity, attributes };
            board.draft.change(None, |it| it.uniqueness.push(rule))
        });
        async move {
            let lack = || failure("No attribute is chosen.", "Tick at least one.");
            saving.ok_or_else(lack)?.await
        }
    };
    view! {
        <Form open submit="Add constraint" action>
            <p>"An instance that has the same values for these attributes is reused."</p>
            <Choice label="Entity" options value=entity on_choose=choose />
            <div class="field-row" role="group" aria-label="Attributes">{ticks}</div>
        </Form>
    }
    .into_any()
}
