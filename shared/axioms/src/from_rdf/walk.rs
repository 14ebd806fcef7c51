//! Follows the blank nodes of one axiom, and records the triples that it passes.

use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Dictionary, Graph, TermId, Triple};
use rustc_hash::FxHashSet;

use super::Reader;
use crate::vocab::{SWRL, local};
use crate::{Bound, ClassExpression, DataRange, EntityKind, Facet, MAX_DEPTH, ObjectProperty};

/// Nodes that refer to each other twice over would unfold to a tree of exponential size.
const MAX_REVISITS: usize = 2000;

#[derive(Clone)]
pub(super) struct Walk<'r, 'a> {
    pub reader: &'r Reader<'a>,
    pub graph: Graph<'a>,
    pub terms: &'a Dictionary,
    pub triples: Vec<Triple>,
    seen: FxHashSet<TermId>,
    revisits: usize,
    depth: usize,
}

impl<'r, 'a> Walk<'r, 'a> {
    pub(super) fn new(reader: &'r Reader<'a>) -> Self {
        Self {
            reader,
            graph: reader.graph,
            terms: reader.terms(),
            triples: Vec::new(),
            seen: FxHashSet::default(),
            revisits: 0,
            depth: 0,
        }
    }

    fn visit(&mut self, node: TermId) -> Option<()> {
        self.revisits += usize::from(!self.seen.insert(node));
        (self.revisits <= MAX_REVISITS).then_some(())
    }

