//! The clock, as a delivery and as artifacts.

use super::File;

pub const CLOCK_STEP: File = embedded!("examples" / "clock.stp");
pub const CLOCK_ARTIFACTS: File = embedded!("examples" / "clock-artifacts.ttl");
/// The artifact that the example opens on.
pub const CLOCK_GEAR: &str = "urn:ontomill:examples:clock#SmallGear";
