//! Lexical rules that the rule engine shares, so that it and the reasoner read a literal alike.

/// The bounds of the integer types, by local name. The extremes of `i128` stand for "none".
pub fn integer_bounds(name: &str) -> Option<(i128, i128)> {
    Some(match name {
        "integer" => (i128::MIN, i128::MAX),
        "nonNegativeInteger" => (0, i128::MAX),
        "positiveInteger" => (1, i128::MAX),
        "nonPositiveInteger" => (i128::MIN, 0),
        "negativeInteger" => (i128::MIN, -1),
        "long" => (i64::MIN.into(), i64::MAX.into()),
        "int" => (i32::MIN.into(), i32::MAX.into()),
        "short" => (i16::MIN.into(), i16::MAX.into()),
        "byte" => (i8::MIN.into(), i8::MAX.into()),
        "unsignedLong" => (0, u64::MAX.into()),
        "unsignedInt" => (0, u32::MAX.into()),
        "unsignedShort" => (0, u16::MAX.into()),
        "unsignedByte" => (0, u8::MAX.into()),
        _ => return None,
    })
}

/// Whether a decimal is below zero, and its digits before and after the point, without leading
/// or trailing zeros.
pub fn decimal(text: &str) -> Option<(bool, &str, &str)> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut all = whole.bytes().chain(fraction.bytes()).peekable();
    (all.peek().is_some() && all.all(|byte| byte.is_ascii_digit())).then_some(())?;
    let (whole, fraction) = (
        whole.trim_start_matches('0'),
        fraction.trim_end_matches('0'),
    );
    let negative = text.starts_with('-') && !(whole.is_empty() && fraction.is_empty());
    Some((negative, whole, fraction))
}

pub fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// XML's `NameStartChar`.
pub(crate) const NAME_START: [(char, char); 16] = [
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// What XML's `NameChar` has besides.
pub(crate) const NAME_REST: [(char, char); 5] = [
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

/// `xsd:string` or a type derived from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextType {
    String,
    Normalized,
    Token,
    Language,
    Name,
    NcName,
    NameToken,
}

impl TextType {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "string" => Self::String,
            "normalizedString" => Self::Normalized,
            "token" => Self::Token,
            "language" => Self::Language,
            "Name" => Self::Name,
            "NCName" => Self::NcName,
            "NMTOKEN" => Self::NameToken,
            _ => return None,
        })
    }

    /// Surrounding white space is no part of a value, unless the type allows it.
    pub fn trim(self, spelling: &str) -> &str {
        match self {
            Self::String | Self::Normalized => spelling,
            _ => spelling.trim_matches([' ', '\t', '\n', '\r']),
        }
    }

    /// Whether the text matches the type's pattern, found without an automaton.
    pub fn admits(self, text: &str) -> bool {
        let is_in = |ranges: &[(char, char)], it| ranges.iter().any(|r| (r.0..=r.1).contains(&it));
        let starts_name = |it| is_in(&NAME_START, it);
        match self {
            Self::String => true,
            Self::Normalized => !text.contains(['\t', '\n', '\r']),
            Self::Token => {
                Self::Normalized.admits(text)
                    && (text.is_empty() || !text.split(' ').any(str::is_empty))
            }
            Self::Language => text.split('-').enumerate().all(|(at, part)| {
                let fits = |it: u8| it.is_ascii_alphabetic() || (at > 0 && it.is_ascii_digit());
                (1..=8).contains(&part.len()) && part.bytes().all(fits)
            }),
            Self::Name => text.starts_with(starts_name) && Self::NameToken.admits(text),
            Self::NcName => Self::Name.admits(text) && !text.contains(':'),
            Self::NameToken => {
                let fits = |it| starts_name(it) || is_in(&NAME_REST, it);
                !text.is_empty() && text.chars().all(fits)
            }
        }
    }

    pub(crate) fn pattern(self) -> Option<&'static str> {
        Some(match self {
            Self::String => return None,
            Self::Normalized => r"[^\t\n\r]*",
            Self::Token => r"(\S+( \S+)*)?",
            Self::Language => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
            Self::Name => r"\i\c*",
            Self::NcName => r"[\i-[:]][\c-[:]]*",
            Self::NameToken => r"\c+",
        })
    }
}
