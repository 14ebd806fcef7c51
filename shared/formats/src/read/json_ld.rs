//! JSON-LD with its context in the file.

use std::cell::Cell;
use std::io::{self, Read};

use oxiri::Iri;
use oxjsonld::{JsonLdParser, JsonLdProfile};

use super::builder::Builder;
use super::json_survey;
use crate::error::excerpt;
use crate::{ReadError, Syntax};

pub(super) fn read(text: &str, base: &Iri<String>, builder: &mut Builder) -> Result<(), ReadError> {
    let survey = json_survey::survey(text)?;
    // When strict, the parser leaves out statements with a bad IRI, and says nothing.
    let parser = || {
        JsonLdParser::new()
            .lenient()
            .with_base_iri(base.as_str())
            .unwrap_or_default()
    };
    for quad in parser().for_slice(text) {
        if !builder.goes_on(None) {
            return Ok(());
        }
        let invalid = |detail: &str| ReadError::invalid(Syntax::JsonLd.name(), detail);
        let quad = quad.map_err(|error| {
            let detail = error.to_string();
            invalid(&detail).at(text, locate(parser(), text, &detail))
        })?;
        // JSON-LD ignores a key that no context defines, but the lenient parser passes it on.
        if quad.predicate.as_str().contains(':') {
            builder.add_unchecked(quad.as_ref()).map_err(|error| {
                invalid(&error.to_string()).at(text, text.find(&error.text).unwrap_or(0))
            })?;
        }
    }
    for (prefix, namespace) in survey.prefixes() {
        builder.add_prefix(prefix, namespace);
    }
    let undefined: Vec<&str> = survey.undefined_keys().collect();
    if builder.is_empty() && !survey.is_empty_graph() {
        return Err(ReadError::new(
            "This is JSON, but as JSON-LD it gives no triples.",
            "Add an \"@context\" that maps its keys to IRIs.",
        ));
    }
    if !undefined.is_empty() {
        builder.note(format!(
            "The values of keys that no \"@context\" defines were left out: {}.",
            excerpt(&undefined.join(", "))
        ));
    }
    Ok(())
}

/// Finds the place of an error that comes without one. In streaming mode the parser stops as soon
/// as it has read the fault; where keys are out of order for that mode, the start must do.
fn locate(parser: JsonLdParser, text: &str, detail: &str) -> usize {
    let last_piece = Cell::new(0);
    let pieces = Pieces {
        text: text.as_bytes(),
        at: 0,
        last_piece: &last_piece,
    };
    let mut quads = parser
        .with_profile(JsonLdProfile::Streaming)
        .for_reader(pieces);
    let offset = match quads.find_map(Result::err) {
        Some(error) if error.to_string() == detail => last_piece.get(),
        _ => 0,
    };
    let rest = &text.as_bytes()[offset..];
    offset + rest.len() - rest.trim_ascii_start().len()
}

/// Hands out a text a line at a time, and tells where the last line started.
struct Pieces<'a> {
    text: &'a [u8],
    at: usize,
    last_piece: &'a Cell<usize>,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.text[self.at..];
        let rest = &rest[..rest.len().min(buffer.len())];
        let length = memchr::memchr2(b'\n', b'\r', rest).map_or(rest.len(), |end| end + 1);
        buffer[..length].copy_from_slice(&rest[..length]);
        if length > 0 {
            self.last_piece.set(self.at);
        }
        self.at += length;
        Ok(length)
    }
}
