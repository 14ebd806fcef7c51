//! Which units convert into which: the common ones, and all of QUDT's if that is open.

use ontomill_store::Store;

use crate::values::Words;
use crate::view::steward::{policy::stated, units};

const QUDT_UNITS: &str = "http://qudt.org/vocab/unit/";
const MULTIPLIER: &str = "http://qudt.org/schema/qudt/conversionMultiplier";
const OFFSET: &str = "http://qudt.org/schema/qudt/conversionOffset";
const DIMENSION: &str = "http://qudt.org/schema/qudt/hasDimensionVector";

/// By QUDT's name for the dimension: each unit's symbol, its name in QUDT, how many of the SI unit
/// it is, and what is added to a value first.
const COMMON: [(&str, &str); 13] = [
    (
        "A0E0L0I0M1H0T0D0",
        "mg:MilliGM:1e-6 g:GM:1e-3 kg:KiloGM:1 t:TONNE:1e3 oz:OZ:0.028349523125 lb:LB:0.45359237",
    ),
    (
        "A0E0L1I0M0H0T0D0",
        "µm:MicroM:1e-6 mm:MilliM:1e-3 cm:CentiM:1e-2 dm:DeciM:0.1 m:M:1 km:KiloM:1e3 in:IN:0.0254 ft:FT:0.3048",
    ),
    (
        "A0E0L2I0M0H0T0D0",
        "mm²:MilliM2:1e-6 cm²:CentiM2:1e-4 m²:M2:1 in²:IN2:0.00064516 ft²:FT2:0.09290304",
    ),
    (
        "A0E0L3I0M0H0T0D0",
        "mm³:MilliM3:1e-9 cm³:CentiM3:1e-6 dm³:DeciM3:1e-3 L:L:1e-3 m³:M3:1 in³:IN3:1.6387064e-5 ft³:FT3:0.028316846592",
    ),
    (
        "A0E0L-3I0M1H0T0D0",
        "kg/m³:KiloGM-PER-M3:1 g/cm³:GM-PER-CentiM3:1e3 kg/dm³:KiloGM-PER-DeciM3:1e3 lb/in³:LB-PER-IN3:27679.904710203125",
    ),
    (
        "A0E0L0I0M0H0T1D0",
        "ms:MilliSEC:1e-3 s:SEC:1 min:MIN:60 h:HR:3600",
    ),
    (
        "A0E0L0I0M0H1T0D0",
        "K:K:1 °C:DEG_C:1:273.15 °F:DEG_F:0.5555555555555556:459.67",
    ),
    ("A0E0L1I0M1H0T-2D0", "N:N:1 kN:KiloN:1e3"),
    (
        "A0E0L-1I0M1H0T-2D0",
        "Pa:PA:1 kPa:KiloPA:1e3 MPa:MegaPA:1e6 N/mm²:N-PER-MilliM2:1e6 GPa:GigaPA:1e9 bar:BAR:1e5 psi:PSI:6894.757293168362",
    ),
    ("A0E0L2I0M1H0T-2D0", "J:J:1 kJ:KiloJ:1e3 kWh:KiloW-HR:3.6e6"),
    ("A0E0L2I0M1H0T-3D0", "W:W:1 kW:KiloW:1e3"),
    ("A0E-1L2I0M1H0T-3D0", "mV:MilliV:1e-3 V:V:1 kV:KiloV:1e3"),
    ("A0E1L0I0M0H0T0D0", "mA:MilliA:1e-3 A:A:1"),
];

/// A converted value keeps this many decimal places of the unit that it was in. Rounding is what
/// makes 10,050 g equal to 10.05 kg.
const PLACES: i32 = 9;

#[derive(Clone)]
pub(crate) struct Unit {
    pub symbol: String,
    /// The texts by which data names it.
    pub spellings: Vec<String>,
    /// Empty for a unit that is only a symbol.
    dimension: String,
    multiplier: f64,
    offset: f64,
}

impl Unit {
    pub fn called(store: &Store, words: Words, text: &str) -> Self {
        let common = |text: &str| {
            let name = text.strip_prefix(QUDT_UNITS).unwrap_or(text);
            common_units().find(|unit| unit.spellings.iter().any(|it| it == name))
        };
        let from_qudt = || {
            let matches = units::matches(store, words, text)?;
            let found = matches.into_iter().find(|it| it.is_meant)?;
            common(&found.unit.id).or_else(|| Self::described(store, &found.unit.id, found.symbol))
        };
        let mut unit = common(text).or_else(from_qudt).unwrap_or_else(|| Self {
            symbol: text.to_owned(),
            spellings: Vec::new(),
            dimension: String::new(),
            multiplier: 1.0,
            offset: 0.0,
        });
        unit.add_spellings(&[text.to_owned()]);
        unit
    }

