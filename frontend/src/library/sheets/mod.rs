//! Spreadsheets, in and out.

mod arrival;
mod columns;
mod import;
mod preview;
mod settings;

use leptos::prelude::*;
use ontomill_protocol::{DocumentId, Request, RowKind, SheetFormat, SheetsRequest};

pub use self::arrival::{SheetArrival, is_spreadsheet, offer};
use self::import::Import;
use super::{NewLibraryDialog, Target};
use crate::{
    files::download,
    session::Session,
    widgets::{Action, Choice, Editing},
};

#[component]
pub fn Spreadsheets() -> impl IntoView {
    let target = Target::get();
    let has_target = Memo::new(move |_| target.id.read().is_some());
    let making = RwSignal::new(false);
    let no_library = move || {
        view! {
            <section>
                <header>
                    <h2>"Spreadsheets"</h2>
                    <Editing>
                        <Action primary=true on_press=move || making.set(true)>"New library"</Action>
                    </Editing>
                </header>
                <p class="quiet">"Rows are imported into a library, and exported from one. There is none yet."</p>
            </section>
        }
    };
    view! {
        <div class="sheet spreadsheets">
            <Show when=move || has_target.get() fallback=no_library>
                <Editing>
                    <Import />
                </Editing>
                <Export />
            </Show>
            <NewLibraryDialog open=making />
        </div>
    }
}

fn target_name(target: Target) -> String {
    let files = target.files.read();
    let document = files
        .documents
        .iter()
        .find(|it| Some(it.id) == target.id.get());
    document.map(|it| it.name.clone()).unwrap_or_default()
}

fn kinds() -> Vec<(RowKind, String)> {
    let wordings = ["Classes", "Properties", "Individuals"].map(str::to_owned);
    RowKind::ALL.into_iter().zip(wordings).collect()
}

/// A [`Choice`] among values rather than keys.
pub fn choice<T: Clone + PartialEq + Send + Sync + 'static>(
    label: impl Into<String>,
    bare: bool,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    value: impl Fn() -> T + Send + Sync + 'static,
    on_choose: impl Fn(T) + Send + Sync + 'static,
) -> AnyView {
    let (label, all) = (label.into(), Memo::new(move |_| options()));
    let keyed = |(_, wording): (T, String)| (wording.clone(), wording);
    let options = Signal::derive(move || all.get().into_iter().map(keyed).collect::<Vec<_>>());
    let value = Signal::derive(move || {
        let value = value();
        let chosen = all.get().into_iter().find(|it| it.0 == value);
        chosen.map(|it| it.1).unwrap_or_default()
    });
    let on_choose = move |key: String| {
        if let Some((value, _)) = all.get_untracked().into_iter().find(|it| it.1 == key) {
            on_choose(value);
        }
    };
    view! { <Choice label options value on_choose bare /> }.into_any()
}

#[component]
fn Export() -> impl IntoView {
    let (session, target) = (Session::get(), Target::get());
    let kind = RwSignal::new(RowKind::Classes);
    let export = move |format: SheetFormat| {
        let request = |document: DocumentId| SheetsRequest::Export {
            document,
            kind: kind.get_untracked(),
            format,
        };
        if let Some(request) = target.id.get_untracked().map(request) {
            session.run(download(session, Request::Sheets(request)));
        }
    };
    view! {
        <section aria-label="Export">
            <header><h2>"Export from " {move || target_name(target)}</h2></header>
            <p class="quiet">"Edit the file in any spreadsheet program and import it again. Only the cells that you edited change the library."</p>
            <div class="sheet-controls">
                {choice("What to export", false, kinds, move || kind.get(), move |it| kind.set(it))}
                <Action on_press=move || export(SheetFormat::Xlsx)>"Export XLSX"</Action>
                <Action on_press=move || export(SheetFormat::Csv)>"Export CSV"</Action>
            </div>
        </section>
    }
}
