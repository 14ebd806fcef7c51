//! The Design view: a template's activity diagram and its path, each following the other.

mod about;
mod actions;
mod canvas;
mod faults;
mod inputs;
mod inspector;
mod parts;
mod ports;
mod shapes;
mod text;
mod uniqueness;

use leptos::prelude::*;
use ontomill_protocol::{DiagramEdit, DrawnTemplate, Port};

pub use self::faults::fault_notes;
use self::parts::Part;
use super::draft::Draft;
use crate::{
    session::Session,
    widgets::{EditorHandle, FailureText, keyed},
};

/// What the parts of the view share.
#[derive(Clone, Copy)]
struct Board {
    session: Session,
    draft: Draft,
    drawn: Memo<DrawnTemplate>,
    selection: RwSignal<Option<Part>>,
    /// The port that a flow is being led from.
    held: RwSignal<Option<Port>>,
    /// Where it may end.
    fitting: Memo<Vec<Port>>,
    text: EditorHandle,
}

impl Board {
    fn get() -> Self {
        expect_context()
    }

    fn select(self, part: Option<Part>) {
        self.held.set(None);
        self.selection.set(part);
    }

    /// Makes an edit, and then selects a part.
    fn edit(self, edit: DiagramEdit, part: Option<Part>) {
        self.held.set(None);
        let before = self.selection.get_untracked();
        let saving = self.draft.change(Some(edit), |_| ());
        self.session.run(async move {
            saving.await?;
            // The user may have gone on to another part.
            if self.selection.try_get_untracked() == Some(before) {
                self.selection.set(part);
            }
            Ok(())
        });
    }

    fn connect(self, one: Port, other: Port) {
        let (from, to) = parts::ends(one, other);
        let renumbers = parts::reorders(&self.drawn.read_untracked().drawing, &from, &to);
        let selected = self.selection.get_untracked().filter(|_| !renumbers);
        self.edit(DiagramEdit::Connect { from, to }, selected);
    }

    fn remove(self, part: Part) {
        if let Some(removal) = part.removal() {
            // The numbers of actions change, so a second press must not find one selected.
            self.select(None);
            self.edit(removal, None);
        }
    }
}

#[component]
pub fn Design() -> impl IntoView {
    with_drawing(|drawn| {
        let held = RwSignal::new(None);
        let fitting = move |port| parts::fitting(&drawn.read().drawing, &port);
        provide_context(Board {
            session: Session::get(),
            draft: Draft::get(),
            drawn,
            selection: RwSignal::new(None),
            held,
            fitting: Memo::new(move |_| held.get().map(fitting).unwrap_or_default()),
            text: EditorHandle::default(),
        });
        view! {
            <div class="design">
                <div class="design-main">
                    <canvas::Canvas><actions::Adding /></canvas::Canvas>
                    <faults::Faults />
                </div>
                <div class="design-side">
                    <inspector::Inspector />
                    <text::PathText />
                </div>
            </div>
        }
        .into_any()
    })
}

/// A view that is made once the template is checked and drawn.
pub fn with_drawing(render: fn(Memo<DrawnTemplate>) -> AnyView) -> impl IntoView {
    let answer = Draft::get().drawn();
    // After a refusal the last drawing stays, and with it the text that may have caused it.
    let drawn = Memo::new(move |last: Option<&Option<DrawnTemplate>>| {
        answer.value.get().or_else(|| last?.clone())
    });
    let refusal = move || {
        let failure = answer.failure.get()?;
        Some(view! { <div class="refusal" role="alert"><FailureText failure /></div> })
    };
    let items = move || Vec::from_iter(drawn.get());
    (refusal, keyed(items, |_| (), render))
}
