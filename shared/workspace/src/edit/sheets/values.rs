//! The text of a cell as a literal or an entity.

use ontomill_protocol::RowKind;
use ontomill_store::vocab::xsd;
use ontomill_store::{Dictionary, TermId};
use ontomill_tables::{Cell, Row, boolean, clean, squeeze};
use oxrdf::LiteralRef;

use super::PROPERTY_KINDS;
use super::columns::{Content, Slot};
use super::names::best;
use super::plan::{Complaint, Planner};
use crate::edit::literals;
use crate::values::cut;

const WHOLE: &str = "integer int long short byte nonNegativeInteger positiveInteger negativeInteger \
    nonPositiveInteger unsignedLong unsignedInt unsignedShort unsignedByte";
const FRACTIONAL: &str = "decimal double float";
const OTHER: &str = "string boolean date dateTime dateTimeStamp time duration dayTimeDuration \
    yearMonthDuration gYear gYearMonth gMonth gMonthDay gDay anyURI token normalizedString language \
    Name NCName NMTOKEN hexBinary base64Binary";

/// Comparing a name with all others is slow, so only the first errors get a suggestion.
const SUGGESTIONS: usize = 20;

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|it| it == name)
}

pub(super) fn datatype_named(terms: &mut Dictionary, name: &str) -> Option<TermId> {
    let name = name.to_lowercase().replace(' ', "");
    let name = match name.as_str() {
        "text" => "string",
        "number" | "numeric" | "real" => "decimal",
        "bool" | "yes/no" => "boolean",
        "url" | "uri" => "anyuri",
        other => other,
    };
    let mut known = [WHOLE, FRACTIONAL, OTHER]
        .into_iter()
        .flat_map(str::split_whitespace);
    let name = known.find(|it| it.eq_ignore_ascii_case(name))?;
    Some(terms.intern_iri(&format!("{}{name}", xsd::NAMESPACE)))
}

/// Long text is cut, so that a message stays one.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", cut(text, 80))
}

