//! One BOM as a tree, with its filters.

use leptos::prelude::*;
use ontomill_protocol::{
    BomItem, BomName, BomRequest, BomResponse, BomRow, BomSide, BomSummary, BomTreeQuery,
    ItemState, Page, Request, Response,
};

use super::{ChooseBom, state_tag};
use crate::{
    address::Router,
    session::live,
    widgets::{
        Choice, Empty, FilterBox, Folding, Gesture, Paging, Row, SeverityIcon, VirtualList, twisty,
    },
    words,
};

impl Row for BomRow {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        Some(&self.item.id)
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn is_open(&self) -> Option<bool> {
        self.open
    }
}

#[derive(Clone, Copy)]
pub struct Tree {
    side: BomSide,
    pub paging: Paging,
    pub page: ReadSignal<Option<Page<BomRow>>>,
    /// The item that was last selected on this side.
    pub chosen: RwSignal<Option<BomName>>,
    text: RwSignal<String>,
    state: RwSignal<Option<ItemState>>,
    toggle: Callback<BomRow>,
}

impl Tree {
    pub fn new(side: BomSide, item: Memo<Option<BomItem>>) -> Self {
        let (text, state) = (RwSignal::new(String::new()), RwSignal::new(None));
        let filter = Memo::new(move |_| (text.get(), state.get()));
        // The selected item, or else what it is linked to here.
        let sought = Memo::new(move |_| {
            let item = item.read();
            let BomItem { item, partners, .. } = item.as_ref()?;
            let mut all = [item].into_iter().chain(partners.iter().map(|it| &it.item));
            all.find(|it| it.side == side).map(|it| it.id.clone())
        });
        let paging = Paging::new().follow(sought).rewind_on(filter);
        let chosen = RwSignal::new(None);
        Effect::new(move || {
            if let Some(item) = item.get().filter(|it| it.item.side == side) {
                chosen.set(Some(item.item));
            }
        });
        let folding = Folding::new(paging, filter);
        let request = move || {
            Some(Request::Bom(BomRequest::Tree(BomTreeQuery {
                side,
                text: text.get(),
                state: state.get(),
                opened: folding.opened.get(),
                closed: folding.closed.get(),
                locate: paging.locate.get(),
                window: paging.window.get(),
            })))
        };
        let page = live!(request, Response::Bom(BomResponse::Tree(it)) => it).value;
        let toggle = Callback::new(move |row: BomRow| folding.toggle(row.key, row.open));
        Self {
            side,
            paging,
            page,
            chosen,
            text,
            state,
            toggle,
        }
    }
}

#[component]
pub fn TreePane(
    tree: Tree,
    summary: Memo<BomSummary>,
    item: Memo<Option<BomItem>>,
) -> impl IntoView {
    let (
        router,
        Tree {
            side,
            paging,
            page,
            chosen,
            text,
            state,
            toggle,
        },
    ) = (Router::get(), tree);
    let [title, filter, choose, revise] = match side {
        BomSide::Engineering => [
            "Engineering BOM",
            "Filter engineering items",
            "Choose the engineering BOM",
            "New EBOM revision",
        ],
        BomSide::Manufacturing => [
            "Manufacturing BOM",
            "Filter manufacturing items",
            "Choose the manufacturing BOM",
            "New MBOM revision",
        ],
    };
    let overview = Memo::new(move |_| summary.read().sides[side as usize].clone());
    let is_there = Memo::new(move |_| overview.read().is_some());
    let name = move || overview.get().map(|it| it.name);
    let options = Signal::derive(move || {
        let counts = overview.get().map(|it| it.states).unwrap_or_default();
        let all = (
            String::new(),
            format!("All ({})", words::number(counts.iter().sum())),
        );
        let each = ItemState::ALL.into_iter().zip(counts);
        let each = each.map(|(it, count)| {
            (
                it.word().to_owned(),
                format!("{} ({})", it.word(), words::number(count)),
            )
        });
        Vec::from_iter([all].into_iter().chain(each))
    });
    let value = Signal::derive(move || state.get().map_or("", ItemState::word).to_owned());
    let on_choose =
        move |key: String| state.set(ItemState::ALL.into_iter().find(|it| it.word() == key));
    let select = move |row: BomRow, gesture: Gesture| {
        gesture.navigate(router, |to| to.subject = Some(row.item.id.clone()));
        chosen.set(Some(row.item));
    };
    let is_selected = move |row: &BomRow| {
        chosen
            .read()
            .as_ref()
            .is_some_and(|it| it.id == row.item.id)
    };
    let content = move || {
        match is_there.get() {
        false => view! {
            <Empty>
                <p>{format!("There is no {} BOM to compare with yet.", side.word())}</p>
                <ChooseBom side label=choose primary=true />
            </Empty>
        }
        .into_any(),
        true => view! {
            <div class="pane-tools">
                <FilterBox label=filter value=text on_input=move |typed| text.set(typed) />
                <Choice label=format!("State of {} items", side.word()) bare=true options value on_choose />
            </div>
            <div class="list-area">
                <VirtualList
                    label=title
                    paging
                    page
                    render=move |row| bom_row(row, toggle, item)
                    is_selected
                    on_choose=select
                    on_toggle=toggle
                />
                <Show when=move || page.read().as_ref().is_some_and(|it| it.total == 0)>
                    <Empty><p>"No item matches."</p></Empty>
                </Show>
            </div>
        }
        .into_any(),
    }
    };
    view! {
        <section class=format!("pane bom-tree {}", side.word()) aria-label=title>
            <header class="pane-heading">
                <div>
                    <h2>{title}</h2>
                    <div class="place" title=name>{name}</div>
                </div>
                <Show when=move || is_there.get()>
                    <ChooseBom side label=revise />
                </Show>
            </header>
            {content}
        </section>
    }
    .into_any()
}

fn bom_row(row: BomRow, toggle: Callback<BomRow>, selected: Memo<Option<BomItem>>) -> AnyView {
    let arrow = twisty(row.clone(), toggle);
    let BomName {
        id,
        label,
        number,
        state,
        ..
    } = row.item;
    let is_partner = move || {
        let selected = selected.read();
        selected
            .iter()
            .flat_map(|it| &it.partners)
            .any(|it| it.item.id == id)
    };
    let partners = row.partners.first().map(|first| {
        let more = (row.partner_count > 1).then(|| format!(" +{}", row.partner_count - 1));
        // The name of an item that is the same would only repeat this one's.
        let is_told = first.item.label != label || more.is_some();
        let sign = if first.is_same { '=' } else { '↔' };
        let text = format!("{sign} {}{}", first.item.label, more.unwrap_or_default());
        if is_told { text } else { String::new() }
    });
    let tags = [
        (row.closes_cycle, "contains itself"),
        (row.is_changed, "changed"),
        (row.is_touched, "touched"),
    ];
    let tags = tags.into_iter().filter(|it| it.0);
    let severity = row.severity.filter(|_| state != ItemState::Isolated);
    let title = format!("{label} {number}");
    view! {
        {arrow}
        <span class="name part" class:passed-over=!row.matches class:partner=is_partner title=title>{label}</span>
        " "
        {row.quantity.map(|it| view! { <span class="quantity" title=it.clone()>{format!("×{it} ")}</span> })}
        <span class="bom-more" class:numbered=!number.is_empty()><span>{number.clone()}</span> " " <span>{partners}</span></span>
        {tags.map(|it| view! { " " <span class="tag toned warning">{it.1}</span> }).collect_view()}
        {severity.map(|severity| view! { <SeverityIcon severity /> })}
        " "
        {state_tag(state)}
    }
    .into_any()
}
