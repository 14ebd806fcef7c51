//! Data ranges as sets of values.

use ontomill_axioms::{DataRange, MAX_DEPTH};
use ontomill_datatypes::{Fault, Value, ValueSet};
use ontomill_store::TermId;
use ontomill_store::vocab::rdfs;
use rustc_hash::FxHashMap;

use crate::values::{ValueSets, Values};
use crate::{ShortfallReason, Terms};

type Meant<T> = Result<T, ShortfallReason>;

pub(super) struct Ranges<'a> {
    terms: &'a Terms,
    definitions: FxHashMap<TermId, &'a DataRange>,
    defined: FxHashMap<TermId, Meant<ValueSet>>,
    known: FxHashMap<DataRange, Meant<Values>>,
}

impl<'a> Ranges<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            terms,
            definitions: FxHashMap::default(),
            defined: FxHashMap::default(),
            known: FxHashMap::default(),
        }
    }

    /// The first definition of a datatype that is not built in gives its meaning.
    pub fn define(&mut self, datatype: TermId, range: &'a DataRange) {
        if self.built_in(datatype, &[]).is_err() {
            self.definitions.entry(datatype).or_insert(range);
        }
    }

    pub fn values(&mut self, range: &DataRange, sets: &mut ValueSets) -> Meant<Values> {
        if *range == DataRange::Datatype(rdfs::LITERAL) {
            return Ok(Values::ALL);
        }
        if let Some(known) = self.known.get(range) {
            return *known;
        }
        let values = self.set(range, 0).map(|set| sets.add(set));
        self.known.insert(range.clone(), values);
        values
    }

    fn set(&mut self, range: &DataRange, depth: usize) -> Meant<ValueSet> {
        match range {
            DataRange::Datatype(datatype) => self.datatype(*datatype, depth),
            DataRange::IntersectionOf(parts) => {
                parts.iter().try_fold(ValueSet::all(), |all, part| {
                    Ok(all.intersection(&self.set(part, depth + 1)?))
                })
            }
            DataRange::UnionOf(parts) => parts.iter().try_fold(ValueSet::of([]), |any, part| {
                Ok(any.union(&self.set(part, depth + 1)?))
            }),
            DataRange::ComplementOf(range) => Ok(self.set(range, depth + 1)?.complement()),
            DataRange::OneOf(literals) => {
                let values: Meant<Vec<_>> = literals
                    .iter()
                    .map(|it| value_of(self.terms, *it))
                    .collect();
                values.map(ValueSet::of)
            }
            DataRange::Restriction(datatype, facets) => {
                let facets: Option<Vec<_>> = facets
                    .iter()
                    .map(|it| Some((self.terms.iri(it.facet)?, self.terms.literal(it.value)?)))
                    .collect();
                self.built_in(
                    *datatype,
                    &facets.ok_or(ShortfallReason::BadFacet(*datatype))?,
                )
            }
        }
    }

    fn datatype(&mut self, datatype: TermId, depth: usize) -> Meant<ValueSet> {
        let Some(&definition) = self.definitions.get(&datatype) else {
            return self.built_in(datatype, &[]);
        };
        if let Some(known) = self.defined.get(&datatype) {
            return known.clone();
        }
        // It stands while the definition is read, and so ends a cycle.
        let bad = Err(ShortfallReason::BadDefinition(datatype));
        self.defined.insert(datatype, bad.clone());
        let set = if depth > MAX_DEPTH {
            bad
        } else {
            self.set(definition, depth + 1)
        };
        self.defined.insert(datatype, set.clone());
        set
    }

    fn built_in(
        &self,
        datatype: TermId,
        facets: &[(&str, oxrdf::LiteralRef<'_>)],
    ) -> Meant<ValueSet> {
        if datatype == rdfs::LITERAL && facets.is_empty() {
            return Ok(ValueSet::all());
        }
        let iri = self.terms.iri(datatype).ok_or(Fault::UnknownDatatype);
        iri.and_then(|iri| ValueSet::datatype(iri, facets))
            .map_err(|fault| match fault {
                Fault::UnknownDatatype if !self.definitions.contains_key(&datatype) => {
                    ShortfallReason::UnknownDatatype(datatype)
                }
                _ => ShortfallReason::BadFacet(datatype),
            })
    }
}

pub(crate) fn value_of(terms: &Terms, literal: TermId) -> Meant<Value> {
    let text = terms.literal(literal).ok_or(Fault::IllTyped);
    text.and_then(Value::parse)
        .map_err(|fault| match (fault, terms.datatype(literal)) {
            (Fault::UnknownDatatype, Some(datatype)) => ShortfallReason::UnknownDatatype(datatype),
            _ => ShortfallReason::IllTyped(literal),
        })
}
