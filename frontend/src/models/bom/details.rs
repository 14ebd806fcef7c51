//! The selected item.

use leptos::prelude::*;
use ontomill_protocol::{BomEdit, BomItem, BomPartner};

use super::{
    applying, edit_button, item_link, link_of,
    lists::{change_row, suggestion_row},
    state_tag,
};
use crate::{
    widgets::{Action, Editing, PlaceText, SeverityIcon},
    words,
};

/// The trees and the lists have the rest.
const MOST_SHOWN: usize = 50;

#[component]
pub fn Details(item: Memo<Option<BomItem>>) -> impl IntoView {
    let nothing = || {
        view! { <p class="hint">"Select an item to see its total, its links and its problems."</p> }
            .into_any()
    };
    view! {
        <section class="bom-details" aria-label="Details" tabindex="0">
            {move || item.get().map_or_else(nothing, details)}
        </section>
    }
    .into_any()
}

fn details(about: BomItem) -> AnyView {
    let item = about.item;
    let partner = |BomPartner {
                       item: other,
                       is_same,
                   }| {
        let unlink = BomEdit::Unlink(link_of([&item, &other], is_same));
        let button = edit_button("Unlink", format!("Unlink {}", other.label), unlink);
        let relation = if is_same { "Same as " } else { "Linked to " };
        view! { <li><div>{relation} {item_link(other.id, other.label)}</div> {button}</li> }
            .into_any()
    };
    let rows = [
        first(about.partners, partner),
        first(about.suggestions, suggestion_row),
        first(about.changes, change_row),
    ];
    let problems = about.problems.into_iter().take(MOST_SHOWN).map(|it| {
        let subject = (it.item.id != item.id).then(|| format!("{}: ", it.item.label));
        view! {
            <div class=format!("problem {}", words::severity(it.severity)) role="note">
                <SeverityIcon severity=it.severity />
                <div>{subject} {it.message}</div>
            </div>
        }
    });
    let problems = problems.collect_view();
    let users = about.used_in.into_iter().take(MOST_SHOWN).enumerate();
    let users = users.map(
        |(at, it)| view! { {if at == 0 { "Used in " } else { ", " }} {item_link(it.id, it.label)} },
    );
    let below = (about.linkable_below > 0).then(|| {
        let edit = BomEdit::LinkBelow {
            assembly: Some(item.id.clone()),
        };
        let text = format!(
            "Link the {} under it too",
            words::count(about.linkable_below, "item")
        );
        view! {
            <Editing>
                {
                    let (text, on_press) = (text.clone(), applying(edit.clone()));
                    view! { <div><Action on_press>{text}</Action></div> }
                }
            </Editing>
        }
    });
    let kind = format!("{} {} item", item.number, item.side.word());
    view! {
        <header><h2>{item.label.clone()}</h2> {state_tag(item.state)}</header>
        <p class="aside">{kind} " · " <PlaceText place=about.place /></p>
        <div>
            {about.total.map(|total| view! { <p>"The product takes " <strong>{total}</strong></p> })}
            <p>{users.collect_view()}</p>
        </div>
        {problems}
        <ul class="bom-list">{rows}</ul>
        {below}
    }
    .into_any()
}

fn first<T>(all: Vec<T>, row: impl FnMut(T) -> AnyView) -> Vec<AnyView> {
    let more = all.len().saturating_sub(MOST_SHOWN);
    let more = (more > 0).then(|| {
        view! { <li class="aside">{format!("and {} more", words::number(more))}</li> }.into_any()
    });
    all.into_iter()
        .take(MOST_SHOWN)
        .map(row)
        .chain(more)
        .collect()
}
