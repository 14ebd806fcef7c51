//! The one pass over a file, which indexes its instances and finds its syntax faults.

mod cursor;
mod instances;
mod parameters;
mod recovery;
mod sections;

use std::sync::Arc;

use memchr::{memchr2_iter, memrchr2};
use rustc_hash::{FxHashMap, FxHashSet};

use self::cursor::{Cursor, Trouble, is_line_break};
pub(crate) use self::cursor::{JoinedTokens, after_separators};
use self::parameters::Parser;
pub(crate) use self::parameters::records;
use self::sections::Section;
use crate::container::has_opening;
use crate::exchange::{Index, Kind};
use crate::fault::{code, counted};
use crate::{Fault, MAX_BYTES, MAX_NESTING, MAX_RECORDS, MAX_SHAPES, MAX_VALUES, ReadError, text};

/// The kind of the instances that cannot be read.
const UNREADABLE: u32 = 0;
/// Recovery reads some bytes again. This bounds how often, which keeps the time linear.
const MAX_REREADINGS: u64 = 16;
const NEW_EXPORT: &str = "Export the file again, or ask its sender for a new copy.";

pub(crate) fn index(bytes: &[u8], reached: &mut dyn FnMut(usize)) -> Result<Index, ReadError> {
    if bytes.len() > MAX_BYTES {
        return Err(ReadError::too_large());
    }
    if !has_opening(bytes) {
        let message = "This is not a Part 21 file: it does not begin with ISO-10303-21.";
        return Err(ReadError {
            line: Some(1),
            ..ReadError::new(message, "Export it as STEP or IFC text.")
        });
    }
    let mut reader = Reader {
        bytes,
        parser: Parser::new(Cursor::new(bytes, 0), None),
        index: Index::default(),
        section: Section::Between,
        schema: None,
        main_schema: None,
        end_of_data: None,
        kinds: FxHashMap::default(),
        names: Vec::new(),
        scopes: Vec::new(),
        counted_to: (0, 1),
        reread: 0,
    };
    reader.index.kinds.push(Kind {
        names: Vec::new(),
        schema: None,
    });
    while reader.section != Section::Ended && reader.parser.cursor.peek().is_some() {
        reached(reader.parser.cursor.at);
        reader.statement()?;
    }
    Ok(reader.finish())
}

struct Reader<'a> {
    bytes: &'a [u8],
    parser: Parser<'a, false>,
    index: Index,
    section: Section,
    /// The schema that this DATA section names.
    schema: Option<Arc<str>>,
    /// The schema that the first DATA section names.
    main_schema: Option<Arc<str>>,
    end_of_data: Option<usize>,
    /// By the entity names as written, followed by the schema of their section.
    kinds: FxHashMap<Vec<u8>, u32>,
    names: Vec<u8>,
    /// The entries whose `&SCOPE` is open.
    scopes: Vec<usize>,
    /// A byte and its line.
    counted_to: (usize, u32),
    reread: u64,
}

