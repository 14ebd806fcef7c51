//! The types and multiplicities of properties.

use ontomill_formats::excerpt;

use super::classifiers::Classes;
use super::tree::{Node, Reading, Target};
use crate::profiles::TYPE;

/// What UML, XML Schema, Ecore, SQL and programming languages call them.
const SIMPLE: [(&str, &str); 7] = [
    (
        "STRING",
        "string str char character varchar nvarchar text token normalizedstring anyuri uri url uuid \
         guid date time datetime timestamp duration localdate localtime localdatetime \
         zoneddatetime instant characterstring",
    ),
    (
        "INTEGER",
        "integer int long short byte bigint biginteger smallint tinyint natural unlimitednatural \
         unlimitedinteger nonnegativeinteger positiveinteger unsignedint unsignedlong unsignedshort uint ulong",
    ),
    ("REAL", "real float double decimal bigdecimal numeric"),
    ("NUMBER", "number"),
    ("BOOLEAN", "boolean bool"),
    ("LOGICAL", "logical"),
    ("BINARY", "binary blob bytearray base64binary hexbinary"),
];

pub(super) const AS_TEXT: &str = "These have no type that is known here, and are read as STRING";

#[derive(Clone, Copy)]
pub(super) enum Typed<'a> {
    Simple(&'static str),
    Declared(usize),
    /// A width or an aggregate that EXPRESS writes in place.
    Anonymous(Node<'a>),
    /// With the name that it has in another file, or here as something that is no class.
    Foreign(&'a str),
    Untyped,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Multiplicity {
    pub lower: u32,
    pub upper: Option<u32>,
}

impl Multiplicity {
    pub const ANY: Self = Self {
        lower: 0,
        upper: None,
    };

    pub fn is_many(self) -> bool {
        self.upper.is_none_or(|it| it > 1)
    }
}

pub(super) fn is_end(property: Node) -> bool {
    property.tag() == "ownedEnd" || property.get("association").is_some()
}

pub(super) fn simple_type(name: &str) -> Option<&'static str> {
    // As in `xs:string`, `java.lang.String`, `varchar(20)` and Ecore's `EInt`.
    let name = name.split('(').next()?.rsplit([':', '.']).next()?;
    let is_ecore = |rest: &&str| rest.starts_with(char::is_uppercase);
    let name = name.strip_prefix('E').filter(is_ecore).unwrap_or(name);
    let name = name.replace([' ', '_'], "").to_ascii_lowercase();
    let mut kinds = SIMPLE.iter();
    kinds
        .find(|it| it.1.split_whitespace().any(|it| it == name))
        .map(|it| it.0)
}

impl<'a> Classes<'a> {
    pub fn typed(&self, node: Node<'a>, key: &'static str) -> Reading<Typed<'a>> {
        let name = match node.targets(key).next() {
            None => return Ok(Typed::Untyped),
            Some(Target::Here(target)) => match self.positions.get(&target.at) {
                Some(position) => return Ok(Typed::Declared(*position)),
                None if target.applied(&TYPE).is_some() => return Ok(Typed::Anonymous(target)),
                None => target.name(),
            },
            Some(Target::Elsewhere(name)) => name,
            // Enterprise Architect has `EAJava_int`, and does not always declare it.
            Some(Target::Dangling(id)) => match id.split_once('_') {
                Some((language, name)) if language.starts_with("EA") && language != "EAID" => name,
                _ if simple_type(id).is_some() => id,
                _ => return node.dangling(key, id),
            },
        };
        Ok(simple_type(name).map_or(Typed::Foreign(name), Typed::Simple))
    }

    /// The entity that a property is typed by.
    pub fn target(&self, property: Node<'a>) -> Reading<Option<usize>> {
        Ok(match self.typed(property, "type")? {
            Typed::Declared(position) => self.entity(self.all[position].node),
            _ => None,
        })
    }

    pub fn multiplicity(&mut self, property: Node<'a>, is_inverse: bool) -> Reading<Multiplicity> {
        let limit = |tag, key| match property.child(tag) {
            Some(literal) => Some(literal.get("value").unwrap_or(literal.text("body")).trim()),
            None => property.get(key),
        };
        let (lower, upper) = match (limit("lowerValue", "lower"), limit("upperValue", "upper")) {
            (None, None) if self.has_open_ends && is_end(property) => {
                ("0", if is_inverse { "*" } else { "1" })
            }
            (Some(both), _) | (_, Some(both)) if both.contains("..") => {
                both.split_once("..").unwrap_or_default()
            }
            (Some(only), None) if !matches!(only, "" | "0") => (only, only),
            (lower, upper) => (lower.unwrap_or("1"), upper.unwrap_or("1")),
        };
        let mut number = |text: &str, empty| match text.trim() {
            "" => Some(empty),
            "*" | "-1" | "n" | "N" => None,
            text => text.parse().ok().or_else(|| {
                let item = format!("{} of {}", excerpt(text), property.label());
                self.notes
                    .add("These bounds are no numbers, and are left open", item);
                None
            }),
        };
        // A literal without a value is 0, which tools do not mean as an upper bound.
        let lower = number(lower, 0).unwrap_or(0);
        let upper = number(upper, lower.max(1));
        if upper.is_some_and(|upper| upper < lower) {
            let message = format!(
                "The lower bound of {} is above its upper bound.",
                property.label()
            );
            return property.refuse(message, "Correct its multiplicity.");
        }
        Ok(Multiplicity { lower, upper })
    }
}
