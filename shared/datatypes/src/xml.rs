//! [Exclusive canonical XML](https://www.w3.org/TR/xml-exc-c14n/), by which XML literals compare.

use std::collections::{BTreeMap, BTreeSet};
use std::str::from_utf8;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::spelling::TextType;

/// `None` unless the text is well-balanced and declares its prefixes.
pub(crate) fn canonical(text: &str) -> Option<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // The reader would drop a leading byte order mark, which is content here.
    let content = text.trim_start_matches('\u{FEFF}');
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let mut writer = Writer::default();
    writer.xml += &text[..text.len() - content.len()];
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) => writer.start(&tag)?,
            Event::End(tag) => writer.end(from_utf8(tag.name().0).ok()?)?,
            Event::Text(text) => writer.escape(&text.unescape().ok()?, false),
            Event::CData(text) => writer.escape(from_utf8(&text).ok()?, false),
            Event::Comment(text) => writer.xml.extend(["<!--", from_utf8(&text).ok()?, "-->"]),
            Event::PI(instruction) => {
                let target = from_utf8(instruction.target()).ok()?;
                let data = from_utf8(instruction.content()).ok()?.trim_ascii_start();
                let space = if data.is_empty() { "" } else { " " };
                writer.xml.extend(["<?", target, space, data, "?>"]);
            }
            Event::Eof => return (writer.depth == 0).then_some(writer.xml),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

#[derive(Default)]
struct Writer {
    xml: String,
    depth: usize,
    declared: Scope,
    written: Scope,
}

impl Writer {
    fn start(&mut self, tag: &BytesStart) -> Option<()> {
        self.depth += 1;
        let name = from_utf8(tag.name().0).ok()?;
        let mut used = BTreeSet::from([split(name)?.0]);
        let mut attributes = Vec::new();
        // Repeated attributes are found below, in less than quadratic time.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.ok()?;
            let key = from_utf8(attribute.key.0).ok()?;
            let value = from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
            let value = unescape(&value).ok()?.into_owned();
            match split(key)? {
                ("", "xmlns") => self.declared.bind("", value, self.depth),
                ("xmlns", prefix) => self.declared.bind(prefix, value, self.depth),
                (prefix, local) => attributes.push((prefix, local, key, value)),
            }
        }
        let mut sorted = BTreeMap::new();
        for (prefix, local, key, value) in attributes {
            let mut namespace = String::new();
            if !prefix.is_empty() {
                used.insert(prefix);
                namespace += self.declared.namespace(prefix)?;
            }
            let repeated = sorted.insert((namespace, local), (key, value));
            repeated.is_none().then_some(())?;
        }
        self.xml.extend(["<", name]);
        for prefix in used {
            let namespace = self.declared.namespace(prefix)?.to_owned();
            if self.written.namespace(prefix) != Some(&namespace) {
                let colon = if prefix.is_empty() { "" } else { ":" };
                self.attribute(&["xmlns", colon, prefix].concat(), &namespace);
                self.written.bind(prefix, namespace, self.depth);
            }
        }
        for (key, value) in sorted.into_values() {
            self.attribute(key, &value);
        }
        self.xml.push('>');
        Some(())
    }

    fn end(&mut self, name: &str) -> Option<()> {
        self.declared.leave(self.depth);
        self.written.leave(self.depth);
        self.depth = self.depth.checked_sub(1)?;
        self.xml.extend(["</", name, ">"]);
        Some(())
    }

    fn attribute(&mut self, key: &str, value: &str) {
        self.xml.extend([" ", key, "=\""]);
        self.escape(value, true);
        self.xml.push('"');
    }

    fn escape(&mut self, text: &str, is_attribute: bool) {
        for char in text.chars() {
            match (char, is_attribute) {
                ('&', _) => self.xml += "&amp;",
                ('<', _) => self.xml += "&lt;",
                ('\r', _) => self.xml += "&#xD;",
                ('>', false) => self.xml += "&gt;",
                ('"', true) => self.xml += "&quot;",
                ('\t', true) => self.xml += "&#x9;",
                ('\n', true) => self.xml += "&#xA;",
                _ => self.xml.push(char),
            }
        }
    }
}

/// The prefix, which may be empty, and the local name.
fn split(name: &str) -> Option<(&str, &str)> {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    (TextType::Name.admits(name) && TextType::NcName.admits(local)).then_some((prefix, local))
}

/// The namespaces of prefixes in the open elements.
#[derive(Default)]
struct Scope {
    namespaces: BTreeMap<String, Vec<String>>,
    bound: Vec<(usize, String)>,
}

impl Scope {
    fn bind(&mut self, prefix: &str, namespace: String, depth: usize) {
        let stack = self.namespaces.entry(prefix.to_owned()).or_default();
        stack.push(namespace);
        self.bound.push((depth, prefix.to_owned()));
    }

    fn leave(&mut self, depth: usize) {
        while let Some((_, prefix)) = self.bound.pop_if(|it| it.0 == depth) {
            self.namespaces.entry(prefix).or_default().pop();
        }
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        match (prefix, self.namespaces.get(prefix).and_then(|it| it.last())) {
            (_, Some(namespace)) => Some(namespace),
            ("", None) => Some(""),
            ("xml", None) => Some("http://www.w3.org/XML/1998/namespace"),
            _ => None,
        }
    }
}
