//! Bounded work that runs in short steps.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// The work between two pauses: about a millisecond.
pub(crate) const SLICE: u64 = 20_000;

/// The budget ran out or was cancelled, or a model outgrew the memory allowed for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// An amount of work, counted in inference steps so that results do not depend on the machine.
/// Clones share it.
#[derive(Clone)]
pub struct Budget(Rc<Meter>);

struct Meter {
    limit: Cell<u64>,
    spent: Cell<u64>,
    next_pause: Cell<u64>,
}

impl Budget {
    /// Roughly what a laptop does in a second.
    pub const SECOND: u64 = 1000 * SLICE;

    pub fn new(work: u64) -> Self {
        Self(Rc::new(Meter {
            limit: Cell::new(work),
            spent: Cell::new(0),
            next_pause: Cell::new(SLICE),
        }))
    }

    /// One that only pauses, for work that is linear and must not be left half done.
    pub fn endless() -> Self {
        Self::new(u64::MAX)
    }

    /// Allows `work` more from now on, whatever was left.
    pub fn renew(&self, work: u64) {
        self.0.limit.set(self.spent().saturating_add(work));
    }

    /// Makes those who spend it finish soon, with what they have found so far.
    pub fn cancel(&self) {
        self.renew(0);
    }

    pub fn spent(&self) -> u64 {
        self.0.spent.get()
    }

    pub fn is_used_up(&self) -> bool {
        self.spent() >= self.0.limit.get()
    }

    /// Counts work that was done, and pauses if a slice is over.
    pub async fn spend(&self, work: u64) -> Result<(), Stopped> {
        self.0.spent.set(self.spent() + work);
        if self.spent() >= self.0.next_pause.get() {
            self.0.next_pause.set(self.spent() + SLICE);
            pause().await;
        }
        if self.is_used_up() {
            return Err(Stopped);
        }
        Ok(())
    }
}

async fn pause() {
    let mut has_paused = false;
    poll_fn(|_| {
        if std::mem::replace(&mut has_paused, true) {
            Poll::Ready(())
        } else {
            Poll::Pending
        }
    })
    .await;
}

/// Work in progress. Dropping it abandons the work.
pub struct Task<T>(Pin<Box<dyn Future<Output = T>>>);

impl<T> Task<T> {
    pub fn new(work: impl Future<Output = T> + 'static) -> Self {
        Self(Box::pin(work))
    }

    /// Runs to the next pause. A task that has given its result must not be stepped again.
    pub fn step(&mut self) -> Option<T> {
        step(self.0.as_mut())
    }
}

/// Runs work to its end without pausing.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(result) = step(work.as_mut()) {
            return result;
        }
    }
}

fn step<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}
