//! Plans the instances of one object after another. An object with an error adds nothing.

use ontomill_express::AttributeId;
use ontomill_step::{Alteration, Member, NewInstance, Plan};
use ontomill_store::{Graph, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blueprint::{Blueprint, Slot, text_of};
use super::data::Field;
use super::inverses::Inverses;
use super::keys::{Key, Keys};
use super::recognize::Recognizer;
use super::{IGNORED, Objection, Values};
use crate::Source;

pub struct Maker<'a> {
    pub(super) blueprint: &'a Blueprint<'a>,
    pub(super) keys: Keys<'a>,
    pub(super) plan: Plan,
    recognizer: Recognizer<'a>,
    inverses: Inverses<'a>,
    /// What reused instances hold, with what they have gained.
    held: FxHashMap<(Member, AttributeId), Held>,
    /// Where the plan has the gains of the instances that were there before.
    alterations: FxHashMap<(TermId, AttributeId), usize>,
    /// The values that each keyed root was made with.
    roots: FxHashMap<Member, Values>,
}

#[derive(Default)]
struct Held {
    first: Option<Member>,
    members: FxHashSet<Member>,
    count: usize,
}

#[derive(Clone, Debug)]
pub struct Made {
    pub root: Member,
    /// The nodes whose instances are new, and those whose instances were there.
    pub made: Vec<usize>,
    pub reused: Vec<usize>,
    /// The object was there already, just so.
    pub is_idle: bool,
    pub warnings: Vec<Objection>,
}

/// One object, until it is known to be without errors.
pub(super) struct Stage {
    pub instances: Vec<Option<Member>>,
    /// The nodes that are not to be made or reused.
    pub is_settled: Vec<bool>,
    /// The nodes that have new instances, in the order of those.
    fresh: Vec<usize>,
    created: Vec<NewInstance>,
    gains: Vec<(Member, AttributeId, Member)>,
    keys: Vec<(usize, Key, Member)>,
}

impl Stage {
    pub fn new(instances: Vec<Option<Member>>, is_settled: Vec<bool>) -> Self {
        Self {
            instances,
            is_settled,
            fresh: Vec::new(),
            created: Vec::new(),
            gains: Vec::new(),
            keys: Vec::new(),
        }
    }
}

