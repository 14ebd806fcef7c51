//! The lints of one document, and the fix of the one that is selected.

use leptos::{ev, prelude::*, task::spawn_local};
use ontomill_protocol::{
    DocumentId, Edit, EntityKind, Failure, FixQuestion, Lint, LintKind, Request, Response,
    StewardEdit, StewardRequest, StewardResponse,
};
use thaw::{Button, ButtonAppearance, ButtonType};

use crate::{
    session::{Session, live},
    widgets::{
        Choice, Editing, Empty, EntityLink, FailureText, Paging, Pick, Picker, Row, SeverityIcon,
        TextField, Tick, VirtualList, keyed, settled_sign,
    },
    words,
};

type Counts = Memo<Vec<(LintKind, usize)>>;

impl Row for Lint {
    fn id(&self) -> Option<&str> {
        Some(&self.key)
    }
}

fn title(kind: LintKind) -> &'static str {
    match kind {
        LintKind::Cycle => "Cycle",
        LintKind::OutsideProxy => "Outside the proxy",
        LintKind::DuplicateLabel => "Duplicate label",
        LintKind::DeprecatedUse => "Uses what is deprecated",
        LintKind::NoDefinition => "No definition",
        LintKind::NoCreator => "No creator",
        LintKind::NoDate => "No date",
        LintKind::NoStatus => "No status",
    }
}

#[component]
pub fn Lints(document: DocumentId, counts: Counts) -> impl IntoView {
    let chosen = RwSignal::new(String::new());
    // Once the last lint of a kind is fixed, the others show again.
    let kind = Memo::new(move |_| {
        let mut kinds = counts.get().into_iter().map(|it| it.0);
        kinds.find(|it| title(*it) == *chosen.read())
    });
    let total = Memo::new(move |_| counts.read().iter().map(|it| it.1).sum::<usize>());
    let options = Signal::derive(move || {
        let option = |key: &str, title: &str, count| {
            (
                key.to_owned(),
                format!("{title} ({})", words::number(count)),
            )
        };
        let kinds = counts
            .get()
            .into_iter()
            .map(|(kind, count)| option(title(kind), title(kind), count));
        Vec::from_iter(
            [option("", "All kinds", total.get())]
                .into_iter()
                .chain(kinds),
        )
    });
    let value = Signal::derive(move || kind.get().map(title).unwrap_or_default().to_owned());
    let paging = Paging::new().rewind_on(kind);
    let request = move || {
        let (kind, window) = (kind.get(), paging.window.get());
        Some(Request::Steward(StewardRequest::Lints {
            document,
            kind,
            window,
        }))
    };
    let page = live!(request, Response::Steward(StewardResponse::Lints(page)) => page).value;
    // The selection is a place in the list, so that a fix leads on to the next lint.
    let position = RwSignal::new(0_usize);
    let selected = Memo::new(move |last: Option<&Option<Lint>>| {
        let page = page.read();
        let page = page.as_ref()?;
        let at = position.get().min(page.total.checked_sub(1)?);
        let row = page.rows.iter().find(|it| it.position == at);
        row.or(last.and_then(Option::as_ref)).cloned()
    });
    let on_kind = move |key: String| {
        chosen.set(key);
        position.set(0);
    };
    let render = |lint: Lint| {
        view! {
            <SeverityIcon severity=lint.severity />
            <span class="name">{lint.entity.label}</span>
            <span class="message">{lint.message}</span>
        }
        .into_any()
    };
    let is_selected = move |lint: &Lint| {
        selected
            .read()
            .as_ref()
            .is_some_and(|it| it.position == lint.position)
    };
    view! {
        <section class="pane detail lints" aria-label="Lints">
            <header class="pane-heading">
                <h2>"Lints"</h2>
                <span class="aside">"Reviewers do not see these."</span>
                <span class="spacer"></span>
                <Choice label="Kind of lint" bare=true options value on_choose=on_kind />
            </header>
            <div class="list-area">
                <Show when=move || total.get() != 0 fallback=|| view! { <Empty>{settled_sign()} "Nothing to mend."</Empty> }>
                    <VirtualList
                        label="Lints"
                        paging
                        page
                        render
                        is_selected
                        on_choose=move |lint: Lint, _| position.set(lint.position)
                    />
                </Show>
            </div>
            {keyed(
                move || Vec::from_iter(selected.get()),
                |_| (),
                move |lint| view! { <Selected document lint counts /> },
            )}
        </section>
    }
}

