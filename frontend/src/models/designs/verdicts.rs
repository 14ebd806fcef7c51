//! Whether models go together, meet requirements, and are conformed to.

use leptos::prelude::*;
use ontomill_protocol::{
    DesignsRequest, DesignsResponse, Effort, Judgement, Named, Request, Response, Ruling, ThingRow,
    VerdictQuery, VerdictTable, Window,
};

use super::{Shelf, adding::NewThingDialog, thing_link};
use crate::{
    session::live,
    widgets::{Action, Editing, FailureText, FilterBox, Pager},
};

const MODELS: usize = 50;
const ROWS: usize = 20;
const COLUMNS: usize = 6;

#[component]
pub fn Combine() -> impl IntoView {
    let (list, ticked, effort) = (
        Shelf::get(),
        RwSignal::new(Vec::<String>::new()),
        RwSignal::new(Effort(0)),
    );
    let (keeping, text, offset) = (
        RwSignal::new(false),
        RwSignal::new(String::new()),
        RwSignal::new(0),
    );
    let models = Memo::new(move |_| {
        Vec::from_iter(
            list.read()
                .things
                .iter()
                .filter(|it| it.kind.is_model())
                .cloned(),
        )
    });
    // Undo may take away a model that is ticked.
    let chosen = Memo::new(move |_| {
        let ids = models.get().into_iter().map(|it| it.thing.id);
        Vec::from_iter(ids.filter(|it| ticked.read().contains(it)))
    });
    let matching = Memo::new(move |_| {
        let (mut all, text) = (models.get(), text.read().trim().to_lowercase());
        all.retain(|it| {
            format!("{} {}", it.thing.label, it.file)
                .to_lowercase()
                .contains(&text)
        });
        all
    });
    let request = move || {
        let models = Some(chosen.get()).filter(|it| it.len() > 1)?;
        Some(Request::Designs(DesignsRequest::Combine {
            models,
            effort: effort.get(),
        }))
    };
    let answer = live!(request, Response::Designs(DesignsResponse::Combined(it)) => it);
    let tick = move |ThingRow {
                         thing, kind, file, ..
                     }: ThingRow| {
        let (id, own) = (thing.id.clone(), thing.id);
        let toggle = move |event| {
            ticked.update(|all| {
                all.retain(|it| *it != id);
                all.extend(event_target_checked(&event).then(|| id.clone()));
            });
        };
        view! {
            <li>
                <label class="tick">
                    <input type="checkbox" prop:checked=move || ticked.read().contains(&own) on:change=toggle />
                    {thing.label}
                </label>
                <span class="aside">{kind.title()} " · " {file}</span>
            </li>
        }
        .into_any()
    };
    let outcome = move || match (answer.value.get(), answer.failure.get()) {
        (_, Some(failure)) => view! { <FailureText failure /> }.into_any(),
        _ if chosen.read().len() < 2 => {
            view! { <p class="hint">"Tick two or more requirements or designs."</p> }.into_any()
        }
        (Some(judgement), _) if !answer.pending.get() => combination(judgement, effort, keeping),
        _ => view! { <p class="hint">"Combining…"</p> }.into_any(),
    };
    let total = Memo::new(move |_| Some(matching.read().len()));
    view! {
        <div class="designs-sheet">
            <h2>"Combine partial models"</h2>
            <p class="hint">"Can one product be all of these at once? They may come from different files."</p>
            <div class="designs-combine">
                <div>
                    <FilterBox label="Filter models" value=text on_input=move |typed| text.set(typed) />
                    <ul aria-label="Models to combine">
                        {move || matching.get().into_iter().skip(offset.get()).take(MODELS).map(tick).collect_view()}
                    </ul>
                    <div class="toolbar aside"><Pager offset total noun="model" size=MODELS /></div>
                </div>
                <div class="designs-outcome" role="status" aria-label="Combination">{outcome}</div>
            </div>
        </div>
        <NewThingDialog open=keeping combined=chosen />
    }
    .into_any()
}

fn combination(judgement: Judgement, effort: RwSignal<Effort>, keeping: RwSignal<bool>) -> AnyView {
    let (summary, next) = match judgement.ruling {
        Ruling::Clashes => ("No product can be all of these. These statements cannot all hold:", ().into_any()),
        Ruling::Undecided => ("The search ran out of budget.", search_longer(effort)),
        _ => (
            "Nothing in these models contradicts the others.",
            view! { <Editing><Action on_press=move || keeping.set(true)>"Keep as a new model"</Action></Editing> }.into_any(),
        ),
    };
    view! { {badge(judgement.ruling)} <p>{summary}</p> {reasons(judgement.reasons)} {next} }
        .into_any()
}

