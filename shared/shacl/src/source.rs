//! Shapes as checks: one for each property shape of a targeted node shape, and one for the rest.

use std::cell::{LazyCell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use ontomill_incremental::{Footprint, Fuel, Source, Stated, Task, hash};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Finding, Language, Store, TermId, Triple};

use crate::conformance::{Memory, Run};
use crate::model::{Part, ShapeId, Shapes};
use crate::targets::{
    Targets, declared_shapes, has_other_targets, may_have_shapes, target_classes,
};
use crate::{fingerprint, parameters, sparql, vocab};

const WITHOUT_EFFECT: &str = "targetClass targetNode targetSubjectsOf targetObjectsOf target rule \
    property name description order group severity message deactivated prefixes declare";

const MOST_TRIPLES_LOOKED_AT: usize = 256;

type Compiled = Rc<dyn Task<Output = Finding>>;

/// The constraints that the documents state in SHACL.
pub struct ShapeConstraints {
    /// What comes with the product is no target, since no user could mend it.
    pub is_bundled: fn(DocumentId) -> bool,
}

/// A shape, as it applies to one class or to the nodes of other targets.
struct Unit {
    /// `None` stands for the other targets of the owners.
    class: Option<TermId>,
    node: TermId,
    /// The shapes that give it its targets, without the deactivated ones.
    owners: Vec<TermId>,
    is_property: bool,
}

/// Whether the triple can be part of a shape.
pub(crate) fn concerns_shapes(store: &Store, triple: Triple) -> bool {
    let (terms, graph) = (&store.terms, store.asserted());
    let is_shacl = |term| vocab::name(terms, term).is_some();
    let is_part = |it: Triple| is_shacl(it.predicate) || is_shacl(it.object);
    // Checking each triple of a node with many would take quadratic time.
    let is_described = || {
        let own = store.triples().matching(Some(triple.subject), None, None);
        own.take(MOST_TRIPLES_LOOKED_AT).any(is_part)
    };
    let is_referred_to = || {
        let links = ["node", "not", "qualifiedValueShape"].into_iter();
        let mut links = links
            .filter_map(|name| vocab::find(terms, name))
            .chain([rdf::FIRST]);
        links.any(|link| graph.subjects(link, triple.subject).next().is_some())
    };
    let is_structure = matches!(
        triple.predicate,
        rdf::FIRST | rdf::REST | rdfs::SUB_CLASS_OF
    );
    is_part(triple)
        || is_structure && may_have_shapes(store)
        || is_described()
        || triple.predicate == rdf::TYPE && is_referred_to()
        || sparql::depends_on(store, triple)
}

impl Source<Compiled> for ShapeConstraints {
    fn depends_on(&self, store: &Store, triple: Triple) -> bool {
        concerns_shapes(store, triple)
    }

    fn stated(&self, store: &mut Store) -> Vec<Stated<Compiled>> {
        let units = units(store);
        let nodes: Rc<[TermId]> = units.iter().map(|unit| unit.node).collect();
        let (model, is_bundled) = (Rc::new(OnceCell::new()), self.is_bundled);
        let of_all = LazyCell::new(|| fingerprint::of_all(store));
        let of_sparql = LazyCell::new(|| sparql::fingerprint(store));
        let stated = |unit: Unit| {
            let owners = unit.owners.iter().filter(|_| unit.class.is_none());
            let targets = owners.map(|owner| fingerprint::of_targets(store, *owner));
            let own = fingerprint::of_plain_shape(store, unit.node);
            let parts = targets.chain([own]).map(|it| it.unwrap_or_else(|| *of_all));
            let parts: Vec<u64> = parts.collect();
            let (model, nodes) = (Rc::clone(&model), Rc::clone(&nodes));
            Stated {
                class: unit.class.unwrap_or(owl::THING),
                node: unit.node,
                language: Language::Shacl,
                fingerprint: hash((parts, *of_sparql, unit.class, unit.is_property)),
                switched_off: unit.owners.is_empty() || vocab::is_deactivated(store, unit.node),
                compile: Box::new(move |store: &mut Store| {
                    let model = model.get_or_init(|| Model::read(store, &nodes));
                    compile(store, Rc::clone(model), &unit, is_bundled)
                }),
            }
        };
        units.into_iter().map(stated).collect()
    }
}

