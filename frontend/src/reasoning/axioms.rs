//! A whole axiom, with the way to its editor or to its proof.

use leptos::prelude::*;
use ontomill_protocol::{AxiomHome, AxiomOrigin, AxiomRow, Topic};

use crate::{
    address::{Address, Router, Section, Tab},
    library::piece,
    review::{Proof, WhyButton},
    session::Session,
    widgets::{Inferred, PlaceText},
    words,
};

pub fn axiom_row(row: AxiomRow) -> AnyView {
    let text = row.text();
    let pieces = row.pieces.into_iter().map(piece).collect_view();
    let origin = match row.origin {
        AxiomOrigin::Stated(home) => editor_link(home, text).into_any(),
        AxiomOrigin::Unlisted(place) => view! { <PlaceText place /> }.into_any(),
        AxiomOrigin::Inferred(statement) => {
            let open = RwSignal::new(false);
            return view! {
                <div class="frame-row axiom-row">
                    <span class="value"><Inferred>{pieces}</Inferred></span>
                    <WhyButton open />
                </div>
                {move || open.get().then(|| view! { <Proof statement=statement.clone() /> })}
            }
            .into_any();
        }
    };
    view! {
        <div class="frame-row axiom-row">
            <span class="value">{pieces}</span>
            {origin}
        </div>
    }
    .into_any()
}

fn editor_link(home: AxiomHome, text: String) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let is_unlocked = home.document.is_some();
    let verb = move || match is_unlocked && session.editable.get() {
        true => "Edit",
        false => "Show",
    };
    let place = home.place.as_ref().map(words::place);
    view! {
        <a
            class="editor-link"
            href=move || router.href(|to| show_axiom(to, &home))
            title=place.map(|it| format!("Stated in {it}"))
            aria-label=move || format!("{} “{text}”", verb())
        >
            {verb}
        </a>
    }
}

fn show_axiom(to: &mut Address, home: &AxiomHome) {
    to.tab = Tab::Library;
    match &home.topic {
        Topic::Entity { id, kind } => to.show(*kind, id),
        _ => (to.section, to.class, to.find) = (Section::Axioms, None, String::new()),
    }
    to.document = home.document.or(to.document);
    to.axiom = home.row.clone();
}
