//! One axiom or annotation, with the annotations on it.

use leptos::{html, prelude::*};
use ontomill_protocol::{
    EntityKind, FrameRow, FramesEdit, FramesRequest, FramesResponse, Named, PieceRole, Request,
    Response, RowOrigin, RowPath, RowPiece, Slot,
};

use super::{
    annotation_form::{AnnotationEditor, Purpose},
    expression::ExpressionEditor,
    slots::Site,
};
use crate::{
    address::Router,
    browser::script,
    review::{Proof, WhyButton},
    widgets::{EntityLink, Glyph, Icon, IconButton, Inferred, keyed},
};

/// How much of a row its buttons' names quote, in characters.
const QUOTED: usize = 60;

/// An annotation on another row comes with its path.
pub fn row_view(site: Site, row: Memo<FrameRow>, path: Option<RowPath>) -> AnyView {
    let is_nested = path.is_some();
    let is_tick = site.slot == Slot::Characteristic && !is_nested;
    let path = StoredValue::new(path.unwrap_or_else(|| RowPath {
        key: row.read_untracked().key.clone(),
        nested: Vec::new(),
    }));
    let [changing, annotating, explaining] = [(); 3].map(|()| RwSignal::new(false));
    let wording = StoredValue::new(String::new());
    let origin = Memo::new(move |_| row.read().origin.clone());
    let is_editable = move || site.session.editable.get() && origin.get() == RowOrigin::Own;
    let is_annotation = row.read_untracked().annotation.is_some();
    let takes_annotations = !matches!(
        site.slot,
        Slot::OntologyIri | Slot::VersionIri | Slot::Import | Slot::Prefix
    );
    let label = move |verb: &'static str| {
        Signal::derive(move || {
            let text: String = row.read().text().chars().take(QUOTED).collect();
            format!("{verb} “{text}”")
        })
    };
    let change = move || {
        let Some(at) = site.at().filter(|_| !is_annotation) else {
            return changing.set(true);
        };
        let key = path.get_value().key;
        let request = Request::Frames(FramesRequest::Wording { at, key });
        site.session.run(async move {
            if let Response::Frames(FramesResponse::Wording(text)) =
                site.session.ask(request).await?
            {
                wording.try_set_value(text);
                changing.try_set(true);
            }
            Ok(())
        });
    };
    let remove = move || {
        let row = path.get_value();
        site.take_focus();
        site.session
            .run(site.edit(|at| FramesEdit::Remove { at, row }));
    };
    let editor = move || {
        match row.get_untracked().annotation {
        Some((_, form)) => view! {
            <AnnotationEditor site open=changing purpose=Purpose::Change(path.get_value()) initial=Some(form) />
        }
        .into_any(),
        None => view! {
            <ExpressionEditor site open=changing replaces=Some(path.get_value().key) initial=wording.get_value() />
        }
        .into_any(),
    }
    };
    let content = match is_tick {
        true => tick(site, row, path),
        false => (move || value(row.get(), is_nested)).into_any(),
    };
    let proof = move || match origin.get() {
        RowOrigin::Inferred(statement) if explaining.get() => Some(view! { <Proof statement /> }),
        _ => None,
    };
    let nested = keyed(
        move || Vec::from_iter(row.get().annotations.into_iter().enumerate()),
        |(index, it)| (*index, it.key.clone()),
        move |item| {
            let mut path = path.get_value();
            path.nested.push(item.read_untracked().0);
            row_view(site, Memo::new(move |_| item.get().1), Some(path))
        },
    );
    let element = NodeRef::<html::Div>::new();
    let sought = Router::get().part(|address| address.axiom.clone());
    let is_sought = Memo::new(move |_| {
        let sought = sought.read();
        !is_nested && !sought.is_empty() && row.read().key.ends_with(sought.as_str())
    });
    Effect::new(move || {
        if let Some(element) = element.get().filter(|_| is_sought.get()) {
            let options = script::object(&[("block", "nearest".into())]);
            let _ = script::call(&element, "scrollIntoView", &[options]);
        }
    });
    view! {
        <div class="frame-row" class:sought=is_sought aria-current=move || is_sought.get().then_some("true") node_ref=element>
            <div class="fact">
                {content}
                {move || (!is_nested).then(|| source(origin.get(), explaining))}
                <Show when=is_editable>
                    {(!is_tick && (is_nested || site.slot != Slot::Other)).then(|| view! {
                        <IconButton glyph=Glyph::EDIT label=label("Change") on_press=change />
                    })}
                    {takes_annotations.then(|| view! {
                        <IconButton glyph=Glyph::NOTE label=label("Annotate") on_press=move || annotating.set(true) />
                    })}
                    {(!is_tick && site.slot != Slot::OntologyIri).then(|| view! {
                        <IconButton glyph=Glyph::CLOSE label=label("Remove") on_press=remove />
                    })}
                </Show>
            </div>
            <Show when=move || changing.get()>{editor()}</Show>
            {proof}
            <div class="row-notes">{nested}</div>
            <Show when=move || annotating.get()>
                <AnnotationEditor site open=annotating purpose=Purpose::Add(Some(path.get_value())) initial=None />
            </Show>
        </div>
    }
    .into_any()
}

