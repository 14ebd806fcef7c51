//! Bytes to documents and back: six syntaxes of RDF, three of OWL, and XML catalogs.
//!
//! Oxigraph's parsers read RDF. Around them this crate recognizes the syntax and the
//! encoding, mends what real files get wrong, and tracks the line of each subject.

mod encoding;
mod error;
mod lines;
mod read;
mod sniff;
mod syntax;
mod tree;
mod write;
pub mod xml;

pub use encoding::{decode, decode_text};
pub use error::{ReadError, WriteError, excerpt};
pub use lines::LineCounter;
pub use read::{CatalogEntry, Content, Parsed, file_iri, read, read_labelled};
pub use syntax::Syntax;
pub use write::{Written, write, write_in, write_labelled};

/// The limit for XMI, and for text whose size is not known beforehand: what a pipe gives, what
/// entities bring in, and a packed release. An RDF file is limited only by its host's capacity.
pub const MAX_FILE_BYTES: usize = 512 << 20;

/// How deep XML elements and Turtle's brackets may nest.
const MAX_NESTING: usize = 4096;
