use rustc_hash::FxHashSet;

use crate::triples::Scan;
use crate::vocab::{ontomill, rdf};
use crate::{Dictionary, DocumentId, Store, TermId, Triple};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Asserted,
    Document(DocumentId),
    Entailed,
}

/// A read-only view of a store. Results come in no meaningful order.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    store: &'a Store,
    scope: Scope,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(store: &'a Store, scope: Scope) -> Self {
        Self { store, scope }
    }

    pub fn store(self) -> &'a Store {
        self.store
    }

    pub fn terms(self) -> &'a Dictionary {
        &self.store.terms
    }

    #[inline]
    pub fn matching(
        self,
        subject: Option<TermId>,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> impl Iterator<Item = Triple> + use<'a> {
        if self.scope == Scope::Entailed {
            if !self.store.aliases.is_empty() {
                return self.spelt_out(subject, predicate, object);
            }
        } else if subject.is_none()
            && let Some(matches) = self.without_scan(predicate, object)
        {
            return matches;
        }
        Matches::Stored(self, self.store.triples().scan(subject, predicate, object))
    }

    /// The asserted matches, if a scan would pass many inferred ones or those of other documents.
    fn without_scan(
        self,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> Option<Matches<'a>> {
        let store = self.store;
        if predicate == Some(rdf::TYPE) && object.is_some_and(|it| !store.may_be_stated_type(it)) {
            return Some(Matches::Other(Box::new(std::iter::empty())));
        }
        let Scope::Document(id) = self.scope else {
            return None;
        };
        let is_match = move |it: &Triple| {
            predicate.is_none_or(|p| p == it.predicate) && object.is_none_or(|o| o == it.object)
        };
        (store.rows_searched_for(id) < store.triples().estimate(None, predicate, object))
            .then(|| Matches::Other(Box::new(store.triples_of(id).filter(is_match))))
    }

    fn spelt_out(
        self,
        subject: Option<TermId>,
        predicate: Option<TermId>,
        object: Option<TermId>,
    ) -> Matches<'a> {
        let aliases = &self.store.aliases;
        let [s, p, o] = [subject, predicate, object].map(|t| t.map(|t| aliases.representative(t)));
        let names = move |bound: Option<TermId>, stored: TermId| {
            bound
                .into_iter()
                .chain(aliases.names(stored).take_while(move |_| bound.is_none()))
        };
        let stored = Matches::Stored(self, self.store.triples().scan(s, p, o));
        let canonical = stored.filter(|triple| aliases.canonical(*triple) == *triple);
        Matches::Other(Box::new(canonical.flat_map(move |triple| {
            names(subject, triple.subject).flat_map(move |s| {
                names(predicate, triple.predicate).flat_map(move |p| {
                    names(object, triple.object).map(move |o| Triple::new(s, p, o))
                })
            })
        })))
    }

    /// The reasoner keeps its inconsistencies as triples; readers get them as findings.
    #[inline]
    fn shows(self, triple: Triple) -> bool {
        triple.predicate != ontomill::CLASH && !self.store.hidden.contains(&triple)
    }

    #[inline]
    fn next_of(self, scan: &mut Scan<'a>) -> Option<Triple> {
        let document = match self.scope {
            Scope::Entailed => return scan.find(|triple| self.shows(*triple)),
            Scope::Asserted => None,
            Scope::Document(id) => Some(id),
        };
        loop {
            let (triple, sources) = scan.next_with_sources(self.store.triples())?;
            let documents = self.store.documents_in(sources);
            if document.map_or(!documents.is_empty(), |id| documents.contains(&id)) {
                return Some(triple);
            }
        }
    }

    pub fn contains(self, subject: TermId, predicate: TermId, object: TermId) -> bool {
        let (store, triple) = (self.store, Triple::new(subject, predicate, object));
        match self.scope {
            Scope::Entailed => {
                let stored = store.aliases.canonical(triple);
                store.triples().contains(stored) && self.shows(stored)
            }
            Scope::Asserted => store.is_asserted(triple),
            Scope::Document(id) => store.documents_of(triple).contains(&id),
        }
    }

    pub fn objects(self, subject: TermId, predicate: TermId) -> impl Iterator<Item = TermId> + 'a {
        self.matching(Some(subject), Some(predicate), None)
            .map(|triple| triple.object)
    }

    pub fn subjects(self, predicate: TermId, object: TermId) -> impl Iterator<Item = TermId> + 'a {
        self.matching(None, Some(predicate), Some(object))
            .map(|triple| triple.subject)
    }

    pub fn with_predicate(self, predicate: TermId) -> impl Iterator<Item = Triple> + 'a {
        self.matching(None, Some(predicate), None)
    }

    /// One value; of several, the first by spelling, so that the choice does not depend on history.
    pub fn object(self, subject: TermId, predicate: TermId) -> Option<TermId> {
        self.objects(subject, predicate)
            .min_by_key(|object| self.terms().text(*object))
    }

    /// The spelling of [`Graph::object`].
    pub fn text(self, subject: TermId, predicate: TermId) -> Option<&'a str> {
        self.object(subject, predicate)
            .map(|object| self.terms().text(object))
    }

    pub fn has_type(self, subject: TermId, class: TermId) -> bool {
        self.contains(subject, rdf::TYPE, class)
    }

    pub fn instances(self, class: TermId) -> impl Iterator<Item = TermId> + 'a {
        self.subjects(rdf::TYPE, class)
    }

    /// The members of an RDF list, or `None` if it is broken or circular.
    pub fn list(self, head: TermId) -> Option<Vec<TermId>> {
        let (mut members, mut seen, mut cell) = (Vec::new(), FxHashSet::default(), head);
        while cell != rdf::NIL {
            seen.insert(cell).then_some(())?;
            members.push(self.object(cell, rdf::FIRST)?);
            cell = self.object(cell, rdf::REST)?;
        }
        Some(members)
    }

    /// `start` and all that `predicate` leads to from there, nearest first.
    pub fn reachable(self, start: TermId, predicate: TermId) -> Vec<TermId> {
        closure(start, |term| self.objects(term, predicate))
    }

    /// `end` and all from which `predicate` leads there, nearest first.
    pub fn reaching(self, end: TermId, predicate: TermId) -> Vec<TermId> {
        closure(end, |term| self.subjects(predicate, term))
    }
}

