//! The family tree, and the table that compares its members.

use leptos::prelude::*;
use ontomill_protocol::{
    Family, Feature, Named, Request, Response, TemplateRow, TemplatesRequest, TemplatesResponse,
    Variation,
};

use crate::{
    address::TemplateView,
    session::live,
    templates::{detail::template_link, draft::Draft, list::error_badge},
};

#[component]
pub fn Comparison() -> impl IntoView {
    let draft = Draft::get();
    let request = move || {
        let id = draft.id.get_value();
        Some(Request::Templates(TemplatesRequest::Family { id }))
    };
    let family = live!(request, Response::Templates(TemplatesResponse::Family(it)) => it);
    move || {
        let (family, own) = (family.value.get()?, draft.id.get_value());
        Some(view! {
            <section aria-label="Family tree" class="family-tree">
                <header><h3>"Family tree"</h3></header>
                {branches(&family.members, &own)}
            </section>
            {table(family, &own)}
        })
    }
}

fn name(member: &TemplateRow, own: &str) -> AnyView {
    let (id, label) = (member.id.clone(), member.name.clone());
    match id == own {
        true => view! { <strong aria-current="true">{label}</strong> }.into_any(),
        false => template_link(Named { id, label }, TemplateView::Family),
    }
}

/// The first of the members is at the top level.
fn branches(members: &[TemplateRow], own: &str) -> AnyView {
    let Some(top) = members.first().map(|it| it.depth) else {
        return ().into_any();
    };
    let branch = |branch: &[TemplateRow]| {
        let (member, variants) = branch.split_first()?;
        Some(
            view! { <li>{name(member, own)} " " {error_badge(member.errors)} {branches(variants, own)}</li> },
        )
    };
    let all = members.chunk_by(|_, next| next.depth > top).map(branch);
    view! { <ul>{all.collect_view()}</ul> }.into_any()
}

fn table(family: Family, own: &str) -> AnyView {
    let heads = family.members.iter();
    let heads = heads.map(|it| view! { <th scope="col">{name(it, own)}</th> });
    let heads = heads.collect_view();
    let row = |feature: Feature| {
        let cells = feature.cells.into_iter().enumerate();
        view! {
            <tr>
                <th scope="row">{feature.name} " " {feature.is_entry.then(|| view! { <span class="tag">"entry"</span> })}</th>
                {cells.map(|(column, it)| cell(it, column == 0)).collect_view()}
            </tr>
        }
    };
    view! {
        <section aria-label="Comparison" class="comparison">
            <header><h3>"Comparison"</h3></header>
            <div class="table-area" tabindex="0">
                <table aria-label="Variants">
                    <thead><tr><th scope="col">"Feature"</th> {heads}</tr></thead>
                    <tbody>{family.features.into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        </section>
    }
    .into_any()
}

fn cell(variation: Variation, is_root: bool) -> AnyView {
    let (text, class, tag) = match variation {
        Variation::Absent => ("–".to_owned(), "inherited", None),
        Variation::Own(text) if is_root => (text, "", None),
        Variation::Own(text) => (text, "varied", Some("added")),
        Variation::Inherited(text) => (text, "inherited", Some("inherited")),
        Variation::Specialized(text) => (text, "varied", Some("specialized")),
    };
    view! { <td class=class>{text} " " {tag.map(|tag| view! { <span class="tag">{tag}</span> })}</td> }.into_any()
}
