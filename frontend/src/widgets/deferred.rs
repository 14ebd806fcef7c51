use std::time::Duration;

use leptos::prelude::*;

/// Draws its children in a task of their own, since a whole screen at once would block the page.
#[component]
pub fn Deferred(children: ChildrenFn) -> impl IntoView {
    let is_due = RwSignal::new(false);
    set_timeout(move || _ = is_due.try_set(true), Duration::ZERO);
    view! { <Show when=move || is_due.get()>{children()}</Show> }
}
