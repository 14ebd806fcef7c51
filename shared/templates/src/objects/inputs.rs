//! Reads what was typed for each input: simple values, classes, libraries and instances.

use ontomill_express::{Declared, Domain, EntityId};
use ontomill_protocol::InputKind;
use ontomill_step::{Member, NewInstance};
use ontomill_store::vocab::{ontomill, rdf, rdfs};
use ontomill_store::{Graph, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blueprint::{Blueprint, Class, Range, Slot, text_of};
use super::{IGNORED, Objection, Values};
use crate::{Source, values};

/// How many namesakes a message lists.
const LISTED: usize = 3;

/// Where the instances are that an input can name.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub graph: Option<Graph<'a>>,
    /// That of the file in which `#12` is looked for. Without one, it is any file.
    pub namespace: Option<&'a str>,
}

pub struct Reader<'a> {
    blueprint: &'a Blueprint<'a>,
    scope: Scope<'a>,
    /// By the IRI of their subtree, and by any of their names in lower case.
    classes: FxHashMap<Option<&'a str>, FxHashMap<String, Vec<Class>>>,
    /// By parameter.
    instances: FxHashMap<usize, Directory>,
}

/// Instances by their names in lower case, each with the name as it is and its rank.
#[derive(Default)]
struct Directory {
    entries: FxHashMap<String, Vec<(Rank, String, Member)>>,
    /// How many of the planned instances it has been told.
    planned: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Number,
    Id,
    Label,
}

impl Directory {
    fn add(&mut self, rank: Rank, name: &str, instance: Member) {
        if name != IGNORED {
            let entries = self.entries.entry(name.trim().to_lowercase()).or_default();
            entries.push((rank, name.trim().to_owned(), instance));
        }
    }

    /// Those that fit best: an id before a label, and the same spelling before another case.
    fn find(&self, text: &str) -> Vec<Member> {
        let entries = self.entries.get(&text.to_lowercase()).into_iter().flatten();
        let rank = |it: &(Rank, String, Member)| (it.1 != text, it.0);
        let best = entries.clone().map(rank).min();
        let mut found = Vec::from_iter(
            entries
                .filter(|it| Some(rank(it)) == best)
                .map(|it| it.2.clone()),
        );
        found.dedup();
        found
    }
}

