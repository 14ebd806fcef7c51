use leptos::prelude::*;

#[component]
pub fn Boms() -> impl IntoView {}

/// For the start page.
pub fn example_cards() -> AnyView {
    ().into_any()
}
