//! Every check under its class.

use leptos::prelude::*;
use ontomill_protocol::{
    CheckListRow, CheckQuery, CheckRow, CheckingRequest, CheckingResponse, ChecksOverview,
    Language, Request, Response, VerdictKind,
};

use super::verdict::{language, sign, time, wording};
use crate::{
    address::Router,
    session::live,
    widgets::{Choice, Empty, FilterBox, Gesture, Paging, Row, VirtualList},
    words,
};

impl Row for CheckListRow {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        match self {
            Self::Class(_) => None,
            Self::Check(check) => Some(&check.key),
        }
    }

    fn depth(&self) -> usize {
        usize::from(self.id().is_some())
    }
}

#[component]
pub fn CheckList(
    selection: Memo<Option<String>>,
    overview: ReadSignal<Option<ChecksOverview>>,
) -> impl IntoView {
    let router = Router::get();
    let (text, chosen) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let filter = Memo::new(move |_| {
        let is_chosen = |it: &VerdictKind| *chosen.read() == wording(*it);
        (text.get(), VerdictKind::ALL.into_iter().find(is_chosen))
    });
    let paging = Paging::new().follow(selection).rewind_on(filter);
    let request = move || {
        let (text, verdict) = filter.get();
        Some(Request::Checking(CheckingRequest::List(CheckQuery {
            text,
            verdict,
            locate: paging.locate.get(),
            window: paging.window.get(),
        })))
    };
    let list = live!(request, Response::Checking(CheckingResponse::List(page)) => page);
    let verdicts = Signal::derive(move || {
        let all = (String::new(), "All verdicts".to_owned());
        let each = VerdictKind::ALL.map(|it| (wording(it).to_owned(), wording(it).to_owned()));
        [all].into_iter().chain(each).collect()
    });
    let choose = move |row: CheckListRow, gesture: Gesture| {
        if let Some(key) = row.id() {
            gesture.navigate(router, |to| to.check = Some(key.to_owned()));
        }
    };
    let emptiness = move || match overview
        .read()
        .as_ref()
        .is_some_and(|it| it.verdicts.is_empty())
    {
        true => {
            "No rules or constraints yet. A constraint says what every member of a class must have; a rule infers further values or classes."
        }
        false => "Nothing matches.",
    };
    view! {
        <div class="pane-tools">
            <FilterBox label="Filter rules" value=text on_input=move |typed| text.set(typed) />
            <Choice label="Verdict" bare=true options=verdicts value=chosen on_choose=move |key| chosen.set(key) />
        </div>
        <div class="row check-columns" aria-hidden="true">
            <span class="name">"Class and check"</span>
            <span class="verdict">"Verdict"</span>
            <span class="figure">"Reached"</span>
            <span class="figure">"Time"</span>
        </div>
        <div class="list-area check-list">
            <VirtualList
                label="Checks by class"
                paging
                page=list.value
                render
                is_selected=move |row: &CheckListRow| row.id().is_some() && selection.read().as_deref() == row.id()
                on_choose=choose
            />
            <Show when=move || list.value.read().as_ref().is_some_and(|page| page.total == 0)>
                <Empty><p>{emptiness}</p></Empty>
            </Show>
        </div>
    }
}

fn render(row: CheckListRow) -> AnyView {
    let check = match row {
        CheckListRow::Class(class) => {
            return view! { <strong class="name" title=class.id>{class.label}</strong> }.into_any();
        }
        CheckListRow::Check(check) => check,
    };
    let verdict = VerdictKind::of(&check.verdict);
    let has_run = verdict != VerdictKind::SwitchedOff;
    let (reached, time) = has_run
        .then(|| (words::number(check.reached), time(check.micros)))
        .unzip();
    view! {
        <span class="name" class:passed-over=!has_run title=check.title.clone()>{title(&check)}</span>
        <span class="tag">{language(check.language)}</span>
        <span class="verdict">{sign(Some(check.kind), verdict)}</span>
        <span class="figure"><span class="unseen">"reached "</span> {reached}</span>
        <span class="figure">{time}</span>
    }
    .into_any()
}

/// A SWRL rule without a name shows as its text, of which the head says the most and is cut last.
fn title(check: &CheckRow) -> AnyView {
    match check.title.split_once(" -> ") {
        Some((body, head)) if check.language == Language::Swrl => view! {
            <span class="swrl-title"><span>{body.to_owned()}</span> " " <span>{format!("-> {head}")}</span></span>
        }
        .into_any(),
        _ => check.title.clone().into_any(),
    }
}
