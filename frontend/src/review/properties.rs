//! An individual's values, each problem beside the property at fault.

use leptos::prelude::*;
use ontomill_protocol::{
    DynamicProperty, Edit, IndividualDetail, Named, PropertyGroup, Request, Response, StewardEdit,
    StewardRequest, StewardResponse, Value, ValueRow,
};

use super::{
    value_form::{AddValue, ChangeValue},
    why::{Proof, WhyButton},
};
use crate::{
    address::{Router, Tab},
    library::{Target, steward::SetDynamicValue},
    session::{Session, live},
    widgets::{
        Action, Editing, Glyph, IconButton, Inferred, ProblemNotes, ValueText, distinction, keyed,
    },
    words,
};

#[component]
pub fn Properties(detail: Memo<IndividualDetail>) -> impl IntoView {
    let adding = RwSignal::new(false);
    let subject = StoredValue::new(detail.read_untracked().individual.id.clone());
    let others = Signal::derive(move || properties_of(&detail.read().properties));
    view! {
        <section aria-label="Properties">
            <header>
                <h3>"Properties"</h3>
                <Editing>
                    <Action glyph=Glyph::ADD on_press=move || adding.set(true)>"Add value"</Action>
                </Editing>
            </header>
            <Show when=move || adding.get()>
                <AddValue open=adding subject=subject.get_value() group=None />
            </Show>
            {keyed(
                move || detail.read().properties.clone(),
                |group| group.property.id.clone(),
                move |group| view! { <Property subject group others incoming=false /> },
            )}
            <Show when=move || detail.read().properties.is_empty()>
                <p class="hint">"It has no values yet."</p>
            </Show>
        </section>
    }
}

#[component]
pub fn UsedBy(detail: Memo<IndividualDetail>) -> impl IntoView {
    let subject = StoredValue::new(detail.read_untracked().individual.id.clone());
    let others = Signal::derive(move || properties_of(&detail.read().used_by));
    view! {
        <Show when=move || !detail.read().used_by.is_empty()>
            <section aria-label="Used by">
                <header><h3>"Used by"</h3><span class="aside">"it is a value of these"</span></header>
                {keyed(
                    move || detail.read().used_by.clone(),
                    |group| group.property.id.clone(),
                    move |group| view! { <Property subject group others incoming=true /> },
                )}
            </section>
        </Show>
    }
}

#[component]
pub fn DynamicProperties(
    detail: Memo<IndividualDetail>,
    /// The one document to edit. Without it, new values go where a reviewer's additions do.
    #[prop(optional)]
    target: Option<Target>,
) -> impl IntoView {
    let editable = Session::get().editable;
    let individual = StoredValue::new(detail.read_untracked().individual.id.clone());
    let request = move || {
        let individual = individual.get_value();
        editable
            .get()
            .then_some(Request::Steward(StewardRequest::Unset { individual }))
    };
    let unset = live!(request, Response::Steward(StewardResponse::Unset(all)) => all).value;
    let can_set = Memo::new(move |_| unset.read().as_ref().is_some_and(|all| !all.is_empty()));
    let setting = RwSignal::new(false);
    let is_within_reach = move |row: &ValueRow| {
        target.is_none_or(|target| {
            let files = target.files.read();
            let document = files
                .documents
                .iter()
                .find(|it| Some(it.id) == target.id.get());
            document.is_some_and(|it| row.asserted_in.contains(&it.name))
        })
    };
    let property = move |property: Memo<DynamicProperty>| {
        let name = move || property.read().name.clone();
        let row = Memo::new(move |_| {
            let mut row = property.get().value;
            row.editable &= is_within_reach(&row);
            row
        });
        let class = move || match property.read().classified_as.as_str() {
            "" => String::new(),
            class => format!("as {class}"),
        };
        let unit = Signal::derive(move || property.read().unit.clone());
        view! {
            <div class="property" role="group" aria-label=name>
                <div class="property-name">
                    <span>
                        {name} " "
                        <span class="aside">{class}</span>
                    </span>
                </div>
                <ul class="facts"><Fact row unit changeable=true is_dynamic=true /></ul>
            </div>
        }
    };
    view! {
        <Show when=move || can_set.get() || !detail.read().dynamic_properties.is_empty()>
            <section aria-label="Dynamic properties">
                <header>
                    <h3>"Dynamic properties"</h3>
                    <span class="aside">"values that it has as a member of a class"</span>
                    <Show when=move || can_set.get()>
                        <Action glyph=Glyph::ADD on_press=move || setting.set(true)>"Set value"</Action>
                    </Show>
                </header>
                <Show when=move || setting.get()>
                    <SetDynamicValue
                        open=setting
                        document=target.and_then(|it| it.id.get())
                        individual=individual.get_value()
                        properties=unset.get_untracked().unwrap_or_default()
                    />
                </Show>
                {keyed(
                    move || detail.read().dynamic_properties.clone(),
                    |it| (it.name.clone(), it.classified_as.clone(), it.value.statement.clone()),
                    property,
                )}
            </section>
        </Show>
    }
}

