//! Turtle, TriG, N-Triples and N-Quads.
//!
//! Oxigraph's parsers give no positions for what they accept. They are therefore fed a statement
//! at a time, and whatever comes out belongs to that statement's line.

use oxiri::Iri;
use oxrdf::vocab::rdf;
use oxttl::trig::LowLevelTriGParser;
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::builder::Builder;
use super::turtle_scanner::{Landmark, Scanner};
use super::turtle_shortcut::{Shortcut, is_blank};
use crate::error::{GIVE_RDF, excerpt};
use crate::lines::LineCounter;
use crate::sniff::skip_comments;
use crate::{MAX_NESTING, ReadError, Syntax};

/// A property that is slipped in after each `[`, so that the parser reveals which blank node
/// the bracket stands for.
const MARKER: &str = "urn:ontomill:reader#bracket";

/// Gives the syntax that it found. `named`, from the file's extension, only settles cases where
/// the content is valid in several.
pub(super) fn read(
    text: &str,
    base: &Iri<String>,
    named: Option<Syntax>,
    builder: &mut Builder,
) -> Result<Syntax, ReadError> {
    let line_error = match read_lines(text, builder) {
        // The parser has not seen every line, so its position is not the text's.
        Err(error) => (NQuadsParser::new().for_slice(text).find_map(Result::err)).unwrap_or(error),
        Ok(()) if builder.has_named_graphs() => return Ok(Syntax::NQuads),
        Ok(()) => {
            let also_fits =
                |syntax: &_| matches!(syntax, Syntax::Turtle | Syntax::TriG | Syntax::NQuads);
            return Ok(named.filter(also_fits).unwrap_or(Syntax::NTriples));
        }
    };
    let has_quads = builder.has_named_graphs();
    builder.restart();
    let outcome = read_statements(text, base, builder);
    let syntax = if builder.has_named_graphs() || named == Some(Syntax::TriG) {
        Syntax::TriG
    } else {
        Syntax::Turtle
    };
    let error = match outcome {
        Ok(()) => return Ok(syntax),
        Err(Stop::TooDeep(offset)) => return Err(ReadError::too_deep(MAX_NESTING).at(text, offset)),
        // The markers and the shortcut have shifted the position, so the text is parsed again as it is.
        Err(Stop::Invalid(error)) => parser(base)
            .for_slice(text)
            .find_map(Result::err)
            .unwrap_or(error),
    };
    // The syntax that gets further is the one that was meant.
    let (line, line_of_quads) = (
        error.location().start.line,
        line_error.location().start.line,
    );
    Err(match named {
        _ if has_quads || line_of_quads > line => located(Syntax::NQuads, &line_error, text),
        Some(named @ (Syntax::NTriples | Syntax::NQuads)) if line_of_quads == line => {
            located(named, &line_error, text)
        }
        _ if named != Some(syntax)
            && offset_of(&error) <= text.len() - skip_comments(text).len() =>
        {
            ReadError::new(
                format!(
                    "This is not in any known RDF syntax (as Turtle: {}).",
                    excerpt(error.message())
                ),
                GIVE_RDF,
            )
            .at(text, offset_of(&error))
        }
        _ => located(syntax, &error, text),
    })
}

fn offset_of(error: &TurtleSyntaxError) -> usize {
    error.location().start.offset as usize
}

fn located(syntax: Syntax, error: &TurtleSyntaxError, text: &str) -> ReadError {
    ReadError::invalid(syntax.name(), error.message()).at(text, offset_of(error))
}

fn read_lines(text: &str, builder: &mut Builder) -> Result<(), TurtleSyntaxError> {
    let mut parser = NQuadsParser::new().low_level();
    let mut lines = LineCounter::new(text.as_bytes());
    let (mut shortcut, mut start) = (Shortcut::default(), 0);
    while start < text.len() && builder.goes_on(Some((start, text.len()))) {
        let rest = &text.as_bytes()[start..];
        let length = match memchr::memchr2(b'\n', b'\r', rest) {
            Some(end) if rest[end..].starts_with(b"\r\n") => end + 2,
            Some(end) => end + 1,
            None => rest.len(),
        };
        let line = lines.line_at(start);
        if (shortcut.line(&text[start..][..length], line, builder)).is_none() {
            parser.extend_from_slice(&rest[..length]);
        }
        if length == rest.len() {
            parser.end();
        }
        while let Some(quad) = parser.parse_next() {
            let subject = builder.add(quad?.as_ref());
            builder.describe(subject, line);
        }
        start += length;
    }
    Ok(())
}

