//! A text field that offers the workspace's entities, or what a request finds, by label.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::{
    EntityChoice, EntityKind, Failure, Match, Named, ObjectsResponse, Request, Response,
    TemplatesResponse,
};
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::{
    browser::unique_id,
    session::{Live, Session},
    words::failure,
};

const MATCHES: usize = 20;
/// The room that the list of matches wants below the field, before it opens upwards.
const POPUP_ROOM: f64 = 200.0;
const POPUP_MIN_WIDTH: f64 = 340.0;

/// What a picker holds.
#[derive(Clone, Copy)]
pub struct Pick {
    session: Session,
    kinds: &'static [EntityKind],
    /// Stands in for the search among all entities.
    offer: Option<Callback<(String, usize), Request>>,
    text: RwSignal<String>,
    picked: RwSignal<Option<String>>,
}

impl Pick {
    pub fn new(kinds: &'static [EntityKind], initial: Option<Named>) -> Self {
        let (id, label) = initial.map(|entity| (entity.id, entity.label)).unzip();
        Self {
            session: Session::get(),
            kinds,
            offer: None,
            text: RwSignal::new(label.unwrap_or_default()),
            picked: RwSignal::new(id),
        }
    }

    /// Offers what the request finds for a text, up to a limit.
    pub fn offering(
        request: impl Fn(String, usize) -> Request + Send + Sync + 'static,
        initial: Option<Named>,
    ) -> Self {
        Self {
            offer: Some(Callback::new(move |(text, limit)| request(text, limit))),
            ..Self::new(&[EntityKind::Individual], initial)
        }
    }

    pub fn is_blank(self) -> bool {
        self.text.read_untracked().trim().is_empty()
    }

    /// Follows what is picked from the list.
    pub fn picked(self) -> Option<String> {
        self.picked.get()
    }

    /// Follows the field. What was typed and not picked has no id.
    pub fn named(self) -> Option<Named> {
        let (id, label) = (self.picked.get().unwrap_or_default(), self.text.get());
        (!id.is_empty() || !label.trim().is_empty()).then_some(Named { id, label })
    }

    pub fn clear(self) {
        self.text.set(String::new());
        self.picked.set(None);
    }

    fn search(self, text: String) -> Request {
        match self.offer {
            Some(offer) => offer.run((text, MATCHES)),
            None => Request::Search {
                text,
                kinds: self.kinds.to_vec(),
                limit: MATCHES,
            },
        }
    }

    /// The first search after an edit indexes the names, which is best done before the first key.
    fn prepare(self) {
        let asked = self.session.ask(self.search(String::new()));
        leptos::task::spawn_local(async move { drop(asked.await) });
    }

    /// What was picked; else the one entity with the label that was typed; else a new name.
    pub fn choice(self, noun: &'static str) -> impl Future<Output = Result<EntityChoice, Failure>> {
        let picked = self.picked.get_untracked();
        let text = self.text.read_untracked().trim().to_owned();
        async move {
            if let Some(id) = picked {
                return Ok(EntityChoice::Existing(id));
            }
            if text.is_empty() {
                let message = format!("No {noun} is chosen.");
                return Err(failure(
                    message,
                    "Type part of its name and pick it from the list.",
                ));
            }
            let Some(matches) = matches_in(self.session.ask(self.search(text.clone())).await?)
            else {
                return Ok(EntityChoice::New(text));
            };
            let mut exact = matches
                .into_iter()
                .map(|found| found.entity)
                .filter(|entity| {
                    entity.id == text || entity.label.to_lowercase() == text.to_lowercase()
                });
            match (exact.next(), exact.next()) {
                (Some(entity), None) => Ok(EntityChoice::Existing(entity.id)),
                (None, _) => Ok(EntityChoice::New(text)),
                _ => Err(failure(
                    format!("More than one {noun} is called “{text}”."),
                    "Pick the right one from the list.",
                )),
            }
        }
    }

