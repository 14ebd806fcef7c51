//! Numbers and names as the page words them.

pub use ontomill_protocol::number;
use ontomill_protocol::{CheckKind, Failure, Place, Role, Severity, Tally};

pub fn count(value: usize, noun: &str) -> String {
    let ending = match value {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", number(value))
}

pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

pub fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}

/// The severities that occur, the worst first.
pub fn severities(tally: Tally) -> impl Iterator<Item = (Severity, usize)> {
    let counts = [
        (Severity::Error, tally.errors),
        (Severity::Warning, tally.warnings),
        (Severity::Info, tally.infos),
    ];
    counts.into_iter().filter(|&(_, found)| found > 0)
}

pub fn tally(tally: Tally) -> String {
    let parts = severities(tally).map(|(level, found)| count(found, severity(level)));
    parts.collect::<Vec<_>>().join(", ")
}

pub fn role(role: Role) -> &'static str {
    match role {
        Role::Schema => "Schema",
        Role::Proxy => "Proxy",
        Role::Library => "Library",
        Role::Data => "Data",
    }
}

pub fn check_kind(kind: CheckKind) -> &'static str {
    match kind {
        CheckKind::Rule => "Rule",
        CheckKind::Constraint => "Constraint",
    }
}

pub fn place(place: &Place) -> String {
    match place.line {
        Some(line) => format!("{}:{line}", place.file),
        None => place.file.clone(),
    }
}

/// What follows the last `#` or `/`.
pub fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/'])
        .find(|part| !part.is_empty())
        .unwrap_or(iri)
}

pub fn failure(message: impl Into<String>, next_step: &str) -> Failure {
    Failure {
        message: message.into(),
        next_step: Some(next_step.to_owned()),
        ..Failure::default()
    }
}
