//! The car of the Cone-BOM case.

use super::File;

pub const CAR: [File; 3] = [
    embedded!("examples" / "car-ebom.ttl"),
    embedded!("examples" / "car-mbom.ttl"),
    embedded!("examples" / "car-bom-links.ttl"),
];
