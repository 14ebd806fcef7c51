//! The DL query: the classes and individuals that a class expression is related to.

use leptos::{ev, prelude::*};
use ontomill_protocol::{
    Claim, ClassAnswers, ClassQuery, ClassRelation, Edit, Effort, EntityKind, FramesEdit,
    FramesRequest, Named, QueryOutcome, ReasoningRequest, ReasoningResponse, Request, Response,
    Severity, Window,
};
use thaw::{Button, ButtonAppearance, ButtonType, Spinner, SpinnerSize};

use super::QueryDraft;
use crate::{
    address::Router,
    library::{ExpressionField, Target},
    reasoning::justifications,
    review::WhyButton,
    session::{Session, live},
    widgets::{
        Action, Dialog, Editing, EntityLink, FailureText, Form, Glyph, Pager, SeverityIcon,
        TextField, Tick,
    },
    words::failure,
};

/// Four lists share the screen.
const ROWS: usize = 20;

#[component]
pub fn ClassQueryView() -> impl IntoView {
    let router = Router::get();
    let text = QueryDraft::get().expression;
    let asked = router.part(|address| address.expression.clone());
    let only_direct = router.part(|address| address.only_direct);
    let offsets = ClassRelation::ALL.map(|_| RwSignal::new(0));
    let (effort, is_stopped) = (RwSignal::new(Effort::default()), RwSignal::new(false));
    Effect::watch(
        move || asked.track(),
        move |(), _, _| {
            offsets.iter().for_each(|offset| offset.set(0));
            effort.set(Effort::default());
            is_stopped.set(false);
        },
        false,
    );
    let is_asking = move || !is_stopped.get() && !asked.read().trim().is_empty();
    let request = move || {
        let query = ClassQuery {
            expression: asked.get(),
            only_direct: only_direct.get(),
            windows: offsets.map(|offset| Window {
                offset: offset.get(),
                limit: ROWS,
            }),
            effort: effort.get(),
        };
        is_asking().then_some(Request::Reasoning(ReasoningRequest::Query(query)))
    };
    let search = live!(request, Response::Reasoning(ReasoningResponse::Answers(it)) => it);
    // The answers to another expression must not stand under this one while it is worked on.
    let answers = Memo::new(move |_| search.value.get().filter(|it| it.expression == asked.get()));
    let outcome = Memo::new(move |_| answers.get().map(|it| (it.outcome, it.expression)));
    let has_lists = move || {
        matches!(
            outcome.get(),
            Some((
                QueryOutcome::Complete | QueryOutcome::OutOfBudget | QueryOutcome::Partial,
                _
            ))
        )
    };
    let run = move |event: ev::SubmitEvent| {
        event.prevent_default();
        is_stopped.set(false);
        router.go(|to| to.expression = text.get_untracked());
    };
    let refusal = move |failure| {
        view! { <div class="refusal" role="alert"><FailureText failure source=Some(asked.get_untracked()) /></div> }
    };
    view! {
        <div class="query-work class-query stack" aria-busy=move || search.pending.get().to_string()>
            <form class="stack" on:submit=run>
                <ExpressionField
                    label="Class expression"
                    hint="A class or an expression, like Part and 'has wheel' some Wheel. Tab completes, Enter runs."
                    text
                    assist=Callback::new(|(text, cursor)| Some(FramesRequest::AssistClass { text, cursor }))
                />
                <div class="toolbar">
                    <Button appearance=ButtonAppearance::Primary button_type=ButtonType::Submit>"Run"</Button>
                    <Tick
                        label="Only direct superclasses and subclasses"
                        checked=only_direct
                        on_change=move |on| router.amend(|to| to.only_direct = on)
                    />
                    <Show when=move || search.pending.get() && is_asking()>
                        <span class="query-running">
                            <Spinner size=SpinnerSize::ExtraTiny />
                            <button type="button" class="text-button" on:click=move |_| is_stopped.set(true)>"Stop"</button>
                        </span>
                    </Show>
                </div>
            </form>
            {move || search.failure.get().map(refusal)}
            <Show when=move || !is_asking()>
                <p class="hint">
                    {move || match is_stopped.get() {
                        true => "You stopped the query. Run goes on with it.",
                        false => "Describe a class to see the classes above and below it, and its instances. Nothing is changed.",
                    }}
                </p>
            </Show>
            <Show when=move || answers.read().is_some()>
                <div class="toolbar results-bar">
                    <h2>"Answers for " <code>{asked}</code></h2>
                    <Editing><AddToLibrary expression=asked /></Editing>
                </div>
            </Show>
            {move || outcome.get().map(|(outcome, expression)| caveat(outcome, expression, effort))}
            <Show when=has_lists>
                <div class="class-answers">
                    {ClassRelation::ALL.map(|it| related(it, answers, offsets[it as usize]))}
                </div>
            </Show>
        </div>
    }
}

