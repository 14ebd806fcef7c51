//! A template run over the rows of a spreadsheet.

use std::sync::{Arc, LazyLock};

use leptos::{html, prelude::*};
use ontomill_protocol::{
    Failure, InputFile, ObjectField, ObjectsEdit, ObjectsRequest, ObjectsResponse, Request,
    Response, Rows, Window,
};
use thaw::{Spinner, SpinnerSize};

use super::{
    TemplateId,
    destination::Target,
    link, refusal,
    rows_preview::{COMPLAINTS, complaints, sample, sheets},
};
use crate::{
    address::{Router, Tab, TemplateView},
    browser::focus_soon,
    files::{PickFile, download},
    session::{Session, live},
    widgets::{Action, settled_sign},
    words,
};

const EXTENSIONS: &str = ".csv,.tsv,.tab,.txt,.xlsx,.xlsm";

/// A file with the user's corrections. It outlasts the screen, so that one can look something up.
#[derive(Clone)]
pub(super) struct Waiting {
    template: String,
    file: Arc<InputFile>,
    pub sheet: Option<String>,
    pub columns: Option<Vec<(String, usize)>>,
}

static WAITING: LazyLock<ArcRwSignal<Option<Waiting>>> = LazyLock::new(ArcRwSignal::default);

/// The template that a dropped spreadsheet is meant for, if one is shown.
pub fn template_in_view(router: Router) -> Option<String> {
    let address = router.current();
    let is_shown = address.tab == Tab::Templates && address.dex.is_none();
    address.template.filter(|_| is_shown)
}

/// A file of the same name is the same one mended, and keeps the corrections.
pub fn offer(router: Router, template: String, file: InputFile) {
    router.go(|to| to.show_template(&template, TemplateView::Use));
    let earlier = WAITING.get_untracked();
    let earlier = earlier.filter(|it| it.template == template && it.file.path == file.path);
    let (sheet, columns) = earlier.map(|it| (it.sheet, it.columns)).unwrap_or_default();
    let file = Arc::new(file);
    WAITING.set(Some(Waiting {
        template,
        file,
        sheet,
        columns,
    }));
}

pub(super) fn correct(change: impl FnOnce(&mut Waiting)) {
    WAITING.update(|it| it.as_mut().map(change).unwrap_or_default());
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    template: TemplateId,
    target: Target,
    /// What the last run did, in words.
    outcome: RwSignal<Option<String>>,
    invitation: NodeRef<html::Section>,
}

impl Run {
    pub fn new(template: TemplateId, target: Target) -> Self {
        Self {
            template,
            target,
            outcome: RwSignal::default(),
            invitation: NodeRef::new(),
        }
    }

    fn waiting(self) -> Option<Waiting> {
        WAITING
            .get()
            .filter(|it| it.template == *self.template.read_value())
    }

    pub fn has_file(self) -> bool {
        self.waiting().is_some()
    }

    fn rows(self) -> Option<Box<Rows>> {
        let Waiting {
            template,
            file,
            sheet,
            columns,
        } = self.waiting()?;
        let (destination, file) = (self.target.destination(), InputFile::clone(&file));
        Some(Box::new(Rows {
            template,
            destination,
            file,
            sheet,
            columns,
        }))
    }

    fn end(self, outcome: Option<String>) {
        WAITING.set(None);
        self.outcome.try_set(outcome);
        focus_soon(self.invitation, "a, button");
    }

    fn picker(self, label: &'static str) -> AnyView {
        let router = Router::get();
        let on_pick = Callback::new(move |file| offer(router, self.template.get_value(), file));
        view! { <PickFile label accept=EXTENSIONS on_pick /> }.into_any()
    }
}

pub(super) fn invitation(run: Run) -> AnyView {
    let session = Session::get();
    let blank = move || {
        let template = run.template.get_value();
        session.run(download(
            session,
            Request::Objects(ObjectsRequest::BlankSheet { template }),
        ));
    };
    let outcome = move || {
        let text = run.outcome.get()?;
        let all = link("Show the objects", move |to| {
            to.show_template(&run.template.read_value(), TemplateView::Objects);
        });
        Some(view! { <p class="object-outcome">{settled_sign()} " " {text} " " {all}</p> })
    };
    view! {
        <section node_ref=run.invitation aria-label="From a spreadsheet">
            <header><h3>"From a spreadsheet"</h3></header>
            <div role="status" aria-label="Last run">{outcome}</div>
            <p class="hint">"Choose a CSV or XLSX file, or drop one here. Each row becomes an object. You see what would be made before anything is."</p>
            <div class="toolbar">
                {run.picker("Choose a spreadsheet")}
                <Action on_press=blank>"Download a blank sheet"</Action>
            </div>
        </section>
    }
    .into_any()
}

