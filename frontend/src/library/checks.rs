//! The rules and constraints of one class.

use leptos::prelude::*;
use ontomill_protocol::{CheckBody, CheckForm, CheckRow, ClassDetail, Edit, EntityKind};

use super::check_forms::{AttributeForm, MemberCountForm, SparqlForm};
use crate::{
    rules::{CheckActions, CheckCode, OffenderLists, RuleBuilder, VerdictText, outcome},
    session::Session,
    widgets::{Action, Dialog, Editing, EntityLink, Glyph, keyed},
    words,
};

#[component]
pub fn Checks(detail: Memo<ClassDetail>) -> impl IntoView {
    let class = StoredValue::new(detail.read_untracked().class.id.clone());
    let session = Session::get();
    let [building, counting, counting_members, querying] = [(); 4].map(|()| RwSignal::new(false));
    let may_demand_classes = Memo::new(move |_| {
        let detail = detail.read();
        let demands =
            |it: &CheckRow| it.body == CheckBody::MustBeClassified && it.class == detail.class;
        detail.proxy_classes.contains(&detail.class) && !detail.checks.iter().any(demands)
    });
    let demand_classes = move || {
        session.apply(Edit::SaveCheck {
            class: class.get_value(),
            replaces: None,
            check: CheckForm::MustBeClassified,
        });
    };
    let title = move |what: &'static str| {
        Signal::derive(move || format!("New {what} on “{}”", detail.read().class.label))
    };
    view! {
        <section aria-label="Rules and constraints">
            <header>
                <h3>"Rules and constraints"</h3>
                <Editing>
                    <Action glyph=Glyph::ADD on_press=move || building.set(true)>"Build a rule"</Action>
                    <Action glyph=Glyph::ADD on_press=move || counting.set(true)>"Add constraint"</Action>
                    <Action glyph=Glyph::ADD on_press=move || counting_members.set(true)>"Count members"</Action>
                    <Show when=move || may_demand_classes.get()>
                        <Action glyph=Glyph::ADD on_press=demand_classes>"Require classification"</Action>
                    </Show>
                    <Action glyph=Glyph::ADD on_press=move || querying.set(true)>"Add SPARQL rule"</Action>
                </Editing>
            </header>
            <ul class="checks">
                {keyed(
                    move || detail.read().checks.clone(),
                    |check| (check.class.id.clone(), check.id.clone()),
                    move |check| view! { <Check class check /> },
                )}
            </ul>
            <OffenderLists class=Some(class.get_value()) />
            <Show when=move || detail.read().checks.is_empty()>
                <p class="hint">
                    "A constraint says what every member of the class must have; "
                    "a rule infers further values or classes."
                </p>
            </Show>
            <Dialog open=building title=title("rule")>
                <RuleBuilder open=building class=Some(detail.get_untracked().class) existing=None />
            </Dialog>
            <Dialog open=counting title=title("constraint")>
                <AttributeForm open=counting class=class.get_value() existing=None />
            </Dialog>
            <Dialog open=counting_members title=title("member count")>
                <MemberCountForm open=counting_members class=class.get_value() existing=None />
            </Dialog>
            <Dialog open=querying title=title("rule or constraint") wide=true>
                <SparqlForm open=querying class=class.get_value() existing=None />
            </Dialog>
        </section>
    }
}

#[component]
fn Check(class: StoredValue<String>, check: Memo<CheckRow>) -> impl IntoView {
    let inherited = check.read_untracked().class.id != class.get_value();
    let kind = move || words::check_kind(check.read().kind);
    let origin = move || {
        let entity = check.read().class.clone();
        view! { <span class="aside">"inherited from " <EntityLink entity kind=EntityKind::Class /></span> }
    };
    view! {
        <li>
            <div class="fact">
                <span class="tag">{kind}</span>
                <strong class="value">{move || check.read().title.clone()}</strong>
                {inherited.then_some(origin)}
                {(!inherited).then(|| view! { <CheckActions check /> })}
            </div>
            {move || {
                let check = check.get();
                let reach = format!("reached {}, {}", words::count(check.reached, "individual"), outcome(&check));
                view! {
                    <div class="check-outcome">
                        <VerdictText kind=check.kind verdict=check.verdict />
                        <span class="aside">{reach}</span>
                    </div>
                    <CheckCode body=check.body />
                }
            }}
        </li>
    }
}
