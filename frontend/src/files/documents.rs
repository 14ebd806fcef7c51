use leptos::prelude::*;
use ontomill_protocol::{DocumentRow, Edit, Files, InputFile, Role};

use super::{download::DownloadButton, intake::unread, pick::pick_unread, step::StepReading};
use crate::{
    address::Router,
    review::{Unmatched, live_summary},
    session::Session,
    widgets::{Action, Choice, Editing, keyed},
    words,
};

const REVIEW_IRI: &str = "urn:ontomill:review";

const ROLES: [(Role, &str); 4] = [
    (Role::Data, "the individuals to classify and check."),
    (
        Role::Library,
        "your classes and rules; each class must descend from a proxy class.",
    ),
    (
        Role::Proxy,
        "the classes of a schema that a library may specialize; it is locked.",
    ),
    (Role::Schema, "a product model, or any other ontology."),
];

#[component]
pub fn Documents(files: Memo<Files>) -> impl IntoView {
    let meaning = |(role, meaning)| view! { <dt>{words::role(role)}</dt><dd>{meaning}</dd> };
    let figure = |heading| view! { <th scope="col" class="figure">{heading}</th> };
    let summary = live_summary();
    view! {
        <div class="table-area">
            <table aria-label="Documents" class="roomy">
                <thead>
                    <tr>
                        <th scope="col">"Document"</th>
                        <th scope="col">"Role"</th>
                        {["Classes", "Individuals", "Facts"].map(figure)}
                        <th scope="col"><span class="unseen">"Actions"</span></th>
                    </tr>
                </thead>
                <tbody>
                    {keyed(
                        move || files.read().documents.clone(),
                        |document| document.id,
                        move |document| view! { <Document files document /> },
                    )}
                </tbody>
            </table>
        </div>
        <Editing>
            <div class="toolbar review-tools">
                <EditWithFile label="Merge comments" edit=Edit::MergeComments />
                <span class="aside">"Takes the marks and comments from a returned workspace file or review.ttl."</span>
                <span class="spacer"></span>
                <Unmatched summary />
            </div>
        </Editing>
        <dl class="legend">{ROLES.map(meaning)}</dl>
    }
}

#[component]
fn Document(files: Memo<Files>, document: Memo<DocumentRow>) -> impl IntoView {
    let session = Session::get();
    let DocumentRow { id, name, .. } = document.get_untracked();
    let changeable = move || session.editable.get() && !document.read().built_in;
    let router = Router::get();
    let is_delivery = move || {
        let document = document.read();
        document.role == Role::Data && document.ontology.as_deref() != Some(REVIEW_IRI)
    };
    let replace = move |file| {
        // In the next version, the selected `#id` is another instance's.
        router.amend(|to| to.individual = None);
        Edit::ReplaceDelivery { document: id, file }
    };
    let role = Signal::derive(move || words::role(document.read().role).to_owned());
    let roles = ROLES.map(|(role, _)| (words::role(role).to_owned(), words::role(role).to_owned()));
    let set_role = move |key: String| {
        if let Some((role, _)) = ROLES.into_iter().find(|it| words::role(it.0) == key) {
            session.apply(Edit::SetRole { document: id, role });
        }
    };
    let figure = move |read: fn(&DocumentRow) -> usize| {
        view! { <td class="figure">{move || words::number(document.with(read))}</td> }
    };
    view! {
        <tr>
            <th scope="row" class="wide">
                {move || document.read().name.clone()} " "
                {move || document.read().built_in.then(|| view! { <span class="tag">"built in"</span> })}
                <div class="aside">{move || document.read().ontology.clone()}</div>
                <div class="aside">{move || document.get().version.map(|it| format!("version {it}"))}</div>
                {keyed(
                    move || Vec::from_iter(document.get().step),
                    |_| (),
                    move |step| view! { <StepReading document=id step /> },
                )}
            </th>
            <td>
                <Show when=changeable fallback=move || role>
                    <Choice label=format!("Role of {name}") bare=true options=roles.to_vec() value=role on_choose=set_role />
                </Show>
            </td>
            {figure(|document| document.classes)}
            {figure(|document| document.individuals)}
            {figure(|document| document.triples)}
            <td>
                <div class="toolbar tight">
                    <Show when=move || changeable() && is_delivery()>
                        <EditWithFile label="Replace" edit=replace />
                    </Show>
                    <DownloadButton files document=Some(document) />
                    <Show when=changeable>
                        <Action on_press=move || session.apply(Edit::RemoveDocument(id))>"Remove"</Action>
                    </Show>
                </div>
            </td>
        </tr>
    }
}

/// A button that asks for one file, and makes an edit of it.
#[component]
fn EditWithFile(
    label: &'static str,
    edit: impl Fn(InputFile) -> Edit + Send + Sync + 'static,
) -> impl IntoView {
    let session = Session::get();
    pick_unread(label, None, false, move |file| {
        let edit = edit(unread(&file.name()));
        session.run(async move { session.edit_with(edit, Some(&[file.into()])).await });
    })
}
