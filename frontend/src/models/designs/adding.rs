//! The ways to a first thing: a new one, or an example.

use leptos::prelude::*;
use ontomill_protocol::{DesignsEdit, DesignsExample, Edit, NewThing, ThingKind};

use super::{
    Shelf,
    fields::{ArtifactField, EditForm, blank, filled, numbered, position, select, things},
    show_thing,
};
use crate::{
    address::Router,
    session::Session,
    widgets::{self, Action, Dialog, Editing, Glyph, Menu, MenuItem, TextField},
};

/// An example, with its name and what it shows.
type Offer = (DesignsExample, &'static str, &'static str);

const EXAMPLES: [Offer; 4] = [
    (
        DesignsExample::PlateFastening,
        "Plate fastening example",
        "One requirement, met by a design with a rivet and by one with a bolt.",
    ),
    (
        DesignsExample::CarLimits,
        "Car limits example",
        "Partial models in separate files. Two of them clash when they are combined.",
    ),
    (
        DesignsExample::Powertrain,
        "Powertrain example",
        "An engine that powers wheels, manually or automatically, with their materials.",
    ),
    (
        DesignsExample::Plumbing,
        "Plumbing example",
        "Two pipes that exchange heat: a connector between connectors.",
    ),
];

pub fn open_designs(session: Session, router: Router, example: DesignsExample) {
    session.run(async move {
        let edit = Edit::Designs(DesignsEdit::OpenExample(example));
        let shown = session.edit(edit).await?;
        router.go(|to| show_thing(to, shown));
        Ok(())
    });
}

fn opener(example: DesignsExample) -> impl Fn() + Copy {
    let (session, router) = (Session::get(), Router::get());
    move || open_designs(session, router, example)
}

fn card((example, name, summary): Offer) -> AnyView {
    widgets::card(name, summary, opener(example))
}

#[component]
pub fn AddControls(adding: RwSignal<bool>) -> impl IntoView {
    let item =
        |(example, name, _): Offer| view! { <MenuItem on_press=opener(example)>{name}</MenuItem> };
    view! {
        <Action primary=true glyph=Glyph::ADD on_press=move || adding.set(true)>"New"</Action>
        <Menu name="Examples" title=Signal::stored("Add an example".to_owned())>{EXAMPLES.map(item)}</Menu>
    }
    .into_any()
}

/// What shows while there are no things.
#[component]
pub fn Introduction(adding: RwSignal<bool>) -> impl IntoView {
    view! {
        <div class="start template-start">
            <h2>"Requirements against designs"</h2>
            <p class="lead">
                "A requirement says where and how a product is used, and a design says what it is. "
                "Write them apart, as limits such as “under 2000 kg” or as connected parts. "
                "Then see which go together, which clash, and which real things conform."
            </p>
            <Editing>
                <div><Action primary=true glyph=Glyph::ADD on_press=move || adding.set(true)>"Start a model"</Action></div>
                <div class="cards">{EXAMPLES.map(card)}</div>
            </Editing>
        </div>
    }
    .into_any()
}

#[component]
pub fn NewThingDialog(
    open: RwSignal<bool>,
    /// The models whose combination is kept as the new one.
    #[prop(optional, into)]
    combined: Signal<Vec<String>>,
) -> impl IntoView {
    let title = Signal::derive(move || match combined.read().is_empty() {
        true => "New model or thing".to_owned(),
        false => "Keep the combination".to_owned(),
    });
    view! { <Dialog open title>{new_thing_form(open, combined.get_untracked())}</Dialog> }
        .into_any()
}

fn new_thing_form(open: RwSignal<bool>, combined: Vec<String>) -> AnyView {
    let (router, files, artifact) = (
        Router::get(),
        Shelf::get().get_untracked().files,
        ArtifactField::new(),
    );
    let is_fresh = combined.is_empty();
    let kinds = ThingKind::ALL
        .into_iter()
        .filter(|it| is_fresh || it.is_model());
    let kinds = Signal::stored(numbered(kinds.map(ThingKind::title)));
    let [name, picked, general, file] = [(); 4].map(|()| blank());
    let new_file = RwSignal::new(if files.is_empty() { "models" } else { "" }.to_owned());
    if !is_fresh {
        picked.set((ThingKind::RequirementAndDesign as usize).to_string());
    }
    let kind = Memo::new(move |_| ThingKind::ALL[position(picked)]);
    let file_count = files.len();
    let file_names = files.iter().map(|it| it.1.as_str()).chain(["A new file"]);
    let file_names = Signal::stored(numbered(file_names));
    let edit = Callback::new(move |()| {
        Ok(DesignsEdit::New(NewThing {
            kind: kind.get(),
            name: name.get(),
            file: files.get(position(file)).map(|it| it.0),
            new_file: new_file.get(),
            generalizations: combined.iter().cloned().chain(filled(general)).collect(),
            artifact: artifact.choice(),
        }))
    });
    let general_field = move || {
        let kind = kind.get();
        let label = if kind.is_real() {
            "Type"
        } else {
            "Special case of"
        };
        is_fresh.then(|| {
            select(
                label,
                general,
                things("None", move |it| kind.may_be_under(it)),
            )
        })
    };
    let file_fields = move || {
        view! {
            <div class="field-row">
                {select("File", file, file_names)}
                <Show when=move || position(file) == file_count>
                    <TextField label="Name of the file" value=new_file />
                </Show>
            </div>
        }
        .into_any()
    };
    let then: Box<dyn Fn(_) + Send + Sync> = Box::new(move |id| router.go(|to| show_thing(to, id)));
    view! {
        <EditForm open submit="Create" edit then>
            <TextField label="Name" value=name />
            <div>{select("Kind", picked, kinds)} <p class="hint">{move || meaning(kind.get())}</p></div>
            {general_field}
            {move || (is_fresh && kind.get().is_model()).then(|| artifact.view())}
            {move || (!kind.get().is_real()).then(file_fields)}
        </EditForm>
    }
    .into_any()
}

fn meaning(kind: ThingKind) -> &'static str {
    match kind {
        ThingKind::Requirement => "Says in what environment an artifact is used.",
        ThingKind::Design => "Says what the artifact itself is like.",
        ThingKind::RequirementAndDesign => "Speaks of both the artifact and its environment.",
        ThingKind::Artifact => "A kind of part or assembly, such as a wheel.",
        ThingKind::Material => "Such as steel. Make it a generalization of what consists of it.",
        ThingKind::Geometry => {
            "Such as a cylinder. Make it a generalization of what has that shape."
        }
        ThingKind::Relation => "A kind of link, for connectors to use. Add its ends next.",
        ThingKind::AssemblyRelation => {
            "A kind of link that puts artifacts together. Add its ends next."
        }
        ThingKind::BehaviorRelation => "How things move or act on each other. Add its ends next.",
        ThingKind::Behavior => "Something that happens, such as a rotation.",
        ThingKind::Class => "Something that nobody designs here, such as a road.",
        ThingKind::Use => "One real device in one environment, to check against the models.",
        ThingKind::Real => "One particular thing, such as the car with a serial number.",
        ThingKind::Link => "One particular link between real things.",
    }
}
