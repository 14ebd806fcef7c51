use leptos::prelude::*;
use ontomill_protocol::Severity;

/// The outline of an icon, on a grid of 16 by 16.
#[derive(Clone, Copy)]
pub struct Glyph(&'static str);

impl Glyph {
    pub const ADD: Self = Self("M8 3v10M3 8h10");
    pub const BIN: Self = Self("M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9M6.7 7v4M9.3 7v4");
    pub const CHECK: Self = Self("M3 8.5l3.2 3.2L13 4.8");
    pub const CHEVRON: Self = Self("M6 4l4 4-4 4");
    pub const CLOSE: Self = Self("M4 4l8 8M12 4l-8 8");
    pub const DASH: Self = Self("M4 8h8");
    pub const DOWN: Self = Self("M4 6l4 4 4-4");
    pub const EDIT: Self = Self("M2.8 13.2l.7-3L11 2.7l2.3 2.3-7.5 7.5zM9.5 4.2l2.3 2.3");
    pub const LOCK: Self = Self("M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 015 0v2.5");
    pub const MOON: Self = Self("M13.5 9.6A5.8 5.8 0 016.4 2.5a5.8 5.8 0 107.1 7.1z");
    pub const NOTE: Self = Self("M2.5 3h11v8h-6l-3 2.5V11h-2zM5.5 6h5M5.5 8.3h3");
    pub const REDO: Self = Self("M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3");
    pub const UNDO: Self = Self("M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 010 7H7");
    pub const SUN: Self = Self(
        "M8 5.2a2.8 2.8 0 100 5.6 2.8 2.8 0 000-5.6zM8 1.5v1.2M8 13.3v1.2M1.5 8h1.2M13.3 8h1.2\
         M3.4 3.4l.9.9M11.7 11.7l.9.9M3.4 12.6l.9-.9M11.7 4.3l.9-.9",
    );

    /// The shapes differ, so that colour is not the only sign.
    pub fn of(severity: Severity) -> Self {
        Self(match severity {
            Severity::Error => {
                "M5.4 1.8h5.2l3.6 3.6v5.2l-3.6 3.6H5.4l-3.6-3.6V5.4zM8 4.8v3.8M8 11v.2"
            }
            Severity::Warning => "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.4v.2",
            Severity::Info => "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8zM8 7.4v3.8M8 4.8V5",
        })
    }
}

/// Without a label it is decoration, and hidden from screen readers.
#[component]
pub fn Icon(glyph: Glyph, #[prop(optional)] label: Option<&'static str>) -> impl IntoView {
    view! {
        <svg
            class="icon"
            viewBox="0 0 16 16"
            role=label.map(|_| "img")
            aria-label=label
            aria-hidden=label.is_none().then_some("true")
        >
            <path d=glyph.0 />
        </svg>
    }
}