impl<'a> Maker<'a> {
    /// Only the instances in `destination` are reused.
    pub fn new(blueprint: &'a Blueprint<'a>, destination: Option<Graph>) -> Self {
        Self {
            blueprint,
            keys: Keys::new(blueprint, destination),
            plan: Plan::default(),
            recognizer: Recognizer::new(blueprint),
            inverses: Inverses::new(blueprint),
            held: FxHashMap::default(),
            alterations: FxHashMap::default(),
            roots: FxHashMap::default(),
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn into_plan(self) -> Plan {
        self.plan
    }

    pub fn make(&mut self, values: &Values) -> Result<Made, Objection> {
        let (blueprint, nodes) = (self.blueprint, self.blueprint.slots.len());
        let mut stage = Stage::new(vec![None; nodes], vec![false; nodes]);
        self.resolve(&mut stage, values)?;
        let root = stage.instances[blueprint.root].clone();
        let root = root.unwrap_or(Member::New(0));
        let earlier = match (&root, self.roots.get(&root)) {
            (_, Some(values)) => Some(values.clone()),
            (Member::Old(root), None) => {
                let object = self.recognizer.object(*root).ok().flatten();
                object.map(|it| it.values)
            }
            _ => None,
        };
        if let Some(earlier) = &earlier {
            self.keep_to(earlier, values, &mut stage)?;
        }
        self.fill(&mut stage, values)?;
        self.inverses
            .admit(&self.plan.created, &stage.fresh, &stage.created)?;
        if earlier.is_none() && blueprint.is_keyed(blueprint.root) {
            self.roots.insert(root.clone(), values.clone());
        }
        Ok(self.commit(stage, root, values))
    }

    /// Gives each node its instance: first the keyed ones that exist, and then the new ones, which
    /// are so numbered in the order of the path.
    pub(super) fn resolve(&mut self, stage: &mut Stage, values: &Values) -> Result<(), Objection> {
        let (blueprint, first) = (self.blueprint, self.plan.created.len());
        let is_open =
            |stage: &Stage, it: usize| stage.instances[it].is_none() && !stage.is_settled[it];
        // Until the numbers are known, a new instance has that of its node.
        let mut pending = Vec::<(usize, Key, usize)>::new();
        for at in 0..self.keys.order.len() {
            let node = self.keys.order[at];
            let Some(own) = self.keys.own[node].filter(|_| is_open(stage, node)) else {
                continue;
            };
            let in_key = || blueprint.slots[node].iter().filter(|it| it.is_key);
            for link in in_key().flat_map(Slot::links) {
                stage.instances[link].get_or_insert(Member::New(first + link));
            }
            let mut filled = Vec::new();
            for slot in in_key() {
                filled.push((
                    slot.field.id,
                    blueprint.filling(slot, values, &stage.instances)?,
                ));
            }
            let index = &self.keys.indexes[own];
            let key = index.key(|field| {
                let found = filled.iter_mut().find(|it| it.0 == field.id);
                found
                    .map(|it| std::mem::take(&mut it.1))
                    .unwrap_or_default()
            });
            if let Some(found) = index.instances.get(&key).cloned() {
                self.adopt(stage, node, found);
                continue;
            }
            let twin = pending.iter().find(|it| it.0 == own && it.1 == key);
            let twin = twin.map_or(node, |it| it.2);
            stage.instances[node] = Some(Member::New(first + twin));
            pending.push((own, key, twin));
        }
        let mut numbers = vec![None; stage.instances.len()];
        for node in 0..numbers.len() {
            if is_open(stage, node) {
                stage.instances[node] = Some(Member::New(first + node));
            }
            if let Some(Member::New(number)) = &mut stage.instances[node]
                && *number >= first
            {
                *number = *numbers[*number - first].get_or_insert_with(|| {
                    stage.fresh.push(node);
                    first + stage.fresh.len() - 1
                });
            }
        }
        Ok(())
    }

    /// A reused instance brings along the one instance that it refers to for a node without a key.
    fn adopt(&mut self, stage: &mut Stage, node: usize, instance: Member) {
        let (blueprint, mut waiting) = (self.blueprint, vec![(node, instance)]);
        while let Some((node, instance)) = waiting.pop() {
            stage.instances[node] = Some(instance.clone());
            for slot in blueprint.slots[node]
                .iter()
                .filter(|it| it.field.kind.is_none())
            {
                for link in slot.links().filter(|it| !blueprint.is_keyed(*it)) {
                    if stage.instances[link].is_none()
                        && link != blueprint.root
                        && let Some(held) = self.held(&instance, &slot.field).first.clone()
                        && (matches!(held, Member::New(_)) || blueprint.admits(link, &held))
                    {
                        waiting.push((link, held));
                    }
                }
            }
        }
    }

    /// A root has one object. If that exists, only its shared aggregates can gain members.
    fn keep_to(
        &self,
        earlier: &Values,
        values: &Values,
        stage: &mut Stage,
    ) -> Result<(), Objection> {
        let blueprint = self.blueprint;
        for node in std::mem::take(&mut stage.fresh) {
            stage.instances[node] = None;
        }
        for (node, slots) in blueprint.slots.iter().enumerate() {
            stage.is_settled[node] = stage.instances[node].is_none();
            // The other attributes of a reused instance are compared when it is filled.
            let slots = slots
                .iter()
                .filter(|it| it.is_key || stage.is_settled[node]);
            for at in slots.flat_map(Slot::parameters) {
                let held: FxHashSet<_> = earlier[at].iter().collect();
                if !values[at].iter().all(|it| held.contains(it)) {
                    let (entity, name) = (
                        blueprint.entity_name(blueprint.root),
                        &blueprint.pattern.parameters[at].input.name,
                    );
                    let message = format!(
                        "This {entity} exists already, and its {name} is {}. Give the same, or change that object.",
                        self.in_words(earlier[at].first())
                    );
                    return Err(Objection::error(Some(at), message));
                }
            }
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, stage: &mut Stage, values: &Values) -> Result<(), Objection> {
        let blueprint = self.blueprint;
        for &node in &stage.fresh {
            let mut filled = Vec::with_capacity(blueprint.slots[node].len());
            for slot in &blueprint.slots[node] {
                let members = blueprint.filling(slot, values, &stage.instances)?;
                blueprint.check_count(slot, members.len())?;
                filled.push((slot.field.id, members));
            }
            stage.created.push(NewInstance {
                entity: blueprint.pattern.nodes[node].entity,
                values: filled,
            });
        }
        for node in 0..blueprint.slots.len() {
            if let Some(instance) = stage.instances[node].clone()
                && !stage.is_settled[node]
                && !stage.fresh.contains(&node)
            {
                for slot in blueprint.slots[node].iter().filter(|it| !it.is_key) {
                    self.reuse(stage, (node, &instance), slot, values)?;
                }
            }
        }
        for (at, (node, instance)) in stage.fresh.iter().zip(&stage.created).enumerate() {
            for &position in &self.keys.all[*node] {
                let index = &self.keys.indexes[position];
                let key = index.key(|field| instance.members(field.id).to_vec());
                let is_staged = || stage.keys.iter().any(|it| it.0 == position && it.1 == key);
                if index.forbids(&key) && (index.instances.contains_key(&key) || is_staged()) {
                    return Err(self.not_unique(*node, position));
                }
                let instance = Member::New(self.plan.created.len() + at);
                stage.keys.push((position, key, instance));
            }
        }
        Ok(())
    }

    pub(super) fn not_unique(&self, node: usize, index: usize) -> Objection {
        let (blueprint, index) = (self.blueprint, &self.keys.indexes[index]);
        let slots = blueprint.slots[node].iter();
        let slots = slots.filter(|slot| index.fields.iter().any(|it| it.id == slot.field.id));
        let names = Vec::from_iter(slots.clone().map(|it| blueprint.subject(it))).join(" and ");
        let entity = &blueprint.data.model[index.entity].name;
        let message = format!(
            "Another {entity} has the same {names}, which must be unique. Give another value."
        );
        Objection::error(slots.filter_map(Slot::parameter).next(), message)
    }

    fn held(&mut self, instance: &Member, field: &Field) -> &mut Held {
        let entry = self.held.entry((instance.clone(), field.id));
        entry.or_insert_with(|| {
            let members = match instance {
                Member::Old(term) => self.blueprint.data.members(*term, field),
                Member::New(at) => self.plan.created[*at].members(field.id).to_vec(),
                Member::Simple(..) => Vec::new(),
            };
            Held {
                first: members.first().cloned(),
                count: members.len(),
                members: members.into_iter().collect(),
            }
        })
    }

    /// A reused instance gains members and the values that it lacks. It keeps all that it has.
    fn reuse(
        &mut self,
        stage: &mut Stage,
        (node, instance): (usize, &Member),
        slot: &Slot,
        values: &Values,
    ) -> Result<(), Objection> {
        let (blueprint, attribute) = (self.blueprint, slot.field.id);
        let mut wanted = blueprint.filling(slot, values, &stage.instances)?;
        let gains = stage
            .gains
            .iter()
            .filter(|it| it.0 == *instance && it.1 == attribute);
        let mut staged = Vec::from_iter(gains.map(|it| it.2.clone()));
        let (first, count) = match instance {
            Member::New(at) if *at >= self.plan.created.len() => {
                let twin = &stage.created[at - self.plan.created.len()];
                staged.extend_from_slice(twin.members(attribute));
                (None, 0)
            }
            _ => {
                let held = self.held(instance, &slot.field);
                wanted.retain(|it| !held.members.contains(it));
                (held.first.clone(), held.count)
            }
        };
        wanted.retain(|it| !staged.contains(it));
        let held = first.or(staged.first().cloned());
        if wanted.is_empty() {
            return Ok(());
        } else if slot.field.kind.is_some() {
            blueprint.check_count(slot, count + staged.len() + wanted.len())?;
        } else if held.is_some() {
            let is_unasked = match &slot.assignments[0].source {
                Source::Parameter { position, .. } => values[*position].is_empty(),
                _ => false,
            };
            if is_unasked || text_of(&wanted[0]) == Some(IGNORED) {
                return Ok(());
            }
            return Err(self.clash(node, slot, held.as_ref()));
        }
        let gains = wanted
            .into_iter()
            .map(|it| (instance.clone(), attribute, it));
        stage.gains.extend(gains);
        Ok(())
    }

    fn clash(&self, node: usize, slot: &Slot, held: Option<&Member>) -> Objection {
        let blueprint = self.blueprint;
        let slots = || blueprint.slots[node].iter();
        let in_key = Vec::from_iter(slots().filter(|it| it.is_key).map(|it| it.attribute.name));
        let which = match in_key.join(" and ") {
            names if names.is_empty() => "that is reused".to_owned(),
            names => format!("with this {names}"),
        };
        let message = format!(
            "The {} {which} exists already, and its {} is {}. Give the same, or tell the two apart.",
            blueprint.entity_name(node),
            blueprint.subject(slot),
            self.in_words(held)
        );
        let linked = slot.links().flat_map(|it| &blueprint.slots[it]);
        let mut nearest = std::iter::once(slot).chain(linked).chain(slots());
        Objection::error(nearest.find_map(Slot::parameter), message)
    }

    fn in_words(&self, member: Option<&Member>) -> String {
        match member {
            Some(Member::Simple(text, _)) => format!("“{text}”"),
            Some(_) => "another instance".to_owned(),
            None => "empty".to_owned(),
        }
    }

    pub(super) fn commit(&mut self, stage: Stage, root: Member, values: &Values) -> Made {
        let is_idle = stage.created.is_empty() && stage.gains.is_empty();
        let first = Member::New(self.plan.created.len());
        self.plan.created.extend(stage.created);
        let mut warnings = Vec::new();
        for (position, key, instance) in stage.keys {
            let index = &mut self.keys.indexes[position];
            if let Some([new, old]) = index.add(key, instance) {
                let entity = &self.blueprint.data.model[index.entity].name;
                let is_given = |it: &Vec<Member>| it.iter().any(|it| text_of(it) == Some(&new));
                let message = format!(
                    "“{new}” makes another {entity} than “{old}” does. If the two are one, spell them alike."
                );
                warnings.extend(
                    values
                        .iter()
                        .position(is_given)
                        .map(|it| Objection::warning(it, message)),
                );
            }
        }
        for (instance, attribute, member) in stage.gains {
            if let Some(held) = self.held.get_mut(&(instance.clone(), attribute)) {
                held.first.get_or_insert_with(|| member.clone());
                held.members.insert(member.clone());
                held.count += 1;
            }
            self.gain(&instance, attribute, member);
        }
        let mut seen = FxHashSet::default();
        let is_reused = |node: &usize| {
            let instance = stage.instances[*node].as_ref();
            instance.is_some_and(|it| *it < first && seen.insert(it))
        };
        Made {
            root,
            reused: (0..stage.instances.len()).filter(is_reused).collect(),
            made: stage.fresh,
            is_idle,
            warnings,
        }
    }

    fn gain(&mut self, instance: &Member, attribute: AttributeId, member: Member) {
        match *instance {
            Member::Old(instance) => {
                let altered = &mut self.plan.altered;
                let at = self
                    .alterations
                    .entry((instance, attribute))
                    .or_insert_with(|| {
                        altered.push(Alteration {
                            instance,
                            attribute,
                            removed: Vec::new(),
                            added: Vec::new(),
                        });
                        altered.len() - 1
                    });
                altered[*at].added.push(member);
            }
            Member::New(at) => {
                let values = &mut self.plan.created[at].values;
                match values.iter_mut().find(|it| it.0 == attribute) {
                    Some((_, members)) => members.push(member),
                    None => values.push((attribute, vec![member])),
                }
            }
            Member::Simple(..) => {}
        }
    }
}
