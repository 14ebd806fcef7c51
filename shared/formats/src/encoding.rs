//! Finds a file's character encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::ReadError;
use crate::error::excerpt;
use crate::lines::LineCounter;

const SAVE_AS_UTF_8: &str = "Save the file as UTF-8.";

/// Decodes any text file, such as a query, by the rules for RDF files.
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    decode(bytes, &mut Vec::new())
}

/// Gives the text without a byte order mark, and adds a note wherever it had to guess.
pub fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>, ReadError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(ReadError::new("The file is in UTF-32.", SAVE_AS_UTF_8));
    }
    let (marked, body) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (unmarked_utf_16(bytes), bytes),
    };
    if let Some(encoding) = marked.filter(|encoding| *encoding != UTF_8) {
        return decode_strictly(encoding, body);
    }
    let label = declared_label(body).filter(|_| marked.is_none());
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    let declared = label
        .and_then(Encoding::for_label_no_replacement)
        .filter(|encoding| encoding.output_encoding() != UTF_8);
    match (str::from_utf8(body), declared, label) {
        (Ok(text), Some(encoding), _) if !encoding.is_ascii_compatible() => {
            decode_strictly(encoding, text.as_bytes())
        }
        // Editors save as UTF-8 and leave the declaration; other text is hardly ever valid UTF-8.
        (Ok(text), Some(_), Some(label)) if !text.is_ascii() => {
            let label = String::from_utf8_lossy(label);
            notes.push(format!(
                "The file declares {label} but is in UTF-8, and was read as UTF-8."
            ));
            Ok(text.into())
        }
        (Ok(text), ..) => Ok(text.into()),
        (Err(_), Some(encoding), _) => decode_strictly(encoding, body),
        (Err(_), None, Some(label)) if Encoding::for_label_no_replacement(label).is_none() => {
            let label = excerpt(&String::from_utf8_lossy(label));
            Err(ReadError::new(
                format!("The encoding {label} is not known."),
                SAVE_AS_UTF_8,
            ))
        }
        (Err(error), None, _) => {
            let line = LineCounter::new(body).line_at(error.valid_up_to());
            notes.push(format!(
                "The file has bytes that are not UTF-8, the first at line {line}. \
                 They were read as Windows-1252 (Latin-1)."
            ));
            Ok(decode_mixed(body).into())
        }
    }
}

/// Every syntax starts with ASCII, which in UTF-16 leaves one byte of each pair zero.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, second, high, ..] if (*second, *high) != (0, 0) => Some(UTF_16LE),
        [0, 1..=127, high, second, ..] if (*second, *high) != (0, 0) => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_label(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let attribute = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    attribute.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)
}

fn decode_strictly<'a>(
    encoding: &'static Encoding,
    bytes: &'a [u8],
) -> Result<Cow<'a, str>, ReadError> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let message = format!("The file has bytes that are not {}.", encoding.name());
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(ReadError::new(message, SAVE_AS_UTF_8).at(&text, offset));
    }
    Ok(text)
}

/// Keeps what is UTF-8, since a file that was pasted together can hold both encodings.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
