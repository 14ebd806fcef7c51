//! A frame's sections, and the slots in them.

use leptos::prelude::*;
use ontomill_protocol::{
    AnnotationForm, Edit, Failure, Frame, FrameKind, FrameRow, FrameSlot, FramesEdit, Named, Slot,
    SlotAt, Topic,
};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::{
    LiveFrame, ROWS,
    annotation_form::{AnnotationEditor, Purpose},
    expression::ExpressionEditor,
    rows::row_view,
};
use crate::{
    browser::unique_id,
    library::Target,
    session::Session,
    widgets::{Action, Glyph, IconButton, keyed},
    words,
};

/// A slot, as its rows and forms know it.
#[derive(Clone, Copy)]
pub struct Site {
    pub session: Session,
    pub slot: Slot,
    pub kind: Option<FrameKind>,
    pub contents: Memo<FrameSlot>,
    topic: StoredValue<Topic>,
    target: Target,
    limit: RwSignal<usize>,
    /// The id of the slot's element.
    element: StoredValue<String>,
}

impl Site {
    /// `None` if no document takes edits.
    pub fn at(self) -> Option<SlotAt> {
        Some(SlotAt {
            document: self.target.id.try_get_untracked()??,
            topic: self.topic.try_get_value()?,
            slot: self.slot,
        })
    }

    pub fn takes_more(self) -> bool {
        self.session.editable.get() && self.contents.read().takes_more
    }

    /// Makes an edit in this slot.
    pub fn edit<F: FnOnce(SlotAt) -> FramesEdit>(
        self,
        edit: F,
    ) -> impl Future<Output = Result<(), Failure>> + use<F> {
        let edit = self.at().map(edit);
        async move {
            let edit = edit.ok_or_else(|| {
                words::failure("No document takes edits.", "Make a new library first.")
            })?;
            self.session.edit(Edit::Frames(edit)).await.map(drop)
        }
    }

    /// Takes the focus from a row that is about to go.
    pub fn take_focus(self) {
        let element = self.element.try_get_value();
        let slot = element.and_then(|id| document().get_element_by_id(&id));
        if let Some(button) = slot.and_then(|slot| slot.query_selector("button").ok()?) {
            let _ = button.unchecked_into::<HtmlElement>().focus();
        }
    }
}

#[component]
pub fn FrameSections(
    frame: LiveFrame,
    /// Further entries of the description.
    #[prop(optional, into)]
    more: ViewFn,
    /// What stands between the annotations and the description.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let draw = move |part: Part| {
        keyed(
            move || Vec::from_iter(frame.frame.value.get()),
            |shown| (shown.topic.clone(), shown.kind),
            move |shown| section(shown, frame.limit, part.clone()),
        )
    };
    view! {
        {draw(Part::Annotations)}
        {children.map(|children| children())}
        {draw(Part::Description(more))}
    }
}

#[derive(Clone)]
enum Part {
    Annotations,
    Description(ViewFn),
}

fn section(frame: Memo<Frame>, limit: RwSignal<usize>, part: Part) -> AnyView {
    let (session, target) = (Session::get(), Target::get());
    let topic = StoredValue::new(frame.read_untracked().topic.clone());
    let kind = frame.read_untracked().kind;
    let slots = move |wanted: fn(Slot) -> bool, draw: fn(Site) -> AnyView| {
        let shown = move || {
            let is_shown = |it: &&FrameSlot| {
                wanted(it.slot) && (it.total > 0 || it.takes_more && session.editable.get())
            };
            Vec::from_iter(frame.read().slots.iter().filter(is_shown).cloned())
        };
        let site = move |contents: Memo<FrameSlot>| Site {
            session,
            slot: contents.read_untracked().slot,
            kind,
            contents,
            topic,
            target,
            limit,
            element: StoredValue::new(unique_id()),
        };
        keyed(shown, |it| it.slot, move |contents| draw(site(contents))).into_any()
    };
    let more = match (part, topic.get_value() == Topic::GeneralAxioms) {
        (Part::Annotations, true) => return ().into_any(),
        (Part::Annotations, false) => return slots(|slot| slot == Slot::Annotation, annotations),
        (Part::Description(_), true) => return slots(|_| true, wide_slot),
        (Part::Description(more), false) => more,
    };
    let is_described = |slot| !matches!(slot, Slot::Annotation | Slot::Characteristic);
    view! {
        <section aria-label="Description">
            <header><h3>"Description"</h3></header>
            <div>
                {slots(|slot| slot == Slot::Characteristic, slot)}
                {slots(is_described, slot)}
                {more.run()}
            </div>
        </section>
    }
    .into_any()
}

