//! How a spreadsheet was read: its sheet, the input of each column, and the cells at fault.

use leptos::prelude::*;
use ontomill_protocol::{Complaint, ObjectField, RowsPreview};

use super::{fields::is_fixed, in_words, rows::correct, worded};
use crate::{
    widgets::{Choice, Pager, SeverityIcon},
    words,
};

pub(super) const COMPLAINTS: usize = 50;

type Preview = ReadSignal<Option<RowsPreview>>;

fn part<T>(preview: Preview, read: fn(&RowsPreview) -> T) -> Memo<T>
where
    T: Default + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |_| preview.read().as_ref().map(read).unwrap_or_default())
}

pub(super) fn sheets(preview: Preview) -> AnyView {
    let options = part(preview, |it| {
        Vec::from_iter(it.sheets.iter().map(|it| (it.clone(), it.clone())))
    });
    let value = part(preview, |it| it.sheet.clone());
    let on_choose = |sheet: String| correct(|it| (it.sheet, it.columns) = (Some(sheet), None));
    view! { <Show when=move || 1 < options.read().len()><Choice label="Sheet" options value on_choose /></Show> }
        .into_any()
}

/// The first rows, under a choice of input for each column.
pub(super) fn sample(preview: Preview, mut fields: Vec<ObjectField>) -> AnyView {
    fields.retain(|it| !is_fixed(it));
    let inputs = fields
        .iter()
        .map(|it| (it.input.name.clone(), in_words(&it.input.name)));
    let options = Vec::from_iter(
        [(String::new(), "Not used".to_owned())]
            .into_iter()
            .chain(inputs),
    );
    let fields = StoredValue::new(fields);
    let headings = part(preview, |it| {
        Vec::from_iter(it.letters.iter().cloned().zip(it.headings.clone()))
    });
    let columns = part(preview, |it| it.columns.clone());
    let (rows, notes) = (
        part(preview, |it| it.sample.clone()),
        part(preview, |it| it.notes.clone()),
    );
    let heading = move |(at, (letters, heading)): (usize, (String, String))| {
        let value = Signal::derive(move || {
            let own = columns.get().into_iter().find(|it| it.1 == at);
            own.map(|it| it.0).unwrap_or_default()
        });
        let on_choose = move |input: String| {
            let takes_many = |it: &ObjectField| it.input.name == input && it.input.is_many;
            let is_many = fields.read_value().iter().any(takes_many);
            let sheet = preview.get_untracked().map(|it| it.sheet);
            correct(|waiting| {
                waiting.sheet = sheet;
                let columns = waiting
                    .columns
                    .get_or_insert_with(|| columns.get_untracked());
                columns.retain(|it| it.1 != at && (is_many || it.0 != input));
                columns.extend((!input.is_empty()).then_some((input, at)));
            });
        };
        let label = format!("Column {letters} fills");
        view! {
            <th scope="col">
                <span class="letters">{letters}</span> " " {heading}
                <Choice label bare=true options=options.clone() value on_choose />
            </th>
        }
        .into_any()
    };
    let complaints = part(preview, |it| it.complaints.rows.clone());
    let row = move |(number, cells): (u32, Vec<String>)| {
        let cell = |(at, text): (usize, String)| {
            let name = (headings.read().get(at)).map(|(letters, _)| format!("{letters}{number}"));
            let complaints = complaints.read();
            let own = complaints.iter().filter(|it| it.cell == name);
            let worst = own.max_by_key(|it| it.severity);
            let sign = worst.map(|it| view! { <SeverityIcon severity=it.severity /> " " });
            view! { <td class=worst.map(|it| words::severity(it.severity)) title=worst.map(worded)>{sign} {text}</td> }
                .into_any()
        };
        view! { <tr><th scope="row" class="letters">{number}</th>{cells.into_iter().enumerate().map(cell).collect_view()}</tr> }
    };
    view! {
        <p class="hint">"These are the first rows. Under each heading is the field that its column fills."</p>
        <div class="table-area object-sample" role="group" aria-label="The first rows" tabindex="0">
            <table aria-label="Preview">
                <thead><tr><th scope="col" class="letters">"Row"</th>{move || headings.get().into_iter().enumerate().map(&heading).collect_view()}</tr></thead>
                <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
        {move || notes.get().into_iter().map(|it| view! { <p class="hint">{it}</p> }).collect_view()}
    }
    .into_any()
}

pub(super) fn complaints(preview: Preview, offset: RwSignal<usize>) -> AnyView {
    let total = part(preview, |it| Some(it.complaints.total));
    let rows = part(preview, |it| it.complaints.rows.clone());
    let complaint = |it: Complaint| {
        let message = worded(&it);
        view! {
            <li class=words::severity(it.severity)>
                <SeverityIcon severity=it.severity /> " " <strong>{it.cell}</strong> " " {message}
            </li>
        }
    };
    view! {
        <div hidden=move || total.get().unwrap_or(0) == 0>
            <div class="toolbar">
                <h3>"Errors and warnings"</h3>
                <span class="spacer"></span>
                <Pager offset total noun="complaint" size=COMPLAINTS />
            </div>
            <ul class="sheet-faults" aria-label="Errors and warnings" tabindex="0">
                {move || rows.get().into_iter().map(complaint).collect_view()}
            </ul>
        </div>
    }
    .into_any()
}