fn properties_of(groups: &[PropertyGroup]) -> Vec<Named> {
    groups.iter().map(|it| it.property.clone()).collect()
}

/// A STEP attribute's long name breaks between its words.
fn breakable(name: &str) -> AnyView {
    let word = |word: &str| view! { {word.to_owned()} <wbr /> };
    name.split_inclusive('_')
        .map(word)
        .collect_view()
        .into_any()
}

#[component]
fn Property(
    subject: StoredValue<String>,
    group: Memo<PropertyGroup>,
    /// The properties that are listed with it.
    others: Signal<Vec<Named>>,
    /// Whether the values are the subjects that point here.
    incoming: bool,
) -> impl IntoView {
    let (editable, router) = (Session::get().editable, Router::get());
    let adding = RwSignal::new(false);
    let label = move || group.read().property.label.clone();
    let unlisted = Memo::new(move |_| group.with(|it| it.total.saturating_sub(it.values.len())));
    let list_all = move || {
        let (subject, property) = (subject.get_value(), group.read().property.id.clone());
        let pattern = match incoming {
            true => format!("?value <{property}> <{subject}>"),
            false => format!("<{subject}> <{property}> ?value"),
        };
        // A query cannot name a blank node.
        (!subject.starts_with("_:")).then(|| {
            router.href(|to| {
                to.tab = Tab::Query;
                to.query = format!("SELECT ?value WHERE {{\n  {pattern}\n}}");
            })
        })
    };
    view! {
        <div class="property" role="group" aria-label=label>
            <div class="property-name">
                <span title=move || group.read().property.id.clone()>
                    {move || breakable(&label())} {incoming.then_some(" of")}
                    {move || distinction(&group.read().property, others.read().iter())}
                </span>
                <Show when=move || editable.get() && !incoming>
                    <IconButton
                        glyph=Glyph::ADD
                        label=Signal::derive(move || format!("Add a value to {}", label()))
                        on_press=move || adding.set(true)
                    />
                </Show>
            </div>
            <div>
                <ProblemNotes problems=Memo::new(move |_| group.read().problems.clone()) />
                <ul class="facts">
                    {keyed(
                        move || group.read().values.clone(),
                        |row| row.statement.clone(),
                        move |row| view! { <Fact row changeable=!incoming /> },
                    )}
                </ul>
                <Show when=move || group.read().total == 0>
                    <p class="fact aside">"no value"</p>
                </Show>
                <Show when=move || unlisted.get() != 0>
                    <p class="fact">
                        <a href=list_all>{move || format!("and {} more", words::number(unlisted.get()))}</a>
                    </p>
                </Show>
                <Show when=move || adding.get()>
                    <AddValue open=adding subject=subject.get_value() group=Some(group.get_untracked()) />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Fact(
    row: Memo<ValueRow>,
    changeable: bool,
    #[prop(optional)] unit: Signal<Option<String>>,
    #[prop(optional)] is_dynamic: bool,
) -> impl IntoView {
    let session = Session::get();
    let explaining = RwSignal::new(false);
    let changing = RwSignal::new(false);
    let inferred = Memo::new(move |_| row.read().asserted_in.is_empty());
    let value = move || {
        let shown = match (row.get().value, unit.get()) {
            (Value::Literal { text, .. }, Some(unit)) => format!("{text} {unit}").into_any(),
            (value, _) => view! { <ValueText value /> }.into_any(),
        };
        if inferred.get() {
            view! { <Inferred>{shown}</Inferred> }.into_any()
        } else {
            shown
        }
    };
    let origin = move || {
        (!inferred.get()).then(|| format!("Stated in {}", row.read().asserted_in.join(", ")))
    };
    let label = move |verb: &'static str| {
        Signal::derive(move || match &row.read().value {
            Value::Entity(entity) => format!("{verb} {}", entity.label),
            Value::Literal { text, .. } => {
                format!("{verb} {}", text.chars().take(60).collect::<String>())
            }
        })
    };
    let remove = move || {
        let statement = row.get_untracked().statement;
        session.apply(match is_dynamic {
            true => Edit::Steward(StewardEdit::RemoveDynamicValue(statement)),
            false => Edit::RemoveValue(statement),
        });
    };
    view! {
        <li>
            <div class="fact">
                <span class="value" title=origin>{value}</span>
                <Show when=move || inferred.get()>
                    <WhyButton open=explaining />
                </Show>
                <Show when=move || changeable && session.editable.get() && row.read().editable>
                    <IconButton glyph=Glyph::EDIT label=label("Change") on_press=move || changing.set(true) />
                    <IconButton glyph=Glyph::CLOSE label=label("Remove") on_press=remove />
                </Show>
            </div>
            <Show when=move || explaining.get() && inferred.get()>
                <Proof statement=row.read_untracked().statement.clone() />
            </Show>
            <Show when=move || changing.get()>
                <ChangeValue open=changing row=row.get_untracked() />
            </Show>
        </li>
    }
}
