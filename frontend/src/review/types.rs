use leptos::prelude::*;
use ontomill_protocol::{Edit, EntityKind, IndividualDetail, TypeRow};

use super::{
    why::{Proof, WhyButton},
    why_not::WhyNot,
};
use crate::{
    session::Session,
    widgets::{
        Action, Disclosure, Editing, EntityLink, Form, Glyph, IconButton, Inferred, Pick, Picker,
        keyed,
    },
    words,
};

/// The classes of an individual. Those that only generalize another are folded away.
#[component]
pub fn Types(detail: Memo<IndividualDetail>) -> impl IntoView {
    let classifying = RwSignal::new(false);
    let doubting = RwSignal::new(false);
    let with_general = RwSignal::new(false);
    let general = Memo::new(move |_| detail.read().types.iter().filter(|row| row.general).count());
    let shown = move || {
        let types = detail.read().types.clone().into_iter();
        types
            .filter(|row| !row.general || with_general.get())
            .collect()
    };
    view! {
        <section aria-label="Classes">
            <header>
                <h3>"Classes"</h3>
                <Disclosure open=doubting>"Why not…"</Disclosure>
                <Editing>
                    <Action glyph=Glyph::ADD on_press=move || classifying.set(true)>"Classify"</Action>
                </Editing>
            </header>
            <Show when=move || classifying.get()>
                <Classify open=classifying individual=detail.read_untracked().individual.id.clone() />
            </Show>
            <ul class="facts">
                {keyed(shown, |row: &TypeRow| row.class.id.clone(), |row| view! { <Type row /> })}
            </ul>
            <Show when=move || detail.read().types.is_empty()>
                <p class="hint">"It has no named class yet."</p>
            </Show>
            <Show when=move || general.get() != 0>
                <Disclosure open=with_general>
                    {move || if with_general.get() { "Hide " } else { "Show " }}
                    {move || words::count(general.get(), "broader class")}
                </Disclosure>
            </Show>
            <Show when=move || doubting.get()>
                <WhyNot individual=detail.read_untracked().individual.clone() />
            </Show>
        </section>
    }
}

#[component]
fn Type(row: Memo<TypeRow>) -> impl IntoView {
    let session = Session::get();
    let explaining = RwSignal::new(false);
    let inferred = Memo::new(move |_| row.read().inferred);
    let name = move || {
        let link = view! { <EntityLink entity=row.get().class kind=EntityKind::Class /> };
        match inferred.get() {
            true => view! { <Inferred>{link}</Inferred> <span class="aside">"inferred"</span> }
                .into_any(),
            false => view! { {link} <span class="aside">"stated"</span> }.into_any(),
        }
    };
    let unclassify = move || {
        let TypeRow {
            class, statement, ..
        } = row.get_untracked();
        session.apply(Edit::Unclassify {
            individual: statement.subject,
            class: class.id,
        });
    };
    view! {
        <li>
            <div class="fact">
                <span class="value">{name}</span>
                <Show when=move || inferred.get()>
                    <WhyButton open=explaining />
                </Show>
                <Show when=move || session.editable.get() && row.read().removable>
                    <IconButton
                        glyph=Glyph::CLOSE
                        label=Signal::derive(move || format!("Remove class {}", row.read().class.label))
                        on_press=unclassify
                    />
                </Show>
            </div>
            <Show when=move || explaining.get() && inferred.get()>
                <Proof statement=row.read_untracked().statement.clone() />
            </Show>
        </li>
    }
}

#[component]
fn Classify(open: RwSignal<bool>, individual: String) -> impl IntoView {
    let session = Session::get();
    let class = Pick::new(&[EntityKind::Class], None);
    let action = move || {
        let (individual, class) = (individual.clone(), class.existing("class"));
        async move {
            session
                .edit(Edit::Classify {
                    individual,
                    class: class.await?,
                })
                .await
                .map(drop)
        }
    };
    view! {
        <div class="inline-form">
            <Form open submit="Add class" action>
                <Picker label="Class" pick=class />
            </Form>
        </div>
    }
}
