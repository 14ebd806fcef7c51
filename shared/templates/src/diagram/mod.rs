//! A template as an activity diagram: its graph, the edits on it, its layout and its picture.

mod activity;
mod edit;
mod layout;
mod nodes;
mod ports;
mod svg;
mod types;
mod write;

use ontomill_protocol::Failure;

pub use activity::{Action, Activity, Flow, Note, Value, Written, operand};
pub use edit::{edit, rename_call};
pub use nodes::draw;
pub use svg::svg;

fn refusal(message: impl Into<String>, next_step: &str) -> Failure {
    Failure {
        message: message.into(),
        next_step: Some(next_step.to_owned()),
        ..Failure::default()
    }
}

fn check_name(text: &str) -> Result<(), Failure> {
    if crate::path::is_name(text) {
        return Ok(());
    }
    Err(refusal(
        format!("“{text}” is not a name."),
        "Start with a letter, and use only letters, digits and _.",
    ))
}