impl Planner<'_> {
    /// The value among `present` that the item stands for, or else a new one.
    pub(super) fn value(
        &mut self,
        slot: &Slot,
        item: &Cell,
        subject: TermId,
        present: &[TermId],
        may_make: bool,
    ) -> Result<TermId, Complaint> {
        if let Some(same) = present
            .iter()
            .find(|it| self.is_spelled(slot, **it, &item.text))
        {
            return Ok(*same);
        }
        let text = match slot.content {
            Content::Link(kinds) => return self.entity(&item.text, kinds, subject, may_make),
            Content::Range => {
                let class = self.look_up(&item.text, &[RowKind::Classes], None)?;
                let found = class.or_else(|| datatype_named(&mut self.store.terms, &item.text));
                return found.map_or_else(
                    || self.entity(&item.text, &[RowKind::Classes], subject, may_make),
                    Ok,
                );
            }
            Content::PropertyKind => return property_kind(&item.text),
            Content::Name => squeeze(&item.text),
            Content::Text | Content::Typed(_) => item.text.clone(),
        };
        if !slot.language.is_empty() {
            let literal = LiteralRef::new_language_tagged_literal_unchecked(&text, &slot.language);
            return Ok(self.store.terms.intern(literal));
        }
        let item = Cell {
            text,
            kind: item.kind,
        };
        for old in present {
            let datatype = self.store.terms.datatype(*old).unwrap_or(xsd::STRING);
            match self.literal(&item, datatype) {
                Ok(new) if is_same_value(&self.store.terms, *old, new) => return Ok(*old),
                // An edited value keeps its datatype.
                Ok(new) if present.len() == 1 => return Ok(new),
                _ => {}
            }
        }
        match slot.content {
            Content::Typed(datatype) => self.literal(&item, datatype),
            _ => Ok(self.store.terms.intern_string(&item.text)),
        }
    }

    /// The first is enough, since one setting decides them all.
    pub(super) fn warn_of_ambiguous_number(&mut self, slots: &[Slot]) {
        let (table, notation) = (self.table, self.notation);
        let typed = slots
            .iter()
            .filter(|it| !notation.is_evident && matches!(it.content, Content::Typed(_)));
        let found = typed.flat_map(|it| &it.columns).find_map(|column| {
            let is_open = |row: &Row| {
                notation.is_ambiguous(row.cell(*column)) && !self.is_unedited(row, *column)
            };
            Some((table.sheet.rows.iter().position(is_open)?, *column))
        });
        if let Some((row, column)) = found {
            let cell = table.sheet.rows[row].cell(column);
            let number = notation.number(cell).unwrap_or_default();
            let message = format!(
                "{} is read as {}, but the sheet does not show which mark is the decimal one.",
                quoted(&cell.text),
                without_zeros(&number)
            );
            let next_step = "If that is wrong, set the decimal mark in the mapping.".to_owned();
            self.complain(false, (row, column), (message, next_step));
        }
    }

    fn is_spelled(&self, slot: &Slot, value: TermId, text: &str) -> bool {
        let own = self.store.terms.text(value);
        match slot.content {
            Content::Name => squeeze(own) == squeeze(text),
            Content::Text | Content::Typed(_) => clean(own) == text,
            Content::Link(kinds) => self.names.reference(self.store, value, kinds) == text,
            Content::Range | Content::PropertyKind => false,
        }
    }

    fn literal(&mut self, cell: &Cell, datatype: TermId) -> Result<TermId, Complaint> {
        let (terms, notation) = (&mut self.store.terms, self.notation);
        let name = terms.local_name(datatype).to_owned();
        let (text, expected) = match name.as_str() {
            name if is_among(WHOLE, name) => {
                let number = notation.number(cell);
                let whole = number.map(|it| without_zeros(&it).to_owned());
                (
                    whole,
                    "Write a whole number, or give the column another type.",
                )
            }
            name if is_among(FRACTIONAL, name) => (
                notation.number(cell),
                "Write the number alone, without a unit, or give the column another type.",
            ),
            "boolean" => (
                boolean(&cell.text).map(|it| it.to_string()),
                "Write yes or no.",
            ),
            "date" => {
                let is_midnight = |time: &String| time.chars().all(|c| "0:.".contains(c));
                let moment = notation.moment(&cell.text);
                let date = moment.filter(|it| it.1.as_ref().is_none_or(is_midnight));
                (date.map(|it| it.0), "Write it like 2025-01-31.")
            }
            "dateTime" | "dateTimeStamp" => {
                let joined = |(date, time): (String, Option<String>)| {
                    format!("{date}T{}", time.as_deref().unwrap_or("00:00:00"))
                };
                (
                    notation.moment(&cell.text).map(joined),
                    "Write it like 2025-01-31 14:30.",
                )
            }
            _ => (None, "Correct it, or give the column another type."),
        };
        literals::typed(terms, text.as_ref().unwrap_or(&cell.text), datatype).map_err(|_| {
            (
                format!("{} is not a valid {name}.", quoted(&cell.text)),
                expected.to_owned(),
            )
        })
    }

    fn entity(
        &mut self,
        name: &str,
        kinds: &[RowKind],
        subject: TermId,
        may_make: bool,
    ) -> Result<TermId, Complaint> {
        if let Some(found) = self.look_up(name, kinds, Some(subject))? {
            return Ok(found);
        }
        let (kind, name) = (kinds[0], squeeze(name));
        if may_make && self.table.mapping.make_missing {
            let record = self.implied_record(kind, &name);
            return Ok(self.plan.records[record].term);
        }
        let directories = [
            &self.listed[kind as usize],
            self.names.directory(self.store, kind),
        ];
        let wanted = directories
            .into_iter()
            .filter(|_| self.plan.faults.len() < SUGGESTIONS);
        let next_step = match wanted.flat_map(|it| it.near(&name)).min() {
            Some((_, near)) => format!("Did you mean \"{near}\"?"),
            None => "Correct it, add it first, or choose to create missing parents and classes."
                .to_owned(),
        };
        Err((
            format!("No {} is called {}.", kind.singular(), quoted(&name)),
            next_step,
        ))
    }

    /// By IRI, label or code; in the sheet first. A name means the row's own entity only if it
    /// means no other.
    pub(super) fn look_up(
        &mut self,
        name: &str,
        kinds: &[RowKind],
        subject: Option<TermId>,
    ) -> Result<Option<TermId>, Complaint> {
        let name = squeeze(name);
        if let Some(iri) = self.names.iri(&name) {
            return Ok(Some(self.store.terms.intern_iri(&iri)));
        }
        for kind in kinds {
            let known = self.names.directory(self.store, *kind).entries(&name);
            let entries = self.listed[*kind as usize]
                .entries(&name)
                .iter()
                .chain(known);
            let others = best(&name, entries.clone().filter(|it| Some(it.term) != subject));
            match others.as_slice() {
                [] if entries.count() > 0 => return Ok(subject),
                [] => {}
                [one] => return Ok(Some(*one)),
                several => {
                    return Err((
                        format!(
                            "{} {} are called {}.",
                            several.len(),
                            kind.plural(),
                            quoted(&name)
                        ),
                        "Write the code or the IRI of the one that you mean.".to_owned(),
                    ));
                }
            }
        }
        let is_top = kinds[0] == RowKind::Classes && name == "Thing";
        Ok(is_top.then_some(ontomill_store::vocab::owl::THING))
    }
}

fn property_kind(text: &str) -> Result<TermId, Complaint> {
    let word = text.to_lowercase().replace([' ', '-', '_'], "");
    let word = word.trim_start_matches("owl:").trim_end_matches("property");
    let word = if word == "datatype" { "data" } else { word };
    let found = PROPERTY_KINDS
        .iter()
        .find(|it| it.0.replace(' ', "") == word);
    found.map(|it| it.1).ok_or_else(|| {
        (
            format!("{} is not a kind of property.", quoted(text)),
            format!(
                "Write one of these: {}.",
                PROPERTY_KINDS.map(|it| it.0).join(", ")
            ),
        )
    })
}

pub(super) fn without_zeros(number: &str) -> &str {
    match number.contains('.') {
        true => number.trim_end_matches('0').trim_end_matches('.'),
        false => number,
    }
}

/// A spreadsheet program rewrites 1.50 as 1.5, and that is no edit. Both have one datatype.
fn is_same_value(terms: &Dictionary, old: TermId, new: TermId) -> bool {
    let name = terms.datatype(old).map_or("", |it| terms.local_name(it));
    let [old, new] = [old, new].map(|it| terms.text(it).trim());
    let digits = |text| without_zeros(text).trim_start_matches(['+', '0']);
    match name {
        "boolean" => boolean(old) == boolean(new),
        "double" | "float" => old.parse::<f64>().is_ok_and(|old| new.parse() == Ok(old)),
        name if name == "decimal" || is_among(WHOLE, name) => digits(old) == digits(new),
        _ => old == new,
    }
}