fn slot(site: Site) -> AnyView {
    let adding = RwSignal::new(false);
    let (title, has_ticks) = (site.slot.title(), site.slot == Slot::Characteristic);
    view! {
        <div class="property" role="group" aria-label=title id=site.element.get_value()>
            <div class="property-name">
                {title}
                <Show when=move || site.takes_more() && !has_ticks>
                    <IconButton glyph=Glyph::ADD label=format!("Add to {title}") on_press=move || adding.set(true) />
                </Show>
            </div>
            <div class:ticks=has_ticks>{rows(site)} {new_axiom(site, adding)} {show_more(site)}</div>
        </div>
    }
    .into_any()
}

/// A slot that is a section by itself.
fn wide_slot(site: Site) -> AnyView {
    let adding = RwSignal::new(false);
    let title = site.slot.title();
    let add = match site.slot {
        Slot::Rule => "Add rule",
        _ => "Add axiom",
    };
    view! {
        <section aria-label=title id=site.element.get_value()>
            <header>
                <h3>{title}</h3>
                <Show when=move || site.takes_more()>
                    <Action glyph=Glyph::ADD on_press=move || adding.set(true)>{add}</Action>
                </Show>
            </header>
            {new_axiom(site, adding)}
            {rows(site)}
            {show_more(site)}
            {none(site)}
        </section>
    }
    .into_any()
}

fn rows(site: Site) -> impl IntoView {
    keyed(
        move || site.contents.read().rows.clone(),
        |row| row.key.clone(),
        move |row| row_view(site, row, None),
    )
}

fn new_axiom(site: Site, open: RwSignal<bool>) -> impl IntoView {
    view! {
        <Show when=move || open.get()>
            <ExpressionEditor site open replaces=None initial=String::new() />
        </Show>
    }
}

fn none(site: Site) -> impl IntoView {
    move || (site.contents.read().total == 0).then(|| view! { <p class="hint">"None."</p> })
}

fn show_more(site: Site) -> impl IntoView {
    let hidden = Memo::new(move |_| site.contents.with(|it| it.total - it.rows.len()));
    view! {
        <Show when=move || hidden.get() != 0>
            <button type="button" class="text-button" on:click=move |_| site.limit.update(|limit| *limit += ROWS)>
                {move || format!("Show {} more of {}", hidden.get().min(ROWS), words::number(site.contents.read().total))}
            </button>
        </Show>
    }
}

fn annotations(site: Site) -> AnyView {
    let adding = RwSignal::new(false);
    let properties = move || {
        let contents = site.contents.read();
        let annotations = contents.rows.iter().filter_map(|it| it.annotation.as_ref());
        let mut properties = Vec::from_iter(annotations.map(|(property, _)| property.clone()));
        properties.dedup();
        properties
    };
    view! {
        <section aria-label="Annotations" id=site.element.get_value()>
            <header>
                <h3>"Annotations"</h3>
                <Show when=move || site.takes_more()>
                    <Action glyph=Glyph::ADD on_press=move || adding.set(true)>"Add annotation"</Action>
                </Show>
            </header>
            <Show when=move || adding.get()>
                <AnnotationEditor site open=adding purpose=Purpose::Add(None) initial=None />
            </Show>
            <div>{keyed(properties, |it| it.id.clone(), move |property| annotations_by(site, property))}</div>
            {show_more(site)}
            {none(site)}
        </section>
    }
    .into_any()
}

fn annotations_by(site: Site, property: Memo<Named>) -> AnyView {
    let adding = RwSignal::new(false);
    let label = move || property.read().label.clone();
    let rows = move || {
        let is_own = |row: &&FrameRow| {
            (row.annotation.as_ref()).is_some_and(|(it, _)| it.id == property.read().id)
        };
        Vec::from_iter(site.contents.read().rows.iter().filter(is_own).cloned())
    };
    let like_the_first = move || {
        let (_, first) = rows().into_iter().next()?.annotation?;
        Some(AnnotationForm {
            text: String::new(),
            ..first
        })
    };
    view! {
        <div class="property" role="group" aria-label=label>
            <div class="property-name">
                <span title=move || property.read().id.clone()>{label}</span>
                <Show when=move || site.takes_more()>
                    <IconButton
                        glyph=Glyph::ADD
                        label=Signal::derive(move || format!("Add another {}", label()))
                        on_press=move || adding.set(true)
                    />
                </Show>
            </div>
            <div>
                {keyed(rows, |row| row.key.clone(), move |row| row_view(site, row, None))}
                <Show when=move || adding.get()>
                    <AnnotationEditor site open=adding purpose=Purpose::Add(None) initial=untrack(like_the_first) />
                </Show>
            </div>
        </div>
    }
    .into_any()
}