enum Stop {
    Invalid(TurtleSyntaxError),
    TooDeep(usize),
}

fn parser(base: &Iri<String>) -> TriGParser {
    TriGParser::new()
        .with_base_iri(base.as_str())
        .unwrap_or_default()
}

fn read_statements(text: &str, base: &Iri<String>, builder: &mut Builder) -> Result<(), Stop> {
    let mut feeder = Feeder {
        parser: parser(base).low_level(),
        builder,
        statement_line: 1,
        bracket_line: None,
        list_lines: Vec::new(),
    };
    let marker = format!("<{MARKER}> <{MARKER}> ; ");
    let mut lines = LineCounter::new(text.as_bytes());
    let (mut fed, mut depth) = (0, 0_usize);
    let (mut scanner, mut shortcut) = (Scanner::new(text), Shortcut::default());
    while let Some((offset, landmark)) = scanner.next() {
        if !feeder.builder.goes_on(Some((offset, text.len()))) {
            return Ok(());
        }
        let end = offset + usize::from(landmark != Landmark::Statement);
        feeder.feed(&text[fed..end])?;
        fed = end;
        let line = lines.line_at(offset);
        match landmark {
            Landmark::Statement => {
                feeder.statement_line = line;
                // Without a blank between two statements, the parser may not be done with the first.
                let is_apart = text.as_bytes()[..offset]
                    .last()
                    .is_none_or(|it| is_blank(*it));
                if is_apart
                    && !scanner.is_in_graph
                    && let Some(length) = shortcut.statement(&text[offset..], line, feeder.builder)
                {
                    fed += length;
                    scanner.skip_statement(fed);
                } else {
                    shortcut.pass_over(&text[offset..], is_apart);
                }
            }
            Landmark::Properties => {
                feeder.bracket_line = Some(line);
                feeder.feed(&marker)?;
            }
            Landmark::List => feeder.list_lines.push(line),
            Landmark::ListEnd => drop(feeder.list_lines.pop()),
            Landmark::EmptyNode | Landmark::NodeEnd => {}
        }
        match landmark {
            Landmark::Statement => {}
            Landmark::NodeEnd | Landmark::ListEnd => depth = depth.saturating_sub(1),
            _ if depth == MAX_NESTING => return Err(Stop::TooDeep(offset)),
            _ => depth += 1,
        }
    }
    feeder.parser.end();
    feeder.feed(&text[fed..])?;
    for (prefix, namespace) in feeder.parser.prefixes() {
        feeder.builder.add_prefix(prefix, namespace);
    }
    Ok(())
}

struct Feeder<'a, 'b> {
    parser: LowLevelTriGParser,
    builder: &'a mut Builder<'b>,
    statement_line: u32,
    /// The line of the bracket whose marker is on its way through the parser.
    bracket_line: Option<u32>,
    list_lines: Vec<u32>,
}

impl Feeder<'_, '_> {
    fn feed(&mut self, piece: &str) -> Result<(), Stop> {
        self.parser.extend_from_slice(piece.as_bytes());
        while let Some(quad) = self.parser.parse_next() {
            let quad = quad.map_err(Stop::Invalid)?;
            if let Some(line) = self.bracket_line.take_if(|_| quad.predicate == MARKER) {
                let subject = self.builder.term(quad.subject.as_ref().into());
                self.builder.describe(subject, line);
                continue;
            }
            let is_cell = quad.predicate == rdf::FIRST || quad.predicate == rdf::REST;
            let list_line = self.list_lines.last().filter(|_| is_cell);
            let subject = self.builder.add(quad.as_ref());
            self.builder
                .describe(subject, *list_line.unwrap_or(&self.statement_line));
        }
        Ok(())
    }
}
