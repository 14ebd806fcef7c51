//! Proxies, reference data libraries, and classification by reference to a library's classes.

mod axioms;
mod changes;
mod classification;
mod declarations;
mod deprecation;
mod faults;
mod kinds;
mod libraries;
mod names;

pub use axioms::ClassificationAxioms;
pub use classification::classification_rule;
pub use declarations::{
    classifiable_classes, declared_classes, is_schema_term, normalize_ontology_iri, ontology_of,
};
pub use deprecation::{
    deprecated_entities, deprecation_check, is_about_deprecation, is_deprecated, replacements,
};
pub use faults::{Correction, classification_check};
pub use kinds::kind_check;
pub use libraries::Libraries;
