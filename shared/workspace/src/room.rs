//! Keeping within the host's capacity, and what to tell the user when that fails.

use ontomill_protocol::{Arrival, Failure, number};
use ontomill_store::meter::{self, Excess, Held};
use ontomill_store::{Change, Step, Store, Work};

use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::history::History;
use crate::sources::some_of;

const WORKSPACE_FILE: &str = "workspace.ontomill.zip";

/// What a store takes, with steps that are about to be applied to it.
pub(crate) fn held(store: &Store, coming: &[Step]) -> Held {
    let sources = store.documents().filter_map(|(id, _)| store.source(id));
    let mut held = Held {
        triples: store.asserted_count() + store.inferred_count(),
        source_bytes: sources.map(|source| source.0.len()).sum(),
    };
    for step in coming {
        match step {
            Step::Assert(_, triples) => held.triples += triples.len(),
            Step::SetSource(_, Some(source)) => held.source_bytes += source.0.len(),
            _ => {}
        }
    }
    held
}

/// Does work that stops early when the room runs out. The request's handler words the refusal.
pub(crate) fn limited<T>(held: Held, work: impl FnOnce() -> T) -> Outcome<T> {
    meter::limited(held, work).map_err(|_| refusal("There is no room.", "Open less."))
}

/// Refuses steps that would pass the capacity. Inferences do not count, and steps that add nothing
/// always pass, so that a workspace that is full can be mended.
pub(crate) fn require_for(store: &Store, steps: &[Step]) -> Outcome {
    let (before, mut after) = (held(store, &[]), held(store, steps));
    if (before.triples, before.source_bytes) == (after.triples, after.source_bytes) {
        return Ok(());
    }
    after.triples -= store.inferred_count();
    limited(after, || meter::fits(0, &store.terms)).map(drop)
}

/// Tells of the triples that a large change is about to put in the store, which is one step.
pub(crate) fn report_indexing(change: &Change) {
    let counts = change.steps.iter().map(|step| match step {
        Step::Assert(_, triples) => triples.len(),
        _ => 0,
    });
    if let count @ meter::STRIDE.. = counts.sum::<usize>() {
        meter::report(Work::Indexing, count, None);
    }
}

/// Without an excess, the memory ran out before any limit was reached. Without an arrival, it is the
/// open documents that are too much.
pub(crate) fn too_large(
    store: &Store,
    history: &History,
    arrival: Option<&Arrival>,
    excess: Option<Excess>,
) -> Failure {
    let megabytes = |bytes: usize| format!("{} MB", number(bytes.div_ceil(1_000_000)));
    let reason = match excess {
        Some(Excess::Triples(limit)) => {
            format!("the limit is {} facts, stated and inferred", number(limit))
        }
        Some(Excess::Text(limit)) => format!(
            "the limit is {} of names, values and STEP data",
            megabytes(limit)
        ),
        Some(Excess::Files(limit)) => format!("the limit is {} at once", megabytes(limit)),
        None => "its memory ran out".to_owned(),
    };
    let is_alone = arrival.is_some_and(|it| it.is_workspace);
    let open = documents::of_user(store).filter(|_| !is_alone);
    let open: Vec<_> = open.map(|(_, document)| document.name.clone()).collect();
    let message = match arrival {
        None => format!(
            "The work on {} is too large for a browser tab: {reason}. Inferring and checking have \
             stopped, and the documents are unchanged.",
            some_of(&open)
        ),
        Some(arrival) => {
            let subject = match arrival.files.as_slice() {
                [] => format!("With this geometry, {}", some_of(&open)),
                files if open.is_empty() => some_of(files),
                files => format!("{}, with what is already open,", some_of(files)),
            };
            format!(
                "{subject} would be too large for a browser tab: {reason}. Nothing was changed."
            )
        }
    };
    let (next_step, mut files) = match are_as_on_disk(&open, history) {
        true => (
            "The command line has no such limit. Run this in the folder with the files:".to_owned(),
            open,
        ),
        false => (
            format!(
                "The command line has no such limit. Download the workspace file as \
                 {WORKSPACE_FILE}, and run this in the folder with the files:"
            ),
            vec![WORKSPACE_FILE.to_owned()],
        ),
    };
    for file in arrival.iter().flat_map(|it| &it.files) {
        if !files.contains(file) {
            files.push(file.clone());
        }
    }
    let mut command = "ontomill check".to_owned();
    if arrival.is_some_and(|it| it.with_geometry) {
        command += " --geometry always";
    }
    command.extend(files.iter().map(|file| format!(" {}", argument(file))));
    Failure {
        command: Some(command.into()),
        ..refusal(message, next_step)
    }
}

/// Whether the user has done nothing but open files of these names. An example has no file, and
/// neither has a member of an archive.
fn are_as_on_disk(names: &[String], history: &History) -> bool {
    let opens_files = |label: &str| {
        label.strip_prefix("Open ").is_some_and(|opened| {
            let count = opened.strip_suffix(" files");
            count.is_some_and(|it| it.parse::<usize>().is_ok())
                || names.iter().any(|name| name == opened)
        })
    };
    let mut labels = history.undo.iter().map(|entry| &entry.change.label);
    names.is_empty()
        || !history.undo.is_empty()
            && labels.all(|label| opens_files(label))
            && names.iter().all(|name| !name.contains('/'))
}

/// A file's name as one word of a POSIX shell, which the command does not take for an option.
fn argument(name: &str) -> String {
    let folder = if name.starts_with('-') { "./" } else { "" };
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-/+".contains(letter);
    match name.chars().all(is_plain) {
        true => format!("{folder}{name}"),
        false => format!("'{folder}{}'", name.replace('\'', r"'\''")),
    }
}
