//! Reads the plainest statements of Turtle and N-Triples, of which large files mostly consist,
//! straight into the dictionary. It judges nothing: at anything else it gives up, and the parser
//! reads that statement from its start.

use ontomill_store::vocab::{rdf, xsd};
use ontomill_store::{TermId, Triple};
use oxiri::Iri;
use oxrdf::{BlankNodeRef, LiteralRef};
use rustc_hash::FxHashMap;

use super::builder::Builder;
use crate::sniff::starts_with_ignoring_case;

#[derive(Default)]
pub(super) struct Shortcut<'t> {
    /// The prefixes that are declared with an absolute IRI.
    namespaces: FxHashMap<&'t str, &'t str>,
    /// Where a prefixed name is spelt out.
    iri: String,
}

/// A term that is not yet numbered, so that terms and blank nodes keep the parser's order.
#[derive(Clone, Copy)]
enum Word<'t> {
    Iri(Name<'t>),
    Blank(&'t str),
    Typed(&'t str, Name<'t>),
    Tagged(&'t str, &'t str),
}

#[derive(Clone, Copy)]
enum Name<'t> {
    Known(TermId),
    New { start: &'t str, end: &'t str },
}

impl<'t> Shortcut<'t> {
    /// Reads the line if it is one plain triple of N-Triples.
    pub(super) fn line(&mut self, text: &'t str, line: u32, builder: &mut Builder) -> Option<()> {
        let mut words = Words::new(text, None);
        let subject = words.resource(builder)?;
        let predicate = Word::Iri(words.name(builder)?);
        let object = words.object(builder)?;
        (words.punctuation()? == b'.' && words.skip_blanks().is_empty()).then_some(())?;
        let [s, p, o] = [subject, predicate, object].map(|it| self.number(it, builder));
        builder.add_described(Triple::new(s, p, o), line);
        Some(())
    }

    /// Reads the Turtle statement at the start of the text, and returns its length. If it gives up,
    /// it may have added some of the statement's triples.
    pub(super) fn statement(
        &mut self,
        text: &'t str,
        line: u32,
        builder: &mut Builder,
    ) -> Option<usize> {
        let namespaces = std::mem::take(&mut self.namespaces);
        let mut words = Words::new(text, Some(&namespaces));
        let read = self.triples(&mut words, line, builder);
        let length = text.len() - words.rest.len();
        self.namespaces = namespaces;
        read.map(|()| length)
    }

    fn triples(&mut self, words: &mut Words, line: u32, builder: &mut Builder) -> Option<()> {
        let mut subject = words.resource(builder)?;
        let mut predicate = words.verb(builder)?;
        loop {
            let object = words.object(builder)?;
            let punctuation = words.punctuation()?;
            let [s, p, o] = [subject, predicate, object].map(|it| self.number(it, builder));
            builder.add_described(Triple::new(s, p, o), line);
            [subject, predicate] = [s, p].map(|it| Word::Iri(Name::Known(it)));
            match punctuation {
                b'.' => return Some(()),
                b';' if words.skip_blanks().starts_with('.') => {
                    return words.punctuation().map(drop);
                }
                b';' => predicate = words.verb(builder)?,
                _ => {}
            }
        }
    }

    /// To be told each statement that is left to the parser, since it may declare a prefix. Unless it
    /// `is_certain` that a statement starts there, that prefix is left to the parser from now on.
    pub(super) fn pass_over(&mut self, text: &'t str, is_certain: bool) {
        let is_keyword =
            || starts_with_ignoring_case(text, "prefix") && text[6..].starts_with(BLANKS_AND_HASH);
        let rest = text.strip_prefix("@prefix");
        let Some(rest) = rest.or_else(|| is_keyword().then(|| &text[6..])) else {
            return;
        };
        let mut words = Words::new(rest, None);
        if let Some(prefix) = words.prefix() {
            words.skip_blanks();
            match words.bracketed().filter(|it| is_certain && is_absolute(it)) {
                Some(namespace) => self.namespaces.insert(prefix, namespace),
                None => self.namespaces.remove(prefix),
            };
        }
    }

    fn number(&mut self, word: Word, builder: &mut Builder) -> TermId {
        match word {
            Word::Iri(Name::Known(term)) => term,
            Word::Iri(Name::New { start, end }) => {
                self.iri.clear();
                self.iri.extend([start, end]);
                builder.terms.intern_iri(&self.iri)
            }
            Word::Blank(label) => builder.term(BlankNodeRef::new_unchecked(label).into()),
            Word::Typed(text, datatype) => {
                let datatype = self.number(Word::Iri(datatype), builder);
                builder.terms.intern_typed(text, datatype)
            }
            Word::Tagged(text, tag) => {
                builder.term(LiteralRef::new_language_tagged_literal_unchecked(text, tag).into())
            }
        }
    }
}

const BLANKS_AND_HASH: [char; 5] = [' ', '\t', '\n', '\r', '#'];

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether it is valid, and the same against any base.
fn is_absolute(iri: &str) -> bool {
    Iri::parse(iri).is_ok()
}