pub(super) fn preview(run: Run, fields: Vec<ObjectField>) -> AnyView {
    let session = Session::get();
    let element = NodeRef::<html::Section>::new();
    let (offset, refused) = (RwSignal::new(0), RwSignal::new(None::<Failure>));
    // The number of rows that are being written. Their edit must not set off another preview.
    let writing = RwSignal::new(None::<usize>);
    let request = move || {
        let window = Window {
            offset: offset.get(),
            limit: COMPLAINTS,
        };
        let rows = writing.get().is_none().then(|| run.rows())??;
        Some(Request::Objects(ObjectsRequest::Rows { rows, window }))
    };
    let answer = live!(request, Response::Objects(ObjectsResponse::Rows(preview)) => *preview);
    let preview = answer.value;
    let counts = Memo::new(move |_| {
        let counts = preview
            .read()
            .as_ref()
            .map(|it| (it.good_rows, it.bad_rows, it.made));
        counts.filter(|_| writing.get().is_none())
    });
    let name = move || {
        run.waiting()
            .map(|it| it.file.path.clone())
            .unwrap_or_default()
    };
    let write = move |good: usize, bad: usize| {
        let (Some(rows), None) = (untrack(|| run.rows()), writing.get_untracked()) else {
            return;
        };
        let skipped = (bad > 0).then(|| format!(", and skipped {}", words::count(bad, "bad row")));
        let (made, skipped) = (words::count(good, "object"), skipped.unwrap_or_default());
        let outcome = format!("Created {made} from {}{skipped}.", rows.file.path);
        let edit = ObjectsEdit::FillRows {
            rows,
            skips_bad_rows: bad > 0,
        };
        writing.set(Some(good));
        refused.set(None);
        session.run(async move {
            match run.target.write(session, edit).await {
                Ok(_) => run.end(Some(outcome)),
                Err(failure) if refused.is_disposed() => return Err(failure),
                Err(failure) => {
                    refused.set(Some(failure));
                    writing.set(None);
                }
            }
            Ok(())
        });
    };
    let activity = move || {
        let text = match writing.get() {
            Some(rows) => format!("Creating {}…", words::count(rows, "object")),
            None if answer.pending.get() => "Checking the rows…".to_owned(),
            None => return counts.get().map(summary).into_any(),
        };
        view! { <Spinner size=SpinnerSize::ExtraTiny /> {text} }.into_any()
    };
    let button = move || {
        let (good, bad, _) = counts.get().filter(|it| it.0 > 0)?;
        let label = match (words::count(good, "object"), bad) {
            (objects, 0) => format!("Create {objects}"),
            (objects, _) => format!("Skip {} and create {objects}", words::count(bad, "row")),
        };
        Some(view! { <Action primary=true on_press=move || write(good, bad)>{label}</Action> })
    };
    let is_corrected = move || {
        run.waiting()
            .is_some_and(|it| it.sheet.is_some() || it.columns.is_some())
    };
    let reset = move || correct(|it| (it.sheet, it.columns) = (None, None));
    let is_busy = move || (answer.pending.get() || writing.get().is_some()).to_string();
    let is_writing = move || writing.get().is_some();
    focus_soon(element, "button");
    view! {
        <section node_ref=element class="mapper" aria-label="Spreadsheet" aria-busy=is_busy>
            <header>
                <h3>"Objects from " <span class="object-name">{name}</span></h3>
                <div class="toolbar" hidden=is_writing>
                    <Show when=is_corrected><Action on_press=reset>"Guess the columns"</Action></Show>
                    {run.picker("Choose another file")}
                </div>
            </header>
            {refusal(Signal::derive(move || refused.get().or(answer.failure.get())))}
            <div class="stack" hidden=move || counts.get().is_none()>
                <div class="sheet-controls">{sheets(preview)} {run.target.choice()}</div>
                {sample(preview, fields)}
                {complaints(preview, offset)}
            </div>
            <div class="sheet-decision">
                <strong class="toolbar" role="status" aria-label="Outcome">{activity}</strong>
                <span class="spacer"></span>
                <Show when=move || !is_writing()><Action on_press=move || run.end(None)>"Cancel"</Action></Show>
                {button}
            </div>
        </section>
    }
    .into_any()
}

fn summary((good, bad, made): (usize, usize, usize)) -> String {
    let (good, made) = (
        words::count(good, "good row"),
        words::count(made, "instance"),
    );
    match bad {
        0 => format!("{good}, {made} to make"),
        _ => format!("{good}, {}, {made} to make", words::count(bad, "bad row")),
    }
}
