//! The instantiation path as text. Names keep their spelling, and match in either case.

mod read;

use std::fmt::{self, Display, Formatter};

pub use read::{MAX_LINES, is_name, parse};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Counted from 1. A call may go on over the next lines.
    pub number: u32,
    pub statement: Statement,
    /// What follows `--`, without the space around it.
    pub comment: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Blank,
    /// `Entity`
    Create(String),
    /// `Entity.attribute = 'text'`, `= type(@input)` or `-> Other`
    Assign {
        owner: Operand,
        attribute: String,
        is_link: bool,
        /// The member of a SELECT that a simple value is of.
        typed: Option<String>,
        value: Operand,
    },
    /// `%^name = Entity%`
    Bind {
        name: String,
        value: Operand,
    },
    /// `/template(name=@input)/`
    Call {
        template: String,
        arguments: Vec<(String, Operand)>,
    },
    /// Kept as it is, so that nothing typed is lost.
    Unreadable {
        text: String,
        reason: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// `'text'`
    Text(String),
    /// `@name`
    Input(String),
    /// `^name`
    Reference(String),
    /// The instance of this entity that was created last.
    Entity(String),
    /// `$template.name`: a reference of the last call of this template.
    Output { template: String, name: String },
}

impl Statement {
    pub fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Assign { owner, value, .. } => vec![owner, value],
            Self::Bind { value, .. } => vec![value],
            Self::Call { arguments, .. } => arguments.iter_mut().map(|it| &mut it.1).collect(),
            Self::Blank | Self::Create(_) | Self::Unreadable { .. } => Vec::new(),
        }
    }
}

pub fn print(lines: &[Line]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

impl Display for Line {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match (&self.statement, self.comment.as_deref()) {
            (statement, None) => write!(out, "{statement}"),
            (Statement::Blank, Some(comment)) => out.write_str(format!("-- {comment}").trim_end()),
            (statement, Some(comment)) => {
                out.write_str(format!("{statement} -- {comment}").trim_end())
            }
        }
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Blank => Ok(()),
            Self::Create(text) | Self::Unreadable { text, .. } => out.write_str(text),
            Self::Assign {
                owner,
                attribute,
                is_link,
                typed,
                value,
            } => {
                let sign = if *is_link { "->" } else { "=" };
                match typed {
                    Some(typed) => write!(out, "{owner}.{attribute} {sign} {typed}({value})"),
                    None => write!(out, "{owner}.{attribute} {sign} {value}"),
                }
            }
            Self::Bind { name, value } => write!(out, "%^{name} = {value}%"),
            Self::Call {
                template,
                arguments,
            } => {
                let arguments = arguments.iter().map(|it| format!("{}={}", it.0, it.1));
                write!(
                    out,
                    "/{template}({})/",
                    Vec::from_iter(arguments).join(", ")
                )
            }
        }
    }
}

impl Display for Operand {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => write!(out, "'{}'", text.replace('\'', "''")),
            Self::Input(name) => write!(out, "@{name}"),
            Self::Reference(name) => write!(out, "^{name}"),
            Self::Entity(name) => out.write_str(name),
            Self::Output { template, name } => write!(out, "${template}.{name}"),
        }
    }
}
