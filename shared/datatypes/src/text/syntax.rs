//! Respells the regular expressions of XML Schema and XPath for the `regex` crates.

use std::iter::Peekable;
use std::str::Chars;

use crate::spelling::{NAME_REST, NAME_START};

/// The Unicode blocks that a pattern can name. The `regex` crates know none.
const BLOCKS: [(&str, char, char); 12] = [
    ("BasicLatin", '\0', '\u{7F}'),
    ("Latin-1Supplement", '\u{80}', '\u{FF}'),
    ("LatinExtended-A", '\u{100}', '\u{17F}'),
    ("LatinExtended-B", '\u{180}', '\u{24F}'),
    ("Greek", '\u{370}', '\u{3FF}'),
    ("GreekandCoptic", '\u{370}', '\u{3FF}'),
    ("Cyrillic", '\u{400}', '\u{4FF}'),
    ("Hebrew", '\u{590}', '\u{5FF}'),
    ("Arabic", '\u{600}', '\u{6FF}'),
    ("Hiragana", '\u{3040}', '\u{309F}'),
    ("Katakana", '\u{30A0}', '\u{30FF}'),
    ("CJKUnifiedIdeographs", '\u{4E00}', '\u{9FFF}'),
];

/// An `xsd:pattern`, in which `^` and `$` are ordinary characters. The result must match the
/// whole text. `None` for an escape that is not known.
pub fn respell_schema_pattern(pattern: &str) -> Option<String> {
    let mut is_known = true;
    let respelt = respell(pattern, |char, rest| match char {
        '.' => Some(r"[^\n\r]".to_owned()),
        '^' | '$' => Some(format!(r"\{char}")),
        '\\' if rest
            .peek()
            .is_some_and(|it| !"iIcCdDnrt".contains(*it) && it.is_alphanumeric()) =>
        {
            let class = schema_class(rest);
            is_known &= class.is_some();
            class
        }
        _ => None,
    });
    is_known.then_some(respelt)
}

/// A pattern as SPARQL's `REGEX` reads it.
pub fn respell_xpath_pattern(pattern: &str, ignores_space: bool) -> String {
    respell(pattern, |char, _| {
        (ignores_space && matches!(char, ' ' | '\t' | '\n' | '\r')).then(String::new)
    })
}

/// `dialect` may replace any escape, and any character that is not in brackets.
fn respell(
    pattern: &str,
    mut dialect: impl FnMut(char, &mut Peekable<Chars>) -> Option<String>,
) -> String {
    let (mut respelt, mut class_starts) = (String::new(), Vec::new());
    let mut chars = pattern.chars().peekable();
    while let Some(char) = chars.next() {
        let class_start = class_starts.last().copied();
        if (char == '\\' || class_start.is_none())
            && let Some(replacement) = dialect(char, &mut chars)
        {
            respelt += &replacement;
            continue;
        }
        match (char, class_start) {
            ('\\', _) => match chars.next() {
                Some(it @ ('i' | 'I')) => respelt += &class(it == 'I', &NAME_START),
                Some(it @ ('c' | 'C')) => {
                    respelt += &class(it == 'C', &[&NAME_START[..], &NAME_REST].concat());
                }
                // Escaped, these would mean the edge of a word.
                Some(bracket @ ('<' | '>')) => respelt.push(bracket),
                escaped => respelt.extend([char].into_iter().chain(escaped)),
            },
            // What is subtracted from gets brackets of its own, so that its `^` applies first.
            ('-', Some(start)) if chars.next_if_eq(&'[').is_some() => {
                respelt.insert(start, '[');
                respelt += "]--";
                class_starts.push(respelt.len());
                respelt.push('[');
            }
            ('-', Some(_)) if respelt.ends_with('-') && !respelt.ends_with(r"\-") => {
                respelt += r"\-";
            }
            // After an opening bracket, a colon could start a POSIX class.
            ('&' | '~' | '[' | ':', Some(_)) => respelt.extend(['\\', char]),
            _ => {
                match char {
                    '[' => class_starts.push(respelt.len()),
                    ']' => _ = class_starts.pop(),
                    _ => {}
                }
                respelt.push(char);
            }
        }
    }
    respelt
}

/// The class whose name follows a backslash, where XML Schema defines it in its own way.
fn schema_class(rest: &mut Peekable<Chars>) -> Option<String> {
    let letter = rest.next()?;
    let respelt = match letter {
        's' => r"[ \t\n\r]",
        'S' => r"[^ \t\n\r]",
        'w' => r"[^\p{P}\p{Z}\p{C}]",
        'W' => r"[\p{P}\p{Z}\p{C}]",
        'p' | 'P' => {
            rest.next_if_eq(&'{')?;
            let name = String::from_iter(std::iter::from_fn(|| rest.next_if(|it| *it != '}')));
            rest.next()?;
            let Some(block) = name.strip_prefix("Is") else {
                return Some(format!(r"\{letter}{{gc={name}}}"));
            };
            let (_, first, last) = BLOCKS.iter().find(|it| it.0 == block)?;
            return Some(class(letter == 'P', &[(*first, *last)]));
        }
        _ => return None,
    };
    Some(respelt.to_owned())
}

fn class(is_negated: bool, ranges: &[(char, char)]) -> String {
    let range = |it: &(char, char)| format!("{}-{}", it.0.escape_unicode(), it.1.escape_unicode());
    let negation = if is_negated { "^" } else { "" };
    format!(
        "[{negation}{}]",
        String::from_iter(ranges.iter().map(range))
    )
}
