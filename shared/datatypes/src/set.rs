//! The Boolean algebra of sets of values.

use std::sync::Arc;

use oxrdf::LiteralRef;

use crate::datatype::Datatype;
use crate::region::Region;
use crate::{Fault, Value};

/// A set of data values.
#[derive(Clone, Debug)]
pub struct ValueSet {
    /// `None` is the empty region, so a list of values needs none.
    region: Option<Arc<Region>>,
    /// Sorted. Each is in the set exactly if it is not in the region. Listed values thus never
    /// enter an automaton.
    exceptions: Arc<[Value]>,
}

impl ValueSet {
    /// `rdfs:Literal`.
    pub fn all() -> Self {
        Self::of([]).complement()
    }

    pub fn of(values: impl IntoIterator<Item = Value>) -> Self {
        Self::new(None, values)
    }

    /// The values of a datatype that meet all facets, each given by its IRI.
    pub fn datatype(iri: &str, facets: &[(&str, LiteralRef<'_>)]) -> Result<Self, Fault> {
        let region = Datatype::named(iri)?.restricted(facets)?;
        Ok(Self::new(Some(Arc::new(region)), []))
    }

    fn new(region: Option<Arc<Region>>, exceptions: impl IntoIterator<Item = Value>) -> Self {
        let mut exceptions = Vec::from_iter(exceptions);
        exceptions.sort();
        exceptions.dedup();
        Self {
            region,
            exceptions: exceptions.into(),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        match (&self.region, &other.region) {
            (Some(left), Some(right)) => {
                let region = Arc::new(left.intersection(right));
                self.combined(other, Some(region), |left, right| left && right)
            }
            (None, None) if self.exceptions.len() > other.exceptions.len() => other.within(self),
            (None, _) => self.within(other),
            (_, None) => other.within(self),
        }
    }

    /// For a set without a region.
    fn within(&self, other: &Self) -> Self {
        let kept = self.exceptions.iter().filter(|it| other.contains(it));
        Self {
            region: None,
            exceptions: kept.cloned().collect(),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let region = match (&self.region, &other.region) {
            (Some(left), Some(right)) => {
                let neither = left.complement().intersection(&right.complement());
                Some(Arc::new(neither.complement()))
            }
            (region, None) | (None, region) => region.clone(),
        };
        self.combined(other, region, |left, right| left || right)
    }

    /// `region` is the result of the operation on the two regions.
    fn combined(
        &self,
        other: &Self,
        region: Option<Arc<Region>>,
        operation: fn(bool, bool) -> bool,
    ) -> Self {
        let plain = Self::new(region, []);
        let listed = self.exceptions.iter().chain(other.exceptions.iter());
        let exceptions = listed
            .filter(|it| operation(self.contains(it), other.contains(it)) != plain.contains(it));
        Self::new(plain.region.clone(), exceptions.cloned())
    }

    pub fn complement(&self) -> Self {
        let region = self.region.as_deref();
        let region = region.map_or_else(|| Region::constant(true), Region::complement);
        Self {
            region: Some(Arc::new(region)),
            exceptions: self.exceptions.clone(),
        }
    }

    pub fn contains(&self, value: &Value) -> bool {
        let is_in_region = self.region.as_ref().is_some_and(|it| it.contains(value));
        is_in_region != self.exceptions.binary_search(value).is_ok()
    }

    pub fn is_empty(&self) -> bool {
        self.values(0).is_some()
    }

    /// All its values, each once and in a fixed order, or `None` if there are more than `limit`.
    pub fn values(&self, limit: usize) -> Option<Vec<Value>> {
        let Some(region) = &self.region else {
            return (self.exceptions.len() <= limit).then(|| self.exceptions.to_vec());
        };
        let (removed, added): (Vec<&Value>, Vec<&Value>) =
            self.exceptions.iter().partition(|it| region.contains(it));
        let room = limit.checked_sub(added.len())?;
        let mut values = region.values(room.saturating_add(removed.len()))?;
        values.retain(|it| removed.binary_search(&it).is_err());
        values.extend(added.into_iter().cloned());
        values.sort();
        Some(values)
    }
}