struct Words<'t, 'n> {
    rest: &'t str,
    /// `None` in N-Triples, which has no abbreviations.
    namespaces: Option<&'n FxHashMap<&'t str, &'t str>>,
}

impl<'t, 'n> Words<'t, 'n> {
    fn new(rest: &'t str, namespaces: Option<&'n FxHashMap<&'t str, &'t str>>) -> Self {
        Self { rest, namespaces }
    }

    fn take(&mut self, length: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// The test must pass all bytes of a character or none.
    fn take_while(&mut self, passes: impl Fn(u8) -> bool) -> &'t str {
        let end = self.rest.bytes().position(|byte| !passes(byte));
        self.take(end.unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, text: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(text)?;
        Some(())
    }

    /// Skips comments too, and returns what is left.
    fn skip_blanks(&mut self) -> &'t str {
        self.take_while(is_blank);
        while self.rest.starts_with('#') {
            self.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
            self.take_while(is_blank);
        }
        self.rest
    }

    /// Passes a term on only if nothing follows that could be a part of it.
    fn ended<T>(&self, term: T) -> Option<T> {
        match *self.rest.as_bytes() {
            [b'.'] | [b',' | b';', ..] => Some(term),
            [b'.', next, ..] | [next, ..] => is_blank(next).then_some(term),
            [] => None,
        }
    }

    fn punctuation(&mut self) -> Option<u8> {
        let mark = *self.skip_blanks().as_bytes().first()?;
        matches!(mark, b'.' | b',' | b';').then_some(())?;
        self.ended(())?;
        self.take(1);
        Some(mark)
    }

    /// A name's ASCII characters, without the dot that may end the statement.
    fn bare(&mut self) -> &'t str {
        let in_name = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        let run = Self::new(self.rest, None).take_while(in_name);
        self.take(run.trim_end_matches('.').len())
    }

    /// What follows the colon of a prefixed name or a blank node.
    fn local(&mut self) -> Option<&'t str> {
        let local = self.bare();
        self.ended(local).filter(|it| !it.starts_with(['-', '.']))
    }

    fn prefix(&mut self) -> Option<&'t str> {
        self.skip_blanks();
        let prefix = self.bare();
        self.eat(":").map(|()| prefix)
    }

    fn bracketed(&mut self) -> Option<&'t str> {
        self.eat("<")?;
        let iri = self.take(memchr::memchr2(b'>', b'\\', self.rest.as_bytes())?);
        self.eat(">").map(|()| iri)
    }

    fn name(&mut self, builder: &Builder) -> Option<Name<'t>> {
        if !self.skip_blanks().starts_with('<') {
            let start = self.namespaces?.get(self.prefix()?)?;
            let end = self.local()?;
            return Some(Name::New { start, end });
        }
        let start = self.bracketed()?;
        let new = || is_absolute(start).then_some(Name::New { start, end: "" });
        self.ended(
            builder
                .terms
                .find_iri(start)
                .map(Name::Known)
                .or_else(new)?,
        )
    }

    fn resource(&mut self, builder: &Builder) -> Option<Word<'t>> {
        self.skip_blanks();
        match self.eat("_:") {
            Some(()) => self.local().filter(|it| !it.is_empty()).map(Word::Blank),
            None => self.name(builder).map(Word::Iri),
        }
    }

    fn verb(&mut self, builder: &Builder) -> Option<Word<'t>> {
        self.skip_blanks();
        let typing = self.eat("a ").map(|()| Name::Known(rdf::TYPE));
        typing.or_else(|| self.name(builder)).map(Word::Iri)
    }

    fn object(&mut self, builder: &Builder) -> Option<Word<'t>> {
        match self.skip_blanks().as_bytes().first()? {
            b'"' => self.quoted(builder),
            b'0'..=b'9' | b'-' if self.namespaces.is_some() => self.numeral(),
            _ => self.resource(builder),
        }
    }

    fn numeral(&mut self) -> Option<Word<'t>> {
        let text = self.bare();
        let is_digits = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let datatype = match unsigned.split_once('.') {
            Some((whole, part)) => (is_digits(whole) && is_digits(part)).then_some(xsd::DECIMAL),
            None => is_digits(unsigned).then_some(xsd::INTEGER),
        };
        self.ended(Word::Typed(text, Name::Known(datatype?)))
    }

    fn quoted(&mut self, builder: &Builder) -> Option<Word<'t>> {
        self.eat("\"")?;
        let text = self.take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
        self.eat("\"")?;
        if self.eat("@").is_some() {
            let tag = self.take_while(|byte| byte.is_ascii_lowercase());
            return self
                .ended(Word::Tagged(text, tag))
                .filter(|_| matches!(tag.len(), 2 | 3));
        }
        if self.eat("^^").is_none() {
            return self.ended(Word::Typed(text, Name::Known(xsd::STRING)));
        }
        let datatype = self.name(builder)?;
        let needs_a_tag = match datatype {
            Name::Known(term) => term == rdf::LANG_STRING,
            Name::New { start, end } => {
                builder.terms.text(rdf::LANG_STRING).strip_suffix(end) == Some(start)
            }
        };
        (!needs_a_tag).then_some(Word::Typed(text, datatype))
    }
}
