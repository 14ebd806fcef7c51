//! What a variant makes of its parent's entries.

use leptos::prelude::*;
use ontomill_protocol::{DrawnTemplate, FaultPlace, Narrowing, Specialization, Template};

use crate::{
    templates::{
        design::fault_notes,
        draft::{Changing, Draft},
    },
    widgets::{Choice, Dialog, Form, Glyph, IconButton, TextField, options},
    words::failure,
};

const VALUE: &str = "value";
const RANGE: &str = "range";
const ONE_OF: &str = "one-of";
const KINDS: &[(&str, &str)] = &[
    (VALUE, "A value"),
    (RANGE, "A minimum or maximum"),
    (ONE_OF, "One of several values"),
];

fn specializations(template: &Template) -> &[Specialization] {
    template
        .family
        .as_ref()
        .map_or(&[], |it| &it.specializations)
}

/// A row of the list: an entry, with the position and content of a specialization of it.
#[derive(Clone, PartialEq)]
struct Row(String, Option<(usize, Narrowing)>);

#[component]
pub fn Specializations(drawn: Memo<DrawnTemplate>) -> impl IntoView {
    let draft = Draft::get();
    let rows = Memo::new(move |_| {
        let drawn = drawn.read();
        let made = specializations(&drawn.template).iter().cloned().enumerate();
        let mut rows = Vec::from_iter(made.map(|(at, it)| Row(it.input, Some((at, it.narrowing)))));
        for entry in drawn.inherited.iter().filter(|it| it.is_entry) {
            if !rows.iter().any(|it| it.0.eq_ignore_ascii_case(&entry.name)) {
                rows.push(Row(entry.name.clone(), None));
            }
        }
        rows.sort_by(|one, other| one.0.cmp(&other.0));
        rows
    });
    let (open, subject) = (
        RwSignal::new(false),
        RwSignal::new(Row(String::new(), None)),
    );
    let row = move |row: Row| {
        let Row(name, made) = row.clone();
        let at = made.as_ref().map(|it| it.0);
        let text = made.map_or("as in the parent".to_owned(), |it| wording(it.1));
        let row = StoredValue::new(row);
        let label = move |verb: &str| format!("{verb} {}", row.read_value().0);
        let change = move || {
            subject.set(row.get_value());
            open.set(true);
        };
        let remove = move || draft.alter(move |it| replace(it, at, None));
        let place = at.map(FaultPlace::Specialization);
        view! {
            <div class="fact">
                <span class="value"><strong>{name}</strong> " " <span class:aside=at.is_none()>{text}</span></span>
                <Changing>
                    <IconButton glyph=Glyph::EDIT label=label("Specialize") on_press=change />
                    {at.map(|_| view! { <IconButton glyph=Glyph::BIN label=label("Remove the specialization of") on_press=remove /> })}
                </Changing>
            </div>
            {move || fault_notes(&drawn.read(), &|_, fault| Some(&fault.place) == place.as_ref())}
        }
    };
    let has_parent = move || {
        draft
            .saved
            .get()
            .family
            .is_some_and(|it| it.parent.is_some())
    };
    let title = Signal::derive(move || format!("Specialize {}", subject.read().0));
    view! {
        <section aria-label="Specializations" hidden=move || !has_parent() && rows.read().is_empty()>
            <header><h3>"Specializations"</h3></header>
            {move || rows.get().into_iter().map(row).collect_view()}
            <p class="hint" hidden=move || !rows.read().is_empty()>
                "The parent marks no input as a specialization entry."
            </p>
        </section>
        <Dialog open title>{form(draft, open, subject.get_untracked())}</Dialog>
    }
}

fn wording(narrowing: Narrowing) -> String {
    match narrowing {
        Narrowing::Value(value) => format!("is {value}"),
        Narrowing::Range { min, max } => {
            let min = min.map(|it| format!("at least {it}"));
            let max = max.map(|it| format!("at most {it}"));
            Vec::from_iter(min.into_iter().chain(max)).join(" and ")
        }
        Narrowing::OneOf(values) => format!("one of {}", values.join(", ")),
    }
}

fn replace(template: &mut Template, at: Option<usize>, new: Option<Specialization>) {
    let all = &mut template.family.get_or_insert_default().specializations;
    let place = match at.filter(|at| *at < all.len()) {
        Some(at) => at..at + 1,
        None => all.len()..all.len(),
    };
    all.splice(place, new);
}

fn form(draft: Draft, open: RwSignal<bool>, Row(input, made): Row) -> AnyView {
    let [value, least, most, values] = [(); 4].map(|()| RwSignal::new(String::new()));
    let (at, narrowing) = made.unzip();
    let kind = match narrowing {
        None => VALUE,
        Some(Narrowing::Value(text)) => {
            value.set(text);
            VALUE
        }
        Some(Narrowing::Range { min, max }) => {
            least.set(min.unwrap_or_default());
            most.set(max.unwrap_or_default());
            RANGE
        }
        Some(Narrowing::OneOf(texts)) => {
            values.set(texts.join("\n"));
            ONE_OF
        }
    };
    let kind = RwSignal::new(kind.to_owned());
    let action = move || {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|it| !it.is_empty());
        let narrowing = match kind.get().as_str() {
            VALUE => given(&value.read()).map(Narrowing::Value),
            RANGE => {
                let (min, max) = (given(&least.read()), given(&most.read()));
                (min.is_some() || max.is_some()).then_some(Narrowing::Range { min, max })
            }
            _ => {
                let values = Vec::from_iter(values.read().lines().filter_map(given));
                (!values.is_empty()).then_some(Narrowing::OneOf(values))
            }
        };
        let input = input.clone();
        let saving = narrowing.map(|narrowing| {
            let new = Specialization { input, narrowing };
            draft.change(None, move |it| replace(it, at, Some(new)))
        });
        async move {
            let lack = || failure("No value is given.", "Enter one, or cancel.");
            saving.ok_or_else(lack)?.await
        }
    };
    let fields = move || {
        match kind.get().as_str() {
        VALUE => view! { <TextField label="Value" value /> }.into_any(),
        RANGE => view! {
            <div class="field-row">
                <TextField label="Minimum" value=least />
                <TextField label="Maximum" value=most />
            </div>
        }
        .into_any(),
        _ => view! { <TextField label="Values" value=values multiline=true hint="One on each line." /> }.into_any(),
    }
    };
    view! {
        <Form open submit="Save" action>
            <Choice label="Narrow it to" options=options(KINDS) value=kind on_choose=move |key| kind.set(key) />
            {fields}
        </Form>
    }
    .into_any()
}
