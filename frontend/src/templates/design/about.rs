//! The template as a whole: its parameters, and what it yields.

use leptos::prelude::*;
use ontomill_protocol::{EntityKind, Named, Port, StoredTemplate, TemplateInput, YieldedCheck};

use super::{Board, inputs, inspector::Group, parts::Part, uniqueness::UniquenessList};
use crate::{
    address::{Router, Tab, TemplateView},
    templates::detail::template_link,
    widgets::EntityLink,
    words,
};

#[component]
pub fn About() -> impl IntoView {
    let board = Board::get();
    let stored = board.draft.stored;
    let introduction = move || {
        let StoredTemplate {
            template, library, ..
        } = stored.get()?;
        let kind = match template.is_business_object {
            true => "Business object",
            false => "Template",
        };
        Some(view! {
            <p class="aside">{format!("{kind} on {}, in {library}", template.schema)}</p>
            <p class="literal">{template.documentation}</p>
        })
    };
    let all_inputs = Memo::new(move |_| {
        let drawn = board.drawn.read();
        [&drawn.inherited[..], &drawn.template.inputs].concat()
    });
    let input = move |input: TemplateInput| {
        let (summary, name) = (inputs::summary(&input), input.name.clone());
        let select = move |_| board.select(Some(Part::Port(Port::Input(input.name.clone()))));
        view! {
            <li>
                <button type="button" class="text-button" on:click=select>{name}</button>
                " " <span class="aside">{summary}</span>
            </li>
        }
    };
    let users = move || {
        let users = Some(stored.get()?.users).filter(|it| !it.is_empty())?;
        let link = |user| view! { <li>{template_link(user, TemplateView::Design)}</li> };
        Some(
            view! { <Group title="Used by"><ul>{users.into_iter().map(link).collect_view()}</ul></Group> },
        )
    };
    view! {
        <div>{introduction}</div>
        <Show when=move || !all_inputs.read().is_empty()>
            <Group title="Inputs"><ul>{move || all_inputs.get().into_iter().map(input).collect_view()}</ul></Group>
        </Show>
        <UniquenessList />
        {move || stored.get().and_then(yields)}
        {users}
    }
}

fn yields(stored: StoredTemplate) -> Option<AnyView> {
    let (router, class) = (Router::get(), stored.class?);
    let row = |link: AnyView, kind: &'static str| {
        view! { <li><span class="aside">{kind}</span> {link}</li> }
    };
    let entity = |entity: Named, kind| view! { <EntityLink entity kind /> }.into_any();
    let check = |check: YieldedCheck| {
        let key = check.id;
        let href = move || router.href(|to| (to.tab, to.check) = (Tab::Rules, Some(key.clone())));
        let link = view! { <a href=href>{check.title}</a> };
        row(link.into_any(), words::check_kind(check.kind))
    };
    let mut rows = vec![row(entity(class.clone(), EntityKind::Class), "Class")];
    let properties = stored.properties.into_iter();
    rows.extend(properties.map(|it| row(entity(it, EntityKind::Property), "Property")));
    rows.extend(stored.checks.into_iter().map(check));
    Some(view! { <Group title="It yields"><ul class="yields">{rows}</ul></Group> }.into_any())
}
