//! From a file or an open delivery to a side's BOM, by way of a preview to correct.

mod outcome;
mod table;

use std::sync::{Arc, LazyLock};

use leptos::prelude::*;
use ontomill_protocol::{
    BomEdit, BomLayout, BomPreview, BomSide, BomSource, DocumentId, Edit, InputFile, Request,
    Response,
};

use crate::{
    address::{Model, Router, Tab},
    files::PickFile,
    library::sheets::{choice, is_spreadsheet},
    session::{Live, Session, live},
    widgets::{Action, Dialog, Editing, FailureText, Form},
};

const STEP_EXTENSIONS: [&str; 8] = ["stp", "step", "p21", "ifc", "stpz", "ifczip", "zip", "gz"];

/// The dialog outlasts the button that opens it, and a drop opens it too.
static WAITING: LazyLock<ArcRwSignal<Option<Waiting>>> = LazyLock::new(ArcRwSignal::default);

#[derive(Clone, Default)]
struct Waiting {
    /// `None` until the user chooses the side of a dropped file.
    side: Option<BomSide>,
    origin: Option<Origin>,
    /// The user's corrections.
    layout: BomLayout,
}

#[derive(Clone)]
enum Origin {
    File(Arc<InputFile>),
    Delivery(DocumentId, String),
}

impl Waiting {
    fn name(&self) -> Option<String> {
        Some(match self.origin.as_ref()? {
            Origin::File(file) => file.path.clone(),
            Origin::Delivery(_, name) => name.clone(),
        })
    }

    fn source(&self, layout: &BomLayout) -> Option<Box<BomSource>> {
        Some(Box::new(match self.origin.as_ref()? {
            Origin::File(file) => BomSource::File {
                file: InputFile::clone(file),
                layout: Some(layout.clone()),
            },
            Origin::Delivery(id, _) => BomSource::Document(*id),
        }))
    }
}

fn change(change: impl FnOnce(&mut Waiting)) {
    WAITING.update(|waiting| change(waiting.get_or_insert_default()));
}

fn waiting<T: Default>(read: impl FnOnce(&Waiting) -> T) -> T {
    WAITING.with(|it| it.as_ref().map(read).unwrap_or_default())
}

/// Whether a file that arrives now is meant as a BOM. A workspace file is a zip archive too.
pub fn takes_as_bom(router: Router, path: &str) -> bool {
    let address = router.current();
    let extension = path
        .rsplit_once('.')
        .map_or(String::new(), |it| it.1.to_lowercase());
    (address.tab, address.model) == (Tab::Models, Model::Boms)
        && !path.contains(".ontomill")
        && (is_spreadsheet(path) || STEP_EXTENSIONS.contains(&extension.as_str()))
}

/// A file of the same name is the same one mended, and keeps the corrections.
pub fn offer_bom(file: InputFile) {
    change(|waiting| {
        if waiting.name().as_ref() != Some(&file.path) {
            waiting.layout = BomLayout::default();
        }
        waiting.origin = Some(Origin::File(Arc::new(file)));
    });
}

pub fn ask_for_bom(side: BomSide) {
    change(|waiting| waiting.side = Some(side));
}

fn live_deliveries() -> Memo<Vec<(DocumentId, String)>> {
    let found = live!(|| Some(Request::BomDeliveries), Response::BomDeliveries(it) => it);
    Memo::new(move |_| found.value.get().unwrap_or_default())
}

/// The button that chooses a side's BOM or its next revision. It asks for a file at once, unless
/// an open delivery could be meant.
#[component]
pub fn ChooseBom(
    side: BomSide,
    label: &'static str,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    let deliveries = live_deliveries();
    let has_deliveries = Memo::new(move |_| !deliveries.read().is_empty());
    let begin = move || ask_for_bom(side);
    let on_pick = Callback::new(move |file| {
        begin();
        offer_bom(file);
    });
    let button = move || match has_deliveries.get() {
        true => view! { <Action primary on_press=begin>{label}</Action> }.into_any(),
        false => view! { <PickFile label primary on_pick /> }.into_any(),
    };
    view! { <Editing>{button}</Editing> }.into_any()
}

