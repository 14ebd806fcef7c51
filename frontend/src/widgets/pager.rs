//! The way through a list that comes a page at a time.

use leptos::prelude::*;

use crate::words;

pub const PAGE_SIZE: usize = 100;

#[component]
pub fn Pager(
    offset: RwSignal<usize>,
    total: Memo<Option<usize>>,
    #[prop(default = "row")] noun: &'static str,
    #[prop(default = PAGE_SIZE)] size: usize,
) -> impl IntoView {
    // An edit can leave fewer rows than were being looked at.
    Effect::new(move || {
        if let Some(total) = total.get().filter(|total| *total <= offset.get_untracked()) {
            offset.set(total.saturating_sub(1) / size * size);
        }
    });
    let end = move || (offset.get() + size).min(total.get().unwrap_or_default());
    let paged = move || total.get() > Some(size);
    let range = move || {
        let rows = words::count(total.get()?, noun);
        Some(match paged() {
            true => format!(
                "{}–{} of {rows}",
                words::number(offset.get() + 1),
                words::number(end())
            ),
            false => rows,
        })
    };
    view! {
        <span role="status" aria-label="Rows">{range}</span>
        <Show when=paged>
            <button
                type="button"
                class="text-button"
                disabled=move || offset.get() == 0
                on:click=move |_| offset.update(|offset| *offset -= size)
            >
                "Previous"
            </button>
            <button
                type="button"
                class="text-button"
                disabled=move || Some(end()) == total.get()
                on:click=move |_| offset.update(|offset| *offset += size)
            >
                "Next"
            </button>
        </Show>
    }
}
