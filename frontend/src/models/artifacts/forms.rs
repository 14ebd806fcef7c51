//! The forms that describe parts, and those that make, rename and delete artifacts.

use leptos::prelude::*;
use ontomill_protocol::{
    ArtifactsEdit, ArtifactsRequest, Aspect, Candidates, ConnectionEnd, ConnectionKind, Edit,
    EntityChoice, Named, Request,
};

use super::edit_and_show;
use crate::{
    address::Router,
    session::Session,
    widgets::{Action, Choice, Dialog, Form, Glyph, IconButton, Pick, Picker, TextField, options},
    words::capitalized,
};

const KINDS: &[(&str, &str)] = &[
    ("fixed", "Fixed: they cannot move against each other"),
    ("moveable", "Moveable: they stay in touch as they move"),
    ("intermittent", "Intermittent: they touch only at times"),
];
const JOINING: &str =
    "It joins the STEP product of exactly this name, now or when that is delivered.";

pub fn pick_among(among: Signal<Candidates>, initial: Option<Named>) -> Pick {
    let request = move |text, limit| {
        let among = among.get_untracked();
        Request::Artifacts(ArtifactsRequest::Choices { among, text, limit })
    };
    Pick::offering(request, initial)
}

fn typed(pick: Pick) -> String {
    pick.named().map(|it| it.label).unwrap_or_default()
}

#[component]
pub fn AddAspect(open: RwSignal<bool>, part: StoredValue<String>, aspect: Aspect) -> impl IntoView {
    let (session, word) = (Session::get(), aspect.word());
    let pick = pick_among(Signal::stored(Candidates::Values(aspect)), None);
    let name = RwSignal::new(String::new());
    let action = move || {
        let value = match (aspect, pick.picked()) {
            (Aspect::Feature, _) => EntityChoice::New(name.get()),
            (_, Some(id)) => EntityChoice::Existing(id),
            (_, None) => EntityChoice::New(typed(pick)),
        };
        let part = part.get_value();
        let edit = Edit::Artifacts(ArtifactsEdit::Add {
            part,
            aspect,
            value,
        });
        async move { session.edit(edit).await.map(drop) }
    };
    let hint = match aspect {
        Aspect::Function => {
            "What it is for, such as “Transmit motion”. Pick one, or type a new one."
        }
        Aspect::Behavior => {
            "How it acts, such as “Swings once a second”. Pick one, or type a new one."
        }
        Aspect::Material => "What it is made of, such as “Brass”. Pick one, or type a new one.",
        Aspect::Geometry => "Its kind of shape, such as “Cylinder”. Pick one, or type a new one.",
        Aspect::Feature => "A portion of this part, such as “Bore”.",
    };
    let field = match aspect {
        Aspect::Feature => view! { <TextField label="Feature" value=name hint /> }.into_any(),
        _ => view! { <Picker label=capitalized(word) pick hint /> }.into_any(),
    };
    view! { <div class="inline-form"><Form open submit="Add" action>{field}</Form></div> }
        .into_any()
}

#[component]
pub fn Connect(open: RwSignal<bool>, part: StoredValue<String>) -> impl IntoView {
    let session = Session::get();
    let kind = RwSignal::new(ConnectionKind::Fixed);
    let other = pick_among(Signal::stored(Candidates::Parts), None);
    let here = pick_among(
        Signal::stored(Candidates::FeaturesOf(part.get_value())),
        None,
    );
    let of_other = move || Candidates::FeaturesOf(other.picked().unwrap_or_default());
    let there = pick_among(Signal::derive(of_other), None);
    let action = move || {
        let (kind, other) = (kind.get(), other.existing("part"));
        let (part, here, there) = (part.get_value(), typed(here), typed(there));
        async move {
            let ends = [(part, here), (other.await?, there)];
            let ends = ends.map(|(part, feature)| ConnectionEnd { part, feature });
            let edit = Edit::Artifacts(ArtifactsEdit::Connect { kind, ends });
            session.edit(edit).await.map(drop)
        }
    };
    let on_kind = move |key: String| {
        let mut kinds = ConnectionKind::ALL.into_iter();
        kind.set(
            kinds
                .find(|it| it.word() == key)
                .unwrap_or(ConnectionKind::Fixed),
        );
    };
    let key = Signal::derive(move || kind.get().word().to_owned());
    view! {
        <div class="inline-form">
            <Form open submit="Add connection" action>
                <Picker label="Other part" pick=other />
                <Choice label="Kind" options=options(KINDS) value=key on_choose=on_kind />
                <Picker label="Feature of this part" pick=here />
                <Picker
                    label="Feature of the other part"
                    pick=there
                    hint="Features are optional. Pick where the parts meet, or type a new name."
                />
            </Form>
        </div>
    }
    .into_any()
}

#[component]
pub fn NewArtifact() -> impl IntoView {
    let (session, router, open) = (Session::get(), Router::get(), RwSignal::new(false));
    let form = move || {
        let name = RwSignal::new(String::new());
        let assembly = pick_among(Signal::stored(Candidates::Parts), None);
        let action = move || {
            let (name, within) = (name.get(), assembly.optional("part"));
            async move {
                let within = within.await?;
                edit_and_show(session, router, ArtifactsEdit::New { name, within }).await
            }
        };
        view! {
            <Form open submit="Create" action>
                <TextField label="Name" value=name hint=JOINING />
                <Picker label="Part of" pick=assembly hint="Leave it empty for the top of the tree." />
            </Form>
        }
    };
    view! {
        <Action glyph=Glyph::ADD on_press=move || open.set(true)>"New artifact"</Action>
        <Dialog open title="New artifact">{form()}</Dialog>
    }
    .into_any()
}

#[component]
pub fn ArtifactActions(artifact: Named) -> impl IntoView {
    let (session, router, open) = (Session::get(), Router::get(), RwSignal::new(false));
    let artifact = StoredValue::new(artifact);
    let form = move || {
        let name = RwSignal::new(artifact.get_value().label);
        let action = move || {
            let (artifact, name) = (artifact.get_value().id, name.get());
            edit_and_show(session, router, ArtifactsEdit::Rename { artifact, name })
        };
        view! { <Form open submit="Rename" action><TextField label="Name" value=name hint=JOINING /></Form> }
    };
    let delete = move || {
        let artifact = artifact.get_value().id;
        session.run(async move {
            let deleted = session
                .edit(Edit::Artifacts(ArtifactsEdit::Delete { artifact }))
                .await;
            deleted.map(|_| router.amend(|to| to.subject = None))
        });
    };
    view! {
        <IconButton glyph=Glyph::EDIT label="Rename the artifact" on_press=move || open.set(true) />
        <IconButton glyph=Glyph::BIN label="Delete the artifact" on_press=delete />
        <Dialog open title="Rename the artifact">{form()}</Dialog>
    }
    .into_any()
}
