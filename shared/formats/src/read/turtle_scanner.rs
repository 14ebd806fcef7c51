//! Finds where statements and brackets start in Turtle or TriG, without parsing it.

use crate::sniff::{skip_comments, starts_with_ignoring_case};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Landmark {
    Statement,
    /// A `[` with properties in it.
    Properties,
    EmptyNode,
    NodeEnd,
    List,
    ListEnd,
}

/// Yields each landmark with its offset.
pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    expects_statement: bool,
    /// `PREFIX` and `BASE` end with their IRI, not with a dot.
    ends_with_iri: bool,
    pub is_in_graph: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            expects_statement: true,
            ends_with_iri: false,
            is_in_graph: false,
        }
    }

    /// Goes on after the statement that has just started, and ends at this offset.
    pub(super) fn skip_statement(&mut self, end: usize) {
        (self.at, self.expects_statement) = (end, true);
    }

    fn start_statement(&mut self) -> (usize, Landmark) {
        let rest = skip_comments(&self.text[self.at..]);
        self.at = self.text.len() - rest.len();
        self.expects_statement = false;
        self.ends_with_iri = ["prefix", "base"].into_iter().any(|keyword| {
            starts_with_ignoring_case(rest, keyword)
                && rest[keyword.len()..].starts_with([' ', '\t', '\n', '\r', '<', '#'])
        });
        (self.at, Landmark::Statement)
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    fn skip_past(&mut self, found: Option<usize>) {
        self.at = found.map_or(self.text.len(), |distance| self.at + distance + 1);
    }

    /// Starts after the first quote.
    fn skip_string(&mut self, quote: u8) {
        let more_quotes: &[u8] = if self.rest().starts_with(&[quote; 2]) {
            &[quote; 2]
        } else {
            &[]
        };
        self.at += more_quotes.len();
        while self.at < self.text.len() {
            self.skip_past(memchr::memchr2(quote, b'\\', self.rest()));
            if self.text.as_bytes()[self.at - 1] == b'\\' {
                self.at += 1;
            } else if self.rest().starts_with(more_quotes) {
                self.at += more_quotes.len();
                return;
            }
        }
    }

    /// A dot is also part of `1.5`, `.5` and `ex:a.b`.
    fn is_full_stop(&self, dot: usize) -> bool {
        let in_name = |byte: &u8| {
            byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_-:%\\.".contains(byte)
        };
        let (before, after) = (self.text.as_bytes()[..dot].last(), self.rest().first());
        !(after.is_some_and(u8::is_ascii_digit)
            || before.is_some_and(in_name) && after.is_some_and(in_name))
    }
}

impl Iterator for Scanner<'_> {
    type Item = (usize, Landmark);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if self.expects_statement {
                return Some(self.start_statement());
            }
            let (start, byte) = (self.at, *self.rest().first()?);
            self.at += 1;
            match byte {
                b'#' => self.skip_past(memchr::memchr2(b'\n', b'\r', self.rest())),
                b'<' => {
                    self.skip_past(memchr::memchr(b'>', self.rest()));
                    self.expects_statement = self.ends_with_iri;
                }
                b'"' | b'\'' => self.skip_string(byte),
                b'\\' => self.at += 1,
                b'.' => self.expects_statement = self.is_full_stop(start),
                b'{' | b'}' => (self.expects_statement, self.is_in_graph) = (true, byte == b'{'),
                b'[' if skip_comments(&self.text[self.at..]).starts_with([']', ';']) => {
                    return Some((start, Landmark::EmptyNode));
                }
                b'[' => return Some((start, Landmark::Properties)),
                b']' => return Some((start, Landmark::NodeEnd)),
                b'(' => return Some((start, Landmark::List)),
                b')' => return Some((start, Landmark::ListEnd)),
                _ => {}
            }
        }
    }
}
