use leptos::prelude::*;
use ontomill_protocol::{ClassDetail, EntityKind, Named, Request, Response};

use super::{
    checks::Checks,
    diagram::Diagram,
    foreign::AppliesTo,
    frames::{FrameSections, LiveFrame},
    name_rule::ClassifyByName,
    refactor::{Refactorings, Usage},
    steward::DynamicProperty,
};
use crate::{
    address::{Filter, Router, Tab},
    session::live,
    source::SourceListing,
    widgets::{Action, Dialog, Editing, EntityHeading, EntityLink, Glyph, Icon, ProblemNotes},
    words,
};

#[component]
pub fn Class(detail: Memo<ClassDetail>, frame: LiveFrame) -> impl IntoView {
    let source = Memo::new(move |_| detail.read().source.clone());
    let entity = Signal::derive(move || detail.read().class.clone());
    let tags = move || {
        let detail = detail.read();
        let lock = detail
            .locked
            .then(|| view! { <Icon glyph=Glyph::LOCK label="locked" /> });
        view! {
            {detail.role.map(|role| view! { <span class="tag">{lock} {words::role(role)}</span> })}
            {detail.deprecated.then(|| view! { <span class="tag">"Deprecated"</span> })}
        }
    };
    view! {
        <EntityHeading
            entity
            place=Signal::derive(move || detail.read().place.clone())
        >
            {tags}
        </EntityHeading>
        <div class="detail-body">
            <Editing>
                <ClassActions detail />
            </Editing>
            <ProblemNotes problems=Memo::new(move |_| detail.read().problems.clone()) />
            <FrameSections frame more=move || move || description(detail.get())>
                <Checks detail />
            </FrameSections>
            <DynamicProperty id=entity.get_untracked().id />
            <Usage entity kind=EntityKind::Class />
            <Diagram entity kind=EntityKind::Class />
            {move || source.get().map(|source| view! {
                <section aria-label="Source">
                    <header><h3>"Source"</h3></header>
                    <SourceListing source />
                </section>
            })}
        </div>
    }
}

fn description(detail: ClassDetail) -> impl IntoView {
    let router = Router::get();
    let entry = |name: &'static str, content: AnyView| {
        view! {
            <div class="property" role="group" aria-label=name>
                <div class="property-name">{name}</div>
                <div class="entry">{content}</div>
            </div>
        }
    };
    let classes = |name, classes: Vec<Named>| {
        let link = |entity| view! { <div><EntityLink entity kind=EntityKind::Class /></div> };
        (!classes.is_empty()).then(|| {
            entry(
                name,
                classes.into_iter().map(link).collect_view().into_any(),
            )
        })
    };
    // These are made from an EXPRESS schema on demand, so the frame does not hold them.
    let axioms = (detail.source.is_some() && !detail.axioms.is_empty()).then(|| {
        let axioms = detail
            .axioms
            .into_iter()
            .map(|axiom| view! { <div class="axiom">{axiom}</div> });
        entry("Axioms", axioms.collect_view().into_any())
    });
    let review = move || {
        router.href(|to| {
            to.tab = Tab::Review;
            to.filter = Filter {
                class: Some(detail.class.id.clone()),
                ..Filter::default()
            };
        })
    };
    let contents = view! {
        {words::count(detail.subclasses, "subclass")} ", "
        <a href=review>{words::count(detail.individuals, "individual")}</a>
    };
    view! {
        {classes("Proxy class", detail.proxy_classes)}
        {axioms}
        {entry("Holds", contents.into_any())}
    }
}

#[component]
fn ClassActions(detail: Memo<ClassDetail>) -> impl IntoView {
    let [naming, applying] = [(); 2].map(|()| RwSignal::new(false));
    let id = detail.read_untracked().class.id.clone();
    let request = move || Some(Request::ClassUse { id: id.clone() });
    let usage = live!(request, Response::ClassUse(usage) => usage).value;
    let title = move |verb: &'static str| {
        Signal::derive(move || format!("{verb} “{}”", detail.read().class.label))
    };
    view! {
        <div class="toolbar">
            <Refactorings entity=Signal::derive(move || detail.read().class.clone()) kind=EntityKind::Class />
            <Show when=move || usage.read().as_ref().is_some_and(|it| it.is_library_class)>
                <Action on_press=move || naming.set(true)>"Classify by name"</Action>
            </Show>
            <Show when=move || usage.read().as_ref().is_some_and(|it| !it.proxy_choices.is_empty())>
                <Action on_press=move || applying.set(true)>"Applies to…"</Action>
            </Show>
        </div>
        <Dialog open=naming title=title("Classify by name as")>
            <ClassifyByName open=naming class=detail.get_untracked().class />
        </Dialog>
        <Dialog open=applying title=title("Choose the proxy class for")>
            {usage.get_untracked().map(|present| view! {
                <AppliesTo open=applying class=detail.get_untracked().class.id present />
            })}
        </Dialog>
    }
}
