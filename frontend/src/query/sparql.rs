//! Running a query, and previewing and applying an update.

use leptos::prelude::*;
use ontomill_protocol::{
    QueryingEdit, QueryingRequest, QueryingResponse, Request, Response, ResultsForm, Sparql, Window,
};
use thaw::{Spinner, SpinnerSize};

use super::{
    QueryDraft, change, on_submit,
    results::{ExportResults, table},
    saved::{QueryList, SaveQuery},
};
use crate::{
    address::Router,
    library::Target,
    session::{Session, live},
    widgets::{Action, Editing, FailureText, PAGE_SIZE, Pager, SparqlEditor, Tick},
    words,
};

#[component]
pub fn SparqlView() -> impl IntoView {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let text = QueryDraft::get().sparql;
    let running = router.part(|address| address.query.clone());
    let with_inferred = router.part(|address| !address.stated_only);
    let sparql = Memo::new(move |_| {
        // The document that edits go to is not known before the others are.
        let is_ready = !target.files.read().documents.is_empty();
        (is_ready && !running.read().trim().is_empty()).then(|| Sparql {
            text: running.get(),
            with_inferred: with_inferred.get(),
            document: target.id.get(),
        })
    });
    let offset = RwSignal::new(0);
    Effect::new(move || {
        sparql.track();
        offset.set(0);
    });
    let request = move || {
        let window = Window {
            offset: offset.get(),
            limit: PAGE_SIZE,
        };
        let sparql = sparql.get()?;
        Some(Request::Querying(QueryingRequest::Run { sparql, window }))
    };
    let answer = live!(request, Response::Querying(QueryingResponse::Results(results)) => results);
    let total = Memo::new(move |_| answer.value.read().as_ref().map(|it| it.rows.total));
    let form = Memo::new(move |_| answer.value.read().as_ref().map(|it| it.form.clone()));
    let (outcome, with_iris) = (RwSignal::new(String::new()), RwSignal::new(false));
    let opened = RwSignal::new(String::new());
    let run = move || {
        outcome.set(String::new());
        router.go(|to| to.query = text.get_untracked());
        session.resume();
    };
    let apply = move || {
        // While an answer is on its way, what shows is the preview of something else.
        let Some(update) = sparql
            .get_untracked()
            .filter(|_| !answer.pending.get_untracked())
        else {
            return;
        };
        router.amend(|to| to.query.clear());
        session.run(async move {
            outcome.try_set(change(session, QueryingEdit::Update(update)).await?);
            Ok(())
        });
    };
    let refusal = move |failure| {
        view! { <div class="refusal" role="alert"><FailureText failure source=Some(running.get_untracked()) /></div> }
    };
    let offer = move |form: ResultsForm| match form {
        ResultsForm::Update {
            removed,
            added,
            notes,
        } => preview(removed, added, notes, Callback::new(move |()| apply())),
        form => {
            view! { <ExportResults sparql has_triples=form == ResultsForm::Triples /> }.into_any()
        }
    };
    view! {
        <div class="query-screen">
            <div class="query-work stack">
                <div class="stack" on:keydown=on_submit(run)>
                    <SparqlEditor label="SPARQL query" text document=target.id />
                </div>
                <div class="toolbar">
                    <Action primary=true on_press=run>"Run"</Action>
                    <Editing><SaveQuery opened /></Editing>
                    <Tick
                        label="Include inferred facts"
                        checked=with_inferred
                        on_change=move |on: bool| router.amend(|to| to.stated_only = !on)
                    />
                    <Show when=move || answer.pending.get() && sparql.read().is_some()>
                        <span class="query-running">
                            <Spinner size=SpinnerSize::ExtraTiny />
                            <button type="button" class="text-button" on:click=move |_| session.cancel()>"Stop"</button>
                        </span>
                    </Show>
                    <span class="spacer"></span>
                    <span class="aside">"SPARQL or SQWRL. Ctrl-Enter runs, Ctrl-Space completes"</span>
                </div>
                <p class="query-outcome" role="status" aria-label="Outcome">
                    {move || Some(outcome.get()).filter(|_| sparql.read().is_none())}
                </p>
                {move || answer.failure.get().map(refusal)}
                <Show when=move || form.read().is_some()>
                    <div class="toolbar results-bar">
                        <Pager offset total />
                        <span class="spacer"></span>
                        <Tick label="Show IRIs" checked=with_iris on_change=move |on| with_iris.set(on) />
                        {move || form.get().map(offer)}
                    </div>
                </Show>
                {move || answer.value.get().map(|results| table(results, with_iris.get()))}
            </div>
            <QueryList opened />
        </div>
    }
}

fn preview(removed: usize, added: usize, notes: Vec<String>, apply: Callback<()>) -> AnyView {
    let target = Target::get();
    let name = move || target.name();
    let would_change = removed + added > 0;
    let wording = match would_change {
        true => format!(
            "Nothing has changed yet. This update would remove {} and add {} in ",
            words::count(removed, "triple"),
            words::number(added)
        ),
        false => "This update would change nothing in ".to_owned(),
    };
    let note = |note: String| view! { <p>{note}</p> };
    view! {
        <div class="problem note update-preview" role="group" aria-label="Update">
            <div role="status">
                <p>{wording} <strong>{name}</strong> "."</p>
                {notes.into_iter().map(note).collect_view()}
            </div>
            <Editing>
                {would_change.then(|| view! { <Action primary=true on_press=apply>"Apply update"</Action> })}
            </Editing>
        </div>
    }
    .into_any()
}
