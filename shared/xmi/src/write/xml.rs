//! XMI 2.5 as text: indented elements, and the stereotypes that are applied to them.

use crate::profiles::Stereotype;

pub(super) const UML: &str = "http://www.omg.org/spec/UML/20131001";

/// An empty text stands for an attribute that is left out, except as a literal's `value`.
pub(super) type Attributes<'a> = &'a [(&'a str, &'a str)];

#[derive(Default)]
pub(super) struct Xml {
    pub text: String,
    /// They follow the model.
    pub applications: String,
    /// Whether a character had to be replaced, since XML cannot hold it.
    pub has_replaced: bool,
    open: Vec<&'static str>,
}

pub(super) fn flag(is_set: bool) -> &'static str {
    if is_set { "true" } else { "" }
}

impl Xml {
    pub fn start(&mut self, tag: &'static str, kind: &str, id: &str, attributes: Attributes) {
        let kind = format!("uml:{kind}");
        let all = [&[("xmi:type", &*kind), ("xmi:id", id)], attributes].concat();
        let line = self.line(self.open.len(), tag, &all, ">");
        self.text += &line;
        self.open.push(tag);
    }

    pub fn end(&mut self) {
        let tag = self.open.pop().unwrap_or_default();
        let last = self.text.trim_end().rsplit('\n').next().unwrap_or_default();
        if last.ends_with("\">") {
            self.text.truncate(self.text.len() - ">\n".len());
            self.text += "/>\n";
        } else {
            self.text += &format!("{}</{tag}>\n", "  ".repeat(self.open.len() + 1));
        }
    }

    pub fn leaf(&mut self, tag: &'static str, kind: &str, id: &str, attributes: Attributes) {
        self.start(tag, kind, id, attributes);
        self.end();
    }

    /// A reference to an element here, or to one of UML's own by its address.
    pub fn refer(&mut self, tag: &str, target: &str) {
        let key = if target.contains('#') {
            "href"
        } else {
            "xmi:idref"
        };
        let line = self.line(self.open.len(), tag, &[(key, target)], "/>");
        self.text += &line;
    }

    pub fn comment(&mut self, owner: &str, body: &str) {
        if !body.is_empty() {
            let attributes = [("annotatedElement", owner), ("body", body)];
            self.leaf(
                "ownedComment",
                "Comment",
                &format!("{owner}-comment"),
                &attributes,
            );
        }
    }

    pub fn literal(&mut self, tag: &'static str, id: &str, text: &str) {
        self.leaf(tag, "LiteralString", id, &[("value", text)]);
    }

    pub fn multiplicity(&mut self, owner: &str, lower: u32, upper: Option<u32>) {
        if (lower, upper) != (1, Some(1)) {
            let (lower, upper) = (
                lower.to_string(),
                upper.map_or("*".into(), |it| it.to_string()),
            );
            let ids = ["lower", "upper"].map(|it| format!("{owner}-{it}"));
            self.leaf(
                "lowerValue",
                "LiteralInteger",
                &ids[0],
                &[("value", &lower)],
            );
            self.leaf(
                "upperValue",
                "LiteralUnlimitedNatural",
                &ids[1],
                &[("value", &upper)],
            );
        }
    }

    pub fn apply(&mut self, stereotype: &Stereotype, base: &str, tags: Attributes) {
        let Stereotype {
            profile,
            name,
            metaclass,
            ..
        } = stereotype;
        let (id, key) = (format!("{base}-{name}"), format!("base_{metaclass}"));
        let all = [&[("xmi:id", &*id), (&*key, base)], tags].concat();
        let line = self.line(0, &format!("{profile}:{name}"), &all, "/>");
        self.applications += &line;
    }

    fn line(&mut self, depth: usize, tag: &str, attributes: Attributes, end: &str) -> String {
        let mut line = format!("{}<{tag}", "  ".repeat(depth + 1));
        for (key, value) in attributes {
            if value.is_empty() && *key != "value" {
                continue;
            }
            line.extend([" ", key, "=\""]);
            for character in quick_xml::escape::escape(*value).chars() {
                match character {
                    // A reader would turn them into spaces.
                    '\t' | '\n' | '\r' => line += &format!("&#{};", character as u32),
                    ..' ' | '\u{FFFE}' | '\u{FFFF}' => {
                        self.has_replaced = true;
                        line.push(char::REPLACEMENT_CHARACTER);
                    }
                    _ => line.push(character),
                }
            }
            line.push('"');
        }
        line + end + "\n"
    }
}

/// The address of one of UML's primitive types.
pub(super) fn primitive(name: &str) -> String {
    format!("{UML}/PrimitiveTypes.xmi#{name}")
}
