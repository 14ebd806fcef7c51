//! A template in use: its form, the objects that it recognizes, and DEXs.

use leptos::prelude::*;

#[component]
pub fn UseView(template: String) -> impl IntoView {
    view! { <div class="detail-body">{template}</div> }
}

#[component]
pub fn ObjectsView(template: String) -> impl IntoView {
    view! { <div class="detail-body">{template}</div> }
}

#[component]
pub fn DexView(dex: String) -> impl IntoView {
    view! { <div class="detail-body">{dex}</div> }
}