fn caveat(outcome: QueryOutcome, expression: String, effort: RwSignal<Effort>) -> AnyView {
    let (text, more) = match outcome {
        QueryOutcome::Complete => return ().into_any(),
        QueryOutcome::OutOfBudget => (
            "The query ran out of budget. These answers hold, and there may be more. ",
            view! {
                <button type="button" class="text-button" on:click=move |_| effort.update(|it| it.0 += 1)>
                    "Search longer"
                </button>
            }
            .into_any(),
        ),
        QueryOutcome::Partial => (
            "OWL reasoning is incomplete. These answers hold, and there may be more.",
            ().into_any(),
        ),
        QueryOutcome::Unsatisfiable => (
            "This expression is unsatisfiable: nothing can fall under it.",
            justifications(Claim::Unsatisfiable { expression }),
        ),
        QueryOutcome::Inconsistent => (
            "The documents contradict each other, so anything would be an answer.",
            justifications(Claim::Inconsistency { focus: None }),
        ),
    };
    view! {
        <div class="problem warning" role="note">
            <SeverityIcon severity=Severity::Warning />
            <div>{text} {more}</div>
        </div>
    }
    .into_any()
}

fn related(
    relation: ClassRelation,
    answers: Memo<Option<ClassAnswers>>,
    offset: RwSignal<usize>,
) -> AnyView {
    let (title, noun) = match relation {
        ClassRelation::Equivalent => ("Equivalent classes", "class"),
        ClassRelation::Superclass => ("Superclasses", "class"),
        ClassRelation::Subclass => ("Subclasses", "class"),
        ClassRelation::Instance => ("Instances", "individual"),
    };
    let page = move || {
        answers
            .get()
            .map(|it| (it.related[relation as usize].clone(), it.expression))
    };
    let total = Memo::new(move |_| page().map(|(page, _)| page.total));
    let rows = move || {
        let rows = page().map(|(page, expression)| {
            (page.rows.into_iter()).map(move |entity| (entity, expression.clone()))
        });
        Vec::from_iter(rows.into_iter().flatten())
    };
    let row = move |(entity, expression): (Named, String)| {
        let open = RwSignal::new(false);
        let claim = Claim::Answer {
            expression,
            relation,
            id: entity.id.clone(),
        };
        view! {
            <li>
                <div class="fact">
                    <span class="value"><EntityLink entity kind=relation.kind() /></span>
                    <WhyButton open />
                </div>
                {move || open.get().then(|| justifications(claim.clone()))}
            </li>
        }
    };
    view! {
        <section aria-label=title>
            <header class="toolbar"><h3>{title}</h3> <Pager offset total noun size=ROWS /></header>
            <ul><For each=rows key=Clone::clone children=row /></ul>
        </section>
    }
    .into_any()
}

#[component]
fn AddToLibrary(expression: Memo<String>) -> impl IntoView {
    let (open, target) = (RwSignal::new(false), Target::get());
    view! {
        <Show when=move || target.id.read().is_some()>
            <Action glyph=Glyph::ADD on_press=move || open.set(true)>"Add to library"</Action>
        </Show>
        <Dialog open title="Add as a defined class">
            <DefinedClassForm open expression />
        </Dialog>
    }
}

#[component]
fn DefinedClassForm(open: RwSignal<bool>, expression: Memo<String>) -> impl IntoView {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let label = RwSignal::new(String::new());
    let action = move || {
        let (document, label, expression) = (target.id.get(), label.get(), expression.get());
        async move {
            let edit = FramesEdit::NewDefinedClass {
                document: document.ok_or_else(|| {
                    failure("No document takes edits.", "Make a new library first.")
                })?,
                label,
                expression,
            };
            if let Some(created) = session.edit(Edit::Frames(edit)).await? {
                router.go(|to| to.show(EntityKind::Class, &created));
            }
            Ok(())
        }
    };
    view! {
        <Form open submit="Add class" action>
            <TextField label="Label" value=label />
            <p class="hint">
                "It goes into " <strong>{move || target.name()}</strong> ", as equivalent to " <code>{expression}</code> "."
            </p>
        </Form>
    }
}
