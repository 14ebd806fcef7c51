//! What can be done with the items that are selected in the two trees.

use leptos::prelude::*;
use ontomill_protocol::{BomEdit, BomRequest, BomResponse, Edit, Request, Response};

use super::{link_of, tree::Tree};
use crate::{
    session::{Session, live},
    widgets::{Action, Editing},
};

#[component]
pub fn LinkBar(trees: [Tree; 2]) -> impl IntoView {
    // An item may have been renamed or removed since it was selected.
    let ends = trees.map(|tree| {
        let request = move || {
            Some(Request::Bom(BomRequest::Item {
                id: tree.chosen.get()?.id,
            }))
        };
        live!(request, Response::Bom(BomResponse::Item(it)) => it).value
    });
    let pair = Memo::new(move |_| {
        let (one, other) = (ends[0].get()?, ends[1].get()?);
        let link = one.partners.iter().find(|it| it.item.id == other.item.id);
        let is_same = link.map(|it| it.is_same);
        Some(([one.item, other.item], is_same))
    });
    let press = move |unlinks: bool, is_same: bool| {
        let session = Session::get();
        move || {
            if let Some(([one, other], _)) = pair.get_untracked() {
                let link = link_of([&one, &other], is_same);
                session.apply(Edit::Bom(if unlinks {
                    BomEdit::Unlink(link)
                } else {
                    BomEdit::Link(link)
                }));
            }
        }
    };
    let [same, link, unlink] = [press(false, true), press(false, false), press(true, false)];
    let words = move || match pair.get() {
        None => "Select an item in each tree to link the two.".to_owned(),
        Some(([one, other], link)) => {
            let relation = match link {
                Some(true) => "is the same as",
                Some(false) => "is linked to",
                None => "and",
            };
            format!("{} {relation} {}", one.label, other.label)
        }
    };
    // The buttons stay while a link is made, and so keep the focus.
    view! {
        <Editing>
            <span class="bom-pair" role="status" aria-label="Selected pair" title=words>{words}</span>
            <Show when=move || pair.read().is_some()>
                <Action on_press=same attr:title="They are one and the same item">"Same"</Action>
                <Action on_press=link attr:title="A change to one bears on the other">"Link"</Action>
            </Show>
            <Show when=move || pair.read().as_ref().is_some_and(|it| it.1.is_some())>
                <Action on_press=unlink>"Unlink"</Action>
            </Show>
        </Editing>
    }
    .into_any()
}
