//! All that is said of the selected part.

use leptos::prelude::*;
use ontomill_protocol::{
    ArtifactsEdit, ArtifactsRequest, ArtifactsResponse, Aspect, Edit, Named, PartConnection,
    PartDescription, QuestionAnswer, Request, Response,
};

use super::{
    forms::{AddAspect, ArtifactActions, Connect},
    join::join_note,
    part_link,
    questions::{answer_table, question_key},
};
use crate::{
    address::Router,
    session::{Session, live},
    widgets::{Action, Editing, Empty, FailureText, Glyph, IconButton, ProblemNotes, keyed},
    words,
};

#[component]
pub fn Description(selection: Memo<Option<String>>) -> impl IntoView {
    let request = move || {
        Some(Request::Artifacts(ArtifactsRequest::Part {
            id: selection.get()?,
        }))
    };
    let asked = live!(request, Response::Artifacts(ArtifactsResponse::Part(it)) => *it);
    view! {
        {keyed(move || Vec::from_iter(asked.value.get()), |it| it.part.id.clone(), part)}
        {move || asked.failure.get().map(|failure| view! { <Empty><FailureText failure /></Empty> })}
    }
    .into_any()
}

fn part(detail: Memo<PartDescription>) -> AnyView {
    let id = StoredValue::new(detail.read_untracked().part.id.clone());
    let artifact = Memo::new(move |_| detail.read().artifact.clone());
    let join = Memo::new(move |_| detail.read().join.clone());
    let answers = Memo::new(move |_| detail.read().answers.clone());
    view! {
        <header class="entity-heading">
            <h2>{move || detail.read().part.label.clone()}</h2>
            <span class="spacer"></span>
            <Editing>{move || artifact.get().map(|artifact| view! { <ArtifactActions artifact /> })}</Editing>
        </header>
        <div class="detail-body">
            <ProblemNotes problems=Memo::new(move |_| detail.read().problems.clone()) />
            {move || join_note(id, join.get())}
            <section aria-label="Description">
                <header><h3>"Description"</h3></header>
                <div>{Aspect::ALL.map(|it| aspect_row(id, it, detail))}</div>
            </section>
            {connections(id, detail)}
            <section aria-label="Answers" class="part-answers" hidden=move || answers.read().is_empty()>
                <header><h3>"Answers for this part"</h3></header>
                {move || answers.get().into_iter().map(|it| answer(id, it)).collect_view()}
            </section>
        </div>
    }
    .into_any()
}

fn aspect_row(id: StoredValue<String>, aspect: Aspect, detail: Memo<PartDescription>) -> AnyView {
    let (adding, word) = (RwSignal::new(false), aspect.word());
    let values = Memo::new(move |_| {
        let detail = detail.read();
        let found = detail.aspects.iter().find(|it| it.0 == aspect);
        found.map(|it| it.1.clone()).unwrap_or_default()
    });
    let fact = move |value: Memo<Named>| {
        let Named {
            id: value_id,
            label,
        } = value.get_untracked();
        let removal = ArtifactsEdit::Remove {
            part: id.get_value(),
            aspect,
            value: value_id,
        };
        view! {
            <li class="fact">
                <span class="value">{move || value.get().label}</span>
                {remove_button(format!("Remove {label}"), removal)}
            </li>
        }
    };
    view! {
        <div class="property" role="group" aria-label=words::capitalized(word)>
            <div class="property-name">
                {words::capitalized(word)}
                <Editing>
                    <IconButton glyph=Glyph::ADD label=format!("Add a {word}") on_press=move || adding.set(true) />
                </Editing>
            </div>
            <div>
                <ul>{keyed(move || values.get(), |it| it.id.clone(), fact)}</ul>
                <p class="entry hint" hidden=move || adding.get() || !values.read().is_empty()>"None given"</p>
                <Show when=move || adding.get()>
                    <AddAspect open=adding part=id aspect />
                </Show>
            </div>
        </div>
    }
    .into_any()
}

fn connections(id: StoredValue<String>, detail: Memo<PartDescription>) -> AnyView {
    let adding = RwSignal::new(false);
    let page = Memo::new(move |_| detail.read().connections.clone());
    let note = move || match page.with(|it| (it.rows.len(), it.total)) {
        (_, 0) => Some("None given".to_owned()),
        (shown, total) => (shown < total).then(|| {
            format!(
                "The first {shown} of {}. The questions list all.",
                words::number(total)
            )
        }),
    };
    view! {
        <section aria-label="Connections">
            <header>
                <h3>"Connections"</h3>
                <Editing>
                    <Action glyph=Glyph::ADD on_press=move || adding.set(true)>"Connect"</Action>
                </Editing>
            </header>
            <Show when=move || adding.get()>
                <Connect open=adding part=id />
            </Show>
            <ul>{keyed(move || page.get().rows, |it| it.id.clone(), |it| move || connection(it.get()))}</ul>
            {move || note().map(|note| view! { <p class="hint">{note}</p> })}
        </section>
    }
    .into_any()
}

fn connection(connection: PartConnection) -> AnyView {
    let labels = |all: &[Named]| Vec::from_iter(all.iter().map(|it| it.label.as_str())).join(", ");
    let kind = connection.kind.map_or("other", |it| it.word());
    let label = format!(
        "Remove the {kind} connection to {}",
        labels(&connection.others)
    );
    let features =
        (!connection.features.is_empty()).then(|| format!("at {}", labels(&connection.features)));
    let others = connection.others.into_iter().enumerate();
    let others = others.map(|(at, other)| view! { {(at > 0).then_some(", ")} {part_link(other)} });
    view! {
        <li class="fact">
            <span class="tag connection-kind">{kind}</span>
            " "
            <span class="value">{others.collect_view()} " " <span class="aside">{features}</span></span>
            {remove_button(label, ArtifactsEdit::Disconnect { connection: connection.id })}
        </li>
    }
    .into_any()
}

fn remove_button(label: String, edit: ArtifactsEdit) -> AnyView {
    let (session, edit) = (Session::get(), StoredValue::new(edit));
    let remove = move || session.apply(Edit::Artifacts(edit.get_value()));
    view! { <Editing><IconButton glyph=Glyph::CLOSE label=label.clone() on_press=remove /></Editing> }
        .into_any()
}

fn answer(id: StoredValue<String>, (question, answer): (Named, QuestionAnswer)) -> AnyView {
    let (router, key) = (
        Router::get(),
        question_key(&question.id, Some(&id.get_value())),
    );
    let all = (answer.rows.rows.len() < answer.rows.total).then(|| {
        let href = move || router.href(|to| to.aspect.clone_from(&key));
        view! { <a href=href>"Show all " {words::number(answer.rows.total)}</a> }
    });
    view! {
        <h4>{question.label.clone()}</h4>
        {answer_table(question.label, answer)}
        {all}
    }
    .into_any()
}
