//! RDF/XML.
//!
//! Oxigraph's parser refuses single-quoted entities and text that a comment or a CDATA section
//! interrupts, and gives no positions. So it reads a plain copy of the XML, and a table leads from
//! each tag of the copy back to the file.

use ontomill_store::TermId;
use ontomill_store::vocab::rdf::NAMESPACE as RDF_NAMESPACE;
use oxiri::Iri;
use oxrdf::GraphNameRef;
use oxrdf::vocab::rdf;
use oxrdfxml::RdfXmlParser;
use quick_xml::escape::{escape, partial_escape};

use super::builder::Builder;
use super::iri;
use crate::lines::LineCounter;
use crate::xml::{Element, Event, Reader};
use crate::{ReadError, Syntax};

/// RDF's attributes that old files may write without a prefix (RDF 1.1 XML Syntax, 6.1.4).
const BARE_ATTRIBUTES: [&str; 5] = ["ID", "about", "resource", "parseType", "type"];

pub(super) fn read(
    text: &str,
    base: Iri<String>,
    (root_offset, root): (usize, Element),
    mut reader: Reader,
    builder: &mut Builder,
) -> Result<(), ReadError> {
    let parser = RdfXmlParser::new()
        .lenient()
        .with_base_iri(base.as_str())
        .unwrap_or_default();
    let mut copy = PlainCopy::new(text, base);
    let mut next = Some((root_offset, Event::Start(root)));
    while let Some((offset, event)) = next {
        if !builder.goes_on(Some((offset, text.len()))) {
            return Ok(());
        }
        let copied = match event {
            Event::Start(element) => {
                for (prefix, namespace) in element.namespaces() {
                    builder.add_prefix(prefix, namespace);
                }
                copy.start(offset, &element)
            }
            Event::Text(piece) => copy.text(&piece),
            Event::End(name) => {
                copy.end(name);
                Ok(())
            }
        };
        copied.map_err(|detail| {
            let start = text.len() - text[offset..].trim_ascii_start().len();
            invalid(detail).at(text, start)
        })?;
        next = reader.next_event()?;
    }

    let mut triples = parser.for_slice(&copy.xml);
    let mut tags = copy.tags.as_slice();
    let mut mentions: Vec<(TermId, u32)> = Vec::new();
    while let Some(triple) = triples.next() {
        if !builder.goes_on(None) {
            return Ok(());
        }
        while let [_, next, ..] = tags
            && u64::from(next.start_in_copy) < triples.buffer_position()
        {
            tags = &tags[1..];
        }
        let tag = &tags[0];
        let fault = |detail: String| invalid(detail).at(text, tag.element_offset as usize);
        let triple = triple.map_err(|error| fault(error.to_string()))?;
        let quad = triple.as_ref().in_graph(GraphNameRef::DefaultGraph);
        let subject = builder
            .add_unchecked(quad)
            .map_err(|error| fault(error.to_string()))?;
        let is_cell = triple.predicate == rdf::FIRST || triple.predicate == rdf::REST;
        match tag.subject {
            Subject::Mentioned(line) => mentions.push((subject, line)),
            Subject::WithList { list_line, .. } if is_cell => builder.describe(subject, list_line),
            Subject::WithList { line, .. } | Subject::Described(line) => {
                builder.describe(subject, line)
            }
        }
    }
    for (subject, line) in mentions {
        builder.describe(subject, line);
    }
    Ok(())
}

fn invalid(detail: String) -> ReadError {
    ReadError::invalid(Syntax::RdfXml.name(), detail)
}

struct Tag {
    start_in_copy: u32,
    /// Where the tag's element starts in the file.
    element_offset: u32,
    subject: Subject,
}

/// The line of the subject of the triples that the parser yields at a tag.
#[derive(Clone, Copy)]
enum Subject {
    Described(u32),
    /// Within another's description, as in `<owl:Class rdf:about="#A"/>`. A description of its
    /// own, wherever it is, is the better place to show.
    Mentioned(u32),
    WithList {
        line: u32,
        list_line: u32,
    },
}

/// What an element holds, by the grammar's alternation of nodes and properties.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Nodes,
    Properties,
    /// Text, or one node.
    Value,
    Markup,
}

struct Open {
    holds: Holds,
    offset: u32,
    line: u32,
    /// For the triples at its end tag.
    subject: Subject,
    has_base: bool,
    content_in_copy: usize,
}

struct PlainCopy<'a> {
    xml: String,
    tags: Vec<Tag>,
    open: Vec<Open>,
    bases: Vec<Iri<String>>,
    lines: LineCounter<'a>,
}

impl<'a> PlainCopy<'a> {
    fn new(text: &'a str, base: Iri<String>) -> Self {
        Self {
            xml: String::with_capacity(text.len()),
            tags: Vec::new(),
            open: Vec::new(),
            bases: vec![base],
            lines: LineCounter::new(text.as_bytes()),
        }
    }

