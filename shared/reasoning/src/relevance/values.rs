//! Sorts literals into the kinds that the axioms can tell apart, so that parts that differ only
//! in their masses have one shape.

use std::hash::BuildHasher;

use ontomill_axioms::Axiom;
use ontomill_datatypes::{Fault, Value, ValueSet};
use ontomill_dl::{Usage, visit_terms};
use ontomill_store::{Dictionary, TermId};
use oxrdf::{LiteralRef, TermRef};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ontology::mentions;

/// The rule engine cannot tell what is in these.
const UNTESTED: [&str; 9] = [
    "normalizedString",
    "token",
    "language",
    "Name",
    "NCName",
    "NMTOKEN",
    "hexBinary",
    "base64Binary",
    "XMLLiteral",
];

/// Alone, or where two of them overlap, these have few values.
const SMALL: [&str; 4] = ["boolean", "byte", "unsignedByte", "nonPositiveInteger"];

pub(crate) struct Datatypes {
    /// Those about which the reasoner knows no more than the rule engine.
    pub(super) testable: FxHashSet<TermId>,
    /// Whether an axiom may narrow a value down to a few.
    pub(super) has_small_ranges: bool,
}

impl Datatypes {
    pub fn of(terms: &Dictionary, axioms: &[&Axiom]) -> Self {
        let all = |usage| axioms.iter().flat_map(move |it| mentions(it, usage));
        let mut testable = FxHashSet::from_iter(all(Usage::Datatype));
        let is_small = |it: &TermId| SMALL.contains(&terms.local_name(*it));
        let has_small_ranges =
            testable.iter().any(is_small) || all(Usage::Literal).next().is_some();
        testable.retain(|it| !UNTESTED.contains(&terms.local_name(*it)));
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(name, _) = axiom {
                testable.remove(name);
            }
        }
        Self {
            testable,
            has_small_ranges,
        }
    }
}

/// What a literal denotes, or the literal itself if that is not known.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Value(Value),
    Unknown(TermId),
}

#[derive(Clone)]
pub(crate) struct Datum {
    pub literal: TermId,
    pub identity: Identity,
    pub kind: u32,
    /// Orders the kinds in the same way, whichever was seen first.
    pub rank: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    constant: Option<usize>,
    unknown_datatype: Option<String>,
    memberships: Vec<bool>,
}

#[derive(Default)]
pub(crate) struct Values {
    /// Each datatype that is mentioned, and each facet on its own.
    ranges: Vec<ValueSet>,
    constants: FxHashMap<Identity, usize>,
    kinds: FxHashMap<Kind, u32>,
}

impl Values {
    pub fn new(terms: &Dictionary, axioms: &[&Axiom]) -> Self {
        let (mut values, mut seen) = (Self::default(), FxHashSet::default());
        let (mut datatype, mut facet) = (None, None);
        let mut visit = |usage, term| {
            let range = match (usage, facet.take()) {
                (Usage::Datatype, _) => (*datatype.insert(term), None),
                (Usage::Facet, _) => return facet = Some(term),
                (Usage::Literal, Some(facet)) => (datatype.unwrap_or(term), Some((facet, term))),
                (Usage::Literal, None) => return values.add_constant(terms, term),
                _ => return,
            };
            if seen.insert(range) {
                let facet = range
                    .1
                    .and_then(|it| Some((terms.text(it.0), literal(terms, it.1)?)));
                (values.ranges).extend(ValueSet::datatype(terms.text(range.0), facet.as_slice()));
            }
        };
        axioms.iter().for_each(|it| visit_terms(it, &mut visit));
        values
    }

    fn add_constant(&mut self, terms: &Dictionary, constant: TermId) {
        if let Some(identity) = identity(terms, constant) {
            let next = self.constants.len();
            self.constants.entry(identity).or_insert(next);
        }
    }

    /// `None` for an ill-typed literal, which is a finding already.
    pub fn datum(&mut self, terms: &Dictionary, literal: TermId) -> Option<Datum> {
        let identity = identity(terms, literal)?;
        let mut kind = Kind {
            constant: self.constants.get(&identity).copied(),
            unknown_datatype: None,
            memberships: Vec::new(),
        };
        match &identity {
            Identity::Value(value) => kind
                .memberships
                .extend(self.ranges.iter().map(|it| it.contains(value))),
            Identity::Unknown(_) => {
                kind.unknown_datatype = terms.datatype(literal).map(|it| terms.key(it))
            }
        }
        let (rank, next) = (FxBuildHasher.hash_one(&kind), self.kinds.len() as u32);
        Some(Datum {
            literal,
            identity,
            kind: *self.kinds.entry(kind).or_insert(next),
            rank,
        })
    }
}

fn literal(terms: &Dictionary, term: TermId) -> Option<LiteralRef<'_>> {
    match terms.term(term) {
        TermRef::Literal(literal) => Some(literal),
        _ => None,
    }
}

fn identity(terms: &Dictionary, term: TermId) -> Option<Identity> {
    match Value::parse(literal(terms, term)?) {
        Ok(value) => Some(Identity::Value(value)),
        Err(Fault::IllTyped) => None,
        Err(_) => Some(Identity::Unknown(term)),
    }
}
