//! Where an entity is used.

use leptos::prelude::*;
use ontomill_protocol::{
    EntityKind, Named, PhrasePart, RefactorRequest, RefactorResponse, Request, Response, UsageRow,
    Window,
};

use crate::{
    address::Router,
    library::Target,
    session::live,
    widgets::{EntityLink, Glyph, Icon},
    words,
};

#[component]
pub fn Usage(entity: Signal<Named>, kind: EntityKind) -> impl IntoView {
    let (target, pager) = (Target::get(), Pager::new(20));
    let selection = Router::get().part(|address| address.class.clone());
    let request = move || {
        let (target, entity, window) = (target.id.get(), entity.try_get()?.id, pager.window());
        // A class may have very many uses, which its new subclass's page must not wait for.
        selection.try_get()?.filter(|it| *it == entity)?;
        Some(Request::Refactor(RefactorRequest::Usage {
            target,
            entity,
            window,
        }))
    };
    let page = live!(request, Response::Refactor(RefactorResponse::Usage(page)) => page).value;
    let total = Memo::new(move |_| page.read().as_ref().map_or(0, |it| it.total));
    let summary = move || {
        page.read().as_ref().map(|page| match page.total {
            0 => format!("Nothing else uses this {}.", super::noun(kind)),
            total => words::count(total, "statement"),
        })
    };
    let row = |row| view! { <li>{statement(row, true)}</li> };
    view! {
        <section aria-label="Usage">
            <header><h3>"Usage"</h3><span class="aside">{summary}</span></header>
            <ul class="statements">{move || page.get().map(|page| page.rows.into_iter().map(row).collect_view())}</ul>
            {pager.controls(total)}
        </section>
    }
}

/// A link in a dialog would lead away from under it, so those have none.
pub fn statement(row: UsageRow, with_links: bool) -> AnyView {
    let part = |part| match part {
        PhrasePart::Entity(entity, kind) if with_links => {
            view! { <EntityLink entity kind /> }.into_any()
        }
        PhrasePart::Entity(Named { label: text, .. }, _) | PhrasePart::Plain(text) => {
            text.into_any()
        }
        PhrasePart::Keyword(text) => view! { <span class="connective">{text}</span> }.into_any(),
    };
    let phrase = row.phrase.into_iter().map(part).collect_view();
    view! {
        <span class="phrase">{phrase}</span>
        " "
        <span class="place">
            {row.locked.then(|| view! { <Icon glyph=Glyph::LOCK label="locked" /> })}
            {row.files.join(", ")}
        </span>
    }
    .into_any()
}

/// Turns the pages of a list whose rows differ in height.
#[derive(Clone, Copy)]
pub struct Pager {
    offset: RwSignal<usize>,
    limit: usize,
}

impl Pager {
    pub fn new(limit: usize) -> Self {
        Self {
            offset: RwSignal::new(0),
            limit,
        }
    }

    pub fn window(self) -> Window {
        Window {
            offset: self.offset.get(),
            limit: self.limit,
        }
    }

    pub fn rewind(self) {
        self.offset.set(0);
    }

    pub fn controls(self, total: Memo<usize>) -> AnyView {
        let Self { offset, limit } = self;
        let last = move || total.get().saturating_sub(1) / limit * limit;
        // An edit can take the last page away.
        Effect::new(move || {
            let last = last();
            if offset.get_untracked() > last {
                offset.set(last);
            }
        });
        // A disabled button would drop the keyboard's focus.
        let button = move |name: &'static str, onward: bool| {
            let next = move || match onward {
                true => (offset.get() + limit).min(last()),
                false => offset.get().saturating_sub(limit),
            };
            view! {
                <button
                    type="button"
                    class="text-button"
                    aria-disabled=move || (next() == offset.get()).to_string()
                    on:click=move |_| offset.set(untrack(next))
                >
                    {name}
                </button>
            }
        };
        let range = move || {
            let (first, end) = (offset.get() + 1, (offset.get() + limit).min(total.get()));
            format!(
                "{}–{} of {}",
                words::number(first),
                words::number(end),
                words::number(total.get())
            )
        };
        let is_short = move || total.get() <= limit;
        view! {
            <div class="statement-pages" hidden=is_short>
                {button("Previous", false)}
                <span class="count">{range}</span>
                {button("Next", true)}
            </div>
        }
        .into_any()
    }
}
