//! The Library screen: the ontology editor, and the steward's tools.

pub mod check_forms;
mod checks;
mod class_detail;
mod classes;
mod diagram;
mod foreign;
mod frames;
mod name_rule;
mod new_library;
mod proxy_classes;
mod refactor;
mod releases;
pub mod sheets;
pub mod steward;
mod target;

use leptos::prelude::*;

pub use self::{
    foreign::MapLibrary,
    frames::{ExpressionField, piece},
    new_library::NewLibraryDialog,
    target::{Target, TargetChoice},
};
use crate::address::{Router, Section};

#[component]
pub fn LibraryScreen() -> impl IntoView {
    let router = Router::get();
    let current = router.part(|address| address.section);
    Target::provide();
    let link = move |section: Section| {
        let href = move || {
            router.href(|to| {
                if to.section != section {
                    (to.section, to.class) = (section, None);
                    to.find.clear();
                }
            })
        };
        let is_current = move || (current.get() == section).then_some("true");
        view! { <a href=href aria-current=is_current>{section.title()}</a> }
    };
    let section = move || match current.get() {
        Section::Classes => view! { <classes::Classes /> }.into_any(),
        Section::Properties => view! { <frames::Properties /> }.into_any(),
        Section::Datatypes => view! { <frames::Datatypes /> }.into_any(),
        Section::Individuals => view! { <frames::Individuals /> }.into_any(),
        Section::Axioms => view! { <frames::GeneralAxioms /> }.into_any(),
        Section::Ontology => view! { <frames::Ontology /> }.into_any(),
        Section::Grid => view! { <steward::Grid /> }.into_any(),
        Section::Quality => view! { <steward::Quality /> }.into_any(),
        Section::Spreadsheets => view! { <sheets::Spreadsheets /> }.into_any(),
        Section::Releases => view! { <releases::Releases /> }.into_any(),
    };
    view! {
        <div class="library-bar">
            <div class="switch" role="group" aria-label="Section">{Section::ALL.map(link)}</div>
            <span class="spacer"></span>
            <frames::LanguageChoice />
            <TargetChoice />
        </div>
        {section}
    }
}
