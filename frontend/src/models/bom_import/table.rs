//! How a spreadsheet is read: its sheet, headings and shape, and what each column means.

use leptos::prelude::*;
use ontomill_protocol::{BomColumnName, BomFault, BomLayout, BomMeaning, BomShape, BomTable};

use super::{change, waiting};
use crate::{library::sheets::choice, words};

type Table = Memo<Option<BomTable>>;

const HEADING_ROWS: u32 = 30;

fn shown<T: Default>(table: Table, read: impl FnOnce(&BomTable) -> T) -> T {
    table.with(|it| it.as_ref().map(read).unwrap_or_default())
}

/// The user's choice, which shows before the preview has followed it, or else the guess.
fn setting<T>(table: Table, read: impl Fn(&BomLayout) -> Option<T>) -> Option<T> {
    waiting(|it| read(&it.layout)).or_else(|| shown(table, |it| read(&it.layout)))
}

pub(super) fn settings(table: Table) -> AnyView {
    let has_sheets = Memo::new(move |_| shown(table, |it| it.sheets.len() > 1));
    let sheet = move || {
        let sheets = move || {
            shown(table, |it| {
                it.sheets
                    .iter()
                    .map(|it| (Some(it.clone()), it.clone()))
                    .collect()
            })
        };
        let choose = |sheet| {
            change(|it| {
                it.layout = BomLayout {
                    sheet,
                    ..BomLayout::default()
                }
            })
        };
        choice(
            "Sheet",
            false,
            sheets,
            move || setting(table, |it| it.sheet.clone()),
            choose,
        )
    };
    let heading_row = move || setting(table, |it| it.heading_row);
    let rows = move || {
        let rows = (1..=HEADING_ROWS.max(heading_row().unwrap_or(0)))
            .map(|it| (Some(it), format!("Row {it}")));
        [(Some(0), "No row".to_owned())]
            .into_iter()
            .chain(rows)
            .collect()
    };
    let headings = choice(
        "Headings are in",
        false,
        rows,
        heading_row,
        move |heading_row| {
            let sheet = untrack(|| setting(table, |it| it.sheet.clone()));
            change(|it| {
                it.layout = BomLayout {
                    sheet,
                    heading_row,
                    ..BomLayout::default()
                }
            });
        },
    );
    let shape = choice(
        "Structure is given by",
        false,
        || Vec::from(BomShape::ALL.map(|it| (Some(it), it.label().to_owned()))),
        move || setting(table, |it| it.shape),
        |shape| change(|it| it.layout.shape = shape),
    );
    let has_mark = Memo::new(move |_| shown(table, |it| it.layout.decimal_comma.is_some()));
    let mark = move || {
        let marks = [
            (Some(false), "Point: 1,250.5"),
            (Some(true), "Comma: 1.250,5"),
        ];
        choice(
            "Decimal mark",
            false,
            move || Vec::from(marks.map(|(mark, wording)| (mark, wording.to_owned()))),
            move || setting(table, |it| it.decimal_comma),
            |mark| change(|it| it.layout.decimal_comma = mark),
        )
    };
    let has_day = Memo::new(move |_| setting(table, |it| it.valid_on.clone()).is_some());
    let day = move || {
        let choose = |event| {
            let day = Some(event_target_value(&event)).filter(|it| !it.is_empty());
            change(|it| it.layout.valid_on = day);
        };
        // Set once, since setting it while a year is typed would start the year again.
        let day = setting(table, |it| it.valid_on.clone());
        view! {
            <div class="field">
                <label for="bom-day">"Valid on"</label>
                <input id="bom-day" type="date" class="input" value=day on:change=choose />
            </div>
        }
    };
    view! {
        {move || has_sheets.get().then(|| untrack(sheet))}
        {headings}
        {shape}
        {move || has_mark.get().then(|| untrack(mark))}
        {move || has_day.get().then(|| untrack(day))}
    }
    .into_any()
}

pub(super) fn columns(table: Table, faults: Memo<Vec<BomFault>>) -> AnyView {
    let headings = move || {
        Vec::from_iter(
            shown(table, |it| it.headings.clone())
                .into_iter()
                .enumerate(),
        )
    };
    let rows = move || {
        let (faults, rows) = (faults.get(), shown(table, |it| it.rows.clone()));
        let row = |(number, cells): (u32, Vec<String>)| {
            let is_faulty = |column| {
                faults
                    .iter()
                    .any(|it| (it.row, it.column) == (Some(number), column))
            };
            let cell = |(at, text): (usize, String)| {
                let (faulty, ignored) = (
                    is_faulty(Some(at)),
                    meaning(table, at) == BomMeaning::Ignore,
                );
                view! { <td class:faulty=faulty class:quiet=ignored>{text}</td> }
            };
            let (cells, faulty) = (
                cells.into_iter().enumerate().map(cell).collect_view(),
                is_faulty(None),
            );
            view! { <tr class:faulty=faulty><th scope="row">{number}</th>{cells}</tr> }
        };
        rows.into_iter().map(row).collect_view()
    };
    let extent = move || {
        let (shown, all) = shown(table, |it| (it.rows.len(), it.row_count));
        (shown < all).then(|| view! { <p class="hint">{format!("{shown} of {} are shown.", words::count(all, "row"))}</p> })
    };
    view! {
        <div>
            <div class="table-area bom-columns">
                <table aria-label="Columns">
                    <thead>
                        <tr>
                            <th scope="col">"Row"</th>
                            <For each=headings key=Clone::clone children=move |(at, names)| heading(table, at, names) />
                        </tr>
                    </thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
            {extent}
        </div>
    }
    .into_any()
}

fn meaning(table: Table, at: usize) -> BomMeaning {
    shown(table, |it| it.layout.columns.get(at).map(|it| it.1)).unwrap_or(BomMeaning::Ignore)
}

fn heading(table: Table, at: usize, (letters, heading): (String, String)) -> AnyView {
    let choose = move |meaning| {
        // The other columns stay as they are shown, and are not guessed anew.
        let guessed = untrack(|| shown(table, |it| it.layout.columns.clone()));
        change(|it| {
            if it.layout.columns.is_empty() {
                it.layout.columns = guessed;
            }
            it.layout.columns.push((BomColumnName::At(at), meaning));
        });
    };
    let meanings = || Vec::from(BomMeaning::ALL.map(|it| (it, it.label().to_owned())));
    let current = Memo::new(move |_| meaning(table, at));
    let chosen = move || {
        let is_this = |it: &&(BomColumnName, _)| it.0 == BomColumnName::At(at);
        // Another column may have taken this one's meaning since.
        waiting(|it| {
            let columns = &it.layout.columns;
            let own = columns.iter().rfind(is_this)?.1;
            let is_shared = matches!(own, BomMeaning::Ignore | BomMeaning::Level);
            let is_kept = is_shared
                || columns
                    .iter()
                    .rfind(|it| it.1 == own)
                    .is_some_and(|it| is_this(&it));
            is_kept.then_some(own)
        })
        .unwrap_or_else(|| current.get())
    };
    let holds = choice(
        format!("Column {letters} holds"),
        true,
        meanings,
        chosen,
        choose,
    );
    view! {
        <th scope="col" class:used=move || current.get() != BomMeaning::Ignore>
            <p><span class="letters">{letters}</span> " " {heading}</p>
            {holds}
        </th>
    }
    .into_any()
}
