use leptos::prelude::*;
use ontomill_protocol::{
    CheckBody, CheckForm, CheckKind, CheckRow, Edit, EntityKind, Failure, MemberCount,
};

use crate::{
    session::Session,
    widgets::{
        Choice, Form, Pick, Picker, SparqlEditor, TextField, count_field, count_in, options,
    },
    words,
};

const RULE_STARTER: &str = "\
# ?this stands for each member of the class.
CONSTRUCT {
  # What follows, such as:   ?this ex:hasWheels ?member .
}
WHERE {
  # When it follows, such as:   ?this ex:contains ?member . ?member a ex:Wheel .
}
";

const CONSTRAINT_STARTER: &str = "\
# ?this stands for each member of the class. A match is a problem.
ASK WHERE {
  FILTER NOT EXISTS { ?this rdfs:label ?label }
}
";

fn starter(kind: CheckKind) -> &'static str {
    match kind {
        CheckKind::Rule => RULE_STARTER,
        CheckKind::Constraint => CONSTRAINT_STARTER,
    }
}

/// How many values of a property each member of the class has, and of which type.
#[component]
pub fn AttributeForm(
    open: RwSignal<bool>,
    class: String,
    existing: Option<CheckRow>,
) -> impl IntoView {
    let session = Session::get();
    let (replaces, body) = existing.map(|check| (check.id, check.body)).unzip();
    let (property, min, max, value_type) = match body {
        Some(CheckBody::Attribute {
            property,
            min,
            max,
            value_type,
        }) => (Some(property), min, max, value_type),
        _ => (None, None, None, None),
    };
    let property = Pick::new(&[EntityKind::Property], property);
    let value_type = Pick::new(&[EntityKind::Class, EntityKind::Datatype], value_type);
    let [min, max] = [min, max].map(count_field);
    let action = move || {
        let (class, replaces) = (class.clone(), replaces.clone());
        let (min, max) = (
            count_in("At least", &min.read()),
            count_in("At most", &max.read()),
        );
        let property = property.choice("property");
        let value_type = value_type.optional("class or datatype");
        async move {
            let check = CheckForm::Attribute {
                property: property.await?,
                min: min?,
                max: max?,
                value_type: value_type.await?,
            };
            save(session, class, replaces, check).await
        }
    };
    view! {
        <Form open submit="Save" action>
            <p>"Every member of the class must have this many values of the property."</p>
            <Picker label="Property" placeholder="Pick one, or type a new name" pick=property />
            <div class="field-row">
                <TextField label="At least" value=min placeholder="0" />
                <TextField label="At most" value=max placeholder="no limit" />
            </div>
            <Picker
                label="Type of the values"
                placeholder="any"
                pick=value_type
                hint="A class, or a datatype such as string or decimal."
            />
        </Form>
    }
}

/// How many parts of a class each assembly of the class holds.
#[component]
pub fn MemberCountForm(
    open: RwSignal<bool>,
    class: String,
    existing: Option<CheckRow>,
) -> impl IntoView {
    const DEPTHS: &[(&str, &str)] = &[
        ("direct", "Its direct members"),
        ("any", "Its members at any depth"),
    ];
    let session = Session::get();
    let (replaces, body) = existing.map(|check| (check.id, check.body)).unzip();
    let count = match body {
        Some(CheckBody::MemberCount(count)) => count,
        _ => MemberCount::default(),
    };
    let [counted, other] =
        [count.class, count.as_many_as].map(|it| Pick::new(&[EntityKind::Class], it));
    let [min, max] = [count.min, count.max].map(count_field);
    let depth = RwSignal::new(DEPTHS[usize::from(count.at_any_depth)].0.to_owned());
    let action = move || {
        let (class, replaces) = (class.clone(), replaces.clone());
        let (min, max) = (
            count_in("At least", &min.read()),
            count_in("At most", &max.read()),
        );
        let (counted, other) = (counted.optional("class"), other.optional("class"));
        let at_any_depth = *depth.read() == "any";
        async move {
            let check = CheckForm::MemberCount(MemberCount {
                class: counted.await?,
                min: min?,
                max: max?,
                as_many_as: other.await?,
                at_any_depth,
            });
            save(session, class, replaces, check).await
        }
    };
    view! {
        <Form open submit="Save" action>
            <p>"Each assembly of this class must hold this many parts. A part that is used twice counts twice."</p>
            <div class="field-row">
                <Picker label="Class to count" placeholder="any" pick=counted />
                <Choice label="Among" options=options(DEPTHS) value=depth on_choose=move |key| depth.set(key) />
            </div>
            <div class="field-row">
                <TextField label="At least" value=min placeholder="0" />
                <TextField label="At most" value=max placeholder="no limit" />
            </div>
            <Picker
                label="As many as"
                placeholder="no comparison"
                pick=other
                hint="Another class, of which there must be the same number: as many nuts as bolts."
            />
        </Form>
    }
}

#[component]
pub fn SparqlForm(
    open: RwSignal<bool>,
    class: String,
    existing: Option<CheckRow>,
) -> impl IntoView {
    const KINDS: &[(&str, &str)] = &[
        ("Rule", "Rule: infers values or classes"),
        ("Constraint", "Constraint: reports problems"),
    ];
    let session = Session::get();
    let (replaces, kind, title, text) = match existing {
        Some(CheckRow {
            id,
            kind,
            description,
            body: CheckBody::Sparql(text),
            ..
        }) => (Some(id), kind, description.unwrap_or_default(), text),
        _ => (
            None,
            CheckKind::Rule,
            String::new(),
            RULE_STARTER.to_owned(),
        ),
    };
    let (kind, title, text) = (
        RwSignal::new(kind),
        RwSignal::new(title),
        RwSignal::new(text),
    );
    let choose_kind = move |key: String| {
        let chosen = if key == "Rule" {
            CheckKind::Rule
        } else {
            CheckKind::Constraint
        };
        if text.get_untracked() == starter(kind.get_untracked()) {
            text.set(starter(chosen).to_owned());
        }
        kind.set(chosen);
    };
    let action = move || {
        let check = CheckForm::Sparql {
            kind: kind.get(),
            title: title.get(),
            text: text.get(),
        };
        let edit = Edit::SaveCheck {
            class: class.clone(),
            replaces: replaces.clone(),
            check,
        };
        async move { session.edit(edit).await.map(drop) }
    };
    let placeholder = Signal::derive(move || match kind.get() {
        CheckKind::Rule => "What it infers, in a sentence".to_owned(),
        CheckKind::Constraint => "What a reviewer reads when it is broken".to_owned(),
    });
    view! {
        <Form open submit="Save" action source=text>
            <div class="field-row">
                <TextField label="Description" value=title placeholder />
                <Choice
                    label="Kind"
                    options=options(KINDS)
                    value=Signal::derive(move || words::check_kind(kind.get()).to_owned())
                    on_choose=choose_kind
                />
            </div>
            <SparqlEditor label="SPARQL" text />
        </Form>
    }
}

async fn save(
    session: Session,
    class: String,
    replaces: Option<String>,
    check: CheckForm,
) -> Result<(), Failure> {
    let edit = Edit::SaveCheck {
        class,
        replaces,
        check,
    };
    session.edit(edit).await.map(drop)
}
