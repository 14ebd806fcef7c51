//! A plan as triples of the working mapping, for data that is kept as RDF.

use ontomill_express::{AggregateKind, AttributeId, Declared, Definition, Domain, Model};
use ontomill_ontostep::names::{IN_ORDER, attribute_iri, declared_iri, item_iri};
use ontomill_ontostep::underlying;
use ontomill_step::{Alteration, Member, Plan};
use ontomill_store::vocab::{ontomill, rdf, xsd};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::data::Data;

#[derive(Debug, Default)]
pub struct Difference {
    pub removed: Vec<Triple>,
    pub added: Vec<Triple>,
    /// The names of the plan's new instances.
    pub created: Vec<TermId>,
}

struct Writer<'a> {
    model: &'a Model,
    store: &'a mut Store,
    namespace: &'a str,
    /// The last number that each stem of a name has had.
    numbers: FxHashMap<String, usize>,
    difference: Difference,
}

/// New instances are named after their entities, in `namespace`. Only the store's terms change.
pub fn as_triples(model: &Model, store: &mut Store, namespace: &str, plan: &Plan) -> Difference {
    let mut writer = Writer {
        model,
        store,
        namespace,
        numbers: FxHashMap::default(),
        difference: Difference::default(),
    };
    for instance in &plan.created {
        let name = writer.typed_node(
            Declared::Entity(instance.entity),
            &model[instance.entity].name,
        );
        writer.difference.created.push(name);
    }
    for (at, instance) in plan.created.iter().enumerate() {
        for (attribute, members) in &instance.values {
            let terms = Vec::from_iter(members.iter().map(|it| writer.term(it, *attribute)));
            writer.write(writer.difference.created[at], *attribute, &terms);
        }
    }
    plan.altered.iter().for_each(|it| writer.alter(it));
    for instance in &plan.deleted {
        writer.erase(*instance);
        let mentions = writer
            .store
            .asserted()
            .matching(None, None, Some(*instance));
        let is_mark = |it: &Triple| {
            writer
                .store
                .terms
                .text(it.predicate)
                .starts_with(ontomill::NAMESPACE)
        };
        writer
            .difference
            .removed
            .extend(mentions.filter(|it| !is_mark(it)));
    }
    let mut difference = writer.difference;
    let added: FxHashSet<_> = difference.added.iter().collect();
    difference.removed.retain(|it| !added.contains(it));
    difference
}

