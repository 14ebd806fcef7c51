//! The saved questions, asked by picking their argument.

use leptos::prelude::*;
use ontomill_protocol::{
    AnswerCell, ArtifactsRequest, ArtifactsResponse, Candidates, Match, QuestionAnswer, Request,
    Response, SavedQuestion, Window,
};

use super::{forms::pick_among, part_link};
use crate::{
    address::{Notation, Router, Tab},
    session::live,
    widgets::{Choice, FailureText, PAGE_SIZE, Pager, Picker},
    words::capitalized,
};

/// The address's `aspect`. An id has no spaces.
pub fn question_key(question: &str, argument: Option<&str>) -> String {
    argument.map_or_else(|| question.to_owned(), |id| format!("{question} {id}"))
}

#[component]
pub fn Questions(questions: Memo<Vec<SavedQuestion>>) -> impl IntoView {
    let router = Router::get();
    let key = router.part(|address| address.aspect.clone());
    let chosen = Memo::new(move |_| {
        let (key, all) = (key.read(), questions.read());
        let named = all
            .iter()
            .find(|it| key.split(' ').next() == Some(&it.template.id));
        named.or(all.first()).cloned()
    });
    let argument = Memo::new(move |_| key.read().split_once(' ').map(|it| it.1.to_owned()));
    let offered = Signal::derive(move || {
        let all = questions.get().into_iter();
        Vec::from_iter(all.map(|it| (it.template.id, it.template.label)))
    });
    let id = Signal::derive(move || chosen.get().map(|it| it.template.id).unwrap_or_default());
    view! {
        <header class="pane-heading"><h2>"Questions"</h2></header>
        <div class="question-body">
            <Show
                when=move || chosen.read().is_some()
                fallback=|| view! {
                    <p class="hint">
                        "Once a part is described, ask here which parts have a function, are of a material, "
                        "or are connected to another."
                    </p>
                }
            >
                <Choice label="Question" options=offered value=id on_choose=move |id: String| router.go(|to| to.aspect = id) />
            </Show>
            {move || chosen.get().map(|question| view! { <Question question argument /> })}
        </div>
    }
    .into_any()
}

#[component]
fn Question(question: SavedQuestion, argument: Memo<Option<String>>) -> impl IntoView {
    let router = Router::get();
    let (id, label) = (
        StoredValue::new(question.template.id),
        question.template.label,
    );
    let offset = RwSignal::new(0);
    Effect::new(move || {
        argument.track();
        offset.set(0);
    });
    let request = move || {
        Some(Request::Artifacts(ArtifactsRequest::Answer {
            question: id.get_value(),
            argument: argument.get(),
            window: Window {
                offset: offset.get(),
                limit: PAGE_SIZE,
            },
        }))
    };
    let asked = live!(request, Response::Artifacts(ArtifactsResponse::Answer(it)) => it);
    let total = Memo::new(move |_| asked.value.read().as_ref().map(|it| it.rows.total));
    let field = question.argument.map(|(name, among): (String, Candidates)| {
        let pick = pick_among(Signal::stored(among), None);
        let on_pick = Callback::new(move |found: Match| {
            router.go(|to| to.aspect = question_key(&id.get_value(), Some(&found.entity.id)));
        });
        let given = move || {
            let value = asked.value.read().as_ref()?.argument.clone()?;
            let open = move || router.href(|to| to.aspect = id.get_value());
            Some(view! { <p>"For " <strong>{value.label}</strong> " · " <a href=open>"Ask for all"</a></p> })
        };
        view! { <Picker label=format!("Which {name}") pick on_pick placeholder="Pick one, or see all below" /> {given} }
    });
    let table = move || {
        asked.value.get().map(|answer| match answer.rows.total {
            0 => view! { <p class="hint">"Nothing answers this."</p> }.into_any(),
            _ => answer_table(label.clone(), answer),
        })
    };
    let as_query = move || {
        let sparql = asked.value.read().as_ref().map(|it| it.sparql.clone());
        router.href(|to| {
            (to.tab, to.notation, to.stated_only) = (Tab::Query, Notation::default(), false);
            to.query = sparql.unwrap_or_default();
        })
    };
    view! {
        {field}
        {move || asked.failure.get().map(|failure| view! { <FailureText failure /> })}
        {table}
        <div class="toolbar hint" hidden=move || total.get().is_none()>
            <Pager offset total noun="answer" />
            <span class="spacer"></span>
            <a href=as_query>"Open as a query"</a>
        </div>
    }
    .into_any()
}

pub fn answer_table(label: String, answer: QuestionAnswer) -> AnyView {
    let heading = |column: String| view! { <th scope="col">{capitalized(&column)}</th> };
    let cell = |cell| match cell {
        AnswerCell::Part(part) => view! { <td>{part_link(part)}</td> }.into_any(),
        AnswerCell::Text(text) => view! { <td>{text}</td> }.into_any(),
    };
    let row = |cells: Vec<_>| view! { <tr>{cells.into_iter().map(cell).collect_view()}</tr> };
    let is_list = answer.columns.len() == 1;
    view! {
        <div class="table-area answer" class:single=is_list>
            <table aria-label=label>
                <thead class:unseen=is_list><tr>{answer.columns.into_iter().map(heading).collect_view()}</tr></thead>
                <tbody>{answer.rows.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