/// `start` and all that `next` leads to from there, nearest first.
pub fn closure<I: Iterator<Item = TermId>>(
    start: TermId,
    next: impl Fn(TermId) -> I,
) -> Vec<TermId> {
    let (mut found, mut seen) = (vec![start], FxHashSet::from_iter([start]));
    let mut done = 0;
    while let Some(&term) = found.get(done) {
        found.extend(next(term).filter(|other| seen.insert(*other)));
        done += 1;
    }
    found
}

enum Matches<'a> {
    Stored(Graph<'a>, Scan<'a>),
    Other(Box<dyn Iterator<Item = Triple> + 'a>),
}

impl Iterator for Matches<'_> {
    type Item = Triple;

    #[inline]
    fn next(&mut self) -> Option<Triple> {
        match self {
            Self::Stored(graph, scan) => graph.next_of(scan),
            Self::Other(triples) => triples.next(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Change, Document, Step};

    #[test]
    fn each_document_matches_its_own_triples_through_edits_and_undos() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut store = Store::default();
        let terms = Vec::from_iter((0..600).map(|it| store.terms.intern_iri(&format!("urn:{it}"))));
        let triples = |random: &mut fastrand::Rng, count| {
            let triple = |_| {
                let predicate = [rdf::TYPE, terms[0]][random.usize(..2)];
                Triple::new(
                    terms[random.usize(..600)],
                    predicate,
                    terms[random.usize(..8)],
                )
            };
            Vec::from_iter((0..count).map(triple))
        };
        store.infer(&mut triples(&mut random, 5000));
        let mut model = [BTreeSet::new(), BTreeSet::new()];
        for round in 0..300 {
            let (at, before) = (random.usize(..2), model.clone());
            // The second document stays small enough to be searched on its own.
            let (id, some) = (DocumentId(at as u32), triples(&mut random, [200, 1][at]));
            let mut steps = vec![Step::AddDocument(id, Document::default())];
            match random.usize(..6) {
                0 => {
                    model[at].clear();
                    steps.push(Step::RemoveDocument(id));
                }
                1 => {
                    model[at].retain(|it| !some.contains(it));
                    steps.push(Step::Retract(id, some));
                }
                _ => {
                    model[at].extend(&some);
                    steps.push(Step::Assert(id, some));
                }
            }
            let label = String::new();
            let applied = store.apply(&Change { label, steps });
            if random.usize(..4) == 0 {
                store.apply(&applied.inverse);
                model = before;
            }
            let sought = triples(&mut random, 1)[0];
            let [p, o] = [sought.predicate, sought.object].map(|it| random.bool().then_some(it));
            let all = &model[0] | &model[1];
            assert_eq!(store.asserted_count(), all.len());
            let documents = [0, 1].map(|it| store.asserted_in(DocumentId(it)));
            let graphs = documents.into_iter().zip(&model);
            for (graph, held) in graphs.chain([(store.asserted(), &all)]) {
                let fits = |it: &&Triple| {
                    p.is_none_or(|p| p == it.predicate) && o.is_none_or(|o| o == it.object)
                };
                let mut found = Vec::from_iter(graph.matching(None, p, o));
                found.sort_unstable();
                assert!(found.iter().eq(held.iter().filter(fits)), "round {round}");
            }
        }
    }
}