impl Writer<'_> {
    fn data(&self) -> Data<'_> {
        let (model, graph) = (self.model, self.store.asserted());
        Data { model, graph }
    }

    fn add(&mut self, subject: TermId, predicate: TermId, object: TermId) {
        self.difference
            .added
            .push(Triple::new(subject, predicate, object));
    }

    /// A name that no triple mentions.
    fn node(&mut self, stem: &str) -> TermId {
        let number = self.numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = (self.store.terms).intern_iri(&format!("{}{stem}_{number}", self.namespace));
            let graph = self.store.asserted();
            let said = graph.matching(Some(name), None, None);
            if said
                .chain(graph.matching(None, None, Some(name)))
                .next()
                .is_none()
            {
                return name;
            }
        }
    }

    fn typed_node(&mut self, declared: Declared, stem: &str) -> TermId {
        let node = self.node(stem);
        let class = self
            .store
            .terms
            .intern_iri(&declared_iri(self.model, declared));
        self.add(node, rdf::TYPE, class);
        node
    }

    fn term(&mut self, member: &Member, attribute: AttributeId) -> TermId {
        let model = self.model;
        match member {
            Member::Old(term) => *term,
            Member::New(at) => self.difference.created[*at],
            Member::Simple(text, None) => match underlying(model, &model[attribute].domain) {
                Domain::Aggregate(aggregate) => self.simple(text, &aggregate.member),
                domain => self.simple(text, domain),
            },
            Member::Simple(text, Some(id)) => {
                let node = self.typed_node(Declared::Type(*id), &model[*id].name);
                let content = self.simple(text, &Domain::Declared(Declared::Type(*id)));
                self.add(node, rdf::VALUE, content);
                node
            }
        }
    }

    fn simple(&mut self, text: &str, domain: &Domain) -> TermId {
        let (model, terms) = (self.model, &mut self.store.terms);
        match underlying(model, domain) {
            Domain::Integer => terms.intern_typed(text, xsd::INTEGER),
            Domain::Real | Domain::Number if text.contains(['.', 'e']) => {
                terms.intern_typed(text, xsd::DOUBLE)
            }
            Domain::Real | Domain::Number => terms.intern_typed(&format!("{text}.0"), xsd::DOUBLE),
            Domain::Boolean | Domain::Logical if text != "unknown" => {
                terms.intern_typed(text, xsd::BOOLEAN)
            }
            Domain::Declared(Declared::Type(id))
                if matches!(model[*id].definition, Definition::Enumeration(_)) =>
            {
                terms.intern_iri(&item_iri(model, *id, text))
            }
            _ => terms.intern_string(text),
        }
    }

    fn write(&mut self, instance: TermId, attribute: AttributeId, members: &[TermId]) {
        let iri = attribute_iri(self.model, attribute);
        let property = self.store.terms.intern_iri(&iri);
        members
            .iter()
            .for_each(|it| self.add(instance, property, *it));
        if members.len() > 1 && self.data().field(attribute).kind != Some(AggregateKind::Set) {
            let container = self.node(&format!("{}_list", self.model[attribute].name));
            let in_order = self.store.terms.intern_iri(&(iri + IN_ORDER));
            self.add(instance, in_order, container);
            for (number, member) in (1..).zip(members) {
                let position =
                    (self.store.terms).intern_iri(&format!("{}_{number}", rdf::NAMESPACE));
                self.add(container, position, *member);
            }
        }
    }

    fn alter(&mut self, wanted: &Alteration) {
        let (instance, attribute) = (wanted.instance, wanted.attribute);
        let added = Vec::from_iter(wanted.added.iter().map(|it| self.term(it, attribute)));
        let (mut added, mut removed) = (added.into_iter(), wanted.removed.clone());
        let (data, mut members, mut gone) = (self.data(), Vec::new(), Vec::new());
        let field = data.field(attribute);
        for term in data.terms(instance, &field) {
            let member = data.member(term, field.member);
            match removed.iter().position(|it| *it == member) {
                Some(at) => {
                    gone.extend(
                        matches!(removed.swap_remove(at), Member::Simple(_, Some(_)))
                            .then_some(term),
                    );
                    members.extend(added.next());
                }
                None => members.push(term),
            }
        }
        members.extend(added);
        gone.extend(
            field
                .in_order
                .and_then(|it| data.graph.object(instance, it)),
        );
        let properties = field.property.into_iter().chain(field.in_order);
        let links = properties.flat_map(|it| data.graph.matching(Some(instance), Some(it), None));
        let parts = gone
            .iter()
            .flat_map(|it| data.graph.matching(Some(*it), None, None));
        let old = Vec::from_iter(links.chain(parts));
        self.difference.removed.extend(old);
        self.write(instance, attribute, &members);
    }

    /// With its typed values and lists, unless something else has those too.
    fn erase(&mut self, instance: TermId) {
        let (data, mut waiting) = (self.data(), vec![instance]);
        let (mut erased, mut triples) = (FxHashSet::from_iter([instance]), Vec::new());
        while let Some(subject) = waiting.pop() {
            for triple in data.graph.matching(Some(subject), None, None) {
                triples.push(triple);
                let mut said = data.graph.matching(Some(triple.object), None, None);
                let mut users = data.graph.matching(None, None, Some(triple.object));
                let is_content =
                    |predicate| predicate == rdf::VALUE || data.position(predicate).is_some();
                if said.any(|it| is_content(it.predicate))
                    && users.all(|it| erased.contains(&it.subject))
                    && erased.insert(triple.object)
                {
                    waiting.push(triple.object);
                }
            }
        }
        self.difference.removed.extend(triples);
    }
}