#[component]
pub fn BomImport() -> impl IntoView {
    let editable = Session::get().editable;
    let open = RwSignal::new(false);
    let is_waiting = Memo::new(move |_| editable.get() && WAITING.with(Option::is_some));
    Effect::new(move || open.set(is_waiting.get()));
    Effect::new(move |was_open: Option<bool>| {
        let is_open = open.get();
        if was_open == Some(true) && !is_open {
            WAITING.set(None);
        }
        is_open
    });
    let name = Memo::new(|_| waiting(Waiting::name));
    let has_origin = Memo::new(move |_| name.read().is_some());
    let title = Signal::derive(move || match (name.get(), waiting(|it| it.side)) {
        (Some(name), _) => format!("Import {name}"),
        (None, side) => format!("Choose the {} BOM", side.map_or("", BomSide::word)),
    });
    let body = move || match has_origin.get() {
        true => view! { <Previewed open /> }.into_any(),
        false => view! { <Origins open /> }.into_any(),
    };
    view! { <Dialog open title>{body}</Dialog> }.into_any()
}

#[component]
fn Origins(open: RwSignal<bool>) -> impl IntoView {
    let deliveries = live_deliveries();
    let delivery = |(id, name): (DocumentId, String)| {
        let origin = Origin::Delivery(id, name.clone());
        let choose = move || change(|waiting| waiting.origin = Some(origin.clone()));
        view! { <li><Action on_press=choose>{name}</Action></li> }
    };
    view! {
        <div class="bom-origins">
            <p>"Take it from the assemblies of an open delivery, or from a STEP, CSV or XLSX file."</p>
            <ul aria-label="Open deliveries">
                {move || deliveries.get().into_iter().map(delivery).collect_view()}
            </ul>
            <div class="form-buttons">
                <Action on_press=move || open.set(false)>"Cancel"</Action>
                <PickFile label="Choose a file" primary=true on_pick=Callback::new(offer_bom) />
            </div>
        </div>
    }
    .into_any()
}

#[component]
fn Previewed(open: RwSignal<bool>) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let request = || waiting(|it| it.source(&it.layout)).map(Request::BomPreview);
    let answer: Live<BomPreview> = live!(request, Response::BomPreview(preview) => *preview);
    let import = move || {
        // The layout that is shown confirms its guesses, unless a correction is on its way.
        let shown = answer
            .value
            .get()
            .and_then(|it| it.table)
            .filter(|_| !answer.pending.get());
        let source = waiting(|it| it.source(shown.as_ref().map_or(&it.layout, |it| &it.layout)));
        let chosen = waiting(|it| it.side).zip(source);
        async move {
            let unchosen = || {
                crate::words::failure(
                    "No side is chosen.",
                    "Say which BOM this is, under \"Import as\".",
                )
            };
            let (side, source) = chosen.ok_or_else(unchosen)?;
            session
                .edit(Edit::Bom(BomEdit::Import { side, source }))
                .await?;
            router.go(|to| to.show_model(Model::Boms));
            Ok(())
        }
    };
    let sides = || {
        let unchosen = waiting(|it| it.side)
            .is_none()
            .then(|| (None, "Choose a side".to_owned()));
        let sides = BomSide::BOTH.map(|it| (Some(it), format!("The {} BOM", it.word())));
        unchosen.into_iter().chain(sides).collect()
    };
    let side = choice(
        "Import as",
        false,
        sides,
        || waiting(|it| it.side),
        |side| change(|it| it.side = side),
    );
    let table = Memo::new(move |_| answer.value.with(|it| it.as_ref()?.table.clone()));
    let has_table = Memo::new(move |_| table.read().is_some());
    let faults = Memo::new(move |_| {
        answer
            .value
            .with(|it| it.as_ref().map(|it| it.faults.clone()))
            .unwrap_or_default()
    });
    let guess_again = || {
        let is_corrected = waiting(|it| it.layout != BomLayout::default());
        let forget = || change(|it| it.layout = BomLayout::default());
        is_corrected.then(|| view! { <Action on_press=forget>"Guess again"</Action> })
    };
    let outcome = move || match (answer.value.get(), answer.failure.get()) {
        (Some(preview), _) => outcome::outcome(preview),
        (_, Some(failure)) => {
            view! { <div class="refusal" role="alert"><FailureText failure /></div> }.into_any()
        }
        _ => view! { <p class="quiet" role="status">"Reading the file…"</p> }.into_any(),
    };
    view! {
        <Form open submit="Import" action=import>
            <div class="bom-import" aria-busy=move || answer.pending.get().to_string()>
                <div class="sheet-controls">
                    {side}
                    {move || has_table.get().then(|| untrack(|| table::settings(table)))}
                    <span class="spacer"></span>
                    {guess_again}
                    <PickFile label="Another file" on_pick=Callback::new(offer_bom) />
                </div>
                {move || has_table.get().then(|| untrack(|| table::columns(table, faults)))}
                {outcome}
            </div>
        </Form>
    }
    .into_any()
}
