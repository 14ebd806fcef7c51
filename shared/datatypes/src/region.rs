//! The sets that datatypes and facets give, with no value listed.

use std::array::from_fn;

use crate::Fault;
use crate::line::Line;
use crate::number::Number;
use crate::stratum::{Cut, Stratum};
use crate::text::{Strings, Tagged};
use crate::value::{Meaning, Value};

/// A subset of each of the disjoint parts of the data domain.
#[derive(Debug)]
pub(crate) struct Region {
    pub lines: [Line<Cut>; Stratum::ALL.len()],
    pub uris: Strings,
    pub plain: Strings,
    pub tagged: Tagged,
}

impl Region {
    /// Everything or nothing.
    pub fn constant(inside: bool) -> Self {
        Self {
            lines: from_fn(|_| Line::constant(inside)),
            uris: Strings::constant(inside),
            plain: Strings::constant(inside),
            tagged: Tagged::in_any_language(Strings::constant(inside)),
        }
    }

    pub fn complement(&self) -> Self {
        Self {
            lines: self.lines.each_ref().map(Line::complement),
            uris: self.uris.complement(),
            plain: self.plain.complement(),
            tagged: self.tagged.complement(),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            lines: from_fn(|at| self.lines[at].intersection(&other.lines[at])),
            uris: self.uris.intersection(&other.uris),
            plain: self.plain.intersection(&other.plain),
            tagged: self.tagged.intersection(&other.tagged),
        }
    }

    pub fn check_size(&self) -> Result<(), Fault> {
        let mut all = self.tagged.parts().chain([&self.uris, &self.plain]);
        all.try_for_each(Strings::check_size)
    }

    pub fn contains(&self, value: &Value) -> bool {
        let line = |stratum: Stratum| &self.lines[stratum as usize];
        match value.meaning() {
            Meaning::Point(stratum, position, _) => line(*stratum).covers(position),
            Meaning::Binary(stratum, bytes) => line(*stratum).covers(&Number::whole(bytes.len())),
            Meaning::Text(text, None) => self.plain.contains(text),
            Meaning::Text(text, Some(tag)) => self.tagged.contains(text, tag),
            Meaning::Uri(text) => self.uris.contains(text),
            Meaning::Xml(_) => line(Stratum::Xml).is_constant(true),
        }
    }

    /// In no particular order, or `None` if there are more than `limit`.
    pub fn values(&self, limit: usize) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        for (stratum, line) in Stratum::ALL.iter().zip(&self.lines) {
            values.extend(stratum.values(line, limit - values.len())?);
        }
        // A tag can always be made longer and still match the same ranges.
        self.tagged.is_empty().then_some(())?;
        for text in self.plain.members(limit - values.len())? {
            values.push(Value::new(Meaning::plain(&text)));
        }
        for text in self.uris.members(limit - values.len())? {
            values.push(Value::new(Meaning::Uri(text.into())));
        }
        Some(values)
    }
}
