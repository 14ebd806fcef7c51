//! The field in which axioms are typed, with completion and errors in place.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::{
    Assistance, FrameKind, FramesEdit, FramesRequest, FramesResponse, Offer, Request, Response,
    Slot,
};

use super::slots::Site;
use crate::{
    browser::{script, unique_id},
    session::{Session, live},
    widgets::Form,
};

#[component]
pub fn ExpressionEditor(
    site: Site,
    open: RwSignal<bool>,
    /// The key of the row that is being changed.
    replaces: Option<String>,
    initial: String,
) -> impl IntoView {
    let text = RwSignal::new(initial);
    let submit = if replaces.is_some() { "Save" } else { "Add" };
    let action = move || {
        let (replaces, text) = (replaces.clone(), text.get());
        let is_change = replaces.is_some();
        let done = site.edit(|at| FramesEdit::Write { at, replaces, text });
        async move {
            done.await.inspect(|()| {
                if is_change {
                    site.take_focus()
                }
            })
        }
    };
    let assist = Callback::new(move |(text, cursor)| {
        Some(FramesRequest::Assist {
            at: site.at()?,
            text,
            cursor,
        })
    });
    view! {
        <div class="inline-form frame-form">
            <Form open submit action>
                <ExpressionField label=site.slot.title() hint=hint(site.slot, site.kind) text assist />
            </Form>
        </div>
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Offering {
    Nothing,
    /// Only for a word that is begun.
    WhileTyping,
    OnRequest,
}

/// Enter submits the form around it, unless the text is at fault.
#[component]
pub fn ExpressionField(
    label: &'static str,
    hint: &'static str,
    text: RwSignal<String>,
    /// Asks for help with a text at a cursor.
    assist: Callback<(String, usize), Option<FramesRequest>>,
) -> impl IntoView {
    let session = Session::get();
    let id = StoredValue::new(unique_id());
    let part_id = move |part: &str| format!("{}-{part}", id.read_value());
    let area = NodeRef::<html::Textarea>::new();
    let cursor = RwSignal::new(text.read_untracked().len());
    let offering = RwSignal::new(Offering::Nothing);
    let active = RwSignal::new(None::<usize>);
    // Whether the user has said that the text is complete.
    let is_entered = RwSignal::new(false);
    // The text also changes from outside, as by Back.
    Effect::new(move || {
        if let Some(area) = area.get().filter(|area| area.value() != *text.read()) {
            area.set_value(&text.read());
            cursor.set(text.read().len());
        }
    });
    let request = move || {
        assist
            .try_run((text.get(), cursor.get()))?
            .map(Request::Frames)
    };
    let help = live!(request, Response::Frames(FramesResponse::Assistance(help)) => help).value;
    let offers = Memo::new(move |_| {
        let help = help.get().unwrap_or_default();
        let typed = help.text.get(help.replaces).unwrap_or_default();
        let adds_nothing = help.offers.iter().all(|offer| offer.text == typed);
        match offering.get() {
            Offering::OnRequest => help.offers,
            Offering::WhileTyping if !typed.is_empty() && !adds_nothing => help.offers,
            _ => Vec::new(),
        }
    });
    // A text that is merely unfinished is not yet at fault.
    let fault = Memo::new(move |_| {
        let help = help.get().filter(|help| help.text == *text.read())?;
        let (range, message) = help.fault?;
        let is_unfinished = range.start >= help.text.trim_end().len()
            || !offers.read().is_empty() && range.end >= help.replaces.start;
        (is_entered.get() || !is_unfinished).then_some((range, message))
    });

    let close = move || {
        offering.set(Offering::Nothing);
        active.set(None);
    };
    let read_field = move || {
        if let Some(area) = area.get_untracked() {
            let value = area.value();
            let units = area.selection_start().ok().flatten().unwrap_or_default();
            cursor.set(byte_offset(&value, units as usize));
            text.set(value);
        }
        is_entered.set(false);
        active.set(None);
    };
    // The last answer may lag behind the typing, so a key that acts on it asks afresh.
    let with_fresh_help = move |act: Box<dyn FnOnce(Assistance)>| {
        let Some(request) = untrack(request) else {
            return;
        };
        session.run(async move {
            if let Response::Frames(FramesResponse::Assistance(help)) = session.ask(request).await?
                && text.try_get_untracked().as_ref() == Some(&help.text)
            {
                act(help);
            }
            Ok(())
        });
    };
    let insert = move |help: Assistance, index: usize| {
        close();
        let (Some(offer), Some(area)) = (help.offers.get(index), area.get_untracked()) else {
            return;
        };
        let before = help.text.get(..help.replaces.start).unwrap_or_default();
        let after = help.text.get(help.replaces.end..).unwrap_or_default();
        let before = format!("{before}{} ", offer.text);
        area.set_value(&format!("{before}{}", after.trim_start_matches(' ')));
        let end = before.encode_utf16().count() as u32;
        let _ = area.set_selection_range(end, end);
        read_field();
    };
    let accept = move |index: usize| match help.get_untracked() {
        Some(help) if help.text == *text.read_untracked() => insert(help, index),
        _ => with_fresh_help(Box::new(move |help| insert(help, index))),
    };
    let enter = move |help: Assistance| {
        close();
        is_entered.set(true);
        if let Some(area) = area.get_untracked().filter(|_| help.fault.is_none()) {
            let _ = script::call(&script::get(&area, "form"), "requestSubmit", &[]);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.is_composing() {
            return;
        }
        let count = offers.read_untracked().len();
        match (event.key().as_str(), active.get_untracked()) {
            (" ", _) if event.ctrl_key() => {
                read_field();
                offering.set(Offering::OnRequest);
            }
            ("ArrowDown", at) if count > 0 => active.set(Some(at.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", at) if count > 0 => active.set(Some((at.unwrap_or(0) + count - 1) % count)),
            ("Tab", at) if count > 0 && !event.shift_key() => accept(at.unwrap_or(0)),
            ("Enter", Some(at)) => accept(at),
            ("Enter", None) if !event.shift_key() => with_fresh_help(Box::new(enter)),
            ("Escape", _) if count > 0 => close(),
            ("ArrowLeft" | "ArrowRight" | "Home" | "End", _) => return close(),
            _ => return,
        }
        event.prevent_default();
    };
    let on_input = move |_| {
        read_field();
        offering.set(Offering::WhileTyping);
    };
    let option = move |(index, offer): (usize, Offer)| {
        view! {
            <li
                id=part_id(&index.to_string())
                role="option"
                aria-selected=move || (active.get() == Some(index)).to_string()
                on:click=move |_| accept(index)
            >
                <span class="name">{offer.text}</span>
                " "
                <span class="aside">{offer.context}</span>
            </li>
        }
    };
    // It lies under the field with the same text, to draw the mark and to give the height.
    let underlay = move || {
        let text = text.get();
        let range = fault.get().map(|(range, _)| range);
        let part = |range: std::ops::Range<usize>| text.get(range).unwrap_or_default().to_owned();
        match range {
            Some(range) => {
                let marked = Some(part(range.clone())).filter(|it| !it.is_empty());
                let (before, after) = (part(0..range.start), part(range.end..text.len()));
                view! { {before} <mark>{marked.unwrap_or_else(|| " ".to_owned())}</mark> {after} "\n" }
                    .into_any()
            }
            None => format!("{text}\n").into_any(),
        }
    };
    let message = move || match fault.get() {
        Some((_, message)) => message,
        None => hint.to_owned(),
    };
    view! {
        <div class="field expression" class:faulty=move || fault.read().is_some()>
            <label for=part_id("input") class="unseen">{label}</label>
            <p id=part_id("message") class="hint" aria-live="polite">{message}</p>
            <div class="expression-area">
                <div class="input code" aria-hidden="true">{underlay}</div>
                <textarea
                    node_ref=area
                    id=part_id("input")
                    class="input code"
                    rows="1"
                    spellcheck="false"
                    autocapitalize="off"
                    aria-autocomplete="list"
                    aria-controls=part_id("offers")
                    aria-describedby=part_id("message")
                    aria-invalid=move || fault.read().is_some().to_string()
                    aria-activedescendant=move || active.get().map(|at| part_id(&at.to_string()))
                    prop:value=text.get_untracked()
                    on:input=on_input
                    on:keydown=on_key
                    on:click=move |_| close()
                    on:blur=move |_| close()
                ></textarea>
                <ul
                    id=part_id("offers")
                    class="matches"
                    role="listbox"
                    aria-label="Completions"
                    tabindex="-1"
                    hidden=move || offers.read().is_empty()
                    on:mousedown=|event| event.prevent_default()
                >
                    {move || offers.get().into_iter().enumerate().map(option).collect_view()}
                </ul>
            </div>
        </div>
    }
}

/// The browser counts UTF-16 units.
fn byte_offset(text: &str, units: usize) -> usize {
    let mut counted = 0;
    let beyond = text.char_indices().find(|(_, letter)| {
        counted += letter.len_utf16();
        counted > units
    });
    beyond.map_or(text.len(), |(offset, _)| offset)
}

fn hint(slot: Slot, kind: Option<FrameKind>) -> &'static str {
    match (slot, kind) {
        (Slot::Range, Some(FrameKind::DataProperty)) | (_, Some(FrameKind::Datatype)) => {
            "A datatype or data range, like xsd:integer[>= 0, < 100]. Tab completes."
        }
        (Slot::Domain | Slot::Range, Some(FrameKind::AnnotationProperty)) => {
            "A name, or an IRI in angle brackets. Tab completes."
        }
        (Slot::DisjointWith | Slot::DisjointUnionOf, Some(FrameKind::Class)) => {
            "Classes, separated by commas; no two of them overlap. Tab completes."
        }
        (Slot::Key, _) => "The properties that identify a member, separated by commas.",
        (Slot::Domain | Slot::Range | Slot::Type, _) | (_, Some(FrameKind::Class)) => {
            "A class or an expression, like Part and 'has wheel' some Wheel. Tab completes."
        }
        (Slot::Chain, _) => "Properties joined by o, like hasParent o hasBrother. Tab completes.",
        (Slot::Fact, _) => "A property and its value, like mass 9.5 or not partOf Car1.",
        (Slot::SameAs | Slot::DifferentFrom, _) => {
            "Individuals, separated by commas. Tab completes."
        }
        (Slot::GeneralAxiom, _) => "Like hasWheel some Wheel SubClassOf Vehicle. Tab completes.",
        (Slot::Rule, _) => "Like Car(?c) ^ hasWheel(?c, ?w) -> Wheel(?w). Tab completes.",
        (Slot::OntologyIri | Slot::VersionIri, _) => "An IRI, like http://example.org/pumps.",
        (Slot::Import, _) => "An ontology's IRI. Ctrl+Space lists those that are open.",
        (Slot::Prefix, _) => "Like ex: http://example.org/pumps#",
        _ => "A property. Tab completes.",
    }
}
