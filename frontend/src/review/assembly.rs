//! The parts as a tree of assemblies.

use leptos::prelude::*;
use ontomill_protocol::{AssemblyQuery, AssemblyRow, Request, Response};

use super::{below::below_badge, individuals::classes};
use crate::{
    address::{Address, Filter, Layout, Router},
    session::live,
    widgets::{Empty, Folding, Gesture, Paging, Row, TallyBadge, VirtualList, twisty},
};

impl Row for AssemblyRow {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        self.part.id()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn is_open(&self) -> Option<bool> {
        self.open
    }
}

#[component]
pub fn AssemblyTree(filter: Memo<Filter>) -> impl IntoView {
    let router = Router::get();
    let selection = router.part(|address| address.individual.clone());
    view! {
        <PartTree filter selection ask=Request::Assembly select=|to, id| to.individual = Some(id)>
            <a href=move || router.href(|to| to.layout = Some(Layout::List))>"Look among all individuals"</a>
        </PartTree>
    }
}

/// The children follow the note that nothing matches.
#[component]
pub fn PartTree(
    filter: Memo<Filter>,
    selection: Memo<Option<String>>,
    ask: fn(AssemblyQuery) -> Request,
    select: fn(&mut Address, String),
    children: ChildrenFn,
) -> impl IntoView {
    let (router, way_out) = (Router::get(), StoredValue::new(children));
    let paging = Paging::new().follow(selection).rewind_on(filter);
    let folding = Folding::new(paging, filter);
    let request = move || {
        Some(ask(AssemblyQuery {
            parts: filter.get().query(paging.locate.get(), paging.window.get()),
            opened: folding.opened.get(),
            closed: folding.closed.get(),
        }))
    };
    let tree = live!(request, Response::Assembly(page) => page);
    let toggle = Callback::new(move |row: AssemblyRow| folding.toggle(row.key, row.open));
    // A part that is the same as another may be listed under that one's name.
    let found = Memo::new(move |_| {
        let page = tree.value.read();
        let page = page
            .as_ref()
            .filter(|_| paging.locate.get() == selection.get())?;
        let row = page.rows.get(page.located?.checked_sub(page.offset)?)?;
        Some(row.part.individual.id.clone())
    });
    let is_selected = move |row: &AssemblyRow| {
        [selection, found]
            .iter()
            .any(|it| it.read().as_deref() == row.id())
    };
    let choose = move |row: AssemblyRow, gesture: Gesture| {
        gesture.navigate(router, |to| select(to, row.part.individual.id));
    };
    view! {
        <VirtualList
            label="Assembly"
            paging
            page=tree.value
            render=move |row| assembly_row(row, toggle)
            is_selected
            on_choose=choose
            on_toggle=toggle
        />
        <Show when=move || tree.value.read().as_ref().is_some_and(|page| page.total == 0)>
            <Empty>
                <p>"No part matches."</p>
                {way_out.read_value()()}
            </Empty>
        </Show>
    }
    .into_any()
}

fn assembly_row(row: AssemblyRow, toggle: Callback<AssemblyRow>) -> AnyView {
    let arrow = twisty(row.clone(), toggle);
    let label = row.part.individual.label;
    let quantity = row.quantity.map(|quantity| {
        let title = format!("The assembly above uses {quantity}");
        view! { <span class="quantity" title=title>"×" {quantity}</span> " " }
    });
    let total = row.total.map(|(total, product)| {
        let text = format!("{total} in {product}");
        view! { <span class="total" title=text.clone()>{text.clone()}</span> }
    });
    view! {
        {arrow}
        <span class="name part" class:passed-over=!row.matches title=label.clone()>{label.clone()}</span>
        " "
        {quantity}
        {row.closes_cycle.then(|| view! { <span class="tag">"contains itself"</span> })}
        {classes(row.part.asserted, row.part.inferred)}
        {total}
        {below_badge(row.part.problems_below)}
        <TallyBadge tally=row.part.problems />
    }
    .into_any()
}
