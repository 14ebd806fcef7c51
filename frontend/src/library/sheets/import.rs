//! From a file to the import, by way of a mapping to correct and a preview.

use leptos::prelude::*;
use ontomill_protocol::{
    Edit, Failure, InputFile, MappingSource, PreviewQuery, Request, Response, RowKind, SheetHints,
    SheetMapping, SheetPreview, SheetsEdit, SheetsRequest, SheetsResponse, Window,
};

use super::{
    arrival::{FILE, SOURCE, offer},
    columns::Columns,
    preview::{Faults, Rows},
    settings::Settings,
    target_name,
};
use crate::{
    address::{Router, Section},
    files::{PickFile, download},
    library::Target,
    session::{Session, live},
    widgets::{Action, FailureText, Tick},
    words,
};

pub(super) const PAGE: usize = 50;

/// The last preview, and the mapping as the user has corrected it since.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    preview: ReadSignal<Option<Box<SheetPreview>>>,
    pub mapping: Memo<SheetMapping>,
    pub offset: RwSignal<usize>,
    pub changes_only: RwSignal<bool>,
}

impl Draft {
    pub fn shown<T: Default>(self, read: impl FnOnce(&SheetPreview) -> T) -> T {
        self.preview
            .with(|it| it.as_deref().map(read))
            .unwrap_or_default()
    }

    pub fn correct(self, change: impl FnOnce(&mut SheetMapping)) {
        let mut mapping = self.mapping.get_untracked();
        change(&mut mapping);
        self.offset.set(0);
        SOURCE.set(MappingSource::Given(mapping));
    }

    pub fn guess(self, hints: SheetHints) {
        self.offset.set(0);
        SOURCE.set(MappingSource::Guess(hints));
    }
}

#[component]
pub(super) fn Import() -> impl IntoView {
    let target = Target::get();
    let name = Memo::new(move |_| FILE.with(|file| file.as_ref().map(|it| it.path.clone())));
    let title = move || match name.get() {
        Some(name) => format!("Import {name} into {}", target_name(target)),
        None => format!("Import into {}", target_name(target)),
    };
    let body = move || {
        match name.get() {
        Some(_) => view! { <Mapper /> }.into_any(),
        None => view! {
            <p class="quiet">"Choose a CSV or XLSX file, or drop one anywhere. Its rows become classes, properties or individuals. You see what would change before anything does."</p>
        }
        .into_any(),
    }
    };
    view! {
        <section aria-label="Import">
            <header>
                <h2>{title}</h2>
                <PickFile label="Choose a spreadsheet" accept=".csv,.tsv,.tab,.txt,.xlsx,.xlsm" on_pick=Callback::new(offer) />
            </header>
            {body}
        </section>
    }
}

#[component]
fn Mapper() -> impl IntoView {
    let target = Target::get();
    let (offset, changes_only) = (RwSignal::new(0), RwSignal::new(false));
    let request = move || {
        let query = PreviewQuery {
            document: target.id.get()?,
            file: InputFile::clone(&*FILE.get()?),
            mapping: SOURCE.get(),
            changes_only: changes_only.get(),
            window: Window {
                offset: offset.get(),
                limit: PAGE,
            },
        };
        Some(Request::Sheets(SheetsRequest::Preview(Box::new(query))))
    };
    let answer = live!(request, Response::Sheets(SheetsResponse::Preview(preview)) => preview);
    let mapping = Memo::new(move |_| match SOURCE.get() {
        MappingSource::Given(mapping) if answer.pending.get() => mapping,
        _ => answer
            .value
            .with(|it| it.as_ref().map(|it| it.mapping.clone()))
            .unwrap_or_default(),
    });
    let draft = Draft {
        preview: answer.value,
        mapping,
        offset,
        changes_only,
    };
    let is_shown = Memo::new(move |_| answer.value.read().is_some());
    let refusal = move |failure: Failure| {
        let can_guess = SOURCE.with(|it| *it != MappingSource::Guess(SheetHints::default()));
        view! {
            <div class="refusal" role="alert"><FailureText failure /></div>
            <div class="sheet-controls">
                {can_guess.then(|| view! { <Action on_press=move || draft.guess(SheetHints::default())>"Guess the columns"</Action> })}
                <Action on_press=move || FILE.set(None)>"Cancel"</Action>
            </div>
        }
    };
    let waiting = move || match answer.failure.get() {
        Some(failure) => refusal(failure).into_any(),
        None => view! { <p class="quiet" role="status">"Reading the file…"</p> }.into_any(),
    };
    view! {
        <div class="mapper" aria-busy=move || answer.pending.get().to_string()>
            <Show when=move || is_shown.get() fallback=move || waiting>
                <Settings draft />
                <Columns draft />
                <Faults draft />
                <Rows draft />
                <Decision draft />
            </Show>
        </div>
    }
}

#[component]
fn Decision(draft: Draft) -> impl IntoView {
    let (session, router, target) = (Session::get(), Router::get(), Target::get());
    let summary = Memo::new(move |_| draft.shown(|it| it.summary));
    let (despite_errors, is_busy) = (RwSignal::new(false), RwSignal::new(false));
    let outcome = move || {
        let (summary, kind) = (summary.get(), draft.mapping.read().kind);
        let [new, changed, unchanged] =
            [summary.new, summary.changed, summary.unchanged].map(words::number);
        let errors =
            (summary.errors > 0).then(|| format!(", {}", words::count(summary.errors, "error")));
        let (noun, errors) = (kind.noun(summary.new), errors.unwrap_or_default());
        format!("{new} new {noun}, {changed} changed, {unchanged} unchanged{errors}")
    };
    let import = move || {
        let (Some(document), Some(file), false) = (
            target.id.get_untracked(),
            FILE.get_untracked(),
            is_busy.get_untracked(),
        ) else {
            return;
        };
        let mapping = Box::new(draft.mapping.get_untracked());
        let section = match mapping.kind {
            RowKind::Classes => Section::Classes,
            RowKind::Properties => Section::Properties,
            RowKind::Individuals => Section::Individuals,
        };
        let edit = Edit::Sheets(SheetsEdit::Import {
            document,
            file: InputFile::clone(&file),
            mapping,
            despite_errors: despite_errors.get_untracked(),
        });
        is_busy.set(true);
        session.run(async move {
            let done = session.edit(edit).await;
            is_busy.set(false);
            done.map(|_| {
                FILE.set(None);
                router.go(|to| (to.section, to.class) = (section, None));
            })
        });
    };
    let save = move || {
        let request = SheetsRequest::MappingFile(draft.mapping.get_untracked());
        session.run(download(session, Request::Sheets(request)));
    };
    let load = Callback::new(|file| SOURCE.set(MappingSource::File(file)));
    view! {
        <div class="sheet-decision">
            <strong role="status" aria-label="Outcome">{outcome}</strong>
            <Show when=move || summary.read().errors != 0>
                <Tick label="Leave out the cells with errors" checked=despite_errors on_change=move |on| despite_errors.set(on) />
            </Show>
            <span class="spacer"></span>
            <PickFile label="Open a mapping" accept=".json" on_pick=load />
            <Action on_press=save>"Save the mapping"</Action>
            <Action on_press=move || FILE.set(None)>"Cancel"</Action>
            <Action primary=true on_press=import>"Import"</Action>
        </div>
    }
}
