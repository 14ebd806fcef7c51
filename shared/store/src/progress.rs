//! How far long work has come, in counts and in words.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub work: Work,
    /// The file that is worked on, if it is one file.
    pub file: Option<String>,
    pub done: usize,
    /// `None` if only the end will tell.
    pub total: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Work {
    /// Bringing a file's bytes into memory.
    Loading,
    Hashing,
    /// Parsing, by bytes.
    Reading,
    /// Parsing, by triples, where the parser tells no position.
    Collecting,
    Indexing,
    CheckingInstances,
    MappingInstances,
    Packing,
    Unpacking,
    Replaying,
    Inferring,
    /// One of the checks, which are counted from 1, on its individuals.
    Checking {
        step: usize,
        steps: usize,
    },
}

impl Progress {
    /// From 0 to 1. Each check has an equal share.
    pub fn fraction(&self) -> Option<f64> {
        let own = (self.done as f64 / self.total?.max(1) as f64).min(1.0);
        Some(match self.work {
            Work::Checking { step, steps } => (step as f64 - 1.0 + own) / steps as f64,
            _ => own,
        })
    }
}

impl Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const BYTES: &str = "MB";
        let (verb, unit) = match self.work {
            Work::Loading => ("Loading", BYTES),
            Work::Hashing => ("Fingerprinting", BYTES),
            Work::Reading => ("Reading", BYTES),
            Work::Collecting => ("Reading", "facts so far"),
            Work::Indexing => ("Indexing", "facts"),
            Work::CheckingInstances => ("Checking", "instances"),
            Work::MappingInstances => ("Mapping", "instances"),
            Work::Packing => ("Saving", BYTES),
            Work::Unpacking => ("Unpacking", BYTES),
            Work::Replaying => ("Restoring", "changes"),
            Work::Inferring => ("Inferring", "facts so far"),
            Work::Checking { .. } => ("Checking", "individuals"),
        };
        let amount = |count: usize| match unit {
            BYTES => format!("{}.{}", number(count / 1_000_000), count / 100_000 % 10),
            _ => number(count),
        };
        out.write_str(verb)?;
        if let Some(file) = &self.file {
            write!(out, " {file}")?;
        }
        if let Work::Checking { step, steps } = self.work {
            write!(out, ", step {step} of {steps}")?;
        }
        write!(out, ": {}", amount(self.done))?;
        if let Some(total) = self.total {
            write!(out, " of {}", amount(total))?;
        }
        write!(out, " {unit}")
    }
}

/// With commas between the thousands.
pub fn number(value: usize) -> String {
    let digits = value.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}
