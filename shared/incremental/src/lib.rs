//! Keeps per-individual results current by redoing only those that an edit can affect.
//!
//! Rules, constraints and classification are each a [`Task`]. Its [`Footprint`] says which triples
//! it reads and how they connect to the individual, and [`Tracked`] does the bookkeeping.

mod changed;
mod clock;
mod footprint;
mod fuel;
mod roster;
mod source;
mod term_bits;
mod tracked;

pub use changed::Changed;
pub use clock::Clock;
pub use footprint::{Affected, Anchor, Footprint, Hop, Leg, Read, Reading, Write};
pub use fuel::Fuel;
pub use roster::{Outcome, Roster, SWITCHED_OFF, switch_key};
pub use source::{Compile, Source, Stated, hash};
pub use tracked::{Difference, Task, Tracked};
