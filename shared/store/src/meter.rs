//! What long work tells its host, and how it learns that the host has no more room.
//!
//! The meter belongs to the thread, so that the readers and mappers between a request and its inner
//! loops need not hand it on. Those loops look at it once in [`STRIDE`] rounds.

use std::cell::{Cell, RefCell};

use crate::{Dictionary, Progress, Work};

/// How many statements or instances pass between two looks at the meter.
pub const STRIDE: usize = 4096;

/// What a host has memory for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    /// Asserted and inferred together.
    pub triples: usize,
    /// The terms' text, and the files that are kept as their bytes.
    pub text_bytes: usize,
    /// The files that are opened at once.
    pub file_bytes: usize,
}

/// The limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Triples(usize),
    Text(usize),
    Files(usize),
}

/// The default hears nothing and has room for everything.
#[derive(Clone, Copy, Default)]
pub struct Host {
    pub listener: Option<fn(Progress)>,
    pub capacity: Option<Capacity>,
}

/// What takes room besides the dictionary and the triples that are being made.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub triples: usize,
    pub source_bytes: usize,
}

thread_local! {
    static HOST: Cell<Host> = Cell::default();
    static FILE: RefCell<Option<String>> = const { RefCell::new(None) };
    /// `None` outside [`limited`].
    static HELD: Cell<Option<Held>> = const { Cell::new(None) };
    static EXCESS: Cell<Option<Excess>> = const { Cell::new(None) };
}

impl Host {
    /// Does work for this host, and tells whether any of it was cut short. Work within other work
    /// goes on for that one's host, unless it has its own.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> (T, Option<Excess>) {
        if self.listener.is_none() && self.capacity.is_none() {
            return (work(), None);
        }
        let (outer, earlier) = (HOST.replace(self), EXCESS.take());
        let result = work();
        HOST.set(outer);
        (result, EXCESS.replace(earlier))
    }
}

/// Names the file in what the work reports.
pub fn on_file<T>(name: &str, work: impl FnOnce() -> T) -> T {
    let outer = FILE.replace(Some(name.to_owned()));
    let result = work();
    FILE.set(outer);
    result
}

pub fn report(work: Work, done: usize, total: Option<usize>) {
    if let Some(listener) = HOST.get().listener {
        listener(Progress {
            work,
            file: FILE.with_borrow(Clone::clone),
            done,
            total,
        });
    }
}

/// The capacity binds only in here, for a caller that can discard work that was cut short.
pub fn limited<T>(held: Held, work: impl FnOnce() -> T) -> Result<T, Excess> {
    let outer = HELD.replace(Some(held));
    let result = work();
    HELD.set(outer);
    excess().map_or(Ok(result), Err)
}

/// Within [`limited`], corrects the count of triples that take room.
pub fn hold_triples(count: impl FnOnce() -> usize) {
    if let Some(held) = HELD.get().filter(|_| HOST.get().capacity.is_some()) {
        let triples = count();
        HELD.set(Some(Held { triples, ..held }));
    }
}

/// Whether there is room for so many more triples. If not, the caller stops early.
pub fn fits(triples: usize, terms: &Dictionary) -> bool {
    let Some((held, capacity)) = HELD.get().zip(HOST.get().capacity) else {
        return true;
    };
    if held.triples + triples > capacity.triples {
        EXCESS.set(Some(Excess::Triples(capacity.triples)));
    } else if held.source_bytes.saturating_add(terms.text_bytes()) > capacity.text_bytes {
        EXCESS.set(Some(Excess::Text(capacity.text_bytes)));
    }
    excess().is_none()
}

/// Why the limited work of this request was cut short, if it was.
pub fn excess() -> Option<Excess> {
    EXCESS.get()
}
