//! The templates under their schemas, and the DEXs.

use leptos::prelude::*;
use ontomill_protocol::{Named, Tally, TemplateList, TemplateRow};

use super::Catalogue;
use crate::{
    address::Router,
    widgets::{Empty, FilterBox, Gesture, Paging, Row, TallyBadge, VirtualList, page_of},
};

#[derive(Clone, PartialEq)]
enum Entry {
    Heading(String),
    Template(TemplateRow),
    Dex(Named),
}

impl Row for Entry {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        match self {
            Self::Heading(_) => None,
            Self::Template(row) => Some(&row.id),
            Self::Dex(dex) => Some(&dex.id),
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Heading(_) => 0,
            Self::Template(row) => row.depth + 1,
            Self::Dex(_) => 1,
        }
    }
}

#[component]
pub fn List() -> impl IntoView {
    let (router, list) = (Router::get(), Catalogue::get().list);
    let selection = router.part(|address| address.dex.clone().or(address.template.clone()));
    let text = RwSignal::new(String::new());
    let filter = Memo::new(move |_| text.read().trim().to_lowercase());
    let entries = Memo::new(move |_| Some(entries(list.read().as_ref()?, &filter.read())));
    let paging = Paging::new().follow(selection).rewind_on(filter);
    let page = Memo::new(move |_| page_of(entries.read().as_ref()?, paging));
    let choose = move |entry: Entry, gesture: Gesture| match entry {
        Entry::Heading(_) => {}
        Entry::Template(row) => {
            gesture.navigate(router, |to| to.show_template(&row.id, to.template_view));
        }
        Entry::Dex(dex) => gesture.navigate(router, |to| to.show_dex(&dex.id)),
    };
    let emptiness = move || match filter.read().is_empty() {
        true => "No templates yet.",
        false => "Nothing matches.",
    };
    view! {
        <div class="pane-tools">
            <FilterBox label="Filter templates" value=text on_input=move |typed| text.set(typed) />
        </div>
        <div class="list-area">
            <VirtualList
                label="Templates by schema"
                paging
                page
                render
                is_selected=move |entry: &Entry| entry.id().is_some() && selection.read().as_deref() == entry.id()
                on_choose=choose
            />
            <Show when=move || entries.read().as_ref().is_some_and(Vec::is_empty)>
                <Empty><p>{emptiness}</p></Empty>
            </Show>
        </div>
    }
}

fn entries(list: &TemplateList, filter: &str) -> Vec<Entry> {
    let passes = |name: &str| name.to_lowercase().contains(filter);
    let mut entries = Vec::new();
    let mut schema = None;
    for row in list.templates.iter().filter(|row| passes(&row.name)) {
        if schema.replace(&row.schema) != Some(&row.schema) {
            entries.push(Entry::Heading(row.schema.clone()));
        }
        // Under a filter, the row above a variant need not be its parent.
        let depth = if filter.is_empty() { row.depth } else { 0 };
        entries.push(Entry::Template(TemplateRow {
            depth,
            ..row.clone()
        }));
    }
    for (at, dex) in list.dexes.iter().filter(|it| passes(&it.name)).enumerate() {
        if at == 0 {
            entries.push(Entry::Heading("DEXs".to_owned()));
        }
        entries.push(Entry::Dex(Named {
            id: dex.id.clone(),
            label: dex.name.clone(),
        }));
    }
    entries
}

fn render(entry: Entry) -> AnyView {
    let (name, errors) = match entry {
        Entry::Heading(name) => {
            return view! { <strong class="name" title=name.clone()>{name.clone()}</strong> }
                .into_any();
        }
        Entry::Template(row) => (row.name, row.errors),
        Entry::Dex(dex) => (dex.label, 0),
    };
    view! {
        <span class="name" title=name.clone()>{name.clone()}</span>
        <span class="spacer"></span>
        {error_badge(errors)}
    }
    .into_any()
}

pub fn error_badge(errors: usize) -> impl IntoView {
    let tally = Tally {
        errors,
        ..Tally::default()
    };
    view! { <TallyBadge tally /> }
}