fn units(store: &Store) -> Vec<Unit> {
    let (terms, mut units) = (&store.terms, BTreeMap::new());
    for shape in declared_shapes(store) {
        let mut classes: Vec<_> = target_classes(store, shape).into_iter().map(Some).collect();
        // A shape that nothing uses is listed, as having matched nothing.
        if has_other_targets(store, shape) || classes.is_empty() && !is_used(store, shape) {
            classes.push(None);
        }
        let mut nodes = Vec::new();
        if Part::of_check(store, shape) == Part::Own {
            let properties = vocab::values(store, shape, "property").into_iter();
            nodes.extend(properties.map(|node| (node, true)));
        }
        nodes.extend(has_own_constraints(store, shape).then_some((shape, false)));
        let is_active = !vocab::is_deactivated(store, shape);
        for class in classes {
            for &(node, is_property) in &nodes {
                let key = (class.map(|it| terms.key(it)), terms.key(node));
                let unit = units.entry(key).or_insert_with(|| Unit {
                    class,
                    node,
                    owners: Vec::new(),
                    is_property,
                });
                unit.owners.extend(is_active.then_some(shape));
            }
        }
    }
    units.into_values().collect()
}

fn is_used(store: &Store, shape: TermId) -> bool {
    let mut links = store.asserted().matching(None, None, Some(shape));
    links.any(|it| it.predicate == rdf::FIRST || vocab::name(&store.terms, it.predicate).is_some())
}

/// Whether more than its targets, rules, property shapes and description is said of a shape.
fn has_own_constraints(store: &Store, shape: TermId) -> bool {
    let terms = &store.terms;
    let mut triples = store.asserted().matching(Some(shape), None, None);
    triples.any(|triple| match vocab::name(terms, triple.predicate) {
        Some(name) => !WITHOUT_EFFECT.split(' ').any(|it| it == name),
        None => {
            crate::dash::parameter(terms, triple.predicate).is_some()
                || vocab::is_parameter(store, triple.predicate)
        }
    })
}

/// The shapes of all checks are read together, since they share much.
struct Model {
    shapes: Shapes,
    /// Kept from batch to batch, or each would walk a recursive structure anew.
    memory: RefCell<Memory>,
}

impl Model {
    fn read(store: &mut Store, nodes: &[TermId]) -> Rc<Self> {
        let mut shapes = Shapes::default();
        for node in nodes {
            shapes.id_of_part(*node, Part::of_check(store, *node));
        }
        shapes.read(store);
        let memory = RefCell::default();
        Rc::new(Self { shapes, memory })
    }
}

fn compile(
    store: &mut Store,
    model: Rc<Model>,
    unit: &Unit,
    is_bundled: fn(DocumentId) -> bool,
) -> Result<Compiled, String> {
    if unit.is_property {
        parameters::needs_path(store, unit.node)?;
    }
    let shapes = &model.shapes;
    let shape = shapes.find(unit.node, Part::of_check(store, unit.node));
    let shape = shape.ok_or("The shape has changed since it was read.")?;
    shapes.well_formed(store, shape)?;
    let mut targets = Targets::default();
    targets.spared = Some(is_bundled);
    match unit.class {
        Some(class) => targets.add_class(store, class)?,
        None => (unit.owners.iter()).try_for_each(|owner| targets.add_others(store, *owner))?,
    }
    Ok(Rc::new(ShapeCheck {
        footprint: Footprint([targets.reads(), shapes.reads_of_findings(shape)].concat()),
        model,
        shape,
        targets,
    }))
}

struct ShapeCheck {
    model: Rc<Model>,
    shape: ShapeId,
    targets: Targets,
    footprint: Footprint,
}

impl Task for ShapeCheck {
    type Output = Finding;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        self.targets.foci(store)
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        self.targets.holds(store, focus)
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Finding)>, String> {
        if let Some(reason) = self.targets.failure() {
            return Err(reason);
        }
        let mut run = Run::new(store, &self.model.shapes, fuel);
        run.memory = self.model.memory.take();
        let findings = run.findings(self.shape, foci)?;
        self.model.memory.replace(run.memory);
        Ok(findings)
    }

    fn forget(&self) {
        self.model.memory.take();
    }
}
