//! What a variable holds, and how built-ins see it.

use std::cmp::Ordering;
use std::rc::Rc;

use ontomill_datatypes::spelling::TextType;
use ontomill_store::vocab::xsd;
use ontomill_store::{Dictionary, Store, TermId};
use oxrdf::{Literal, TermRef};
use oxsdatatypes::{Date, DateTime, Duration, Time};

use super::number::Number;
use crate::Value;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Datum {
    Stored(TermId),
    /// A built-in's result that the dictionary does not hold.
    Computed(Rc<Literal>),
}

impl Datum {
    pub fn of(terms: &Dictionary, literal: Literal) -> Self {
        match terms.find(&literal) {
            Some(term) => Self::Stored(term),
            None => Self::Computed(Rc::new(literal)),
        }
    }

    pub fn stored(&self) -> Option<TermId> {
        match self {
            Self::Stored(term) => Some(*term),
            Self::Computed(_) => None,
        }
    }

    pub fn interned(&self, terms: &mut Dictionary) -> TermId {
        match self {
            Self::Stored(term) => *term,
            Self::Computed(literal) => terms.intern(&**literal),
        }
    }

    pub fn term<'a>(&'a self, terms: &'a Dictionary) -> TermRef<'a> {
        match self {
            Self::Stored(term) => terms.term(*term),
            Self::Computed(literal) => Literal::as_ref(literal).into(),
        }
    }

    pub fn value<'a>(&'a self, terms: &'a Dictionary) -> Option<Value<'a>> {
        match self {
            Self::Stored(term) => Value::of(terms, *term),
            Self::Computed(literal) => {
                let datatype = terms.find(literal.datatype())?;
                Value::spelt(terms, literal.value(), datatype)?.ok()
            }
        }
    }

    /// The same individual, or the same value as OWL sees it: 1 is 1.0, but not the double 1.
    pub fn is(&self, other: &Self, store: &Store) -> bool {
        let name = |it: &Self| it.stored().map(|it| store.aliases.representative(it));
        let value = || self.value(&store.terms);
        self == other
            || name(self).is_some_and(|it| Some(it) == name(other))
            || value().is_some_and(|it| Some(it) == other.value(&store.terms))
    }

    pub fn operand<'a>(&'a self, store: &'a Store) -> Operand<'a> {
        match (self.term(&store.terms), self) {
            (TermRef::Literal(literal), _) => {
                let (text, datatype) = (literal.value(), literal.datatype().as_str());
                let sort = match datatype.strip_prefix(xsd::NAMESPACE) {
                    _ if literal.language().is_some() => Some(Sort::Text(literal.language())),
                    Some(name) => Sort::parse(text.trim(), name),
                    None => None,
                };
                let sort = sort.unwrap_or(Sort::Other(datatype));
                Operand { text, sort }
            }
            (_, stored) => {
                let name = stored.stored().map(|it| store.aliases.representative(it));
                Operand {
                    text: stored.stored().map_or("", |it| store.terms.text(it)),
                    sort: Sort::Individual(name),
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub text: &'a str,
    pub sort: Sort<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Sort<'a> {
    Individual(Option<TermId>),
    Number(Number),
    /// With its language.
    Text(Option<&'a str>),
    Boolean(bool),
    DateTime(DateTime),
    Date(Date),
    Time(Time),
    Duration(Duration),
    /// A literal of this datatype, which is not known or forbids the spelling.
    Other(&'a str),
}

impl Sort<'_> {
    fn parse(text: &str, datatype: &str) -> Option<Self> {
        Some(match datatype {
            "boolean" if matches!(text, "true" | "1") => Self::Boolean(true),
            "boolean" if matches!(text, "false" | "0") => Self::Boolean(false),
            "dateTime" | "dateTimeStamp" => Self::DateTime(text.parse().ok()?),
            "date" => Self::Date(text.parse().ok()?),
            "time" => Self::Time(text.parse().ok()?),
            "duration" | "dayTimeDuration" | "yearMonthDuration" => {
                Self::Duration(text.parse().ok()?)
            }
            name if name == "anyURI" || TextType::named(name).is_some() => Self::Text(None),
            name => Self::Number(Number::parse(text, name)?),
        })
    }
}

impl<'a> Operand<'a> {
    pub fn number(self) -> Option<Number> {
        match self.sort {
            Sort::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The spelling of any literal, so that a number can be part of a text.
    pub fn spelling(self) -> Option<&'a str> {
        (!matches!(self.sort, Sort::Individual(_))).then_some(self.text)
    }

    /// A date stands for its first moment.
    pub fn moment(self) -> Option<DateTime> {
        match self.sort {
            Sort::DateTime(moment) => Some(moment),
            Sort::Date(date) => date.try_into().ok(),
            _ => None,
        }
    }

    /// `None` if the two have no order, as a number and a text have none.
    pub fn compare(self, other: Operand) -> Option<Ordering> {
        match (self.sort, other.sort) {
            (Sort::Number(left), Sort::Number(right)) => left.compare(right),
            (Sort::Text(left), Sort::Text(right)) => {
                (left == right).then(|| self.text.cmp(other.text))
            }
            (Sort::Boolean(left), Sort::Boolean(right)) => Some(left.cmp(&right)),
            (Sort::Time(left), Sort::Time(right)) => left.partial_cmp(&right),
            (Sort::Duration(left), Sort::Duration(right)) => left.partial_cmp(&right),
            (Sort::Individual(left), Sort::Individual(right)) => {
                (left == right).then_some(Ordering::Equal)
            }
            (Sort::Other(left), Sort::Other(right)) => {
                (left == right && self.text == other.text).then_some(Ordering::Equal)
            }
            _ => self.moment()?.partial_cmp(&other.moment()?),
        }
    }

    pub fn equals(self, other: Operand) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }
}
