use leptos::{html, prelude::*};
use ontomill_protocol::InputFile;
use web_sys::File;

use super::intake::read_file;
use crate::{session::Session, widgets::Action};

/// A button that asks for one file and reads it, without opening it in the workspace.
#[component]
pub fn PickFile(
    label: &'static str,
    on_pick: Callback<InputFile>,
    #[prop(optional)] accept: Option<&'static str>,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    let session = Session::get();
    pick_unread(label, accept, primary, move |file| {
        session.run(async move { Ok(on_pick.try_run(read_file(file).await?)) });
    })
}

pub fn pick_unread(
    label: &'static str,
    accept: Option<&'static str>,
    primary: bool,
    on_pick: impl Fn(File) + 'static,
) -> AnyView {
    let session = Session::get();
    let input = NodeRef::<html::Input>::new();
    let on_change = move |_| {
        let Some(input) = input.get_untracked() else {
            return;
        };
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            session.notices.dismiss_about_files();
            on_pick(file);
        }
        // Otherwise picking the same file again, once it is mended, would go unnoticed.
        input.set_value("");
    };
    view! {
        <Action primary on_press=move || input.get_untracked().iter().for_each(|it| it.click())>{label}</Action>
        <input node_ref=input type="file" accept=accept hidden on:change=on_change />
    }.into_any()
}
