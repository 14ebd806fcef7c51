//! Between the store's terms and the protocol's plain values.

use ontomill_owl::Labels;
use ontomill_protocol::{Named, Page, Statement, Value, Window};
use ontomill_store::{Dictionary, Message, Store, TermId, Triple};
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};

use crate::failure::{Outcome, not_there};

/// Puts terms into one reader's words.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    terms: &'a Dictionary,
    pub labels: Labels<'a>,
}

impl<'a> Words<'a> {
    pub fn new(store: &'a Store, languages: &'a [String]) -> Self {
        Self {
            terms: &store.terms,
            labels: Labels::new(store, languages),
        }
    }

    pub fn label(self, term: TermId) -> String {
        self.labels.label(term)
    }

    pub fn spelling(self, term: TermId) -> &'a str {
        self.terms.text(term)
    }

    pub fn named(self, term: TermId) -> Named {
        Named {
            id: self.terms.key(term),
            label: self.label(term),
        }
    }

    pub fn value(self, term: TermId) -> Value {
        match self.terms.term(term) {
            TermRef::Literal(literal) => literal_value(literal),
            _ => Value::Entity(self.named(term)),
        }
    }

    pub fn statement(self, triple: Triple) -> Statement {
        Statement {
            subject: self.terms.key(triple.subject),
            property: self.terms.key(triple.predicate),
            value: self.value(triple.object),
        }
    }

    pub fn sentence(self, message: &Message) -> String {
        message.render(|term| self.label(term))
    }

    /// Sorts distinct terms as a reader expects them.
    pub fn sorted(self, terms: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let mut sorted: Vec<_> = terms.into_iter().collect();
        sorted.sort_by_cached_key(|term| {
            let kind = self
                .terms
                .datatype(*term)
                .map(|datatype| self.terms.text(datatype));
            (
                sort_key(&self.label(*term)),
                self.terms.text(*term),
                kind,
                self.terms.language(*term),
            )
        });
        sorted.dedup();
        sorted
    }

    pub fn all_named(self, terms: impl IntoIterator<Item = TermId>) -> Vec<Named> {
        self.sorted(terms)
            .into_iter()
            .map(|term| self.named(term))
            .collect()
    }
}

pub(crate) fn literal_value(literal: LiteralRef) -> Value {
    Value::Literal {
        text: literal.value().to_owned(),
        datatype: literal.datatype().as_str().to_owned(),
        language: literal.language().map(str::to_owned),
    }
}

/// The term with this id, if any triple still mentions it.
pub(crate) fn entity(store: &Store, id: &str) -> Outcome<TermId> {
    let is_mentioned = |term: &TermId| {
        let term = Some(*term);
        let patterns = [(term, None, None), (None, term, None), (None, None, term)];
        patterns
            .into_iter()
            .any(|(s, p, o)| store.entailed().matching(s, p, o).next().is_some())
    };
    store
        .terms
        .find_key(id)
        .filter(is_mentioned)
        .ok_or_else(|| not_there(id))
}

/// The triple that a statement stands for, if it holds.
pub(crate) fn triple(store: &Store, statement: &Statement) -> Outcome<Triple> {
    let terms = &store.terms;
    let object = match &statement.value {
        Value::Entity(entity) => terms.find_key(&entity.id),
        Value::Literal {
            text,
            language: Some(tag),
            ..
        } => terms.find(LiteralRef::new_language_tagged_literal_unchecked(text, tag)),
        Value::Literal { text, datatype, .. } => terms.find(LiteralRef::new_typed_literal(
            text,
            NamedNodeRef::new_unchecked(datatype),
        )),
    };
    let found = || {
        Some(Triple::new(
            terms.find_key(&statement.subject)?,
            terms.find_key(&statement.property)?,
            object?,
        ))
    };
    found()
        .filter(|t| {
            store.is_asserted(*t) || store.entailed().contains(t.subject, t.predicate, t.object)
        })
        .ok_or_else(|| not_there("That statement"))
}

/// Orders without regard to case, and numbers by their value: "Part 2" comes before "Part 10".
pub(crate) fn sort_key(label: &str) -> String {
    let mut key = String::with_capacity(label.len() + 2);
    push_sort_key(&label.to_lowercase(), &mut key);
    key
}

pub(crate) fn push_sort_key(lowercase: &str, key: &mut String) {
    let mut rest = lowercase;
    while let Some(start) = rest.bytes().position(|byte| byte.is_ascii_digit()) {
        let (before, from_digits) = rest.split_at(start);
        rest = from_digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = from_digits[..from_digits.len() - rest.len()].trim_start_matches('0');
        key.push_str(before);
        key.extend(['0', char::from(digits.len().min(127) as u8)]);
        key.push_str(digits);
    }
    key.push_str(rest);
}

/// Makes only the rows within the window.
pub(crate) fn page<T, R>(
    all: &[T],
    window: Window,
    located: Option<usize>,
    row: impl FnMut(&T) -> R,
) -> Page<R> {
    let offset = window.offset.min(all.len());
    Page {
        offset,
        rows: all[offset..].iter().take(window.limit).map(row).collect(),
        total: all.len(),
        located,
    }
}

/// At most so many characters of a text, and then an ellipsis.
pub(crate) fn cut(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::sort_key;

    #[test]
    fn labels_sort_by_number_and_without_case() {
        let mut labels = ["part 10", "Part 2", "axle", "Part 02b", "Part"];
        labels.sort_by_key(|label| sort_key(label));
        assert_eq!(labels, ["axle", "Part", "Part 2", "Part 02b", "part 10"]);
    }
}