fn tick(site: Site, row: Memo<FrameRow>, path: StoredValue<RowPath>) -> AnyView {
    // A refused edit leaves the row as it was, and the box must follow.
    let answered = ArcTrigger::new();
    let is_ticked = {
        let answered = answered.clone();
        move || {
            answered.track();
            row.read().origin != RowOrigin::Absent
        }
    };
    let is_fixed = move || {
        !site.takes_more() || !matches!(row.read().origin, RowOrigin::Own | RowOrigin::Absent)
    };
    let toggle = move |event| {
        let done = site.edit(move |at| match event_target_checked(&event) {
            true => FramesEdit::Write {
                at,
                replaces: None,
                text: row.read_untracked().text(),
            },
            false => FramesEdit::Remove {
                at,
                row: path.get_value(),
            },
        });
        let answered = answered.clone();
        site.session
            .run(async move { done.await.inspect_err(|_| answered.notify()) });
    };
    view! {
        <label class="tick">
            <input type="checkbox" prop:checked=is_ticked disabled=is_fixed on:change=toggle />
            {row.read_untracked().text()}
        </label>
    }
    .into_any()
}

fn value(row: FrameRow, with_property: bool) -> AnyView {
    let property = row.annotation.filter(|_| with_property);
    let property =
        property.map(|(it, _)| view! { <span class="by" title=it.id>{it.label} " "</span> });
    let pieces = row.pieces.into_iter().map(piece).collect_view();
    match row.origin {
        RowOrigin::Inferred(_) => {
            view! { <span class="value"><Inferred>{pieces}</Inferred></span> }.into_any()
        }
        _ => view! { <span class="value">{property} {pieces}</span> }.into_any(),
    }
}

pub fn piece(RowPiece { text, role }: RowPiece) -> AnyView {
    let class = match role {
        PieceRole::Entity(kind, id) => {
            let entity = Named { id, label: text };
            return view! { <EntityLink entity kind /> }.into_any();
        }
        PieceRole::Web => {
            let address = text.clone();
            return view! { <a href=address target="_blank" rel="noopener noreferrer">{text}</a> }
                .into_any();
        }
        PieceRole::Plain => return text.into_any(),
        PieceRole::Keyword => "keyword",
        PieceRole::Literal => "literal",
        PieceRole::Aside => "aside",
    };
    view! { <span class=class>{text}</span> }.into_any()
}

fn source(origin: RowOrigin, explaining: RwSignal<bool>) -> AnyView {
    match origin {
        RowOrigin::Own | RowOrigin::Absent => ().into_any(),
        RowOrigin::Elsewhere(file) => {
            view! { <span class="origin"><Icon glyph=Glyph::LOCK label="locked" /> {file}</span> }
                .into_any()
        }
        RowOrigin::Inferred(_) => view! { <WhyButton open=explaining /> }.into_any(),
        RowOrigin::Inherited(entity) => {
            view! { <span class="origin">"from " <EntityLink entity kind=EntityKind::Class /></span> }
                .into_any()
        }
    }
}
