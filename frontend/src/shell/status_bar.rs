use leptos::prelude::*;
use ontomill_protocol::{
    Classified, Halt, ReasoningState, Request, ReviewFilter, Severity, Status,
};
use thaw::{Spinner, SpinnerSize};

use crate::{
    address::{Filter, Router, Tab},
    reasoning::ReasoningStatus,
    session::Session,
    widgets::{SeverityIcon, settled_sign},
    words::{self, count, number},
};

/// The verdict on the whole workspace. It never says "no problems" while work is left to do.
#[component]
pub fn StatusBar() -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let working_on = Memo::new(move |_| session.working_on());
    let working = Memo::new(move |_| working_on.read().is_some());
    let halt = session.part(|status| status.halt.clone());
    let is_busy = Memo::new(move |_| working.get() && halt.read().is_none());
    let problems = session.part(|status| status.problems);
    let unchecked = session.part(|status| status.unchecked);
    let accepted = session.part(|status| status.accepted);
    let listing = move |findings: &'static str| {
        move || {
            router.href(|to| {
                to.tab = Tab::Review;
                to.filter = Filter::default();
                to.findings = findings.to_owned();
            })
        }
    };
    let set_apart = move || {
        let all = listing(ReviewFilter::Accepted.key());
        (accepted.get() > 0)
            .then(|| view! { <a href=all>{format!("{} accepted", number(accepted.get()))}</a> })
    };
    let outcome = move || {
        match words::severities(problems.get()).next() {
        None if accepted.get() > 0 => view! { {settled_sign()} "No open problems" }.into_any(),
        None => view! { {settled_sign()} "No problems found" }.into_any(),
        Some((severity, _)) => {
            view! { <SeverityIcon severity /> <a href=listing("")>{words::tally(problems.get())}</a> }
                .into_any()
        }
    }
    };
    // The rules' findings are in before the reasoner's.
    let is_reasoning = session.part(|status| status.reasoning.state == ReasoningState::Running);
    let so_far = move || {
        let tally =
            Some(words::tally(problems.get())).filter(|it| is_reasoning.get() && !it.is_empty())?;
        Some(view! { <a href=listing("")>{tally} " so far"</a> })
    };
    let skipped = move || match unchecked.get() {
        0 => "none skipped".to_owned(),
        skipped => format!("{} not checked", number(skipped)),
    };
    let at_rest = move || {
        let reason = match halt.get() {
            None => return view! { {outcome} " " {set_apart} }.into_any(),
            Some(Halt::Cancelled) => "Cancelled",
            Some(Halt::Full(_)) => "Too large for a tab",
        };
        let resume = move |_| session.run(session.ask(Request::Resume));
        view! {
            <SeverityIcon severity=Severity::Warning />
            {reason} ": the results are incomplete. "
            <button type="button" class="text-button" on:click=resume>"Resume"</button>
        }
        .into_any()
    };
    view! {
        <footer class="status-bar">
            <div role="status" aria-label="Verdict" aria-busy=move || is_busy.get().to_string()>
                <span class="outcome">
                    <Show when=move || is_busy.get() fallback=move || view! { {at_rest} }>
                        <Spinner size=SpinnerSize::ExtraTiny />
                        "Working: " {working_on} "… Results are provisional. " {so_far}
                    </Show>
                </span>
                " "
                <span class:provisional=working>
                    {session.part(coverage)}
                    <a
                        class:warning=move || unchecked.get() != 0
                        href=move || router.href(|to| to.tab = Tab::Rules)
                    >
                        {skipped}
                    </a>
                </span>
            </div>
            <ReasoningStatus />
            <span class="aside">{session.part(size)}</span>
        </footer>
    }
}

fn coverage(status: &Status) -> String {
    let Classified {
        count: classified,
        among,
        are_parts,
    } = status.classified;
    let checks = count(status.checks_run, "check");
    if among == 0 {
        return format!("No individuals, {checks} run, ");
    }
    let among = count(among, if are_parts { "part" } else { "individual" });
    format!(
        "{} of {among} classified, {checks} run, ",
        number(classified)
    )
}

fn size(status: &Status) -> String {
    let stated = count(status.asserted_triples, "fact");
    format!(
        "{stated} stated, {} inferred",
        number(status.inferred_triples)
    )
}
