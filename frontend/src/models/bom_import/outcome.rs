//! What the import would give: the first rows of the tree, or the faults that bar it.

use leptos::{attr::custom::custom_attribute, prelude::*};
use ontomill_protocol::{BomPreview, BomPreviewRow};

use crate::words;

pub(super) fn outcome(preview: BomPreview) -> AnyView {
    let assemblies = match preview.assemblies {
        1 => "1 assembly".to_owned(),
        several => format!("{} assemblies", words::number(several)),
    };
    let summary = match preview.fault_count {
        0 => format!(
            "{}, {assemblies}, {}",
            words::count(preview.items, "item"),
            words::count(preview.lines, "line")
        ),
        faults => format!(
            "{} to correct before importing",
            words::count(faults, "fault")
        ),
    };
    let more = preview.fault_count - preview.faults.len();
    let more = (more > 0).then(|| {
        (
            "error",
            "Faults",
            format!("{} more are not listed.", words::number(more)),
        )
    });
    let faults = preview
        .faults
        .into_iter()
        .map(|it| ("error", "Fault", format!("{} {}", it.message, it.next_step)));
    let doubts = preview
        .doubts
        .into_iter()
        .map(|it| ("warning", "Check", it));
    let notes = preview.notes.into_iter().map(|it| ("note", "Note", it));
    let remarks: Vec<_> = faults.chain(more).chain(doubts).chain(notes).collect();
    let remark = |(tone, word, text): (&'static str, &'static str, String)| view! { <li class=tone><strong>{word}</strong> " " {text}</li> };
    let remarks = (!remarks.is_empty()).then(|| view! {
        <ul class="sheet-faults" aria-label="Faults and notes" tabindex="0">{remarks.into_iter().map(remark).collect_view()}</ul>
    });
    let is_cut = preview.is_tree_cut;
    let tree = (!preview.tree.is_empty()).then(|| {
        view! {
            <ul class="bom-sample" aria-label="Resulting tree" tabindex="0">
                {preview.tree.into_iter().map(row).collect_view()}
                {is_cut.then(|| view! { <li class="quiet">"The rest shows after importing."</li> })}
            </ul>
        }
    });
    view! {
        <strong role="status" aria-label="Outcome">{summary}</strong>
        <div class="bom-outcome">{tree} {remarks}</div>
    }
    .into_any()
}

fn row(row: BomPreviewRow) -> AnyView {
    let (label, number) = match row.name.is_empty() {
        true => (row.number, String::new()),
        false => (row.name, row.number),
    };
    let level = custom_attribute("aria-level", row.depth + 1);
    let quantity = (!row.quantity.is_empty()).then(|| format!("× {}", row.quantity));
    view! {
        <li {..level} style=format!("--depth: {}", row.depth)>
            <span>{label} " " <span class="quiet">{number}</span></span>
            " "
            <span class="amount">{quantity}</span>
        </li>
    }
    .into_any()
}
