//! Changes to the values of an instance that is in the file.

use std::collections::BTreeMap;

use ontomill_express::{AttributeId, Declared, Domain};
use ontomill_ontostep::names::{IN_ORDER, attribute_iri, declared_iri, term_iri};
use ontomill_part21::{Instance, Value};
use ontomill_store::TermId;
use ontomill_store::vocab::{embryo, owl, rdf};
use rustc_hash::{FxHashMap, FxHashSet};

use super::spots::{Key, Spot};
use super::{Amender, Change, Refusal};

/// How a triple reaches a value. Positions come first, as they say the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Route {
    Position(usize),
    Content,
    Property,
}

/// The changes that share a subject and a predicate.
struct Edit {
    subject: TermId,
    removed: Vec<TermId>,
    added: Vec<TermId>,
}

type Nodes<'p> = FxHashMap<String, Spot<'p>>;

pub(super) const STALE: &str =
    "The value to change is not in the file. Open the instance again, and repeat the change.";

impl Amender<'_> {
    pub(super) fn edit_instance(&mut self, id: u64, changes: &[Change]) {
        let Some(instance) = self.population.exchange.instance(id) else {
            return;
        };
        if self.loses_all_types(instance, changes) {
            return self.draft.delete(id);
        }
        self.draft.touch(id);
        let attributes = self.population.attributes(instance);
        let spots = self.spots(instance, &attributes);
        let terms = changes
            .iter()
            .flat_map(|it| [it.triple.subject, it.triple.object]);
        let own = terms.filter_map(|term| self.split(term).filter(|it| it.0 == id));
        let names: FxHashSet<_> = own.map(|it| it.1).filter(|it| !it.is_empty()).collect();
        let nodes = self.nodes(&spots, &names);

        let (mut edits, mut others) = (BTreeMap::new(), Vec::new());
        for change in changes {
            let Some((route, spot)) = self.route(change, &spots, &nodes) else {
                others.push(*change);
                continue;
            };
            let (_, edit) = edits.entry((route, &spot.node)).or_insert_with(|| {
                let (subject, removed, added) = (change.triple.subject, Vec::new(), Vec::new());
                (
                    spot,
                    Edit {
                        subject,
                        removed,
                        added,
                    },
                )
            });
            let objects = if change.is_added {
                &mut edit.added
            } else {
                &mut edit.removed
            };
            objects.push(change.triple.object);
        }
        let mut positioned = FxHashSet::<(AttributeId, TermId)>::default();
        let mut lists = FxHashMap::default();
        for ((route, node), (spot, mut edit)) in edits {
            let outcomes = match route {
                Route::Position(position) => {
                    let objects = edit.removed.iter().chain(&edit.added);
                    positioned.extend(objects.map(|it| (spot.attribute, *it)));
                    let list = self.inside(spot);
                    let members = lists.entry(node).or_insert_with(|| self.members(&list));
                    vec![self.edit_position(&list, members.get(position - 1), &edit, &nodes)]
                }
                _ => {
                    for objects in [&mut edit.removed, &mut edit.added] {
                        objects.retain(|it| !positioned.contains(&(spot.attribute, *it)));
                    }
                    let holder = if route == Route::Content {
                        self.inside(spot)
                    } else {
                        spot.clone()
                    };
                    self.edit_values(&holder, &edit)
                }
            };
            for refusal in outcomes.into_iter().filter_map(Result::err) {
                let name = &self.model[spot.attribute].name;
                self.refuse(
                    edit.subject,
                    format!("The change to {name} is not written. {refusal}"),
                );
            }
        }
        self.delete_if_emptied(instance, &spots);
        if !self.draft.is_deleted(id) {
            others.retain(|it| !self.follows_from_edits(it, &spots, &nodes, &positioned));
            self.edit_bridged(instance, &spots, &others);
        }
    }

    fn loses_all_types(&self, instance: Instance, changes: &[Change]) -> bool {
        let is_own = |it: &&Change| matches!(self.split(it.triple.subject), Some((_, "")));
        let types = changes
            .iter()
            .filter(is_own)
            .filter(|it| it.triple.predicate == rdf::TYPE);
        let (added, removed): (Vec<&Change>, _) = types.partition(|it| it.is_added);
        let shape = self.population.shape(instance);
        let known = shape
            .leaves
            .iter()
            .map(|it| declared_iri(self.model, Declared::Entity(*it)));
        let unknown = shape
            .unknown
            .iter()
            .map(|it| term_iri(self.delivery.schema_name, it));
        let is_removed = |iri: String| {
            removed
                .iter()
                .any(|it| self.terms.text(it.triple.object) == iri)
        };
        added.is_empty() && !removed.is_empty() && known.chain(unknown).all(is_removed)
    }

    fn route<'s, 'p>(
        &self,
        change: &Change,
        spots: &'s [Spot<'p>],
        nodes: &'s Nodes<'p>,
    ) -> Option<(Route, &'s Spot<'p>)> {
        let predicate = change.triple.predicate;
        let (_, node) = self.split(change.triple.subject)?;
        if node.is_empty() {
            let spot = self.spot_of(self.terms.text(predicate), spots).or_else(|| {
                let is_items = predicate == embryo::CLASSIFICATION_HAS_ITEMS;
                self.classified_items(self.owner(change.triple.subject)?, spots)
                    .filter(|_| is_items)
            });
            return Some((Route::Property, spot?));
        }
        let spot = nodes.get(node)?;
        match self.position(predicate) {
            Some(position) => Some((Route::Position(position), spot)),
            None => (predicate == rdf::VALUE && matches!(spot.parameter.value, Value::Typed(..)))
                .then_some((Route::Content, spot)),
        }
    }

    fn spot_of<'s, 'p>(&self, property: &str, spots: &'s [Spot<'p>]) -> Option<&'s Spot<'p>> {
        spots
            .iter()
            .find(|it| attribute_iri(self.model, it.attribute) == property)
    }

    /// Whether the change is only the trace of another: a container's link, a lost node's type.
    fn follows_from_edits(
        &self,
        change: &Change,
        spots: &[Spot],
        nodes: &Nodes,
        positioned: &FxHashSet<(AttributeId, TermId)>,
    ) -> bool {
        let triple = change.triple;
        let ordered = self.terms.text(triple.predicate).strip_suffix(IN_ORDER);
        if let Some(spot) = ordered.and_then(|it| self.spot_of(it, spots)) {
            let is_own = self
                .split(triple.object)
                .is_some_and(|it| it.1 == spot.node);
            return is_own
                && (change.is_added || positioned.iter().any(|it| it.0 == spot.attribute));
        }
        let node = self.split(triple.subject).and_then(|it| nodes.get(it.1));
        triple.predicate == rdf::TYPE
            && (triple.object == owl::NAMED_INDIVIDUAL
                || !change.is_added && node.is_some_and(|it| self.draft.is_gone(it.whole)))
    }

    fn edit_position(
        &mut self,
        list: &Spot,
        member: Option<&Spot>,
        edit: &Edit,
        nodes: &Nodes,
    ) -> Result<(), Refusal> {
        let held = member.and_then(|it| self.key_at(it));
        let is_held = |term: &TermId| held == Some(self.key_of(*term));
        match (member, &edit.removed[..], &edit.added[..]) {
            (_, [], [added]) if is_held(added) => Ok(()),
            (None, [], [added]) => self.append(list, *added),
            (Some(member), [], [added]) if held.is_none() => self.replace(member, *added),
            (Some(member), [removed], []) if is_held(removed) => {
                self.remove(member);
                self.allow_unset(list);
                Ok(())
            }
            (Some(member), [removed], [added]) if is_held(removed) => {
                let moved = self.split(*added).and_then(|it| nodes.get(it.1));
                let source =
                    moved.map(|it| &self.population.exchange.bytes()[it.whole.span.clone()]);
                match source.and_then(|it| str::from_utf8(it).ok()) {
                    Some(text) => self.put(member, text.to_owned()),
                    None => self.replace(member, *added),
                }
            }
            (_, [], _) | (_, _, [_, _, ..]) => {
                Err("A position holds one value. Remove the other one.".to_owned())
            }
            _ => Err(STALE.to_owned()),
        }
    }

    /// An added value takes the place of a removed one; the rest are dropped or appended.
    fn edit_values(&mut self, holder: &Spot, edit: &Edit) -> Vec<Result<(), Refusal>> {
        let mut held = FxHashMap::<Key, Vec<Spot>>::default();
        for spot in self.innermost(holder) {
            if let Some(key) = self.key_at(&spot) {
                held.entry(key).or_default().push(spot);
            }
        }
        let mut outcomes = Vec::new();
        let mut vacated = Vec::new();
        for removed in &edit.removed {
            match held.remove(&self.key_of(*removed)) {
                Some(spots) => vacated.push(spots),
                None => outcomes.push(Err(STALE.to_owned())),
            }
        }
        if !outcomes.is_empty() {
            return outcomes;
        }
        vacated.sort_by_key(|spots| spots[0].parameter.span.start);
        let mut added = edit.added.clone();
        added.retain(|it| !held.contains_key(&self.key_of(*it)));
        let mut added = added.into_iter();
        for spots in vacated {
            let successor = added.next();
            for spot in spots {
                match successor {
                    Some(term) => outcomes.push(self.replace(&spot, term)),
                    None => self.remove(&spot),
                }
            }
        }
        self.allow_unset(holder);
        let is_list = matches!(holder.parameter.value, Value::List(_));
        for term in added {
            outcomes.push(match holder.parameter.value {
                Value::Unset if holder.aggregate(self.model).is_some() => self.append(holder, term),
                _ if is_list => self.append(holder, term),
                Value::Unset | Value::Derived => self.replace(holder, term),
                _ => Err("It holds one value. Remove the old one first.".to_owned()),
            });
        }
        outcomes
    }

    /// A literal that replaces a typed value keeps the type, if it can.
    pub(super) fn replace(&mut self, spot: &Spot, term: TermId) -> Result<(), Refusal> {
        if spot.parameter.value == Value::Derived {
            return Err("The schema derives it from other values. Change those.".to_owned());
        }
        if matches!(spot.parameter.value, Value::Typed(..)) && self.terms.is_literal(term) {
            let inside = self.inside(spot);
            if self.replace(&inside, term).is_ok() {
                return Ok(());
            }
        }
        let text = self.write(term, &spot.domain)?;
        self.put(spot, text)
    }

    fn put(&mut self, spot: &Spot, text: String) -> Result<(), Refusal> {
        match self.draft.replace(spot.parameter, text) {
            true => Ok(()),
            false => Err("It was given two values. Remove one.".to_owned()),
        }
    }

    pub(super) fn remove(&mut self, spot: &Spot) {
        if spot.is_droppable {
            self.draft.drop_member(spot.whole);
        } else {
            self.draft.replace(spot.whole, "$".to_owned());
        }
    }

    fn append(&mut self, list: &Spot, term: TermId) -> Result<(), Refusal> {
        if !matches!(list.parameter.value, Value::List(_) | Value::Unset) {
            return Err("It is not a list. Change the value itself.".to_owned());
        }
        let member = list
            .aggregate(self.model)
            .map_or(&Domain::Unknown, |it| &it.member);
        let text = self.write(term, member)?;
        self.draft.append(list.parameter, text);
        Ok(())
    }

    /// An optional attribute that loses its last member is absent, not empty.
    pub(super) fn allow_unset(&mut self, list: &Spot) {
        let is_attribute = std::ptr::eq(&*list.domain, &self.model[list.attribute].domain);
        if is_attribute && self.model[list.attribute].is_optional {
            self.draft.unset_if_emptied(list.parameter);
        }
    }
}
