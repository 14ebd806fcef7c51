//! The tree of properties, and the lists of datatypes and individuals.

use leptos::prelude::*;
use ontomill_protocol::{
    EntityKind, EntityQuery, EntityRow, FramesRequest, FramesResponse, Request, Response,
};

use crate::{
    address::Router,
    library::refactor::move_by_drag,
    session::live,
    widgets::{
        Empty, Gesture, Glyph, Icon, Inferred, Paging, Row, VirtualList, distinction, twisty,
    },
};

impl Row for EntityRow {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        Some(self.entity.id.as_str()).filter(|id| !id.is_empty())
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn is_open(&self) -> Option<bool> {
        self.open
    }
}

#[component]
pub fn EntityList(
    label: &'static str,
    kind: EntityKind,
    selection: Memo<Option<String>>,
    text: Memo<String>,
    inferred: RwSignal<bool>,
) -> impl IntoView {
    let router = Router::get();
    let paging = Paging::new().follow(selection).rewind_on(text);
    let closed = RwSignal::new(Vec::<String>::new());
    // A closed branch must not hide what is looked for.
    Effect::new(move || {
        text.track();
        paging.locate.track();
        closed.set(Vec::new());
    });
    let request = move || {
        Some(Request::Frames(FramesRequest::Entities(EntityQuery {
            kind,
            inferred: inferred.get(),
            text: text.get(),
            closed: closed.get(),
            locate: paging.locate.get(),
            window: paging.window.get(),
        })))
    };
    let list = live!(request, Response::Frames(FramesResponse::Entities(page)) => page);
    let toggle = Callback::new(move |row: EntityRow| {
        let key = row.id().unwrap_or(&row.entity.label).to_owned();
        closed.update(|keys| match row.open {
            Some(true) => keys.push(key),
            _ => keys.retain(|it| *it != key),
        });
    });
    let choose = move |row: EntityRow, gesture: Gesture| match row.id() {
        Some(id) => gesture.navigate(router, |to| to.class = Some(id.to_owned())),
        None if gesture == Gesture::Pressed => toggle.run(row),
        None => {}
    };
    let render = move |row: EntityRow| {
        let (is_heading, label) = (row.id().is_none(), row.entity.label.clone());
        let entity = row.entity.clone();
        let distinction = move || {
            let page = list.value.read();
            distinction(
                &entity,
                page.iter().flat_map(|it| &it.rows).map(|it| &it.entity),
            )
        };
        let name = match row.inferred {
            true => view! { <Inferred>{label}</Inferred> }.into_any(),
            false => label.into_any(),
        };
        view! {
            {(kind == EntityKind::Property).then(|| twisty(row.clone(), toggle))}
            <span class="name" class:entity-group=is_heading class:struck=row.deprecated title=row.entity.id>{name}</span>
            {row.deprecated.then(|| view! { <span class="unseen">" deprecated"</span> })}
            {row.locked.then(|| view! { <Icon glyph=Glyph::LOCK label="locked" /> })}
            {distinction}
        }
        .into_any()
    };
    let emptiness = move || match text.read().is_empty() {
        true => format!("No {} yet.", label.to_lowercase()),
        false => "Nothing matches.".to_owned(),
    };
    let dragging = (kind == EntityKind::Property).then(|| {
        move_by_drag(
            |row: &EntityRow| row.parent.clone(),
            |row| row.locked || row.id().is_none(),
        )
    });
    view! {
        <div class="list-area">
            <VirtualList
                label
                paging
                page=list.value
                render
                is_selected=move |row: &EntityRow| row.id().is_some() && selection.read().as_deref() == row.id()
                on_choose=choose
                on_toggle=toggle
                dragging
            />
            <Show when=move || list.value.read().as_ref().is_some_and(|page| page.total == 0)>
                <Empty>{emptiness}</Empty>
            </Show>
        </div>
    }
}
