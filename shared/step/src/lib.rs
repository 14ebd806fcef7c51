//! STEP instances as individuals and parts, and the way back into the file.

mod amend;
mod instances;
mod literals;
mod plan;
mod products;

use ontomill_part21::Population;

pub use amend::{Amended, Amendments, Citation, amend, carry_out};
pub use instances::{Instances, map_instances};
pub use plan::{Alteration, Member, NewInstance, Plan};
pub use products::{Products, map_products};

/// A Part 21 file with its schema.
#[derive(Clone, Copy)]
pub struct Delivery<'a> {
    pub population: Population<'a>,
    pub file_name: &'a str,
    /// Where its instances are named.
    pub namespace: &'a str,
    /// Where the entities that the schema lacks are named.
    pub schema_name: &'a str,
}
