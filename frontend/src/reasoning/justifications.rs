//! Minimal sets of axioms from which something follows, one more at each request.

use leptos::prelude::*;
use ontomill_protocol::{
    AxiomRow, Claim, Effort, Outlook, ReasoningRequest, ReasoningResponse, Request, Response,
};
use thaw::{Spinner, SpinnerSize};

use super::axioms::axiom_row;
use crate::{
    session::live,
    widgets::{Disclosure, FailureText},
};

/// A button with this label, which shows the explanations below itself.
pub fn on_request(claim: Claim, label: &'static str) -> AnyView {
    let open = RwSignal::new(false);
    view! {
        <Disclosure open>{label}</Disclosure>
        {move || open.get().then(|| justifications(claim.clone()))}
    }
    .into_any()
}

pub fn justifications(claim: Claim) -> AnyView {
    let (count, effort) = (RwSignal::new(1), RwSignal::new(Effort::default()));
    let request = move || {
        Some(Request::Reasoning(ReasoningRequest::Justify {
            claim: claim.clone(),
            count: count.get(),
            effort: effort.get(),
        }))
    };
    let search = live!(request, Response::Reasoning(ReasoningResponse::Justifications(it)) => it);
    let found = Memo::new(move |_| search.value.get().map(|it| it.found).unwrap_or_default());
    let outlook = Memo::new(move |_| search.value.read().as_ref().map(|it| it.outlook));
    let explanation = move |(at, axioms): (usize, Vec<AxiomRow>)| {
        let lead = match (at, axioms.len()) {
            (0, 0) => "This holds in any ontology.",
            (0, 1) => "This follows from one axiom:",
            (0, _) => "This follows from these axioms together:",
            (_, 1) => "It also follows from this one:",
            _ => "It also follows from these:",
        };
        axiom_list(lead, at + 1, axioms)
    };
    let sufficient = move || {
        let lead = "This follows from these axioms, though some may not be needed:";
        Some(axiom_list(lead, 1, search.value.get()?.sufficient?))
    };
    let remark = move || match (outlook.get(), found.read().is_empty()) {
        (_, true) if search.pending.get() => "Looking for the reason…",
        _ if search.pending.get() => "Looking…",
        (Some(Outlook::NoMore), true) => "It does not follow from the OWL axioms alone.",
        (Some(Outlook::NoMore), false) => "There is no other explanation.",
        (Some(Outlook::OutOfBudget), _) => "The search ran out of budget.",
        _ => "",
    };
    let is_spent = move || outlook.get() == Some(Outlook::OutOfBudget);
    let look_further = move |_| match is_spent() {
        _ if search.pending.get() => {}
        true => effort.update(|it| it.0 += 1),
        false => count.set(found.read().len() + 1),
    };
    view! {
        <div class="justifications" role="group" aria-label="Reasons" aria-busy=move || search.pending.get().to_string()>
            <For each=move || found.get().into_iter().enumerate() key=|it| format!("{it:?}") children=explanation />
            {sufficient}
            {move || search.failure.get().map(|failure| view! { <FailureText failure /> })}
            <div class="toolbar">
                <Show when=move || outlook.get().is_some_and(|it| it != Outlook::NoMore)>
                    <button type="button" class="text-button" on:click=look_further>
                        {move || if is_spent() { "Search longer" } else { "Another explanation" }}
                    </button>
                </Show>
                <Show when=move || search.pending.get()><Spinner size=SpinnerSize::ExtraTiny /></Show>
                <span class="hint" aria-live="polite">{remark}</span>
            </div>
        </div>
    }
    .into_any()
}

fn axiom_list(lead: &'static str, number: usize, axioms: Vec<AxiomRow>) -> AnyView {
    let item = |axiom| view! { <li>{axiom_row(axiom)}</li> };
    view! {
        <p class="lead">{lead}</p>
        <ul aria-label=format!("Axioms of reason {number}")>{axioms.into_iter().map(item).collect_view()}</ul>
    }
    .into_any()
}
