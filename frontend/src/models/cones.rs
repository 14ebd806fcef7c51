use leptos::prelude::*;

/// It fills its parent. The selected item is the address's `subject`.
#[component]
pub fn ConeView() -> impl IntoView {}
