//! Whether the reasoner's answer is complete, and the axioms that it could not use.

use leptos::prelude::*;
use ontomill_protocol::{
    Reasoning, ReasoningRequest, ReasoningResponse, ReasoningState, Request, Response, Severity,
    Shortfall, Window,
};

use super::axioms::axiom_row;
use crate::{
    address::{Router, Tab},
    session::{Session, live},
    widgets::{PAGE_SIZE, Pager, SeverityIcon},
    words,
};

/// The status bar's few words, which lead to the section.
#[component]
pub fn ReasoningStatus() -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let reasoning = session.part(|status| status.reasoning);
    let href = move || router.href(|to| (to.tab, to.check) = (Tab::Rules, None));
    let is_lacking = move || {
        let Reasoning { state, shortfalls } = reasoning.get();
        match state {
            ReasoningState::Idle | ReasoningState::Running => false,
            ReasoningState::Finished => shortfalls > 0,
            _ => true,
        }
    };
    view! {
        <div class="reasoning-status" role="group" aria-label="OWL reasoning">
            <Show when=move || reasoning.read().state != ReasoningState::Idle>
                <a class:warning=is_lacking href=href>{move || in_brief(reasoning.get())}</a>
            </Show>
            {control(reasoning)}
        </div>
    }
}

fn in_brief(Reasoning { state, shortfalls }: Reasoning) -> String {
    let outcome = match state {
        ReasoningState::Idle | ReasoningState::Running => "still running",
        ReasoningState::Finished if shortfalls > 0 => {
            &format!("left out {}", words::count(shortfalls, "axiom"))
        }
        ReasoningState::Finished => "complete",
        ReasoningState::Inconsistent => "found a contradiction",
        ReasoningState::Cancelled => "cancelled",
        ReasoningState::OutOfBudget => "ran out of budget",
        ReasoningState::Incomplete => "incomplete",
    };
    format!("OWL reasoning {outcome}")
}

fn in_full(Reasoning { state, shortfalls }: Reasoning) -> &'static str {
    match state {
        ReasoningState::Idle => "It starts when the rules are done.",
        ReasoningState::Running => "Still running. What the rules alone find is shown meanwhile.",
        ReasoningState::Finished if shortfalls > 0 => {
            "Done, but for the axioms below. What is shown holds, and more may follow."
        }
        ReasoningState::Finished => "Complete. Every axiom was taken into account.",
        ReasoningState::Inconsistent => {
            "There is a contradiction, which is listed among the problems. Anything would follow \
             from it, so the reasoner sets it aside and works on the rest."
        }
        ReasoningState::Cancelled => {
            "Incomplete, because you cancelled it. What is shown holds, and more may follow."
        }
        ReasoningState::Incomplete => {
            "Incomplete, for the reason given above. What is shown holds, and more may follow."
        }
        ReasoningState::OutOfBudget => {
            "Incomplete, because it ran out of budget. What is shown holds, and more may follow."
        }
    }
}

/// One button that cancels and goes on, so that it keeps the focus.
fn control(reasoning: Memo<Reasoning>) -> impl IntoView {
    let session = Session::get();
    let offer = Memo::new(move |_| match reasoning.read().state {
        ReasoningState::Running => Some(("Cancel", ReasoningRequest::Cancel)),
        ReasoningState::Cancelled | ReasoningState::OutOfBudget => {
            Some(("Resume", ReasoningRequest::Resume))
        }
        _ => None,
    });
    let verb = move || offer.get().map_or("", |it| it.0);
    let press = move |_| {
        if let Some((_, request)) = offer.get_untracked() {
            session.run(session.ask(Request::Reasoning(request)));
        }
    };
    view! {
        <Show when=move || offer.read().is_some()>
            <button type="button" class="text-button" aria-label=move || format!("{} reasoning", verb()) on:click=press>
                {verb}
            </button>
        </Show>
    }
}

#[component]
pub fn ReasoningSection() -> impl IntoView {
    let reasoning = Session::get().part(|status| status.reasoning);
    let offset = RwSignal::new(0);
    let request = move || {
        Some(Request::Reasoning(ReasoningRequest::Shortfalls(Window {
            offset: offset.get(),
            limit: PAGE_SIZE,
        })))
    };
    let page = live!(request, Response::Reasoning(ReasoningResponse::Shortfalls(it)) => it).value;
    let total = Memo::new(move |_| page.read().as_ref().map(|it| it.total));
    let rows = move || {
        page.get()
            .map(|it| it.rows.into_iter().map(shortfall).collect_view())
    };
    view! {
        <section aria-label="OWL reasoning">
            <header><h3>"OWL reasoning"</h3></header>
            <p class="reasoning-outcome">{move || in_full(reasoning.get())} " " {control(reasoning)}</p>
            <Show when=move || total.get().is_some_and(|it| it != 0)>
                <p class="hint shortfalls">"Ignored, or used only in part:"</p>
                <ul class="shortfalls" aria-label="Axioms left out">{rows}</ul>
                <div class="toolbar aside"><Pager offset total noun="axiom" /></div>
            </Show>
        </section>
    }
}

fn shortfall(Shortfall { axiom, reason }: Shortfall) -> impl IntoView {
    view! {
        <li class="problem warning">
            <SeverityIcon severity=Severity::Warning />
            <div>{axiom_row(axiom)} <p>{reason}</p></div>
        </li>
    }
}