    /// Like [`Pick::existing`], for a field that may be left empty.
    pub fn optional(
        self,
        noun: &'static str,
    ) -> impl Future<Output = Result<Option<String>, Failure>> {
        let existing = (!self.is_blank()).then(|| self.existing(noun));
        async move {
            match existing {
                Some(existing) => existing.await.map(Some),
                None => Ok(None),
            }
        }
    }

    pub fn existing(self, noun: &'static str) -> impl Future<Output = Result<String, Failure>> {
        let choice = self.choice(noun);
        async move {
            match choice.await? {
                EntityChoice::Existing(id) => Ok(id),
                EntityChoice::New(text) => Err(failure(
                    format!("No {noun} is called “{text}”."),
                    "Type part of its name and pick it from the list.",
                )),
            }
        }
    }
}

#[component]
pub fn Picker(
    #[prop(into)] label: String,
    pick: Pick,
    #[prop(default = "Type to search")] placeholder: &'static str,
    #[prop(optional)] hint: Option<&'static str>,
    /// Leaves the label to screen readers.
    #[prop(optional)]
    bare: bool,
    /// Makes picking the end of the matter; Enter then takes the best match.
    #[prop(optional)]
    on_pick: Option<Callback<Match>>,
    #[prop(optional)] input: NodeRef<html::Input>,
    /// The id of a text elsewhere that says more about the field.
    #[prop(optional)]
    described_by: Option<String>,
    #[prop(optional, into)] invalid: Signal<bool>,
) -> impl IntoView {
    let id = StoredValue::new(unique_id());
    let part_id = move |part: &str| format!("{}-{part}", id.read_value());
    // The list floats over the page, so that no scrolling pane clips it. `None` while it is closed.
    let position = RwSignal::new(None::<String>);
    let active = RwSignal::new(None::<usize>);
    let request = move || {
        position
            .read()
            .is_some()
            .then(|| pick.search(pick.text.get()))
    };
    let found = Live::new(request, matches_in);
    let count = Memo::new(move |_| found.value.read().as_ref().map_or(0, Vec::len));
    let expanded = Memo::new(move |_| position.read().is_some() && count.get() > 0);

    let placeholder = move || match found.value.read().as_deref() {
        Some([]) if pick.offer.is_some() => "Nothing to choose from yet",
        _ => placeholder,
    };

    let open = move || position.set(input.get_untracked().map(|input| popup_position(&input)));
    let close = move || {
        position.set(None);
        active.set(None);
    };
    let accept = move |chosen: Match| {
        close();
        if let Some(on_pick) = on_pick {
            pick.clear();
            on_pick.run(chosen);
        } else {
            pick.text.set(chosen.entity.label);
            pick.picked.set(Some(chosen.entity.id));
        }
    };
    let accept_at = move |index: usize| {
        let chosen = found
            .value
            .with_untracked(|found| found.as_ref()?.get(index).cloned());
        if let Some(chosen) = chosen {
            accept(chosen);
        }
    };
    // The list may lag behind the typing, so the best match is asked for afresh.
    let accept_best = move || {
        let asked = pick.session.ask(pick.search(pick.text.get_untracked()));
        pick.session.run(async move {
            if let (Some(matches), false) = (matches_in(asked.await?), active.is_disposed()) {
                matches.into_iter().take(1).for_each(accept);
            }
            Ok(())
        });
    };
    let highlight = move |index: usize| {
        active.set(Some(index));
        if let Some(option) = document().get_element_by_id(&part_id(&index.to_string())) {
            let options = ScrollIntoViewOptions::new();
            options.set_block(ScrollLogicalPosition::Nearest);
            option.scroll_into_view_with_scroll_into_view_options(&options);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let count = if expanded.get_untracked() {
            count.get_untracked()
        } else {
            0
        };
        match (event.key().as_str(), active.get_untracked()) {
            ("ArrowDown", _) if count == 0 => open(),
            ("ArrowDown", at) => highlight(at.map_or(0, |at| (at + 1) % count)),
            ("ArrowUp", at) if count > 0 => highlight((at.unwrap_or(0) + count - 1) % count),
            ("Enter", Some(at)) => accept_at(at),
            ("Enter", None) if on_pick.is_some() && pick.is_blank() => open(),
            ("Enter", None) if on_pick.is_some() => accept_best(),
            ("Enter", None) => return close(),
            ("Escape", _) if count > 0 => close(),
            _ => return,
        }
        event.prevent_default();
    };
    let on_input = move |event| {
        pick.text.set(event_target_value(&event));
        pick.picked.set(None);
        active.set(None);
        open();
    };
    let option = move |(index, found): (usize, Match)| {
        view! {
            <li
                id=part_id(&index.to_string())
                role="option"
                aria-selected=move || (active.get() == Some(index)).to_string()
                title=found.entity.id
                on:click=move |_| accept_at(index)
            >
                <span class="name">{found.entity.label}</span>
                " "
                <span class="aside">{found.context}</span>
                {pick.kinds.is_empty().then(|| view! { " " <span class="tag">{kind_name(found.kind)}</span> })}
            </li>
        }
    };
    view! {
        <div class="field picker">
            <label for=part_id("input") class:unseen=bare>{label}</label>
            <input
                node_ref=input
                id=part_id("input")
                class="input"
                role="combobox"
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                aria-describedby=described_by
                aria-invalid=move || invalid.get().then_some("true")
                aria-autocomplete="list"
                aria-controls=part_id("matches")
                aria-expanded=move || expanded.get().to_string()
                aria-activedescendant=move || active.get().map(|at| part_id(&at.to_string()))
                prop:value=pick.text
                on:input=on_input
                on:focus=move |_| pick.prepare()
                on:click=move |_| open()
                on:blur=move |_| close()
                on:keydown=on_key
            />
            <ul
                id=part_id("matches")
                class="matches"
                role="listbox"
                aria-label="Matches"
                tabindex="-1"
                hidden=move || !expanded.get()
                style=move || position.get().unwrap_or_default()
                on:mousedown=|event| event.prevent_default()
            >
                {move || found.value.get().into_iter().flatten().enumerate().map(option).collect_view()}
            </ul>
            {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
        </div>
    }
}

fn matches_in(response: Response) -> Option<Vec<Match>> {
    let found = |entity, context| Match {
        entity,
        kind: EntityKind::Individual,
        context,
    };
    Some(match response {
        Response::Matches(matches) => matches,
        Response::Objects(ObjectsResponse::Choices(choices)) => {
            let choices = choices.into_iter();
            choices.map(|it| found(it.value, it.context)).collect()
        }
        Response::Templates(TemplatesResponse::Names(names)) => {
            let named = |label: String| Named {
                id: label.clone(),
                label,
            };
            let names = names.into_iter().map(named);
            names.map(|it| found(it, String::new())).collect()
        }
        _ => return None,
    })
}

fn kind_name(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "class",
        EntityKind::Property => "property",
        EntityKind::Datatype => "datatype",
        EntityKind::Individual => "individual",
    }
}

fn popup_position(input: &web_sys::Element) -> String {
    let field = input.get_bounding_client_rect();
    let height = window()
        .inner_height()
        .ok()
        .and_then(|it| it.as_f64())
        .unwrap_or_default();
    let below = height - field.bottom();
    let (side, distance, room) = if below < POPUP_ROOM && field.top() > below {
        ("bottom", height - field.top(), field.top())
    } else {
        ("top", field.bottom(), below)
    };
    let width = field.width().max(POPUP_MIN_WIDTH);
    let left = format!("clamp(0px, {}px, 100vw - {width}px)", field.left());
    format!("left:{left};width:min({width}px, 100vw);{side}:{distance}px;--room:{room}px")
}
