//! What the Rules screen says while no check is selected.

use leptos::prelude::*;
use ontomill_protocol::{CheckRow, ChecksOverview, Page, Severity, Unchecked};

use super::{
    OffenderLists,
    verdict::{sign, time},
};
use crate::{
    address::Router,
    files::SchemaChecks,
    reasoning::ReasoningSection,
    session::Session,
    swrl::ClosedWorldSwitches,
    widgets::{PlaceText, SeverityIcon},
    words,
};

#[component]
pub fn Overview(overview: ReadSignal<Option<ChecksOverview>>) -> impl IntoView {
    let sections = move |overview: ChecksOverview| {
        let count = |(verdict, count)| {
            view! { <li>{sign(None, verdict)} " " <strong>{words::number(count)}</strong></li> }
        };
        view! {
            <ul class="verdict-counts">{overview.verdicts.into_iter().map(count).collect_view()}</ul>
            <section aria-label="Not checked">
                <header><h3>"Not checked"</h3></header>
                {gaps(overview.unchecked)}
            </section>
        }
    };
    let slowest = move || {
        let checks = overview
            .get()
            .map(|it| it.slowest)
            .filter(|it| !it.is_empty())?;
        Some(view! {
            <section aria-label="Slowest">
                <header><h3>"Slowest"</h3></header>
                {checks.into_iter().map(slow).collect_view()}
            </section>
        })
    };
    view! {
        <header class="entity-heading"><h2>"Overview"</h2></header>
        <div class="detail-body" tabindex="0">
            {move || overview.get().map(sections)}
            <SchemaChecks />
            <ReasoningSection />
            {slowest}
            <OffenderLists class=None />
            <ClosedWorldSwitches />
        </div>
    }
}

fn slow(check: CheckRow) -> AnyView {
    let (router, key) = (Router::get(), check.key);
    view! {
        <p class="fact">
            <a class="value" href=move || router.href(|to| to.check = Some(key.clone()))>
                {check.class.label} ": " {check.title}
            </a>
            <span class="aside unbroken">{time(check.micros)}</span>
        </p>
    }
    .into_any()
}

fn gaps(gaps: Page<Unchecked>) -> AnyView {
    if gaps.total == 0 {
        let session = Session::get();
        let shortfalls = session.part(|status| status.reasoning.shortfalls);
        let wording = move || match session.working_on() {
            Some(_) => "Nothing so far; checking is still under way.",
            None if shortfalls.get() > 0 => "Only the axioms below.",
            None => "Nothing. Every rule, constraint and import was taken into account.",
        };
        return view! { <p class="hint">{wording}</p> }.into_any();
    }
    let rest = gaps.total - gaps.rows.len();
    view! {
        {gaps.rows.into_iter().map(gap).collect_view()}
        {(rest > 0).then(|| view! { <p class="hint">"And " {words::number(rest)} " more; a report lists them all."</p> })}
    }
    .into_any()
}

fn gap(gap: Unchecked) -> impl IntoView {
    let severity = if gap.failed {
        Severity::Error
    } else {
        Severity::Warning
    };
    view! {
        <p class=format!("problem {}", words::severity(severity)) role="note">
            <SeverityIcon severity />
            <span>{gap.message} " " <PlaceText place=gap.place /></span>
        </p>
    }
}