    pub(super) fn within<T>(
        &mut self,
        node: TermId,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.visit(node).filter(|()| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    /// A node's triples, in the order of their spelling.
    pub(super) fn description(&self, node: TermId) -> Vec<Triple> {
        let mut triples: Vec<_> = self.graph.matching(Some(node), None, None).collect();
        triples.sort_by_key(|it| super::order::spelling(self.terms, *it));
        triples
    }

    /// The value of a property that must have exactly one.
    pub(super) fn field(&mut self, node: TermId, predicate: TermId) -> Option<TermId> {
        let mut values = self.graph.objects(node, predicate);
        let value = values.next().filter(|_| values.next().is_none())?;
        self.triples.push(Triple::new(node, predicate, value));
        Some(value)
    }

    /// Takes the types that only tell a node's part in the mapping, and may as well be missing.
    pub(super) fn take_types(&mut self, node: TermId) {
        let is_structural = |class: &TermId| {
            matches!(
                *class,
                owl::CLASS
                    | owl::RESTRICTION
                    | owl::OBJECT_PROPERTY
                    | owl::AXIOM
                    | rdfs::CLASS
                    | rdfs::DATATYPE
                    | rdf::LIST
            ) || matches!(
                local(self.terms, *class, owl::NAMESPACE),
                Some("DataRange" | "Annotation")
            ) || local(self.terms, *class, SWRL).is_some()
        };
        let mut types: Vec<_> = self
            .graph
            .objects(node, rdf::TYPE)
            .filter(is_structural)
            .collect();
        types.sort_by_key(|class| self.terms.text(*class));
        self.triples.extend(
            types
                .into_iter()
                .map(|class| Triple::new(node, rdf::TYPE, class)),
        );
    }

    pub(super) fn list<T>(
        &mut self,
        head: TermId,
        member: fn(&mut Self, TermId) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut members, mut cell) = (Vec::new(), head);
        // A misspelt `rdf:nil` ends a list too, since no name of that vocabulary is a cell.
        let terms = self.terms;
        let is_end =
            |cell| cell == rdf::NIL || cell != head && local(terms, cell, rdf::NAMESPACE).is_some();
        while !is_end(cell) {
            self.visit(cell)?;
            let first = self.field(cell, rdf::FIRST)?;
            members.push(member(self, first)?);
            self.take_types(cell);
            cell = self.field(cell, rdf::REST)?;
        }
        Some(members)
    }

    pub(super) fn filled_list<T>(
        &mut self,
        head: TermId,
        member: fn(&mut Self, TermId) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.list(head, member)
            .filter(|members| !members.is_empty())
    }

    pub(super) fn iri(&mut self, term: TermId) -> Option<TermId> {
        self.terms.is_iri(term).then_some(term)
    }

    pub(super) fn literal(&mut self, term: TermId) -> Option<TermId> {
        self.terms.is_literal(term).then_some(term)
    }

    pub(super) fn individual(&mut self, term: TermId) -> Option<TermId> {
        self.value(term).filter(|_| !self.terms.is_literal(term))
    }

    /// An IRI, a literal or an anonymous individual.
    pub(super) fn value(&mut self, term: TermId) -> Option<TermId> {
        (!self.terms.is_blank(term) || !self.reader.is_scaffolding(term)).then_some(term)
    }

    pub(super) fn is_data_property(&self, property: TermId) -> bool {
        self.reader.property_kinds(property).first_property() == Some(EntityKind::DataProperty)
    }

    pub(super) fn object_property(&mut self, node: TermId) -> Option<ObjectProperty> {
        if self.terms.is_iri(node) {
            return Some(ObjectProperty::Named(node));
        }
        self.within(node, |walk| {
            let inner = walk.field(node, owl::INVERSE_OF)?;
            walk.take_types(node);
            Some(walk.object_property(inner)?.inverse())
        })
    }

    pub(super) fn class_expression(&mut self, node: TermId) -> Option<ClassExpression> {
        if self.terms.is_iri(node) {
            return Some(ClassExpression::Class(node));
        }
        self.within(node, |walk| {
            let parts = walk.definitions(node, |_| true)?;
            walk.take_types(node);
            intersection(parts)
        })
    }

    /// What the chosen triples of a node define it as. Only OWL Full has more than one.
    pub(super) fn definitions(
        &mut self,
        node: TermId,
        is_wanted: fn(TermId) -> bool,
    ) -> Option<Vec<ClassExpression>> {
        let mut parts = Vec::new();
        for triple in self.description(node) {
            if !is_wanted(triple.predicate) {
                continue;
            } else if is_connective(triple.predicate) {
                self.triples.push(triple);
                parts.push(self.connective(triple)?);
            } else if is_constraint(triple.predicate) {
                self.triples.push(triple);
                parts.push(self.restriction(triple)?);
            }
        }
        Some(parts)
    }

    /// OWL 1 allows lists of no or one member.
    pub(super) fn connective(&mut self, triple: Triple) -> Option<ClassExpression> {
        use ClassExpression::*;
        let object = triple.object;
        Some(match triple.predicate {
            owl::INTERSECTION_OF if object == rdf::NIL => Class(owl::THING),
            owl::UNION_OF | owl::ONE_OF if object == rdf::NIL => Class(owl::NOTHING),
            owl::INTERSECTION_OF => intersection(self.list(object, Self::class_expression)?)?,
            owl::UNION_OF => joined(self.list(object, Self::class_expression)?, ObjectUnionOf)?,
            owl::ONE_OF => ObjectOneOf(self.list(object, Self::individual)?),
            _ => ObjectComplementOf(Box::new(self.class_expression(object)?)),
        })
    }

    fn restriction(&mut self, triple: Triple) -> Option<ClassExpression> {
        use ClassExpression::*;
        let Triple {
            subject: node,
            predicate,
            object,
        } = triple;
        let property = self.field(node, owl::ON_PROPERTY)?;
        if let Some(bound) = bound_of(predicate) {
            return self.cardinality(triple, bound, property);
        }
        let is_some = predicate == owl::SOME_VALUES_FROM;
        Some(match predicate {
            owl::HAS_SELF if matches!(self.terms.text(object).trim(), "true" | "1") => {
                ObjectHasSelf(self.object_property(property)?)
            }
            owl::HAS_SELF => return None,
            owl::HAS_VALUE if self.terms.is_literal(object) => {
                DataHasValue(self.iri(property)?, object)
            }
            owl::HAS_VALUE => {
                ObjectHasValue(self.object_property(property)?, self.individual(object)?)
            }
            _ if self.is_data_property(property) || self.reader.is_data_range(object) => {
                let make = if is_some {
                    DataSomeValuesFrom
                } else {
                    DataAllValuesFrom
                };
                make(self.iri(property)?, self.data_range(object)?)
            }
            _ => {
                let make = if is_some {
                    ObjectSomeValuesFrom
                } else {
                    ObjectAllValuesFrom
                };
                make(
                    self.object_property(property)?,
                    Box::new(self.class_expression(object)?),
                )
            }
        })
    }

    fn cardinality(
        &mut self,
        triple: Triple,
        bound: Bound,
        property: TermId,
    ) -> Option<ClassExpression> {
        use ClassExpression::*;
        let count = self.terms.text(
            self.terms
                .is_literal(triple.object)
                .then_some(triple.object)?,
        );
        let count = count.trim().parse().ok()?;
        let node = triple.subject;
        // With any filler unread, the restriction would say something else.
        let fillers =
            [owl::ON_CLASS, owl::ON_DATA_RANGE].map(|it| self.graph.objects(node, it).count());
        Some(match fillers {
            [0, 0] if self.is_data_property(property) => {
                DataCardinality(bound, count, property, None)
            }
            [0, 0] => ObjectCardinality(bound, count, self.object_property(property)?, None),
            [1, 0] => {
                let filler = self.field(node, owl::ON_CLASS)?;
                let filler = Box::new(self.class_expression(filler)?);
                ObjectCardinality(bound, count, self.object_property(property)?, Some(filler))
            }
            [0, 1] => {
                let range = self.field(node, owl::ON_DATA_RANGE)?;
                DataCardinality(
                    bound,
                    count,
                    self.iri(property)?,
                    Some(self.data_range(range)?),
                )
            }
            _ => return None,
        })
    }

    pub(super) fn data_range(&mut self, node: TermId) -> Option<DataRange> {
        if self.terms.is_iri(node) {
            return Some(DataRange::Datatype(node));
        }
        self.within(node, |walk| {
            let mut parts = Vec::new();
            for triple in walk.description(node) {
                if is_data_connective(triple.predicate) {
                    walk.triples.push(triple);
                    parts.push(walk.data_connective(triple)?);
                }
            }
            walk.take_types(node);
            joined(parts, DataRange::IntersectionOf)
        })
    }

    pub(super) fn data_connective(&mut self, triple: Triple) -> Option<DataRange> {
        use DataRange::*;
        let object = triple.object;
        Some(match triple.predicate {
            owl::INTERSECTION_OF => joined(self.list(object, Self::data_range)?, IntersectionOf)?,
            owl::UNION_OF => joined(self.list(object, Self::data_range)?, UnionOf)?,
            owl::ONE_OF if object == rdf::NIL => ComplementOf(Box::new(Datatype(rdfs::LITERAL))),
            owl::ONE_OF => OneOf(self.list(object, Self::literal)?),
            owl::ON_DATATYPE => {
                let facets = self.field(triple.subject, owl::WITH_RESTRICTIONS)?;
                let facets = self.filled_list(facets, Self::facets)?;
                Restriction(self.iri(object)?, facets.concat())
            }
            _ => ComplementOf(Box::new(self.data_range(object)?)),
        })
    }

    fn facets(&mut self, node: TermId) -> Option<Vec<Facet>> {
        let mut triples = self.description(node);
        triples.retain(|it| self.terms.is_literal(it.object));
        self.triples.extend(&triples);
        let facet = |it: &Triple| Facet {
            facet: it.predicate,
            value: it.object,
        };
        (!triples.is_empty()).then(|| triples.iter().map(facet).collect())
    }
}

pub(super) fn intersection(parts: Vec<ClassExpression>) -> Option<ClassExpression> {
    joined(parts, ClassExpression::ObjectIntersectionOf)
}

fn joined<T>(mut parts: Vec<T>, join: fn(Vec<T>) -> T) -> Option<T> {
    if parts.len() < 2 {
        parts.pop()
    } else {
        Some(join(parts))
    }
}

pub(super) fn is_connective(predicate: TermId) -> bool {
    matches!(
        predicate,
        owl::INTERSECTION_OF | owl::UNION_OF | owl::COMPLEMENT_OF | owl::ONE_OF
    )
}

pub(super) fn is_data_connective(predicate: TermId) -> bool {
    is_connective(predicate) || matches!(predicate, owl::ON_DATATYPE | owl::DATATYPE_COMPLEMENT_OF)
}

pub(super) fn is_constraint(predicate: TermId) -> bool {
    matches!(
        predicate,
        owl::SOME_VALUES_FROM | owl::ALL_VALUES_FROM | owl::HAS_VALUE | owl::HAS_SELF
    ) || bound_of(predicate).is_some()
}

fn bound_of(predicate: TermId) -> Option<Bound> {
    match predicate {
        owl::MIN_CARDINALITY | owl::MIN_QUALIFIED_CARDINALITY => Some(Bound::Min),
        owl::MAX_CARDINALITY | owl::MAX_QUALIFIED_CARDINALITY => Some(Bound::Max),
        owl::CARDINALITY | owl::QUALIFIED_CARDINALITY => Some(Bound::Exact),
        _ => None,
    }
}
