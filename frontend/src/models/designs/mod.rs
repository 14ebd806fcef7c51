use leptos::prelude::*;

#[component]
pub fn Designs() -> impl IntoView {}

/// For the start page.
pub fn example_cards() -> AnyView {
    ().into_any()
}
