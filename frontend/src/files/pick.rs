use leptos::{html, prelude::*};
use ontomill_protocol::InputFile;

use super::intake::read_file;
use crate::{session::Session, widgets::Action};

/// A button that asks for one file and reads it, without opening it in the workspace.
#[component]
pub fn PickFile(
    label: &'static str,
    on_pick: Callback<InputFile>,
    #[prop(optional)] accept: Option<&'static str>,
) -> impl IntoView {
    let session = Session::get();
    let input = NodeRef::<html::Input>::new();
    let on_change = move |_| {
        let Some(input) = input.get_untracked() else {
            return;
        };
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            session.notices.dismiss_about_files();
            session.run(async move { Ok(on_pick.try_run(read_file(file).await?)) });
        }
        input.set_value("");
    };
    view! {
        <Action on_press=move || input.get_untracked().iter().for_each(|it| it.click())>{label}</Action>
        <input node_ref=input type="file" accept=accept hidden on:change=on_change />
    }
}
