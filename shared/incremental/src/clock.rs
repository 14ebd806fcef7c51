/// The host's clock, which tells the microseconds since some moment. By default it stands still.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clock(Option<fn() -> u64>);

impl Clock {
    pub fn new(micros: fn() -> u64) -> Self {
        Self(Some(micros))
    }

    pub fn now(self) -> u64 {
        self.0.map_or(0, |micros| micros())
    }

    /// False if it stands still.
    pub fn is_within(self, start: u64, micros: u64) -> bool {
        self.0.is_some() && self.since(start) < micros
    }

    pub fn since(self, start: u64) -> u64 {
        self.now().saturating_sub(start)
    }
}