impl Reader<'_> {
    fn statement(&mut self) -> Result<(), ReadError> {
        let start = self.parser.cursor.at;
        self.parser.cursor.reach = start;
        let mut entry = None;
        let result = match (self.bytes[start], self.section) {
            (b'#' | b'@', Section::Reference) | (b'<', Section::Anchor) => self.link(),
            (b'#', _) => self.instance(&mut entry),
            _ => self.keyword_statement(&mut entry),
        };
        if let Err(trouble) = result {
            self.recover(start, entry, trouble)?;
        }
        self.reread += self
            .parser
            .cursor
            .reach
            .saturating_sub(self.parser.cursor.at) as u64;
        if self.reread > MAX_REREADINGS * (self.bytes.len() as u64).max(1 << 20) {
            let message = "Too many strings or comments are never closed.".to_owned();
            return Err(self.refusal(start, message));
        }
        Ok(())
    }

    fn recover(
        &mut self,
        start: usize,
        entry: Option<usize>,
        trouble: Trouble,
    ) -> Result<(), ReadError> {
        let at = self.parser.cursor.at;
        let end = recovery::skip_statement(&mut self.parser.cursor, start);
        let next = self.parser.cursor.at;
        let reason = match trouble {
            Trouble::TooDeep => {
                return Err(self.refusal(
                    at,
                    format!(
                        "Brackets or scopes are nested deeper than the limit of {MAX_NESTING}."
                    ),
                ));
            }
            Trouble::TooManyValues => {
                return Err(self.refusal(
                    start,
                    format!("An instance has more than the limit of {MAX_VALUES} values."),
                ));
            }
            Trouble::TooManyShapes => {
                let message =
                    format!("The file has more than the limit of {MAX_SHAPES} kinds of instance.");
                return Err(self.refusal(start, message));
            }
            Trouble::TooManyRecords => {
                format!("it lists more than the limit of {MAX_RECORDS} entities")
            }
            Trouble::UnclosedComment => "a comment is not closed".to_owned(),
            Trouble::UnclosedString => "a string is not closed".to_owned(),
            Trouble::Expected(_) if at > next => {
                "a string is not closed, or an apostrophe in it is not doubled".to_owned()
            }
            Trouble::Expected(what) if at >= end => format!("it ends where {what} should follow"),
            Trouble::Expected(what) => {
                let rest = &self.bytes[at..end];
                let length = rest
                    .iter()
                    .take(24)
                    .take_while(|&&byte| !is_line_break(byte))
                    .count();
                format!(
                    "expected {what} at “{}”",
                    text::characters(&rest[..length]).0
                )
            }
        };
        let id = entry.map(|entry| {
            let entry = &mut self.index.entries[entry];
            entry.end = end as u32;
            entry.id
        });
        if next == self.bytes.len() && self.section != Section::Between {
            self.end_of_data.get_or_insert(start);
            self.cut_short(start, id);
            return Ok(());
        }
        let subject = match id {
            Some(id) => format!("#{id}"),
            None if self.section == Section::Header => "This line of the header".to_owned(),
            None => "This line".to_owned(),
        };
        let line = self.line(if at < end { at } else { start });
        let message =
            format!("{subject} cannot be read: {reason}. Correct it, or export the file again.");
        let is_warning = id.is_none() && self.section == Section::Header;
        self.index.faults.push(Fault {
            is_warning,
            ..Fault::new(code::SYNTAX, id, line, message)
        });
        Ok(())
    }

    fn cut_short(&mut self, at: usize, id: Option<u64>) {
        let place = id.map_or_else(|| "before ENDSEC".to_owned(), |id| format!("inside #{id}"));
        let message = format!("The file is cut short: it ends {place}. {NEW_EXPORT}");
        let line = self.line(at);
        self.index
            .faults
            .push(Fault::new(code::SYNTAX, id, line, message));
        self.index.is_truncated = true;
        self.section = Section::Ended;
    }

    fn warn(&mut self, at: usize, id: Option<u64>, message: String) {
        let fault = Fault::new(code::SYNTAX, id, self.line(at), message);
        self.index.faults.push(Fault {
            is_warning: true,
            ..fault
        });
    }

    fn refusal(&mut self, at: usize, message: String) -> ReadError {
        let line_start = memrchr2(b'\r', b'\n', &self.bytes[..at]).map_or(0, |found| found + 1);
        ReadError {
            line: Some(self.line(at)),
            column: Some((at - line_start) as u32 + 1),
            ..ReadError::new(message, NEW_EXPORT)
        }
    }

    /// Counts from the byte that was last asked about, which is always near.
    fn line(&mut self, at: usize) -> u32 {
        let (from, line) = self.counted_to;
        let (low, high) = (from.min(at), from.max(at));
        let breaks = memchr2_iter(b'\r', b'\n', &self.bytes[low..high])
            .filter(|offset| !self.bytes[low + offset..].starts_with(b"\r\n"))
            .count() as u32;
        self.counted_to = (
            at,
            if at < from {
                line - breaks
            } else {
                line + breaks
            },
        );
        self.counted_to.1
    }

    fn finish(mut self) -> Index {
        let last = self.bytes.trim_ascii_end().len();
        self.close_scopes();
        match self.section {
            Section::Ended => {}
            Section::Between if self.end_of_data.is_some() => {
                self.warn(
                    last,
                    None,
                    "The last line, END-ISO-10303-21; is missing. Add it.".to_owned(),
                );
            }
            _ => self.cut_short(last, None),
        }
        if self.index.schema_names.is_empty() && !self.index.is_truncated {
            self.warn(
                0,
                None,
                "The header names no schema. Add a FILE_SCHEMA line.".to_owned(),
            );
        }
        let repairs = self.parser.repairs;
        if repairs.windows_1252 > 0 {
            let strings = counted(repairs.windows_1252, "string");
            self.index.notes.push(format!(
                "Read as Windows-1252, for not being UTF-8: {strings}."
            ));
        }
        if repairs.stray_backslashes > 0 {
            let strings = counted(repairs.stray_backslashes, "string");
            self.index.notes.push(format!(
                "A backslash that begins no escape is kept as it is, in {strings}."
            ));
        }
        self.number_entries();
        self.index.end_of_data = self.end_of_data.unwrap_or(self.bytes.len());
        self.index.joined = self.parser.cursor.joined;
        let mut seen = FxHashSet::default();
        self.index
            .schema_names
            .retain(|name| seen.insert(name.clone()));
        self.index
    }
}
