//! Reads the table of all kinds of axiom, rule and constraint, which is in `kinds/`.
//!
//! `= NAME` starts a kind. Each further entry starts with a keyword, and goes on in indented lines:
//!
//! | Keyword | Then |
//! |---|---|
//! | `model` | Turtle for the library |
//! | `swrl` | a rule |
//! | `built` | a class, and a `RuleForm` in JSON |
//! | `data` | statements, with ` . ` between them, that give each of the kind's checks a result |
//! | `gives` | a pattern that matches only with that data |
//! | `finds` | the code of a finding that only comes with that data |
//! | `mends` | the code of a finding that goes with that data |
//!
//! Names of one letter are shuffled for each kind, so that one feeds another in ever new ways.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;

use crate::session::own;

const FOLDER: &str = "tests/protocol/from_scratch/kinds";

pub const CLASSES: &str = "ABCDEF";
pub const LINKS: &str = "pqrs";
pub const NUMBERS: &str = "mn";
pub const INDIVIDUALS: &str = "abcde";

#[derive(Clone, Debug)]
pub enum Part {
    Model(String),
    Swrl(String),
    Built(String),
}

#[derive(Clone, Debug)]
pub enum Sign {
    Pattern(String),
    Code(String),
    Mended(String),
}

#[derive(Default)]
pub struct Kind {
    pub name: String,
    pub parts: Vec<Part>,
    pub facts: Vec<String>,
    pub signs: Vec<Sign>,
}

/// The text of each kind.
pub fn table() -> Vec<String> {
    let files = fs::read_dir(FOLDER).unwrap().map(|it| it.unwrap().path());
    let mut files = Vec::from_iter(files);
    files.sort();
    let text = String::from_iter(files.iter().map(|it| fs::read_to_string(it).unwrap()));
    let text = format!("\n{text}").replace("\n ", " ");
    text.split("\n= ").skip(1).map(str::to_owned).collect()
}

impl Kind {
    pub fn read(text: &str, random: &mut Rng) -> Self {
        let mut names = BTreeMap::new();
        for letters in [CLASSES, LINKS, NUMBERS, INDIVIDUALS] {
            let mut shuffled = Vec::from_iter(letters.chars());
            random.shuffle(&mut shuffled);
            names.extend(letters.chars().zip(shuffled));
        }
        let text = rename(text, |letter| {
            format!(":{}", names.get(&letter).unwrap_or(&letter))
        });
        let mut lines = text.lines().filter(|line| !line.is_empty());
        let mut kind = Self {
            name: lines.next().unwrap().to_owned(),
            ..Self::default()
        };
        for line in lines {
            let (keyword, rest) = line.split_once(' ').unwrap();
            let rest = rest.trim().to_owned();
            match keyword {
                "model" => kind.parts.push(Part::Model(rest)),
                "swrl" => kind.parts.push(Part::Swrl(rest)),
                "built" => kind.parts.push(Part::Built(rename(&rest, named))),
                "data" => kind.facts.extend(rest.split(" . ").map(str::to_owned)),
                "gives" => kind.signs.push(Sign::Pattern(rest)),
                "finds" => kind.signs.push(Sign::Code(rest)),
                "mends" => kind.signs.push(Sign::Mended(rest)),
                _ => panic!("{}: no such keyword: {keyword}", kind.name),
            }
        }
        kind
    }
}

fn named(letter: char) -> String {
    format!(r#"{{"id":"{}","label":""}}"#, own(&letter.to_string()))
}

/// Replaces each name of one letter, such as `:p`.
pub fn rename(text: &str, mut replacement: impl FnMut(char) -> String) -> String {
    let mut pieces = text.split(':');
    let mut renamed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let mut rest = piece.chars();
        let letter = rest.next().filter(char::is_ascii_alphabetic);
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        match letter {
            Some(letter) if !renamed.ends_with(is_word) && !rest.as_str().starts_with(is_word) => {
                renamed += &replacement(letter);
                renamed += rest.as_str();
            }
            _ => renamed += &format!(":{piece}"),
        }
    }
    renamed
}
