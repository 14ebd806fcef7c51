//! Well-formed XML as a stream of events, with entities expanded and line ends normalized.
//!
//! quick-xml splits the text into tags. It leaves the document type and most rules of
//! well-formedness to its caller, and Oxigraph's parser accepts a file that is cut short.

mod entities;
mod prolog;

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event as Token};

use crate::{MAX_NESTING, ReadError};
use entities::{Entities, Place};

pub enum Event<'a> {
    Start(Element<'a>),
    /// A piece of text. Comments and CDATA sections cut a run of text into several.
    Text(Cow<'a, str>),
    End(&'a str),
}

pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Element<'_> {
    pub fn local_name(&self) -> &str {
        local_part(self.name)
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| *key == name);
        found.map(|(_, value)| value.as_ref())
    }

    /// Finds an attribute whatever its prefix.
    pub fn local_attribute(&self, name: &str) -> Option<&str> {
        let found = self
            .attributes
            .iter()
            .find(|(key, _)| local_part(key) == name);
        found.map(|(_, value)| value.as_ref())
    }

    /// The prefixes that this element declares, with their namespaces.
    pub fn namespaces(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().filter_map(|(key, value)| {
            let prefix = if *key == "xmlns" {
                ""
            } else {
                key.strip_prefix("xmlns:")?
            };
            Some((prefix, value.as_ref()))
        })
    }
}

pub fn local_part(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

pub struct Reader<'a> {
    text: &'a str,
    /// Where the root element starts; the tokenizer counts from there.
    root: usize,
    tokens: quick_xml::Reader<&'a [u8]>,
    entities: Entities,
    open: Vec<&'a str>,
    has_root: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Result<Self, ReadError> {
        let (root, entities) = prolog::read(text)?;
        let mut tokens = quick_xml::Reader::from_str(&text[root..]);
        tokens.config_mut().expand_empty_elements = true;
        Ok(Self {
            text,
            root,
            tokens,
            entities,
            open: Vec::new(),
            has_root: false,
        })
    }

    /// The next event, and the offset at which it starts. The first is the root element's start.
    pub fn next_event(&mut self) -> Result<Option<(usize, Event<'a>)>, ReadError> {
        loop {
            let start = self.position();
            let token = self.tokens.read_event().map_err(|error| {
                let offset = self.root + self.tokens.error_position() as usize;
                ReadError::invalid("XML", error).at(self.text, offset)
            })?;
            let source = self.text.get(start..self.position()).unwrap_or_default();
            let event = match token {
                Token::Start(tag) => self.element(source, &tag).map(Event::Start),
                Token::End(_) => Ok(Event::End(self.open.pop().unwrap_or_default())),
                Token::Text(_) if self.open.is_empty() && source.trim_ascii().is_empty() => {
                    continue;
                }
                Token::Text(_) | Token::CData(_) if self.open.is_empty() => Err(
                    ReadError::invalid("XML", "there is text after the root element"),
                ),
                Token::Text(_) => self.entities.expand(source, Place::Text).map(Event::Text),
                Token::CData(data) => {
                    let data = String::from_utf8_lossy(&data);
                    Ok(Event::Text(
                        data.replace("\r\n", "\n").replace('\r', "\n").into(),
                    ))
                }
                Token::Eof => match self.open.last() {
                    Some(name) => Err(cut_short(name)),
                    None => return Ok(None),
                },
                _ => continue,
            };
            return match event {
                Ok(event) => Ok(Some((start, event))),
                Err(error) => {
                    let blank = source.len() - source.trim_ascii_start().len();
                    Err(error.at(self.text, start + blank))
                }
            };
        }
    }

    fn position(&self) -> usize {
        self.root + self.tokens.buffer_position() as usize
    }

    fn element(&mut self, source: &'a str, tag: &BytesStart) -> Result<Element<'a>, ReadError> {
        let invalid = |detail: &str| ReadError::invalid("XML", detail);
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            return Err(invalid("there is a second root element"));
        }
        if self.open.len() == MAX_NESTING {
            return Err(ReadError::too_deep(MAX_NESTING));
        }
        // Slices of the source, unlike the token's, outlive this call.
        let content = source.get(1..=tag.len()).unwrap_or_default();
        let (name, mut rest) = content
            .split_at_checked(tag.name().0.len())
            .unwrap_or_default();
        if !is_qualified_name(name) {
            return Err(invalid("`<` starts no tag here; in text, write `&lt;`"));
        }
        let mut attributes = Vec::new();
        while !rest.trim_ascii().is_empty() {
            let (key, value, after) = split_attribute(rest).ok_or_else(|| {
                invalid(&format!(
                    "<{name}> lacks its `>`, or an attribute of it is not name=\"value\""
                ))
            })?;
            if attributes.len() == MAX_ATTRIBUTES {
                return Err(ReadError::new(
                    format!("An element has more than {MAX_ATTRIBUTES} attributes."),
                    "Save the file as Turtle.",
                ));
            }
            attributes.push((key, self.entities.expand(value, Place::Attribute)?));
            rest = after;
        }
        self.open.push(name);
        Ok(Element { name, attributes })
    }
}

/// quick-xml compares each attribute with all before it.
const MAX_ATTRIBUTES: usize = 4096;

fn cut_short(open: &str) -> ReadError {
    ReadError::new(
        format!(
            "The file ends before <{}> is closed.",
            crate::error::excerpt(open)
        ),
        "It may be cut short: get it again, or add the missing end tags.",
    )
}

fn split_attribute(text: &str) -> Option<(&str, &str, &str)> {
    let (key, rest) = text.split_once('=')?;
    let (value, rest) = split_quoted(rest.trim_ascii_start())?;
    let key = key.trim_ascii();
    (is_qualified_name(key) && !value.contains('<')).then_some((key, value, rest))
}

/// Splits off a value in single or double quotes.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

fn is_qualified_name(name: &str) -> bool {
    name.splitn(2, ':').all(is_name)
}

/// Whether the text is an `NCName`: a name without a colon.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_character)
}

pub(crate) fn is_name_start(character: char) -> bool {
    matches!(character,
        'A'..='Z' | 'a'..='z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

pub(crate) fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || matches!(character,
            '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}
