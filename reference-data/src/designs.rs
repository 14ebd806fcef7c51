//! The OPML examples, each as its product models (M1) and then its real things (M0).

use super::File;

pub const PLATE_FASTENING: &[File] = &[
    embedded!("designs" / "plate-fastening.ttl"),
    embedded!("designs" / "fastened-plates.ttl"),
];
pub const CAR_LIMITS: &[File] = &[
    embedded!("designs" / "car-terms.ttl"),
    embedded!("designs" / "light-cars.ttl"),
    embedded!("designs" / "heavy-cars.ttl"),
    embedded!("designs" / "car-requirements.ttl"),
    embedded!("designs" / "car-trips.ttl"),
];
pub const POWERTRAIN: &[File] = &[
    embedded!("designs" / "powertrain.ttl"),
    embedded!("designs" / "built-cars.ttl"),
];
pub const PLUMBING: &[File] = &[embedded!("designs" / "plumbing.ttl")];
