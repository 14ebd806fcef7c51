//! The working mapping of a file's instances.

mod geometry;
mod terms;
mod values;

use ontomill_express::{AttributeId, Declared, Model};
use ontomill_ontostep::Mapped;
use ontomill_ontostep::names::{declared_iri, schema_iri, term_iri};
use ontomill_part21::{Parameter, Shape, Value};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Dictionary, TermId, Triple, Work, meter};
use rustc_hash::FxHashSet;

use self::terms::Terms;
use self::values::Values;
use crate::literals::given;
use crate::{Delivery, products};

pub struct Instances {
    pub mapped: Mapped,
    /// How many instances are geometry, whether left out or not.
    pub geometry: usize,
}

/// Parts get their labels from [`map_products`](crate::map_products).
pub fn map_instances(delivery: Delivery, with_geometry: bool, terms: &mut Dictionary) -> Instances {
    let population = delivery.population;
    let model = population.model;
    let mut mapped = header(delivery, terms);
    let shapes = population.shapes().iter();
    let kinds: Vec<Kind> = shapes.map(|it| Kind::new(delivery, it, terms)).collect();
    let is_left_out = |kind: &Kind| kind.is_geometry && !with_geometry;
    let mut terms = Terms::new(delivery, kinds.iter().map(is_left_out).collect(), terms);
    let parts = products::part_ids(population);
    let mut path = String::new();
    let mut geometry = 0;
    let total = population.exchange.instances().len();
    for (done, instance) in population.exchange.instances().enumerate() {
        if done.is_multiple_of(meter::STRIDE) {
            meter::report(Work::MappingInstances, done, Some(total));
            if !meter::fits(mapped.triples.len(), terms.dictionary) {
                break;
            }
        }
        let kind = &kinds[population.shape_index(instance)];
        geometry += usize::from(kind.is_geometry);
        let Some(subject) = terms.instance(instance.id()) else {
            continue;
        };
        mapped.lines.push((subject, instance.line()));
        let typed = |class: &TermId| Triple::new(subject, rdf::TYPE, *class);
        mapped.triples.extend(kind.classes.iter().map(typed));
        let attributes = population.attributes(instance);
        if !parts.contains(&instance.id())
            && let Some(label) = label(model, kind, instance.id(), &attributes)
        {
            let label = terms.dictionary.intern_string(&label);
            let triple = Triple::new(subject, rdfs::LABEL, label);
            mapped.triples.push(triple);
        }
        let mut values = Values {
            model,
            terms: &mut terms,
            mapped: &mut mapped,
            instance,
            subject,
            path: &mut path,
        };
        for (attribute, parameter) in &attributes {
            match *attribute {
                Some(id) => values.attribute(id, kind.namesakes.contains(&id), &parameter.value),
                None => values.references(&parameter.value),
            }
        }
    }
    Instances { mapped, geometry }
}

fn header(delivery: Delivery, terms: &mut Dictionary) -> Mapped {
    let ontology = terms.intern_iri(delivery.namespace.trim_end_matches('#'));
    let mut triples = vec![Triple::new(ontology, rdf::TYPE, owl::ONTOLOGY)];
    if let Some(schema) = delivery.population.schema() {
        let schema = terms.intern_iri(&schema_iri(&delivery.population.model[schema].name));
        triples.push(Triple::new(ontology, owl::IMPORTS, schema));
    }
    let lines = vec![(ontology, 1)];
    Mapped { triples, lines }
}

/// What the instances of one shape have in common.
struct Kind {
    classes: Vec<TermId>,
    name: String,
    is_geometry: bool,
    /// The attributes that have the name of an earlier one.
    namesakes: FxHashSet<AttributeId>,
}

impl Kind {
    fn new(delivery: Delivery, shape: &Shape, terms: &mut Dictionary) -> Self {
        let model = delivery.population.model;
        let (leaves, unknown) = (shape.leaves.iter(), shape.unknown.iter());
        let known_iris = (leaves.clone()).map(|it| declared_iri(model, Declared::Entity(*it)));
        let iris = known_iris.chain(unknown.clone().map(|it| term_iri(delivery.schema_name, it)));
        let mut classes: Vec<TermId> = iris.map(|it| terms.intern_iri(&it)).collect();
        if classes.is_empty() {
            classes.push(owl::NAMED_INDIVIDUAL);
        }
        let name = leaves.map(|it| &model[*it].name).chain(unknown).next();
        let mut seen = FxHashSet::default();
        let attributes = shape.entities.iter().flat_map(|&entity| {
            let positions = 0..model[entity].attributes.len() as u32;
            positions.map(move |position| AttributeId { entity, position })
        });
        Self {
            classes,
            name: name.map_or("unreadable", String::as_str).to_owned(),
            is_geometry: geometry::is_geometry(delivery.population, shape),
            namesakes: attributes
                .filter(|it| !seen.insert(&model[*it].name))
                .collect(),
        }
    }
}

/// `None` if the instance's name will do.
fn label(
    model: &Model,
    kind: &Kind,
    id: u64,
    attributes: &[(Option<AttributeId>, Parameter)],
) -> Option<String> {
    let texts = |name: &'static str| {
        attributes.iter().filter_map(move |it| match &it.1.value {
            Value::Text(text) if model[it.0?].name == name => Some(&**text),
            _ => None,
        })
    };
    if texts("name").next().is_some() && texts("name").all(|it| given(it).is_some()) {
        return None;
    }
    let text = texts("name").chain(texts("id")).find_map(given);
    Some(text.map_or_else(|| format!("{} #{id}", kind.name), str::to_owned))
}
