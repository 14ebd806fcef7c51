//! A template as an activity diagram: its graph, the edits on it, its layout and its picture.

mod activity;
mod edit;
mod layout;
mod nodes;
mod ports;
mod svg;
mod types;
mod write;

use std::collections::VecDeque;

use ontomill_protocol::Failure;
use rustc_hash::FxHashMap;

use crate::path;

pub use activity::{Action, Activity, Flow, Note, Value, Written, operand};
pub use edit::edit;
pub use nodes::draw;
pub use svg::svg;

/// A statement that is in both paths keeps its indentation and its line breaks.
pub(crate) fn with_spacing_of(old: &str, new: &str) -> String {
    let old = old.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    let texts = Vec::from_iter(old.split_terminator(['\n', '\r']));
    let (mut typed, mut end) = (FxHashMap::<_, VecDeque<_>>::default(), texts.len());
    for line in path::parse(&old).iter().rev() {
        let start = line.number as usize - 1;
        let same_lines = typed.entry(line.to_string()).or_default();
        same_lines.push_front(texts[start..end].join("\n"));
        end = start;
    }
    let lines = path::parse(new).into_iter().map(|line| {
        let text = line.to_string();
        let as_typed = typed.get_mut(&text).and_then(VecDeque::pop_front);
        as_typed.unwrap_or(text) + "\n"
    });
    lines.collect()
}

fn refusal(message: impl Into<String>, next_step: &str) -> Failure {
    Failure {
        message: message.into(),
        next_step: Some(next_step.to_owned()),
        ..Failure::default()
    }
}

fn check_name(text: &str) -> Result<(), Failure> {
    if path::is_name(text) {
        return Ok(());
    }
    Err(refusal(
        format!("“{text}” is not a name."),
        "Start with a letter, and use only letters, digits and _.",
    ))
}