impl<'a> Reader<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>, scope: Scope<'a>) -> Self {
        Self {
            blueprint,
            scope,
            classes: FxHashMap::default(),
            instances: FxHashMap::default(),
        }
    }

    /// `given` has the texts for each parameter. An instance can be one that is only `planned`.
    /// What an object that is being changed had `before` is taken as it is.
    pub fn read(
        &mut self,
        given: &[Vec<String>],
        planned: &[NewInstance],
        before: Option<&Values>,
    ) -> (Values, Vec<Objection>) {
        let parameters = &self.blueprint.pattern.parameters;
        let (mut all, mut objections) = (vec![Vec::new(); parameters.len()], Vec::new());
        let mut libraries = vec![None; parameters.len()];
        let texts = |at: usize| {
            given[at]
                .iter()
                .map(String::as_str)
                .filter(|it| !it.trim().is_empty())
        };
        let mut order = Vec::from_iter(0..parameters.len());
        order.sort_by_key(|it| parameters[*it].input.kind == InputKind::Library);
        for at in order {
            let (parameter, mut texts_here) = (&parameters[at], Vec::from_iter(texts(at)));
            let (name, old) = (&parameter.input.name, before.map_or(&[][..], |it| &it[at]));
            let implied = (texts_here.is_empty() && parameter.fixed().is_none())
                .then(|| self.implied_library(at, &libraries));
            let implied = implied.flatten();
            if texts_here.is_empty() {
                texts_here.extend(implied.as_deref().or(parameter.preset()));
            }
            let mut refuse = |message| objections.push(Objection::error(Some(at), message));
            if texts_here.is_empty() && !parameter.input.is_optional {
                refuse(format!("{name} has no value. Give it one."));
            } else if texts_here.len() > old.len().max(1) && !parameter.input.is_many {
                refuse(format!("{name} takes one value. Remove the others."));
            }
            for text in texts_here {
                let kept = old.iter().find(|it| text_of(it) == Some(text));
                let value = match &parameter.input.kind {
                    InputKind::Class { under } => {
                        let cited = self.partner(at).and_then(|it| texts(it).next());
                        let found =
                            self.class(under.as_ref().map(|it| it.id.as_str()), text, cited);
                        libraries[at] = found.first().and_then(|it| it.library.clone());
                        self.class_name(at, text, &found)
                    }
                    _ if self.blueprint.schema.takes_instances(&parameter.domain) => {
                        self.instance(at, text.trim(), planned)
                    }
                    _ => values::read(self.blueprint.data.model, &parameter.domain, text)
                        .map(|it| Member::Simple(it.into(), None))
                        .map_err(|wanted| self.blueprint.misfit(at, text, &wanted)),
                };
                match kept.cloned().map_or(value, Ok) {
                    Ok(value) => all[at].push(value),
                    Err(objection) => objections.push(objection),
                }
            }
        }
        objections.extend(self.blueprint.broken_narrowings(&all));
        objections.sort_by_key(|it| it.parameter);
        (all, objections)
    }

    /// The attributes of the instances that refer to one which a parameter fills.
    fn citing(&self, library: usize) -> impl Iterator<Item = &'a Slot<'a>> + use<'a> {
        let slots = &self.blueprint.slots;
        let has_it = move |node: usize| {
            slots[node]
                .iter()
                .flat_map(Slot::parameters)
                .any(|it| it == library)
        };
        let nodes = (0..slots.len())
            .filter(move |it| has_it(*it) || slots[*it].iter().flat_map(Slot::links).any(has_it));
        nodes.flat_map(move |it| &slots[it])
    }

    /// The library input that goes with a class input.
    fn partner(&self, class: usize) -> Option<usize> {
        let parameters = &self.blueprint.pattern.parameters;
        let mut libraries =
            (0..parameters.len()).filter(|it| parameters[*it].input.kind == InputKind::Library);
        libraries.find(|it| {
            self.citing(*it)
                .flat_map(Slot::parameters)
                .any(|it| it == class)
        })
    }

    /// That of the class which is given with a library input, or which the path names itself.
    fn implied_library(&mut self, at: usize, libraries: &[Option<String>]) -> Option<String> {
        let input = &self.blueprint.pattern.parameters[at].input;
        (input.kind == InputKind::Library).then_some(())?;
        let mut classes = self.citing(at).flat_map(Slot::parameters);
        let of_input = classes.find_map(|it| libraries[it].clone());
        if of_input.is_some() || input.default.is_some() {
            return of_input;
        }
        let mut assignments = self.citing(at).flat_map(|it| &it.assignments);
        assignments.find_map(|it| match &it.source {
            Source::Constant(name) => match &self.class(None, name, None)[..] {
                [only] => only.library.clone(),
                _ => None,
            },
            _ => None,
        })
    }

    /// The classes that fit best. Outside a subtree, a name is looked for only in the `cited` library.
    fn class(&mut self, under: Option<&'a str>, text: &str, cited: Option<&str>) -> Vec<Class> {
        let index = self.classes.entry(under).or_insert_with(|| {
            let mut index = FxHashMap::<_, Vec<Class>>::default();
            for class in (self.blueprint.classes_under)(under) {
                for name in class.labels.iter().chain([&class.name, &class.iri]) {
                    let namesakes = index.entry(name.to_lowercase()).or_default();
                    if namesakes.last().is_none_or(|it| it.iri != class.iri) {
                        namesakes.push(class.clone());
                    }
                }
            }
            index
        });
        let text = text.trim();
        let bare = |iri: &str| iri.trim().trim_end_matches(['#', '/']).to_owned();
        let is_cited =
            |it: &Class| cited.is_none() || it.library.as_deref().map(bare) == cited.map(bare);
        let namesakes = index.get(&text.to_lowercase()).into_iter().flatten();
        let fitting = namesakes.filter(|it| under.is_some() || it.iri == text || is_cited(it));
        let rank = |it: &Class| {
            (
                !is_cited(it),
                it.name != text,
                !it.labels.iter().any(|it| it == text),
            )
        };
        let best = fitting.clone().map(rank).min();
        fitting
            .filter(|it| Some(rank(it)) == best)
            .cloned()
            .collect()
    }

    fn class_name(&self, at: usize, text: &str, found: &[Class]) -> Result<Member, Objection> {
        let input = &self.blueprint.pattern.parameters[at].input;
        match (found, &input.kind) {
            ([only], _) => Ok(Member::Simple(only.name.as_str().into(), None)),
            ([], InputKind::Class { under: Some(top) }) => {
                let wanted = format!("a class under {}", top.label);
                Err(self.blueprint.misfit(at, text, &wanted))
            }
            ([], _) => Ok(Member::Simple(text.trim().into(), None)),
            _ => Err(self.ambiguous(at, text, found.iter().map(|it| it.iri.clone()))),
        }
    }

    fn ambiguous(
        &self,
        at: usize,
        text: &str,
        names: impl ExactSizeIterator<Item = String>,
    ) -> Objection {
        let (name, count) = (
            &self.blueprint.pattern.parameters[at].input.name,
            names.len(),
        );
        let listed = Vec::from_iter(names.take(LISTED)).join(", ");
        let message = format!(
            "“{text}” could mean {count} things for {name}, such as {listed}. Name one in that way."
        );
        Objection::error(Some(at), message)
    }

    /// The instances that a parameter admits, in the order of their files.
    pub fn admitted(&self, parameter: usize) -> Vec<TermId> {
        let (blueprint, Some(graph)) = (self.blueprint, self.scope.graph) else {
            return Vec::new();
        };
        let data = blueprint.data;
        match &blueprint.ranges[blueprint.slots.len() + parameter] {
            Range::Instances(Some(classes)) => data.instances(graph, classes),
            Range::Instances(None) => {
                let entities = blueprint.schema.names().filter_map(|it| match it.1 {
                    Declared::Entity(id) => Some(id),
                    Declared::Type(_) => None,
                });
                data.instances(graph, &data.classes(&Vec::from_iter(entities)))
            }
            _ => Vec::new(),
        }
    }

    fn directory(&self, parameter: usize) -> Directory {
        let (mut directory, graph) = (Directory::default(), self.blueprint.data.graph);
        let terms = graph.terms();
        for instance in self.admitted(parameter) {
            let mut add = |rank, name: &str| directory.add(rank, name, Member::Old(instance));
            add(Rank::Number, &terms.key(instance));
            add(Rank::Label, terms.local_name(instance));
            if let Some(number) = self.number_of(instance) {
                add(Rank::Number, &number);
            }
            let said = graph.matching(Some(instance), None, None);
            for triple in said.filter(|it| it.predicate != rdf::TYPE && terms.is_literal(it.object))
            {
                let property = terms.text(triple.predicate);
                if property.ends_with("_has_id") {
                    add(Rank::Id, terms.text(triple.object));
                } else if property.ends_with("_has_name") || triple.predicate == rdfs::LABEL {
                    add(Rank::Label, terms.text(triple.object));
                }
            }
        }
        directory
    }

    /// Such as `#12`.
    fn number_of(&self, instance: TermId) -> Option<String> {
        let iri = self.blueprint.data.graph.terms().text(instance);
        let name = match self.scope.namespace {
            Some(namespace) => iri.strip_prefix(namespace)?,
            None => iri.rsplit_once('#')?.1,
        };
        let id: u64 = name.strip_prefix('i')?.parse().ok()?;
        Some(format!("#{id}"))
    }

    fn instance(
        &mut self,
        at: usize,
        text: &str,
        planned: &[NewInstance],
    ) -> Result<Member, Objection> {
        let (blueprint, model) = (self.blueprint, self.blueprint.data.model);
        let domain = &blueprint.pattern.parameters[at].domain;
        let mut directory = (self.instances.remove(&at)).unwrap_or_else(|| self.directory(at));
        let mut fitting = FxHashMap::<EntityId, bool>::default();
        for (position, instance) in planned.iter().enumerate().skip(directory.planned) {
            let entity = Domain::Declared(Declared::Entity(instance.entity));
            let fits = *fitting
                .entry(instance.entity)
                .or_insert_with(|| blueprint.schema.fits(&entity, domain));
            for (attribute, members) in instance.values.iter().filter(|_| fits) {
                let rank = match model[*attribute].name.as_str() {
                    "id" => Rank::Id,
                    "name" => Rank::Label,
                    _ => continue,
                };
                for name in members.iter().filter_map(text_of) {
                    directory.add(rank, name, Member::New(position));
                }
            }
        }
        directory.planned = planned.len();
        let mut found = directory.find(text);
        self.instances.insert(at, directory);
        // A part's version and view often have its id, and only stand for it.
        let (graph, all) = (blueprint.data.graph, FxHashSet::from_iter(found.clone()));
        found.retain(|it| {
            !matches!(it, Member::Old(term) if graph
                .objects(*term, ontomill::STANDS_FOR)
                .any(|part| part != *term && all.contains(&Member::Old(part))))
        });
        if found.len() > 1 {
            let names = found.iter().map(|it| match it {
                Member::Old(term) => (self
                    .number_of(*term)
                    .filter(|_| self.scope.namespace.is_some()))
                .unwrap_or_else(|| blueprint.data.graph.terms().key(*term)),
                _ => "an earlier row's".to_owned(),
            });
            return Err(self.ambiguous(at, text, names));
        }
        found.pop().ok_or_else(|| {
            let (name, wanted) = (&blueprint.pattern.parameters[at].input.name, blueprint.schema.type_name(domain));
            let message = format!(
                "{name} must be an instance of {wanted} in the data that is written to, but “{text}” names none. Give its id, its label or its #number."
            );
            Objection::error(Some(at), message)
        })
    }
}
