//! The suggested links, the problems, and what the last revisions changed.

use leptos::prelude::*;
use ontomill_protocol::{
    BomChange, BomEdit, BomProblem, BomRequest, BomResponse, BomSummary, Request, Response,
    SuggestedLink, Window,
};

use super::{applying, edit_button, item_link, link_of};
use crate::{
    session::live,
    widgets::{Action, Editing, PAGE_SIZE, Pager, SeverityIcon},
    words,
};

/// How many of the items that a change touches are named.
const MOST_TOUCHED: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Suggestions,
    Problems,
    Changes,
}

impl List {
    const ALL: [Self; 3] = [Self::Suggestions, Self::Problems, Self::Changes];

    fn title(self) -> &'static str {
        ["Suggestions", "Problems", "Changes"][self as usize]
    }

    fn when_empty(self) -> &'static str {
        [
            "No items look alike that are not linked already.",
            "No isolated item, cycle, broken restriction or differing total.",
            "After a new revision of either BOM, its changes are listed here.",
        ][self as usize]
    }

    fn length(self, summary: &BomSummary) -> usize {
        [summary.suggestions, summary.problems, summary.changes][self as usize]
    }

    fn request(self, window: Window) -> BomRequest {
        [
            BomRequest::Suggestions,
            BomRequest::Problems,
            BomRequest::Changes,
        ][self as usize](window)
    }
}

#[component]
pub fn Lists(summary: Memo<BomSummary>) -> impl IntoView {
    // Until the user chooses, the list is the one with the next thing to do.
    let chosen = RwSignal::new(None);
    let shown = Memo::new(move |_| {
        let next = if summary.read().suggestions > 0 {
            List::Suggestions
        } else {
            List::Problems
        };
        chosen.get().unwrap_or(next)
    });
    let changes = Memo::new(move |_| summary.read().changes);
    Effect::new(move |earlier: Option<()>| {
        if changes.get() > 0 && earlier.is_some() {
            chosen.set(Some(List::Changes));
        }
    });
    let offset = RwSignal::new(0);
    Effect::new(move || {
        shown.track();
        offset.set(0);
    });
    let total = Memo::new(move |_| Some(shown.get().length(&summary.read())));
    let request = move || {
        let window = Window {
            offset: offset.get(),
            limit: PAGE_SIZE,
        };
        Some(Request::Bom(shown.get().request(window)))
    };
    let answer = live!(request, Response::Bom(it) => it).value;
    let rows = move || match answer.get() {
        Some(BomResponse::Suggestions(it)) => it.rows.into_iter().map(suggestion_row).collect(),
        Some(BomResponse::Problems(it)) => it.rows.into_iter().map(problem_row).collect(),
        Some(BomResponse::Changes(it)) => it.rows.into_iter().map(change_row).collect(),
        _ => Vec::new(),
    };
    let tab = move |list: List| {
        view! {
            <button type="button" aria-pressed=move || (shown.get() == list).to_string() on:click=move |_| chosen.set(Some(list))>
                {list.title()} " " <span class="count">{move || words::number(list.length(&summary.read()))}</span>
            </button>
        }
    };
    view! {
        <section class="bom-lists" aria-label="Reconciliation">
            <div class="bom-tabs" role="group" aria-label="List">{List::ALL.map(tab)}</div>
            <Editing>{move || bulk_actions(shown.get(), &summary.read())}</Editing>
            <div class="bom-rows" tabindex="0" role="group" aria-label="Entries">
                <ul class="bom-list" aria-label=move || shown.get().title()>{rows}</ul>
                <p class="hint" hidden=move || total.get() != Some(0)>{move || shown.get().when_empty()}</p>
            </div>
            <footer class="pane-footer" hidden=move || total.get() <= Some(PAGE_SIZE)><Pager offset total /></footer>
        </section>
    }
    .into_any()
}

fn bulk_actions(shown: List, summary: &BomSummary) -> AnyView {
    let accept = |only_exact| applying(BomEdit::AcceptAll { only_exact });
    let BomSummary {
        suggestions,
        exact_suggestions: exact,
        linkable_below,
        ..
    } = *summary;
    match shown {
        List::Suggestions if suggestions > 0 => view! {
            <div class="bom-actions">
                {(exact > 0 && exact < suggestions).then(|| view! {
                    <Action on_press=accept(true)>{format!("Accept {} exact", words::number(exact))}</Action>
                })}
                <Action primary=true on_press=accept(false)>"Accept all"</Action>
            </div>
        }
        .into_any(),
        List::Problems if linkable_below > 0 => view! {
            <div class="bom-actions">
                <p class="hint">"One BOM breaks down assemblies that the other lists as single items."</p>
                <Action on_press=applying(BomEdit::LinkBelow { assembly: None })>
                    {format!("Link the {} under them", words::count(linkable_below, "item"))}
                </Action>
            </div>
        }
        .into_any(),
        _ => ().into_any(),
    }
}

pub fn suggestion_row(suggestion: SuggestedLink) -> AnyView {
    let [one, other] = suggestion.ends;
    let name = format!("Accept {} as {}", one.label, other.label);
    let button = edit_button("Accept", name, BomEdit::Link(link_of([&one, &other], true)));
    let numbers = (one.number != other.number).then(|| {
        let [one, other] = [&one, &other].map(|it| {
            if it.number.is_empty() {
                "no number"
            } else {
                &it.number
            }
        });
        format!(" ({one}, {other})")
    });
    view! {
        <li>
            <div>
                {item_link(one.id, one.label)} " = " {item_link(other.id, other.label)}
                <div class="aside">{suggestion.is_exact.then_some("Exact: ")} {suggestion.reason} {numbers}</div>
            </div>
            {button}
        </li>
    }
    .into_any()
}

fn problem_row(problem: BomProblem) -> AnyView {
    let name = match problem.is_shown {
        true => item_link(problem.item.id, problem.item.label),
        false => problem.item.label.into_any(),
    };
    view! { <li><SeverityIcon severity=problem.severity /> <div>{name} <div>{problem.message}</div></div></li> }
        .into_any()
}

pub fn change_row(change: BomChange) -> AnyView {
    let name = match change.id {
        Some(id) => item_link(id, change.label),
        None => view! { <s>{change.label}</s> }.into_any(),
    };
    let more = change.touched.len().saturating_sub(MOST_TOUCHED);
    let touched = change.touched.into_iter().take(MOST_TOUCHED).enumerate();
    let touched = touched.map(
        |(at, it)| view! { {if at == 0 { "Touches " } else { ", " }} {item_link(it.id, it.label)} },
    );
    view! {
        <li>
            <div>
                {name} " " <span class="aside">{change.side.word()}</span>
                <div>{change.what}</div>
                <div class="aside">{touched.collect_view()} {(more > 0).then(|| format!(" and {more} more"))}</div>
            </div>
        </li>
    }
    .into_any()
}
