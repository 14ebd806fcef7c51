//! Quantities, their values and the limits on them.

use ontomill_axioms::{ClassExpression, DataRange};
use ontomill_store::TermId;
use ontomill_store::vocab::xsd;

use super::Opml;
use crate::building::units::Unit;
use crate::failure::{Outcome, refusal};

/// Shared by all files, so that models which were made apart speak of the same mass.
const QUANTITIES: &str = "urn:ontomill:quantity#";
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// A number in the quantity's stored unit, and whether it is allowed itself.
type Bound = (f64, bool);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Limit {
    pub quantity: TermId,
    pub of_device: bool,
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Limit {
    pub fn admits(&self, value: f64) -> bool {
        let is_above = |(bound, included): Bound| value > bound || included && value == bound;
        let is_below = |(bound, included): Bound| value < bound || included && value == bound;
        self.lower.is_none_or(is_above) && self.upper.is_none_or(is_below)
    }
}

/// A quantity, which may be new, with the unit that its numbers are typed in.
pub(crate) struct Measure {
    pub iri: String,
    pub typed: Unit,
    pub stored: Unit,
}

impl Measure {
    pub fn read(&self, text: &str) -> Outcome<f64> {
        let number = text.trim().parse::<f64>().ok();
        let number = number.filter(|it| *it == 0.0 || MAGNITUDES.contains(&it.abs()));
        let number = number.ok_or_else(|| {
            refusal(
                format!("\"{}\" is not a number of a usable size.", text.trim()),
                "Type digits with a point, such as 1500 or 2.5, between 1e-30 and 1e30.",
            )
        })?;
        Ok(self.typed.convert(number, &self.stored))
    }
}

impl Opml<'_> {
    pub fn quantities(self) -> Vec<TermId> {
        let marks = self.store.asserted().with_predicate(self.term("unit"));
        self.words.sorted(marks.map(|it| it.subject))
    }

    /// Whether it has a limit or a value. One that has neither does not keep its name from others.
    pub fn is_used(self, quantity: TermId) -> bool {
        let graph = self.store.asserted();
        let limits = graph.matching(None, None, Some(quantity));
        (limits.chain(graph.with_predicate(quantity)))
            .next()
            .is_some()
    }

    fn unit(self, symbol: &str) -> Unit {
        Unit::called(self.store, self.words, symbol)
    }

    /// The unit of its numbers, and the one that they are shown in.
    pub fn units(self, quantity: TermId) -> (Unit, Unit) {
        let unit = |name| Some(self.unit(self.store.terms.text(self.stated(quantity, name)?)));
        let stored = unit("unit").unwrap_or_else(|| self.unit(""));
        let shown = unit("shownIn").filter(|it| it.converts_to(&stored));
        (stored.clone(), shown.unwrap_or(stored))
    }

    pub fn measure(self, name: &str, unit: &str) -> Outcome<Measure> {
        let (typed, lower) = (self.unit(unit.trim()), name.to_lowercase());
        let mut namesakes = self.quantities();
        namesakes.retain(|it| self.words.label(*it).to_lowercase() == lower);
        let fitting = (namesakes.iter()).find(|it| self.units(**it).0.converts_to(&typed));
        let (iri, stored) = match (fitting, namesakes.iter().find(|it| self.is_used(**it))) {
            (Some(known), _) => (self.store.terms.key(*known), self.units(*known).0),
            (None, Some(other)) => {
                let shown = self.units(*other).1.symbol;
                return Err(refusal(
                    format!(
                        "{name} is measured in \"{shown}\", and \"{}\" does not convert to that.",
                        typed.symbol
                    ),
                    "Give a unit of the same kind by its symbol, in which case counts, such as kg, lb, mm or kW. Or name another quantity.",
                ));
            }
            (None, None) => {
                let stored = typed.coherent();
                let local = format!("{}_{}", escaped(&lower), escaped(&stored.symbol));
                (format!("{QUANTITIES}{local}"), stored)
            }
        };
        Ok(Measure { iri, typed, stored })
    }

    pub fn number(self, literal: TermId) -> Option<f64> {
        let number = self.store.terms.text(literal).trim().parse::<f64>().ok();
        number.filter(|it| it.is_finite() && self.store.terms.is_literal(literal))
    }

    pub fn amount(self, quantity: TermId, number: f64) -> String {
        let (stored, shown) = self.units(quantity);
        // Fewer digits than are stored, so that a number reads as it was typed.
        let number = stored.convert(number, &shown);
        let number: f64 = format!("{number:.10e}").parse().unwrap_or(number);
        format!("{number} {}", shown.symbol).trim_end().to_owned()
    }

    pub(super) fn limit(self, expression: &ClassExpression, of_device: bool) -> Option<Limit> {
        let ClassExpression::DataSomeValuesFrom(
            quantity,
            DataRange::Restriction(xsd::DECIMAL, facets),
        ) = expression
        else {
            return None;
        };
        self.stated(*quantity, "unit")?;
        let (mut lower, mut upper) = (None, None);
        for facet in facets {
            let (side, included) = match self.store.terms.local_name(facet.facet) {
                "minInclusive" => (&mut lower, true),
                "minExclusive" => (&mut lower, false),
                "maxInclusive" => (&mut upper, true),
                "maxExclusive" => (&mut upper, false),
                _ => return None,
            };
            if side
                .replace((self.number(facet.value)?, included))
                .is_some()
            {
                return None;
            }
        }
        let quantity = *quantity;
        Some(Limit {
            quantity,
            of_device,
            lower,
            upper,
        })
    }

    /// Such as "under 2000 kg".
    pub fn range_text(self, limit: &Limit) -> String {
        let amount = |number| self.amount(limit.quantity, number);
        if let (Some((lower, true)), Some((upper, true))) = (limit.lower, limit.upper) {
            return format!("between {} and {}", amount(lower), amount(upper));
        }
        let sides = [
            (limit.lower, ["over", "at least"]),
            (limit.upper, ["under", "at most"]),
        ];
        let worded = sides.into_iter().filter_map(|(bound, words)| {
            let (number, included) = bound?;
            Some(format!(
                "{} {}",
                words[usize::from(included)],
                amount(number)
            ))
        });
        Vec::from_iter(worded).join(" and ")
    }

    pub fn limit_text(self, owner: TermId, limit: &Limit) -> String {
        let whose = if limit.of_device {
            "the device's"
        } else if self.class_kind(owner).is_some_and(|it| it.is_model()) {
            "the environment's"
        } else {
            "the"
        };
        let quantity = self.words.label(limit.quantity);
        format!("{whose} {quantity} is {}", self.range_text(limit))
    }
}

/// Different texts stay different, as "kW" and "kW/h" must.
fn escaped(text: &str) -> String {
    let byte = |it: u8| match it.is_ascii_alphanumeric() {
        true => char::from(it).to_string(),
        false => format!("%{it:02X}"),
    };
    text.bytes().map(byte).collect()
}
