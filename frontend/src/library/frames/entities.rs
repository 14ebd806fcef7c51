//! The sections for properties, datatypes and individuals: a list, and one of them in detail.

use leptos::prelude::*;
use ontomill_protocol::{EntityKind, Frame, FrameKind, Topic};

use super::{FrameSections, LiveFrame, NewEntity, entity_list::EntityList};
use crate::{
    address::{Router, Tab},
    library::{
        diagram::Diagram,
        refactor::{Refactorings, Usage},
        steward::DynamicValues,
    },
    widgets::{
        Editing, Empty, EntityHeading, FailureText, FilterBox, Glyph, Icon, PaneSize, ProblemNotes,
        Splitter, Tick, keyed,
    },
    words::capitalized,
};

#[derive(Clone, Copy)]
struct Wording {
    title: &'static str,
    filter: &'static str,
    new: &'static str,
    invitation: &'static str,
}

#[component]
pub fn Properties() -> impl IntoView {
    let wording = Wording {
        title: "Properties",
        filter: "Filter properties",
        new: "New property",
        invitation: "Select a property. An object property links two individuals, a data property \
                     gives one a value, and an annotation property describes without any logic.",
    };
    section(EntityKind::Property, &FrameKind::PROPERTIES, wording)
}

#[component]
pub fn Datatypes() -> impl IntoView {
    let wording = Wording {
        title: "Datatypes",
        filter: "Filter datatypes",
        new: "New datatype",
        invitation: "Select a datatype. One of your own names a range of values, such as the \
                     integers from 0 to 100.",
    };
    section(EntityKind::Datatype, &[FrameKind::Datatype], wording)
}

#[component]
pub fn Individuals() -> impl IntoView {
    let wording = Wording {
        title: "Individuals",
        filter: "Filter individuals",
        new: "New individual",
        invitation: "Select an individual to see its classes and values.",
    };
    section(EntityKind::Individual, &[FrameKind::Individual], wording)
}

fn section(kind: EntityKind, kinds: &[FrameKind], wording: Wording) -> AnyView {
    let router = Router::get();
    let size = PaneSize::new("library-classes", 380);
    let selection = router.part(|address| address.class.clone());
    let text = router.part(|address| address.find.clone());
    let inferred = RwSignal::new(false);
    let live = LiveFrame::new(move || selection.get().map(|id| Topic::Entity { id, kind }));
    let kinds = kinds.to_vec();
    view! {
        <div class="panes">
            <section class="pane sized side" aria-label=wording.title style=size.style()>
                <header class="pane-heading">
                    <h2>{wording.title}</h2>
                    <span class="spacer"></span>
                    <NewEntity title=wording.new kinds />
                </header>
                <div class="pane-tools">
                    <FilterBox
                        label=wording.filter
                        value=text
                        on_input=move |text| router.amend(|to| to.find = text)
                    />
                    {(kind == EntityKind::Property).then(|| view! {
                        <Tick label="Inferred" checked=inferred on_change=move |on| inferred.set(on) />
                    })}
                </div>
                <EntityList label=wording.title kind selection text inferred />
            </section>
            <Splitter label="Width of the list" size />
            <section class="pane detail" aria-label="Details">
                {keyed(
                    move || Vec::from_iter(live.frame.value.get()),
                    |frame| (frame.subject.id.clone(), frame.kind),
                    move |frame| details(kind, frame, live),
                )}
                {move || live.frame.failure.get().map(|failure| view! { <Empty><FailureText failure /></Empty> })}
                <Show when=move || selection.read().is_none()>
                    <Empty><p>{wording.invitation}</p></Empty>
                </Show>
            </section>
        </div>
    }
    .into_any()
}

fn details(kind: EntityKind, frame: Memo<Frame>, live: LiveFrame) -> AnyView {
    let router = Router::get();
    let entity = Signal::derive(move || frame.read().subject.clone());
    let exact_kind = frame.read_untracked().kind;
    let tags = move || {
        let frame = frame.read();
        let lock = frame
            .locked
            .then(|| view! { <Icon glyph=Glyph::LOCK label="locked" /> });
        view! {
            <span class="tag">{lock} {exact_kind.map(|it| capitalized(it.noun()))}</span>
            {frame.deprecated.then(|| view! { <span class="tag">"Deprecated"</span> })}
        }
    };
    let review = move || {
        router.href(|to| {
            to.tab = Tab::Review;
            to.show(kind, &entity.read().id);
        })
    };
    view! {
        <EntityHeading entity place=Signal::derive(move || frame.read().place.clone())>
            {tags}
            {(kind == EntityKind::Individual).then(|| view! { <a href=review>"Show in Review"</a> })}
        </EntityHeading>
        <div class="detail-body">
            <Editing>
                <div class="toolbar">
                    {exact_kind.filter(|_| kind == EntityKind::Property).map(|own| view! {
                        <NewEntity title="Add subproperty" kinds=vec![own] under=entity />
                    })}
                    <Refactorings entity kind />
                </div>
            </Editing>
            <ProblemNotes problems=Memo::new(move |_| frame.read().problems.clone()) />
            <FrameSections frame=live />
            {(kind == EntityKind::Individual).then(|| view! { <DynamicValues id=entity.get_untracked().id /> })}
            <Usage entity kind />
            <Diagram entity kind />
        </div>
    }
    .into_any()
}