    fn start(&mut self, offset: usize, element: &Element) -> Result<(), String> {
        let line = self.lines.line_at(offset);
        let parent = self.open.last().map(|parent| (parent.holds, parent.line));
        let (own, mention) = (Subject::Described(line), Subject::Mentioned(line));
        let (holds, at_start, at_end) = match parent {
            None if element.local_name() == "RDF" => (Holds::Nodes, own, own),
            Some((Holds::Markup, _)) => (Holds::Markup, own, own),
            None | Some((Holds::Nodes, _)) if self.open.len() <= 1 => (Holds::Properties, own, own),
            None | Some((Holds::Nodes | Holds::Value, _)) => (Holds::Properties, mention, own),
            Some((Holds::Properties, owner_line)) => {
                let owner = Subject::Described(owner_line);
                match element.local_attribute("parseType") {
                    None => (Holds::Value, mention, owner),
                    Some("Resource") => (Holds::Properties, owner, owner),
                    Some("Literal") => (Holds::Markup, owner, owner),
                    Some("Collection") => {
                        let with_list = Subject::WithList {
                            line: owner_line,
                            list_line: line,
                        };
                        (Holds::Nodes, owner, with_list)
                    }
                    // The parser would drop the property without a word.
                    Some(other) => {
                        return Err(format!(
                            "rdf:parseType is \"{other}\", not Resource, Literal or Collection"
                        ));
                    }
                }
            }
        };
        let offset = offset as u32;
        self.mark(offset, at_start);
        let has_base = self.write_start_tag(element)?;
        self.open.push(Open {
            holds,
            offset,
            line,
            subject: at_end,
            has_base,
            content_in_copy: self.xml.len(),
        });
        Ok(())
    }

    /// Tells whether the element sets a base, which the parser needs in absolute form.
    fn write_start_tag(&mut self, element: &Element) -> Result<bool, String> {
        let mut own_base = None;
        self.xml.extend(["<", element.name]);
        for (name, value) in &element.attributes {
            let mut value = value.as_ref();
            if *name == "xml:base"
                && let Some(outer) = self.bases.last()
            {
                let resolved = outer
                    .resolve(value)
                    .or_else(|_| outer.resolve(&iri::escape_illegal(value.trim_ascii())))
                    .map_err(|error| format!("xml:base is not an IRI ({error})"))?;
                value = own_base.insert(resolved).as_str();
            } else if name.ends_with(":about") || name.ends_with(":resource") {
                value = value.trim_ascii();
            }
            let prefix = if BARE_ATTRIBUTES.contains(name) {
                "legacy-rdf:"
            } else {
                ""
            };
            self.xml
                .extend([" ", prefix, name, "=\"", &escape(value), "\""]);
        }
        if BARE_ATTRIBUTES
            .iter()
            .any(|name| element.attribute(name).is_some())
        {
            self.xml
                .extend([" xmlns:legacy-rdf=\"", RDF_NAMESPACE, "\""]);
        }
        self.xml.push('>');
        let has_base = own_base.is_some();
        self.bases.extend(own_base);
        Ok(has_base)
    }

    fn text(&mut self, piece: &str) -> Result<(), String> {
        match self.open.last().map(|open| open.holds) {
            Some(Holds::Value | Holds::Markup) => self.xml.push_str(&partial_escape(piece)),
            _ if piece.trim_ascii().is_empty() => {}
            _ => {
                return Err(format!(
                    "the text \"{}\" is outside any property",
                    piece.trim_ascii()
                ));
            }
        }
        Ok(())
    }

    fn end(&mut self, name: &str) {
        if let Some(open) = self.open.pop() {
            let is_literal = open.holds == Holds::Markup
                && self
                    .open
                    .last()
                    .is_some_and(|parent| parent.holds != Holds::Markup);
            if is_literal && self.xml.len() == open.content_in_copy {
                self.retype_empty_literal();
            }
            self.mark(open.offset, open.subject);
            self.xml.extend(["</", name, ">"]);
            if open.has_base {
                self.bases.pop();
            }
        }
    }

    /// The parser refuses an XML literal that is empty, but takes it in its other spelling.
    fn retype_empty_literal(&mut self) {
        const WRITTEN: &str = "parseType=\"Literal\"";
        if let Some(at) = self.xml.rfind(WRITTEN) {
            let typed = format!("datatype=\"{}\"", rdf::XML_LITERAL.as_str());
            self.xml.replace_range(at..at + WRITTEN.len(), &typed);
        }
    }

    fn mark(&mut self, element_offset: u32, subject: Subject) {
        self.tags.push(Tag {
            start_in_copy: self.xml.len() as u32,
            element_offset,
            subject,
        });
    }
}
