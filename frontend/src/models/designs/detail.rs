//! One thing, with what is stated, inherited and inferred about it.

use leptos::prelude::*;
use ontomill_protocol::{
    DesignsEdit, DesignsRequest, DesignsResponse, Edit, ElementKind, FactSource, FactTopic, Named,
    Place, Request, Response, ThingDetail, ThingFact,
};

use super::{diagram, element_forms, forms, thing_link};
use crate::{
    session::{Session, live},
    widgets::{
        Action, Dialog, Editing, Empty, EntityHeading, FailureText, Glyph, IconButton, Inferred,
        ProblemNotes,
    },
};

type Opener = fn(RwSignal<bool>, ThingDetail) -> AnyView;

/// A part of the page, with the button that adds to it and that button's form.
#[derive(Clone, Copy)]
struct Topic {
    topic: FactTopic,
    title: &'static str,
    adding: Option<(&'static str, Opener)>,
}

#[derive(Clone)]
enum Task {
    Rename(Named),
    Add(&'static str, Opener),
}

#[component]
pub fn Detail(id: String) -> impl IntoView {
    let request = move || Some(Request::Designs(DesignsRequest::Thing { id: id.clone() }));
    let answer = live!(request, Response::Designs(DesignsResponse::Thing(it)) => *it);
    let is_there = Memo::new(move |_| answer.value.read().is_some());
    let page = move || {
        let first = is_there.get().then(|| answer.value.get_untracked())??;
        let detail = Memo::new(move |last: Option<&ThingDetail>| {
            answer
                .value
                .get()
                .unwrap_or_else(|| last.unwrap_or(&first).clone())
        });
        Some(untrack(|| page(detail)))
    };
    let failure = move || {
        (answer.failure.get()).map(|failure| view! { <Empty><FailureText failure /></Empty> })
    };
    view! { {page} {failure} }.into_any()
}

fn page(detail: Memo<ThingDetail>) -> AnyView {
    let (session, open, task) = (Session::get(), RwSignal::new(false), RwSignal::new(None));
    let start = Callback::new(move |wanted: Task| {
        task.set(Some(wanted));
        open.set(true);
    });
    let entity = Signal::derive(move || detail.read().row.thing.clone());
    let place = Signal::derive(move || {
        Some(Place {
            file: detail.read().row.file.clone(),
            line: None,
        })
    });
    let delete = move || {
        session.apply(Edit::Designs(DesignsEdit::Delete {
            id: entity.get_untracked().id,
        }))
    };
    let title = Signal::derive(move || match task.get() {
        Some(Task::Add(title, _)) => title.to_owned(),
        _ => "Rename".to_owned(),
    });
    let form = move || match task.get_untracked()? {
        Task::Rename(named) => Some(forms::rename(open, named)),
        Task::Add(_, form) => Some(form(open, detail.get_untracked())),
    };
    let drawing = Memo::new(move |_| detail.read().diagram.clone());
    let sections = topics(&detail.read_untracked()).into_iter();
    view! {
        <EntityHeading entity place>
            <span class="tag">{move || detail.read().row.kind.title()}</span>
            <Editing>
                <IconButton glyph=Glyph::EDIT label="Rename" on_press=move || start.run(Task::Rename(entity.get_untracked())) />
                <IconButton glyph=Glyph::BIN label="Delete" on_press=delete />
            </Editing>
        </EntityHeading>
        <div class="detail-body designs-detail">
            <ProblemNotes problems=Memo::new(move |_| detail.read().problems.clone()) />
            {move || diagram::section(entity.get().label, drawing.get())}
            {sections.map(|it| section(it, detail, start)).collect_view()}
        </div>
        <Dialog open title>{form()}</Dialog>
    }
    .into_any()
}

fn topics(detail: &ThingDetail) -> Vec<Topic> {
    let topic = |topic, title, button: &'static str, form: Opener| Topic {
        topic,
        title,
        adding: Some((button, form)),
    };
    let (kind, generalize): (_, Opener) =
        (detail.row.kind, |open, it| forms::generalize(open, it.row));
    if kind.is_real() {
        return vec![
            topic(FactTopic::Generalization, "Types", "Add type", generalize),
            topic(FactTopic::Value, "Values", "Set value", |open, it| {
                forms::value(open, it.row)
            }),
            topic(
                FactTopic::Element,
                "Elements",
                "Fill a role",
                element_forms::fill,
            ),
            topic(
                FactTopic::Connector,
                "Links",
                "Add link",
                element_forms::link,
            ),
        ];
    }
    let specifies = topic(
        FactTopic::Specifies,
        "Specifies",
        "Change artifact",
        |open, it| forms::specify(open, it.row),
    );
    let elements = if kind.is_relation() {
        "Ends and elements"
    } else {
        "Elements"
    };
    let others = [
        topic(
            FactTopic::Generalization,
            "Special case of",
            "Add generalization",
            generalize,
        ),
        topic(FactTopic::Limit, "Limits", "Add limit", |open, it| {
            forms::limit(open, it.row)
        }),
        topic(
            FactTopic::Element,
            elements,
            "Add element",
            element_forms::element,
        ),
        topic(
            FactTopic::Connector,
            "Connectors",
            "Add connector",
            element_forms::connector,
        ),
        Topic {
            topic: FactTopic::Derived,
            title: "Derived",
            adding: None,
        },
    ];
    kind.is_model()
        .then_some(specifies)
        .into_iter()
        .chain(others)
        .collect()
}

fn section(
    Topic {
        topic,
        title,
        adding,
    }: Topic,
    detail: Memo<ThingDetail>,
    start: Callback<Task>,
) -> AnyView {
    let editable = Session::get().editable;
    let facts = Memo::new(move |_| {
        Vec::from_iter(
            detail
                .read()
                .facts
                .iter()
                .filter(|it| it.topic == topic)
                .cloned(),
        )
    });
    let can_add = Memo::new(move |_| {
        let detail = detail.read();
        let has_room = match topic {
            FactTopic::Element if detail.row.kind.is_real() => !detail.elements.is_empty(),
            FactTopic::Connector if detail.row.kind.is_real() => detail
                .elements
                .iter()
                .any(|it| it.kind == ElementKind::Connector),
            _ => true,
        };
        adding.is_some() && has_room && editable.get()
    });
    let button = move || {
        let (label, form) = adding.filter(|_| can_add.get())?;
        let glyph = if label.starts_with("Change") {
            Glyph::EDIT
        } else {
            Glyph::ADD
        };
        Some(
            view! { <Action glyph on_press=move || start.run(Task::Add(label, form))>{label}</Action> },
        )
    };
    view! {
        <section aria-label=title hidden=move || !can_add.get() && facts.read().is_empty()>
            <header><h3>{title}</h3> {button}</header>
            {move || facts.get().into_iter().map(|it| fact(it, start)).collect_view()}
        </section>
    }
    .into_any()
}

fn fact(fact: ThingFact, start: Callback<Task>) -> AnyView {
    let (
        session,
        ThingFact {
            text,
            target,
            remark,
            source,
            element,
            removal,
            ..
        },
    ) = (Session::get(), fact);
    let name = format!(
        "{text} {}",
        target.as_ref().map_or("", |it| it.label.as_str())
    )
    .trim()
    .to_owned();
    let said = view! { {text} " " {target.map(thing_link)} }.into_any();
    let (said, origin) = match source {
        FactSource::Stated => (said, None),
        FactSource::Inferred => (
            view! { <Inferred>{said}</Inferred> }.into_any(),
            Some("inferred".into_any()),
        ),
        FactSource::Inherited(owner) => (
            said,
            Some(view! { "inherited from " {thing_link(owner)} }.into_any()),
        ),
    };
    let controls = move || {
        let removal = removal.clone().filter(|_| session.editable.get())?;
        let rename = element.clone().map(|it| {
            let label = format!("Rename {}", it.label);
            view! { <IconButton glyph=Glyph::EDIT label on_press=move || start.run(Task::Rename(it.clone())) /> }
        });
        let remove = move || session.apply(Edit::Designs(removal.clone()));
        Some(
            view! { {rename} <IconButton glyph=Glyph::CLOSE label=format!("Remove {name}") on_press=remove /> },
        )
    };
    view! {
        <div class="fact">
            <span class="value">{said} " " <span class="aside">{remark}</span></span>
            {origin.map(|it| view! { <span class="tag">{it}</span> })}
            {controls}
        </div>
    }
    .into_any()
}
