//! Text to tokens (clause 7).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A reserved word or a sign.
    Symbol,
    Number,
    Binary,
    String,
    EncodedString,
    End,
    OpenRemark,
    OpenString,
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// The keyword in upper case, or the sign; else empty.
    pub symbol: &'static str,
    pub line: u32,
    pub start: usize,
    pub end: usize,
}

pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    line: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer {
            text,
            position: 0,
            line: 1,
        }
    }

    pub fn token(&mut self) -> Token {
        loop {
            let (start, line) = (self.position, self.line);
            let Some((kind, symbol)) = self.scan() else {
                continue;
            };
            let end = self.position;
            return Token {
                kind,
                symbol,
                line,
                start,
                end,
            };
        }
    }

    /// Passes a token, or else white space or a remark.
    fn scan(&mut self) -> Option<(Kind, &'static str)> {
        let kind = match self.rest() {
            [] => Kind::End,
            [b'a'..=b'z' | b'A'..=b'Z', ..] => return Some(self.word()),
            [b' ' | b'\t' | b'\n' | b'\r', ..] => {
                self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
                return None;
            }
            [b'-', b'-', ..] => {
                self.skip_while(|byte| !matches!(byte, b'\n' | b'\r'));
                return None;
            }
            [b'(', b'*', ..] => self.remark()?,
            [b'0'..=b'9', ..] => self.number(),
            [b'%', b'0' | b'1', ..] => {
                self.position += 1;
                self.skip_while(|byte| matches!(byte, b'0' | b'1'));
                Kind::Binary
            }
            [b'\'', ..] => self.string(b'\'', Kind::String),
            [b'"', ..] => self.string(b'"', Kind::EncodedString),
            rest => match sign(rest) {
                Some(sign) => {
                    self.position += sign.len();
                    return Some((Kind::Symbol, sign));
                }
                None => self.other_character()?,
            },
        };
        Some((kind, ""))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    fn skip_while(&mut self, passes: impl Fn(u8) -> bool) {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(self.position).filter(|byte| passes(**byte)) {
            self.position += 1;
            if byte == b'\n' || byte == b'\r' && bytes.get(self.position) != Some(&b'\n') {
                self.line = self.line.saturating_add(1);
            }
        }
    }

    fn word(&mut self) -> (Kind, &'static str) {
        let rest = self.rest();
        let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let word = &rest[..rest.iter().take_while(is_inside).count()];
        self.position += word.len();
        let mut buffer = [0; "END_SUBTYPE_CONSTRAINT".len()];
        let Some(upper) = buffer.get_mut(..word.len()) else {
            return (Kind::Name, "");
        };
        upper.copy_from_slice(word);
        upper.make_ascii_uppercase();
        str::from_utf8(upper).map_or((Kind::Name, ""), keyword)
    }

    fn remark(&mut self) -> Option<Kind> {
        let mut depth = 0_usize;
        loop {
            match self.rest() {
                [] => return Some(Kind::OpenRemark),
                [b'(', b'*', ..] => {
                    self.position += 2;
                    depth += 1;
                }
                [b'*', b')', ..] => {
                    self.position += 2;
                    depth -= 1;
                    if depth == 0 {
                        return None;
                    }
                }
                [b'(' | b'*', ..] => self.position += 1,
                _ => self.skip_while(|byte| !matches!(byte, b'(' | b'*')),
            }
        }
    }

    fn number(&mut self) -> Kind {
        self.skip_while(|byte| byte.is_ascii_digit());
        if let [b'.', ..] = self.rest() {
            self.position += 1;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest()
        {
            self.position += 2;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        Kind::Number
    }

    /// Published schemas wrap strings across lines, though the standard forbids it.
    fn string(&mut self, quote: u8, kind: Kind) -> Kind {
        while self.rest().first() == Some(&quote) {
            self.position += 1;
            self.skip_while(|byte| byte != quote);
            if self.rest().is_empty() {
                return Kind::OpenString;
            }
            self.position += 1;
        }
        kind
    }

    /// Byte order marks and DOS's end-of-file mark also turn up inside files that were joined.
    fn other_character(&mut self) -> Option<Kind> {
        let character = self.text[self.position..].chars().next()?;
        self.position += character.len_utf8();
        let is_blank = character.is_whitespace() || matches!(character, '\u{feff}' | '\u{1a}');
        (!is_blank).then_some(Kind::Stray)
    }
}

fn sign(text: &[u8]) -> Option<&'static str> {
    const SINGLE: &str = "().,;:=[]\\<>+-*/|{}?";
    Some(match text {
        [b':', b'<', b'>', b':', ..] => ":<>:",
        [b':', b'=', b':', ..] => ":=:",
        [b':', b'=', ..] => ":=",
        [b'<', b'=', ..] => "<=",
        [b'<', b'>', ..] => "<>",
        [b'<', b'*', ..] => "<*",
        [b'>', b'=', ..] => ">=",
        [b'*', b'*', ..] => "**",
        [b'|', b'|', ..] => "||",
        _ => {
            let position = SINGLE
                .bytes()
                .position(|sign| Some(&sign) == text.first())?;
            &SINGLE[position..=position]
        }
    })
}

/// Whether a word in either case cannot be a name.
pub fn is_reserved(word: &str) -> bool {
    matches!(keyword(&word.to_ascii_uppercase()).0, Kind::Symbol)
}

/// The words that came with the second edition remain names, as older schemas use them so. The
/// same goes for built-in functions, procedures and constants, which no production depends on.
fn keyword(word: &str) -> (Kind, &'static str) {
    macro_rules! keywords {
        ($($kind:ident: $($word:literal)*;)*) => {
            match word {
                $($($word => (Kind::$kind, $word),)*)*
                _ => (Kind::Name, ""),
            }
        };
    }
    keywords! {
        Symbol: "ABSTRACT" "AGGREGATE" "ALIAS" "AND" "ANDOR" "ARRAY" "AS" "BAG" "BEGIN" "BINARY"
            "BOOLEAN" "BY" "CASE" "CONSTANT" "DERIVE" "DIV" "ELSE" "END" "END_ALIAS" "END_CASE"
            "END_CONSTANT" "END_ENTITY" "END_FUNCTION" "END_IF" "END_LOCAL" "END_PROCEDURE"
            "END_REPEAT" "END_RULE" "END_SCHEMA" "END_SUBTYPE_CONSTRAINT" "END_TYPE" "ENTITY"
            "ENUMERATION" "ESCAPE" "FALSE" "FIXED" "FOR" "FROM" "FUNCTION" "GENERIC" "IF" "IN"
            "INTEGER" "INVERSE" "LIKE" "LIST" "LOCAL" "LOGICAL" "MOD" "NOT" "NUMBER" "OF" "ONEOF"
            "OPTIONAL" "OR" "OTHERWISE" "PROCEDURE" "QUERY" "REAL" "REFERENCE" "REPEAT" "RETURN"
            "RULE" "SCHEMA" "SELECT" "SELF" "SET" "SKIP" "STRING" "SUBTYPE" "SUPERTYPE" "THEN" "TO"
            "TRUE" "TYPE" "UNIQUE" "UNKNOWN" "UNTIL" "USE" "VAR" "WHERE" "WHILE" "XOR";
        Name: "BASED_ON" "EXTENSIBLE" "GENERIC_ENTITY" "RENAMED" "SUBTYPE_CONSTRAINT" "TOTAL_OVER"
            "WITH";
    }
}
