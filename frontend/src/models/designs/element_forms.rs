//! The forms for a model's elements and connectors, and for what fills them in a real thing.

use std::collections::BTreeMap;

use leptos::prelude::*;
use ontomill_protocol::{
    DesignsEdit, DesignsRequest, DesignsResponse, ElementKind, ElementRow, NewElement, Request,
    Response, ThingDetail, ThingKind,
};

use super::fields::{EditForm, Options, blank, chosen, filled, numbered, position, select, things};
use crate::{
    session::live,
    widgets::{Choice, TextField},
};

const KINDS: [(ElementKind, &str); 3] = [
    (ElementKind::End, "an end of the relation"),
    (ElementKind::Contained, "contained in the whole"),
    (ElementKind::Involved, "involved, but outside it"),
];

pub fn element(open: RwSignal<bool>, detail: ThingDetail) -> AnyView {
    let [name, picked, of_type, general] = [(); 4].map(|()| blank());
    let (count, whole) = (RwSignal::new("1".to_owned()), detail.row.kind);
    let kinds = &KINDS[usize::from(!whole.is_relation())..];
    if whole.is_model() || whole == ThingKind::Behavior {
        picked.set("1".to_owned());
    }
    let kind = Memo::new(move |_| kinds[position(picked)].0);
    let (id, elements) = (detail.row.thing.id, detail.elements);
    let generals = Signal::derive(move || inherited(&elements, kind.get()));
    let edit = Callback::new(move |()| {
        let element = NewElement {
            kind: kind.get(),
            name: name.get(),
            of_type: filled(of_type),
            count: count.get(),
            specializes: filled(general),
            paths: Vec::new(),
        };
        Ok(DesignsEdit::AddElement {
            whole: id.clone(),
            element,
        })
    });
    view! {
        <EditForm open submit="Add" edit>
            <div class="field-row">
                <TextField label="Role" value=name placeholder="e.g. front wheel" />
                {select("Type", of_type, things("Anything", |it| !it.is_real() && !it.is_model()))}
            </div>
            <div class="field-row">
                {select("It is", picked, Signal::stored(numbered(kinds.iter().map(|it| it.1))))}
                <Show when=move || kind.get() != ElementKind::End>
                    <TextField label="Count" value=count hint="Such as 4, 1..2 or 0..*" />
                </Show>
            </div>
            {select("Special case of", general, generals)}
        </EditForm>
    }
    .into_any()
}

pub fn connector(open: RwSignal<bool>, detail: ThingDetail) -> AnyView {
    let [name, relation, general] = [(); 3].map(|()| blank());
    let generals = Signal::stored(inherited(&detail.elements, ElementKind::Connector));
    let (id, paths) = (detail.row.thing.id, detail.paths);
    let mut options = numbered(paths.iter().map(|it| it.1.as_str()));
    options.insert(0, (String::new(), "Choose…".to_owned()));
    let (fields, ends) = end_fields(relation.into(), Signal::stored(options));
    let edit = Callback::new(move |()| {
        let path = |key: &String| key.parse().ok().and_then(|at: usize| paths.get(at));
        let element = NewElement {
            kind: ElementKind::Connector,
            name: name.get(),
            of_type: filled(relation),
            count: String::new(),
            specializes: filled(general),
            paths: ends
                .get()
                .iter()
                .filter_map(path)
                .map(|it| it.0.clone())
                .collect(),
        };
        Ok(DesignsEdit::AddElement {
            whole: id.clone(),
            element,
        })
    });
    view! {
        <EditForm open submit="Add" edit>
            <div class="field-row">
                <TextField label="Name" value=name placeholder="e.g. powers" />
                {select("Relation", relation, things("Choose…", ThingKind::is_relation))}
            </div>
            {fields}
            {select("Special case of", general, generals)}
        </EditForm>
    }
    .into_any()
}

