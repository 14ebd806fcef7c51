//! A workspace: documents, their history, what follows from them, and paged views of it all.
//! It is driven by the requests of [`ontomill_protocol`].

mod artifacts;
mod bom_sources;
mod boms;
mod building;
mod built_in;
mod designs;
mod difference;
mod documents;
mod download;
mod edit;
mod failure;
mod history;
mod imports;
mod index;
mod inputs;
mod objects;
mod pipeline;
mod proxy;
mod report;
mod review;
mod roles;
mod room;
mod settings;
mod sources;
mod stored;
mod templates;
mod values;
mod view;
mod workspace;

pub use ontomill_store::meter::Capacity;
pub use pipeline::Inference;
pub use report::{Report, ReportFormat, ResultFormat};
pub use sources::{is_part21_extension, is_xmi_extension};
pub use workspace::Workspace;
