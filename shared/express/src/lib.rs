//! EXPRESS (ISO 10303-11:2004): its grammar, and schemas with their names resolved.

mod lexer;
mod model;
mod parser;
mod queries;
mod resolver;
pub mod syntax;

pub use lexer::is_reserved;
pub use model::*;
pub use parser::{MAX_NESTING, MAX_SIZE, SyntaxError, is_express, parse};
pub use resolver::MAX_ANCESTORS;
pub use syntax::File;
