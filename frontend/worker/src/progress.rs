//! Passes on as much of the progress as is worth drawing. A busy worker can still post.

use std::cell::Cell;
use std::mem::{Discriminant, discriminant};

use ontomill_protocol::{Progress, Work, WorkerMessage};

use crate::{milliseconds, post};

/// Shorter work shows none, so that nothing flashes.
const PATIENCE_MILLISECONDS: f64 = 500.0;
const REDRAW_MILLISECONDS: f64 = 100.0;

thread_local! {
    static DUE: Cell<f64> = const { Cell::new(0.0) };
    static SHOWN: Cell<Option<Discriminant<Work>>> = const { Cell::new(None) };
}

/// For work that begins after a rest.
pub fn begin() {
    DUE.set(milliseconds() + PATIENCE_MILLISECONDS);
    SHOWN.set(None);
}

pub fn tell(progress: Progress) {
    let (now, work) = (milliseconds(), discriminant(&progress.work));
    // A new kind of work may be one long step that tells nothing more.
    if now >= DUE.get() || SHOWN.get().is_some_and(|shown| shown != work) {
        DUE.set(now + REDRAW_MILLISECONDS);
        SHOWN.set(Some(work));
        post(&WorkerMessage::Progress(progress), &[]);
    }
}