pub fn fill(open: RwSignal<bool>, detail: ThingDetail) -> AnyView {
    let [role, thing] = [(); 2].map(|()| blank());
    let roles = Signal::stored(Vec::from_iter(detail.elements.iter().map(option)));
    let edit = Callback::new(move |()| {
        let (role, thing) = (chosen(role, "role")?, chosen(thing, "real thing")?);
        Ok(DesignsEdit::Fill {
            whole: detail.row.thing.id.clone(),
            role,
            thing,
            holds: true,
        })
    });
    view! {
        <EditForm open submit="Add" edit>
            <div class="field-row">{select("Role", role, roles)} {select("Played by", thing, real_things())}</div>
        </EditForm>
    }
    .into_any()
}

pub fn link(open: RwSignal<bool>, detail: ThingDetail) -> AnyView {
    let (connector, id, mut elements) = (blank(), detail.row.thing.id, detail.elements);
    elements.retain(|it| it.kind == ElementKind::Connector);
    let connectors = Signal::stored(Vec::from_iter(elements.iter().map(option)));
    let relation = Signal::derive(move || {
        let found = elements
            .iter()
            .find(|it| it.element.id == *connector.read());
        found
            .and_then(|it| it.of_type.clone())
            .unwrap_or_default()
            .id
    });
    let (fields, ends) = end_fields(relation, real_things());
    let edit = Callback::new(move |()| {
        let connector = chosen(connector, "connector")?;
        Ok(DesignsEdit::AddLink {
            whole: id.clone(),
            connector,
            ends: ends.get(),
        })
    });
    view! { <EditForm open submit="Add" edit>{select("Connector", connector, connectors)} {fields}</EditForm> }.into_any()
}

fn real_things() -> Signal<Options> {
    things("Choose…", |it| {
        matches!(it, ThingKind::Real | ThingKind::Link)
    })
}

/// A list for each end of a relation, and what is chosen in them.
fn end_fields(
    relation: Signal<String>,
    options: Signal<Options>,
) -> (AnyView, Signal<Vec<String>>) {
    let request = move || {
        let id = Some(relation.get()).filter(|it| !it.is_empty())?;
        Some(Request::Designs(DesignsRequest::Thing { id }))
    };
    let detail = live!(request, Response::Designs(DesignsResponse::Thing(it)) => it).value;
    let ends = Memo::new(move |_| {
        let elements = detail.get().into_iter().flat_map(|it| it.elements);
        Vec::from_iter(
            elements
                .filter(|it| it.kind == ElementKind::End)
                .map(|it| option(&it)),
        )
    });
    let choices = RwSignal::new(BTreeMap::<String, String>::new());
    let field = move |(id, label): (String, String)| {
        let own = id.clone();
        let value = Signal::derive(move || choices.read().get(&own).cloned().unwrap_or_default());
        let choose = move |key| choices.update(|all| drop(all.insert(id.clone(), key)));
        view! { <Choice label options value on_choose=choose /> }
    };
    let fields = move || {
        let ends = ends.get();
        (!ends.is_empty()).then(
            || view! { <div class="field-row">{ends.into_iter().map(field).collect_view()}</div> },
        )
    };
    let chosen = Signal::derive(move || {
        let (ends, choices) = (ends.read(), choices.read());
        let made = ends.iter().filter_map(|it| choices.get(&it.0));
        made.filter(|it| !it.is_empty()).cloned().collect()
    });
    (fields.into_any(), chosen)
}

fn option(row: &ElementRow) -> (String, String) {
    let of_type = row.of_type.as_ref().map(|it| format!(": {}", it.label));
    (
        row.element.id.clone(),
        format!("{}{}", row.element.label, of_type.unwrap_or_default()),
    )
}

fn inherited(elements: &[ElementRow], kind: ElementKind) -> Options {
    let fitting = elements
        .iter()
        .filter(|it| it.is_inherited && it.kind == kind);
    [(String::new(), "None".to_owned())]
        .into_iter()
        .chain(fitting.map(option))
        .collect()
}
