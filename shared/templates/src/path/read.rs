//! Reads a path line by line, so that a bad line spoils no other.

use super::{Line, Operand, Statement};

/// A longer path is one unreadable line.
pub const MAX_LINES: usize = 5_000;

/// Why a line cannot be read, with the next step.
type Reading<T> = Result<T, String>;

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name)
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn parse(path: &str) -> Vec<Line> {
    let path = path.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    let texts = Vec::from_iter(path.split_terminator(['\n', '\r']));
    let unreadable = |at: usize, texts: &[&str], reason| Line {
        number: at as u32 + 1,
        statement: Statement::Unreadable {
            text: texts.join("\n"),
            reason,
        },
        comment: None,
    };
    if texts.len() > MAX_LINES {
        let reason = format!("The path has over {MAX_LINES} lines. Split it into templates.");
        return vec![unreadable(0, &texts, reason)];
    }
    let (mut lines, mut next) = (Vec::new(), 0);
    while let Some(text) = texts.get(next) {
        let first = next;
        let (code, comment) = without_comment(text);
        let (mut code, mut comments) = (code.to_owned(), Vec::from_iter(comment));
        next += 1;
        while code.starts_with('/')
            && let Some((more, comment)) = texts.get(next).map(|it| without_comment(it))
            && goes_on(&code, more)
        {
            code.push_str(more);
            comments.extend(comment);
            next += 1;
        }
        lines.push(match Cursor(&code).line() {
            Ok(statement) => Line {
                number: first as u32 + 1,
                statement,
                comment: (!comments.is_empty()).then(|| comments.join(" ").trim().to_owned()),
            },
            Err(reason) => unreadable(first, &texts[first..next], reason),
        });
    }
    lines
}

/// Only an argument or a closing bracket continues a call, so one that is still being typed does
/// not swallow the next statement.
fn goes_on(call: &str, next: &str) -> bool {
    let mut argument = Cursor(next);
    !call.ends_with(")/")
        && (next.starts_with([')', ','])
            || call.ends_with(['(', ',']) && argument.name("").is_ok() && argument.eat("="))
}

fn without_comment(text: &str) -> (&str, Option<&str>) {
    let mut is_quoted = false;
    for (at, character) in text.char_indices() {
        is_quoted ^= character == '\'';
        if !is_quoted && text[at..].starts_with("--") {
            return (text[..at].trim(), Some(text[at + 2..].trim()));
        }
    }
    (text.trim(), None)
}

struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    fn line(&mut self) -> Reading<Statement> {
        let statement = self.statement()?;
        match self.0.trim() {
            "" => Ok(statement),
            _ => Err(self.expected("the end of the line")),
        }
    }

    fn statement(&mut self) -> Reading<Statement> {
        if self.0.is_empty() {
            return Ok(Statement::Blank);
        } else if self.eat("/") {
            return self.call();
        } else if self.eat("%") {
            self.require("^")?;
            let name = self.name("the name of a reference")?;
            self.require("=")?;
            let value = self.operand()?;
            self.require("%")?;
            return Ok(Statement::Bind { name, value });
        } else if !self
            .0
            .starts_with(|it: char| it.is_alphabetic() || "^$".contains(it))
        {
            return Err(self.expected("an entity, an assignment, %^reference = …% or /call(…)/"));
        }
        match self.operand()? {
            Operand::Entity(name) if self.0.is_empty() => Ok(Statement::Create(name)),
            owner => self.assignment(owner),
        }
    }

    fn assignment(&mut self, owner: Operand) -> Reading<Statement> {
        self.require(".")?;
        let attribute = self.name("an attribute")?;
        let is_link = self.eat("->");
        if !is_link && !self.eat("=") {
            return Err(self.expected("= or ->"));
        }
        let (mut typed, mut value) = (None, self.operand()?);
        if let Operand::Entity(name) = &value
            && self.eat("(")
        {
            (typed, value) = (Some(name.clone()), self.operand()?);
            self.require(")")?;
        }
        Ok(Statement::Assign {
            owner,
            attribute,
            is_link,
            typed,
            value,
        })
    }

    fn call(&mut self) -> Reading<Statement> {
        let template = self.name("the name of a template")?;
        self.require("(")?;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("a comma or )"));
            }
            let name = self.name("the name of an input")?;
            self.require("=")?;
            arguments.push((name, self.operand()?));
        }
        self.require("/")?;
        Ok(Statement::Call {
            template,
            arguments,
        })
    }

    fn operand(&mut self) -> Reading<Operand> {
        Ok(if self.eat("'") {
            Operand::Text(self.text()?)
        } else if self.eat("@") {
            Operand::Input(self.name("the name of an input")?)
        } else if self.eat("^") {
            Operand::Reference(self.name("the name of a reference")?)
        } else if self.eat("$") {
            let template = self.name("the name of a template")?;
            self.require(".")?;
            let name = self.name("the name of a reference")?;
            Operand::Output { template, name }
        } else if self
            .0
            .starts_with(|it: char| it.is_ascii_digit() || it == '-')
        {
            Operand::Text(self.take(|it| it.is_ascii_digit() || "+-.eE".contains(it)))
        } else {
            Operand::Entity(
                self.name("'text' in straight quotes, @input, ^reference or an entity")?,
            )
        })
    }

    fn text(&mut self) -> Reading<String> {
        let mut text = String::new();
        loop {
            let unclosed = "The text has no closing quote. Add one; write a quote inside it as ''.";
            let (piece, rest) = self.0.split_once('\'').ok_or(unclosed)?;
            text.push_str(piece);
            self.0 = rest.strip_prefix('\'').unwrap_or(rest);
            if self.0.len() == rest.len() {
                return Ok(text);
            }
            text.push('\'');
        }
    }

    fn name(&mut self, what: &str) -> Reading<String> {
        self.0 = self.0.trim_start();
        match self.0.starts_with(char::is_alphabetic) {
            true => Ok(self.take(is_in_name)),
            false => Err(self.expected(what)),
        }
    }

    fn take(&mut self, belongs: fn(char) -> bool) -> String {
        let end = self.0.find(|it| !belongs(it)).unwrap_or(self.0.len());
        let (taken, rest) = self.0.split_at(end);
        self.0 = rest;
        taken.to_owned()
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.0 = self.0.trim_start();
        let rest = self.0.strip_prefix(sign);
        rest.map(|rest| self.0 = rest).is_some()
    }

    fn require(&mut self, sign: &str) -> Reading<()> {
        match self.eat(sign) {
            true => Ok(()),
            false => Err(self.expected(&format!("“{sign}”"))),
        }
    }

    fn expected(&self, what: &str) -> String {
        match String::from_iter(self.0.trim().chars().take(20)) {
            rest if rest.is_empty() => format!("Expected {what} at the end. Complete the line."),
            rest => format!("Expected {what} before “{rest}”. Correct the line."),
        }
    }
}
