//! Why something is inferred: each step above the facts that it rests on.

use leptos::{attr::custom::custom_attribute, prelude::*};
use ontomill_protocol::{EntityKind, ProofStep, Reason, Request, Response, Statement};

use crate::{
    reasoning::{justifications, on_request},
    session::live,
    widgets::{Disclosure, EntityLink, FailureText, PlaceText, ValueText},
};

const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const SUBCLASS: &str = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
const SUBPROPERTY: &str = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf";
const EQUIVALENT_CLASS: &str = "http://www.w3.org/2002/07/owl#equivalentClass";
const EQUIVALENT_PROPERTY: &str = "http://www.w3.org/2002/07/owl#equivalentProperty";

#[component]
pub fn WhyButton(open: RwSignal<bool>) -> impl IntoView {
    view! { <Disclosure open>"Why?"</Disclosure> }
}

#[component]
pub fn Proof(statement: Statement) -> impl IntoView {
    let request = move || Some(Request::Explain(statement.clone()));
    let proof = live!(request, Response::Explanation(explanation) => explanation);
    let content = move || match (proof.value.get(), proof.failure.get()) {
        (Some(proof), _) => view! {
            <ol aria-label="Explanation">{proof.steps.into_iter().map(step).collect_view()}</ol>
            {proof.claim.map(|claim| on_request(claim, "Show the axioms"))}
        }
        .into_any(),
        (_, Some(failure)) => view! { <FailureText failure /> }.into_any(),
        _ => view! { <p class="hint">"Looking for the reason…"</p> }.into_any(),
    };
    view! { <div class="proof">{content}</div> }
}

fn step(step: ProofStep) -> impl IntoView {
    let (subject_kind, value_kind) = match step.property.id.as_str() {
        TYPE => (EntityKind::Individual, EntityKind::Class),
        SUBCLASS | EQUIVALENT_CLASS => (EntityKind::Class, EntityKind::Class),
        SUBPROPERTY | EQUIVALENT_PROPERTY => (EntityKind::Property, EntityKind::Property),
        _ => (EntityKind::Individual, EntityKind::Individual),
    };
    let reason = match step.reason {
        Reason::Asserted(place) => {
            view! { <span class="aside source">"stated in " <PlaceText place=Some(place) /></span> }.into_any()
        }
        Reason::Derived { by, code } => view! {
            <div class="because"><span class="aside">"because "</span> {by}</div>
            {code.map(|code| view! { <details><summary>"Show the rule"</summary><pre>{code}</pre></details> })}
        }
        .into_any(),
        Reason::Entailed(claim) => {
            let axioms = match step.depth {
                0 => justifications(claim),
                _ => on_request(claim, "Why?"),
            };
            view! { <span class="aside">"by OWL reasoning "</span> {axioms} }.into_any()
        }
        Reason::ShownAbove => view! { <span class="aside">"as shown above"</span> }.into_any(),
        Reason::NotFound => {
            view! { <span class="aside">"inferred; the search for its reason stopped here"</span> }.into_any()
        }
    };
    let level = custom_attribute("aria-level", step.depth + 1);
    view! {
        <li {..level} style=format!("--depth: {}", step.depth)>
            <span class="statement">
                <EntityLink entity=step.subject kind=subject_kind />
                " " <span title=step.property.id>{step.property.label}</span> " "
                <ValueText value=step.value kind=value_kind />
            </span>
            " "
            {reason}
        </li>
    }
}
