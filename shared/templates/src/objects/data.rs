//! Reads instances from the triples of the working mapping.

use ontomill_express::{AggregateKind, AttributeId, Declared, Domain, EntityId, Model, TypeId};
use ontomill_ontostep::names::{IN_ORDER, attribute_iri, declared_iri};
use ontomill_ontostep::underlying;
use ontomill_step::Member;
use ontomill_store::vocab::rdf;
use ontomill_store::{Dictionary, Graph, TermId};
use rustc_hash::FxHashSet;

use crate::values;

/// Puts `i2` before `i10`, so that instances come in the order of their file.
pub fn natural(terms: &Dictionary, term: TermId) -> (&str, usize, &str) {
    let text = terms.text(term);
    let stem = text.trim_end_matches(|it: char| it.is_ascii_digit());
    (stem, text.len(), text)
}

#[derive(Clone, Copy)]
pub(super) struct Data<'a> {
    pub model: &'a Model,
    pub graph: Graph<'a>,
}

/// An attribute with its properties. One that no triple has ever had is `None`.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub id: AttributeId,
    pub property: Option<TermId>,
    pub in_order: Option<TermId>,
    pub kind: Option<AggregateKind>,
    pub member: &'a Domain,
}

impl Field<'_> {
    pub fn is_ordered(&self) -> bool {
        matches!(self.kind, Some(AggregateKind::List | AggregateKind::Array))
    }
}

impl<'a> Data<'a> {
    pub fn field(self, id: AttributeId) -> Field<'a> {
        let (iri, terms) = (attribute_iri(self.model, id), self.graph.terms());
        let (kind, member) = match underlying(self.model, &self.model[id].domain) {
            Domain::Aggregate(aggregate) => (Some(aggregate.kind), &aggregate.member),
            _ => (None, &self.model[id].domain),
        };
        Field {
            id,
            property: terms.find_iri(&iri),
            in_order: terms.find_iri(&(iri + IN_ORDER)),
            kind,
            member,
        }
    }

    /// Those of the entities and of their subtypes.
    pub fn classes(self, entities: &[EntityId]) -> FxHashSet<TermId> {
        let all = entities.iter().flat_map(|it| self.model.descendants(*it));
        let iris = all.map(|it| declared_iri(self.model, Declared::Entity(it)));
        iris.filter_map(|it| self.graph.terms().find_iri(&it))
            .collect()
    }

    pub fn is_of(self, instance: TermId, classes: &FxHashSet<TermId>) -> bool {
        let store = self.graph.store();
        let mut types = (store.triples()).matching(Some(instance), Some(rdf::TYPE), None);
        types.any(|it| classes.contains(&it.object) && store.is_asserted(it))
    }

    pub fn instances(self, within: Graph, classes: &FxHashSet<TermId>) -> Vec<TermId> {
        self.sorted(classes.iter().flat_map(|it| within.instances(*it)))
    }

    pub fn sorted(self, terms: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_cached_key(|it| natural(self.graph.terms(), *it));
        terms.dedup();
        terms
    }

    /// The values as they are stored, in the order of a list.
    pub fn terms(self, instance: TermId, field: &Field) -> Vec<TermId> {
        let container = field.in_order.filter(|_| field.kind.is_some());
        if let Some(container) = container.and_then(|it| self.graph.object(instance, it)) {
            let triples = self.graph.matching(Some(container), None, None);
            let placed = triples.filter_map(|it| Some((self.position(it.predicate)?, it.object)));
            let mut placed = Vec::from_iter(placed);
            placed.sort_unstable();
            return placed.into_iter().map(|it| it.1).collect();
        }
        let properties = field.property.into_iter();
        self.sorted(properties.flat_map(|it| self.graph.objects(instance, it)))
    }

    /// 2 for `rdf:_2`.
    pub fn position(self, predicate: TermId) -> Option<usize> {
        let iri = self.graph.terms().text(predicate);
        let name = iri.strip_prefix(rdf::NAMESPACE)?;
        name.strip_prefix('_')?.parse().ok()
    }

    pub fn members(self, instance: TermId, field: &Field) -> Vec<Member> {
        let terms = self.terms(instance, field).into_iter();
        terms.map(|it| self.member(it, field.member)).collect()
    }

    pub fn users(self, field: &Field, member: TermId) -> impl Iterator<Item = TermId> + use<'a> {
        let properties = field.property.into_iter();
        properties.flat_map(move |it| self.graph.subjects(it, member))
    }

    /// It takes no longer for an instance among many members.
    pub fn has(self, instance: TermId, field: &Field, member: &Member) -> bool {
        match member {
            Member::Old(term) => {
                (field.property).is_some_and(|it| self.graph.contains(instance, it, *term))
            }
            Member::New(_) => false,
            Member::Simple(..) => field.property.is_some_and(|property| {
                let mut held = self.graph.objects(instance, property);
                held.any(|it| self.member(it, field.member) == *member)
            }),
        }
    }

    pub fn has_at_least(self, instance: TermId, field: &Field, count: usize) -> bool {
        let members = field
            .property
            .iter()
            .flat_map(|it| self.graph.objects(instance, *it));
        members.take(count).count() == count
    }

    /// About how many distinct members it has.
    pub fn estimate(self, instance: TermId, field: &Field) -> usize {
        let triples = self.graph.store().triples();
        (field.property).map_or(0, |it| triples.estimate(Some(instance), Some(it), None))
    }

    /// A simple value is in canonical form, if it is valid.
    pub fn member(self, term: TermId, domain: &Domain) -> Member {
        if let Some(text) = self.simple(term, domain) {
            return Member::Simple(text.into(), None);
        }
        let typed = self.typed(term, domain).and_then(|(id, content)| {
            let text = self.simple(content, &Domain::Declared(Declared::Type(id)))?;
            Some(Member::Simple(text.into(), Some(id)))
        });
        typed.unwrap_or(Member::Old(term))
    }

    fn simple(self, term: TermId, domain: &Domain) -> Option<String> {
        let terms = self.graph.terms();
        let text = match terms.is_literal(term) {
            true => terms.text(term),
            false => {
                values::items(self.model, domain)?;
                terms.text(term).rsplit_once('.')?.1
            }
        };
        Some(values::read(self.model, domain, text).unwrap_or_else(|_| text.to_owned()))
    }

    fn typed(self, node: TermId, domain: &Domain) -> Option<(TypeId, TermId)> {
        let Domain::Declared(Declared::Type(select)) = underlying(self.model, domain) else {
            return None;
        };
        let content = self.graph.object(node, rdf::VALUE)?;
        let class = (self.graph.terms()).local_name(self.graph.object(node, rdf::TYPE)?);
        let mut members = self.model.select_members(*select).into_iter();
        members.find_map(|it| match it {
            Declared::Type(id) if self.model[id].name == class => Some((id, content)),
            _ => None,
        })
    }
}