#[component]
fn Selected(document: DocumentId, lint: Memo<Lint>, counts: Counts) -> impl IntoView {
    let about = move || {
        let lint = lint.get();
        view! { <EntityLink entity=lint.entity kind=lint.entity_kind /> ": " {lint.message} }
    };
    view! {
        <section class="selected-lint" aria-label="Selected lint">
            <p aria-live="polite">{about}</p>
            <Editing><Fix document lint counts /></Editing>
        </section>
    }
}

/// It stays while the lint changes, so that the focus does too.
#[component]
fn Fix(document: DocumentId, lint: Memo<Lint>, counts: Counts) -> impl IntoView {
    let session = Session::get();
    let text = RwSignal::new(String::new());
    let picks = [
        Pick::new(&[EntityKind::Class], None),
        Pick::new(&[EntityKind::Property], None),
        Pick::new(&[EntityKind::Datatype, EntityKind::Individual], None),
    ];
    let pick_for = move |kind| match kind {
        EntityKind::Class => picks[0],
        EntityKind::Property => picks[1],
        _ => picks[2],
    };
    let for_all = RwSignal::new(false);
    let refusal = RwSignal::new(None::<Failure>);
    let identity =
        Memo::new(move |_| lint.with(|it| (it.kind, it.key.clone(), it.fix.suggestion.clone())));
    Effect::new(move || {
        text.set(identity.get().2);
        picks.into_iter().for_each(Pick::clear);
        for_all.set(false);
        refusal.set(None);
    });
    let question = Memo::new(move |_| lint.with(|it| (it.kind, it.fix.asks)));
    let has_others = move || {
        let lint = lint.read();
        lint.fix.is_repeatable && counts.read().iter().any(|it| it.0 == lint.kind && it.1 > 1)
    };
    let on_submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let Lint { kind, key, fix, .. } = lint.get_untracked();
        let (key, typed) = (
            (!for_all.get_untracked()).then_some(key),
            text.get_untracked(),
        );
        let picked = match fix.asks {
            FixQuestion::Entity(kind) => Some(pick_for(kind).existing("entity")),
            FixQuestion::Nothing | FixQuestion::Text => None,
        };
        let done = async move {
            let answer = match picked {
                Some(picked) => picked.await?,
                None => typed,
            };
            let edit = StewardEdit::Fix {
                document,
                kind,
                key,
                answer,
            };
            session.edit(Edit::Steward(edit)).await
        };
        spawn_local(async move {
            let failure = done.await.err();
            if let Some(Some(failure)) = refusal.try_set(failure) {
                session.notices.fail(failure);
            }
        });
    };
    let field = move || match question.get() {
        (_, FixQuestion::Nothing) => ().into_any(),
        (kind, FixQuestion::Text) => {
            let label = match kind {
                LintKind::DuplicateLabel => "Label",
                LintKind::NoCreator => "Creator",
                LintKind::NoStatus => "Status",
                _ => "Definition",
            };
            view! { <TextField label value=text /> }.into_any()
        }
        (kind, FixQuestion::Entity(wanted)) => {
            let label = if kind == LintKind::OutsideProxy {
                "Parent"
            } else {
                "Replacement"
            };
            view! { <Picker label pick=pick_for(wanted) /> }.into_any()
        }
    };
    view! {
        <form aria-label="Fix" on:submit=on_submit>
            <div class="fix-row">
                {field}
                <Show when=has_others>
                    <Tick label="For all of this kind" checked=for_all on_change=move |it| for_all.set(it) />
                </Show>
                <Button appearance=ButtonAppearance::Primary button_type=ButtonType::Submit>
                    {move || match (for_all.get(), lint.get()) {
                        (true, Lint { kind: LintKind::DeprecatedUse, .. }) => "Use the replacements".to_owned(),
                        (_, lint) => lint.fix.action,
                    }}
                </Button>
            </div>
            {move || refusal.get().map(|failure| view! { <div class="refusal" role="alert"><FailureText failure /></div> })}
        </form>
    }
}
