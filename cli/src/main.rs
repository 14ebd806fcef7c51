//! The workspace without a page. This crate adds only files, streams and exit codes.

mod arguments;
mod bom;
mod catalogs;
mod commands;
mod input;
mod objects;
mod output;
mod progress;
mod session;
mod sheets;
mod versions;

use std::process::ExitCode;

use clap::Parser;

/// How a command ends; the number is its exit code.
#[derive(Clone, Copy)]
enum Outcome {
    Clean = 0,
    Findings = 1,
    /// The input is unreadable, or a rule is broken or ran out of budget.
    Failed = 2,
}

fn main() -> ExitCode {
    progress::start();
    let outcome = commands::run(arguments::Arguments::parse()).unwrap_or_else(|failure| {
        output::tell_failure(&failure);
        Outcome::Failed
    });
    progress::erase();
    ExitCode::from(outcome as u8)
}