fn search_longer(effort: RwSignal<Effort>) -> AnyView {
    view! { <Action on_press=move || effort.update(|it| it.0 += 1)>"Search longer"</Action> }
        .into_any()
}

#[component]
pub fn Table(of_real_things: bool) -> impl IntoView {
    let (row, column, effort) = (RwSignal::new(0), RwSignal::new(0), RwSignal::new(Effort(0)));
    let request = move || {
        Some(Request::Designs(DesignsRequest::Table(VerdictQuery {
            of_real_things,
            rows: Window {
                offset: row.get(),
                limit: ROWS,
            },
            columns: Window {
                offset: column.get(),
                limit: COLUMNS,
            },
            effort: effort.get(),
        })))
    };
    let answer = live!(request, Response::Designs(DesignsResponse::Table(it)) => it);
    let (title, down, across, meaning, emptiness) = match of_real_things {
        true => (
            "Real systems against models",
            "use",
            "model",
            "A use conforms if its values keep a model's limits, and its elements and links are as the model says. What is missing leaves it unknown.",
            "This needs a product model and a use. Make a use with New, then give it its device and values.",
        ),
        false => (
            "Designs against requirements",
            "design",
            "requirement",
            "A design meets a requirement if every product of the design does. It is consistent if some can, and clashes if none can.",
            "This needs a design and a requirement. Make them with New.",
        ),
    };
    let content = move || match (answer.value.get(), answer.failure.get()) {
        (_, Some(failure)) => view! { <FailureText failure /> }.into_any(),
        (None, _) => view! { <p role="status">"Comparing…"</p> }.into_any(),
        (Some(it), _) if it.total_rows == 0 || it.total_columns == 0 => {
            view! { <p>{emptiness}</p> }.into_any()
        }
        (Some(table), _) => grid(table, (title, down), effort),
    };
    let total = |read: fn(&VerdictTable) -> usize| {
        Memo::new(move |_| answer.value.read().as_ref().map(read))
    };
    let (rows, columns) = (total(|it| it.total_rows), total(|it| it.total_columns));
    view! {
        <div class="designs-sheet" aria-busy=move || answer.pending.get().to_string()>
            <h2>{title}</h2>
            <p class="hint">{meaning}</p>
            <div class="toolbar aside">
                <Pager offset=row total=rows noun=down size=ROWS />
                "against"
                <Pager offset=column total=columns noun=across size=COLUMNS />
            </div>
            {content}
        </div>
    }
    .into_any()
}

fn grid(
    table: VerdictTable,
    (title, noun): (&'static str, &'static str),
    effort: RwSignal<Effort>,
) -> AnyView {
    let is_undecided =
        (table.rows.iter().flat_map(|it| &it.1)).any(|it| it.ruling == Ruling::Undecided);
    let heading = |named| view! { <th scope="col">{thing_link(named)}</th> };
    let cell = |it: Judgement| view! { <td>{badge(it.ruling)} {reasons(it.reasons)}</td> };
    let row = |(named, cells): (Named, Vec<Judgement>)| {
        view! { <tr><th scope="row">{thing_link(named)}</th> {cells.into_iter().map(cell).collect_view()}</tr> }
    };
    view! {
        <div class="table-area" tabindex="0" role="group" aria-label="Table">
            <table aria-label=title>
                <thead><tr><th scope="col" class="designs-corner">{noun}</th> {table.columns.into_iter().map(heading).collect_view()}</tr></thead>
                <tbody>{table.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
        {is_undecided.then(|| search_longer(effort))}
    }
    .into_any()
}

fn badge(ruling: Ruling) -> AnyView {
    let (tone, title) = match ruling {
        Ruling::Meets => ("good", "Meets"),
        Ruling::Conforms => ("good", "Conforms"),
        Ruling::Consistent => ("open", "Consistent"),
        Ruling::Clashes => ("bad", "Clashes"),
        Ruling::Fails => ("bad", "Does not conform"),
        Ruling::Undecided => ("unsure", "Undecided"),
        Ruling::Unknown => ("unsure", "Unknown"),
        Ruling::Unrelated => ("none", "Other product"),
    };
    view! { <strong class="ruling" data-tone=tone>{title}</strong> }.into_any()
}

fn reasons(reasons: Vec<(String, Option<String>)>) -> Option<AnyView> {
    let item = |(text, file): (String, Option<String>)| view! { <li>{text} " " <span class="place">{file}</span></li> };
    (!reasons.is_empty()).then(|| {
        view! { <ul class="ruling-reasons">{reasons.into_iter().map(item).collect_view()}</ul> }
            .into_any()
    })
}