    fn described(store: &Store, iri: &str, symbol: String) -> Option<Self> {
        let (terms, unit) = (&store.terms, store.terms.find_iri(iri)?);
        let number = |property| {
            let number = terms.text(stated(store, unit, property)?).parse::<f64>();
            number.ok().filter(|it| it.is_finite())
        };
        let multiplier = number(MULTIPLIER).filter(|it| *it > 0.0);
        let dimension = stated(store, unit, DIMENSION).map(|it| terms.local_name(it));
        // Currencies, counts and ratios all lack a dimension, and are not alike for that.
        let dimension = dimension.filter(|it| multiplier.is_some() && !it.ends_with("D1"));
        let mut unit = Self {
            spellings: vec![terms.local_name(unit).to_owned()],
            symbol: symbol.clone(),
            dimension: dimension.unwrap_or_default().to_owned(),
            multiplier: multiplier.unwrap_or(1.0),
            offset: number(OFFSET).unwrap_or(0.0),
        };
        unit.add_spellings(&[symbol]);
        Some(unit)
    }

    pub fn add_spellings(&mut self, more: &[String]) {
        for spelling in more {
            if !self.spellings.contains(spelling) {
                self.spellings.push(spelling.clone());
            }
        }
    }

    pub fn has_dimension(&self) -> bool {
        !self.dimension.is_empty()
    }

    pub fn converts_to(&self, other: &Self) -> bool {
        self.symbol == other.symbol || self.has_dimension() && self.dimension == other.dimension
    }

    /// This unit first, then those that convert into it: the common ones and those in use.
    pub fn with_kin(&self, in_use: &[Self]) -> Vec<Self> {
        let mut all = vec![self.clone()];
        let others = common_units().chain(in_use.iter().cloned());
        for other in others.filter(|it| it.converts_to(self)) {
            match all.iter_mut().find(|it| it.symbol == other.symbol) {
                Some(known) => known.add_spellings(&other.spellings),
                None => all.push(other),
            }
        }
        all
    }

    /// The SI unit of its dimension if that is a common one, else itself.
    pub fn coherent(&self) -> Self {
        let is_coherent = |it: &Self| (it.multiplier, it.offset) == (1.0, 0.0);
        let found = common_units().find(|it| it.converts_to(self) && is_coherent(it));
        found.unwrap_or_else(|| self.clone())
    }

    pub fn convert(&self, number: f64, target: &Self) -> f64 {
        let scaled = (number + self.offset) * self.multiplier / target.multiplier;
        if target.offset == 0.0 {
            return tidy(scaled);
        }
        let scale = 10_f64.powi(PLACES);
        // Adding zero takes the sign off a negative zero.
        ((scaled - target.offset) * scale).round() / scale + 0.0
    }

    /// The SPARQL expression for a number of this unit in another.
    pub fn conversion(&self, number: &str, target: &Self) -> String {
        let factor = tidy(self.multiplier / target.multiplier);
        let shift = tidy(self.offset * self.multiplier / target.multiplier - target.offset);
        if (factor, shift) == (1.0, 0.0) {
            return format!("+{number}");
        }
        let scale = PLACES - factor.log10().floor() as i32;
        let shift = match shift {
            0.0 => String::new(),
            _ if shift < 0.0 => format!(" - {}e{scale}", -shift),
            _ => format!(" + {shift}e{scale}"),
        };
        format!("ROUND({number} * {factor}e{scale}{shift}) / 1e{scale}")
    }
}

/// Without the noise that division leaves in the last digits.
fn tidy(number: f64) -> f64 {
    format!("{number:.13e}").parse().unwrap_or(number)
}

fn common_units() -> impl Iterator<Item = Unit> {
    COMMON.into_iter().flat_map(|(dimension, units)| {
        units.split(' ').filter_map(move |unit| {
            let mut fields = unit.split(':');
            let (symbol, name) = (fields.next()?, fields.next()?);
            let mut spellings = vec![name.to_owned(), symbol.to_owned()];
            spellings.dedup();
            Some(Unit {
                symbol: symbol.to_owned(),
                spellings,
                dimension: dimension.to_owned(),
                multiplier: fields.next()?.parse().ok()?,
                offset: fields.next().map_or(Ok(0.0), str::parse).ok()?,
            })
        })
    })
}
