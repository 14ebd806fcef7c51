//! The things under their levels and kinds.

use leptos::prelude::*;
use ontomill_protocol::{Tally, ThingList, ThingRow};

use super::{Shelf, show_thing};
use crate::{
    address::Router,
    widgets::{Empty, FilterBox, Gesture, Paging, Row, TallyBadge, VirtualList, page_of},
};

#[derive(Clone, PartialEq)]
enum Entry {
    Heading(&'static str, usize),
    Thing(ThingRow),
}

impl Row for Entry {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        match self {
            Self::Heading(..) => None,
            Self::Thing(row) => Some(&row.thing.id),
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Heading(_, depth) => *depth,
            Self::Thing(_) => 2,
        }
    }
}

#[component]
pub fn List(selection: Memo<Option<String>>) -> impl IntoView {
    let (router, list, text) = (Router::get(), Shelf::get(), RwSignal::new(String::new()));
    let filter = Memo::new(move |_| text.read().trim().to_lowercase());
    let entries = Memo::new(move |_| entries(&list.read(), &filter.read()));
    let paging = Paging::new().follow(selection).rewind_on(filter);
    let page = Memo::new(move |_| page_of(&entries.read(), paging));
    let choose = move |entry: Entry, gesture: Gesture| {
        if let Entry::Thing(row) = entry {
            gesture.navigate(router, |to| show_thing(to, Some(row.thing.id)));
        }
    };
    view! {
        <div class="pane-tools">
            <FilterBox label="Filter things" value=text on_input=move |typed| text.set(typed) />
        </div>
        <div class="list-area">
            <VirtualList
                label="Things by level and kind"
                paging
                page
                render
                is_selected=move |entry: &Entry| entry.id().is_some() && selection.read().as_deref() == entry.id()
                on_choose=choose
            />
            <Show when=move || entries.read().is_empty()>
                <Empty><p>"Nothing matches."</p></Empty>
            </Show>
        </div>
    }
    .into_any()
}

fn entries(list: &ThingList, filter: &str) -> Vec<Entry> {
    let (mut entries, mut level, mut kind) = (Vec::new(), None, None);
    for row in (list.things.iter()).filter(|it| it.thing.label.to_lowercase().contains(filter)) {
        let is_real = row.kind.is_real();
        if level.replace(is_real) != Some(is_real) {
            let title = if is_real {
                "Real things (M0)"
            } else {
                "Product models (M1)"
            };
            entries.push(Entry::Heading(title, 0));
        }
        if kind.replace(row.kind) != Some(row.kind) {
            entries.push(Entry::Heading(row.kind.title(), 1));
        }
        entries.push(Entry::Thing(row.clone()));
    }
    entries
}

fn render(entry: Entry) -> AnyView {
    match entry {
        Entry::Heading(title, 0) => view! { <strong class="name">{title}</strong> }.into_any(),
        Entry::Heading(title, _) => view! { <span class="name aside">{title}</span> }.into_any(),
        Entry::Thing(ThingRow { thing, errors, .. }) => {
            let (title, tally) = (
                thing.label.clone(),
                Tally {
                    errors,
                    ..Tally::default()
                },
            );
            view! {
                <span class="name" title=title>{thing.label}</span>
                <span class="spacer"></span>
                <TallyBadge tally />
            }
            .into_any()
        }
    }
}
