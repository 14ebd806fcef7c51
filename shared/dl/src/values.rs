//! Sets of data values, numbered, with their intersections remembered.

use ontomill_datatypes::{Value, ValueSet};
use rustc_hash::FxHashMap;

/// Sets of one value are equal exactly if their numbers are. So are empty sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Values(u32);

impl Values {
    pub const ALL: Self = Self(0);
    pub const NONE: Self = Self(1);
}

pub(crate) struct ValueSets {
    /// Each with its value, if it has just one.
    sets: Vec<(ValueSet, Option<Value>)>,
    singles: FxHashMap<Value, Values>,
    intersections: FxHashMap<(Values, Values), Values>,
    complements: FxHashMap<Values, Values>,
}

impl Default for ValueSets {
    fn default() -> Self {
        Self {
            sets: vec![(ValueSet::all(), None), (ValueSet::of([]), None)],
            singles: FxHashMap::default(),
            intersections: FxHashMap::default(),
            complements: [(Values::ALL, Values::NONE), (Values::NONE, Values::ALL)]
                .into_iter()
                .collect(),
        }
    }
}

impl ValueSets {
    pub fn add(&mut self, set: ValueSet) -> Values {
        match set.values(1).map(|mut values| values.pop()) {
            Some(Some(value)) => self.single(value),
            Some(None) => Values::NONE,
            None => self.push(set, None),
        }
    }

    pub fn single(&mut self, value: Value) -> Values {
        if let Some(known) = self.singles.get(&value) {
            return *known;
        }
        let single = self.push(ValueSet::of([value.clone()]), Some(value.clone()));
        self.singles.insert(value, single);
        single
    }

    fn push(&mut self, set: ValueSet, only: Option<Value>) -> Values {
        self.sets.push((set, only));
        Values(self.sets.len() as u32 - 1)
    }

    fn set(&self, values: Values) -> &ValueSet {
        &self.sets[values.0 as usize].0
    }

    fn only(&self, values: Values) -> Option<&Value> {
        self.sets[values.0 as usize].1.as_ref()
    }

    pub fn is_single(&self, values: Values) -> bool {
        self.only(values).is_some()
    }

    /// Its values, unless there are more than `limit`.
    pub fn list(&self, values: Values, limit: usize) -> Option<Vec<Value>> {
        self.set(values).values(limit)
    }

    pub fn complement(&mut self, values: Values) -> Values {
        if let Some(known) = self.complements.get(&values) {
            return *known;
        }
        let complement = self.add(self.set(values).complement());
        self.complements.insert(values, complement);
        self.complements.entry(complement).or_insert(values);
        complement
    }

    pub fn intersection(&mut self, one: Values, other: Values) -> Values {
        let (one, other) = (one.min(other), one.max(other));
        if one == Values::ALL || one == other {
            return other;
        }
        for (single, set) in [(one, other), (other, one)] {
            if let Some(value) = self.only(single) {
                return if self.set(set).contains(value) {
                    single
                } else {
                    Values::NONE
                };
            }
        }
        if let Some(known) = self.intersections.get(&(one, other)) {
            return *known;
        }
        let both = self.add(self.set(one).intersection(self.set(other)));
        self.intersections.insert((one, other), both);
        both
    }

    pub fn are_disjoint(&mut self, one: Values, other: Values) -> bool {
        self.intersection(one, other) == Values::NONE
    }

    pub fn is_subset(&mut self, sub: Values, sup: Values) -> bool {
        let outside = self.complement(sup);
        self.are_disjoint(sub, outside)
    }
}
