//! Simple values as text, whether they stand in a path, a form or a cell.

use ontomill_express::{Declared, Definition, Domain, Model};
use ontomill_ontostep::underlying;
use ontomill_protocol::Narrowing;

/// The canonical text of a value, or else what it should have been, such as `a whole number`.
/// Equal values have the same canonical text.
pub fn read(model: &Model, domain: &Domain, text: &str) -> Result<String, String> {
    let word = text.trim();
    if let Some(items) = items(model, domain) {
        let word = word.trim_matches('.').to_lowercase();
        let word = match word.as_str() {
            own if items.iter().any(|it| it == own) => own,
            "t" | "yes" | "1" => "true",
            "f" | "no" | "0" => "false",
            "u" => "unknown",
            other => other,
        };
        let item = items.iter().find(|it| *it == word).cloned();
        return item.ok_or_else(|| format!("one of {}", items.join(", ")));
    }
    let (value, wanted) = match underlying(model, domain) {
        Domain::String(Some(width)) => {
            let (length, limit) = (text.chars().count(), width.length as usize);
            let fits = length == limit || length < limit && !width.is_fixed;
            let bound = if width.is_fixed { "exactly" } else { "at most" };
            let wanted = || format!("a text of {bound} {limit} characters");
            return fits.then(|| text.to_owned()).ok_or_else(wanted);
        }
        Domain::String(None) | Domain::Unknown => return Ok(text.to_owned()),
        Domain::Integer => {
            let whole = word.split_once('.');
            let whole = whole.filter(|it| it.1.bytes().all(|it| it == b'0'));
            let number = whole.map_or(word, |it| it.0).parse::<i128>().ok();
            (number.map(|it| it.to_string()), "a whole number")
        }
        Domain::Real | Domain::Number => {
            let number = word.parse::<f64>().ok().filter(|it| it.is_finite());
            let text = number.map(|it| format!("{:?}", it + 0.0));
            let text = text.map(|it| it.trim_end_matches(".0").to_owned());
            (text, "a number")
        }
        Domain::Binary(_) => {
            let is_valid = word.starts_with(['0', '1', '2', '3'])
                && word.bytes().all(|it| it.is_ascii_hexdigit());
            let wanted = "a binary value, as Part 21 writes it";
            (is_valid.then(|| word.to_ascii_uppercase()), wanted)
        }
        _ => (None, "a value of this type, which no text can be"),
    };
    value.ok_or_else(|| wanted.to_owned())
}

/// All values of an enumeration or a truth type.
pub fn items(model: &Model, domain: &Domain) -> Option<Vec<String>> {
    let words: &[&str] = match underlying(model, domain) {
        Domain::Boolean => &["true", "false"],
        Domain::Logical => &["true", "false", "unknown"],
        Domain::Declared(Declared::Type(id)) => match &model[*id].definition {
            Definition::Enumeration(items) => return Some(items.clone()),
            _ => return None,
        },
        _ => return None,
    };
    Some(words.iter().map(|it| (*it).to_owned()).collect())
}

pub fn is_number(model: &Model, domain: &Domain) -> bool {
    let domain = underlying(model, domain);
    matches!(domain, Domain::Integer | Domain::Real | Domain::Number)
}

/// Both are in canonical form.
pub fn meets(narrowing: &Narrowing, value: &str) -> bool {
    match narrowing {
        Narrowing::Value(fixed) => fixed == value,
        Narrowing::OneOf(values) => values.iter().any(|it| it == value),
        Narrowing::Range { min, max } => {
            let number = |text: &str| text.parse().unwrap_or(f64::NAN);
            min.as_ref().is_none_or(|it| number(it) <= number(value))
                && max.as_ref().is_none_or(|it| number(value) <= number(it))
        }
    }
}

/// Such as `at least 300`.
pub fn in_words(narrowing: &Narrowing) -> String {
    match narrowing {
        Narrowing::Value(value) => value.clone(),
        Narrowing::OneOf(values) => format!("one of {}", values.join(", ")),
        Narrowing::Range { min, max } => match (min, max) {
            (Some(min), Some(max)) => format!("from {min} to {max}"),
            (Some(min), None) => format!("at least {min}"),
            (None, Some(max)) => format!("at most {max}"),
            (None, None) => "any number".to_owned(),
        },
    }
}
