//! What a recipient must know about what they are looking at.

use leptos::prelude::*;
use ontomill_protocol::{
    Basis, Input, Request, Response, Severity, ShareRequest, ShareResponse, Shared, Unchecked,
};

use super::{Source, link::web_address, print::Print};
use crate::{
    address::{Address, Router},
    files::OpenFiles,
    session::{Phase, Session, live},
    widgets::{Action, Disclosure, PlaceText, SeverityIcon},
    words::{self, count},
};

/// A longer list would crowd out the results; the Rules screen has it all.
const MAX_UNCHECKED: usize = 200;

#[component]
pub fn SharedBar() -> impl IntoView {
    let session = Session::get();
    let shared = Memo::new(move |_| {
        let is_open = *session.phase.read() == Phase::Open;
        session.status.read().shared.clone().filter(|_| is_open)
    });
    move || shared.get().map(|shared| view! { <Bar shared /> })
}

#[component]
fn Bar(shared: Shared) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let Shared {
        date,
        takes_deliveries,
        is_extract,
        place,
    } = shared;
    Effect::new(move || go_to_senders_place(router, &place));
    let request = || Some(Request::Sharing(ShareRequest::Basis));
    let basis = live!(request, Response::Sharing(ShareResponse::Basis(it)) => it).value;
    let basis = Memo::new(move |_| basis.get().unwrap_or_default());
    let is_working = Memo::new(move |_| session.working_on().is_some());
    let results = move || match (is_extract, is_working.get()) {
        (true, _) => "These are the sender's results; they were not recomputed here.",
        (false, true) => "The results are being recomputed here, from the documents.",
        (false, false) => "The results were recomputed here, from the documents.",
    };
    let title = match (is_extract, takes_deliveries) {
        (true, _) => "Shared view",
        (_, true) => "Shared library",
        _ => "Shared workspace",
    };
    let open = RwSignal::new(false);
    let is_copying = StoredValue::new(false);
    let copy = move || {
        if !is_copying.get_value() {
            is_copying.set_value(true);
            session.run(async move {
                let copied = session.make_own_copy().await;
                is_copying.try_set_value(false);
                copied
            });
        }
    };
    let unchecked = move || match basis.read().unchecked.len() {
        0 => view! { "nothing skipped" }.into_any(),
        left => view! { <strong class="left-out">{words::number(left)} " not checked"</strong> }
            .into_any(),
    };
    view! {
        <section class="shared-bar" aria-label="About this link">
            <div class="summary">
                <p>
                    <strong>{title}</strong>
                    {date.map(|date| format!(" of {}", moment(&date)))} ". " {results}
                </p>
                <Disclosure open>
                    {move || count(basis.read().inputs.len(), "input")} ", " {unchecked}
                </Disclosure>
                <span class="spacer"></span>
                <div class="toolbar">
                    <Print is_extract />
                    {(!is_extract).then(|| view! { <Action on_press=copy>"Make my own copy"</Action> })}
                </div>
            </div>
            <div class="basis" class:folded=move || !open.get()>
                {move || view! { <BasisLists basis=basis.get() /> }}
                {hosted_at(router)}
            </div>
            {takes_deliveries.then(|| view! { <Invitation /> })}
        </section>
    }
}

/// Unless the recipient has moved on since, and reloaded.
fn go_to_senders_place(router: Router, place: &str) {
    let mut here = router.current();
    let share = here.share.take();
    if here == Address::default() && share.is_some() && !place.is_empty() {
        let place = Address::parse(place);
        router.amend(|to| *to = Address { share, ..place });
    }
}

/// `2026-03-31T14:05:00Z` as `2026-03-31 14:05 UTC`. The sender could have written anything.
fn moment(date: &str) -> String {
    let (day, time) = date.split_once('T').unwrap_or((date, ""));
    format!("{day:.10} {time:.5} UTC")
}

fn hosted_at(router: Router) -> Option<impl IntoView> {
    let Source::Hosted { address, sha256 } = router.current().share? else {
        return None;
    };
    Some(view! {
        <div>
            <h2>"Fetched from"</h2>
            <p>{web_address(&address)?.href()} " " <code>"SHA-256 " {sha256}</code></p>
        </div>
    })
}

#[component]
fn BasisLists(basis: Basis) -> impl IntoView {
    let input = |input: Input| {
        let note = match (&input.sha256, input.is_edited) {
            (None, _) => "no file's hash is known",
            (Some(_), true) => "edited since it was opened",
            (Some(_), false) => "",
        };
        view! {
            <li>
                {input.name} " "
                {input.sha256.map(|hash| view! { <code>"SHA-256 " {hash}</code> " " })}
                <span class="aside">{note}</span>
            </li>
        }
    };
    let gap = |gap: Unchecked| {
        view! {
            <li class="gap">
                <SeverityIcon severity=if gap.failed { Severity::Error } else { Severity::Warning } />
                <span>{gap.message} " " <PlaceText place=gap.place /></span>
            </li>
        }
    };
    let last = match basis.unchecked.len() {
        0 => Some("Nothing was skipped.".to_owned()),
        all if all > MAX_UNCHECKED => {
            Some(format!("And {} more.", words::number(all - MAX_UNCHECKED)))
        }
        _ => None,
    };
    view! {
        <div>
            <h2>"Inputs"</h2>
            <ul aria-label="Inputs">{basis.inputs.into_iter().map(input).collect_view()}</ul>
        </div>
        <div>
            <h2>"Not checked"</h2>
            <ul aria-label="Not checked">
                {basis.unchecked.into_iter().take(MAX_UNCHECKED).map(gap).collect_view()}
                {last.map(|text| view! { <li>{text}</li> })}
            </ul>
        </div>
    }
}

#[component]
fn Invitation() -> impl IntoView {
    // Opening a file is the one change that a shared library takes.
    let has_delivery = Session::get().part(|status| status.undo.is_some());
    let start_again = || drop(location().reload());
    view! {
        <div class="invitation" class:answered=has_delivery>
            <p>
                <strong>"Drop your delivery on this page to check it against this library. "</strong>
                "It is checked in your browser, and is neither uploaded nor stored."
            </p>
            <div class="toolbar">
                <Show when=move || has_delivery.get()>
                    <Action on_press=start_again>"Start again"</Action>
                </Show>
                <OpenFiles label="Check a file" primary=true />
            </div>
        </div>
    }
}
