use leptos::prelude::*;
use ontomill_protocol::{Edit, EntityKind, IndividualDetail, Request, Response, Settings};

use super::{
    below::problems_below,
    hidden::hidden_values,
    properties::{DynamicProperties, Properties, UsedBy},
    types::Types,
};
use crate::{
    address::Router,
    session::{Session, live},
    source::SourceListing,
    templates::objects::Holders,
    widgets::{Choice, Editing, Empty, EntityHeading, FailureText, ProblemNotes, keyed, options},
};

#[component]
pub fn Detail() -> impl IntoView {
    let router = Router::get();
    let selection = router.part(|address| address.individual.clone());
    let request = move || selection.get().map(|id| Request::Individual { id });
    let detail = live!(request, Response::Individual(detail) => *detail);
    // A link from a value or a query result cannot know that it names a class.
    Effect::new(move || {
        if let Some(class) = detail
            .value
            .read()
            .as_ref()
            .filter(|detail| detail.is_class)
        {
            router.amend(|to| {
                to.individual = None;
                to.show(EntityKind::Class, &class.individual.id);
            });
        }
    });
    view! {
        {keyed(
            move || Vec::from_iter(detail.value.get()),
            |detail| detail.individual.id.clone(),
            |detail| view! { <Individual detail /> },
        )}
        {move || detail.failure.get().map(|failure| view! { <Empty><FailureText failure /></Empty> })}
        <Show when=move || selection.read().is_none()>
            <Empty>"Select an individual to see its classes, values and problems."</Empty>
        </Show>
    }
}

#[component]
fn Individual(detail: Memo<IndividualDetail>) -> impl IntoView {
    let source = Memo::new(move |_| detail.read().source.clone());
    let below = Memo::new(move |_| detail.read().below.clone());
    let instance_id = move || {
        let id = source.get()?.text.split_once('=')?.0.trim().to_owned();
        (!detail.read().individual.label.ends_with(&id)).then_some(id)
    };
    view! {
        <EntityHeading
            entity=Signal::derive(move || detail.read().individual.clone())
            place=Signal::derive(move || detail.read().place.clone())
        >
            <span class="place">{instance_id}</span>
        </EntityHeading>
        <div class="detail-body">
            <ProblemNotes problems=Memo::new(move |_| detail.read().problems.clone()) />
            {move || problems_below(below.get())}
            <Holders individual=detail.read_untracked().individual.id.clone() />
            <Types detail />
            <Properties detail />
            <DynamicProperties detail />
            {move || hidden_values(detail.read().hidden.clone())}
            {move || source.get().map(|source| view! {
                <section aria-label="Source">
                    <header><h3>"Source"</h3></header>
                    <SourceListing source />
                </section>
            })}
            <UsedBy detail />
        </div>
        <Editing>
            <Destination detail />
        </Editing>
    }
}

/// A delivery is evidence, so what a reviewer adds goes elsewhere unless they say otherwise.
#[component]
fn Destination(detail: Memo<IndividualDetail>) -> impl IntoView {
    const DESTINATIONS: &[(&str, &str)] = &[
        ("review", "a separate review document"),
        ("delivery", "the delivery itself"),
    ];
    let session = Session::get();
    let value = session.part(|status| {
        if status.settings.edit_delivery {
            "delivery"
        } else {
            "review"
        }
        .to_owned()
    });
    let on_choose = move |key: String| {
        session.apply(Edit::SetSettings(Settings {
            edit_delivery: key == "delivery",
        }));
    };
    view! {
        <footer class="pane-footer">
            <Choice label="Additions go to" options=options(DESTINATIONS) value on_choose />
            <span class="place">{move || detail.read().additions_go_to.clone()}</span>
        </footer>
    }
}
