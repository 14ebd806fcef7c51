//! Part 21 files (ISO 10303-21), and their check against a schema.

mod binding;
mod check;
mod choice;
mod container;
mod exchange;
mod fault;
mod read;
mod text;
mod value;

pub use binding::{Binding, Population, Shape};
pub use check::{check, check_watched};
pub use choice::{best_fit, canonical_schema_name};
pub use container::{is_part21, normalize, unzip, zipped_names};
pub use exchange::{Exchange, Instance};
pub use fault::{Fault, ReadError, Report};
pub use ontomill_express::Slot;
pub use text::write_text;
pub use value::{Parameter, Record, Value, write_real};

/// The largest file that is read, also after unzipping.
pub const MAX_BYTES: usize = 512 << 20;
/// The deepest nesting of lists and typed values, and of scopes.
pub const MAX_NESTING: usize = 64;
/// The most values in one instance, all of which are in memory at once.
pub const MAX_VALUES: usize = 10_000_000;
/// The most entity names in a complex instance.
pub const MAX_RECORDS: usize = 256;
/// The most distinct combinations of entity names in a file. Real files have a few hundred.
pub const MAX_SHAPES: usize = 20_000;
