//! UML's names are any text. Those of EXPRESS are identifiers, in which case does not count.

use ontomill_express::is_reserved;
use rustc_hash::FxHashMap;

const MAX_CHARACTERS: usize = 250;

/// The letters that are written as these ones, or with their accents taken off.
const PLAIN: [(&str, &str); 23] = [
    ("àáâãäåāăą", "a"),
    ("æ", "ae"),
    ("çćč", "c"),
    ("ďđð", "d"),
    ("èéêëēėęě", "e"),
    ("ğ", "g"),
    ("ìíîïīįı", "i"),
    ("łľ", "l"),
    ("ñńň", "n"),
    ("òóôõöøōő", "o"),
    ("œ", "oe"),
    ("ř", "r"),
    ("śšşș", "s"),
    ("ß", "ss"),
    ("ťţț", "t"),
    ("þ", "th"),
    ("ùúûüūůűų", "u"),
    ("ýÿ", "y"),
    ("źżž", "z"),
    ("+", "_plus"),
    ("#", "_sharp"),
    ("%", "_percent"),
    ("\u{300}\u{301}\u{302}\u{303}\u{308}\u{30A}\u{327}", ""),
];

pub(super) fn identifier(name: &str) -> String {
    let mut word = String::new();
    for character in name.chars().take(MAX_CHARACTERS) {
        let lower = character.to_lowercase().next().unwrap_or(character);
        match PLAIN.iter().find(|it| it.0.contains(lower)) {
            _ if character.is_ascii_alphanumeric() || character == '_' => word.push(character),
            Some((_, plain)) => word += plain,
            None if character.is_alphanumeric() => word += &format!("u{:04x}", character as u32),
            None if word.ends_with('_') => {}
            None => word.push('_'),
        }
    }
    let word = match name.ends_with('_') {
        true => word.trim_start_matches('_'),
        false => word.trim_matches('_'),
    };
    match word {
        "" => "unnamed".to_owned(),
        _ if word.starts_with(|it: char| it.is_ascii_digit()) => format!("n{word}"),
        _ if is_reserved(word) => format!("{word}_"),
        _ => word.to_owned(),
    }
}

/// The names that are taken, in lower case, each with the last number that was put after it.
#[derive(Default)]
pub(super) struct Scope(FxHashMap<String, usize>);

impl Scope {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&name.to_ascii_lowercase())
    }

    pub fn take(&mut self, wanted: &str) -> String {
        self.take_unless(wanted, |_| false)
    }

    /// The name, with a number if it is taken here or elsewhere.
    pub fn take_unless(&mut self, wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
        let (key, mut name) = (wanted.to_ascii_lowercase(), wanted.to_owned());
        let mut number = self.0.get(&key).copied().unwrap_or(1);
        while self.has(&name) || is_taken(&name) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.0.insert(name.to_ascii_lowercase(), 1);
        self.0.insert(key, number);
        name
    }
}
