//! The Query screen: SPARQL over the documents, the DL query, and a document's Turtle.

mod classes;
mod results;
mod saved;
mod sparql;
mod turtle;

use std::collections::BTreeMap;

use leptos::{ev, prelude::*};
use ontomill_protocol::{DocumentId, Edit, Failure, QueryingEdit, Request, Response};

use crate::{
    address::{Notation, Router},
    library::{Target, TargetChoice},
    session::{Phase, Session},
};

/// What was typed. It outlives the screen, so that looking something up does not lose it.
#[derive(Clone, Copy)]
pub struct QueryDraft {
    sparql: RwSignal<String>,
    expression: RwSignal<String>,
    /// Turtle that is not applied yet: the text that was shown, and what was made of it.
    turtle: StoredValue<BTreeMap<DocumentId, (String, String)>>,
}

impl QueryDraft {
    pub fn provide() {
        let draft = Self {
            sparql: RwSignal::new(saved::EXAMPLES[0].1.to_owned()),
            expression: RwSignal::default(),
            turtle: StoredValue::default(),
        };
        let router = Router::get();
        for (text, addressed) in [
            (draft.sparql, router.part(|address| address.query.clone())),
            (
                draft.expression,
                router.part(|address| address.expression.clone()),
            ),
        ] {
            Effect::new(move || {
                if !addressed.read().is_empty() {
                    text.set(addressed.get());
                }
            });
        }
        // Another workspace numbers its documents alike.
        let phase = Session::get().phase;
        Effect::new(move || {
            if *phase.read() == Phase::Opening {
                draft.turtle.update_value(BTreeMap::clear);
            }
        });
        window_event_listener(ev::beforeunload, move |event| {
            if !draft.turtle.read_value().is_empty() {
                event.prevent_default();
            }
        });
        provide_context(draft);
    }

    fn get() -> Self {
        expect_context()
    }
}

#[component]
pub fn QueryScreen() -> impl IntoView {
    let router = Router::get();
    let current = router.part(|address| address.notation);
    Target::provide();
    let link = move |notation: Notation, title: &'static str| {
        let is_current = move || (current.get() == notation).then_some("true");
        view! { <a href=move || router.href(|to| to.notation = notation) aria-current=is_current>{title}</a> }
    };
    view! {
        <div class="library-bar">
            <div class="switch" role="group" aria-label="Language">
                {link(Notation::Sparql, "SPARQL")}
                {link(Notation::Manchester, "DL query")}
                {link(Notation::Turtle, "Turtle")}
            </div>
            <span class="spacer"></span>
            {move || match current.get() {
                Notation::Turtle => view! { <turtle::DocumentChoice /> }.into_any(),
                _ => view! { <TargetChoice /> }.into_any(),
            }}
        </div>
        {move || match current.get() {
            Notation::Turtle => view! { <turtle::TurtleView /> }.into_any(),
            Notation::Manchester => view! { <classes::ClassQueryView /> }.into_any(),
            Notation::Sparql => view! { <sparql::SparqlView /> }.into_any(),
        }}
    }
}

/// Does this on Ctrl-Enter.
fn on_submit(act: impl Fn()) -> impl Fn(ev::KeyboardEvent) {
    move |event| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            act();
        }
    }
}

/// Makes an edit, and gives what the workspace says about it, to be shown in place.
async fn change(session: Session, edit: QueryingEdit) -> Result<String, Failure> {
    let answer = session.ask(Request::Edit(Edit::Querying(edit))).await?;
    Ok(match answer {
        Response::Edited { notes, .. } => notes.join(" "),
        _ => String::new(),
    })
}
